"""A girder's load test, on mean strengths, and its design loads, by the global resistance factor method."""

from dataclasses import dataclass

import numpy as np

from engine.calc.arrays import Array
from engine.calc.errors import InputError
from engine.fe.cutouts import model_of
from engine.fe.design_loads import RESISTANCE_FACTOR, DesignCase, design_cases
from engine.fe.girder_loads import forces_of, on_supports, permanent_loads, point_loads
from engine.fe.loading import Loading
from engine.fe.record import Run
from engine.fe.strengths import Strengths
from engine.girder.loading_to_failure import LoadTestResult
from engine.girder.resistance import ultimate_bending
from engine.girder.state import StageState
from engine.model.project import Project
from engine.running.context import context_of
from engine.running.girders import kept_girder, state_of

# A load test on a girder that beam theory gives no strength still needs a scale for its steps.
_LEAST_LOAD = 1e3


def load_test(project: Project, girder: str, test: str, preview: bool) -> tuple[Loading, LoadTestResult]:
    """Ready to run, with what beam theory makes of the same test."""
    beam = kept_girder(context_of(project.model_copy(update={"basis": "mean"})), girder).worked().tested().results[test]
    model = model_of(beam.stage, project.fe.girder, preview)
    # A girder that is far weaker in shear than in bending needs shorter steps.
    strength = np.fmin(beam.limits["bending"].load, 2 * beam.peak.load)
    expected = float(np.fmax(strength, np.fmax(beam.cracking_load, _LEAST_LOAD)))
    reach = float(np.nanmax([0.0, *beam.curve[0]]))
    return Loading(model, point_loads(model, beam.test.at), beam.gauge, expected, reach), beam


@dataclass(frozen=True, eq=False)
class DesignLoading:
    loading: Loading
    case: DesignCase
    added: Array  # the nodal forces that raise the permanent loads to the design loads times the resistance factor
    required: float  # their sum

    def effect_at_peak(self, run: Run) -> float | None:
        if run.peak is None:
            return None
        share, permanent = run.steps[run.peak].load / self.required, self.case.permanent_effect
        return permanent + share * (RESISTANCE_FACTOR * self.case.effect - permanent)


def design_case_names(project: Project, girder: str) -> list[str]:
    return [case.name for case in _design_cases(project, girder)]


def _final_stage(project: Project, girder: str, basis: str) -> StageState:
    return state_of(context_of(project.model_copy(update={"basis": basis})), girder).final


def _design_cases(project: Project, girder: str) -> list[DesignCase]:
    return design_cases(_final_stage(project, girder, "design"))


def design_loading(project: Project, girder: str, case_name: str, preview: bool) -> DesignLoading:
    """From the permanent loads of the last stage, straight through the design loads times the resistance factor."""
    if deck := project.deck_of(girder):
        cause = f'It stands in the deck "{deck}", whose traffic and finishes the finite elements cannot apply.'
        raise InputError.at(("girders", girder, "loads"), f"{cause} Run a copy of it that has loads of its own.")
    cases = {case.name: case for case in _design_cases(project, girder)}
    if (case := cases.get(case_name)) is None:
        cause = f'It has no design case "{case_name}". It has: {", ".join(cases) or "none"}.'
        raise InputError.at(("girders", girder, "loads"), cause)
    stage = _final_stage(project, girder, "mean")
    model = model_of(stage, project.fe.girder, preview, Strengths(is_for_design=True))
    factored = np.sum([factor * forces_of(model, load, stage, pieces) for load, factor, pieces in case.loads], axis=0)
    added = RESISTANCE_FACTOR * on_supports(model, factored, stage) - permanent_loads(model, stage)
    # Half of these forces are the reactions.
    required = float(np.abs(added).sum()) / 2
    expected, gauge_at = required * _share_at_bending_strength(stage, case), _gauge_of(stage, case)
    loading = Loading(model, added / required, gauge_at, expected, stage.layout.girder.span / 30)
    return DesignLoading(loading, case, added, required)


def _share_at_bending_strength(stage: StageState, case: DesignCase) -> float:
    """Of the way to the required load, roughly. It only sizes the steps."""
    rate = RESISTANCE_FACTOR * case.moment(stage.layout.x) - stage.moment
    is_loaded = rate > 0.5 * np.abs(rate).max()
    shares = (ultimate_bending(stage).moment.value - stage.moment)[is_loaded] / rate[is_loaded]
    return float(np.clip(np.nanmin(shares, initial=3), 0.2, 3))


def _gauge_of(stage: StageState, case: DesignCase) -> float:
    """Midspan, or under hogging the tip of that overhang."""
    girder = stage.layout.girder
    if case.name != "hogging" or min(abs(case.x - at) for at in stage.supports) > girder.span / 10:
        return girder.midspan
    side = int(case.x > girder.midspan)
    return side * girder.length if girder.overhangs[side] > stage.top - stage.bottom else girder.midspan
