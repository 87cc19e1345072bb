"""A girder followed from its first stage to its last."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial

import numpy as np

from engine.calc.arrays import Array
from engine.calc.check import Notice
from engine.calc.prose import figure, joined
from engine.calc.units import Unit
from engine.girder import lump_sum, time_step
from engine.girder.actions import loads_by_stage, permanent_forces
from engine.girder.bed import bed_notices, bed_shrinkage, topping_notices
from engine.girder.cracked_steps import CrackedCourse, faces_of, with_cracks
from engine.girder.cracking import crack_usage, strained_parts
from engine.girder.deflection import deflections_of
from engine.girder.elastic import ElasticSection, Plane
from engine.girder.layout import Layout, PartLayout
from engine.girder.on_deck import line_of
from engine.girder.size import refuse_if_too_large
from engine.girder.sources import relief_notices
from engine.girder.state import Deflections, GirderState, History, PartState, StageState
from engine.girder.timeline import Course, Timeline, timeline_of
from engine.statics.curvature import deflection_of

# Before this day creep and shrinkage are far from done.
_LONG_TERM = 10 * 365


@dataclass(frozen=True, eq=False)
class _Totals:
    """A course with what happened in the bed."""

    course: Course
    losses: dict[str, Array]
    shortening: Array

    @classmethod
    def of(cls, layout: Layout, course: Course) -> _Totals:
        strain = course.axial_strain - bed_shrinkage(layout.girder, layout.parts[0])
        return cls(course, _with_bed_losses(layout, course), -(strain[:, 1:] + strain[:, :-1]) @ np.diff(layout.x) / 2)


def followed(layout: Layout) -> GirderState:
    girder, loads = layout.girder, loads_by_stage(layout)
    permanent = [permanent_forces(layout, k, acting) for k, acting in enumerate(loads)]

    @cache
    def carrying(k: int, day: float) -> tuple[dict[PartLayout, float], ElasticSection]:
        moduli = {part: part.modulus_on(day) for part in layout.parts if part.carries_at(k)}
        return moduli, layout.section_of(moduli)

    timeline = line.timeline if (line := line_of(girder)) else timeline_of(layout, permanent)
    refuse_if_too_large(layout, len(timeline.days))
    if line:
        course, loads = time_step.follow(layout, timeline, permanent, line.moments(layout.x)), line.loads(layout, loads)
    elif layout.is_lump_sum:
        sections = [carrying(k, stage.day)[1] for k, stage in enumerate(girder.stages)]
        course = lump_sum.follow(layout, timeline, permanent, sections)
    else:
        course = time_step.follow(layout, timeline, permanent)
    uncracked = _Totals.of(layout, course)

    @cache
    def state_of(totals: _Totals, row: int, k: int, name: str) -> StageState:
        day, own = float(timeline.days[row]), totals.course
        moduli, section = carrying(k, day)
        parts = tuple(
            PartState(part, day - part.cast_day, moduli[part], Plane(own.level, *stress[row]))
            for part, stress in zip(layout.parts, own.part_stress, strict=True)
            if part in moduli
        )
        return StageState(
            layout,
            k,
            name,
            day,
            parts,
            section,
            loads[k],
            girder.supports_at(k),
            own.strand_stress(row),
            own.bar_stress(row),
            own.curvature[row],
            float(totals.shortening[row]),
            {cause: loss[row] for cause, loss in totals.losses.items()},
            partial(own.working, row),
            lambda index: stages[index],
        )

    shown = [(row, k, girder.stages[k].name) for k, row in enumerate(timeline.stage_rows)]
    stages: tuple[StageState, ...] = tuple(state_of(uncracked, *each) for each in shown)
    faces = [
        faces_of(part, planes, course.level) for part, planes in zip(layout.parts, course.part_stress, strict=True)
    ]

    def handled(state: Callable[[int, int, str], StageState], day: float) -> StageState:
        row = timeline.handling_rows[day]
        return state(*shown[0]) if row == timeline.stage_rows[0] else state(row, timeline.stages[row], f"day {day:g}")

    handled_whole = partial(handled, partial(state_of, uncracked))
    strained, actual = strained_parts(stages, timeline, faces, handled_whole), uncracked
    if cracked := with_cracks(layout, timeline, course, strained):
        strained = strained_parts(stages, timeline, list(map(np.maximum, faces, cracked.stress)), handled_whole)
        actual, faces = _Totals.of(layout, cracked.course), list(cracked.stress)

    @cache
    def state_at(row: int, k: int, name: str) -> StageState:
        whole = state_of(uncracked, row, k, name)
        return _judged(whole, state_of(actual, row, k, name), cracked, row) if cracked else whole

    def before(k: int) -> StageState:
        row = timeline.previous[timeline.stage_rows[k]]
        return state_at(row, timeline.stages[row], f"just before {girder.stages[k].name}")

    stages = tuple(state_at(*each) for each in shown)
    usage, at_midspan = (
        crack_usage(stages, timeline, strained),
        [each[..., layout.stations.midspan].copy() for each in faces],
    )

    @cache
    def deflected() -> tuple[tuple[Deflections, ...], History, tuple[Notice, ...]]:
        deflections, cracking = deflections_of(stages, usage)
        notices = dict.fromkeys([*_notices(layout, stages, course), *cracking, *relief_notices(stages[-1])])
        return deflections, _history(layout, timeline, actual, at_midspan, deflections), tuple(notices)

    so_far = tuple(each.so_far for each in usage)
    return GirderState(layout, stages, so_far, len(timeline.days), before, partial(handled, state_at), deflected)


def _judged(whole: StageState, changed: StageState, cracked: CrackedCourse, row: int) -> StageState:
    """No check may count on a crack that might not form, nor miss the tension that a crack moves elsewhere."""
    if not any(opening[row].any() for opening in cracked.opening) and np.array_equal(
        whole.curvature, changed.curvature
    ):
        return replace(whole, losses=changed.losses)
    judged, strained = [], []
    for part in whole.parts:
        own, i = part.layout, whole.layout.parts.index(part.layout)
        stress, opening = cracked.stress[i][row], cracked.opening[i][row]
        through = partial(Plane.through, part.stress.level, own.bottom, own.top)
        part = replace(part, cracked_stress=stress, opening=opening)
        judged.append(replace(part, stress=through(np.maximum(whole.part(own.name).faces, stress))))
        strained.append(replace(part, stress=through(stress + part.modulus * opening)))
    return replace(
        whole,
        parts=tuple(judged),
        strand_stress=np.minimum(whole.strand_stress, changed.strand_stress),
        bar_stress=np.maximum(whole.bar_stress, changed.bar_stress),
        shortening=changed.shortening,
        losses=changed.losses,
        twins=(whole, replace(changed, parts=tuple(strained))),
        _found={},
    )


def _with_bed_losses(layout: Layout, course: Course) -> dict[str, Array]:
    strands, losses = layout.strands, dict[str, Array]()
    for cause, by_row in strands.before_release.items():
        if by_row.any():
            name = f"{cause} in the bed" if cause in ("relaxation", "shrinkage") else cause
            losses[name] = np.full_like(course.curvature, np.average(by_row, weights=strands.area))
    return losses | course.losses


def _history(
    layout: Layout,
    timeline: Timeline,
    totals: _Totals,
    faces: Sequence[Array],
    deflections: Sequence[Deflections],
) -> History:
    """`faces` are each part's stresses at midspan, as steps by faces."""
    girder, strands, middle = layout.girder, layout.strands, layout.stations.midspan
    acted, course = np.array(timeline.stages), totals.course
    uncracked, stored = (
        deflection_of(course.curvature, layout.x, girder.supports)[:, middle],
        np.maximum(acted, 0) < girder.erection,
    )
    if stored.any():
        uncracked[stored] = deflection_of(course.curvature[stored], layout.x, girder.supports_at(0))[:, middle]
    # Cracks that the time steps do not follow are known at the stages. What they add is held until the next, or grows
    # toward one that only observes.
    rows = np.array(timeline.stage_rows)
    added = np.array([found.permanent[middle] for found in deflections]) - uncracked[rows]
    by_cracks, acting = np.zeros(len(acted)), np.flatnonzero(~timeline.is_look[rows])
    for k, following in zip(acting, [*acting[1:], acting[-1]], strict=True):
        steps = np.flatnonzero((acted == k) & ~timeline.is_look)
        grows = girder.stages[following].action == "observe"
        shares = np.linspace(added[k], added[following if grows else k], len(steps))
        by_cracks[acted == k] = np.interp(np.flatnonzero(acted == k), steps, shares)
    by_cracks[rows] = added
    force = course.midspan_stress @ (strands.area * strands.bond[:, middle])
    stresses = {}
    for part, stress in zip(layout.parts, faces, strict=True):
        carries = np.array([part.is_precast or part.carries_at(k) for k in timeline.stages])
        bottom, top = np.where(carries, stress.T, np.nan)
        stresses[part.name] = bottom, top
    return History(
        timeline.days,
        timeline.is_look,
        force,
        force / (float(strands.area.sum()) or 1.0),
        {cause: loss[:, middle] for cause, loss in totals.losses.items()},
        stresses,
        uncracked + by_cracks,
        totals.shortening,
        course.imbalance,
    )


def _against_time_steps(layout: Layout, last: StageState) -> Notice:
    """Neither Zia's losses nor a given one know this concrete's creep and shrinkage."""
    stepped = followed(replace(layout, girder=layout.girder.model_copy(update={"losses": "time-step"}))).final
    own, other = (figure(stage.mean_strand_stress[layout.stations.midspan], Unit.STRESS) for stage in (last, stepped))
    method = "Zia's losses leave" if layout.girder.given_loss is None else "the loss that is given leaves"
    return Notice(
        joined(f"In the end {method} {own} in the strands at midspan, against {other} by time steps.", own, other)
    )


def _notices(layout: Layout, stages: Sequence[StageState], course: Course) -> Iterator[Notice]:
    last, strands = stages[-1], layout.strands
    for part in last.parts[:1] if layout.is_lump_sum else last.parts:
        yield from part.layout.time_functions.notices_until(part.age)
    for stage in stages:
        for part in stage.parts:
            yield from part.properties.notices
    if not layout.rules.on_mean_basis and last.day < _LONG_TERM:
        yield Notice(
            f"The last stage is day {last.day:g}, so later creep, shrinkage and relaxation are left out of every "
            'check. Add an "observe" stage at the end of service.'
        )
    for idle in (part for part in layout.parts if part.carries_from is None):
        yield Notice(f'"{idle.name}" is never composite: it counts as weight alone.')
    if course.creep_factor > 1.01:
        yield Notice(f"High compression makes creep nonlinear: it is raised by up to {course.creep_factor - 1:.0%}.")
    yield from topping_notices(layout)
    if not strands.rows:
        return
    yield from bed_notices(layout)
    if layout.is_lump_sum:
        part = stages[0].parts[0]
        if layout.girder.has_final_loss:
            yield _against_time_steps(layout, last)
        elif caveat := layout.rules.lump_sum_caveat(part.layout.concrete.spec):
            yield Notice(caveat)
        compression = -part.stress.at(np.average(strands.level, axis=0, weights=strands.area))
        if part.layout.time_functions.nonlinear_factor(np.maximum(compression, 0), part.age).max() > 1.01:
            yield Notice("Compression at release is high enough for nonlinear creep, which lump-sum losses leave out.")
    elif layout.girder.has_final_loss:
        yield Notice("Its losses are by time steps, so Zia's method or the total loss that is given is not used.")
    if (strands.slow_bond[:, layout.stations.midspan] < 1).any():
        yield Notice("Some strands are bonded over less than two transmission lengths and never take their full force.")
    if (last.strand_stress <= 0).any():
        yield Notice("Losses leave some strands with no prestress at all.")
    proof = np.array([[float(steel.fp01)] for steel in strands.materials])
    if any((stage.actual.strand_stress > proof).any() for stage in stages):
        yield Notice("Some strands stand above their proof stress, but the staged analysis takes them as elastic.")
    if layout.girder.bed.seating and layout.girder.bed.length is None:
        yield Notice("No bed length is given, so the seating loss is spread over the girder's own length.")
