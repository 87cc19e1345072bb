"""Input that can be analysed but is most likely a slip: metres for mm, kN for N, a swapped sign, a row pasted twice.

Many such slips make a design pass, so each becomes a warning that names its place.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import combinations

import shapely

from engine.calc.errors import KeyPath, Problem, under
from engine.model.contents import Contents
from engine.model.girder import Girder
from engine.model.loads import AppliedMoment, AreaLoad, AxialForce, AxleTrain, PointLoad, SpreadLoad, TrapezoidalLoad
from engine.model.materials import Concrete, Rebar, Strand
from engine.model.rings import polygon_of
from engine.model.section import Section
from engine.model.validation.ledges import ledge_doubts
from engine.model.validation.loads import group_doubts
from engine.model.validation.sizes import unlikely_sizes_in

_LEAST_FORCE, _LEAST_LINE_LOAD = 1000.0, 0.1
# Actions that stress a section by less than these, in MPa, are hardly worth typing.
_LEAST_BENDING, _LEAST_AXIAL = 0.005, 0.02
_LEAST_MOMENT, _HEAVIEST_FLOOR = 1e5, 0.1
_STEEL_MODULI = (150_000, 230_000)
_STRONGEST_BAR = 830
_CLOSEST_STIRRUPS = 35
_LEAST_COVER = 15.0
_SMALLEST_SECTION = 80
_WIDEST_JOINT = 1.0


def doubts_in(project: Contents) -> Iterator[Problem]:
    for name, material in project.materials.items():
        yield from under(("materials", name), _concrete(material) if material.type == "concrete" else _steel(material))
    for name, section in project.sections.items():
        yield from under(("sections", name), _section(section))
    on_decks = {name for deck in project.decks.values() for name in (*deck.spans, *deck.edge_spans)}
    for name, girder in project.girders.items():
        section = project.sections[girder.section]
        yield from under(("girders", name), _loads(girder, project.basis == "design" and name not in on_decks))
        yield from under(("girders", name), group_doubts(girder))
        yield from under(("girders", name), ledge_doubts(girder, section))
        yield from under(("girders", name), _building(girder, section))
        for path, x in _distances(name, girder, section):
            # Steel may well begin just a cover away from the end.
            if x and x <= min(girder.length / 1000, _LEAST_COVER if path[-1] == "from" else math.inf):
                yield Problem(path, f"This is {x:g} mm. If {x:g} m is meant, a project file needs {1000 * x:g}.")
    for name, anchor in project.anchors.items():
        yield from _small_force(("anchors", name, "tension"), anchor.tension or 0.0)
    yield from unlikely_sizes_in(project)


def _small_force(path: KeyPath, force: float, least: float = _LEAST_FORCE) -> Iterator[Problem]:
    if 0 < abs(force) < least:
        yield Problem(path, f"This is only {force:g} N. If {force:g} kN is meant, a file needs {1e3 * force:g}.")


def _concrete(concrete: Concrete) -> Iterator[Problem]:
    if (tension := max((value for _, value in concrete.measured.fctm), default=0)) > 0.2 * (concrete.fck + 8):
        cause = f"{tension:g} MPa is over a fifth of the compressive strength. It must be the direct tensile strength."
        yield Problem(("measured", "fctm"), cause)
    if concrete.law and not concrete.fibres and (crushing := concrete.law.eps_cu or 0) > 0.01:
        yield Problem(("law", "eps_cu"), f"This is {1e3 * crushing:g} ‰. Plain concrete crushes near 3.5 ‰, or 0.0035.")


def _steel(steel: Rebar | Strand) -> Iterator[Problem]:
    if not _STEEL_MODULI[0] <= steel.E <= _STEEL_MODULI[1]:
        yield Problem(("E",), f"This is {steel.E / 1e3:g} GPa, but the rules used are for steel, of about 200 GPa.")
    if isinstance(steel, Rebar):
        if steel.fy > _STRONGEST_BAR:
            yield Problem(("fy",), f"{steel.fy:g} MPa is beyond the reinforcing bars that the codes cover.")
        return
    if steel.area > 1.02 * math.pi * steel.diameter**2 / 4:
        cause = f"{steel.area:g} mm² does not fit in a diameter of {steel.diameter:g} mm. Give the area of one strand."
        yield Problem(("area",), cause)
    if 0 < (loss := steel.relaxation_1000h) < 0.2:
        yield Problem(("relaxation_1000h",), f"This is {loss:g} %. If {100 * loss:g} % is meant, give {100 * loss:g}.")


def _section(section: Section) -> Iterator[Problem]:
    polygons = [polygon_of(part) for part in section.parts]
    left, bottom, right, top = shapely.total_bounds(polygons)
    if (size := max(right - left, top - bottom)) < _SMALLEST_SECTION:
        yield Problem(("parts",), f"The section is only {size:g} mm across. A project file gives coordinates in mm.")
    joined = {0}
    for _ in polygons[1:]:
        near = (shapely.dwithin(polygons[i], polygons, _WIDEST_JOINT) for i in tuple(joined))
        joined.update(i for touches in near for i in touches.nonzero()[0].tolist())
    for i in sorted(set(range(len(polygons))) - joined)[:1]:
        names = f'"{section.parts[i].name}" is not joined to "{section.parts[0].name}"'
        yield Problem(("parts", i, "outline"), f"{names}, yet they are analysed as one section.")
    yield from _doubled_steel(section)
    area = sum(polygon.area for polygon in polygons)
    for name, action in section.actions.items():
        yield from _small_force(("actions", name, "N"), action.N, _LEAST_AXIAL * area)
        if 0 < abs(action.M) < _LEAST_BENDING * area * (top - bottom):
            cause = f"This is only {action.M:g} N·mm. A project file gives moments in N·mm: 180 kN·m is 180e6."
            yield Problem(("actions", name, "M"), cause)


def _doubled_steel(section: Section) -> Iterator[Problem]:
    """Bars may share a place in the section if they lie along different stretches of the girder."""
    rows = [(("bars", i), row.x, row.y, row.start or 0, row.end or math.inf) for i, row in enumerate(section.bars)]
    rows += [(("strands", i), row.x, row.y, 0, math.inf) for i, row in enumerate(section.strands)]
    taken: dict[tuple[float, float], tuple[float, float]] = {}
    for path, xs, y, start, end in rows:
        for x in xs:
            if (other := taken.get((x, y))) and max(start, other[0]) < min(end, other[1]):
                yield Problem(path, f"Steel stands twice at x = {x:g} mm, y = {y:g} mm, and is counted twice.")
                break
            taken[x, y] = start, end


def _loads(girder: Girder, is_design: bool) -> Iterator[Problem]:
    last, is_used = girder.stages[-1], False
    for i, load in enumerate(girder.loads):
        here: KeyPath = ("loads", i)
        if isinstance(load, AxleTrain):
            value = max((force for _, force in load.axles), key=abs)
            yield from _small_force((*here, "axles"), value)
        elif isinstance(load, PointLoad):
            yield from _small_force((*here, "value"), value := load.value)
        elif isinstance(load, AxialForce):
            yield from _small_force((*here, "value"), load.value)
            value = abs(load.value)
        elif isinstance(load, AppliedMoment):
            if 0 < (value := abs(load.value)) < _LEAST_MOMENT:
                yield Problem((*here, "value"), f"This is only {value:g} N·mm. In a file, 180 kN·m is 180e6.")
        elif isinstance(load, AreaLoad):
            if abs(value := load.value) > _HEAVIEST_FLOOR:
                yield Problem((*here, "value"), f"This is {1e3 * value:g} kN/m². In a file, 5 kN/m² is 0.005.")
        else:
            value = max(load.value, load.end_value if isinstance(load, TrapezoidalLoad) else 0, key=abs)
            if 0 < abs(value) < _LEAST_LINE_LOAD:
                yield Problem((*here, "value"), f"This is only {value:g} kN/m. Give the load per length of the girder.")
        is_variable = load.kind == "variable"
        if value < 0 and not (is_variable and load.category == "wind"):
            yield Problem(here, f'"{load.name}" acts upward, since downward is positive.')
        if not is_variable and load.stage is None and last.action == "observe" and len(girder.stages) > 1:
            cause = f'"{load.name}" names no stage, so it arrives only at "{last.name}" and causes no creep.'
            yield Problem((*here, "stage"), cause)
        is_used |= is_variable and value != 0 and load.category != "construction"
    if is_design and not is_used:
        yield Problem(("loads",), "There is no variable load in service, so the checks cover permanent loads alone.")


def _building(girder: Girder, section: Section) -> Iterator[Problem]:
    for (i, first), (j, second) in combinations(enumerate(girder.stirrups), 2):
        if first.start == second.start and first == second:
            yield Problem(("stirrups", j), f"It repeats zone no. {i + 1}, and both are counted.")
    for i, zone in enumerate(girder.stirrups):
        if zone.spacing <= _CLOSEST_STIRRUPS:
            yield Problem(("stirrups", i, "spacing"), f"{zone.spacing:g} mm leaves hardly any room for the concrete.")
    precast = {part.material: part.name for part in girder.precast_parts(section)}
    if len(precast) > 1:
        names = " and ".join(f'"{name}"' for name in precast.values())
        cause = f'{names} are of different concretes, yet precast together. A topping needs a "cast" stage.'
        yield Problem(("stages",), cause)
    if (day := girder.handling.lifting_day) and day < (start := girder.stages[0].day):
        yield Problem(("handling", "lifting_day"), f"Day {day:g} lies before the first stage, on day {start:g}.")
    elif day and day > girder.lifting_day:
        cause = f"The girder is in use from day {girder.lifting_day:g}, so lifting is checked on that day."
        yield Problem(("handling", "lifting_day"), cause)
    if (bed := girder.bed.length) and bed < girder.length:
        yield Problem(("bed", "length"), f"The bed, of {bed:g} mm, is shorter than the girder.")
    if 0 < (seating := girder.bed.seating) < 0.1:
        yield Problem(("bed", "seating"), f"This is only {seating:g} mm. Wedges draw in by several millimetres.")


def _distances(name: str, girder: Girder, section: Section) -> Iterator[tuple[KeyPath, float | None]]:
    """The lengths that the window shows in metres, and that a file holds in mm."""
    own: list[tuple[KeyPath, float | None]] = [
        (("spacing",), girder.spacing),
        (("left_overhang",), girder.left_overhang),
        (("storage", "supports"), girder.storage.supports),
        (("storage", "right_support"), girder.storage.right_support),
        (("handling", "right_transport_support"), girder.handling.right_transport_support),
        (("handling", "transport_supports"), girder.handling.transport_supports),
        (("lifting_points",), max(girder.lifting_points, default=None)),
        *((("stations", label), x) for label, x in girder.stations.items()),
        *((("stirrups", i, "to"), zone.end) for i, zone in enumerate(girder.stirrups)),
        *((("stages", i, "props"), max(stage.props, default=None)) for i, stage in enumerate(girder.stages)),
        *((("load_tests", label, "at"), max(test.at)) for label, test in girder.load_tests.items()),
    ]
    for i, load in enumerate(girder.loads):
        if isinstance(load, AxleTrain):
            own.append((("loads", i, "axles"), max(behind for behind, _ in load.axles)))
        elif isinstance(load, PointLoad | AppliedMoment):
            own.append((("loads", i, "at"), load.at))
        elif isinstance(load, SpreadLoad):
            own += [(("loads", i, "width"), load.width)] if isinstance(load, AreaLoad) else []
            own += [(("loads", i, "from"), load.start), (("loads", i, "to"), load.end)]
    yield from ((("girders", name, *path), x) for path, x in own)
    steel = ("sections", girder.section)
    for i, bars in enumerate(section.bars):
        yield from (((*steel, "bars", i, "from"), bars.start), ((*steel, "bars", i, "to"), bars.end))
    for i, row in enumerate(section.strands):
        yield (*steel, "strands", i, "debond"), row.debond
        yield (*steel, "strands", i, "right_debond"), row.right_debond
        yield (*steel, "strands", i, "harp", "hold_down"), row.harp.hold_down if row.harp else None
