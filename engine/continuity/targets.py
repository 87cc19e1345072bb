"""The effects that are wanted of one span: at its stations, in the middle of its two joints, and at its two ends.

Each target has a moment and a shear. A joint's "shear" is its pier's whole reaction, and an end's its own reaction.
Bounds are arrays by the four bounds of `engine.statics.effects`, by those two effects, by targets.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.calc.arrays import Array
from engine.deck.vehicles import SENSE
from engine.statics.effects import Effects
from engine.statics.influence import worst_sum
from engine.statics.joined import JoinedBeam

STATIONS, JOINTS, ENDS = slice(None, -4), slice(-4, -2), slice(-2, None)
_TIE = 1e-10  # in N for each N·mm: more than round-off, and less than any real difference


@dataclass(frozen=True, eq=False)
class Targets:
    beam: JoinedBeam
    span: int
    x: Array

    @cached_property
    def _supports(self) -> Array:
        """Its two piers or abutments, by nodes."""
        return self.beam.groups[self.span : self.span + 2]

    @cached_property
    def per_redundant(self) -> Array:
        """Effects by targets by redundants."""
        beam, span = self.beam, self.span
        middles = np.array([-1.0, *beam.middles, np.inf])[span : span + 2]
        joints = np.array([beam.moments_at(middles).T, self._supports @ beam.reactions])
        ends = beam.own_reactions(span)
        return np.concatenate([beam.shapes(span, self.x).swapaxes(1, 2), joints, [0 * ends, ends]], axis=1)

    def under(self, redundants: Array) -> Array:
        """Effects by targets, and by cases if the redundants have any.

        Equal moments over both piers give no shear, and its round-off must not choose what acts with the design shear.
        """
        effects: Array = self.per_redundant @ redundants
        noise = 1e-9 * np.abs(effects[0]).max(axis=0) / self.beam.beams[self.span].length
        effects[1, STATIONS] *= np.abs(effects[1, STATIONS]) > noise
        return effects

    def on_supports(self, effects: Array) -> Array:
        """From effects by targets, the reaction at each end: its own bearing's, or else the whole pier's."""
        is_seated = [self.beam.is_seated(self.span, end) for end in (0, 1)]
        return np.where(is_seated, effects[..., 1, ENDS], effects[..., 1, JOINTS])

    def per_reaction(self, span: int) -> Array:
        """Effects by targets by the two reactions of that span as a simple one."""
        found = np.zeros((2, len(self.x) + 4, 2))
        found[1, JOINTS] = self._supports @ self.beam.on_nodes(span)
        found[1, ENDS] = np.eye(2) * (span == self.span)
        return found


def always(effects: Array) -> Array:
    """Bounds, from the effects by targets of what is always there."""
    return np.array([effects] * 4)


def patterned(pieces: Array) -> Array:
    """Bounds, from effects by targets by pieces, each present or absent."""
    return worst_sum(pieces).reshape(4, 2, -1)


def driven(bounds: Array) -> Array:
    """Bounds by targets: the effect that each is a bound of."""
    return np.asarray(bounds[[0, 1, 2, 3], [0, 0, 1, 1]])


def worst_of(*candidates: Array) -> Array:
    """Of several bounds."""
    return _worst(np.stack(candidates, axis=-1))


def any_one(cases: Array) -> Array:
    """Bounds, from effects by targets by cases, of which one or none is there."""
    return _worst(always(np.concatenate([0 * cases[..., :1], cases], axis=-1)))


def _worst(cases: Array) -> Array:
    """Of bounds by cases. Restraint gives a symmetrical span no shear, so of equal shears the larger moment counts."""
    scores = driven(cases) * SENSE[:, None, None]
    scores[2:] += _TIE * np.abs(cases[2:, 0])
    return np.asarray(np.take_along_axis(cases, scores.argmax(axis=-1)[:, None, :, None], axis=-1)[..., 0])


def along_the_span(bounds: Array) -> Effects:
    return Effects(bounds[..., STATIONS], np.zeros((2, bounds.shape[-1] - 4)), bounds[2:, 1, ENDS])


def at_the_joints(bounds: Array) -> Effects:
    return Effects(bounds[..., JOINTS], np.zeros((2, 2)), bounds[2:, 1, JOINTS])
