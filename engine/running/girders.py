"""A girder analysed, checked and put through its load tests."""

from collections.abc import Iterator, Mapping
from functools import cache, partial

import numpy as np

from engine.calc.check import Notice
from engine.checks.resistances import utilisations
from engine.checks.running import checked_girder, unchecked_girder
from engine.girder.loading_to_failure import DappedEnd, LoadTestResult, run_load_test
from engine.girder.state import GirderState, StageState
from engine.model.girder import Girder
from engine.running.context import Context
from engine.running.keeping import Deferred, Kept, Tested, Worked, kept


def state_of(context: Context, name: str) -> GirderState:
    return unchecked_girder(context.project, name, context.materials, context.code)


def kept_girder(context: Context, name: str) -> Kept:
    project, work = context.project, partial(worked_girder, context, name)
    if any(deck.count_of(name) for deck in project.decks.values()):
        return Deferred(work)  # its lines are what is checked, and alone it is only shown
    return kept(project, name, work)


def worked_girder(context: Context, name: str) -> Worked:
    verification = checked_girder(context.project, name, context.materials, context.code)
    state = verification.state
    checks, warnings = context.finish(verification.checks, state.layout.girder), (*state.notices, *verification.notices)
    return Worked(checks, warnings, verification, cache(partial(_tested, context, state)))


def _tested(context: Context, state: GirderState) -> Tested:
    girder, tests = state.layout.girder, {}
    for title, test in girder.load_tests.items():
        stage = state.stage(test.stage)
        used = partial(utilisations, stage, context.code, test.at)
        tests[title] = run_load_test(title, test, stage, used, _dapped_ends(context, stage))
    return Tested(tests, (*_test_notices(tests), *(_cut_notices(girder) if tests else ())))


def _dapped_ends(context: Context, stage: StageState) -> list[DappedEnd]:
    if not stage.layout.girder.daps:
        return []
    from engine.checks.cutouts.dap_strength import dapped_ends  # most girders have none

    return dapped_ends(stage, context.code.struts)


def _cut_notices(girder: Girder) -> Iterator[Notice]:
    if girder.daps:
        yield Notice(
            "In load tests a dapped end holds what its strut-and-tie model does, if that can be laid out. The "
            "anchorage and the lap of its bars, and the crack at its notch, are left out."
        )
    if girder.openings:
        yield Notice(
            "Load tests by beam theory leave out openings, which may fail sooner. Finite elements include them."
        )


def _test_notices(tests: Mapping[str, LoadTestResult]) -> Iterator[Notice]:
    for weakness, what in (("joint", "joint with the topping"), ("anchorage", "anchorage of the tension steel")):
        earlier = [
            f'"{name}" ({100 * test.limits[weakness].load / test.peak.load:.0f} %)'
            for name, test in tests.items()
            if weakness in test.limits and test.limits[weakness].load < 0.99 * test.peak.load
        ]
        if earlier:
            yield Notice(f"The {what} reaches its code resistance below the peak load of test {', '.join(earlier)}.")
    for name, test in tests.items():
        if np.isnan(test.peak.load):
            yield Notice(f'Load test "{name}" has no peak load: some section finds no equilibrium at failure.')
