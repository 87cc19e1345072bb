"""Influence surfaces of a continuous deck: those of the simple spans, and what the moments over the piers add.

The redundants of all lines are solved together, since the slab spreads one girder's end moment to its neighbours.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.linalg import block_diag

from engine.calc.arrays import Array
from engine.continuity.targets import JOINTS, STATIONS, Targets
from engine.continuity.variable import under_unit_forces
from engine.deck.grillage import BAYS, Grillage
from engine.deck.surface import Carried, Rows, Surface
from engine.model.traffic import RoadVehicle
from engine.statics.joined import ElasticLine

# A vehicle crosses the spans within this many of its own, in this many steps to a span.
_REACH, _STEPS, _MOST_PLACES = 2, 24, 200
# Its gap grows in this many steps to a span, up to this many spans, beyond which its halves act apart.
_GROWTHS, _WIDEST = 10, 1.2


@dataclass(frozen=True, eq=False)
class JoinedDeck:
    """Lines side by side, with a grillage for each span; or one line alone, with none.

    A unit force stands at a knot: a node of a span's grillage. Cases are the loadings by the knots of all spans.
    """

    lines: Sequence[ElasticLine]
    grillages: Sequence[Grillage] = ()

    @property
    def loadings(self) -> int:
        return 2 * len(self.lines) if self.grillages else 1

    def knots(self, line: int) -> Array:
        beam = self.lines[line].beam
        spans = zip(beam.starts, beam.beams, strict=True)
        inside = [(start + own.supports[0] + 1e-6, start + own.supports[1] - 1e-6) for start, own in spans]
        return np.concatenate([np.linspace(first, last, BAYS + 1) for first, last in inside])

    def handed(self, line: int, span: int, x: Array) -> tuple[Array, Array]:
        """What the slab adds to a simple span: its two effects by stations, and its reactions, by loadings by nodes."""
        if not self.grillages:
            return np.zeros((2, len(x), 1, BAYS + 1)), np.zeros((2, 1, BAYS + 1))
        grillage, left = self.grillages[span], self.lines[line].beam.beams[span].supports[0]
        found = grillage.handed_over(line, x - left), grillage.handed_to_bearings(line)
        return found[0][:, :, : self.loadings], found[1][:, : self.loadings]

    def per_redundant(self, span: int, handed: Array) -> Array:
        """The same under the redundants of all lines. An end moment is a force one bay in, over that bay's length."""
        count, beam = len(self.lines), self.lines[0].beam
        ends = beam.moments_at(beam.nodes[beam.seats[span]]) * BAYS / np.ptp(beam.beams[span].supports)
        found: Array = handed[..., :count, :][..., [1, BAYS - 1]] @ ends.T
        return found.reshape(*handed.shape[:-2], count * beam.count)

    @cached_property
    def redundants(self) -> Array:
        """Those of all lines, by knots by loadings."""
        beam, count, kinks, unheld = self.lines[0].beam, self.lines[0].beam.count, [], []
        flexibility = block_diag(*(line.flexibility for line in self.lines))
        held = [np.zeros((len(line.beam.conditions), len(flexibility))) for line in self.lines]
        for i, line in enumerate(self.lines):
            own, by_span = slice(i * count, (i + 1) * count), []
            held[i][:, own] = line.beam.conditions @ line.beam.reactions
            for span, x in enumerate(line.stations):
                (moment, _), reactions = self.handed(i, span, x)
                turned, conditions = (
                    np.tensordot(line.weights[span], moment, 1),
                    line.beam.conditions @ line.beam.on_nodes(span),
                )
                flexibility[own] += self.per_redundant(span, turned)
                held[i] += conditions @ self.per_redundant(span, reactions)
                forces, simple = self.unit_forces(i, span)
                turned[:, i] += line.weights[span] @ forces[0]
                reactions[:, i] += simple
                by_span.append((turned, np.tensordot(conditions, reactions, 1)))
            kinks.append(np.concatenate([each for each, _ in by_span], axis=-1))
            unheld.append(np.concatenate([each for _, each in by_span], axis=-1))
        cases = kinks[0][0].size
        loads = (np.concatenate(each).reshape(-1, cases) for each in (kinks, unheld))
        return (
            beam.solved(flexibility, np.vstack(held), *loads)
            .reshape(len(flexibility), self.loadings, -1)
            .swapaxes(1, 2)
        )

    def unit_forces(self, line: int, span: int) -> tuple[Array, Array]:
        x, supports = self.lines[line].stations[span], self.lines[line].beam.beams[span].supports
        return under_unit_forces(supports, x, np.linspace(supports[0], supports[1], BAYS + 1))

    def added(self, line: int, span: int, x: Array, own: bool = True) -> Array:
        """To the surface of the simple span: targets by knots by effects by loadings.

        Without the line's `own` redundants, it is what the slab hands over from those of all lines.
        """
        beam, spans = self.lines[line].beam, len(self.lines[line].stations)
        targets, per = Targets(beam, span, x), np.zeros((2, len(x) + 4, len(self.redundants)))
        per[..., line * beam.count : (line + 1) * beam.count] = targets.per_redundant * own
        simple = np.zeros((2, len(x) + 4, spans, BAYS + 1, self.loadings))
        for j in range(max(span - 1, 0), min(span + 2, spans)):
            forces, reactions = self.handed(line, j, x if j == span else x[:1])
            per += targets.per_reaction(j) @ self.per_redundant(j, reactions)
            if j == span:
                per[:, STATIONS] += self.per_redundant(j, forces)
            reactions[:, line] += self.unit_forces(line, j)[1]
            simple[:, JOINTS, j] = np.tensordot(targets.per_reaction(j)[:, JOINTS], reactions, 1).swapaxes(2, 3)
        found = np.tensordot(per, self.redundants, 1) + simple.reshape(2, len(x) + 4, -1, self.loadings)
        return np.ascontiguousarray(found.transpose(1, 2, 0, 3))


@dataclass(frozen=True, eq=False)
class LineSurface(Surface):
    """Its last two stations stand for the joints. Places count from its own left bearing, along the whole line."""

    deck: JoinedDeck
    span: int
    has_own: bool = True

    @cached_property
    def _left(self) -> float:
        return self.deck.lines[self.seat.line].beam.beams[self.span].supports[0]

    @cached_property
    def _knots(self) -> Array:
        knots = self.deck.knots(self.seat.line)
        return np.asarray(knots - knots[self.span * (BAYS + 1)])

    @cached_property
    def _added(self) -> Array:
        table = self.deck.added(self.seat.line, self.span, self.stations[:-2] + self._left, self.has_own)
        return table.reshape(-1, *table.shape[2:])

    def _between_knots(self, s: Array, rows: Rows) -> tuple[Rows, Array, Array]:
        """The row of `_added` for the knot before each s, and the shares of that knot and the next."""
        knots = self._knots
        place = np.interp(s, knots, np.arange(len(knots)))
        node, is_on = np.minimum(place.astype(int), len(knots) - 2), (s >= knots[0]) & (s <= knots[-1])
        share = (place - node) * is_on
        return node + len(knots) * rows, is_on - share, share

    def along(self, s: Array) -> Array:
        found = super().along(s)
        found[JOINTS] = 0
        first, low, high = self._between_knots(s, np.arange(len(s))[:, None])
        found += self._added[first] * low[..., None, None]
        found += self._added[first + 1] * high[..., None, None]
        return found

    def carried_square(self, y: Array) -> Carried:
        simple, loadings = super().carried_square(y), self.seat.loadings(y.ravel()).T.reshape(*y.shape, -1)
        # A wheel loads only the two girders beside it.
        loaded = np.argsort(loadings == 0, axis=-1, kind="stable")[..., :4]
        sizes = np.moveaxis(np.take_along_axis(loadings, loaded, -1), -1, 0)
        table = np.ascontiguousarray(self._added.swapaxes(0, 1)).reshape(2, -1)
        count, joints = loadings.shape[-1], np.arange(len(self.targets))[JOINTS]

        def carried(rows: Rows, s: Array) -> Array:
            found = simple(rows, s) * ~np.isin(rows, joints)
            first, low, high = self._between_knots(s, rows)
            for size, loading in zip(sizes, np.moveaxis(loaded, -1, 0), strict=True):
                index = first * count + loading
                found += size * (low * table.take(index, axis=1) + high * table.take(index + count, axis=1))
            return np.asarray(found)

        return carried

    @cached_property
    def pieces(self) -> Array:
        seat = self.seat
        fixed = np.unique([-seat.overhangs[0], *self._knots, seat.span + seat.overhangs[1]])
        edges = np.sort(np.column_stack([np.tile(fixed, (len(self.targets), 1)), self.targets]), axis=1)
        return np.asarray(self.along((edges[:, 1:] + edges[:, :-1]) / 2) * np.diff(edges)[..., None, None])

    @cached_property
    def _near(self) -> Array:
        """The spans within reach: where each begins and ends."""
        return self._knots.reshape(-1, BAYS + 1)[max(self.span - _REACH, 0) : self.span + _REACH + 1, [0, -1]]

    @property
    def spans(self) -> dict[int, float]:
        return dict(enumerate(self._near[:, 0].tolist(), -min(self.span, _REACH)))

    def growths(self, vehicle: RoadVehicle, drops_axles: bool) -> list[float]:
        """Over a pier, it is worst with a group of axles in either span."""
        longest = float(np.diff(self._near).max())
        most = min(vehicle.gap_growth, _WIDEST * longest)
        steps = np.linspace(0, most, int(np.ceil(most / longest * _GROWTHS)) + 1)
        return list(dict.fromkeys((*steps.tolist(), vehicle.gap_growth)))

    def beyond_the_span(self, offsets: Array) -> Array:
        start, end = self._near[0, 0] - offsets.max(), self._near[-1, 1] - offsets.min()
        count = min(int((end - start) / np.diff(self._near).min() * _STEPS), _MOST_PLACES)
        # An axle on either pier gives its largest reaction.
        return np.append(np.linspace(start, end, count + 1), np.array([[0.0], [self.seat.span]]) - offsets)
