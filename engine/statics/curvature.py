"""The shape that a curvature gives a beam on two supports."""

from typing import TypeAlias

import numpy as np

from engine.calc.arrays import Array

Supports: TypeAlias = tuple[float, float]


def deflection_of(curvature: Array, x: Array, supports: Supports) -> Array:
    """Downward from the supports, for a sagging curvature that is linear between stations (last axis)."""
    _, rise = _integrated(curvature, x)
    left, right = (interpolated(rise, x, at)[..., None] for at in supports)
    deflection: Array = left + (right - left) * (x - supports[0]) / (supports[1] - supports[0]) - rise
    return deflection


def rotations_of(curvature: Array, x: Array, supports: Supports) -> Array:
    """At the left and the right support (last axis), each positive as under a sagging span."""
    slope, rise = _integrated(curvature, x)
    chord = (interpolated(rise, x, supports[1]) - interpolated(rise, x, supports[0])) / (supports[1] - supports[0])
    return np.stack([chord - interpolated(slope, x, supports[0]), interpolated(slope, x, supports[1]) - chord], axis=-1)


def _integrated(curvature: Array, x: Array) -> tuple[Array, Array]:
    """Slope and rise from the first station."""
    step, before, after = x[1:] - x[:-1], curvature[..., :-1], curvature[..., 1:]
    slope, rise = np.zeros((2, *curvature.shape))
    both = before + after
    np.add.accumulate(step / 2 * both, axis=-1, out=slope[..., 1:])
    np.add.accumulate(step * (slope[..., :-1] + step / 6 * (before + both)), axis=-1, out=rise[..., 1:])
    return slope, rise


def interpolated(values: Array, x: Array, at: float) -> Array:
    """The values at one place, linear between stations (last axis)."""
    i = min(max(int(x.searchsorted(at)), 1), len(x) - 1)
    share = (at - x.item(i - 1)) / (x.item(i) - x.item(i - 1))
    result: Array = values[..., i - 1] * (1 - share) + values[..., i] * share
    return result
