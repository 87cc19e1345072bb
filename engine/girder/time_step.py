"""Creep superposition on the transformed, staged section, at all stations at once.

Stress and strain are planes (value at a reference level, slope). In each step the concrete's earlier stress increments
creep, it shrinks and the strands relax; the section then takes the one strain plane that restores equilibrium.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import numpy as np

from engine.calc.arrays import Array, Mask
from engine.girder.bed import bed_shrinkage
from engine.girder.layout import Layout
from engine.girder.on_deck import from_free_ends
from engine.girder.timeline import Course, Memory, Timeline

# Two Gauss points average the compliance over a step in which the stress changes steadily.
_GAUSS = np.array([0.5 - 0.5 / 3**0.5, 0.5 + 0.5 / 3**0.5])
# Relaxation is tabulated at these shares of the strength, which gives it within 0.1 % where it matters.
_STRESS_RATIOS = np.concatenate([np.arange(0, 0.4, 0.02), np.linspace(0.4, 0.99, 75)])


def _moments(area: Array, lever: Array) -> Array:
    """Area, first and second moment of rows by stations, summed over the rows."""
    first = area * lever
    moments: Array = np.array(np.broadcast_arrays(area, first, first * lever)).sum(axis=1)
    return moments


def _resultant(moments: Array, plane: Array) -> Array:
    """The force of a plane of stress, and its first moment."""
    resultant: Array = moments[:2] * plane[0] + moments[1:] * plane[1]
    return resultant


def _resultants(moments: Array, planes: Array) -> Array:
    """The same for each step's plane."""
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


class _Part:
    """One concrete part with its bars, and the history of its stress."""

    def __init__(self, layout: Layout, index: int, timeline: Timeline, level: float, held: Array) -> None:
        self.part = part = layout.parts[index]
        rows, count = len(timeline.days), len(layout.x)
        self.first = 0 if part.is_precast else rows
        if not part.is_precast and part.carries_from is not None:
            self.first = timeline.stage_rows[part.carries_from]
        self.ages, self.previous = timeline.days - part.cast_day, timeline.previous
        self.stress, self.elastic_strain = np.zeros((2, rows, 2, count))
        self.creeping = np.zeros((rows, 2 * count))  # each step's stress increment, times its factor for high stress
        self.factor, self.factors = np.ones(count), np.ones((rows, count))
        self.compliance, self.creep_in_step = np.zeros(rows), np.zeros((rows, rows))
        self.shrinkage = np.zeros(rows)
        self.given_factors: Array | None = None  # those of the whole, where only one cause of it is followed
        # Bars have shortened with the concrete in the bed, as the strands have.
        self.in_the_bed = np.array([[bed_shrinkage(layout.girder, part)], [0.0]]) * held
        if self.first < rows:
            self._read_time_functions(timeline.is_look)

        bars, strands = layout.bars, layout.strands
        own_bars, own_strands = (np.array(steel.host, dtype=int)[:, None] == index for steel in (bars, strands))
        bar_lever = bars.level[:, None] - level
        self.bar_stiffness = _moments((bars.modulus * bars.area)[:, None] * bars.bond * own_bars, bar_lever)
        lever = part.centroid - level
        gross = np.array([part.area, part.area * lever, part.inertia + part.area * lever**2])
        self.moments = gross[:, None] * np.ones(count)
        if layout.section.steel_displaces_concrete:
            self.moments -= _moments(bars.area[:, None] * (bars.embedment > 0) * own_bars, bar_lever)
            self.moments -= _moments(strands.area[:, None] * own_strands, strands.level - level)
        # Creep grows faster than stress where that is high: judged beside the strands, or else at the worse face.
        self.judged_at: Array = np.array([[part.bottom], [part.top]]) - level
        if own_strands.any():
            weights = strands.area[:, None] * own_strands
            self.judged_at = (weights * strands.level).sum(axis=0, keepdims=True) / weights.sum() - level

    def _read_time_functions(self, is_look: Mask) -> None:
        first, functions = self.first, self.part.time_functions
        ages, previous = self.ages[first:], np.maximum(np.array(self.previous[first:]) - first, 0)
        before = ages[previous]
        loaded = (before + (ages - before) * _GAUSS[:, None])[:, None, :]
        elastic = functions.compliance(loaded, loaded)
        creep = np.tril((functions.compliance(np.maximum(ages[:, None], loaded), loaded) - elastic).mean(axis=0))
        self.compliance[first:] = elastic.mean(axis=0)[0]
        creep *= ~is_look[first:] | np.eye(len(ages), dtype=bool)
        self.creep_in_step[first:, first:] = np.vstack([creep[:1], (creep - creep[previous])[1:]])
        shrinkage = functions.shrinkage(ages)
        self.shrinkage[first:] = shrinkage - shrinkage[0]

    def bar_strain(self, strain: Array, slip: Array) -> Array:
        """The planes that its bars share: not the girder's strain before this part carries, nor what they slip by."""
        shared = strain.copy()
        shared[:, 0] += slip
        datum: Array = shared[self.previous[self.first]] if 0 < self.first < len(strain) else self.in_the_bed
        return shared - datum

    def begin(self, n: int) -> tuple[Array, Array]:
        """The step's effective modulus, and the strain that it would take if it were free."""
        free = (self.creep_in_step[n, :n] @ self.creeping[:n]).reshape(2, -1)
        if n:
            start = self.previous[n]
            free[0] -= self.shrinkage[n] - self.shrinkage[start]
            self.stress[n] = self.stress[start]
            self.elastic_strain[n] = self.elastic_strain[start]
        return 1 / (self.compliance[n] + self.factor * self.creep_in_step[n, n]), free

    def end(self, n: int, increment: Array, is_new_load: bool) -> None:
        self.stress[n] += increment
        self.elastic_strain[n] += self.compliance[n] * increment
        if self.given_factors is not None:
            self.factor = self.given_factors[n]
        elif is_new_load:
            compression = -(self.stress[n, 0] + self.stress[n, 1] * self.judged_at).min(axis=0)
            self.factor = self.part.time_functions.nonlinear_factor(np.maximum(compression, 0), float(self.ages[n]))
        self.creeping[n], self.factors[n] = (self.factor * increment).ravel(), self.factor

    @property
    def memory(self) -> Memory:
        start = self.previous[min(self.first, len(self.previous) - 1)]
        return Memory(self.first, start, self.compliance, self.creep_in_step, self.factors, self.bar_stiffness)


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
        self._modulus, self._moments = strands.modulus[:, None], np.array([bonded, bonded * self._lever])
        self._steel = self._strand_stiffness = _moments(self._modulus * bonded, self._lever)
        self._bars = np.zeros((3, count))
        self._released = strands.released_stress[:, None] * np.ones(count)
        self._strain, self._added = np.zeros((2, rows, 2, count))
        self._shown, self._relaxed = timeline.shown, {0: np.zeros(self._lever.shape)}
        self._share = strands.area / (strands.area.sum() or 1)
        # Of each step's relaxation only these are kept: its resultant, its mean, and its values at midspan.
        self._slack, self._mean_relaxed = np.zeros((rows, 2, count)), np.zeros((rows, count))
        self._at_midspan = np.zeros((rows, len(strands.rows)))
        self._unrelaxed = self._released + strands.before_release["relaxation"][:, None]
        self._relaxation = _relaxation_tables(layout, timeline) if relaxes else []
        self._external = np.zeros((len(permanent) + 1, 2, count))  # the last row, of no load, is for stage −1
        self._external[:-1] = np.array(permanent) * [[1], [-1]]
        self._carried = (self._moments * self._released).sum(axis=1)

    def begin(self, n: int) -> None:
        timeline, external, strain, relaxed = self.timeline, self._external, self._strain, self._relaxed
        k, start = timeline.stages[n], timeline.previous[n]
        unbalanced = external[k] - self._carried if n == 0 else external[k] - external[timeline.stages[start]]
        self._is_new_load = bool(unbalanced.any()) if n in timeline.stage_rows else False
        if n:
            strain[n], relaxed[n] = strain[start], relaxed[start].copy()
            if start not in self._shown and not timeline.is_look[n]:
                del relaxed[start]
        if n and self._relaxation:
            # The strand relaxes as one would that had been held all along at its present strain.
            initial = self._unrelaxed + self._modulus * (strain[n, 0] + strain[n, 1] * self._lever)
            for own, stresses, by_step in self._relaxation:
                relaxed[n][own] += np.interp(initial[own], stresses, by_step[n])
            self._slack[n], self._mean_relaxed[n] = (self._moments * relaxed[n]).sum(axis=1), self._share @ relaxed[n]
            self._at_midspan[n] = relaxed[n][:, self.layout.stations.midspan]
            unbalanced += self._slack[n] - self._slack[start]
        for part in self.parts:
            if n == part.first:
                self._steel, self._bars = self._steel + part.bar_stiffness, self._bars + part.bar_stiffness
                unbalanced += _resultant(part.bar_stiffness, part.in_the_bed)
        self._active = [(part, *part.begin(n)) for part in self.parts if n >= part.first]
        # Toward a free end the bars and the other parts slip, as if they shrank with the first part.
        stiffness, common = self._steel, self.parts[0].shrinkage
        if shrunk := common[n] - common[start]:
            unbalanced -= self._bars[:2] * (shrunk * self._loose)
        for part, modulus, free in self._active:
            if apart := part.shrinkage[n] - part.shrinkage[start] - shrunk:
                free[0] += apart * self._loose
            stiffness = stiffness + modulus * part.moments
            unbalanced += modulus * _resultant(part.moments, free)
        self._stiffness, self._unbalanced = stiffness, unbalanced

    def curvatures(self) -> tuple[Array, Array]:
        """In the step that has begun: that of the girder by itself, and what a unit moment more would add."""
        (axial, coupled, bending), (force, moment) = self._stiffness, self._unbalanced
        determinant = axial * bending - coupled * coupled
        return (coupled * force - axial * moment) / determinant, axial / determinant

    def end(self, n: int, added: Array | None = None) -> None:
        """`added` is the whole moment that it has by then besides that of its own loads."""
        if added is not None:
            self._added[n, 1] = -added
            self._unbalanced += self._added[n] - self._added[self.timeline.previous[n]]
        change = plane_under(self._stiffness, self._unbalanced)
        self._strain[n] += change
        for part, modulus, free in self._active:
            part.end(n, modulus * (change - free), self._is_new_load)

    def course(self) -> Course:
        layout, parts, strain, lever = self.layout, self.parts, self._strain, self._lever
        released, relaxed, modulus, middle = self._released, self._relaxed, self._modulus, layout.stations.midspan
        strand_forces = self._carried + _resultants(self._strand_stiffness, strain) - self._slack
        in_bars = [part.bar_strain(strain, parts[0].shrinkage[:, None] * self._loose) for part in parts]
        external = self._external[list(self.timeline.stages)] + self._added
        return Course(
            layout.parts[0].centroid,
            lambda n: released + modulus * (strain[n, 0] + strain[n, 1] * lever) - relaxed[n],
            partial(bar_stresses, layout, in_bars, [part.first for part in parts]),
            released[:, middle]
            + layout.strands.modulus * (strain[:, :1, middle] + strain[:, 1:, middle] * lever[:, middle])
            - self._at_midspan,
            tuple(part.stress for part in parts),
            strain[:, 0],
            -strain[:, 1],
            _losses(layout, parts, strain, self._mean_relaxed, lever),
            lambda row: (),
            _imbalance(layout, parts, in_bars, strand_forces, external),
            max(float(part.factors.max()) for part in parts),
            tuple(part.memory for part in parts),
            self._strand_stiffness,
        )


def follow(layout: Layout, timeline: Timeline, permanent: Sequence[Array], added: Array | None = None) -> Course:
    """`added`, as rows by stations, is the moment that continuity over the piers gives it."""
    steps = Steps(layout, timeline, permanent)
    for n in range(len(timeline.days)):
        steps.begin(n)
        steps.end(n, None if added is None else added[n])
    return steps.course()


def _relaxation_tables(layout: Layout, timeline: Timeline) -> list[tuple[Mask, Array, Array]]:
    """For each kind of strand: its rows, initial stresses, and what it loses from each of them in each step."""
    hours = 24 * timeline.days + layout.parts[0].concrete.added_relaxation_hours
    materials, tables = layout.strands.materials, []
    for material in dict.fromkeys(materials):
        stresses = material.spec.fpk * _STRESS_RATIOS
        lost = material.relaxation(stresses, hours[:, None])
        by_step = lost - lost[list(timeline.previous)]
        tables.append((np.array([other is material for other in materials]), stresses, by_step))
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


def _losses(layout: Layout, parts: list[_Part], strain: Array, relaxed: Array, lever: Array) -> dict[str, Array]:
    """The concrete's strain beside the strands is elastic, creep and shrinkage, which splits the loss exactly."""
    strands = layout.strands
    if not strands.rows:
        return {}
    whole, elastic, shrinkage = np.zeros((3, *relaxed.shape))
    for host in set(strands.host):
        weights = strands.area / strands.area.sum() * strands.modulus * (np.array(strands.host) == host)
        total, arm, part = weights.sum(), weights @ lever, parts[host]
        whole += total * strain[:, 0] + arm * strain[:, 1]
        elastic += total * part.elastic_strain[:, 0] + arm * part.elastic_strain[:, 1]
        shrinkage += total * part.shrinkage[:, None]
    return {
        "elastic shortening": np.broadcast_to(-elastic[0], relaxed.shape),
        "creep": elastic - whole - shrinkage,
        "shrinkage": shrinkage.copy(),
        "relaxation": relaxed,
        "elastic gain": elastic[0] - elastic,
    }


def _imbalance(layout: Layout, parts: list[_Part], in_bars: list[Array], strands: Array, external: Array) -> float:
    """Equilibrium of the final stresses, summed afresh, relative to the largest force or moment in it."""
    terms = [-external, strands]
    for part, strain in zip(parts, in_bars, strict=True):
        carries = (np.arange(len(strain)) >= part.first)[:, None, None]
        terms += [_resultants(part.moments, part.stress)]
        terms += [carries * _resultants(part.bar_stiffness, strain)]
    # Moments over the depth are forces, so that one scale serves both.
    forces = np.array(terms) / np.array([[1.0], [layout.parts[0].top - layout.parts[0].bottom]])
    return float(np.abs(forces.sum(axis=0)).max() / max(np.abs(forces).max(), 1.0))
