"""The codes' formulas beside the time steps, and the time steps against an integration of their own kind."""

import math
from functools import cache
from itertools import pairwise

import numpy as np
import pytest
from pytest import approx

from engine.analysis import analyse
from engine.calc.blocks import Table, Text, Working
from engine.calc.working import working
from engine.model.edit import edit
from engine.results.girder.hand_losses import hand_loss_blocks
from tests.support import project

EXAMPLES = ["floor-girder", "test-girder-as-cured", "as-3600-girder", "nbr-6118-girder"]
GEOPOLYMER = next(each for each in project("test-girder").materials.values() if getattr(each, "is_geopolymer", False))
BARS = [{"material": "B500B", "y": y, "x": [-150, -50, 50, 150], "diameter": 32} for y in (160, 215)]
CHANGES = {
    "geopolymer": {("materials", "girder concrete"): GEOPOLYMER.model_dump()},
    "bars": {("sections", "main", "bars"): BARS},
    "cracked": {("girders", "G1", "loads", 0, "value"): 45},
}


@cache
def state_of(example):
    made = project(example) if example in EXAMPLES else edit(project("floor-girder"), CHANGES[example])
    return next(iter(analyse(made).girders.values())).state


def printed(example):
    blocks = list(hand_loss_blocks(state_of(example), frozenset()))
    [lines] = (block for block in blocks if isinstance(block, Working))
    tables = [block for block in blocks if isinstance(block, Table)]
    heads = [column.label for column in tables[0].columns]
    stepped, by_hand = (dict(zip(heads, row, strict=True)) for row in tables[0].rows)
    said = " ".join(block.text for block in blocks if isinstance(block, Text))
    return {step.symbol: step.value for step in working(lines.symbols)}, stepped, by_hand, tables[1:], said


def test_the_eurocodes_formula_takes_the_stress_under_all_permanent_loads():
    v, stepped, by_hand, closer, _ = printed("floor-girder")
    n, stress = 195_000 / (22_000 * 5.8**0.3), v["σ_c0"] - v["Δσ_cG"]
    free = v["Δε_cs"] * 195_000 + 0.8 * v["Δσ_pr"] + n * v["φ"] * stress
    loss = free / (1 + n * 2240 / v["A_c"] * (1 + v["A_c"] * v["e_p"] ** 2 / v["I_c"]) * (1 + 0.8 * v["φ"]))
    assert by_hand["Net loss"] == approx(loss - n * v["Δσ_cG"])
    assert (by_hand["Creep"], by_hand["Relaxation"]) == approx((n * v["φ"] * stress, 0.8 * v["Δσ_pr"]))
    assert by_hand["Net loss"] == approx(stepped["Net loss"], rel=0.06)
    assert not closer


def test_the_brazilian_formula_takes_the_initial_tangent_modulus():
    assert printed("nbr-6118-girder")[0]["E_ci"] == approx(5600 * math.sqrt(50))


def test_the_causes_that_differ_are_explained():
    _, _, by_hand, _, said = printed("as-3600-girder")
    assert by_hand["Rebound"] == 0
    assert "leaves out the rebound" in said
    assert "falling stress" in said


@pytest.mark.parametrize("name", CHANGES)
def test_where_the_formula_is_far_off_the_strain_beside_the_strands_comes_nearer(name):
    _, stepped, by_hand, closer, _ = printed(name)
    off = abs(by_hand["Net loss"] - stepped["Net loss"])
    assert bool(closer) == (off > 0.1 * stepped["Net loss"])
    assert all(abs(table.rows[-2][-1] - stepped["Net loss"]) < off / 3 for table in closer)
    assert stepped["Net loss"] == approx(integrated(state_of(name)), rel=0.03)


def integrated(state, steps=30):
    """The mean loss at midspan since release, by the trapezoidal rule on plane sections."""
    layout, i = state.layout, state.layout.stations.midspan
    strands, bars, days = layout.strands, layout.bars, sorted({stage.day for stage in state.stages})
    spells = ([a, a, *(a + np.geomspace(1e-3, b - a, steps)[:-1])] for a, b in pairwise(days))
    times = np.array([*(day for spell in spells for day in spell), days[-1], days[-1]])
    at_strands = np.array([[1, y] for y in strands.level[:, i]])
    parts = []
    for k, part in enumerate(layout.parts):
        ages, functions = np.maximum(times - part.cast_day, 0.2), part.time_functions
        compliance = np.array([functions.compliance(np.maximum(ages, age), age) for age in ages]).T
        shape = part.area * np.outer([1, part.centroid], [1, part.centroid]) + np.diag([0, part.inertia])
        own = [r for r, host in enumerate(bars.host) if host == k]
        levels = {r: float(np.ravel(bars.level[r])[0]) for r in own}
        rebar = sum((bars.area[r] * np.outer([1, y], [1, y]) for r, y in levels.items()), np.zeros((2, 2)))
        shape -= (
            rebar + (k == 0) * (at_strands.T * strands.area) @ at_strands
        ) * layout.section.steel_displaces_concrete
        start = state.stages[part.carries_from or 0].day
        parts.append((start, compliance, functions.shrinkage(ages), shape, 200_000 * rebar, np.zeros((len(times), 2))))
    stress, relaxed, strain, at_start, means = strands.released_stress, 0.0 * strands.area, np.zeros(2), {}, []
    for n in range(1, len(times)):
        if times[n] == times[n - 1]:
            moment = [stage for stage in state.stages if stage.day == times[n]][-1].moment[i]
        for r, steel in enumerate(strands.materials):
            relaxed[r] += np.ptp(steel.relaxation(stress[r] + relaxed[r], 24 * times[n - 1 : n + 1]))
        stiffness = (at_strands.T * strands.modulus * strands.area) @ at_strands
        forces, acting = [0, -moment] - at_strands.T @ (strands.area * (strands.released_stress - relaxed)), []
        for k, (start, compliance, shrinkage, shape, rebar, changes) in enumerate(parts):
            if times[n - 1] >= start:
                plane, shrunk = at_start.setdefault(k, (strain, shrinkage[n - 1]))
                mean = (compliance[n, 1:] + compliance[n, :-1]) / 2
                free = plane - [shrinkage[n] - shrunk, 0] + mean[: n - 1] @ changes[1:n]
                stiffness = stiffness + shape / mean[n - 1] + rebar
                forces = forces - shape @ (changes.sum(axis=0) - free / mean[n - 1]) + rebar @ plane
                acting.append((changes, free, mean[n - 1]))
        strain = np.linalg.solve(stiffness, forces)
        for changes, free, flexibility in acting:
            changes[n] = (strain - free) / flexibility
        stress = strands.released_stress - relaxed + strands.modulus * (at_strands @ strain)
        means.append(np.average(stress, weights=strands.area))
    return means[0] - means[-1]


@pytest.mark.parametrize("example", EXAMPLES)
def test_where_formulas_differ_a_separate_integration_sides_with_the_time_steps(example):
    assert printed(example)[1]["Net loss"] == approx(integrated(state_of(example)), rel=0.03)
