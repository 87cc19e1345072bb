"""The design of one girder in its own section."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from engine.calc.check import Check, Notice, Status
from engine.calc.cure import Measure
from engine.calc.errors import InputError
from engine.calc.progress import Progress, silent
from engine.checks.service import STRAND_STRESS
from engine.checks.temporary import RELEASED_STRANDS
from engine.model.edit import edit
from engine.model.project import Project
from engine.running.anchors import checked_anchor
from engine.running.context import context_of
from engine.studies.design.choosing import BARS, choice_for
from engine.studies.design.concrete import strength_at_release, with_release_strength
from engine.studies.design.counting import Rising, TrialCount
from engine.studies.design.drawn import keeps_to_the_rules
from engine.studies.design.fewest import Found
from engine.studies.design.job import job_of, lifting_anchors, main_bars
from engine.studies.design.patience import FULL, lacking
from engine.studies.design.release_strength import weakest_at_release
from engine.studies.design.stock import bar_name
from engine.studies.design.trial import FITTED, WANTING, Trial, as_printed, need_of, verified

_MOST_ROUNDS = 2


@dataclass(frozen=True)
class Finding:
    """What is kept of a check once its trial is gone."""

    id: str
    name: str
    title: str
    utilisation: float | None
    remark: str = ""

    @classmethod
    def of(cls, check: Check) -> "Finding":
        remark = check.advice or check.reason * (check.status is not Status.PASS)
        return cls(check.id, check.name, check.title, check.utilisation, remark)


@dataclass(frozen=True)
class Conflict:
    """The checks that fail with this many strands or bars."""

    steel: str
    failures: tuple[Finding, ...]


@dataclass(frozen=True)
class Design:
    """With no `project`, nothing passes and `conflicts` say why.

    With a project and an `obstacle`, only the steel as drawn passes, and that lies outside the design rules.
    """

    project: Project | None
    governing: Finding | None = None
    utilisations: tuple[Finding, ...] = ()
    not_checked: tuple[Finding, ...] = ()
    advice: tuple[Finding, ...] = ()  # exceeded, though no rule of the code
    notices: tuple[Notice, ...] = ()
    conflicts: tuple[Conflict, ...] = ()
    obstacle: str = ""


def main_steel(project: Project, name: str) -> str:
    """Such as '14 strands' or, of the bottom bars, '4 Ø20 + 2 Ø12'."""
    section = project.sections[project.girders[name].section]
    if section.strands:
        return f"{sum(len(row.x) for row in section.strands)} strands"
    bars = main_bars(project, name)
    sizes = sorted({row.diameter for row in bars}, reverse=True)
    counts = (f"{sum(len(row.x) for row in bars if row.diameter == size)} {bar_name(size)}" for size in sizes)
    return " + ".join(counts) or "no steel"


def best_design(
    project: Project, name: str, progress: Progress = silent, is_exhaustive: bool = True, patience: int = FULL
) -> Design:
    return searched(project, name, progress, is_exhaustive, patience)[0]


def searched(
    project: Project, name: str, progress: Progress, is_exhaustive: bool = True, patience: int = FULL
) -> tuple[Design, list[Check]]:
    """The design; where there is none within the design rules, with the failures of the nearest trials."""
    if not (decks := [key for key, deck in project.decks.items() if deck.continuous_from and deck.count_of(name)]):
        return _searched(project, name, progress, is_exhaustive, patience)
    from engine.studies.design.piers import design_piers  # it brings scipy's sparse solvers

    # Each bears on the other: the strands on the restraint, and the piers' bars on the cracked line.
    rising = Rising(progress)
    for deck in (each for each in decks if not project.decks[each].continuity.top_bars):
        project = design_piers(project, deck, rising.rest(0.3)).project
    for _ in range(_MOST_ROUNDS):
        design, failures = _searched(project, name, rising.rest(0.6), is_exhaustive, patience)
        if design.project is None:
            return design, failures
        project, notices, unmet = design.project, list(design.notices), failures
        for deck in decks:
            project, words, _short = design_piers(project, deck, rising.rest(0.8))
            notices.append(Notice(f"The steel over the piers is sized with it: {words}.", deck))
        trial = verified(context_of(project), project, name)
        if not (failures := [check for check in trial.checks if check.status is Status.FAIL or check.is_undecided]):
            return replace(design, project=project, utilisations=findings(trial), notices=tuple(notices)), unmet
    conflict = Conflict(main_steel(project, name), tuple(map(Finding.of, failures)))
    return Design(None, conflicts=(conflict,), obstacle=_obstacle(failures)), failures


def _searched(
    project: Project, name: str, progress: Progress, is_exhaustive: bool, patience: int
) -> tuple[Design, list[Check]]:
    job = job_of(project, name)
    on_trial = TrialCount(progress, name, 1 if job.strand or job.girder.design.bar_diameter else len(BARS))
    cap = job.girder.design.release_strength if job.strand else None
    is_raised = cap is not None and cap > strength_at_release(project, name)
    if cap and cap != strength_at_release(project, name):
        job = job_of(with_release_strength(project, name, cap), name)
    job = replace(job, is_exhaustive=is_exhaustive, patience=patience)
    found, passed_over = choice_for(replace(job, peaks="never"), on_trial)
    if (trial := found.design and found.design.with_peaks()) and trial.failures:
        found, passed_over = choice_for(job, on_trial)
        trial = found.design
    if trial is None:
        return _no_design(found, name)
    if is_raised:
        trial = weakest_at_release(trial, name, strength_at_release(project, name), on_trial)
    design = Design(
        edit(trial.project, {}),
        _governing(trial, found.nearest),
        findings(trial),
        tuple(Finding.of(check) for check in trial.checks if check.status is Status.NOT_CHECKED),
        tuple(map(Finding.of, trial.advice)),
        (*trial.notices, *_anchor_notices(trial.project, name)),
    )
    if passed_over is None:
        return design, []
    if keeps_to_the_rules(job):
        kept = Notice("No layout that was tried passes with less, so the main steel stays as it is drawn.")
        return replace(design, notices=(kept, *design.notices)), []
    none, failures = _no_design(passed_over, name)
    kept = Notice(f"No layout within the design rules passes: {none.obstacle}. The main steel stays as it is drawn.")
    return replace(design, notices=(kept, *design.notices), obstacle=none.obstacle), failures


def _no_design(found: Found, name: str) -> tuple[Design, list[Check]]:
    failing = [trial for trial in found.nearest if trial.decisive]
    conflicts = tuple(Conflict(main_steel(one.project, name), tuple(map(Finding.of, one.decisive))) for one in failing)
    failures = [check for trial in failing for check in trial.decisive]
    if found.shortfall:
        worst = min(lacking(failing[0]), key=lambda check: check.utilisation == math.inf)
        obstacle = f'"{worst.title}" fails with the most prestress that it can take'
    else:
        obstacle = _obstacle(failures)
    return Design(None, conflicts=conflicts, obstacle=obstacle), failures


def _obstacle(failures: Sequence[Check]) -> str:
    """The worst check that wants more steel, against the worst that steel brings on; then one that no steel cures."""
    worst: dict[str, str] = {}
    # The ends of a trial that fails in the span have not had their stirrups fitted.
    for check in sorted(failures, key=lambda check: need_of(check) is Measure.MORE_STEEL_AT_ENDS):
        worst.setdefault(_side_of(check), f'"{check.title}"')
    conflict = " conflicts with ".join(dict.fromkeys(worst[side] for side in ("more", "less") if side in worst))
    return (
        ", and also ".join(filter(None, (conflict, worst.get("neither"))))
        or "No place for the main steel has its cover"
    )


def _side_of(check: Check) -> Literal["more", "less", "neither"]:
    if check.id == RELEASED_STRANDS.id or any(cure.measure is Measure.STRONGER_AT_RELEASE for cure in check.cures):
        return "less"
    need = need_of(check)
    return "more" if need in WANTING else "neither" if need is None or need in FITTED else "less"


def _anchor_notices(project: Project, name: str) -> Iterator[Notice]:
    """The anchors that lift the girder are not designed with it, though its section and strength bear on them."""
    for anchor in lifting_anchors(project, name):
        try:
            checks = checked_anchor(context_of(project), anchor).checks
        except InputError as error:
            yield Notice(f"They do not fit this design. {error.problems[0].cause}", anchor)
        else:
            if failing := [check.title for check in checks if check.status is Status.FAIL]:
                yield Notice(f"They fail in this design: {'; '.join(failing)}.", anchor)


def findings(trial: Trial) -> tuple[Finding, ...]:
    return tuple(Finding.of(check) for check in trial.checks if check.utilisation is not None)


def _governing(trial: Trial, fewer: tuple[Trial, ...]) -> Finding | None:
    """The check that fails with less steel, as it stands in the design."""
    wanting = sorted((one for one in trial.checks if need_of(one) in WANTING and not one.is_advisory), key=as_printed)
    for check in (one for one in wanting if one.utilisation is not None and one.id != STRAND_STRESS.id):
        if any(_fails_in(one, check) for one in fewer):
            return Finding.of(check)
    ids = {check.id for one in fewer for check in one.calling_for(*WANTING) or one.failures}
    found = min((one for one in trial.checks if one.id in ids), key=as_printed, default=trial.highest(*WANTING))
    return Finding.of(found) if found else None


def _fails_in(trial: Trial, check: Check) -> bool:
    own = trial if trial.check(check.id) else trial.in_full()
    return any(one.id == check.id for one in own.calling_for(*WANTING))
