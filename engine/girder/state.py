"""A girder at each stage of its life, as arrays over its stations. Checks and results read this and nothing else.

Tension, sagging and downward deflection are positive; shear is positive just inside the left support. Levels are the
section's own y. Arrays are over stations unless a comment says rows by stations.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar, cast

import numpy as np

from engine.calc.arrays import Array, Mask
from engine.calc.check import Notice
from engine.calc.formula import Symbol
from engine.calc.memo import once
from engine.girder.actions import LoadEffects, variable_load
from engine.girder.elastic import ElasticSection, Plane
from engine.girder.on_deck import joined_ends, line_of
from engine.girder.rules import CombinationKind
from engine.section.cracking import flexural_strength
from engine.statics.actions import GRADIENT, Combination, Imposed, combinations_of
from engine.statics.envelope import Envelope, Together

if TYPE_CHECKING:
    from engine.girder.layout import Layout, PartLayout
    from engine.materials.resolved import ConcreteAtAge
    from engine.model.girder import Stage

_T = TypeVar("_T")


@dataclass(frozen=True, eq=False)
class PartState:
    """A part that carries at a stage."""

    layout: PartLayout
    age: float  # from its own casting
    modulus: float  # mean, at that age
    stress: Plane  # under permanent loads and mean prestress, as if uncracked
    # Faces by stations, where the time steps follow cracks: the mean stress, and the strain that is in the cracks.
    cracked_stress: Array | None = None
    opening: Array | None = None

    @property
    def faces(self) -> Array:
        """The stress at the bottom and the top, as cracks leave it."""
        if self.cracked_stress is not None:
            return self.cracked_stress
        return self.stress.at(np.array([[self.layout.bottom], [self.layout.top]]))

    @property
    def name(self) -> str:
        return self.layout.name

    @cached_property
    def properties(self) -> ConcreteAtAge:
        return self.layout.concrete.at(self.age)


@dataclass(frozen=True, eq=False)
class StageState:
    """The girder just after a stage's action, or on a later day, under permanent loads and mean prestress.

    Once the time steps have opened cracks, this is what the checks judge: the more adverse of its `uncracked` and its
    `actual` state, face by face and row by row. Whatever needs stresses in equilibrium starts from one of those two.
    """

    layout: Layout
    index: int  # of the stage that it shows, or of the last that has acted
    name: str
    day: float
    parts: tuple[PartState, ...]  # the precast ones first
    section: ElasticSection  # what carries a short-term load added now
    loads: tuple[LoadEffects, ...]  # all that act: self-weights, permanent and variable loads
    supports: tuple[float, float]
    strand_stress: Array  # rows by stations, as if fully bonded: times `layout.strands.bond` for the real stress
    bar_stress: Array  # rows by stations; zero in a part that does not carry yet
    curvature: Array  # as if uncracked
    shortening: float  # of the whole girder, at the precast centroid
    losses: dict[str, Array]  # mean over the strands as if fully bonded, since jacking, by cause; a gain is negative
    working: Callable[[], tuple[Symbol, ...]]  # the traced formulas of lump-sum losses
    earlier: Callable[[int], StageState]  # the stage of that index, at the same stations
    twins: tuple[StageState, StageState] | None = None
    _found: dict[Hashable, Any] = field(default_factory=dict, repr=False)

    @property
    def uncracked(self) -> StageState:
        """Had it never cracked."""
        return self if self.twins is None else self.twins[0]

    @property
    def actual(self) -> StageState:
        """With its cracks. A part's `stress` is there its modulus times its strain, that of the cracks included."""
        return self if self.twins is None else self.twins[1]

    def remembered(self, key: Hashable, find: Callable[[], _T]) -> _T:
        """Something that follows from this stage alone, worked out once however many checks ask for it."""
        return once(self._found, key, find)

    @property
    def stage(self) -> Stage:
        return self.layout.girder.stages[self.index]

    @cached_property
    def axis(self) -> float:
        return self.layout.axis_at(self.index)

    def part(self, name: str) -> PartState:
        return self._by_name[name]

    @cached_property
    def _by_name(self) -> dict[str, PartState]:
        return {part.name: part for part in self.parts}

    @cached_property
    def bottom(self) -> float:
        return min(part.layout.bottom for part in self.parts)

    @cached_property
    def top(self) -> float:
        return max(part.layout.top for part in self.parts)

    @cached_property
    def top_part(self) -> PartState:
        return max(self.parts, key=lambda part: part.layout.top)

    @cached_property
    def variable_loads(self) -> tuple[LoadEffects, ...]:
        return tuple(load for load in self.loads if load.is_variable)

    @cached_property
    def moment(self) -> Array:
        """Of the permanent loads, prestress apart."""
        return sum((load.moment_max for load in self.loads if load.is_borne), np.zeros_like(self.layout.x))

    @cached_property
    def is_continuous(self) -> bool:
        return any(joined_ends(self.layout.girder, self.index))

    @property
    def has_range(self) -> bool:
        """Whether a combination in service has a largest and a least moment."""
        return bool(self.variable_loads) or self.is_continuous

    @cached_property
    def moment_bounds(self) -> Array:
        """The largest and the least permanent moment: with restraint, settlement and cracked piers where they harm."""
        found = np.zeros((2, len(self.layout.x)))
        for load in (load for load in self.loads if not load.is_variable and load.source != GRADIENT):
            most, least = load.moment_max, load.moment_min
            found += (np.maximum(most, 0), np.minimum(least, 0)) if isinstance(load.source, Imposed) else (most, least)
        return found

    def swing(self, kind: CombinationKind) -> Array:
        """The range of the moment under the variable loads alone, which is all that cycles."""
        ranges = np.array([load.moment_max - load.moment_min for load in self.variable_loads])
        factors = np.array([each.variable for each in self.combinations(kind)])
        return np.asarray((factors @ ranges.reshape(-1, len(self.layout.x))).max(axis=0))

    @property
    def adverse_moment(self) -> Array:
        """Of those two, the larger in size: that about which a load cycles most harmfully."""
        most, least = self.moment_bounds
        return np.asarray(np.where(most + least < 0, least, most))

    @cached_property
    def shear(self) -> Array:
        return sum((load.shear_max for load in self.loads if load.is_borne), np.zeros_like(self.layout.x))

    @cached_property
    def axial(self) -> Array:
        """Of the permanent loads, tension positive, at the `axis`."""
        return sum((load.axial_max for load in self.loads if not load.is_variable), np.zeros_like(self.layout.x))

    @cached_property
    def has_axial_force(self) -> bool:
        return any(load.loading.tension for load in self.loads)

    def envelope(self, kind: CombinationKind) -> Envelope:
        """The code's combinations of that kind, as cases by stations. Prestress is not in them."""

        def formed() -> Envelope:
            sources = [load.source for load in self.loads]
            together = self.layout.remembered(self.loads, lambda: Together(self.loads, sources))
            return together.envelope(self.combinations(kind))

        if (found := self._found.get(kind)) is None:
            found = self._found[kind] = self.layout.remembered(
                ("envelope", kind, self.loads, self.is_continuous), formed
            )
        return cast(Envelope, found)

    def combinations(self, kind: CombinationKind) -> list[Combination]:
        def formed() -> list[Combination]:
            girder = self.layout.girder
            variable = [variable_load(load.load, girder) for load in self.variable_loads if load.load]
            found = combinations_of(variable, girder.exclusions, partial(self.layout.rules.combinations, kind))
            return line.combined(kind, found) if self.is_continuous and (line := line_of(girder)) else found

        return self.layout.remembered(("combinations", kind, self.variable_loads, self.is_continuous), formed)

    def strand_forces(self, *, slow_transfer: bool = False) -> Array:
        """Rows by stations. `slow_transfer` takes the upper transmission length in place of the lower."""
        strands = self.layout.strands
        return strands.area[:, None] * (strands.slow_bond if slow_transfer else strands.bond) * self.strand_stress

    @cached_property
    def prestress(self) -> Array:
        """The force in all strands."""
        force: Array = self.strand_forces().sum(axis=0)
        return force

    @cached_property
    def mean_strand_stress(self) -> Array:
        """Over all strands, bonded or not."""
        return self.prestress / (float(self.layout.strands.area.sum()) or 1.0)

    def prestress_shear(self, *, slow_transfer: bool = True) -> Array:
        """What inclined strands carry, in the sign of the loads' shear: the concrete is left with V − this."""
        shear: Array = -(self.strand_forces(slow_transfer=slow_transfer) * self.layout.strands.slope).sum(axis=0)
        return shear

    def prestress_plane(self, *, slow_transfer: bool = False) -> Plane:
        """The stress that today's strand forces alone cause in the precast section, in its reference concrete."""
        return self._slow_prestress if slow_transfer else self._prestress

    @cached_property
    def _prestress(self) -> Plane:
        return self.layout.bare_section.under_forces(-self.strand_forces(), self.layout.strands.level)

    @cached_property
    def _slow_prestress(self) -> Plane:
        return self.layout.bare_section.under_forces(-self.strand_forces(slow_transfer=True), self.layout.strands.level)

    def stress(
        self,
        part: PartState,
        y: float | Array,
        moment: Array | None = None,
        prestress_factor: float = 1.0,
        *,
        slow_transfer: bool = False,
        axial: Array | None = None,
    ) -> Array:
        """The uncracked stress at a level under the whole `moment` of a combination (stations, or cases by stations).

        What `moment` has beyond the permanent moment acts on today's section for a short time, and so does what the
        whole `axial` force has.
        """
        stress = part.stress.at(y)
        if moment is not None:
            stress = stress + (moment - self.moment) * self.section.stress_per_moment(y, part.modulus)
        if axial is not None and self.has_axial_force:
            stress = stress + (axial - self.axial) * self.stress_per_axial(y, part.modulus)
        if part.layout.is_precast and (prestress_factor != 1 or slow_transfer):
            change = prestress_factor * self.prestress_plane(slow_transfer=slow_transfer).at(y)
            stress = stress + (change - self.prestress_plane().at(y)) * self.layout.bare_ratio(part.layout)
        return stress

    def stress_per_axial(self, y: float | Array, modulus: float) -> Array:
        """In a material of that modulus, under a unit tension at the `axis`."""
        section = self.section
        bending = (section.centroid - self.axis) * section.stress_per_moment(y, modulus)
        return modulus / (section.modulus * section.area) + bending

    def cracking_stress(self, part: PartState) -> float:
        """The tension from which the code's rule for deflections counts a part as cracked."""
        layout, rule = self.layout, self.layout.stiffening
        if not rule.is_flexural:
            return rule.onset * float(part.properties.fctm)
        carrying = tuple(other.layout.part for other in self.parts)
        strength = flexural_strength(layout.section, part.layout.concrete, layout.section_rules, part.age, carrying)
        return rule.onset * float(strength)

    def moment_at_stress(
        self,
        part: PartState,
        y: float,
        stress: float,
        prestress_factor: float = 1.0,
        *,
        slow_transfer: bool = False,
        axial: Array | None = None,
    ) -> Array:
        """The whole moment that brings a level to `stress`: 0 for decompression, a tensile strength for cracking."""
        reserve = stress - self.stress(part, y, None, prestress_factor, slow_transfer=slow_transfer, axial=axial)
        with np.errstate(divide="ignore", invalid="ignore"):
            return self.moment + reserve / self.section.stress_per_moment(y, part.modulus)


@dataclass(frozen=True, eq=False)
class History:
    """Values at midspan against time. A day is there twice where a stage acts: before it, and after."""

    days: Array
    is_look: Mask  # the days that are there only because they are looked at, which no check may read
    prestress: Array
    strand_stress: Array
    losses: dict[str, Array]
    stresses: dict[str, tuple[Array, Array]]  # by part: bottom and top; nan until it carries
    deflection: Array
    shortening: Array
    imbalance: float = 0.0  # the largest out-of-balance force or moment at any step, over the largest of its kind


class FirstUse(NamedTuple):
    """Variable loads that crack a girder further leave it lower than they found it."""

    before: Array  # the shape under permanent loads, before a stage's variable loads have acted
    by_cracks: Array  # what their new cracks add to it at once
    usage: Mapping[str, Array]  # as that of `Deflections`, before they have acted


class Tips(NamedTuple):
    """Shapes with the variable loads placed to lower the nearer tip."""

    by_kind: dict[CombinationKind, Array]
    variable: Array


@dataclass(frozen=True, eq=False)
class Deflections:
    """A stage's deflected shapes, with cracked stiffness and tension stiffening where the concrete has cracked."""

    permanent: Array
    by_kind: dict[CombinationKind, Array]  # the largest under the service combinations of a kind, permanent included
    lowest_stiffness: Array  # short-term EI at each station, for what characteristic loads add to permanent ones
    is_cracked: bool
    usage: Mapping[str, Array]  # by part: the highest tension so far under mean prestress, over that which cracks it
    rotations: Array  # at the two supports under permanent loads, positive as under a sagging span
    variable: Array  # short-term, under the characteristic variable loads alone, with the cracks that there are
    on_overhangs: Callable[[], Tips]
    first_use: Callable[[], FirstUse]


@dataclass(frozen=True, eq=False)
class GirderState:
    layout: Layout
    stages: tuple[StageState, ...]
    usage: tuple[Mapping[str, Array], ...]  # for each stage, as its `Deflections` have it
    steps: int  # of time
    before: Callable[[int], StageState]  # just before a stage acts; not for the first, nor for one that only looks
    handled_on: Callable[[float], StageState]  # the day of lifting or of transport
    # A girder that needs more stations is followed again before anything asks for these.
    _deflected: Callable[[], tuple[tuple[Deflections, ...], History, tuple[Notice, ...]]]

    @property
    def deflections(self) -> tuple[Deflections, ...]:
        """One for each stage."""
        return self._deflected()[0]

    @property
    def history(self) -> History:
        return self._deflected()[1]

    @property
    def notices(self) -> tuple[Notice, ...]:
        return self._deflected()[2]

    @cached_property
    def acting(self) -> tuple[StageState, ...]:
        """The stages that checks may read: all but those that only look."""
        return tuple(stage for stage in self.stages if not self.layout.girder.only_looks(stage.index))

    @property
    def lifted(self) -> StageState:
        """On the day of lifting. Its stresses are those at rest, before it hangs."""
        return self.handled_on(self.layout.girder.lifting_day)

    @property
    def transported(self) -> StageState:
        return self.handled_on(self.layout.girder.transport_day)

    @property
    def stored(self) -> tuple[StageState, ...]:
        """On the first and the last day in storage; none if it rests on its bearings from the start."""
        erection = self.layout.girder.erection
        return (self.stages[0], self.before(erection)) if erection else ()

    @property
    def x(self) -> Array:
        return self.layout.x

    @property
    def release(self) -> StageState | None:
        """None for a girder without strands."""
        return self.stages[0] if self.layout.strands.rows else None

    @property
    def final(self) -> StageState:
        return self.stages[-1]

    def stage(self, name: str) -> StageState:
        return next(stage for stage in self.stages if stage.name == name)
