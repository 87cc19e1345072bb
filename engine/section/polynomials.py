"""The force and moment of a part whose law is made of polynomials, in closed form.

Between two kinks of the law, the stress is a polynomial of the depth. Its integral needs only the moments of the area
down to each kink, however many corners the outline has. Depths count from the more compressed face, which keeps the
digits of a shallow compression zone.
"""

from __future__ import annotations

import math
from bisect import bisect_left
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from engine.calc.arrays import Array
from engine.materials.laws.base import Law
from engine.section.geometry import Profile
from engine.section.inputs import FLAT, NO_STRAIN, Batch, ConcretePart, member_of

# Moments of area from the zeroth to the third, which is what the moment of a parabola needs.
_ORDERS = 4
# Beyond its outermost kinks, a law is sampled within this much strain.
_BEYOND = 1e-3


class Pieces(NamedTuple):
    """A law as parabolas, each by the factors of the strain's powers."""

    kinks: list[float]
    factors: list[tuple[float, float, float]]

    def stress(self, strain: float) -> float:
        constant, slope, bend = self.factors[bisect_left(self.kinks, strain)]
        return constant + strain * (slope + strain * bend)


def pieces_of(law: Law) -> Pieces | None:
    """None unless all are parabolas or simpler, and the same throughout the batch."""
    try:
        return _pieces(law)
    except TypeError:  # its numbers are arrays, which have no hash
        return None


@lru_cache(maxsize=256)
def _pieces(law: Law) -> Pieces | None:
    if (degree := law.degree) is None or degree > _ORDERS - 2:
        return None
    kinks = [float(kink) for kink in law.breakpoints]
    if kinks[-1] < (breaks := float(law.max_strain)) < math.inf:
        kinks = sorted([-breaks, *kinks, breaks])  # from there on, steel holds its last stress
    spans = pairwise([kinks[0] - _BEYOND, *kinks, kinks[-1] + _BEYOND])
    strains = [low + share * (high - low) for low, high in spans for share in (0.125, 0.5, 0.875)]
    stresses = law.stress(np.array(strains)).tolist()
    samples = (strains[i : i + 3] + stresses[i : i + 3] for i in range(0, len(strains), 3))
    return Pieces(kinks, [_through(three, degree) for three in samples])


def _through(samples: list[float], degree: int) -> tuple[float, float, float]:
    a, b, c, at_a, at_b, at_c = samples
    if not a < b < c:
        return 0.0, 0.0, 0.0
    slope = (at_c - at_a) / (c - a)
    bend = ((at_b - at_a) / (b - a) - slope) / (b - c) if degree > 1 else 0.0
    return at_a - a * (slope - bend * c), slope - bend * (a + c), bend


class _AreaMoments(NamedTuple):
    """The m-th moment of the area down to a depth z is `constant + z**(m + 1) * (plain + z * sloped)`."""

    corners: list[float]  # their depths, which are negative from the bottom
    rows: list[list[float]]  # between them, those three factors of each moment in turn
    corner_array: Array
    table: Array  # factors by moments by rows


@lru_cache(maxsize=256)
def _area_moments(shape: Profile) -> _AreaMoments:
    bottom, top, sides = shape.bottom, shape.top, []
    upward = [(low - bottom, high - bottom, lower, upper) for low, high, lower, upper in shape.strips]
    downward = [(top - high, top - low, upper, lower) for low, high, lower, upper in reversed(shape.strips)]
    for strips in (upward, downward):
        sums, rows = [0.0] * _ORDERS, []
        for start, end, first, last in strips:
            taper = (last - first) / (end - start)
            base, row = first - taper * start, []
            near = far = 1.0
            terms = weighted = 0.0
            for m in range(_ORDERS):
                near, plain, sloped = near * start, base / (m + 1), taper / (m + 2)
                row += sums[m] - near * (plain + start * sloped), plain, sloped
                # The strip's own moment, as a sum without differences, since a sliver's taper is huge.
                terms, far = terms * start + far, far * end
                weighted = weighted * start + terms
                sums[m] += (end - start) * ((first - last) * weighted / (m + 2) + last * terms) / (m + 1)
            rows.append(row)
        sides.append([*rows, [value for whole in sums for value in (whole, 0.0, 0.0)]])
    depths = [*(-strip[1] for strip in reversed(upward)), *(strip[0] for strip in downward), (1 - 1e-15) * shape.height]
    rows = [*reversed(sides[0]), *sides[1]]
    return _AreaMoments(depths, rows, np.array(depths), np.array(rows).reshape(-1, _ORDERS, 3).T.copy())


class PolynomialPart:
    def __init__(self, part: ConcretePart, shape: Profile, pieces: Pieces, reference: Batch) -> None:
        carrying = [i for i, piece in enumerate(pieces.factors) if any(piece)] or [0]
        self.pieces = pieces.factors[carrying[0] : carrying[-1] + 1]
        self.kinks = [-math.inf, *pieces.kinks, math.inf][carrying[0] : carrying[-1] + 2]
        self.ends = np.array(self.kinks)[:, None, None]
        self.factors = np.array(list(zip(*self.pieces, strict=True))[: (part.law.degree or 0) + 1])
        self.height, self.middle = shape.height, (shape.bottom + shape.top) / 2 - reference
        self.locked = None if part.locked is NO_STRAIN else (part.locked.at(reference), part.locked.curvature)
        self.scale = part.stress_scale if isinstance(part.stress_scale, np.ndarray) or part.stress_scale != 1 else None
        self.batched = (self.middle, self.scale, *(self.locked or ()))
        self.points = _ORDERS * len(self.kinks)
        self.area = _area_moments(shape)
        self.is_rectangle = len(shape.strips) == 1 and shape.strips[0][2] == shape.strips[0][3]

    def at(self, strain: float, curvature: float) -> tuple[float, float]:
        """As `resultants`, for one plane of one section, in plain numbers."""
        if self.locked:
            strain, curvature = strain + member_of(self.locked[0], 0), curvature + member_of(self.locked[1], 0)
        height, corners, rows = self.height, self.area.corners, self.area.rows
        side = 1.0 if curvature + FLAT > 0 else -1.0
        arm = side * height / 2 + member_of(self.middle, 0)
        at_face, rate = strain - curvature * arm, abs(curvature + FLAT)
        force = moment = n0 = n1 = n2 = n3 = 0.0
        for kink, (constant, slope, bend) in zip(self.kinks, [(0.0, 0.0, 0.0), *self.pieces], strict=True):
            if (z := (kink - at_face) / rate) <= 0:
                continue
            z = min(z, height)
            c0, p0, s0, c1, p1, s1, c2, p2, s2, c3, p3, s3 = rows[bisect_left(corners, side * z)]
            zz = z * z
            m0, m1 = c0 + z * (p0 + z * s0), c1 + zz * (p1 + z * s1)
            m2, m3 = c2 + zz * z * (p2 + z * s2), c3 + zz * zz * (p3 + z * s3)
            # The stress by the powers of the depth.
            a, b = constant + at_face * (slope + at_face * bend), rate * (slope + 2 * at_face * bend)
            c = rate * rate * bend
            force += a * (m0 - n0) + b * (m1 - n1) + c * (m2 - n2)
            moment += a * (m1 - n1) + b * (m2 - n2) + c * (m3 - n3)
            if z == height:
                break
            n0, n1, n2, n3 = m0, m1, m2, m3
        scale = 1.0 if self.scale is None else member_of(self.scale, 0)
        return scale * force, scale * (side * moment - arm * force)

    def resultants(self, strain: Array, curvature: Array, with_moment: bool) -> tuple[Array, Array | None]:
        if self.locked:
            strain, curvature = strain + self.locked[0], curvature + self.locked[1]
        curvature = curvature + FLAT
        arm = np.copysign(self.height / 2, curvature) + self.middle
        at_face, rate = strain - curvature * arm, np.abs(curvature)
        degree = len(self.factors) - 1
        orders = degree + 1 + with_moment
        moments = np.empty((orders, len(self.ends), *at_face.shape))
        depths = np.minimum(np.maximum((self.ends - at_face) / rate, 0.0), self.height, out=moments[0])
        for m in range(1, orders):
            np.multiply(moments[m - 1], depths, out=moments[m])
        if self.is_rectangle:
            moments *= self.area.table[1, :orders, 1, None, None, None]
        else:
            rows = self.area.corner_array.searchsorted(np.copysign(depths, curvature))
            table = self.area.table[:, :orders].take(rows, axis=2)
            moments *= table[1] + depths * table[2]
            moments += table[0]
        within = (moments[:, 1:] - moments[:, :-1]).reshape(orders, len(self.ends) - 1, -1)
        terms = (self.factors @ within).reshape(orders, degree + 1, *at_face.shape)
        # Horner's rule. To multiply by the strain is to take `at_face` of each moment and `rate` of the next.
        sums = terms[:, degree]
        for power in range(degree - 1, -1, -1):
            sums = at_face * sums[:-1] + rate * sums[1:] + terms[: len(sums) - 1, power]
        if self.scale is not None:
            sums = sums * self.scale
        return sums[0], np.sign(curvature) * sums[1] - arm * sums[0] if with_moment else None
