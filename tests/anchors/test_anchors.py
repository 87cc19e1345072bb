from math import cos, pi, radians, sqrt, tan

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from engine.analysis import analyse
from engine.anchors import published
from engine.calc.check import Status
from engine.calc.cure import Measure
from engine.calc.errors import InputError
from engine.calc.units import Unit
from engine.model.edit import edit
from engine.model.parsing import project_from
from tests.support import project

ANCHOR = {"material": "c", "embedment": 100, "shank_diameter": 16, "head_diameter": 32}
CONE = 8.9 * sqrt(30) * 1000
BEARING = pi * (32**2 - 16**2) / 4
BARS = {"material": "s", "diameter": 10, "legs": 4, "anchored": True}
HOOKS = BARS | {"hooked": True, "offset": 50, "spacing": 70, "cover": 25}
BOND = 2.25 * 0.7 * 0.3 * 30 ** (2 / 3) / 1.5  # f_bd of EN 1992-1-1 (8.2) in C30/37


def result(code="EN1992-2004", basis="design", concrete=None, **keys):
    materials = {"c": {"type": "concrete", "fck": 30, **(concrete or {})}, "s": {"type": "rebar", "fy": 500}}
    data = {"format": 1, "code": code, "basis": basis, "materials": materials, "anchors": {"a": ANCHOR | keys}}
    return analyse(project_from(data)).anchors["a"]


def resists(mode, *arguments, **keys):
    return result(*arguments, **keys).to_json()["resistances"][mode]


def check(found, name):
    return next(each for each in found.checks if each.name == name)


@pytest.mark.parametrize(
    ("keys", "area", "cone"),
    [
        ({}, 300 * 300, CONE),
        ({"edges": {"left": 90}}, 240 * 300, CONE * 0.8 * 0.88),
        ({"edges": {"left": 90, "back": 60}}, 240 * 210, CONE * 0.56 * 0.82),
        ({"group": {"count_x": 2, "spacing_x": 200, "count_y": 2, "spacing_y": 400}}, 500 * 600, CONE * 10 / 3),
        ({"group": {"count_x": 2, "spacing_x": 150, "eccentricity_x": 50}}, 450 * 300, CONE * 1.5 / (1 + 100 / 300)),
        ({"edges": {"front": 75, "back": 75}}, 300 * 150, CONE * 0.5 * 0.85),
        # Three edges: h'ef = 120 / 1.5 = 80 mm, so the cone reaches 120 mm.
        (
            {"edges": {"front": 75, "back": 75, "left": 120}},
            240 * 150,
            CONE * 0.8**1.5 * 0.625 * (0.7 + 0.3 * 75 / 120),
        ),
    ],
    ids=["free", "edge", "corner", "group", "eccentric", "web", "end of a web"],
)
def test_projected_areas_and_cones(keys, area, cone):
    assert result(**keys).to_json()["cone"]["projected_area"] == approx(area)
    assert resists("concrete_cone", **keys) == approx(cone / 1.5)
    assert resists("concrete_cone", "ACI318-19", **keys) == approx(0.7 * cone * 10 / 8.9)


@pytest.mark.parametrize(
    ("code", "mode", "keys", "expected"),
    [
        ("EN1992-2004", "concrete_cone", {"cracked": False, "embedment": 60}, 12.7 * sqrt(30) * 60**1.5 * 0.8 / 1.5),
        ("EN1992-2004", "concrete_cone", {"concrete": {"fck": 80}}, 8.9 * sqrt(60) * 1000 / 1.5),
        (
            "EN1992-2004",
            "concrete_cone",
            {"surface_crack": True, "embedment": 70},
            8.9 * sqrt(30) * 70**1.5 * 0.85 * 0.89 / 1.5,
        ),
        ("EN1992-2004", "anchor_steel", {"steel": {"fy": 355, "fu": 490}}, 64 * pi * 490 / (1.2 * 490 / 355)),
        ("EN1992-2004", "pull_out", {}, 7.5 * BEARING * 30 / 1.5),
        ("EN1992-2004", "pull_out", {"head_thickness": 2}, 7.5 * pi * (28**2 - 256) / 4 * 30 / 1.5),
        ("EN1992-2004", "blow_out", {"edges": {"left": 40}}, 8.7 * 40 * sqrt(BEARING * 30) / 1.5),
        (
            "EN1992-2004",
            "blow_out",
            {"edges": {"left": 40}, "group": {"count_y": 2, "spacing_y": 80}, "member_thickness": 140},
            8.7 * 40 * sqrt(BEARING * 30) * 240 * 120 / 160**2 * (sqrt(2) + 1) / 2 / 1.5,
        ),
        ("EN1992-2004", "supplementary_bars", {"supplementary_bars": HOOKS, "embedment": 150}, 100 * pi * 500 / 1.15),
        ("ACI318-19", "concrete_cone", {"concrete": {"density": 1500}}, 0.7 * 0.75 * 10 * sqrt(30) * 1000),
        ("ACI318-19", "concrete_cone", {"concrete": {"plain_density": 1500}}, 0.7 * 0.75 * 10 * sqrt(30) * 1000),
        ("ACI318-19", "pull_out", {"concrete": {"density": 1500}}, 0.7 * 8 * BEARING * 30),
        (
            "ACI318-19",
            "blow_out",
            {"concrete": {"density": 1500}, "edges": {"left": 30}},
            0.7 * 0.75 * 13 * 30 * sqrt(BEARING * 30),
        ),
        (
            "ACI318-19",
            "concrete_cone",
            {"cracked": False, "embedment": 300},
            0.7 * 1.25 * 3.9 * sqrt(30) * 300 ** (5 / 3),
        ),
        ("ACI318-19", "anchor_steel", {"steel": {"fy": 240, "fu": 490, "ductile": True}}, 0.75 * 64 * pi * 1.9 * 240),
        ("ACI318-19", "pull_out", {"cracked": False}, 0.7 * 1.4 * 8 * BEARING * 30),
        ("ACI318-19", "blow_out", {"edges": {"left": 30, "back": 60}}, 0.7 * 13 * 30 * sqrt(BEARING * 30) * 3 / 4),
    ],
)
def test_resistances(code, mode, keys, expected):
    assert resists(mode, code, **keys) == approx(expected)


@pytest.mark.parametrize(("share", "status"), [(0.5, Status.PASS), (1, Status.PASS), (1.01, Status.FAIL)])
def test_the_cone_passes_up_to_its_resistance(share, status):
    assert check(result(tension=share * CONE / 1.5), "Concrete cone").status is status


def test_the_least_embedment_is_proposed():
    # 60 kN needs (60000 · 1.5 / (8.9 √30))^(2/3) = 150.5 mm.
    cone = check(result(tension=60_000), "Concrete cone")
    assert cone.advice == "An embedment of 160 mm passes."
    assert (cone.id, cone.cures[0].measure, cone.cures[0].value) == ("concrete-cone", Measure.DEEPER_ANCHOR, 160)


def test_anchored_bars_replace_the_cone_and_say_what_is_assumed():
    found = result(tension=65_000, embedment=150, supplementary_bars=HOOKS | {"legs": 8})
    names = ("Concrete cone", "Supplementary bars", "Anchorage of the supplementary bars")
    assert [check(found, name).status for name in names] == [Status.NOT_APPLICABLE, Status.PASS, Status.NOT_CHECKED]
    assert any("1.09 times what the concrete cone holds" in notice.text for notice in found.warnings)


@pytest.mark.parametrize(
    ("bars", "factor"),
    [({}, 1), ({"spacing": 71}, 1 / 0.7), ({"hooked": False, "spacing": 71}, 1), ({"good_bond": False}, 0.7)],
    ids=["close hooks", "hooks", "straight", "poor bond"],
)
def test_bond_inside_the_cone(bars, factor):
    inside = 200 - 25 - 50 * tan(radians(35))
    found = resists("supplementary_bond", embedment=200, supplementary_bars=HOOKS | bars)
    assert found == approx(4 * inside * pi * 10 * BOND * factor)


def test_too_little_bond_fails_and_calls_for_legs():
    found = result(tension=100_000, embedment=150, supplementary_bars=HOOKS | {"legs": 8})
    bond = check(found, "Bond of the supplementary bars")
    assert bond.utilisation == approx(100_000 / (8 * (125 - 50 * tan(radians(35))) * pi * 10 * BOND))
    assert (bond.status, bond.cures[0].measure, bond.cures[0].value) == (Status.FAIL, Measure.MORE_LEGS, 12)


@pytest.mark.parametrize(
    ("code", "bars", "reason"),
    [
        ("EN1992-2004", BARS, "reach 41 mm into the cone, and need 100 mm"),  # 150 − 30 − 112.5 tan 35°
        ("EN1992-2004", HOOKS | {"offset": 120}, "more than 112 mm from the anchor"),
        ("EN1992-2004", HOOKS | {"diameter": 20}, "thicker than 16 mm"),
        ("ACI318-19", HOOKS, "reach 91 mm into the cone, and need 150 mm"),  # 150 − 25 − 50 / 1.5
    ],
)
def test_bars_that_are_not_anchored_in_the_cone_do_not_count(code, bars, reason):
    found = result(code, tension=100_000, embedment=150, supplementary_bars=bars | {"legs": 20})
    cone = check(found, "Concrete cone")
    assert (cone.status, reason in cone.reason) == (Status.FAIL, True)
    assert found.to_json()["resistances"]["supplementary_bars"] == 0


PSI, ROOT = 145.04, sqrt(30 * 145.04)


@pytest.mark.parametrize(
    ("code", "bars", "needed"),
    [
        ("EN1992-2004", {}, 16 / 4 * 300_000 / (8 * 64 * pi) / BOND),
        # ACI 318-19 25.4.3.1 and Table 25.4.2.3, in their own inches and psi.
        ("ACI318-19", {}, 25.4 * 500 * PSI * 1.6 * 1.25 * (30 * PSI / 15_000 + 0.6) / (55 * ROOT) * (16 / 25.4) ** 1.5),
        ("ACI318-19", {"hooked": False, "diameter": 10, "legs": 20}, 500 * PSI * 1.15 / (25 * ROOT) * 10),
    ],
)
def test_anchorage_beyond_the_cone(code, bars, needed):
    bars = HOOKS | {"diameter": 16, "legs": 8, "length": 700} | bars
    found = result(code, tension=300_000, embedment=600, edges={"left": 150, "right": 150}, supplementary_bars=bars)
    beyond = check(found, "Anchorage of the supplementary bars")
    assert (beyond.status, float(beyond.demand)) == (Status.FAIL, approx(needed, rel=0.015))


def test_the_lifting_example_passes_on_its_bond_and_fails_when_shallow():
    example = project("lifting")
    found = analyse(example).anchors["lifting anchors"]
    bond = 4 * (150 - 55 * tan(radians(35))) * pi * 10 * 2.25 * 0.7 * 2.8 / 1.5 / 0.7
    assert float(check(found, "Bond of the supplementary bars").limit) == approx(bond)
    assert check(found, "Anchorage of the supplementary bars").status is Status.PASS
    assert not any(each.is_exceeded for each in found.checks)
    shallow = analyse(edit(example, {("anchors", "lifting anchors", "embedment"): 40})).anchors["lifting anchors"]
    assert check(shallow, "Concrete cone").status is Status.FAIL


def test_the_aci_modulus_follows_the_density_without_steel():
    concrete = result("ACI318-19", concrete={"density": 2200, "plain_density": 1900}).context.materials.concrete("c")
    assert float(concrete.at(28).Ec) == approx(0.043 * 1900**1.5 * sqrt(30), rel=0.005)


def test_another_code_borrows_visibly():
    assert check(result("AS3600-2018", tension=1000), "Concrete cone").citation == "EN 1992-4 7.2.1.4 (borrowed)"


@pytest.mark.parametrize("test", published.TESTS, ids=lambda test: f"{test.size} {test.embedment}")
@pytest.mark.parametrize("code", ["EN1992-2004", "ACI318-19"])
@pytest.mark.parametrize(
    "tested", [{}, {"Ecm": [[28, 22_987]], "fracture_energy": 0.0414}], ids=["by tests", "measured"]
)
def test_the_geopolymer_rule_exceeds_no_test_by_a_tenth(test, code, tested):
    concrete = {"binder": "fly_ash", "fck": 26, "measured": {"fcm": [[28, 34]], **tested}}
    sizes = {"embedment": test.embedment, "shank_diameter": test.shank_diameter, "head_diameter": test.head_diameter}
    found = result(code, "mean", concrete, cracked=False, dense_reinforcement=False, **sizes)
    values = found.to_json()
    assert max(values["cone"]["geopolymer"], values["resistances"]["concrete_cone"]) <= 1.1 * test.peak_load
    assert any("research findings, not code provisions" in notice.text for notice in found.warnings)


def test_the_geopolymer_cone_is_wider_and_warns_outside_the_tests():
    found = result(concrete={"binder": "slag"}, edges={"left": 200})
    assert found.to_json()["cone"]["projected_area"] == 450 * 500
    assert any("slag binder or an embedment of 100 mm" in notice.text for notice in found.warnings)


@given(st.fixed_dictionaries({side: st.none() | st.floats(20, 400) for side in ("left", "right", "front", "back")}))
def test_geopolymer_never_gets_the_portland_value(edges):
    assert resists("concrete_cone", concrete={"binder": "fly_ash"}, edges=edges) <= 0.63 * resists(
        "concrete_cone", edges=edges
    )


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"head_diameter": 16}, "must be wider than the shank"),
        ({"member_thickness": 100}, "deeper than its member"),
        ({"member_thickness": 200, "supplementary_bars": HOOKS | {"length": 180}}, "reach 205 mm deep"),
        ({"edges": {"left": 10}}, "sticks out of the left edge"),
        ({"group": {"eccentricity_x": 10}}, "single row"),
    ],
)
def test_bad_anchors(keys, message):
    with pytest.raises(InputError, match=message):
        result(**keys)


def lifted(anchor=None, **girder):
    changes = {("girders", "G1", key): value for key, value in girder.items()}
    anchors = {
        "a": ANCHOR | {"material": "girder concrete", "embedment": 300, "lifting": {"girder": "G1"}} | (anchor or {})
    }
    return analyse(edit(project("floor-girder"), changes | {("anchors",): anchors})).anchors["a"]


def test_a_lifting_anchor_takes_its_load_edges_and_age_from_the_girder():
    found = lifted(lifting_points=[1000, 16_000], handling={"sling_angle": 30, "lifting_day": 5})
    weight = 559.5 * 25.4**2 * 19_200 * 2500 * 9.80665e-9  # AASHTO III: 559.5 in²
    formed = 25.4 * (22 + 2 * (7 + 7.5 * sqrt(2) + 19 + 4.5 * sqrt(2) + 7)) * 19_200
    load = (weight + 0.001 * formed) * 1.3 / cos(radians(30)) * 8600 / 15_000
    placement = found.design.placement
    assert (float(placement.tension), placement.age) == approx((1.35 * load, 5))
    # At 300 mm below its top the girder is down to its 7 in web.
    assert placement.layout.edge_distances[1:] == approx((3200, 88.9, 88.9))
    loads = [point["load"] for point in found.to_json()["lifting_points"]]
    assert loads == approx([load * 6400 / 8600, load])
    assert any("rated load still governs" in notice.text for notice in found.warnings)


@pytest.mark.parametrize(
    ("equalised", "share"),
    # With the sling at 1 m slack, that at 8 m hangs the girder with that at 18.2 m. Equalised, the pair acts at 4.5 m.
    [(False, 8600 / 10_200), (True, 5100 / 13_700)],
)
def test_three_lifting_points_share_the_weight_by_the_lever_rule(equalised, share):
    anchor = {"lifting": {"girder": "G1", "equalised": equalised}}
    found = lifted(anchor, lifting_points=[1000, 8000, 18_200], handling={"adhesion": 0, "lifting_factor": 1})
    load = share * 559.5 * 25.4**2 * 19_200 * 2500 * 9.80665e-9
    assert float(found.design.placement.service_load) == approx(load)
    assert Unit.FORCE.text(load) in check(found, "Rated load").reason


def test_a_girder_without_a_release_or_a_day_of_lifting_says_which_age_it_takes():
    anchors = {"a": ANCHOR | {"material": "GPC40", "lifting": {"girder": "B1"}}}
    found = analyse(edit(project("geopolymer-beam"), {("anchors",): anchors})).anchors["a"]
    assert any("taken at day 28" in notice.text for notice in found.warnings)


def test_a_girder_may_be_lifted_before_its_first_stage_but_not_after_its_first_use():
    slab_cast = project("floor-girder").girders["G1"].stages[1].day
    assert [lifted(handling={"lifting_day": day}).design.placement.age for day in (0.5, 5000)] == [0.5, slab_cast]


def opened(at, embedment):
    """Its top lies 1143 − 800 = 343 mm below the surface."""
    opening = {"shape": "rectangular", "at": at, "level": 650, "height": 300, "length": 400, "material": "B500B"}
    return lifted({"embedment": embedment}, lifting_points=[3000, 16_200], openings=[opening]).placements[0].layout


def test_an_opening_bounds_the_concrete_under_a_lifting_anchor_and_beside_it():
    assert opened(3000, 300).thickness == approx(343)
    assert (opened(3500, 400).x.after, opened(3500, 300).x.after) == approx((300, 6600))
    with pytest.raises(InputError, match="343 mm thick"):
        opened(3000, 400)


def test_the_scope_of_the_eurocode_is_warned_of():
    found = result(embedment=30, steel={"fy": 1080, "fu": 1200})
    assert any("under 40 mm or anchor steel stronger than 1000" in notice.text for notice in found.warnings)


def test_an_anchor_deeper_than_the_girder_is_refused():
    with pytest.raises(InputError, match="deeper than its member, 1143 mm thick"):
        lifted({"embedment": 1200})
