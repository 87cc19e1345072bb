"""A girder followed from its first stage to its last."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, partial

import numpy as np

from engine.calc.arrays import Array
from engine.calc.check import Notice
from engine.girder import lump_sum, time_step
from engine.girder.actions import loads_by_stage, permanent_forces
from engine.girder.bed import bed_shrinkage
from engine.girder.cracked_steps import CrackedCourse, with_cracks
from engine.girder.cracking import crack_usage, exposures_of
from engine.girder.deflection import deflections_of
from engine.girder.elastic import ElasticSection, Plane
from engine.girder.history import history_of
from engine.girder.layout import Layout, PartLayout
from engine.girder.notices import analysis_notices
from engine.girder.on_deck import line_of
from engine.girder.size import refuse_if_too_large
from engine.girder.sources import relief_notices
from engine.girder.state import Deflections, GirderState, History, PartState, StageState
from engine.girder.timeline import Course, timeline_of


@dataclass(frozen=True, eq=False)
class _Totals:
    """A course with what happened in the bed."""

    course: Course
    losses: dict[str, Array]
    shortening: Array

    @classmethod
    def of(cls, layout: Layout, course: Course) -> _Totals:
        strain, run = course.axial_strain, layout.x[1:] - layout.x[:-1]
        in_the_bed = bed_shrinkage(layout.girder, layout.parts[0]) * (layout.x[-1] - layout.x[0])
        return cls(
            course, _with_bed_losses(layout, course), in_the_bed - (strain[:, 1:] @ run + strain[:, :-1] @ run) / 2
        )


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
            PartState(part, day - part.cast_day, moduli[part], Plane(own.level, stress[row, 0], stress[row, 1]))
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
        _faces_of(part, planes, course.level) for part, planes in zip(layout.parts, course.part_stress, strict=True)
    ]

    def handled(state: Callable[[int, int, str], StageState], day: float) -> StageState:
        row = timeline.handling_rows[day]
        return state(*shown[0]) if row == timeline.stage_rows[0] else state(row, timeline.stages[row], f"day {day:g}")

    exposures = exposures_of(stages, timeline, partial(handled, partial(state_of, uncracked)))
    strained, actual = [each.under(own) for each, own in zip(exposures, faces, strict=True)], uncracked
    if cracked := with_cracks(layout, timeline, course, strained):
        worse = map(np.maximum, faces, cracked.stress)
        strained = [each.under(own) for each, own in zip(exposures, worse, strict=True)]
        actual, faces = _Totals.of(layout, cracked.course), list(cracked.stress)

    @cache
    def state_at(row: int, k: int, name: str) -> StageState:
        whole = state_of(uncracked, row, k, name)
        return _judged(whole, state_of(actual, row, k, name), cracked, row) if cracked else whole

    def before(k: int) -> StageState:
        row = timeline.previous[timeline.stage_rows[k]]
        return state_at(row, timeline.stages[row], f"just before {girder.stages[k].name}")

    stages = tuple(state_at(*each) for each in shown)
    usage = crack_usage(stages, timeline, strained)
    at_midspan = [each[..., layout.stations.midspan].copy() for each in faces]

    @cache
    def deflected() -> tuple[tuple[Deflections, ...], History, tuple[Notice, ...]]:
        deflections, cracking = deflections_of(stages, usage)
        history = history_of(layout, timeline, actual.course, actual.losses, actual.shortening, at_midspan, deflections)
        notices = analysis_notices(stages, course, partial(_by_time_steps, layout))
        return deflections, history, tuple(dict.fromkeys([*notices, *cracking, *relief_notices(stages[-1])]))

    so_far = tuple(each.so_far for each in usage)
    return GirderState(layout, stages, so_far, len(timeline.days), before, partial(handled, state_at), deflected)


def _by_time_steps(layout: Layout) -> StageState:
    return followed(replace(layout, girder=layout.girder.model_copy(update={"losses": "time-step"}))).final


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
        worse, stretched = through(np.maximum(part.faces, stress)), through(stress + part.modulus * opening)
        judged.append(PartState(own, part.age, part.modulus, worse, stress, opening))
        strained.append(PartState(own, part.age, part.modulus, stretched, stress, opening))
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
        if np.count_nonzero(by_row):
            name = f"{cause} in the bed" if cause in ("relaxation", "shrinkage") else cause
            losses[name] = np.broadcast_to(by_row @ strands.area / strands.area.sum(), course.curvature.shape)
    return losses | course.losses


def _faces_of(part: PartLayout, planes: Array, level: float) -> Array:
    """From planes about that level (value and slope by stations), the bottom and the top."""
    faces: Array = planes[..., :1, :] + planes[..., 1:, :] * (np.array([[part.bottom], [part.top]]) - level)
    return faces
