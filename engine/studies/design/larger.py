"""The sections that come next in size: of the same family in the catalogue, or the same shape made deeper."""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from engine.model.edit import edit
from engine.model.project import Project
from engine.model.rings import neat, polygon_of, with_rings
from engine.model.section import Part
from engine.section.shapes.catalogue import catalogue, origin_of, standard_shape_of
from engine.section.shapes.parts import replace_part, shape_of, shaped
from engine.section.shapes.rows import web_level
from engine.studies.design.job import precast_index
from engine.studies.design.stock import Stock

_MOST_GROWTH = 2.0


class Size(NamedTuple):
    words: str
    build: Callable[[], Project]  # raises InputError where the topping or the steel does not fit it
    is_standard: bool = False


def larger_sections(project: Project, name: str) -> list[Size]:
    """From the nearest. The girder must have its section to itself."""
    key, index = project.girders[name].section, precast_index(project, name)
    own = project.sections[key].parts[index]
    left, bottom, right, top = polygon_of(own).bounds

    def with_part(make: Callable[[], Part]) -> Project:
        # Another mould has other holes.
        return replace_part(edit(project, {("sections", key, "strand_grid"): []}), key, index, make())

    sizes, height, step = [], top - bottom, Stock.of(project).length(50)
    if standard := standard_shape_of(own):
        room = max(project.girders[name].spacing or math.inf, right - left) + 1
        for entry in sorted(catalogue().values(), key=lambda entry: entry.height):
            part = partial(entry.part, own.name, own.material, origin_of(own))
            is_alike = entry.family == standard.family and 2 * max(x for x, _ in entry.rings[0]) <= room
            if is_alike and entry.height > top - bottom + 1:
                sizes.append(Size(f"Use the section {entry.name}", partial(with_part, part), is_standard=True))
                height = entry.height
    for steps in range(int(height / step + 1.5), int(_MOST_GROWTH * (top - bottom) / step) + 1):
        part = partial(_deepened, project, key, index, neat(step * steps))
        sizes.append(Size(f"Make the precast section {step * steps:g} mm deep", partial(with_part, part)))
    return sizes


def _deepened(project: Project, key: str, index: int, height: float) -> Part:
    """By its dimension; an outline that has none is stretched through its web."""
    own, shape = project.sections[key].parts[index], shape_of(project.sections[key], index)
    if shape and "height" in shape.dimensions:
        return shaped(own, shape.model_copy(update={"dimensions": shape.dimensions | {"height": height}}))
    (_, bottom, _, top), cut = polygon_of(own).bounds, web_level(own)
    rise = height - (top - bottom)
    return with_rings(
        own, [tuple((x, neat(y + rise * (y > cut))) for x, y in ring) for ring in (own.outline, *own.holes)]
    )


def in_growing_steps(count: int) -> list[int]:
    """Indices up to the last, for a search in which each try is dear."""
    return sorted({min(i, count - 1) for i in (0, 1, 3, 6, 11, 20, count)}) if count else []
