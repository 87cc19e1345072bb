"""A PDF's pages on screen and on paper."""

import pypdfium2
from PySide6.QtCore import QEvent, QObject, QPoint, QRect, Qt
from PySide6.QtGui import QImage, QPainter, QPalette, QPixmap, QResizeEvent, QWheelEvent
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QHBoxLayout, QLabel, QScrollArea, QSpinBox, QVBoxLayout, QWidget

from engine.report.proofreading import PDFIUM
from gui.dialogs import button, settled
from gui.theme import configured, plain_label
from gui.widgets.chooser import Chooser

_WIDEST = 900
_PRINTED_DPI = 300


class Preview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.pdf = b""
        self._widths: list[float] = []
        self.number, self.status = QSpinBox(minimum=1, prefix="Page "), plain_label(tone="quiet")
        self.page, self._area = QLabel(), QScrollArea(alignment=Qt.AlignmentFlag.AlignHCenter)
        self._area.setBackgroundRole(QPalette.ColorRole.Dark)
        self._area.setWidget(self.page)
        self.number.valueChanged.connect(self._turn)
        self.bar, layout = QHBoxLayout(), QVBoxLayout(self)
        for text, keys, step in (("◀", "PgUp", self.number.stepDown), ("▶", "PgDown", self.number.stepUp)):
            self.bar.addWidget(arrow := button(text, step, keys))
            arrow.setShortcut(keys)
            arrow.setFixedWidth(34)
        self.bar.insertWidget(1, self.number)
        self.contents, self.print_button = Chooser(), button("Print…", self._ask_to_print)
        self.contents.setMinimumContentsLength(24)
        self.contents.setPlaceholderText("Go to…")
        self.contents.activated.connect(lambda: self.number.setValue(self.contents.currentData() + 1))
        self.bar.addWidget(self.contents)
        self.bar.addWidget(self.status, 1)
        self.bar.addWidget(self.print_button)
        self._area.viewport().installEventFilter(self)
        layout.addLayout(self.bar)
        layout.addWidget(self._area, 1)
        self.withheld = configured(plain_label(tone="fail"), alignment=Qt.AlignmentFlag.AlignCenter)
        layout.addWidget(self.withheld, 1)
        self.withheld.hide()

    def show_pdf(self, content: bytes) -> None:
        self.pdf = content
        with PDFIUM, pypdfium2.PdfDocument(content) as document:
            self._widths = [document.get_page_size(index)[0] for index in range(len(document))]
            self.contents.clear()
            for mark in document.get_toc(max_depth=2):
                if place := mark.get_dest():
                    self.contents.addItem("    " * mark.level + mark.get_title(), place.get_index())
        self.number.setMaximum(len(self._widths))
        self.number.setSuffix(f" of {len(self._widths)}")
        self.show_outdated("")
        self._render()

    def show_outdated(self, reason: str) -> None:
        """Pages that are not those of the project as it now is cannot be printed."""
        self.status.setText(reason)
        self.print_button.setEnabled(not reason)

    def withhold(self, reason: str) -> None:
        """The reason stands in place of the pages. With none, they come back."""
        self.withheld.setText(reason)
        self.withheld.setVisible(bool(reason))
        self._area.setVisible(not reason)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """The wheel runs on into the next page, or the one before."""
        if not isinstance(event, QWheelEvent) or not (turn := event.angleDelta().y()):
            return False
        bar, page = self._area.verticalScrollBar(), self.number.value()
        if bar.value() != (bar.minimum() if turn > 0 else bar.maximum()):
            return False
        self.number.setValue(page - 1 if turn > 0 else page + 1)
        if self.number.value() < page:
            bar.setValue(bar.maximum())
        return True

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._render()

    def print_to(self, printer: QPrinter) -> None:
        pages = len(self._widths)
        with QPainter(printer) as painter:
            for index in range(first := max(printer.fromPage() - 1, 0), min(printer.toPage() or pages, pages)):
                if index > first:
                    printer.newPage()
                image = self._image(index, _PRINTED_DPI / 72)
                size = image.size().scaled(painter.viewport().size(), Qt.AspectRatioMode.KeepAspectRatio)
                painter.drawImage(QRect(QPoint(), size), image)

    def _ask_to_print(self) -> None:
        # An entry that is committed now makes these pages outdated.
        if not settled(self) or not self.print_button.isEnabled():
            return
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setFullPage(True)
        if self.pdf and QPrintDialog(printer, self).exec():
            self.print_to(printer)

    def _image(self, index: int, scale: float) -> QImage:
        with PDFIUM, pypdfium2.PdfDocument(self.pdf) as document:
            bitmap = document[index].render(scale=scale, prefer_bgrx=True)
        pixels = bytes(bitmap.buffer)
        return QImage(pixels, bitmap.width, bitmap.height, bitmap.stride, QImage.Format.Format_RGB32).copy()

    def _turn(self) -> None:
        self._render()
        self.contents.setCurrentIndex(-1)
        self._area.verticalScrollBar().setValue(0)

    def _render(self) -> None:
        if self.pdf:
            index, sharpness = self.number.value() - 1, self.devicePixelRatioF()
            width = min(max(self._area.width() - 40, 200), _WIDEST)
            picture = QPixmap.fromImage(self._image(index, sharpness * width / self._widths[index]))
            picture.setDevicePixelRatio(sharpness)
            self.page.setPixmap(picture)
            self.page.adjustSize()
