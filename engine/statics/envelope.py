"""Load effects factored and added up, for the worse in each direction at each station."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.calc.arrays import Array, Mask
from engine.statics.actions import Combination
from engine.statics.effects import BOUNDS, Bound, Effects

_SENSES = np.array([[1.0], [-1.0], [1.0], [-1.0]])  # of bounds, which are the largest and the least in turn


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
        self._axial = np.array([load.axial for load in loads])
        self._reactions = np.array([load.reactions for load in loads])
        self._sources = sources

    def envelope(self, combinations: Sequence[Combination]) -> Envelope:
        worse, relief = np.array([self._factors_in(each) for each in combinations], dtype=float).transpose(2, 0, 1)
        effects = (self._forces, self._axial, self._reactions)
        totals = [worse @ each.reshape(len(each), -1) for each in effects]
        if np.count_nonzero(relief):
            for total, helping in zip(totals, self._helping, strict=True):
                total += relief @ helping.reshape(len(helping), -1)
        forces, axial, reactions = (
            total.reshape(-1, *each.shape[1:]) for total, each in zip(totals, effects, strict=True)
        )
        bounds = forces.transpose(1, 2, 0, 3), axial.swapaxes(0, 1), reactions.swapaxes(0, 1)
        return Envelope(*bounds, tuple(combinations), self, worse, relief)

    def _factors_in(self, combination: Combination) -> list[tuple[float, float]]:
        variable, found = iter(combination.variable), []
        for source in self._sources:
            if source is None:
                found.append((next(variable), 0.0))
            else:
                unfavourable, favourable = combination.factors_on(source)
                found.append((unfavourable, favourable - unfavourable))
        return found

    @cached_property
    def helps(self) -> Mask:
        """Loads by bounds by stations: where the source of a permanent load, as a whole, works against the bound."""
        return self._works_against(self._forces[:, [0, 1, 2, 3], [0, 0, 1, 1]])

    @property
    def _helping(self) -> tuple[Array, Array, Array]:
        axial, reactions = (
            each * self._works_against(each) if np.count_nonzero(each) else each
            for each in (self._axial, self._reactions)
        )
        return self._forces * self.helps[:, :, None], axial, reactions

    @cached_property
    def _kin(self) -> Array:
        numbers = {source: i for i, source in enumerate(self._sources)} | {None: np.nan}
        own = np.array([numbers[source] for source in self._sources])
        return np.asarray(own[:, None] == own, dtype=float)

    def _works_against(self, driven: Array) -> Mask:
        by_source = (self._kin @ driven.reshape(len(driven), -1)).reshape(driven.shape)
        noise = 1e-11 * np.abs(driven).max(axis=(0, 2), initial=0.0)[:, None]
        return np.asarray(_SENSES[: len(noise)] * by_source < -noise)
