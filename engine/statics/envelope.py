"""Load effects factored and added up, for the worse in each direction at each station."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from engine.calc.arrays import Array, Mask
from engine.statics.actions import Combination
from engine.statics.effects import BOUNDS, Bound, Effects

_SENSES = np.array([[1.0], [-1.0], [1.0], [-1.0]])  # of bounds, which are the largest and the least in turn
_DRIVEN = [0, 2, 5, 7]  # of the four pairs of a moment and a shear, the effect that each is the bound of


@dataclass(frozen=True, eq=False)
class Envelope(Effects):
    """Cases by stations, one case for each combination. Effects are whole: permanent loads included."""

    combinations: tuple[Combination, ...]
    _loads: Together
    _worse: Array  # cases by loads: the factor where a load harms
    _relief: Array  # and what is added to that where it helps

    @property
    def names(self) -> list[str]:
        return [combination.name for combination in self.combinations]

    @cached_property
    def shear_is_max(self) -> Mask:
        """Where the positive bound is the larger. Of two that are equal, that with the larger moment."""
        larger = self.shear_max + self.shear_min
        is_tied = np.abs(larger) <= 1e-7 * np.abs(self.shear_max)
        return np.where(is_tied, np.abs(self.moment_at_shear_max) >= np.abs(self.moment_at_shear_min), larger > 0)

    @property
    def shear(self) -> Array:
        """The shear of the larger size, with its sign."""
        return np.where(self.shear_is_max, self.shear_max, self.shear_min)

    @property
    def moment_with_shear(self) -> Array:
        """The moment under the loads that give `shear`."""
        return np.where(self.shear_is_max, self.moment_at_shear_max, self.moment_at_shear_min)

    def load_factors(self, bound: Bound) -> Array:
        """Cases by loads by stations: what multiplies each load's own `together(bound)` to give the envelope's."""
        helps = self._loads.helps[:, BOUNDS.index(bound)]
        return np.asarray(self._worse[..., None] + self._relief[..., None] * helps)


def envelope_of(
    combinations: Sequence[Combination], loads: Sequence[Effects], sources: Sequence[Hashable | None]
) -> Envelope:
    return Together(loads, sources).envelope(combinations)


class Together:
    """Loads that may act at one time. `sources` names that of each permanent load, and is None for a variable one."""

    def __init__(self, loads: Sequence[Effects], sources: Sequence[Hashable | None]) -> None:
        self._forces = np.array([load.forces for load in loads])
        axial = np.array([load.axial for load in loads])
        self._axial = axial if axial.any() else None
        self._reactions = np.array([load.reactions for load in loads])
        self._sources = sources
        self._totals: dict[bytes, tuple[Array, Array, Array]] = {}

    def envelope(self, combinations: Sequence[Combination]) -> Envelope:
        factors = np.array([self._factors_in(each) for each in combinations], dtype=float)
        worse, relief = factors[:, 0], factors[:, 1]
        # Without variable loads, the combinations in service differ in name alone.
        if (key := factors.tobytes()) not in self._totals:
            self._totals[key] = self._factored(worse, relief)
        return Envelope(*self._totals[key], tuple(combinations), self, worse, relief)

    def _factored(self, worse: Array, relief: Array) -> tuple[Array, Array, Array]:
        relieves = np.flatnonzero(relief.any(axis=0))

        def total(effects: Array, helps: Callable[[], Mask]) -> Array:
            found: Array = worse @ effects.reshape(len(effects), -1)
            if len(relieves):
                found += relief[:, relieves] @ (effects[relieves] * helps()[relieves]).reshape(len(relieves), -1)
            return found.reshape(-1, *effects.shape[1:])

        forces = total(self._forces, lambda: self.helps[:, :, None])
        reactions = total(self._reactions, lambda: self._helps_supports)
        axial = np.zeros((len(worse), 2, forces.shape[-1]))
        if self._axial is not None:
            axial = total(self._axial, partial(self._works_against, self._axial))
        return forces.transpose(1, 2, 0, 3), axial.swapaxes(0, 1), reactions.swapaxes(0, 1)

    def _factors_in(self, combination: Combination) -> tuple[list[float], list[float]]:
        """By load: its factor where it harms, and what is added to that where it helps."""
        variable, worse, relief = iter(combination.variable), [], []
        for source in self._sources:
            unfavourable, favourable = (next(variable),) * 2 if source is None else combination.factors_on(source)
            worse.append(unfavourable)
            relief.append(favourable - unfavourable)
        return worse, relief

    @cached_property
    def helps(self) -> Mask:
        """Loads by bounds by stations: where the source of a permanent load, as a whole, works against the bound."""
        return self._works_against(self._forces.reshape(len(self._forces), 8, -1).take(_DRIVEN, axis=1))

    @cached_property
    def _helps_supports(self) -> Mask:
        return self._works_against(self._reactions)

    @cached_property
    def _kin(self) -> Array:
        numbers = {source: i for i, source in enumerate(self._sources)} | {None: np.nan}
        own = np.array([numbers[source] for source in self._sources])
        return np.asarray(own[:, None] == own, dtype=float)

    def _works_against(self, driven: Array) -> Mask:
        by_source = (self._kin @ driven.reshape(len(driven), -1)).reshape(driven.shape)
        noise = 1e-11 * np.abs(driven).max(axis=0, initial=0.0).max(axis=1, initial=0.0)[:, None]
        return np.asarray(_SENSES[: len(noise)] * by_source < -noise)
