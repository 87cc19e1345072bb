from dataclasses import replace

import numpy as np
import pytest

from engine.checks.magnel import magnel
from engine.results.girder.verification import where_it_lies
from engine.running.context import context_of
from tests.check_cases import moment, prestressed, uniform
from tests.girder_cases import AREA, INERTIA, state


def test_the_magnel_lines_are_the_textbook_inequalities():
    example = prestressed(losses="lump-sum", loads=uniform(9, kind="variable"))
    found = state(example)
    diagram, w = magnel(found, context_of(example).code.verification), INERTIA / 300
    force = np.array([5e5])
    expected = {
        "Compression at the soffit at release": (30 * w + moment(0)) / (1.05 * force) - w / AREA,
        "Tension at the top at release": (4 * w + moment(0)) / (1.05 * force) + w / AREA,
        "Tension at the soffit, characteristic": (moment(9) - 4 * w) / (0.95 * force) - w / AREA,
        "Compression at the top, quasi-permanent": (moment(0.3 * 9) - 22.5 * w) / (0.95 * force) + w / AREA,
    }
    assert {bound.name: bound.eccentricity(force)[0] for bound in diagram.bounds} == pytest.approx(
        {k: v[0] for k, v in expected.items()}
    )
    assert (diagram.eccentricity, diagram.is_feasible) == (pytest.approx(150), True)


@pytest.mark.parametrize(
    ("further", "words"),
    [(5, "inside"), (0, "on the edge"), (-0.01, "on the edge"), (-5, "beyond this line: Tension at the soffit")],
)
def test_a_girder_on_a_line_is_not_said_to_be_outside(further, words):
    example = prestressed(losses="lump-sum", loads=uniform(9, kind="variable"))
    diagram, w = magnel(state(example), context_of(example).code.verification), INERTIA / 300
    least = (moment(9) - 4 * w) / (0.95 * diagram.force) - w / AREA
    assert words in where_it_lies(replace(diagram, eccentricity=least + further))
