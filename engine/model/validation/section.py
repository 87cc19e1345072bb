"""A section's geometry: simple outlines, voids inside them, parts apart, steel in the concrete."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import combinations

import shapely

from engine.calc.errors import KeyPath, Problem
from engine.model.contents import Contents
from engine.model.materials import Strand
from engine.model.rings import polygon_of
from engine.model.section import Part, Ring, Section
from engine.model.validation.harping import harping_problems

# Outlines that share a sloping edge overlap by slivers once their coordinates are rounded.
_OVERLAP_TOLERANCE = 1e-4
_LEAST_AREA = 1.0


def section_problems(project: Contents, name: str) -> list[Problem]:
    section, path = project.sections[name], ("sections", name)
    problems = [
        problem for i, part in enumerate(section.parts) for problem in _part_problems(part, (*path, "parts", i))
    ]
    if problems:
        return problems
    polygons = [polygon_of(part) for part in section.parts]
    problems = [*_clashes(section, polygons, path), *_steel_problems(project, section, polygons, path)]
    return problems or list(harping_problems(project, section, polygons, path))


def _ring_fault(ring: Ring) -> str:
    polygon = shapely.Polygon(ring)
    if polygon.convex_hull.area < _LEAST_AREA:
        return "It encloses no area. Coordinates are in mm."
    if polygon.is_valid:
        return ""
    place = re.search(r"\[(\S+) (\S+)\]", shapely.is_valid_reason(polygon) or "")
    near = f" near x = {float(place[1]):g} mm, y = {float(place[2]):g} mm" if place else ""
    return f"It crosses or touches itself{near}. List the vertices in order around the edge."


def _part_problems(part: Part, path: KeyPath) -> Iterator[Problem]:
    if fault := _ring_fault(part.outline):
        yield Problem((*path, "outline"), f'The outline of "{part.name}" is not usable. {fault}')
        return
    for i, hole in enumerate(part.holes):
        if fault := _ring_fault(hole):
            yield Problem((*path, "holes", i), f'This void of "{part.name}" is not usable. {fault}')
            return
    if not polygon_of(part).is_valid:
        i = next(i for i in range(len(part.holes)) if not shapely.Polygon(part.outline, part.holes[: i + 1]).is_valid)
        yield Problem((*path, "holes", i), f'This void must lie wholly inside "{part.name}", clear of other voids.')


def _clashes(section: Section, polygons: list[shapely.Polygon], path: KeyPath) -> Iterator[Problem]:
    for (i, first), (j, second) in combinations(enumerate(section.parts), 2):
        if first.name == second.name:
            yield Problem((*path, "parts", j, "name"), f'Two parts are called "{first.name}". Rename one.')
        overlap = polygons[i].intersection(polygons[j]).area
        if overlap > _OVERLAP_TOLERANCE * min(polygons[i].area, polygons[j].area):
            yield Problem(
                (*path, "parts", j, "outline"),
                f'"{second.name}" overlaps "{first.name}" by {overlap:.0f} mm². Parts may touch but not overlap.',
            )


def _steel_problems(
    project: Contents, section: Section, polygons: list[shapely.Polygon], path: KeyPath
) -> Iterator[Problem]:
    def outside(xs: tuple[float, ...], y: float, steel: str, place: KeyPath) -> Iterator[Problem]:
        inside = [shapely.intersects_xy(polygon, xs, y) for polygon in polygons]
        for x, *held in zip(xs, *inside, strict=True):
            if not any(held):
                where = f"x = {x:g} mm, y = {y:g} mm"
                yield Problem(place, f"The {steel} at {where} lies outside the concrete. Move it inside.")
                return

    for i, bars in enumerate(section.bars):
        yield from outside(bars.x, bars.y, "bar", (*path, "bars", i))
        if bars.start is not None and bars.end is not None and bars.end <= bars.start:
            yield Problem((*path, "bars", i, "to"), f"The bars must stop beyond where they begin ({bars.start:g} mm).")
    for i, strands in enumerate(section.strands):
        yield from outside(strands.x, strands.y, "strand", (*path, "strands", i))
        if strands.harp:
            yield from outside(strands.x, strands.harp.y_end, "harped strand's end", (*path, "strands", i, "harp"))
        strength = project.material(strands.material, Strand).fpk
        if strands.stress >= strength:
            yield Problem(
                (*path, "strands", i, "stress"),
                f"{strands.stress:g} MPa would break the strand, whose strength is {strength:g} MPa.",
            )
