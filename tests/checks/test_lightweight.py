"""Lightweight concrete under each code, against the provisions worked out by hand."""

from math import pi, sqrt

import pytest

from engine.checks import ultimate_ids as ids
from engine.model.edit import edit
from tests.check_cases import BARS, FYD, D, checks_of, stirrups, uniform
from tests.girder_cases import RELEASE, bars, beam, rectangle, stage, state, strands
from tests.ultimate_cases import ACI, AS, EN, NBR, NEW, sides

TENSION, STIFFNESS = 0.4 + 0.6 * 1800 / 2200, (1800 / 2200) ** 2


def light(code, density=1800, section=None, fck=30, **girder):
    mix = {"type": "concrete", "fck": fck, "plain_density": density, "density": density + 100}
    project = beam(section or {"bars": [bars()]}, {"concrete": mix}, **({"loads": uniform(10)} | girder))
    return edit(project, {("code",): code})


def concrete_of(project):
    return state(project).layout.parts[0].concrete


@pytest.mark.parametrize(("code", "long_term"), [(EN, 0.85), (NEW, 1)])
def test_the_eurocodes_lower_its_strengths_and_modulus(code, long_term):
    own, usual = (concrete_of(light(code, density)).at() for density in (1800, 2400))
    assert float(own.fctm) == pytest.approx(TENSION * 0.3 * 30 ** (2 / 3))
    assert float(own.Ec) == pytest.approx(STIFFNESS * float(usual.Ec))
    assert float(own.fcd) == pytest.approx(0.85 * 30 / 1.5)
    assert float(own.fctd) == pytest.approx(long_term * TENSION * float(usual.fctd))
    assert float(concrete_of(light(code)).compression().numbers["eps_cu"]) == pytest.approx(0.0035 * TENSION)
    assert float(concrete_of(light(code)).at(7).fctm) < TENSION * float(usual.fctm)


@pytest.mark.parametrize("code", [EN, NEW])
def test_it_creeps_as_far_as_normal_concrete_and_dries_further(code):
    def of(density):
        model = concrete_of(light(code, density))
        return model.time_functions(50, 200)

    own, usual = of(1800), of(2400)
    assert own.creep(10_000, 28) == pytest.approx(STIFFNESS * usual.creep(10_000, 28))
    assert usual.shrinkage(10_000) < own.shrinkage(10_000) < 1.2 * usual.shrinkage(10_000)


def test_its_shear_follows_section_11():
    k = 1 + sqrt(200 / D)
    plain = 0.15 / 1.5 * TENSION * k * (100 * BARS / (300 * D) * 30) ** (1 / 3) * 300 * D
    assert sides(checks_of(light(EN))[ids.SHEAR_WITHOUT_STIRRUPS.name])[1] == pytest.approx(plain)
    struts = 300 * 0.9 * D * 0.5 * (1 - 30 / 250) * 17 / 2
    for code in (EN, NEW):
        assert sides(checks_of(light(code, stirrups=stirrups()), code)[ids.CRUSHING.name])[1] == pytest.approx(struts)


def test_a_crack_runs_through_its_aggregate():
    least = 11 / 1.4 * sqrt(30 * 16 / (FYD * D)) * 300 * 0.9 * D
    slight = light(NEW, section={"bars": [bars(diameter=10)]})
    assert sides(checks_of(slight, NEW)[ids.SHEAR_WITHOUT_STIRRUPS.name])[1] == pytest.approx(least)


@pytest.mark.parametrize(
    ("code", "length"),
    [
        (EN, 5 * FYD / (2.25 * 0.85 * TENSION * 0.7 * 0.3 * 30 ** (2 / 3) / 1.5)),
        (ACI, 500 * 1.15 * 20 / (1.7 * 0.75 * sqrt(30))),
        (AS, 1.3 * 0.5 * 500 * 20 / (1.12 * sqrt(30))),
    ],
)
def test_bars_need_more_length_in_it(code, length):
    assert float(state(light(code)).layout.bars.anchorage[0]) == pytest.approx(length)


@pytest.mark.parametrize(("code", "factor"), [(EN, 0.85 * TENSION), (NEW, TENSION)])
def test_strands_need_more_length_in_it(code, factor):
    def length_per_stress(density):
        rows = state(light(code, density, {"strands": [strands()]}, 50, stages=[RELEASE])).layout.strands
        return float(rows.transmissions[0].length) / float(rows.transfers[0].stress)

    assert length_per_stress(1800) == pytest.approx(length_per_stress(2400) / factor)


def test_acis_shear_friction_takes_no_more_than_085_for_it():
    section = {"parts": [rectangle("web", 0, 600), rectangle("slab", 600, 750, 900)], "bars": [bars()]}
    stages = [stage("set", 28), stage("cast", 30, "cast", part="slab"), stage("hard", 60, "composite", part="slab")]
    ties = stirrups(100, diameter=12, crosses_interface=True)
    project = light(ACI, 2050, section, stages=stages, stirrups=ties, interface="smooth", loads=[])
    clamping = 2 * pi * 36 / 100 * 420 / 300
    assert sides(checks_of(project, ACI)[ids.JOINT.name])[1] == pytest.approx(0.75 * 0.6 * 0.85 * clamping)


def test_a_joint_has_the_lesser_tensile_strength_though_that_concrete_has_the_higher_grade():
    section = {"parts": [rectangle("web", 0, 600), rectangle("slab", 600, 750, 900, "usual")], "bars": [bars()]}
    stages = [stage("set", 28), stage("cast", 30, "cast", part="slab"), stage("hard", 60, "composite", part="slab")]
    mixes = {"concrete": {"type": "concrete", "fck": 35, "density": 1800}, "usual": {"type": "concrete", "fck": 30}}
    project = beam(section, mixes, stages=[*stages, stage("old", 10_000)], interface="rough")
    cohesion = 0.4 * 0.85 * TENSION * 0.7 * 0.3 * 35 ** (2 / 3) / 1.5
    assert sides(checks_of(project)[ids.JOINT.name])[1] == pytest.approx(cohesion)


@pytest.mark.parametrize(("code", "words"), [(EN, "section 11"), (NBR, "covers none below 2000")])
def test_a_warning_says_how_it_is_taken(code, words):
    assert any(words in notice.text for notice in concrete_of(light(code)).notices)
