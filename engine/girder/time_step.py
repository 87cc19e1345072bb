"""Creep superposition on the transformed, staged section, at all stations at once.

Stress and strain are planes (value at a reference level, slope). In each step the concrete's earlier stress increments
creep, it shrinks and the strands relax; the section then takes the one strain plane that restores equilibrium.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache, partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from engine.calc.arrays import Array, Mask
from engine.girder.bed import bed_shrinkage
from engine.girder.layout import Layout
from engine.girder.on_deck import from_free_ends
from engine.girder.timeline import Course, Memory, Timeline

if TYPE_CHECKING:
    from engine.materials.time import TimeFunctions

# Two Gauss points average the compliance over a step in which the stress changes steadily.
_GAUSS = np.array([0.5 - 0.5 / 3**0.5, 0.5 + 0.5 / 3**0.5])
# Relaxation is tabulated at these shares of the strength, which gives it within 0.1 % where it matters.
_STRESS_RATIOS = np.concatenate([np.arange(0, 0.4, 0.02), np.linspace(0.4, 0.99, 75)])
# Steps times stations that are prepared together, which bounds the memory.
_MOST_AT_ONCE = 20_000


def _moments(area: Array, lever: Array) -> Array:
    """Area, first and second moment of rows by stations, summed over the rows."""
    moments = np.zeros((3, max(area.shape[1], lever.shape[1])))
    if len(area):
        first = area * lever
        moments[0], moments[1], moments[2] = area.sum(axis=0), first.sum(axis=0), (first * lever).sum(axis=0)
    return moments


def _resultants(moments: Array, planes: Array) -> Array:
    """The force of each step's plane of stress, and its first moment."""
    resultants: Array = moments[:2] * planes[:, :1] + moments[1:] * planes[:, 1:]
    return resultants


def plane_under(stiffness: Array, load: Array) -> Array:
    axial, coupled, bending = stiffness
    plane = np.array([bending * load[0] - coupled * load[1], axial * load[1] - coupled * load[0]])
    result: Array = plane / (axial * bending - coupled * coupled)
    return result


def held_shares(layout: Layout) -> Array:
    """Of a difference in shrinkage. A free end bears no stress, and bond builds it up within half the height."""
    height = max(part.top for part in layout.parts) - min(part.bottom for part in layout.parts)
    return np.minimum(from_free_ends(layout.girder, layout.x) / min(height / 2, layout.girder.length / 4), 1)


def _summed(changes: Array, is_look: Mask) -> Array:
    """Each row's total, from what changes in each step. No step follows from one that only looks."""
    looks = np.flatnonzero(is_look)
    totals = changes.copy()
    totals[looks] = 0
    np.add.accumulate(totals, out=totals)
    totals[looks] += changes[looks]
    return totals


@lru_cache(maxsize=8)
def _in_steps(
    functions: TimeFunctions, days: tuple[float, ...], previous: tuple[int, ...], first: int, looks: tuple[bool, ...]
) -> tuple[Array, Array, Array]:
    """Elastic compliance, creep in each step of each step's stress, and shrinkage since the row `first`.

    They hold whatever the stations are, and a girder is followed again wherever it needs more of those.
    """
    rows = len(days)
    compliance, creep_in_step, shrinkage = np.zeros(rows), np.zeros((rows, rows)), np.zeros(rows)
    if first < rows:
        ages, starts = np.array(days[first:]), np.maximum(np.array(previous[first:]) - first, 0)
        before = ages[starts]
        loaded = (before + (ages - before) * _GAUSS[:, None])[:, None, :]
        total = functions.compliance(np.maximum(np.append(0.0, ages)[:, None], loaded), loaded).sum(axis=0) / 2
        compliance[first:], creep = total[0], np.tril(total[1:] - total[0])
        creep *= ~np.array(looks[first:]) | np.eye(len(ages), dtype=bool)
        creep_in_step[first:, first:] = creep - creep[starts]
        creep_in_step[first, first:] = creep[0]
        shrinkage[first:] = functions.shrinkage(ages)
        shrinkage[first:] -= shrinkage[first]
    return compliance, creep_in_step, shrinkage


class _Part:
    """One concrete part with its bars."""

    def __init__(self, layout: Layout, index: int, timeline: Timeline, level: float, held: Array) -> None:
        self.part = part = layout.parts[index]
        rows, count = len(timeline.days), len(layout.x)
        self.first = 0 if part.is_precast else rows
        if not part.is_precast and part.carries_from is not None:
            self.first = timeline.stage_rows[part.carries_from]
        self.ages, self.previous = timeline.days - part.cast_day, timeline.previous
        self.compliance, self.creep_in_step, self.shrinkage = _in_steps(
            part.time_functions, tuple(self.ages.tolist()), self.previous, self.first, tuple(timeline.is_look.tolist())
        )
        self.factors = np.ones((rows, count))  # on the creep of each step's stress, where that is high
        self.given_factors: Array | None = None  # those of the whole, where only one cause of it is followed
        # Bars have shortened with the concrete in the bed, as the strands have.
        self.in_the_bed = np.array([[bed_shrinkage(layout.girder, part)], [0.0]]) * held

        bars, strands = layout.bars, layout.strands
        own_bars, own_strands = (np.array(steel.host, dtype=int)[:, None] == index for steel in (bars, strands))
        bar_lever, weights = bars.level[:, None] - level, strands.area[:, None] * own_strands
        self.bar_stiffness = _moments((bars.modulus * bars.area)[:, None] * bars.bond * own_bars, bar_lever)
        lever = part.centroid - level
        self.moments = np.empty((3, count))
        self.moments.T[:] = part.area, part.area * lever, part.inertia + part.area * lever**2
        if layout.section.steel_displaces_concrete and index in bars.host:
            self.moments -= _moments(bars.area[:, None] * (bars.embedment > 0) * own_bars, bar_lever)
        if layout.section.steel_displaces_concrete and index in strands.host:
            self.moments -= _moments(weights, strands.level - level)
        # Creep grows faster than stress where that is high: judged beside the strands, or else at the worse face.
        self.judged_at: Array = np.array([[part.bottom], [part.top]]) - level
        if index in strands.host:
            self.judged_at = (weights * strands.level).sum(axis=0, keepdims=True) / weights.sum() - level

    def bar_strain(self, shared: Array) -> Array:
        """The planes that its bars share: not the girder's strain before this part carries."""
        datum: Array = shared[self.previous[self.first]] if 0 < self.first < len(shared) else self.in_the_bed
        return shared - datum

    def factor_under(self, n: int, stress: Array) -> Array:
        """On the creep from that row on, at which a new load leaves it with that plane of stress."""
        if self.given_factors is not None:
            return np.asarray(self.given_factors[n])
        compression = -(stress[0] + stress[1] * self.judged_at).min(axis=0)
        return self.part.time_functions.nonlinear_factor(np.maximum(compression, 0), float(self.ages[n]))

    @property
    def memory(self) -> Memory:
        start = self.previous[min(self.first, len(self.previous) - 1)]
        return Memory(self.first, start, self.compliance, self.creep_in_step, self.factors, self.bar_stiffness)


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
        self.parts = [_Part(layout, index, timeline, level, held) for index in range(len(layout.parts))]
        self._loose = 1 - held
        self._lever, bonded = strands.level - level, strands.area[:, None] * strands.bond
        self._modulus = modulus = strands.modulus[:, None]
        self._strand_stiffness = _moments(modulus * bonded, self._lever)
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
        self._to_resultant = np.stack([moments[:, :2], moments[:, 1:]], axis=1)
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
            load[part.first - n] += _resultants(part.bar_stiffness, part.in_the_bed[None])[0]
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
        (per_force, per_moment), (force, moment) = self._flexibility[1], self._unbalanced
        return -(per_force * force + per_moment * moment), per_moment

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
        is_look = self.timeline.is_look
        slack, stresses = _summed(self._slack, is_look), tuple(_summed(each, is_look) for each in self._stresses)
        strand_forces = self._carried + _resultants(self._strand_stiffness, strain) - slack[:, :2]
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
        elastic = _summed(elastic, self.timeline.is_look)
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
        stresses = material.spec.fpk * _STRESS_RATIOS
        lost = material.relaxation(stresses, hours[:, None])
        by_step = lost - lost[list(timeline.previous)]
        own = np.array([other is material for other in materials])
        tables.append((slice(None) if own.all() else own, stresses, by_step))
    return tables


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
    layout: Layout, parts: list[_Part], stresses: Sequence[Array], in_bars: list[Array], strands: Array, external: Array
) -> float:
    """Equilibrium of the final stresses, summed afresh, relative to the largest force or moment in it."""
    terms = [_resultants(part.moments, stress) for part, stress in zip(parts, stresses, strict=True)]
    for part, strain in zip(parts, in_bars, strict=False):
        terms.append(_resultants(part.bar_stiffness, strain))
        terms[-1][: part.first] = 0
    # Moments over the depth are forces, so that one scale serves both.
    depth = layout.parts[0].top - layout.parts[0].bottom

    def size(term: Array) -> float:
        force, moment = np.abs(term).max(axis=(0, 2))
        return float(max(force, moment / depth))

    return size(sum(terms, strands - external)) / max(*map(size, (*terms, strands, external)), 1.0)
