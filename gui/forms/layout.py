"""How inputs are set out: labelled rows, headings, folds and scrolling panels."""

from collections.abc import Callable
from functools import cmp_to_key
from html import escape
from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFormLayout, QFrame, QHBoxLayout, QLabel, QScrollArea, QToolButton, QVBoxLayout, QWidget

from engine.calc.errors import KeyPath
from engine.calc.notation import symbol_markup
from engine.model.fields import Input
from gui.dialogs import refusals
from gui.forms.field import Field, Setter
from gui.forms.fields import field_for
from gui.forms.schema import Entry
from gui.forms.source import Source
from gui.forms.words import shown_in
from gui.icons import icon
from gui.slices import later
from gui.theme import configured, plain_label, tooltip, without_mnemonic

_SAME_ROW = 6  # pixels


class _Panel(QScrollArea):
    def focusNextPrevChild(self, next: bool) -> bool:
        """Tab goes down the panel. Qt's own order is that in which the fields were made, which folds and rows upset."""

        def compare(one: QWidget, other: QWidget) -> int:
            apart = one.mapTo(self, one.rect().center()) - other.mapTo(self, other.rect().center())
            return apart.y() if abs(apart.y()) > _SAME_ROW else apart.x()

        stops = (each for each in self.findChildren(QWidget) if each.focusPolicy() & Qt.FocusPolicy.TabFocus)
        in_view = (each for each in stops if each.isVisible() and not (each.focusProxy() or each.isWindow()))
        for first, second in pairwise([self, *sorted(in_view, key=cmp_to_key(compare))]):
            QWidget.setTabOrder(first, second)
        return super().focusNextPrevChild(next)


def scrolled(widget: QWidget) -> QScrollArea:
    area = _Panel(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.setWidget(stack(widget, margin=12))
    return area


def stack(*rows: QWidget | tuple[QWidget, ...], margin: int = 0) -> QWidget:
    """One below the other, from the top. Those in a tuple stand side by side."""
    holder = QWidget()
    layout = QVBoxLayout(holder)
    layout.setContentsMargins(margin, margin, margin, margin)
    for row in rows:
        layout.addLayout(beside := QHBoxLayout())
        for widget in row if isinstance(row, tuple) else (row,):
            beside.addWidget(widget)
    layout.addStretch(1)
    return holder


def heading(text: str) -> QLabel:
    return configured(plain_label(text), role="heading")


class Form(QWidget):
    """Labels have one width, so that the fields of a panel's forms line up."""

    def __init__(self, label_width: int = 21) -> None:
        super().__init__()
        self._label_width = label_width * self.fontMetrics().horizontalAdvance("e")  # given in letters
        self.rows = QFormLayout(self)
        self.rows.setContentsMargins(0, 0, 0, 0)
        self.rows.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.rows.setVerticalSpacing(5)

    def add(self, shown: Input, widget: QWidget, row: int = -1) -> None:
        label = QLabel(textFormat=Qt.TextFormat.RichText, wordWrap=True)
        label.setFixedWidth(self._label_width)
        self._write(label, widget, shown)
        self.rows.insertRow(row, label, widget)

    def _write(self, label: QLabel, widget: QWidget, shown: Input) -> None:
        symbol = f"&nbsp;&nbsp;<i>{symbol_markup(shown.symbol)}</i>" if shown.symbol else ""
        label.setText(escape(shown.label) + symbol)
        label.setMinimumHeight(0)
        label.setFixedHeight(max(label.heightForWidth(self._label_width), self.fontMetrics().height() + 10))
        for each in (label, widget):
            each.setToolTip(tooltip(f"{shown.label}. {shown.help}"))

    def add_entry(
        self, source: Source, path: KeyPath, entry: Entry, setter: Setter | None = None, row: int = -1
    ) -> None:
        def add() -> None:
            self.add(shown_in(source, entry.shown), field := field_for(source, path, entry, setter), row)
            field.words_changed.connect(self._reword)

        later(add)

    def add_wide(self, make: Callable[[], QWidget], row: int = -1) -> None:
        """Across the whole form, without a label."""
        later(lambda: self.rows.insertRow(row, make()))

    def show_rows(self, counts: Callable[[str], bool]) -> None:
        """By their keys. A field that has no effect as things stand would mislead."""
        for field in self.findChildren(Field, options=Qt.FindChildOption.FindDirectChildrenOnly):
            self.rows.setRowVisible(field, counts(field.entry.key))

    def _reword(self, field: Field) -> None:
        if isinstance(label := self.rows.labelForField(field), QLabel):
            self._write(label, field, shown_in(field.source, field.entry.shown))


class Fold(QWidget):
    """A heading that opens. Its content is built when it is first seen."""

    def __init__(self, title: str, build: Callable[[], QWidget], is_open: bool = False) -> None:
        super().__init__()
        self._build = build
        self._content: QWidget | None = None
        self.heading = configured(QToolButton(), text=without_mnemonic(title), checkable=True, role="fold")
        self.heading.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.heading.toggled.connect(self._toggle)
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 2, 0, 0)
        self._layout.setSpacing(2)
        self._layout.addWidget(self.heading)
        self._toggle(False)
        self.heading.setChecked(is_open)

    def _toggle(self, is_open: bool) -> None:
        if not is_open and refusals(self):  # a refused entry stays in view
            self.heading.setChecked(True)
            return
        self.heading.setIcon(icon("chevron-down" if is_open else "chevron-right", "quiet"))
        if is_open and self._content is None:
            self._content = self._build()
            self._content.setContentsMargins(0, 2, 0, 6)
            self._layout.addWidget(self._content)
        if self._content:
            self._content.setVisible(is_open)
