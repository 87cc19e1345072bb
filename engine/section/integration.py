"""The axial force and moment of a plane of strain.

A law of polynomials is integrated in closed form. Under any other, a part is cut at its corners and wherever its law
kinks, and each piece is integrated by Gauss's rule. Arrays run (pieces, trials, batch).
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import cache, cached_property
from typing import Any, cast

import numpy as np

from engine.calc.arrays import Array
from engine.section.fibres import Fibres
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


def _steel(section: CrossSection) -> Iterator[Fibres]:
    for law in {id(layer.law): layer.law for layer in section.layers}.values():
        layers = [layer for layer in section.layers if layer.law is law]
        caps, prestrains = [layer.stress_cap for layer in layers], [layer.prestrain for layer in layers]
        yield Fibres(
            law,
            pieces_of(law),
            stacked([layer.level - section.reference for layer in layers]),
            stacked([layer.area for layer in layers]),
            stacked(prestrains) if any(isinstance(one, np.ndarray) or one for one in prestrains) else None,
            stacked(caps) if any(map(is_set, caps)) else None,
        )


def _displaced(section: CrossSection) -> Iterator[Fibres]:
    """As negative areas."""
    for i, part in enumerate(section.parts if section.steel_displaces_concrete else ()):
        if layers := [layer for layer in section.layers if layer.part == i]:
            level = stacked([layer.level for layer in layers])
            area = -part.stress_scale * stacked([layer.area for layer in layers])
            locked = None if part.locked is NO_STRAIN else part.locked.at(level)
            pieces = pieces_of(part.law) if isinstance(part.shape, Profile) else None
            yield Fibres(part.law, pieces, level - section.reference, area, locked)


class Integrator:
    """A section laid out for many evaluations. Planes are given by their strain at the reference level.

    Strains and curvatures run (trials, batch), and the strains span the whole batch.
    """

    def __init__(self, section: CrossSection) -> None:
        self.section = section
        self._shares: list[PolynomialParts | GaussPart | Fibres] = [
            *part_integrators(section.parts, section.reference),
            *_steel(section),
            *_displaced(section),
        ]
        batched = [values for share in self._shares for values in share.batched if isinstance(values, np.ndarray)]
        self.size = max([values.shape[-1] for values in batched if values.ndim], default=1)
        points = max([share.points for share in self._shares])
        varies_by_trial = any(getattr(part.stress_scale, "ndim", 0) > 1 for part in section.parts)
        self._most_planes = math.inf if varies_by_trial else _CACHED // points

    def force(self, strain: Array, curvature: Array) -> Array:
        return self._integrated(strain, curvature, False)[0]

    def resultants(self, strain: Array, curvature: Array) -> tuple[Array, Array]:
        return cast(tuple[Array, Array], self._integrated(strain, curvature, True))

    @cached_property
    def plain(self) -> PlainResultants | None:
        """Only for one section, whose laws are all made of polynomials."""
        if self.size > 1 or self._most_planes == math.inf:
            return None
        shares = [own for share in self._shares if not isinstance(share, GaussPart) and (own := share.plain())]
        if len(shares) < len(self._shares):
            return None

        def resultants(strain: float, curvature: float) -> tuple[float, float]:
            force = moment = 0.0
            for share in shares:
                own = share(strain, curvature)
                force, moment = force + own[0], moment + own[1]
            return force, moment

        return resultants

    def _integrated(self, strain: Array, curvature: Array, with_moment: bool) -> tuple[Array, Any]:
        if strain.size > self._most_planes and len(strain) > 1:
            half, curvature = len(strain) // 2, np.broadcast_to(curvature, strain.shape)
            low, high = (self._integrated(strain[s], curvature[s], with_moment) for s in (np.s_[:half], np.s_[half:]))
            return np.concatenate([low[0], high[0]]), np.concatenate([low[1], high[1]]) if with_moment else None
        moment: Any
        force, moment = self._shares[0].resultants(strain, curvature, with_moment)
        for share in self._shares[1:]:
            more = share.resultants(strain, curvature, with_moment)
            force, moment = force + more[0], moment + more[1] if with_moment else None
        return force, moment
