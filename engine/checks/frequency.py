"""The first natural frequency of the girder with its overhangs."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from engine.calc.arrays import Array
from engine.calc.check import Case, Check, Identity
from engine.calc.formula import Constant, Symbol, define, given, solved, sqrt
from engine.calc.sources import Clause
from engine.calc.units import GRAVITY, INCH, Unit
from engine.checks.common import SERVICE, held
from engine.checks.deflections import stiffer
from engine.codes.rule import Rule
from engine.codes.verification import VerificationRules
from engine.girder.actions import LoadEffects
from engine.girder.state import GirderState, StageState
from engine.statics.curvature import deflection_of
from engine.statics.effects import worst_arrangement
from engine.statics.loads import Couple, Force, Vehicle

FREQUENCY = Identity.titled("natural-frequency", "Natural frequency")
RAYLEIGH = Clause("Rule of practice", "", "First natural frequency, by Rayleigh's method", is_code=False)
_SETTLED, _MOST_ROUNDS = 1e-6, 40


def frequency_checks(state: GirderState, rules: VerificationRules) -> Iterator[Check]:
    least = given("f_min", state.layout.girder.service.least_frequency, Unit.FREQUENCY, "least frequency")
    check = held(FREQUENCY, SERVICE, Rule(least, natural_frequency(state), RAYLEIGH), cases=Case(state.final.name))
    yield stiffer(check, steel_helps=state.deflections[-1].is_cracked)


def natural_frequency(state: GirderState) -> Symbol:
    """With the quasi-permanent load as the mass, and the cracked stiffness where there are cracks."""
    stage, rigidity = state.final, state.deflections[-1].lowest_stiffness
    found = stage.remembered(
        "first mode", lambda: np.max([_sag(stage, each, rigidity) for each in swinging_weights(stage)])
    )
    sag = solved("δ_m", found, Unit.LENGTH, "short-term deflection under the mass in its first mode, Σmδ²/Σmδ")
    constant = Constant(round(math.sqrt(1e3 * GRAVITY) / (2 * math.pi), 2), INCH**0.5)
    return define("f_1", constant / sqrt(sag), Unit.FREQUENCY, "first natural frequency", RAYLEIGH)


def swinging_weights(stage: StageState) -> Iterator[Array]:
    """At the stations, in each quasi-permanent combination. What pulls upward has no mass."""
    own = np.sum([_lumped(load, stage) for load in stage.loads if load.load is None], axis=0)
    added = sum(_lumped(load, stage) for load in stage.loads if load.load and not load.is_variable)
    for combination in stage.combinations("quasi-permanent"):
        shares = zip(combination.variable, stage.variable_loads, strict=True)
        variable = sum(share * np.maximum(_lumped(load, stage), 0) for share, load in shares if share)
        yield own + np.maximum(added, 0) + variable


def _lumped(load: LoadEffects, stage: StageState) -> Array:
    """A couple has no mass, and a vehicle stands where it deflects midspan most."""
    x, pieces = stage.layout.x, load.loading.pieces
    if isinstance(pieces, Vehicle):
        pieces = worst_arrangement(load.beam, load.loading, Force(stage.layout.girder.midspan, 1.0))
    # The mean load left of each gap shares every load between its two stations by the lever rule.
    forces = [piece for piece in pieces if not isinstance(piece, Couple)]
    moment = sum((piece.integral(x, 2) for piece in forces), 0 * x)
    whole = sum(float(piece.integral(x[-1:] + 1, 1)[0]) for piece in forces)
    to_left = np.concatenate([[0.0], (moment[1:] - moment[:-1]) / (x[1:] - x[:-1]), [whole]])
    return np.asarray(to_left[1:] - to_left[:-1])


def _sag(stage: StageState, weights: Array, rigidity: Array) -> float:
    """g/ω², by Stodola's iteration. The overhangs swing against the span, so their weight is turned upward."""
    x, (left, right) = stage.layout.x, stage.supports
    shape, sag = np.where((x > left) & (x < right), 1.0, -1.0), 0.0
    for _ in range(_MOST_ROUNDS):
        forces = weights * shape
        on_right = forces @ (x - left) / (right - left)
        moment = (forces.sum() - on_right) * np.maximum(x - left, 0) + on_right * np.maximum(x - right, 0)
        moment -= x * forces.cumsum() - (forces * x).cumsum()
        moved = deflection_of(moment / rigidity, x, (left, right))
        last, sag = sag, float(weights @ moved**2 / (forces @ moved))
        if not abs(sag - last) > _SETTLED * sag:
            break
        shape = moved / np.abs(moved).max()
    return sag
