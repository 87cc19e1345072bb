"""The state in which a prestressed or axially loaded section carries no moment, where its curve starts."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from engine.section.inputs import NO_STRAIN
from engine.section.lines import Balancer

_MAX_STEPS = 10
# The strains of the cracked and the compressed face that are tried, over those of the uncracked section.
_OPENING = np.geomspace(1, 300, 14)
_SHORTENING = np.geomspace(0.6, 8, 10)[:, None]


class Point(NamedTuple):
    strain: float  # at the reference level
    curvature: float

    def at(self, arm: float) -> float:
        return self.strain - self.curvature * arm


def cracking_strain(breakpoints: tuple[float, ...]) -> float:
    """Zero for a concrete that carries no tension."""
    return next((strain for strain in breakpoints if strain > 0), 0.0)


def unloaded_state(balancer: Balancer) -> Point | None:
    """By Newton's method. None if that meets a state which is not stable, as it may where a law softens."""
    section = balancer.integrator.section
    locked = any(part.locked is not NO_STRAIN for part in section.parts)
    if not (balancer.N or locked or any(layer.prestrain for layer in section.layers)):
        return Point(0.0, 0.0)
    point, _ = _step(balancer, Point(-1e-5, 0.0))
    point = point and _allowing_for_cracks(balancer, point)
    for _ in range(_MAX_STEPS):
        if point is None:
            break
        following, balanced = _step(balancer, point)
        if balanced and following:
            return point
        point = following
    return None


def _step(balancer: Balancer, point: Point) -> tuple[Point | None, bool]:
    """The next estimate, and whether this one is in equilibrium."""
    height = float(balancer.integrator.section.height)
    probe = 1e-6 * max(abs(point.strain), abs(point.curvature) * height) + 1e-14
    strains, curvatures = (
        (point.strain, point.strain + probe, point.strain),
        (*[point.curvature] * 2, point.curvature + probe / height),
    )
    if plain := balancer.integrator.plain:
        trials = list(map(plain, strains, curvatures))
    else:
        trials = np.hstack(balancer.integrator.resultants(*np.array([strains, curvatures])[..., None])).tolist()
    (force, moment), (a, c), (b, d) = [(force - balancer.N, moment / height) for force, moment in trials]
    a, b, c, d = a - force, b - force, c - moment, d - moment
    balanced = max(abs(force), abs(moment)) <= balancer.tolerance
    if not (a > 0 and a * d > b * c):
        return None, balanced
    scale = probe / (a * d - b * c)
    change = Point(scale * (b * moment - d * force), scale * (c * force - a * moment) / height)
    return Point(point.strain + change.strain, point.curvature + change.curvature), balanced


def _allowing_for_cracks(balancer: Balancer, elastic: Point) -> Point:
    """A better estimate where prestress cracks a face: from there, Newton's method alone is slow or gets lost."""
    section = balancer.integrator.section
    low, high = float(section.bottom - section.reference), float(section.top - section.reference)
    opened, closed = (low, high) if elastic.curvature > 0 else (high, low)
    part = min(section.parts, key=lambda p: p.shape.bottom if elastic.curvature > 0 else -p.shape.top)
    stretch = elastic.at(opened) + float(part.locked.at(opened + section.reference))
    if stretch <= cracking_strain(part.law.breakpoints) or elastic.at(closed) >= 0:
        return elastic
    face = elastic.at(opened) + stretch * (_OPENING - 1)
    grid = (face - elastic.at(closed) * _SHORTENING) / (closed - opened)
    forces, moments = balancer.integrator.resultants(face + grid * opened, grid)
    # For each opening: the first balance of forces, and the moment there. It is wanted where that moment passes zero.
    sense, previous = math.copysign(1, elastic.curvature), None
    for strain, *column in zip(
        face.tolist(), grid.T.tolist(), (forces - balancer.N).T.tolist(), moments.T.tolist(), strict=True
    ):
        balance = next(_balances(*column), None)
        if previous and balance and sense * previous[2] < 0 <= sense * balance[1]:
            share = previous[2] / (previous[2] - balance[1])
            curvature = previous[1] + share * (balance[0] - previous[1])
            return Point(previous[0] + share * (strain - previous[0]) + curvature * opened, curvature)
        previous = balance and (strain, *balance)
    return elastic


def _balances(curvatures: list[float], forces: list[float], moments: list[float]) -> Iterator[tuple[float, float]]:
    """The curvature and the moment wherever the forces fall through zero."""
    for i, (before, after) in enumerate(pairwise(forces)):
        if before > 0 >= after:
            share = before / (before - after)
            yield (
                curvatures[i] + share * (curvatures[i + 1] - curvatures[i]),
                moments[i] + share * (moments[i + 1] - moments[i]),
            )
