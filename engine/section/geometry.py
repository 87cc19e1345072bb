"""A part's shape as its width at each level, which is all that bending about the horizontal axis needs."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import accumulate, pairwise
from typing import Literal, TypeAlias, TypeVar

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray
from shapely.geometry.base import BaseGeometry

from engine.calc.arrays import Array
from engine.model.section import Part, Ring

Form: TypeAlias = Literal["rectangle", "T", "inverted T", "I", "other"]
_Value = TypeVar("_Value", float, Array)

# Levels closer than this, in mm, are one level.
_SAME_LEVEL = 1e-6
# Parts whose edges lie this close, in mm, touch: rounded coordinates leave gaps along sloping edges.
_TOUCHING = 0.05
# A flange is at least this many times as wide as the web.
_FLANGE = 1.1
# Up to this many strips are integrated as drawn. Beyond it, corners go that stand out by less than this share of the
# part's size.
_FEW_STRIPS, _FAITHFUL = 100, 5e-4


@dataclass(frozen=True, eq=False)
class Profile:
    """Trapezoidal strips between rising `levels`, each with its width at its `lower` and `upper` edge."""

    levels: Array
    lower: Array
    upper: Array

    @classmethod
    def of_rings(cls, outlines: Iterable[Ring], holes: Iterable[Ring] = ()) -> Profile:
        """Either winding will do."""
        rings = [(ring, 1.0) for ring in outlines] + [(ring, -1.0) for ring in holes]
        levels: list[float] = []
        index, last = {}, -math.inf
        for y in sorted({y for ring, _ in rings for _, y in ring}):
            if y - last > _SAME_LEVEL:
                levels.append(float(y))
            index[y], last = len(levels) - 1, y
        heights, origin = [level - levels[0] for level in levels], rings[0][0][0][0]
        bases, tapers = [0.0] * len(levels), [0.0] * len(levels)
        for ring, direction in rings:
            edges = list(pairwise([(x - origin, index[y]) for x, y in (*ring, ring[0])]))
            if sum([(x + to_x) * (heights[j] - heights[i]) for (x, i), (to_x, j) in edges]) < 0:
                direction = -direction
            for (x, i), (to_x, j) in edges:
                if i != j:
                    # A rising edge adds its x to the strips that it spans, and a falling edge takes it away.
                    taper = direction * (to_x - x) / (heights[j] - heights[i])
                    base = direction * x - taper * heights[i]
                    bases[i], bases[j] = bases[i] + base, bases[j] - base
                    tapers[i], tapers[j] = tapers[i] + taper, tapers[j] - taper
        strips = list(zip(accumulate(bases), accumulate(tapers), pairwise(heights), strict=False))
        lower = [max(base + taper * low, 0.0) for base, taper, (low, _) in strips]
        upper = [max(base + taper * high, 0.0) for base, taper, (_, high) in strips]
        return cls(np.array(levels), np.array(lower), np.array(upper))

    @cached_property
    def strips(self) -> list[tuple[float, float, float, float]]:
        """Each by its two levels and its two widths, as plain numbers, which are quicker than arrays this short."""
        levels = self.levels.tolist()
        return list(zip(levels, levels[1:], self.lower.tolist(), self.upper.tolist(), strict=False))

    @cached_property
    def bottom(self) -> float:
        return float(self.levels[0])

    @cached_property
    def top(self) -> float:
        return float(self.levels[-1])

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @cached_property
    def area(self) -> float:
        return sum([(lower + upper) / 2 * (high - low) for low, high, lower, upper in self.strips])

    @cached_property
    def centroid(self) -> float:
        bottom = self.bottom
        moments = [_first_moment(low - bottom, high - bottom, lower, upper) for low, high, lower, upper in self.strips]
        return bottom + sum(moments) / self.area

    @cached_property
    def inertia(self) -> float:
        """About its own centroid."""
        y = self.levels - self.centroid
        low, high = y[:-1], y[1:]
        simpson = self.lower * low**2 + (self.lower + self.upper) * (low + high) ** 2 / 2 + self.upper * high**2
        return float((simpson * (high - low)).sum() / 6)

    def width_at(self, y: ArrayLike) -> Array:
        """At a step in the outline, the lesser width; zero outside the part."""
        level = np.asarray(y, dtype=np.float64)
        below, above = (self._width_in(np.searchsorted(self.levels[1:-1], level, side), level) for side in _SIDES)
        return np.where((level < self.bottom) | (level > self.top), 0.0, np.minimum(below, above))

    def least_width(self, low: float = -np.inf, high: float = np.inf) -> float:
        """The least width between two levels, which sums all webs there."""
        start, end = np.maximum(self.levels[:-1], low), np.minimum(self.levels[1:], high)
        strips = np.flatnonzero(end > start)
        if not len(strips):
            return float(self.width_at(low))
        return float(min(self._width_in(strips, start[strips]).min(), self._width_in(strips, end[strips]).min()))

    def area_above(self, y: ArrayLike) -> Array:
        level, strip, width = self._cut(y)
        return self._area_above(level, strip, width)

    def first_moment_above(self, y: ArrayLike, about: ArrayLike) -> Array:
        """The first moment of the area above `y`, about the level `about`."""
        level, strip, width = self._cut(y)
        edges = self.levels - self.bottom
        moment = self._above[1, strip] + _first_moment(level - self.bottom, edges[strip + 1], width, self.upper[strip])
        return np.asarray(moment - np.subtract(about, self.bottom) * self._area_above(level, strip, width))

    def _area_above(self, level: Array, strip: NDArray[np.intp], width: Array) -> Array:
        area: Array = self._above[0, strip] + (width + self.upper[strip]) / 2 * (self.levels[strip + 1] - level)
        return area

    @cached_property
    def _above(self) -> Array:
        """The area above each strip, and its first moment about the bottom."""
        edges, above = self.levels - self.bottom, np.zeros((2, len(self.lower)))
        own = np.array([self._strip_areas, _first_moment(edges[:-1], edges[1:], self.lower, self.upper)])
        above[:, :-1] = own[:, :0:-1].cumsum(axis=1)[:, ::-1]
        return above

    @cached_property
    def simplified(self) -> Profile:
        """A finely drawn curve in fewer strips, each of the same area and centroid as those that it stands for."""
        if len(self.lower) <= _FEW_STRIPS:
            return self
        side = np.column_stack([np.ravel([self.lower, self.upper], "F"), np.repeat(self.levels, 2)[1:-1]])
        slack = _FAITHFUL * min(self.height, self.area / self.height)
        corners = shapely.get_coordinates(shapely.simplify(shapely.LineString(side), slack, preserve_topology=False))
        levels = np.unique(corners[:, 1])
        starts, depths = self.levels.searchsorted(levels[:-1]), np.diff(levels)
        middles = np.repeat(levels[:-1] + depths / 2, np.diff(starts, append=len(self.lower)))
        moments = _first_moment(self.levels[:-1] - middles, self.levels[1:] - middles, self.lower, self.upper)
        widths = np.add.reduceat(self._strip_areas, starts) / depths
        spread = 6 * np.add.reduceat(moments, starts) / depths**2
        return Profile(levels, widths - spread, widths + spread)

    @cached_property
    def form(self) -> Form:
        """The family that a code's shape factor is read for."""
        middles = self.bottom + self.height * np.linspace(0.025, 0.975, 39)
        widths = self.width_at(middles)
        web = widths.min()
        if widths.max() < _FLANGE * web:
            return "rectangle"
        below, above = (bool(end.max() >= _FLANGE * web) for end in (widths[:4], widths[-4:]))
        if widths.max() > _FLANGE * max(widths[:8].max(), widths[-8:].max()):
            return "other"
        return "I" if below and above else "T" if above else "inverted T"

    @cached_property
    def width_lines(self) -> Array:
        """For each strip, its width extended to the part's bottom, over its rate of change."""
        return np.array([self.lower - self._tapers * (self.levels[:-1] - self.bottom), self._tapers])

    @cached_property
    def _tapers(self) -> Array:
        return (self.upper - self.lower) / np.diff(self.levels)

    @cached_property
    def _strip_areas(self) -> Array:
        return (self.lower + self.upper) / 2 * np.diff(self.levels)

    def _width_in(self, strip: ArrayLike, y: Array) -> Array:
        i = np.asarray(strip)
        width: Array = self.lower[i] + self._tapers[i] * (y - self.levels[i])
        return width

    def _cut(self, y: ArrayLike) -> tuple[Array, np.ndarray[tuple[int, ...], np.dtype[np.intp]], Array]:
        level = np.minimum(np.maximum(y, self.bottom), self.top)
        strip = np.asarray(self.levels[1:-1].searchsorted(level))
        return level, strip, self._width_in(strip, level)


_SIDES: tuple[Literal["left", "right"], ...] = ("left", "right")


@dataclass(frozen=True, eq=False)
class Rectangles:
    """A rectangle of its own size for each member of a batch, with its soffit at y = 0."""

    width: Array
    top: Array
    bottom: float = 0.0


def _first_moment(low: _Value, high: _Value, lower: _Value, upper: _Value) -> _Value:
    return (high - low) * (lower * (2 * low + high) + upper * (low + 2 * high)) / 6


@lru_cache(maxsize=256)
def _profile(outlines: tuple[Ring, ...], holes: tuple[Ring, ...]) -> Profile:
    return Profile.of_rings(outlines, holes)


def profile_of(*parts: Part) -> Profile:
    """The gross shape of one part, or of several taken as one."""
    return _profile(tuple(part.outline for part in parts), tuple(hole for part in parts for hole in part.holes))


@lru_cache(maxsize=256)
def _polygon(outline: Ring, holes: tuple[Ring, ...]) -> shapely.Polygon:
    return shapely.Polygon(outline, holes)


def polygon_of(part: Part) -> shapely.Polygon:
    return _polygon(part.outline, part.holes)


def perimeter(part: Part) -> float:
    """The whole perimeter, voids included."""
    return float(polygon_of(part).length)


def contact_length(first: Part, second: Part) -> float:
    """The length of the joint between two parts, along its slopes and steps."""
    return float(contact_line(first, second).length)


def contact_line(first: Part, second: Part) -> BaseGeometry:
    return _contact((first.outline, first.holes), (second.outline, second.holes))


@lru_cache(maxsize=64)
def _contact(*drawn: tuple[Ring, tuple[Ring, ...]]) -> BaseGeometry:
    one, other = (_polygon(*rings).boundary for rings in drawn)
    return shapely.snap(one, other, _TOUCHING).intersection(shapely.snap(other, one, _TOUCHING))


def hosts(parts: Sequence[Part], xs: Sequence[float], y: float, profiles: Sequence[Profile] = ()) -> list[int]:
    """For each position, the part that it lies in. On a joint it is the lower part, whatever their order."""
    if len(parts) == 1:
        return [0] * len(xs)
    profiles = profiles or [profile_of(part) for part in parts]
    spanning = [i for i, shape in enumerate(profiles) if shape.bottom <= y <= shape.top] or list(range(len(parts)))
    if len(spanning) == 1:
        return spanning * len(xs)
    spanning.sort(key=lambda i: (profiles[i].centroid, parts[i].name))
    inside = np.array([shapely.intersects_xy(polygon_of(parts[i]), xs, y) for i in spanning])
    return [spanning[i] for i in inside.argmax(axis=0)]


def stretches_at(part: Part, y: float) -> Array:
    """The concrete along a level, as rows of a left and a right end."""
    return _stretches(part.outline, part.holes, y)


@lru_cache(maxsize=1024)
def _stretches(outline: Ring, holes: tuple[Ring, ...], y: float) -> Array:
    left, _, right, _ = (polygon := _polygon(outline, holes)).bounds
    cut = shapely.line_merge(polygon.intersection(shapely.LineString([(left - 1, y), (right + 1, y)])))
    return np.reshape(shapely.bounds(shapely.get_parts(cut)), (-1, 4))[:, ::2]
