"""The girders' own variable loads on the continuous line."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from engine.calc.arrays import Array
from engine.continuity.targets import STATIONS, Targets, patterned
from engine.statics.effects import separable, worst_arrangement
from engine.statics.influence import Influence, without_round_off
from engine.statics.joined import ElasticLine
from engine.statics.loads import Couple, Force, Loading, Piece, Strip, Vehicle

# Chords to a span of an influence line, which follow it within 0.1 % of its peak.
_CHORDS = 32
# The shear's line has a knot this far to each side of its station, in mm.
_BESIDE = 1e-4


def bounds_of(line: ElasticLine, targets: Targets, loadings: Mapping[int, Loading]) -> Array:
    """Of one load, as each span has it. Axles cross the whole line, whichever span names them."""
    first, pieces, found = next(iter(loadings.values())), list[Array](), np.zeros((4, 2, len(targets.x) + 4))
    if isinstance(first.pieces, Vehicle):
        return influence_of(line, targets).under_vehicle(first.pieces).reshape(found.shape)
    lines = influence_of(line, targets) if any(each.pattern == "adverse" for each in loadings.values()) else None
    for span, loading in loadings.items():
        assert not isinstance(loading.pieces, Vehicle)
        if lines and loading.pattern == "adverse" and isinstance(strip := loading.pieces[0], Strip):
            start = float(line.beam.starts[span])
            moved = replace(strip, start=strip.start + start, end=strip.end + start)
            found += lines.under_adverse_lengths(moved).reshape(found.shape)
        else:
            pieces += [_effects(line, targets, span, part) for part in separable(line.beam.beams[span], loading)]
    return found + patterned(without_round_off(np.stack(pieces, axis=-1))) if pieces else found


def redundants_under(line: ElasticLine, span: int, pieces: list[Piece]) -> Array:
    beam = line.beam.beams[span]
    return line.under(span, beam.forces(line.stations[span], *pieces)[0], beam.reactions(*pieces))


def _effects(line: ElasticLine, targets: Targets, span: int, pieces: list[Piece]) -> Array:
    beam = line.beam.beams[span]
    found = targets.per_redundant @ redundants_under(line, span, pieces)
    found += targets.per_reaction(span) @ beam.reactions(*pieces)
    if span == targets.span:
        found[:, STATIONS] += beam.forces(targets.x, *pieces)
    return np.asarray(found)


def under_unit_forces(supports: tuple[float, ...], x: Array, at: Array) -> tuple[Array, Array]:
    """Of a simple span: its moment and shear by stations by those places, and its two reactions by those."""
    right = (at - supports[0]) / (supports[1] - supports[0])
    past = x[:, None] - supports[0], x[:, None] - supports[1], x[:, None] - at
    forces = (1 - right, right, -np.ones_like(right))
    moment = sum(force * np.maximum(each, 0) for force, each in zip(forces, past, strict=True))
    shear = sum(force * (each > 0) for force, each in zip(forces, past, strict=True))
    return np.array([moment, shear]), np.array([1 - right, right])


def influence_of(line: ElasticLine, targets: Targets) -> Influence:
    """Along the whole line."""
    knots, smooth = [], []
    for span, (start, beam) in enumerate(zip(line.beam.starts, line.beam.beams, strict=True)):
        inside = np.linspace(beam.supports[0], beam.supports[1], _CHORDS + 1)
        at = np.unique(np.clip([0, *inside, beam.length], 0.01, beam.length - 0.01))
        forces, reactions = under_unit_forces(beam.supports, line.stations[span], at)
        knots.append(start + at)
        smooth.append(
            targets.per_redundant @ line.under(span, forces[0], reactions) + targets.per_reaction(span) @ reactions
        )
    fixed, start, beam = np.concatenate(knots), line.beam.starts[targets.span], line.beam.beams[targets.span]
    own = start + np.append(targets.x, [beam.length / 2] * 4)[:, None] + [-_BESIDE, _BESIDE]
    places = np.sort(np.column_stack([np.tile(fixed, (len(own), 1)), np.maximum(own, 0)]), axis=1)
    place = np.interp(places, fixed, np.arange(len(fixed)))
    i, table = np.minimum(place.astype(int), len(fixed) - 2), np.concatenate(smooth, axis=-1)
    low, high = (np.take_along_axis(table, (i + step)[None], axis=-1) for step in (0, 1))
    ordinates, at = low + (high - low) * (place - i), places[STATIONS] - start
    ordinates[:, STATIONS] += under_unit_forces(beam.supports, targets.x, at)[0] * ((at >= 0) & (at <= beam.length))
    return Influence(places, ordinates)


def moment_that_moves(
    line: ElasticLine, targets: Targets, loadings: Mapping[int, Loading], unit: Force | Couple
) -> Array:
    """Along the span, under the one arrangement that moves it furthest in the sense of that unit."""
    own, x, beams = targets.span, targets.x, line.beam.beams
    arranged = worst_arrangement(beams[own], loadings[own], unit) if own in loadings else ()
    movements = line.weights[own] @ beams[own].forces(line.stations[own], unit)[0]
    redundants = redundants_under(line, own, list(arranged))
    for span, loading in loadings.items():
        if span != own and not isinstance(loading.pieces, Vehicle):
            found = (redundants_under(line, span, part) for part in separable(beams[span], loading))
            redundants += sum(each for each in found if movements @ each > 0)
    return np.asarray(beams[own].moment(x, *arranged) + targets.per_redundant[0, STATIONS] @ redundants)
