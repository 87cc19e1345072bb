"""A girder's section with its loads at their offsets, and its ledges' steel in the section and along the girder."""

from collections.abc import Iterator
from math import ceil

from engine.calc.drawing import Chain, Circle, Drawing, Element, Label, Line, Phrase, Polygon, Role, Spot, chain
from engine.calc.units import Unit
from engine.model.bar_sizes import bar_size
from engine.model.girder import Girder
from engine.model.ledges import concrete_of, ledge_under, ledges_of, offset_of, precast_of, surface_at
from engine.model.project import Project
from engine.model.section import Section
from engine.results.section.drawing import callout, extent, section_drawing
from engine.section.shapes.ledge_bars import ledge_bends

_MOST_BARS = 150
_MOST_NAMED = 2


def ledge_marks(girder: Girder) -> dict[int, str]:
    """For each zone: L for ties and H for hangers, with its number among those."""
    roles = [bars.role for bars in girder.ledge_bars]
    return {i: f"{'L' if role == 'tie' else 'H'}{roles[: i + 1].count(role)}" for i, role in enumerate(roles)}


def ledge_steel(project: Project, name: str, marks: dict[int, str] | None = None) -> Iterator[Element]:
    """Of each kind, the zone nearest to midspan."""
    girder = project.girders[name]
    section, middle = project.sections[girder.section], girder.length / 2
    zones = sorted(enumerate(girder.ledge_bars), key=lambda entry: -max(entry[1].start - middle, middle - entry[1].end))
    for i, bars in {bars.role: (i, bars) for i, bars in zones}.values():
        bends, source = ledge_bends(section, girder, bars), ("girders", name, "ledge_bars", i)
        yield from (Line(bend.path, Role.STIRRUP, source=source, thickness=bars.diameter) for bend in bends)
        (x, high), low = max(bends[-1].points), min(y for _, y in bends[-1].points)
        words: Phrase = (bar_size(project, bars), " ledge ties" if bars.role == "tie" else " hangers")
        at = (x, low + (0.6 if bars.role == "tie" else 0.8) * (high - low))
        yield callout(section, at, (f"{marks[i]}: ", *words) if marks else words, source)


def loaded_section(project: Project, name: str) -> Drawing:
    girder = project.girders[name]
    section = project.sections[girder.section]
    elements = [
        e for e in section_drawing(project, girder.section, shows="steel", girder=name).elements if _is_drawn(e)
    ]
    elements += [each for each in ledge_steel(project, name) if isinstance(each, Line)]
    left, bottom, right, top = extent(*section.parts)
    precast, places = precast_of(section, girder), dict[tuple[float, float], list[int]]()
    for i, load in enumerate(girder.loads):
        if (x := offset_of(load)) is not None:
            ledge = ledge_under(load, section, girder)
            level = ledge.faces_at(x)[1] if ledge else surface_at(concrete_of(section.parts), x)
            places.setdefault((x, level), []).append(i)
    for (x, level), own in places.items():
        start, source = (x, top + (top - bottom) / 5), ("girders", name, "loads", own[0])
        names = ", ".join(girder.loads[i].name for i in own) if len(own) <= _MOST_NAMED else f"{len(own)} loads"
        elements.append(Line((start, (x, level)), Role.LOAD, arrow=True, source=source))
        elements.append(Label(start, names, "above", role=Role.LOAD, source=source))
    ledges = ledges_of(precast)
    across = (*precast.bounds[::2], *(ledge.root for ledge in ledges), *(x for x, _ in places))
    elements.append(chain(across, "below", bottom))
    elements.append(chain((*precast.bounds[1::2], top, *(ledge.level for ledge in ledges)), "left", left))
    origin = [Label((0, bottom), "x = 0", "below", role=Role.AXIS)] * (left <= 0 <= right)
    return Drawing("Loads in the section", (*elements, *origin))


def _is_drawn(element: Element) -> bool:
    """Concrete and steel, without their notes and dimensions."""
    return isinstance(element, Polygon | Line | Circle | Spot) and bool(element.source)


def ledge_lines(section: Section, girder: Girder, name: str, most: int = _MOST_BARS) -> Iterator[Element]:
    """In elevation: the top of each ledge, and its ties and hangers."""
    for level in {ledge.level for ledge in ledges_of(precast_of(section, girder))} if girder.ledge_bars else ():
        yield Line(((0, level), (girder.length, level)), Role.LINE)
    for i, bars in enumerate(girder.ledge_bars):
        levels = [y for bend in ledge_bends(section, girder, bars) for _, y in bend.points]
        count, source = bar_count(bars.start, bars.end, bars.spacing), ("girders", name, "ledge_bars", i)
        for k in range(0, count, ceil(count / most)):
            x = bars.start + (k + 0.5) * (bars.end - bars.start) / count
            yield Line(((x, min(levels)), (x, max(levels))), Role.STIRRUP, source=source)


def bar_count(start: float, end: float, spacing: float) -> int:
    return max(ceil((end - start) / spacing - 1e-6), 1)


def ledge_chains(
    project: Project, girder: Girder, edge: float, unit: Unit, marks: dict[int, str] | None = None
) -> Iterator[Chain]:
    """One for each kind of bar, below the girder."""
    for role in dict.fromkeys(bars.role for bars in girder.ledge_bars):
        own = {i: bars for i, bars in enumerate(girder.ledge_bars) if bars.role == role}
        lengths = chain((0, girder.length, *(x for b in own.values() for x in (b.start, b.end))), "below", edge, unit)
        phrases: list[Phrase] = []
        for start, end in zip(lengths.marks, lengths.marks[1:], strict=False):
            words: Phrase = ()
            for i, bars in ((i, bars) for i, bars in own.items() if bars.start < (start + end) / 2 < bars.end):
                kind = f"{marks[i]}: {bar_count(bars.start, bars.end, bars.spacing)} × " if marks else f"{role}s "
                words += (" + " * bool(words) + kind, bar_size(project, bars), " @ ", (bars.spacing, Unit.LENGTH))
            phrases.append(words)
        yield Chain(lengths.marks, "below", edge, unit, "", tuple(phrases))
        yield from [lengths] * (len(lengths.marks) > 2)
