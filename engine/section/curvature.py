"""The moment-curvature curve of one section, from zero moment to failure, with all its points solved together."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import reduce
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from engine.calc.arrays import Array, Mask
from engine.section.inputs import SAGGING, CrossSection, Layer, member_of
from engine.section.integration import Integrator
from engine.section.limits import Limits
from engine.section.lines import Balancer, Lines
from engine.section.roots import find_roots
from engine.section.ultimate import Ultimate, solve_ultimate
from engine.section.unloaded import Point, cracking_strain, unloaded_state

EventName: TypeAlias = Literal["decompression", "cracking", "yield", "ultimate"]

FEWEST_POINTS = 8
# Equilibrium is held to this share of the larger of the axial force and the ultimate moment over the height.
_BALANCE = 1e-6
_SURVEY_SCAN = np.linspace(0, 1, 30)[:, None]
# Camber is given this share of the points that as much curvature in the other sense gets.
_CAMBER_WEIGHT = 0.4
# Shares of the tension face's way to failure at which the curve is first sketched.
_SKETCH = (0.01, 0.03, 0.06, 0.1, 0.16, 0.25, 0.4, 0.65)
# The sketch is seldom wrong by more than this share of the greatest shortening.
_DOUBT = 0.03
_FINE_SCAN = np.concatenate([np.linspace(0, 1, 60) ** 2, np.geomspace(1.2, 1e3, 12)])[:, None]
_AT_CURVATURE = np.array(Lines(0.0, 1.0, 0.0, 0.0, -1.0))[:, None]
_SNAP_BACK_SCAN = np.geomspace(0.98, 20, 40)[:, None]


@dataclass(frozen=True)
class Event:
    """A marked point of a curve: its curvature in 1/mm and its moment in N·mm."""

    name: EventName
    curvature: float
    moment: float


@dataclass(frozen=True, eq=False)
class MomentCurvature:
    """A curve from zero moment to failure under a constant axial force. Every point is in equilibrium.

    Where the section cannot carry that force or its own prestress, the arrays are empty and `failure_mode` says so.
    """

    curvature: Array  # 1/mm, sagging positive
    moment: Array  # N·mm, about the gross centroid
    strain: Array  # at the gross centroid
    axial_force: float  # N, tension positive
    events: tuple[Event, ...]  # those that occur before failure, in order
    failure_mode: str

    def event(self, name: EventName) -> Event | None:
        return next((event for event in self.events if event.name == name), None)

    @property
    def peak_moment(self) -> float | None:
        return float(self.moment[np.abs(self.moment).argmax()]) if len(self.moment) else None

    @property
    def ductility(self) -> float | None:
        """The ultimate curvature over that at first yield; None if no steel yields."""
        first_yield, end = self.event("yield"), self.event("ultimate")
        return end.curvature / first_yield.curvature if first_yield and end else None


class _Fibre(NamedTuple):
    event: EventName
    arm: float
    strain: float  # the added strain that brings the event about


class _Mark(NamedTuple):
    """An event that the survey has found, with the curvatures before it, about at it and after it."""

    fibre: _Fibre
    before: float
    curvature: float
    after: float


def moment_curvature(
    section: CrossSection, points: int = 100, N: float = 0.0, sense: float = SAGGING
) -> MomentCurvature:
    """Strains and curvatures are those added to any locked-in ones."""
    if not section.layers and N >= 0:
        # Plain concrete never crushes in bending. Its curve ends where a face has lost its tension.
        ends = [max(part.law.breakpoints) for part in section.parts]
        if min(ends) <= 0:
            return _no_curve(N, "nothing in the section carries tension")
        parts = [replace(part, tension_limit=end) for part, end in zip(section.parts, ends, strict=True)]
        section = replace(section, parts=tuple(parts))
    integrator = Integrator(section)
    end = solve_ultimate(integrator, N, sense)
    if not end.converged[0]:
        return _no_curve(N, "the section cannot carry this axial force")
    tolerance = _BALANCE * max(abs(N), abs(float(end.M[0])) / float(section.height), 1.0)
    tracer = _Tracer(section, Balancer(integrator, N, tolerance), end, sense)
    return tracer.curve(max(points, FEWEST_POINTS))


def _no_curve(N: float, reason: str) -> MomentCurvature:
    return MomentCurvature(np.empty(0), np.empty(0), np.empty(0), N, (), reason)


class _Tracer:
    def __init__(self, section: CrossSection, balancer: Balancer, end: Ultimate, sense: float) -> None:
        self.section, self.balancer, self.end, self.sense = section, balancer, end, sense
        self.last = Point(member_of(end.plane.strain, 0), member_of(end.plane.curvature, 0))
        faces = (float(section.top - section.reference), float(section.bottom - section.reference))
        self.near, self.far = faces if sense > 0 else faces[::-1]
        self.fibres = self._marked_fibres()

    def curve(self, count: int) -> MomentCurvature:
        N, sense = self.balancer.N, self.sense
        start = self._start()
        if start is None or sense * start.curvature >= sense * self.last.curvature:
            return _no_curve(N, "the section cannot carry its prestress and axial force at zero moment")
        marks, sketch = self._survey(start)
        points, kept, events = self._points(start, marks, sketch, count)
        if abs(points[0, -1] - self.last.strain) > 1e-3 * abs(self.last.at(self.near)):
            extra = max(min(count // 5, count - len(marks) - 2), 1)
            points, kept, events = self._points(start, marks, sketch, count - extra)
            more, found = self._snap_back(Point(*points[:2, -1]), extra)
            points, kept = np.hstack([points, more]), np.append(kept, found)
        points[:, -1], kept[-1] = (*self.last, self.end.M[0]), True
        marked: dict[EventName, Event] = {}
        for name, i in [*events, ("ultimate", -1)]:
            marked.setdefault(name, Event(name, points.item(1, i), points.item(2, i)))
        strain, curvature, moment = points.compress(kept, axis=1)
        return MomentCurvature(curvature, moment, strain, N, tuple(marked.values()), self.end.failure_mode())

    def _marked_fibres(self) -> list[_Fibre]:
        section, sense, fibres = self.section, self.sense, []
        for part in section.parts:
            level = float(part.shape.bottom if sense > 0 else part.shape.top)
            arm, locked = level - float(section.reference), float(part.locked.at(level))
            if arm == self.far:
                fibres.append(_Fibre("decompression", arm, -locked))
            if cracks_at := cracking_strain(part.law.breakpoints):
                fibres.append(_Fibre("cracking", arm, cracks_at - locked))
        # Of layers that differ only in level, the outermost yields first.
        outermost: dict[tuple[int, float], Layer] = {}
        for layer in sorted(section.layers, key=lambda layer: -sense * float(layer.level)):
            outermost[id(layer.law), float(layer.prestrain)] = layer
        for layer in outermost.values():
            if layer.yield_strain < np.inf:
                arm = float(layer.level - section.reference)
                fibres.append(_Fibre("yield", arm, layer.yield_strain - float(layer.prestrain)))
        return fibres

    def _start(self) -> Point | None:
        start = unloaded_state(self.balancer)
        if start and max(self.end.limits.plain_usage(*start)) < 1:
            return start
        return self._start_by_search()

    def _start_by_search(self) -> Point | None:
        """The last change of sign of the moment, on the way from failure in the other sense."""
        other = solve_ultimate(self.balancer.integrator, self.balancer.N, -self.sense)
        if not other.converged[0]:
            return None

        def moment_at(curvature: Array) -> Array:
            points, found = self._scanned(curvature[0])
            return np.where(found, points[2:], np.nan)

        reach = np.geomspace(1e-4, 0.999, 40)
        grid = np.concatenate([other.plane.curvature * reach[::-1], self.last.curvature * reach])[None]
        moments = moment_at(grid)
        rises = np.flatnonzero((self.sense * moments[0, :-1] <= 0) & (self.sense * moments[0, 1:] > 0))
        if not len(rises):
            return None
        a, b = slice(rises[-1], rises[-1] + 1), slice(rises[-1] + 1, rises[-1] + 2)
        tolerance = 10 * self.balancer.tolerance * self.section.height
        curvature, found = find_roots(moment_at, grid[:, a], grid[:, b], moments[:, a], moments[:, b], tolerance)
        return Point(*self._scanned(curvature[0])[0][:2, 0].tolist()) if found[0, 0] else None

    def _survey(self, start: Point) -> tuple[list[_Mark], Array]:
        """The events in order, and a sketch of the curve: its curvatures by sense, over the near face's strains."""
        last, far, sense = self.last, self.far, self.sense
        ahead = [fibre for fibre in self.fibres if start.at(fibre.arm) < fibre.strain]
        stretches = [start.at(far) + (last.at(far) - start.at(far)) * share for share in _SKETCH]
        arms = [fibre.arm for fibre in ahead] + [far] * len(_SKETCH)
        strains = [fibre.strain for fibre in ahead] + stretches
        first, final = self._spacing(start.curvature), self._spacing(last.curvature)
        grid = self._curvature(first + (final - first) * _SURVEY_SCAN).repeat(len(arms), axis=1)
        before, estimate, after = self.balancer.survey(Lines.pinned(np.array(arms), np.array(strains)), grid)
        found = zip(ahead, before, estimate, after, strict=False)
        end = sense * (last.curvature - 1e-4 * (last.curvature - start.curvature))
        marks = sorted((_Mark(*each) for each in found if sense * each[2] < end), key=lambda m: sense * m.curvature)
        # A later fibre with the same event can only come first if the scan cannot tell the two apart.
        firsts = {mark.fibre.event: mark for mark in reversed(marks)}
        marks = [mark for mark in marks if sense * mark.before < sense * firsts[mark.fibre.event].after]
        sketch = [(sense * point.curvature, point.at(self.near)) for point in (start, last)]
        for arm, strain, curvature in zip(arms, strains, estimate, strict=True):
            if not math.isnan(curvature):
                sketch.append((sense * curvature, strain + curvature * (arm - self.near)))
        return marks, np.array(sorted(sketch)).T

    def _points(
        self, start: Point, marks: list[_Mark], sketch: Array, count: int
    ) -> tuple[Array, Mask, list[tuple[EventName, int]]]:
        """Strains, curvatures and moments up to the ultimate curvature; which are in equilibrium, and which events."""
        marks = marks[: count - 2]
        curvatures = (start.curvature, *(mark.curvature for mark in marks), self.last.curvature)
        roots = [self._spacing(curvature) for curvature in curvatures]
        # Each event takes the nearest of the points, and no two the same.
        places = [0]
        for i, root in enumerate(roots[1:], 1):
            nearest = round((root - roots[0]) / (roots[-1] - roots[0]) * (count - 1))
            places.append(min(max(nearest, places[-1] + 1), count - len(roots) + i))
        curvature = self._curvature(np.interp(np.arange(count), places, roots))
        face = np.interp(self.sense * curvature, sketch[0], sketch[1])
        grid = self._grid_near(curvature, face + curvature * self.near)
        lines = _AT_CURVATURE.repeat(count, axis=1)
        lines[2] = curvature
        for place, (fibre, before, estimate, after) in zip(places[1:], marks, strict=False):
            lines[:, place] = fibre.strain, fibre.arm, 0.0, 1.0, 1.0
            grid[:, place] = before, 0.9 * estimate + 0.1 * before, estimate, 0.9 * estimate + 0.1 * after, after, after
        grid[:, 0] = start.strain  # known already
        points, found = self.balancer.solve(Lines(*lines), grid)
        points[:, 0], found[0] = (*start, 0.0), True
        events = [(mark.fibre.event, place) for mark, place in zip(marks, places[1:], strict=False) if found[place]]
        curvature = points[1]
        for attempt in range(3):
            if not len(missing := (~found[:-1]).nonzero()[0]):
                break
            if attempt:
                # There is no balance while the concrete that a bar displaces is just cracking: go elsewhere.
                gap = np.maximum(count - 1 - attempt * np.arange(1, len(missing) + 1), 0)
                curvature[missing] = curvature[gap] + (curvature[gap + 1] - curvature[gap]) / (attempt + 1)
            points[:, missing], found[missing] = self._scanned(curvature[missing])
        if not found[-1]:
            points[0, -1] = self.last.strain
        order = (self.sense * curvature).argsort(kind="stable")
        rank = order.argsort()
        ranked = sorted(((name, rank.item(i)) for name, i in events), key=lambda event: event[1])
        return points.take(order, axis=1), found[order], ranked

    def _spacing(self, curvature: float) -> float:
        """A measure in which points are evenly spaced. It crowds them at small curvatures, where the curve turns."""
        return math.sqrt(abs(curvature)) * (1.0 if self.sense * curvature > 0 else -_CAMBER_WEIGHT)

    def _curvature(self, spacing: Array) -> Array:
        return self.sense * spacing * np.maximum(spacing, spacing / -(_CAMBER_WEIGHT**2))

    def _grid_near(self, curvature: Array, guess: Array) -> Array:
        low, high = _strain_range(self.end.limits, curvature)
        unstrained = self._unstrained_face(curvature)
        spread = _DOUBT * np.abs(guess - unstrained) + 1e-7
        # The plane that just cracks the first fibre keeps an uncracked equilibrium from being stepped over.
        cracks = [fibre.strain + curvature * fibre.arm for fibre in self.fibres if fibre.event == "cracking"]
        further = reduce(np.minimum, cracks) if cracks else guess + 8 * spread
        grid = np.array([low, guess - spread, guess, guess + spread, further, unstrained])
        np.minimum(np.maximum(grid, low, out=grid), high, out=grid)
        grid.sort(axis=0)
        return grid

    def _scanned(self, curvature: Array) -> tuple[Array, Mask]:
        low, high = _strain_range(self.end.limits, curvature)
        grid = low + (self._unstrained_face(curvature) - low) * _FINE_SCAN
        return self.balancer.solve(Lines.at_curvature(curvature), np.minimum(grid, high))

    def _unstrained_face(self, curvature: Array) -> Array:
        """The strain at the reference level that leaves nothing shortened."""
        return np.maximum(curvature * self.near, curvature * self.far)

    def _snap_back(self, turn: Point, extra: int) -> tuple[Array, Mask]:
        """A softening flange can make the curvature turn back before it crushes. Its strain then leads the way."""
        limits, last = self.end.limits, self.last
        arm = limits.arms.item(int(np.argmax(limits.plain_usage(*last))))
        fibre = np.linspace(turn.at(arm), last.at(arm), extra + 1)[1:]
        grid = (last.curvature * _SNAP_BACK_SCAN).repeat(extra, axis=1)
        return self.balancer.solve(Lines.pinned(arm, fibre, -1), grid)


def _strain_range(limits: Limits, curvature: Array) -> tuple[Array, Array]:
    """The least and greatest strain at the reference level that breaks no limit."""
    room = limits.room[:, 0]
    bounds, shortening = room + curvature * limits.arms[:, 0], room[:, 0] < 0
    return np.maximum.reduce(bounds.compress(shortening, 0)), np.minimum.reduce(bounds.compress(~shortening, 0))
