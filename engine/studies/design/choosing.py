"""The choice of the main steel: with or without top bars and stirrups, in which bars, or as it is drawn."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from engine.calc.cure import Measure
from engine.studies.design.changes import Request, changes_for
from engine.studies.design.counting import OnTrial
from engine.studies.design.drawn import keeps_to_the_rules, main_steel_volume
from engine.studies.design.fewest import Found, fewest
from engine.studies.design.fitting import Fitter
from engine.studies.design.job import Job, job_of
from engine.studies.design.patience import BEYOND_TOP_BARS, FAR, FULL, NEAR
from engine.studies.design.top_bars import heavier_layer, with_top_bars
from engine.studies.design.trial import WANTING, Trial, verified

BARS = (12, 16, 20, 25, 32)
_MOST_BAR_LAYERS = 2
_MOST_MENDS = 2


class Choice(NamedTuple):
    found: Found
    passed_over: Found | None = None  # what the search found, where the steel as drawn is chosen in its place


def choice_for(job: Job, on_trial: OnTrial) -> Choice:
    found, passed_over = _as_drawn(job, on_trial) if job.keeps_steel else _best(job, on_trial), None
    if not job.keeps_steel and _may_stay_as_drawn(job, found.design):
        drawn = replace(job_of(job.context.project, job.name, as_drawn=True), peaks=job.peaks)
        if not _lacks_bottom_steel(drawn, on_trial) and (kept := _as_drawn(drawn, on_trial)).design:
            job, found, passed_over = drawn, kept, found
    for _ in range(0 if job.keeps_steel else _MOST_MENDS):
        if found.design or (mended := _with_mended_bars(job, found.nearest)) is None:
            break
        job, found = mended, _best(mended, on_trial)
    if (trial := found.design) and trial.advice:
        fitter = Fitter(replace(job, has_stirrups=bool(trial.state.layout.girder.stirrups)), on_trial)
        found = found._replace(design=fitter.heeding_advice(trial))
    return Choice(found, passed_over)


def _may_stay_as_drawn(job: Job, design: Trial | None) -> bool:
    """The search knows only the usual patterns, and the engineer's own may do better."""
    drawn = main_steel_volume(job.context.project, job.name)
    if design is None:
        return drawn > 0
    return drawn < (1 - 1e-6) * main_steel_volume(design.project, job.name) and keeps_to_the_rules(job)


def _lacks_bottom_steel(drawn: Job, on_trial: OnTrial) -> bool:
    """Nothing that is fitted would make up for that. In a deck, its own lines may pass where their envelope fails."""
    if drawn.context.project.decks:
        return False
    on_trial(False)
    trial = verified(drawn.context, drawn.context.project, drawn.name, "never", may_stop=True)
    return bool(trial.calling_for(Measure.MORE_BOTTOM_STEEL))


def _with_mended_bars(job: Job, nearest: Sequence[Trial]) -> Job | None:
    """As a last resort, the engineer's own bars are given their cover, or those at the top are thickened."""
    measures = (Measure.MOVE_STEEL, *[Measure.MORE_TOP_STEEL] * job.girder.design.top_bars)
    asked = [(check, cure) for trial in nearest for check in trial.failures for cure in check.cures]
    for check, cure in (pair for measure in measures for pair in asked if pair[1].measure is measure):
        if job.kept_bars and (change := next(changes_for(Request(job.context.project, job.name, check, cure)), None)):
            return replace(job, context=replace(job.context, project=change.project))
    return None


def _as_drawn(job: Job, on_trial: OnTrial) -> Found:
    """The main steel that is there, with new stirrups, or failing that the girder just as it is."""
    trials = []
    for variant in _stirrup_variants(job):
        trials.append(Fitter(variant, on_trial).completed(None))
        if not trials[-1].failures:
            return Found(trials[-1], ())
    untouched = verified(job.context, job.context.project, job.name)
    return Found(None, (trials[-1],)) if untouched.failures else Found(untouched, ())


def _best(job: Job, on_trial: OnTrial) -> Found:
    """Top bars are added only where a check calls for them. Failing that, top strands have their turn."""
    if not job.girder.design.top_bars:
        return _best_main_steel(job, on_trial)
    waiting = replace(job, awaits_top_bars=bool(job.strand))
    found = without_bars = _best_main_steel(waiting, on_trial)
    layer = None
    while (heavier := _next_layer(job, found, layer)) is not None:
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


def _next_layer(job: Job, found: Found, layer: int | None) -> int | None:
    """Top bars also hold back the sag of shrinkage, and let strands lie lower. A brief search has no time for that."""
    if found.shortfall >= BEYOND_TOP_BARS:
        return None
    may_lift = bool(job.strand) and job.patience == FULL and not found.design and found.distance < BEYOND_TOP_BARS
    return heavier_layer(job, _held_back(found), layer, against_sag=may_lift)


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


def _best_main_steel(job: Job, on_trial: OnTrial) -> Found:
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


def _best_bars(job: Job, on_trial: OnTrial) -> Found:
    """The least steel over the diameters, in no more than two layers if that can be."""
    chosen = job.girder.design.bar_diameter
    sizes = (chosen,) if chosen else job.stock.bars(*BARS)
    tried = [fewest(Fitter(replace(job, bar_diameter=size), on_trial)) for size in sizes]

    def rank(found: Found) -> tuple[bool, float]:
        assert found.design is not None
        return _is_crowded(found.design), _steel_of(found.design)

    nearest = next((found for found in reversed(tried) if found.nearest), tried[-1])
    return min((found for found in tried if found.design), key=rank, default=nearest)
