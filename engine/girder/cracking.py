"""Where each part has cracked by each stage. Cracks stay, so the time steps are searched and not the stages alone."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from engine.calc.arrays import Array, Mask
from engine.girder.handling import Jolt, handlings
from engine.girder.state import PartState, StageState
from engine.girder.timeline import Timeline
from engine.materials.ageing import Ageing, age_symbol


class Usage(NamedTuple):
    """By part, at one stage: the highest tension so far, over the stress at which it cracks."""

    so_far: dict[str, Array]  # under characteristic loads, and in handling
    before_use: dict[str, Array]  # just after the stage's permanent loads, before any variable load adds to them


class Strained(NamedTuple):
    """One part at every time step. Tension is by faces by stations, over the stress at which it cracks."""

    faces: Array  # the highest so far, under characteristic loads and in handling
    in_use: Array  # the same without handling
    permanent: Array  # the stress itself, under the permanent loads of that step
    strength: Array  # that stress; out of reach while the part does not carry


class Exposure(NamedTuple):
    """What a part meets over its life besides the permanent loads, and how much tension it takes."""

    timeline: Timeline
    variable: Array  # the most tension that variable loads add, by stage; the last row is for stage −1
    strength: Array  # by time step
    carries: Mask  # likewise
    handled: list[tuple[int, Array]]  # each row after which it is handled, and the usage then

    def under(self, permanent: Array) -> Strained:
        """With that stress from the permanent loads, as steps by faces by stations."""
        so_far = self.variable.take(self.timeline.stages, axis=0)
        so_far += permanent
        so_far /= self.strength[:, None, None]
        so_far[~self.carries] = 0
        with_handling = np.maximum(self.timeline.accumulated(np.maximum, so_far), np.zeros(so_far.shape[1:]))
        for row, usage in self.handled:
            np.maximum(with_handling[row + 1 :], usage, out=with_handling[row + 1 :])
        return Strained(with_handling, so_far, permanent, self.strength)


def exposures_of(
    stages: Sequence[StageState], timeline: Timeline, handled_on: Callable[[float], StageState]
) -> list[Exposure]:
    """By part."""
    layout, acted, found = stages[0].layout, np.array(timeline.stages), []
    handled = list(handlings(layout.girder, handled_on))
    for part in layout.parts:
        faces = np.array([[part.bottom], [part.top]])
        strength = _tensile_strengths(part.concrete.ageing, tuple((timeline.days - part.cast_day).tolist()))
        limit, carries = np.full(len(acted), 1e3), np.zeros(len(acted), dtype=bool)
        added = np.zeros((len(stages) + 1, 2, len(layout.x)))
        for stage, row in zip(stages, timeline.stage_rows, strict=True):
            if part.carries_at(stage.index) and stage.index in timeline.stages:
                own, rows = stage.part(part.name), acted == stage.index
                limit[rows] = stage.cracking_stress(own) * strength[rows] / strength[row]
                if stage.variable_loads:
                    added[stage.index] = _by_variable_loads(stage, own, faces)
                carries |= rows
        jolted = [
            (timeline.handling_rows[then.day], _in_handling(then, then.part(part.name), faces, jolts))
            for then, jolts in (handled if part.is_precast else ())
        ]
        found.append(Exposure(timeline, added, limit, carries, jolted))
    return found


@lru_cache(maxsize=8)
def _tensile_strengths(ageing: Ageing, ages: tuple[float, ...]) -> Array:
    return ageing.tensile_strength(age_symbol(ages)).value * np.ones(len(ages))


def crack_usage(stages: Sequence[StageState], timeline: Timeline, strained: Sequence[Strained]) -> list[Usage]:
    found = [Usage({}, {}) for _ in stages]
    for stage, row, at in zip(stages, timeline.stage_rows, found, strict=True):
        is_first_use = stage.variable_loads and any(load.arrival == stage.index for load in stage.loads)
        for part, own in zip(stage.layout.parts, strained, strict=True):
            if not part.carries_at(stage.index):
                continue
            so_far, before, finally_ = (
                np.maximum(each[0], each[1]) for each in (own.faces[row], own.in_use[row], own.in_use[-1])
            )
            handled = np.where(so_far > before, so_far, 0.0)
            if is_first_use:
                before = np.maximum(
                    own.permanent[row] / own.strength[row], own.in_use[timeline.previous[row]] * (row > 0)
                ).max(axis=0)
            # The jolts of handling may never come, so they take nothing off what later loads add by cracking it.
            before = np.where(finally_ > 1, before + np.maximum(handled - finally_, 0), np.maximum(before, handled))
            at.so_far[part.name], at.before_use[part.name] = so_far, before
    return found


def _in_handling(stage: StageState, part: PartState, faces: Array, jolts: Sequence[Jolt]) -> Array:
    per_axial = stage.stress_per_axial(faces, part.modulus)
    stresses = [stage.stress(part, faces, jolt.moment) + (jolt.axial - stage.axial) * per_axial for jolt in jolts]
    usage: Array = np.max(stresses, axis=0) / stage.cracking_stress(part)
    return usage


def _by_variable_loads(stage: StageState, part: PartState, faces: Array) -> Array:
    envelope = stage.envelope("characteristic")
    moments = np.array([envelope.moment_max, envelope.moment_min])
    if not stage.has_axial_force:  # no case between the extremes can govern
        moments = np.array([[moments.max(axis=(0, 1))], [moments.min(axis=(0, 1))]])
    whole = stage.stress(part, faces[:, None, None], moments, axial=envelope.axial_max)
    added: Array = whole.max(axis=(1, 2)) - part.stress.at(faces)
    return added


def cracked_shares(usage: Array, x: Array) -> Array:
    """Of the length that each station stands for, so that a crack's front need not fall on a station."""
    before, after, run = usage[:-1] - 1, usage[1:] - 1, x[1:] - x[:-1]
    is_front = (before > 0) != (after > 0)
    reach = np.divide(np.maximum(before, after), np.abs(before - after), out=1.0 * (before > 0), where=is_front)
    # The cracked end of an interval takes more of its cracked length than the other end does.
    near, far = reach * (2 - reach) * run, reach**2 * run
    cracked, whole = np.zeros((2, len(x)))
    cracked[:-1], whole[:-1] = np.where(before > 0, near, far), run
    cracked[1:] += np.where(after > 0, near, far)
    whole[1:] += run
    shares: Array = cracked / whole
    return shares
