"""Where shear is checked near a support, and what counts there."""

from math import sqrt

import numpy as np
import pytest

from engine.checks import ultimate_ids as ids
from tests.check_cases import (
    D,
    L,
    checks_of,
    reinforced,
    shear,
    stirrups,
    topped,
    uniform,
)
from tests.eurocode_cases import point
from tests.girder_cases import WIDTH, bars
from tests.ultimate_cases import ACI, AS, DENSITY, EN, ENDS, NBR, NEW, Z, checks_in, sides


@pytest.mark.parametrize(("code", "reach"), [(EN, D), (NEW, D), (ACI, D), (AS, Z), (NBR, D / 2)])
def test_the_critical_section_is_the_codes_own_however_the_load_is_typed(code, reach):
    cut = uniform(20, to=333) + uniform(20, name="rest", **{"from": 333})
    for loads in (uniform(20), cut):
        checks = checks_of(reinforced(loads=loads, stirrups=stirrups(), stations={"near": 400}, **ENDS), code)
        used = checks[ids.SHEAR_WITH_STIRRUPS.name]
        assert used.stations[np.isfinite(used.utilisations)][[0, -1]] == pytest.approx(
            [250 + reach, L - 250 - reach], abs=0.01
        )


def test_an_axle_gets_no_relief_near_a_support():
    weight = 270_000 * DENSITY + 5
    at_the_face = 1.6 * 290e3 * 3900 / 4000 + 1.2 * weight * 1900
    assert sides(checks_in("axle-near-support")[ids.SHEAR_WITH_STIRRUPS.id])[0] == pytest.approx(at_the_face, 2e-3)


def test_a_column_on_the_bearing_does_not_crush_the_web():
    check = checks_of(reinforced(loads=point(1e6, 220), **ENDS))[ids.CRUSHING.name]
    assert sides(check)[0] == pytest.approx(1.35 * shear(0, 200) + 1.35e6 * 20 / 9600, 0.02)


def test_a_gap_of_one_spacing_between_zones_is_no_gap():
    zones = [*stirrups(to=2000), *stirrups(**{"from": 2200})]
    assert checks_of(reinforced(30, stirrups=zones))[ids.SHEAR_WITHOUT_STIRRUPS.name].status == "not applicable"


def test_stirrups_that_lean_to_the_end_lean_the_wrong_way_in_an_overhang():
    girder = reinforced(0, [bars(), bars(550)], span=4000, loads=point(9e4, 0), stirrups=stirrups(100, angle=45))
    check = checks_of(girder, ACI)[ids.SHEAR_WITH_STIRRUPS.name]
    assert (check.x < 3000, sides(check)[1]) == (True, pytest.approx(0.75 * 0.17 * sqrt(50) * WIDTH * D))


def test_a_deep_beam_names_what_drops_out():
    checks = {check.id: check.status for check in checks_of(topped(length=2300, span=2000)).values()}
    lost = (ids.DEEP_BEAM, ids.CRUSHING, ids.CHORD, ids.SUPPORT_ANCHORAGE, ids.JOINT, ids.TOP_FLANGE, ids.BARE_SHEAR)
    assert {checks[identity.id] for identity in lost} == {"not checked"}
