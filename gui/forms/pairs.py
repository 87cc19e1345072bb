"""A table of number pairs to type, paste or import: measured data, coordinates, axles."""

from collections.abc import Callable
from typing import Any

from PySide6.QtGui import QKeySequence, QShortcut, Qt
from PySide6.QtWidgets import (
    QApplication,
    QHBoxLayout,
    QHeaderView,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from engine.calc.units import Unit
from engine.exchange.entry import read_entry
from engine.exchange.laboratory import coefficients_from, pairs_from
from engine.exchange.load_curve import load_curve_from
from engine.exchange.tables import RawTable, parse_text, read_table
from gui.dialogs import button, file_to_open
from gui.forms.field import Field
from gui.forms.text import typed
from gui.theme import fix_heading
from gui.widgets.table_export import as_shown, offer_export

TABLE_FILES = "Tables (*.csv *.tsv *.txt *.xlsx);;All files (*)"
_ROWS_IN_VIEW = 8


def clipboard_text() -> str:
    return QApplication.clipboard().text()


class _Cells(QStyledItemDelegate):
    """Tells its field that a cell is being typed in."""

    def __init__(self, field: "PairsField") -> None:
        super().__init__(field)
        self._field = field
        self.closeEditor.connect(field.take_cells)

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Any) -> QWidget:
        editor = QLineEdit(parent, frame=False)
        editor.setStyleSheet("padding: 0; border-radius: 0")
        editor.textEdited.connect(self._field.note_typing)
        return editor


class PairsField(Field):
    """The last row is empty, to type a new point in. A row that is half typed is pending until it is whole."""

    def build(self) -> None:
        self.table = QTableWidget(0, 2)
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.verticalHeader().setDefaultSectionSize(22)
        self.table.itemChanged.connect(self.take_cells)
        for keys, action in (
            (QKeySequence.StandardKey.Paste, self.paste),
            (QKeySequence.StandardKey.Delete, self._remove),
        ):
            # Given to the constructor, the context is ignored, and the keys would act from anywhere in the window.
            QShortcut(keys, self.table, action).setContext(Qt.ShortcutContext.WidgetShortcut)
        offer_export(self.table, lambda: as_shown(self.table.model()))
        self.table.setItemDelegate(_Cells(self))
        self.setFocusProxy(self.table)
        self.row.addWidget(self.table)
        buttons = QHBoxLayout()
        buttons.addWidget(button("Paste", self.paste, "Replace the table with cells copied from a spreadsheet"))
        buttons.addWidget(button("Import…", self._import, "Replace the table with a CSV or XLSX file"))
        buttons.addWidget(button("Remove rows", self._remove))
        self.column.addLayout(buttons)

    def state(self) -> object:
        return [tuple(point) for point in self.source.value(self.path) or ()], self.source.units

    def show_value(self, value: Any) -> None:
        columns, system, points = self.entry.shown.columns, self.source.units, value or []
        self.table.blockSignals(True)
        self.table.setHorizontalHeaderLabels([f"{name} [{unit.label(system) or '–'}]" for name, unit in columns])
        self.table.setRowCount(len(points) + 1)
        for r, point in enumerate([*points, (None, None)]):
            for c, number in enumerate(point):
                item = QTableWidgetItem(typed(number, columns[c][1], system))
                item.setData(Qt.ItemDataRole.UserRole, number)
                self.table.setItem(r, c, item)
        self.table.blockSignals(False)
        self.table.setFixedHeight(fix_heading(self.table) + 4 + 22 * min(len(points) + 1, _ROWS_IN_VIEW))

    def paste(self) -> None:
        self._take(lambda: parse_text(clipboard_text()))

    def _import(self) -> None:
        if path := file_to_open(self, f"Import {self.entry.shown.label.lower()}", TABLE_FILES):
            self._take(lambda: read_table(path))

    def _take(self, read: Callable[[], RawTable]) -> None:
        units = [unit for _, unit in self.entry.shown.columns]
        if units == [Unit.LENGTH, Unit.FORCE]:  # a logger's file has these among other columns, in any order
            self.commit(lambda: load_curve_from(read(), self.source.units))
        elif self.path[-2:] == ("creep", "coefficient"):  # a laboratory often counts time under load
            self.commit(lambda: coefficients_from(read(), self.source.value((*self.path[:-1], "loaded_at"))))
        else:
            self.commit(lambda: pairs_from(read(), (units[0], units[1]), self.source.units))

    def what_is_typed(self) -> list[list[str]]:
        return [[item.text() for item in row] for row in self._items()]

    def show_typed(self, typed: Any) -> None:
        self.table.blockSignals(True)
        for row, texts in zip(self._items(), typed, strict=False):
            for item, text in zip(row, texts, strict=True):
                item.setText(text)
        self.table.blockSignals(False)

    def finish(self) -> None:
        if self.table.state() is QTableWidget.State.EditingState:
            self.table.setCurrentCell(-1, -1)  # which commits the open cell

    def take_cells(self) -> None:
        filled = [[item for item in row if item.text().strip()] for row in self._items()]
        if any(len(row) == 1 for row in filled):
            self.mark("")
            self.note_typing()
        elif self.commit(lambda: [[self._number(item) for item in row] for row in filled if row]):
            self.show_typed([[self._shown_as(item) for item in row] for row in self._items()])

    def _items(self) -> list[list[QTableWidgetItem]]:
        return [[item for c in range(2) if (item := self.table.item(r, c))] for r in range(self.table.rowCount())]

    def _shown_as(self, item: QTableWidgetItem) -> str:
        stored = self.source.value((*self.path, item.row(), item.column()))
        return typed(stored, self.entry.shown.columns[item.column()][1], self.source.units)

    def _number(self, item: QTableWidgetItem) -> float:
        unit, stored = self.entry.shown.columns[item.column()][1], item.data(Qt.ItemDataRole.UserRole)
        if stored is not None and item.text() == typed(stored, unit, self.source.units):
            return float(stored)
        return read_entry(item.text(), unit, self.source.units)

    def _remove(self) -> None:
        chosen = {index.row() for index in self.table.selectedIndexes()}
        self.commit(lambda: [point for i, point in enumerate(self.source.value(self.path) or ()) if i not in chosen])
