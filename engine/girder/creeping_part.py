"""One concrete part in the time steps: how it creeps and shrinks in each, and the bars that it holds."""

from __future__ import annotations

from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from engine.calc.arrays import Array
from engine.girder.bed import bed_shrinkage
from engine.girder.layout import Layout
from engine.girder.timeline import Memory, Timeline

if TYPE_CHECKING:
    from engine.materials.time import TimeFunctions

# Two Gauss points average the compliance over a step in which the stress changes steadily.
_GAUSS = np.array([0.5 - 0.5 / 3**0.5, 0.5 + 0.5 / 3**0.5])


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


class CreepingPart:
    """Moments and planes are about `level`. `held` is the share of a difference in shrinkage at each station."""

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

        self.moments, self.bar_stiffness, _ = layout.moments[index]
        # Creep grows faster than stress where that is high: judged beside the strands, or else at the worse face.
        self.judged_at: Array = np.array([[part.bottom], [part.top]]) - level
        if index in (strands := layout.strands).host:
            weights = strands.area * [host == index for host in strands.host]
            self.judged_at = weights[None] @ strands.level / weights.sum() - level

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
