"""The span-load chart: the largest uniform imposed load at each span, and the check that limits it."""

import math
from dataclasses import replace
from typing import NamedTuple

from engine.calc.check import Identity, Notice
from engine.calc.errors import InputError, KeyPath
from engine.model.edit import edit
from engine.model.girder_edits import set_span
from engine.model.loads import AxialForce, UniformLoad
from engine.model.project import Project
from engine.model.section import StrandRow
from engine.studies.design.copies import with_girder
from engine.studies.design.fitting import Fitter
from engine.studies.design.job import Job, job_of
from engine.studies.design.trial import FITTED, Trial, need_of
from engine.studies.design.young import Allowance

# Loads are whole steps, in N/mm, and found to within a step or this share.
LOAD_STEP, _TOLERANCE = 0.05, 0.01
_FIRST_GUESS, _MOST_LOAD = 10.0, 10_000.0


class SpanTask(NamedTuple):
    project: Project
    girder: str
    span: float
    strands: int | None  # None: the steel as drawn


class Capacity(NamedTuple):
    span: float
    load: float | None  # None where the girder fails with no imposed load at all
    limit: Identity
    notices: tuple[Notice, ...] = ()
    strands: tuple[StrandRow, ...] = ()


def with_imposed_load(project: Project, name: str, value: float) -> Project:
    """One uniform load in place of the vertical variable loads in service.

    It takes the action and stage of the first imposed load. Roof loads and then wind, which do not last, stand in.
    """
    girder = project.girders[name]
    variable = [load for load in girder.loads if load.kind == "variable" and load.category != "construction"]
    replaced = [load for load in variable if not isinstance(load, AxialForce)]
    replaced.sort(key=lambda load: (load.category == "wind", load.category in ("H", "snow")))
    keys = ("category", "stage", "group", "psi", "pattern")
    like = {key: value for key, value in (replaced[0] if replaced else ()) if key in keys}
    imposed = UniformLoad(name="imposed", kind="variable", value=value).model_copy(update=like)
    return with_girder(project, name, loads=(*(load for load in girder.loads if load not in replaced), imposed))


def _at_span(task: SpanTask) -> Job:
    job, at = job_of(task.project, task.girder), ("girders", task.girder)
    changes: dict[KeyPath, object] = {(*at, "load_tests"): {}, ("sections", job.girder.section, "actions"): {}}
    changes[(*at, "design", "keep_main_steel")] = False
    if task.strands is None:
        changes[(*at, "design", "keep_lifting_points")] = True
    if not job.girder.stirrups:
        changes[(*at, "design", "keep_stirrups")] = True
    return job_of(
        set_span(edit(job.context.project, changes), task.girder, task.span), task.girder, as_drawn=task.strands is None
    )


def _fitter(job: Job, project: Project, load: float) -> Fitter:
    context = replace(job.context, project=with_imposed_load(project, job.name, load))
    return Fitter(replace(job, context=context))


def _no_check(key: str, words: str) -> Identity:
    """What bounds the load where no single check does."""
    return Identity(f"bounded-by-{key}", words, words)


def _limit(trial: Trial | None) -> Identity:
    return trial.in_full().decisive[0].identity if trial else _no_check("release", "Stresses at release")


def _crossing(first: tuple[float, Trial], second: tuple[float, Trial]) -> float:
    """The least load at which a check would reach its limit, along straight lines through the two trials."""
    (low, before), (high, after) = first, second
    was = {check.id: check.utilisation for check in before.checks}
    loads = [math.inf]
    for check in after.checks:
        start, end = was.get(check.id), check.utilisation
        is_fitted = check.is_advisory or (need_of(check) in FITTED and check not in after.decisive)
        if start is not None and end is not None and start + 1e-6 < end < math.inf and not is_fitted:
            loads.append(low + (after.allowed(check) - start) / (end - start) * (high - low))
    return min(loads)


def capacity(task: SpanTask) -> Capacity:
    try:
        job = _at_span(task)
    except InputError as error:
        return Capacity(task.span, None, _no_check("input", error.problems[0].cause))
    fitter = _fitter(job, job.context.project, LOAD_STEP)
    from_soffit = Allowance(from_soffit=True)
    trial = fitter.completed(None) if task.strands is None else fitter.attempt(task.strands, from_soffit).trial
    if trial is None or trial.failures:
        return Capacity(task.span, None, _limit(trial))
    # The strands and lifting points that serve with no imposed load stay, as in a maker's standard patterns.
    laid_out = edit(trial.project, {("girders", job.name, "design", "keep_lifting_points"): True})
    passing, failing, limit = (
        (LOAD_STEP, trial),
        math.inf,
        _no_check("range", "No check, within the range that is searched"),
    )
    guess, rounds = _FIRST_GUESS, 0
    while failing - passing[0] > 1.001 * (least := max(LOAD_STEP, _TOLERANCE * passing[0])) and passing[0] < _MOST_LOAD:
        load = min(max(guess, passing[0] + least), failing - LOAD_STEP, 8 * max(passing[0], _FIRST_GUESS))
        load, rounds = round(LOAD_STEP * math.floor(load / LOAD_STEP + 1e-6), 2), rounds + 1
        trial = _fitter(job, laid_out, load).completed(None)
        guess = _crossing(passing, (load, trial))
        if trial.failures:
            failing, limit = load, _limit(trial)
        else:
            passing = load, trial
        # Cracking makes some checks leap, and straight lines then creep up on the limit.
        if failing < math.inf and (guess >= failing or (rounds > 4 and rounds % 2)):
            guess = (passing[0] + failing) / 2
    return Capacity(task.span, passing[0], limit, passing[1].notices, laid_out.sections[job.girder.section].strands)
