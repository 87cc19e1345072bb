"""The torsion constant and the shear centre, against closed forms and sectionproperties 3.10."""

import math

import pytest
import shapely
from shapely.affinity import rotate, scale, translate

from engine.section.torsion import shear_centre_x, twisting


def boxes(*rectangles):
    return shapely.union_all([shapely.box(x, y, x + w, y + h) for x, y, w, h in rectangles])


def series(b, h):
    terms = sum(math.tanh(n * math.pi * h / (2 * b)) / n**5 for n in range(1, 99, 2))
    return h * b**3 / 3 * (1 - 192 * b / (math.pi**5 * h) * terms)


L_BEAM = boxes((0, 0, 300, 800), (300, 0, 150, 300))
SPANDREL = boxes((0, 0, 200, 1500), (200, 0, 200, 300))
CHANNEL = boxes((0, 0, 10, 400), (0, 0, 200, 10), (0, 390, 200, 10))
HOLLOW_CORE = boxes((0, 0, 1200, 265)) - shapely.union_all(
    [shapely.Point(150 + 225 * i, 132).buffer(90, 24) for i in range(5)]
)


@pytest.mark.parametrize(("b", "h"), [(50, 100), (300, 300), (300, 600), (200, 1000), (30, 3000)])
def test_a_rectangle_follows_saint_venants_series(b, h):
    assert twisting(shapely.box(0, 0, b, h)).constant == pytest.approx(series(b, h), rel=2e-4)


def test_a_triangle_and_an_ellipse_have_their_closed_forms():
    triangle = shapely.Polygon([(0, 0), (1, 0), (0.5, 3**0.5 / 2)])
    assert twisting(triangle).constant == pytest.approx(3**0.5 / 80, rel=5e-4)
    ellipse = scale(shapely.Point(0, 0).buffer(100, 180), 2, 1)
    assert twisting(ellipse).constant == pytest.approx(math.pi * 200**3 * 100**3 / (200**2 + 100**2), rel=5e-4)


@pytest.mark.parametrize(
    ("shape", "constant"),
    [
        (L_BEAM, 7.318e9),
        (SPANDREL, 5.397e9),
        (boxes((0, 0, 500, 200), (175, 200, 150, 850), (-50, 1050, 600, 150)), 2.904e9),
        (boxes((0, 550, 2400, 50), (525, 0, 150, 550), (1725, 0, 150, 550)), 1.237e9),
        (boxes((0, 0, 1200, 150), (0, 650, 1200, 150), (0, 150, 150, 500), (1050, 150, 150, 500)), 9.07e10),
        (HOLLOW_CORE, 5.1146e9),
    ],
)
def test_precast_shapes_agree_with_sectionproperties(shape, constant):
    assert twisting(shape).constant == pytest.approx(constant, rel=0.003)


@pytest.mark.parametrize(
    ("shape", "centre"), [(L_BEAM, (154.59, 297.18)), (SPANDREL, (91.60, 389.30)), (CHANNEL, (-67.93, 200))]
)
def test_the_shear_centre_agrees_with_sectionproperties(shape, centre):
    assert twisting(shape).shear_centre == pytest.approx(centre, abs=0.3)


def test_both_move_with_the_outline():
    def moved(shape):
        return translate(rotate(shape, 37, (0, 0)), 5e4, -2e3)

    was, now = twisting(L_BEAM), twisting(moved(L_BEAM))
    assert now.constant == pytest.approx(was.constant, rel=1e-5)
    assert now.shear_centre == pytest.approx(moved(shapely.Point(was.shear_centre)).coords[0], abs=0.1)


@pytest.mark.parametrize("shape", [boxes((0, 0, 500, 200), (175, 200, 150, 850), (-50, 1050, 600, 150)), HOLLOW_CORE])
def test_one_side_of_a_symmetrical_shape_gives_what_the_whole_does(shape):
    was, now = twisting(shape), twisting(rotate(shape, 20, (0, 0)))
    assert now.constant == pytest.approx(was.constant, rel=1e-4)
    assert now.shear_centre == pytest.approx(rotate(shapely.Point(was.shear_centre), 20, (0, 0)).coords[0], abs=0.1)


def test_pieces_that_do_not_touch_add_up():
    two = boxes((0, 0, 100, 400), (500, 0, 100, 400))
    assert twisting(two).constant == pytest.approx(2 * series(100, 400), rel=2e-4)
    assert shear_centre_x(two) == 300
