"""Concrete in tension, joined to a compression law."""

import math
from dataclasses import dataclass

import numpy as np

from engine.calc.arrays import Array
from engine.materials.laws.base import Law


@dataclass(frozen=True)
class WithTension(Law):
    """Elastic to `strength`; then a straight line from `after_cracking` to `at_end` at `end_strain`; then nothing.

    If it `fails_at_end`, that strain is the section's failure. Numbers may be arrays, for a batch of sections.
    """

    compression: Law
    modulus: float
    strength: float
    after_cracking: float = 0.0
    at_end: float = 0.0
    end_strain: float | None = None
    fails_at_end: bool = False

    @property
    def cracking_strain(self) -> float:
        return self.strength / self.modulus

    def stress(self, strain: Array) -> Array:
        cracks, cracked = self.cracking_strain, np.zeros(())
        if self.end_strain is not None:
            share = np.minimum((strain - cracks) / (self.end_strain - cracks), 1.0)
            cracked = self.after_cracking + (self.at_end - self.after_cracking) * share
            if not self.fails_at_end:
                cracked = np.where(share < 1, cracked, 0.0)
        tension = np.where(strain <= cracks, self.modulus * np.maximum(strain, 0.0), cracked)
        return self.compression.stress(strain) + tension

    @property
    def breakpoints(self) -> tuple[float, ...]:
        own = self.compression.breakpoints
        origin = () if isinstance(own[-1], float) and own[-1] == 0 else (0.0,)
        return *own, *origin, self.cracking_strain, *(() if self.end_strain is None else (self.end_strain,))

    @property
    def degree(self) -> int | None:
        return None if self.compression.degree is None else max(self.compression.degree, 1)

    @property
    def min_strain(self) -> float:
        return self.compression.min_strain

    @property
    def max_strain(self) -> float:
        return self.end_strain if self.fails_at_end and self.end_strain is not None else math.inf

    @property
    def pivot_strain(self) -> float | None:
        return self.compression.pivot_strain
