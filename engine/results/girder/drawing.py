"""A girder's elevation, to scale and dimensioned: concrete, steel, supports and loads, at any stage."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal

import numpy as np

from engine.calc.check import Check
from engine.calc.drawing import (
    Chain,
    Drawing,
    Element,
    Label,
    Line,
    Phrase,
    Polygon,
    Role,
    Side,
    Spot,
    Value,
    chain,
)
from engine.calc.errors import KeyPath
from engine.calc.units import Unit
from engine.girder.cutouts import Hole, Notch, cut_back, holes_of, is_left_out, notches_of
from engine.model.bar_sizes import bar_size
from engine.model.girder import Girder
from engine.model.project import Project
from engine.model.section import BarRow, Section, StrandRow
from engine.results.girder.cutout_drawing import cut_out, steel_of
from engine.results.girder.ledge_drawing import ledge_chains, ledge_lines
from engine.results.girder.load_symbols import arrow, load_marks, load_symbols
from engine.section.geometry import profile_of
from engine.section.shapes.steel import host_of
from engine.section.shapes.stirrups import stirrup_stations

# More stirrups than this in one zone would print as a black band, so only some are drawn.
_MOST_STIRRUPS = 150


@dataclass(frozen=True)
class View:
    """What the elevation is to show. With a `check`, that check's stage, supports and place."""

    shows: Literal["all", "steel", "strands", "loads", "handling", "details"] = "all"
    stage: str | None = None
    check: Check | None = None


_WHOLE = View()


def elevation(project: Project, name: str, load_test: str | None = None, *, view: View = _WHOLE) -> Drawing:
    """With a `load_test`, its load points take the place of the loads. Each element's `source` is its input."""
    layers, check = Elevation(project, name), view.check
    girder, names = layers.girder, [stage.name for stage in layers.girder.stages]
    wanted = check.governing.stage if check and check.governing.stage in names else view.stage
    stage = names.index(wanted) if wanted in names else None
    handled = next(
        (way for way in ("lifting", "transport") if check and check.governing.stage == way and way in check.id), None
    )
    elements: list[Element]
    if handled or (view.shows == "handling" and not check):
        elements = [*layers.concrete(precast_only=True), *layers.steel(precast_only=True), *layers.handling(handled)]
        elements += layers.overall(precast_only=True)
    elif view.shows == "details" and not check:
        elements = [*layers.concrete(), *layers.steel(), *layers.supports(), *layers.cut_chains(), *layers.overall()]
    elif view.shows == "strands" and not check:
        chains = list(layers.steel_chains(layers.section)) or [layers.along((), "below")]
        elements = [*layers.concrete(), *layers.steel(), *chains]
    else:
        elements = [*layers.concrete(stage), *layers.steel(), *layers.supports(stage), *layers.stations()]
        elements += (*layers.stirrups(), *layers.ledges()) if view.shows != "loads" else ()
        if load_test is not None:
            elements += layers.test_points(load_test)
        elif view.shows == "steel":
            elements += [*layers.stirrup_chains(), *layers.steel_chains(layers.section)]
            elements += ledge_chains(project, girder, layers.bottom, layers.unit)
        else:
            elements += layers.loads(stage, is_dimensioned=view.shows == "loads")
        supports = girder.supports if stage is None else girder.supports_at(stage)
        elements += [layers.along(supports, "below")] * (supports != (0, girder.length))
        elements += layers.overall()
        if stage is not None:
            words = f"{names[stage]}, day {girder.stages[stage].day:g}"
            elements.append(Label((girder.length / 2, layers.bottom - layers.gap / 2), words, "below", role=Role.AXIS))
    title = f"Elevation of {name}" if load_test is None else f"Load test {load_test}"
    return Drawing(title, with_chains_joined((*elements, *(layers.flag(check) if check else ()))), along_girder=True)


def with_chains_joined(elements: Iterable[Element]) -> tuple[Element, ...]:
    """Chains that give the same places on one side are drawn once, with all their captions."""
    joined: dict[object, Element] = {}
    for each in elements:
        key = (each.marks, each.side) if isinstance(each, Chain) and not each.phrases else len(joined)
        if isinstance(earlier := joined.get(key), Chain) and isinstance(each, Chain):
            each = replace(each, caption=", ".join(filter(None, (earlier.caption, each.caption))))
        joined[key] = each
    return tuple(joined.values())


def strand_levels(row: StrandRow, length: float, xs: list[float]) -> list[float]:
    bend, end = (row.harp.hold_down, row.harp.y_end) if row.harp else (length / 2, row.y)
    levels: list[float] = np.interp(xs, [0, bend, length - bend, length], [end, row.y, row.y, end]).tolist()
    return levels


class Elevation:
    """The layers from which an elevation is put together."""

    def __init__(self, project: Project, name: str, unit: Unit = Unit.SPAN) -> None:
        self.project, self.path, self.unit = project, ("girders", name), unit
        self.girder: Girder = project.girders[name]
        self.section: Section = project.sections[self.girder.section]
        self.precast = self.girder.precast_parts(self.section)
        whole = profile_of(*self.section.parts)
        self.bottom, self.top, self.bare_top = whole.bottom, whole.top, profile_of(*self.precast).top
        self.gap = self.girder.length / 36  # the size of symbols
        self.notches = notches_of(self.girder, self.section)
        self.cuts: list[Notch | Hole] = [*self.notches, *holes_of(self.girder, self.section)]

    def seat(self, x: float) -> float:
        """The level of the underside at that station."""
        under = (notch.soffit for notch in self.notches if abs(x - notch.x(0)) < notch.dap.length)
        return next(under, self.bottom)

    def between_notches(self, row: BarRow | StrandRow) -> tuple[float, float]:
        left, right = cut_back(self.girder, self.section, row) if self.notches else (0.0, 0.0)
        return left, self.girder.length - right

    def cut_chains(self) -> Iterator[Element]:
        if self.cuts:
            places = [notch.x(notch.dap.length) for notch in self.notches]
            places += [x for own in self.girder.openings for x in ((own.at,) if own.shape == "round" else own.edges)]
            kinds = ("daps",) * bool(self.notches) + ("openings",) * bool(self.girder.openings)
            yield self.along(places, "below", ", ".join(kinds))

    def along(self, marks: tuple[float, ...] | list[float], side: Side, caption: str = "") -> Chain:
        edge = self.bottom if side == "below" else self.bare_top
        return chain((0, *marks, self.girder.length), side, edge, self.unit, caption)

    def overall(self, precast_only: bool = False) -> Iterator[Element]:
        yield self.along((), "below")
        yield chain((self.bottom, self.bare_top if precast_only else self.top), "left", 0)

    def concrete(self, stage: int | None = None, precast_only: bool = False) -> Iterator[Polygon]:
        """Toppings first, so that a precast part shows where one wraps around it."""
        length, girder = self.girder.length, self.girder
        for i, part in sorted(enumerate(self.section.parts), key=lambda entry: entry[1] in self.precast):
            role, cast = Role.PRECAST, girder.stage_of("cast", part.name)
            if cast is not None:
                role = Role.IN_SITU if stage is None or stage >= cast else Role.INACTIVE
            if cast is None or not precast_only:
                shape, source = profile_of(part), ("sections", girder.section, "parts", i)
                corners = ((0.0, shape.bottom), (length, shape.bottom), (length, shape.top), (0.0, shape.top))
                yield from (
                    cut_out(corners, self.cuts, role, source) if self.cuts else [Polygon(corners, role, (), source)]
                )

    def steel(self, precast_only: bool = False) -> Iterator[Element]:
        section, path, length = self.section, ("sections", self.girder.section), self.girder.length
        for i, bars in enumerate(section.bars):
            if not precast_only or section.parts[host_of(section, bars)] in self.precast:
                first, last = self.between_notches(bars)
                ends = ((max(bars.start or 0.0, first), bars.y), (min(bars.end or length, last), bars.y))
                yield Line(ends, Role.BAR, source=(*path, "bars", i))
        yield from self.strands()
        for cut in self.cuts:
            source = (*self.path, "daps" if isinstance(cut, Notch) else "openings", cut.index)
            yield Line(cut.outline[1:] if isinstance(cut, Notch) else (*cut.outline, cut.outline[0]), source=source)
            yield from steel_of(cut, source)

    def strands(self) -> Iterator[Line | Spot]:
        """A ring marks where bond begins, since a bonded row of the same level would hide the sleeves."""
        path, length = ("sections", self.girder.section), self.girder.length
        for i, row in enumerate(self.section.strands):
            (left, right), bends = row.debonds, (row.harp.hold_down, length - row.harp.hold_down) if row.harp else ()
            first, last = self.between_notches(row)
            pieces = (
                (max(left, first), min(length - right, last), Role.STRAND),
                (first, left, Role.DEBONDED),
                (length - right, last, Role.DEBONDED),
            )
            for start, end, role in (piece for piece in pieces if piece[1] > piece[0]):
                xs = sorted({float(start), float(end), *(x for x in bends if start < x < end)})
                points = tuple(zip(xs, strand_levels(row, length, xs), strict=True))
                yield Line(points, role, source=(*path, "strands", i))
            for x in filter(None, (left, right and length - right)):
                yield Spot((x, strand_levels(row, length, [x])[0]), Role.STRAND, True, (*path, "strands", i))

    def steel_chains(self, section: Section) -> Iterator[Element]:
        length, rows = self.girder.length, section.strands
        places = {
            "debonding": [x for row in rows for x in (row.debonds[0], length - row.debonds[1])],
            "hold-down": [x for row in rows if row.harp for x in (row.harp.hold_down, length - row.harp.hold_down)],
            "bar ends": [x for row in section.bars for x in (row.start or 0, row.end or length)],
        }
        chains = (self.along(marks, "below", caption) for caption, marks in places.items())
        yield from (each for each in chains if len(each.marks) > 2)

    def stirrups(self, precast_only: bool = False, most: int = _MOST_STIRRUPS) -> Iterator[Element]:
        for i, zone in enumerate(self.girder.stirrups):
            part = self.section.part(zone.part)
            if precast_only and part not in self.precast:
                continue
            shape, stations = profile_of(part), stirrup_stations(zone)
            inset = min(30.0, shape.height / 8)
            low, high = shape.bottom + inset, (self.top if zone.crosses_interface else shape.top) - inset
            lean = (high - low) / 2 / math.tan(math.radians(zone.angle))
            for x in stations[:: math.ceil(len(stations) / most)]:
                inward = lean if x < self.girder.length / 2 else -lean
                ends = ((x + inward, low), (x - inward, high))
                if part not in self.precast or not is_left_out(self.girder, x):
                    yield Line(ends, Role.STIRRUP, source=(*self.path, "stirrups", i))

    def ledges(self, most: int = _MOST_STIRRUPS) -> Iterator[Element]:
        return ledge_lines(self.section, self.girder, self.path[1], most)

    def stirrup_chains(self, phrases: dict[int, Phrase] | None = None) -> Iterator[Element]:
        """Zones that overlap stand in chains of their own. `phrases` name the zones to show, by their index."""
        zones = self.girder.stirrups
        if phrases is None:
            phrases = {i: (bar_size(self.project, z), " @ ", (z.spacing, Unit.LENGTH)) for i, z in enumerate(zones)}
        lanes: list[list[int]] = []
        for i in sorted(phrases, key=lambda i: zones[i].start):
            if (lane := next((lane for lane in lanes if zones[lane[-1]].end <= zones[i].start + 0.1), None)) is None:
                lanes.append(lane := [])
            lane.append(i)
        for lane in lanes[:4]:
            lengths = self.along([x for i in lane for x in (zones[i].start, zones[i].end)], "above")
            middles = ((a + b) / 2 for a, b in pairwise(lengths.marks))
            held = [next((i for i in lane if zones[i].start < x < zones[i].end), None) for x in middles]
            sources: tuple[KeyPath, ...] = tuple(() if i is None else (*self.path, "stirrups", i) for i in held)
            words = tuple(() if i is None else phrases[i] for i in held)
            yield from [lengths] * (len(lengths.marks) > 2)
            yield Chain(lengths.marks, "above", self.top, self.unit, "", words, sources)

    def supports(self, stage: int | None = None) -> Iterator[Element]:
        girder = self.girder
        if stage is not None and stage < girder.erection:
            yield from (self._block(x, 0, (*self.path, "storage")) for x in girder.supports_at(stage))
        else:
            size = self.gap / 2
            for x in girder.supports:
                y = self.seat(x)
                own = size if y == self.bottom else min(size, (y - self.bottom) / 2)
                corners = ((x, y), (x - 0.6 * own, y - own), (x + 0.6 * own, y - own))
                yield Polygon(corners, Role.SUPPORT, (), (*self.path, "span"))
        for k, cast in enumerate(girder.stages):
            for x in (
                cast.props
                if stage is None or (k <= stage and set(cast.props) & set(girder.props_under(k, stage)))
                else ()
            ):
                points = ((x, self.bottom - self.gap / 2), (x, self.bottom))
                yield Line(points, Role.SUPPORT, True, (*self.path, "stages", k, "props"))

    def _block(self, x: float, tier: int, source: KeyPath) -> Polygon:
        half, top = self.gap / 5, self.seat(x) - tier * self.gap / 2
        corners = ((x - half, top), (x + half, top), (x + half, top - 2 * half), (x - half, top - 2 * half))
        return Polygon(corners, Role.LINE if tier else Role.SUPPORT, (), source)

    def handling(self, only: str | None = None) -> Iterator[Element]:
        """Slings above; below, the blocks in storage and, hollow, those in transport."""
        girder = self.girder
        if only != "transport" and girder.lifting_points:
            angle, points = math.radians(girder.handling.sling_angle), girder.lifting_points
            for i, x in enumerate(points):
                lean = math.copysign(1.2 * self.gap * math.sin(angle), sum(points) / len(points) - x)
                hook = (x + lean, self.bare_top + 1.2 * self.gap * math.cos(angle))
                yield Line(((x, self.bare_top), hook), Role.ANCHOR, True, (*self.path, "lifting_points", i))
            yield self.along(points, "above", "lifting")
        if only is None:
            resting = girder.supports_at(0)
            yield from (self._block(x, 0, (*self.path, "storage")) for x in resting)
            yield self.along(resting, "below", "storage")
        if only != "lifting" and (carried := girder.transport_supports):
            yield from (self._block(x, int(only is None), (*self.path, "handling")) for x in carried)
            yield self.along(carried, "below", "transport")

    def loads(self, stage: int | None, is_dimensioned: bool) -> Iterator[Element]:
        girder = self.girder
        acting = {i: load for i, load in enumerate(girder.loads) if stage is None or stage in girder.stages_under(load)}
        yield from load_symbols(girder, acting, (self.bottom, self.top), self.gap, self.path)
        marks = self.along([x for load in acting.values() for x in load_marks(load, girder)], "below", "loads")
        if is_dimensioned and len(marks.marks) > 2:
            yield marks

    def test_points(self, name: str) -> Iterator[Element]:
        points = self.girder.load_tests[name].at
        yield from (arrow(x, self.top, 1.5 * self.gap, 1, (*self.path, "load_tests", name)) for x in points)
        yield chain((*self.girder.supports, *points), "above", self.top, self.unit)

    def stations(self) -> Iterator[Element]:
        for label, x in self.girder.stations.items():
            source, low = (*self.path, "stations", label), self.bottom - self.gap / 3
            yield Line(((x, low), (x, self.top)), Role.AXIS, source=source)
            yield Label((x, low), label, "below", role=Role.AXIS, source=source)

    def flag(self, check: Check) -> Iterator[Element]:
        """The governing station and face, with the demand and its limit."""
        role, case, low = Role.FAULT if check.is_exceeded else Role.MARK, check.governing, self.bottom - 0.7 * self.gap
        words: Phrase = ()
        if check.demand is not None and check.limit is not None:
            demand, limit = (Value(side.at(check.index), side.unit) for side in (check.demand, check.limit))
            words = (": ", demand, " > " if check.is_exceeded else " ≤ ", limit)
        if (x := check.x) is not None:
            words += (" at x = ", (x, Unit.SPAN))
            yield Line(((x, low), (x, self.top)), role)
            if case.face:
                shape = profile_of(*[part for part in self.section.parts if part.name == case.part] or self.precast)
                yield Spot((x, shape.top if case.face == "top" else shape.bottom), role, True)
        share = 0.5 if x is None else x / self.girder.length
        side: Literal["left", "right", "below"] = "right" if share < 0.3 else "left" if share > 0.7 else "below"
        yield Label((share * self.girder.length, low), check.title, side, more=words, role=role)
