"""A drawing to scale as vector graphics that read in black and white."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
from reportlab.lib.colors import Color
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable

from engine.calc import drawing as d
from engine.calc.colours import field_colour
from engine.calc.drawing import Point, Role
from engine.calc.lettering import Lettering, Type, fitted, text_box
from engine.calc.units import UnitSystem
from engine.report.typography import PLAIN, SMALL, printable, shortened, width_of

# Line width, whether it is dashed, and the fill's grey and opacity.
_STYLES: dict[Role, tuple[float, bool, float, float]] = {
    Role.PRECAST: (0.8, False, 0.9, 1),
    Role.IN_SITU: (0.6, False, 0.97, 0.7),
    Role.INACTIVE: (0.4, True, 1, 0),
    Role.BAR: (0.6, False, 0.55, 1),
    Role.STRAND: (0.7, False, 0, 1),
    Role.DEBONDED: (0.6, True, 1, 1),
    Role.GRID: (0.2, False, 1, 0),
    Role.STIRRUP: (0.3, False, 1, 0),
    Role.SUPPORT: (0.6, False, 0.5, 1),
    Role.LOAD: (0.6, False, 0, 0.05),
    Role.ANCHOR: (0.6, False, 0.25, 1),
    Role.ZONE: (0.6, True, 0, 0.15),
    Role.COMPRESSION: (0.5, False, 0, 0.3),
    Role.TENSION: (0.5, False, 0, 0.06),
    Role.CRACK: (1.1, False, 1, 0),
    Role.AXIS: (0.35, True, 1, 0),
    Role.LINE: (0.5, False, 1, 0),
    Role.FAULT: (1.3, False, 1, 0),
    Role.MARK: (0.8, True, 1, 0),
}
_TALLEST = 215.0
_WIDEST_LABEL = 140.0  # a longer one would squeeze the drawing; the tables have the whole name
_SHADES = 8
_COLOUR_BAR = 22.0


def _grey(level: float, opacity: float = 1.0) -> Color:
    return Color(level, level, level, opacity)


def small_type(units: UnitSystem) -> Type:
    return Type(lambda text: width_of(printable(text), SMALL), SMALL * 1.25, units)


class DrawingFigure(Flowable):
    def __init__(self, drawing: d.Drawing, units: UnitSystem, tallest: float = _TALLEST) -> None:
        super().__init__()
        elements = (
            replace(each, text=shortened(each.text, _WIDEST_LABEL, SMALL)) if isinstance(each, d.Label) else each
            for each in drawing.elements
        )
        self._drawing, self._units, self._tallest = replace(drawing, elements=tuple(elements)), units, tallest
        self._bar = _COLOUR_BAR * any(isinstance(element, d.Field) for element in drawing.elements)
        self.spaceAfter = 5

    def wrap(self, width: float, height: float) -> tuple[float, float]:
        if width != self.width:
            self._lettering = fitted(self._drawing, width - 4, self._tallest, small_type(self._units))
        left, bottom, right, top = self._lettering.extent
        self._origin = (width - left - right) / 2, self._bar - bottom + 2
        self.width, self.height = width, top - bottom + self._bar + 4
        return self.width, self.height

    def draw(self) -> None:
        DrawingPrinter(self.canv, self._lettering, self._origin).draw(self._drawing, self.width)


@dataclass(frozen=True)
class DrawingPrinter:
    canvas: Canvas
    lettering: Lettering
    origin: Point

    def draw(self, drawing: d.Drawing, width: float = 0.0) -> None:
        """A field's colour bar is centred on `width`."""
        canvas = self.canvas
        canvas.saveState()
        canvas.setFont(PLAIN, SMALL)
        for element in drawing.elements:
            if isinstance(element, d.Field):
                self._field(element, width)
        canvas.translate(*self.origin)
        for element in drawing.elements:
            if isinstance(element, d.Polygon | d.Line | d.Segments):
                self._shape(element)
        canvas.setLineWidth(0.25)
        canvas.setStrokeGray(0.15)
        self._path(self.lettering.strokes(), closed=False, scale=1)
        canvas.setFillGray(0)
        for text in self.lettering.all_texts:
            canvas.saveState()
            canvas.translate(*text.centre)
            canvas.rotate(text.angle)
            self._text((0, 0), text.text, "centre")
            canvas.restoreState()
        for element in drawing.elements:
            if isinstance(element, d.Circle | d.Spot):
                self._shape(element)
        canvas.restoreState()

    def _at(self, point: Point) -> Point:
        return self.lettering.scale * point[0], self.lettering.scale * point[1]

    def _shape(self, element: d.Polygon | d.Line | d.Segments | d.Circle | d.Spot) -> None:
        canvas, (width, dashed, grey, opacity) = self.canvas, _STYLES[element.role]
        canvas.saveState()
        canvas.setLineWidth(width)
        canvas.setStrokeGray(0.45 * (element.role in (Role.STIRRUP, Role.GRID)))
        canvas.setFillColor(_grey(grey, opacity))
        if isinstance(element, d.Circle):
            canvas.setLineWidth(0.4)
            radius = max(element.diameter * self.lettering.scale / 2, self.lettering.least_radius)
            canvas.circle(*self._at(element.centre), radius - 0.1, fill=1)
        elif isinstance(element, d.Spot):
            (x, y), size = self._at(element.at), 1.2 * self.lettering.least_radius
            canvas.setLineWidth(min(width, 0.35))
            canvas.lines([(x - size, y, x + size, y), (x, y - size, x, y + size)])
            if element.ring:
                canvas.circle(x, y, size)
        else:
            canvas.setDash([2.5, 1.5] if dashed else [])
            self._lines(element, width)
        canvas.restoreState()

    def _lines(self, element: d.Polygon | d.Line | d.Segments, width: float) -> None:
        scale = self.lettering.scale
        if isinstance(element, d.Polygon):
            self._path((element.points, *element.holes), True, scale)
        elif isinstance(element, d.Line):
            self.canvas.setLineWidth(max(width, element.thickness * scale))
            self.canvas.setLineJoin(1)
            self._path((element.points,), False, scale)
            if element.arrow:
                self._arrow_head(self._at(element.points[-1]), self._at(element.points[-2]))
        else:
            weights = np.ones(len(element.ends)) if element.weights is None else np.ceil(element.weights * 4) / 4
            for weight in np.unique(weights):
                self.canvas.setLineWidth(max(width * weight, 0.15))
                self._path(element.ends[weights == weight].tolist(), False, scale)

    def _path(self, rings: Iterable[Iterable[Point]], closed: bool, scale: float) -> None:
        path, is_empty = self.canvas.beginPath(), True
        for ring in rings:
            first, *rest = ((scale * x, scale * y) for x, y in ring)
            path.moveTo(*first)
            for point in rest:
                path.lineTo(*point)
            if closed:
                path.close()
            is_empty = False
        if not is_empty:
            self.canvas.drawPath(path, fill=closed, fillMode=0)  # even-odd, which leaves voids open

    def _text(self, at: Point, text: str, side: str) -> None:
        dx, dy = text_box(side, width_of(text := printable(text), SMALL), self.lettering.type.height)
        self.canvas.drawString(at[0] + dx, at[1] + dy + 0.28 * SMALL, text)

    def _arrow_head(self, tip: Point, tail: Point) -> None:
        angle = math.atan2(tail[1] - tip[1], tail[0] - tip[0])
        self.canvas.lines(
            [(*tip, tip[0] + 4 * math.cos(angle + turn), tip[1] + 4 * math.sin(angle + turn)) for turn in (-0.4, 0.4)]
        )

    def _field(self, field: d.Field, width: float) -> None:
        canvas, low, high = self.canvas, float(np.nanmin(field.values)), float(np.nanmax(field.values))
        shades = np.clip(np.nan_to_num((field.values - low) / (high - low or 1)) * _SHADES, 0, _SHADES - 1).astype(int)
        left, cells = width / 2 - 80, field.cells * self.lettering.scale + self.origin
        canvas.setLineWidth(0.2)
        for shade in range(_SHADES):
            canvas.setFillColor(fill := Color(*field_colour(shade / (_SHADES - 1))))
            canvas.setStrokeColor(fill)
            self._path(cells[shades == shade].tolist(), True, 1)
            canvas.rect(left + 160 * shade / _SHADES, 2, 160 / _SHADES, 6, fill=1)
        canvas.setFillColor(_grey(0))
        units = self.lettering.type.units
        self._text((left + 80, 8), field.label, "above")
        self._text((left, 5), field.unit.text(low, units, 3), "left")
        self._text((left + 160, 5), field.unit.text(high, units, 3), "right")
