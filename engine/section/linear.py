"""The law of service stresses, and the forces and stiffness of a section that follows it, in closed form."""

from copy import copy
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from engine.calc.arrays import Array, Mask
from engine.materials.laws.base import Law
from engine.section.geometry import Profile
from engine.section.inputs import FLAT, ConcretePart, CrossSection
from engine.section.integration import stacked


@dataclass(frozen=True)
class Linear(Law):
    """Hooke's law without a limit. Cracked concrete carries no tension, in a whole batch or in some of its members."""

    modulus: float
    carries_tension: bool | Mask = True

    def stress(self, strain: Array) -> Array:
        return self.tangent(strain) * strain

    def tangent(self, strain: Array) -> Array:
        return np.where((strain < 0) | self.carries_tension, self.modulus, 0.0)

    @property
    def breakpoints(self) -> tuple[float, ...]:
        return (0.0,)

    @property
    def degree(self) -> int:
        return 1


def _linear(law: Law) -> Linear:
    assert isinstance(law, Linear), "service stresses are elastic"
    return law


class _Part:
    """A part's area, first and second moment about the reference level, as far as it carries."""

    def __init__(self, part: ConcretePart, reference: float) -> None:
        assert isinstance(part.shape, Profile)
        self.law, self.locked = _linear(part.law), (part.locked.at(reference), part.locked.curvature)
        self.arms, self.widths = part.shape.levels - reference, part.shape.lower
        depths = self.arms[1:] - self.arms[:-1]
        self.tapers = (part.shape.upper - part.shape.lower) / depths
        self.below = np.zeros((3, len(self.arms)))
        self.below[:, 1:] = self._within(np.arange(len(depths)), depths).cumsum(axis=1)

    def _within(self, strip: NDArray[np.intp], depth: Array) -> Array:
        """Of that depth of each strip, from its lower edge."""
        edge, plain = self.arms.take(strip), self.widths.take(strip) * depth
        sloped = self.tapers.take(strip) * depth * depth
        area, first = plain + sloped / 2, (plain / 2 + sloped / 3) * depth
        moment = first + edge * area
        return np.array([area, moment, (plain / 3 + sloped / 4) * depth * depth + edge * (first + moment)])

    def carrying(self, strain: Array, curvature: Array) -> Array:
        whole = self.below[:, -1:]
        if self.law.carries_tension is True:
            return whole
        axis = np.minimum(np.maximum(strain / (curvature + FLAT), self.arms[0]), self.arms[-1])
        strip = self.arms[1:-1].searchsorted(axis)
        below = self.below.take(strip, axis=1) + self._within(strip, axis - self.arms.take(strip))
        pressed = np.where(curvature >= 0, whole - below, below)
        return pressed if self.law.carries_tension is False else np.where(self.law.carries_tension, whole, pressed)


class LinearSection:
    """Planes are given by their strain at the reference level, one for each member of a batch."""

    def __init__(self, section: CrossSection) -> None:
        reference, layers = float(section.reference), section.layers
        self.parts = [_Part(part, reference) for part in section.parts]
        level, area = (stacked([getattr(layer, name) for layer in layers])[:, 0] for name in ("level", "area"))
        arm, prestrain = level - reference, stacked([layer.prestrain for layer in layers])[:, 0]
        # The steel never cracks, so its stiffness and the force of its prestrain hold for every plane.
        stiffness = np.reshape([_linear(layer.law).modulus for layer in layers], (-1, 1)) * area
        self.steel, self.prestress = _moments(stiffness, arm), _moments(stiffness * prestrain, arm)[:2]
        hosts = np.array([layer.part for layer in layers], dtype=int)
        displaces = section.steel_displaces_concrete
        self.holes = [(arm[hosts == i], area[hosts == i] * displaces) for i in range(len(self.parts))]
        locked = (value for part in self.parts for value in (*part.locked, part.law.carries_tension))
        self.size = max(self.steel.shape[1], self.prestress.shape[1], *map(np.size, locked))

    def members(self, kept: Mask) -> Self:
        """Of a batch of that many."""

        def of(values: Any) -> Any:
            return values[..., kept] if np.shape(values)[-1:] == kept.shape else values

        fewer = copy(self)
        fewer.steel, fewer.prestress = of(self.steel), of(self.prestress)
        fewer.parts, fewer.holes = list(map(copy, self.parts)), [(of(arm), of(area)) for arm, area in self.holes]
        for part in fewer.parts:
            part.law = replace(part.law, carries_tension=of(part.law.carries_tension))
            part.locked = of(part.locked[0]), of(part.locked[1])
        return fewer

    def response(self, strain: Array, curvature: Array) -> tuple[Array, Array]:
        """The force and its first moment; and the axial stiffness with its first and second moment."""
        stiffness = self.steel
        forces = self.prestress + stiffness[:2] * strain - stiffness[1:] * curvature
        for part, (arm, area) in zip(self.parts, self.holes, strict=True):
            own, bent = strain + part.locked[0], curvature + part.locked[1]
            moments = part.law.modulus * part.carrying(own, bent)
            if len(arm):
                moments = moments - _moments(area * part.law.tangent(own - bent * arm), arm)
            forces, stiffness = forces + moments[:2] * own - moments[1:] * bent, stiffness + moments
        return forces, stiffness


def _moments(values: Array, arm: Array) -> Array:
    """Of rows by the batch: their sum, and their first and second moment."""
    moments = np.empty((3, max(values.shape[1], arm.shape[1])))
    first = values * arm
    moments[0], moments[1], moments[2] = np.add.reduce(values), np.add.reduce(first), np.add.reduce(first * arm)
    return moments
