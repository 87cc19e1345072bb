"""The chord of the bare girder, a topping's own stirrups, deep beams, and what is named as not checked at the ends."""

from math import pi

import numpy as np
import pytest

from engine.analysis import analyse
from engine.calc.check import verify
from engine.calc.formula import solved
from engine.calc.units import Unit
from engine.checks import ultimate_ids as ids
from engine.checks.sheared import sheared_in_design
from engine.codes.en1992_2023.shear import UNCRACKED
from engine.model.edit import edit
from tests.check_cases import BLOCK, FYD, L, checks_of, reinforced, stirrups, uniform
from tests.eurocode_cases import point
from tests.girder_cases import RELEASE, WEIGHT, bars, beam, concrete, rectangle, stage, strands
from tests.ultimate_cases import ACI, AS, EN, NBR, NEW, mirrored, sides

STAGES = [stage("laid", 28), stage("cast", 30, "cast", part="slab"), stage("hard", 60, "composite", part="slab")]


def unchecked(project, code=EN):
    (girder,) = analyse(edit(project, {("code",): code})).girders.values()
    return {check.id for check in girder.checks if check.status == "not checked"}


def test_curtailed_bars_are_checked_on_the_bare_girder_too():
    parts = [rectangle("web", 0, 300), rectangle("slab", 300, 600)]
    rows = [bars(x=[-100, 100]), bars(x=[-40, 0, 40], **{"from": 1000, "to": L - 1000})]
    check = checks_of(beam({"parts": parts, "bars": rows}, BLOCK, stages=STAGES))[ids.CURTAILED_BARS.name]
    force, shifted = 2 * pi * 100 * FYD, 1.35 * WEIGHT * (1000 * 9000 / 2 + 4000 * 250)
    assert check.governing.stage == "cast"
    assert sides(check) == pytest.approx((shifted, force * (250 - force / (2 * 30 * 300))), 2e-3)


def with_topping_stirrups(zones):
    parts = [rectangle("web", 0, 300), rectangle("slab", 300, 600)]
    own = [zone | {"part": "slab"} for zone in zones]
    return beam(
        {"parts": parts, "bars": [bars(), bars(340, 12)]},
        stages=STAGES,
        span=9600,
        bearing={"length": 200},
        loads=uniform(25),
        stirrups=stirrups(crosses_interface=True) + own,
    )


def test_a_toppings_stirrups_that_bunch_at_the_bearing_hardly_ease_the_tie():
    """Were they as close all along the crack, they would carry the shear at 45°."""
    ends = [
        *stirrups(40, diameter=12, **{"from": 280, "to": 320}),
        *stirrups(40, diameter=12, **{"from": 9680, "to": 9720}),
    ]
    bunched, none = (
        sides(checks_of(with_topping_stirrups(zones))[ids.SUPPORT_ANCHORAGE.name])[0] for zones in (ends, [])
    )
    assert 0.85 * none < bunched <= none


@pytest.mark.parametrize(
    ("code", "heights", "is_deep"), [(ACI, 4, True), (AS, 3, True), (EN, 3, False), (NBR, 2, False)]
)
def test_some_codes_judge_a_deep_beam_by_its_clear_span(code, heights, is_deep):
    span = heights * 600 + 100
    girder = reinforced(20, length=span + 300, span=span, bearing={"length": 200})
    assert (ids.DEEP_BEAM.id in unchecked(girder, code)) == is_deep


@pytest.mark.parametrize(("code", "at", "is_named"), [(ACI, 1400, True), (ACI, 1600, False), (EN, 1400, False)])
def test_aci_names_the_deep_region_under_a_load_beside_a_support(code, at, is_named):
    girder = reinforced(span=9600, bearing={"length": 200}, loads=point(5e4, at))
    assert ("provision-deep-region" in unchecked(girder, code)) == is_named


@pytest.mark.parametrize("code", [EN, NEW, ACI, AS, NBR])
def test_splitting_of_a_flange_and_sliding_are_named_where_they_apply(code):
    both = {"provision-flange-splitting", "provision-sliding"}
    parts = [rectangle("web", 0, 1) | {"outline": mirrored([[350, 0], [350, 120], [150, 120], [150, 600]])}]
    assert both <= unchecked(beam({"parts": parts, "strands": [strands(60)]}, span=9600, bearing={"length": 200}), code)
    assert not both & unchecked(beam({"strands": [strands(60)]}), code)


def test_the_recalled_scope_of_the_uncracked_web_prints_as_unconfirmed():
    assert UNCRACKED.confirmation == "not independently checked"


def test_with_no_resistance_the_largest_demand_is_shown():
    demand, limit = (solved("V", np.array(values), Unit.FORCE, "") for values in ([1.0, 9, 5, 20], [0.0, 0, 0, 10]))
    found = verify(ids.JOINT, demand, limit, UNCRACKED, stations=np.arange(4.0)).to_json()
    assert (found["status"], found["demand"], found["limit"], found["x"]) == ("fail", 9, 0, 1)


def step(check, symbol):
    return next(float(one.printed) for one in check.working() if one.symbol == symbol)


def test_a_shrinking_topping_adds_nothing_to_acis_compression_in_the_web():
    """Prestress at mid-depth of the bare girder, whose moment is slight so near the end."""
    section = {"parts": [rectangle("web", 0, 600), rectangle("slab", 600, 750, 900, "wet")], "strands": [strands(300)]}
    girder = beam(section, {"wet": concrete(shrinkage_scale=2)}, stages=[RELEASE, *STAGES[1:], stage("old", 10_000)])
    (result,) = analyse(edit(girder, {("code",): ACI})).girders.values()
    final = result.state.final
    at, web = final.layout.stations.index_of(1000), sheared_in_design(final, result.verification.rules).web
    centroid = (180_000 * 300 + 135_000 * 675) / 315_000
    bending = (1 + 135 / 180) * WEIGHT * 1000 * 9000 / 2 * (centroid - 300) / (300 * 600**3 / 12)
    assert web.prestress.web_stress().at((0, at)) == pytest.approx(final.prestress[at] / 180_000 + bending, 2e-3)


def test_as_3600_tells_lightweight_concrete_by_its_density_without_steel():
    girder = reinforced(5, materials={"concrete": concrete(density=2150, plain_density=2000)})
    assert step(checks_of(girder, AS)[ids.SHEAR_WITHOUT_STIRRUPS.name], "k_dg") == 2
