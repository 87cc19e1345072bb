"""Nothing shows a deck's girder as passing without the deck's loads, or without rules for bridges."""

import pytest

from engine.analysis import analyse
from engine.calc.errors import InputError
from engine.model.edit import edit
from engine.model.studies.scenarios import Scenario
from engine.results.fe.runs import run_design_loads
from engine.results.studies.on_request import run_study
from engine.studies.scenarios import project_for
from tests.deck_cases import analysed, bridge


def studied(**study):
    return bridge({("studies", "S"): {"girder": "G1"} | study}, "one-lane")


def test_a_chart_and_the_finite_elements_refuse_it():
    with pytest.raises(InputError, match='stands in the deck "D"'):
        run_study(studied(type="span-load"), "S")
    with pytest.raises(InputError, match='stands in the deck "D"'):
        run_design_loads(bridge(), "G1")


def test_scenarios_follow_it_alone_and_check_nothing():
    result = analyse(studied(type="scenarios")).studies["S"]
    assert "without the finishes" in result.warnings[0].text
    assert not {"failing", "utilisations"} & set(result.to_json()["scenarios"]["Portland twin"])
    assert [topic.title for topic in result.topics()] == ["Side by side"]


def test_bands_follow_it_alone_and_check_nothing():
    result = run_study(studied(type="uncertainty", samples=32), "S")
    assert "without the finishes" in result.warnings[0].text
    assert not result.chances
    assert all(topic.build() for topic in result.topics())


def test_a_twin_keeps_the_decks_other_girders():
    project = bridge()
    project = edit(project, {("girders", "E"): project.girders["G1"], ("decks", "D", "edge_spans"): ["E"]})
    assert set(project_for(project, "G1", Scenario(name="twin", portland=True)).girders) == {"G1", "E"}


def test_a_deck_under_a_code_for_buildings_can_fail_but_not_pass():
    light = {"model": "LM1", "axles": [0.01], "spread": [0.01], "remaining": 0.01}
    assert analyse(bridge({("code",): "ACI318-19"}, adjustments=[light | {"axles": [3]}])).verdict == "fail"
    analysis = analyse(bridge({("code",): "ACI318-19"}, adjustments=[light]))
    assert [check.id for check in analysis.checks if check.status == "fail"] == []
    assert analysis.verdict == "not checked"
    assert {line["verdict"] for line in analysis.to_json()["decks"]["D"]["lines"].values()} == {"not checked"}


PLANK = [[-600, 0], [600, 0], [600, 500], [-600, 500]]
TROUGH = [[-700, 0], [700, 0], [700, 1200], [550, 1200], [550, 150], [-550, 150], [-550, 1200], [-700, 1200]]


def of_shape(outline, count, spacing):
    section, top, half = bridge().sections["main"], outline[2][1], spacing / 2
    changes = {
        ("code",): "AASHTO-LRFD",
        ("sections", "main", "parts", 0, "outline"): outline,
        ("sections", "main", "parts", 1, "outline"): [[-half, top], [half, top], [half, top + 150], [-half, top + 150]],
        ("sections", "main", "strands"): [section.strands[0]],
    }
    kerbs = [-count * half + 400, count * half - 400]
    deck = {"count": count, "spacing": spacing, "carriageway": kerbs, "traffic": ["HL-93"], "distribution": "formulas"}
    return analysed(changes, **deck).lines[1].sharing


def test_a_trough_is_a_spread_box_and_twists_as_a_closed_cell():
    sharing, (spacing, span, depth) = of_shape(TROUGH, 4, 3600), (3600 / 304.8, 18_000 / 304.8, 1200 / 25.4)
    moment = (spacing / 6.3) ** 0.6 * (spacing * depth / (12 * span**2)) ** 0.125
    assert sharing.lane_factors(1) == pytest.approx((moment, (spacing / 7.4) ** 0.8 * (depth / (12 * span)) ** 0.1))
    # Bredt's formula for thin walls, with G = Ec/2.4 and about 37 GPa.
    bredt = 4 * (1250 * 1200) ** 2 * 150 / (2 * (1250 + 1200))
    assert sharing.structure.grillage.girders[1].torsion == pytest.approx(bredt * 37_000 / 2.4, rel=0.15)


def test_solid_planks_side_by_side_are_adjacent_boxes():
    width, span, ratio = 1200 / 25.4, 18_000 / 304.8, (1 / 12) / 0.246  # Timoshenko's J for sides of 2.4 to 1
    moment = 2.5 / 8**0.2 * (width / 305) ** 0.6 * (width / (12 * span)) ** 0.2 * ratio**0.06
    assert of_shape(PLANK, 8, 1220).lane_factors(1)[0] == pytest.approx(moment, rel=0.005)
