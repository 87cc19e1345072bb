"""What happens at midspan over a girder's life."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from engine.calc.arrays import Array
from engine.girder.layout import Layout
from engine.girder.state import Deflections, History
from engine.girder.timeline import Course, Timeline
from engine.statics.curvature import deflection_of


def history_of(
    layout: Layout,
    timeline: Timeline,
    course: Course,
    losses: dict[str, Array],
    shortening: Array,
    faces: Sequence[Array],
    deflections: Sequence[Deflections],
) -> History:
    """`losses` and `shortening` include the bed's. `faces` are each part's stresses at midspan, as steps by faces."""
    girder, strands, middle = layout.girder, layout.strands, layout.stations.midspan
    acted = np.array(timeline.stages)
    stored, uncracked = np.maximum(acted, 0) < girder.erection, np.empty(len(acted))
    for own, supports in ((stored, girder.supports_at(0)), (~stored, girder.supports)):
        if own.any():
            uncracked[own] = deflection_of(course.curvature[own], layout.x, supports)[:, middle]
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
        carries = part.is_precast or (part.carries_from is not None and acted >= part.carries_from)
        bottom, top = np.where(carries, stress.T, np.nan)
        stresses[part.name] = bottom, top
    return History(
        timeline.days,
        timeline.is_look,
        force,
        force / (float(strands.area.sum()) or 1.0),
        {cause: loss[:, middle] for cause, loss in losses.items()},
        stresses,
        uncracked + by_cracks,
        shortening,
        course.imbalance,
    )
