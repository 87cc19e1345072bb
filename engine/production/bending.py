"""Cut lengths of bars, along their centre lines, with the hooks, bends and laps of the code."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from engine.calc.drawing import Point
from engine.codes.interface.struts import Hook, StrutRules

# A polygon with more corners than this is a hoop, whose bends are too gentle to take anything off.
_MOST_CORNERS = 12


class Cut(NamedTuple):
    """Of one bar. One that is longer than the stock comes in equal `pieces`, each of that `length`."""

    length: float
    hooks: int = 0
    hook: Hook | None = None
    pieces: int = 1
    lap: float | None = None
    over_ends: float | None = None  # of a bar as it lies, where that is short of the run that it was entered with


def _turn(before: Point, at: Point, after: Point) -> float:
    first, second = (math.atan2(b[1] - a[1], b[0] - a[0]) for a, b in ((before, at), (at, after)))
    return abs((second - first + math.pi) % math.tau - math.pi)


def sides_of(points: Sequence[Point]) -> tuple[tuple[float, float], ...]:
    """Of a closed link, from its foot round: each side's length, and the turn in degrees at its end.

    None for four sides or a hoop, which their widths and height describe.
    """
    if len(points) == 4 or len(points) > _MOST_CORNERS:
        return ()
    ring = [*points, *points, *points]
    foot = min(range(len(points)), key=lambda k: ring[k][1] + ring[k + 1][1])
    corners = (ring[k : k + 3] for k in range(foot, foot + len(points)))
    return tuple((math.dist(start, end), math.degrees(_turn(start, end, after))) for start, end, after in corners)


@dataclass(frozen=True)
class Bending:
    rules: StrutRules
    stock: float  # the longest bar that is delivered

    def _hooked(self, hook: Hook, size: float) -> float:
        """What a hook adds to a leg that is measured to the far side of its bend."""
        radius = (hook.mandrel + size) / 2
        return radius * (math.radians(hook.angle) - 1) + hook.tail

    def stirrup(self, points: Sequence[Point], size: float, is_closed: bool) -> Cut:
        """A closed one has both its hooks at one corner, and a single leg has one at each end."""
        hook = self.rules.stirrup_hook(size)
        path = (*points, points[0]) if is_closed else tuple(points)
        length, radius = sum(map(math.dist, path, path[1:])), (hook.mandrel + size) / 2
        turns = map(_turn, path, path[1:], path[2:]) if len(points) <= _MOST_CORNERS else ()
        saved = sum(radius * (2 * math.tan(turn / 2) - turn) for turn in turns if turn < 0.9 * math.pi)
        return Cut(length - saved + 2 * self._hooked(hook, size), 2, hook)

    def loop(self, leg: float, across: float, size: float) -> Cut:
        radius = min((self.rules.stirrup_hook(size).mandrel + size) / 2, across / 2)
        return Cut(2 * leg + across - radius * (4 - math.pi))

    def bar(self, length: float, size: float, hooks: int = 0, anchorage: float = 0.0) -> Cut:
        """`length` is over its ends. Laps go by the `anchorage` length, with all bars lapped at one section."""
        hook = self.rules.bar_hook(size) if hooks else None
        whole = length + (hooks * (self._hooked(hook, size) - size / 2) if hook else 0.0)
        if whole <= self.stock or not anchorage:
            return Cut(whole, hooks, hook, over_ends=length)
        lap = min(10 * math.ceil(self.rules.lap(anchorage, size) / 10 - 1e-9), self.stock / 2)
        pieces = math.ceil((whole - lap) / (self.stock - lap) - 1e-9)
        return Cut((whole + (pieces - 1) * lap) / pieces, hooks, hook, pieces, lap, length)
