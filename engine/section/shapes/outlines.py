"""The outline and voids of each parametric shape, about x = 0 and standing on y = 0."""

import math
from collections.abc import Sequence
from typing import TypeAlias

from engine.calc.drawing import Point
from engine.calc.errors import InputError
from engine.model.rings import circle, tidy
from engine.model.section import Ring

# The outline, then the voids.
Rings: TypeAlias = tuple[Ring, ...]

# Many voids of many sides would slow every analysis, so a core has few, swollen to enclose the circle's own area.
_VOID_SIDES = 24
_VOID_SWELL = math.sqrt(2 * math.pi / (_VOID_SIDES * math.sin(2 * math.pi / _VOID_SIDES)))


def _require(holds: bool, dimension: str, cause: str) -> None:
    if not holds:
        raise InputError.at((dimension,), cause)


def _mirrored(right_side: Sequence[Point]) -> Ring:
    return tidy([*right_side, *((-x, y) for x, y in reversed(right_side))])


def stacked(strips: Sequence[Sequence[float]]) -> Ring:
    """A symmetric outline from strips (height, bottom width, top width), listed from the soffit up."""
    side: list[Point] = []
    level = 0.0
    for height, bottom, top in strips:
        side += [(bottom / 2, level), (top / 2, level + height)]
        level += height
    return _mirrored(side)


def _remaining(height: float, *taken: float) -> float:
    _require(sum(taken) < height, "height", "The flanges and their tapers must leave some height for the web.")
    return height - sum(taken)


def _wider(flange: float, web: float) -> None:
    _require(flange >= web, "web", "The web cannot be wider than a flange.")


def rectangle(width: float, height: float) -> Rings:
    return (stacked([(height, width, width)]),)


def tee(height: float, web: float, top_width: float, top_thickness: float, top_taper: float) -> Rings:
    _wider(top_width, web)
    stem = _remaining(height, top_thickness, top_taper)
    return (stacked([(stem, web, web), (top_taper, web, top_width), (top_thickness, top_width, top_width)]),)


def inverted_tee(height: float, web: float, bottom_width: float, bottom_thickness: float, bottom_taper: float) -> Rings:
    _wider(bottom_width, web)
    stem = _remaining(height, bottom_thickness, bottom_taper)
    flange = (bottom_thickness, bottom_width, bottom_width)
    return (stacked([flange, (bottom_taper, bottom_width, web), (stem, web, web)]),)


def i_shape(
    height: float,
    web: float,
    top_width: float,
    top_thickness: float,
    top_taper: float,
    fillet: float,
    bottom_width: float,
    bottom_thickness: float,
    bottom_taper: float,
) -> Rings:
    _wider(min(top_width, bottom_width), web)
    neck = web + 2 * fillet
    _require(neck <= top_width, "fillet", "The fillets must fit under the top flange.")
    stem = _remaining(height, top_thickness, top_taper, fillet, bottom_thickness, bottom_taper)
    bottom = [(bottom_thickness, bottom_width, bottom_width), (bottom_taper, bottom_width, web)]
    top = [(fillet, web, neck), (top_taper, neck, top_width), (top_thickness, top_width, top_width)]
    return (stacked([*bottom, (stem, web, web), *top]),)


def ell(height: float, web: float, bottom_width: float, bottom_thickness: float) -> Rings:
    _wider(bottom_width, web)
    _remaining(height, bottom_thickness)
    right = bottom_width / 2
    ledge = [(right, 0.0), (right, bottom_thickness), (web - right, bottom_thickness)]
    return (tidy([*ledge, (web - right, height), (-right, height), (-right, 0)]),)


def trough(height: float, web: float, top_width: float, bottom_width: float, bottom_thickness: float) -> Rings:
    _require(2 * web < min(top_width, bottom_width), "web", "The two webs must leave a gap between them.")
    _remaining(height, bottom_thickness)
    top, bottom = top_width / 2, bottom_width / 2
    floor = bottom + (top - bottom) * bottom_thickness / height - web
    return (_mirrored([(bottom, 0), (top, height), (top - web, height), (floor, bottom_thickness)]),)


def box(width: float, height: float, web: float, top_thickness: float, bottom_thickness: float, fillet: float) -> Rings:
    _require(2 * web < width, "web", "The two webs must leave a gap between them.")
    gap, half = _remaining(height, top_thickness, bottom_thickness), width / 2 - web
    _require(fillet < min(half, gap / 2), "fillet", "The fillets must fit inside the void.")
    low, high = bottom_thickness, height - top_thickness
    void = _mirrored([(half - fillet, low), (half, low + fillet), (half, high - fillet), (half - fillet, high)])
    return (*rectangle(width, height), void)


def double_tee(
    width: float, height: float, top_thickness: float, stem_top: float, stem_bottom: float, stem_spacing: float
) -> Rings:
    stem, widest = _remaining(height, top_thickness), max(stem_top, stem_bottom)
    _require(widest < stem_spacing <= width - widest, "stem_spacing", "The stems must stand apart, under the flange.")
    x, top, bottom = stem_spacing / 2, stem_top / 2, stem_bottom / 2
    side = [(x - top, stem), (x - bottom, 0), (x + bottom, 0), (x + top, stem), (width / 2, stem), (width / 2, height)]
    return (_mirrored(side),)


def hollow_core(width: float, height: float, voids: float, void_diameter: float, void_spacing: float) -> Rings:
    count, across = round(voids), void_diameter * _VOID_SWELL
    _require(across < height, "void_diameter", "The voids must be smaller than the slab is deep.")
    _require(count == 1 or across < void_spacing, "void_spacing", "The voids must stand clear of each other.")
    _require((count - 1) * void_spacing + across < width, "voids", "The voids do not fit in this width.")
    centres = (((i - (count - 1) / 2) * void_spacing, height / 2) for i in range(count))
    return (*rectangle(width, height), *(circle(centre, across, _VOID_SIDES) for centre in centres))


def disc(diameter: float) -> Rings:
    return (circle((0, diameter / 2), diameter),)


def annulus(diameter: float, wall: float) -> Rings:
    _require(2 * wall < diameter, "wall", "The wall must be thinner than the radius.")
    return (*disc(diameter), circle((0, diameter / 2), diameter - 2 * wall))
