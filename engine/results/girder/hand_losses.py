"""The time-step losses at midspan beside a code's one-line formula, cause by cause, as a check on both."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.calc.arrays import Array
from engine.calc.blocks import Block, Cell, Column, Table, Text, Working
from engine.calc.formula import Symbol, define, solved, total
from engine.calc.units import Unit
from engine.girder.rules import GirderRules, LumpSumInput
from engine.girder.state import GirderState, PartState
from engine.results.girder.creep_terms import strain_at_strands
from engine.results.girder.restraint_terms import high_stress_factor
from engine.results.girder.stress_terms import NO_STRESS, permanent_terms, restraint_in

_NOTABLE = 0.04  # of the net loss: a cause that differs by more is explained
_FAR = 0.10  # of it: where the sums differ by more, the time steps get a closer check


class _Causes(NamedTuple):
    """Of the loss since release. A gain is negative."""

    creep: float
    shrinkage: float
    relaxation: float
    rebound: float
    later_loads: float


def _relief(state: GirderState, name: str, level: float) -> float:
    """What the permanent loads that arrive after release take off the compression at that level."""
    i, ends = state.layout.stations.midspan, (state.stages[0], state.final)
    then, now = (sum(term.at(level) for term in permanent_terms(each, each.part(name), i)) for each in ends)
    return now - then


def _modulus(rules: GirderRules, young: PartState, old: PartState) -> Symbol:
    """Measured creep, and that of some codes, counts from the elastic strain at loading and not at 28 days."""
    reference = young.layout.time_functions.modulus_of_creep
    if reference is None:
        return solved("E_c0", young.modulus, Unit.MODULUS, "modulus at release")
    if rules.lump_sum_takes_tangent_modulus:
        return solved("E_ci", reference, Unit.MODULUS, "initial tangent modulus at 28 days")
    return old.layout.concrete.at().Ec


def _relaxation(state: GirderState, share: Array, initial: Symbol) -> Symbol:
    strands, first = state.layout.strands, state.stages[0]
    hours = solved("t_r", 24 * (state.final.day - first.day), Unit.HOURS, "time since release")
    if len({row.material for row in strands.rows}) == 1 and float(initial) > 0:
        return strands.materials[0].traced_relaxation(initial, hours)
    stresses = np.maximum(first.strand_stress[:, state.layout.stations.midspan], 0)
    each = [steel.relaxation(stress, float(hours)) for steel, stress in zip(strands.materials, stresses, strict=True)]
    return solved("Δσ_pr", share @ each, Unit.STRESS, "relaxation at constant strain, the mean of the rows")


def _by_formula(rules: GirderRules, values: LumpSumInput, gain: float) -> _Causes:
    """With no area of strands nothing springs back, so that the causes stand apart."""
    free = replace(values, strand_area=solved("A_p", 0, Unit.AREA, ""))
    creep, shrinkage = map(float, rules.lump_sum_causes(free))
    unchecked, whole = float(rules.lump_sum_loss(free)), float(rules.lump_sum_loss(values))
    return _Causes(creep, shrinkage, unchecked - creep - shrinkage, whole - unchecked, -gain)


def _by_time_steps(state: GirderState, net: float, gain: float) -> _Causes:
    i, then, now = state.layout.stations.midspan, state.stages[0].uncracked.losses, state.final.uncracked.losses
    creep, shrinkage, relaxation = (float(now[cause][i] - then[cause][i]) for cause in _Causes._fields[:3])
    return _Causes(creep, shrinkage, relaxation, net - creep - shrinkage - relaxation + gain, -gain)


def _reasons(state: GirderState, name: str, by_hand: _Causes, stepped: _Causes) -> Iterator[str]:
    i, last, net = state.layout.stations.midspan, state.final.uncracked, abs(sum(stepped))
    differs = _Causes(*(abs(one - other) > _NOTABLE * net for one, other in zip(by_hand, stepped, strict=True)))
    is_high = high_stress_factor(state.stages[0], last.part(name).layout, i) > 1
    is_restrained = np.abs(restraint_in(last, last.part(name), i)).max() > NO_STRESS
    if differs.creep or differs.rebound:
        ignored = [
            *["the rebound"] * (not by_hand.rebound),
            *["the lesser creep of later loads"] * bool(by_hand.later_loads),
            *["restraint by bars or a topping"] * bool(is_restrained),
            *["nonlinear creep"] * is_high,
        ]
        yield "In the time steps the stress that creeps falls with the prestress, while the formula holds it."
        if ignored:
            yield f"It leaves out {', and '.join(ignored)}."
    if differs.relaxation:
        yield "In the time steps strands relax under a falling stress, and go on from what they relaxed in the bed."


def hand_loss_blocks(state: GirderState, own_standards: frozenset[str]) -> Iterator[Block]:
    layout, first, last = state.layout, state.stages[0].uncracked, state.final.uncracked
    strands, rules, i = layout.strands, layout.rules, layout.stations.midspan
    bonded = strands.area * strands.bond[:, i]
    if last.day == first.day or not bonded.any():
        return
    share, name = bonded / bonded.sum(), layout.parts[strands.host[0]].name
    young, old, level = first.part(name), last.part(name), float(share @ strands.level[:, i])
    own, functions = young.layout, young.layout.time_functions
    initial = solved("σ_pm0", share @ first.strand_stress[:, i], Unit.STRESS, "mean strand stress after release")
    steel = solved("E_p", share @ strands.modulus, Unit.MODULUS, "modulus of the strands")
    lasting = solved("σ_c0", -young.stress.at(level)[i], Unit.STRESS, "compression at the strands after release")
    concrete, gains = _modulus(rules, young, old), list[Symbol]()
    if abs(relief := _relief(state, name, level)) > NO_STRESS:
        later = solved("Δσ_cG", relief, Unit.STRESS, "what later permanent loads take off it")
        lasting = define("σ_c", lasting - later, Unit.STRESS, "compression at the strands, all permanent loads")
        gains = [define("Δσ_pG", steel / own.concrete.at().Ec * later, Unit.STRESS, "elastic gain from later loads")]
    shrinkage = functions.shrinkage(old.age) - functions.shrinkage(young.age)
    values = LumpSumInput(
        initial,
        steel,
        concrete,
        solved("Δε_cs", shrinkage, Unit.MICROSTRAIN, "shrinkage since release"),
        solved("φ", functions.creep(old.age, young.age), Unit.NONE, "creep coefficient of this concrete"),
        _relaxation(state, share, initial),
        lasting,
        solved("A_p", bonded.sum(), Unit.AREA, "area of the strands"),
        solved("A_c", own.area, Unit.AREA, "gross area"),
        solved("I_c", own.inertia, Unit.INERTIA, "its second moment"),
        solved("e_p", own.centroid - level, Unit.LENGTH, "eccentricity of the strands"),
    )
    left = define("σ_pm∞", total(initial - rules.lump_sum_loss(values), *gains), Unit.STRESS, "at the end")
    yield Working("Cross-check by the code's one-line formula, at midspan", (left,), (), own_standards)

    gain, net = sum(map(float, gains)), float(initial) - float(share @ last.strand_stress[:, i])
    by_hand, stepped = _by_formula(rules, values, gain), _by_time_steps(state, net, gain)
    rows: tuple[tuple[Cell, ...], ...] = tuple(
        (method, *causes[:4], causes.later_loads or None, sum(causes), float(initial) - sum(causes))
        for method, causes in (("Time steps", stepped), ("One-line formula", by_hand))
    )
    labels = ("Creep", "Shrinkage", "Relaxation", "Rebound", "Later loads", "Net loss", "At the end")
    columns = (Column("Since release"), *(Column(label, Unit.STRESS) for label in labels))
    yield Table("", columns, rows).without_empty_columns()
    off = sum(by_hand) / net - 1 if not math.isclose(net, 0, abs_tol=NO_STRESS) else 0.0
    said = [
        f"The formula's loss is {abs(off):.0%} {'more' if off > 0 else 'less'}.".replace("%", " %"),
        *_reasons(state, name, by_hand, stepped),
        *["Both rows leave out cracks."] * (state.final.twins is not None),
        "Rebound is the elastic gain from the losses themselves and from restraint. The time steps govern.",
    ]
    yield Text(" ".join(said), "note")
    if abs(off) > _FAR:
        yield from strain_at_strands(state, name, level, float(steel), stepped.relaxation, net)
