"""Axial equilibrium along lines among the planes of strain: at a given curvature, or with one fibre's strain held."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.calc.arrays import Array, Mask
from engine.section.inputs import Batch, member_of
from engine.section.integration import Integrator
from engine.section.roots import find_roots, first_fall


class Lines(NamedTuple):
    """Planes with one unknown each. Strains are those at the reference level."""

    strain: Batch
    strain_rate: Batch
    curvature: Batch
    curvature_rate: Batch
    side: Batch  # 1 where the force falls through equilibrium as the search goes on, and -1 where it rises

    @classmethod
    def at_curvature(cls, curvature: Array) -> Lines:
        """The unknown is the strain. Its first rise through equilibrium is neither crushed nor unstable."""
        return cls(0.0, 1.0, curvature, 0.0, -1.0)

    @classmethod
    def pinned(cls, arm: Batch, strain: Array, side: float = 1.0) -> Lines:
        """The fibre `arm` above the reference level keeps its strain, and the unknown is a growing curvature.

        `side` is 1 for a fibre in the tension zone and -1 for a compressed one.
        """
        return cls(strain, arm, 0.0, 1.0, side)

    def planes(self, unknown: Array) -> tuple[Array, Array]:
        return self.strain + unknown * self.strain_rate, self.curvature + unknown * self.curvature_rate


@dataclass(frozen=True)
class Balancer:
    """Each search scans a grid (trials, lines) of the unknown for its first bracket."""

    integrator: Integrator
    N: float
    tolerance: float

    def solve(self, lines: Lines, grid: Array) -> tuple[Array, Mask]:
        """The strain, curvature and moment on each line, as rows; and whether they are in equilibrium."""
        integrator, plain, N = self.integrator, self.integrator.plain, self.N
        bracket = first_fall(grid, self._residual(lines, grid))
        moment = np.full(bracket[0].shape, np.nan)

        def residual(unknown: Array) -> Array:
            force, moment[:] = integrator.resultants(*lines.planes(unknown))
            return lines.side * (force - N)

        def alone(i: int) -> Callable[[float], float]:
            strain, strain_rate, curvature, curvature_rate, side = [member_of(value, i) for value in lines]

            def on_its_line(unknown: float) -> float:
                assert plain
                force, moment[0, i] = plain(strain + unknown * strain_rate, curvature + unknown * curvature_rate)
                return side * (force - N)

            return on_its_line

        unknown, found = find_roots(residual, *bracket, self.tolerance, alone if plain else None)
        if np.count_nonzero(np.isnan(moment)):  # the scan itself has hit some roots
            residual(unknown)
        return np.concatenate([*lines.planes(unknown), moment]), found[0]

    def survey(self, lines: Lines, grid: Array) -> tuple[list[float], list[float], list[float]]:
        """The unknown before the root, interpolated at it and after it, from the scan alone; nan if there is none."""
        before, after, *values = (row[0].tolist() for row in first_fall(grid, self._residual(lines, grid)))
        ends = zip(before, after, *values, strict=True)
        return before, [np.nan if a == b else a + (b - a) * at_a / (at_a - at_b) for a, b, at_a, at_b in ends], after

    def _residual(self, lines: Lines, unknown: Array) -> Array:
        return lines.side * (self.integrator.force(*lines.planes(unknown)) - self.N)
