"""Daps and openings that cannot be built as they are given."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from engine.calc.errors import KeyPath, Problem
from engine.model.details import Dap, Opening
from engine.model.girder import Girder
from engine.model.materials import Strand
from engine.model.rings import polygon_of

if TYPE_CHECKING:
    from engine.model.contents import Contents

# Less concrete than this, in mm, holds no bar with its cover.
_THINNEST = 50.0
# A web may widen by this much for each mm of its height, on both faces together. A haunch widens faster.
_TAPER = 0.5
_SIDES = ("left", "right")


def detail_problems(project: Contents, name: str) -> Iterator[Problem]:
    girder = project.girders[name]
    if not (girder.daps or girder.openings):
        return
    concrete = shapely.union_all([polygon_of(part) for part in girder.precast_parts(project.sections[girder.section])])
    steel = list(_steel(project, girder, concrete.bounds[1]))
    found = [
        (("daps", i, key), cause) for i in range(len(girder.daps)) for key, cause in _dap(girder, i, concrete, steel)
    ]
    found += [
        (("openings", i, key), cause)
        for i in range(len(girder.openings))
        for key, cause in _opening(girder, i, concrete, steel)
    ]
    for path, cause in found:
        place: KeyPath = ("girders", name, *path)
        yield Problem(place, cause)


_Run = tuple[str, shapely.LineString, float]


def _steel(project: Contents, girder: Girder, soffit: float) -> Iterator[_Run]:
    """Each row by name, with its run in the elevation above the soffit, and its radius."""
    section, length = project.sections[girder.section], girder.length
    for i, row in enumerate(section.strands, 1):
        bend, end = (row.harp.hold_down, row.harp.y_end) if row.harp else (length / 2, row.y)
        points = [(x, y - soffit) for x, y in ((0, end), (bend, row.y), (length - bend, row.y), (length, end))]
        yield f"strand row {i}", shapely.LineString(points), project.material(row.material, Strand).diameter / 2
    for i, bars in enumerate(section.bars, 1):
        points = [(x, bars.y - soffit) for x in (bars.start or 0, bars.end or length)]
        yield f"bar row {i}", shapely.LineString(points), bars.diameter / 2


def _dap(girder: Girder, i: int, concrete: BaseGeometry, steel: list[_Run]) -> Iterator[tuple[str, str]]:
    dap: Dap = girder.daps[i]
    height = concrete.bounds[3] - concrete.bounds[1]
    if dap.depth >= height:
        yield "depth", f"The dap ({dap.depth:g} mm) is as deep as the precast girder ({height:g} mm), or deeper."
        return
    if height - dap.depth < (least := 2 * dap.cover + 2 * _THINNEST):
        yield "depth", f"It leaves a nib of {height - dap.depth:g} mm. Its steel and cover need {least:g} mm or more."
    if dap.length > girder.length / 4:
        yield "length", f"A dap may take a quarter of the girder's length, {girder.length / 4:g} mm, and no more."
    for key in ("tie_length", "bottom_length"):
        if dap.length + getattr(dap, key) > girder.length:
            yield key, f"These bars run beyond the girder's other end at {girder.length:g} mm."
    for side in dap.sides:
        overhang, half = girder.overhangs[side], (girder.bearing.length or 0) / 2
        if any(side in other.sides for other in girder.daps[:i]):
            yield "end", f"The {_SIDES[side]} end has a dap already. Remove one of the two."
        elif overhang + half > dap.length + 1e-6 or overhang >= dap.length:
            cause = f"The {_SIDES[side]} bearing reaches {overhang + half:g} mm from the end, past the notch."
            yield "length", f"{cause} It must lie under the nib: lengthen the dap, or shorten the overhang."
            break
        start = side * (girder.length - dap.length)
        soffit = shapely.LineString([(start, dap.depth), (start + dap.length, dap.depth)])
        if split := next((name for name, run, radius in steel if run.distance(soffit) < radius), None):
            yield "depth", f"The soffit of the nib runs through {split}. Change the depth, or move that row."
            break


def _opening(girder: Girder, i: int, concrete: BaseGeometry, steel: list[_Run]) -> Iterator[tuple[str, str]]:
    opening: Opening = girder.openings[i]
    (start, end), height = opening.edges, concrete.bounds[3] - concrete.bounds[1]
    low, high = opening.level - opening.height / 2, opening.level + opening.height / 2
    notches = [sum(dap.length for dap in girder.daps if side in dap.sides) for side in (0, 1)]
    if start < notches[0] + _THINNEST or end > girder.length - notches[1] - _THINNEST:
        what = "a dap" if notches[opening.at > girder.length / 2] else "the girder's end"
        yield "at", f"The opening runs from {start:g} to {end:g} mm, and so into {what}. Move it inward."
    elif over := [x for x in girder.supports if start <= x <= end]:
        yield "at", f"The opening stands over the support at {over[0]:g} mm. Move it."
    if low < height and (level := _in_a_flange(concrete, max(low, 0), min(high, height))) is not None:
        which = "top" if level > height / 2 else "bottom"
        yield "level", f"The opening cuts into the {which} flange, {level:.0f} mm above the soffit. Keep it in the web."
    elif low < _THINNEST or high > height - _THINNEST:
        cause = f"The opening reaches from {low:g} to {high:g} mm above the soffit, in a girder of {height:g} mm."
        yield "level", f"{cause} Leave at least {_THINNEST:g} mm of precast concrete above and below it."
    hole = shapely.box(start, low, end, high)
    if opening.shape == "round":
        hole = shapely.Point(opening.at, opening.level).buffer(opening.height / 2)
    if cut := [name for name, run, radius in steel if run.distance(hole) < radius]:
        yield "level", f"The opening cuts through {' and '.join(cut)}. Move the opening or that steel."
    for number, other in enumerate(girder.openings[:i], 1):
        if other.edges[0] < end + _THINNEST and start < other.edges[1] + _THINNEST:
            yield "at", f"It leaves no post beside opening {number}. Move it, or make the two one opening."


def _in_a_flange(concrete: BaseGeometry, low: float, high: float) -> float | None:
    """The level between those two, above the soffit, at which the section is widest if it is no web there."""
    left, bottom, right, top = concrete.bounds
    own = np.linspace(low + 0.5, high - 0.5, 21)
    levels = np.append(own, np.linspace(0.1, 0.9, 41) * (top - bottom))
    lines = [shapely.LineString([(left - 1, y), (right + 1, y)]) for y in (bottom + levels).tolist()]
    cuts = shapely.line_merge(shapely.intersection(concrete, lines))
    widths = shapely.length(cuts)
    narrowest = widths[len(own) :].argmin() + len(own)
    in_web = levels[widths <= 1.05 * widths[narrowest]]
    away = np.abs(own[:, None] - in_web).min(axis=1) * shapely.get_num_geometries(cuts[narrowest])
    excess = widths[: len(own)] - 1.1 * widths[narrowest] - _TAPER * away
    return float(own[excess.argmax()]) if excess.max() > 0 else None
