"""Where the bars or strands of a row stand, from their count, cover and spacing."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import TypeAlias

import numpy as np
import shapely

from engine.calc.errors import InputError
from engine.model.rings import neat
from engine.model.section import Part
from engine.section.geometry import Profile, profile_of

Chord: TypeAlias = tuple[float, float]
WebFace: TypeAlias = tuple[float, float]  # x at y = 0, and dx/dy
# So that a row laid exactly at its cover is not lost to round-off.
_SLACK = 0.01


def chords(concrete: shapely.Geometry, y: float, inset: float = 0.0) -> list[Chord]:
    """The stretches of the level `y` that lie at least `inset` inside the concrete, from left to right."""
    return list(_chords(concrete, y, inset))


@lru_cache(maxsize=512)
def _chords(concrete: shapely.Geometry, y: float, inset: float) -> list[Chord]:
    core = shapely.buffer(concrete, _SLACK - inset) if inset else concrete
    left, _, right, _ = shapely.bounds(concrete).tolist()
    cut = shapely.line_merge(shapely.intersection(core, shapely.LineString([(left - 1, y), (right + 1, y)])))
    found = sorted((line.bounds[0], line.bounds[2]) for line in shapely.get_parts(cut))
    trim = _SLACK if inset else 0.0
    return [(a + min(trim, (b - a) / 2), b - min(trim, (b - a) / 2)) for a, b in found]


def web_level(part: Part) -> float:
    """A level that cuts the webs and no flange: the narrowest away from both faces, or the middle one of equals."""
    return _web_level(profile_of(part))


@lru_cache(maxsize=64)
def _web_level(shape: Profile) -> float:
    levels = shape.bottom + shape.height * (0.5 + np.array([0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5]) / 20)
    # A level that runs along the top of a ledge counts as within it.
    widths = np.round(np.maximum(shape.width_at(levels - 0.5), shape.width_at(levels + 0.5)), 3)
    upstand, top = shape.width_at(shape.top - shape.height * np.array([0.125, 0.025]))
    is_web = widths.max() / 2.5 <= upstand <= min(widths.min() - 50, 1.1 * top)  # beside a ledge that is tall
    return float(shape.top - 0.125 * shape.height if is_web else levels[widths.argmin()])


def web_faces(concrete: shapely.Polygon, level: float) -> Iterator[tuple[WebFace, WebFace]]:
    """Each web's two faces as straight lines. A face that is far from upright is part of a curve or a haunch."""
    below, above = chords(concrete, level - 0.5), chords(concrete, level + 0.5)
    is_curved = len(shapely.get_coordinates(concrete)) > 60
    for low, high in zip(below, above if len(above) == len(below) else below, strict=True):
        slopes = [0.0 if is_curved or abs(b - a) > 0.5 else b - a for a, b in zip(low, high, strict=True)]
        left, right = ((x - slope * (level - 0.5), slope) for x, slope in zip(low, slopes, strict=True))
        yield left, right


def spread(room: Sequence[Chord], count: int, spacing: float | None = None) -> tuple[float, ...]:
    """`count` positions shared among the chords and centred in each: at `spacing` where that fits, else end to end."""
    positions: list[float] = []
    for (left, right), share in zip(room, _shares(room, count), strict=True):
        step = (right - left) / max(share - 1, 1)
        step = step if spacing is None else min(step, spacing)
        positions += [neat((left + right) / 2 + (i - (share - 1) / 2) * step) for i in range(share)]
    return tuple(positions)


def _shares(room: Sequence[Chord], count: int) -> list[int]:
    """In proportion to the chords' lengths, and alike on both sides as far as the count allows."""
    shares, last = [0] * len(room), len(room) - 1
    while (left := count - sum(shares)) > 0:
        if left % 2 and last % 2 == 0:
            shares[last // 2] += 1
            continue
        i = min(range(last // 2 + 1), key=lambda i: (shares[i] / (round(room[i][1] - room[i][0]) + 50), i))
        shares[i] += 1
        shares[last - i] += left > 1
    return shares


def capacity(concrete: shapely.Geometry, y: float, diameter: float, cover: float, spacing: float) -> int:
    """How many fit at this level, `spacing` apart from centre to centre."""
    return sum(int((b - a + _SLACK) // spacing) + 1 for a, b in chords(concrete, y, cover + diameter / 2))


def row_positions(
    concrete: shapely.Geometry, y: float, diameter: float, count: int, cover: float, spacing: float | None = None
) -> tuple[float, ...]:
    """A row with at least `cover` all round. It closes up where `spacing` does not fit; None spreads it out."""
    room = chords(concrete, y, cover + diameter / 2)
    if not room:
        raise InputError.at((), f"At the level y = {y:g} mm there is no concrete with {cover:g} mm of cover.")
    positions = spread(room, count, spacing)
    if (gap := pitch(positions)) is not None and gap < diameter - _SLACK:
        raise InputError.at((), f"There is no room for {count} at this level: they would overlap. Add another row.")
    return positions


def pitch(positions: Sequence[float]) -> float | None:
    """The least distance from centre to centre."""
    return min((neat(b - a) for a, b in pairwise(sorted(positions))), default=None)


def least_cover(concrete: shapely.Geometry, xs: Sequence[float], y: float, diameter: float) -> float:
    points = shapely.points([(x, y) for x in xs])
    return neat(shapely.distance(shapely.boundary(concrete), points).min() - diameter / 2)
