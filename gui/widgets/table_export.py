"""Copying any table of the window to a spreadsheet, and saving it as one."""

from collections.abc import Callable

from PySide6.QtCore import QAbstractItemModel, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QApplication, QWidget

from engine.calc.blocks import Cell, Column, Table
from engine.calc.units import UnitSystem
from gui.dialogs import file_to_save, showing_problems

SPREADSHEETS = "Excel workbook (*.xlsx);;CSV (*.csv)"


def as_shown(model: QAbstractItemModel) -> tuple[Table, UnitSystem]:
    """An input table. Its headings carry the display units, so its numbers are not converted again."""
    columns = range(model.columnCount())
    texts = ([model.index(r, c).data() or "" for c in columns] for r in range(model.rowCount()))
    headings = (Column(model.headerData(c, Qt.Orientation.Horizontal)) for c in columns)
    return Table("", tuple(headings), tuple(tuple(map(_cell, row)) for row in texts if any(row))), "SI"


def _cell(text: str) -> Cell:
    """A number only if it would be written the same way, so that a name such as 007 stays text."""
    try:
        return number if f"{(number := float(text)):.15g}" == text and text[-1].isdigit() else text
    except ValueError:
        return text


def copy_table(table: Table, units: UnitSystem) -> None:
    from engine.exchange.tables import table_as_text

    QApplication.clipboard().setText(table_as_text(table, units))


def save_table(parent: QWidget, table: Table, units: UnitSystem) -> None:
    from engine.exchange.tables import write_table

    if path := file_to_save(parent, "Save table", table.title or "table", SPREADSHEETS):
        with showing_problems(parent, "Save table"):
            write_table(path, table, units)


def offer_export(view: QWidget, content: Callable[[], tuple[Table, UnitSystem]]) -> None:
    """From the right-click menu, and by Ctrl+C."""
    copy = QAction("Copy the table", view)
    copy.setShortcut(QKeySequence.StandardKey.Copy)
    copy.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
    copy.triggered.connect(lambda: copy_table(*content()))
    view.addAction(copy)
    view.addAction("Save the table…", lambda: save_table(view, *content()))
    view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
