"""The deflection of a cantilever's tip."""

from collections.abc import Iterator

import numpy as np

from engine.calc.check import Case, Check, Identity
from engine.calc.cure import Cure, Measure
from engine.calc.formula import define, given, minimum, solved
from engine.calc.units import Unit
from engine.checks.common import SERVICE, held
from engine.checks.deflections import finishes_stage, high_stress, stages_in_use, variable_limit
from engine.codes.rule import Rule
from engine.codes.verification import VerificationRules
from engine.girder.on_deck import joined_ends
from engine.girder.state import GirderState
from engine.model.girder import Girder

LONG_TERM, SHORT_TERM, AFTER_FINISHES = (
    Identity(
        f"deflection-of-the-overhang-{kind.replace(' ', '-')}",
        f"Deflection of the overhang, {kind}",
        f"Cantilever deflection, {kind}",
    )
    for kind in ("long-term", "short-term", "after finishes")
)
RISE = Identity("rise-of-the-overhang", "Rise of the overhang", "Rise of a cantilever's tip")
# An overhang longer than this share of the span is a cantilever with a deflection of its own.
_CANTILEVER = 0.1


def cantilevers(girder: Girder) -> list[bool]:
    """At the left and at the right."""
    ends = zip(girder.overhangs, joined_ends(girder), strict=True)
    return [overhang > _CANTILEVER * girder.span + 1e-6 and not is_joined for overhang, is_joined in ends]


def tip_checks(state: GirderState, rules: VerificationRules) -> Iterator[Check]:
    """With variable loads placed to lower each tip, and to lift it. The code says which span's limits apply."""
    girder, code, last = state.layout.girder, rules.deflection_limits(), state.deflections[-1]
    if not any(cantilevers(girder)):
        return
    own, lowered, at_tips = girder.service, last.on_overhangs().by_kind, np.zeros(len(state.x), dtype=bool)
    at_tips[[0, -1]] = cantilevers(girder)
    overhang = given("a", np.where(state.x < girder.midspan, *girder.overhangs), Unit.LENGTH, "length of the overhang")
    creep = high_stress(state, rules).deflection
    # The loads that deflect the span most lift the tips.
    lasting = [shapes[code.total_kind] + creep for shapes in (lowered, last.by_kind)]
    kinds = [(LONG_TERM, state.final, lasting, own.total_deflection or code.total)]
    if divisor := own.variable_deflection or variable_limit(state, code):
        for stage in stages_in_use(state):
            now = state.deflections[stage.index]
            passing = [shape + now.first_use().by_cracks for shape in (now.on_overhangs().variable, now.variable)]
            kinds.append((SHORT_TERM, stage, passing, divisor))
        if not state.final.variable_loads:
            kinds.append((SHORT_TERM, state.final, [0 * creep] * 2, divisor))
    if (fixed := finishes_stage(girder)) is not None:
        before = state.deflections[fixed].first_use().before
        since = [shapes[code.later_kind] + creep - before for shapes in (lowered, last.by_kind)]
        kinds.append((AFTER_FINISHES, state.final, since, own.later_deflection or code.after_finishes))
    for identity, stage, (down, up), divisor in kinds:
        if not divisor:
            continue
        allowed = code.cantilever_span * overhang / divisor
        if identity is AFTER_FINISHES and code.most_after_finishes and not own.later_deflection:
            allowed = minimum(allowed, code.most_after_finishes)
        limit = define("δ_lim", allowed, Unit.LENGTH, "limit for a cantilever", code.clause)
        rule = Rule(solved("δ", down, Unit.LENGTH, "of the tip, downward"), limit, code.clause, at_tips)
        check = held(identity, SERVICE, rule, state.x, Case(stage.name))
        measures = [Measure.MORE_TOP_STEEL] * last.is_cracked + [Measure.SHORTER_OVERHANG, Measure.LARGER_SECTION]
        yield check.advised("Shorten the overhang, deepen the section, or add top steel.", *map(Cure, measures))
        if (rises := at_tips & (up < 0)).any():
            rule = Rule(solved("δ", -up, Unit.LENGTH, "of the tip, upward"), limit, code.clause, rises)
            check = held(RISE, SERVICE, rule, state.x, Case(stage.name, detail=identity.title.split(", ")[1]))
            cures = Cure(Measure.MORE_BOTTOM_STEEL), Cure(Measure.LARGER_SECTION)
            yield check.advised("Stiffen the span, or let what the tip carries follow it.", *cures)
