"""One line of a deck, from abutment to abutment. Loads of one name in several spans are one load of the line."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeAlias

import numpy as np

from engine.calc.arrays import Array
from engine.checks.running import girder_layout
from engine.codes.design_code import DesignCode
from engine.codes.verification import VerificationRules
from engine.continuity.clock import since_joined
from engine.continuity.restraint import Restraint
from engine.continuity.span import SpanInLine
from engine.continuity.stiffness import LineStiffness, height_of
from engine.girder.actions import LoadEffects, loading_of
from engine.girder.on_deck import JoinedGirder
from engine.materials.resolved import MaterialSet
from engine.model.loads import AxleTrain, Load, UniformLoad
from engine.model.project import Project
from engine.statics.loads import Loading

Bounds: TypeAlias = Callable[[Array], Array]  # at a girder's stations


def girder_of(project: Project) -> JoinedGirder:
    """Of a span's project, which has no other."""
    (girder,) = project.girders.values()
    assert isinstance(girder, JoinedGirder)
    return girder


def with_girder(project: Project, **changes: object) -> Project:
    girders = {name: girder.model_copy(update=changes) for name, girder in project.girders.items()}
    return project.model_copy(update={"girders": girders})


def stiffness_of(projects: Sequence[Project], materials: MaterialSet, code: DesignCode) -> LineStiffness:
    layouts = [girder_layout(project, next(iter(project.girders)), materials, code) for project in projects]
    return LineStiffness.of(layouts, girder_of(projects[0]).joints)


def _keys(girder: JoinedGirder) -> list[Hashable]:
    found, seen = list[Hashable](), Counter[Hashable]()
    for i, load in enumerate(girder.loads):
        axles = load.axles if isinstance(load, AxleTrain) and i not in girder.shares else ()
        about = (load.category, load.action, girder.psi_of(load), axles) if load.kind == "variable" else load.group
        key = (load.name, load.kind, load.wearing_surface, i in girder.shares, about)
        seen[key] += 1
        found.append((key, seen[key]))
    return found


def _stand_in(load: Load, own: JoinedGirder, girder: JoinedGirder) -> Load:
    """Nothing on `girder` itself, from its first stage by which that load of another span has arrived."""
    day = since_joined(own, own.stages[own.stages_under(load).start].day)
    later = (k for k in range(girder.joined_at, len(girder.stages)) if not girder.only_looks(k))
    stage = next(girder.stages[k] for k in later if since_joined(girder, girder.stages[k].day) >= day)
    shared = {key: getattr(load, key) for key in ("name", "kind", "category", "group", "wearing_surface")}
    return UniformLoad.model_construct(**shared, psi=own.psi_of(load), stage=stage.name, value=0.0, pattern="spans")


@dataclass(frozen=True, eq=False)
class ContinuousLine:
    """Each project has one span's girder alone. `traffic` has, for each span, what its loads of those positions do."""

    given: Sequence[Project]
    materials: MaterialSet
    code: DesignCode
    traffic: Sequence[Mapping[int, Bounds]]
    like: ContinuousLine | None = None  # another of the same girders and permanent loads
    _redundants: dict[LoadEffects, Array] = field(default_factory=dict, repr=False)

    @property
    def rules(self) -> VerificationRules:
        return self.code.verification

    @cached_property
    def _shared(self) -> list[tuple[Project, list[Hashable]]]:
        """With a stand-in for each load that only other spans have, and the key of every load."""
        girders, found = [girder_of(project) for project in self.given], []
        lasting = {
            key: (load, girder)
            for girder in girders[::-1]
            for key, load in zip(_keys(girder), girder.loads, strict=True)
            if girder.stages_under(load).stop > girder.joined_at
        }
        groups = {name: group for girder in girders for name, group in girder.groups.items()}
        for project, girder in zip(self.given, girders, strict=True):
            own = _keys(girder)
            more = {key: _stand_in(*entry, girder) for key, entry in lasting.items() if key not in own}
            changed = with_girder(project, loads=(*girder.loads, *more.values()), groups=groups | girder.groups)
            found.append((changed, [*own, *more]))
        return found

    @cached_property
    def projects(self) -> list[Project]:
        return [project for project, _ in self._shared]

    def project(self, span: int) -> Project:
        """In which that span's girder is analysed and checked as a part of this line."""
        return with_girder(self.projects[span], line=SpanInLine(self, span))

    @cached_property
    def stiffness(self) -> LineStiffness:
        return self.like.stiffness if self.like else stiffness_of(self.projects, self.materials, self.code)

    @cached_property
    def restraint(self) -> Restraint:
        return self.like.restraint if self.like else Restraint(self.stiffness)

    @cached_property
    def restraints(self) -> list[Array]:
        """Uncracked and cracked, by rows by redundants."""
        return [self.restraint.restraint(is_cracked) for is_cracked in (False, True)]

    @cached_property
    def settlements(self) -> Array:
        """Redundants by the supports that may settle, before any creep."""
        beam = self.stiffness.beam
        return self.stiffness.whole.under_kinks(beam.reactions.T @ beam.groups.T * self.stiffness.joints.settlement)

    @cached_property
    def gradients(self) -> Array:
        """Redundants of the uncracked line, by the top warmer and the bottom warmer."""
        beam, joints, kinks = self.stiffness.beam, self.stiffness.joints, np.zeros(self.stiffness.beam.count)
        for j, layout in enumerate(self.stiffness.layouts):
            kinks += beam.weights(j, layout.x).sum(axis=1) * joints.expansion / height_of(layout)
        return self.stiffness.whole.under_kinks(np.outer(kinks, [-joints.top_warmer, joints.bottom_warmer]))

    def _position(self, span: int, load: Load | None) -> int:
        return next(i for i, own in enumerate(girder_of(self.projects[span]).loads) if own is load)

    def _like(self, span: int, load: Load | None) -> dict[int, int]:
        """By span, the position of the same load among its girder's."""
        key = self._shared[span][1][self._position(span, load)]
        return {j: keys.index(key) for j, (_, keys) in enumerate(self._shared) if key in keys}

    def permanent_like(self, span: int, effects: LoadEffects, row: int) -> Iterator[tuple[int, LoadEffects]]:
        """The same load on each simple span that has it by then. Own weights go by the order of their parts."""
        restraint, like = self.restraint, self._like(span, effects.load) if effects.load else {}
        acting = [loads[restraint.clock.stage_at(j, row)] for j, loads in enumerate(restraint.loads)]
        names = [each.name for each in acting[span] if each.load is None]
        for j, loads in enumerate(acting):
            if effects.load is None:
                weights = enumerate(each for each in loads if each.load is None)
                yield from ((j, each) for i, each in weights if names[min(i, len(names) - 1)] == effects.name)
            elif j in like:
                yield from ((j, each) for each in loads if each.load is restraint.girders[j].loads[like[j]])

    def redundants_of(self, span: int, effects: LoadEffects) -> Array:
        """Of a permanent load on one span, on the uncracked and on the cracked elastic line."""
        if effects not in self._redundants:
            later, cases = self.restraint.since_joined(span, effects), (self.stiffness.whole, self.stiffness.cracked)
            self._redundants[effects] = np.array([case.under(span, *later) for case in cases])
        return self._redundants[effects]

    def variable_like(self, span: int, effects: LoadEffects) -> dict[int, Loading]:
        """By span, where it is more than a stand-in."""
        found = {}
        for j, i in self._like(span, effects.load).items():
            if i < len(girder_of(self.given[j]).loads):
                girder = girder_of(self.projects[j])
                found[j] = loading_of(girder.loads[i], self.stiffness.layouts[j], len(girder.stages) - 1)
        return found

    def traffic_of(self, span: int, effects: LoadEffects) -> Bounds | None:
        return self.traffic[span].get(self._position(span, effects.load))
