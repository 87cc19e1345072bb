"""Traffic on one lane against influence lines worked elsewhere, and on a deck against trying every layout."""

from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest

from engine.calc.units import FOOT, KIP
from engine.deck.lanes import best_layout
from engine.deck.placing import Road, placed
from engine.deck.sharing import brazilian_impact, headline, headline_stations
from engine.deck.surface import Seat, Surface
from engine.model.traffic import standard_traffic
from tests.deck_cases import REFERENCE, five_girders

MODELS = standard_traffic()


def in_one_lane(model, span):
    lane = Road((0, model.lane_width), (), 1, model.lane_width)
    effects = placed(Surface(Seat(span, (0, 0), 1000), headline_stations(span)), model, lane).effects
    return [headline(part.reshape(2, 4, -1).swapaxes(0, 1)) for part in effects]


@pytest.mark.parametrize(("case", "expected"), REFERENCE["one lane"].items())
def test_one_lane_on_a_simple_span(case, expected):
    model = MODELS[case.split(",")[0].removesuffix(" lane 1")].on_span(25_000)
    static = tuple(each.model_copy(update={"dynamic": 1, "spread_dynamic": 1}) for each in model.vehicles)
    found = np.sum(in_one_lane(model.model_copy(update={"vehicles": static}), 1e3 * float(case.split("=")[1])), axis=0)
    assert found / [1e6, 1e3] == pytest.approx(expected, rel=2e-4)


def test_hl93_on_120_ft():
    axles, lane, _ = in_one_lane(MODELS["HL-93"], 120 * FOOT)
    assert [axles[0], lane[0]] == pytest.approx([1.2 * 1.33 * 1880 * KIP * FOOT, 1.2 * 1152 * KIP * FOOT], rel=1e-5)


@pytest.mark.parametrize(
    ("name", "roadway", "lanes"),
    [
        ("LM1", 5390, (1, 3000)),
        ("LM1", 5600, (2, 2800)),
        ("LM1", 11_000, (3, 3000)),
        ("HL-93", 10 * FOOT, (1, 10 * FOOT)),
        ("HL-93", 18 * FOOT, (1, 12 * FOOT)),
        ("HL-93", 22 * FOOT, (2, 11 * FOOT)),
        ("HL-93", 28 * FOOT, (2, 12 * FOOT)),
        ("HL-93", 37 * FOOT, (3, 12 * FOOT)),
        ("HL-93", 36 * FOOT, (3, 12 * FOOT)),
    ],
)
def test_notional_lanes(name, roadway, lanes):
    assert MODELS[name].lanes_on(roadway) == pytest.approx(lanes)


def test_the_impact_of_nbr_7188():
    assert brazilian_impact(25_000, 11_000, np.array([12_500, 1000])) == pytest.approx(
        1.28267 * 0.95 * np.array([1, 1.25]), rel=1e-5
    )


@pytest.mark.parametrize(("kinds", "presence"), [(4, (1.0,)), (1, (1.2, 1.0, 0.85)), (2, (1.0, 0.7))])
def test_the_layout_is_the_best_of_all(kinds, presence):
    random = np.random.default_rng(kinds)
    centres, values = np.sort(random.uniform(0, 9, 9)), random.normal(0.5, 1, (kinds, 20, 9))

    def worth(slots, case):
        own = [(lane, slot) for lane, slot in enumerate(slots) if slot >= 0]
        if (np.diff(sorted(centres[slot] for _, slot in own)) < 3).any():
            return -np.inf
        return (
            sum(values[min(lane, kinds - 1), case, slot] for lane, slot in own)
            * presence[min(len(own), len(presence)) - 1]
        )

    every, found = set(permutations([*range(9), -1, -1, -1], 3)), best_layout(list(values), centres, 3.0, 3, presence)
    for case in range(20):
        assert worth(found[:, case], case) == pytest.approx(max(worth(slots, case) for slots in every))


@pytest.mark.parametrize(("line", "skew", "station"), [(0, 0, 12_500), (2, 0, 1), (1, 30, 6000), (4, 45, 24_999)])
def test_lm1_against_a_fine_search(line, skew, station):
    """Tandems in steps of 50 mm along and 100 mm across, and the spread load on cells."""
    seat = Seat(25_000, (0, 0), 1500, five_girders(skew=skew), line)
    surface = Surface(seat, np.array([float(station)]))
    found = placed(surface, MODELS["LM1"], Road((-5500, 5500), (), 3, 3000)).effects.sum(axis=0)

    def ordinates(s, y):
        return surface.along(np.tile(s, (3, 1)))[0] @ seat.loadings(y)

    centres, cells = np.arange(-4000, 4001, 100.0), np.arange(-5475, 5500, 50.0)
    wheels = [(axle - side * seat.slant, side) for axle in (0, 1200) for side in (-1000, 1000)]
    first = np.concatenate(
        [np.arange(-3000, 27_000, 50.0), *(station - s + np.array([-1e-4, 1e-4]) for s, _ in wheels)]
    )
    tandems = sum(150e3 * ordinates(first + s, centres + y) for s, y in wheels)
    squared = tandems
    if skew:
        # At each place across: either axle square opposite the station, and for shear any wheel abreast of it.
        opposite = station - (centres - seat.positions[line]) * seat.slant
        tried = [opposite - axle + nudge for axle in (0, 1200) for nudge in (-1e-4, 1e-4)]
        tried += [np.full(len(centres), station - s + nudge) for s, _ in wheels for nudge in (-1e-4, 1e-4)]
        row = np.zeros((1, 1), int)
        found_there = [
            sum(150e3 * surface.carried_square(centres[None] + y)(row, at[None] + s)[:, 0] for s, y in wheels)
            for at in tried
        ]
        squared = np.concatenate([tandems, found_there])
    edges = np.unique([*np.linspace(0, 25_000, 501), station])
    areas = ordinates((edges[1:] + edges[:-1]) / 2, cells) * 50 * np.diff(edges)[:, None, None]
    # Each lane has a further place, far off, where it is left empty.
    a, b, c = np.meshgrid(*(np.append(centres, far) for far in (1e5, 2e5, 3e5)), indexing="ij", sparse=True)
    fit = (abs(a - b) >= 3000) & (abs(a - c) >= 3000) & (abs(b - c) >= 3000)
    for bound, (effect, sense) in enumerate([(0, 1), (0, -1), (1, 1), (1, -1)]):
        axles, strips = (
            np.maximum(sense * (squared[: len(tandems) + 4], tandems, squared, squared)[bound][:, effect], 0).max(
                axis=0
            ),
            np.maximum(sense * areas[:, effect], 0).sum(axis=0),
        )
        lane_1 = axles + 0.0065 * (abs(cells - centres[:, None]) < 1500) @ strips
        lane_1, axles = np.append(lane_1, 0), np.append(axles, 0)
        best = ((lane_1[:, None, None] + 2 / 3 * axles[:, None] + axles / 3) * fit).max() + 0.0025 * strips.sum()
        scale = np.abs(found[effect, [6 * effect, 6 * effect + 3]]).max()
        assert best - 0.003 * scale <= sense * found[effect, 3 * bound] <= best + 0.02 * scale


def test_the_design_tandem_on_120_ft():
    tandem = MODELS["HL-93"].model_copy(update={"vehicles": MODELS["HL-93"].vehicles[1:]})
    assert in_one_lane(tandem, 120 * FOOT)[0][0] == pytest.approx(1.2 * 1.33 * 1450 * KIP * FOOT, rel=1e-5)


@pytest.mark.parametrize(
    ("count", "torsion", "line", "expected"),
    [
        (2, 1, 0, {"LM1": (3191.2, 550.7), "LM2": (1519.5, 268.1)}),
        (3, 1, 0, {"LM1": (3417.0, 545.5), "LM2": (1502.3, 256.0)}),
        (3, 1, 1, {"LM1": (3125.4, 636.0), "LM2": (1113.4, 299.8)}),
        (5, 1, 1, {"LM1": (3206.7, 695.1), "LM2": (1073.5, 291.9)}),
        (5, 1, 2, {"LM1": (3236.0, 687.3), "LM2": (1059.2, 282.9)}),
        (5, 0, 2, {"LM1": (3463.4, 698.9), "LM2": (1159.8, 288.6)}),
    ],
)
def test_wheels_stand_on_a_continuous_slab(count, torsion, line, expected):
    """kNm at midspan and kN at a bearing, by a separate grillage of 200 bays with lanes tried every 50 mm."""
    deck, kerb = five_girders(torsion), (count - 1) * 1250 + 500
    seat = Seat(25_000, (0, 0), 1500, replace(deck, girders=deck.girders[:count]), line)
    for name, (moment, shear) in expected.items():
        model = MODELS[name]
        lanes, width = model.lanes_on(2 * kerb)
        road = Road((-kerb, kerb), (), min(lanes, model.most_lanes or lanes), width)
        effects = placed(Surface(seat, headline_stations(25_000)), model, road).effects.sum(axis=0)
        found = headline(effects.reshape(2, 4, -1).swapaxes(0, 1))
        assert found[0] / 1e6 == pytest.approx(moment, rel=0.003)
        assert 0.997 * shear < found[1] / 1e3 < 1.015 * shear


@pytest.mark.parametrize(
    ("slant", "line", "axle", "tandems"),
    [(0.5, 0, 1455.9, 2205.2), (0.5, 2, 1050.4, 2180.7), (1, 0, 1441.0, 2178.2), (1, 1, 1032.5, 2117.4)],
)
def test_a_skew_slab_carries_wheels_square_to_the_girders(slant, line, axle, tandems):
    """kNm at midspan under LM2 and LM1's tandems, by a separate grillage of 200 bays on an orthogonal mesh."""
    seat = Seat(25_000, (0, 0), 1500, five_girders(skew=np.degrees(np.arctan(slant))), line)
    surface, bare = Surface(seat, np.array([12_500.0])), {"remaining": 0, "spread_factors": (0,)}
    found = [
        placed(surface, MODELS[name].model_copy(update=bare), Road((-5500, 5500), (), *lanes)).effects[0, 0, 0] / 1e6
        for name, lanes in (("LM2", (1, 2600)), ("LM1", (3, 3000)))
    ]
    assert found == pytest.approx([axle, tandems], rel=0.01)


def test_the_second_fatigue_lorry_counts_on_a_long_span():
    """Shear at the bearing of 60 m: the first lorry's centre is 4.2 m from it, and the second's 44.2 m."""
    assert len(MODELS["FLM3"].on_span(31_000).vehicles) == 1
    found = in_one_lane(MODELS["FLM3"].on_span(60_000), 60_000)[0][1]
    assert found == pytest.approx(480e3 * 55.8 / 60 + 144e3 * 15.8 / 60, rel=1e-5)


def test_the_lane_type_legal_load_beyond_200_ft():
    """On 260 ft, Type 3-3 has 4540 kip·ft at midspan with its fourth axle there, and 0.2 kip/ft has 1690."""
    assert len(MODELS["Type 3-3"].on_span(200 * FOOT).vehicles) == 1
    axles, lane, _ = in_one_lane(MODELS["Type 3-3"].on_span(260 * FOOT), 260 * FOOT)
    assert [axles[0], lane[0]] == pytest.approx(1.2 * KIP * FOOT * np.array([0.75 * 1.33 * 4540, 1690]), rel=1e-5)


def test_axles_that_relieve_are_left_out():
    """The moment at the middle of 6 m, with cantilevers of 8 m: any other axle of the truck stands on one of them."""
    surface = Surface(Seat(6000, (8000, 8000), 1000), np.array([3000.0]))
    truck = MODELS["HL-93"].model_copy(update={"vehicles": MODELS["HL-93"].vehicles[:1], "presence": (1,)})
    found = [
        placed(surface, truck.model_copy(update={"drops_axles": drops}), Road((0, 3658), (), 1, 3658)).effects[0, 0, 0]
        for drops in (True, False)
    ]
    assert found[0] == pytest.approx(1.33 * 32 * KIP * 1500, rel=1e-5)
    assert found[1] < 0.95 * found[0]


def test_a_single_wheel_reaches_the_kerb():
    """Two girders without torsion share by the lever rule, and the wheel stands 250 mm from the kerb."""
    deck = five_girders(torsion=0)
    surface = Surface(Seat(25_000, (0, 0), 1500, replace(deck, girders=deck.girders[:2])), np.array([12_500.0]))
    found = placed(surface, MODELS["W80"], Road((-2000, 2000), (), 1, 500)).effects[0, 0, 0]
    assert found == pytest.approx(1.4 * 80e3 * 6250 * 3000 / 2500, rel=2e-3)
