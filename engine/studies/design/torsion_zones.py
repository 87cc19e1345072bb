"""Zones of closed stirrups, hangers or ledge ties, from what the checks of every stage lack."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from engine.calc.arrays import Array
from engine.calc.cure import Measure
from engine.calc.units import Unit
from engine.checks.running import unchecked_girder
from engine.checks.torsion import ids
from engine.checks.torsion.girder import ALL_LEGS, torsion_checks, twisted_at
from engine.checks.torsion.steel import Legs, ledge_zones
from engine.model.girder import StirrupZone
from engine.model.rings import neat
from engine.studies.design.job import Job
from engine.studies.design.stirrups import COMFORTABLE, EDGE_STEP
from engine.studies.design.trial import loaded

_CHECKS = {
    Measure.CLOSED_STIRRUPS: (ids.TORSION, ids.BARE),
    Measure.MORE_HANGERS: (ids.HANGERS,),
    Measure.MORE_LEDGE_TIES: (ids.TIES,),
}
_MOST_CELLS = 100
# A further zone must save this many bars.
_WORTH_A_ZONE = 4.0


class Zone(NamedTuple):
    start: float
    end: float
    diameter: float
    spacing: float


class Need(NamedTuple):
    """Over the stations `x`, in one leg."""

    x: Array
    demands: list[tuple[Array, Array]]  # each with what other steel gives toward it
    at_least: Array
    widest: Array


def need_for(job: Job, measure: Measure, stirrups: Sequence[StirrupZone] = ()) -> Need:
    """In place of the ledge's bars of that kind; or of those `stirrups`, which other checks need as they are."""
    context, _ = loaded(job.context, job.name)
    state = unchecked_girder(context.project, job.name, context.materials, context.code)
    layout, final = state.layout, twisted_at(state.final, context.code)
    is_closed = measure is Measure.CLOSED_STIRRUPS
    role = "tie" if measure is Measure.MORE_LEDGE_TIES else "hanger"
    own = Legs(stirrups if is_closed else ledge_zones(layout, role), layout)
    demands = []
    for check in torsion_checks(state, context.code):
        if check.identity in _CHECKS[measure] and check.utilisations is not None:
            assert check.demand is not None and check.limit is not None
            if check.limit.unit is Unit.AREA_PER_LENGTH:
                legs = final.web.legs if check.limit.name == ALL_LEGS else 1
                demand = np.atleast_2d(check.demand.value).max(axis=0) * ~np.isnan(check.utilisations)
                demands.append((demand / legs, check.limit.value / legs - own.one))
    limits = [ledge.widest_ties for ledge in final.ledges if measure is Measure.MORE_LEDGE_TIES]
    most = min(
        (float(one) for one in ([final.needs.spacing] if is_closed else limits) if one is not None), default=np.inf
    )
    is_needed = np.any([demand > 0 for demand, _ in demands], axis=0) if demands else False
    widest = np.minimum(np.where(is_needed, most, np.inf), own.spacing if is_closed else np.inf)
    # A ledge has ties all along, if only at the widest spacing.
    at_least = own.one * is_closed + 1e-6 * (measure is Measure.MORE_LEDGE_TIES)
    return Need(state.x, demands, at_least, widest * np.ones_like(state.x))


def zones_for(job: Job, need: Need, margin: float, sizes: Sequence[float]) -> list[Zone]:
    """Of the thinnest size that need not lie close, in the fewest bars."""
    stock, length = job.stock, job.girder.length
    area = np.max([need.at_least, *(margin * demand - given for demand, given in need.demands)], axis=0)
    if area.max() <= 1e-9:
        return []
    size = next((one for one in sizes if math.pi * one**2 / 4 / COMFORTABLE >= area.max()), sizes[-1])
    with np.errstate(divide="ignore"):
        widest = np.where(area > 1e-9, np.minimum(math.pi * size**2 / 4 / area, need.widest), np.inf)
    step = stock.up_to(EDGE_STEP, length / _MOST_CELLS)
    half = np.arange(0, length / 2 - step / 2, step)
    edges = [neat(edge) for edge in (*half, *(length - half[::-1]))]
    spacings, counts = np.array(stock.spacings), []
    for start, end in pairwise(edges):
        near = slice(max(int(np.searchsorted(need.x, start + 0.1)) - 1, 0), int(np.searchsorted(need.x, end - 0.1)) + 1)
        most = widest[near].min()
        counts.append(0.0 if np.isinf(most) else 1 / spacings[spacings <= most + 1e-6].max(initial=spacings[0]))
    found = _mirrored(edges, counts) if counts == counts[::-1] else _fewest(edges, counts)
    return [Zone(start, end, size, round(1 / count, 3)) for start, end, count in found if count]


def _mirrored(edges: list[float], counts: list[float]) -> list[tuple[float, float, float]]:
    """Ends that need the same get the same."""
    length, cells = edges[-1], len(counts) // 2 + 1
    *outer, (start, _, count) = _fewest([*edges[:cells], length / 2], counts[:cells])
    far = [(neat(length - b), neat(length - a), own) for a, b, own in outer[::-1]]
    return [*outer, (start, neat(length - start), count), *far]


def _fewest(edges: list[float], counts: list[float]) -> list[tuple[float, float, float]]:
    """Cells, each with its bars per length, joined into zones that take the most of their cells."""
    best: list[tuple[float, list[tuple[float, float, float]]]] = [(0.0, [])]
    for j in range(1, len(edges)):
        options, most = [], 0.0
        for i in range(j - 1, -1, -1):
            most = max(most, float(counts[i]))
            options.append((best[i][0] + most * (edges[j] - edges[i]) + _WORTH_A_ZONE, i, most))
        cost, i, most = min(options)
        best.append((cost, [*best[i][1], (edges[i], edges[j], most)]))
    return best[-1][1]
