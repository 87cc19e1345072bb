"""What is remembered of a girder is what a fresh analysis gives."""

import numpy as np
import pytest

from engine.api import analyse, edit
from engine.running import keeping
from tests.support import project

GIRDER = ("girders", "G1")


def fresh(made):
    keeping.forget()
    return analyse(made)


@pytest.mark.parametrize(
    "change",
    [
        {("code",): "ACI318-19"},
        {("basis",): "mean"},
        {("parameters",): {"EN1992-2004": {"gamma_Q": 1.6}}},
        {("materials", "Y1860S7", "fp01"): 1600},
        {("materials", "B500B", "fy"): 450},
        {("sections", "main", "strands", 0, "stress"): 1200},
        {(*GIRDER, "humidity"): 55},
    ],
    ids=str,
)
def test_an_edit_gives_what_a_fresh_analysis_gives(change):
    floor = project("floor-girder")
    before, edited = analyse(floor).to_json(), edit(floor, change)
    remembered = analyse(edited).to_json()
    assert remembered["girders"] != before["girders"]
    assert remembered == fresh(edited).to_json()


def test_a_girder_that_no_edit_touched_is_not_worked_again():
    floor = project("floor-girder")
    two = edit(floor, {("girders", "G2"): floor.girders["G1"].model_dump(mode="json")})
    before, after = analyse(two), analyse(edit(two, {(*GIRDER, "humidity"): 55, ("title",): "Hall 2"}))
    assert after.girders["G2"].state is before.girders["G2"].state
    assert after.girders["G1"].state is not before.girders["G1"].state


def test_a_girder_that_has_dropped_its_working_recalls_it(monkeypatch):
    floor = project("floor-girder")
    whole = fresh(floor).girders["G1"]
    expected, lines = whole.to_json(), [[step.printed for step in check.working()] for check in whole.checks]
    monkeypatch.setattr(keeping, "_MOST_WORKINGS", 1)
    state, full = whole.state, whole.checks
    analyse(edit(floor, {(*GIRDER, "humidity"): 55}))
    verdicts = whole.checks
    assert [check.to_json() for check in verdicts] == expected["checks"]
    assert [[step.printed for step in check.working()] for check in verdicts] == lines
    for verdict, check in zip(verdicts, full, strict=True):
        np.testing.assert_array_equal(verdict.utilisations, check.utilisations)
        assert list(verdict.cases) == list(check.cases)
    assert whole.state is not state
    assert whole.to_json() == expected
