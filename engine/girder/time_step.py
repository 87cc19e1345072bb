"""Creep superposition on the transformed, staged section, at all stations at once.

Stress and strain are planes (value at a reference level, slope). In each step the concrete's earlier stress increments
creep, it shrinks and the strands relax; the section then takes the one strain plane that restores equilibrium.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from engine.calc.arrays import Array, Mask
from engine.girder.creeping_part import CreepingPart
from engine.girder.elastic import resultants_of
from engine.girder.layout import Layout
from engine.girder.on_deck import from_free_ends
from engine.girder.timeline import Course, Timeline
from engine.materials.steel import ResolvedStrand

# Relaxation is tabulated at these shares of the strength, which gives it within 0.1 % where it matters.
_STRESS_RATIOS = np.concatenate([np.arange(0, 0.4, 0.02), np.linspace(0.4, 0.99, 75)])
# Steps times stations that are prepared together, which bounds the memory.
_MOST_AT_ONCE = 20_000


def held_shares(layout: Layout) -> Array:
    """Of a difference in shrinkage. A free end bears no stress, and bond builds it up within half the height."""
    return np.minimum(from_free_ends(layout.girder, layout.x) / min(layout.height / 2, layout.girder.length / 4), 1)


class _Prepared(NamedTuple):
    """What is known of some steps before they are taken. The first axis of each array is those steps."""

    rows: range
    moduli: Array  # effective, by parts; zero until a part carries
    flexibility: Array  # from a force and its moment to the plane of strain
    load: Array  # what arrives, and what the bars take as they slip or begin to act
    shrinking: Array  # by parts


class Steps:
    """One girder, a step at a time. Between `begin` and `end`, a continuous line finds the moment that it adds.

    `permanent` holds the axial force after each stage, and the moment about the first part's centroid.
    """

    def __init__(self, layout: Layout, timeline: Timeline, permanent: Sequence[Array], relaxes: bool = True) -> None:
        self.layout, self.timeline = layout, timeline
        strands, level = layout.strands, layout.parts[0].centroid
        rows, count = len(timeline.days), len(layout.x)
        held = held_shares(layout)
        self.parts = [CreepingPart(layout, index, timeline, level, held) for index in range(len(layout.parts))]
        self._loose = 1 - held
        self._lever, bonded = strands.level - level, strands.area[:, None] * strands.bond
        self._modulus = modulus = strands.modulus[:, None]
        self._strand_stiffness = np.add.reduce([part.strands for part in layout.moments])
        self._released = strands.released_stress[:, None] * np.ones(count)
        self._strain, self._added = np.zeros((2, rows, 2, count))
        # By parts and steps: the plane of stress that is added, and the same times its factor for high stress.
        self._stresses, self._creeping = np.zeros((2, len(self.parts), rows, 2, count))
        self._history = self._creeping.reshape(len(self.parts), rows, -1)
        self._creep = np.array([part.creep_in_step for part in self.parts])[:, :, None]
        self._factors = np.ones((len(self.parts), 1, count))
        self._shown, self._relaxed = timeline.shown, {0: np.zeros(self._lever.shape)}
        # Of each step's relaxation only these are kept: its force, its moment and its mean, and its values at midspan.
        self._slack, self._at_midspan = np.zeros((rows, 3, count)), np.zeros((rows, len(strands.rows)))
        share = strands.area[:, None] / (strands.area.sum() or 1) * np.ones(count)
        self._to_slack = np.array([bonded, bonded * self._lever, share])
        self._to_stress = np.array([modulus * np.ones(count), modulus * self._lever])
        self._unrelaxed = self._released + strands.before_release["relaxation"][:, None]
        self._relaxation = _relaxation_tables(layout, timeline) if relaxes else []
        self._carried = (self._to_slack[:2] * self._released).sum(axis=1)
        self._external = np.zeros((len(permanent) + 1, 2, count))  # the last row, of no load, is for stage −1
        self._external[:-1] = np.array(permanent) * [[1], [-1]]
        stages, self._arriving = timeline.stages, {0: self._external[timeline.stages[0]] - self._carried}
        for n in filter(None, timeline.stage_rows):
            self._arriving[n] = self._external[stages[n]] - self._external[stages[timeline.previous[n]]]
        self._new_loads = {n for n in timeline.stage_rows if np.count_nonzero(self._arriving[n])}
        self._prepared: _Prepared | None = None

    def _prepare(self, n: int) -> _Prepared:
        """From that row on, for as long as the factors on creep stay as they are."""
        parts, count = self.parts, len(self._loose)
        rows = range(n, min(n + 1 + _MOST_AT_ONCE // count, len(self._strain)))
        steps, starts = np.array(rows), list(self.timeline.previous[n : rows.stop])
        carries = steps[:, None] >= [part.first for part in parts]
        compliance = np.array([part.compliance[steps] for part in parts]).T + ~carries
        creep = self._creep[:, steps, 0, steps].T
        moduli = carries[..., None] / (compliance[..., None] + creep[..., None] * self._factors[:, 0])
        moments = np.array([part.moments for part in parts])
        self._to_resultant = moments.take([[0, 1], [1, 2]], axis=1)
        in_bars = np.array([part.bar_stiffness.ravel() for part in parts])
        bars = (carries @ in_bars).reshape(-1, 3, count)
        axial, coupled, bending = (
            np.einsum("rps,pks->krs", moduli, moments) + self._strand_stiffness[:, None] + (bars.swapaxes(0, 1))
        )
        flexibility = np.array([[bending, -coupled], [-coupled, axial]]) / (axial * bending - coupled * coupled)
        # Toward a free end the bars and the other parts slip, as if they shrank with the first part.
        shrunk = np.array([part.shrinkage[steps] - part.shrinkage[starts] for part in parts]).T[..., None]
        load = -bars[:, :2] * (shrunk[:, :1] * self._loose)
        for row in self._arriving.keys() & rows:
            load[row - n] += self._arriving[row]
        for part in (part for part in parts if part.first in rows):
            load[part.first - n] += resultants_of(part.bar_stiffness, part.in_the_bed[None])[0]
        shrinking = (shrunk - shrunk[:, :1]) * self._loose - shrunk
        return _Prepared(rows, moduli[:, :, None], flexibility.transpose(2, 0, 1, 3), load, shrinking)

    def begin(self, n: int) -> None:
        if self._prepared is None or n not in self._prepared.rows:
            self._prepared = self._prepare(n)
        rows, moduli, flexibility, load, shrinking = self._prepared
        i = n - rows.start
        # The strain that each part would take if it were free, and then the stress that would hold it back.
        held = (self._creep[:, n, :, :n] @ self._history[:, :n]).reshape(len(self.parts), 2, -1)
        held[:, 0] += shrinking[i]
        self._moduli, self._flexibility = moduli[i], flexibility[i]
        held *= self._moduli
        self._held, self._unbalanced = held, np.einsum("pijs,pjs->is", self._to_resultant, held) + load[i]
        if n:
            self._relax(n, self.timeline.previous[n])

    def _relax(self, n: int, start: int) -> None:
        """A strand relaxes as one would that had been held all along at its present strain."""
        relaxed = self._relaxed
        before = relaxed[start] if start in self._shown or self.timeline.is_look[n] else relaxed.pop(start)
        if not self._relaxation:
            relaxed[n] = before
            return
        lost = np.einsum("krs,ks->rs", self._to_stress, self._strain[start]) + self._unrelaxed
        for own, stresses, by_step in self._relaxation:
            lost[own] = np.interp(lost[own], stresses, by_step[n])
        self._unbalanced += np.einsum("krs,rs->ks", self._to_slack, lost, out=self._slack[n])[:2]
        relaxed[n] = now = before + lost
        self._at_midspan[n] = now[:, self.layout.stations.midspan]

    def curvatures(self) -> tuple[Array, Array]:
        """In the step that has begun: that of the girder by itself, and what a unit moment more would add."""
        turned = self._flexibility[1] * self._unbalanced
        return -(turned[0] + turned[1]), self._flexibility[1, 1]

    def end(self, n: int, added: Array | None = None) -> None:
        """`added` is the whole moment that it has by then besides that of its own loads."""
        start = self.timeline.previous[n]
        if added is not None:
            self._added[n, 1] = -added
            self._unbalanced[1] -= added + self._added[start, 1]
        change = np.einsum("ijs,js->is", self._flexibility, self._unbalanced)
        np.add(self._strain[start], change, out=self._strain[n])
        stresses = np.subtract(self._moduli * change, self._held, out=self._stresses[:, n])
        if n in self._new_loads or self.parts[0].given_factors is not None:
            self._renew_factors(n)
        np.multiply(self._factors, stresses, out=self._creeping[:, n])

    def _renew_factors(self, n: int) -> None:
        counted = ~self.timeline.is_look[: n + 1]
        counted[n] = True
        for part, stresses, factor in zip(self.parts, self._stresses, self._factors, strict=True):
            if n >= part.first:
                found = part.factor_under(n, (counted @ stresses[: n + 1].reshape(n + 1, -1)).reshape(2, -1))
                if np.count_nonzero(found != factor):
                    factor[:] = part.factors[n:] = found
                    self._prepared = None

    def course(self) -> Course:
        layout, parts, strain, lever = self.layout, self.parts, self._strain, self._lever
        released, relaxed, modulus, middle = self._released, self._relaxed, self._modulus, layout.stations.midspan
        slack = self.timeline.accumulated(np.add, self._slack.copy())
        stresses = tuple(self.timeline.accumulated(np.add, self._stresses.swapaxes(0, 1).copy()).swapaxes(0, 1))
        strand_forces = self._carried + resultants_of(self._strand_stiffness, strain) - slack[:, :2]
        in_bars = []
        if layout.bars.rows:
            shared = strain.copy()
            shared[:, 0] += parts[0].shrinkage[:, None] * self._loose  # what they slip by
            in_bars = [part.bar_strain(shared) for part in parts]
        external = self._external[list(self.timeline.stages)] + self._added
        return Course(
            layout.parts[0].centroid,
            lambda n: released + modulus * (strain[n, 0] + strain[n, 1] * lever) - relaxed[n],
            partial(bar_stresses, layout, in_bars, [part.first for part in parts]),
            released[:, middle]
            + layout.strands.modulus * (strain[:, :1, middle] + strain[:, 1:, middle] * lever[:, middle])
            - self._at_midspan,
            stresses,
            strain[:, 0],
            -strain[:, 1],
            self._losses(slack[:, 2].copy()),
            lambda row: (),
            _imbalance(layout, parts, stresses, in_bars, strand_forces, external),
            max(float(part.factors.max()) for part in parts),
            tuple(part.memory for part in parts),
            self._strand_stiffness,
        )

    def _losses(self, relaxed: Array) -> dict[str, Array]:
        """The concrete's strain beside the strands is elastic, creep and shrinkage, which splits the loss exactly."""
        strands, strain = self.layout.strands, self._strain
        if not strands.rows:
            return {}
        whole, elastic, shrinkage = np.zeros((3, *relaxed.shape))
        for host in set(strands.host):
            weights = strands.area / strands.area.sum() * strands.modulus * (np.array(strands.host) == host)
            total, arm, part, stresses = weights.sum(), weights @ self._lever, self.parts[host], self._stresses[host]
            whole += total * strain[:, 0] + arm * strain[:, 1]
            elastic += part.compliance[:, None] * (total * stresses[:, 0] + arm * stresses[:, 1])
            shrinkage += total * part.shrinkage[:, None]
        self.timeline.accumulated(np.add, elastic)
        return {
            "elastic shortening": np.broadcast_to(-elastic[0], relaxed.shape),
            "creep": elastic - whole - shrinkage,
            "shrinkage": shrinkage.copy(),
            "relaxation": relaxed,
            "elastic gain": elastic[0] - elastic,
        }


def follow(layout: Layout, timeline: Timeline, permanent: Sequence[Array], added: Array | None = None) -> Course:
    """`added`, as rows by stations, is the moment that continuity over the piers gives it."""
    steps = Steps(layout, timeline, permanent)
    for n in range(len(timeline.days)):
        steps.begin(n)
        steps.end(n, None if added is None else added[n])
    return steps.course()


def _relaxation_tables(layout: Layout, timeline: Timeline) -> list[tuple[Mask | slice, Array, Array]]:
    """For each kind of strand: its rows, initial stresses, and what it loses from each of them in each step."""
    hours = 24 * timeline.days + layout.parts[0].concrete.added_relaxation_hours
    materials, tables = layout.strands.materials, list[tuple[Mask | slice, Array, Array]]()
    for material in dict.fromkeys(materials):
        stresses, by_step = _relaxation_table(material, tuple(hours.tolist()), timeline.previous)
        own = np.array([other is material for other in materials])
        tables.append((slice(None) if own.all() else own, stresses, by_step))
    return tables


@lru_cache(maxsize=4)
def _relaxation_table(
    strand: ResolvedStrand, hours: tuple[float, ...], previous: tuple[int, ...]
) -> tuple[Array, Array]:
    stresses = strand.spec.fpk * _STRESS_RATIOS
    lost = strand.relaxation(stresses, np.array(hours)[:, None])
    return stresses, lost - lost[list(previous)]


def bar_stresses(layout: Layout, strains: list[Array], firsts: list[int], n: int) -> Array:
    """`strains` are, for each part, the planes that its bars share."""
    bars = layout.bars
    if not bars.rows:
        return np.zeros((0, len(layout.x)))
    planes = np.array([strain[n] * (n >= first) for strain, first in zip(strains, firsts, strict=True)])
    own, lever = planes[list(bars.host)], bars.level - layout.parts[0].centroid
    stress: Array = bars.modulus[:, None] * (own[:, 0] + own[:, 1] * lever[:, None])
    return stress


def _imbalance(
    layout: Layout,
    parts: list[CreepingPart],
    stresses: Sequence[Array],
    in_bars: list[Array],
    strands: Array,
    external: Array,
) -> float:
    """Equilibrium of the final stresses, summed afresh, relative to the largest force or moment in it."""
    terms = [resultants_of(part.moments, stress) for part, stress in zip(parts, stresses, strict=True)]
    for part, strain in zip(parts, in_bars, strict=False):
        terms.append(resultants_of(part.bar_stiffness, strain))
        terms[-1][: part.first] = 0
    # Moments over the depth are forces, so that one scale serves both.
    depth = layout.parts[0].top - layout.parts[0].bottom

    def size(term: Array) -> float:
        force, moment = np.abs(term).max(axis=0).max(axis=1)
        return float(max(force, moment / depth))

    return size(sum(terms, strands - external)) / max(*map(size, (*terms, strands, external)), 1.0)
