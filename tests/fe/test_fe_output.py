import json
import pickle
from dataclasses import replace
from itertools import product
from xml.etree import ElementTree

import meshio
import numpy as np
import pytest

from engine.calc.colours import field_colour
from engine.calc.drawing import Drawing, Field
from engine.report.write import write_report
from engine.results.fe.vtk import write_vtk
from tests.support import project
from tests.validation.finite_elements import beam_run


def test_a_result_passes_between_processes_and_into_the_report(tmp_path):
    result = pickle.loads(pickle.dumps(beam_run("A1")))
    assert json.loads(json.dumps(result.to_json(), allow_nan=False))["failure_mode"] == "shear-compression"
    write_report(project("anchors"), tmp_path / "r.pdf", extras=[result])
    assert (tmp_path / "r.pdf").read_bytes().startswith(b"%PDF")


def test_every_view_of_the_first_and_last_step_is_drawn():
    (explorer,) = next(topic for topic in beam_run("A1").topics() if topic.title == "Steps").build()
    steps, *others = (range(len(choice.options)) for choice in explorer.choices)
    for choice in product((steps[0], steps[-1]), *others):
        drawings = [block for block in explorer.build(choice) if isinstance(block, Drawing)]
        fields = [each for drawing in drawings for each in drawing.elements if isinstance(each, Field)]
        assert drawings and all(np.isfinite(field.values).all() and np.isfinite(field.cells).all() for field in fields)


def test_the_colour_scale_darkens_steadily():
    luminance = np.array([field_colour(share) for share in np.linspace(0, 1, 30)]) ** 2.2 @ (0.2126, 0.7152, 0.0722)
    assert (np.diff(luminance) < 0).all()


def test_a_vtk_reader_finds_the_concrete_and_the_steel(tmp_path):
    run = beam_run("A1").run
    step = run.steps[run.peak]
    write_vtk(tmp_path / "run.pvd", replace(run, steps=(replace(step, converged=False), step)))
    files = [entry.get("file") for entry in ElementTree.parse(tmp_path / "run.pvd").iter("DataSet")]
    concrete, steel = (meshio.read(tmp_path / file) for file in files)
    assert concrete.cells_dict["quad"].tolist() == run.mesh.cells.tolist()
    assert concrete.point_data["displacement"][:, :2] == pytest.approx(step.displacement)
    assert concrete.cell_data["crack_width"][0].ravel() == pytest.approx(step.crack_width)
    assert steel.points[steel.cells_dict["line"], :2] == pytest.approx(run.mesh.steel)
    assert steel.cell_data["stress"][0].ravel() == pytest.approx(step.steel_stress)
    assert steel.point_data["displacement"][:, 1].min() == pytest.approx(step.displacement[:, 1].min(), rel=0.05)
