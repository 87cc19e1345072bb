"""What a code's model of creep and shrinkage is given, and what it answers. Ages may be arrays."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from engine.calc.arrays import Array
from engine.calc.editions import SI_EDITION, Edition
from engine.calc.formula import Symbol, given
from engine.calc.units import Unit
from engine.model.materials import Concrete

_LONG_TIME = 10_000.0


@dataclass(frozen=True, eq=False)
class CreepModel(ABC):
    """One concrete, with its strengths at 28 days, in one member and climate."""

    spec: Concrete
    fck: Symbol
    fcm: Symbol
    humidity: Symbol
    size: Symbol  # twice the area over the perimeter
    edition: Edition = SI_EDITION

    humidity_range: ClassVar[tuple[float, float]] = (40, 100)

    @property
    def drying_from(self) -> Symbol:
        return given("t_s", self.spec.drying_from, Unit.DAYS, "age at the start of drying")

    @abstractmethod
    def creep(self, age: Symbol, loaded_at: Symbol) -> Symbol: ...

    @abstractmethod
    def drying_shrinkage(self, age: Symbol) -> Symbol:
        """A positive shortening."""

    def autogenous_shrinkage(self, age: Symbol) -> Symbol | None:
        """None where the model does not keep it apart from drying."""
        return None

    def loading_age_factor(self, loaded_at: Symbol) -> Array:
        """How creep depends on the age at loading, up to a constant."""
        return self.creep(given("t", loaded_at.value + _LONG_TIME, Unit.DAYS, "age"), loaded_at).value

    def nonlinear_factor(self, stress: Array, characteristic: float, mean: float) -> Array:
        """On creep under a high compressive stress, with the strengths at loading: EN 1992-1-1:2004 (3.7)."""
        return np.exp(1.5 * np.minimum(np.maximum(stress / characteristic - 0.45, 0.0), 0.55))
