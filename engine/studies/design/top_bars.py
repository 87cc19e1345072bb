"""Bars along a top face that strands cannot hold: over an overhang, or where a girder shrinks more than its topping."""

import math
from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import replace

from engine.calc.check import Check
from engine.calc.cure import Measure
from engine.model.rings import neat, polygon_of
from engine.model.section import BarRow, Part
from engine.section.shapes.rows import chords, spread
from engine.section.shapes.steel import host_of
from engine.studies.design.copies import with_section
from engine.studies.design.job import Job
from engine.studies.design.trial import Trial, is_of_deflection, need_of

# Diameters and spacings, from the lightest.
LAYERS = ((10, 200), (12, 150), (16, 150), (16, 100), (20, 100), (20, 75), (25, 75))


def part_for_top_bars(job: Job, check: Check) -> Part:
    """That which the check names, or else the highest."""
    highest = max(job.section.parts, key=lambda one: polygon_of(one).bounds[3])
    return job.section.part(check.governing.part or highest.name)


def heavier_layer(job: Job, trials: Iterable[Trial], now: int | None, against_sag: bool = False) -> int | None:
    """The next to try in the precast part, if these trials call for one. The engineer's own top bars are let be."""
    failures = [check for trial in trials for check in trial.failures]
    calling = [check for check in failures if _wants_bars(job, check)]
    sagging = [check for check in failures if need_of(check) is Measure.MORE_BOTTOM_STEEL and is_of_deflection(check)]
    used = [check.utilisation or 1.0 for check in calling or (sagging[:1] if against_sag else ())]
    if not used or _has_top_bars(job) or now == len(LAYERS) - 1:
        return None
    if now is None:
        return 0
    areas = [diameter**2 / spacing for diameter, spacing in LAYERS]
    # From below, since whole bars make a layer heavier than its spacing says.
    return max(bisect_right(areas, areas[now] * min(max(used), 3)) - 1, now + 1)


def _wants_bars(job: Job, check: Check) -> bool:
    is_cure = any(cure.measure is Measure.MORE_TOP_STEEL for cure in check.cures)
    return is_cure and part_for_top_bars(job, check) == job.part


def _has_top_bars(job: Job) -> bool:
    middle = polygon_of(job.part).centroid.y
    return any(job.section.parts[host_of(job.section, row)] == job.part and row.y >= middle for row in job.kept_bars)


def top_layer(job: Job, part: Part, layer: int) -> BarRow | None:
    """None where the part is too thin to hold it."""
    diameter, spacing = job.stock.bar(LAYERS[layer][0]), LAYERS[layer][1]
    concrete, inset = polygon_of(part), job.stock.up_to(5, job.cover(part, "bar", diameter) + diameter / 2)
    y = neat(concrete.bounds[3] - inset)
    if not (room := chords(concrete, y, inset)):
        return None
    count = sum(math.ceil((right - left - diameter) / spacing) + 1 for left, right in room)
    return BarRow(material=job.rebar, diameter=diameter, y=y, x=spread(room, count))


def with_top_bars(job: Job, layer: int | None) -> Job:
    """With that layer under the top of the precast part."""
    if layer is None or (row := top_layer(job, job.part, layer)) is None:
        return job
    project = with_section(job.context.project, job.name, bars=(*job.section.bars, row))
    return replace(job, context=replace(job.context, project=project))
