"""The values that the limits on stirrups and on cracking start from."""

from collections.abc import Iterator

import numpy as np

from engine.calc.blocks import Block, Text, Working
from engine.calc.check import Check
from engine.calc.formula import define, solved, total
from engine.calc.units import Unit, UnitSystem
from engine.checks import ultimate_ids as ids
from engine.checks.sheared import sheared_in_design
from engine.checks.stirrup_runs import present
from engine.checks.stirrups import side_cover
from engine.codes.verification import VerificationRules
from engine.girder.state import GirderState, StageState
from engine.results.girder.steel_terms import effective_depth
from engine.results.girder.used import Used
from engine.results.steps import steps_of
from engine.section.cracking import flexural_strength

SPACINGS = (ids.STIRRUP_SPACING.id, ids.LEG_SPACING.id)


def spacing_terms(
    stage: StageState, check: Check, i: int, rules: VerificationRules, used: Used, system: UnitSystem
) -> Iterator[Block]:
    sheared = sheared_in_design(stage, rules)
    zones = [zone for zone in sheared.anatomy.runs[0].zones if present(zone, stage.layout)[i]]
    if "d" in steps_of(check)[-1].uses:
        yield from effective_depth(stage, i, used, system)
    yield from _halving(check, system)
    if check.id == ids.LEG_SPACING.id and zones:
        legs = solved("n", max(zone.legs for zone in zones), Unit.NONE, "legs")
        width = solved("b_w", float(sheared.web.width), Unit.LENGTH, "of all webs")
        inside = width - 2 * solved("c", side_cover(rules), Unit.LENGTH, "taken from a face to a leg")
        line = define("s_t", inside / (legs - 1) if float(legs) > 1 else inside, Unit.LENGTH, "spread evenly")
    elif len(zones) > 1:
        each = (1 / solved(f"s_{k}", zone.spacing, Unit.LENGTH, "of one zone") for k, zone in enumerate(zones, 1))
        line = define("s", 1 / total(*each), Unit.LENGTH, "where the zones overlap")
    else:
        return
    if used.ends(line):
        yield Working("", (line,))


def _halving(check: Check, system: UnitSystem) -> Iterator[Block]:
    """Both sides of the condition on which a code halves the spacing. Its own working would repeat that of shear.

    All combinations tie while none halves it, so the check's own need not be the worst: the nearest to halving is told.
    """
    for step in (each for each in steps_of(check) if each.symbol == "k_s" and each.conditions):
        sides = np.broadcast_arrays(*(side.value for side in getattr(step.conditions[0], "operands", ())))
        here = (np.maximum(side[..., check.index[-1]], 0).ravel().tolist() for side in sides)
        needed, most = max(zip(*here, strict=True), key=lambda pair: pair[0] - pair[1])
        yield Text(
            f"The stirrups must carry Vu/φ − Vc = {Unit.FORCE.text(needed, system)} here, in the worst combination. "
            f"The spacing is halved above half their upper limit, {Unit.FORCE.text(most, system)}."
        )


def onset_terms(state: GirderState, used: Used) -> Iterator[Block]:
    """The tension that counts as cracking, at whichever stage the check has taken it."""
    layout, rule = state.layout, state.layout.stiffening
    if (onset := used.value_of("f_ct,cr")) is None:
        return
    for stage in reversed(state.stages):
        for part in (each for each in stage.parts if np.isclose(stage.cracking_stress(each), onset, 1e-7)):
            strength = part.properties.fctm
            if rule.is_flexural:
                carrying = tuple(other.layout.part for other in stage.parts)
                strength = flexural_strength(
                    layout.section, part.layout.concrete, layout.section_rules, part.age, carrying
                )
            share = strength if rule.onset == 1 else rule.onset * strength
            yield Working("", (define("f_ct,cr", share, Unit.STRESS, "where cracking counts", rule.clause),))
            return
