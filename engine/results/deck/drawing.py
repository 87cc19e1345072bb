"""A deck in cross-section and in plan, bare or with the traffic that governs an effect."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from engine.calc.drawing import Circle, Drawing, Element, Field, Label, Line, Point, Polygon, Role, chain
from engine.calc.errors import KeyPath
from engine.calc.units import Unit
from engine.deck.placing import Position
from engine.model.deck import Deck
from engine.model.deck_geometry import half_width, outline_of
from engine.model.project import Project
from engine.model.section import Ring

# Finishes are given by their weight alone, so they are drawn at these usual heights, in mm.
_SURFACING, _KERB, _BARRIER, _WHEEL = 70.0, 200.0, 900.0, 900.0


class Lane(NamedTuple):
    number: int
    edges: tuple[float, float]
    wheels: tuple[float, ...]  # across; none if it has only a spread load
    axles: tuple[float, ...]  # along, from the left bearings on the vehicle's centre line
    heaviest: float  # axle, with its lane's factor


def box(left: float, right: float, low: float, high: float) -> tuple[Point, ...]:
    return (left, low), (right, low), (right, high), (left, high)


def cross_section(
    project: Project, name: str, span: int = 0, lanes: Sequence[Lane] = (), marked: int | None = None
) -> Drawing:
    """With the tops of all slabs at level 0."""
    deck, path = project.decks[name], ("decks", name)
    half, soffit, elements = half_width(project, deck, span), 0.0, list[Element]()
    for line, position in enumerate(deck.positions):
        key = deck.girder_at(line, span)
        girder, outline = project.girders[key], outline_of(project, key)
        sense = -1 if deck.edge_spans and 0 < line == deck.count - 1 else 1
        origin, soffit = np.array([outline.axis, outline.top]), min(soffit, outline.bottom - outline.top)

        def moved(ring: Ring, shift: Point = (position, 0.0), origin: np.ndarray = origin, sense: int = sense) -> Ring:
            return tuple((x, y) for x, y in ((np.array(ring) - origin) * (sense, 1) + shift).tolist())

        for part in project.sections[girder.section].parts:
            role = Role.PRECAST if girder.stage_of("cast", part.name) is None else Role.IN_SITU
            elements.append(Polygon(moved(part.outline), role, tuple(map(moved, part.holes))))
        text, role = (f"line {line + 1}", Role.FAULT) if line == marked else (str(line + 1), Role.LINE)
        elements.append(Label((position, outline.bottom - outline.top), text, "below", role=role))
    elements += [*_finishes(deck, path), *(each for lane in lanes for each in _lane_in_section(lane))]
    elements.append(Line(((0, soffit - 100), (0, _KERB)), Role.AXIS))
    edges = [y for footway in deck.footways for y in (footway.start, footway.end)]
    top = _WHEEL + 500 if lanes else _BARRIER if deck.barriers else _KERB
    across = [y for lane in lanes for y in lane.edges] if lanes else [-half, *edges, half]
    elements.append(chain((*deck.carriageway, *across), "above", top, Unit.SPAN))
    if not lanes:
        few = deck.positions if deck.count <= 8 else (*deck.positions[:2], deck.positions[-1])
        elements += [chain(marks, "below", soffit, Unit.SPAN) for marks in ((-half, *few, half), (-half, half))]
    return Drawing(f"Cross-section of {name}" + f", span {span + 1}" * (len(deck.spans) > 1), tuple(elements))


def _finishes(deck: Deck, path: KeyPath) -> Iterator[Element]:
    if deck.carriageway:
        yield Polygon(box(*deck.kerbs, 0, _SURFACING), Role.ZONE, source=(*path, "carriageway"))
    yield from (Line(((kerb, 0), (kerb, _KERB))) for kerb in deck.carriageway)
    for i, footway in enumerate(deck.footways):
        yield Polygon(box(footway.start, footway.end, 0, _KERB), Role.INACTIVE, source=(*path, "footways", i))
    for i, barrier in enumerate(deck.barriers):
        outline = tuple((barrier.at + x, y) for x, y in ((-130, 0), (130, 0), (70, _BARRIER), (-70, _BARRIER)))
        yield Polygon(outline, Role.INACTIVE, source=(*path, "barriers", i))


def _lane_in_section(lane: Lane) -> Iterator[Element]:
    yield Polygon(box(*lane.edges, _SURFACING, _SURFACING + 200), Role.ZONE)
    yield from (Line(((y, _WHEEL), (y, _SURFACING)), Role.LOAD, True) for y in lane.wheels)
    middle = (sum(lane.edges) / 2, _WHEEL)
    if lane.wheels:
        yield Label(middle, f"lane {lane.number}:", "above", lane.heaviest, Unit.FORCE)
    else:
        yield Label(middle, f"lane {lane.number}", "above")


def plan(project: Project, name: str) -> Drawing:
    """All spans end to end, with the last line at the top."""
    deck, elements, bearings, start = project.decks[name], list[Element](), list[float](), 0.0
    half = half_width(project, deck)
    for span in range(len(deck.spans)):
        girder = project.girders[deck.girder_at(min(1, deck.count - 1), span)]
        elements += _framing(project, name, span, start + girder.overhangs[0], is_shaded=True)
        bearings += [start + x - half * _slant(deck) for x in girder.supports]
        start += girder.length + deck.continuity.joint_length * (deck.continuous_from is not None)
    elements.append(chain(bearings, "below", -half, Unit.SPAN))
    elements += [Label((y * _slant(deck), y), str(i + 1), "left") for i, y in enumerate(deck.positions)]
    if deck.skew:
        elements.append(Label((start + half * _slant(deck), half), "skew", "above", deck.skew, Unit.DEGREES))
    return Drawing(f"Plan of {name}", tuple(elements))


def _slant(deck: Deck) -> float:
    return math.tan(math.radians(deck.skew))


def _framing(project: Project, name: str, span: int, left: float, is_shaded: bool) -> Iterator[Element]:
    """`left` is where the left bearings cross the centre line."""
    deck = project.decks[name]
    girder, half = project.girders[deck.girder_at(min(1, deck.count - 1), span)], half_width(project, deck, span)
    first, last = -girder.overhangs[0], girder.span + girder.overhangs[1]

    def at(*points: Point) -> tuple[Point, ...]:
        return tuple((left + s + y * _slant(deck), y) for s, y in points)

    edge = at(*box(first, last, -half, half))
    yield Polygon(edge, Role.IN_SITU) if is_shaded else Line((*edge, edge[0]))
    for i, footway in enumerate(deck.footways if is_shaded else ()):
        outline = at(*box(first, last, footway.start, footway.end))
        yield Polygon(outline, Role.INACTIVE, source=("decks", name, "footways", i))
    for y in deck.positions:
        yield Line(at((first, y), (last, y)), Role.AXIS)
        yield from (Circle(point, min(deck.spacing / 4, 400), Role.SUPPORT) for point in at((0, y), (girder.span, y)))
    yield from (Line(at((first, kerb), (last, kerb))) for kerb in deck.carriageway)
    for i, each in enumerate(deck.diaphragms):
        s, reach = each.at * girder.span, deck.positions[-1]
        outline = at(*box(s - each.width / 2, s + each.width / 2, -reach, reach))
        yield Polygon(outline, Role.PRECAST, source=("decks", name, "diaphragms", i))


def loaded_plan(project: Project, name: str, span: int, found: Position, lanes: Sequence[Lane], force: str) -> Drawing:
    """On the influence surface of the moment, or of that force, with all spans that bear on it."""
    deck, surface, seat = project.decks[name], found.surface, found.surface.seat
    half, slant, framing, marks = half_width(project, deck, span), _slant(deck), list[Element](), []
    for offset, left in surface.spans.items():
        girder = project.girders[deck.girder_at(seat.line, span + offset)]
        framing += _framing(project, name, span + offset, left, is_shaded=False)
        marks += np.linspace(left, left + girder.span, 33).tolist()
    s, y = np.unique([*marks, surface.stations[0]]), np.linspace(-half, half, 25)
    middles = np.tile((s[1:] + s[:-1]) / 2, (len(surface.targets), 1))
    values = surface.along(middles)[found.target, :, found.bound // 2] @ seat.loadings((y[1:] + y[:-1]) / 2)
    grid = np.stack(np.broadcast_arrays(s[:, None] + y * slant, y), axis=-1)
    cells = np.stack([grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]], axis=2).reshape(-1, 4, 2)
    effect, unit = (("Moment", Unit.SPAN), (force, Unit.NONE))[found.bound // 2]
    if found.bound % 2:  # so that a wheel counts most where the surface is darkest
        effect, values = f"Negative {effect.lower()}", -values
    elements: list[Element] = [Field(cells, values.ravel(), f"{effect} for a unit force", unit), *framing]
    start, end = s[[0, -1]].tolist()
    for lane in lanes:
        elements += [Line(((start + y * slant, y), (end + y * slant, y)), Role.LOAD) for y in lane.edges]
        middle = sum(lane.edges) / 2
        elements.append(Label((end + seat.overhangs[1] + middle * slant, middle), f"lane {lane.number}", "right"))
        for axle in (axle for axle in lane.axles if start - seat.span / 10 < axle < end + seat.span / 10):
            x = axle + sum(lane.wheels) / 2 * slant
            elements += [Circle((x, wheel), 400, Role.BAR) for wheel in lane.wheels]
    own = deck.positions[seat.line]
    elements.append(Label((start + own * slant - seat.overhangs[0], own), f"line {seat.line + 1}", "left"))
    return Drawing("Plan, on the influence surface", tuple(elements))
