"""Traffic is placed for a fixed set of sections, and its effects are read off between them.

Placing it costs far more than all the checks, and a girder may ask for several hundred stations. Effects are by the
parts of the traffic, the four bounds, moment and shear, and targets: the stations, and then those of the supports.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise
from typing import TypeAlias

import numpy as np
from scipy.interpolate import Akima1DInterpolator

from engine.calc.arrays import Array
from engine.deck.surface import Seat

Placing: TypeAlias = Callable[[Array], Array]  # from stations to effects

# As shares of the span. A girder's share of the shear changes fastest beside a bearing.
_NEAR_AN_END = np.array([0.005, 0.0125, 0.0375])
_SECTIONS = np.unique([*np.linspace(0, 1, 41), *_NEAR_AN_END, *(1 - _NEAR_AN_END)])
# In mm: how far from a bearing or a diaphragm the section on either side of it stands.
_BESIDE = 1e-3


class _Stretch:
    """Between two jumps."""

    def __init__(self, sections: Array, values: Array) -> None:
        self._sections, self._shears = sections, values[:, :2, 1]
        self._curve = Akima1DInterpolator(sections, values, axis=-1, method="makima")

    def at(self, stations: Array) -> Array:
        stations = np.clip(stations, *self._sections[[0, -1]])
        found: Array = self._curve(stations)
        # The shear that goes with a moment jumps where another axle comes to govern, or the vehicle turns round.
        # So it is the larger of those at the sections on either side.
        low = self._shears[..., np.searchsorted(self._sections, stations + _BESIDE / 10) - 1]
        high = self._shears[..., np.searchsorted(self._sections, stations - _BESIDE / 10)]
        found[:, :2, 1] = np.where(np.abs(low.sum(axis=0)) >= np.abs(high.sum(axis=0)), low, high)
        return found


class Tabulated:
    """The effects jump or kink at the `edges`, and are placed on either side of those and on the `grid` between."""

    def __init__(self, placing: Placing, edges: Array, grid: Array) -> None:
        edges = np.sort(edges)
        edges = edges[np.diff(edges, prepend=-np.inf) > 10 * _BESIDE]
        self._edges, clear, sections = edges, np.ptp(edges) / 500, []
        for start, end in pairwise(edges):
            inner = grid[(grid > start + clear) & (grid < end - clear)].tolist() or [(start + end) / 2]
            sections.append(np.array([start + _BESIDE, *inner, end - _BESIDE]))
        ends = np.cumsum([len(each) for each in sections])
        *values, self._supports = np.split(placing(np.concatenate(sections)), ends, axis=-1)
        self._stretches = list(map(_Stretch, sections, values))

    def at(self, stations: Array) -> Array:
        found, which = np.empty((*self._supports.shape[:-1], len(stations))), self._edges[1:-1].searchsorted(stations)
        for i in np.unique(which):
            found[..., which == i] = self._stretches[i].at(stations[which == i])
        return np.concatenate([found, self._supports], axis=-1)


def on_a_simple_span(placing: Placing, seat: Seat) -> Placing:
    """On a cantilever, or right on a jump, the traffic is placed for the station itself."""
    edges, (left, right) = np.unique([0.0, *seat.jumps, seat.span]), seat.cantilevers
    table = Tabulated(placing, edges, seat.span * _SECTIONS)

    def at(stations: Array) -> Array:
        found, before, after = table.at(stations), stations < 0, stations > seat.span
        found[..., :-2] *= ~(before | after)
        if len(apart := np.flatnonzero(np.isin(stations, edges) | before & (left > 0) | after & (right > 0))):
            found[..., apart] = placing(stations[apart])[..., :-2]
        return found

    return at


def remembering(placing: Placing) -> Placing:
    """Of a simple span. A station that was asked for before is not worked out again."""
    columns, known = dict[float, int](), list[Array]()

    def at(stations: Array) -> Array:
        keys = stations.round(7).tolist()
        if new := {key: s for key, s in zip(keys, stations.tolist(), strict=True) if key not in columns}:
            found = placing(np.array([*new.values()]))
            known[:] = [np.concatenate([*(each[..., :-2] for each in known), found], axis=-1)]
            columns.update({key: len(columns) + i for i, key in enumerate(new)})
        return known[0][..., [*map(columns.__getitem__, keys), -2, -1]]

    return at


def turned(placing: Placing, span: float, beyond: float = -np.inf) -> Placing:
    """Stations `beyond` that one have the effects of those as far from the other bearing, as in a mirror."""

    def at(stations: Array) -> Array:
        found, own = placing(np.where(stations > beyond, span - stations, stations)), np.flatnonzero(stations > beyond)
        found[..., own] = found[:, [0, 1, 3, 2]][..., own] * np.array([[1.0], [-1.0]])
        found[..., -2:] = found[..., [-1, -2]]
        return found

    return at
