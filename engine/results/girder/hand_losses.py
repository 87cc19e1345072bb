"""The time-step losses at midspan beside a code's one-line formula, as a check on both."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from engine.calc.blocks import Block, Column, Table, Text, Working
from engine.calc.formula import Expr, Symbol, define, solved, total
from engine.calc.units import Unit
from engine.girder.layout import PartLayout
from engine.girder.rules import LumpSumInput
from engine.girder.state import GirderState
from engine.results.girder.restraint_terms import high_stress_factor
from engine.results.girder.stress_terms import AGEING, NO_STRESS, face_levels, permanent_terms, restraint_in


class _Later(NamedTuple):
    stress: Symbol
    creep: Symbol
    modulus: Symbol


def _later_loads(state: GirderState, part: PartLayout, level: float, reference: float) -> Iterator[_Later]:
    """What takes compression off the strands after release. Its creep is over the `reference` modulus."""
    i, compliance, age = state.layout.stations.midspan, part.time_functions.compliance, state.final.part(part.name).age
    stresses = [sum(term.at(level) for term in permanent_terms(each, each.part(part.name), i)) for each in state.acting]
    changed = [
        pair for pair in zip(state.acting[1:], np.diff(stresses).tolist(), strict=True) if abs(pair[1]) > NO_STRESS
    ]
    for number, (stage, change) in enumerate(changed, 1):
        then = stage.part(part.name)
        creep = (float(compliance(age, then.age)) - 1 / then.modulus) * reference
        yield _Later(
            solved(f"Δσ_{number}", change, Unit.STRESS, f'taken off it at "{stage.name}"'),
            solved(f"φ_{number}", creep, Unit.NONE, "creep from then on"),
            solved(f"E_{number}", then.modulus, Unit.MODULUS, "modulus then"),
        )
    young, old = state.stages[0].uncracked, state.final.uncracked
    faces = restraint_in(old, old.part(part.name), i) - restraint_in(young, young.part(part.name), i)
    if abs(change := float(np.interp(level, face_levels(part), faces))) > NO_STRESS:
        then = young.part(part.name)
        creep = AGEING * (float(compliance(age, then.age)) - 1 / then.modulus) * reference
        yield _Later(
            solved("Δσ_r", change, Unit.STRESS, 'taken off it by restraint: see "Stresses"'),
            solved("φ_r", creep, Unit.NONE, "creep under that gradual change"),
            solved("E_c0", then.modulus, Unit.MODULUS, "modulus at release"),
        )


def hand_loss_blocks(state: GirderState, own_standards: frozenset[str]) -> Iterator[Block]:
    layout, first, last = state.layout, state.stages[0], state.final
    strands, i = layout.strands, layout.stations.midspan
    bonded = strands.area * strands.bond[:, i]
    if last.day == first.day or not bonded.any():
        return
    share, name = bonded / bonded.sum(), layout.parts[strands.host[0]].name
    young, old, level = first.part(name), last.part(name), float(share @ strands.level[:, i])
    own, functions, days = young.layout, young.layout.time_functions, last.day - first.day
    stresses = first.strand_stress[:, i]
    relaxation = share @ [
        steel.relaxation(max(stress, 0), 24 * days) for steel, stress in zip(strands.materials, stresses, strict=True)
    ]
    initial = solved("σ_pm0", share @ stresses, Unit.STRESS, "mean strand stress after release")
    steel = solved("E_p", share @ strands.modulus, Unit.MODULUS, "modulus of the strands")
    creep = solved("φ", functions.creep(old.age, young.age), Unit.NONE, "creep coefficient of this concrete")
    # Measured creep, and that of some codes, counts from the elastic strain at loading and not at 28 days.
    concrete = own.concrete.at().Ec
    if math.isclose(float(functions.compliance(old.age, young.age)) * young.modulus, 1 + float(creep)):
        concrete = solved("E_c0", young.modulus, Unit.MODULUS, "modulus at release")
    at_release = solved("σ_c0", -young.stress.at(level)[i], Unit.STRESS, "compression at the strands after release")
    later = list(_later_loads(state, own, level, float(concrete)))
    lasting: Expr = at_release
    if (factor := high_stress_factor(first, own, i)) > 1:
        lasting = solved("k_σ", factor, Unit.NONE, "on creep, for so high a stress") * lasting
    if later and float(creep):
        lasting = lasting - total(*(each.stress * each.creep for each in later)) / creep
    values = LumpSumInput(
        initial,
        steel,
        concrete,
        solved(
            "Δε_cs", functions.shrinkage(old.age) - functions.shrinkage(young.age), Unit.MICROSTRAIN, "since release"
        ),
        creep,
        solved("Δσ_pr", relaxation, Unit.STRESS, "relaxation at constant strain"),
        define("σ_c", lasting, Unit.STRESS, "compression at the strands that creeps as much as all these"),
        solved("A_p", bonded.sum(), Unit.AREA, "area of the strands"),
        solved("A_c", own.area, Unit.AREA, "gross area"),
        solved("I_c", own.inertia, Unit.INERTIA, "its second moment"),
        solved("e_p", own.centroid - level, Unit.LENGTH, "eccentricity of the strands"),
    )
    left = total(initial - layout.rules.lump_sum_loss(values), *(steel / each.modulus * each.stress for each in later))
    by_hand = define("σ_pm∞", left, Unit.STRESS, "mean strand stress at the end")
    yield Working("Cross-check by a one-line formula, at midspan", (by_hand,), (), own_standards)
    ends = np.array([share @ last.actual.strand_stress[:, i], float(by_hand)])
    methods = ("Time steps", "One-line formula")
    rows = tuple(
        (method, float(initial), float(initial) - end, end) for method, end in zip(methods, ends.tolist(), strict=True)
    )
    columns = (
        Column("Method"),
        *(Column(label, Unit.STRESS) for label in ("After release", "Net loss since", "At the end")),
    )
    yield Table("", columns, rows)
    yield Text("The formula takes one mean strand level, and knows no cracks.", "note")
