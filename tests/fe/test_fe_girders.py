from dataclasses import replace
from functools import cache

import numpy as np
import pytest
import shapely

from engine.calc.errors import InputError
from engine.fe.girder_loads import point_loads
from engine.fe.girder_mesh import thicknesses
from engine.fe.girder_model import GirderModel
from engine.fe.loading import Loading
from engine.fe.phases import phases
from engine.fe.record import Ending, Mode
from engine.fe.steel_lines import SteelLine
from engine.materials.laws.steel import SteelLaw
from engine.model.edit import edit
from engine.model.fe import GirderFe
from engine.results.fe.bias import GIRDERS_OVER_TEST, arch_notices, theory_notices
from engine.results.fe.runs import run_load_test
from engine.running.context import context_of
from engine.running.girders import state_of
from engine.section.geometry import contact_length, profile_of
from tests.support import project
from tests.validation.finite_elements import BEAMS, beam_run, girder_run

GIRDER = "test girder"


def short_run(state, stage, at):
    model = GirderModel(state.stage(stage), GirderFe(deflection_limit=0.1), preview=True)
    return model, Loading(model, point_loads(model, at), np.mean(at), 400e3).run(lambda steps: None)


@cache
def stepped():
    changes = {("girders", GIRDER, "losses"): "time-step", ("basis",): "mean"}
    return state_of(context_of(edit(project("test-girder"), changes)), GIRDER)


@cache
def sheared(**changes):
    changed = edit(project("test-girder"), {("girders", GIRDER, key): value for key, value in changes.items()})
    return run_load_test(changed, GIRDER, "shear", preview=True)


def test_layers_keep_area_and_centroid():
    shape = profile_of(project("test-girder").sections["HKO-300"].parts[0])
    lows = np.arange(0, 300, 30)
    levels = np.concatenate([low + 15 * (1 + np.array([-1, 1]) / 3**0.5) for low in lows])
    areas = np.concatenate([15 * thicknesses(shape, low, low + 30) for low in lows])
    assert (areas.sum(), areas @ levels / areas.sum()) == pytest.approx((shape.area, shape.centroid), rel=1e-4)
    assert areas @ (levels - shape.centroid) ** 2 == pytest.approx(shape.inertia, rel=2e-3)


def test_camber_at_release_is_that_of_beam_theory():
    state = stepped()
    _, run = short_run(state, "release", (3675,))
    assert run.steps[0].deflection == pytest.approx(state.deflections[0].permanent[state.layout.stations.midspan], 0.03)


def test_strands_draw_in_as_guyon_says():
    state = stepped()
    model, run = short_run(state, "release", (3675,))
    strands, steel = state.layout.strands, model.steel
    # Under even bond the draw-in is half the strain that is released times the transmission length.
    guyon = strands.released_stress[0] / strands.modulus[0] * float(strands.transmissions[0].upper) / 2
    assert run.steps[0].steel_slip[steel.is_a("strand") & (steel.row == 0)].max() == pytest.approx(guyon, rel=0.1)


def test_elastic_deflection_is_that_of_the_formula():
    state = stepped()
    _, run = short_run(state, "test", (2475, 4875))
    rigidity, step = state.stage("test").section.rigidity[state.layout.stations.midspan], run.loading[0]
    assert step.deflection == pytest.approx(step.load * 2300 * (3 * 7000**2 - 4 * 2300**2) / (24 * rigidity), rel=0.03)


@pytest.mark.parametrize("props", [(), (9600,)])
def test_phases_leave_the_stresses_of_the_staged_analysis(props):
    propped = edit(project("floor-girder"), {("girders", "G1", "stages", 1, "props"): props, ("basis",): "mean"})
    state = state_of(context_of(propped), "G1")
    model = GirderModel(state.final, GirderFe(), preview=True)
    assert all(found.converged for _, found in phases(model, 400))
    x, y = model.points.T
    for p, part in enumerate(state.final.parts):
        at, plane = (model.part == p) & (np.abs(x - 7000) < model.grid.xs[1] / 2), part.stress
        beam = np.interp(x[at], state.x, plane.value) + np.interp(x[at], state.x, plane.slope) * (y[at] - plane.level)
        assert model.body.stress[0, at] == pytest.approx(beam, abs=0.3)


def test_reactions_follow_the_lever_rule():
    model = GirderModel(stepped().final, GirderFe(), preview=True)
    nodes = model.grid.nodes
    upward = point_loads(model, (1375,))[1 : nodes.size : 2]
    assert upward[(nodes[:, 1] == 0) & (nodes[:, 0] < 500)].sum() == pytest.approx(5800 / 7000)


def test_the_joint_has_the_area_on_which_the_parts_touch():
    model = GirderModel(stepped().final, GirderFe(), preview=True)
    assert model.joint.body.weights.sum() == pytest.approx(
        7350 * contact_length(*(part.layout.part for part in model.stage.parts))
    )


def test_the_shear_test_debonds_and_its_strands_slip_as_in_the_laboratory():
    result = sheared()
    assert result.peak_load == pytest.approx(728e3, rel=0.1)
    assert {"First debonding of the joint", "First slip of a strand"} <= {event.name for event in result.run.events}


def test_a_very_smooth_joint_fails_by_sliding():
    result = sheared(interface="very smooth")
    assert result.run.failure.mode is Mode.JOINT
    assert result.peak_load < 0.85 * sheared().peak_load


def test_strands_that_are_bonded_too_late_pull_out():
    """400 mm into the strands' bond, the moment that cracks the slab is more than they hold."""
    slab = project("hollow-core")
    ((name, girder),) = slab.girders.items()
    rows = range(len(slab.sections[girder.section].strands))
    changes = {("sections", girder.section, "strands", i, "debond"): 600 for i in rows}
    changes["girders", name, "load_tests"] = {"t": {"stage": girder.stages[-1].name, "at": [1000]}}
    assert run_load_test(edit(slab, changes), name, "t", preview=True).run.failure.mode is Mode.ANCHORAGE


@pytest.mark.parametrize(
    ("stage", "at", "lever", "permanent"), [("erected", (2500, 4800), 2350, 6.0), ("30 years", (3650,), 1750, 22.0)]
)
def test_a_reinforced_beam_goes_through_cracking_to_its_plastic_moment(stage, at, lever, permanent):
    # Five bars of 24 mm at 500 MPa, 645 mm deep, under a block of 45 MPa that is 350 mm wide.
    tension = 5 * np.pi * 12**2 * 500
    moment = tension * (645 - tension / (2 * 45 * 350)) - permanent * 7000**2 / 8
    tested = edit(project("geopolymer-beam"), {("girders", "B1", "load_tests"): {"t": {"stage": stage, "at": at}}})
    result = run_load_test(tested, "B1", "t", preview=True)
    assert result.peak_load == pytest.approx(moment / lever, rel=0.08)
    assert result.run.failure.mode in (Mode.FLEXURE_TENSION, Mode.FLEXURE_COMPRESSION)


@pytest.mark.parametrize(
    "name", [name if name in ("OA1", "A1") else pytest.param(name, marks=pytest.mark.slow) for name in BEAMS]
)
def test_a_beam_fails_as_it_did_and_within_the_printed_bias(name):
    result, (load, mode) = beam_run(name), BEAMS[name]
    low, high = GIRDERS_OVER_TEST["without stirrups" if name.startswith("O") else "with stirrups"]
    assert low - 0.02 <= result.peak_load / load <= high + 0.02
    assert result.peak_load == pytest.approx(load, rel=0.15)
    if name == "A3" and result.values()["failure_mode"] == "shear-compression":
        pytest.xfail("the manual names this miss: A3 failed in flexure-compression")
    assert result.values()["failure_mode"] == mode


@pytest.mark.slow
@pytest.mark.parametrize(("test", "load"), [("flexure", 391e3), ("late flexure", 381e3), ("shear", 728e3)])
def test_the_printed_bias_of_the_tested_girder_is_true(test, load):
    low, high = GIRDERS_OVER_TEST["prestressed"]
    assert low - 0.02 <= girder_run(test).peak_load / load <= high + 0.02


@pytest.mark.slow
def test_after_nine_months_the_girder_fails_by_anchorage_as_it_did():
    assert girder_run("late flexure").run.failure.mode is Mode.ANCHORAGE


def test_a_beam_is_followed_as_it_snaps_back():
    *_, before, last = beam_run("A1").run.loading
    assert last.converged and last.load < before.load and last.deflection < before.deflection


def test_a_deep_beam_without_stirrups_is_weaker_as_the_size_factor_of_aci_318_says():
    """OA1 three times as deep and long, with the same ratio of steel. ACI's factor is √(2 / (1 + d / 250))."""
    beam = project("beams/OA1")
    section, girder = ("sections", "OA1"), ("girders", "OA1")
    changes = {
        (*section, "parts", 0, "outline"): [[-152.5, 0], [152.5, 0], [152.5, 1656], [-152.5, 1656]],
        (*girder, "length"): 12300,
        (*girder, "span"): 10980,
        (*girder, "bearing", "length"): 450,
        (*girder, "load_tests", "test", "at"): [6150],
        ("fe", "girder", "plate_length"): 450,
    }
    for i, bar in enumerate(beam.sections["OA1"].bars):
        changes |= {(*section, "bars", i, "y"): 3 * bar.y, (*section, "bars", i, "diameter"): 3**0.5 * bar.diameter}
    deep, weight = run_load_test(edit(beam, changes), "OA1", "test"), 24e-6 * 305 * 552 * 3660 / 2
    share = (deep.peak_load + 9 * weight) / 3 / (beam_run("OA1").peak_load + weight)
    assert share == pytest.approx(((1 + 461 / 250) / (1 + 1383 / 250)) ** 0.5, rel=0.15)


@pytest.mark.slow
def test_the_dapped_example_fails_at_its_dap_under_a_load_beside_it():
    tee = project("dapped-double-tee")
    ((name, girder),) = tee.girders.items()
    tested = edit(tee, {("girders", name, "load_tests"): {"t": {"stage": girder.stages[-1].name, "at": [1500]}}})
    result = run_load_test(tested, name, "t")
    assert result.run.failure.x == pytest.approx(girder.daps[0].length, abs=200)
    assert any("dap" in notice.text for notice in result.warnings)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["OA1", "A1", "C3"])
def test_half_the_element_size_moves_a_peak_little(name):
    finer = edit(project(f"beams/{name}"), {("fe", "girder", "element_size"): 27.6})
    assert run_load_test(finer, name, "test").peak_load == pytest.approx(beam_run(name).peak_load, rel=0.08)


@pytest.mark.slow
def test_the_hollow_core_slab_reaches_its_bending_strength():
    slab = project("hollow-core")
    ((name, girder),) = slab.girders.items()
    test = {"stage": girder.stages[-1].name, "at": [girder.length / 3, 2 * girder.length / 3]}
    result = run_load_test(edit(slab, {("girders", name, "load_tests"): {"t": test}}), name, "t")
    assert result.peak_load == pytest.approx(result.values()["beam_theory_peak_load"], rel=0.05)


@pytest.mark.parametrize(("ratio", "words"), [(0.7, "only 0.70 of"), (1.5, "1.50 times")])
def test_a_peak_far_from_beam_theory_is_warned_of(ratio, words):
    result = beam_run("A1")
    assert words in " ".join(theory_notices(result.run, result.peak_load / ratio, result.peak_load / ratio))
    assert "beam theory" not in " ".join(notice.text for notice in result.warnings)


def test_a_dapped_end_hangs_on_the_bars_that_are_added_for_it():
    stage, law = state_of(context_of(project("beams/A1")), "A1").final, SteelLaw(200e3, 500)

    def peak(*steel):
        model = GirderModel(stage, GirderFe(plate_length=150), True, None, [shapely.box(0, 0, 400, 260)], steel)
        assert not ((model.points < (400, 260)).all(axis=1)).any()
        run = Loading(model, point_loads(model, (2050,)), 2050, 300e3).run(lambda steps: None)
        return run.steps[run.peak].load, run.failure.x

    hanger = SteelLine(((450, 30), (450, 520)), 900, 12, law, "stirrup", -1, 0)
    tie = SteelLine(((0, 300), (1200, 300)), 900, 16, law, "bar", -1, 0)
    (bare, fails_at), (reinforced, _) = peak(), peak(hanger, tie)
    assert fails_at == pytest.approx(400, abs=200)
    assert reinforced > 2 * bare


def test_the_warning_is_for_that_kind_of_member():
    assert "without stirrups" in beam_run("OA1").values()["model_over_test"]
    assert any("nine beams" in notice.text for notice in beam_run("A1").warnings)


def test_a_plain_web_that_stands_as_an_arch_is_warned_of():
    run, model = beam_run("OA1").run, GirderModel(state_of(context_of(project("beams/OA1")), "OA1").final, GirderFe())
    gaping = tuple(replace(step, crack_width=step.crack_width + 4) for step in run.steps)
    assert not list(arch_notices(run, model))
    assert "tied arch" in next(arch_notices(replace(run, steps=gaping), model))


def test_a_step_out_of_equilibrium_or_with_a_gaping_crack_is_never_the_peak():
    run = beam_run("A1").run
    best = run.steps[run.peak]
    wild = replace(best, load=1e7, converged=False), replace(best, load=1e7, crack_width=best.crack_width + 19)
    assert replace(run, steps=(*run.steps, *wild)).peak == run.peak
    assert run.ending in (Ending.PEAK, Ending.COLLAPSE)


def test_too_fine_a_mesh_is_refused_before_it_starts():
    with pytest.raises(InputError, match="Use larger elements"):
        run_load_test(edit(project("test-girder"), {("fe", "girder", "element_size"): 5}), GIRDER, "shear")
