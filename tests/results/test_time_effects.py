import math

from pytest import approx

from engine.analysis import analyse
from engine.calc.blocks import Table, Text, Working
from engine.results.girder.time_effects import time_effect_blocks
from tests.support import project


def blocks_of(example):
    [girder] = analyse(project(example)).girders.values()
    return list(time_effect_blocks(girder.state, frozenset({"EN 1992-1-1:2004"})))


def test_measured_values_are_listed_from_release_on():
    table, origins = blocks_of("test-girder")
    assert table.rows[-1] == ("nine months", 270, approx(27_500), approx(3.99), approx((1144 + 674 - 590) * 1e-6))
    assert origins.text.startswith("Creep: measured.")


def test_each_part_has_the_codes_working_at_its_own_age():
    blocks = blocks_of("floor-girder")
    assert [type(block) for block in blocks] == [Table, Text, Working, Working] * 2
    table, origins, _, working = blocks[4:]
    assert (table.rows[0][1], table.rows[-1][1]) == (3, 18_190)
    assert table.rows[-1][3] == approx(float(working.symbols[0]))
    assert "EN 1992-1-1:2004 B.1" in origins.text


def test_the_modulus_at_release_is_worked_and_creep_names_its_own():
    _, origins, modulus, *_ = blocks_of("floor-girder")
    mature = 22_000 * 5.8**0.3
    assert float(modulus.symbols[0]) == approx(mature * math.exp(0.2 * (1 - math.sqrt(28 / 3))) ** 0.3)
    assert f"over {1.05 * mature / 1000:.2f} GPa" in origins.text
