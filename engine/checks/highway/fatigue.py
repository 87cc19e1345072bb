"""Fatigue for infinite life: the compression of prestressed concrete, and the stress range in bars and strands."""

from collections.abc import Iterator

import numpy as np

from engine.calc.arrays import Array
from engine.calc.check import Case, Check, not_applicable, not_checked
from engine.calc.cure import Cure, Measure
from engine.calc.formula import define, solved
from engine.calc.units import Unit
from engine.checks.bridges import CONCRETE, STEEL
from engine.checks.common import FATIGUE, against, cure_for, failing_range, held
from engine.checks.stresses import FACES
from engine.checks.webs import negligible_hogging
from engine.codes.highway import HighwayRules
from engine.girder.actions import actions_of_category
from engine.girder.resistance import cracked_section
from engine.girder.state import PartState, StageState

STRANDS, BARS = STEEL["strand"], STEEL["bar"]
# A station this near a hold-down, in mm, lies in its bend.
_AT_BEND = 150.0


def fatigue_checks(stage: StageState, rules: HighwayRules, holds_service_iii: bool) -> Iterator[Check]:
    is_prestressed, clause = bool(stage.layout.strands.rows), rules.fatigue_factor().clause
    if not (vehicles := actions_of_category(stage.loads, "fatigue")):
        for identity in (CONCRETE, STRANDS) if is_prestressed else (BARS,):
            if actions_of_category(stage.loads, "traffic"):
                yield not_checked(identity, 'There is traffic, but no load of the category "fatigue".', clause, FATIGUE)
            else:
                yield not_applicable(identity, "There is no traffic.", clause, FATIGUE)
        return
    for name, loads in vehicles.items():
        moments = np.sum([(load.moment_max, load.moment_min) for load in loads], axis=0)
        case = Case(stage.name, f"Fatigue I, {name}" if len(vehicles) > 1 else "Fatigue I")
        yield from _concrete(stage, rules, moments, case) if is_prestressed else ()
        yield from _bars(stage, rules, moments, case)
        if is_prestressed and not holds_service_iii:
            yield _strands(stage, rules, moments, case)
    if is_prestressed and holds_service_iii:
        yield not_applicable(STRANDS, "The girder meets the limit on tension in Service III.", clause, FATIGUE)


def _concrete(stage: StageState, rules: HighwayRules, moments: Array, case: Case) -> Iterator[Check]:
    for part in (part for part in stage.parts if part.layout.is_precast):
        levels = np.array([[part.layout.bottom], [part.layout.top]])
        rate = stage.section.stress_per_moment(levels, part.modulus)
        moment = solved("M_fat", np.where(rate < 0, *moments), Unit.MOMENT, "of the fatigue vehicle, with its impact")
        with np.errstate(divide="ignore"):
            modulus = solved("S", -1 / rate, Unit.SECTION_MODULUS, "section modulus, negative below")
        passing = define("f_LL", rules.fatigue_factor() * moment / modulus, Unit.STRESS, "compression that it adds")
        permanent = solved(
            "f_p",
            -stage.stress(part, levels, stage.moment_bounds[::-1]),
            Unit.STRESS,
            "compression under prestress and permanent loads",
        )
        cases = [case._replace(part=part.name, face=face) for face in FACES]
        check = held(
            CONCRETE, FATIGUE, rules.fatigue_compression(permanent, passing, part.properties), stage.layout.x, cases
        )
        cures = Cure(Measure.STRONGER_CONCRETE), Cure(Measure.LARGER_SECTION)
        yield check.advised("Use stronger concrete or a larger section.", *cures)


def _bars(stage: StageState, rules: HighwayRules, moments: Array, case: Case) -> Iterator[Check]:
    """Those of concrete that is not prestressed, where they are ever in tension."""
    layout, bars, x = stage.layout, stage.layout.bars, stage.layout.x
    parts = [part for part in stage.parts if not (part.layout.is_precast and layout.strands.rows)]
    rows = [i for i, host in enumerate(bars.host) if any(layout.parts[host] is part.layout for part in parts)]
    whole = stage.adverse_moment + float(rules.fatigue_factor()) * moments
    hogs = whole[1] < -negligible_hogging(stage)
    if not rows or (layout.strands.rows and not hogs.any()):
        return
    rate = stage.section.stress_per_moment(bars.level[:, None], 1.0) * bars.modulus[:, None]
    stresses = stage.bar_stress + (whole - stage.moment)[:, None] * rate

    def cracks(part: PartState) -> bool:
        faces = np.array([part.layout.bottom, part.layout.top])[:, None, None]
        pulled = stage.stress(part, faces, whole).max(axis=(0, 1)) > float(rules.fatigue_cracking(part.properties))
        return bool((pulled & (part.layout.is_precast | hogs)).any())

    # Cracked anywhere is taken as cracked throughout, or the range would jump where the cracks end.
    if any(map(cracks, parts)):
        for bound, moment in zip(stresses, whole, strict=True):
            state = cracked_section(stage, moment)
            for layer, stress in zip(state.section.layers, state.layer_stresses, strict=True):
                if layer.kind == "bar":
                    bound[layer.row] = stress
    most = solved(
        "f_max", stresses.max(axis=0)[rows], Unit.STRESS, "largest stress, of the cracked section if it cracks"
    )
    least = solved("f_min", stresses.min(axis=0)[rows], Unit.STRESS, "least stress, with the vehicle factored too")
    strength = solved("f_y", [[float(bars.materials[i].fyk)] for i in rows], Unit.STRESS, "yield strength")
    limit = rules.bar_stress_range(least, strength)
    applies = (bars.embedment[rows] > 0) & ~(most.value <= 0)
    rule = against(define("γΔf", most - least, Unit.STRESS, "stress range", limit.clause), limit, applies)
    cases = [case._replace(part=layout.parts[bars.host[i]].name, detail=f"bar row {i + 1}") for i in rows]
    check = held(BARS, FATIGUE, rule, x, cases, otherwise="No bar is ever in tension.")
    is_high = bool(check.index) and bars.level[rows[check.index[0]]] > stage.axis
    measure = Measure.MORE_TOP_STEEL if is_high else Measure.MORE_BOTTOM_STEEL
    yield check.advised(f"Add tension steel {failing_range(check)}.", cure_for(check, measure))


def _strands(stage: StageState, rules: HighwayRules, moments: Array, case: Case) -> Check:
    """On the cracked section wherever the soffit cracks under the factored vehicle."""
    layout, strands, part, x = stage.layout, stage.layout.strands, stage.parts[0], stage.layout.x
    whole = stage.moment + float(rules.fatigue_factor()) * moments
    rate = stage.section.stress_per_moment(strands.level, 1.0) * strands.modulus[:, None]
    ranges = np.abs((whole[0] - whole[1]) * rate)
    pulled = stage.stress(part, part.layout.bottom, whole[0]) > float(rules.fatigue_cracking(part.properties))
    if len(cracks := np.flatnonzero(pulled)):
        state = cracked_section(stage, whole[:, cracks].ravel(), np.ones(2 * len(cracks)), np.tile(cracks, 2))
        for layer, stress in zip(state.section.layers, state.layer_stresses, strict=True):
            if layer.kind == "strand":
                ranges[layer.row, cracks] = np.ptp(stress.reshape(2, -1), axis=0)
    from_end = np.minimum(x, layout.girder.length - x)
    bends = np.array([[row.harp.hold_down if row.harp else np.inf] for row in strands.rows])
    limit = rules.strand_stress_range(np.abs(from_end - bends) <= _AT_BEND)
    stress_range = solved("γΔf", ranges, Unit.STRESS, "under the factored vehicle, in the cracked section if it cracks")
    cases = [case._replace(detail=f"strand row {i + 1}") for i in range(len(strands.rows))]
    check = held(STRANDS, FATIGUE, against(stress_range, limit, strands.bond > 0), x, cases)
    return check.advised(f"Add prestress {failing_range(check)}.", cure_for(check, Measure.MORE_BOTTOM_STEEL))
