"""Stirrups closed up where a check is exceeded, and left as they are elsewhere."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from engine.calc.cure import Measure
from engine.model.girder import StirrupZone
from engine.studies.design.changes.request import Change, Makers, Request
from engine.studies.design.stirrups import EDGE_STEP
from engine.studies.design.stock import MOST_LEGS, Stock

# Of the utilisation, tried in turn: the concrete's share does not grow with the stirrups.
_MARGINS = (1.0, 1.2, 1.5, 2.0, 3.0, 5.0)
_SHORTEST_ZONE = 400.0
_SHORT_END = 1000.0  # past a support, it takes the stirrups of the span


class _Stretch(NamedTuple):
    start: float
    end: float


def _stretches(request: Request) -> list[_Stretch]:
    """Where the check is exceeded, out to the next stations that pass and on to a girder's end that is near."""
    x, used, cure, girder = request.check.stations, request.used, request.cure, request.girder
    length, (left, right) = girder.length, girder.supports
    if x is not None and used is not None and (over := np.flatnonzero(used > min(1, np.nanmax(used) - 1e-9))).size:
        spans = [(x[max(i - 1, 0)], x[min(i + 1, len(x) - 1)]) for i in over.tolist()]
        # No station is checked between a support and its critical section, yet the stirrups must go on to it.
        made = x[np.isfinite(used) & (x > left) & (x < right)]
        spans += [(left, made[0])] if made.size and made[0] in x[over] else []
        spans += [(made[-1], right)] if made.size and made[-1] in x[over] else []
    elif cure.start is not None and cure.end is not None:
        spans = [(cure.start, cure.end), (length - cure.end, length - cure.start)]
    else:
        spans = [(0, length)]
    found: list[_Stretch] = []
    for start, end in sorted(spans):
        start, end = (_on_an_edge(request.job.stock, at, length, side) for at, side in ((start, -1), (end, 1)))
        start = 0 if start < _SHORTEST_ZONE or start <= left < _SHORT_END else start
        end = length if end > length - _SHORTEST_ZONE or end >= right > length - _SHORT_END else end
        if found and start < found[-1].end + _SHORTEST_ZONE:
            found[-1] = _Stretch(found[-1].start, max(end, found[-1].end))
        else:
            found.append(_Stretch(start, end))
    return found


def _on_an_edge(stock: Stock, at: float, length: float, side: int) -> float:
    """Rounded toward `side`, to a whole step from the nearer end."""
    if at <= length / 2:
        return max(side * stock.up_to(EDGE_STEP, side * at), 0.0) + 0.0
    return min(length + side * stock.up_to(EDGE_STEP, side * (at - length)), length)


def _over(request: Request, start: float, end: float) -> float:
    """The utilisation in this piece. One in which no station is checked takes the largest."""
    x, used = request.check.stations, request.used
    if x is None or used is None or not (own := used[(x >= start) & (x <= end) & ~np.isnan(used)]).size:
        return request.over
    return float(own.max()) if np.isfinite(own.max()) else 1.01


def _denser(stock: Stock, zone: StirrupZone, factor: float) -> StirrupZone:
    """Closer if that will do, and else with more legs."""
    for legs in range(zone.legs, max(MOST_LEGS, zone.legs) + 1, zone.legs):
        if wide := [one for one in stock.spacings if one <= zone.spacing * legs / zone.legs / factor + 1e-9]:
            return zone.model_copy(update={"legs": legs, "spacing": min(wide[-1], zone.spacing)})
    return zone.model_copy(update={"spacing": stock.spacings[0]})


def _joined(zones: list[StirrupZone]) -> tuple[StirrupZone, ...]:
    found: list[StirrupZone] = []
    for zone in sorted(zones, key=lambda zone: zone.start):
        alike = (i for i, one in enumerate(found) if one.end == zone.start)
        if (i := next((i for i in alike if zone.model_copy(update=_reach(found[i])) == found[i]), None)) is None:
            found.append(zone)
        else:
            found[i] = found[i].model_copy(update={"end": zone.end})
    return tuple(found)


def _reach(zone: StirrupZone | _Stretch) -> dict[str, float]:
    return {"start": float(zone.start), "end": float(zone.end)}


def _closer(request: Request) -> Iterator[Change]:
    job, stretches, zones = request.job, _stretches(request), request.girder.stirrups
    own = [zone for zone in zones if zone.part == job.part.name]
    # A check of a part that is cast later is one of its joint.
    crossing = {"crosses_interface": True} if request.part != job.part else {}
    thinnest = min((zone.diameter for zone in own), default=job.stock.stirrups[0])
    filling = job.stirrup.model_copy(update={"diameter": thinnest, "spacing": job.stock.spacings[-1]} | crossing)
    edges = sorted({at for zone in own for at in (zone.start, zone.end)}.union(*stretches))
    last = zones
    for margin in _MARGINS:
        pieces, changed = [], []
        for piece in (_Stretch(*pair) for pair in pairwise(edges)):
            there = [zone.model_copy(update=_reach(piece)) for zone in own if zone.start <= piece.start < zone.end]
            if any(one.start <= piece.start < one.end for one in stretches):
                factor = margin * _over(request, *piece)
                there = [_denser(job.stock, zone, max(factor, 1)).model_copy(update=crossing) for zone in there]
                there = there or [_denser(job.stock, filling.model_copy(update=_reach(piece)), margin)]
                changed += there
            pieces += there
        if (new := (*_joined(pieces), *(zone for zone in zones if zone not in own))) != last:
            last = new
            yield request.of_girder(_in_words(request, changed, stretches), stirrups=new)


def _in_words(request: Request, changed: list[StirrupZone], stretches: list[_Stretch]) -> str:
    spacings, legs = sorted({zone.spacing for zone in changed}), max(zone.legs for zone in changed)
    at = f"{spacings[0]:g} to {spacings[-1]:g}" if len(spacings) > 1 else f"{spacings[0]:g}"
    more = f", with up to {legs} legs," * all(zone.legs < legs for zone in request.girder.stirrups)
    where = " and ".join(f"from {start / 1000:g} to {end / 1000:g} m" for start, end in stretches)
    return f"Put stirrups at {at} mm{more} {where}"


def _more_legs(request: Request) -> Iterator[Change]:
    zones, part = request.girder.stirrups, request.job.part.name
    now = min((zone.legs for zone in zones if zone.part == part), default=MOST_LEGS)
    for legs in range(math.ceil((now - 1) * request.over + 1 + 1e-6), MOST_LEGS + 1):
        more = (zone.model_copy(update={"legs": max(legs, zone.legs)}) if zone.part == part else zone for zone in zones)
        yield request.of_girder(f"Give the stirrups {legs} legs", stirrups=tuple(more))


def _upright(request: Request) -> Iterator[Change]:
    zones = request.girder.stirrups
    upright = (zone if 45 <= zone.angle <= 135 else zone.model_copy(update={"angle": 90.0}) for zone in zones)
    yield request.of_girder("Set the flat stirrups upright", stirrups=tuple(upright))


MAKERS: Makers = {
    Measure.MORE_STIRRUPS: _closer,
    Measure.MORE_STIRRUP_LEGS: _more_legs,
    Measure.STEEPER_STIRRUPS: _upright,
}
