"""The places along a girder at which it is analysed, each with its reasons."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from engine.calc.arrays import Array, Mask
from engine.model.girder import Girder, StirrupZone
from engine.model.loads import AppliedMoment, PointLoad, SpreadLoad
from engine.model.twist import LedgeBars

# A discontinuity has a station this far to each side of it, so that every result is a plain function of x.
BESIDE = 0.001
# No gap is wider than this share of the length, which keeps deflections within 0.1 %.
_WIDEST_GAP = 1 / 40
# Between two places where results may kink, this many gaps show whether they run smoothly.
_FEWEST_GAPS = 3
# Among more places than this, a gap under that share of the length is left whole: its neighbours show the trend.
_MANY_PLACES = 400


class Place(NamedTuple):
    x: float
    reason: str
    is_jump: bool = False
    shapes_grid: bool = True  # false for a place that is only looked at, which must move no other station
    is_edge: bool = False  # checks are known to end there, so no peak is sought beyond it


@dataclass(frozen=True, eq=False)
class Stations:
    x: Array  # strictly rising
    reasons: tuple[str, ...]  # empty for those that only fill a gap
    midspan: int
    edges: tuple[float, ...] = ()  # the stations of the places that are edges

    @property
    def is_edge(self) -> Mask:
        found = np.zeros(len(self.x), dtype=bool)
        found[self.x.searchsorted(self.edges)] = True
        return found

    def index_of(self, x: float) -> int:
        """The nearest station. Of the two beside a jump, that toward midspan."""
        toward = x + math.copysign(BESIDE / 100, float(self.x[self.midspan]) - x)
        return int(abs(self.x - toward).argmin())

    def with_more(self, further: Iterable[float]) -> "Stations":
        reasons = dict.fromkeys(further, "") | dict(zip(self.x.tolist(), self.reasons, strict=True))
        x = sorted(reasons)
        return Stations(np.array(x), tuple(reasons[at] for at in x), x.index(self.x.item(self.midspan)), self.edges)


def stations_of(girder: Girder, further: Iterable[Place]) -> Stations:
    """Gaps are divided evenly, so that a mirrored girder has mirrored stations."""
    length, places = girder.length, [*_places_of(girder), *further]
    places += [Place(0.0, "end"), Place(length, "end")]
    jumps = np.array([place.x for place in places if place.is_jump])
    # Right on a jump there is no station: those beside it stand for it. Midspan is kept, for its deflection.
    is_on_jump = (np.abs(np.array([place.x for place in places])[:, None] - jumps) < BESIDE / 2).any(axis=1)
    marks = [
        (x, reason, place)
        for place, is_split in zip(places, is_on_jump.tolist(), strict=True)
        for x, reason in _marks(place, is_split and place is not places[0], girder.midspan)
        if 0 <= x <= length
    ]
    shaping, grid = _distinct(x for x, _, place in marks if place.shapes_grid), list[float]()
    fine = length / _MANY_PLACES if len(shaping) > _MANY_PLACES else 1.0
    for start, end in pairwise(shaping):
        pieces = max(
            math.ceil((end - start) / (length * _WIDEST_GAP) - 1e-6), _FEWEST_GAPS if end - start > fine else 1
        )
        grid += [start + (end - start) * i / pieces for i in range(pieces)]
    x = np.array(_distinct([*grid, shaping[-1], *(at for at, _, place in marks if not place.shapes_grid)]))
    reasons, named = [""] * len(x), dict[int, dict[str, None]]()
    nearest = ((x[1:] + x[:-1]) / 2).searchsorted([at for at, _, _ in marks])
    for i, (_, reason, _) in zip(nearest.tolist(), marks, strict=True):
        named.setdefault(i, {})[reason] = None
    for i, found in named.items():
        reasons[i] = "; ".join(filter(None, found))
    edges = tuple(x[nearest[[place.is_edge for _, _, place in marks]]].tolist())
    return Stations(x, tuple(reasons), int(nearest[0]), edges)


def _marks(place: Place, is_on_jump: bool, midspan: float) -> list[tuple[float, str]]:
    if place.is_jump:
        return [(place.x - BESIDE, f"left of {place.reason}"), (place.x + BESIDE, f"right of {place.reason}")]
    return [(place.x + math.copysign(BESIDE, midspan - place.x) * is_on_jump, place.reason)]


def _distinct(places: Iterable[float]) -> list[float]:
    kept: list[float] = []
    for x in sorted(places):
        if not kept or x - kept[-1] > BESIDE / 10:
            kept.append(x)
    return kept


def _places_of(girder: Girder) -> Iterator[Place]:
    yield Place(girder.midspan, "midspan")
    yield from (Place(x, "support", is_jump=True) for x in girder.supports)
    yield from (
        Place(girder.supports[0] + girder.span * i / 10, f"0.{i} L", shapes_grid=False)
        for i in (1, 2, 3, 4, 6, 7, 8, 9)
    )
    if girder.storage.supports is not None:
        yield from (Place(x, "storage support", is_jump=True) for x in girder.supports_at(0))
    if girder.handling.transport_supports is not None:
        yield from (Place(x, "support in transport", is_jump=True) for x in girder.transport_supports or ())
    yield from (Place(x, "prop", is_jump=True) for stage in girder.stages for x in stage.props)
    yield from (Place(x, "lifting point", is_jump=True) for x in girder.lifting_points)
    yield from (Place(x, name, shapes_grid=False) for name, x in girder.stations.items())
    yield from (Place(x, "test load", is_jump=True) for test in girder.load_tests.values() for x in test.at)
    yield from (Place(x, "stirrup change", is_jump=True) for x in _stirrup_changes(girder))
    for load in girder.loads:
        if isinstance(load, PointLoad | AppliedMoment):
            yield Place(load.at, load.name, is_jump=True)
        elif isinstance(load, SpreadLoad):
            edges = (x for x in (load.start, load.end) if x is not None)
            yield from (Place(x, f"edge of {load.name}", shapes_grid=False) for x in edges)


def _stirrup_changes(girder: Girder) -> list[float]:
    """Where one zone hands over to another just like it, nothing changes."""
    balance: dict[tuple[float, object], int] = {}
    zones: list[StirrupZone | LedgeBars] = [*girder.stirrups, *girder.ledge_bars]
    for zone in zones:
        kind = tuple(value for key, value in zone if key not in ("start", "end"))
        for x, step in ((zone.start, 1), (zone.end, -1)):
            balance[x, kind] = balance.get((x, kind), 0) + step
    return [x for (x, _), step in balance.items() if step and 0 < x < girder.length]
