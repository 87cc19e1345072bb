"""The ultimate moment at a given axial force, by strain compatibility."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeAlias

import numpy as np

from engine.calc.arrays import Array, Mask
from engine.section.geometry import Profile
from engine.section.inputs import SAGGING, Batch, CrossSection, Plane, member_of
from engine.section.integration import Integrator
from engine.section.limits import Failure, Limits
from engine.section.polynomials import PlainResultants
from engine.section.roots import find_root, find_roots, first_fall
from engine.section.state import State

# Equilibrium is held to this share of the largest force that the section can carry.
_BALANCE = 1e-9
# Positions along the limit that are tried first. One section is cheap to scan finely, and a batch is not.
FINE_SCAN = np.concatenate([[-1, -0.5, -0.2, -0.05], np.linspace(0, 1, 41) ** 2, np.linspace(1.1, 2, 10)])[:, None]
_COARSE_SCAN = np.array([-1, 0, 0.08, 0.25, 0.55])[:, None]
_DEEP_SCAN = np.array([1, 1.5, 2.0])[:, None]  # only for a batch in which some neutral axis lies deeper
# A compression zone narrows if its face has less than this share of its mean width.
_NARROW = 0.95


@dataclass(frozen=True, eq=False)
class Ultimate(State):
    """The state in which the first strain limit is reached. `converged` is false where N cannot be carried."""

    sense: Batch
    limits: Limits

    @cached_property
    def neutral_axis_depth(self) -> Array:
        """From the compressed face."""
        return self.depth_of_compression(self.sense)

    @cached_property
    def layer_depths(self) -> Array:
        """From the compressed face."""
        section = self.section
        return np.where(np.asarray(self.sense) > 0, section.top - self.layer_levels, self.layer_levels - section.bottom)

    def at_outer_layer(self, values: Array, otherwise: Batch) -> Array:
        """Of values by layer, that of the steel furthest from the compressed face; the largest where rows tie."""
        depths = np.where(self.layer_areas > 0, self.layer_depths, -np.inf)
        outer = (depths == depths.max(axis=0, initial=0.0)) & (self.layer_areas > 0)
        return np.where(outer.any(axis=0), np.where(outer, values, -np.inf).max(axis=0, initial=-np.inf), otherwise)

    @property
    def outer_depth(self) -> Array:
        """The depth of the outermost tension steel, or the height where there is none."""
        return self.at_outer_layer(self.layer_depths, self.section.height)

    @property
    def net_tensile_strain(self) -> Array:
        """At the outermost steel, without prestrain."""
        return self.at_outer_layer(self.strains_beside_layers, 0.0)

    @property
    def effective_depth(self) -> Array:
        """To the resultant of the steel in the tension zone, or the outermost steel where none is."""
        forces = np.where(self.strains_beside_layers > 0, np.maximum(self.layer_forces, 0), 0)
        total = forces.sum(axis=0)
        return np.where(
            total > 0, (forces * self.layer_depths).sum(axis=0) / np.maximum(total, 1e-30), self.outer_depth
        )

    def has_yielded(self, index: int = 0) -> bool:
        """Whether any steel has, in tension."""
        strain, curvature = member_of(self.plane.strain, index), member_of(self.plane.curvature, index)
        for layer in self.section.layers:
            arm = member_of(layer.level, index) - member_of(self.plane.level, index)
            own = strain - curvature * arm + member_of(layer.prestrain, index)
            if own >= layer.yield_strain and member_of(layer.area, index) > 0:
                return True
        return False

    def failure(self, index: int = 0) -> tuple[Failure, str]:
        """The limit that is reached, and the part or row that reaches it."""
        return self.limits.causes[self._governing[index]] if self.converged[index] else (Failure.NONE, "")

    def failure_mode(self, index: int = 0) -> str:
        failure, where = self.failure(index)
        mode = f"{failure} ({where})" if where else str(failure)
        if failure is Failure.CRUSHING and any(member_of(layer.area, index) for layer in self.section.layers):
            return f"{mode} {'after' if self.has_yielded(index) else 'before'} the steel yields"
        return mode

    @cached_property
    def _governing(self) -> list[int]:
        usage = self.limits.usage(np.asarray(self.plane.strain), np.asarray(self.plane.curvature))
        return list(usage.argmax(axis=0)[0].tolist())


Factor: TypeAlias = Callable[[Ultimate], Array]


def ultimate(section: CrossSection, N: Batch = 0.0, sense: Batch = SAGGING, factor: Factor | None = None) -> Ultimate:
    """The failure state in the given sense of bending that carries N; with a `factor`, that times which carries N."""
    state = solve_ultimate(Integrator(section), N, sense, factor)
    reduced = _narrowed(state)
    return state if reduced is None else solve_ultimate(Integrator(reduced), N, sense, factor)


def at_positions(section: CrossSection, sense: Batch, position: Array) -> Ultimate:
    """The failure states at given positions (trials, batch) along the limit: see `Limits.plane`."""
    limits = Limits(section, sense)
    state = _along_limit(Integrator(section), limits, position)
    reduced = _narrowed(state)
    return state if reduced is None else _along_limit(Integrator(reduced), limits, position)


def _along_limit(integrator: Integrator, limits: Limits, position: Array) -> Ultimate:
    plane = limits.plane(position)
    return _state(integrator, limits, np.array([*plane, *integrator.resultants(*plane)]), True)


def _state(integrator: Integrator, limits: Limits, values: Array, found: Mask | bool) -> Ultimate:
    """From the strains, curvatures, forces and moments. A single trial loses its axis."""
    converged = np.empty(values.shape[1:], dtype=bool)
    converged[:] = found & limits.intact
    if np.count_nonzero(converged) < converged.size:
        values[:, ~converged] = np.nan
    if len(converged) == 1:
        values, converged = values[:, 0], converged[0]
    plane = Plane(values[0], values[1], integrator.section.reference)
    return Ultimate(integrator.section, plane, values[2], values[3], converged, limits.sense, limits)


def _narrowed(state: Ultimate) -> CrossSection | None:
    """The section with its stress blocks reduced where the compression zone narrows toward the face, if any does."""
    section, sagging = state.section, state.sense > 0
    shapes = [part.shape for part in section.parts if isinstance(part.shape, Profile)]
    if not shapes or all(part.narrowing == 1 for part in section.parts):
        return None
    depth = np.clip(np.nan_to_num(state.neutral_axis_depth), 1e-3, section.height)
    area = sum(
        np.where(sagging, s.area_above(section.top - depth), s.area - s.area_above(section.bottom + depth))
        for s in shapes
    )
    face = sum(
        np.where(sagging, s.upper[-1] * (s.top == section.top), s.lower[0] * (s.bottom == section.bottom))
        for s in shapes
    )
    narrows = face < _NARROW * area / depth
    if not np.any(narrows):
        return None
    parts = [replace(p, stress_scale=p.stress_scale * np.where(narrows, p.narrowing, 1.0)) for p in section.parts]
    return replace(section, parts=tuple(parts))


def solve_ultimate(integrator: Integrator, N: Batch, sense: Batch, factor: Factor | None = None) -> Ultimate:
    """As `ultimate`, with the laws as they stand."""
    limits = Limits(integrator.section, sense)
    size = max(integrator.size, np.size(N), np.size(sense))

    if size == 1 and factor is None and integrator.plain:
        return _solve_one(integrator, integrator.plain, limits, member_of(N, 0))
    latest: list[Array] = []  # the planes that were tried last, with their forces and moments

    def residual(position: Array) -> Array:
        if factor is not None:
            state = _along_limit(integrator, limits, position)
            return np.atleast_2d(factor(state) * state.N - N)
        plane = limits.plane(position)
        if len(position) > 1:
            return integrator.force(*plane) - N
        latest[:] = *plane, *integrator.resultants(*plane)
        return latest[2] - N

    grid = FINE_SCAN if size <= 4 else _COARSE_SCAN
    scan = residual(grid.repeat(size, axis=1))
    if grid is _COARSE_SCAN and not (scan[-1] < 0).all():
        grid, scan = np.vstack([grid, _DEEP_SCAN]), np.vstack([scan, residual(_DEEP_SCAN.repeat(size, axis=1))])
    position, found = find_roots(residual, *first_fall(grid, scan), _BALANCE * np.abs(scan[0] - scan[-1]))
    if not latest:
        plane = limits.plane(position)
        latest[:] = *plane, *integrator.resultants(*plane)
    return _state(integrator, limits, np.array(latest), found)


def _solve_one(integrator: Integrator, resultants: PlainResultants, limits: Limits, N: float) -> Ultimate:
    """The same search for a single section, which after its scan needs no arrays."""
    latest: list[float] = []

    def residual(position: float) -> float:
        plane = limits.plain_plane(position)
        latest[:] = *plane, *resultants(*plane)
        return latest[2] - N

    scan = (integrator.force(*limits.plane(FINE_SCAN)) - N).ravel().tolist()
    after = next((i for i in range(1, len(scan)) if scan[i - 1] > 0 >= scan[i]), 0)
    start, end = (after - 1, after) if after else (int(np.abs(scan).argmin()),) * 2
    bracket = FINE_SCAN.item(start), FINE_SCAN.item(end), scan[start], scan[end]
    position, found = find_root(residual, *bracket, _BALANCE * abs(scan[0] - scan[-1]))
    if not latest:
        residual(position)
    return _state(integrator, limits, np.array(latest)[:, None, None], found)
