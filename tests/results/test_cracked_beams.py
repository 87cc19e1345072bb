"""Beams that crack, at the top, in a topping or at the soffit, as a checker reads them."""

from functools import cache
from math import pi

import pytest
from pytest import approx
from scipy.optimize import brentq, fsolve

from engine.analysis import analyse
from engine.calc.blocks import Table, Text, Working
from engine.checks.top_cracks import bar_stress_at_cracks
from engine.checks.ultimate_ids import JOINT
from engine.model.edit import edit
from engine.results.girder.stress_tables import strand_blocks
from tests.check_cases import D, L, prestressed, reinforced, stirrups, topped, uniform
from tests.eurocode_cases import measured
from tests.girder_cases import AREA, EP, ES, HEIGHT, INERTIA, MODULUS, RELEASE, WEIGHT, WIDTH, bars, stage
from tests.support import project

LEVEL, TOP_BARS = 80, 3 * pi * 100


@cache
def girder(code="EN1992-2004", top=550):
    typed = prestressed(
        y=LEVEL,
        rows=[bars(top)],
        materials=measured(1.2, specified_strength=[[3, 30]]),
        stages=[RELEASE, stage("used", 45, "load")],
        loads=uniform(4, kind="variable", stage="used"),
        exposure="XC3",
        stirrups=stirrups(),
        lifting_points=[2000, 8000],
    )
    return analyse(edit(typed, {("code",): code})).girders["beam"]


def check_of(result, key):
    return next(each for each in result.checks if each.id == key)


def derived(result, key, kind):
    return [block for block in result.derivation(check_of(result, key)) if isinstance(block, kind)]


@pytest.mark.parametrize("code", ["EN1992-2004", "EN1992-2023"])
def test_the_compression_opposite_a_crack_is_that_of_the_cracked_section(code):
    """Over a lifting point, by the equilibrium of a triangle of stress with both steels."""
    moment, force = -1.3 * WEIGHT * 2000**2 / 2, 1.05 * 600 * 1300
    steel = [(600 * EP / MODULUS, LEVEL), (TOP_BARS * ES / MODULUS, 550)]

    def pressed(depth, about=None):
        """Per unit of stress at the soffit: the force, or its moment."""
        parts = [(WIDTH * depth / 2, depth / 3), *((area * (1 - y / depth), y) for area, y in steel)]
        return sum(each * (1 if about is None else y - about) for each, y in parts)

    depth = brentq(lambda each: pressed(each, LEVEL + moment / force), 100, HEIGHT)
    check = check_of(girder(code), "lifting-compression")
    uncracked = force / AREA + (force * (300 - LEVEL) - moment) * 300 / INERTIA
    assert check.demand.at(check.index) == approx(force / pressed(depth), rel=0.01)
    assert check.demand.at(check.index) > 1.1 * uncracked


@pytest.mark.parametrize("key", ["release-compression", "lifting-compression"])
def test_that_cracked_section_is_printed(key):
    check = check_of(girder(), key)
    [table] = [each for each in derived(girder(), key, Table) if each.title.startswith("The cracked section")]
    assert approx(-check.demand.at(check.index)) in table.rows[0]


def test_decompression_is_derived_at_its_level_beside_the_strands():
    given = {step.symbol: step.value for step in check_of(girder(), "decompression").working()}
    lines = {line.name: float(line) for block in derived(girder(), "decompression", Working) for line in block.symbols}
    assert lines == approx({"σ_0": given["σ_0"], "W": given["W"]})
    assert any(each.title.startswith("Stress in") for each in derived(girder(), "decompression", Table))


def test_a_crack_at_the_top_opens_with_the_bars_stress_after_creep_and_under_the_least_moment():
    width, bar = (check_of(girder(), key) for key in ("crack-control-girder", "bar-stress-in-service"))
    given = {step.symbol: step.value for step in width.working()}
    assert width.governing.face == "top"
    assert given["σ_s"] == approx(bar.demand.at(bar.index), rel=0.02)
    for key in (width.id, bar.id):
        [loads] = [each for each in derived(girder(), key, Table) if each.title.startswith("Loads at")]
        assert "largest" not in str(loads.columns)


def test_a_top_crack_far_from_the_strands_has_the_limit_of_a_reinforced_member_and_says_why():
    """Table 7.1N gives 0.3 mm in XC3, and 0.2 mm with bonded strands."""
    check = check_of(girder(), "crack-control-girder")
    assert float(check.limit) == 0.3
    assert "as for a reinforced member: 0.2 mm protects bonded strands" in check.limit.meaning
    assert check.case.endswith("top of web, limit of a reinforced member as no strand is near")


def test_aci_takes_the_compression_of_class_u_on_the_uncracked_section_though_its_top_has_cracked():
    """24.5.2.2. Nothing creeps here, so the transformed section gives it."""
    stages, loads = [RELEASE, stage("used", 45, "load")], uniform(1, kind="variable", stage="used")
    typed = prestressed(1390, y=50, rows=[bars(550)], stages=stages, loads=loads, lifting_points=[2000, 8000])
    result = analyse(edit(typed, {("code",): "ACI318-19"})).girders["beam"]
    check = check_of(result, "concrete-compression-quasi-permanent")
    parts = [(AREA, 300), (600 * EP / MODULUS, 50), (TOP_BARS * ES / MODULUS, 550)]
    area = sum(a for a, _ in parts)
    centroid = sum(a * y for a, y in parts) / area
    inertia = INERTIA + sum(a * (y - centroid) ** 2 for a, y in parts)
    force, moment = 600 * 1390, WEIGHT * check.x * (L - check.x) / 2
    by_hand = force / area + (force * (centroid - 50) - moment) * centroid / inertia
    assert (force * (centroid - 50) - moment) * (HEIGHT - centroid) / inertia - force / area > 0.62 * 50**0.5
    assert check.demand.at(check.index) == approx(by_hand, rel=0.03)


def test_top_bars_are_judged_at_the_crack_and_not_by_their_mean_stress():
    """On the day of release nothing has crept, so a triangle of stress with both steels gives it."""
    stage = girder().state.stages[0]
    i = int(stage.uncracked.parts[0].faces[1].argmax())
    steel = [(600, EP, LEVEL, stage.layout.strands.released_stress[0]), (TOP_BARS, ES, 550, 0)]

    def unbalanced(guess):
        edge, depth = guess
        forces = [(-edge * WIDTH * depth / 2, depth / 3)]
        forces += [(area * (first - edge * e / MODULUS * (1 - y / depth)), y) for area, e, y, first in steel]
        return sum(f for f, _ in forces) / 1e3, (sum(f * y for f, y in forces) + stage.moment[i]) / 1e6

    edge, depth = fsolve(unbalanced, (15, 400))
    by_hand = edge * ES / MODULUS * (550 / depth - 1)
    assert bar_stress_at_cracks(stage)[0, i] == approx(by_hand, rel=0.03)
    assert stage.bar_stress[0, i] < 0.95 * by_hand


def test_stirrups_have_their_cover_over_the_top_bars_too():
    """XC3 asks for 25 + 10 mm. The bars have 38 mm, and the Ø8 stirrups around them 30."""
    assert check_of(girder(top=552), "cover").utilisation == approx(35 / 30)


def test_the_halving_of_a_spacing_is_told_under_the_worst_combination():
    """1.2D + 1.6L at the support: 129 kip / 0.75 less Vcw = 115.5 kip. Under 1.4D the stirrups carry nothing."""
    result = analyse(project("us-girder")).girders["G1"]
    [text] = [each.text for each in derived(result, "stirrup-leg-spacing", Text) if "must carry" in each.text]
    assert float(text.split("= ")[1].split()[0]) == approx(129 / 0.75 - 115.5, rel=0.01)


@pytest.mark.parametrize("code", ["EN1992-2004", "ACI318-19"])
def test_the_stress_of_a_toppings_bars_at_a_crack_by_restraint_is_derived(code):
    mesh = {"material": "B500B", "diameter": 12, "y": 1243, "x": list(range(-950, 951, 100))}
    changes = {("materials", "slab concrete", "shrinkage_scale"): 3, ("sections", "main", "bars"): [mesh]}
    result = analyse(edit(project("floor-girder"), changes | {("code",): code})).girders["G1"]
    given = {step.symbol: step.value for step in check_of(result, "crack-control-topping").working()}
    [line] = [line for block in derived(result, "crack-control-topping", Working) for line in block.symbols]
    assert float(line) == approx(given.get("σ_s") or given["f_s"])


def test_acis_multiplier_stands_beside_the_time_steps_of_a_reinforced_beam():
    def under(method):
        typed = reinforced(8, service={"long_term": method}, stages=[stage("used", 28, "load"), stage("old", 9000)])
        return analyse(edit(typed, {("code",): "ACI318-19"})).girders["beam"]

    key = "deflection-after-finishes"
    wanted = f"{check_of(under('multipliers'), key).utilisation:.2f} of the limit"
    assert any(wanted in each.text for each in derived(under("time steps"), key, Text))


def test_a_strand_s_elastic_loss_is_n_times_the_printed_stress_beside_a_crack():
    """The cracks' share stands apart, and the columns add up."""
    stage = girder().state.stages[0]
    i = int(abs(stage.strand_stress - stage.uncracked.strand_stress)[0].argmax())
    *_, table = (block for block in strand_blocks(stage, i, "SI") if isinstance(block, Table))
    row = dict(zip((column.label for column in table.columns), table.rows[0], strict=True))
    assert row["Elastic, n times"] == approx(EP / MODULUS * row["Concrete at release"])
    steps = sum(row[label] for label in ("Jacked", "In the bed", "Elastic, n times", "Cracks at release"))
    assert row["Stress"] == approx(steps * row.get("Share bonded", 1))


def test_a_joint_takes_the_peak_of_shear_beside_a_heavy_partial_load():
    """(6.24) by statics, with all the compression in the slab. Twice the mean shear is about a tenth less."""
    loads = uniform(8) + uniform(60, name="stack", **{"from": 0, "to": 1500})
    result = analyse(topped(loads=loads, stirrups=stirrups(crosses_interface=True))).girders["beam"]
    check = check_of(result, JOINT.id)
    spread, x = WEIGHT * (1 + 1000 * 100 / (WIDTH * HEIGHT)) + 8, check.x
    shear = 1.35 * (spread * (L / 2 - x) + 60 * (1500 * (1 - 750 / L) - x))
    assert x < 1500
    assert check.demand.at(check.index) == approx(shear / (0.9 * (D + 100) * WIDTH), rel=1e-3)
    assert any(line.name == "Δx" for block in derived(result, JOINT.id, Working) for line in block.symbols)
