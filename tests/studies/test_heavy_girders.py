"""Girders whose prestress is limited by release: where the strands stand, and what is offered when none pass."""

import pytest

from engine.analysis import analyse
from engine.calc.check import Status
from engine.model.edit import edit
from engine.model.studies.predimensioning import SearchStudy
from engine.results.studies.proposal import design_girder
from engine.studies.design.girder import best_design
from engine.studies.design.grid import centroid_of, count_of
from engine.studies.design.job import job_of
from engine.studies.design.patience import BRIEF, FULL
from engine.studies.design.sections import candidates
from tests.design_cases import beam
from tests.support import project

LOADS = ("girders", "G1", "loads")


def floor_girder(imposed, finishes=5):
    return edit(project("floor-girder"), {(*LOADS, 0, "value"): finishes, (*LOADS, 1, "value"): imposed})


def slag_girder(section):
    study = SearchStudy(girder="G1", containing=section)
    return next(candidates(project("pre-dimensioning"), "search", study)).project


def passes_from_the_soffit(designed):
    lowest = min(row.y for row in designed.sections["main"].strands)
    return lowest == job_of(designed, "G1").grid.levels[0].y and analyse(designed).verdict is Status.PASS


@pytest.mark.parametrize("count", [6, 13, 25])
def test_fine_patterns_start_at_the_soffit_and_take_each_place_once(count):
    grid = job_of(project("floor-girder"), "G1").grid
    patterns = grid.from_soffit(count)
    for pattern in patterns:
        places = {(x, group.y) for group in pattern for x in group.xs}
        assert len(places) == count_of(pattern) == count
        assert places == {(-x, y) for x, y in places}
        assert not grid.skips_a_row(pattern)
    # Two rows higher, the plain pattern has a centroid that one of them meets within a pair's step of 50 mm.
    raised = centroid_of(grid.lowest(count)) + 100
    assert min(abs(centroid_of(pattern) - raised) for pattern in patterns) <= 2 * 50 / count


def test_a_heavy_girder_is_filled_from_the_soffit():
    designed = best_design(floor_girder(60), "G1").project
    assert passes_from_the_soffit(designed)
    assert sum(len(row.x) for row in designed.sections["main"].strands) <= 25  # which pass two rows higher


def test_a_few_strands_in_a_deep_beam_start_at_the_soffit():
    assert passes_from_the_soffit(best_design(slag_girder("18LB60"), "G1", patience=BRIEF).project)


@pytest.mark.parametrize("patience", [BRIEF, pytest.param(FULL, marks=pytest.mark.slow)])
def test_more_strands_close_the_cracks_that_the_most_eccentric_prestress_leaves(patience):
    """The 17 strands that bow it up most leave cracks over three times too wide."""
    assert passes_from_the_soffit(best_design(floor_girder(5, finishes=66), "G1", patience=patience).project)


@pytest.mark.slow
def test_top_bars_are_tried_against_deflection():
    designed = best_design(slag_girder("28IT28"), "G1").project
    assert designed.sections["main"].bars
    assert passes_from_the_soffit(designed)


def test_a_section_is_not_ruled_out_in_the_name_of_a_detailing_rule():
    assert "Minimum" not in best_design(slag_girder("8DT12"), "G1", patience=BRIEF).obstacle


@pytest.mark.slow
def test_an_overloaded_girder_is_told_its_conflict_in_the_span_and_offered_a_section():
    proposal = design_girder(floor_girder(150), "G1")
    assert proposal.design.obstacle.startswith('"Crack control')
    assert proposal.design.obstacle.endswith('compression", and also "Web crushing"')
    assert proposal.nearest_section.change == "Use the section AASHTO VI"  # its own shape fails at that depth
    assert passes_from_the_soffit(proposal.nearest_section.project)


def test_it_is_said_when_no_larger_section_passes():
    proposal = design_girder(edit(beam(400), {("girders", "G1", "design", "top_bars"): False}), "G1")
    assert proposal.nearest_section is None
    assert "No larger section" in proposal.headline
