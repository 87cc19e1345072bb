"""Loads as statics takes them, and how a variable one may be placed."""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, TypeAlias

import numpy as np

from engine.calc.arrays import Array


def macaulay(distance: Array, power: int) -> Array:
    """<distance>ⁿ/n!. Right on a step it is the mean of both sides, which keeps a mirrored beam's results mirrored."""
    if power <= 0:
        return np.heaviside(distance, 0.5) if power == 0 else np.zeros_like(distance)
    reach = np.maximum(distance, 0.0)
    return reach if power == 1 else reach**power / math.factorial(power)


@dataclass(frozen=True)
class Force:
    at: float
    value: float

    def integral(self, x: Array, order: int) -> Array:
        """From the left: 1 gives the load left of x, 2 its moment about x, and 3 and 4 lead to slope and deflection."""
        return self.value * macaulay(x - self.at, order - 1)


@dataclass(frozen=True)
class Couple:
    """Clockwise, so that it adds to the sagging moment on its right."""

    at: float
    value: float

    def integral(self, x: Array, order: int) -> Array:
        return -self.value * macaulay(x - self.at, order - 2)


@dataclass(frozen=True)
class Strip:
    """A line load that varies linearly."""

    start: float
    end: float
    start_value: float
    end_value: float

    @property
    def gradient(self) -> float:
        return (self.end_value - self.start_value) / (self.end - self.start)

    def value_at(self, x: float) -> float:
        return self.start_value + self.gradient * (x - self.start)

    def cut_at(self, *places: float) -> list[Strip]:
        edges = sorted({self.start, self.end, *(x for x in places if self.start < x < self.end)})
        return [Strip(start, end, self.value_at(start), self.value_at(end)) for start, end in pairwise(edges)]

    def of_one_sign(self) -> list[Strip]:
        changes_sign = self.start_value * self.end_value < 0
        return self.cut_at(self.start - self.start_value / self.gradient) if changes_sign else [self]

    def integral(self, x: Array, order: int) -> Array:
        run = np.minimum(np.maximum(x - self.start, 0.0), self.end - self.start)
        beyond, gradient = np.maximum(x - self.end, 0.0) if order > 1 else 0.0, self.gradient
        power = run
        total = run * (self.start_value + gradient / 2 * run if gradient else self.start_value)
        for n in range(2, order + 1):
            power = power * run
            mean = self.start_value + gradient / (n + 1) * run if gradient else self.start_value
            total = total * beyond / (order - n + 1) + power * (mean / math.factorial(n))
        return total


@dataclass(frozen=True)
class Vehicle:
    """Axles that cross in either direction, all of them or none."""

    behind: tuple[float, ...]  # the first axle
    forces: tuple[float, ...]


Piece: TypeAlias = Force | Couple | Strip
# "always" is a permanent load. The others are absent where they help: as a whole, by spans, or over any length.
Pattern: TypeAlias = Literal["always", "none", "spans", "adverse"]


@dataclass(frozen=True)
class Loading:
    """One load. Only a lone strip can be patterned; `tension` acts between the outermost supports."""

    pieces: tuple[Piece, ...] | Vehicle
    pattern: Pattern = "always"
    tension: float = 0.0
