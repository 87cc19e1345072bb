"""How a deck's girders, as they are drawn, lie across it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import shapely
from shapely.geometry.base import BaseGeometry

from engine.model.contents import Contents
from engine.model.deck import Deck
from engine.model.rings import polygon_of
from engine.model.section import Part

# Concrete this near a topping's edge, in mm, tells the slab's depth there.
_RIM = 1.0


@dataclass(frozen=True)
class Outline:
    """A girder's section about its axis, the centroid of its precast parts. Reaches are to the left and the right."""

    axis: float
    precast_reach: tuple[float, float]
    reach: tuple[float, float]
    bottom: float
    top: float
    precast: BaseGeometry
    slab: BaseGeometry  # the toppings that come to carry; perhaps empty

    @property
    def slab_width(self) -> float:
        return 0.0 if self.slab.is_empty else float(self.slab.bounds[2] - self.slab.bounds[0])

    def slab_depth(self, sides: tuple[int, ...] = (0, 1)) -> float:
        """Where it meets its neighbour's: the lesser of those sides."""
        if self.slab.is_empty:
            return 0.0
        left, low, right, high = self.slab.bounds
        rims = (left + _RIM, right - _RIM)
        return min(
            float(self.slab.intersection(shapely.LineString([(rims[i], low), (rims[i], high)])).length) for i in sides
        )


def outline_of(project: Contents, name: str) -> Outline:
    girder = project.girders[name]
    section = project.sections[girder.section]

    def joined(chosen: Sequence[Part]) -> BaseGeometry:
        return shapely.union_all([polygon_of(part) for part in chosen])

    precast = joined(girder.precast_parts(section))
    slab = joined([part for part in section.parts if girder.stage_of("composite", part.name) is not None])
    axis, (left, bottom, right, top) = float(precast.centroid.x), joined(section.parts).bounds
    own = (axis - precast.bounds[0], precast.bounds[2] - axis)
    return Outline(axis, own, (axis - left, right - axis), bottom, top, precast, slab)


def half_width(project: Contents, deck: Deck, span: int = 0) -> float:
    """From the centre line to either edge."""
    return deck.positions[-1] + overhang_of(deck, outline_of(project, deck.girder_at(0, span)))


def overhang_of(deck: Deck, edge: Outline) -> float:
    return max(edge.reach[0], deck.spacing / 2) if deck.overhang is None else deck.overhang


def slab_depth(project: Contents, deck: Deck, span: int) -> float:
    """Zero where no slab joins the girders."""
    inner = deck.count > 2 or not deck.edge_spans
    name = deck.spans[span] if inner else deck.edge_spans[span]
    return deck.slab_depth or outline_of(project, name).slab_depth((0, 1) if inner else (1,))
