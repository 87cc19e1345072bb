"""The designer against layouts that are known to pass, and the trials that it saves."""

import pytest

from engine.analysis import analyse
from engine.calc.check import Status
from engine.checks.arrangement import DEBONDED_AT_SECTION, DEBONDED_IN_ROW
from engine.model.edit import edit
from engine.model.project import Project
from engine.model.studies.predimensioning import SearchStudy
from engine.results.studies.proposal import design_girder
from engine.running.context import context_of
from engine.studies.design.drawn import keeps_to_the_rules
from engine.studies.design.fitting import Fitter
from engine.studies.design.girder import best_design, main_steel
from engine.studies.design.job import job_of
from engine.studies.design.patience import BRIEF
from engine.studies.design.sections import candidates
from engine.studies.design.trial import verified
from engine.studies.design.young import Allowance
from engine.studies.new_girder import Brief, new_girder
from tests.design_cases import beam
from tests.support import project

RULES = ("girders", "G1", "design")


def drawn(job, *rows):
    strands = [{"material": "strand", "stress": 1350} | row for row in rows]
    return edit(job, {("sections", "main", "strands"): strands})


def passes(job):
    return all(check.status is not Status.FAIL for check in analyse(job).checks)


def test_a_top_that_barely_cracks_costs_a_longer_debonding_and_no_strand():
    job = new_girder(Project(), Brief(span=16_000, exposure="XC3"))
    designed = best_design(job, "G1").project
    assert main_steel(designed, "G1") == "8 strands"
    assert passes(designed)


def test_a_drawn_layout_that_passes_with_less_stays_unless_it_breaks_the_rules():
    # The designer knows no bars of 18 mm.
    rows = [{"diameter": 18, "y": 55, "x": [-90, 0, 90]}, {"diameter": 12, "y": 550, "x": [-95, 95]}]
    job = edit(beam(7.5), {("sections", "main", "bars"): [{"material": "rebar"} | row for row in rows]})
    assert passes(job)
    design = best_design(job, "G1")
    assert design.project.sections == job.sections
    assert "passes with less" in design.notices[0].text
    assert main_steel(best_design(edit(job, {(*RULES, "bar_diameter"): 20}), "G1").project, "G1") == "3 Ø20"


ROW = {"y": 60, "x": [-90, -30, 30, 90]}
INNER = {"y": 115, "x": [-30, 30]}
HARP = {"harp": {"y_end": 500, "hold_down": 4000}}


@pytest.mark.parametrize(
    ("rows", "rules", "keeps"),
    [
        ([ROW, INNER], {}, True),
        ([ROW, {"y": 115, "x": [-30, 90]}], {}, False),
        ([ROW, INNER | HARP], {}, False),
        ([ROW, INNER | HARP], {"relief": "harp"}, True),
        ([ROW, INNER | {"debond": 500}], {}, False),
        ([ROW, INNER | {"debond": 500}], {"most_debonded": 0.4, "most_debonded_in_row": 1}, True),
        ([ROW, INNER | {"debond": 2500}], {"most_debonded": 0.4, "most_debonded_in_row": 1}, False),
        ([ROW], {"stress": 1200}, False),
        ([ROW], {"pitch": 75}, False),
        ([ROW], {"positions": [(90, 60), (30, 60)]}, True),
        ([ROW], {"positions": [(90, 60), (0, 60)]}, False),
        ([ROW], {"steel": "bars"}, False),
    ],
)
def test_which_drawn_layouts_keep_to_the_rules(rows, rules, keeps):
    job = edit(drawn(beam(8), *rows), {(*RULES, key): value for key, value in rules.items()})
    assert keeps_to_the_rules(job_of(job, "G1")) == keeps


def debonded_bulb_tee():
    return edit(project("bulb-tee-bridge"), {("girders", "BT-72", "design", "relief"): "debond"})


def test_debonding_is_staggered_where_the_code_asks():
    fitter = Fitter(job_of(debonded_bulb_tee(), "BT-72"))
    trial = fitter.verify(fitter.pattern(46, Allowance()))
    assert sum(len(row.x) for row in trial.state.layout.strands.rows if row.debond) >= 8
    assert [trial.check(one.id).status for one in (DEBONDED_AT_SECTION, DEBONDED_IN_ROW)] == [Status.PASS] * 2


@pytest.mark.slow
def test_where_only_the_drawn_harps_pass_a_higher_release_strength_gives_debonded_strands():
    proposal = design_girder(debonded_bulb_tee(), "BT-72")
    assert "as drawn" in proposal.headline
    stronger = proposal.project_for("A higher strength at release")
    rows = stronger.sections[stronger.girders["BT-72"].section].strands
    assert any(row.debond for row in rows) and not any(row.harp for row in rows)
    assert passes(stronger)


def in_section(name):
    study = SearchStudy(girder="G1", containing=name)
    return next(candidates(project("pre-dimensioning"), "search", study)).project


def test_a_section_that_is_far_too_small_takes_one_trial_of_a_search():
    job, trials = in_section("8DT16"), []
    assert "most prestress" in best_design(job, "G1", trials.append, patience=BRIEF).obstacle
    assert len(trials) == 1
    assert best_design(job, "G1").project is None


def test_a_trial_that_stops_early_can_be_completed_to_all_the_checks():
    job = drawn(beam(30), ROW)
    early, whole = (verified(context_of(job), job, "G1", "never", may_stop) for may_stop in (True, False))
    assert early.failures and len(early.checks) < len(whole.checks)
    assert [(one.id, one.utilisation) for one in early.in_full().checks] == [
        (one.id, one.utilisation) for one in whole.checks
    ]
