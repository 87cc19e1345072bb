"""Second-order analyses of a slender girder with an imperfection of l/300: hanging, and on a truck."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from engine.calc.check import Case, Check, Identity
from engine.calc.cure import Cure, Measure
from engine.calc.formula import Expr, Symbol, define, given, minimum, solved, sqrt
from engine.calc.sources import Origin
from engine.calc.units import Unit
from engine.checks import hauling
from engine.checks.buckling_ids import IN_LIFTING, IN_TRANSPORT
from engine.checks.common import HANDLING, held
from engine.checks.lifting import Borne, InDesign, first_corner, lifting_case, slung
from engine.checks.webs import anatomy_of
from engine.codes.en1992_2004.struts import SECOND_ORDER
from engine.codes.interface.struts import StrutRules
from engine.codes.rule import Rule
from engine.girder.resistance import ultimate_section
from engine.girder.state import StageState

STRAIGHTNESS = 300
_ON_THE_WEIGHT = 1.35


def on_the_weight(rules: StrutRules) -> Symbol:
    return rules.factor("γ_G", _ON_THE_WEIGHT, "partial factor on the weight", SECOND_ORDER)


def _design(stage: StageState, rules: StrutRules) -> InDesign:
    softer: Expr = rules.stiffness_factor() or given("γ_cE", 1, Unit.NONE, "no factor on the modulus", Origin.CODE)
    if not stage.layout.strands.rows:
        softer = softer / solved("k_cr", whole_share(stage), Unit.NONE, "of the lateral stiffness, above the centroid")
    divisor = define("k_E", softer, Unit.NONE, "divides the stiffness")
    return InDesign(on_the_weight(rules), divisor, STRAIGHTNESS, SECOND_ORDER)


def whole_share(stage: StageState, sags: bool = True) -> float:
    """What stays of the lateral stiffness once all on the stretched side of the centroid has cracked."""
    shape = anatomy_of(stage).shape
    levels = shape.bottom + shape.height * (np.arange(400) + 0.5) / 400
    cubes = shape.width_at(levels) ** 3
    return float(cubes[(levels > shape.centroid) == sags].sum() / cubes.sum())


def _in_equilibrium(identity: Identity, safety: Expr, case: Case) -> Check:
    found = define("FS_d", safety, Unit.NONE, "righting over tilting moment, cracked and under design values")
    needed = given("FS_min", 1, Unit.NONE, "for equilibrium", Origin.CODE, SECOND_ORDER)
    datum = define("FS_dat", minimum(found - 0.1, 0), Unit.NONE, "datum")
    check = held(identity, HANDLING, Rule(needed, found, SECOND_ORDER), cases=case, datum=datum)
    return check.explained("It is too slender to be spared the analysis.")


def _at_rest(
    identity: Identity,
    stage: StageState,
    borne: Borne,
    design: InDesign,
    tilted: Callable[[Symbol, bool], Expr],
    case: Case,
) -> Check:
    """`tilted` gives the lateral moment from that of the weight, for the girder whole or cracked."""
    moment, x = float(design.load) * borne.moment, stage.layout.x
    own, meaning = solved("M_gd", np.abs(moment), Unit.MOMENT, "design moment of the weight"), "lateral moment at rest"
    strength, upright, lever, _ = first_corner(stage, moment)
    lateral = define("M_lat,d", tilted(own, False), Unit.MOMENT, meaning, SECOND_ORDER)
    stress = define("σ_c", upright + lateral * lever / borne.inertia, Unit.STRESS, "stress at that corner")
    if not (check := held(identity, HANDLING, Rule(stress, strength, SECOND_ORDER), x, case)).is_exceeded:
        return check.explained("It is too slender to be spared the analysis, in which it stays uncracked.")
    lateral = define("M_lat,d", tilted(own, True), Unit.MOMENT, meaning, SECOND_ORDER)
    demand = define("M_Ed", sqrt(own**2 + lateral**2), Unit.MOMENT, "resultant moment")
    cracks, reach = stress.value > strength.value, np.full(len(x), np.nan)
    ends = (int(np.where(cracks, sense * moment, -np.inf).argmax()) for sense in (1, -1))
    for i in {check.index[-1], *ends}:
        reach[i] = skew_resistance(stage, i, moment[i], lateral.value[i])
    limit = solved("M_Rd", reach, Unit.MOMENT, "resistance in the direction of that moment, by strain compatibility")
    check = held(identity, HANDLING, Rule(demand, limit, SECOND_ORDER), x, case, ~np.isnan(reach))
    return check.explained("It is too slender to be spared the analysis, in which it cracks and bends about both axes.")


def skew_resistance(stage: StageState, station: int, moment: float, lateral: float) -> float:
    """Of the bare girder, tilted to its weaker side. None where its prestress needs a larger moment to be borne."""
    from engine.section.biaxial import Biaxial, moment_vector  # few girders crack as they tilt

    section = ultimate_section(stage).member(station)
    model, names = stage.layout.effective_section, [part.name for part in section.parts]
    parts = tuple(sorted((part for part in model.parts if part.name in names), key=lambda part: names.index(part.name)))
    solver, found = Biaxial(model.model_copy(update={"parts": parts}), section), []
    for side in (1,) if solver.is_symmetrical else (1, -1):
        wanted = moment_vector(moment, side * max(lateral, 1.0))
        size = float(np.hypot(*wanted))
        crossings = solver.crossings(stage.layout.section_rules, 0, wanted, is_rough=True)
        reach = [float(each.moment @ wanted) / size for each in crossings]
        found.append(max(reach[0], 0) if reach and reach[-1] <= size else 0.0)
    return min(found)


def hanging(stage: StageState, hooks: tuple[float, float], rules: StrutRules) -> Iterator[Check]:
    design, advice = _design(stage, rules), "Move the lifting points inward, or raise the roll axis with a rigid yoke."
    for each in slung(stage, hooks, design):
        case = lifting_case(stage, each.hanging)
        check = _in_equilibrium(IN_LIFTING, each.hanging.against_failure, case)
        yield check.advised(advice, Cure(Measure.LIFT_FURTHER_IN))
        if not check.is_exceeded:
            check = _at_rest(IN_LIFTING, stage, each.borne, design, each.lateral_moment, case)
            yield _with_top_steel(check, each.borne, advice, Cure(Measure.LIFT_FURTHER_IN))


def hauled(stage: StageState, supports: tuple[float, float], rules: StrutRules) -> Iterator[Check]:
    case = Case("transport")
    borne, truck = hauling.seated(stage, supports, design := _design(stage, rules))
    limit = minimum(truck.failing_tilt, hauling.lifting_tilt(stage, truck))
    tilt = define("θ_u", limit, Unit.RADIANS, "tilt at which it fails or the wheels lift")
    check = _in_equilibrium(IN_TRANSPORT, truck.safety(tilt, True), case)
    yield check.advised(hauling.ADVICE, Cure(Measure.STIFFER_TRUCK))

    def tilted(own: Symbol, is_cracked: bool) -> Expr:
        return own * ((truck.cracked_at_rest if is_cracked else truck.at_rest) + truck.side)

    if not check.is_exceeded:
        check = _at_rest(IN_TRANSPORT, stage, borne, design, tilted, case)
        yield _with_top_steel(check, borne, hauling.ADVICE, Cure(Measure.STIFFER_TRUCK))


def _with_top_steel(check: Check, borne: Borne, advice: str, cure: Cure) -> Check:
    """Where it hogs, or has next to no moment, it lacks steel at the top and not stability."""
    if borne.moment[check.index[-1]] < 0.2 * borne.moment.max():
        cures = Cure(Measure.MORE_TOP_STEEL), Cure(Measure.LESS_TOP_TENSION)
        return check.advised("Add bars or strands at the top, near its edges.", *cures)
    return check.advised(f"{advice} Bars near the edges of the top help too.", cure, Cure(Measure.LARGER_SECTION))
