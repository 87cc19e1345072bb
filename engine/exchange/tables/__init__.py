"""The one table reader, for specimen tables, measured data and pasted cells, and the table writer."""

from engine.exchange.tables.raw import Header, RawTable, Row
from engine.exchange.tables.reading import numbers_from, parse_text, read_table
from engine.exchange.tables.unit_names import size_of_unit
from engine.exchange.tables.writing import table_as_text, write_table

__all__ = [
    "Header",
    "RawTable",
    "Row",
    "numbers_from",
    "parse_text",
    "read_table",
    "size_of_unit",
    "table_as_text",
    "write_table",
]
