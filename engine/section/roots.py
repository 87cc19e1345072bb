"""Many bracketed roots at once, by the Anderson-Björck method."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from engine.calc.arrays import Array, Mask
from engine.section.inputs import Batch, member_of

# The residual of one search, by its position among them, in plain numbers.
Alone: TypeAlias = Callable[[int], Callable[[float], float]]

_MAX_STEPS = 120
# Interpolation has settled any well-behaved root by now. From here on, every other step halves the bracket.
_PATIENCE = 10
# So few searches are quicker one by one than as an array.
_FEW = 8


def find_roots(
    residual: Callable[[Array], Array],
    a: Array,
    b: Array,
    at_a: Array,
    at_b: Array,
    tolerance: Batch,
    alone: Alone | None = None,
) -> tuple[Array, Mask]:
    """Where `residual` vanishes between `a` and `b`, and whether it does.

    Brackets without a change of sign are left alone, and count as found only if `b` is a root.
    """
    found = np.abs(at_b) <= tolerance
    searching = (at_a * at_b < 0) & ~found
    count = np.count_nonzero(searching)
    with np.errstate(all="ignore"):
        for step in range(_MAX_STEPS):
            if not count:
                break
            if alone and count <= _FEW:
                b = b.copy()
                for i in searching.ravel().nonzero()[0].tolist():
                    ends = a.item(i), b.item(i), at_a.item(i), at_b.item(i)
                    b.flat[i], found.flat[i] = find_root(alone(i), *ends, member_of(tolerance, i))
                break
            share: Batch = at_b / (at_b - at_a)
            if step >= _PATIENCE and step % 2:
                share = 0.5
                searching &= np.abs(b - a) > 1e-15 * np.abs(b)
            trial = np.where(searching, b + share * (a - b), b)
            at_trial = residual(trial)
            miss = np.abs(at_trial)
            found = miss <= tolerance
            searching &= miss > tolerance
            if count := np.count_nonzero(searching):
                left = 1 - at_trial / at_b
                crossed = left > 1
                a, at_a = np.where(crossed, b, a), np.where(crossed, at_b, at_a * np.maximum(left, 0.1))
            b, at_b = trial, at_trial
    return b, found


def find_root(
    residual: Callable[[float], float], a: float, b: float, at_a: float, at_b: float, tolerance: float
) -> tuple[float, bool]:
    """One search, in plain numbers."""
    for step in range(_MAX_STEPS):
        if abs(at_b) <= tolerance or not (at_a * at_b < 0 and abs(b - a) > 1e-15 * abs(b)):
            break
        trial = b + (0.5 if step >= _PATIENCE and step % 2 else at_b / (at_b - at_a)) * (a - b)
        at_trial = residual(trial)
        left = 1 - at_trial / at_b
        a, at_a = (b, at_b) if left > 1 else (a, at_a * max(left, 0.1))
        b, at_b = trial, at_trial
    return b, abs(at_b) <= tolerance


def first_fall(grid: Array, values: Array) -> tuple[Array, Array, Array, Array]:
    """For each column, the first step of `grid` over which `values` fall through zero: its ends and their values.

    Where there is none, both ends are the point that comes nearest to zero.
    """
    falls, width = (values[:-1] > 0) & (values[1:] <= 0), values.shape[1]
    row, column = falls.argmax(axis=0, keepdims=True), np.arange(width)
    start = row * width + column
    found = falls.take(start)
    if np.count_nonzero(found) < width:
        start = np.where(found, start, np.abs(values).argmin(axis=0) * width + column)
    end = start + found * width
    a, b = (start, end) if grid.shape[1] == width else (start // width, end // width)
    return grid.take(a), grid.take(b), values.take(start), values.take(end)
