"""A traffic model placed on an influence surface, for the largest and the least of each effect at each target.

A case is one bound at one target, in the order of `BOUNDS`. Each keeps the moment and the shear that act together.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from engine.calc.arrays import Array
from engine.deck.lanes import Places, best_layout, lane_places
from engine.deck.surface import Surface
from engine.deck.vehicles import DRIVEN, SENSE, worst_stances
from engine.model.traffic import RoadVehicle, TrafficModel

PARTS = ("axles", "spread load", "footways")
# Spread loads are summed over this many strips between two girders.
_STRIPS = 6


class Road(NamedTuple):
    kerbs: tuple[float, float]
    footways: tuple[tuple[float, float], ...]
    lanes: int  # that may be loaded
    lane_width: float


class Placed(NamedTuple):
    """The last axis is the cases. A lane's figures are nan where it is empty."""

    effects: Array  # by `PARTS`, by the moment and the shear
    vehicle: Array  # which of the model's
    lanes: Array  # by lane number: its centre, its load's centre, the first axle's s, the direction, the gap's growth


class Position(NamedTuple):
    """One case of `Placed`."""

    surface: Surface
    model: TrafficModel
    target: int
    bound: int
    effects: Array
    vehicle: int
    lanes: Array


def position_of(surface: Surface, model: TrafficModel, road: Road, target: int, bound: int) -> Position:
    case = bound * len(surface.targets) + target
    effects, vehicle, lanes = (each[..., case] for each in placed(surface, model, road))
    return Position(surface, model, target, bound, effects, int(vehicle), lanes)


def placed(surface: Surface, model: TrafficModel, road: Road) -> Placed:
    across = _Across(surface, model, road)
    tried = [across.under(vehicle) for vehicle in model.vehicles or (RoadVehicle(),)]
    effects, lanes = (np.array(each) for each in zip(*tried, strict=True))
    worst = across.driven(effects.sum(axis=1).transpose(2, 1, 0)).argmax(axis=1)
    cases = np.arange(len(worst))
    found = Placed(np.moveaxis(effects[worst, ..., cases], 0, -1), worst, np.moveaxis(lanes[worst, ..., cases], 0, -1))
    for start, end in road.footways if model.footway else ():
        found.effects[2] += model.footway * across.adverse(np.array([start]), np.array([end]))[..., 0].T
    return found


def by_lane(factors: Sequence[float], lane: int) -> float:
    return factors[min(lane, len(factors) - 1)]


@dataclass(frozen=True, eq=False)
class _Across:
    surface: Surface
    model: TrafficModel
    road: Road

    @cached_property
    def loaded_width(self) -> float:
        return min(self.model.loaded_width or np.inf, self.road.lane_width)

    @cached_property
    def places(self) -> Places:
        road, seat = self.road, self.surface.seat
        if seat.grillage is None:
            centres = road.kerbs[0] + road.lane_width * (np.arange(road.lanes, dtype=np.float64) + 0.5)
            return Places(centres, centres)
        play = (road.lane_width - self.loaded_width) / 2
        return lane_places(road.kerbs, road.lane_width, road.lanes, play, self.model.track, seat.positions, seat.line)

    def driven(self, effects: Array) -> Array:
        """Of cases by the two effects by anything: the effect that each case drives, positive where it is adverse."""
        by_bound = effects.reshape(4, -1, *effects.shape[1:])
        return np.concatenate([SENSE[i] * by_bound[i, :, DRIVEN[i]] for i in range(4)])

    @cached_property
    def _summed(self) -> tuple[Array, Array]:
        """Edges of strips, and what a unit load on all adverse areas up to each does: cases by effects by edges."""
        seat, road = self.surface.seat, self.road
        marks = np.array([*road.kerbs, *(y for footway in road.footways for y in footway)])
        step = seat.grillage.spacing / _STRIPS if seat.grillage else float(np.ptp(marks))
        grid = seat.positions[0] + step * np.arange(
            *np.round((np.array([marks.min(), marks.max()]) - seat.positions[0]) / step + [0, 1])
        )
        edges = np.unique(np.clip([*marks, *grid], marks.min(), marks.max()))
        pieces = self.surface.pieces
        areas = pieces.reshape(-1, pieces.shape[-1]) @ (seat.loadings((edges[1:] + edges[:-1]) / 2) * np.diff(edges))
        areas = areas.reshape(*pieces.shape[:3], -1)
        whole, strips = areas.sum(axis=1), []
        for driven in (0, 1):
            positive = np.einsum("tpey,tpy->tey", areas, (areas[:, :, driven] > 0).astype(float))
            strips += [positive, whole - positive]
        return edges, np.pad(np.concatenate(strips).cumsum(axis=-1), ((0, 0), (0, 0), (1, 0)))

    def adverse(self, start: Array, end: Array) -> Array:
        """Cases by effects by strips: a unit load on the adverse areas between each start and end."""
        edges, summed = self._summed
        place = np.interp([start, end], edges, np.arange(len(edges)))
        i = np.minimum(place.astype(int), len(edges) - 2)
        up_to = summed[..., i] * (1 - place + i) + summed[..., i + 1] * (place - i)
        return np.asarray(up_to[:, :, 1] - up_to[:, :, 0])

    def under(self, vehicle: RoadVehicle) -> tuple[Array, Array]:
        """`effects` and `lanes` of `Placed`."""
        model, road, (centres, loads) = self.model, self.road, self.places
        axles, stance = worst_stances(self.surface, model, vehicle, loads)
        has_spread = bool(vehicle.spread or model.remaining)
        strip = self.adverse(loads - self.loaded_width / 2, loads + self.loaded_width / 2) if has_spread else 0 * axles
        pressure = vehicle.spread * vehicle.spread_dynamic
        # The remaining area's load lies everywhere, so that a lane adds only what it has beyond that.
        factors = [
            (by_lane(model.axle_factors, lane), pressure * by_lane(model.spread_factors, lane) - model.remaining)
            for lane in range(road.lanes)
        ]
        kinds = max(len(model.axle_factors), len(model.spread_factors))
        by_axles, by_strip = self.driven(axles), self.driven(strip)
        values = [on_axles * by_axles + np.round(spread, 12) * by_strip for on_axles, spread in factors[:kinds]]
        slots = best_layout(values, centres, road.lane_width, road.lanes, model.presence)
        cases, is_loaded = np.arange(len(axles)), slots >= 0
        effects = np.zeros((len(PARTS), 2, len(cases)))
        for slot, (on_axles, spread) in zip(slots, factors, strict=True):
            effects[0] += on_axles * axles[cases, :, slot].T * (slot >= 0)
            effects[1] += spread * strip[cases, :, slot].T * (slot >= 0)
        effects *= np.array(model.presence)[np.clip(is_loaded.sum(axis=0), 1, len(model.presence)) - 1]
        if model.remaining:
            effects[1] += model.remaining * self.adverse(*np.array(road.kerbs)[:, None])[..., 0].T
        lanes = np.stack([centres[slots], loads[slots], *stance[:, cases, slots]], axis=1)
        return effects, np.where(is_loaded[:, None], lanes, np.nan)
