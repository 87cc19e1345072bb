"""What all checks of a girder share: merging cases, naming where they fail, and the stages to judge."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from engine.calc.arrays import Array, Mask
from engine.calc.check import (
    ANY_CASE,
    Case,
    Check,
    Identity,
    ResistanceModel,
    Status,
    verify,
    worst_of,
)
from engine.calc.cure import Cure, Measure
from engine.calc.formula import Symbol
from engine.calc.prose import stretch
from engine.calc.units import Unit
from engine.codes.rule import Rule
from engine.girder.state import GirderState, PartState, StageState
from engine.section.cracking import flexural_strength

# The groups under which checks are listed.
RELEASE, HANDLING, TOPPING = "Release", "Handling", "Topping stage"
SERVICE, ULTIMATE, FATIGUE, DETAILING = "Service", "Ultimate", "Fatigue", "Detailing"


def held(
    identity: Identity,
    group: str,
    rule: Rule,
    x: Array | None = None,
    cases: Case | Sequence[Case] = ANY_CASE,
    applies: Mask | None = None,
    model: ResistanceModel | None = None,
    otherwise: str = "",
    datum: Symbol | None = None,
) -> Check:
    """`otherwise` is the reason to give if it applies nowhere."""
    if rule.applies is not None:
        applies = rule.applies if applies is None else rule.applies & applies
    sides = (rule.demand, rule.limit, rule.clause)
    check = verify(identity, *sides, group=group, stations=x, cases=cases, applies=applies, model=model, datum=datum)
    return check.changed(reason=otherwise) if otherwise and check.status is Status.NOT_APPLICABLE else check


def against(demand: Symbol, limit: Symbol, applies: Mask | None = None) -> Rule:
    assert limit.clause is not None, "a code's limit names its clause"
    return Rule(demand, limit, limit.clause, applies)


def merged(checks: Iterable[Check]) -> list[Check]:
    """One check of each id: its worst case, with the worst utilisation at each station.

    A case that could not be checked is never hidden behind one that passes.
    """
    by_id: dict[str, list[Check]] = {}
    for check in checks:
        by_id.setdefault(check.identity.id, []).append(check)
    found: list[Check] = []
    for cases in by_id.values():
        if len(cases) == 1:
            found += cases
            continue
        worst = worst_of(cases)
        if worst.status is Status.PASS:
            worst = next((check for check in cases if check.status is Status.NOT_CHECKED), worst)
        along = [check.utilisations for check in cases if check.utilisations is not None]
        if len(along) > 1 and worst.utilisations is not None:
            worst = worst.changed(utilisations=np.fmax.reduce(along))
        found.append(worst)
    return found


def exceeded_between(check: Check) -> tuple[float, float] | None:
    """The sound stations on either side of the run of exceeded ones around the governing station."""
    if not check.is_exceeded or check.stations is None or check.utilisations is None:
        return None
    exceeded, i = (check.utilisations > 1).tobytes(), check.index[-1]
    start, end = exceeded.rfind(False, 0, i), exceeded.find(False, i + 1)
    return check.stations.item(max(start, 0)), check.stations.item(end)  # with none beyond, that is the last


def failing_range(check: Check) -> str:
    """Such as 'between 0.6 and 2.1 m'."""
    if (run := exceeded_between(check)) is None or check.stations is None or check.utilisations is None:
        return ""
    exceeded = check.stations[check.utilisations > 1]
    elsewhere = len(exceeded) and (exceeded[0] < run[0] or exceeded[-1] > run[1])
    return f"between {stretch(*run)}" + (", and where else it fails" if elsewhere else "")


def cure_for(check: Check, measure: Measure, value: float | None = None, unit: Unit = Unit.NONE) -> Cure:
    """Over the length in which the check is exceeded."""
    return Cure(measure, value, unit, *(exceeded_between(check) or ()))


def cases_at(stage: StageState, combinations: Iterable[str]) -> list[Case]:
    return [Case(stage.name, combination) for combination in combinations]


def bending_strength_of(stage: StageState, part: PartState) -> Symbol:
    """The code's flexural tensile strength."""
    layout, carrying = stage.layout, tuple(other.layout.part for other in stage.parts)
    return stage.remembered(
        ("bending strength", part.name),
        lambda: flexural_strength(layout.section, part.layout.concrete, layout.section_rules, part.age, carrying),
    )


def tension_measures(stage: StageState, part: PartState, check: Check) -> list[Measure]:
    """Against tension at the governing face, the likeliest first."""
    if part.layout.is_precast and check.governing.face == "bottom":
        return [Measure.MORE_BOTTOM_STEEL]
    by_prestress = stage.prestress_plane().at(part.layout.top)[check.index[-1]] > 0 if check.index else False
    return [Measure.LESS_TOP_TENSION] * bool(by_prestress and part.layout.is_precast) + [Measure.MORE_TOP_STEEL]


def casting_stages(state: GirderState) -> list[StageState]:
    return [stage for stage in state.stages if stage.stage.action == "cast"]


def service_stages(state: GirderState) -> list[StageState]:
    """Where the last load has just arrived, with the youngest concrete and the most prestress; and the end."""
    return list(dict.fromkeys((state.stages[state.layout.girder.full_load], state.final)))


def finished_stages(state: GirderState) -> list[StageState]:
    """Those that the limits of service hold for: every stage that acts once all the parts carry."""
    complete = max(part.carries_from or 0 for part in state.layout.parts)
    first = min(state.layout.girder.full_load, max(complete, 1))
    return [stage for stage in state.acting if stage.index >= first]
