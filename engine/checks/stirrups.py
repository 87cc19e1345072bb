"""The detailing that shear asks for: stirrups, ties across a joint, and steel that ends within the span."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from engine.calc.arrays import Array, Mask
from engine.calc.check import Case, Check, utilisation_of
from engine.calc.cure import Cure, Measure
from engine.calc.formula import Symbol, define, minimum, solved
from engine.calc.prose import at_most, joined
from engine.calc.units import INCH, Unit
from engine.checks import ultimate_ids as ids
from engine.checks.anchorage import arrivals, ends_of
from engine.checks.bending import bending_limit
from engine.checks.common import DETAILING, against, cure_for, failing_range, held
from engine.checks.places import AT
from engine.checks.sheared import Sheared, sheared_in_design
from engine.checks.stirrup_runs import present
from engine.codes.highway import HighwayRules
from engine.codes.rule import Rule
from engine.codes.verification import VerificationRules
from engine.girder.layout import Layout
from engine.girder.state import GirderState, StageState
from engine.model.girder import StirrupZone
from engine.section.geometry import profile_of

# A stirrup's outside is taken to lie this far inside the web's faces, for the spacing of its legs.
_SIDE_COVER = {"SI": 25.0, "US": INCH}


def side_cover(rules: VerificationRules) -> float:
    return _SIDE_COVER[rules.edition.system]


def stirrup_checks(state: GirderState, rules: VerificationRules) -> Iterator[Check]:
    sheared = sheared_in_design(state.final, rules)
    for group in (_cut_offs, _ties, _stirrups):
        yield from group(sheared)


def steel_to_support_checks(state: GirderState, rules: VerificationRules) -> Iterator[Check]:
    """Bars count if they have the least anchorage length there, and strands if they are bonded at the face."""
    layout, sheared = state.layout, sheared_in_design(state.final, rules)
    bars, strands = layout.bars, layout.strands
    if rules.share_to_support is None or (strands.rows and not rules.share_covers_strands):
        return
    (share, clause), in_chord = rules.share_to_support, sheared.anatomy.in_tension("bottom")
    amounts, unit, name = bars.area, Unit.AREA, "A_s"
    if strands.rows:
        strengths = [*(float(steel.fyd) for steel in bars.materials), *(float(s.fpd) for s in strands.materials)]
        amounts, unit, name = np.concatenate([bars.area, strands.area]) * strengths, Unit.FORCE, "F_s"
    most = (amounts @ (in_chord * np.concatenate([bars.bond, strands.slow_bond])))[sheared.in_span].max()
    amounts = amounts * in_chord[:, layout.stations.midspan]
    for end, side in enumerate(ends_of(sheared)):
        rows, face = arrivals(sheared, side), abs(side.face - end * layout.girder.length)
        arriving = [row.row for row in rows if row.counts] or [row.row for row in rows]
        arriving += [len(bars.rows) + i for i, row in enumerate(strands.rows) if row.debonds[end] < max(face, AT)]
        if not any(amount for i, amount in enumerate(amounts.tolist()) if i not in arriving):
            continue
        in_span = solved(
            name, most, unit, "strength of the bottom steel" if strands.rows else "bottom bars in the span"
        )
        least = define(f"{name},min", in_span / round(1 / share), unit, "needed at a support", clause)
        rule = Rule(least, solved(f"{name},sup", amounts[arriving].sum(), unit, "what is anchored there"), clause)
        check = held(ids.STEEL_TO_SUPPORT, DETAILING, rule, None, Case(detail=f"{side.end} support"))
        yield check.advised(
            "Debond fewer strands, or curtail fewer bars." if strands.rows else "Curtail fewer bars.",
            Cure(Measure.MORE_STEEL_AT_ENDS),
        )


def _cut_offs(sheared: Sheared) -> Iterator[Check]:
    """For bottom bars that end within the span."""
    stage, layout, largest = sheared.stage, sheared.stage.layout, sheared.loaded.moment_max
    (left, right), rows = (side.face for side in ends_of(sheared)), layout.bars.rows
    bottom = [row for row, share in zip(rows, sheared.anatomy.in_tension("bottom"), strict=False) if share.any()]
    if not (cuts := [cut for row in bottom for cut in (row.start, row.end) if cut is not None and left < cut < right]):
        return
    used = utilisation_of(largest, bending_limit(stage, sheared.rules).value)
    limit = sheared.rules.cut_off_shear(sheared.resistance, solved("u_M", used, Unit.NONE, "utilisation in bending"))
    if limit is not None:
        ends = (np.abs(sheared.x - np.array(cuts)[:, None]) < AT).any(axis=0) & (largest > 0)
        check = held(ids.CUT_OFF_SHEAR, DETAILING, against(sheared.web.shear, limit, ends), sheared.x, sheared.cases)
        yield check.advised(
            f"Add stirrups {failing_range(check)}, or carry the bars on to the support.",
            cure_for(check, Measure.MORE_STIRRUPS),
            Cure(Measure.MORE_STEEL_AT_ENDS),
        )


def tie_spacing(stage: StageState, rules: VerificationRules) -> Symbol | None:
    """The limit under the thinnest topping, whose thickness is its area over its width."""
    shapes = [profile_of(part.layout.part) for part in stage.parts if not part.layout.is_precast]
    if not shapes:
        return None
    thickness = min(shape.area / float(np.maximum(shape.lower, shape.upper).max()) for shape in shapes)
    limit = rules.tie_spacing(solved("h_f", thickness, Unit.LENGTH, "mean thickness of the topping"))
    if limit is not None and isinstance(rules, HighwayRules):
        height = solved("h", stage.top - stage.bottom, Unit.LENGTH, "height")
        return define(limit.name, minimum(limit.renamed("s_0"), height), limit.unit, limit.meaning, limit.clause)
    return limit


def _per_length(zones: Sequence[StirrupZone], layout: Layout) -> Array:
    return sum((present(zone, layout) / zone.spacing for zone in zones), np.zeros_like(layout.x))


def _closer(check: Check, what: str) -> Check:
    most = 5 * math.floor(check.limit.at(check.index) / 5) if check.limit is not None and check.index else None
    cure = cure_for(
        check, Measure.MORE_STIRRUPS if what == "stirrups" else Measure.MORE_STIRRUP_LEGS, most, Unit.LENGTH
    )
    words = at_most(check.limit.at(check.index), Unit.LENGTH, 5) if check.limit is not None and check.index else ""
    return check.advised(joined(f"Put {what} at {words} or less {failing_range(check)}.", words), cure)


def _ties(sheared: Sheared) -> Iterator[Check]:
    layout = sheared.stage.layout
    zones = [zone for zone in layout.girder.stirrups if zone.crosses_interface]
    if zones and (limit := tie_spacing(sheared.stage, sheared.rules)) is not None:
        count = _per_length(zones, layout)
        spacing = solved("s", 1 / np.maximum(count, 1e-9), Unit.LENGTH, "spacing of the stirrups that cross it")
        yield _closer(held(ids.TIE_SPACING, DETAILING, against(spacing, limit, count > 0), layout.x), "stirrups")


def _in_the_heaviest(sheared: Sheared, rule: Rule, applies: Mask) -> Rule:
    """Of the combinations that tie at a station, that with the most shear is the one to name."""
    applies = applies if rule.applies is None else applies & rule.applies
    use = np.where(applies, utilisation_of(rule.demand.value, rule.limit.value), -np.inf)
    if use.ndim > 1:
        weight = np.where(applies & ~(use < use.max(axis=0)), np.abs(sheared.shear).max(axis=-1, keepdims=True), -1)
        applies = applies & (weight == weight.max(axis=0))
    return Rule(rule.demand, rule.limit, rule.clause, applies)


def _stirrups(sheared: Sheared) -> Iterator[Check]:
    layout, x, cases, web = sheared.stage.layout, sheared.x, sheared.cases, sheared.web
    asked, along = sheared.rules.stirrup_rules(web, sheared.resistance), sheared.in_span | sheared.beyond_critical
    why = f"The code asks for none in this {web.member}{' unit' * (web.member == 'hollow core')} under this shear."
    least = _in_the_heaviest(sheared, asked.least_area, along & sheared.clear)
    check = held(ids.LEAST_STIRRUPS, DETAILING, least, x, cases, otherwise=why)
    yield check.advised(f"Add stirrups {failing_range(check)}.", cure_for(check, Measure.MORE_STIRRUPS))
    zones = sheared.anatomy.runs[0].zones
    legs = np.max([np.zeros_like(x), *(zone.legs * present(zone, layout) for zone in zones)], axis=0)
    apart = solved("s", 1 / np.maximum(_per_length(zones, layout), 1e-9), Unit.LENGTH, "spacing of the stirrups")
    between = np.maximum(float(web.width) - 2 * side_cover(sheared.rules), 0) / np.maximum(legs - 1, 1)
    across = solved("s_t", between, Unit.LENGTH, "spacing of their legs, spread evenly over the web")
    for identity, what, spacing, limit in (
        (ids.STIRRUP_SPACING, "stirrups", apart, asked.spacing),
        (ids.LEG_SPACING, "legs", across, asked.leg_spacing),
    ):
        rule = _in_the_heaviest(sheared, against(spacing, limit), along & (legs > 0))
        yield _closer(held(identity, DETAILING, rule, x, cases, otherwise="There are no stirrups."), what)
