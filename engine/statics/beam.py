"""A beam of uniform stiffness on any rigid supports: reactions, forces, deflection and influence lines."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np

from engine.calc.arrays import Array
from engine.statics.influence import Influence
from engine.statics.loads import Couple, Force, Piece, macaulay

# Chords to a field of a curved influence line, which follow it within 0.1 % of its peak.
_CHORDS = 40


@dataclass(frozen=True)
class Beam:
    length: float
    supports: tuple[float, ...]  # rising; two or more

    @property
    def is_determinate(self) -> bool:
        return len(self.supports) == 2

    def reactions(self, *pieces: Piece) -> Array:
        return _reactions_under(self, pieces)

    def forces(self, x: Array, *pieces: Piece) -> tuple[Array, Array]:
        """Moment and shear, from the free body left of each x."""
        shear = self.reactions(*pieces) @ macaulay(x - np.array(self.supports)[:, None], 0) - _integral(pieces, x, 1)
        return self.moment(x, *pieces), shear

    def moment(self, x: Array, *pieces: Piece) -> Array:
        held = self.reactions(*pieces) @ macaulay(x - np.array(self.supports)[:, None], 1)
        return np.asarray(held - _integral(pieces, x, 2))

    def deflection(self, x: Array, *pieces: Piece) -> Array:
        """For a unit rigidity."""
        *reactions, lift, tilt = _solved_under(self, pieces)
        held = np.array(reactions) @ macaulay(x - np.array(self.supports)[:, None], 3)
        shape: Array = _integral(pieces, x, 4) - held + self.length**3 * (lift + tilt * x / self.length)
        return shape

    def force_influence(self, x: Array) -> Influence:
        """Of the moment and of the shear at each x."""
        fixed = np.broadcast_to(self._knots(), (len(x), len(self._knots())))
        places = np.sort(np.column_stack([fixed, x, x]), axis=1)
        # The shear's line jumps at its own station, which is there twice.
        is_left = np.arange(places.shape[1]) <= (fixed < x[:, None]).sum(axis=1, keepdims=True)
        reactions, beyond = self._unit_reactions(places), (x - np.array(self.supports)[:, None])[..., None]
        moment = (reactions * macaulay(beyond, 1)).sum(axis=0) - macaulay(x[:, None] - places, 1)
        return Influence(places, np.array([moment, (reactions * macaulay(beyond, 0)).sum(axis=0) - is_left]))

    def reaction_influence(self) -> Influence:
        knots = self._knots()
        return Influence(np.tile(knots, (len(self.supports), 1)), self._unit_reactions(knots)[None])

    def deflection_influence(self, at: float) -> Influence:
        """For a unit rigidity. By reciprocity it is the shape under a unit force there."""
        return self._shape_under(Force(at, 1.0))

    def rotation_influence(self, at: float) -> Influence:
        """Of the clockwise rotation."""
        return self._shape_under(Couple(at, 1.0))

    def _shape_under(self, unit: Force | Couple) -> Influence:
        knots = self._knots(is_curved=True)
        return Influence(knots[None], self.deflection(knots, unit)[None, None])

    def _knots(self, is_curved: bool = False) -> Array:
        edges = sorted({0.0, *self.supports, self.length})
        if self.is_determinate and not is_curved:
            return np.array(edges)
        return np.unique([np.linspace(start, end, _CHORDS + 1) for start, end in pairwise(edges)])

    def _unit_reactions(self, places: Array) -> Array:
        """Supports by places, under a unit force at each."""
        found = self._reactions(lambda x, order: macaulay(x[:, None] - places.ravel(), order - 1))
        return found.reshape(-1, *places.shape)

    def _reactions(self, integral: Callable[[Array, int], Array]) -> Array:
        if not self.is_determinate:
            return self._solved(integral)[: len(self.supports)]
        (left, right), past = self.supports, np.array([2 * self.length])
        weight, moment = integral(past, 1), integral(past, 2)
        on_left = (moment - weight * (2 * self.length - right)) / (right - left)
        return np.concatenate([on_left, weight - on_left])

    def _solved(self, integral: Callable[[Array, int], Array]) -> Array:
        """The reactions, and the lift and tilt that put the deflected beam on its supports."""
        past = np.array([2 * self.length])
        terms = [
            integral(past, 1),
            integral(past, 2) / self.length,
            integral(np.array(self.supports), 4) / self.length**3,
        ]
        solution: Array = _inverse(self) @ np.concatenate(terms)
        return solution


@lru_cache(maxsize=64)
def _inverse(beam: Beam) -> Array:
    """Of equilibrium and of no deflection at each support, with lengths as shares of the beam's."""
    at = np.array(beam.supports) / beam.length
    balance = np.hstack([[np.ones_like(at), 2 - at], np.zeros((2, 2))])
    level = np.column_stack([macaulay(at[:, None] - at, 3), -np.ones_like(at), -at])
    # Two props at one place share their load.
    return np.linalg.pinv(np.vstack([balance, level]), rcond=1e-13)


@lru_cache(maxsize=256)
def _reactions_under(beam: Beam, pieces: tuple[Piece, ...]) -> Array:
    found = beam._reactions(lambda x, order: _integral(pieces, x, order))
    found.flags.writeable = False
    return found


@lru_cache(maxsize=256)
def _solved_under(beam: Beam, pieces: tuple[Piece, ...]) -> tuple[float, ...]:
    return tuple(beam._solved(lambda x, order: _integral(pieces, x, order)).tolist())


def _integral(pieces: Sequence[Piece], x: Array, order: int) -> Array:
    if len(pieces) == 1:
        return pieces[0].integral(x, order)
    total = np.zeros(x.shape)
    for piece in pieces:
        total += piece.integral(x, order)
    return total
