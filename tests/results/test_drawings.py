"""Sections and elevations: what they show, and that their text stays clear."""

from itertools import combinations

import pytest
import shapely

from engine.analysis import analyse
from engine.calc import drawing as d
from engine.calc.drawing import Role
from engine.calc.lettering import Type, fitted, spread
from engine.calc.units import FOOT, INCH, Unit
from engine.model.edit import edit
from engine.model.project import Project
from engine.results.girder.drawing import View, elevation
from engine.results.section.drawing import section_drawing
from tests.production_cases import MEMBERS, double_tee, harped_girder, hollow_core, ledge_beam

STEEL = (Role.BAR, Role.STRAND, Role.DEBONDED, Role.STIRRUP)


def lettered(drawing, width=760, height=400, units="SI"):
    return fitted(drawing, width, height, Type(lambda text: 6.5 * len(text), 15, units))


def words(drawing, units="SI"):
    return [text.text for text in lettered(drawing, 1400, 900, units).all_texts]


def chains(drawing):
    return {each.caption: each.marks for each in drawing.elements if isinstance(each, d.Chain)}


def of_role(drawing, role):
    return [each for each in drawing.elements if getattr(each, "role", None) is role]


@pytest.mark.parametrize(
    ("length", "unit", "system", "text"),
    [
        (18_500, Unit.SPAN, "SI", "18.5 m"),
        (118_500, Unit.LENGTH, "SI", "118500"),
        (212.5, Unit.LENGTH, "SI", "212.5"),
        (59.5 * FOOT, Unit.SPAN, "US", "59'-6\""),
        (2 * FOOT - 0.1, Unit.SPAN, "US", "2'-0\""),
        (FOOT + INCH / 4, Unit.SPAN, "US", "1'-0 1/4\""),
        (42.5 * INCH, Unit.LENGTH, "US", '42 1/2"'),
        (-0.75 * INCH, Unit.LENGTH, "US", '−3/4"'),
        (-0.1, Unit.LENGTH, "US", '0"'),
    ],
)
def test_lengths_are_written_as_on_a_shop_drawing(length, unit, system, text):
    assert d.figure(length, unit, system) == text


def test_crowded_notes_spread_about_their_middle_and_others_stay():
    assert spread([10, 11, 12, 50], [4] * 4) == [7, 11, 15, 50]


@pytest.mark.parametrize("make", MEMBERS)
@pytest.mark.parametrize(("width", "height", "units"), [(760, 400, "SI"), (760, 270, "US"), (380, 200, "SI")])
def test_no_text_covers_other_text_or_steel_and_all_is_in_view(make, width, height, units):
    project = make()
    name, girder = next(iter(project.girders.items()))
    drawings = [section_drawing(project, girder.section, shows=shows) for shows in ("all", "concrete", "steel")]
    drawings += [elevation(project, name, view=View(shows)) for shows in ("all", "steel", "loads", "handling")]
    for drawing in drawings:
        found = lettered(drawing, width, height, units)
        boxes = [shapely.box(*text.box).buffer(-0.01) for text in found.all_texts]
        steel = [
            shapely.Point(each.centre).buffer(each.diameter / 2)
            if isinstance(each, d.Circle)
            else shapely.LineString(each.points)
            for each in drawing.elements
            if isinstance(each, d.Circle | d.Line) and each.role in STEEL
        ]
        on_paper = shapely.transform(shapely.GeometryCollection(steel), lambda xy, scale=found.scale: xy * scale)
        left, bottom, right, top = shapely.total_bounds([on_paper, *boxes])
        assert boxes or width < 500
        assert not any(one.intersects(other) for one, other in combinations(boxes, 2))
        assert not any(box.intersects(piece) for box in boxes for piece in on_paper.geoms)
        assert right - left <= width + 0.1
        assert top - bottom <= height + 0.1


def test_forty_loads_at_one_place_still_leave_their_names_apart():
    loads = [{"name": f"hanger {i}", "shape": "point", "value": 1000, "at": 4000 + 20 * i} for i in range(40)]
    found = lettered(elevation(edit(ledge_beam(), {("girders", "LB1", "loads"): loads}), "LB1"))
    boxes = [shapely.box(*text.box).buffer(-0.01) for text in found.all_texts]
    assert not any(one.intersects(other) for one, other in combinations(boxes, 2))
    assert "34 more not drawn" in [text.text for text in found.texts]


def test_a_section_gives_the_mould_the_levels_and_the_cover():
    # The lowest strands' centres are 55 above the soffit: 55 − 12.5/2 − 8 = 40.75.
    assert {
        "2400",
        "1040",
        "160",
        "220",
        "620",
        "80",
        "Ø8 stirrups, cover 40",
        "4 strands, y = 105, 4 debonded",
    } <= set(words(section_drawing(double_tee(), "S")))
    assert {'11 × 2"', '2 #5, y = 42 1/2"', '2 harped, at the ends, y = 40"'} <= set(
        words(section_drawing(harped_girder(), "S"), "US")
    )


def test_round_cores_are_set_out_by_their_centres_and_true_diameter():
    project = hollow_core()
    name, section = next(iter(project.sections.items()))
    sizes = section.parts[0].shape.dimensions
    assert {f"Ø{sizes['void_diameter']:g}", f"{sizes['voids'] - 1:g} × {sizes['void_spacing']:g}"} <= set(
        words(section_drawing(project, name, shows="concrete"))
    )


def test_an_elevation_shows_unequal_ends_and_every_shape_of_load():
    drawing = elevation(ledge_beam(), "LB1", view=View("loads"))
    assert [each.points[0][0] for each in of_role(drawing, Role.SUPPORT)] == [200, 7400]
    assert chains(drawing)["loads"] == (0, 2000, 5000, 8900, 9000)
    assert {"bracket: 12 kN·m", "restraint: 20 kN", "column: 30 kN", "drift, up to 6 kN/m"} <= set(words(drawing))
    pulls = [each.points for each in of_role(drawing, Role.LOAD) if each.source[-1] == 4]
    assert [(start[0], end[0] > start[0]) for start, end in pulls] == [(200, False), (7400, True)]
    assert "cars: 2.5 kN/m²" in words(elevation(double_tee(), "DT1"))
    marks = chains(elevation(harped_girder(), "G1", view=View("steel")))
    assert marks["debonding"] == pytest.approx([0, 5 * FOOT, 67 * FOOT, 75 * FOOT])
    assert marks["hold-down"] == pytest.approx([0, 30 * FOOT, 45 * FOOT, 75 * FOOT])


def test_handling_shows_where_the_member_is_lifted_stored_and_carried():
    marks = chains(elevation(ledge_beam(), "LB1", view=View("handling")))
    assert [marks[way][1:3] for way in ("lifting", "storage", "transport")] == [(1800, 7200), (600, 7600), (1800, 7200)]


def test_a_stage_has_its_own_supports_parts_and_loads():
    drawing = elevation(double_tee(), "DT1", view=View(stage="release"))
    assert [shapely.Polygon(each.points).centroid.x for each in of_role(drawing, Role.SUPPORT)] == [500, 17_500]
    assert (len(of_role(drawing, Role.INACTIVE)), of_role(drawing, Role.LOAD)) == (1, [])


def test_a_check_is_marked_at_its_stage_station_and_face():
    project = double_tee()
    checks = {check.id: check for check in analyse(project).girders["DT1"].checks}
    released = elevation(project, "DT1", view=View(check=checks["release-compression"]))
    (spot,) = (each for each in of_role(released, Role.MARK) if isinstance(each, d.Spot))
    assert spot.at == (checks["release-compression"].x, 0)
    assert "release, day 2" in words(released)
    assert any("MPa ≤ " in text for text in words(released))
    lifted = elevation(project, "DT1", view=View(check=checks["lifting-tension"]))
    assert (len(of_role(lifted, Role.ANCHOR)), of_role(lifted, Role.SUPPORT)) == (2, [])


@pytest.mark.parametrize(("soffit", "level"), [(0, ", y = 50"), (-300, ", 50 above the soffit")])
def test_a_height_above_the_soffit_is_called_y_only_where_it_is_the_y_of_the_input(soffit, level):
    outline = [(0, soffit), (300, soffit), (300, soffit + 600), (0, soffit + 600)]
    section = {
        "parts": [{"name": "beam", "material": "concrete", "outline": outline}],
        "bars": [{"material": "steel", "diameter": 20, "y": soffit + 50, "x": [50, 250]}],
    }
    materials = {"concrete": {"type": "concrete", "fck": 30}, "steel": {"type": "rebar", "fy": 500}}
    project = edit(Project(), {("materials",): materials, ("sections", "beam"): section})
    assert any(text.endswith(level) for text in words(section_drawing(project, "beam")))
