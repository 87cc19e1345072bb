"""Traffic read off between fixed sections, against the same traffic placed for each station itself."""

from dataclasses import replace

import numpy as np
import pytest

from engine.deck.spans import sharing_of
from engine.running.context import context_of
from tests.deck_cases import bridge

DIAPHRAGM = {"at": 0.37, "width": 300, "depth": 700}
CANTILEVERS = {("girders", "G1", "span"): 14_000}


def shared(project):
    context = context_of(project)
    return sharing_of(project, "D", project.decks["D"], 0, context.materials, replace(context.code, on_deck=True))


@pytest.mark.parametrize(
    ("changes", "deck"),
    [
        ({("code",): "AASHTO-LRFD"}, {"traffic": ["HL-93"], "skew": 30, "diaphragms": [DIAPHRAGM]}),
        (CANTILEVERS, {"traffic": ["LM1"]}),
        (None, {"traffic": ["LM2"], "skew": 20}),
    ],
)
def test_each_bound_is_within_half_a_percent_of_the_largest(changes, deck):
    project = bridge(changes, count=6, carriageway=[-5500, 5000], **deck)
    sharing, [model] = shared(project), deck["traffic"]
    span = sharing.structure.length
    stations = np.append(np.random.default_rng(2).uniform(0, span, 25), [-250, 120, 0.37 * span + 150, span + 200])
    read = sharing.traffic(2, model, stations).sum(axis=0)
    placed = sharing.on_surface(2, sharing.models[model], stations).effects.sum(axis=0).reshape(2, 4, -1)
    for bound, effect in enumerate((0, 0, 1, 1)):
        assert read[bound, effect] == pytest.approx(placed[effect, bound], abs=0.005 * np.abs(placed[effect]).max())


def test_the_shear_with_the_largest_moment_is_not_lost_where_it_jumps():
    """Beside midspan the tandem's other axle comes to govern, and that shear changes its sign."""
    sharing, stations = shared(bridge()), np.linspace(8000, 10_000, 23)
    read = sharing.traffic(0, "LM1", stations).sum(axis=0)[0, 1, :-2]
    placed = sharing.exactly(0, sharing.models["LM1"], stations).sum(axis=0)[0, 1, :-2]
    assert (np.abs(read) > 0.99 * np.abs(placed)).all()


def test_the_far_side_of_a_skew_deck_is_the_near_side_turned_half_round():
    sharing = shared(bridge(skew=30))
    stations = sharing.structure.length * np.array([0.025, 0.3, 0.95])
    read, placed = sharing.traffic(4, "LM1", stations), sharing.exactly(4, sharing.models["LM1"], stations)
    driven = np.s_[[0, 1, 2, 3], [0, 0, 1, 1]]
    assert read.sum(axis=0)[driven] == pytest.approx(placed.sum(axis=0)[driven], rel=2e-3, abs=200)
