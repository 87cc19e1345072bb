"""What the solvers take: concrete parts and steel layers, for one section or a batch of them.

Every `Batch` value is a number or an array with one entry for each member of the batch, such as a girder's
stations. The solvers find one plane of strain, which is added to each part's locked-in plane and each layer's
prestrain. Tension and sagging are positive.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, TypeAlias

import numpy as np

from engine.calc.arrays import Array
from engine.materials.laws.base import Law
from engine.section.geometry import Profile, Rectangles

Batch: TypeAlias = float | Array

SAGGING = 1.0
HOGGING = -1.0
# Stands in for a curvature of zero, so that every kink of a law lies at some level, however far away.
FLAT = 1e-30


@dataclass(frozen=True, eq=False)
class Plane:
    """A plane of strain: `strain` at `level`, with sagging `curvature`."""

    strain: Batch = 0.0
    curvature: Batch = 0.0
    level: Batch = 0.0

    def at(self, y: Batch) -> Array:
        return np.asarray(self.strain - self.curvature * (y - self.level), dtype=np.float64)

    def __add__(self, other: Plane) -> Plane:
        return Plane(self.strain + other.at(self.level), self.curvature + other.curvature, self.level)

    def member(self, index: int) -> Plane:
        return Plane(*(member_of(value, index) for value in (self.strain, self.curvature, self.level)))


NO_STRAIN = Plane()


@dataclass(frozen=True, eq=False)
class ConcretePart:
    name: str
    shape: Profile | Rectangles
    law: Law
    locked: Plane = NO_STRAIN  # the stress-producing strain that it has before the solver adds any
    pivot: float | None = None  # the (negative) strain to which a wholly compressed section is held
    narrowing: float = 1.0  # the factor on a stress block whose zone narrows toward the compressed face
    stress_scale: Batch = 1.0
    tension_limit: float = math.inf  # a strain at which it fails, besides any of its law


@dataclass(frozen=True, eq=False)
class Layer:
    """The steel of one row that lies in one part. With no area it is absent, and sets no limit."""

    level: Batch
    area: Batch
    law: Law
    prestrain: Batch = 0.0  # its strain before the solver adds any
    stress_cap: Batch = math.inf  # what bond can anchor; steel that slips first does not break
    part: int = 0  # the position in `parts` of the concrete around it
    strain_limit: float = math.inf  # a code's limit on the strain of the concrete beside it
    kind: Literal["bar", "strand"] = "bar"
    row: int = 0  # its position in the model's `bars` or `strands`
    is_class_l: bool = False  # of low ductility, by AS/NZS 4671

    @property
    def name(self) -> str:
        return f"{self.kind.capitalize()} row {self.row + 1}"

    @cached_property
    def yield_strain(self) -> float:
        """Where its law first kinks in tension."""
        return next((strain for strain in self.law.breakpoints if strain > 0), math.inf)


@dataclass(frozen=True, eq=False)
class CrossSection:
    parts: tuple[ConcretePart, ...]
    layers: tuple[Layer, ...]
    reference: Batch  # the level at which N acts and about which moments are taken: the gross centroid
    steel_displaces_concrete: bool = True
    bottom: Batch = field(init=False)
    top: Batch = field(init=False)

    def __post_init__(self) -> None:
        bottom, top = self.parts[0].shape.bottom, self.parts[0].shape.top
        for part in self.parts[1:]:
            bottom, top = min(bottom, part.shape.bottom), max(top, part.shape.top)
        object.__setattr__(self, "bottom", bottom)
        object.__setattr__(self, "top", top)

    @property
    def height(self) -> Batch:
        return self.top - self.bottom

    def member(self, index: int) -> CrossSection:
        """One station of a batch, without the steel that is absent there."""
        parts = [
            replace(part, locked=part.locked.member(index), stress_scale=member_of(part.stress_scale, index))
            for part in self.parts
        ]
        layers = [
            replace(
                layer,
                level=member_of(layer.level, index),
                area=member_of(layer.area, index),
                prestrain=member_of(layer.prestrain, index),
                stress_cap=member_of(layer.stress_cap, index),
            )
            for layer in self.layers
        ]
        present = tuple(layer for layer in layers if layer.area > 0)
        return CrossSection(tuple(parts), present, member_of(self.reference, index), self.steel_displaces_concrete)


def member_of(value: Batch, index: int) -> float:
    return float(value.item(index if value.size > 1 else 0) if isinstance(value, np.ndarray) else value)
