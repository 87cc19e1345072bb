"""The values from which the lateral stability of a girder starts, as it hangs or is hauled."""

from collections.abc import Iterator

import numpy as np

from engine.calc.blocks import Block, Column, Table, Working
from engine.calc.formula import define, solved
from engine.calc.units import Unit, UnitSystem
from engine.checks.common import bending_strength_of
from engine.girder.actions import weight_moment
from engine.girder.free_bending import free_bending, outline_of
from engine.girder.handling import hooks_of
from engine.girder.state import StageState
from engine.results.girder.handling_terms import weight_on
from engine.results.girder.stress_tables import stress_blocks
from engine.results.girder.used import Used
from engine.statics.curvature import deflection_of


def hanging_terms(
    stage: StageState, i: int, used: Used, system: UnitSystem, is_hauled: bool = False
) -> Iterator[Block]:
    """A section that bends sideways unaided has a corner's stress that these lines do not give, and goes without."""
    girder, part = stage.layout.girder, stage.parts[0]
    if (hooks := girder.transport_supports if is_hauled else hooks_of(girder)) is None:
        return
    own, weight = part.layout, weight_on(stage, i, hooks)
    added = weight - solved("M_0", stage.moment[i], Unit.MOMENT, "at rest, as in the table of stresses")
    for y in np.unique(outline_of(own.part).corners[:, 1]):
        ends = [
            solved(f"σ_{face}", stage.stress(part, level)[i], Unit.STRESS, "permanent")
            for face, level in (("bot", own.bottom), ("top", own.top))
        ]
        share = solved("η", (y - own.bottom) / (own.top - own.bottom), Unit.NONE, "the corner's level over the height")
        rest = ends[0] if y == own.bottom else ends[1] if y == own.top else ends[0] + (ends[1] - ends[0]) * share
        if not (rate := stage.section.stress_per_moment(y, part.modulus)[i]):
            continue
        modulus = solved("W", 1 / rate, Unit.SECTION_MODULUS, "for a short-term ΔM, at that level")
        if used.ends(stress := define("σ_0", rest + added / modulus, Unit.STRESS, "at the corner, before any tilt")):
            yield from stress_blocks(stage, part, i, system)
            yield Working("", (stress,))
            break
    else:
        yield from [Working("", (weight,))] * used.has(float(weight), Unit.MOMENT)
    top = solved("y_t", stage.top - free_bending(stage, gross=True).centroid[0], Unit.LENGTH, "centroid to top")
    yoke = solved("h_r", girder.handling.roll_axis, Unit.LENGTH, "top to roll axis")
    lines = bending_strength_of(stage, part), define("y_top", top + yoke, Unit.LENGTH, "up to the roll axis")
    yield from (Working("", (line,)) for line in lines if line.formula is not None and used.ends(line))
    yield _camber(stage, hooks)


def _camber(stage: StageState, hooks: tuple[float, float]) -> Table:
    girder, x = stage.layout.girder, stage.layout.x
    moment = weight_moment(girder, sum(part.layout.weight for part in stage.parts), hooks, x)
    curvature = stage.curvature + (moment - stage.moment) / stage.section.rigidity
    quarters = np.interp(np.linspace(0, girder.length, 5)[1:-1], x, curvature).tolist()
    sag = float(np.interp(girder.length / 2, x, deflection_of(curvature, x, (0.0, girder.length))))
    columns = (
        Column("Cause"),
        *(Column("", Unit.CURVATURE, f"κ_{at}") for at in ("L/4", "L/2", "3L/4")),
        Column("Simpson: −L²·Σκ/24", Unit.LENGTH),
        Column("Integrated", Unit.LENGTH, "Δ"),
    )
    row = ("prestress and weight, M/EI", *quarters, -sum(quarters) * girder.length**2 / 24, -sag)
    if stage.day > girder.stages[0].day:
        row = ("prestress and weight, from the time steps", *row[1:])
    return Table("Camber on those two points", columns, (row,))
