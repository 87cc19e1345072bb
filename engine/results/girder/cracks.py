"""The girder as its cracks leave it under permanent loads."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from engine.calc.arrays import Array
from engine.calc.blocks import Block, Cell, Column, Heading, Table, Text
from engine.calc.plot import Axis, Series
from engine.calc.units import Unit, UnitSystem
from engine.girder.cracked_steps import follows_cracks
from engine.girder.state import GirderState, PartState, StageState
from engine.results.girder.crack_terms import stepped_cracks
from engine.results.girder.plots import along, telling

_METHOD = (
    "Cracks are followed through the time steps. A cracked part keeps only the tension that tension stiffening leaves "
    "it; the rest goes to the steel and the other concrete, and creeps there. Losses, deflections and cracked sections "
    "follow from that state, and its stresses are means along the girder. The checks find cracks from the stress as "
    "if uncracked, raised at any face to which cracking adds tension, and take the lower of the two strand stresses."
)


def cracked_depth(stage: StageState, part: PartState) -> Array:
    """That of the tension zone, wherever a crack is open."""
    own, plane = part.layout, stage.actual.part(part.name).stress
    if part.opening is None:
        return np.zeros_like(plane.value)
    low, high = np.sort([plane.at(own.bottom), plane.at(own.top)], axis=0)
    share = np.clip(high / np.maximum(high - low, 1e-12), 0, 1)
    return np.asarray((own.top - own.bottom) * share * (part.opening.max(axis=0) > 0))


def part_values(stage: StageState, part: PartState, i: int) -> dict[str, Any]:
    plane, own = stage.uncracked.part(part.name).stress, part.layout
    return {
        "stress_bottom": part.faces[0, i],
        "stress_top": part.faces[1, i],
        "uncracked_stress_bottom": plane.at(own.bottom)[i],
        "uncracked_stress_top": plane.at(own.top)[i],
        "cracked_depth": cracked_depth(stage, part)[i] if follows_cracks(stage.layout) else None,
    }


def crack_blocks(state: GirderState, system: UnitSystem, is_brief: bool = False) -> Iterator[Block]:
    if not (stages := [stage for stage in telling(state.stages) if stage.actual is not stage]):
        return
    yield Heading("Cracks under permanent loads")
    yield Text(_METHOD, "note")
    widest = np.max([p.opening for stage in stages for p in stage.parts if p.opening is not None], axis=(0, 1))
    middle = state.layout.stations.midspan
    i = middle if widest[middle] > 0 else int(widest.argmax())
    rows: list[tuple[Cell, ...]] = []
    for stage in stages:
        for k, part in enumerate(stage.parts):
            bottom, top, *uncracked, depth = map(float, part_values(stage, part, i).values())
            bars = stage.actual.bar_stress[np.array(stage.layout.bars.host, dtype=int) == k, i]
            steel = float(bars.max()) if len(bars) else None
            rows.append(("" if k else stage.name, part.name, *uncracked, bottom, top, depth or None, steel))
    columns = (
        Column("Stage"),
        Column("Part"),
        *(Column(label, Unit.STRESS, digits=3) for label in ("Bottom, uncracked", "Top, uncracked", "Bottom", "Top")),
        Column("Cracked depth", Unit.LENGTH, digits=3),
        Column("Highest in bars", Unit.STRESS, digits=3),
    )
    where = "at midspan" if i == middle else f"where cracks open most, at {state.x[i] / state.x[-1]:.0%} of the length"
    yield Table(f"Stresses without and with cracking, {where}", columns, tuple(rows)).without_empty_columns()
    yield from stepped_cracks(state, stages[-1], i, system)
    if not is_brief:
        series = [Series(part.name, state.x, cracked_depth(stages[-1], part)) for part in stages[-1].parts]
        yield along(f'Cracked depth at "{stages[-1].name}"', Axis("Cracked depth", Unit.LENGTH), series)
