"""The rarer causes of a checked deflection, recomputed from their tables."""

import math

import numpy as np
from pytest import approx

from engine.analysis import analyse
from engine.calc.blocks import Table
from engine.model.edit import edit
from tests.continuity_cases import STEEL, analysed, floor
from tests.support import project


def tables(result, check_id):
    check = next(each for each in result.checks if each.id == check_id)
    return check, [block for block in result.derivation(check) if isinstance(block, Table)]


def test_nonlinear_creep_is_tabled_and_sums_to_its_deflection():
    changes = {("code",): "EN1992-2004", ("girders", "B1", "loads", 0, "value"): 70}
    result = analyse(edit(project("geopolymer-beam"), changes)).girders["B1"]
    _, (causes, *others) = tables(result, "long-term-deflection")
    [table] = (each for each in others if each.title.startswith("Nonlinear creep"))
    x, stress, factor, modulus, curvature = np.array([(row[0], *row[2:]) for row in table.rows]).T
    assert factor == approx([math.exp(1.5 * (each / 40 - 0.45)) for each in stress])
    assert curvature == approx((factor - 1) * stress / (700 * modulus))
    unit = (3500 - abs(x - 3650)) / 2
    added = next(row[-1] for row in causes.rows if row[0] == "nonlinear creep")
    assert np.trapezoid(curvature * unit, x) == approx(added, rel=0.1)


def test_a_camber_that_peaks_just_before_a_stage_is_worked_there():
    topped = project("floor-girder")
    girder, at = topped.girders["G1"], ("girders", "G1")
    changes = {
        ("sections", "main", "parts"): [topped.sections["main"].parts[0].model_dump()],
        (*at, "stages"): [each.model_dump() for each in girder.stages if each.part is None],
        (*at, "stirrups"): [each.model_dump() | {"crosses_interface": False} for each in girder.stirrups],
        (*at, "transverse_bars"): [],
        (*at, "loads", 0, "value"): 15,
    }
    check, (causes, curvature) = tables(analyse(edit(topped, changes)).girders["G1"], "camber")
    assert check.governing.detail == "at its peak on day 90"
    assert "the rest" not in [row[0] for row in causes.rows]
    assert sum(row[-1] for row in causes.rows[:-1]) == approx(-float(check.demand.at(check.index)))
    assert curvature.rows[-2][-1] == approx(curvature.rows[-1][-1], rel=0.02)


def test_the_pier_moments_that_sag_a_continuous_span_are_listed_and_nothing_is_left_over():
    days = {("girders", "G1", "stages", k + 1, "day"): day for k, day in enumerate((365, 368, 395))}
    result = analysed(floor(days, **STEEL)).lines[0].result
    _, (causes, *others) = tables(result, "long-term-deflection")
    [moments] = (each for each in others if each.title.startswith("Pier moments"))
    *loads, whole = (np.array(row[1:]) for row in moments.rows)
    assert sum(loads) == approx(whole, abs=2e3)
    found = {row[0]: row[-2:] for row in causes.rows}
    assert "the rest" not in found
    by_simpson, integrated = found["adverse pier moments"]
    assert by_simpson == approx(integrated, rel=0.02)
