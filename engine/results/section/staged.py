"""A girder's section in the girder's state, at a chosen stage and station."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Protocol

import numpy as np

from engine.calc.blocks import Block, Choice, Explorer, Heading, Text
from engine.calc.units import Unit
from engine.girder.resistance import solver_input
from engine.girder.rules import CombinationKind
from engine.girder.state import GirderState, StageState
from engine.model.section import Action
from engine.running.context import Context
from engine.running.section_view import SectionView, Staging

Build = Callable[[SectionView], Sequence[Block]]


class HasState(Protocol):
    @property
    def state(self) -> GirderState: ...


def girder_view(context: Context, stage: StageState, station: int) -> SectionView:
    """With the effective flange, the parts that carry by then, their locked-in stresses and the losses so far."""
    layout, project = stage.layout, context.project
    name = layout.girder.section
    effective = project.model_copy(update={"sections": {**project.sections, name: layout.effective_section}})
    service = {"Permanent loads": Action(M=float(stage.moment[station]))}
    if stage.variable_loads:
        service["Characteristic combination"] = _governing(stage, "characteristic", station)
    staging = Staging(
        {part.name: part.age for part in stage.parts},
        lambda laws: solver_input(stage, laws).member(station),
        {"Ultimate combination": _governing(stage, "ultimate", station)},
        service,
    )
    return SectionView(replace(context, project=effective), name, staging)


def _governing(stage: StageState, kind: CombinationKind, station: int) -> Action:
    envelope = stage.envelope(kind)
    return Action(M=float(max(envelope.moment_max[:, station].max(), envelope.moment_min[:, station].min(), key=abs)))


def in_girders(context: Context, girders: Mapping[str, HasState], build: Build) -> list[Block]:
    """For each girder, the blocks that `build` makes of a view; by default at the last stage, at midspan."""
    blocks: list[Block] = []
    system = context.project.report.units
    for name, girder in girders.items():
        state = girder.state
        # A discontinuity has a station just before it and another just after; one of them is enough here.
        stations = np.flatnonzero(np.diff(state.x, append=np.inf) > 1.0)
        x = state.x[stations]
        middle = int(np.abs(x - state.layout.girder.midspan).argmin())
        choices = (
            Choice("Stage", tuple(stage.name for stage in state.stages), len(state.stages) - 1),
            Choice("Station", tuple(f"x = {Unit.SPAN.text(at, system)}" for at in x), middle, True, tuple(x.tolist())),
        )
        if len(girders) > 1:
            blocks.append(Heading(f"In girder {name}"))
        blocks.append(Explorer(choices, partial(_chosen, context, name, girder, stations.tolist(), build)))
    return blocks


def _chosen(
    context: Context, name: str, girder: HasState, stations: list[int], build: Build, choice: tuple[int, ...]
) -> list[Block]:
    state = girder.state
    stage, station = state.stages[choice[0]], stations[choice[1]]
    x = Unit.SPAN.text(state.x[station], context.project.report.units)
    where = f'In girder "{name}" at stage "{stage.name}" (day {stage.day:g}), x = {x}.'
    return [Text(where, "note"), *build(girder_view(context, stage, station))]
