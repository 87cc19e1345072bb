"""A girder's layout: everything within its length, and stages in an order that can be built."""

from __future__ import annotations

from collections.abc import Iterator

from engine.calc.errors import KeyPath, Problem, under
from engine.model.contents import Contents
from engine.model.girder import Girder
from engine.model.loads import AppliedMoment, PointLoad, SpreadLoad
from engine.model.section import Section
from engine.model.validation.ledges import ledge_problems
from engine.model.validation.loads import load_problems


def girder_problems(project: Contents, name: str) -> list[Problem]:
    girder = project.girders[name]
    section = project.sections[girder.section]
    if girder.span > girder.length:
        cause = f"The span ({girder.span:g} mm) is longer than the girder ({girder.length:g} mm)."
        return [Problem(("girders", name, "span"), f"{cause} Shorten the span or lengthen the girder.")]
    if girder.overhangs[1] < 0:
        cause = (
            f"With this overhang the right support stands at {girder.supports[1]:g} mm, beyond the girder's end at "
            f"{girder.length:g} mm. Make it {girder.length - girder.span:g} mm or less, or lengthen the girder."
        )
        return [Problem(("girders", name, "left_overhang"), cause)]
    own = [*_stage_problems(girder, section), *_position_problems(girder), *_support_problems(girder)]
    own += [*load_problems(girder, section), *_curing_problems(girder)]
    own = own or list(ledge_problems(girder, section))
    return [*under(("girders", name), own), *_steel_problems(name, girder, section)]


def _curing_problems(girder: Girder) -> Iterator[Problem]:
    for i, spell in enumerate(girder.curing):
        alike = [other for other in girder.curing[:i] if spell.part == other.part or None in (spell.part, other.part)]
        if any(girder.end_of(other) == girder.end_of(spell) and other.humidity != spell.humidity for other in alike):
            cause = f"Two spells of one part end on day {girder.end_of(spell):g} with different humidities. Remove one."
            yield Problem(("curing", i), cause)


def _stage_problems(girder: Girder, section: Section) -> Iterator[Problem]:
    stages = girder.stages
    done: set[tuple[str, str | None]] = set()
    if section.strands and stages[0].action != "release":
        yield Problem(("stages", 0, "action"), 'The first stage of a pretensioned girder must be its "release".')
    for i, stage in enumerate(stages):
        here: KeyPath = ("stages", i)
        if any(earlier.name == stage.name for earlier in stages[:i]):
            yield Problem((*here, "name"), f'Two stages are called "{stage.name}". Rename one.')
        if i and stage.day < (before := stages[i - 1]).day:
            yield Problem(
                (*here, "day"),
                f'"{stage.name}" (day {stage.day:g}) is listed after "{before.name}" (day {before.day:g}). '
                "Put the stages in order of their days.",
            )
        if stage.action == "release" and i:
            yield Problem((*here, "action"), "Only the first stage can be the release.")
        if stage.action not in ("cast", "composite"):
            continue
        if stage.part is None:
            yield Problem((*here, "part"), f'A "{stage.action}" stage must name its part.')
        elif (stage.action, stage.part) in done:
            yield Problem((*here, "part"), f'"{stage.part}" already has a "{stage.action}" stage.')
        elif stage.action == "composite" and not any(
            (earlier.action, earlier.part) == ("cast", stage.part) and earlier.day < stage.day for earlier in stages[:i]
        ):
            yield Problem(here, f'"{stage.part}" cannot carry before it has been cast. Cast it on an earlier day.')
        done.add((stage.action, stage.part))
    if all(("cast", part.name) in done for part in section.parts):
        yield Problem(("stages",), "Every part is cast by a stage. At least one must be precast, with no such stage.")


def _position_problems(girder: Girder) -> Iterator[Problem]:
    positions: list[tuple[KeyPath, float]] = [(("lifting_points", i), x) for i, x in enumerate(girder.lifting_points)]
    positions += [(("stations", name), x) for name, x in girder.stations.items()]
    ranges: list[tuple[KeyPath, float, float]] = [
        (("stirrups", i), zone.start, zone.end) for i, zone in enumerate(girder.stirrups)
    ]
    for i, load in enumerate(girder.loads):
        if isinstance(load, PointLoad | AppliedMoment):
            positions.append((("loads", i, "at"), load.at))
        elif isinstance(load, SpreadLoad):
            ranges.append((("loads", i), load.start or 0.0, girder.length if load.end is None else load.end))
    for path, start, end in ranges:
        positions.append(((*path, "to"), end))
        if end <= start:
            yield Problem((*path, "to"), f"It must end ({end:g} mm) beyond where it begins ({start:g} mm).")
    for path, x in positions:
        if x > girder.length:
            yield Problem(path, f"{x:g} mm lies beyond the girder's end at {girder.length:g} mm.")
    left, right = girder.supports
    for name, test in girder.load_tests.items():
        if not all(left < x < right for x in test.at):
            yield Problem(
                ("load_tests", name, "at"), f"Load points must lie between the supports at {left:g} and {right:g} mm."
            )


def _support_problems(girder: Girder) -> Iterator[Problem]:
    left, right = girder.supports
    for i, stage in enumerate(girder.stages):
        here: KeyPath = ("stages", i, "props")
        if not stage.props:
            continue
        if stage.action != "cast":
            yield Problem(here, 'Only a "cast" stage has props.')
        elif girder.stage_of("composite", stage.part) is None:
            yield Problem(here, f'The props are never struck. Add a "composite" stage for "{stage.part}".')
        elif not all(left < x < right for x in stage.props):
            yield Problem(here, f"Props must stand between the supports at {left:g} and {right:g} mm.")
        elif i < girder.erection:
            yield Problem(here, "The girder is still in storage at this stage. Erect it before it is propped.")
    storage, handling = girder.storage, girder.handling
    for group, keys, inset, other in (
        ("storage", ("supports", "right_support"), storage.supports, storage.right_support),
        (
            "handling",
            ("transport_supports", "right_transport_support"),
            handling.transport_supports,
            handling.right_transport_support,
        ),
    ):
        if inset is None and other is not None:
            yield Problem((group, keys[1]), "Give the distance of the left support too.")
        elif other is None and (inset or 0) > 0.45 * girder.length:
            yield Problem((group, keys[0]), f"They must lie within {0.45 * girder.length:g} mm of the ends.")
        elif other is not None and max(inset or 0, other) >= girder.length / 2:
            cause = f"The girder would tip. Each support must lie within {girder.length / 2:g} mm of its end."
            yield Problem((group, keys[other >= girder.length / 2]), cause)
    first, used = girder.stages[0], girder.stages[girder.first_use]
    if (day := handling.transport_day) is not None and not first.day <= day <= used.day:
        cause = f'The girder travels bare, between day {first.day:g} and "{used.name}" on day {used.day:g}.'
        yield Problem(("handling", "transport_day"), f"{cause} Choose a day in that range, or add an earlier stage.")
    for name, test in girder.load_tests.items():
        tested = girder.stage_index(test.stage)
        if tested < girder.erection or girder.props_under(tested, tested):
            cause = f'At "{test.stage}" the girder is in storage or propped. Test it when it is on its bearings alone.'
            yield Problem(("load_tests", name, "stage"), cause)


def _steel_problems(name: str, girder: Girder, section: Section) -> Iterator[Problem]:
    path, half = ("sections", girder.section), girder.length / 2
    for i, row in enumerate(section.strands):
        if sum(row.debonds) >= girder.length:
            lengths = "{:g} mm at each end" if row.right_debond is None else "{:g} and {:g} mm"
            yield Problem(
                (*path, "strands", i, "debond"),
                f'Debonding {lengths.format(*row.debonds)} leaves no bond in "{name}", {girder.length:g} mm long.',
            )
        if row.harp and row.harp.hold_down > half:
            yield Problem(
                (*path, "strands", i, "harp", "hold_down"), f'It lies beyond the middle of "{name}" at {half:g} mm.'
            )
    for i, bars in enumerate(section.bars):
        if (bars.start or 0) >= girder.length or (bars.end or 0) > girder.length:
            yield Problem((*path, "bars", i), f'These bars run beyond the end of "{name}" at {girder.length:g} mm.')
