"""The force and moment of parts whose laws are made of polynomials, in closed form.

Between two kinks of the law, the stress is a polynomial of the depth. Its integral needs only the moments of the area
down to each kink, however many corners the outline has. Depths count from the more compressed face, which keeps the
digits of a shallow compression zone.
"""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np

from engine.calc.arrays import Array
from engine.materials.laws.base import Law
from engine.materials.laws.steel import SteelLaw
from engine.section.geometry import Profile
from engine.section.inputs import FLAT, NO_STRAIN, Batch, ConcretePart, member_of

# The force and moment of one plane, by its strain and curvature. For a few planes, it is far quicker than arrays.
PlainResultants: TypeAlias = Callable[[float, float], tuple[float, float]]

# Moments of area from the zeroth to the third, which is what the moment of a parabola needs.
_ORDERS = 4
# Beyond its outermost kinks, a law is sampled within this much strain.
_BEYOND = 1e-3


class Pieces(NamedTuple):
    """A law as parabolas, each by the factors of the strain's powers."""

    kinks: list[float]
    factors: list[tuple[float, float, float]]
    # Of steel: the strains and stresses between which it is straight, and beyond which it is level.
    corners: tuple[Array, Array] | None


def pieces_of(law: Law) -> Pieces | None:
    """None unless the law is made of parabolas or simpler pieces, and is the same throughout the batch."""
    try:
        return _pieces(law)
    except TypeError:  # its numbers are arrays, which have no hash
        return None


@lru_cache(maxsize=256)
def _pieces(law: Law) -> Pieces | None:
    if (degree := law.degree) is None or degree > _ORDERS - 2:
        return None
    kinks = [float(kink) for kink in law.breakpoints]
    if isinstance(law, SteelLaw) and law.hardening and law.rupture < math.inf:
        kinks = sorted([-law.rupture, *kinks, law.rupture])  # from there on, it holds its last stress
    spans = pairwise([kinks[0] - _BEYOND, *kinks, kinks[-1] + _BEYOND])
    strains = [low + share * (high - low) for low, high in spans for share in (0.125, 0.5, 0.875)]
    stresses = law.stress(np.array(strains + kinks)).tolist()
    factors = [_through(strains[i : i + 3] + stresses[i : i + 3], degree) for i in range(0, len(strains), 3)]
    is_steel = isinstance(law, SteelLaw) and factors[-1][1] == 0
    return Pieces(kinks, factors, (np.array(kinks), np.array(stresses[len(strains) :])) if is_steel else None)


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
    rows: list[tuple[float, ...]]  # between them: the four constant, the four plain and the four sloped factors


@lru_cache(maxsize=256)
def _area_moments(shape: Profile, bottom: float, top: float) -> _AreaMoments:
    """With depths counted from those two faces."""
    upward = [(low - bottom, high - bottom, lower, upper) for low, high, lower, upper in shape.strips]
    downward = [(top - high, top - low, upper, lower) for low, high, lower, upper in reversed(shape.strips)]
    below, above = ([strip[0] for strip in strips] + [(1 - 1e-13) * strips[-1][1]] for strips in (upward, downward))
    rows = [*reversed(moments_so_far(upward)), (0.0,) * 3 * _ORDERS, *moments_so_far(downward)]
    return _AreaMoments([-depth for depth in reversed(below)] + above, rows)


def moments_so_far(strips: Sequence[Sequence[float]]) -> list[tuple[float, ...]]:
    """The rows of `_AreaMoments`: one for each strip, and one for what lies beyond them all."""
    rows: list[tuple[float, ...]] = []
    m0 = m1 = m2 = m3 = 0.0
    for z, end, first, last in strips:
        depth, zz = end - z, z * z
        taper = (last - first) / depth
        p0, s0 = first - taper * z, taper / 2
        p1, p2, p3, s1, s2, s3 = p0 / 2, p0 / 3, p0 / 4, taper / 3, taper / 4, taper / 5
        c0, c1 = m0 - z * (p0 + z * s0), m1 - zz * (p1 + z * s1)
        c2, c3 = m2 - zz * z * (p2 + z * s2), m3 - zz * zz * (p3 + z * s3)
        rows.append((c0, c1, c2, c3, p0, p1, p2, p3, s0, s1, s2, s3))
        # The strip's own moments are taken about its edge and then moved, since a sliver's taper is huge.
        a0, a1 = depth * (first + last) / 2, depth**2 * (first + 2 * last) / 6
        a2, a3 = depth**3 * (first + 3 * last) / 12, depth**4 * (first + 4 * last) / 20
        m0, m1, m2 = m0 + a0, m1 + a1 + z * a0, m2 + a2 + 2 * z * a1 + zz * a0
        m3 += a3 + 3 * z * a2 + 3 * zz * a1 + zz * z * a0
    return [*rows, (m0, m1, m2, m3, *(0.0,) * 2 * _ORDERS)]


class PolynomialParts:
    """Parts that have the same locked-in strains and the same scale on their stresses, integrated as one."""

    def __init__(self, parts: Sequence[tuple[ConcretePart, Profile, Pieces]], reference: Batch) -> None:
        first, shape, _ = parts[0]
        bottom, top = min([part[1].bottom for part in parts]), max([part[1].top for part in parts])
        self.height, self.middle = top - bottom, (bottom + top) / 2 - reference
        self.locked = None if first.locked is NO_STRAIN else (first.locked.at(reference), first.locked.curvature)
        self.scale = (
            first.stress_scale if isinstance(first.stress_scale, np.ndarray) or first.stress_scale != 1 else None
        )
        self.degree = max([part[0].law.degree or 0 for part in parts])
        self.parts = [(_area_moments(shape, bottom, top), _carrying(pieces)) for _, shape, pieces in parts]

        # All parts stand in one table, each with its depths moved clear of the others'.
        ends: list[tuple[float, ...]] = []
        corners: list[float] = []
        rows: list[tuple[float, ...]] = []
        for i, (area, pieces) in enumerate(self.parts):
            shift = 4 * i * self.height
            ends += [(shift, *piece) for piece in pieces]
            corners += [shift + corner for corner in (*area.corners, 2 * self.height)]
            rows += area.rows
        columns, self.last_kink = np.array(ends).T, max([end[1] for end in ends])
        self.shifts, self.kinks = columns[:2, :, None, None]
        self.factors = columns[2 : 3 + self.degree, 1:].copy()
        self.corners, self.table = np.array(corners), np.array(rows).T.reshape(3, _ORDERS, -1).copy()
        self.is_rectangle = len(parts) == len(shape.strips) == 1 and shape.strips[0][2] == shape.strips[0][3]
        self.batched, self.points = (self.middle, self.scale, *(self.locked or ())), 2 * len(ends)

    def resultants(self, strain: Array, curvature: Array, with_moment: bool) -> tuple[Array, Array | None]:
        if self.locked:
            strain, curvature = strain + self.locked[0], curvature + self.locked[1]
        curvature = curvature + FLAT
        arm = np.copysign(self.height / 2, curvature) + self.middle
        at_face, rate = strain - curvature * arm, np.abs(curvature)
        if self.locked and at_face.min() >= self.last_kink:  # as a girder is, under a topping that takes all the force
            return np.zeros(at_face.shape), np.zeros(at_face.shape) if with_moment else None
        orders, count = self.degree + 1 + with_moment, len(self.kinks)
        moments = np.empty((orders, count, *at_face.shape))
        depths = np.minimum(np.maximum((self.kinks - at_face) / rate, 0.0), self.height, out=moments[0])
        for m in range(1, orders):
            np.multiply(moments[m - 1], depths, out=moments[m])
        if self.is_rectangle:
            moments *= self.table[1, :orders, 1, None, None, None]
        else:
            signed = np.copysign(depths, curvature)
            rows = self.corners.searchsorted(signed + self.shifts if len(self.parts) > 1 else signed)
            constant, plain, sloped = self.table[:, :orders].take(rows, axis=2)
            sloped *= depths
            sloped += plain
            moments *= sloped
            moments += constant
        within = (moments[:, 1:] - moments[:, :-1]).reshape(orders, count - 1, -1)
        terms = (self.factors @ within).reshape(orders, -1, *at_face.shape)
        # Horner's rule. To multiply by the strain is to take `at_face` of each moment and `rate` of the next.
        sums = terms[:, -1]
        for power in range(self.degree - 1, -1, -1):
            sums = at_face * sums[:-1] + rate * sums[1:] + terms[: len(sums) - 1, power]
        if self.scale is not None:
            sums = sums * self.scale
        return sums[0], np.sign(curvature) * sums[1] - arm * sums[0] if with_moment else None

    def plain(self) -> PlainResultants:
        """For one section."""
        height, middle, parts = self.height, member_of(self.middle, 0), self.parts
        locked_strain, locked_curvature = (member_of(value, 0) for value in self.locked or (0.0, 0.0))
        scale = 1.0 if self.scale is None else member_of(self.scale, 0)

        def resultants(strain: float, curvature: float) -> tuple[float, float]:
            curvature = curvature + locked_curvature + FLAT
            side = 1.0 if curvature > 0 else -1.0
            arm = side * height / 2 + middle
            face, rate = strain + locked_strain - curvature * arm, side * curvature
            force = moment = 0.0
            for (corners, rows), pieces in parts:
                n0 = n1 = n2 = n3 = 0.0
                for kink, constant, slope, bend in pieces:
                    if kink <= face:
                        continue
                    z = z if (z := (kink - face) / rate) < height else height
                    c0, c1, c2, c3, p0, p1, p2, p3, s0, s1, s2, s3 = rows[bisect_left(corners, side * z)]
                    zz = z * z
                    m0, m1 = c0 + z * (p0 + z * s0), c1 + zz * (p1 + z * s1)
                    m2, m3 = c2 + zz * z * (p2 + z * s2), c3 + zz * zz * (p3 + z * s3)
                    # The stress by the powers of the depth.
                    a, b = constant + face * (slope + face * bend), rate * (slope + 2 * face * bend)
                    c = rate * rate * bend
                    force += a * (m0 - n0) + b * (m1 - n1) + c * (m2 - n2)
                    moment += a * (m1 - n1) + b * (m2 - n2) + c * (m3 - n3)
                    n0, n1, n2, n3 = m0, m1, m2, m3
            return scale * force, scale * (side * moment - arm * force)

        return resultants


def _carrying(pieces: Pieces) -> list[tuple[float, ...]]:
    """The strain at which each piece ends, and its factors: from where stress begins to where it ends."""
    # A uniform strain that stands right at a kink, such as the cracking strain, has not passed it.
    ends = [-math.inf, *[kink + 4e-16 * abs(kink) for kink in pieces.kinks], math.inf]
    carrying = [i for i, piece in enumerate(pieces.factors) if any(piece)] or [0]
    first, last = carrying[0], carrying[-1]
    return [(ends[first], 0.0, 0.0, 0.0), *[(ends[i + 1], *pieces.factors[i]) for i in range(first, last + 1)]]
