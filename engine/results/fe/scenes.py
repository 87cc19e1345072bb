"""What is drawn of a model, and what stands around it: a girder's loads and supports, or the anchor in its slab."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar, Self

import numpy as np

from engine.calc.arrays import Array, Mask
from engine.calc.drawing import Dimension, Element, Line, Point, Polygon, Role
from engine.fe.anchor_model import head_rise, slab_lines
from engine.fe.record import Mesh, Step
from engine.model.anchor import Anchor
from engine.model.fe import AnchorFe

# In embedments: the part of the slab that holds the cone.
_SHOWN_RADIUS, _SHOWN_DEPTH = 3.2, 1.6


@dataclass(frozen=True)
class GirderScene:
    """Plates and bearings each have a start and an end. `spread` has the places of a spread load's arrows."""

    is_mirrored: ClassVar[bool] = False
    plates: tuple[tuple[float, float], ...]
    bearings: tuple[tuple[float, float], ...]
    spread: tuple[float, ...] = ()

    def shown(self, mesh: Mesh) -> Mask:
        return np.ones(len(mesh.cells), dtype=bool)

    def fixtures(self, mesh: Mesh, step: Step, scale: float, window: tuple[float, float]) -> Iterator[Element]:
        top, size = mesh.nodes[:, 1].max(), 0.3 * float(np.ptp(mesh.nodes[:, 1]))

        def moved(x: float, y: float) -> Array:
            """The face nearest to that level, at x."""
            apart = np.abs(mesh.nodes - (x, y))
            nearest = (apart[:, 1] + 1e3 * apart[:, 0]).argmin()
            return np.asarray((x, mesh.nodes[nearest, 1]) + scale * step.displacement[nearest])

        def plate(ends: tuple[float, float], level: float, thickness: float) -> tuple[Polygon, Array]:
            middle = moved(sum(ends) / 2, level)
            half = np.array([(ends[1] - ends[0]) / 2, 0])
            corners = [middle + side * half + (0, up * thickness) for side, up in ((-1, 0), (1, 0), (1, 1), (-1, 1))]
            return Polygon(tuple((x, y) for x, y in corners), Role.SUPPORT), middle + np.array([0, thickness])

        for ends in (ends for ends in self.bearings if window[0] <= sum(ends) / 2 <= window[1]):
            shape, (x, y) = plate(ends, mesh.nodes[:, 1].min(), -size / 4)
            yield shape
            yield Polygon(((x, y), (x - size / 3, y - size / 2), (x + size / 3, y - size / 2)), Role.SUPPORT)
        for ends in (ends for ends in self.plates if window[0] <= sum(ends) / 2 <= window[1] and not step.phase):
            shape, (x, y) = plate(ends, top, size / 4)
            yield shape
            yield Line(((x, y + 1.5 * size), (x, y)), Role.LOAD, arrow=True)
        for x, y in (moved(at, top) for at in self.spread if window[0] <= at <= window[1] and not step.phase):
            yield Line(((x, y + size), (x, y)), Role.LOAD, arrow=True)


@dataclass(frozen=True)
class AnchorScene:
    """`outline` is the anchor's right half, from the surface down."""

    is_mirrored: ClassVar[bool] = True
    outline: tuple[Point, ...]
    embedment: float

    @classmethod
    def of(cls, name: str, anchor: Anchor, settings: AnchorFe) -> Self:
        shank, head, depth = anchor.shank_diameter / 2, anchor.head_diameter / 2, anchor.embedment
        far_side, rise = slab_lines(anchor, depth, name)[2], float(head_rise(anchor, settings, np.zeros(1))[0])
        return cls(((shank, 0), (shank, rise - depth), (head, -depth), (head, -far_side)), depth)

    @property
    def floor(self) -> float:
        """The level at which the picture is cut off."""
        return min(-_SHOWN_DEPTH * self.embedment, 1.2 * self.outline[-1][1])

    def shown(self, mesh: Mesh) -> Mask:
        corners = mesh.nodes[mesh.cells]
        is_near = corners[:, :, 0].mean(axis=1) < self.outline[-1][0] + _SHOWN_RADIUS * self.embedment
        return np.asarray(is_near & (corners[:, :, 1].max(axis=1) > self.floor - self.embedment / 2))

    def fixtures(self, mesh: Mesh, step: Step, scale: float, window: tuple[float, float]) -> Iterator[Element]:
        rise, depth = scale * step.deflection, self.embedment
        half = [(x, y + rise) for x, y in self.outline]
        yield Polygon((*half, *((-x, y) for x, y in half[::-1])), Role.ANCHOR)
        yield Line(((0, rise), (0, rise + 0.4 * depth)), Role.LOAD, arrow=True)
        side = float(mesh.nodes[mesh.cells[self.shown(mesh)], 0].max())
        yield Dimension((side, -depth), (side, 0), -0.2 * depth)


Scene = GirderScene | AnchorScene
