"""Sizes held against each other: those that cannot fit are refused, and those that are unlikely are warned of."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from itertools import pairwise

from engine.calc.errors import KeyPath, Problem, under
from engine.calc.units import KIP, KSI
from engine.model.anchor import Anchor
from engine.model.contents import Contents
from engine.model.girder import Girder, StirrupZone, TransverseBars
from engine.model.materials import Concrete, Strand
from engine.model.rings import polygon_of
from engine.model.section import Part, Section

_USUAL_DENSITY = (1200, 3200)
_USUAL_BAR = (3.0, 60.0)
_THICKEST_STIRRUP = 26.0
_SHORTEST_BEARING = 25.0
# A bearing is seldom longer than the girder is deep; these bound that for shallow and for deep members.
_LONG_BEARING = (400.0, 750.0)
_WIDEST_SPACING = 20_000.0
_MOST_SLENDER = 70
_LATEST_RELEASE = 14
_TALLEST_YOKE = 2000.0
_LONGEST_ANCHOR = 50  # in shank diameters
# Shares of a strand's strength: less than the first is hardly prestress, and jacks pull between the other two.
_SLACK, _JACKED = 0.2, (0.5, 0.9)


def misfits_in(project: Contents) -> Iterator[Problem]:
    for name, section in project.sections.items():
        yield from under(("sections", name), _steel_misfits(project, section))
    for name, girder in project.girders.items():
        yield from under(("girders", name), _girder_misfits(girder, project.sections[girder.section]))
    for name, anchor in project.anchors.items():
        if (radius := anchor.support_radius) and radius <= anchor.head_diameter / 2:
            cause = f"A ring with a radius of {radius:g} mm stands on the {anchor.head_diameter:g} mm head."
            yield Problem(("anchors", name, "support_radius"), cause)


def unlikely_sizes_in(project: Contents) -> Iterator[Problem]:
    for name, material in project.materials.items():
        if isinstance(material, Concrete) and not _USUAL_DENSITY[0] <= material.density <= _USUAL_DENSITY[1]:
            cause = f"{material.density:g} kg/m³ is unusual for structural concrete, and sets the self-weight."
            yield Problem(("materials", name, "density"), cause)
        if isinstance(material, Strand) and material.area < 0.1 * math.pi * material.diameter**2:
            cause = f"{material.area:g} mm² is very little for a diameter of {material.diameter:g} mm."
            yield Problem(("materials", name, "area"), cause)
    for name, section in project.sections.items():
        yield from under(("sections", name), _unlikely_steel(project, section))
    for name, girder in project.girders.items():
        section = project.sections[girder.section]
        yield from under(("girders", name), _unlikely_layout(girder, section))
        yield from under(("girders", name), _unlikely_days(girder, section))
    for name, anchor in project.anchors.items():
        yield from under(("anchors", name), _unlikely_anchor(anchor))


def _extent(*parts: Part) -> tuple[float, float]:
    """Overall width and depth."""
    xs, ys = zip(*(point for part in parts for point in part.outline), strict=True)
    return max(xs) - min(xs), max(ys) - min(ys)


def _cross_bars(girder: Girder) -> Iterator[tuple[KeyPath, StirrupZone | TransverseBars]]:
    yield from ((("stirrups", i), zone) for i, zone in enumerate(girder.stirrups))
    yield from ((("transverse_bars", i), bars) for i, bars in enumerate(girder.transverse_bars))


def _steel_misfits(project: Contents, section: Section) -> Iterator[Problem]:
    width, depth = _extent(*section.parts)
    for i, bars in enumerate(section.bars):
        if bars.diameter > min(width, depth):
            cause = f"A bar of {bars.diameter:g} mm does not fit in a section of {width:g} × {depth:g} mm."
            yield Problem(("bars", i, "diameter"), cause)
    # Curtailed bars may follow each other, so only those of full length are sure to share a section.
    steel = sum(len(row.x) * row.bar_area for row in section.bars if row.start is None and row.end is None)
    steel += sum(len(row.x) * project.material(row.material, Strand).area for row in section.strands)
    if steel and steel >= (area := sum(polygon_of(part).area for part in section.parts)):
        yield Problem((), f"Its {steel:.0f} mm² of steel do not fit in its {area:.0f} mm² of concrete.")


def _girder_misfits(girder: Girder, section: Section) -> Iterator[Problem]:
    if (length := girder.bearing.length) and length >= girder.span:
        cause = f"Bearings {length:g} mm long do not fit under a span of {girder.span:g} mm: they would meet."
        yield Problem(("bearing", "length"), cause)
    widths = {part.name: _extent(part)[0] for part in section.parts} if girder.stirrups else {}
    for path, bars in _cross_bars(girder):
        if bars.spacing < bars.diameter:
            yield Problem(
                (*path, "spacing"), f"Bars of {bars.diameter:g} mm overlap at a spacing of {bars.spacing:g} mm."
            )
        if isinstance(bars, StirrupZone) and bars.legs * bars.diameter > widths[bars.part]:
            cause = (
                f'{bars.legs} legs of {bars.diameter:g} mm do not fit in "{bars.part}", {widths[bars.part]:g} mm wide.'
            )
            yield Problem((*path, "legs"), cause)


def _unlikely_steel(project: Contents, section: Section) -> Iterator[Problem]:
    for i, bars in enumerate(section.bars):
        if not _USUAL_BAR[0] <= bars.diameter <= _USUAL_BAR[1]:
            yield Problem(("bars", i, "diameter"), f"No usual bar is {bars.diameter:g} mm thick. Give its diameter.")
        elif gap := _overlap(bars.x, bars.diameter):
            yield Problem(("bars", i, "x"), f"Bars of {bars.diameter:g} mm stand {gap:g} mm apart, and so overlap.")
    for i, row in enumerate(section.strands):
        strand = project.material(row.material, Strand)
        if gap := _overlap(row.x, strand.diameter):
            yield Problem(
                ("strands", i, "x"), f"Strands of {strand.diameter:g} mm stand {gap:g} mm apart, and so overlap."
            )
        if 0 < row.stress < _SLACK * strand.fpk:
            share = f"{row.stress:g} MPa is only {100 * row.stress / strand.fpk:.2g} % of the strand's strength."
            yield Problem(("strands", i, "stress"), share + _stress_meant(row.stress, strand))


def _overlap(positions: tuple[float, ...], diameter: float) -> float:
    """The least distance, if it is too small. Steel in the very same place has a warning of its own."""
    ordered = sorted(set(positions))
    gap = min((b - a for a, b in pairwise(ordered)), default=math.inf)
    return gap if gap < 0.98 * diameter else 0.0


def _stress_meant(typed: float, strand: Strand) -> str:
    readings = {
        f"a force of {typed:g} kN": typed * 1e3 / strand.area,
        f"a force of {typed:g} kip": typed * KIP / strand.area,
        f"{typed:g} ksi": typed * KSI,
        f"{typed:g} % of the strength": typed / 100 * strand.fpk,
        f"{typed:g} of the strength": typed * strand.fpk,
    }
    likely = (each for each in readings.items() if _JACKED[0] <= each[1] / strand.fpk <= _JACKED[1])
    return "".join(f" If {words} is meant, the stress is {stress:.0f} MPa." for words, stress in likely)


def _unlikely_layout(girder: Girder, section: Section) -> Iterator[Problem]:
    _, depth = _extent(*section.parts)
    bearing = girder.bearing
    if bearing.length and bearing.length > min(max(depth, _LONG_BEARING[0]), _LONG_BEARING[1]):
        cause = f"{bearing.length:g} mm is unusually long for a bearing. It lowers the shear that is checked."
        yield Problem(("bearing", "length"), cause)
    for key, size in (("length", bearing.length), ("width", bearing.width)):
        if size and size < _SHORTEST_BEARING:
            yield Problem(("bearing", key), f"This is only {size:g} mm.")
    if girder.span < girder.length / 3:
        yield Problem(("span",), f"{girder.span:g} mm is under a third of the girder's length, {girder.length:g} mm.")
    if girder.span > _MOST_SLENDER * depth:
        yield Problem(("span",), f"It is {girder.span / depth:.0f} times the section's depth.")
    if spacing := girder.spacing:
        width, _ = _extent(*girder.precast_parts(section))
        if spacing > _WIDEST_SPACING:
            yield Problem(("spacing",), f"{spacing:g} mm is unusually far from one girder to the next.")
        elif girder.length / 1000 < spacing < 0.98 * width:
            yield Problem(("spacing",), f"Girders {width:g} mm wide overlap at a spacing of {spacing:g} mm.")
    for path, bars in _cross_bars(girder):
        if not _USUAL_BAR[0] <= bars.diameter <= _THICKEST_STIRRUP:
            yield Problem((*path, "diameter"), f"{bars.diameter:g} mm is unusual here. Give the diameter of one bar.")
    if (yoke := girder.handling.roll_axis) > _TALLEST_YOKE:
        cause = f"{yoke:g} mm is very tall for a rigid yoke. Slings do not raise the roll axis, and do not count."
        yield Problem(("handling", "roll_axis"), cause)


def _unlikely_days(girder: Girder, section: Section) -> Iterator[Problem]:
    if section.strands and _LATEST_RELEASE <= (day := girder.stages[0].day) <= 24:
        yield Problem(("stages", 0, "day"), f"The release is on day {day:g}. If hours are meant, give {day / 24:.2g}.")
    for i, stage in enumerate(girder.stages):
        if (years := re.search(r"(\d+) ?(years?|yrs?)\b", stage.name.lower())) and stage.day == int(years[1]):
            cause = f'"{stage.name}" is on day {stage.day:g}. If years are meant, give {365 * stage.day:g}.'
            yield Problem(("stages", i, "day"), cause)


def _unlikely_anchor(anchor: Anchor) -> Iterator[Problem]:
    shank = anchor.shank_diameter
    if anchor.embedment > _LONGEST_ANCHOR * shank:
        yield Problem(("embedment",), f"{anchor.embedment:g} mm is {anchor.embedment / shank:.0f} times the shank.")
    if anchor.steel and (area := anchor.steel.area) and area > 1.02 * math.pi * shank**2 / 4:
        yield Problem(
            ("steel", "area"), f"{area:g} mm² is more than the {shank:g} mm shank has. Give that of one anchor."
        )
