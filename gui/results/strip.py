"""The checks at a glance, below the drawing of every step: failures first, then a bar for each group."""

import math
from itertools import accumulate

from PySide6.QtCore import QRect, QRectF, Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractButton, QWidget

from engine.calc.check import Status, format_utilisation
from engine.calc.errors import KeyPath
from engine.calc.units import Unit
from gui.document import Document
from gui.icons import pixmap
from gui.look import wash
from gui.results.status import STATUS_ICON, Found, checks_for, counts, groups_of, paint_bar, tone_of
from gui.theme import colour, tooltip

_ROWS, _MARGIN = 3, 8
_SMALLEST = 0.8  # of the type, for a long title
_MIDDLE = Qt.AlignmentFlag.AlignVCenter


class Meter(QAbstractButton):
    """A check in a line, or as a tile for its group."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.found: Found | None = None
        self.tone, self.note, self.is_tile = "quiet", "", False
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.found is None:
            return
        check, room, metrics = self.found.check, self.rect().adjusted(6, 0, -6, 0), self.fontMetrics()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            is_failing = check.status is Status.FAIL
            painter.setBrush(wash("fail") if is_failing else colour("paper" if self.is_tile else "panel"))
            painter.setPen(colour("brand") if self.underMouse() or self.hasFocus() else Qt.GlobalColor.transparent)
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 4, 4)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
            if self.is_tile:
                words = QRect(room.left(), 2, room.width(), room.height() // 2)
                gauge = QRect(room.left(), room.height() // 2, room.width(), room.height() // 2 - 1)
            else:
                painter.drawPixmap(
                    room.left(), (room.height() - 14) // 2, pixmap(STATUS_ICON[check.status], self.tone, 14)
                )
                spare = room.width() - 26 - metrics.horizontalAdvance(self.text())
                width = (
                    110 if room.width() > 450 and spare >= 110 else 76 if spare >= 76 else 36
                )  # a long title comes before its bar
                words, gauge = room.adjusted(20, 0, -width - 6, 0), room.adjusted(room.width() - width, 0, 0, 0)
            painter.setPen(colour("ink"))
            if (excess := metrics.horizontalAdvance(self.text()) / max(words.width(), 1)) > 1:
                font = self.font()
                font.setPointSizeF(font.pointSizeF() * max(0.97 / excess, _SMALLEST))
                painter.setFont(font)
            # A title's two ends tell it from its neighbours.
            title = painter.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideMiddle, words.width())
            painter.drawText(words, _MIDDLE, title)
            painter.setFont(self.font())
            words.setLeft(words.left() + metrics.horizontalAdvance(title) + 12)
            painter.setPen(colour("quiet"))
            notes = (self.note, self.note.partition(", ")[0])  # whole, or its first part alone
            painter.drawText(
                words, _MIDDLE, next((n for n in notes if metrics.horizontalAdvance(n) <= words.width()), "")
            )
            painter.setPen(colour("fail" if is_failing else "ink"))
            painter.drawText(gauge, _MIDDLE, format_utilisation(check.utilisation))
            track = QRectF(gauge.left() + 36, gauge.center().y() - 2, gauge.width() - 36, 6)
            if track.width() > 0:
                paint_bar(painter, track, check.utilisation or 0, self.tone)


class CheckStrip(QWidget):
    """Its height never changes, so that the drawing above it stays still."""

    picked = Signal(object)

    def __init__(self, document: Document, path: KeyPath) -> None:
        super().__init__()
        self._document, self._path = document, path
        self._meters: list[Meter] = []
        self.lines: list[Meter] = []
        self.tiles: list[Meter] = []
        self._line = self.fontMetrics().height() + 7
        self.setFixedHeight((_ROWS + 2) * self._line + 2 * _MARGIN)
        for signal in (document.changed, document.analysed, document.ledger.changed):
            signal.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        document = self._document
        found = [] if document.problem else checks_for(document, self._path)
        self._why_none = next((each.check.reason for each in found), "")
        if not found and self._path[:1] == ("materials",):
            self._why_none = "No member that is checked is made of this material."
        failing = [each for each in found if each.check.status is Status.FAIL]
        worst = failing[: 2 * _ROWS] or [each for each in found if counts(each.check)][:_ROWS]
        groups = groups_of(found, document.analysis.checks if document.analysis else ())
        shown = [(each.label, each) for each in worst] + [(title, members[0]) for title, members in groups.items()]
        if (hidden := len(failing) - len(worst)) > 0:
            shown[len(worst) - 1] = f"and {hidden + 1} more that fail", worst[-1]
        while len(self._meters) < len(shown):
            self._meters.append(meter := Meter(self))
            meter.clicked.connect(lambda _=False, meter=meter: self.picked.emit(meter.found))
        for number, meter in enumerate(self._meters):
            meter.setVisible(number < len(shown))
            if number < len(shown):
                self._fill(meter, *shown[number], is_tile=number >= len(worst))
        self.lines, self.tiles = self._meters[: len(worst)], self._meters[len(worst) : len(shown)]
        self._place()
        self.update()

    def _fill(self, meter: Meter, title: str, found: Found, is_tile: bool) -> None:
        check, units = found.check, self._document.units
        meter.found, meter.tone, meter.is_tile = found, tone_of(check.status, self._document), is_tile
        place = "" if check.x is None else f"at {Unit.SPAN.text(check.x, units, 3)}"
        notes = [place, check.governing.stage]
        if check.utilisation == math.inf and check.demand is not None and check.limit is not None:  # ∞ says nothing
            sides = (side.unit.text(side.at(check.index), units, 3) for side in (check.demand, check.limit))
            notes.insert(0, " against ".join(sides))
        meter.note = "" if title != found.label or is_tile else ", ".join(filter(None, notes))
        meter.setText(title)
        meter.setToolTip(tooltip(f"{found.label}. Click to see why{' and what cures it' * check.is_exceeded}."))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._place()

    def _place(self) -> None:
        room, line = self.width() - 2 * _MARGIN + 4, self._line
        columns = [self.lines[first : first + _ROWS] for first in range(0, len(self.lines), _ROWS)]
        for (left, width), meters in zip(self._shares(columns, room, 76), columns, strict=True):
            for row, meter in enumerate(meters):
                meter.setGeometry(left, _MARGIN + row * line, width - 4, line - 1)
        shares = self._shares([[meter] for meter in self.tiles], min(room, 260 * len(self.tiles)), 18)
        for (left, width), meter in zip(shares, self.tiles, strict=True):
            meter.setGeometry(left, _MARGIN + _ROWS * line + 3, width - 4, 2 * line - 3)

    def _shares(self, columns: list[list[Meter]], room: int, beside: int) -> list[tuple[int, int]]:
        """Each column's left edge and width. They are alike while all titles fit, so that they seldom move."""
        needs = [beside + max(self.fontMetrics().horizontalAdvance(one.text()) for one in each) for each in columns]
        if max(needs, default=0) * len(needs) <= room:
            needs = [1] * len(needs)
        widths = [room * need // sum(needs) for need in needs]
        return list(zip(accumulate(widths, initial=_MARGIN), widths, strict=False))

    def paintEvent(self, event: QPaintEvent) -> None:
        document = self._document
        with QPainter(self) as painter:
            painter.fillRect(0, 0, self.width(), 1, colour("rule"))
            if not self.lines:
                text = "Analysing…" if document.is_stale else f"Nothing is checked yet. {self._why_none}"
                painter.setPen(colour("fail" if document.problem else "quiet"))
                text = f"✖ The project cannot be analysed. {document.problem_text}" if document.problem else text
                painter.drawText(self.rect().adjusted(12, 4, -12, -4), _MIDDLE | Qt.TextFlag.TextWordWrap, text)
