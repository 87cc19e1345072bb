"""A section to scale: its concrete with its dimensions, and its steel with stirrups, cover and levels."""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Literal

import shapely

from engine.calc.drawing import (
    Callout,
    Chain,
    Circle,
    Drawing,
    Element,
    Label,
    Line,
    Phrase,
    Point,
    Polygon,
    Role,
    Spot,
    chain,
)
from engine.calc.errors import KeyPath
from engine.calc.units import Unit
from engine.model.bar_sizes import bar_size
from engine.model.materials import Strand
from engine.model.project import Project
from engine.model.rings import polygon_of
from engine.model.section import Part, Ring, Section, StrandRow
from engine.section.geometry import profile_of
from engine.section.shapes.rows import chords, web_level
from engine.section.shapes.stirrups import stirrup_set

# An outline with more levels than this is a curve, whose corners nobody sets out.
_MOST_LEVELS = 12


def section_drawing(
    project: Project,
    name: str,
    active_parts: Collection[str] | None = None,
    *,
    shows: Literal["all", "concrete", "steel"] = "all",
    girder: str | None = None,
    grid: Iterable[Point] = (),
) -> Drawing:
    """Parts outside `active_parts` are shown as not carrying yet. Each element's `source` is its input.

    `shows` says what is dimensioned. Stirrups are those of `girder`, or else of the first that has this section.
    """
    section, path = project.sections[name], ("sections", name)
    users = [key for key, each in project.girders.items() if each.section == name and girder in (None, key)]
    in_situ = {stage.part for key in users for stage in project.girders[key].stages if stage.action == "cast"}
    active = [part for part in section.parts if active_parts is None or part.name in active_parts]
    elements: list[Element] = []
    for i, part in enumerate(section.parts):
        role = Role.INACTIVE if part not in active else Role.IN_SITU if part.name in in_situ else Role.PRECAST
        elements.append(Polygon(part.outline, role, part.holes, (*path, "parts", i)))
    taken = {(x, y) for row in section.strands for x in row.x for y in (row.y, end_level(row))}
    elements += [Spot(point, Role.GRID) for point in grid if point not in taken]
    stirrups = list(stirrups_in_section(project, users[0])) if users else []
    elements += [each for each in stirrups if shows != "concrete" or not isinstance(each, Callout)]
    elements += steel_in_section(project, section, path)
    if shows != "concrete":
        elements += [*_rows_called_out(project, section, path), *steel_positions(section)]
    if shows == "steel":
        harped = (((x, row.y), (x, row.harp.y_end)) for row in section.strands if row.harp for x in row.x)
        elements += [Line(points, Role.AXIS) for points in harped]
        _, bottom, _, top = extent(*section.parts)
        elements.append(chain((bottom, *extent(section.parts[0])[1::2], top), "left", extent(*section.parts)[0]))
    else:
        elements += concrete_dimensions(section)
    if active and shows == "concrete":
        elements += _centroid(active)
    return Drawing(f"Section {name}", tuple(elements))


def end_level(row: StrandRow) -> float:
    return row.harp.y_end if row.harp else row.y


def extent(*parts: Part) -> tuple[float, float, float, float]:
    xs, ys = zip(*(point for part in parts for point in part.outline), strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def steel_in_section(project: Project, section: Section, path: KeyPath) -> Iterator[Element]:
    """At midspan. A debonded strand is hollow, and a ringed cross is where a harped one passes at the ends."""
    for i, bars in enumerate(section.bars):
        yield from (Circle((x, bars.y), bars.diameter, Role.BAR, (*path, "bars", i)) for x in bars.x)
    for i, row in enumerate(section.strands):
        diameter, source = project.material(row.material, Strand).diameter, (*path, "strands", i)
        role = Role.DEBONDED if row.is_debonded else Role.STRAND
        yield from (Circle((x, row.y), diameter, role, source) for x in row.x)
        yield from (Spot((x, row.harp.y_end), Role.STRAND, True, source) for x in row.x if row.harp)


def stirrups_in_section(project: Project, name: str) -> Iterator[Line | Callout]:
    """Of each part, the zone nearest to midspan: one that stays within it, and one that runs on into a topping."""
    girder = project.girders[name]
    section, middle = project.sections[girder.section], girder.length / 2
    zones = sorted(enumerate(girder.stirrups), key=lambda entry: -max(entry[1].start - middle, middle - entry[1].end))
    for i, zone in {(zone.part, zone.crosses_interface): (i, zone) for i, zone in zones}.values():
        found, source = stirrup_set(project, girder, zone), ("girders", name, "stirrups", i)
        yield from (Line(bend.path, Role.STIRRUP, source=source, thickness=zone.diameter) for bend in found.bends)
        legs = (bend.points[-2:] for bend in found.bends if not bend.is_in_flange)
        (x0, y0), (x1, y1) = max(legs, key=lambda leg: leg[0][0] + leg[1][0])
        cover = found.least_cover if found.least_cover < found.cover - 1 else found.cover
        phrase = (bar_size(project, zone), " stirrups, cover ", (math.floor(cover + 1e-3), Unit.LENGTH))
        yield callout(section, ((x0 + x1) / 2, (y0 + y1) / 2), phrase, source)


def callout(section: Section, at: Point, phrase: Phrase, source: KeyPath = ()) -> Callout:
    """Beside the concrete. Under a wide flange or slab it stands beside the web, and takes no room from the drawing."""
    left, bottom, right, top = extent(*section.parts)
    own_top = extent(section.parts[0])[3]
    reach = next((y for y in (bottom + 0.7 * (own_top - bottom), own_top - 0.08 * (top - bottom)) if at[1] < y), top)
    if right - left > top - bottom:
        window = shapely.box(left, bottom, right, reach)
        right = max(
            (cut.bounds[2] for part in section.parts if not (cut := polygon_of(part) & window).is_empty), default=right
        )
    return Callout(at, right, phrase, source=source)


def at_level(section: Section, y: float) -> Phrase:
    """The height above the soffit, which is called y only where it is the y of the input.

    Not "at", which after a count of bars reads as their spacing.
    """
    soffit = extent(*section.parts)[1]
    height = (y - soffit, Unit.LENGTH)
    return (", ", height, " above the soffit") if soffit else (", y = ", height)


def _rows_called_out(project: Project, section: Section, path: KeyPath) -> Iterator[Callout]:
    """With their levels above the soffit."""
    for i, bars in enumerate(section.bars):
        phrase = (f"{len(bars.x)} ", bar_size(project, bars), *at_level(section, bars.y))
        yield callout(section, (max(bars.x), bars.y), phrase, (*path, "bars", i))
    for y in sorted({row.y for row in section.strands}):
        rows = {i: row for i, row in enumerate(section.strands) if row.y == y}
        xs, kinds = [x for row in rows.values() for x in row.x], Counter[str]()
        for row in rows.values():
            kinds.update(debonded=len(row.x) * row.is_debonded, harped=len(row.x) * bool(row.harp))
        special = "".join(f", {number} {kind}" for kind, number in kinds.items() if number)
        words = (f"{len(xs)} strand{'s' * (len(xs) > 1)}", *at_level(section, y), special)
        yield callout(section, (max(xs), y), words, (*path, "strands", next(iter(rows))))
    for y in sorted({row.harp.y_end for row in section.strands if row.harp}):
        xs = [x for row in section.strands if row.harp and row.harp.y_end == y for x in row.x]
        yield callout(section, (max(xs), y), (f"{len(xs)} harped, at the ends", *at_level(section, y)))


def steel_positions(section: Section) -> Iterator[Element]:
    """Of the lowest level."""
    points = [(x, row.y) for row in section.bars for x in row.x] + [(x, r.y) for r in section.strands for x in r.x]
    if points:
        lowest = min(y for _, y in points)
        yield level_chain(section.parts, [x for x, y in points if y == lowest], lowest)


def level_chain(parts: Sequence[Part], xs: Sequence[float], y: float) -> Chain:
    """From the corners of the nearer face; where that is too narrow, from the sides at the steel's own level."""
    _, bottom, _, top = extent(*parts)
    is_low = y < (bottom + top) / 2
    for level in (bottom + 0.001 if is_low else top - 0.001, y):
        cuts = [cut for part in parts for cut in chords(polygon_of(part), level)]
        cuts = [(a, b) for a, b in cuts if any(a < x < b for x in xs)]
        if all(any(a < x < b for a, b in cuts) for x in xs):
            break
    sides = (min(cuts)[0], max(cuts)[1]) if cuts else ()
    return chain((*xs, *sides), "below", bottom) if is_low else chain((*xs, *sides), "above", top)


def _as_circle(ring: Ring) -> tuple[Point, float] | None:
    """The centre and diameter of the circle that a polygon of many sides stands for."""
    shape = shapely.Polygon(ring)
    if len(ring) < 12 or shape.length**2 > 1.03 * 4 * math.pi * shape.area:
        return None
    return (shape.centroid.x, shape.centroid.y), round(2 * math.sqrt(shape.area / math.pi), 1)


def concrete_dimensions(section: Section) -> Iterator[Element]:
    """What the mould is set out from: the first part's corners, webs and voids; then each part's overall size."""
    parts = section.parts
    left, bottom, right, top = extent(*parts)
    part, shape = parts[0], profile_of(parts[0])
    own_left, low, own_right, high = extent(part)
    corners = {y for _, y in part.outline}
    levels = {*(corners if len(corners) <= _MOST_LEVELS else (low, high))}
    webs = [x for chord in chords(polygon_of(part), web_level(part)) for x in chord]
    cores = list(filter(None, map(_as_circle, part.holes)))
    if cores and len(cores) == len(part.holes):  # round cores are set out by their centres
        levels, webs = levels | {y for (_, y), _ in cores}, [own_left, *(x for (x, _), _ in cores), own_right]
        for size in {size for _, size in cores}:
            alike = [at for at, other in cores if other == size]
            yield Label(max(alike), "Ø", more=((size, Unit.LENGTH),))
    else:
        levels |= {pick(y for _, y in hole) for hole in part.holes for pick in (min, max)}
    soffit = [x for x, y in part.outline if y == low]
    is_tapered = len(corners) <= 4 and not part.holes and shape.lower[0] != shape.upper[0] and len(soffit) > 1
    if is_tapered:  # stems are given where they meet the flange
        webs = [x for x, y in part.outline if y == shape.levels[1]]
    crown = [x for x, y in part.outline if y == high]
    overall = [extent(each) for each in parts[1:]]
    rows: list[tuple[Literal["left", "above", "below"], Iterable[float]]] = [
        ("left", levels | {y for box in overall for y in box[1::2]}),
        ("left", (low, high, top)),
        ("left", (bottom, top)),
        ("below", (*soffit, own_left, own_right) if len(soffit) > 2 else soffit),
        ("above", (*webs, *crown) if len(corners) <= _MOST_LEVELS or part.holes else ()),
        ("above", (min(crown), max(crown))),
        *(("above", box[::2]) for box in overall),
        ("below", (left, right)),
    ]
    seen = set()
    for side, marks in rows:
        found = chain(marks, side, {"left": left, "above": top, "below": bottom}[side])
        if len(found.marks) > 1 and (key := (side == "left", tuple(round(mark) for mark in found.marks))) not in seen:
            seen.add(key)
            yield found


def _centroid(parts: list[Part]) -> Iterator[Element]:
    left, bottom, right, top = extent(*parts)
    level, is_wide = profile_of(*parts).centroid, right - left > 1.5 * (top - bottom)
    yield Line(((left, level), (right, level)), Role.AXIS)
    at, words = ((left + right) / 2 if is_wide else right, level), (" at ", (round(level - bottom), Unit.LENGTH))
    yield Label(at, "centroid", "below" if is_wide else "right", more=words, role=Role.AXIS)
