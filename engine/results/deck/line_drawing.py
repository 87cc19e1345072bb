"""A continuous line in elevation, as it stands at a stage, and the joint over one of its piers."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from engine.calc.drawing import BarSize, Drawing, Element, Label, Line, Polygon, Role, chain
from engine.calc.units import Unit
from engine.model.deck import Deck
from engine.model.deck_geometry import outline_of
from engine.model.pier_steel import with_pier_steel
from engine.model.project import Project
from engine.results.deck.drawing import box

# The line is drawn at least this deep for its length, so that its parts can be told apart.
_SLENDEREST = 1 / 22


class _Elevation:
    """With the top at level 0, and depths stretched."""

    def __init__(self, project: Project, name: str, line: int, is_to_scale: bool = False) -> None:
        self.project, self.name, self.deck = project, name, project.decks[name]
        self.names = [self.deck.girder_at(line, span) for span in range(len(self.deck.spans))]
        self.girders = [project.girders[each] for each in self.names]
        self.outlines = [outline_of(project, each) for each in self.names]
        self.is_joined = self.deck.continuous_from is not None
        self.gap = self.deck.continuity.joint_length * self.is_joined
        self.starts = np.cumsum([0.0, *(girder.length + self.gap for girder in self.girders)]).tolist()
        height = max(each.top - each.bottom for each in self.outlines)
        self.stretch = 1 if is_to_scale else max(round(_SLENDEREST * self.starts[-1] / height), 1)
        self.depth = height * self.stretch

    def level(self, span: int, y: float) -> float:
        return (y - self.outlines[span].top) * self.stretch

    def span(self, span: int, stage: int, low: float = -np.inf, high: float = np.inf) -> Iterator[Element]:
        """Between those places along the line."""
        girder, start, deck = self.girders[span], self.starts[span], self.deck
        left, right, section = max(start, low), min(start + girder.length, high), self.project.sections[girder.section]
        for part in section.parts:
            cast, carries = (girder.stage_of(action, part.name) for action in ("cast", "composite"))
            if cast is None or cast <= stage:
                is_hard = carries is not None and carries <= stage
                role = Role.PRECAST if cast is None else Role.IN_SITU if is_hard else Role.INACTIVE
                levels = [self.level(span, y) for _, y in part.outline]
                yield Polygon(box(left, right, min(levels), max(levels)), role)
        if self.is_joined:
            for row in with_pier_steel(self.project, deck, self.names[span], span).bars[len(section.bars) :]:
                is_top = row.y > (self.outlines[span].top + self.outlines[span].bottom) / 2
                if not is_top or any(each.action == "cast" for each in girder.stages[: stage + 1]):
                    first = start - self.gap / 2 if row.start is None else start + row.start
                    last = start + (girder.length + self.gap / 2 if row.end is None else row.end)
                    y, source = self.level(span, row.y), ("decks", self.name, "continuity")
                    if (ends := (max(first, low), min(last, high)))[0] < ends[1]:
                        yield Line(((ends[0], y), (ends[1], y)), Role.BAR, source=source)

    def support(self, x: float, role: Role = Role.SUPPORT, size: float = 0.28) -> Polygon:
        size *= self.depth
        return Polygon(((x, -self.depth), (x - size / 2, -self.depth - size), (x + size / 2, -self.depth - size)), role)

    def pier(self, pier: int, is_joined: bool, size: float = 0.28) -> Iterator[Element]:
        middle = self.starts[pier + 1] - self.gap / 2
        own = [self.starts[pier + end] + self.girders[pier + end].supports[1 - end] for end in (0, 1)]
        is_single = is_joined and self.deck.continuity.bearings == "one"
        yield from (self.support(x, size=size) for x in ([middle] if is_single else own))
        if is_joined and self.gap:
            yield Polygon(box(middle - self.gap / 2, middle + self.gap / 2, -self.depth, 0), Role.IN_SITU)


def stage_names(project: Project, deck: Deck) -> list[str]:
    """Those that all spans have, from when all are on their bearings."""
    girders = [project.girders[name] for name in (*deck.spans, *deck.edge_spans)]
    known = [[stage.name for stage in girder.stages[girder.erection :]] for girder in girders]
    return [name for name in known[0] if all(name in own for own in known)]


def line_elevation(project: Project, name: str, line: int = 0, stage: str | None = None) -> Drawing:
    """At that stage, or else finished."""
    view, elements = _Elevation(project, name, line), list[Element]()
    deck, girders, starts = view.deck, view.girders, view.starts
    stages = [len(girder.stages) - 1 if stage is None else girder.stage_index(stage) for girder in girders]
    is_joined = deck.continuous_from is not None and stages[0] >= girders[0].stage_index(deck.continuous_from)
    for pier in range(len(girders) - 1):
        elements += view.pier(pier, is_joined)
        words = f"pier {pier + 1}" + ", not joined" * (view.is_joined and not is_joined)
        elements.append(Label((starts[pier + 1] - view.gap / 2, 0), words, "above"))
    for span, (girder, k) in enumerate(zip(girders, stages, strict=True)):
        elements += view.span(span, k)
        elements += [view.support(starts[span] + x, Role.INACTIVE, 0.2) for x in girder.props_under(k, k)]
        age = f", {girder.stages[k].day:g} days old" * (stage is not None)
        elements.append(Label((starts[span] + girder.midspan, 0), view.names[span] + age, "above"))
    ends = [girders[0].supports[0], starts[-2] + girders[-1].supports[1]]
    elements += map(view.support, ends)
    elements.append(chain([*ends, *(x - view.gap / 2 for x in starts[1:-1])], "below", -1.3 * view.depth, Unit.SPAN))
    when, scale = f' at "{stage}"' * (stage is not None), f", depths × {view.stretch}" * (view.stretch > 1)
    return Drawing(f"Elevation of line {line + 1}{when}{scale}", tuple(elements))


def joint_elevation(project: Project, name: str, pier: int, line: int = 0) -> Drawing:
    """To scale, as far as its bars reach."""
    view = _Elevation(project, name, line, is_to_scale=True)
    joints, middle = view.deck.continuity, view.starts[pier + 1] - view.gap / 2
    top = [row for row in joints.top_bars if row.lies_at(pier)]
    bottom = [row for row in joints.bottom_bars if row.lies_at(pier)]
    reaches = [row.reach for row in top], [row.embedment + view.gap / 2 for row in bottom]
    reach = max(2 * view.depth, *reaches[0], *reaches[1], 0) + view.depth / 2
    elements = [*view.pier(pier, True, 0.15)]
    for span in (pier, pier + 1):
        elements += view.span(span, len(view.girders[span].stages), middle - reach, middle + reach)
    for i, row in enumerate(top):
        at = (middle + (-1) ** i * 0.7 * row.reach, 0.0)
        elements.append(Label(at, "", "above", more=(BarSize(row.diameter), " at ", (row.spacing, Unit.LENGTH))))
    for i, low in enumerate(bottom):
        at = (middle + (-1) ** i * (view.gap / 2 + low.embedment), -view.depth)
        elements.append(Label(at, "", "below", more=(f"{len(low.x)} ", BarSize(low.diameter))))
    bearings = [view.starts[pier + end] + view.girders[pier + end].supports[1 - end] for end in (0, 1)]
    if reaches[0]:
        ends = (view.starts[pier], view.starts[pier + 2] - view.gap)
        marks = np.clip([middle + sense * each for each in (0, *reaches[0]) for sense in (-1, 1)], *ends).tolist()
        elements.append(chain(marks, "above", 0.25 * view.depth, Unit.SPAN))
    if len(set(marks := [*bearings, *(middle + sense * each for each in reaches[1] for sense in (-1, 1))])) > 1:
        elements.append(chain(marks, "below", -1.25 * view.depth, Unit.SPAN))
    return Drawing(f"Joint over pier {pier + 1}", tuple(elements))
