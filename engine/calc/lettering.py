"""Where a drawing's text goes at one scale, so that none covers other text or steel, whatever the medium.

All here is in the medium's own units (pixels, points), with y up and the drawing's origin at (0, 0).
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from typing import NamedTuple, TypeAlias

import numpy as np

from engine.calc import drawing as d
from engine.calc.drawing import Point, Role
from engine.calc.errors import KeyPath
from engine.calc.units import UnitSystem

Box: TypeAlias = tuple[float, float, float, float]  # left, bottom, right, top

_KEPT_CLEAR = {Role.BAR, Role.STRAND, Role.DEBONDED, Role.STIRRUP, Role.LOAD, Role.SUPPORT, Role.ANCHOR}
# Steps that a label tries, in heights of its text: the nearest first, and up or down rather than sideways.
_NUDGES = np.array(
    sorted(((x, y / 4) for x in range(-8, 9) for y in range(-24, 25)), key=lambda step: math.hypot(*step, step[0] / 2))
)
# Where text would leave the drawing less than this share of its size, some is left out until the view is larger.
_LEAST_SHARE = 0.4


class Type(NamedTuple):
    """How large text is in a medium."""

    width: Callable[[str], float]
    height: float
    units: UnitSystem


@dataclass(frozen=True)
class Text:
    text: str
    box: Box
    angle: float = 0.0  # degrees, anticlockwise
    role: Role = Role.LINE
    source: KeyPath = ()

    @property
    def centre(self) -> Point:
        return (self.box[0] + self.box[2]) / 2, (self.box[1] + self.box[3]) / 2


@dataclass(frozen=True)
class Figure:
    """One dimension: what it measures, its line, and its text unless there is no room."""

    measured: tuple[Point, Point]
    line: tuple[Point, Point]
    text: Text | None

    def strokes(self, height: float) -> Iterator[tuple[Point, Point]]:
        """Its line, extension lines and ticks. Far from the object, extension lines are kept short."""
        yield self.line
        tick = 0.2 * height
        for (x0, y0), (x, y) in zip(self.measured, self.line, strict=True):
            yield (x - tick, y - tick), (x + tick, y + tick)
            if far := math.hypot(x - x0, y - y0):
                back = max(far - tick, 0) if far < 2.2 * height else 0.7 * height
                dx, dy = (x - x0) / far, (y - y0) / far
                yield (x - back * dx, y - back * dy), (x + tick * dx, y + tick * dy)


def text_box(side: str, width: float, height: float) -> tuple[float, float]:
    """From a label's point to the lower left corner of its text."""
    across = {"left": -width - height / 4, "right": height / 4}.get(side, -width / 2)
    return across, {"above": height / 8, "below": -height * 9 / 8}.get(side, -height / 2)


def spread(wanted: Sequence[float], sizes: Sequence[float]) -> list[float]:
    """Centres in the order given, as near to those `wanted` as they can be without overlapping."""
    offsets = (np.cumsum(sizes) - np.divide(sizes, 2)).tolist()
    runs: list[tuple[float, int]] = []  # of neighbours that touch: the sum of their shifts, and their number
    for centre, offset in zip(wanted, offsets, strict=True):
        total, count = centre - offset, 1
        while runs and runs[-1][0] / runs[-1][1] > total / count:
            before = runs.pop()
            total, count = total + before[0], count + before[1]
        runs.append((total, count))
    shifts = [total / count for total, count in runs for _ in range(count)]
    return [shift + offset for shift, offset in zip(shifts, offsets, strict=True)]


class Lettering:
    """`texts`, `figures` and `leaders` to draw, and the `extent` of the drawing with them."""

    def __init__(self, drawing: d.Drawing, scale: float, type_: Type, steel: "_Steel | None" = None) -> None:
        self.scale, self.type = scale, type_
        self.texts: list[Text] = []
        self.figures: list[Figure] = []
        self.leaders: list[tuple[Point, ...]] = []
        self.moved = 0  # labels that stand aside from their place
        steel = steel or _Steel(drawing)
        left, bottom, right, top = (scale * value for value in steel.bounds)
        self.extent: Box = (left, bottom, right, top)
        # Steel is drawn large enough to be seen, but never so large that neighbours run together.
        self.least_radius = min(0.22 * type_.height, 0.33 * scale * steel.pitch)
        swell = np.maximum(self.least_radius - scale * steel.radii, 0)
        self._taken = steel.boxes * scale + np.outer(swell, (-1, -1, 1, 1))
        columns: dict[float, list[d.Callout]] = defaultdict(list)
        for element in drawing.elements:
            if isinstance(element, d.Dimension):
                self._dimension(element)
            elif isinstance(element, d.Callout):
                columns[element.edge].append(element)
        for element in drawing.elements:
            if isinstance(element, d.Label):
                self._label(element)
        inside = list(self.extent)
        for element in drawing.elements:
            if isinstance(element, d.Chain) and len(element.marks) > 1:
                self._chain(element, inside)
        for edge, callouts in sorted(columns.items()):
            self._column(edge, callouts)

    @property
    def all_texts(self) -> list[Text]:
        return self.texts + [figure.text for figure in self.figures if figure.text]

    def strokes(self) -> Iterator[tuple[Point, ...]]:
        yield from self.leaders
        for figure in self.figures:
            yield from figure.strokes(self.type.height)

    def _at(self, point: Point) -> Point:
        return self.scale * point[0], self.scale * point[1]

    def _cover(self, box: Box) -> None:
        self.extent = (*map(min, self.extent[:2], box[:2]), *map(max, self.extent[2:], box[2:]))  # type: ignore[assignment]

    def _take(self, text: Text) -> Text:
        self._taken = np.vstack([self._taken, text.box])
        self._cover(text.box)
        return text

    def _is_free(self, boxes: Sequence[Box] | np.ndarray) -> np.ndarray:
        own, taken = np.array(boxes)[:, None], self._taken
        overlaps = (own[..., :2] < taken[:, 2:] - 1e-6) & (own[..., 2:] > taken[:, :2] + 1e-6)
        return np.asarray(~np.any(np.all(overlaps, axis=2), axis=1))

    def _nearest_free(self, box: Box) -> Box:
        for steps in (_NUDGES[:1], _NUDGES[1:40], _NUDGES[40:]):
            tried = np.add(box, np.tile(steps * self.type.height, 2))
            if (free := self._is_free(tried)).any():
                left, bottom, right, top = tried[free.argmax()].tolist()
                return left, bottom, right, top
        return box[0], self.extent[3], box[2], self.extent[3] + box[3] - box[1]

    def _label(self, label: d.Label) -> None:
        text, (x, y), height = d.label_text(label, self.type.units), self._at(label.at), self.type.height
        width = self.type.width(text) + height / 4
        dx, dy = text_box(label.side, width, height)
        box = self._nearest_free((x + dx, y + dy, x + dx + width, y + dy + height))
        self.texts.append(self._take(Text(text, box, 0, label.role, label.source)))
        self.moved += math.dist(box[:2], (x + dx, y + dy)) > 0.3 * height
        nearest = min(max(x, box[0]), box[2]), min(max(y, box[1]), box[3])
        if math.dist(nearest, (x, y)) > 1.2 * height:
            self.leaders.append(((x, y), nearest))

    def _dimension(self, dimension: d.Dimension) -> None:
        start, end = map(self._at, d.dimension_line(dimension))
        words = d.figure(math.dist(dimension.start, dimension.end), dimension.unit, self.type.units)
        width, height, text = self.type.width(words), self.type.height, None
        turn = math.atan2(end[1] - start[1], end[0] - start[0])
        out, sin, cos = math.copysign(0.6 * height, dimension.offset), math.sin(turn), math.cos(turn)
        x, y = (start[0] + end[0]) / 2 - out * sin, (start[1] + end[1]) / 2 + out * cos
        dx, dy = (abs(width * cos) + abs(height * sin)) / 2, (abs(width * sin) + abs(height * cos)) / 2
        if width <= math.dist(start, end) + 1.5 * height:
            angle = math.degrees(turn) + 180 * (not -90 < round(math.degrees(turn), 6) <= 90)
            text = self._take(Text(words, self._nearest_free((x - dx, y - dy, x + dx, y + dy)), angle % 360))
        self.figures.append(Figure((self._at(dimension.start), self._at(dimension.end)), (start, end), text))

    def _steps(self, chain: d.Chain) -> Iterator[tuple[float, float, str, KeyPath]]:
        """Three or more equal steps in a row are given once, with their number."""
        steps = list(pairwise(chain.marks))
        if chain.phrases:
            sources = chain.sources or ((),) * len(steps)
            for (a, b), phrase, source in zip(steps, chain.phrases, sources, strict=True):
                yield a, b, d.phrase_text(phrase, self.type.units), source
            return
        for words, group in groupby(steps, lambda step: d.figure(step[1] - step[0], chain.unit, self.type.units)):
            if len(run := list(group)) > 2:
                yield run[0][0], run[-1][1], f"{len(run)} × {words}", ()
            else:
                yield from ((a, b, words, ()) for a, b in run)

    def _chain(self, chain: d.Chain, inside: list[float]) -> None:
        """Figures stand over their line. One that is too long goes past the chain's end, or else a row further out."""
        height, is_level = self.type.height, chain.side in ("above", "below")
        steps = [(self.scale * a, self.scale * b, words, source) for a, b, words, source in self._steps(chain)]
        widths = [self.type.width(words) + 0.4 * height for _, _, words, _ in steps]
        centres = [(a + b) / 2 for a, b, *_ in steps]
        tight = [i for i, (a, b, words, _) in enumerate(steps) if words and widths[i] > b - a]
        start, end = steps[0][0], steps[-1][1]
        if len(steps) - 1 in tight:
            centres[tight.pop()], end = end + widths[-1] / 2 + height / 6, end + widths[-1] + height / 6
        if 0 in tight:
            centres[tight.pop(0)] = start - widths[0] / 2 - height / 6
        is_crowded = sum(widths[i] for i in tight) > 1.1 * (end - start) + 4 * height
        moved = [] if is_crowded else tight
        for i, centre in zip(moved, spread([centres[i] for i in moved], [widths[i] for i in moved]), strict=True):
            centres[i] = centre
        # Text reads upward on an upright chain, so that "over" is to its left.
        over, outward = 1 if is_level else -1, 1 if chain.side in ("above", "right") else -1
        index = ("left", "below", "right", "above").index(chain.side)
        # In heights of the text: from what is inside to the line, from the line to the second row, and to its far side.
        near, second, far = (0.7, 1.5, 1 + bool(moved)) if over == outward else (1.35, -0.85, 0.25 + 1.1 * bool(moved))
        level = inside[index] + outward * near * height

        def point(along: float, across: float) -> Point:
            return (along, across) if is_level else (across, along)

        def written(words: str, centre: float, width: float, row: float, source: KeyPath = ()) -> Text:
            across = level + over * row * height
            box = (*point(centre - width / 2, across - height / 2), *point(centre + width / 2, across + height / 2))
            return self._take(Text(words, self._nearest_free(box), 0 if is_level else 90, source=source))

        edge = self.scale * chain.edge
        for i, (a, b, words, source) in enumerate(steps):
            is_shown = words and (i in moved or i not in tight)
            text = written(words, centres[i], widths[i], second if i in moved else 0.5, source) if is_shown else None
            if words or not chain.phrases:
                self.figures.append(Figure((point(a, edge), point(b, edge)), (point(a, level), point(b, level)), text))
            if i in moved:
                self.leaders.append(
                    (
                        point((a + b) / 2, level),
                        point(centres[i], level + over * (second - math.copysign(0.45, second)) * height),
                    )
                )
        if chain.caption:
            width = self.type.width(chain.caption)
            caption = written(chain.caption, end + width / 2 + height / 2, width, 0.3)
            self.texts.append(replace(caption, role=Role.AXIS))
        inside[index] = level + outward * far * height
        self._cover((*point(start, inside[index]), *point(end, inside[index])))

    def _column(self, edge: float, callouts: list[d.Callout]) -> None:
        height = self.type.height
        callouts = sorted(callouts, key=lambda callout: callout.at[1])
        words = [d.phrase_text(callout.phrase, self.type.units) for callout in callouts]
        levels = spread([self.scale * callout.at[1] for callout in callouts], [height] * len(callouts))
        elbow = self.scale * edge + 0.3 * height
        boxes = np.array(
            [(0, y - height / 2, self.type.width(text), y + height / 2) for text, y in zip(words, levels, strict=True)]
        )
        left = elbow + 1.1 * height
        while not self._is_free(np.add(boxes, (left, 0, left, 0))).all():
            left += height
        for callout, text, (_, low, width, high) in zip(callouts, words, boxes.tolist(), strict=True):
            self.texts.append(self._take(Text(text, (left, low, left + width, high), 0, callout.role, callout.source)))
            (x, y), middle = self._at(callout.at), (low + high) / 2
            bends = ((left - 1.1 * height, y), (left - 0.45 * height, middle), (left - 0.15 * height, middle))
            self.leaders.append(((x + self.least_radius, y), *bends))


class _Steel:
    """What text keeps clear of, in the drawing's own units. It is found once for all the scales that are tried."""

    def __init__(self, drawing: d.Drawing) -> None:
        self.bounds = d.bounds(drawing)
        pieces: list[tuple[Point, Point]] = []
        rounds: list[tuple[float, float, float]] = []
        for each in drawing.elements:
            if isinstance(each, d.Circle) and each.role in _KEPT_CLEAR:
                rounds.append((*each.centre, each.diameter / 2))
            elif isinstance(each, d.Spot):
                rounds.append((*each.at, 0))
            elif isinstance(each, d.Line | d.Polygon) and each.role in _KEPT_CLEAR:
                pieces += pairwise(each.points)
        ends, circles = np.array(pieces).reshape(-1, 2, 2), np.array(rounds).reshape(-1, 3)
        centres, radii = circles[:, :2], circles[:, 2:]
        self.boxes = np.block([[ends.min(axis=1), ends.max(axis=1)], [centres - radii, centres + radii]])
        self.radii = np.append(np.full(len(ends), np.inf), radii)  # lines are never drawn larger
        steel = centres[radii[:, 0] > 0][:600]
        apart = np.hypot(*(steel[:, None] - steel).T)
        self.pitch = float(apart[apart > 0].min(initial=math.inf))


def fitted(drawing: d.Drawing, width: float, height: float, type_: Type) -> Lettering:
    """At the largest scale at which the drawing fits with its text."""
    *_, lettering = trials(drawing, width, height, type_)
    return lettering


def trials(drawing: d.Drawing, width: float, height: float, type_: Type) -> Iterator[Lettering]:
    """At one scale after another, of which the last is `fitted`."""
    steel = _Steel(drawing)
    left, bottom, right, top = steel.bounds
    across, up = right - left, top - bottom
    bare = max(min(width / across, height / up), 1e-9)
    for left_out in ((), (d.Callout,), (d.Callout, d.Chain), (d.Callout, d.Chain, d.Label, d.Dimension)):
        kept = replace(drawing, elements=tuple(each for each in drawing.elements if not isinstance(each, left_out)))
        scale = bare
        while scale > _LEAST_SHARE * bare:
            yield (lettering := Lettering(kept, scale, type_, steel))
            wide, high = (lettering.extent[i + 2] - lettering.extent[i] for i in (0, 1))
            if wide <= width + 0.01 and high <= height + 0.01:
                return
            # Text keeps its size, so the excess comes off the drawing; but text may also lie beside empty space.
            smaller = scale - max((wide - width) / across, (high - height) / up)
            scale = min(max(smaller, 0.8 * scale), 0.985 * scale)
