"""The memory that a girder's analysis takes, estimated beforehand so that too much is a message and not a crash.

The bytes for each station are fitted, on the safe side, to what the memory benchmark measures.
"""

from engine.calc.errors import InputError
from engine.girder.layout import Layout
from engine.girder.state import GirderState

MOST_BYTES = 1.7e9


def held_by(state: GirderState) -> float:
    """What its results keep for as long as the project's are shown."""
    return _held(state.layout, state.steps)


def _held(layout: Layout, steps: int) -> float:
    girder, rows = layout.girder, len(layout.strands.rows) + len(layout.bars.rows)
    variable = sum(load.kind == "variable" for load in girder.loads)
    by_stage = 1200 + 40 * len(girder.loads) + 240 * variable + 180 * rows
    once = 8000 + 60 * steps * len(layout.parts) + 600 * len(girder.loads) + 150 * rows
    return float(len(layout.x) * (once + len(girder.stages) * by_stage))


def refuse_if_too_large(layout: Layout, steps: int) -> None:
    rows = len(layout.strands.rows) + len(layout.bars.rows)
    if (size := _held(layout, steps) + len(layout.x) * (450 * steps + 620 * rows)) > MOST_BYTES:
        girder = layout.girder
        raise InputError.at(
            ("girders", layout.name),
            f"Its {rows} rows of steel, {len(girder.loads)} loads and {len(girder.stages)} stages, in {steps} time "
            f"steps at {len(layout.x)} stations, would take {size / 1e9:.1f} GB; the limit is {MOST_BYTES / 1e9:g} GB. "
            "Each debonded length, cut-off, stirrup zone and point load adds stations: use fewer different ones.",
        )
