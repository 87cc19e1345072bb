import numpy as np
import pytest

from engine.calc.plot import Plot
from engine.results.girder.torsion import torsion_blocks
from engine.running.context import context_of
from tests.girder_cases import LENGTH, bars, beam, state


def test_a_torque_that_goes_either_way_is_plotted_as_two_bounds():
    loads = [
        {"name": name, "kind": "variable", "shape": "uniform", "value": 10, "offset": offset}
        for name, offset in (("left", -100), ("right", 100))
    ]
    project = beam({"bars": [bars()]}, loads=loads)
    plot = next(each for each in torsion_blocks(context_of(project), state(project)) if isinstance(each, Plot))
    most, least = (np.asarray(each.y) for each in plot.series)
    assert most.min() >= 0 >= least.max()
    assert (most.max(), -least.min()) == pytest.approx([1.5 * 10 * 100 * LENGTH / 2] * 2)
