"""Where a girder has cracked by each stage, and the stresses in its cracked sections. Cracks stay once they form."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from engine.calc.arrays import Array, Mask
from engine.calc.check import Case, Check
from engine.calc.formula import Symbol, solved
from engine.calc.units import Unit
from engine.checks.stresses import FaceStresses, Loading, prestress_bounds
from engine.checks.webs import negligible_hogging
from engine.codes.verification import VerificationRules
from engine.girder.handling import Jolt, handlings
from engine.girder.resistance import cracked_section
from engine.girder.rules import CombinationKind
from engine.girder.state import GirderState, PartState, StageState
from engine.section.state import State


@dataclass(frozen=True, eq=False)
class Cracked:
    """Sections without tension, solved where `mask` (cases by stations) says so."""

    state: State
    mask: Mask

    def along(self, values: Array, elsewhere: float = 0.0) -> Array:
        spread = np.full(self.mask.shape, elsewhere)
        spread[self.mask] = values
        return spread

    def index_of(self, part: PartState) -> int:
        return [other.name for other in self.state.section.parts].index(part.name)


class Peak(NamedTuple):
    """Faces by stations: the tension that came nearest so far to calling for crack control, and what called for it."""

    stress: Array
    onset: Array
    has_cracked: Mask

    @property
    def is_past(self) -> Mask:
        return self.stress > self.onset


def cracking_stress(stage: StageState, part: PartState) -> Symbol:
    """That from which deflections count cracks, but for concrete without prestress no more than its direct strength."""
    strength, direct = stage.cracking_stress(part), part.properties.fctm
    is_prestressed = part.layout.is_precast and bool(stage.layout.strands.rows)
    if strength == float(direct) or (strength > float(direct) and not is_prestressed):
        return direct
    return solved("f_ct,cr", strength, Unit.STRESS, "tension from which the code counts it as cracked")


def is_precompressed(stage: StageState, part: PartState) -> Mask:
    """Faces by stations."""
    levels = np.array([[part.layout.bottom], [part.layout.top]])
    return (stage.prestress_plane().at(levels) < 0) & part.layout.is_precast


@dataclass(frozen=True, eq=False)
class Cracking:
    """At one stage. Cases are the bounds on the loads of a kind, each with the bounds on the prestress."""

    stage: StageState
    rules: VerificationRules
    before: Cracking | None
    usage: Mapping[str, Array]  # by part, over every time step so far: the tension over that which cracks it
    jolts: Sequence[Jolt] = ()  # in place of the stage's loads, as it is lifted or carried

    def loadings(self, kind: CombinationKind) -> list[Loading]:
        if self.jolts:
            return [Loading(Case(self.stage.name), jolt.moment, jolt.axial) for jolt in self.jolts]
        return self.stage.remembered(("extreme loadings", kind), lambda: self._loadings(kind))

    def _loadings(self, kind: CombinationKind) -> list[Loading]:
        stage, envelope = self.stage, self.stage.envelope(kind)
        moments = [envelope.moment_max.max(axis=0), envelope.moment_min.min(axis=0)][: 1 + stage.has_range]
        forces = [stage.axial]
        if stage.has_axial_force:
            forces = [envelope.axial_max.max(axis=0), envelope.axial_min.min(axis=0)]
            forces = forces[: 1 if np.array_equal(forces[0], forces[1]) else 2]
        return [Loading(Case(stage.name, kind), moment, axial) for moment in moments for axial in forces]

    def cases(self, kind: CombinationKind) -> list[Case]:
        return [loading.case for loading in self.loadings(kind) for _ in self.factors]

    @cached_property
    def factors(self) -> list[float]:
        return [bound.factor for bound in prestress_bounds(self.stage)]

    def named(self, check: Check, kind: CombinationKind, sagging: bool) -> Check:
        """With the combination that gives the largest or the smallest moment at its station."""
        if not check.index:
            return check
        envelope = self.stage.envelope(kind)
        worst = (envelope.moment_max if sagging else -envelope.moment_min)[:, check.index[-1]].argmax()
        return check.changed(governing=check.governing._replace(combination=envelope.names[worst]))

    def hogs(self, kind: CombinationKind) -> Mask:
        if kind not in self._hogs:
            moments = np.array([loading.moment for loading in self.loadings(kind)])
            self._hogs[kind] = (moments < -negligible_hogging(self.stage)).repeat(len(self.factors), axis=0)
        return self._hogs[kind]

    @cached_property
    def _hogs(self) -> dict[CombinationKind, Mask]:
        return {}

    def faces(self, part: PartState, kind: CombinationKind) -> FaceStresses:
        def find() -> FaceStresses:
            return FaceStresses(self.stage, part, self.loadings(kind), prestress_bounds(self.stage))

        return find() if self.jolts else self.stage.remembered(("faces", part.name, kind), find)

    def tension(self, part: PartState, kind: CombinationKind) -> Array:
        """Faces by cases by stations, as if uncracked."""
        stress = self.faces(part, kind).tension.value.reshape(-1, 2, len(self.stage.layout.x)).swapaxes(0, 1)
        return stress if part.layout.is_precast else stress.repeat(len(self.factors), axis=1)

    def onset(self, part: PartState) -> Array:
        """Faces by stations: the tension from which the code asks for crack control and a cracked analysis."""
        strength, spared = float(cracking_stress(self.stage, part)), self.rules.uncontrolled_tension(part.properties)
        if spared is None:
            return np.full((2, len(self.stage.layout.x)), strength)
        return np.where(is_precompressed(self.stage, part), float(spared), strength)

    @cached_property
    def peaks(self) -> dict[str, Peak]:
        found = {}
        for part in self.stage.parts:
            stress, onset = self.tension(part, "characteristic").max(axis=1), self.onset(part)
            strength = float(cracking_stress(self.stage, part))
            then = None if self.before is None else self.before.peaks.get(part.name)
            has_cracked = (stress > strength) | (False if then is None else then.has_cracked)
            # Restraint may crack a part between two stages. That is put down to the face that is now pulled most.
            if (unseen := (self.usage.get(part.name, 0 * stress[0]) > 1) & ~has_cracked.any(axis=0)).any():
                unseen = unseen & (stress == stress.max(axis=0))
                stress, has_cracked = np.where(unseen, self.usage[part.name] * strength, stress), has_cracked | unseen
            if then is not None:
                stress, onset = np.where(stress / onset >= then.stress / then.onset, (stress, onset), then[:2])
            found[part.name] = Peak(stress, onset, has_cracked)
        return found

    def cracked_faces(self, part: PartState) -> Mask:
        """Bottom and top: whether they have cracked anywhere so far."""
        return np.asarray(self.peaks[part.name].has_cracked.any(axis=1))

    def open_cracks(self, part: PartState, kind: CombinationKind) -> Mask:
        """Faces by cases by stations."""

        def find() -> Mask:
            is_past = self.peaks[part.name].is_past[:, None]
            if not is_past.any():
                return np.zeros((2, len(self.cases(kind)), is_past.shape[-1]), dtype=bool)
            return is_past & (self.tension(part, kind) > 0)

        return find() if self.jolts else self.stage.remembered(("open cracks", part.name, kind), find)

    def sections(self, kind: CombinationKind) -> Cracked | None:
        """None if no crack is open. A topping's cracks leave the girder beneath it whole, unless it hogs there."""

        def solve() -> Cracked | None:
            stage = self.stage
            if not any(peak.is_past.any() for peak in self.peaks.values()):
                return None
            hogs, loadings = self.hogs(kind), self.loadings(kind)
            opened = [
                self.open_cracks(part, kind).any(axis=0) & (part.layout.is_precast | hogs) for part in stage.parts
            ]
            if not (mask := np.any(opened, axis=0)).any():
                return None
            case, station = np.nonzero(mask)
            loading, bound = np.divmod(case, len(self.factors))
            moment, axial = np.array([(one.moment, one.axial) for one in loadings])[loading, :, station].T
            return Cracked(cracked_section(stage, moment, np.array(self.factors)[bound], station, axial=axial), mask)

        return self.stage.remembered(("cracked", kind), solve)


def cracked_stages(state: GirderState, rules: VerificationRules) -> list[bool]:
    """For every stage, whether any check or deflection takes a part as cracked by then."""
    by_checks = [
        at.stage.index for at in cracking_of(state, rules) if any(peak.has_cracked.any() for peak in at.peaks.values())
    ]
    first = min(by_checks, default=len(state.stages))
    return [found.is_cracked or k >= first for k, found in enumerate(state.deflections)]


def cracking_of(state: GirderState, rules: VerificationRules) -> list[Cracking]:
    """For each stage at which something happens, and the last."""

    def follow() -> list[Cracking]:
        found: list[Cracking] = []
        handled, last = sorted(handlings(state.layout.girder, state.handled_on), key=lambda one: one[0].day), None
        for stage in state.acting:
            while handled and handled[0][0].index < stage.index:
                then, jolts = handled.pop(0)
                last = Cracking(then, rules, last, {}, jolts)
            found.append(last := Cracking(stage, rules, last, state.usage[stage.index]))
        return found

    return state.final.remembered("cracking", follow)
