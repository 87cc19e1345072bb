"""A drawing's elements, painted with Qt."""

import dataclasses
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache

import numpy as np
import shapely
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFontMetrics, QPainter, QPainterPath, QPen, QPolygonF

from engine.calc import drawing as d
from engine.calc.colours import field_colour
from engine.calc.drawing import Point, Role
from engine.calc.errors import KeyPath
from engine.calc.lettering import Lettering, Text, Type, text_box
from engine.calc.units import Unit, UnitSystem
from gui.theme import colour

# Outline colour, width and dashes; then fill colour and opacity.
_STYLES: dict[Role, tuple[str, float, bool, str, int]] = {
    Role.PRECAST: ("ink", 1.3, False, "precast", 255),
    Role.IN_SITU: ("ink", 1.0, False, "in situ", 210),
    Role.INACTIVE: ("quiet", 1.0, True, "in situ", 50),
    Role.BAR: ("bar", 1.2, False, "bar", 255),
    Role.STRAND: ("strand", 1.4, False, "strand", 255),
    Role.DEBONDED: ("strand", 1.4, True, "paper", 255),
    Role.GRID: ("quiet", 1.0, False, "quiet", 0),
    Role.STIRRUP: ("accent", 0.8, False, "accent", 0),
    Role.SUPPORT: ("ink", 1.0, False, "quiet", 255),
    Role.LOAD: ("quiet", 1.1, False, "quiet", 25),
    Role.ANCHOR: ("ink", 1.0, False, "bar", 255),
    Role.ZONE: ("accent", 1.0, True, "accent", 45),
    Role.COMPRESSION: ("bar", 1.0, False, "bar", 70),
    Role.TENSION: ("strand", 1.0, False, "strand", 70),
    Role.CRACK: ("fail", 2.0, False, "fail", 0),
    Role.AXIS: ("quiet", 0.8, True, "quiet", 0),
    Role.LINE: ("ink", 1.0, False, "ink", 0),
    Role.FAULT: ("fail", 2.0, False, "fail", 70),
    Role.MARK: ("brand", 1.6, False, "brand", 70),
}
_TONES = {Role.AXIS: "quiet", Role.FAULT: "fail", Role.MARK: "brand"}
_CENTRED = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip | Qt.TextFlag.TextSingleLine
_REACH = 6  # pixels
_SHADES = 12
_COLOUR_BAR = 34


@dataclass(frozen=True)
class Frame:
    """Pixels for each mm, and where the drawing's origin lies on the screen."""

    scale: float
    x: float
    y: float

    def pixel(self, point: Point) -> QPointF:
        return QPointF(self.x + self.scale * point[0], self.y - self.scale * point[1])

    def point_at(self, pixel: QPointF) -> Point:
        return (pixel.x() - self.x) / self.scale, (self.y - pixel.y()) / self.scale

    def source_at(self, drawing: d.Drawing, pixel: QPointF) -> KeyPath:
        """The nearest bar or line within reach, else the smallest area under the pixel."""
        at, reach = shapely.Point(self.point_at(pixel)), _REACH / self.scale
        hits: list[tuple[int, float, KeyPath]] = []
        for each in drawing.elements:
            if isinstance(each, d.Circle):
                hits.append((0, at.distance(shapely.Point(each.centre)) - each.diameter / 2, each.source))
            elif isinstance(each, d.Spot):
                hits.append((0, at.distance(shapely.Point(each.at)), each.source))
            elif isinstance(each, d.Line):
                hits.append((0, at.distance(shapely.LineString(each.points)), each.source))
            elif isinstance(each, d.Polygon) and (area := shapely.Polygon(each.points, each.holes)).intersects(at):
                hits.append((1, area.area, each.source))
        near = [hit for hit in hits if hit[2] and (hit[0] or hit[1] <= reach)]
        return min(near, key=lambda hit: hit[:2])[2] if near else ()


def type_of(metrics: QFontMetrics, units: UnitSystem) -> Type:
    # Not the method itself: to read its name, PySide6 would first parse the signatures of all of Qt.
    return Type(cache(lambda text: metrics.horizontalAdvance(text)), metrics.height() - 1, units)


def room_for(drawing: d.Drawing, view: QRectF) -> QRectF:
    has_bar = any(isinstance(element, d.Field) for element in drawing.elements)
    margin = min(10.0, view.height() / 20)
    return view.adjusted(margin, margin, -margin, -margin - _COLOUR_BAR * has_bar)


def centred(lettering: Lettering, room: QRectF) -> Frame:
    left, bottom, right, top = lettering.extent
    return Frame(lettering.scale, room.center().x() - (left + right) / 2, room.center().y() + (bottom + top) / 2)


def _shade(share: float) -> QColor:
    return QColor.fromRgbF(*field_colour(share))


@dataclass(frozen=True)
class DrawingPainter:
    painter: QPainter
    frame: Frame
    lettering: Lettering
    selected: KeyPath = ()
    _tools: dict[tuple[Role, bool], tuple[QPen, QBrush]] = dataclasses.field(default_factory=dict)

    @property
    def units(self) -> UnitSystem:
        return self.lettering.type.units

    def draw(self, drawing: d.Drawing, room: QRectF, station: float | None = None) -> None:
        """No line strikes through text, and no text hides steel."""
        for element in drawing.elements:
            if isinstance(element, d.Field):
                self._field(element, room)
            elif isinstance(element, d.Polygon | d.Line | d.Segments):
                self.element(element)
        if station is not None:
            self._station(station)
        self.painter.setPen(QPen(colour("quiet"), 0.8))
        for stroke in self.lettering.strokes():
            self.painter.drawPolyline([QPointF(self.frame.x + x, self.frame.y - y) for x, y in stroke])
        for text in self.lettering.all_texts:
            self._written(text)
        for element in drawing.elements:
            if isinstance(element, d.Circle | d.Spot):
                self.element(element)

    def element(self, element: d.Polygon | d.Line | d.Segments | d.Circle | d.Spot) -> None:
        if isinstance(element, d.Segments):
            self._segments(element)
            return
        painter, is_selected = self.painter, bool(self.selected) and element.source == self.selected
        self._style(element.role, is_selected and not isinstance(element, d.Circle | d.Spot))
        if isinstance(element, d.Polygon):
            path = QPainterPath()
            for ring in (element.points, *element.holes):
                path.addPolygon(self._pixels(ring))
                path.closeSubpath()
            painter.drawPath(path)
        elif isinstance(element, d.Line):
            if element.thickness:
                pen = painter.pen()
                pen.setWidthF(max(element.thickness * self.frame.scale, 1.2))
                pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
                painter.setPen(pen)
            painter.drawPolyline(self._pixels(element.points))
            if element.arrow:
                self._arrow_head(QLineF(*map(self.frame.pixel, element.points[:-3:-1])))
        else:
            self._round(element, is_selected)

    def text(self, at: QPointF, text: str, side: str = "centre", tone: str = "ink") -> None:
        width, height = self.lettering.type.width(text), self.lettering.type.height
        dx, dy = text_box(side, width, height)
        box = QRectF(at.x() + dx, at.y() - dy - height, width, height)
        self.painter.fillRect(box.adjusted(-2, 0, 2, 0), colour("paper", 235))
        self.painter.setPen(colour(tone))
        self.painter.drawText(box, _CENTRED, text)

    def _round(self, element: d.Circle | d.Spot, is_selected: bool) -> None:
        """The pen lies inside the steel's own size, so that it does not close the gap to the next piece."""
        painter, least = self.painter, self.lettering.least_radius
        painter.setPen(QPen(painter.pen().color(), 1.6 if element.role in _TONES else 1.0))
        if isinstance(element, d.Circle):
            at, radius = self.frame.pixel(element.centre), max(element.diameter * self.frame.scale / 2, least)
            painter.drawEllipse(at, radius - 0.5, radius - 0.5)
        else:
            at, radius = self.frame.pixel(element.at), 6.0 if element.role in _TONES else max(least, 1.5)
            radius = max(radius, min(6.5 * self.frame.scale, 12))
            painter.drawLines([QLineF(at - arm, at + arm) for arm in (QPointF(radius, 0), QPointF(0, radius))])
            if element.ring:
                painter.setBrush(Qt.BrushStyle.NoBrush)
                painter.drawEllipse(at, radius, radius)
        if is_selected:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(colour("brand", 70))
            painter.drawEllipse(at, 1.7 * radius, 1.7 * radius)

    def _station(self, x: float) -> None:
        at, (_, bottom, _, top) = self.frame.pixel((x, 0)).x(), self.lettering.extent
        self.painter.setPen(QPen(colour("warning"), 1.5, Qt.PenStyle.DashLine))
        self.painter.drawLine(QLineF(at, self.frame.y - top, at, self.frame.y - bottom))
        self.text(QPointF(2, 10), f"x = {Unit.SPAN.text(x, self.units)}", "right", "warning")

    def _written(self, text: Text) -> None:
        painter, width, height = self.painter, self.lettering.type.width(text.text), self.lettering.type.height
        painter.save()
        painter.translate(self.frame.x + text.centre[0], self.frame.y - text.centre[1])
        painter.rotate(-text.angle)
        box = QRectF(-width / 2, -height / 2, width, height)
        painter.fillRect(box.adjusted(0, 2, 0, -2), colour("paper", 225))
        is_selected = bool(self.selected) and text.source == self.selected
        if is_selected:
            painter.fillRect(box.adjusted(-2, 0, 2, 0), colour("brand", 45))
        painter.setPen(colour(_TONES.get(text.role, "ink")))
        painter.drawText(box, _CENTRED, text.text)
        painter.restore()

    def _pixels(self, points: Iterable[Point]) -> QPolygonF:
        return QPolygonF([self.frame.pixel(point) for point in points])

    def _style(self, role: Role, is_selected: bool = False) -> None:
        if (role, is_selected) not in self._tools:
            line, width, dashed, fill, opacity = _STYLES[role]
            style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
            pen = QPen(colour("brand" if is_selected else line), width + 0.9 * is_selected, style)
            self._tools[role, is_selected] = pen, QBrush(colour(fill, opacity))
        pen, brush = self._tools[role, is_selected]
        self.painter.setPen(pen)
        self.painter.setBrush(brush)

    def _arrow_head(self, back: QLineF) -> None:
        barbs = [
            QLineF.fromPolar(min(7, back.length() + 3), back.angle() + turn).p2() + back.p1() for turn in (-22, 22)
        ]
        self.painter.setBrush(self.painter.pen().color())
        self.painter.drawPolygon([back.p1(), *barbs])

    def _segments(self, segments: d.Segments) -> None:
        line, width, *_ = _STYLES[segments.role]
        weights = np.ones(len(segments.ends)) if segments.weights is None else np.ceil(segments.weights * 4) / 4
        for weight in np.unique(weights):
            self.painter.setPen(QPen(colour(line), max(width * weight, 0.4)))
            self.painter.drawLines(
                [QLineF(*map(self.frame.pixel, ends)) for ends in segments.ends[weights == weight].tolist()]
            )

    def _field(self, field: d.Field, room: QRectF) -> None:
        painter, low, high = self.painter, float(np.nanmin(field.values)), float(np.nanmax(field.values))
        shades = np.clip(np.nan_to_num((field.values - low) / (high - low or 1)) * _SHADES, 0, _SHADES - 1).astype(int)
        bar = QRectF(room.center().x() - 120, room.bottom() - 16, 240, 10)
        for shade in range(_SHADES):
            brush = QBrush(_shade(shade / (_SHADES - 1)))
            painter.setPen(QPen(brush, 0.6))
            painter.setBrush(brush)
            for cell in field.cells[shades == shade].tolist():
                painter.drawPolygon(self._pixels(cell))
            painter.drawRect(
                QRectF(bar.left() + shade * bar.width() / _SHADES, bar.top(), bar.width() / _SHADES, bar.height())
            )
        self.text(QPointF(bar.center().x(), bar.top()), field.label, "above")
        self.text(QPointF(bar.left(), bar.center().y()), field.unit.text(low, self.units, 3), "left")
        self.text(QPointF(bar.right(), bar.center().y()), field.unit.text(high, self.units, 3), "right")
