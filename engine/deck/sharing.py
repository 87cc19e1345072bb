"""What each girder of one span takes of the traffic and of the finishes."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

import numpy as np

from engine.calc.arrays import Array
from engine.deck.between import Placing, on_a_simple_span, remembering, turned
from engine.deck.formulas import Factors, factors_of
from engine.deck.mirror import opposite_line
from engine.deck.placing import PARTS, Placed, Road, by_lane, placed
from engine.deck.stiffness import Structure
from engine.deck.surface import Seat, Surface
from engine.model.deck import Deck, GivenFactors
from engine.model.traffic import TrafficModel


def traffic_of(deck: Deck) -> dict[str, TrafficModel]:
    """Those that it names and those that they bring along, with its adjustment factors in them."""
    known = deck.known_traffic
    models = {
        name: known[name] for name in (*deck.traffic, *(more for name in deck.traffic for more in known[name].brings))
    }

    def times(own: Sequence[float], alphas: Sequence[float]) -> tuple[float, ...]:
        return tuple(by_lane(own, i) * by_lane(alphas, i) for i in range(max(len(own), len(alphas))))

    for each in deck.adjustments:
        if model := models.get(each.model):
            models[each.model] = model.model_copy(
                update={
                    "axle_factors": times(model.axle_factors, each.axles),
                    "spread_factors": times(model.spread_factors, each.spread),
                    "remaining": model.remaining * each.remaining,
                }
            )
    return models


def brazilian_impact(span: float, roadway: float, from_a_joint: Array) -> Array:
    """CIV, CNF and CIA of NBR 7188:2013, the last within 5 m of a joint."""
    vertical = 1.35 if span < 10_000 else 1 + 1.06 * 20 / (span / 1e3 + 50)
    lanes = max(1 - 0.05 * (max(int(roadway / 3500), 1) - 2), 0.9)
    return np.asarray(vertical * lanes * np.where(from_a_joint <= 5000, 1.25, 1.0))


@dataclass(frozen=True, eq=False)
class Sharing:
    """Stations count from the left bearing. Effects are by the four bounds, by moment and shear, and by targets: the
    stations, and then the two reactions, which stand in the place of the shear.
    """

    structure: Structure
    _placings: dict[Hashable, Placing] = field(default_factory=dict, repr=False)
    _tables: dict[tuple[int, str], Placing] = field(default_factory=dict, repr=False)
    _factors: dict[tuple[int, str], tuple[float, float] | None] = field(default_factory=dict, repr=False)

    @property
    def deck(self) -> Deck:
        return self.structure.deck

    @cached_property
    def models(self) -> dict[str, TrafficModel]:
        return {name: model.on_span(self.structure.length) for name, model in traffic_of(self.deck).items()}

    @property
    def leading(self) -> str | None:
        """The first model that puts lanes into the combinations."""
        return next((name for name, each in self.models.items() if each.role == "traffic" and each.needs_lanes), None)

    def seat(self, line: int) -> Seat:
        structure, name = self.structure, self.deck.girder_at(line, self.structure.span)
        outline, girder = structure.outlines[name], structure.layouts[name].girder
        return Seat(structure.length, girder.overhangs, outline.top - outline.bottom, structure.grillage, line)

    def alone(self, line: int) -> Seat:
        return replace(self.seat(line), grillage=None, line=0)

    @cached_property
    def formulas(self) -> list[Factors] | None:
        if self.deck.distribution != "formulas" or self.deck.count == 1:
            return None
        return [factors_of(self.structure.framing, line) for line in range(self.deck.count)]

    def lane_factors(self, line: int, model: TrafficModel | None = None) -> tuple[float, float] | None:
        """For moment and for shear; None where the lanes are placed on the girder's own surface."""
        deck, role = self.deck, model.role if model else "traffic"
        if model and not model.needs_lanes:
            return None
        if model and role == "deflection":
            lanes = self.road(model).lanes
            return (by_lane(model.presence, lanes - 1) * lanes / deck.count,) * 2
        if isinstance(given := deck.distribution, GivenFactors):
            own = (given.edge_moment, given.edge_shear) if deck.is_edge(line) else (None, None)
            return own[0] or given.moment, own[1] or given.shear
        if self.formulas is None:
            return None
        moment, shear = self.formulas[line][2:] if role == "fatigue" else self.formulas[line][:2]
        return float(moment), float(shear)

    def road(self, model: TrafficModel) -> Road:
        count, width = model.lanes_on(self.deck.roadway)
        footways = tuple((each.start, each.end) for each in self.deck.footways if each.is_walked)
        return Road(self.deck.kerbs, footways, min(count, model.most_lanes or count), width)

    def surface(self, seat: Seat, stations: Array) -> Surface:
        return Surface(seat, stations)

    def on_surface(self, line: int, model: TrafficModel, stations: Array) -> Placed:
        """By the grillage, whatever the deck's distribution."""
        return placed(self.surface(self.seat(line), stations), model, self.road(model))

    def in_one_lane(self, line: int, model: TrafficModel, stations: Array) -> Placed:
        """Lane 1 alone, wholly on the girder."""
        road = Road((0.0, model.lane_width), (), 1, model.lane_width)
        bare = model.model_copy(update={"presence": (1.0,), "remaining": 0.0})
        return placed(self.surface(self.alone(line), stations), bare, road)

    def traffic(self, line: int, name: str, stations: Array) -> Array:
        """By `PARTS`."""
        if (line, name) not in self._tables:
            self._tables[line, name] = self._table(line, name)
        return self.with_impact(name, self._tables[line, name](stations), stations)

    def _table(self, line: int, name: str) -> Placing:
        if self.structure.grillage is None or self.lane_factors(line, self.models[name]) is not None:
            return self._placing(line, name)
        return on_a_simple_span(self._placing(line, name), self.seat(line))

    def _placing(self, line: int, name: str) -> Placing:
        """For each station itself, or for its mirror image. Lines that take the same lane factors share it."""
        model, span, key = self.models[name], self.structure.length, (line, name)
        opposite = opposite_line(self.deck, line, self.seat(line).overhangs)
        if (factors := self.lane_factors(line, model)) and not (model.footway and self.road(model).footways):
            return self._placings.setdefault(
                (self.deck.girder_at(line, self.structure.span), factors, name),
                remembering(partial(self.exactly, line, model)),
            )
        if opposite is not None and opposite < line:
            return turned(self._placing(opposite, name), span)
        own = self._placings.setdefault(key, remembering(partial(self.exactly, line, model)))
        return turned(own, span, beyond=span / 2) if opposite == line else own

    def exactly(self, line: int, model: TrafficModel, stations: Array) -> Array:
        """Placed for each of those stations, before any factor for impact."""
        if (factors := self.lane_factors(line, model)) is None:
            effects = self.on_surface(line, model, stations).effects
        else:
            effects = self.in_one_lane(line, model, stations).effects * np.array(factors)[:, None]
            if model.footway and self.road(model).footways:
                effects[2] = self.on_surface(line, TrafficModel(footway=model.footway), stations).effects[2]
        return effects.reshape(len(PARTS), 2, 4, -1).swapaxes(1, 2)

    @property
    def _impact_span(self) -> float:
        return self.structure.length

    def with_impact(self, name: str, effects: Array, stations: Array) -> Array:
        """It steps within the span, so it is applied last. The targets after the stations are at the supports."""
        if not self.models[name].impact:
            return effects
        apart = np.zeros(effects.shape[-1])
        apart[: len(stations)] = np.minimum(stations, self.structure.length - stations)
        factor = brazilian_impact(self._impact_span, self.deck.roadway, apart)
        return np.concatenate([effects[:2] * factor, effects[2:]])

    @property
    def shares_finishes_equally(self) -> bool:
        deck = self.deck
        usual = "grillage" if deck.distribution == "grillage" else "equally"
        return (deck.finishes_shared or usual) == "equally"

    def finishes(self, line: int, strips: Sequence[tuple[float, float, float]], stations: Array) -> Array:
        """Of strips from, to and their load; on a line where the two are one. All four bounds are alike."""
        is_equal = self.shares_finishes_equally
        seat = self.alone(line) if is_equal else self.seat(line)
        loadings = np.sum([load * seat.under_strip(start, end) for start, end, load in strips], axis=0)
        whole = (self.surface(seat, stations).whole() @ loadings).T
        return np.array([whole / (self.deck.count if is_equal else 1)] * 4)

    def grillage_factors(self, line: int, name: str) -> tuple[float, float] | None:
        """The lanes that the grillage gives a girder, for its moment at midspan and its shear at a bearing."""
        if (line, name) not in self._factors:
            self._factors[line, name] = self._grillage_factors(line, name)
        return self._factors[line, name]

    def _grillage_factors(self, line: int, name: str) -> tuple[float, float] | None:
        model, span = self.models[name], self.structure.length
        if not model.needs_lanes or (self.structure.grillage is None and self.deck.count > 1):
            return None
        shared, whole = (
            headline(
                find(line, model, headline_stations(span)).effects[:2].sum(axis=0).reshape(2, 4, -1).swapaxes(0, 1)
            )
            for find in (self.on_surface, self.in_one_lane)
        )
        return (shared[0] / whole[0], shared[1] / whole[1]) if all(whole) else None


@dataclass(frozen=True, eq=False, kw_only=True)
class JoinedSharing(Sharing):
    """Of a span that is one of a continuous `length`, which decides what vehicles a model has."""

    length: float

    @cached_property
    def models(self) -> dict[str, TrafficModel]:
        return {name: model.on_span(self.length) for name, model in traffic_of(self.deck).items()}

    def _table(self, line: int, name: str) -> Placing:
        """As a simple span, it is asked only for its moment at midspan."""
        return self._placing(line, name)

    @property
    def _impact_span(self) -> float:
        """NBR 7188 takes the mean span. A shorter one keeps its own, which is on the safe side."""
        return min(self.structure.length, self.length / len(self.deck.spans))


def headline_stations(span: float) -> Array:
    """Just inside the left bearing, midspan, and just inside the right bearing."""
    return np.array([1e-3, span / 2, span - 1e-3])


def headline(effects: Array) -> tuple[float, float]:
    """Of effects at those stations: the moment at midspan, and the largest shear at a bearing."""
    return float(effects[0, 0, 1]), float(max(effects[2, 1, 0], -effects[3, 1, 2]))
