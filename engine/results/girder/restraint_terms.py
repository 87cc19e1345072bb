"""What bars and toppings lock into a section as it creeps and shrinks, by the age-adjusted modulus.

In each period, every part would strain freely under the stresses of the elastic table. The parts and bars must share
one plane, and what holds them to it is the restraint. The strands' force is known, so they are no member of this.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from engine.calc.arrays import Array
from engine.calc.blocks import Block, Cell, Column, Quantity, Table, Text
from engine.calc.units import Unit, UnitSystem
from engine.girder.bed import bed_shrinkage
from engine.girder.layout import Layout, PartLayout
from engine.girder.state import StageState
from engine.girder.time_step import held_shares
from engine.girder.timeline import HARDENED
from engine.results.girder.load_effects import place_of
from engine.results.girder.stress_terms import (
    AGEING,
    NO_STRESS,
    elastic_stress,
    face_levels,
    permanent_terms,
    prestress_term,
    restraint_in,
    section_at_arrival,
)

_METHOD = (
    "In each period a free part strains by Σσ·φ/E, less its shrinkage: ε at its centroid, and κ. φ is the creep within "
    "the period, and for a change of prestress in it the whole strain, over σ/E. It is negative for a late load that "
    "meets a stiffer concrete than its stress was tabled with. Bars only follow that change, and any "
    "slip or shrinkage in the bed. E′ = E/(1 + 0.8·φ), with the creep from the period's start. Together, "
    "y0 = ΣE′A·y/ΣE′A, ε0 = ΣE′A·ε/ΣE′A and κ0 = ΣE′·(I·κ + A·(y0 − y)·ε)/ΣE′·(I + A·(y0 − y)²). Each is left with "
    "N = E′A·(ε0 + κ0·(y0 − y) − ε), which sum to zero, and M = E′I·(κ0 − κ): these give the rows of restraint. The "
    "time steps need no such factor as 0.8, and govern."
)


class _Cause(NamedTuple):
    """A stress at a part's two faces, and the strain that a unit of it adds in one period."""

    stress: Array
    strain: float


class _Member(NamedTuple):
    """A concrete part or its bars, with the strain at its centroid and the curvature that it would take if free."""

    name: str
    modulus: float
    area: float
    level: float
    inertia: float
    strain: float
    curvature: float


class _Free(NamedTuple):
    """A part in one period."""

    modulus: float  # at its start
    causes: dict[str, _Cause]
    shrinkage: float
    prestress: Array  # its change, at the faces


class _Period(NamedTuple):
    since: float
    until: float
    free: dict[PartLayout, _Free]
    members: list[_Member]  # the concrete parts first

    @property
    def days(self) -> str:
        return f"{self.since:g} to {self.until:g}"

    def restraint(self, part: PartLayout) -> Array:
        """At its faces."""
        force, moment = _forces(self.members[list(self.free).index(part)], _together(self.members))
        return force / part.area + moment * (part.centroid - face_levels(part)) / part.inertia


def _together(members: Sequence[_Member]) -> tuple[float, float, float]:
    """The centroid of them all, its strain, and their curvature."""
    modulus, area, level, inertia, strain, curvature = np.array([member[1:] for member in members]).T
    centroid = float(np.average(level, weights=modulus * area))
    lever = centroid - level
    bent = modulus @ (inertia * curvature + area * lever * strain) / (modulus @ (inertia + area * lever**2))
    return centroid, float(np.average(strain, weights=modulus * area)), float(bent)


def _forces(member: _Member, plane: tuple[float, float, float]) -> tuple[float, float]:
    centroid, strain, curvature = plane
    misfit = strain + curvature * (centroid - member.level) - member.strain
    return member.modulus * member.area * misfit, member.modulus * member.inertia * (curvature - member.curvature)


def _as_plane(part: PartLayout, faces: Array, level: float) -> tuple[float, float]:
    """The strain at that level, and the curvature."""
    curvature = float(faces[0] - faces[1]) / (part.top - part.bottom)
    return float(faces[0]) - curvature * (level - part.bottom), curvature


def _creep(layout: Layout, part: PartLayout, loaded: float, day: float) -> float:
    """By that day, under a unit stress."""
    functions, ages = part.time_functions, (max(day, loaded) - part.cast_day, loaded - part.cast_day)
    if layout.is_lump_sum:
        return float(functions.creep(*ages)) / part.modulus_on(loaded)
    return float(functions.compliance(*ages) - functions.compliance(ages[1], ages[1]))


def high_stress_factor(stage: StageState, part: PartLayout, i: int) -> float:
    """On creep, as the time steps judge it: beside the part's strands, or else at its worse face."""
    layout, own = stage.layout, stage.part(part.name)
    if layout.is_lump_sum:
        return 1.0
    strands = layout.strands
    weights = strands.area * (np.array(strands.host) == layout.parts.index(part))
    levels = [np.average(strands.level[:, i], weights=weights)] if weights.any() else face_levels(part)
    compression = max(0.0, *(-float(own.stress.at(y)[i]) for y in levels))
    return float(part.time_functions.nonlinear_factor(np.array(compression), own.age))


def _sudden(acting: Sequence[StageState], part: PartLayout, i: int) -> Iterator[tuple[StageState, Array]]:
    """What each stage adds at once to the part's faces."""
    before = np.zeros(2)
    for each in (each for each in acting if part.carries_at(each.index)):
        own = each.part(part.name)
        now = sum((term.at_faces(part) for term in permanent_terms(each, own, i)), np.zeros(2))
        yield each, elastic_stress(each, own, i) if each is acting[0] else now - before
        before = now


def _prestress(stage: StageState, part: PartLayout, i: int) -> Array:
    if not (part.is_precast and stage.layout.strands.rows):
        return np.zeros(2)
    return prestress_term(stage, stage.part(part.name), i).at_faces(part)


def _shrinkage(part: PartLayout, since: float, until: float) -> float:
    shrinkage = part.time_functions.shrinkage
    return float(shrinkage(until - part.cast_day) - shrinkage(since - part.cast_day))


def _bars(layout: Layout, part: PartLayout, i: int, free: Array) -> Iterator[_Member]:
    """As one member. `free` is their strain at the part's faces. Lump sums count only the bottom bars."""
    bars = layout.bars
    area = bars.area * bars.bond[:, i] * (np.array(bars.host) == layout.parts.index(part))
    if layout.is_lump_sum:
        area = area * (bars.level < layout.bare_section.centroid[i])
    if area.any():
        level, modulus = (float(np.average(each, weights=area)) for each in (bars.level, bars.modulus))
        inertia = round(float(area @ (bars.level - level) ** 2), 3)
        yield _Member(f"bars in {part.name}", modulus, float(area.sum()), level, inertia, *_as_plane(part, free, level))


class _History:
    """One station, period by period. A new one starts where a topping joins, and at each later stage."""

    def __init__(self, stage: StageState, i: int) -> None:
        self.layout, self.i, self.periods = stage.layout, i, list[_Period]()
        layout, first = self.layout, stage.earlier(0).uncracked
        acting = [stage.earlier(k).uncracked for k in range(stage.index + 1) if not layout.girder.only_looks(k)]
        self.parts = [part.layout for part in stage.parts if part.layout.is_precast or not layout.is_lump_sum]
        self.sudden = {part: list(_sudden(acting, part, i)) for part in self.parts}
        self.factors = {
            (each.index, part): high_stress_factor(each, part, i)
            for part in self.parts
            for each, _ in self.sudden[part]
        }
        # Toward a free end, bars and toppings slip, and shrink with the first part.
        self.held = 1.0 if layout.is_lump_sum else float(held_shares(layout)[i])
        if not layout.strands.rows and first.day > HARDENED:  # its bars restrain it before any load does
            self._add(HARDENED, first, first, is_last=False)
        joined = min((part.carries_from or 0 for part in self.parts if not part.is_precast), default=math.inf)
        bounds = [first, *(each for each in acting[1:] if each.index >= joined), stage]
        for number, (start, end) in enumerate(pairwise(bounds), 2):
            self._add(start.day, start, end, is_last=number == len(bounds))

    def _add(self, since: float, start: StageState, end: StageState, is_last: bool) -> None:
        layout, parts = self.layout, [part for part in self.parts if part.carries_at(start.index)]
        slip = (1 - self.held) * _shrinkage(layout.parts[0], since, end.day)
        free, members, bars = dict[PartLayout, _Free](), list[_Member](), list[_Member]()
        for part in parts:
            modulus, change = part.modulus_on(since), _prestress(end, part, self.i) - _prestress(start, part, self.i)
            slow = AGEING * self.factors[start.index, part] * _creep(layout, part, since, end.day)
            causes = dict(self._causes(part, since, start, end, is_last))
            # Lump sums leave the bars out of the elastic section.
            causes[f"prestress, days {since:g} to {end.day:g}"] = _Cause(
                change, slow + (not layout.is_lump_sum) / modulus
            )
            shrinkage = slip + self.held * _shrinkage(part, since, end.day)
            free[part] = _Free(modulus, causes, shrinkage, change)
            strains = np.sum([each.stress * each.strain for each in causes.values()], axis=0) - shrinkage
            shape = (part.area, part.centroid, part.inertia)
            members.append(
                _Member(part.name, 1 / (1 / modulus + slow), *shape, *_as_plane(part, strains, part.centroid))
            )
            follows = np.zeros(2)
            if not layout.is_lump_sum:
                in_the_bed = self.held * bed_shrinkage(layout.girder, part) * (not self.periods)
                follows += (
                    in_the_bed - slip + (change / part.modulus_on(layout.girder.stages[0].day) if change.any() else 0)
                )
            bars += _bars(layout, part, self.i, follows)
        self.periods.append(_Period(since, end.day, free, [*members, *bars]))

    def _causes(
        self, part: PartLayout, since: float, start: StageState, end: StageState, is_last: bool
    ) -> Iterator[tuple[str, _Cause]]:
        """The stresses that came before this period, or suddenly in it."""

        def within(loaded: float) -> float:
            return _creep(self.layout, part, loaded, end.day) - _creep(self.layout, part, loaded, since)

        for each, stress in (pair for pair in self.sudden[part] if is_last or pair[0].index < end.index):
            strain = self.factors[each.index, part] * within(each.day)
            if each.index >= start.index and not self.layout.is_lump_sum:  # the table may have an earlier modulus
                strain += 1 / part.modulus_on(each.day) - 1 / section_at_arrival(each, each.index)[1][part]
            yield f'at "{each.name}"', _Cause(stress, strain)
        for past in (past for past in self.periods if part in past.free):
            strain = self.factors[start.index, part] * (AGEING * within(past.since) + (1 - AGEING) * within(past.until))
            yield f"prestress, days {past.days}", _Cause(past.free[part].prestress, strain)
            yield f"restraint, days {past.days}", _Cause(past.restraint(part), strain)


def _stresses_and_creep(stage: StageState, periods: Sequence[_Period], i: int, place: str) -> Table:
    rows: list[tuple[Cell, ...]] = []
    for part in (part for part in stage.parts if part.layout in periods[-1].free):
        own, frees = part.layout, [period.free.get(part.layout) for period in periods]
        restraints = {f"restraint, days {each.days}": each.restraint(own) for each in periods if own in each.free}
        stresses = {label: cause.stress for free in frees if free for label, cause in free.causes.items()}
        stresses = {label: stress for label, stress in stresses.items() if label not in restraints} | restraints
        rows.append((f"{part.name}: E", None, None, *(free and Quantity(free.modulus, Unit.MODULUS) for free in frees)))
        rows.append(("shrinkage", None, None, *(free and Quantity(free.shrinkage, Unit.MICROSTRAIN) for free in frees)))
        for label, stress in stresses.items():
            creep = [free.causes[label].strain * free.modulus if free and label in free.causes else 0 for free in frees]
            if np.abs(stress).max() > NO_STRESS and (label in restraints or any(creep)):
                rows.append((label, *stress.tolist(), *(each if abs(each) > 1e-6 else None for each in creep)))
        blank = [None] * len(periods)
        rows.append(("Restraint in all, by hand", *np.sum(list(restraints.values()), axis=0).tolist(), *blank))
        rows.append(("Restraint in the analysis", *restraint_in(stage, part, i).tolist(), *blank))
    columns = (
        Column("Part and cause"),
        *(Column("", Unit.STRESS, f"σ_{face}") for face in ("bot", "top")),
        *(Column(f"Days {period.days}:", symbol="φ") for period in periods),
    )
    return Table(f"Restraint at {place}", columns, tuple(rows))


def _held_together(periods: Sequence[_Period], place: str) -> Table:
    rows: list[tuple[Cell, ...]] = []
    for period in periods:
        plane, days = _together(period.members), period.days
        for member in period.members:
            rows.append((days, *member, *_forces(member, plane)))
            days = ""
        rows.append(("", "together", None, None, plane[0], None, *plane[1:], None, None))
    columns = (
        Column("Days"),
        Column("Member"),
        Column("", Unit.MODULUS, "E′"),
        Column("", Unit.AREA, "A"),
        Column("", Unit.LENGTH, "y"),
        Column("", Unit.INERTIA, "I"),
        Column("", Unit.MICROSTRAIN, "ε"),
        Column("", Unit.CURVATURE, "κ"),
        Column("", Unit.FORCE, "N"),
        Column("", Unit.MOMENT, "M"),
    )
    return Table(f"Held to one plane at {place}", columns, tuple(rows))


def _periods(stage: StageState, i: int) -> list[_Period]:
    """Those in which something restrains."""

    def found() -> list[_Period]:
        if max(np.abs(restraint_in(stage, part, i)).max() for part in stage.parts) < NO_STRESS:
            return []
        periods = _History(stage, i).periods
        return [one for one in periods if max(np.abs(one.restraint(part)).max() for part in one.free) > NO_STRESS]

    return stage.remembered(("periods of restraint", i), found)


def restraint_blocks(stage: StageState, i: int, system: UnitSystem) -> list[Block]:
    stage, place = stage.uncracked, place_of(stage, i, system)
    if not (periods := _periods(stage, i)):
        return []
    return [_stresses_and_creep(stage, periods, i, place), _held_together(periods, place), Text(_METHOD, "note")]


def restraint_in_words(stage: StageState, part: PartLayout, i: int, system: UnitSystem) -> list[Block]:
    if not (terms := [period.restraint(part) for period in _periods(stage.uncracked, i) if part in period.free]):
        return []
    bottom, top = (Unit.STRESS.text(each, system, 3) for each in np.sum(terms, axis=0).tolist())
    return [Text(f'By the hand method under "Stresses", the restraint here is {bottom} below and {top} above.')]
