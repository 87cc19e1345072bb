"""The mechanics of a continuous line against closed forms."""

from dataclasses import replace

import numpy as np
import pytest

from engine.checks.running import unchecked_girder
from engine.continuity.restraint import Restraint
from engine.continuity.stiffness import LineStiffness
from engine.girder.joined_loads import at_joints
from engine.model.edit import edit
from engine.statics.beam import Beam
from engine.statics.joined import ElasticLine, JoinedBeam
from engine.statics.loads import Strip
from tests.continuity_cases import JOINTS, floor, over_piers, timeless, whole, with_spans

L, W = 18_000.0, 5.0
FINISHES = {"name": "finishes", "shape": "uniform", "value": W, "stage": "in service"}
LIVE = {"name": "live", "kind": "variable", "shape": "uniform", "value": 10, "stage": "in service"}


def state_of(line, span):
    project = line.project(span)
    return unchecked_girder(project, next(iter(project.girders)), line.materials, line.code)


def load_named(stage, name):
    return next(load for load in stage.loads if load.name == name)


def three_moments(spans, loads):
    """Clapeyron's equation for uniform loads."""
    spans, inner = np.array(spans), np.array(spans[1:-1])
    terms = np.array(loads) * spans**3 / 4
    matrix = np.diag(2 * (spans[:-1] + spans[1:])) + np.diag(inner, 1) + np.diag(inner, -1)
    return np.linalg.solve(matrix, -(terms[:-1] + terms[1:]))


def test_later_loads_follow_the_three_moment_equation_and_timeless_concrete_has_no_restraint():
    spans, loads = (12_000, 18_000, 15_000, 9_000), (5, 8, 0, 3)
    own = [[FINISHES | {"value": value}] * bool(value) for value in loads]
    line = whole(timeless(with_spans(floor(), spans, loads=own))).line
    expected = three_moments(spans, loads)
    assert over_piers(line, line.restraint.moments[-1]) == pytest.approx(expected, rel=2e-3)
    assert np.abs(line.restraints[0]).max() < 1e-5 * np.abs(expected).max()
    # The span that has no such load of its own still sees the others'.
    unloaded = load_named(state_of(line, 2).final, "finishes")
    assert unloaded.moment_max[[0, -1]] == pytest.approx(expected[1:], rel=2e-3)


class Dischinger:
    """The rate-of-creep law, for which the redistribution has a closed form."""

    def __init__(self, start=0.0):
        self.start = start

    def phi(self, age):
        return 2.5 * (1 - np.exp(-(np.asarray(age) + self.start) / 100))

    def compliance(self, age, loaded):
        return (1 + self.phi(age) - self.phi(loaded)) / 30_000

    def shrinkage(self, age):
        return 0 * age

    measured_shrinkage = shrinkage

    def nonlinear_factor(self, stress, age):
        return np.ones_like(stress)


def test_a_load_before_continuity_creeps_toward_the_continuous_moment():
    """M(t) = M_continuous (1 − e^−Δφ). The topping is a skin, so that one section carries throughout."""
    skin = [[-100, 1143], [100, 1143], [100, 1143.5], [-100, 1143.5]]
    changes = {("sections", "main", "parts", 1, "outline"): skin, ("girders", "G1", "loads"): []}
    stiffness = whole(timeless(floor(changes | {("girders", "G1", "steps_per_decade"): 12}))).line.stiffness
    layouts = [replace(each, parts=tuple(map(replace, each.parts))) for each in stiffness.layouts]
    for part in (part for layout in layouts for part in layout.parts):
        vars(part)["time_functions"] = Dischinger(part.cast_day)
    restraint, weight = (
        Restraint(LineStiffness(tuple(layouts), stiffness.joints)),
        sum(p.weight for p in layouts[0].parts),
    )
    creep = Dischinger().phi(13 + restraint.clock.days) - Dischinger().phi(13)
    continuous = -weight * L**2 / 8
    assert restraint.moments[:, 0] == pytest.approx(continuous * (1 - np.exp(-creep)), abs=-0.005 * continuous)


@pytest.mark.parametrize(
    ("days", "in_service", "final", "restraint"), [((10, 13, 40), -58, 626, 826), ((365, 368, 395), -659, -886, -685)]
)
def test_restraint_agrees_with_a_separate_creep_superposition(days, in_service, final, restraint):
    """Its values in kN·m, with the materials of EN 1992-1-1:2004, are given to 80."""
    line = whole(floor({("girders", "G1", "stages", k + 1, "day"): day for k, day in enumerate(days)})).line
    found, row = line.restraint, line.restraint.clock.row_of(0, 3)
    assert (found.moments[row, 0], found.moments[-1, 0], line.restraints[0][-1, 0]) == pytest.approx(
        1e6 * np.array([in_service, final, restraint]), abs=80e6
    )
    assert found.parts["prestress"][-1, 0] > 0 > found.parts["weight"][-1, 0]


def test_each_span_followed_by_itself_leaves_no_kink_though_the_girders_differ_in_age():
    base = floor()
    stages = base.girders["G1"].model_dump(mode="json")["stages"]
    older = [stage | {"day": day} for stage, day in zip(stages, (3, 200, 203, 260, 18_250), strict=True)]
    line = whole(with_spans(base, (18_000, 14_000), stages=[stages, older])).line
    beam, kink, turned = line.stiffness.beam, 0.0, 0.0
    for span in (0, 1):
        state = state_of(line, span)
        since = state.final.uncracked.curvature - state.before(2).uncracked.curvature
        kink += (own := float((beam.weights(span, state.x) @ since)[0]))
        turned += abs(own)
        assert state.history.imbalance < 1e-6
        assert state.final.moment[span - 1] == pytest.approx(line.restraint.moments[-1, 0], rel=1e-5)
    assert abs(kink) < 0.01 * turned


def test_looking_at_the_line_changes_nothing():
    stages = floor().girders["G1"].model_dump(mode="json")["stages"]
    looked = floor(
        {("girders", "G1", "stages"): [*stages[:4], {"name": "look", "day": 400, "action": "observe"}, stages[4]]}
    )
    assert whole(looked).line.restraint.moments[-1] == pytest.approx(
        whole(floor()).line.restraint.moments[-1], rel=1e-9
    )


@pytest.mark.parametrize("bearings", ["one", "two", "stiff"])
def test_a_pier_with_a_joint_is_a_beam_on_those_supports(bearings):
    """Against the beam on rigid supports, which is solved by other means."""
    beams, x = (
        (Beam(10_000, (300, 9500)), Beam(14_000, (600, 13_700))),
        [np.linspace(0, n, 801) for n in (10_000, 14_000)],
    )
    joined = JoinedBeam(beams, 400, bearings == "one", 1e12 * (bearings == "stiff"))
    line, load = ElasticLine(joined, x, [np.ones(801)] * 2), Strip(1000, 8000, 1, 1)
    redundants = line.under(0, beams[0].forces(x[0], load)[0], beams[0].reactions(load))
    reactions = joined.reactions @ redundants + joined.on_nodes(0) @ beams[0].reactions(load)
    if bearings == "two":
        assert reactions[1] == pytest.approx(reactions[2])
        assert (reactions.sum(), reactions @ joined.nodes) == pytest.approx((7000, 7000 * 4500))
        return
    supports = (300, 10_200, 24_100) if bearings == "one" else (300, 9500, 11_000, 24_100)
    assert reactions[np.abs(reactions) > 1e-6] == pytest.approx(Beam(24_400, supports).reactions(load), rel=5e-3, abs=1)


def test_one_bearing_takes_over_all_that_the_temporary_ones_carried():
    line = whole(timeless(with_spans(floor(joint_length=400, bearings="one"), (L, L), overhang=300))).line
    stage = state_of(line, 0).final
    held = line.stiffness.beam.reactions @ line.restraint.moments[-1]
    simple = sum(load.reaction_max[1] for load in line.restraint.loads[0][-1])
    assert held[[1, 3]] == pytest.approx([-simple] * 2)
    borne = [(load, at) for load, at in zip(stage.loads, at_joints(stage), strict=True) if load.is_borne]
    weight = 2 * (L + 600) * (W + sum(part.weight for part in stage.layout.parts))
    assert sum(2 * load.reaction_max[0] + at.reaction_max[1] for load, at in borne) == pytest.approx(weight)


def test_variable_loads_are_patterned_by_spans_and_axles_cross_the_line():
    axle = {"name": "axle", "kind": "variable", "shape": "axles", "axles": [[0, 1e5]], "stage": "in service"}
    lane = LIVE | {"name": "lane", "pattern": "adverse"}
    stage = state_of(whole(timeless(floor({("girders", "G1", "loads"): [LIVE, lane, axle]}))).line, 0).final
    live, middle = load_named(stage, "live"), stage.layout.stations.midspan
    assert live.moment_min[-1] == pytest.approx(-10 * L**2 / 8, rel=2e-3)
    assert live.moment_min[middle] == pytest.approx(-10 * L**2 / 32, rel=2e-3)
    assert live.at_joints.reaction_max[1] == pytest.approx(1.25 * 10 * L, rel=2e-3)
    assert load_named(stage, "lane").moment_min[[middle, -1]] == pytest.approx(live.moment_min[[middle, -1]], rel=3e-3)
    assert load_named(stage, "axle").moment_min[-1] == pytest.approx(-1e5 * L / 108**0.5, rel=3e-3)
    # With no steel over it, the cracked pier is nearly a hinge, and the span sags nearly as a simple one.
    assert live.sagging[middle] == pytest.approx(live.moment_max[middle])
    assert 3 / 32 < live.moment_max[middle] / (10 * L**2) < 1 / 8


def test_settlement_and_a_gradient_have_their_closed_forms_and_creep_relaxes_the_settlement():
    stage = state_of(whole(timeless(floor(settlement=10, top_warmer=12, bottom_warmer=6))).line, 0).final
    rigidity = float(stage.section.rigidity[0])
    settled, warmed = (load_named(stage, name).at_joints for name in ("settlement", "temperature gradient"))
    assert (settled.moment_max[1], settled.moment_min[1]) == pytest.approx(
        np.array([30, -30]) * rigidity / L**2, rel=2e-3
    )
    by_degree = 1.5 * rigidity * 1e-5 / 1343
    assert (warmed.moment_max[1], warmed.moment_min[1]) == pytest.approx((12 * by_degree, -6 * by_degree), rel=2e-3)
    creeping = floor(settlement=10)
    slow, sudden = (
        whole(edit(creeping, {(*JOINTS, "settling_time"): days})).line.restraint.relaxation[-1] for days in (1000, 0.1)
    )
    assert 0.2 < slow < sudden < 1


def test_the_middle_of_three_equal_spans_has_mirrored_moments_with_its_design_shear():
    """Its restraint gives no shear, so round-off alone would say at which end it acts."""
    line = whole(with_spans(floor(settlement=12), (L, L, L), loads=[[FINISHES, LIVE]] * 3)).line
    envelope = state_of(line, 1).final.envelope("ultimate")
    assert envelope.moment_at_shear_max == pytest.approx(envelope.moment_at_shear_min[:, ::-1], abs=1e5)
