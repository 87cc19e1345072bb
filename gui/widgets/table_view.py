"""A result table that copies to a spreadsheet and saves as CSV or XLSX."""

import math
import re
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, QRect, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QHeaderView, QLabel, QTableView, QVBoxLayout, QWidget

from engine.calc.blocks import SYMBOLS, Table, Utilisation, cell_text
from engine.calc.notation import symbol_markup
from engine.calc.units import Unit, UnitSystem
from gui.dialogs import button
from gui.theme import colour, configured, fix_heading, plain_label, tooltip
from gui.widgets.table_export import copy_table, offer_export, save_table

_ROW_HEIGHT = 22
_ROWS_IN_VIEW = 24
_WIDEST_COLUMN = 460  # pixels; the last, which is often a remark, may be twice that
_NARROWEST_TEXT = 150  # pixels, to which a column of words is wrapped before the table scrolls sideways
_PADDING = 20  # pixels
_HEADING_WIDTH = 16  # letters, beyond which a heading goes on two lines
_PLAIN = re.compile(r"−?[\d.]+")
_Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()


def _even_texts(table: Table, number: int, units: UnitSystem) -> list[str]:
    """A column of one quantity has one number of decimals: enough for two digits of all but negligible values."""
    column, cells = table.columns[number], [row[number] for row in table.rows]
    texts = [cell_text(cell, column, units) for cell in cells]
    values = {i: cell / column.unit.size(units) for i, cell in enumerate(cells) if isinstance(cell, int | float)}
    is_count = column.unit is Unit.NONE and all(value == round(value, 0) for value in values.values())
    if is_count or column.unit is Unit.DAYS or not any(values.values()):
        return texts
    if not all(_PLAIN.fullmatch(texts[i]) for i in values):
        return texts
    largest = max(map(abs, values.values()))
    smallest = min(abs(value) for value in values.values() if abs(value) >= largest / 1000)
    needed = max(column.digits - 1 - math.floor(math.log10(largest)), 1 - math.floor(math.log10(smallest)), 0)
    decimals = min(needed, max(len(texts[i].partition(".")[2]) for i in values))
    even = {i: f"{round(value, decimals) + 0.0:.{decimals}f}".replace("-", "−") for i, value in values.items()}
    return [even.get(i, text) for i, text in enumerate(texts)]


class _Cells(QAbstractTableModel):
    def __init__(self, table: Table, units: UnitSystem, parent: QWidget) -> None:
        super().__init__(parent)
        self.table, self.units = table, units
        self._texts = [_even_texts(table, column, units) for column in range(len(table.columns))]

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return len(self.table.rows)

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return len(self.table.columns)

    def text(self, row: int, column: int) -> str:
        return self._texts[column][row]

    def heading(self, section: int) -> str:
        column = self.table.columns[section]
        words = [*column.label.split(), *[column.symbol.replace("_", "")] * bool(column.symbol)]
        if unit := column.unit.label(self.units):
            words.append(f"[{unit}]")
        if len(" ".join(words)) <= _HEADING_WIDTH or len(words) == 1:
            return " ".join(words)
        halves = [(" ".join(words[:i]), " ".join(words[i:])) for i in range(1, len(words))]
        return "\n".join(min(halves, key=lambda lines: max(map(len, lines))))

    def data(self, index: _Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        cell = self.table.rows[index.row()][index.column()]
        if role == Qt.ItemDataRole.DisplayRole:
            return "" if self.table.columns[index.column()] is SYMBOLS else self.text(index.row(), index.column())
        if role == Qt.ItemDataRole.TextAlignmentRole and not isinstance(cell, str):
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if role == Qt.ItemDataRole.ForegroundRole and isinstance(cell, Utilisation) and (cell.value or 0) > 1:
            return colour("fail")
        return tooltip(cell) if role == Qt.ItemDataRole.ToolTipRole and isinstance(cell, str) else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        return (
            self.heading(section)
            if role == Qt.ItemDataRole.DisplayRole and orientation == Qt.Orientation.Horizontal
            else None
        )


class TableView(QWidget):
    opened = Signal(str)  # the key of the row that was clicked

    def __init__(self, table: Table, units: UnitSystem) -> None:
        super().__init__()
        self.table, self._units = table, units
        self.view = view = configured(QTableView(), alternatingRowColors=True, wordWrap=True)
        view.setModel(cells := _Cells(table, units, self))
        view.verticalHeader().hide()
        view.verticalHeader().setDefaultSectionSize(_ROW_HEIGHT)
        view.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Interactive)
        metrics, width = view.fontMetrics(), 4
        self._cells = cells
        self._needs: dict[int, int] = {}  # the widths of the columns of words, on one line
        for c, column in enumerate(table.columns):
            texts = [*cells.heading(c).split("\n"), *(cells.text(r, c) for r in range(min(len(table.rows), 60)))]
            need = max(map(metrics.horizontalAdvance, texts)) + _PADDING
            view.setColumnWidth(c, min(need, _WIDEST_COLUMN * (1 + (c == len(table.columns) - 1))))
            if need > _NARROWEST_TEXT and column is not SYMBOLS and any(isinstance(row[c], str) for row in table.rows):
                self._needs[c] = need
            width += view.columnWidth(c)
            for r, row in enumerate(table.rows if column is SYMBOLS else ()):
                view.setIndexWidget(cells.index(r, c), QLabel(f"&nbsp;<i>{symbol_markup(str(row[c]))}</i>"))
        is_long = len(table.rows) > _ROWS_IN_VIEW
        view.setMaximumWidth(width + 18 * is_long)
        self._widest = {c: view.columnWidth(c) for c in self._needs}
        self._fitted = self._needs
        self._heading = fix_heading(view, 1 + any("\n" in cells.heading(c) for c in range(len(table.columns))))
        self._height = self._heading + _ROW_HEIGHT * min(len(table.rows), _ROWS_IN_VIEW) + 4
        view.setFixedHeight(self._height)
        view.horizontalScrollBar().rangeChanged.connect(self._make_room_to_scroll)
        if not is_long:
            view.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        if table.keys:
            view.clicked.connect(lambda index: self.opened.emit(table.keys[index.row()]))
        offer_export(view, lambda: (table, units))
        top, layout = QHBoxLayout(), QVBoxLayout(self)
        title = plain_label(table.title, bold=True)
        title.setWordWrap(len(table.title) > 80)
        top.addWidget(title, int(title.wordWrap()) * 9)
        for each in (
            button("Copy", self.copy, "For a spreadsheet"),
            button("Save…", lambda: save_table(self, table, units), "As XLSX or CSV"),
        ):
            each.setFlat(True)
            top.addWidget(each)
        top.addStretch(1)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(1)
        layout.addLayout(top)
        layout.addWidget(view)
        layout.addStretch(1)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """The longest words are wrapped, so that a row can be read without scrolling sideways."""
        room = sum(self._widest.values()) - max(self.view.maximumWidth() - self.width(), 0)
        widths = {}
        for left, c in enumerate(sorted(self._widest, key=self._widest.__getitem__), -len(self._widest)):
            widths[c] = min(self._widest[c], max(room // -left, _NARROWEST_TEXT))
            room -= widths[c]
        if widths != self._fitted:
            self._fitted = widths
            self._wrap()

    def _wrap(self) -> None:
        view, metrics = self.view, self.view.fontMetrics()
        heights = [_ROW_HEIGHT] * len(self.table.rows)
        for c, width in self._fitted.items():
            view.setColumnWidth(c, width)
            for r in range(len(heights) if width < self._needs[c] else 0):
                room = QRect(0, 0, width - _PADDING + 6, 0)
                needed = metrics.boundingRect(room, Qt.TextFlag.TextWordWrap, self._cells.text(r, c)).height()
                heights[r] = max(heights[r], _ROW_HEIGHT + needed - metrics.height())
        for r, height in enumerate(heights):
            view.setRowHeight(r, height)
        self._height = self._heading + sum(heights[:_ROWS_IN_VIEW]) + 4
        self._make_room_to_scroll()

    def _make_room_to_scroll(self) -> None:
        bar = self.view.horizontalScrollBar()
        self.view.setFixedHeight(self._height + bar.sizeHint().height() * bool(bar.maximum()))

    def copy(self) -> None:
        copy_table(self.table, self._units)
