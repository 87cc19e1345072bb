"""The moments over the piers under prestress and permanent loads, as redundants of the spans' own time steps.

In each step every span says how it would bend by itself, and how much a further moment would bend it. The redundants
grow by what keeps the line from kinking over any pier.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, TypeAlias, cast

import numpy as np

from engine.calc.arrays import Array
from engine.continuity.clock import Clock, clock_of
from engine.continuity.stiffness import TRACE, LineStiffness
from engine.girder.actions import LoadEffects, loads_by_stage, permanent_forces
from engine.girder.on_deck import JoinedGirder
from engine.girder.time_step import Steps
from engine.girder.timeline import timeline_of

Cause: TypeAlias = Literal["prestress", "weight", "shrinkage"]


@dataclass(frozen=True, eq=False)
class Restraint:
    """Arrays are the clock's rows by the redundants."""

    stiffness: LineStiffness

    @property
    def girders(self) -> list[JoinedGirder]:
        return [cast(JoinedGirder, layout.girder) for layout in self.stiffness.layouts]

    @cached_property
    def loads(self) -> list[list[tuple[LoadEffects, ...]]]:
        """The permanent ones on the simple spans, by span and stage."""
        return [loads_by_stage(layout, only_permanent=True) for layout in self.stiffness.layouts]

    @cached_property
    def _permanent(self) -> list[list[Array]]:
        spans = zip(self.stiffness.layouts, self.loads, strict=True)
        return [[permanent_forces(layout, k, acting) for k, acting in enumerate(loads)] for layout, loads in spans]

    @cached_property
    def clock(self) -> Clock:
        joints, alone = self.stiffness.joints, list(map(timeline_of, self.stiffness.layouts, self._permanent))
        return clock_of(self.girders, alone, [joints.settling_time] * bool(joints.settlement))

    def since_joined(self, span: int, now: LoadEffects) -> tuple[Array, Array]:
        """What a permanent load has added to its simple span's moment and reactions, and so bears on the line.

        Where a single bearing takes over from temporary ones, so does all that they carried.
        """
        earlier = self.loads[span][self.girders[span].joined_at - 1]
        then = next((each for each in earlier if each.load is now.load and each.name == now.name), None)
        if then is None:
            return now.moment_max, now.reaction_max
        carried = then.reaction_max * (not self.stiffness.beam.is_single)
        return now.moment_max - then.moment_max, now.reaction_max - carried

    @cached_property
    def _later(self) -> list[tuple[Array, Array]]:
        """The same for all of them, for each span by rows."""
        found = []
        for j, loads in enumerate(self.loads):
            stages = self.clock.timelines[j].stages[self.clock.offsets[j] :]
            by_stage = {
                k: list(zip(*(self.since_joined(j, one) for one in loads[k]), strict=True)) for k in set(stages)
            }
            moments, reactions = ({k: np.sum(both[i], axis=0) for k, both in by_stage.items()} for i in (0, 1))
            found.append((np.array([moments[k] for k in stages]), np.array([reactions[k] for k in stages])))
        return found

    def elastic(self, is_cracked: bool = False) -> Array:
        """What those loads would give a line that neither creeps nor shrinks."""
        line = self.stiffness.case(is_cracked)
        by_span = [line.under(j, moments.T, held.T).T for j, (moments, held) in enumerate(self._later)]
        return np.asarray(np.sum(by_span, axis=0))

    @cached_property
    def _whole(self) -> tuple[Array, list[Array]]:
        """With the factors on creep for high stress, which its parts must share if they are to add up."""
        spans = self._started()
        return self._followed(spans), [np.array([part.factors for part in steps.parts]) for steps in spans]

    @property
    def moments(self) -> Array:
        """Of the uncracked line."""
        return self._whole[0]

    @cached_property
    def cracked_moments(self) -> Array:
        spans = self._started()
        for steps, zone in zip(spans, self.stiffness.zones, strict=True):
            for part in (part for part in steps.parts if not part.part.is_precast):
                part.moments = part.moments * np.where(zone, TRACE, 1.0)
        return self._followed(spans, is_cracked=True)

    def restraint(self, is_cracked: bool = False) -> Array:
        return (self.cracked_moments if is_cracked else self.moments) - self.elastic(is_cracked)

    @cached_property
    def parts(self) -> dict[Cause, Array]:
        """Of the uncracked line's restraint. Each has the losses that it causes, and prestress its relaxation."""
        weight = self._followed(self._started("weight")) - self.elastic()
        shrinkage = self._followed(self._started("shrinkage"), is_loaded=False)
        return {"prestress": self.restraint() - weight - shrinkage, "weight": weight, "shrinkage": shrinkage}

    @cached_property
    def relaxation(self) -> Array:
        """By rows: the most so far that the settlement's moments have been, over those of the elastic line."""
        beam, joints = self.stiffness.beam, self.stiffness.joints
        kinks = beam.reactions.T @ beam.groups[1::2].sum(axis=0) * joints.settlement
        share, elastic = np.minimum(self.clock.days / joints.settling_time, 1), self.stiffness.whole.under_kinks(kinks)
        added = self._followed(self._started(), kinks=share[:, None] * kinks) - self.moments
        ratios = added @ elastic / (elastic @ elastic)
        return np.asarray(np.maximum(np.maximum.accumulate(ratios * ~self.clock.is_look), ratios))

    def _started(self, only: Cause | None = None) -> list[Steps]:
        spans = []
        for j, (layout, permanent) in enumerate(zip(self.stiffness.layouts, self._permanent, strict=True)):
            if only:
                strands, none = layout.strands, 0 * layout.strands.released_stress
                slack = replace(strands, released_stress=none, before_release={"relaxation": none})
                layout, permanent = replace(layout, strands=slack), [each * (only == "weight") for each in permanent]
            spans.append(steps := Steps(layout, self.clock.timelines[j], permanent, relaxes=not only))
            for i, part in enumerate(steps.parts if only else ()):
                part.given_factors = self._whole[1][j][i]
                part.shrinkage, part.in_the_bed = (
                    each * (only == "shrinkage") for each in (part.shrinkage, part.in_the_bed)
                )
        return spans

    def _followed(
        self, spans: list[Steps], is_cracked: bool = False, kinks: Array | None = None, is_loaded: bool = True
    ) -> Array:
        """`kinks` are imposed ones, as they stand at each row."""
        beam, clock, stations = self.stiffness.beam, self.clock, self.stiffness.whole.stations
        shapes = [beam.shapes(j, x)[0] for j, x in enumerate(stations)]
        weights = [beam.weights(j, x) for j, x in enumerate(stations)]
        for steps, offset in zip(spans, clock.offsets, strict=True):
            for n in range(offset):
                steps.begin(n)
                steps.end(n)

        def in_steps(totals: Array) -> Array:
            return np.vstack([totals[:1], (totals - totals[list(clock.previous)])[1:]])

        found = np.zeros((len(clock.days), beam.count))
        imposed, added = 0 * found if kinks is None else in_steps(kinks), [in_steps(each) for each, _ in self._later]
        held = in_steps(np.sum([each @ beam.on_nodes(j).T for j, (_, each) in enumerate(self._later)], 0)) * is_loaded
        for row, start in enumerate(clock.previous):
            flexibility, free = np.zeros((beam.count,) * 2), imposed[row]
            for j, steps in enumerate(spans):
                steps.begin(clock.offsets[j] + row)
                curvature, compliance = steps.curvatures()
                if is_cracked:
                    opening = self.stiffness.openings[j]
                    curvature, compliance = curvature + opening * added[j][row], compliance + opening
                flexibility += weights[j] * compliance @ shapes[j].T
                free += weights[j] @ curvature
            found[row] = found[start] + beam.redundants(flexibility, free, held[row])
            for j, steps in enumerate(spans):
                steps.end(clock.offsets[j] + row, found[row] @ shapes[j])
        return found
