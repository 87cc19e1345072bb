"""Leaning stirrups, a pulled web, the level of ACI's f_pc, and the crack at a cantilever's tip."""

from math import sqrt

import pytest

from engine.checks import ultimate_ids as ids
from engine.checks.sheared import sheared_in_design
from engine.model.edit import edit
from engine.running.context import context_of
from tests.check_cases import FYD, LEGS, D, checks_of, reinforced, stirrups, uniform
from tests.checks.test_effective_flanges import shaped
from tests.checks.test_ends_and_stages import STAGES
from tests.eurocode_cases import point
from tests.girder_cases import RELEASE, WEIGHT, bars, beam, concrete, rectangle, stage, state, strands
from tests.ultimate_cases import ACI, AS, EN, NBR, NEW, sides


def sheared(project, code):
    project = edit(project, {("code",): code})
    return sheared_in_design(state(project).final, context_of(project).code.verification)


@pytest.mark.parametrize(("code", "per_area"), [*((code, sqrt(2) / 300) for code in (EN, NEW, NBR)), (ACI, 1), (AS, 1)])
def test_stirrups_are_no_fewer_for_leaning(code, per_area):
    check = checks_of(reinforced(30, span=8000, stirrups=stirrups(angle=45)), code)[ids.LEAST_STIRRUPS.name]
    assert sides(check)[1] == pytest.approx(LEGS / 200 * per_area)


def test_the_eurocodes_let_leaning_stirrups_and_a_slabs_legs_stand_further_apart():
    checks = checks_of(reinforced(30, stirrups=stirrups(angle=45), member="slab"))
    assert sides(checks[ids.STIRRUP_SPACING.name])[1] == pytest.approx(0.75 * D * 2)
    assert sides(checks[ids.LEG_SPACING.name])[1] == pytest.approx(1.5 * D)


@pytest.mark.parametrize(("pull", "has_concrete"), [(50e3, True), (500e3, False)])
def test_nbrs_concrete_carries_no_shear_in_a_section_that_is_all_in_tension(pull, has_concrete):
    loads = [*uniform(10), {"name": "tie", "shape": "axial", "value": pull, "y": 300}]
    girder = reinforced(rows=[bars(diameter=25), bars(550, 25)], loads=loads, stirrups=stirrups())
    found = sheared(girder, NBR)
    expected = 0.9 * D * LEGS / 200 * FYD + has_concrete * 0.6 * float(found.web.concrete.fctd) * 300 * D
    assert sides(checks_of(girder, NBR)[ids.SHEAR_WITH_STIRRUPS.name])[1] == pytest.approx(expected)


def test_a_crack_at_a_load_near_the_tip_runs_toward_the_support():
    girder = reinforced(
        rows=[bars(), bars(550)], span=8200, left_overhang=200, loads=point(80e3, 9650), stirrups=stirrups()
    )
    found = sheared(girder, EN)
    near = (found.x > 9500) & (found.x <= 9650) & (abs(found.shear[0]) > 80e3)
    shear = abs(found.shear[0, near])
    slope = (shear / (0.9 * D * FYD * LEGS / 200)).clip(1)
    assert near.any()
    assert found.resistance.chord.value[0, near] == pytest.approx(shear * slope / 2, 1e-3)


def test_acis_compression_is_taken_at_the_centroid_of_what_carries():
    """Of a topping of 6000, eight thicknesses to each side count."""
    parts = [rectangle("web", 0, 600), rectangle("slab", 600, 660, 6000)]
    found = sheared(beam({"parts": parts, "strands": [strands(300)]}, stages=[RELEASE, *STAGES[1:]]), ACI)
    at, slab = found.stage.layout.stations.index_of(1000), 60 * (300 + 16 * 60)
    level = (180_000 * 300 + slab * 630) / (180_000 + slab)
    bending = 3 * WEIGHT * 1000 * 9000 / 2 * (level - 300) / (300 * 600**3 / 12)
    expected = found.stage.prestress[at] / 180_000 + bending
    assert found.web.prestress.web_stress().at((0, at)) == pytest.approx(expected, 3e-3)


def test_a_centroid_within_a_ledge_gives_way_to_the_foot_of_the_web():
    girder = shaped([[450, 0], [450, 300], [150, 300], [150, 500]], {"strands": [strands(60)]})
    found = sheared(girder, ACI)
    at, part = found.stage.layout.stations.index_of(1000), found.stage.parts[0]
    expected = -found.stage.stress(part, 300, found.loaded.moment)[0, at]
    assert found.web.prestress.web_stress().at((0, at)) == pytest.approx(expected)


def test_a_shrinking_topping_does_not_strengthen_an_uncracked_web():
    def resists(shrinkage):
        parts = [rectangle("web", 0, 600), rectangle("slab", 600, 750, 900, "wet")]
        stages = [RELEASE, *STAGES[1:], stage("old", 10_000)]
        mix = {"wet": concrete(shrinkage_scale=shrinkage)}
        found = sheared(beam({"parts": parts, "strands": [strands()]}, mix, stages=stages), EN)
        return found.resistance.uncracked.at((0, found.stage.layout.stations.index_of(1000)))

    assert resists(2) <= 1.003 * resists(0)


def test_a_support_below_c30_loses_more_of_its_edge():
    def needed(strength):
        bearing = {"length": 200, "support": "in-situ concrete", "support_strength": strength}
        return sides(checks_of(reinforced(1, span=9800, bearing=bearing))[ids.BEARING_LENGTH.name])[0]

    assert needed(25) - needed(30) == pytest.approx(20 - 10)
