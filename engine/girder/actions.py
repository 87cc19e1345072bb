"""What each load does to the girder, stage by stage, on the supports and props of that stage."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from engine.calc.arrays import Array
from engine.girder.on_deck import share_of
from engine.model.girder import Girder
from engine.model.loads import (
    AppliedMoment,
    AreaLoad,
    AxialForce,
    AxleTrain,
    Load,
    PointLoad,
    TrapezoidalLoad,
    UniformLoad,
)
from engine.statics.actions import Superimposed, Surfacing, VariableLoad
from engine.statics.beam import Beam
from engine.statics.effects import Effects, effects_of, worst_arrangement
from engine.statics.loads import Couple, Force, Loading, Pattern, Strip, Vehicle

if TYPE_CHECKING:
    from engine.girder.layout import Layout, PartLayout


@dataclass(frozen=True, eq=False)
class LoadEffects(Effects):
    """One unfactored load. Its reactions are those of the left and the right support; moments are about the axis."""

    name: str
    load: Load | None  # None for a part's own weight
    arrival: int  # the stage from which it acts
    beam: Beam  # with the props that share it
    loading: Loading
    x: Array
    on_props: dict[float, float]  # the largest reaction of each prop, by its place

    @property
    def is_variable(self) -> bool:
        return self.loading.pattern != "always"

    @property
    def is_borne(self) -> bool:
        """Whether it is in the girder's lasting state. A variable load is not, nor a bound on what may be there."""
        return not self.is_variable

    @property
    def source(self) -> Hashable | None:
        """Permanent loads of one source take one factor: the parts' own weights, each group, and all the rest."""
        if self.is_variable or self.load is None:
            return None if self.is_variable else ("weight",)
        if self.load.structural:
            return "structure", self.load.group
        return (Surfacing if self.load.wearing_surface else Superimposed)(self.load.group)

    def moment_that_moves(self, unit: Force | Couple) -> Array:
        """Of a variable load, under the one arrangement that moves the girder furthest in the sense of that unit."""
        return self.beam.moment(self.x, *worst_arrangement(self.beam, self.loading, unit))

    @cached_property
    def sagging(self) -> Array:
        """The moment under the one arrangement that deflects midspan most."""
        supports = self.beam.supports
        # A prop holds midspan, so the middle of the longest bay stands for it.
        bay = max(range(len(supports) - 1), key=lambda i: round(supports[i + 1] - supports[i], 3))
        middle = (supports[bay] + supports[bay + 1]) / 2
        return self.moment_that_moves(Force(middle, 1.0)) if self.is_variable else self.moment_max


def loads_by_stage(layout: Layout, only_permanent: bool = False) -> list[tuple[LoadEffects, ...]]:
    girder, count = layout.girder, len(layout.girder.stages)
    acting: list[tuple[PartLayout | Load, range]] = [
        (part, range(part.cast_stage or 0, count)) for part in layout.parts
    ]
    acting += [
        (load, girder.stages_under(load)) for load in girder.loads if load.kind == "permanent" or not only_permanent
    ]
    supports, stages = [girder.supports_at(k) for k in range(count)], [list[LoadEffects]() for _ in range(count)]
    for source, during in acting:
        load, effects = source if isinstance(source, _LOADS) else None, None
        for k in during:
            # The precast parts carried their own weight before any prop was set.
            is_precast = not isinstance(source, _LOADS) and source.is_precast
            props = () if is_precast else girder.props_under(during[0], k)
            beam = Beam(girder.length, (supports[k][0], *props, supports[k][1]))
            if effects is None or beam != effects.beam or isinstance(load, AxialForce):
                if isinstance(source, _LOADS):
                    name, loading = source.name, loading_of(source, layout, k)
                else:
                    name, loading = f"self-weight of {source.name}", own_weight(girder, source.weight)
                found = share(layout.x) if (share := share_of(girder, load)) else effects_of(beam, layout.x, loading)
                on_props = dict(zip(props, found.reaction_max[1:-1].tolist(), strict=True))
                bounds = found.forces, found.axial, found.reactions[:, [0, -1]]
                effects = LoadEffects(*bounds, name, load, during[0], beam, loading, layout.x, on_props)
            stages[k].append(effects)
    return [tuple(loads) for loads in stages]


def permanent_forces(layout: Layout, stage: int, loads: Iterable[LoadEffects]) -> Array:
    """The axial force, and the moment about the first part's centroid, which is the same level at every stage."""
    found: Array = np.array([(load.axial[0], load.moment_max) for load in loads if load.is_borne]).sum(axis=0)
    found[1] = (found[1] - found[0] * (layout.axis_at(stage) - layout.parts[0].centroid)).round(3)
    return found


_LOADS = (UniformLoad, AreaLoad, TrapezoidalLoad, PointLoad, AxleTrain, AppliedMoment, AxialForce)


def actions_of_category(loads: Iterable[LoadEffects], category: str) -> dict[str, list[LoadEffects]]:
    """The variable loads of that category, by the action that they make up."""
    found: dict[str, list[LoadEffects]] = {}
    for effects in loads:
        if effects.is_variable and effects.load and effects.load.category == category:
            found.setdefault(effects.load.action, []).append(effects)
    return found


def _weight_strip(girder: Girder, weight: float) -> Strip:
    return Strip(0.0, girder.length, weight, weight)


def own_weight(girder: Girder, weight: float) -> Loading:
    return Loading((_weight_strip(girder, weight),))


def weight_moment(girder: Girder, weight: float, supports: tuple[float, float], x: Array) -> Array:
    """Of a weight per length, as the girder hangs or rests on those supports."""
    return Beam(girder.length, supports).moment(x, _weight_strip(girder, weight))


def strip_of(load: UniformLoad | AreaLoad | TrapezoidalLoad, girder: Girder) -> Strip:
    width = load.width or girder.spacing or 0.0 if isinstance(load, AreaLoad) else 1.0
    end_value = load.end_value if isinstance(load, TrapezoidalLoad) else load.value
    end = girder.length if load.end is None else load.end
    return Strip(load.start or 0.0, end, width * load.value, width * end_value)


def loading_of(load: Load, layout: Layout, stage: int) -> Loading:
    girder = layout.girder
    whole: Pattern = "always" if load.kind == "permanent" else "none"
    match load:
        case AxleTrain():
            return Loading(Vehicle(*zip(*load.axles, strict=True)), whole)
        case PointLoad():
            return Loading((Force(load.at, load.value),), whole)
        case AppliedMoment():
            return Loading((Couple(load.at, load.value),), whole)
        case AxialForce():
            level = layout.parts[0].bottom if load.y is None else load.y
            moment, (left, right) = load.value * (layout.axis_at(stage) - level), girder.supports_at(stage)
            return Loading((Couple(left, moment), Couple(right, -moment)), whole, load.value)
    return Loading((strip_of(load, girder),), whole if whole == "always" else load.pattern_used)


def variable_load(load: Load, girder: Girder) -> VariableLoad:
    is_permit, is_concentrated = load.category == "permit", isinstance(load, PointLoad | AxleTrain)
    category = "traffic" if is_permit else load.category
    return VariableLoad(load.name, load.action, category, is_concentrated, girder.psi_of(load), is_permit)
