"""A girder taken through its stages, and then to failure under displacement control."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import islice

import numpy as np

from engine.calc.arrays import Array
from engine.fe.failure import failure_of
from engine.fe.girder_loads import gauge, permanent_loads
from engine.fe.girder_model import GirderModel, slenderness
from engine.fe.phases import phases
from engine.fe.record import STEEL_KINDS, WIDEST_CRACK, Ending, Event, Run, Step, kept, plateau_from, step_of
from engine.fe.solver import Controls, Solution, elastic_mode, push

_TOLERANCE = 1e-2
_STEPS_TO_ELASTIC_PEAK = 20
_STEPS_TO_FAILURE = 50
_ITERATIONS, _EASY = 150, 25
_MOST_STEPS = 300
_MOST_UNCONVERGED = 3
_DROP = 0.1
# In mm: the slip of a strand's end under load that a laboratory would report, and that at which adhesion is gone.
_STRAND_SLIP, _JOINT_SLIP = 0.1, 0.05
# The cosine of twice a crack's lean from the vertical: a bending crack's at the least, and a diagonal one's at most.
_UPRIGHT, _DIAGONAL = 0.7, 0.5
_VISIBLE_CRACK = 0.1


class Loading:
    """`pattern` is raised beside the permanent loads, and the deflection is read at `gauge_at`.

    `expected` is a rough peak load and `reach` its deflection. They size the steps and the first tolerances.
    """

    def __init__(self, model: GirderModel, pattern: Array, gauge_at: float, expected: float, reach: float = 0) -> None:
        self.model, self._pattern, self._expected, self._reach = model, pattern, expected, reach
        self.gauge_at = gauge_at
        self._gauge, span = gauge(model, gauge_at, model.stage), model.stage.layout.girder.span
        self.deflection_limit = model.settings.deflection_limit or min(max(1.25 * reach, span / 50), span / 20)
        self._steps: list[Step] = []
        self._events: dict[str, int] = {}
        self._start = np.zeros(model.structure.size)

    def run(self, watch: Callable[[Sequence[Step]], None]) -> Run:
        ending = self._to_failure(watch) if self._stands(watch) else Ending.DIVERGED
        events = tuple(Event(name, step) for name, step in self._events.items())
        run = Run(self.model.mesh, tuple(self._steps), events, ending)
        return replace(run, failure=failure_of(run, self.model))

    def _stands(self, watch: Callable[[Sequence[Step]], None]) -> bool:
        """Under its permanent loads, at every stage."""
        for stage, found in phases(self.model, 1e-3 * self._expected):
            self._start, midspan = found.displacement, gauge(self.model, stage.layout.girder.midspan, stage)
            self._record(found, float(midspan @ found.displacement), stage.name)
            watch(self._steps)
            if not self._steps[-1].counts:
                return False
        return True

    def _to_failure(self, watch: Callable[[Sequence[Step]], None]) -> Ending:
        model, pattern = self.model, self._pattern
        if model.steel:
            model.steel.springs.settle()
        mode = elastic_mode(model.structure, pattern)
        flexibility = float(pattern @ mode)
        length = flexibility * self._expected / _STEPS_TO_ELASTIC_PEAK
        ductile = min(self._reach, self.deflection_limit) / _STEPS_TO_FAILURE * flexibility / abs(self._gauge @ mode)
        rise, highest = self._expected / _STEPS_TO_ELASTIC_PEAK, 0.0
        # The forces within a slender member are large beside its load.
        tolerance = _TOLERANCE * slenderness(model.stage)
        controls = Controls(tolerance, 0.2 * self._expected, _ITERATIONS, _EASY, rise)
        loads, longest = permanent_loads(model, model.stage), max(3 * length, float(ductile))
        for found in islice(push(model.structure, self._start, loads, pattern, length, longest, controls), _MOST_STEPS):
            has_dropped = found.load < (1 - _DROP) * highest
            if found.converged and not has_dropped and model.steel and model.steel.breaks():
                return Ending.RUPTURE
            step = self._record(found, float(self._gauge @ (found.displacement - self._start)), "")
            watch(self._steps)
            if has_dropped and not (step.counts and (self._may_recover(highest) or self._hides_its_failure())):
                return Ending.PEAK if found.converged else Ending.COLLAPSE
            if found.converged and not step.counts:
                return Ending.WIDE_CRACK
            if not any(step.converged for step in self._steps[-_MOST_UNCONVERGED:]):
                return Ending.DIVERGED
            highest = max(highest, found.load) if found.converged else highest
            if found.converged and abs(step.deflection) >= self.deflection_limit:
                break
        last = next(step for step in reversed(self._steps) if step.converged)
        if last.load < (1 - _DROP) * highest:
            return Ending.PEAK
        return Ending.RISING if plateau_from(self._steps, last.deflection) is None else Ending.PLATEAU

    def _may_recover(self, highest: float) -> bool:
        """The load also drops as a crack forms, until the steel takes it up. That is not the peak."""
        is_narrow = self.model.concrete.crack_width.max() < WIDEST_CRACK / 5
        return highest < (1 - _DROP) * self._expected and is_narrow and not self.model.concrete.is_crushing.any()

    def _hides_its_failure(self) -> bool:
        """A member that breaks as it first cracks shows how only at the end of its returning branch."""
        peak = max((step for step in self._steps if step.counts and not step.phase), key=lambda step: step.load)
        return bool(peak.crack_width.max() < _VISIBLE_CRACK and self._steps[-1].deflection < peak.deflection)

    def _record(self, found: Solution, deflection: float, phase: str) -> Step:
        model = self.model
        step = step_of(found, model.concrete, model.mesh, deflection, phase)
        if steel := model.steel:
            strain, stress, slip = steel.material.strain, steel.body.stress[0], steel.slip(found.displacement)
            step = replace(step, steel_strain=kept(strain), steel_stress=kept(stress), steel_slip=kept(slip))
        if joint := model.joint:
            slips = np.abs(joint.material.strain[0]).reshape(-1, len(model.grid.xs))
            step = replace(step, joint_slip=kept(slips.max(axis=0)))
        self._steps.append(step)
        for name in self._happenings(found, step) if step.counts else ():
            self._events.setdefault(name, len(self._steps) - 1)
        return step

    def _happenings(self, found: Solution, step: Step) -> Iterator[str]:
        model, concrete = self.model, self.model.concrete
        is_cracked, lean, precast = concrete.is_cracked, concrete.principal.cos2, model.stage.parts[0].layout
        for p in np.unique(model.part[is_cracked]):
            yield f'First crack in "{model.stage.parts[p].name}"'
        # The first crack of all is often a small one at a strand's end, which says nothing of the cracking load.
        is_soffit = (model.part == 0) & (model.points[:, 1] < precast.bottom + model.size / 2)
        if (is_cracked & is_soffit & (lean > _UPRIGHT)).any():
            yield "First bending crack at the soffit"
        if ((concrete.crack_width > _VISIBLE_CRACK) & (np.abs(lean) < _DIAGONAL)).any():
            yield "First diagonal crack"
        if steel := model.steel:
            for kind in np.unique(steel.kind[steel.material.yields]):
                yield f"First yield of a {STEEL_KINDS[kind]}"
            has_slipped = np.abs(found.displacement - self._start)[steel.free_ends] > _STRAND_SLIP
            for kind in np.unique(steel.kind[np.isin(steel.slips, steel.free_ends[has_slipped]).any(axis=1)]):
                yield f"First slip of a {STEEL_KINDS[kind]}"
        if step.joint_slip.max(initial=0) > _JOINT_SLIP:
            yield "First debonding of the joint"
        if concrete.is_crushing.any():
            yield "First crushing"
