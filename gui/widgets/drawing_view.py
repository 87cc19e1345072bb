"""A drawing to scale, with zoom, pan and picking."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from PySide6.QtCore import QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QMouseEvent, QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import QMenu, QWidget

from engine.calc.drawing import Drawing, Point
from engine.calc.errors import KeyPath
from engine.calc.lettering import Box, Lettering, trials
from engine.calc.units import UnitSystem
from gui.theme import colour
from gui.widgets.drawing_painter import DrawingPainter, Frame, centred, room_for, type_of
from gui.widgets.pictures import save_picture


@dataclass
class _Pan:
    start: QPointF
    frame: Frame


class DrawingView(QWidget):
    """It fits itself to the drawing until the user zooms. In a scrolling page, zooming needs Ctrl."""

    picked = Signal(object)  # the input that was clicked, or ()

    def __init__(self, drawing: Drawing | None = None, units: UnitSystem = "SI", in_page: bool = False) -> None:
        super().__init__()
        self.drawing, self.units, self._in_page = drawing or Drawing("", ()), units, in_page
        self.selected: KeyPath = ()
        self.station: float | None = None
        self.fixed_frame: Frame | None = None
        self._fitted: tuple[Frame, Lettering] | None = None
        self._fitted_for: object = None
        self._room = QRectF()
        self._trials: Iterator[Lettering] = iter(())
        self._zoomed: tuple[object, Lettering] | None = None
        self._pan: _Pan | None = None
        font = self.font()
        font.setPointSizeF(max(font.pointSizeF() - 1, 7.5))
        self.setFont(font)
        self.setMinimumSize(120, 90)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)

    def sizeHint(self) -> QSize:
        return QSize(500, 300)

    def show_drawing(self, drawing: Drawing, units: UnitSystem) -> None:
        """Most edits leave a drawing as it was, and to place its text again is the dearest part of showing it."""
        if units != self.units or vars(drawing) != vars(self.drawing):
            self.drawing, self.units = drawing, units
        self.update()

    def mark_station(self, x: float | None) -> None:
        self.station = x
        self.update()

    def select(self, source: KeyPath | None) -> None:
        self.selected = source or ()
        self.update()

    @property
    def frame(self) -> Frame:
        return self.fixed_frame or self._fit()[0]

    @property
    def lettering(self) -> Lettering:
        if self.fixed_frame is None:
            return self._fit()[1]
        key = (self.drawing, self.fixed_frame.scale, self.units)
        if self._zoomed is None or self._zoomed[0] != key:
            self._zoomed = key, Lettering(self.drawing, key[1], type_of(self.fontMetrics(), self.units))
        return self._zoomed[1]

    def fit_on(self) -> bool:
        """Try the next scale at which the drawing may fit with its text. False once it does."""
        if (key := (self.drawing, self.size(), self.units)) != self._fitted_for:
            self._fitted_for, self._room = key, room_for(self.drawing, QRectF(self.rect()))
            type_ = type_of(self.fontMetrics(), self.units)
            self._trials = trials(self.drawing, self._room.width(), self._room.height(), type_)
        if lettering := next(self._trials, None):
            self._fitted = centred(lettering, self._room), lettering
        return lettering is not None

    def _fit(self) -> tuple[Frame, Lettering]:
        while self.fit_on():
            pass
        assert self._fitted
        return self._fitted

    def fit(self) -> None:
        self.fixed_frame = None
        self.update()

    def zoom_to(self, box: Box) -> None:
        left, bottom, right, top = box
        scale = 0.8 * min(self.width() / max(right - left, 1), self.height() / max(top - bottom, 1))
        x, y = (self.width() - scale * (left + right)) / 2, (self.height() + scale * (bottom + top)) / 2
        self.fixed_frame = Frame(scale, x, y)
        self.update()

    def source_at(self, pixel: QPointF) -> KeyPath:
        """A label picks what it names."""
        x, y = pixel.x() - self.frame.x, self.frame.y - pixel.y()
        for text in self.lettering.all_texts:
            if text.source and text.box[0] <= x <= text.box[2] and text.box[1] <= y <= text.box[3]:
                return text.source
        return self.frame.source_at(self.drawing, pixel)

    def painter_for(self, painter: QPainter) -> DrawingPainter:
        return DrawingPainter(painter, self.frame, self.lettering, self.selected)

    def paint(self, painter: QPainter) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setFont(self.font())
        painter.fillRect(self.rect(), colour("paper"))
        drawer = self.painter_for(painter)
        drawer.draw(self.drawing, QRectF(self.rect()), self.station if self.drawing.along_girder else None)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            self.paint(painter)

    def point_at(self, event: QMouseEvent) -> Point:
        return self.frame.point_at(event.position())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.RightButton:
            self._pan = _Pan(event.position(), self.frame)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        """A drawing that is in view as a whole stays put, so that a missed grip does not throw it aside."""
        if self._pan and self.fixed_frame and (moved := event.position() - self._pan.start).manhattanLength() > 4:
            frame = self._pan.frame
            self.fixed_frame = Frame(frame.scale, frame.x + moved.x(), frame.y + moved.y())
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._pan and (event.position() - self._pan.start).manhattanLength() <= 4:
            self.picked.emit(self.source_at(event.position()))
        self._pan = None

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.fit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self._in_page and not event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            event.ignore()
            return
        frame, at, factor = self.frame, event.position(), math.exp(event.angleDelta().y() / 800)
        if 1e-4 < frame.scale * factor < 200:
            self.fixed_frame = Frame(
                frame.scale * factor, at.x() + (frame.x - at.x()) * factor, at.y() + (frame.y - at.y()) * factor
            )
            self.update()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.addAction("Fit to view", self.fit)
        menu.addAction("Save picture…", lambda: save_picture(self, self.drawing.title, self.paint))
        menu.popup(event.globalPos())
