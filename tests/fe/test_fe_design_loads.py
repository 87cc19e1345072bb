import json

import numpy as np
import pytest

from engine import cli
from engine.calc.errors import InputError
from engine.fe.design_loads import design_cases
from engine.model.edit import edit
from engine.model.file import save
from engine.results.fe.runs import design_case_names, run_design_loads
from engine.running.context import context_of
from engine.running.girders import state_of
from tests.support import project

BUSY = {
    ("girders", "B1", "span"): 5600,
    ("girders", "B1", "left_overhang"): 150,
    ("girders", "B1", "loads"): [
        {"name": "finishes", "kind": "permanent", "shape": "uniform", "value": 12},
        {"name": "lane", "kind": "variable", "category": "traffic", "shape": "uniform", "value": 9},
        {"name": "tandem", "shape": "axles", "category": "traffic", "axles": [[0, 60e3], [1200, 90e3]]},
        {"name": "fixing", "kind": "variable", "category": "B", "shape": "moment", "value": 30e6, "at": 1000},
        {"name": "restraint", "kind": "permanent", "shape": "axial", "value": 50e3},
    ],
}


def test_each_arrangement_gives_the_envelope_at_its_station():
    stage = state_of(context_of(edit(project("geopolymer-beam"), BUSY)), "B1").final
    cases = design_cases(stage)
    assert [case.name for case in cases] == ["bending", "left shear", "right shear", "hogging"]
    for case in cases:
        at = np.array([case.x])
        found = sum(factor * load.beam.forces(at, *pieces)[case.is_shear][0] for load, factor, pieces in case.loads)
        assert found == pytest.approx(case.effect, rel=1e-4)
    (tandem,) = (pieces for load, _, pieces in cases[0].loads if load.name == "tandem")
    assert sorted(axle.value for axle in tandem) == [60e3, 90e3]


def test_one_even_load_is_one_case():
    assert design_case_names(project("geopolymer-beam"), "B1") == ["bending"]
    with pytest.raises(InputError, match="It has: bending"):
        run_design_loads(project("geopolymer-beam"), "B1", "hogging")


def test_the_design_resistance_of_a_ductile_beam_is_its_plastic_moment_over_the_factor(tmp_path, capsys):
    save(project("geopolymer-beam"), tmp_path / "b.geogirder")
    assert cli.run(["fe", str(tmp_path / "b.geogirder"), "--design-loads", "--preview", "--json"], None) == 0
    found = json.loads(capsys.readouterr().out)["girders"]["B1"]["design_loads"]["bending"]
    # Five bars of 24 mm at 1.1 × 500 MPa, 645 mm deep, under a block of 0.85 fck that is 350 mm wide.
    tension, strength = 5 * np.pi * 12**2 * 550, 0.85 * 40
    moment = tension * (645 - tension / (2 * strength * 350))
    assert found["design_resistance"] == pytest.approx(moment / 1.27, rel=0.08)
    assert found["utilisation"] == pytest.approx(found["design_effect"] / found["design_resistance"])


def test_a_cantilever_fails_over_its_support_and_is_warned_of():
    result = run_design_loads(edit(project("geopolymer-beam"), BUSY), "B1", "hogging", preview=True)
    assert result.run.failure.x == pytest.approx(5750, abs=700)
    assert result.values()["utilisation"] > 1
    assert any("does not carry" in notice.text for notice in result.warnings)
