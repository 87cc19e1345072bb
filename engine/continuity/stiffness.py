"""One line of girders as an elastic beam: whole, and with its piers cracked."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.calc.arrays import Array, Mask
from engine.girder.building import with_stations
from engine.girder.layers import layers_of
from engine.girder.layout import Layout, PartLayout
from engine.girder.on_deck import joined_ends, runs_through
from engine.girder.stations import Place
from engine.model.continuity import Continuity
from engine.statics.beam import Beam
from engine.statics.joined import ElasticLine, JoinedBeam

# What a cracked topping keeps of its stiffness, and a joint that no steel crosses of the whole section's.
TRACE, _HINGE = 1e-6, 0.005
_ROUNDS = 12


def height_of(layout: Layout) -> float:
    """Of the parts that carry."""
    parts = [part for part in layout.parts if part.carries_from is not None]
    return max(part.top for part in parts) - min(part.bottom for part in parts)


def _edges(layout: Layout, reach: float) -> list[float]:
    """That far into the span from each bearing on a pier; out of reach at an abutment."""
    (left, right), ends = layout.girder.supports, joined_ends(layout.girder)
    return [left + reach if ends[0] else -np.inf, right - reach if ends[1] else np.inf]


def _beside_piers(layout: Layout, reach: float) -> Mask:
    start, end = _edges(layout, reach)
    return (layout.x < start) | (layout.x > end)


def _moduli(layout: Layout, topping: float = 1.0) -> dict[PartLayout, float]:
    day, parts = layout.girder.stages[-1].day, (part for part in layout.parts if part.carries_from is not None)
    return {part: part.modulus_on(day) * (1 if part.is_precast else topping) for part in parts}


def _hogging_rigidity(layout: Layout, at: Mask) -> Array:
    """With no tension in any concrete, and only the bars that cross the joint."""
    bars, moduli = layout.bars, _moduli(layout)
    layers = [(modulus, *layers_of(part, 12)) for part, modulus in moduli.items()]
    levels, concrete = np.hstack([(y, modulus * area) for modulus, y, area in layers])[:, :, None]
    steel, level = (bars.area * bars.modulus * runs_through(layout))[:, None] * bars.bond[:, at], bars.level[:, None]
    axis = np.full(at.sum(), levels.max())
    for _ in range(_ROUNDS):
        acting = concrete * (levels <= np.maximum(axis, levels.min()))
        axis = ((acting * levels).sum(axis=0) + (steel * level).sum(axis=0)) / (acting.sum(axis=0) + steel.sum(axis=0))
    return np.asarray((acting * (levels - axis) ** 2).sum(axis=0) + (steel * (level - axis) ** 2).sum(axis=0))


@dataclass(frozen=True, eq=False)
class LineStiffness:
    """Cracked, the topping keeps only its bars beside a pier. Within one height of a bearing, the girder is cracked
    too, and one without strands over the whole of that length.
    """

    layouts: tuple[Layout, ...]
    joints: Continuity

    @classmethod
    def of(cls, layouts: Sequence[Layout], joints: Continuity) -> LineStiffness:
        def placed(layout: Layout) -> Layout:
            edges = [*_edges(layout, joints.cracked_length * layout.girder.span), *_edges(layout, height_of(layout))]
            return with_stations(layout, [Place(x, "", is_jump=True) for x in edges if 0 < x < layout.girder.length])

        return cls(tuple(map(placed, layouts)), joints)

    @cached_property
    def beam(self) -> JoinedBeam:
        beams, joints = tuple(Beam(one.girder.length, one.girder.supports) for one in self.layouts), self.joints
        return JoinedBeam(beams, joints.joint_length, joints.bearings == "one", joints.bearing_stiffness or 0.0)

    @cached_property
    def zones(self) -> list[Mask]:
        """By span: the stations at which the topping is cracked."""
        return [_beside_piers(layout, self.joints.cracked_length * layout.girder.span) for layout in self.layouts]

    @cached_property
    def whole(self) -> ElasticLine:
        compliances = [1 / layout.section_of(_moduli(layout)).rigidity for layout in self.layouts]
        return ElasticLine(self.beam, [layout.x for layout in self.layouts], compliances)

    @cached_property
    def _without_topping(self) -> list[Array]:
        return [1 / layout.section_of(_moduli(layout, TRACE)).rigidity for layout in self.layouts]

    @cached_property
    def openings(self) -> list[Array]:
        """By span: the curvature for a unit moment that the girder's own cracks add."""
        found = []
        for j, (layout, zone) in enumerate(zip(self.layouts, self.zones, strict=True)):
            at = zone & _beside_piers(layout, height_of(layout)) if layout.strands.rows else zone
            rigidity = np.maximum(_hogging_rigidity(layout, at), _HINGE / self.whole.compliances[j][at])
            found.append(added := np.zeros(len(layout.x)))
            added[at] = np.maximum(1 / rigidity - self._without_topping[j][at], 0)
        return found

    @cached_property
    def cracked(self) -> ElasticLine:
        spans = zip(self.zones, self._without_topping, self.openings, self.whole.compliances, strict=True)
        compliances = [np.where(zone, bare + opening, whole) for zone, bare, opening, whole in spans]
        return ElasticLine(self.beam, self.whole.stations, compliances)

    def case(self, is_cracked: bool) -> ElasticLine:
        return self.cracked if is_cracked else self.whole
