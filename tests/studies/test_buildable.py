"""Designed steel can be placed, and a hopeless search ends early."""

from itertools import combinations

import pytest

from engine.checks.placing import COVER, SPACING
from engine.model.edit import edit
from engine.model.project import Project
from engine.results.studies.proposal import design_girder
from engine.running.context import context_of
from engine.section.shapes.stirrups import stirrup_set
from engine.studies.design.changes import Request, changes_for
from engine.studies.design.fitting import Fitter
from engine.studies.design.job import job_of
from engine.studies.design.trial import verified
from engine.studies.design.young import Allowance
from engine.studies.new_girder import Brief, new_girder


def girder(units="SI", **answers):
    return new_girder(
        edit(Project(code="ACI318-19" if units == "US" else "EN1992-2004"), {("report", "units"): units}),
        Brief(**answers),
    )


def with_bars(project, *rows):
    rebar = project.girders["G1"].stirrups[0].material
    bars = [{"material": rebar, "diameter": size, "y": y, "x": xs} for size, y, xs in rows]
    return edit(project, {("sections", "G1 section", "bars"): bars})


@pytest.mark.parametrize("units", ["SI", "US"])
@pytest.mark.parametrize("spacing", [2400, 2438.4, 3048])
def test_a_double_tee_has_no_lone_strand_in_its_flange(units, spacing):
    grid = job_of(girder(units, shape="double_tee", span=18_000, spacing=spacing), "G1").grid
    assert grid.top_counts[:2] == [0, 2]
    assert all(count % 2 == 0 for level in (*grid.levels, grid.top) for count in level.fills)


@pytest.mark.parametrize("shape", ["AASHTO VI", "PCI BT-72", "box"])
def test_top_strands_stand_clear_of_the_stirrups(shape):
    job = job_of(girder(shape=shape, span=30_000), "G1")
    for count in job.grid.top_counts[1:]:
        project = job.built((*job.grid.levels[0].least[:1], *job.grid.top.fills[count]), {})
        assert stirrup_set(project, job.girder, job.stirrup).is_clear


def test_harped_strands_end_clear_of_bars_in_the_web():
    project = edit(girder(shape="AASHTO IV", span=28_000), {("girders", "G1", "design", "relief"): "harp"})
    highest = job_of(project, "G1").grid.levels[-1].y
    fitter = Fitter(job_of(with_bars(project, (12, highest, [-30, 30])), "G1"))
    pattern = fitter.pattern(26, Allowance())
    assert any(group.y_end for group in pattern)
    assert fitter.verify(pattern).check(SPACING["bar"].id).utilisation <= 1


def test_bars_that_move_inward_for_cover_keep_apart():
    project = with_bars(girder(shape="PCI BT-72", topping=0), (20, 1750, [*range(-500, 501, 100)]), (20, 1812, [0]))
    check = verified(context_of(project), project, "G1", "never").check(COVER.id)
    for change in changes_for(Request(project, "G1", check, check.cures[0])):
        places = [(x, row.y) for row in change.project.sections["G1 section"].bars for x in row.x]
        assert min(abs(complex(*a) - complex(*b)) for a, b in combinations(places, 2)) >= 40


def test_a_hopeless_girder_soon_gets_the_nearest_section_with_a_progress_that_never_rests():
    updates = []
    proposal = design_girder(girder(shape="AASHTO I", span=20_000, imposed=8e-3), "G1", updates.append)
    assert proposal.project is None
    assert proposal.nearest_section.change.startswith("Use the section AASHTO")
    fractions = [update.fraction for update in updates]
    assert fractions == sorted(fractions)
    assert len(set(fractions)) > 0.8 * len(fractions)
    assert len(updates) < 60
