"""Which of these checks are made, and at which stages."""

from collections.abc import Iterator, Sequence

from engine.calc.check import Check
from engine.checks.common import service_stages
from engine.checks.highway.debonding import debonding_checks
from engine.checks.highway.end_zones import confinement_checks, flange_tie_checks
from engine.checks.highway.fatigue import fatigue_checks
from engine.checks.highway.webs import end_region_checks, principal_tension_check
from engine.checks.service import TENSION
from engine.checks.sheared import sheared_in_design
from engine.checks.ultimate import is_deep
from engine.codes.highway import HighwayRules
from engine.codes.verification import VerificationRules
from engine.girder.state import GirderState


def highway_checks(state: GirderState, rules: VerificationRules, others: Sequence[Check]) -> Iterator[Check]:
    """None under a code for buildings. `others` include the girder's checks in service."""
    if not isinstance(rules, HighwayRules):
        return
    is_whole = not any(check.id == TENSION.id and check.is_exceeded for check in others)
    for stage in service_stages(state):
        yield from fatigue_checks(stage, rules, is_whole)
    if not is_deep(state.layout, rules):
        sheared = sheared_in_design(state.final, rules)
        yield from end_region_checks(sheared, rules)
        if state.release is not None:
            yield principal_tension_check(sheared, rules)
            yield from flange_tie_checks(sheared, rules)
    yield from confinement_checks(state.layout, rules)
    yield from debonding_checks(state.layout, rules)
