"""A section's input restated, so that it can be drawn again from the report alone."""

from collections.abc import Iterator

import numpy as np

from engine.calc.blocks import Block, Cell, Column, Table
from engine.calc.units import Unit, UnitSystem
from engine.model.section import Ring, Section
from engine.results.restated import exact, listed, restated

_LEVEL, _POSITIONS = exact("Level", Unit.LENGTH, "y"), Column("Positions", Unit.LENGTH, "x")


def input_blocks(section: Section, system: UnitSystem) -> list[Block]:
    strands = tuple(
        (i, row.material, row.stress, row.y, listed(row.x, Unit.LENGTH, system))
        for i, row in enumerate(section.strands, 1)
    )
    bars = tuple(
        (i, row.material, row.diameter, row.y, listed(row.x, Unit.LENGTH, system))
        for i, row in enumerate(section.bars, 1)
    )
    actions = tuple((name, action.N, action.M, action.M_lateral) for name, action in section.actions.items())
    row, steel = Column("Row"), Column("Steel")
    moments = exact("", Unit.MOMENT, "M"), exact("", Unit.MOMENT, "M_lat")
    tables = (
        Table("Outlines", (Column("Part"), Column("Vertices (x; y)", Unit.LENGTH)), tuple(_rings(section, system))),
        Table("Strands", (row, steel, exact("Stress", Unit.STRESS), _LEVEL, _POSITIONS), strands),
        Table("Bars", (row, steel, exact("Diameter", Unit.LENGTH, "Ø"), _LEVEL, _POSITIONS), bars),
        Table("Actions", (Column("Action"), exact("", Unit.FORCE, "N"), *moments), actions).without_empty_columns(),
        restated("Options", section, system, but=("parts", "bars", "strands", "actions", "strand_grid")),
    )
    return [table for table in tables if table.rows]


def _rings(section: Section, system: UnitSystem) -> Iterator[tuple[Cell, ...]]:
    def vertices(ring: Ring) -> str:
        """A line never breaks within a vertex."""
        return " ".join(f"({listed(point, Unit.LENGTH, system)})".replace(" ", "\u00a0") for point in ring)

    for part in section.parts:
        yield part.name, vertices(part.outline)
        for i, hole in enumerate(part.holes):
            moves = np.subtract(hole, part.holes[0]) if i and len(hole) == len(part.holes[0]) else None
            if moves is not None and np.ptp(moves, axis=0).max() < 1e-6:
                yield f"its void {i + 1}", f"Void 1, moved by {vertices((tuple(moves[0].round(6)),))}"
            else:
                yield f"its void {i + 1}", vertices(hole)
