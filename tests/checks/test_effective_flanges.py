"""What counts of a flange, between webs and over a support, and what is said where less counts or more is assumed."""

from math import pi

import pytest

from engine.analysis import analyse
from engine.checks import ultimate_ids as ids
from engine.model.edit import edit
from tests.check_cases import BLOCK, FYD, L, checks_of, stirrups, uniform
from tests.eurocode_cases import point
from tests.girder_cases import bars, beam, rectangle, stage, state, strands
from tests.ultimate_cases import ACI, AS, DENSITY, EN, NBR, NEW, ledged, member, mirrored, sides


def shaped(right, rows, materials=None, **girder):
    parts = [rectangle("web", 0, 1) | {"outline": mirrored(right)}]
    return beam({"parts": parts} | rows, materials, **girder)


def channel(rows=None, **girder):
    """Two webs of 200, and between them 2000 of a flange that is 50 thick."""
    right = [[1000, 550], [1000, 0], [1200, 0], [1200, 600]]
    rows = rows or {"bars": [bars(50, 32, x=[-1150, -1050, 1050, 1150])]}
    return shaped(right, rows, BLOCK, **({"length": 4000, "span": 4000, "loads": uniform(50)} | girder))


def tee(thickness=100, **girder):
    right = [[150, 0], [150, 600 - thickness], [1150, 600 - thickness], [1150, 600]]
    return shaped(right, {"bars": [bars(), bars(550, 12, x=list(range(-1100, 1101, 200)))]}, BLOCK, **girder)


def warnings(project, code=EN):
    (girder,) = analyse(edit(project, {("code",): code})).girders.values()
    return " ".join(notice.text for notice in girder.verification.notices)


def width(project, code):
    return state(edit(project, {("code",): code})).layout.effective_width


@pytest.mark.parametrize(("code", "outstand"), [(EN, 600), (NEW, 600), (ACI, 400), (AS, 400), (NBR, 400)])
def test_a_flange_between_webs_is_cut_beside_each(code, outstand):
    assert float(width(channel(), code)) == pytest.approx(2 * (200 + outstand))


def test_the_stress_block_lies_in_what_is_left_of_it():
    force = 4 * pi * 16**2 * FYD
    expected = force * (550 - force / (2 * 30 * 1600))
    assert sides(checks_of(channel())[ids.BENDING.name])[1] == pytest.approx(expected, 1e-3)


def test_a_topping_between_webs_keeps_its_whole_joint():
    (web,) = channel().sections["section"].parts
    parts = [rectangle("web", 0, 1) | {"outline": web.outline}, rectangle("slab", 600, 700, 2400)]
    stages = [stage("laid", 28), stage("cast", 30, "cast", part="slab"), stage("hard", 60, "composite", part="slab")]
    girder = beam({"parts": parts, "bars": [bars(x=[-1100, 1100])]}, length=4000, span=4000, stages=stages)
    force = 1.35 * (2 * 200 * 550 + 2400 * 150) * DENSITY * (2000 - 650)
    assert sides(checks_of(girder)[ids.JOINT.name])[0] == pytest.approx(force / (0.9 * 650 * 2400), 1e-3)


def test_under_aci_a_prestressed_member_keeps_the_flange_between_its_stems():
    assert width(channel({"strands": [strands(100, x=[-1100, 1100])]}), ACI) is None


@pytest.mark.parametrize(("code", "count"), [(EN, 6), (NEW, 6), (AS, 4), (NBR, 6), (ACI, 10)])
def test_over_a_support_only_the_bars_near_the_web_count(code, count):
    """The outstands are 0.2·1000 + 0.1·3200, 0.1·3200, 0.1·4000 and 8·100."""
    girder = tee(span=8000, left_overhang=0, spacing=2300, loads=point(5e4, L - 200))
    assert len(state(edit(girder, {("code",): code})).layout.effective_section.bars[1].x) == count
    assert f"{12 - count} lie outside" in warnings(girder, code)


def test_they_alone_resist_the_hogging():
    girder = tee(span=8000, left_overhang=0, spacing=2300, loads=point(5e4, L - 200))
    girder = edit(girder, {("sections", "section", "bars", 0, "diameter"): 3})
    force = 6 * pi * 36 * FYD
    expected = force * (550 - force / (2 * 30 * 300))
    assert sides(checks_of(girder)[ids.HOGGING.name])[1] == pytest.approx(expected, 5e-3)


def test_an_isolated_tee_says_what_it_loses():
    assert "too thin to count" in warnings(tee(), ACI)
    assert "too thin to count" in warnings(tee(isolated=True), ACI)
    assert "less of its flange counts" in warnings(tee(160), ACI)
    for girder, code in ((tee(160, isolated=True), ACI), (tee(spacing=2300), ACI), (tee(), EN)):
        assert "isolated" not in warnings(girder, code)


def test_a_bottom_flange_that_needs_the_stirrups_to_wrap_it_says_so():
    assert "run across it" in warnings(ledged(30, transverse_bars=[], stirrups=stirrups(100)))
    assert "run across it" not in warnings(ledged(1, transverse_bars=[], stirrups=stirrups(100)))
    assert "run across it" not in warnings(ledged(20, stirrups=stirrups(100)))


def test_aci_gives_a_flange_on_one_side_six_thicknesses():
    assert float(state(member("L-beam-flange")).layout.effective_width) == pytest.approx(300 + 6 * 80)


@pytest.mark.parametrize(("thickness", "spacing", "width"), [(150, None, 1200), (140, None, 300), (150, 3000, 2700)])
def test_aci_limits_the_flange_of_an_isolated_tee(thickness, spacing, width):
    outline = mirrored([[150, 0], [150, 600 - thickness], [1500, 600 - thickness], [1500, 600]])
    girder = beam({"parts": [rectangle("web", 0, 1) | {"outline": outline}], "bars": [bars()]}, spacing=spacing)
    assert float(state(edit(girder, {("code",): ACI})).layout.effective_width) == pytest.approx(width)
