"""The planes of strain at which a section fails.

Every strain limit is a straight line among the planes (strain, curvature), so together they enclose a convex
region. A ray from the unloaded state leaves it at exactly one point, where the first limit is reached.
"""

from __future__ import annotations

from enum import StrEnum
from functools import cached_property

import numpy as np

from engine.calc.arrays import Array, Mask
from engine.section.inputs import NO_STRAIN, Batch, ConcretePart, CrossSection, member_of
from engine.section.integration import is_set, stacked

# A strain that ends the rays which meet no limit. Steel without one has long been at full stress by then.
_UNLIMITED = 100.0


class Failure(StrEnum):
    CRUSHING = "concrete crushing"
    PIVOT = "concrete strain limit of a wholly compressed section"
    TENSION = "strain limit of the concrete in tension"
    BAR = "bar rupture"
    STRAND = "strand rupture"
    STRAIN_LIMIT = "the code's limit on steel strain"
    YIELD = "unlimited stretching of the tension side"
    NONE = "no equilibrium"


class Limits:
    """Fibres, each with the added strain that it can still take: `room`, which is negative for shortening."""

    def __init__(self, section: CrossSection, sense: Batch) -> None:
        self.section, self.sense = section, sense
        self.causes: list[tuple[Failure, str]] = []
        self._rows: list[tuple[Batch, Batch, float]] = []
        self._add_concrete()
        self._add_steel()
        for level in (section.bottom, section.top):
            self._add(Failure.YIELD, "", level, _UNLIMITED, 1.0)
            self._add(Failure.YIELD, "", level, -_UNLIMITED, -1.0)
        levels, room, direction = (stacked(column) for column in zip(*self._rows, strict=True))
        self.arms, self.room = levels - section.reference, room
        # Prestrain beyond a limit has broken the section before any load.
        self.intact = np.minimum.reduce(room * direction)[0] > 0
        self._per_room = 1 / (room + 1e-300)
        self._face_share = (self._near(section.top, section.bottom) - section.reference) * sense / section.height
        self._per_height = sense / section.height

    def usage(self, strain: Array, curvature: Array) -> Array:
        """The share of each fibre's room that a plane takes."""
        return (strain - curvature * self.arms) * self._per_room

    def plane(self, position: Array) -> tuple[Array, Array]:
        """The strain at the reference level and the curvature at a `position` along the limit.

        It runs from uniform stretching at -1 to uniform shortening at 2, and between 0 and 1 it is the depth of
        the neutral axis over the height.
        """
        near = -np.minimum(position, 1.0)
        spread = 1 - np.maximum(position, 0.0) - near
        strain, curvature = near + spread * self._face_share, spread * self._per_height
        usage = np.maximum.reduce(self.usage(strain, curvature))
        return strain / usage, curvature / usage

    def plain_plane(self, position: float) -> tuple[float, float]:
        """As `plane`, for one section in one sense."""
        near = -min(position, 1.0)
        spread = 1 - max(position, 0.0) - near
        strain, curvature = near + spread * member_of(self._face_share, 0), spread * member_of(self._per_height, 0)
        usage = max(self.plain_usage(strain, curvature))
        return strain / usage, curvature / usage

    def plain_usage(self, strain: float, curvature: float) -> list[float]:
        return [(strain - curvature * arm) * per_room for arm, per_room in self._plain_fibres]

    @cached_property
    def _plain_fibres(self) -> list[tuple[float, float]]:
        return list(zip(self.arms.ravel().tolist(), self._per_room.ravel().tolist(), strict=True))

    def _near(self, top: Batch, bottom: Batch) -> Batch:
        """Of two levels, that on the compressed side."""
        if isinstance(self.sense, np.ndarray):
            return np.where(self.sense > 0, top, bottom)
        return top if self.sense > 0 else bottom

    def _add(self, failure: Failure, where: str, level: Batch, room: Batch, direction: float) -> None:
        self.causes.append((failure, where))
        self._rows.append((level, room, direction))

    def _add_fibre(self, failure: Failure, part: ConcretePart, level: Batch, limit: Batch, direction: float) -> None:
        if is_set(limit):
            room = limit if part.locked is NO_STRAIN else limit - part.locked.at(level)
            self._add(failure, part.name, level, room, direction)

    def _add_concrete(self) -> None:
        for part in self.section.parts:
            law, shape = part.law, part.shape
            for level in (shape.top, shape.bottom):
                self._add_fibre(Failure.CRUSHING, part, level, law.min_strain, -1.0)
                self._add_fibre(Failure.TENSION, part, level, min(law.max_strain, part.tension_limit), 1.0)
            if part.pivot is not None and part.pivot > law.min_strain:
                # Reckoned to the far face of the whole section, so that it binds only once that is compressed.
                near, far = self._near(shape.top, shape.bottom), self._near(self.section.bottom, self.section.top)
                self._add_fibre(Failure.PIVOT, part, far + (near - far) * part.pivot / law.min_strain, part.pivot, -1.0)

    def _add_steel(self) -> None:
        for layer in self.section.layers:
            law, present = layer.law, layer.area > 0
            if is_set(law.max_strain):
                breaks = present
                if is_set(layer.stress_cap):
                    breaks = present & (layer.stress_cap >= law.stress(np.atleast_1d(law.max_strain)))
                room = _where(breaks, law.max_strain - layer.prestrain)
                self._add(Failure.BAR if layer.kind == "bar" else Failure.STRAND, layer.name, layer.level, room, 1.0)
            if is_set(layer.strain_limit):
                room = layer.strain_limit - self.section.parts[layer.part].locked.at(layer.level)
                self._add(Failure.STRAIN_LIMIT, layer.name, layer.level, _where(present, room), 1.0)


def _where(applies: Mask | bool, room: Batch) -> Batch:
    return room if applies is True else np.where(applies, room, np.inf)
