import json

import numpy as np
import pytest

from engine.analysis import analyse
from engine.calc.blocks import Explorer, Table, Working
from engine.calc.drawing import Chain, Line, Polygon, Role
from engine.calc.plot import Plot
from engine.model.edit import edit, value_at
from engine.results.girder.drawing import elevation
from engine.results.restated import restated
from tests.girder_cases import HEIGHT, RELEASE, bars, beam, concrete, rectangle, stage, strands
from tests.support import project


def everything(losses="time-step"):
    """Harped and debonded strands, curtailed bars, storage, props, and each shape of load."""
    section = {
        "parts": [rectangle("web", 0, HEIGHT), rectangle("slab", HEIGHT, 700, 4000)],
        "strands": [strands(60, debond=800), strands(110, harp={"y_end": 400, "hold_down": 3500})],
        "bars": [bars(550, 12), bars(160, 16, **{"from": 2000, "to": 7000})],
    }
    variable = {"kind": "variable", "stage": "use"}
    return beam(
        section,
        {"concrete": concrete(creep_scale=1, shrinkage_scale=1, heat_curing={})},
        span=9000,
        losses=losses,
        storage={"supports": 1000},
        bed={"seating": 6},
        stirrups=[{"part": "web", "material": "bar", "diameter": 10, "spacing": 200, "from": 0, "to": 10_000}],
        stages=[
            RELEASE,
            stage("cast", 30, "cast", part="slab", props=[3500, 6500]),
            stage("hard", 37, "composite", part="slab"),
            stage("use", 60, "load"),
            stage("end", 18_250),
        ],
        loads=[
            {"name": "fill", "shape": "trapezoidal", "value": 0, "end_value": 8, "from": 1000, "stage": "use"},
            {"name": "crew", "shape": "uniform", "value": 2, "kind": "variable", "category": "construction"},
            {"name": "plant", "shape": "point", "value": 9e4, "at": 4000, "category": "E", **variable},
            {"name": "lorry", "shape": "axles", "axles": [[0, 1e5], [1200, 1e5]], "category": "traffic", **variable},
        ],
        stations={"quarter": 2500},
        load_tests={"proof": {"stage": "use", "at": [4000, 6000], "measured": [[0, 0], [10, 1e5]]}},
    )


def unfolded(blocks):
    for block in blocks:
        yield from unfolded(block.at_defaults()) if isinstance(block, Explorer) else [block]


@pytest.mark.parametrize(
    "make",
    [
        lambda: project("test-girder"),
        lambda: project("floor-girder"),
        lambda: project("curing-scenarios"),
        everything,
        lambda: everything("lump-sum"),
        lambda: beam({"bars": [bars()]}),
        beam,
    ],
)
def test_every_topic_builds_and_the_json_is_strict(make):
    analysis = analyse(make())
    json.dumps(analysis.to_json(), allow_nan=False)
    for item in (*analysis.girders.values(), *analysis.studies.values()):
        for block in unfolded(block for topic in item.topics() for block in topic.build()):
            if isinstance(block, Table):
                assert all(len(row) == len(block.columns) for row in block.rows), block.title
            if isinstance(block, Plot):
                assert all(np.shape(series.x) == np.shape(series.y) for series in block.series), block.title
            if isinstance(block, Working):
                assert all(np.isfinite(step.value) for step in block.steps()), block.title


def test_the_printed_working_of_lump_sum_losses_gives_the_stress_that_is_used():
    state = analyse(everything("lump-sum")).girders["beam"].state
    middle = state.layout.stations.midspan
    for one in state.stages:
        assert one.working()[-1].at((middle,)) == pytest.approx(one.mean_strand_stress[middle])


def test_the_history_passes_through_each_stage():
    girder = analyse(everything()).to_json()["girders"]["beam"]
    history = girder["history"]
    points = list(zip(history["days"], history["strand_stress"], history["deflection"], strict=True))
    for one in girder["stages"].values():
        assert pytest.approx((one["day"], one["strand_stress"], one["deflection"])) in points


def test_the_elevation_is_to_scale_and_each_element_names_its_input():
    example = everything()
    elements = elevation(example, "beam").elements
    for element in elements:
        if isinstance(element, Polygon | Line):
            value_at(example, element.source)
            assert element.source
    assert [e.marks for e in elements if isinstance(e, Chain)] == [(0, 500, 9500, 10_000), (0, 10_000), (0, 700)]
    lines = [element for element in elements if isinstance(element, Line)]
    assert sum(line.role is Role.STIRRUP for line in lines) == 50
    assert ((0, 400), (3500, 110), (6500, 110), (10_000, 400)) in [line.points for line in lines]
    assert ((0, 60), (800, 60)) in [line.points for line in lines if line.role is Role.DEBONDED]


def test_a_load_test_warns_where_the_joint_gives_way_before_the_peak():
    analysis = analyse(project("test-girder"))
    shear = analysis.to_json()["girders"]["test girder"]["load_tests"]["shear"]
    assert shear["mode"] == "shear"
    assert shear["peak_load"] == shear["shear_load"] < shear["bending_load"]
    assert shear["joint_load"] < shear["peak_load"]
    assert any("joint" in notice.text and '"shear"' in notice.text for notice in analysis.warnings)


def test_a_portland_twin_is_the_same_class_without_the_measurements():
    study = {"type": "scenarios", "girder": "test girder"}
    analysis = analyse(edit(project("test-girder"), {("studies", "twin"): study}))
    twin = analysis.studies["twin"].results["Portland twin"].state
    spec = twin.layout.parts[0].concrete.spec
    assert (spec.binder, spec.fck, spec.measured.creep, spec.measured.Ecm) == ("portland", 45, None, ())
    own, middle = analysis.girders["test girder"].state, twin.layout.stations.midspan
    assert twin.final.mean_strand_stress[middle] > own.final.mean_strand_stress[own.layout.stations.midspan] + 100
    assert not analysis.studies["twin"].checks


def inputs_of(found):
    return {block.title: block for block in found.topics()[0].build() if isinstance(block, Table)}


def test_adopted_advice_is_restated_with_the_input():
    girder = beam({"bars": [bars()]}, adopted_advice=["natural-frequency", "camber"])
    rows = inputs_of(analyse(girder).girders["beam"])["Girder"].rows
    assert ("Adopted advice", "natural-frequency, camber") in [row[:2] for row in rows]


def test_the_input_says_which_flange_the_steel_ties():
    steel = {"part": "web", "material": "bar", "diameter": 8, "spacing": 200}
    stirrups = [steel | {"from": 0, "to": 10_000, "wraps_flange": False}]
    girder = beam({"bars": [bars()]}, stirrups=stirrups, transverse_bars=[steel | {"flange": "bottom"}])
    tables = inputs_of(analyse(girder).girders["beam"])
    assert "bottom" in tables["Transverse bars"].rows[0]
    assert (tables["Stirrups"].columns[-1].label, tables["Stirrups"].rows[0][-1]) == ("Wraps the bottom flange", "no")


def test_stations_are_offered_in_the_units_of_the_project():
    found = analyse(edit(beam({"bars": [bars()]}), {("report", "units"): "US"}))
    of_girder = next(topic for topic in found.girders["beam"].topics() if topic.title == "Stage and station")
    for topic in (of_girder, found.sections["section"].topics()[0]):
        station = topic.build()[0].choices[1]
        assert "16.4 ft" in station.options[station.default]


def test_a_list_of_rows_can_be_restated_and_the_strand_grid_is_left_out():
    project = beam({"strands": [strands()], "strand_grid": [{"y": 150, "x": [-20, 20]}]})
    inputs = next(topic for topic in analyse(project).sections["section"].topics() if topic.is_input)
    assert not [row for row in inputs.build()[-1].rows if "grid" in row[0]]
    rows = restated("", project.sections["section"], "SI", but=("parts", "strands")).rows
    assert ("Strand grid 1: positions", "−20; 20 mm") in [row[:2] for row in rows]
