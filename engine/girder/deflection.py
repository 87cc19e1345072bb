"""Deflection from the curvature at every station, with cracking and tension stiffening where the concrete cracks.

The staged analysis gives the uncracked curvature. Cracking adds the difference between a section without tension and
one with it, both starting from that state, times the code's share for tension stiffening. Where the time steps follow
the cracks themselves, that is left for the variable loads alone.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache, lru_cache, partial

import numpy as np
from numpy.typing import NDArray

from engine.calc.arrays import Array, Mask
from engine.calc.check import Notice
from engine.girder.chords import lasting_sag, sag_of_openings
from engine.girder.cracked_steps import follows_cracks
from engine.girder.cracking import Usage, cracked_shares
from engine.girder.layout import PartLayout
from engine.girder.resistance import solver_input
from engine.girder.rules import CombinationKind
from engine.girder.state import Deflections, FirstUse, StageState, Tips
from engine.materials.time import TimeFunctions
from engine.section.equilibrium import from_uncracked
from engine.section.geometry import profile_of
from engine.section.linear import Linear
from engine.statics.curvature import deflection_of, rotations_of
from engine.statics.loads import Force

_KINDS: tuple[CombinationKind, ...] = ("quasi-permanent", "frequent", "characteristic")
# Sections times rows of steel that are solved in one batch, which bounds the memory.
_MOST_AT_ONCE = 200_000
# Where no variable load acts, the stiffness is that for this share more of the permanent moment.
_PROBE = 0.01


def deflections_of(
    stages: Sequence[StageState], usages: Sequence[Usage]
) -> tuple[tuple[Deflections, ...], list[Notice]]:
    first_cracked: dict[str, str] = {}
    for stage, usage in zip(stages, usages, strict=True):
        first_cracked |= {
            name: stage.name for name, used in usage.so_far.items() if used.max() > 1 and name not in first_cracked
        }
    found = [_deflections(stage, usage) for stage, usage in zip(stages, usages, strict=True)]
    return tuple(found), list(_notices(stages, found, first_cracked))


def _deflections(stage: StageState, usage: Usage, tip: int | None = None) -> Deflections:
    """With the variable loads placed to lower midspan, or the station at a `tip`."""
    layout, variable, rigidity = stage.layout, stage.variable_loads, stage.section.rigidity
    # Rows: the permanent loads alone, then each kind of combination.
    added, curvature = np.zeros((2, 1 + len(_KINDS), len(layout.x)))
    axial = stage.axial + added
    if variable:
        unit = None if tip is None else Force(float(layout.x[tip]), 1.0)
        arranged = np.array([load.moment_that_moves(unit) if unit else load.sagging for load in variable])
        sag = deflection_of(arranged, layout.x, stage.supports)[:, layout.stations.midspan if tip is None else tip]
        factors = [max((each.variable for each in stage.combinations(kind)), key=sag.dot) for kind in _KINDS]
        added[1:] = np.array(factors) @ arranged
        axial[1:] += np.array(factors) @ np.array([load.axial_max for load in variable])
        # The sustained share of each variable load creeps from the stage at which it arrives.
        creeping: dict[float, Array] = {}
        for factor, load, moment in zip(factors[0], variable, arranged, strict=True):
            if factor and (since := layout.girder.stages[load.arrival].day) < stage.day:
                creeping[since] = creeping.get(since, 0.0) + factor * moment
        for since, moment in creeping.items():
            curvature[1:] += moment * (1 / lasting_rigidity(stage, since) - 1 / rigidity)
    curvature += past_the_piers(stage, stage.actual.curvature, stage.uncracked.curvature) + added / rigidity

    stiffness, by_variable = rigidity, curvature - curvature[0]
    under_permanent: dict[bool, Array] = {}
    if is_cracked := any(used.max() > 1 for used in usage.so_far.values()):
        step = np.where(np.abs(added[-1]) > _PROBE * np.abs(stage.moment), added[-1], _PROBE * stage.moment)
        forces = np.array([axial, stage.moment + added])
        probe = np.array([np.where(step == added[-1], axial[-1], axial[0]), stage.moment + step])[:, None]
        if variable or not follows_cracks(layout):
            sustained = with_stiffening(stage, usage.so_far, forces[:, : 1 + bool(variable)], is_sustained=True)
            under_permanent[True] = sustained[0].copy()
            if follows_cracks(layout):
                curvature[1:] += sustained[1] - sustained[0]
            else:
                curvature += sustained[[0, -1, -1, -1]]
        passing = with_stiffening(stage, usage.so_far, np.hstack([forces if variable else forces[:, :1], probe]))
        under_permanent[False] = passing[0].copy()
        if variable:
            curvature[2:] += passing[2:-1] - passing[1]
        growth = np.divide(passing[-1] - passing[0], step, out=np.zeros_like(rigidity), where=np.abs(step) > 1)
        stiffness = 1 / (1 / rigidity + np.maximum(growth, 0))
    if stage.is_continuous:
        curvature[1:] += by_adverse_moments(stage)
        stiffness = np.where(added[-1] < 0, rigidity, np.nan_to_num(stiffness, nan=float(rigidity.min())))
    if (share := stiffest_share(stage)) < 1:
        curvature = _no_stiffer(stage, curvature, by_variable, stage.moment + added)
        stiffness = np.minimum(stiffness, share * rigidity)
    short_term = added[-1] * short_term_flexibility(stage, stiffness)
    permanent, *others, alone = deflection_of(np.concatenate([curvature, short_term[None]]), layout.x, stage.supports)
    if layout.girder.openings:
        permanent, *others, alone = np.array([permanent, *others, alone]) + _by_openings(stage, added)
    by_kind, rotations = dict(zip(_KINDS, others, strict=True)), rotations_of(curvature[0], layout.x, stage.supports)
    first_use = partial(_first_use, stage, usage, permanent, under_permanent)
    on_demand = cache(partial(_at_the_tips, stage, usage)), cache(first_use)
    return Deflections(permanent, by_kind, stiffness, is_cracked, usage.so_far, rotations, alone, *on_demand)


def past_the_piers(stage: StageState, cracked: Array, whole: Array | float = 0.0) -> Array:
    """Cracks over a pier lower the span by the moment that they shed. Their own curvature would seem to lift it."""
    if not stage.is_continuous:
        return cracked
    return np.where(stage.envelope("characteristic").moment_min.min(axis=0) < 0, np.fmax(cracked, whole), cracked)


def by_adverse_moments(stage: StageState) -> Array:
    """The lasting curvature of all that may sag a continuous span further than its own state has it."""
    joined = max(stage.layout.girder.stages[part.layout.carries_from or 0].day for part in stage.parts)
    return np.asarray((stage.moment_bounds[0] - stage.moment) / lasting_rigidity(stage, joined))


def _by_openings(stage: StageState, added: Array) -> Array:
    """Under the permanent loads, under each kind of combination, and under the variable loads alone."""
    creeping, named = effective_moduli(stage, stage.layout.girder.stages[0].day), named_moduli(stage)
    permanent = lasting_sag(stage, creeping)
    sustained = permanent + sag_of_openings(stage, added[1], creeping)
    passing = [sag_of_openings(stage, moment, named) for moment in added[1:]]
    return np.array([permanent, *(sustained + one - passing[0] for one in passing), passing[-1]])


def named_moduli(stage: StageState) -> dict[PartLayout, float]:
    """The codes take no credit for the modulus' growth after 28 days. A comparison with tests does."""
    if stage.layout.rules.on_mean_basis:
        return {part.layout: part.modulus for part in stage.parts}
    return {part.layout: min(part.modulus, float(part.layout.concrete.at().Ec)) for part in stage.parts}


def short_term_flexibility(stage: StageState, stiffness: Array) -> Array:
    """The curvature per moment of variable loads, with the modulus that the code names."""
    if not stage.variable_loads:
        return 1 / stiffness
    named, share = stage.layout.section_of(named_moduli(stage)).rigidity, stiffest_share(stage)
    by_cracks = 1 / stiffness - 1 / stage.section.rigidity  # exactly nil without any, so that equal stages tie
    flexibility: Array = np.maximum(1 / named + by_cracks, 1 / (share * named))
    return flexibility


def stiffest_share(stage: StageState) -> float:
    """Of the uncracked stiffness: a lightly reinforced beam may crack by restraint, whatever its moment."""
    layout, rule = stage.layout, stage.layout.stiffening
    if not rule.light_steel or layout.rules.on_mean_basis:
        return 1.0
    bars, i = layout.bars, layout.stations.midspan
    area = bars.area * bars.bond[:, i] * (bars.level < stage.section.centroid[i])
    if not area.any():
        return rule.light_stiffness
    width = profile_of(*(part.layout.part for part in stage.parts)).upper[-1]
    depth = stage.top - np.average(bars.level, weights=area)
    return rule.light_stiffness if area.sum() < rule.light_steel * width * depth else 1.0


def _no_stiffer(stage: StageState, curvature: Array, by_variable: Array | float, moment: Array) -> Array:
    """`by_variable` is the uncracked curvature of the variable loads in `moment`."""
    share = stiffest_share(stage)
    by_permanent = stage.moment / lasting_rigidity(stage, stage.layout.girder.stages[0].day)
    least = stage.curvature + (1 / share - 1) * by_permanent + by_variable / share
    return np.where(moment * (least - curvature) > 0, least, curvature)


def cracked_rigidity(stage: StageState, moduli: Mapping[PartLayout, float], station: int) -> float:
    """Of the wholly cracked section in sagging: its slope under moments that dwarf whatever is locked in."""
    # The largest that leaves the strains within the solver's reach: a lightly reinforced tee needs a small one.
    moments = np.geomspace(5e-2, 5e-5, 7) * float(stage.section.rigidity[station]) / (stage.top - stage.bottom)
    forces = np.array([[0], [1]]) * np.append(moments, 2 * moments)
    forces = forces[:, :, None] * np.ones_like(stage.layout.x)
    curvatures = _curvatures(stage, np.array([station]), np.ones((len(moduli), 1), dtype=bool), forces, moduli)
    low, high = curvatures[0].reshape(2, -1)
    slopes = moments / (high - low)
    return float(slopes[np.isfinite(slopes).argmax()])


def _at_the_tips(stage: StageState, usage: Usage) -> Tips:
    left, right = (_deflections(stage, usage, tip) for tip in (0, -1))
    is_left = stage.layout.x < stage.layout.girder.midspan
    by_kind = {kind: np.where(is_left, left.by_kind[kind], right.by_kind[kind]) for kind in _KINDS}
    return Tips(by_kind, np.where(is_left, left.variable, right.variable))


def _first_use(stage: StageState, usage: Usage, permanent: Array, known: Mapping[bool, Array]) -> FirstUse:
    """`known` is what today's cracks add under the permanent loads, by whether those are taken as sustained."""
    x, forces = stage.layout.x, np.array([[stage.axial], [stage.moment]])
    if not any((used > np.maximum(usage.before_use[name], 1)).any() for name, used in usage.so_far.items()):
        return FirstUse(permanent, 0 * x, usage.so_far)
    before = stage.curvature + with_stiffening(stage, usage.before_use, forces, is_sustained=True)[0]
    if follows_cracks(stage.layout):
        before += past_the_piers(stage, stage.actual.curvature - stage.curvature)
        before -= known[True] if True in known else with_stiffening(stage, usage.so_far, forces, True)[0]
    if stiffest_share(stage) < 1:
        before = _no_stiffer(stage, before, 0.0, stage.moment)
    by_cracks = known[False] - with_stiffening(stage, usage.before_use, forces)[0]
    before, by_cracks = deflection_of(np.array([before, by_cracks]), x, stage.supports)
    if stage.layout.girder.openings:
        before = before + _by_openings(stage, np.zeros((2, len(x))))[0]
    return FirstUse(before, by_cracks, usage.before_use)


def with_stiffening(stage: StageState, usage: Mapping[str, Array], forces: Array, is_sustained: bool = False) -> Array:
    """The curvature that cracks add, less what the concrete between them holds back."""
    layout, highest = stage.layout, np.max(list(usage.values()), axis=0)
    if highest.max() <= 1:
        return np.zeros(forces.shape[1:])
    cracked = {name: cracked_shares(used, layout.x) for name, used in usage.items()}
    first_day = layout.girder.stages[0].day
    moduli = effective_moduli(stage, first_day) if is_sustained else {part.layout: part.modulus for part in stage.parts}
    share = layout.stiffening.cracked_share(np.maximum(highest, 1 + 1e-9), stage.day > first_day)
    return past_the_piers(stage, share * _added_by_cracks(stage, cracked, forces, moduli))


def effective_moduli(stage: StageState, since: float) -> dict[PartLayout, float]:
    """Each part's effective modulus for a stress held since that day, or since the part began to carry."""
    moduli = {}
    for part in stage.parts:
        own = part.layout
        loaded = max(since, stage.layout.girder.stages[own.carries_from or 0].day) - own.cast_day
        moduli[own] = _effective_modulus(own.time_functions, part.age, loaded)
    return moduli


@lru_cache(maxsize=32)
def _effective_modulus(functions: TimeFunctions, age: float, loaded: float) -> float:
    return 1 / float(functions.compliance(age, loaded))


def lasting_rigidity(stage: StageState, since: float) -> Array:
    """EI under a moment that is held since that day."""
    return stage.layout.section_of(effective_moduli(stage, since)).rigidity


def _added_by_cracks(
    stage: StageState, cracked: Mapping[str, Array], forces: Array, moduli: Mapping[PartLayout, float]
) -> Array:
    """Curvature under axial forces and moments, as cases by stations. It is nan where no steel holds a crack.

    `cracked` is each part's share of the length at each station. At a crack's front the section is solved both ways.
    """
    shares, cases = np.array([cracked[part.name] for part in stage.parts]), forces.shape[1]
    is_whole = shares > 1 - 1e-12
    front = np.where(is_whole, 0.0, shares).max(axis=0)
    behind, ahead = np.flatnonzero(shares.any(axis=0)), np.flatnonzero((front > 0) & is_whole.any(axis=0))
    # One batch for every case: behind the fronts, and ahead of them.
    stations = np.concatenate([behind, ahead])
    is_open = np.concatenate([shares[:, behind] > 0, is_whole[:, ahead]], axis=1)
    pieces = -(-len(stations) * cases * (len(stage.strand_stress) + len(stage.bar_stress) + 1) // _MOST_AT_ONCE)
    solved = [
        _curvatures(stage, stations[piece], is_open[:, piece], forces, moduli)
        for piece in np.array_split(np.arange(len(stations)), max(pieces, 1))
    ]
    with_cracks, without = np.concatenate(solved, axis=2)
    with_front, without_front = np.zeros((2, *forces.shape[1:]))
    with_front[:, behind], without_front[:, ahead] = np.split(with_cracks - without, [len(behind)], axis=1)
    # Just ahead of a front there need be no steel.
    with_front = np.where(np.isnan(with_front) & (front > 0) & (front < 0.5), without_front, with_front)
    added: Array = np.where(front > 0, front * with_front + (1 - front) * without_front, with_front)
    return added


def _curvatures(
    stage: StageState, stations: NDArray[np.intp], is_open: Mask, forces: Array, moduli: Mapping[PartLayout, float]
) -> Array:
    """With cracks and without, by cases by those stations. `is_open` says at which of them each part has cracked."""
    acting = forces.take(stations, axis=2)
    # Variable loads leave many a station as the case before has it.
    is_new = np.ones(acting.shape[1:], dtype=bool)
    is_new[1:] = (acting[:, 1:] != acting[:, :-1]).any(axis=0)
    case, at = is_new.nonzero()
    section = solver_input(stage, "uncracked", stations[at], moduli=moduli)
    laws = {
        part.name: Linear(moduli[part.layout], ~own[at] if own.any() != own.all() else not own.any())
        for part, own in zip(stage.parts, is_open, strict=True)
    }
    section = replace(section, parts=tuple(replace(part, law=laws[part.name]) for part in section.parts))
    member = np.zeros(is_new.shape, dtype=np.intp)
    member[is_new] = np.arange(len(at))
    state, uncracked = from_uncracked(section, acting[0, case, at], acting[1, case, at])
    return np.array([state.plane.curvature, uncracked]).take(np.maximum.accumulate(member), axis=1)


def _notices(stages: Sequence[StageState], found: list[Deflections], first_cracked: dict[str, str]) -> Iterator[Notice]:
    if first_cracked and stages[0].layout.strands.rows:
        parts = " and ".join(f'"{part}" (from "{stage}")' for part, stage in first_cracked.items())
        how = "Losses, locked-in stresses and deflections count with the cracks."
        if stages[0].layout.is_lump_sum:
            how = "Deflections count with the cracks, but lump-sum losses and locked-in stresses do not."
        yield Notice(f"The tensile strength is exceeded in {parts}. {how}")
    for stage, deflections in zip(stages, found, strict=True):
        if np.isnan(deflections.by_kind["characteristic"]).any():
            yield Notice(f'At "{stage.name}" a cracked section has no steel to hold it, so no deflection is given.')
            break
