"""One of several, as a row of buttons that wraps."""

from collections.abc import Sequence

from PySide6.QtCore import QRect, QSize, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QButtonGroup, QSizePolicy, QToolButton, QWidget

from gui.theme import configured, without_mnemonic
from gui.widgets.replacing import discard

_MARGIN, _GAP = 6, 2


class Chips(QWidget):
    """Unlike tabs, all of them stay in view."""

    chosen = Signal(int)  # by the user

    def __init__(self) -> None:
        super().__init__()
        self.titles: list[str] = []
        self.buttons: list[QToolButton] = []
        self._group = QButtonGroup(self)
        self._group.idClicked.connect(self.chosen)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setFixedHeight(0)

    @property
    def current(self) -> int:
        return self._group.checkedId()

    def show_titles(self, titles: Sequence[str], current: int) -> None:
        if list(titles) != self.titles:
            for old in self.buttons:
                self._group.removeButton(old)
                discard(old)
            self.titles, self.buttons = list(titles), []
            for number, title in enumerate(titles):
                chip = configured(QToolButton(self), text=without_mnemonic(title), checkable=True, role="chip")
                self._group.addButton(chip, number)
                self.buttons.append(chip)
                chip.show()
            self._flow()
        if self.buttons:
            self.buttons[current].setChecked(True)

    def sizeHint(self) -> QSize:
        return QSize(300, self.height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._flow()

    def _flow(self) -> None:
        x = y = _MARGIN
        height = self.fontMetrics().height() + 10
        for chip in self.buttons:
            width = min(self.fontMetrics().horizontalAdvance(chip.text()) + 20, 330)
            if x > _MARGIN and x + width > self.width() - _MARGIN:
                x, y = _MARGIN, y + height + _GAP
            chip.setGeometry(QRect(x, y, width, height))
            x += width + _GAP
        self.setFixedHeight(y + height + _MARGIN if self.buttons else 0)
