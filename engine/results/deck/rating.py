"""The load rating of a whole deck: for each vehicle and level, that of the line which rates lowest."""

from collections.abc import Sequence
from typing import Any

from engine.calc.blocks import Block, Column, Table, Text
from engine.calc.units import Unit
from engine.results.deck.lines import Line
from engine.results.girder.rating import NOT_RATED, rating_values
from engine.running.context import Context


def _lowest(context: Context, lines: Sequence[Line]) -> list[tuple[Line, dict[str, Any]]]:
    """Of equal lines, the first."""
    found: dict[tuple[str, str], tuple[Line, dict[str, Any]]] = {}
    for line in lines:
        for entry in rating_values(context, line.judged.ratings):
            key = entry["vehicle"], entry["level"]
            if key not in found or entry["factor"] < found[key][1]["factor"] - 1e-9:
                found[key] = line, entry
    return list(found.values())


def deck_rating_values(context: Context, lines: Sequence[Line]) -> list[dict[str, Any]]:
    return [entry | {"line": line.line + 1, "span": line.span + 1} for line, entry in _lowest(context, lines)]


def deck_rating_blocks(context: Context, lines: Sequence[Line]) -> list[Block]:
    rows = tuple(
        (*(entry[key] for key in ("vehicle", "level", "factor", "governed_by")), line.label, entry["posting_share"])
        for line, entry in _lowest(context, lines)
    )
    columns = (
        *map(Column, ("Vehicle", "Level")),
        Column("Rating factor", digits=3),
        *map(Column, ("Governed by", "On")),
        Column("Posted share of its weight", Unit.FRACTION, digits=2),
    )
    table = Table("Least rating factors over all girders", columns, rows).without_empty_columns()
    return [table, Text(f'{NOT_RATED} The factors of one line, and their working, are under "Load rating".', "note")]
