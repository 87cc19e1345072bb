"""ACI 318's inch-pound edition holds wherever a project in US units is calculated."""

from math import sqrt

import pytest

from engine.api import edit, interaction
from engine.calc.units import INCH, PSI
from engine.running.context import context_of
from tests.check_cases import checks_of, uniform
from tests.girder_cases import bars, beam, rectangle

MIX = {"concrete": {"type": "concrete", "fck": 5000 * PSI}}


def in_us_units(project):
    return edit(project, {("code",): "ACI318-19", ("report", "units"): "US"})


@pytest.mark.parametrize(("inches", "needs_skin"), [(36, False), (37, True)])
def test_skin_reinforcement_is_for_beams_deeper_than_36_in(inches, needs_skin):
    girder = beam({"parts": [rectangle("web", 0, inches * INCH)], "bars": [bars(50, 25)]}, loads=uniform(30))
    assert ("Steel at the side faces" in checks_of(in_us_units(girder), "ACI318-19")) == needs_skin


def test_a_script_gets_the_stress_block_of_that_edition():
    """β1 is 0.80 at 5000 psi, and 0.804 by the SI edition. The balanced point has the largest moment."""
    project = edit(in_us_units(beam({"bars": [bars()]}, MIX)), {("basis",): "mean"})
    project = edit(project, {("materials", "concrete", "measured"): {"fcm": [[28, 5000 * PSI]]}})
    loop = interaction(project, "section", 4000)
    block, steel = 0.80 * 550 * 0.003 / 0.0055, 500 * 3 * 314.159
    at_balance = loop.axial_force[loop.moment.argmax()]
    assert at_balance == pytest.approx(steel - 0.85 * 5000 * PSI * 300 * block, rel=2e-3)


def test_the_codes_own_modulus_beside_the_tests_is_of_that_edition():
    concrete = context_of(in_us_units(beam(materials=MIX))).materials.concrete("concrete")
    coded = concrete.ageing.without_tests().properties(28)
    assert float(coded.Ec) == pytest.approx(57_000 * sqrt(float(coded.fcm) / PSI) * PSI)
