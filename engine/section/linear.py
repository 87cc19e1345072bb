"""The law of service stresses, and the forces and stiffness of a section that follows it, in closed form."""

from copy import copy
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from engine.calc.arrays import Array, Mask
from engine.materials.laws.base import Law
from engine.section.geometry import Profile
from engine.section.inputs import FLAT, Batch, CrossSection
from engine.section.integration import stacked
from engine.section.polynomials import moments_so_far


@dataclass(frozen=True)
class Linear(Law):
    """Hooke's law without a limit. Cracked concrete carries no tension, in a whole batch or in some of its members."""

    modulus: float
    carries_tension: bool | Mask = True

    def stress(self, strain: Array) -> Array:
        return np.where((strain < 0) | self.carries_tension, self.modulus * strain, 0.0)

    @property
    def breakpoints(self) -> tuple[float, ...]:
        return (0.0,)

    @property
    def degree(self) -> int:
        return 1


def _linear(law: Law) -> Linear:
    assert isinstance(law, Linear), "service stresses are elastic"
    return law


def modulus_of(law: Law) -> float:
    """Of a linear law."""
    return _linear(law).modulus


@lru_cache(maxsize=64)
def _pressed(shape: Profile, reference: float) -> tuple[Array, Array]:
    """The corners' arms, and the factors of the moments of area (see `moments_so_far`) beside an axis in each strip.

    They are for the side above the axis, then for the side below it, and last for the whole.
    """
    rows = moments_so_far([(low - reference, high - reference, *widths) for low, high, *widths in shape.strips])
    below = np.array(rows).T.reshape(3, -1, len(rows))[:, :3]
    return shape.levels - reference, np.concatenate([below[..., -1:] - below[..., :-1], below], axis=2)


class _Part(NamedTuple):
    modulus: float
    arms: Array
    table: Array
    carries_tension: bool | Mask
    locked_strain: Batch
    locked_curvature: Batch
    steel_arms: Array  # layers by the batch
    displaced: Array  # their area with its first and second moment

    @property
    def whole(self) -> Array:
        """Its area, first and second moment about the reference level."""
        return np.asarray(self.table[0, :, -1:] - self.displaced.sum(axis=1))

    def carrying(self, strain: Array, curvature: Array) -> Array:
        """The same, as far as it carries."""
        if self.carries_tension is True:
            return self.whole
        curvature, strips = curvature + FLAT, len(self.arms) - 1
        powers = np.empty((3, len(strain)))
        axis = np.minimum(np.maximum(strain / curvature, self.arms[0]), self.arms[-1], out=powers[0])
        np.multiply(np.multiply(axis, axis, out=powers[1]), axis, out=powers[2])
        row = (curvature < 0) * strips
        if strips > 1:
            row += self.arms[1:-1].searchsorted(axis)
        if self.carries_tension is not False:
            row = np.where(self.carries_tension, 2 * strips, row)
        constant, plain, sloped = self.table.take(row, axis=2)
        moments: Array = constant + powers * (plain + axis * sloped)
        if len(self.steel_arms):
            carries = strain < curvature * self.steel_arms
            if self.carries_tension is not False:
                carries |= self.carries_tension
            moments -= np.einsum("mlb,lb->mb", self.displaced, carries.astype(np.float64))
        return moments


class LinearSection:
    """Planes are given by their strain at the reference level, one for each member of a batch."""

    def __init__(self, section: CrossSection) -> None:
        reference, layers = float(section.reference), section.layers
        columns = ([getattr(layer, name) for layer in layers] for name in ("level", "area", "prestrain"))
        level, area, prestrain = (stacked(column)[:, 0] for column in columns)
        arm = level - reference
        areas = np.empty((3, len(layers), max(arm.shape[1], area.shape[1])))
        areas[0], areas[1], areas[2] = area, area * arm, area * (arm * arm)
        # The steel never cracks, so its stiffness and the force of its prestrain hold for every plane.
        moduli = np.array([modulus_of(layer.law) for layer in layers])
        self.steel, self.prestress = moduli @ areas, moduli @ (areas[:2] * prestrain)
        self.parts = []
        for i, part in enumerate(section.parts):
            assert isinstance(part.shape, Profile)
            law, locked = _linear(part.law), (part.locked.at(reference), part.locked.curvature)
            own = np.flatnonzero([layer.part == i and section.steel_displaces_concrete for layer in layers])
            shape = _pressed(part.shape, reference)
            self.parts.append(
                _Part(law.modulus, *shape, law.carries_tension, *locked, arm[own], areas.take(own, axis=1))
            )
        self.size = max(self.prestress.shape[1], *(np.size(value) for part in self.parts for value in part[3:6]))

    def members(self, kept: NDArray[np.intp], count: int) -> Self:
        """Some of a batch of that many."""

        def of(values: Any) -> Any:
            return values.take(kept, axis=-1) if getattr(values, "shape", ())[-1:] == (count,) else values

        fewer = copy(self)
        fewer.steel, fewer.prestress = of(self.steel), of(self.prestress)
        fewer.parts = [_Part(*part[:3], *map(of, part[3:])) for part in self.parts]
        return fewer

    def response(self, strain: Array, curvature: Array, may_crack: bool = True) -> tuple[Array, Array]:
        """The force and its first moment; and the axial stiffness with its first and second moment."""
        stiffness = self.steel
        forces = self.prestress + stiffness[:2] * strain - stiffness[1:] * curvature
        for part in self.parts:
            own, bent = strain + part.locked_strain, curvature + part.locked_curvature
            moments = part.modulus * (part.carrying(own, bent) if may_crack else part.whole)
            forces, stiffness = forces + moments[:2] * own - moments[1:] * bent, stiffness + moments
        return forces, stiffness
