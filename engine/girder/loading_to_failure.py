"""Equal point loads raised to failure on the girder as it is at a stage. Loads are per point, self-weight apart."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np

from engine.calc.arrays import Array
from engine.girder.cutouts import near_daps
from engine.girder.flexibility import cracked_share, curvature_beyond_elastic
from engine.girder.resistance import ultimate_bending
from engine.girder.shearing import Web, slipping, web_of
from engine.girder.state import StageState
from engine.model.girder import LoadTest
from engine.statics.beam import Beam
from engine.statics.curvature import deflection_of, interpolated
from engine.statics.loads import Force

# From whole moments and shears (trials by stations), the utilisation of each resistance other than bending.
Utilisations: TypeAlias = Callable[[Array, Array], Mapping[str, Array]]

# Resistances are first tried at these shares of the load that breaks the girder in bending.
_TRIALS = np.concatenate([np.linspace(0, 1.2, 13), [1.4, 1.7, 2, 3, 5, 10]])
# A utilisation this near to a straight line over two trials is interpolated as it stands.
_STRAIGHT = 0.01
_FINER = 21
# The curve's loads crowd toward the peak, where the deflection runs away.
_CURVE = 1 - np.linspace(1, 0, 31) ** 1.5
# The steel answers to the largest moment within the shift, which is sought at these shares of it.
_SHIFTS = np.linspace(-1, 1, 17)
_CAUSES = ("bending", "tension shift", "shear", "joint slip")


class Event(NamedTuple):
    load: float  # zero if the permanent loads alone get there; nan if it could not be found
    x: float


class DappedEnd(NamedTuple):
    side: int
    face: float  # of the notch
    strength: float  # the whole reaction that it holds


@dataclass(frozen=True, eq=False)
class LoadTestResult:
    name: str
    test: LoadTest
    stage: StageState
    unit_moment: Array
    decompression: Event
    cracking: dict[str, Event]  # by part, the precast one first; a part that only gets compressed is left out
    limits: dict[str, Event]  # "bending", and those of "shear", "dap", "joint" and "anchorage" that apply

    @property
    def cracking_load(self) -> float:
        soffit = self.stage.parts[0].name
        return self.cracking[soffit].load if soffit in self.cracking else np.nan

    @property
    def mode(self) -> str:
        """The joint and the anchorage have only code resistances, which stand beside the peak."""
        modes = (mode for mode in ("bending", "shear", "dap") if mode in self.limits)
        return min(modes, key=lambda mode: self.limits[mode].load)

    @property
    def peak(self) -> Event:
        return self.limits[self.mode]

    @property
    def gauge(self) -> float:
        """Where the deflection is read: amid the load points."""
        return float(np.mean(self.test.at))

    @property
    def stiffness(self) -> float:
        bending = self._deflection(self.unit_moment / self.stage.section.rigidity)
        return 1 / float(bending + self._by_shear(self._web.whole * self._unit_shear))

    @property
    def curve(self) -> tuple[Array, Array]:
        """Deflections and loads, up to the peak or to where a section's moment-curvature curve ends before it."""
        return np.sum(list(self.shares.values()), axis=0), self._loads

    @cached_property
    def shares(self) -> dict[str, Array]:
        """The curve's deflections by their cause."""
        loads, stage, web = self._loads[:, None], self.stage, self._web
        if len(loads) == 1:
            return {cause: np.zeros(1) for cause in _CAUSES}
        beyond, added, x = curvature_beyond_elastic(stage), loads * self.unit_moment, stage.layout.x
        moment = stage.moment + added
        cracked, share = beyond.at(moment), cracked_share(stage, stage.parts[0], moment)
        shifted = np.array([np.max([np.interp(x + step, x, row) for step in web.shift * _SHIFTS], 0) for row in moment])
        shift = (share > 0) * (beyond.at(moment, shifted) - cracked)
        between = (share[:, 1:] + share[:, :-1]) / 2
        shear = loads * self._unit_shear * (web.whole + between * (web.cracked - web.whole))
        slip = np.zeros_like(moment)
        if (joint := self.limits.get("joint")) and joint.load < loads[-1, 0]:
            whole, opened = slipping(stage, self._station)
            slip = np.maximum(loads - joint.load, 0) * self.unit_moment * (whole + share * (opened - whole))
        bending = self._deflection(added / stage.section.rigidity + cracked - cracked[0])
        found = bending, self._deflection(shift - shift[0]), self._by_shear(shear), self._deflection(slip)
        return dict(zip(_CAUSES, found, strict=True))

    @cached_property
    def _loads(self) -> Array:
        if not self.peak.load > 0:
            return np.zeros(1)
        stage, highest = self.stage, curvature_beyond_elastic(self.stage).highest
        reach = np.fmin(_first(highest - stage.moment, self.unit_moment, stage.layout.x).load, self.peak.load)
        kinks = [*self.cracking.values(), *(event for mode, event in self.limits.items() if mode == "joint")]
        return np.unique(np.append(reach * _CURVE, [event.load for event in kinks if event.load < reach]))

    @property
    def _station(self) -> int:
        """That of the gauge, whose section stands for the span in shear and slip."""
        return int(np.abs(self.stage.layout.x - self.gauge).argmin())

    @cached_property
    def _unit_shear(self) -> Array:
        """Between each two stations."""
        return np.asarray(np.diff(self.unit_moment) / np.maximum(np.diff(self.stage.layout.x), 1e-9))

    @cached_property
    def _web(self) -> Web:
        return web_of(self.stage, self._unit_shear, self._station) if self.unit_moment.any() else Web(0.0, 0.0, 0.0)

    def _by_shear(self, strain: Array) -> Array:
        """From the shear strain between each two stations."""
        x, (left, right) = self.stage.layout.x, self.stage.supports
        drop = np.cumsum(np.insert(strain * np.diff(x), 0, 0, axis=-1), axis=-1)
        start, end, there = (interpolated(drop, x, at) for at in (left, right, self.gauge))
        return there - start - (end - start) * (self.gauge - left) / (right - left)

    def _deflection(self, curvature: Array) -> Array:
        x = self.stage.layout.x
        return interpolated(deflection_of(curvature, x, self.stage.supports), x, self.gauge)


def run_load_test(
    name: str, test: LoadTest, stage: StageState, utilisations: Utilisations, daps: Sequence[DappedEnd] = ()
) -> LoadTestResult:
    layout, x = stage.layout, stage.layout.x
    beam, unit_loads = Beam(layout.girder.length, stage.supports), [Force(at, 1.0) for at in test.at]
    moment, shear = beam.forces(x, *unit_loads)
    moment, is_beam = np.where(moment > 1e-9 * moment.max(), moment, 0.0), ~near_daps(layout.girder, layout.section, x)

    def soffit_reaches(index: int, stress: float) -> Event:
        part = stage.parts[index]
        rate = is_beam * moment * stage.section.stress_per_moment(part.layout.bottom, part.modulus)
        return _first(stress - part.stress.at(part.layout.bottom), rate, x)

    cracking = {part.name: soffit_reaches(i, float(part.properties.fctm)) for i, part in enumerate(stage.parts)}
    bending = _first(ultimate_bending(stage).moment.value - stage.moment, is_beam * moment, x)

    def under(loads: Array) -> Mapping[str, Array]:
        used = utilisations(stage.moment + loads[:, None] * moment, stage.shear + loads[:, None] * shear)
        return used if is_beam.all() else {mode: np.where(is_beam, own, 0.0) for mode, own in used.items()}

    limits = {"bending": bending} | (_limits(under, bending.load * _TRIALS, x) if bending.load > 0 else {})
    if daps and (at_dap := _first_dap(stage, daps, beam.reactions(*unit_loads))).load < np.inf:
        limits["dap"] = at_dap
    cracking = {part: event for part, event in cracking.items() if event.load < np.inf}
    return LoadTestResult(name, test, stage, moment, soffit_reaches(0, 0.0), cracking, limits)


def _first_dap(stage: StageState, daps: Sequence[DappedEnd], unit_reactions: Array) -> Event:
    sides, faces, strengths = map(np.array, zip(*daps, strict=True))
    permanent = np.sum([load.reaction_max for load in stage.loads if load.is_borne], axis=0)
    return _first(strengths - permanent[sides], unit_reactions[sides], faces)


def _first(reserve: Array, rate: Array, x: Array) -> Event:
    """The least load that uses up the reserve at any station, at its rate per unit load."""
    loads = np.divide(reserve, rate, out=np.full_like(rate, np.inf), where=rate > 0)
    if np.isnan(loads).any():
        return Event(np.nan, np.nan)
    # Of stations that tie, such as all those already past the limit, the most highly loaded.
    i = int(np.argmax(np.where(loads <= max(loads.min(), 0) * (1 + 1e-9), rate, -np.inf)))
    return Event(max(float(loads[i]), 0.0), float(x[i]))


def _limits(under: Callable[[Array], Mapping[str, Array]], trials: Array, x: Array) -> dict[str, Event]:
    """A resistance may depend on the load, so each is bracketed and interpolated, on a finer scale where it bends."""
    found = {mode: crossing for mode, used in under(trials).items() if (crossing := _crossing(used, trials, x))}
    bent = {mode: bracket for mode, (_, bracket, is_straight) in found.items() if not is_straight}
    if bent:
        finer = np.array([np.linspace(low, high, _FINER) for low, high in bent.values()])
        used = under(finer.ravel())
        for i, mode in enumerate(bent):
            found[mode] = _crossing(used[mode][i * _FINER : (i + 1) * _FINER], finer[i], x) or found[mode]
    return {mode: event for mode, (event, *_) in found.items()}


def _crossing(used: Array, loads: Array, x: Array) -> tuple[Event, tuple[float, float], bool] | None:
    """Where the utilisation first passes 1, the trials to each side, and whether it rises in a straight line there."""
    used = np.clip(np.nan_to_num(used), 0, 1e9)
    if not (over := used.max(axis=1) > 1).any():
        return None
    end = int(np.argmax(over))
    before, start = max(end - 2, 0), max(end - 1, 0)
    by_station = (1 - used[start]) / np.maximum(used[end] - used[start], 1e-12)
    station = int(np.argmin(np.where(used[end] > 1, by_station, np.inf)))
    here = used[:, station]
    is_straight = abs(np.interp(loads[start], loads[[before, end]], here[[before, end]]) - here[start]) < _STRAIGHT
    load = float(np.interp(1, here[[start, end]], loads[[start, end]]))
    return Event(load, float(x[station])), (float(loads[start]), float(loads[end])), bool(is_straight)
