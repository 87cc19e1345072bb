"""Where a check may be higher between two stations than at any of them, and the stations that would show it."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from engine.calc.arrays import Array, Mask
from engine.calc.check import UNBOUNDED, Check

# A peak is found to this share of the limit, or of itself where it is higher.
TOLERANCE = 0.001
# A gap narrower than this, in mm, is a known jump, or as fine as is worth having.
_FINEST = 0.05
_FEWEST_PARTS, _MOST_PARTS, _MOST_STATIONS = 4, 64, 600
# A check may rise this much faster in a gap than beside it. Stations cost less than a further round would.
_STEEPER = 1.5
# A check that falls this many times as steeply as it runs before and after has dropped at one place.
_DROP = 4


def stations_toward_peaks(checks: Iterable[Check], x: Array, is_edge: Mask | None = None) -> list[float]:
    """`is_edge` marks the stations at which a check that ends there is known to end."""
    along = [
        check.utilisations
        for check in checks
        if check.utilisations is not None and len(check.utilisations) == len(x) and (check.utilisation or 0) < UNBOUNDED
    ]
    if not along:
        return []
    used = np.array(along)
    top = np.fmax.reduce(used, axis=1, keepdims=True)
    tolerance = TOLERANCE * np.fmax(top, 1)
    with np.errstate(all="ignore"):
        left = _trend(used, x, tolerance)
        right = _Trend(*(values[:, ::-1] for values in _trend(used[:, ::-1], -x[::-1], tolerance)))
        excess = (_bounds(used, left, right) - top) / tolerance
        is_open = (excess > 1) & (x[1:] - x[:-1] > _FINEST)
    if not is_open.any():
        return []
    if is_edge is not None:
        is_open &= ~(is_edge[:-1] & np.isnan(used[:, 1:]) | is_edge[1:] & np.isnan(used[:, :-1]))
    found = set[float]()
    # Of very many gaps, only those go on that may rise the highest.
    for row, i in np.argwhere(is_open)[np.argsort(-excess[is_open], kind="stable")].tolist():
        at, near = (row, i), float(tolerance[row, 0])
        parts = set(_divided(_FEWEST_PARTS))
        if not np.isnan(left.smooth_peak[at]) or not np.isnan(right.smooth_peak[at]):
            parts |= set(_divided(2 * math.sqrt(excess[at])))
        else:
            for side, trend in enumerate((left, right)):
                sizes = top[row, 0] - used[row, i + side], trend.rise[at], trend.likely[at]
                parts.update(1 - s if side else s for s in _where_it_may_pass(*(size / near for size in sizes)))
        found.update((x[i] + (x[i + 1] - x[i]) * np.array(list(parts))).tolist())
        if len(found) > _MOST_STATIONS:
            break
    return sorted(found)


def _divided(parts: float) -> list[float]:
    """Shares of a gap, in at least so many parts. Those are halved, so that checks share their stations."""
    count = 2 ** math.ceil(math.log2(min(max(parts, 2), _MOST_PARTS)) - 1e-6)
    return [i / count for i in range(1, count)]


def _where_it_may_pass(below: float, rise: float, likely: float) -> list[float]:
    """Shares of a gap, from an end that is so far `below` the check's top, at which its trend may have passed that.

    All are in tolerances.
    """
    if not (rise := min(rise, _STEEPER * likely)) > below:
        return []
    shares = _divided(_STEEPER * likely)
    return [share for share in shares if share + shares[0] >= below / rise]


def _bounds(used: Array, left: _Trend, right: _Trend) -> Array:
    """Checks by gaps: the most that each may reach there.

    Where the trend from one side runs on to the station at the other, the check is smooth, and a parabola gives its
    peak. Where it bends down from both sides, it stays under the point at which the trends meet. Elsewhere it may keep
    rising from either side, up to a jump or to the end of where it applies.
    """
    start, end = used[:, :-1], used[:, 1:]
    over_end, over_start = start + left.rise - end, end + right.rise - start
    meeting = start + left.rise * over_start / (over_start + over_end)
    rising = np.fmax(start + np.maximum(left.rise, 0), end + np.maximum(right.rise, 0))
    is_bent, smooth = (over_end > 0) & (over_start > 0), np.fmax(left.smooth_peak, right.smooth_peak)
    return np.where(np.isnan(smooth), np.where(is_bent, meeting, rising), smooth)


class _Trend(NamedTuple):
    smooth_peak: Array  # nan where the trend misses the far end of the gap
    rise: Array  # across the gap, if the slope before it held
    likely: Array  # the size of that, unless that slope is steeper than both its neighbours, as at a jump


def _earlier(values: Array) -> Array:
    """Those of the gap before."""
    shifted = np.empty_like(values)
    shifted[..., 0], shifted[..., 1:] = np.nan, values[..., :-1]
    return shifted


def _trend(used: Array, x: Array, tolerance: Array) -> _Trend:
    """As seen from the left of each gap."""
    run = x[1:] - x[:-1]
    slope = (used[:, 1:] - used[:, :-1]) / np.where(run > _FINEST / 10, run, np.nan)
    before, both = _earlier(slope), run + _earlier(run)
    bend = (slope - before) / both
    misfit = np.fmin(np.abs(bend), np.abs(bend - _earlier(bend))) * (run * both)
    # The parabola through this gap's ends and the station before.
    vertex = np.where(bend < 0, (run / 2 - slope / (2 * bend)).clip(0, run), run * (slope > 0))
    peak = used[:, :-1] + vertex * (slope + bend * (vertex - run))
    # Where a check ends or drops in the first gap after a jump, only the slope before that jump tells how it may rise.
    further_back, following = _earlier(before), _earlier(slope[:, ::-1])[:, ::-1]
    stops = np.isnan(used[:, 1:]) | (slope < -_DROP * np.maximum(np.abs(following), further_back))
    before = np.where((_earlier(run) <= _FINEST / 10) & stops, further_back, before)
    turns_gently = (before * slope < 0) & (np.abs(slope) < np.abs(before))
    likely = np.fmin(np.abs(before), np.maximum(np.fmax(np.abs(further_back), 0), np.abs(slope) * ~turns_gently))
    return _Trend(np.where(misfit < tolerance, peak, np.nan), before * run, likely * run)
