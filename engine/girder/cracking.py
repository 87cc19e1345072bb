"""Where each part has cracked by each stage. Cracks stay, so the time steps are searched and not the stages alone."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from engine.calc.arrays import Array
from engine.girder.handling import Jolt, handlings
from engine.girder.state import PartState, StageState
from engine.girder.timeline import Timeline
from engine.materials.ageing import age_symbol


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


def strained_parts(
    stages: Sequence[StageState],
    timeline: Timeline,
    stresses: Sequence[Array],
    handled_on: Callable[[float], StageState],
) -> list[Strained]:
    """`stresses` are each part's under permanent loads, as steps by faces by stations."""
    layout, acted, found = stages[0].layout, np.array(timeline.stages), []
    handled = list(handlings(layout.girder, handled_on))
    for part, permanent in zip(layout.parts, stresses, strict=True):
        faces = np.array([[part.bottom], [part.top]])
        strength = part.concrete.ageing.tensile_strength(age_symbol(timeline.days - part.cast_day)).value
        strength, limit = strength * np.ones(len(acted)), np.full(len(acted), 1e3)
        added = np.zeros((len(stages) + 1, *permanent.shape[1:]))  # by stage; the last row is for stage −1
        carries = np.zeros(len(acted), dtype=bool)
        for stage, row in zip(stages, timeline.stage_rows, strict=True):
            if part.carries_at(stage.index) and (rows := acted == stage.index).any():
                own = stage.part(part.name)
                limit[rows] = stage.cracking_stress(own) * strength[rows] / strength[row]
                added[stage.index] = stage.remembered(
                    ("variable tension", part.name), partial(_by_variable_loads, stage, own, faces)
                )
                carries |= rows
        so_far = (permanent + added[acted]) / limit[:, None, None]
        so_far[~carries] = 0
        looks = so_far[timeline.is_look]
        so_far[timeline.is_look] = 0
        np.maximum.accumulate(so_far, out=so_far)
        so_far[timeline.is_look] = np.maximum(so_far[timeline.is_look], looks)
        with_handling = np.maximum(so_far, 0)
        for then, jolts in handled if part.is_precast else ():
            later = with_handling[timeline.handling_rows[then.day] + 1 :]
            np.maximum(later, _in_handling(then, then.part(part.name), faces, jolts), out=later)
        found.append(Strained(with_handling, so_far, permanent, limit))
    return found


def crack_usage(stages: Sequence[StageState], timeline: Timeline, strained: Sequence[Strained]) -> list[Usage]:
    found = [Usage({}, {}) for _ in stages]
    for stage, row, at in zip(stages, timeline.stage_rows, found, strict=True):
        is_first_use = stage.variable_loads and any(load.arrival == stage.index for load in stage.loads)
        for part, own in zip(stage.layout.parts, strained, strict=True):
            if not part.carries_at(stage.index):
                continue
            so_far, before, finally_ = (each.max(axis=0) for each in (own.faces[row], own.in_use[row], own.in_use[-1]))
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
    if not stage.variable_loads:
        return np.zeros(())
    envelope = stage.envelope("characteristic")
    moments = np.array([envelope.moment_max, envelope.moment_min])
    whole = stage.stress(part, faces[:, None, None], moments, axial=envelope.axial_max)
    added: Array = whole.max(axis=(1, 2)) - part.stress.at(faces)
    return added


def cracked_shares(usage: Array, x: Array) -> Array:
    """Of the length that each station stands for, so that a crack's front need not fall on a station."""
    before, after, run = usage[:-1] - 1, usage[1:] - 1, np.diff(x)
    is_front = (before > 0) != (after > 0)
    reach = np.divide(np.maximum(before, after), np.abs(before - after), out=1.0 * (before > 0), where=is_front)
    # The cracked end of an interval takes more of its cracked length than the other end does.
    near, far = reach * (2 - reach) * run, reach**2 * run
    cracked = np.append(np.where(before > 0, near, far), 0) + np.append(0, np.where(after > 0, near, far))
    shares: Array = cracked / (np.append(run, 0) + np.append(0, run))
    return shares
