"""One span as its own analysis sees the line: each load with what the other spans add, and what is imposed on it."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import TYPE_CHECKING

import numpy as np

from engine.calc.arrays import Array
from engine.continuity.targets import (
    STATIONS,
    Targets,
    along_the_span,
    always,
    any_one,
    at_the_joints,
    driven,
    patterned,
    worst_of,
)
from engine.continuity.variable import bounds_of, moment_that_moves
from engine.girder.actions import LoadEffects
from engine.girder.joined_loads import JoinedEffects
from engine.girder.layout import Layout
from engine.girder.rules import CombinationKind
from engine.girder.timeline import Timeline
from engine.model.loads import UniformLoad
from engine.statics.actions import FURTHER_RESTRAINT, GRADIENT, RESTRAINT, SETTLEMENT, Combination
from engine.statics.loads import Loading

if TYPE_CHECKING:
    from engine.continuity.line import ContinuousLine

CRACKED = "cracked piers"
# No code's factor on a permanent load is more than this many times its factor on restraint.
_LOAD_OVER_RESTRAINT = 1.5
_ROUND_OFF = 1.0  # in N or N·mm


@dataclass(frozen=True, eq=False)
class SpanInLine:
    line: ContinuousLine
    span: int

    @property
    def timeline(self) -> Timeline:
        return self.line.restraint.clock.timelines[self.span]

    def moments(self, x: Array) -> Array:
        restraint = self.line.restraint
        found = restraint.moments @ restraint.stiffness.beam.shapes(self.span, x)[0]
        return np.pad(found, ((restraint.clock.offsets[self.span], 0), (0, 0)))

    def combined(self, kind: CombinationKind, combinations: list[Combination]) -> list[Combination]:
        joints, factors = self.line.stiffness.joints, self.line.rules.imposed_factors(kind)

        def given(combination: Combination, gradient: float) -> Combination:
            own = ((RESTRAINT, factors.restraint), (SETTLEMENT, factors.settlement), (GRADIENT, gradient))
            return replace(combination, imposed=(*own, (FURTHER_RESTRAINT, factors.restraint)))

        found, first = [given(each, factors.gradient) for each in combinations], combinations[0]
        if factors.gradient_alone > factors.gradient and (joints.top_warmer or joints.bottom_warmer):
            alone = replace(first, name=f"{first.name}, gradient alone", variable=(0.0,) * len(first.variable))
            found.append(given(alone, factors.gradient_alone))
        return found

    def loads(self, layout: Layout, simple: Sequence[Sequence[LoadEffects]]) -> list[tuple[LoadEffects, ...]]:
        line, clock = self.line, self.line.restraint.clock
        targets, found = Targets(line.stiffness.beam, self.span, layout.x), list[tuple[LoadEffects, ...]]()
        variable = cache(partial(self._variable, targets))
        for k, acting in enumerate(simple):
            if (row := clock.row_of(self.span, k)) < 0:
                found.append(tuple(acting))
                continue
            loads, elastic = list[LoadEffects](), np.zeros((2, line.stiffness.beam.count))
            for effects in acting:
                if effects.is_variable:
                    loads.append(variable(effects))
                    continue
                redundants, joined = self._permanent(targets, effects, row)
                elastic += redundants
                loads.append(joined)
            found.append((*loads, *self._imposed(targets, acting[0], k, *elastic)))
        return found

    def _permanent(self, targets: Targets, effects: LoadEffects, row: int) -> tuple[Array, JoinedEffects]:
        """Its redundants in both cases, and its effects on the uncracked line."""
        pieces = list(self.line.permanent_like(self.span, effects, row))
        redundants = np.array([self.line.redundants_of(j, each) for j, each in pieces])
        by_span = np.moveaxis(targets.per_redundant @ redundants[:, 0].T, -1, 0)
        by_span += [targets.per_reaction(j) @ each.reaction_max for j, each in pieces]
        whole, reactions = by_span.sum(axis=0), targets.on_supports(by_span)
        whole[:, STATIONS] += effects.forces[0]
        apart = np.array([np.maximum(reactions, 0).sum(axis=0), np.minimum(reactions, 0).sum(axis=0)])
        return redundants.sum(axis=0), replace(_joined(effects, always(whole), targets), apart=apart)

    def _variable(self, targets: Targets, effects: LoadEffects) -> LoadEffects:
        line, stiffness = self.line, self.line.stiffness
        loadings = line.variable_like(self.span, effects)
        if traffic := line.traffic_of(self.span, effects):
            bounds = traffic(targets.x)
        else:
            bounds = worst_of(*(bounds_of(case, targets, loadings) for case in (stiffness.whole, stiffness.cracked)))
        moves = partial(moment_that_moves, stiffness.cracked, targets, loadings)
        return replace(_joined(effects, bounds, targets), moves=moves)

    def _rows_until(self, stage: int) -> list[int]:
        """The clock's since the stage before. The last stage answers for all the time that variable loads act."""
        clock, girder = self.line.restraint.clock, self.line.restraint.girders[self.span]
        since = max((k for k in range(girder.joined_at, stage) if not girder.only_looks(k)), default=girder.joined_at)
        if stage == len(girder.stages) - 1:
            lives = [girder.stages_under(load) for load in girder.loads if load.kind == "variable"]
            since = max(min([since, *(life.start for life in lives if stage in life)]), girder.joined_at)
        first, last = (clock.row_of(self.span, k) for k in (since, stage))
        return [i for i in range(first, last + 1) if i == last or not clock.is_look[i]]

    def _imposed(
        self, targets: Targets, like: LoadEffects, stage: int, elastic: Array, cracked: Array
    ) -> Iterator[LoadEffects]:
        """The restraint that the span's state has in it, and then bounds on what else may be there."""
        line, restraint, under = self.line, self.line.restraint, targets.under
        girder, joints = restraint.girders[self.span], line.stiffness.joints
        rows = self._rows_until(stage)

        def load(name: str, source: Hashable, bounds: Array, is_borne: bool = False) -> LoadEffects:
            group = getattr(source, "name", name)
            given = UniformLoad.model_construct(name=name, group=group, value=0.0)
            blank = replace(like, name=name, load=given, arrival=girder.joined_at, loading=Loading(()), on_props={})
            return replace(_joined(blank, bounds, targets), origin=source, is_bound=not is_borne)

        now = under(restraint.moments[rows[-1]] - elastic)
        yield load("restraint over the piers", RESTRAINT, always(now), is_borne=True)
        # It may have peaked earlier, even in the other sense, and is another with cracked piers.
        whole, with_cracks = (any_one(under(each[rows].T)) for each in line.restraints)
        worst = worst_of(always(now), whole, with_cracks)
        beyond = worst - patterned(now[..., None])
        yield load("further restraint, earlier or with cracked piers", FURTHER_RESTRAINT, beyond)
        # Cracks that shed the loads' moment release restraint too, so only the balance can be the worse case.
        shed = any_one(under(cracked - elastic)[..., None])
        released = np.abs(driven(worst - with_cracks)) / _LOAD_OVER_RESTRAINT
        left = np.maximum(1 - released / np.maximum(np.abs(driven(shed)), _ROUND_OFF), 0)
        yield load("shed by cracked piers, less the restraint released", ("group", CRACKED), shed * left[:, None])
        if joints.settlement:
            yield load("settlement", SETTLEMENT, patterned(under(line.settlements)) * restraint.relaxation[rows[-1]])
        if joints.top_warmer or joints.bottom_warmer:
            yield load("temperature gradient", GRADIENT, any_one(under(line.gradients)))


def _joined(simple: LoadEffects, bounds: Array, targets: Targets) -> JoinedEffects:
    along, own = along_the_span(bounds), (simple.name, simple.load, simple.arrival, simple.beam, simple.loading)
    at_ends = at_the_joints(bounds), targets.on_supports(bounds[2:])
    return JoinedEffects(along.forces, simple.axial, along.reactions, *own, simple.x, {}, *at_ends)
