import json
from functools import cache

import numpy as np
import pytest

from engine import cli
from engine.anchors.published import TESTS
from engine.calc.progress import Cancelled
from engine.fe.record import Ending
from engine.model.edit import edit
from engine.model.file import save
from engine.results.fe.bias import MODEL_OVER_TEST
from engine.results.fe.runs import run_anchor
from tests.support import project
from tests.validation.finite_elements import anchor_run


def coarse_anchors(**settings):
    return edit(project("anchors"), {("fe", "anchor"): {"divisions": 8, **settings}})


@cache
def cohesive(**settings):
    return run_anchor(coarse_anchors(**settings), "geopolymer 70x35")


def test_the_default_is_one_crack_near_the_test_and_its_low_estimate_is_that_of_fracture_mechanics():
    """Eligehausen and Sawade's 2.1 √(E G_F) h^1.5 comes from one crack too."""
    result = cohesive()
    assert result.run.ending is Ending.PEAK
    assert result.peak_load == result.values()["cohesive_peak_load"] == pytest.approx(45_400, rel=0.15)
    assert result.values()["split_peak_load"] == pytest.approx(2.1 * (22_987 * 0.0414) ** 0.5 * 70**1.5, rel=0.08)
    assert 15 < result.values()["cone_angle"] < 30


@pytest.mark.parametrize("settings", [{"divisions": 16}, {"mesh_tilt": 20}, {"mesh_tilt": 35}])
def test_the_cohesive_crack_does_not_follow_its_mesh(settings):
    other = cohesive(**settings)
    assert not np.array_equal(other.run.steps[0].nodes, cohesive().run.steps[0].nodes)
    assert other.peak_load == pytest.approx(cohesive().peak_load, rel=0.04)


def test_a_run_is_cancelled_through_its_progress():
    def cancel(update):
        assert update.plot.series[0].y[-1] > 0
        raise Cancelled

    with pytest.raises(Cancelled):
        run_anchor(coarse_anchors(), "geopolymer 70x35", cancel)


def test_a_surface_crack_parts_the_mesh_where_it_is_asked_for():
    name = "geopolymer 40x35"
    cracked = edit(coarse_anchors(concrete="rotating crack"), {("anchors", name, "surface_crack"): True})
    mesh = run_anchor(cracked, name).run.mesh
    places, counts = np.unique(mesh.nodes[np.unique(mesh.cells)], axis=0, return_counts=True)
    assert places[counts > 1] == pytest.approx(np.array([(60, -5), (60, 0)]), abs=2.5)


def test_the_command_prints_the_peak_with_its_bias_and_the_cohesive_load(tmp_path, capsys):
    save(coarse_anchors(concrete="rotating crack", head_slope=20), tmp_path / "a.geogirder")
    assert cli.run(["fe", str(tmp_path / "a.geogirder"), "--json", "--only", "geopolymer 70x35"], None) == 0
    tree = json.loads(capsys.readouterr().out)
    found = tree["anchors"]["geopolymer 70x35"]
    assert found["peak_load"] == pytest.approx(45_400, rel=0.25)
    assert 0 < found["split_peak_load"] < found["cohesive_peak_load"] < found["peak_load"]
    assert any("Above 1 is unsafe" in warning for warning in tree["warnings"])


@pytest.mark.slow
@pytest.mark.parametrize("model", MODEL_OVER_TEST)
@pytest.mark.parametrize("test", TESTS)
def test_the_printed_bias_is_true(model, test):
    result = anchor_run(test, concrete=model)
    low, high = MODEL_OVER_TEST[model][test.embedment]
    assert low - 0.02 <= result.peak_load / test.peak_load <= high + 0.02
