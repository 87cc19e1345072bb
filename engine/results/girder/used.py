"""The values that a check's working starts from, by which its derivation finds the case that governed."""

import math

import numpy as np

from engine.calc.check import Check
from engine.calc.formula import Symbol
from engine.calc.units import Unit
from engine.results.steps import steps_of


class Used:
    def __init__(self, check: Check) -> None:
        self._steps = [step for step in steps_of(check) if step.formula is None]
        self._words = check.words

    def has(self, value: float, unit: Unit) -> bool:
        sizes = np.array([abs(step.value) for step in self._steps if step.unit is unit])
        return bool(np.isclose(sizes, abs(value), rtol=1e-7, atol=1e-9).any())

    def ends(self, line: Symbol) -> bool:
        """Whether that line ends in one of these values, sign and all."""
        value = float(line)
        return any(step.unit is line.unit and math.isclose(step.value, value, rel_tol=1e-7) for step in self._steps)

    def has_any(self, unit: Unit) -> bool:
        return any(step.unit is unit for step in self._steps)

    def printed(self, symbol: str) -> str:
        """That symbol of the engine's, as a sentence has it under this code."""
        return self._words.symbol(symbol).replace("_", "")

    def value_of(self, symbol: str) -> float | None:
        """By the engine's symbol, whatever the code calls it."""
        name = self._words.symbol(symbol)
        return next((step.value for step in self._steps if step.symbol == name), None)
