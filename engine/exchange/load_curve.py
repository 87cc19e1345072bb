"""A load test's measured points from a table, whichever units and order its headings give."""

import re

from engine.calc.errors import InputError
from engine.calc.units import Unit, UnitSystem
from engine.exchange.tables import RawTable, size_of_unit
from engine.model.fields import Pairs

_COLUMNS = ((Unit.LENGTH, r"deflect|displace"), (Unit.FORCE, r"load|force|jack"))


def load_curve_from(table: RawTable, system: UnitSystem = "SI") -> Pairs:
    """Deflections and loads. Two columns that do not say which is which stand in that order, in display units."""
    found = [_column_of(table, unit, words) for unit, words in _COLUMNS]
    if len(table.headers) == 2:
        found = [1, 0] if found[0] == 1 or found[1] == 0 else [0, 1]
    deflection, load = found
    if deflection is None or load is None or deflection == load:
        raise InputError.at((), 'The table needs two columns, or one headed "deflection" and one headed "load".')

    def values(column: int, unit: Unit) -> list[float | None]:
        size = table.unit_size(column, unit) or unit.size(system)
        return [table.number(row, column, unit, size) for row in table.rows]

    # A logger leaves gaps where one of its channels was not read.
    readings = zip(values(deflection, Unit.LENGTH), values(load, Unit.FORCE), strict=True)
    if points := tuple((x, y) for x, y in readings if x is not None and y is not None):
        return points
    raise InputError.at((), "No row has both a deflection and a load.")


def _column_of(table: RawTable, unit: Unit, words: str) -> int | None:
    by_unit = [i for i, header in enumerate(table.headers) if header.unit and size_of_unit(header.unit, unit)]
    by_name = [i for i, header in enumerate(table.headers) if re.search(words, header.name.lower())]
    return next((columns[0] for columns in (by_unit, by_name) if len(columns) == 1), None)
