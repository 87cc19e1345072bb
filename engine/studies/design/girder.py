"""The design of one girder in its own section."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from engine.calc.check import Check, Notice, Status
from engine.calc.cure import Measure
from engine.calc.errors import InputError
from engine.calc.progress import Progress, Update, silent
from engine.model.edit import edit
from engine.model.project import Project
from engine.running.anchors import checked_anchor
from engine.running.context import context_of
from engine.studies.design.changes import Request, changes_for
from engine.studies.design.concrete import strength_at_release, with_release_strength
from engine.studies.design.drawn import keeps_to_the_rules, main_steel_volume
from engine.studies.design.fewest import Found, fewest
from engine.studies.design.fitting import Fitter
from engine.studies.design.job import Job, job_of, lifting_anchors, main_bars
from engine.studies.design.patience import BEYOND_TOP_BARS, FAR, FULL, NEAR
from engine.studies.design.stock import Stock, bar_name
from engine.studies.design.top_bars import heavier_layer, with_top_bars
from engine.studies.design.trial import WANTING, Trial, as_printed, need_of, verified

_BARS = (12, 16, 20, 25, 32)
_MOST_BAR_LAYERS = 2
_USUAL_TRIALS = 10
_MOST_MENDS = 2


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
    """With no `project`, nothing passes and `conflicts` say why."""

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
    """The design; where there is none, with the failures of the nearest trials."""
    if not (decks := [key for key, deck in project.decks.items() if deck.continuous_from and deck.count_of(name)]):
        return _searched(project, name, progress, is_exhaustive, patience)
    from engine.studies.design.piers import design_piers  # it brings scipy's sparse solvers

    # Each bears on the other: the strands on the restraint, and the piers' bars on the cracked line.
    for deck in (each for each in decks if not project.decks[each].continuity.top_bars):
        project = design_piers(project, deck, progress).project
    for _ in range(_MOST_MENDS):
        design, failures = _searched(project, name, progress, is_exhaustive, patience)
        if design.project is None:
            return design, failures
        project, notices = design.project, list(design.notices)
        for deck in decks:
            project, words, _short = design_piers(project, deck, progress)
            notices.append(Notice(f"The steel over the piers is sized with it: {words}.", deck))
        trial = verified(context_of(project), project, name)
        if not (failures := [check for check in trial.checks if check.status is Status.FAIL or check.is_undecided]):
            return replace(design, project=project, utilisations=findings(trial), notices=tuple(notices)), []
    conflict = Conflict(main_steel(project, name), tuple(map(Finding.of, failures)))
    return Design(None, conflicts=(conflict,), obstacle=_obstacle(failures)), failures


def _searched(
    project: Project, name: str, progress: Progress, is_exhaustive: bool, patience: int
) -> tuple[Design, list[Check]]:
    trials = 0

    def on_trial() -> None:
        nonlocal trials
        # How many it takes is not known beforehand.
        progress(Update(trials / (trials + _USUAL_TRIALS), f"{name}: trial {trials + 1}"))
        trials += 1

    job = job_of(project, name)
    cap = job.girder.design.release_strength if job.strand else None
    is_raised = cap is not None and cap > strength_at_release(project, name)
    if cap and cap != strength_at_release(project, name):
        job = job_of(with_release_strength(project, name, cap), name)
    job = replace(job, is_exhaustive=is_exhaustive, patience=patience)
    found, why_kept = _passing(replace(job, peaks="never"), on_trial)
    if (trial := found.design and found.design.with_peaks()) and trial.failures:
        found, why_kept = _passing(job, on_trial)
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
        (*[Notice(why_kept)] * bool(why_kept), *trial.notices, *_anchor_notices(trial.project, name)),
    )
    return design, []


def _no_design(found: Found, name: str) -> tuple[Design, list[Check]]:
    failing = [trial for trial in found.nearest if trial.decisive]
    conflicts = tuple(Conflict(main_steel(one.project, name), tuple(map(Finding.of, one.decisive))) for one in failing)
    failures = [check for trial in failing for check in trial.decisive]
    if found.shortfall:
        obstacle = f'"{failing[0].calling_for(*WANTING)[0].title}" fails with the most prestress that it can take'
    else:
        obstacle = _obstacle(failures)
    return Design(None, conflicts=conflicts, obstacle=obstacle), failures


def _passing(job: Job, on_trial: Callable[[], None]) -> tuple[Found, str]:
    """With why the steel stays as it is drawn, if it does so unasked."""
    found, why_kept = _as_drawn(job, on_trial) if job.keeps_steel else _best(job, on_trial), ""
    if not job.keeps_steel and _may_stay_as_drawn(job, found.design):
        drawn = replace(job_of(job.context.project, job.name, as_drawn=True), peaks=job.peaks)
        if (kept := _as_drawn(drawn, on_trial)).design:
            why = f"No layout within the design rules passes: {_no_design(found, job.name)[0].obstacle}"
            why = "No layout that was tried passes with less" if keeps_to_the_rules(job) else why
            why_kept = f"{why}. So the main steel stays as it is drawn."
            job, found = drawn, kept
    for _ in range(0 if job.keeps_steel else _MOST_MENDS):
        if found.design or (mended := _with_mended_bars(job, found.nearest)) is None:
            break
        job, found = mended, _best(mended, on_trial)
    if (trial := found.design) and trial.advice:
        fitter = Fitter(replace(job, has_stirrups=bool(trial.state.layout.girder.stirrups)), on_trial)
        found = found._replace(design=fitter.heeding_advice(trial))
    return found, why_kept


def _may_stay_as_drawn(job: Job, design: Trial | None) -> bool:
    """The search knows only the usual patterns, and the engineer's own may do better."""
    drawn = main_steel_volume(job.context.project, job.name)
    if design is None:
        return drawn > 0
    return drawn < (1 - 1e-6) * main_steel_volume(design.project, job.name) and keeps_to_the_rules(job)


def _with_mended_bars(job: Job, nearest: Sequence[Trial]) -> Job | None:
    """As a last resort, the engineer's own bars are given their cover, or those at the top are thickened."""
    measures = (Measure.MOVE_STEEL, *[Measure.MORE_TOP_STEEL] * job.girder.design.top_bars)
    asked = [(check, cure) for trial in nearest for check in trial.failures for cure in check.cures]
    for check, cure in (pair for measure in measures for pair in asked if pair[1].measure is measure):
        if job.kept_bars and (change := next(changes_for(Request(job.context.project, job.name, check, cure)), None)):
            return replace(job, context=replace(job.context, project=change.project))
    return None


def _as_drawn(job: Job, on_trial: Callable[[], None]) -> Found:
    """The main steel that is there, with new stirrups, or failing that the girder just as it is."""
    trials = []
    for variant in _stirrup_variants(job):
        trials.append(Fitter(variant, on_trial).completed(None))
        if not trials[-1].failures:
            return Found(trials[-1], ())
    untouched = verified(job.context, job.context.project, job.name)
    return Found(None, (trials[-1],)) if untouched.failures else Found(untouched, ())


def _obstacle(failures: Sequence[Check]) -> str:
    """The worst check that wants more steel, against the worst that more steel, or young concrete, brings on."""
    sides: dict[bool, str] = {}
    for check in failures:
        is_early = any(cure.measure is Measure.STRONGER_AT_RELEASE for cure in check.cures)
        sides.setdefault(is_early or need_of(check) not in WANTING, check.title)
    titles = dict.fromkeys(title for _, title in sorted(sides.items()))
    return " conflicts with ".join(f'"{title}"' for title in titles) or "No place for the main steel has its cover"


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
    ids = {check.id for one in fewer for check in one.calling_for(*WANTING) or one.failures}
    check = min((one for one in trial.checks if one.id in ids), key=as_printed, default=trial.highest(*WANTING))
    return Finding.of(check) if check else None


def _best(job: Job, on_trial: Callable[[], None]) -> Found:
    """Top bars are added only where a check calls for them. Failing that, top strands have their turn."""
    if not job.girder.design.top_bars:
        return _best_main_steel(job, on_trial)
    waiting = replace(job, awaits_top_bars=bool(job.strand))
    found = without_bars = _best_main_steel(waiting, on_trial)
    layer = None
    while found.shortfall < BEYOND_TOP_BARS and (heavier := heavier_layer(job, _held_back(found), layer)) is not None:
        with_bars = _best_main_steel(with_top_bars(waiting, heavier), on_trial)
        is_no_nearer = with_bars.distance >= found.distance > NEAR and not any(map(_is_crowded, with_bars.nearest))
        if layer is not None and not found.design and is_no_nearer:
            break  # the bars' own restraint of shrinkage now costs more than they give
        layer = heavier
        if found.design and not (with_bars.design and _steel_of(with_bars.design) < _steel_of(found.design)):
            break
        found = with_bars
    if job.patience < FULL and min(found.distance, without_bars.distance) > FAR:
        return found
    # A search that never waited for top bars would only be repeated.
    if not found.design and found.has_waited:
        found = _best_main_steel(with_top_bars(job, layer), on_trial)
    # Bars restrain shrinkage, and may crack a top that some layout of strands alone keeps whole.
    if not found.design and layer is not None and without_bars.has_waited:
        return bare if (bare := _best_main_steel(job, on_trial)).design else found
    return found


def _steel_of(trial: Trial) -> float:
    return trial.strand_count or float(trial.state.layout.bars.area.sum())


def _is_crowded(trial: Trial) -> bool:
    layout = trial.state.layout
    layers = {row.y for row in layout.bars.rows if row.y < layout.parts[0].centroid}
    return not layout.strands.rows and len(layers) > _MOST_BAR_LAYERS


def _held_back(found: Found) -> list[Trial]:
    """The trials that top bars might mend. Beside a design, only one that has enough main steel."""
    if found.design and _is_crowded(found.design):
        return list(found.nearest)  # against the sag of shrinkage, a few top bars spare many bottom ones
    return [trial for trial in found.nearest if not (found.design and trial.calling_for(*WANTING))]


def _best_main_steel(job: Job, on_trial: Callable[[], None]) -> Found:
    found = Found(None, ())
    for variant in _stirrup_variants(job):
        found = fewest(Fitter(variant, on_trial)) if job.strand else _best_bars(variant, on_trial)
        if found.design:
            break
    return found


def _stirrup_variants(job: Job) -> Iterator[Job]:
    """A member that may do without stirrups, and was drawn so, stays so if it can. Hollow core takes none."""
    member = job.girder.member or ("slab" if len(job.part.holes) > 1 else "beam")
    is_bare = member != "beam" and job.designs_stirrups and not job.girder.stirrups
    if is_bare:
        yield replace(job, has_stirrups=False)
    if not (is_bare and member == "hollow core"):
        yield job


def _best_bars(job: Job, on_trial: Callable[[], None]) -> Found:
    """The least steel over the diameters, in no more than two layers if that can be."""
    chosen = job.girder.design.bar_diameter
    sizes = (chosen,) if chosen else job.stock.bars(*_BARS)
    tried = [fewest(Fitter(replace(job, bar_diameter=size), on_trial)) for size in sizes]

    def rank(found: Found) -> tuple[bool, float]:
        assert found.design is not None
        return _is_crowded(found.design), _steel_of(found.design)

    nearest = next((found for found in reversed(tried) if found.nearest), tried[-1])
    return min((found for found in tried if found.design), key=rank, default=nearest)


def _likely_release_strength(trial: Trial) -> float:
    """Limits on compression go with the strength, and those on tension with its power of about two thirds."""
    now = float(trial.state.stages[0].parts[0].properties.fck)
    early = (c for c in trial.checks if any(cure.measure is Measure.STRONGER_AT_RELEASE for cure in c.cures))
    powers = ((c, 1.5 if need_of(c) in (Measure.LESS_TOP_TENSION, Measure.MORE_TOP_STEEL) else 1.0) for c in early)
    return now * max((min(check.utilisation or 0, 1) ** power for check, power in powers), default=0.0)


def weakest_at_release(trial: Trial, name: str, not_below: float, on_trial: Callable[[], None]) -> Trial:
    """The passing trial with the least whole MPa, or 100 psi, specified at release that passes too."""
    step = Stock.of(trial.project).stress(1)
    least = math.ceil(max(trial.release_strength or 0, not_below) / step)
    most = math.ceil(float(trial.state.stages[0].parts[0].properties.fck) / step - 1e-6)
    strength, tries = max(least, min(math.ceil(_likely_release_strength(trial) / step), most - 1)), 0
    while least < most:
        on_trial()
        with suppress(InputError):
            project = with_release_strength(trial.project, name, step * strength)
            if not (weaker := verified(context_of(project), project, name, "if it passes")).failures:
                trial, most = weaker, strength
        least = least if most == strength else strength + 1
        # The guess is seldom more than one out.
        tries += 1
        strength = (least + most) // 2 if tries > 1 else most - 1 if most == strength else least
    return trial
