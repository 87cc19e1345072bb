"""Bending resistance under a code: the failure state, and the code's capacity factor on it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from engine.calc.arrays import Array
from engine.calc.formula import Symbol, define, solved
from engine.calc.units import Unit
from engine.section.inputs import SAGGING, Batch, CrossSection
from engine.section.rules import SectionRules
from engine.section.ultimate import Ultimate, ultimate


@dataclass(frozen=True, eq=False)
class Resistance:
    state: Ultimate
    factor: Symbol | None
    # Positive in the sense that was asked for. It is negative where the section needs a moment in the other sense
    # to carry its prestress or axial force at all, and nan where it cannot carry them.
    moment: Symbol

    @property
    def signed(self) -> Array:
        """With sagging positive."""
        return self.moment.value * self.state.sense


def bending_resistance(
    section: CrossSection, rules: SectionRules, N: Batch = 0.0, sense: Batch = SAGGING
) -> Resistance:
    """At the axial force N, to which a capacity factor applies as it does to the moment."""
    axial = bool(N.any() if isinstance(N, np.ndarray) else N)
    factor_of = rules.capacity_factor(section, sense, axial)
    state = ultimate(section, N, sense, (lambda trial: factor_of(trial).value) if factor_of and axial else None)
    meaning, clause = "bending strength by strain compatibility", rules.bending_clause
    nominal = solved(rules.nominal_symbol, state.M * sense, Unit.MOMENT, meaning, clause)
    if factor_of is None:
        return Resistance(state, None, nominal)
    factor = factor_of(state)
    moment = define(rules.resistance_symbol, factor * nominal, Unit.MOMENT, "design bending strength", clause)
    return Resistance(state, factor, moment)
