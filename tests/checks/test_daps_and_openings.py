"""Dapped ends and web openings, against a published truss and against statics on paper."""

from functools import cache
from math import atan2, cos, hypot, pi, sin
from types import SimpleNamespace

import numpy as np
import pytest

from engine.analysis import analyse
from engine.calc.errors import InputError
from engine.calc.formula import given
from engine.calc.units import Unit
from engine.checks.cutouts.girder import frame_of, truss_of
from engine.codes.registry import FOLDERS
from engine.girder.cutouts import holes_of, notches_of
from engine.model.edit import edit
from engine.running.context import context_of
from engine.statics.truss import Truss
from engine.studies.cures import offers
from engine.studies.design.details import with_detail_steel
from tests.check_cases import FCD, FYD, checks_of, prestressed, reinforced, stirrups, uniform
from tests.girder_cases import LENGTH, MODULUS, WEIGHT, bars, state
from tests.support import project

DAP = {"length": 200, "depth": 250, "material": "bar"}
OPENING = {"shape": "rectangular", "at": 2500, "level": 320, "height": 200, "length": 500, "material": "bar"}
SEATED = {"span": LENGTH - 200, "bearing": {"length": 120}, "stirrups": stirrups(100)}
LOAD = 1.35 * (WEIGHT + 15)


def by_id(found, code="EN1992-2004"):
    return {check.id: check for check in checks_of(found, code).values()}


def dapped(load=15, **dap):
    return prestressed(y=100, loads=uniform(load), daps=[DAP | dap], **SEATED)


def opened(load=15, **opening):
    return reinforced(load, openings=[OPENING | opening], stirrups=stirrups(100))


def test_the_solver_gives_example_4_10_of_the_cac_handbook():
    nodes = {"A": (0, 325), "B": (250, 637), "C": (250, 60), "D": (461, 325)}
    for top, bottom, x in zip("EGIKM", "FHJLN", (710, 1370, 2030, 2690, 3150), strict=True):
        nodes |= {top: (x, 637), bottom: (x, 60)}
    members = ("AB", "DB", "AD", "CB", "CD", "DE", "BE", "CF", "EF", "EG", "FG", "FH")
    members += ("GH", "GI", "HI", "HJ", "IJ", "IK", "JK", "JL", "KL", "KM", "LM", "LN")
    loads = {"A": (-80, 400)} | {node: (0, -load) for node, load in zip("BEGIK", (61, 71, 84, 84, 71), strict=True)}
    forces = Truss(nodes, members, "MN").forces(loads)
    printed = {"AB": -513, "AD": 401, "CB": 611, "DB": -328, "CD": -781, "DE": -434, "BE": -137, "CF": 487, "EF": 268}
    assert {name: forces[name] for name in printed} == pytest.approx(printed, rel=0.006)


def test_a_nib_alone():
    forces = Truss({"A": (0, 0), "B": (350, 440), "D": (900, 0)}, ("AB", "AD"), "BD").forces({"A": (0, 600)})
    assert forces == pytest.approx({"AB": -766.7, "AD": 477.3}, rel=1e-3)


def test_strengths_under_en_1992():
    rules = context_of(dapped()).code.struts
    concrete = SimpleNamespace(fck=given("f", 30, Unit.STRESS, ""), fcd=given("f", 20, Unit.STRESS, ""))
    assert float(rules.strut(concrete, None)) == pytest.approx(0.6 * 0.88 * 20)
    assert [float(rules.node(concrete, kind)) for kind in ("CCC", "CCT", "CTT")] == pytest.approx([17.6, 14.96, 13.2])


@pytest.mark.parametrize("code", ["EN1992-2004", "NBR6118-2014"])
@pytest.mark.parametrize("change", [{}, {"length": 420, "horizontal": 0.6}])
def test_the_model_is_in_equilibrium(code, change):
    """At every joint, with the formulas that the checks print, and across a cut beyond it."""
    found = edit(dapped(**change), {("code",): code})
    final, girder = state(found).final, found.girders["beam"]
    for notch in notches_of(girder, found.sections["section"]):
        model = truss_of(final, notch, context_of(found).code)
        nodes, forces, lift, pull = model.truss.nodes, model.forces, float(model.reaction), float(model.pull)
        for node in "ABCDEF":
            total = np.array([-pull, lift]) * (node == "A")
            for member in (name for name in forces if node in name):
                along = np.subtract(nodes[member.replace(node, "")], nodes[node])
                total = total + forces[member] * along / hypot(*along)
            assert total == pytest.approx([0, 0], abs=1e-5 * lift)
        ties = [float(each) for each in (model.nib_tie, model.hanger_force, model.bottom_tie, model.reaction)]
        assert ties == pytest.approx([forces[name] for name in ("AD", "BC", "CF", "EF")])
        assert all(forces[name] <= 0 for name in ("AB", "BD", "CD", "DE", "FG"))
        assert (forces["BD"] < 0) == (forces["BC"] > 1.001 * lift) and (forces["BD"] < 0 or not change)
        # About G, with the pull where it acts: at the bearing.
        (x, top), bottom = nodes["G"], nodes["H"][1]
        assert forces["FH"] * (top - bottom) == pytest.approx(lift * (x - 100) + pull * (top - 250))


def test_a_dap_on_paper():
    checks, lift = by_id(dapped()), LOAD * LENGTH / 2
    arm, lever = (200 + 35 + 50 - 100) + 0.2 * 38, 600 - 40 - 288
    tie, angle = lift * (arm / lever + 0.2), atan2(lever, arm)
    expected = {
        "dap-nib-bars": tie / (2 * pi * 64 * FYD),
        "dap-hangers": lift / (6 * pi * 25 * FYD),
        "dap-bottom-bars": (tie + lift * 0.46631) / (2 * pi * 64 * FYD),
        "dap-nib-loops": 0.25 * tie / (4 * pi * 16 * FYD),
        "dap-struts": lift / sin(angle) / (300 * (120 * sin(angle) + 76 * cos(angle))) / (0.6 * 0.8 * FCD),
    }
    foot = atan2(lift, tie + lift * 0.46631)
    at_foot = lift / sin(foot) / (300 * (170 * sin(foot) + 96 * cos(foot))) / (0.6 * 0.8 * FCD)
    expected["dap-struts"] = max(expected["dap-struts"], at_foot)
    assert {key: checks[key].utilisation for key in expected} == pytest.approx(expected, rel=1e-3)
    assert checks["anchorage-support"].status == "not applicable"


def test_strands_have_no_force_at_the_dap_and_are_not_debonded():
    found = state(dapped(end="left"))
    x, force, strands = found.x, found.stages[0].prestress, found.layout.strands
    assert not force[x <= 200].any() and force[(x > 200) & (x < LENGTH)].all()
    assert np.interp(500, x, force) == pytest.approx(np.interp(LENGTH - 300, x, force), rel=0.02)
    assert not strands.is_debonded.any()


def test_short_bottom_bars_leave_the_strands_a_force_that_they_cannot_hold():
    sleeved = {("sections", "section", "strands", 0, "debond"): 700}
    thick = (dapped(bottom_diameter=20, bottom_length=length) for length in (600, 2000))
    short, long = (by_id(edit(each, sleeved))["dap-chord"] for each in thick)
    assert (short.status, long.status) == ("fail", "pass")


def test_the_chords_are_in_equilibrium_with_the_girder():
    found = opened()
    hole = holes_of(found.girders["beam"], found.sections["section"])[0]
    frame = frame_of(state(found).final, hole, context_of(found).code)
    (lower, upper), i = frame.chords, int(frame.shear.value.argmax())
    length = 500 + 50 + 10
    assert lower.axial.value[i] == pytest.approx(-upper.axial.value[i])
    assert lower.axial.value[i] * frame.lever.value[i] == pytest.approx(LOAD * 2500 * 7500 / 2)
    assert lower.shear.value[i] + upper.shear.value[i] == pytest.approx(LOAD * (2500 + length / 2), rel=1e-3)
    share, buckling = frame.choice.share[i], pi**2 * 0.4 * MODULUS * 300 * 180**3 / 12 / length**2
    sway = LOAD * 2500 * length / 2 * (1 - share + share / (1 + upper.axial.value[i] / buckling))
    assert lower.moment.value[i] + upper.moment.value[i] == pytest.approx(sway + LOAD * length**2 / 12, rel=1e-4)
    assert by_id(found)["opening-hangers"].utilisation == pytest.approx(LOAD * 2500 / (4 * pi * 25 * FYD))
    assert float(lower.tension.limit) == pytest.approx((3 * 100 + 2 * 36) * pi * FYD, rel=1e-3)


def test_a_plain_chord_resists_as_a_block_on_paper():
    """Without steel, the upper chord holds its force N out to where a block of N/(b·f) reaches its face."""
    found = edit(opened(bars=0), {("materials", "concrete", "law"): {"type": "block", "fc": 30, "depth_factor": 0.8}})
    hole = holes_of(found.girders["beam"], found.sections["section"])[0]
    frame = frame_of(state(found).final, hole, context_of(found).code)
    upper, line = frame.chords[1], frame.choice.upper
    force = -upper.axial.value
    expected = force * (np.minimum(600 - line, line - 420) - force / (300 * 30) / 2)
    assert upper.bending.limit.value == pytest.approx(expected, rel=2e-3)


def test_an_opening_adds_its_sway_to_the_deflection():
    girders = (prestressed(y=100, loads=uniform(5), openings=openings) for openings in ([], [OPENING]))
    solid, holed = (found.deflections[-1].permanent[found.layout.stations.midspan] for found in map(state, girders))
    shear, moment = (WEIGHT + 5) * 2500, (WEIGHT + 5) * 2500 * 7500 / 2
    own, area = 300 * (220**3 + 180**3) / 12, 300 * 400
    net = own + 300 * 220 * 180 / 400 * (510 - 110) ** 2
    sway = 2 * shear * (500**3 / (12 * own) + 2.4 * 1.2 * 500 / area) / MODULUS
    turn = moment * 500 * (1 / net - 12 / (300 * 600**3)) / MODULUS
    assert holed - solid == pytest.approx(sway / 2 + turn * 1250, rel=0.02)


@pytest.mark.parametrize(
    ("change", "check"),
    [
        ({"at": 500}, "opening-place"),
        ({"height": 320, "level": 340}, "opening-size"),
        ({"level": 180}, "opening-cover"),
    ],
)
def test_placing_rules_bind(change, check):
    assert (by_id(opened())[check].status, by_id(opened(**change))[check].status) == ("pass", "fail")


def test_a_post_passes_on_the_change_in_the_chords_force():
    found = reinforced(15, openings=[OPENING, OPENING | {"at": 3350}], stirrups=stirrups(100))
    check = by_id(found)["opening-hangers"]
    lever = next(step.value for step in check.working() if step.symbol == "z")
    assert check.demand.at(check.index) == pytest.approx(LOAD * 2500 * 850 / lever * 262 / (350 - 110))


def test_nbr_spares_a_small_hole():
    found = opened(shape="round", height=100, level=200, hangers=0, bars=0)
    assert "opening-hangers" not in by_id(found, "NBR6118-2014")
    assert by_id(found)["opening-hangers"].status == "fail"


@pytest.mark.parametrize(
    ("path", "value", "words"),
    [
        (("daps", 0, "depth"), 900, "as deep as the precast girder"),
        (("daps", 0, "depth"), 560, "leaves a nib"),
        (("daps", 0, "depth"), 105, "runs through strand row 2"),
        (("daps", 0, "length"), 120, "must lie under the nib"),
        (("openings", 0, "level"), 200, "cuts through strand row"),
        (("openings", 0, "level"), 560, "top flange"),
        (("openings", 0, "at"), 300, "into a dap"),
        (("openings", 1, "at"), 4950, "no post beside opening 1"),
    ],
)
def test_what_cannot_be_built_is_refused_by_name(path, value, words):
    with pytest.raises(InputError, match=words) as error:
        edit(project("dapped-double-tee"), {("girders", "DT1", *path): value})
    assert error.value.problems[0].path[:4] == ("girders", "DT1", *path[:2])


@pytest.mark.parametrize("code", FOLDERS)
def test_the_proposed_steel_passes_under_every_code(code):
    found = prestressed(
        y=100, loads=uniform(10), daps=[DAP], openings=[OPENING], **SEATED | {"stirrups": stirrups(300)}
    )
    sized = edit(with_detail_steel(edit(found, {("code",): code}), "beam"), {})
    own = [c for c in analyse(sized).girders["beam"].checks if c.id.startswith(("dap-", "opening-"))]
    assert len(own) > 15 and not [c.id for c in own if c.status in ("fail", "not checked")]
    assert all(check.working() for check in own if check.utilisation is not None)


@cache
def example():
    return analyse(project("dapped-double-tee")).girders["DT1"]


def test_the_example_names_only_what_is_left_unchecked():
    left = {check.title for check in example().checks if check.status == "not checked"}
    assert "Cracks at daps and openings" in left
    assert not [title for title in left if "Lateral" in title or title.startswith("Web openings")]
    values = example().values()
    assert values["daps"][0]["forces"]["BC"] >= 0.999 * values["daps"][0]["reaction"]
    assert all(opening["added_deflection"] > 0 for opening in values["openings"])


def test_a_cure_restores_the_hangers():
    weak = edit(project("dapped-double-tee"), {("girders", "DT1", "daps", 0, "hangers"): 1})
    offer = next(offers(weak, "DT1", "dap-hangers"))
    assert offer.before > 1 >= offer.utilisation and not offer.failing


def test_the_finite_elements_get_the_cuts_and_their_steel():
    from engine.fe.cutouts import model_of
    from engine.fe.girder_loads import on_supports, on_top
    from engine.statics.loads import Force

    found = prestressed(y=100, daps=[DAP], openings=[OPENING | {"level": 350}], **SEATED)
    model = model_of(stage := state(found).final, found.fe.girder, True)
    assert model.body.weights.sum() == pytest.approx(300 * (600 * LENGTH - 2 * 200 * 250 - 500 * 200))
    own = [line for line in model.steel.lines if line.row < 0 and line.kind == "stirrup"]
    assert sum(line.area for line in own) == pytest.approx(2 * pi * 25 * (2 * 3 + 4))
    upward = on_supports(model, on_top(model, [Force(5000, 1.0)], 0), stage)[1 : model.grid.nodes.size : 2]
    assert set(model.grid.nodes[upward > 1e-9, 1]) == {250}


def test_long_bottom_bars_hide_no_failure_in_bending():
    rows = [bars(y, 40, x=[-100, -33, 33, 100]) for y in (50, 120, 190)]
    loads = [{"name": "column", "shape": "point", "at": 2800, "value": 420e3}]
    plain, cut = (
        by_id(reinforced(rows=rows, loads=loads, daps=daps, **SEATED))["bending"]
        for daps in ([], [DAP | {"bottom_length": 3200}])
    )
    assert plain.status == "fail" and (cut.x, cut.utilisation) == pytest.approx((2800, plain.utilisation), rel=1e-3)


def test_bars_that_begin_under_an_opening_do_not_tie_it():
    rows = [bars(), bars(110, 12, **{"from": 2300, "to": 8000})]
    check = by_id(reinforced(15, rows, openings=[OPENING | {"bars": 0}], stirrups=stirrups(100)))["opening-tension"]
    assert float(check.limit) == pytest.approx(3 * pi * 100 * FYD)


@pytest.mark.parametrize(("size", "status"), [(120, "advice"), (125, "fail")])
def test_the_rules_for_placing_are_advice_for_a_sleeve(size, status):
    sleeves = [{"at": x, "level": 320, "height": size, "material": "bar"} for x in (3000, 3300)]
    assert by_id(reinforced(15, openings=sleeves))["opening-place"].status == status


@pytest.mark.parametrize(
    ("at", "left_open"), [(150, {"dap-handling"}), (1200, set()), (2000, {"opening-handling"}), (3100, set())]
)
def test_handling_on_a_nib_or_at_an_opening_is_named(at, left_open):
    found = prestressed(y=100, daps=[DAP], openings=[OPENING], lifting_points=[at, LENGTH - at], **SEATED)
    assert {key for key in by_id(found) if key.endswith("-handling")} == left_open


def test_a_dapped_girder_is_rated_beyond_its_laps():
    loads = uniform(10, kind="variable", category="traffic")
    plain, cut = (
        analyse(edit(prestressed(y=100, loads=loads, daps=daps, **SEATED), {("code",): "AASHTO-LRFD"})).girders["beam"]
        for daps in ([], [DAP | {"bottom_length": 2000}])
    )
    assert cut.ratings[0].limit == "flexure" and cut.ratings[0].factor == pytest.approx(
        plain.ratings[0].factor, rel=0.01
    )
    assert [check.status for check in cut.checks if check.id == "opening-rating"] == ["not checked"]


def test_a_long_nib_needs_stirrups_and_is_given_them():
    assert "dap-nib-stirrups" not in by_id(dapped(length=275))
    assert by_id(dapped(length=280))["dap-nib-stirrups"].status == "fail"
    proposed = with_detail_steel(dapped(length=400), "beam")
    dap = proposed.girders["beam"].daps[0]
    used = LOAD * LENGTH / 4 / (dap.nib_stirrups * pi * dap.nib_stirrup_diameter**2 / 2 * FYD)
    assert by_id(proposed)["dap-nib-stirrups"].utilisation == pytest.approx(used) and 0.5 < used <= 1


def test_a_load_test_is_as_strong_at_midspan_as_without_it():
    tee = project("dapped-double-tee")
    girder = tee.girders["DT1"]
    test = {("girders", "DT1", "load_tests"): {"T": {"stage": girder.stages[-1].name, "at": [girder.midspan]}}}
    dapped, whole = (analyse(edit(tee, test | cut)).girders["DT1"] for cut in ({}, {("girders", "DT1", "daps"): []}))
    assert dapped.load_tests["T"].peak.load == pytest.approx(whole.load_tests["T"].peak.load, rel=0.01)
    assert any("leave out openings" in notice.text for notice in dapped.warnings)


@pytest.mark.parametrize("at", [500, LENGTH - 1200])
def test_a_load_test_beside_a_dap_ends_as_its_hangers_yield(at):
    """One hanger is the weakest tie, and carries just the reaction."""
    found = dapped(load=2, hangers=1, hanger_diameter=10, ties=3, tie_diameter=20)
    test = {"T": {"stage": found.girders["beam"].stages[-1].name, "at": [at]}}
    result = analyse(edit(found, {("girders", "beam", "load_tests"): test})).girders["beam"].load_tests["T"]
    share = 1 - (min(at, LENGTH - at) - 100) / (LENGTH - 200)
    spare = 2 * pi * 10**2 / 4 * FYD - (WEIGHT + 2) * LENGTH / 2
    assert (result.mode, result.peak.load) == ("dap", pytest.approx(spare / share, rel=1e-3))
    assert result.peak.x == (200 if at < LENGTH / 2 else LENGTH - 200)
    assert result.curve[1][-1] == pytest.approx(result.peak.load)


def test_a_named_station_does_not_move_the_bending_load_beside_a_dap():
    test = {("girders", "DT1", "load_tests"): {"T": {"stage": "in service", "at": [600]}}}
    tee = edit(project("dapped-double-tee"), test | {("girders", "DT1", "openings"): []})
    plain, named = (
        analyse(edit(tee, {("girders", "DT1", "stations"): places})).girders["DT1"].load_tests["T"].limits["bending"]
        for places in ({}, {"a": 901, "b": 1000})
    )
    assert named.load == pytest.approx(plain.load, rel=2e-3)
