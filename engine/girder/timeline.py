"""The days at which a girder is followed through its life, and what either method of losses finds on them."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from engine.calc.arrays import Array, Mask
from engine.calc.formula import Symbol
from engine.girder.layout import Layout

# The first step after a change. Creep is fastest then, and the steps grow geometrically from it.
_FIRST_STEP = 0.05
# Without strands to wait for, bars restrain the concrete's shrinkage from the day after casting.
HARDENED = 1.0
_MOST_STEPS = 800


@dataclass(frozen=True, eq=False)
class Timeline:
    """A stage acts in a step of no duration, so its day is there twice.

    A day that is only looked at has a step of its own from which none follows, so that looking changes nothing.
    """

    days: Array
    stages: tuple[int, ...]  # the last stage that has acted by each row; −1 before the first
    previous: tuple[int, ...]  # the row from which each step starts; the first names itself
    is_look: Mask
    stage_rows: tuple[int, ...]  # the row just after each stage
    handling_rows: dict[float, int]  # by the day of lifting or of transport

    @property
    def shown(self) -> set[int]:
        """The rows at which the girder's state can be asked for."""
        return {*self.stage_rows, *(self.previous[row] for row in self.stage_rows), *self.handling_rows.values()}

    def accumulated(self, join: np.ufunc, by_step: Array) -> Array:
        """Each row joined in place with all that lead to it. `join.accumulate` is slow along a first axis."""
        rows = list(by_step)
        for row, start in zip(rows[1:], self.previous[1:], strict=True):
            join(rows[start], row, out=row)
        return by_step


class _Row(NamedTuple):
    day: float
    stage: int
    shows: int | None = None  # a stage
    is_look: bool = False


class Memory(NamedTuple):
    """How a part answers any further stress, step by step."""

    first: int  # the row from which it carries
    start: int  # the row from which that step starts
    compliance: Array
    creep_in_step: Array  # in the step of the row, of the increment of the column
    factors: Array  # on creep, for high stress
    bar_stiffness: Array  # axial, coupled and bending


@dataclass(frozen=True, eq=False)
class Course:
    """The first axis of each array is the timeline and the last is the stations. Planes are about `level`.

    Steel stresses are given only for a row that is shown: all steps by all steel by all stations can be gigabytes.
    """

    level: float
    strand_stress: Callable[[int], Array]
    bar_stress: Callable[[int], Array]
    midspan_stress: Array  # the timeline by the rows of strands
    part_stress: tuple[Array, ...]  # for each part: the stress at `level`, and its slope
    axial_strain: Array
    curvature: Array
    losses: dict[str, Array]
    working: Callable[[int], tuple[Symbol, ...]]  # of a row
    imbalance: float = 0.0
    creep_factor: float = 1.0  # the most by which high stress has raised creep
    memories: tuple[Memory, ...] = ()  # by part; lump-sum losses have none
    strand_stiffness: Array = field(default_factory=lambda: np.zeros(0))


def timeline_of(layout: Layout, permanent: Sequence[Array]) -> Timeline:
    """`permanent` holds the axial force and the moment after each stage.

    With very many stages the steps are made longer, since the work grows as the square of their number.
    """
    girder, per_decade = layout.girder, layout.girder.steps_per_decade
    while len(rows := _life(layout, permanent, per_decade)) > _MOST_STEPS and per_decade > 2:
        per_decade -= 1

    def look(day: float, before: int, shows: int | None) -> _Row:
        i = max(i for i, row in enumerate(rows) if row.day <= day and 0 <= row.stage < before)
        rows.insert(i + 1, row := _Row(day, rows[i].stage, shows, is_look=True))
        return row

    shown = {row.shows for row in rows}
    for k in (k for k in range(len(girder.stages)) if k not in shown):
        look(girder.stages[k].day, k, k)
    handled = {day: rows[[row.shows for row in rows].index(0)] for day in (girder.lifting_day, girder.transport_day)}
    handled |= {day: look(day, girder.first_use, None) for day in handled if day > girder.stages[0].day}
    previous, last = [], 0
    for i, row in enumerate(rows):
        previous.append(last)
        last = last if row.is_look else i
    stage_rows = {row.shows: i for i, row in enumerate(rows)}
    return Timeline(
        np.array([row.day for row in rows]),
        tuple(row.stage for row in rows),
        tuple(previous),
        np.array([row.is_look for row in rows]),
        tuple(stage_rows[k] for k in range(len(girder.stages))),
        {day: rows.index(row) for day, row in handled.items()},
    )


def _life(layout: Layout, permanent: Sequence[Array], per_decade: int) -> list[_Row]:
    girder, rows = layout.girder, list[_Row]()
    changed = girder.stages[0].day
    if not layout.strands.rows and changed > HARDENED:
        rows, changed = [_Row(HARDENED, -1)], HARDENED
    for k, stage in enumerate(girder.stages):
        if girder.only_looks(k):
            continue
        # Drying starts afresh where a spell of curing ends.
        for end in sorted({girder.end_of(spell) for spell in girder.curing}):
            if rows and (last := rows[-1]).day <= end < stage.day:
                rows += [
                    _Row(day, last.stage) for day in days_between(changed, last.day, end, per_decade) if day > last.day
                ]
                changed = end
        if rows and stage.day > (last := rows[-1]).day:
            rows += [_Row(day, last.stage) for day in days_between(changed, last.day, stage.day, per_decade)]
        rows.append(_Row(stage.day, k, k))
        if k == 0 or stage.action == "composite" or not np.array_equal(permanent[k], permanent[k - 1]):
            changed = stage.day
    return rows


def days_between(changed: float, start: float, end: float, per_decade: int) -> list[float]:
    """Days after `start` up to `end`, evenly spaced in the logarithm of the time since the last change."""
    low, high = (math.log10(day - changed + _FIRST_STEP) for day in (start, end))
    count = max(math.ceil((high - low) * per_decade), 1)
    return [*(changed - _FIRST_STEP + 10 ** (low + (high - low) * i / count) for i in range(1, count)), end]
