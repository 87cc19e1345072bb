"""The chords above and below an opening, and what the opening adds to the girder's deflection."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from engine.calc.arrays import Array
from engine.girder.cutouts import Hole, holes_of
from engine.girder.layout import PartLayout
from engine.girder.state import StageState
from engine.model.details import Opening
from engine.section.geometry import Profile, profile_of

# Of the chords' gross stiffness, in bending and in shear: they are taken to crack at their ends.
CRACKED = 0.5
SHEAR_MODULUS = 1 / 2.4 / 1.2  # over E, with the shape factor of a rectangle


def between(shape: Profile, low: float, high: float) -> Profile | None:
    """What lies between two levels."""
    low, high = max(low, shape.bottom), min(high, shape.top)
    if high - low < 1e-3:
        return None
    levels = np.array([low, *(y for y in shape.levels if low + 1e-4 < y < high - 1e-4), high])
    return Profile(levels, shape.width_at(levels[:-1] + 1e-5), shape.width_at(levels[1:] - 1e-5))


class Stiffness(NamedTuple):
    axial: float
    centroid: float
    bending: float

    @classmethod
    def of(cls, moduli: Mapping[PartLayout, float], *bands: tuple[float, float]) -> Stiffness:
        """Of the concrete within those bands of levels, as one section."""
        cuts = [(e, between(profile_of(part.part), *band)) for part, e in moduli.items() for band in bands]
        axial, level, own = np.array([(e * c.area, c.centroid, e * c.inertia) for e, c in cuts if c]).T
        centroid = float(axial @ level / axial.sum())
        return cls(float(axial.sum()), centroid, float(own.sum() + axial @ (level - centroid) ** 2))


def bands_of(hole: Hole) -> tuple[tuple[float, float], tuple[float, float]]:
    """The levels of the lower and of the upper chord."""
    return (-np.inf, hole.low), (hole.high, np.inf)


class _Yielding(NamedTuple):
    """What an opening adds to the deflected shape, for a unit shear across it and a unit moment in its middle."""

    opening: Opening
    by_shear: Array
    by_moment: Array

    @classmethod
    def of(cls, hole: Hole, stage: StageState, moduli: Mapping[PartLayout, float]) -> _Yielding:
        """By virtual work: the chords sway under the shear, and the section that is left bends more."""
        x, (left, right), own = stage.layout.x, stage.supports, hole.opening
        end, length, bands = own.edges[1], own.width, bands_of(hole)
        chords = [Stiffness.of(moduli, band) for band in bands]
        bending, axial = sum(chord.bending for chord in chords), sum(chord.axial for chord in chords)
        sway = length**3 / (12 * bending) + length / (SHEAR_MODULUS * axial)
        softer = 1 / Stiffness.of(moduli, *bands).bending - 1 / Stiffness.of(moduli, (-np.inf, np.inf)).bending
        # The shear and the moment at the opening under a unit load at each station.
        on_right = (x - left) / (right - left)
        shear = (1 - on_right) * (own.at > left) + on_right * (own.at > right) - np.clip((end - x) / length, 0, 1)
        unit = (1 - on_right) * max(own.at - left, 0) + on_right * max(own.at - right, 0) - np.maximum(own.at - x, 0)
        return cls(own, sway / CRACKED * shear, length * softer * unit)

    def under(self, moment: Array, x: Array) -> Array:
        before, after, middle = np.interp((*self.opening.edges, self.opening.at), x, moment)
        return np.asarray((after - before) / self.opening.width * self.by_shear + middle * self.by_moment)


def sag_at(hole: Hole, stage: StageState, moment: Array, moduli: Mapping[PartLayout, float]) -> Array:
    key = "sag at an opening", hole.opening, stage.supports, *moduli.items()
    return stage.layout.remembered(key, lambda: _Yielding.of(hole, stage, moduli)).under(moment, stage.layout.x)


def sag_of_openings(stage: StageState, moment: Array, moduli: Mapping[PartLayout, float]) -> Array:
    holes = holes_of(stage.layout.girder, stage.layout.section) if moment.any() else []
    return sum((sag_at(hole, stage, moment, moduli) for hole in holes), np.zeros_like(moment))


def as_they_came(
    stage: StageState, moduli: Mapping[PartLayout, float]
) -> Iterator[tuple[Array, dict[PartLayout, float]]]:
    """The moments of the permanent loads, each with the parts that carried when it came."""
    carried, arrivals = np.zeros(len(stage.layout.x)), sorted({part.carries_from or 0 for part in moduli})
    for first, following in zip(arrivals, [*arrivals[1:], None], strict=True):
        moment = stage.moment if following is None else stage.earlier(following - 1).moment
        yield moment - carried, {part: modulus for part, modulus in moduli.items() if part.carries_at(first)}
        carried = moment


def lasting_sag(stage: StageState, moduli: Mapping[PartLayout, float]) -> Array:
    """Under the permanent loads. `moduli` allow for creep."""
    return np.asarray(sum(sag_of_openings(stage, *each) for each in as_they_came(stage, moduli)))
