"""The girder before it is in service: in the bed, at release, in handling and while it is built in."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator

from engine.calc.check import Case, Check, Identity, not_applicable, not_checked
from engine.calc.cure import Cure, Measure
from engine.calc.formula import define, given, solved
from engine.calc.prose import at_least, at_most, figure, joined
from engine.calc.sources import Clause
from engine.calc.units import Unit
from engine.checks.common import HANDLING, RELEASE, TOPPING, against, finished_stages, held, merged
from engine.checks.lifting import hanging_checks
from engine.checks.member import member_of
from engine.checks.stresses import Loading, loadings_of
from engine.checks.transfer import Situation, stress_checks
from engine.codes.highway import EndZone, HighwayRules
from engine.codes.rule import Rule
from engine.codes.verification import VerificationRules
from engine.girder.cutouts import bar_area, notches_of
from engine.girder.handling import hooks_of, jolts, sling_thrust
from engine.girder.layout import Layout
from engine.girder.state import GirderState, StageState
from engine.model.girder import StirrupZone

AT_RELEASE = Situation.named(RELEASE, "release", "Release", "Release")
IN_LIFTING = Situation.named(HANDLING, "lifting", "Lifting", "Lifting")
IN_STORAGE = Situation.named(HANDLING, "storage", "Storage", "Storage")
IN_TRANSPORT = Situation.named(HANDLING, "transport", "Transport", "Transport")
IN_CONSTRUCTION = Situation.named(TOPPING, "topping-stage", "Topping stage", "Construction")
JACKING = Identity.titled("jacking-stress", "Jacking stress")
RELEASED_STRANDS = Identity.titled("strand-stress-after-release", "Strand stress after release")
RELEASE_STRENGTH = Identity("release-strength", "Release strength", "Concrete strength at release")
END_ZONE = Identity("end-zone-reinforcement", "End-zone reinforcement", "End-zone splitting reinforcement")
NO_RELEASE = Identity.titled("release", "Release")
NO_LIFTING = Identity.titled("lifting-and-lateral-stability", "Lifting and lateral stability")
NO_STORAGE = Identity.titled("storage", "Storage")
NO_TRANSPORT = Identity.titled("transport", "Transport")

SPLITTING = Clause(
    "PCI Design Handbook", "", "Stirrups against splitting at the end of a pretensioned member", is_code=False
)


def release_checks(state: GirderState, rules: VerificationRules) -> Iterator[Check]:
    if (stage := state.release) is None:
        yield not_applicable(NO_RELEASE, "The girder has no strands.", group=RELEASE)
        return
    strands, x = state.layout.strands, state.x
    for steel in dict.fromkeys(strands.materials):
        rows = [i for i, other in enumerate(strands.materials) if other is steel]
        most = max(rows, key=lambda i: strands.rows[i].stress)
        jacked = given("σ_p", strands.rows[most].stress, Unit.STRESS, "jacking stress")
        limit = rules.jacking_limit(steel)
        limited, seating = jacked, float(strands.before_release["seating"][most]) * rules.limits_seated_stress
        if seating:
            lost = solved("Δσ_sl", seating, Unit.STRESS, "lost as the wedges seat")
            limited = define("σ_p,bed", jacked - lost, Unit.STRESS, "stress once they have seated")
        check = held(JACKING, RELEASE, against(limited, limit), cases=Case(detail=f"row {most + 1}"))
        yield _lower_jacking(check, float(limit) + seating)
        if (after := rules.released_strand_limit(steel)) is not None:
            stress = solved("σ_pm0", (stage.strand_stress * strands.bond)[rows], Unit.STRESS, "stress after release")
            cases = [Case(stage.name, detail=f"row {i + 1}") for i in rows]
            check = held(RELEASED_STRANDS, RELEASE, against(stress, after), x, cases)
            yield _lower_jacking(check, float(jacked) / max(check.utilisation or 1.0, 1.0))
    loadings = [Loading(Case(stage.name), stage.moment, stage.axial)]
    if stage.variable_loads:
        loadings += loadings_of(stage, "characteristic")
    stresses = merged(stress_checks(AT_RELEASE, stage, rules, loadings, is_release=True))
    yield from stresses
    yield _release_strength(stage, stresses[0])
    yield from (_end_zone(stage, rules, side) for side in (0, 1))


def _lower_jacking(check: Check, stress: float) -> Check:
    cure = Cure(Measure.LOWER_JACKING_STRESS, math.floor(stress), Unit.STRESS)
    most = at_most(stress, Unit.STRESS)
    return check.advised(joined(f"Stress the strands to {most} or less.", most), cure)


def _release_strength(stage: StageState, compression: Check) -> Check:
    if compression.utilisation is None or compression.clause is None:
        return not_checked(RELEASE_STRENGTH, compression.reason, group=RELEASE)
    part = stage.part(compression.governing.part)
    used = solved("u", compression.utilisation, Unit.NONE, "utilisation of the limit on compression at release")
    needed = define("f_c,req", used * part.properties.fck, Unit.STRESS, "strength that this compression needs")
    spec, least = part.layout.concrete.spec, at_least(float(needed), Unit.STRESS)
    if not any(age <= stage.day for age, _ in (*spec.specified_strength, *spec.measured.fcm)):
        estimate = figure(float(part.properties.fck), Unit.STRESS, 1)
        reason = (
            f"No strength is specified or measured by day {stage.day:g}, so the checks rest on an estimate of "
            f"{estimate}. Specify at least {least}, for compression "
            "at release; tension and lifting may need more."
        )
        return not_checked(RELEASE_STRENGTH, joined(reason, estimate, least), compression.clause, RELEASE)
    rule = Rule(needed, part.properties.fck, compression.clause)
    check = held(RELEASE_STRENGTH, RELEASE, rule, cases=compression.governing)
    check = check.explained("For compression alone: tension and lifting may need more.")
    return check.advised(joined(f"Release at {least} or more.", least), *compression.cures)


def _joined(zones: Iterable[StirrupZone]) -> list[StirrupZone]:
    """Zones that run on into each other unchanged are one row of stirrups."""
    rows: list[StirrupZone] = []
    for zone in sorted(zones, key=lambda zone: zone.start):
        alike = (zone.start, zone.spacing, zone.diameter, zone.legs)
        i = next((i for i, row in enumerate(rows) if (row.end, row.spacing, row.diameter, row.legs) == alike), None)
        if i is None:
            rows.append(zone)
        else:
            rows[i] = rows[i].model_copy(update={"end": zone.end})
    return rows


def _end_zone(stage: StageState, rules: VerificationRules, side: int) -> Check:
    """At the left end, or with `side` 1 at the right."""
    layout = stage.layout
    girder, strands, height = layout.girder, layout.strands, stage.top - stage.bottom
    zones = _joined(zone for zone in girder.stirrups if any(zone.part == part.name for part in stage.parts))
    # At a dap, the strands that count enter the concrete at the face of the notch.
    dap = next((dap for dap in girder.daps if side in dap.sides), None)
    face = dap.length if dap and any(cut[side] for cut in strands.notched) else 0.0
    if not (at_end := [i for i, row in enumerate(strands.rows) if row.debonds[side] < face + height / 5]):
        return not_applicable(END_ZONE, "No strand is bonded at the ends.", SPLITTING, RELEASE)
    least, within = _splitting(stage, rules, at_end)
    assert least.clause is not None
    if not (zones or face) and not (isinstance(rules, HighwayRules) and member_of(layout.section, girder) == "beam"):
        reason = "There are no stirrups. Check splitting to the product's standard."
        return not_checked(END_ZONE, reason, least.clause, RELEASE)
    provided = _at_the_notch(layout, side, face + within) if face else 0.0
    for zone in () if face else zones:
        # A stirrup where two zones meet belongs to the second.
        reach = within - (girder.length - zone.end if side else zone.start)
        count = min(
            math.floor(reach / zone.spacing + 1e-9) + 1, math.ceil((zone.end - zone.start) / zone.spacing - 1e-9)
        )
        provided += max(count, 0) * zone.legs * bar_area(zone.diameter)
    rule = Rule(least, solved("A_st", provided, Unit.AREA, "stirrups there"), least.clause)
    check = held(END_ZONE, RELEASE, rule, cases=Case(stage.name, detail=f"{('left', 'right')[side]} end"))
    area, start = math.ceil(float(least)), girder.length - face - within if side else face
    cure = Cure(Measure.MORE_STIRRUPS, area, Unit.AREA, start, start + within)
    cure = cure if not face else Cure(Measure.STEEL_AT_CUTS, area, Unit.AREA)
    steel, near = at_least(float(least), Unit.AREA), at_most(within, Unit.LENGTH)
    return check.advised(joined(f"Put {steel} of stirrups within {near} of each end.", steel, near), cure)


def _at_the_notch(layout: Layout, side: int, reach: float) -> float:
    """The area of the hangers that stand within that reach of the end."""
    notch = next(notch for notch in notches_of(layout.girder, layout.section) if notch.side == side)
    return sum(at <= reach for at in notch.hangers) * 2 * notch.webs * bar_area(notch.dap.hanger_diameter)


def _splitting(stage: StageState, rules: VerificationRules, at_end: list[int]) -> EndZone:
    """For those rows of strands. A code with no rule of its own gets PCI's."""
    layout, strands, height = stage.layout, stage.layout.strands, stage.top - stage.bottom
    if isinstance(rules, HighwayRules):
        before = strands.area[at_end] @ strands.released_stress[at_end]
        meaning = "force before transfer, of the strands that are bonded at the end"
        return rules.splitting(solved("P_pbt", before, Unit.FORCE, meaning), height)
    force = strands.area[at_end] @ stage.strand_stress[at_end, layout.stations.midspan]
    length = min((strands.transmissions[i].length for i in at_end), key=float)
    needed = 0.021 * solved("P_0", force, Unit.FORCE, "force of the strands that are bonded at the end")
    needed = needed * solved("h", height, Unit.LENGTH, "height") / (layout.rules.edition.stress(207, 30_000) * length)
    return EndZone(
        define("A_st,req", needed, Unit.AREA, "stirrups needed within h/5 of the end", SPLITTING), height / 5
    )


def _jolted(
    name: str, stage: StageState, supports: tuple[float, float], factor: float, thrust: float = 0.0
) -> Iterator[Loading]:
    slings = f"slings at {stage.layout.girder.handling.sling_angle:g}°"
    for share, moment, axial in jolts(stage, supports, factor, thrust):
        case = Case(name, f"{share:g} × self-weight at day {stage.day:g}", detail=slings * bool(axial.any()))
        yield Loading(case, moment, axial)


def handling_checks(state: GirderState, rules: VerificationRules) -> Iterator[Check]:
    girder = state.layout.girder
    handling, points = girder.handling, girder.lifting_points
    if hooks := hooks_of(girder):
        stage = state.lifted
        loadings = list(_jolted("lifting", stage, hooks, handling.lifting_factor, sling_thrust(stage, hooks)))
        yield from stress_checks(IN_LIFTING, stage, rules, loadings)
        yield from hanging_checks(stage, hooks, HANDLING)
    else:
        reason = "Only a girder that hangs from two places is analysed." if points else "No lifting points are given."
        yield not_checked(NO_LIFTING, reason, group=HANDLING)
    for stage in state.stored:
        yield from stress_checks(IN_STORAGE, stage, rules, [Loading(Case(stage.name), stage.moment, stage.axial)])
    if not girder.erection:
        yield not_applicable(NO_STORAGE, "It is stored on supports where its bearings are.", group=HANDLING)
    if (supports := girder.transport_supports) is not None:
        loadings = list(_jolted("transport", state.transported, supports, handling.transport_factor))
        yield from stress_checks(IN_TRANSPORT, state.transported, rules, loadings)
        if handling.truck_stiffness:
            from engine.checks.hauling import hauling_checks  # kept off the start-up path

            yield from hauling_checks(state.transported, supports, HANDLING)
    else:
        yield not_checked(NO_TRANSPORT, "No supports for transport are given.", group=HANDLING)


def construction_checks(state: GirderState, rules: VerificationRules) -> Iterator[Check]:
    """Stresses of a prestressed girder until all its parts carry. Bending and shear are among the ultimate checks."""
    finished = finished_stages(state)
    for stage in state.acting[1:] if state.release else ():
        if stage not in finished or stage.stage.action == "cast":
            loadings = loadings_of(stage, "characteristic")
            yield from stress_checks(IN_CONSTRUCTION, stage, rules, loadings, is_on_site=True)
