"""A quick elastic model of the girder at release and in handling, which picks top strands, debonding and harping."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np
import shapely

from engine.calc.arrays import Array
from engine.calc.formula import solved
from engine.calc.units import Unit
from engine.codes.design_code import DesignCode
from engine.girder.actions import weight_moment
from engine.girder.handling import RELIEF
from engine.girder.layout import Layout
from engine.girder.rules import Bond
from engine.girder.state import GirderState
from engine.model.girder import Girder
from engine.section.geometry import profile_of
from engine.studies.design.debonding import Debonding
from engine.studies.design.grid import Grid, Group, Pattern, centroid_of, count_of
from engine.studies.design.stock import Stock

# The model errs by a little either way. It must not turn down what the checks would accept.
_BENEFIT_OF_DOUBT = 1.005
_SAME_LEVEL = 0.5  # mm


@dataclass(frozen=True)
class Allowance:
    """What the real checks have taught about one count of strands: shares of the limits, and bounds on patterns."""

    tension: float = _BENEFIT_OF_DOUBT
    compression: float = _BENEFIT_OF_DOUBT
    may_crack: bool = True
    least_top: int = 0
    most_debonded: int = 1000
    lowest_centroid: float = -math.inf
    from_soffit: bool = False
    only_plain: bool = False
    is_fine: bool = False  # from the soffit, in the finest steps of the centroid

    def like(self, pattern: Pattern, lower_by: float = 0.0) -> "Allowance":
        """From the soffit, with about that pattern's centroid. Such strands act much alike, wherever each stands."""
        return replace(self, is_fine=True, lowest_centroid=centroid_of(pattern) - lower_by - _SAME_LEVEL)


def hold_down_of(girder: Girder, stock: Stock) -> float:
    return -stock.up_to(50, -girder.design.hold_down * girder.length)


def _transmission_lengths(layout: Layout, grid: Grid) -> dict[tuple[float, bool], float]:
    """By level, and by whether the strand is debonded. Bond is poorer near the top."""
    part, transfer = layout.parts[0], layout.strands.transfers[0]
    by_kind: dict[tuple[bool, bool], float] = {}
    lengths = {}
    for level in (*grid.levels, *filter(None, [grid.top])):
        bond = Bond(part.concrete, level.y - part.bottom, part.top - part.bottom)
        for is_debonded in (False, True):
            if (kind := (bond.is_good, is_debonded)) not in by_kind:
                by_kind[kind] = float(
                    layout.rules.transmission(replace(transfer, bond=bond, is_debonded=is_debonded)).lower
                )
            lengths[level.y, is_debonded] = by_kind[kind]
    return lengths


def _growth_with_stress(layout: Layout) -> float:
    """The power of the strands' stress with which the code's transmission length grows."""
    transfer = layout.strands.transfers[0]
    halved = replace(transfer, stress=solved("σ_pm0", float(transfer.stress) / 2, Unit.STRESS, "on trial"))
    whole, half = (float(layout.rules.transmission(one).lower) for one in (transfer, halved))
    return math.log2(whole / half)


class YoungGirder:
    """Tension at the top and compression at both faces, over half the length, in the worst of the cases."""

    def __init__(self, state: GirderState, girder: Girder, code: DesignCode, grid: Grid, stock: Stock) -> None:
        layout, part, i = state.layout, state.stages[0].parts[0], state.layout.stations.midspan
        strands, bare, half = layout.strands, layout.bare_section, girder.length / 2
        self._girder, self._grid, self._shape = girder, grid, profile_of(part.layout.part)
        self._hold_down, rules, diameter = (
            hold_down_of(girder, stock),
            code.verification,
            strands.materials[0].spec.diameter,
        )
        self._debonding = Debonding(girder, part.layout.part, code, diameter, stock.debond_step)
        self._concrete = shapely.Polygon(part.layout.part.outline, part.layout.part.holes)
        self._bare = [float(values[i]) for values in (bare.area, bare.centroid, bare.inertia)]
        self._transmissions, self._growth = _transmission_lengths(layout, grid), _growth_with_stress(layout)
        self._force = strands.materials[0].spec.area * float(strands.released_stress[0])
        self._stiffness = strands.materials[0].spec.area * float(strands.modulus[0]) / bare.modulus
        reach = float(strands.transmissions[0].upper)
        marks = [min(at, girder.length - at) for at in (*girder.lifting_points, *girder.supports_at(0))]
        marks += [self._hold_down, reach, rules.end_zone(reach)]
        debonds = np.array(self._debonding.lengths)
        ends = [*self._transmissions.values(), *(debonds + self._transmissions[grid.levels[0].y, True])]
        self.x = np.unique(np.minimum(np.concatenate([np.linspace(0, half, 21), ends, marks]), half))
        moments = self._moments(sum(one.layout.weight for one in state.stages[0].parts))
        self._moment, self._moment_range = moments.min(axis=0), np.ptp(moments, axis=0)
        limits = rules.transfer_limits(part.properties, self.x < rules.end_zone(reach))
        self._factor, self._limits = (
            float(limits.prestress_factor),
            [np.broadcast_to(one.value, self.x.shape) for one in (limits.tension, limits.compression)],
        )
        bars, above = layout.bars, (self._shape.bottom + self._shape.top) / 2
        at_top = (bars.level >= above) & np.array([layout.parts[host] is part.layout for host in bars.host], dtype=bool)
        self._bars_hold = float(bars.area[at_top].sum()) * float(limits.bar_stress or 0)
        self._is_short = half < 2 * max(self._transmissions.values())  # strands may not act in full at midspan
        self._known: dict[tuple[Pattern, Allowance], Pattern | None] = {}
        self._own_moment = float(state.stages[0].moment[i])
        self._by_bars = self._restraint(state) if bars.rows else (0.0, 0.0)

    def _restraint(self, state: GirderState) -> tuple[float, float]:
        """At the soffit and the top: what the analysis finds beyond this model, as bars restrain early shrinkage."""
        release, i = state.stages[0].uncracked, state.layout.stations.midspan
        pattern = tuple(Group(row.y, row.x) for row in state.layout.strands.rows)
        bottom, top, _ = self._stresses(self._along(pattern), self._force, self._own_moment)
        found = release.parts[0].stress
        return float(found.at(self._shape.bottom)[i] - bottom[-1]), float(found.at(self._shape.top)[i] - top[-1])

    def _moments(self, weight: float) -> Array:
        girder, handling = self._girder, self._girder.handling
        points, cases = sorted(set(girder.lifting_points)), [(girder.supports_at(0), 1.0)]
        # The limits are those at release, so handling on a later day is left to the real checks.
        if len(points) == 2 and girder.lifting_day <= girder.stages[0].day:
            cases += [((points[0], points[1]), factor) for factor in (RELIEF, handling.lifting_factor)]
        if girder.transport_supports and girder.transport_day <= girder.stages[0].day:
            cases += [(girder.transport_supports, factor) for factor in (RELIEF, handling.transport_factor)]
        halves = (self.x, girder.length - self.x)
        return np.array([share * weight_moment(girder, weight, at, x) for at, share in cases for x in halves])

    def _slower_at_top(self, pattern: Pattern) -> float:
        """Top strands lose less at release than the others, so their transmission length is so many times longer."""
        area, centroid, inertia = self._bare
        sides = [tuple(group for group in pattern if (group.y > self._grid.middle) == side) for side in (True, False)]
        if not (self._growth and all(sides)):
            return 1.0
        count = count_of(pattern)
        bending = (count * (centroid_of(pattern) - centroid) + self._own_moment / self._force) / inertia
        top, bottom = (1 - self._stiffness * (count / area + bending * (centroid_of(one) - centroid)) for one in sides)
        return float((max(top, 0.1) / max(bottom, 0.1)) ** self._growth)

    def _along(self, pattern: Pattern) -> list[Array]:
        """At each x: the strands that act, and their first and second moments about the bare section's centroid."""
        y, debond = np.array([[[group.y], [group.debond]] for group in pattern]).transpose(1, 0, 2)
        y_end = np.array([[group.y if group.y_end is None else group.y_end] for group in pattern])
        arm = y_end - self._bare[1] + (y - y_end) * np.minimum(self.x / self._hold_down, 1)
        lengths = np.array([[self._transmissions[end, g.debond > 0]] for g, [end] in zip(pattern, y_end, strict=True)])
        lengths[y > self._grid.middle] *= self._slower_at_top(pattern)
        acting = np.minimum(np.maximum(self.x - debond, 0) / lengths, 1) * [[len(group.xs)] for group in pattern]
        return [each.sum(axis=0) for each in (acting, acting * arm, acting * arm**2)]

    def _stresses(self, strands: Sequence[Array], force: float, moment: Array | float) -> tuple[Array, Array, Array]:
        """With that force in each strand: at the soffit, at the top, and the top's under a unit moment."""
        (count, first, second), (bare_area, bare_centroid, bare_inertia) = strands, self._bare
        area = bare_area + self._stiffness * count
        shift = self._stiffness * first / area
        inertia = bare_inertia + self._stiffness * second - area * shift**2
        shape, slope = self._shape, -(moment + force * (first - count * shift)) / inertia
        bottom, top = (-force * count / area + slope * (at - bare_centroid - shift) for at in (shape.bottom, shape.top))
        return bottom, top, -(shape.top - bare_centroid - shift) / inertia

    def _overstress(self, strands: Sequence[Array], allowance: Allowance, at: slice = slice(None)) -> Array:
        """The largest of the three stresses over its limit, at those x."""
        bottom, top, per_moment = self._stresses(strands, self._factor * self._force, self._moment[at])
        bottom, top, shape = bottom + self._by_bars[0], top + self._by_bars[1], self._shape
        tension = top / (allowance.tension * self._limits[0][at])
        if self._bars_hold and allowance.may_crack:
            slope = (top - bottom) / shape.height
            axis = shape.top - np.maximum(top, 0) / np.maximum(slope, 1e-12)
            pull = slope * shape.first_moment_above(axis, about=axis)
            tension = np.minimum(tension, pull / (allowance.tension * self._bars_hold))
        pressed = np.minimum(bottom, top + self._moment_range[at] * per_moment)
        return np.asarray(np.maximum(tension, -pressed / (allowance.compression * self._limits[1][at])))

    def relieved(self, patterns: Sequence[Pattern], allowance: Allowance) -> Iterator[Pattern]:
        """Those that some relief keeps within the limits, each with the least that does."""
        if not patterns:
            return
        # Most fail at midspan, where no relief reaches, and that is told for all of them at once.
        arms = ([(len(group.xs), group.y - self._bare[1]) for group in pattern] for pattern in patterns)
        strands = np.transpose([[sum(n * arm**power for n, arm in own) for power in range(3)] for own in arms])
        fits = self._overstress(list(strands), allowance, slice(-1, None)) <= 1
        for pattern in compress(patterns, fits | self._is_short):
            if (key := (pattern, replace(allowance, from_soffit=False))) not in self._known:
                self._known[key] = self._least_relief(pattern, allowance)
            if found := self._known[key]:
                yield found

    def _least_relief(self, pattern: Pattern, allowance: Allowance) -> Pattern | None:
        over = self._overstress(self._along(pattern), allowance) > 1
        if not over.any():
            return pattern
        if over[-1] or self._girder.design.relief == "none":
            return None

        def holds(relieved: Pattern) -> bool:
            return bool(self._overstress(self._along(relieved), allowance).max() <= 1)

        if self._girder.design.relief == "debond":
            return self._debonding.least(pattern, allowance.most_debonded, holds)
        return next(filter(holds, self._harped(pattern)), None)

    def _harped(self, pattern: Pattern) -> Iterator[Pattern]:
        """With one more group harped each time, the highest first. They rise within the web, and never cross."""
        groups, grid = list(pattern), self._grid
        free = [level for level in grid.levels if level.y > max(g.y for g in pattern if g.y < grid.middle)]
        free = [level for level in free if all(group.y != level.y for group in pattern)]
        for i in sorted(range(len(pattern)), key=lambda i: -pattern[i].y):
            own = pattern[i]
            over = [other.y_end or other.y for other in groups if other.y > own.y and set(other.xs) & set(own.xs)]
            ends = (level for level in reversed(free) if level.y < min(over, default=math.inf))
            if own.y < grid.middle and (end := next((one for one in ends if self._can_rise(own, one.y)), None)):
                free.remove(end)
                groups[i] = own._replace(y_end=end.y)
                yield tuple(groups)

    def _can_rise(self, group: Group, y_end: float) -> bool:
        lowest = self._grid.levels[0].y - self._shape.bottom
        if self._grid.holes and not self._grid.holes.issuperset((x, y_end) for x in group.xs):
            return False
        paths = shapely.MultiLineString([[(x, group.y), (x, y_end)] for x in group.xs])
        if any(paths.distance(shapely.Point(at)) < reach for at, reach in self._grid.bars):
            return False
        # The grid's inset is rounded up by as much as a quarter of an inch.
        return bool(self._concrete.contains(paths) and self._concrete.exterior.distance(paths) >= lowest - 6.35)
