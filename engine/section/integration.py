"""The axial force and moment of a plane of strain.

A law of polynomials is integrated in closed form. Under any other, a part is cut at its corners and wherever its law
kinks, and each piece is integrated by Gauss's rule. Arrays run (pieces, trials, batch).
"""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Sequence
from functools import cache, cached_property
from typing import Any, NamedTuple, cast

import numpy as np

from engine.calc.arrays import Array
from engine.materials.laws.base import Law
from engine.section.geometry import Profile, Rectangles
from engine.section.inputs import FLAT, NO_STRAIN, Batch, ConcretePart, CrossSection
from engine.section.polynomials import Pieces, PlainResultants, PolynomialParts, pieces_of

# Gauss points on a piece of a law that is no polynomial.
_SMOOTH_POINTS = 7
# Trials are taken in groups of about this many points, which stay in the processor's cache and bound the memory.
_CACHED = 16_000


def stacked(values: Sequence[Batch]) -> Array:
    """One row for each value, shaped to broadcast over trials and the batch."""
    sizes = [value.size for value in values if isinstance(value, np.ndarray)]
    if not sizes:
        return np.array(values, dtype=np.float64)[:, None, None]
    rows = np.empty((len(values), 1, max(sizes)))
    for i, value in enumerate(values):
        rows[i] = value
    return rows


def is_set(limit: Batch) -> bool:
    """Whether a limit may bind anywhere in the batch."""
    return isinstance(limit, np.ndarray) or abs(limit) < np.inf


@cache
def _gauss(count: int, pieces: int) -> tuple[Array, Array]:
    """Points on (0, 1), and the weights of those points in all pieces."""
    points, weights = np.polynomial.legendre.leggauss(count)
    return points.reshape(-1, 1, 1, 1) / 2 + 0.5, np.repeat(weights / 2, pieces)


def _summed(weights: Array, values: Array) -> Array:
    # A product is several times quicker than `sum` on arrays this small.
    return np.asarray(weights.dot(values.reshape(len(weights), -1)).reshape(values.shape[-2:]))


class GaussPart:
    def __init__(self, part: ConcretePart, reference: Batch) -> None:
        shape, degree = part.shape, part.law.degree
        self.stress = part.law.stress
        self.locked = None if part.locked is NO_STRAIN else (part.locked.at(reference), part.locked.curvature)
        self.kinks = stacked(part.law.breakpoints)
        self.lines: Array | None = None
        width: Batch
        if isinstance(shape, Rectangles):
            self.edges, width = stacked([shape.bottom, shape.top]) - reference, shape.width
        else:
            shape = shape.simplified
            self.edges, width = shape.levels[:, None, None] - reference, shape.lower[0]
            if len(shape.lower) > 1 or shape.upper[0] != width:
                self.lines, self.corners, width = shape.width_lines, shape.levels[1:-1] - shape.bottom, 1.0
        self.low, self.high = self.edges[0], self.edges[-1]
        self.scale = width * part.stress_scale
        # A sloping side adds one degree to the integrand, and the lever arm another.
        counts = [
            _SMOOTH_POINTS if degree is None else (degree + (self.lines is not None) + arm) // 2 + 1 for arm in (0, 1)
        ]
        self.rules = [_gauss(count, len(self.edges) + len(self.kinks) - 1) for count in counts]
        self.batched = (self.edges, self.kinks, self.scale, *(self.locked or ()))
        self.points = len(self.rules[0][1])

    def resultants(self, strain: Array, curvature: Array, with_moment: bool) -> tuple[Array, Array | None]:
        if self.locked:
            strain, curvature = strain + self.locked[0], curvature + self.locked[1]
        count = len(self.edges)
        cuts = np.empty((count + len(self.kinks), *strain.shape))
        cuts[:count] = self.edges
        np.minimum(np.maximum((strain - self.kinks) / (curvature + FLAT), self.low), self.high, out=cuts[count:])
        cuts.sort(axis=0)
        points, weights = self.rules[with_moment]
        start = cuts[:-1]
        depth = cuts[1:] - start
        levels = start + points * depth
        forces = self.stress(strain - curvature * levels) * depth
        if self.lines is not None:
            heights = levels - self.low
            base, taper = self.lines.take(self.corners.searchsorted(heights[len(heights) // 2]), axis=1)
            forces *= base + taper * heights
        force = _summed(weights, forces) * self.scale
        return force, _summed(weights, forces * levels) * -self.scale if with_moment else None


def part_integrators(parts: Sequence[ConcretePart], reference: Batch) -> list[PolynomialParts | GaussPart]:
    """Fewer than the parts, where some can be integrated together."""
    found: list[PolynomialParts | GaussPart] = []
    alike: dict[object, list[tuple[ConcretePart, Profile, Pieces]]] = {}
    for part in parts:
        if isinstance(part.shape, Profile) and (pieces := pieces_of(part.law)):
            scale = id(part.stress_scale) if isinstance(part.stress_scale, np.ndarray) else part.stress_scale
            alike.setdefault((part.locked, scale), []).append((part, part.shape.simplified, pieces))
        else:
            found.append(GaussPart(part, reference))
    return found + [PolynomialParts(together, reference) for together in alike.values()]


class _Group(NamedTuple):
    """Layers that share a law, or the concrete that layers displace, as a negative area."""

    law: Law
    arm: Array
    area: Array
    prestrain: Array | None
    cap: Array | None
    carries_below: float = math.inf  # the strain beyond which its law gives no stress

    def forces(self, strain: Array, curvature: Array) -> Array | None:
        """None where all are nil."""
        law, arm, area, prestrain, cap, carries_below = self
        strain = strain - curvature * arm
        if prestrain is not None:
            strain = strain + prestrain
        if carries_below < math.inf and strain.min() > carries_below:
            return None
        stress = law.stress(strain)
        return area * (stress if cap is None else np.minimum(stress, cap))


class Integrator:
    """A section laid out for many evaluations. Planes are given by their strain at the reference level.

    Strains and curvatures run (trials, batch), and the strains span the whole batch.
    """

    def __init__(self, section: CrossSection) -> None:
        self.section = section
        self.parts = part_integrators(section.parts, section.reference)
        self.groups = [*self._steel(), *(self._displaced() if section.steel_displaces_concrete else ())]
        batched: list[Batch | None] = [a for group in self.groups for a in group[1:5]]
        batched += [a for part in self.parts for a in part.batched]
        self.size = max([a.shape[-1] for a in batched if isinstance(a, np.ndarray) and a.ndim], default=1)
        points = max([len(section.layers), *(part.points for part in self.parts)])
        varies_by_trial = any(getattr(part.stress_scale, "ndim", 0) > 1 for part in section.parts)
        self._most_planes = math.inf if varies_by_trial else _CACHED // points

    def force(self, strain: Array, curvature: Array) -> Array:
        return self._integrated(strain, curvature, False)[0]

    def resultants(self, strain: Array, curvature: Array) -> tuple[Array, Array]:
        return cast(tuple[Array, Array], self._integrated(strain, curvature, True))

    @cached_property
    def plain(self) -> PlainResultants | None:
        """Only for one section, whose laws are all made of polynomials."""
        parts = [part for part in self.parts if isinstance(part, PolynomialParts)]
        if self.size > 1 or len(parts) < len(self.parts) or self._most_planes == math.inf:
            return None
        concrete = [part.plain() for part in parts]
        steel: list[tuple[Pieces, float, float, float, float]] = []
        for law, arms, areas, prestrains, caps, _ in self.groups:
            if not (pieces := pieces_of(law)):
                return None
            for i in range(len(arms)):
                prestrain = 0.0 if prestrains is None else prestrains.item(i)
                steel.append(
                    (pieces, arms.item(i), areas.item(i), prestrain, math.inf if caps is None else caps.item(i))
                )

        def resultants(strain: float, curvature: float) -> tuple[float, float]:
            force = moment = 0.0
            for part in concrete:
                own = part(strain, curvature)
                force, moment = force + own[0], moment + own[1]
            for (kinks, factors), arm, area, prestrain, cap in steel:
                stretch = strain - curvature * arm + prestrain
                constant, slope, bend = factors[bisect_left(kinks, stretch)]
                stress = constant + stretch * (slope + stretch * bend)
                pull = area * (cap if stress > cap else stress)
                force, moment = force + pull, moment - pull * arm
            return force, moment

        return resultants

    def _integrated(self, strain: Array, curvature: Array, with_moment: bool) -> tuple[Array, Any]:
        if strain.size > self._most_planes and len(strain) > 1:
            half, curvature = len(strain) // 2, np.broadcast_to(curvature, strain.shape)
            low, high = (self._integrated(strain[s], curvature[s], with_moment) for s in (np.s_[:half], np.s_[half:]))
            return np.concatenate([low[0], high[0]]), np.concatenate([low[1], high[1]]) if with_moment else None
        moment: Any
        force, moment = self.parts[0].resultants(strain, curvature, with_moment)
        for part in self.parts[1:]:
            more = part.resultants(strain, curvature, with_moment)
            force, moment = force + more[0], moment + more[1] if with_moment else None
        for group in self.groups:
            if (forces := group.forces(strain, curvature)) is None:
                continue
            force = force + np.add.reduce(forces)
            if with_moment:
                moment = moment - np.add.reduce(forces * group.arm)
        return force, moment

    def _steel(self) -> list[_Group]:
        groups = []
        for law in {id(layer.law): layer.law for layer in self.section.layers}.values():
            layers = [layer for layer in self.section.layers if layer.law is law]
            caps, prestrains = [layer.stress_cap for layer in layers], [layer.prestrain for layer in layers]
            groups.append(
                _Group(
                    law,
                    stacked([layer.level for layer in layers]) - self.section.reference,
                    stacked([layer.area for layer in layers]),
                    stacked(prestrains) if any(isinstance(one, np.ndarray) or one for one in prestrains) else None,
                    stacked(caps) if any(is_set(cap) for cap in caps) else None,
                )
            )
        return groups

    def _displaced(self) -> list[_Group]:
        groups = []
        for i, part in enumerate(self.section.parts):
            if layers := [layer for layer in self.section.layers if layer.part == i]:
                level = stacked([layer.level for layer in layers])
                area = -part.stress_scale * stacked([layer.area for layer in layers])
                locked = None if part.locked is NO_STRAIN else part.locked.at(level)
                pieces = pieces_of(part.law) if isinstance(part.shape, Profile) else None
                end = pieces.kinks[-1] if pieces and not any(pieces.factors[-1]) else math.inf
                groups.append(_Group(part.law, level - self.section.reference, area, locked, None, end))
        return groups
