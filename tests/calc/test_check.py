import math

import numpy as np
import pytest

from engine.calc.check import Case, Identity, Status, format_utilisation, not_checked, severity, verify, worst_of
from engine.calc.formula import given
from engine.calc.sources import Clause
from engine.calc.units import Unit

X = np.array([0.0, 500.0, 1000.0])
ANY = Identity("any", "Any", "Any")


def check(demand, limit, **options):
    return verify(
        ANY, given("E", demand, Unit.FORCE, ""), given("R", limit, Unit.FORCE, ""), Clause("S", "1"), **options
    )


def test_the_governing_case_and_station():
    result = check([[1, 2, 1], [1, 1, 9]], [10, 4, 10], stations=X, cases=[Case("first"), Case("second")])
    assert (result.status, result.utilisation, result.case, result.x) == (Status.PASS, 0.9, "second", 1000)
    assert list(result.utilisations) == [0.1, 0.5, 0.9]
    assert [step.value for step in result.working()] == [9, 10]


@pytest.mark.parametrize(
    ("demand", "limit", "status", "utilisation"),
    [
        (0.1 + 0.2, 0.3, Status.PASS, 1),
        (1.0001, 1, Status.FAIL, 1.0001),
        (-5, 1, Status.PASS, 0),
        (0, 0, Status.PASS, 0),
        (1, 0, Status.FAIL, math.inf),
        (0, -1, Status.FAIL, math.inf),
        ([0.5, math.nan], 1, Status.NOT_CHECKED, None),
        ([2, math.nan], 1, Status.FAIL, 2),
    ],
)
def test_edge_cases(demand, limit, status, utilisation):
    result = check(demand, limit)
    assert (result.status, result.utilisation) == (status, utilisation)


def test_only_stations_where_it_applies_count():
    assert check([math.nan, 1, 9], 2, stations=X, applies=X == 500).utilisation == 0.5
    assert check([1, 1, 9], 2, stations=X, applies=X < 0).status is Status.NOT_APPLICABLE


@pytest.mark.parametrize(("demand", "limit", "utilisation"), [(2, 0, 1.5), (-1, 0, 0.75), (1, -2, 2.5)])
def test_a_datum_gives_a_ratio_where_the_limit_is_zero_or_less(demand, limit, utilisation):
    result = check(demand, limit, datum=given("R_0", -4, Unit.FORCE, "datum"))
    assert (result.utilisation, result.to_json()["demand"], result.to_json()["limit"]) == (utilisation, demand, limit)


def test_a_failure_never_prints_as_one():
    assert [format_utilisation(u) for u in (0.999, 1, 1.0001, 1.236, math.inf)] == ["1.00", "1.00", "1.01", "1.24", "∞"]


def test_worst_first():
    checks = [not_checked(ANY, ""), check(1, 4), check(3, 4), check(5, 4)]
    assert sorted(checks, key=severity) == checks[::-1]


@pytest.mark.parametrize(
    ("demands", "governing"),
    [
        ((0.5, 0.5 + 1e-14), 0),
        ((2, 2 + 1e-14), 0),
        ((0.5, 0.500001), 1),
        ((1 + 0.9e-10, 1 + 1.1e-10), 1),  # the second alone fails
        ((2, math.inf, math.inf), 1),
    ],
)
def test_round_off_does_not_decide_which_case_governs(demands, governing):
    checks = [check(demand, 1) for demand in demands]
    assert worst_of(checks) is checks[governing]
