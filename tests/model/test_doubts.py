import pytest

from engine.analysis import analyse
from engine.calc.errors import InputError
from engine.model.edit import edit, remove, value_at
from engine.model.validation.doubts import doubts_in
from resources import EXAMPLES
from tests.support import project

G, S, M = ("girders", "G1"), ("sections", "main"), ("materials",)
LOAD = {"name": "plant", "stage": "in service"}
BARS = {"material": "B500B", "diameter": 12, "y": 1250, "x": [0]}
FLOOR = project("floor-girder")


def doubts(changes):
    return [str(doubt) for doubt in doubts_in(edit(FLOOR, changes))]


@pytest.mark.parametrize("name", sorted(file.stem for file in EXAMPLES.iterdir()))
def test_the_examples_raise_no_false_alarm(name):
    assert [doubt for doubt in doubts_in(project(name)) if "no variable load" not in doubt.cause] == []


@pytest.mark.parametrize(
    ("path", "value", "warning"),
    [
        ((*G, "loads", 0, "value"), -5, 'loads / no. 1: "finishes" acts upward'),
        ((*G, "loads", 1, "value"), 0.022, "no. 2 / value: This is only 0.022 kN/m"),
        ((*G, "loads", 1, "kind"), "permanent", "loads: There is no variable load"),
        ((*G, "loads", 1, "category"), "construction", "loads: There is no variable load"),
        ((*G, "loads", 0, "stage"), None, 'arrives only at "50 years" and causes no creep'),
        ((*G, "loads", 1, "to"), 19.2, "to: This is 19.2 mm. If 19.2 m is meant, a project file needs 19200"),
        ((*G, "loads", 2), LOAD | {"shape": "point", "value": 300, "at": 9600}, "If 300 kN is meant"),
        ((*G, "loads", 2), LOAD | {"shape": "point", "value": 3e5, "at": 9.6}, "at: This is 9.6 mm"),
        ((*G, "loads", 2), LOAD | {"shape": "axles", "axles": [[0, 300], [1200, 300]]}, "axles: This is only 300 N"),
        ((*G, "loads", 2), LOAD | {"shape": "axles", "axles": [[0, 3e5], [1.2, 3e5]]}, "axles: This is 1.2 mm"),
        ((*G, "lifting_points"), [1, 18.2], "lifting_points: This is 18.2 mm"),
        ((*G, "storage", "supports"), 1.5, "supports: This is 1.5 mm"),
        ((*G, "handling", "lifting_day"), 1, "Day 1 lies before the first stage, on day 3"),
        ((*G, "bed", "length"), 100, "shorter than the girder"),
        ((*G, "bed", "seating"), 0.006, "seating: This is only 0.006 mm"),
        ((*G, "stirrups", 2, "spacing"), 25, "no. 3 / spacing: 25 mm"),
        ((*G, "stirrups", 5), value_at(FLOOR, (*G, "stirrups", 2)), "no. 6: It repeats zone no. 3"),
        ((*G, "stages"), [value_at(FLOOR, (*G, "stages", i)) for i in (0, 3, 4)], 'A topping needs a "cast" stage'),
        ((*S, "strands", 1, "debond"), 2.5, "strands / no. 2 / debond: This is 2.5 mm"),
        (
            (*S, "strands", 5),
            value_at(FLOOR, (*S, "strands", 4)),
            "no. 6: Steel stands twice at x = -50 mm, y = 1083 mm",
        ),
        ((*S, "bars", 0), BARS | {"from": 2}, "bars / no. 1 / from: This is 2 mm"),
        ((*S, "parts", 1, "outline"), [[0, 1243], [900, 1243], [0, 1443]], '"slab" is not joined to "girder"'),
        ((*S, "actions", "ULS"), {"M": 2600}, "ULS / M: This is only 2600 N·mm"),
        ((*S, "actions", "ULS"), {"N": -2000}, "ULS / N: This is only -2000 N"),
        ((*M, "B500B", "E"), 21_000, "E: This is 21 GPa"),
        ((*M, "B500B", "fy"), 1860, "fy: 1860 MPa is beyond"),
        ((*M, "Y1860S7", "area"), 840, "840 mm² does not fit in a diameter of 15.2 mm"),
        ((*M, "Y1860S7", "relaxation_1000h"), 0.025, "If 2.5 % is meant"),
        ((*M, "slab concrete", "measured", "fctm"), [[28, 20]], "fctm: 20 MPa is over a fifth"),
        ((*M, "slab concrete", "law"), {"type": "bilinear", "eps_cu": 0.035}, "eps_cu: This is 35 ‰"),
    ],
)
def test_a_likely_slip_is_named(path, value, warning):
    [found] = doubts({path: value})
    assert warning in found


def test_what_is_meant_raises_no_doubt():
    suction = LOAD | {"shape": "uniform", "value": -3, "kind": "variable", "category": "wind"}
    in_line = [BARS | {"from": 25, "to": 5000}, BARS | {"from": 5000}]
    assert doubts({(*G, "loads", 2): suction, (*S, "bars"): in_line}) == []


def test_a_section_in_centimetres():
    alone = remove(FLOOR, G)
    small = {"name": "web", "material": "slab concrete", "outline": [[0, 0], [30, 0], [30, 60], [0, 60]]}
    [found] = doubts_in(edit(alone, {S: {"parts": [small]}}))
    assert "only 60 mm across" in found.cause


def test_a_doubt_reaches_the_json_with_its_place():
    tree = analyse(edit(project("anchors"), {("anchors", "normal 70x35", "tension"): 40})).to_json()
    assert tree["warnings"][0].startswith("anchors / normal 70x35 / tension: This is only 40 N.")


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ((*G, "loads", 2), LOAD | {"shape": "uniform", "value": 9, "category": "E"}, "no. 3: It has a category but no"),
        ((*G, "handling", "transport_supports"), 12_000, "transport_supports: They must lie within 8640 mm"),
    ],
)
def test_what_cannot_be_meant_is_refused(path, value, message):
    with pytest.raises(InputError, match=message):
        edit(FLOOR, {path: value})
