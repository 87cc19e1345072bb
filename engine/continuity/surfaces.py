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
from engine.deck.surface import Carried, Rows, Surface, around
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

    def _handed(self, line: int, span: int) -> Array:
        """As `Grillage.handed` has it. A line alone is handed nothing."""
        return self.grillages[span].handed(line)[:, : self.loadings] if self.grillages else np.zeros((0, 1, BAYS + 1))

    def _along(self, line: int, span: int, x: Array) -> Array:
        left = self.lines[line].beam.beams[span].supports[0]
        return self.grillages[span].along(line, x - left) if self.grillages else np.zeros((2, len(x), 0))

    def _on_bearings(self, line: int, span: int) -> Array:
        return self.grillages[span].on_bearings(line) if self.grillages else np.zeros((2, 0))

    def _per_redundant(self, line: int, span: int) -> Array:
        """What is handed over under those of all lines. An end moment is a force one bay in, over that bay's length."""
        count, beam, handed = len(self.lines), self.lines[0].beam, self._handed(line, span)
        ends = beam.moments_at(beam.nodes[beam.seats[span]]) * BAYS / np.ptp(beam.beams[span].supports)
        return np.reshape(handed[:, :count][..., [1, BAYS - 1]] @ ends.T, (len(handed), count * beam.count))

    def _reactions(self, line: int, span: int) -> Array:
        """Of the simple span: by its two bearings by loadings by nodes."""
        found, right = (
            np.tensordot(self._on_bearings(line, span), self._handed(line, span), 1),
            np.linspace(0, 1, BAYS + 1),
        )
        found[:, line] += [1 - right, right]
        return found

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
                supports, weights = line.beam.beams[span].supports, line.weights[span]
                turning = weights @ self._along(i, span, x)[0]
                conditions, per = line.beam.conditions @ line.beam.on_nodes(span), self._per_redundant(i, span)
                flexibility[own] += turning @ per
                held[i] += conditions @ self._on_bearings(i, span) @ per
                turned = np.tensordot(turning, self._handed(i, span), 1)
                turned[:, i] += (
                    weights @ under_unit_forces(supports, x, np.linspace(supports[0], supports[1], BAYS + 1))[0][0]
                )
                by_span.append((turned, np.tensordot(conditions, self._reactions(i, span), 1)))
            kinks.append(np.concatenate([each for each, _ in by_span], axis=-1))
            unheld.append(np.concatenate([each for _, each in by_span], axis=-1))
        cases = kinks[0][0].size
        loads = (np.concatenate(each).reshape(-1, cases) for each in (kinks, unheld))
        return (
            beam.solved(flexibility, np.vstack(held), *loads)
            .reshape(len(flexibility), self.loadings, -1)
            .swapaxes(1, 2)
        )

    def added(self, line: int, span: int, x: Array, own: bool = True, lengths: Array | None = None) -> Array:
        """To the surface of the simple span: targets by knots by effects by loadings.

        Without the line's `own` redundants, it is what the slab hands over from those of all lines. With the `lengths`
        that the knots stand for, they are summed into one.
        """
        beam, redundants = self.lines[line].beam, self.redundants
        targets, per = Targets(beam, span, x), np.zeros((2, len(x) + 4, len(redundants)))
        per[..., line * beam.count : (line + 1) * beam.count] = targets.per_redundant * own
        per[:, STATIONS] += self._along(line, span, x) @ self._per_redundant(line, span)
        on_piers: Array = np.zeros((2, len(beam.beams), BAYS + 1, self.loadings))
        for j in range(max(span - 1, 0), min(span + 2, len(beam.beams))):
            per_reaction = targets.per_reaction(j)
            per += per_reaction @ (self._on_bearings(line, j) @ self._per_redundant(line, j))
            on_piers[:, j] = np.tensordot(per_reaction[1, JOINTS], self._reactions(line, j), 1).swapaxes(1, 2)
        on_piers = on_piers.reshape(2, -1, self.loadings)
        if lengths is not None:
            redundants, on_piers = (lengths[None] @ each for each in (redundants, on_piers))
        found = np.tensordot(per, redundants, 1)
        found[1, JOINTS] += on_piers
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
        return self._between(self._knots)

    def whole(self) -> Array:
        found, x = super().whole(), self.stations[:-2] + self._left
        found[JOINTS] = 0
        return np.asarray(
            found + self.deck.added(self.seat.line, self.span, x, self.has_own, around(self._knots))[:, 0]
        )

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
