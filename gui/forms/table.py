"""A list of things as a table, with the form of the selected one below it."""

from __future__ import annotations

from copy import deepcopy
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QAbstractItemView,
    QHBoxLayout,
    QMenu,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from engine.calc.errors import KeyPath
from engine.model.edit import free_name, rename
from engine.model.fields import Input, Model
from gui.dialogs import button, settled, showing_problems
from gui.document import Document
from gui.forms.completing import FormMaker, put_or_ask
from gui.forms.field import Field, Setter
from gui.forms.fields import field_for
from gui.forms.layout import Form
from gui.forms.places import without
from gui.forms.schema import Entry, entries, first_values, model_for, tag_of
from gui.forms.source import Derived, Source
from gui.forms.text import typed
from gui.forms.words import choice_words, shown_in, size_name
from gui.icons import icon
from gui.slices import later
from gui.theme import fix_heading, plain_label, tooltip
from gui.widgets.replacing import replace_in
from gui.widgets.table_export import as_shown, offer_export

_MOST_COLUMNS = 5
_ROWS_IN_VIEW = 7
_DIGITS = 5
_NAME = Entry("name", Input("Name"), "text")


class RowTable(QWidget):
    picked = Signal(object)  # the path of the selected row
    columns: tuple[str, ...] = ()
    first: tuple[str, ...] = ()  # the keys at the top of a row's form

    def __init__(self, source: Source, path: KeyPath, entry: Entry, make_form: FormMaker) -> None:
        super().__init__()
        self.source, self.path, self.entry, self._make_form = source, path, entry, make_form
        self.setObjectName("/".join(map(str, path)))
        self.table = QTableWidget()
        self.table.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.table.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.table.setTabKeyNavigation(False)
        self.table.verticalHeader().setDefaultSectionSize(22)
        self.table.horizontalHeader().setStretchLastSection(True)
        self.table.horizontalHeader().setMinimumSectionSize(30)
        self.table.horizontalHeader().setHighlightSections(False)
        self.table.setShowGrid(False)
        self.table.setWordWrap(False)
        self.table.verticalHeader().setHighlightSections(False)
        self.table.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        self.table.cellDoubleClicked.connect(self._edit_cell)
        self.table.itemSelectionChanged.connect(self._pick)
        offer_export(self.table, lambda: as_shown(self.table.model()))
        self.table.horizontalScrollBar().rangeChanged.connect(self._fit_height)
        self.add_button = button("Add", self._add_clicked)
        self.remove_button = button("Remove", self._remove_clicked)
        self.add_button.setIcon(icon("plus"))
        self.remove_button.setIcon(icon("trash-2"))
        self.buttons = QHBoxLayout()
        self.buttons.addWidget(self.add_button)
        self.buttons.addWidget(self.remove_button)
        self._none = plain_label("None yet.", "quiet")
        self.buttons.addWidget(self._none)
        self.buttons.addStretch(1)
        self._detail = QWidget()
        self._detail_of: object = None
        self._cells: object = None
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.addWidget(self.table)
        self._layout.addLayout(self.buttons)
        self._layout.addWidget(self._detail)
        self.refresh()
        source.changed.connect(self.refresh)

    @property
    def keys(self) -> list[str | int]:
        rows = self.source.value(self.path) or ()
        return list(rows) if isinstance(rows, dict) else list(range(len(rows)))

    @property
    def current(self) -> KeyPath | None:
        row, keys = self.table.currentRow(), self.keys
        return (*self.path, keys[row]) if 0 <= row < len(keys) else None

    def select(self, key: str | int) -> None:
        if key in self.keys:
            self.table.selectRow(self.keys.index(key))

    def headings(self) -> list[str]:
        units = self.source.units
        shown = [
            (each.symbol.replace("_", "") or each.label, each.unit.label(units))
            for each in (shown_in(self.source, entry.shown) for entry in self._shown())
        ]
        return ["Name"] * (self.entry.kind != "rows") + [f"{name} [{unit}]" if unit else name for name, unit in shown]

    def cells(self, key: str | int) -> list[str]:
        row = self.source.value((*self.path, key))
        values = [(each, row.get(each.key) if isinstance(row, dict) else row) for each in self._shown()]
        texts = [size_name(self.source, (*self.path, key, e.key)) or self._text(e, value) for e, value in values]
        return [key] * isinstance(key, str) + texts  # type: ignore[return-value]

    def setters(self, path: KeyPath) -> dict[str, Setter]:
        return {"name": lambda name: self._rename(path, name)}

    def irrelevant(self, path: KeyPath) -> tuple[str, ...]:
        """The keys that mean nothing for this row as it now is."""
        return ()

    def detail_depends_on(self, path: KeyPath) -> object:
        """The form is built anew when this changes."""
        return self.entry.models and (model_for(self.entry.models, self.source.value(path)), self.irrelevant(path))

    def detail(self, path: KeyPath) -> Form:
        if self.entry.models:
            model = model_for(self.entry.models, self.source.value(path))
            form = self._make_form(
                self.source, path, model, without=self.irrelevant(path), first=self.first, setters=self.setters(path)
            )
        else:
            form = Form()
            form.add(Input("Value"), field_for(self.source, path, self._shown()[0]))
        if isinstance(name := path[-1], str):
            named = Derived(self.source, path, lambda: {"name": name}, form)
            form.add_entry(named, ("name",), _NAME, self.setters(path)["name"], row=0)
        return form

    def first_row(self, model: type[Model], path: KeyPath) -> dict[str, Any]:
        """What a new row starts from: the picked one, where all rows are of one kind."""
        like: dict[str, Any] | None = self.source.value(self.current) if self.current else None
        return deepcopy(like) if like and len(self.entry.models) == 1 else first_values(model, self.source, path)

    def new_row_form(self, draft: Source, path: KeyPath, model: type[Model]) -> Form:
        return self._make_form(draft, path, model, first=self.first)

    def add(self, model: type[Model] | None) -> None:
        keys, noun = self.keys, self.entry.shown.label.lower().removesuffix("s")
        path = (*self.path, len(keys) if self.entry.kind == "rows" else free_name(noun, keys))
        if model is None:
            self.source.put(path, 0)
            return
        data = self.first_row(model, path)
        if "name" in data:
            data["name"] = free_name(noun, [row["name"] for row in self.source.value(self.path)])
        put_or_ask(self, self.source, path, model, data, f"New {noun}", self.new_row_form)

    def remove(self, path: KeyPath) -> None:
        if isinstance(self.source, Document):
            project = without(self.source.project, path, self.source)
            self.source.apply(project, f"Remove from {self.entry.shown.label.lower()}")
        else:
            del self.source.value(self.path)[path[-1]]
            self.source.changed.emit()

    def refresh(self) -> None:
        cells = (self.headings(), [self.cells(key) for key in self.keys])
        if cells != self._cells:
            self._cells = cells
            self._fill(*cells)
        later(self._show_detail)

    def _fill(self, headings: list[str], rows: list[list[str]]) -> None:
        table, chosen = self.table, max(self.table.currentRow(), 0)
        table.blockSignals(True)
        table.setColumnCount(len(headings))
        table.setHorizontalHeaderLabels(headings)
        for column, entry in enumerate(reversed(self._shown()), 1):
            if heading := table.horizontalHeaderItem(len(headings) - column):
                heading.setToolTip(tooltip(self.source.words.text(f"{entry.shown.label}. {entry.shown.help}")))
        table.setRowCount(len(rows))
        for r, row in enumerate(rows):
            for c, text in enumerate(row):
                table.setItem(r, c, QTableWidgetItem(text))
        for column in range(len(headings) - 1):  # the last takes what is left
            table.resizeColumnToContents(column)
            table.setColumnWidth(column, table.columnWidth(column) + 6)
        table.selectRow(min(chosen, len(rows) - 1))
        table.blockSignals(False)
        self._fit_height()
        table.setVisible(bool(rows))
        self._none.setVisible(not rows)
        self.remove_button.setEnabled(bool(rows))

    def _fit_height(self) -> None:
        table, bar = self.table, self.table.horizontalScrollBar()
        rows = 22 * min(table.rowCount(), _ROWS_IN_VIEW)
        scrolling = bar.sizeHint().height() * bool(bar.maximum())
        table.setFixedHeight(fix_heading(table) + rows + scrolling + 4)

    def _shown(self) -> list[Entry]:
        if not self.entry.models:
            return [Entry("", Input("Value", self.entry.shown.unit), "number")]
        scalars = {each.key: each for each in entries(self.entry.models[0]) if each.is_scalar}
        return [scalars[key] for key in self.columns] or list(scalars.values())[:_MOST_COLUMNS]

    def _text(self, entry: Entry, value: Any) -> str:
        if isinstance(value, bool):
            return "yes" if value else "no"
        if isinstance(value, list):
            return "; ".join(self._text(entry, item) for item in value)
        if entry.kind == "choice" and value:
            return choice_words(entry.key, value, self.source.code)
        return value if isinstance(value, str) else typed(value, entry.shown.unit, self.source.units, _DIGITS)

    def key_in_column(self, column: int) -> str:
        keys = ["name"] * (self.entry.kind != "rows") + [entry.key for entry in self._shown()]
        from_last = len(self.headings()) - column  # a subclass's own columns come first
        return keys[-from_last] if from_last <= len(keys) else ""

    def _edit_cell(self, row: int, column: int) -> None:
        """A cell is typed in its field below the table."""
        fields, key = self._detail.findChildren(Field), self.key_in_column(column)
        if field := next((field for field in fields if field.entry.key == key), next(iter(fields), None)):
            field.setFocus(Qt.FocusReason.TabFocusReason)

    def _pick(self) -> None:
        later(self._show_detail)
        self.picked.emit(self.current)

    def _show_detail(self) -> None:
        path = self.current
        wanted = path and (path, self.detail_depends_on(path))
        if wanted != self._detail_of:
            self._detail_of, old = wanted, self._detail
            self._detail = self.detail(path) if path else QWidget()
            replace_in(self._layout, old, self._detail)

    def _rename(self, path: KeyPath, name: str) -> None:
        if isinstance(self.source, Document):
            self.source.apply(rename(self.source.project, path, name), "Rename")
        else:
            self.source.put((*path, "name"), name)

    def _add_clicked(self) -> None:
        models = self.entry.models
        if self.add_button.menu():
            return
        if len(models) < 2:
            self.add_one(models[0] if models else None)
            return
        menu, tag = QMenu(self), tag_of(models)
        for model in models:
            menu.addAction(choice_words(tag, model.model_fields[tag].default), partial(self.add_one, model))
        menu.popup(self.add_button.mapToGlobal(self.add_button.rect().bottomLeft()))

    def add_one(self, model: type[Model] | None) -> None:
        before = len(self.keys)
        with showing_problems(self, "Add"):
            self.add(model)
        if len(self.keys) > before:
            self.table.selectRow(before)

    def _remove_clicked(self) -> None:
        if settled(self) and (path := self.current):
            with showing_problems(self, "Remove"):
                self.remove(path)
