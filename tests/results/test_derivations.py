from functools import cache
from itertools import pairwise

import pytest
from pytest import approx

from engine.analysis import analyse
from engine.calc.blocks import Table, Working
from engine.calc.drawing import Label
from engine.calc.notation import to_text
from engine.model.edit import edit
from engine.results.girder.stress_diagrams import stress_diagrams
from tests.support import project

GIRDER = analyse(project("floor-girder")).girders["G1"]


def test_the_peak_camber_comes_just_before_the_slab_is_cast():
    peak, state = GIRDER.values()["peak_camber"], GIRDER.state
    assert peak["day"] == 60
    assert peak["rise"] > max(-each.permanent[state.layout.stations.midspan] for each in state.deflections)


def test_stress_labels_stand_in_the_order_of_their_faces():
    [drawing], state = stress_diagrams(GIRDER.state), GIRDER.state
    labels = [each for each in drawing.elements if isinstance(each, Label) and each.value is not None][-4:]
    faces = [
        part.stress.at(y)[state.layout.stations.midspan]
        for part in state.final.parts
        for y in (part.layout.bottom, part.layout.top)
    ]
    assert [label.value for label in labels] == approx(faces)
    assert all(low.at[1] < high.at[1] for low, high in pairwise(labels))


@cache
def loaded(name, times):
    """That example, with its variable load raised until it cracks."""
    typed = project(name)
    value = times * typed.girders["G1"].loads[1].value
    return analyse(edit(typed, {("girders", "G1", "loads", 1, "value"): value})).girders["G1"]


def tables(girder, title):
    blocks = (block for check in girder.checks if check.demand is not None for block in girder.derivation(check))
    found = [block for block in blocks if isinstance(block, Table) and block.title.startswith(title)]
    assert found
    return found


@pytest.mark.parametrize(("name", "times"), [("floor-girder", 1), ("floor-girder", 2.5), ("us-girder", 2.5)])
def test_the_precast_parts_stresses_and_creep_give_the_curvature_of_the_time_steps(name, times):
    for table in tables(loaded(name, times), "Cross-check of the curvature"):
        *terms, by_hand, stepped = (row[-1] for row in table.rows)
        assert by_hand == approx(stepped, abs=0.02 * max(map(abs, terms)))


@pytest.mark.parametrize("name", ["floor-girder", "us-girder"])
def test_strips_of_the_cracked_length_give_what_cracks_add_and_nothing_is_left_unexplained(name):
    girder = loaded(name, 2.5)
    for table in tables(girder, "What cracks add"):
        assert table.rows[-2][-1] == approx(table.rows[-1][-1], rel=0.1)
    # These have no curvature of their own: they are differences between stages or days, or are tabled apart.
    apart = ("Sum", "less", "nonlinear", "more under permanent loads on day", "change under variable loads on that day")
    for table in tables(girder, "Deflection at"):
        assert [row[0] for row in table.rows if row[1] is None and not row[0].startswith(apart)] == []


def test_the_spacing_of_legs_is_worked_from_the_web():
    check = next(check for check in GIRDER.checks if check.demand is not None and check.demand.name == "s_t")
    [working] = (block for block in GIRDER.derivation(check) if isinstance(block, Working))
    assert to_text(working.steps()[-1].substituted) == "(177.8 − 2 · 25) / (2 − 1)"


def test_a_ratio_is_bracketed_under_a_power_and_a_halfway_result_needs_no_more_digits():
    check = next(check for check in GIRDER.checks if check.title == "Lateral buckling in place")
    steps = {step.symbol: step for step in check.working()}
    assert to_text(steps["h/b"].substituted) == "1143 / 406.4"
    assert "(h/b)" in to_text(steps["λ"].formula)
