"""The kinds of field: text and numbers, counts, ticks and choices."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QLabel,
    QLineEdit,
    QPlainTextEdit,
    QToolButton,
)

from engine.calc.errors import InputError, KeyPath
from engine.calc.units import Unit
from gui.forms.field import Field, Setter
from gui.forms.schema import Entry
from gui.forms.source import Source
from gui.forms.text import cause_of, typed, when_empty
from gui.forms.words import choice_words, choices_under, size_name
from gui.icons import icon
from gui.theme import configured
from gui.widgets.chooser import Chooser

_ENTER_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_STEPS = {Qt.Key.Key_Up: 1, Qt.Key.Key_Down: -1}


class LineField(Field):
    """Text, a number, or a list of numbers. What is not retyped is not written, so display rounding never sticks."""

    _is_committing = False
    takes_text: Callable[[str], bool] | None = None  # is offered the text first, and says whether it dealt with it

    def build(self) -> None:
        self.input, self._unit = QLineEdit(), configured(QLabel(), role="quiet")
        self.input.setMinimumWidth(60)
        self.input.setAccessibleName(self.entry.shown.label)
        self.input.editingFinished.connect(self.finish)
        self.input.textEdited.connect(self._on_typing)
        self.input.installEventFilter(self)
        self.setFocusProxy(self.input)
        self.row.addWidget(self.input, 1)
        if self.entry.shown.unit is not Unit.NONE:
            self._unit.setMinimumWidth(self.fontMetrics().horizontalAdvance("kN/m²") + 2)
            self.row.addWidget(self._unit)
        self.input.setPlaceholderText(self.source.words.text(when_empty(self.entry)))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """While something is typed, Enter takes it and Esc gives it up. Neither then closes a dialog."""
        if event.type() == QEvent.Type.KeyPress and isinstance(event, QKeyEvent) and self.input.text() != self._text:
            if event.key() in _ENTER_KEYS:
                self.finish()
                return True
            if event.key() == Qt.Key.Key_Escape:
                self.show_stored()
                return True
        return super().eventFilter(watched, event)

    def what_is_typed(self) -> str:
        return self.input.text()

    def show_typed(self, typed: Any) -> None:
        self.input.setText(typed)

    def _on_typing(self) -> None:
        if self.input.text() == self._text:
            self.mark("")
        else:
            self.note_typing()

    def show_value(self, value: Any) -> None:
        unit, system = self.entry.shown.unit, self.source.units
        self._unit.setText(unit.label(system))
        if self.entry.kind == "names":
            self._text = "; ".join(value or ())
        elif self.entry.kind == "numbers":
            self._text = "; ".join(typed(item, unit, system) for item in value or ())
        elif name := size_name(self.source, self.path):
            self._text = name
            self._unit.setText("")
        else:
            self._text = (value or "") if self.entry.kind == "text" else typed(value, unit, system)
        self.input.setText(self._text)
        self.input.setCursorPosition(0)
        if self.input.hasFocus():  # so that the next number typed takes its place
            self.input.selectAll()

    def finish(self) -> None:
        if self._is_committing or self.input.text() == self._text:
            return
        self._is_committing = True  # a question that the edit raises takes the focus, which would commit it again
        try:
            if (self.takes_text and self.takes_text(self.input.text())) or self.commit(self._read):
                self.show_stored()  # the edit may have led to another value than was typed, or to the same as before
        except InputError as error:
            self.mark(cause_of(error, self.path, self.source))
        finally:
            self._is_committing = False

    def _read(self) -> Any:
        from engine.exchange.entry import read_entries, read_entry

        text, unit, system = self.input.text().strip(), self.entry.shown.unit, self.source.units
        if not text and self.entry.optional:
            return None
        if self.entry.kind == "names":
            return [name.strip() for name in text.split(";") if name.strip()]
        if self.entry.kind == "numbers":
            return read_entries(text, unit, system)
        if not text and self.entry.kind != "text":
            raise InputError.at(self.path, "It needs a number.")
        return text if self.entry.kind == "text" else read_entry(text, unit, system)


class ProseField(Field):
    def build(self) -> None:
        self.input = QPlainTextEdit()
        self.input.setTabChangesFocus(True)
        self.input.setFixedHeight(96)
        self.input.installEventFilter(self)
        self.input.modificationChanged.connect(lambda is_typed: self.note_typing() if is_typed else None)
        self.setFocusProxy(self.input)
        self.row.addWidget(self.input)

    def show_value(self, value: Any) -> None:
        self.input.blockSignals(True)
        self.input.setPlainText(value or "")
        self.input.blockSignals(False)

    def what_is_typed(self) -> list[str]:
        return self.input.toPlainText().split("\n")

    def show_typed(self, typed: Any) -> None:
        self.show_value("\n".join(typed))

    def finish(self) -> None:
        if self.key in self.source.ledger.entries and self.commit(self.input.toPlainText):
            self.input.document().setModified(False)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusOut:
            self.finish()
        return False


class CountField(LineField):
    """Not a spin box, which drops the keys that it does not like: 2.5 would become 25."""

    def build(self) -> None:
        super().build()
        for name, step, words in (("minus", -1, "One fewer"), ("plus", 1, "One more")):
            stepper = configured(QToolButton(), icon=icon(name), toolTip=words, accessibleName=words)
            stepper.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            stepper.clicked.connect(partial(self._step, step))
            self.row.addWidget(stepper)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.KeyPress and isinstance(event, QKeyEvent) and event.key() in _STEPS:
            self._step(_STEPS[Qt.Key(event.key())])
            return True
        return super().eventFilter(watched, event)

    def _step(self, by: int) -> None:
        self.finish()
        self.input.setText(str(int(self.source.value(self.path) or 0) + by))
        self.finish()

    def _read(self) -> int | None:
        if (number := super()._read()) is not None and number != round(number):
            raise InputError.at(self.path, "It must be a whole number.")
        return None if number is None else round(number)


class FlagField(Field):
    def build(self) -> None:
        self.input = QCheckBox()
        self.input.setAccessibleName(self.entry.shown.label)
        self.input.clicked.connect(self.submit)
        self.row.addWidget(self.input)

    def show_value(self, value: Any) -> None:
        self.input.setChecked(bool(value))

    def what_is_typed(self) -> bool:
        return self.input.isChecked()

    def show_typed(self, typed: Any) -> None:
        self.show_value(typed)

    def submit(self) -> None:
        self.commit(self.input.isChecked)


class ChoiceField(Field):
    """One of the field's own words, or of the names that it may refer to."""

    def build(self) -> None:
        self.input = Chooser()
        self.input.setAccessibleName(self.entry.shown.label)
        self.input.activated.connect(self.submit)
        self.input.installEventFilter(self)
        self.setFocusProxy(self.input)
        self.row.addWidget(self.input)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        is_escape = isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape
        if is_escape and event.type() == QEvent.Type.KeyPress and self.property("problem"):
            self.show_stored()
            return True
        return False

    def _options(self) -> list[tuple[str, str | None]]:
        reference = self.entry.shown.refers_to
        names = self.source.names(reference, self.path) if reference else self.entry.choices
        names = choices_under(self.source.code, self.entry.key, tuple(names), self.source.value(self.path))
        given = [(name if reference else choice_words(self.entry.key, name, self.source.code), name) for name in names]
        if reference == "code":
            given = [(choice_words("code", name), name) for name in names]
        empty = self.source.words.text(when_empty(self.entry)) if len(when_empty(self.entry)) < 28 else "automatic"
        return [*[(empty[:1].upper() + empty[1:], None)] * self.entry.optional, *given]

    def state(self) -> object:
        return self.source.value(self.path), self._options()

    def show_value(self, value: Any) -> None:
        options = self._options()
        self.input.clear()
        for label, name in options:
            self.input.addItem(label, name)
        self.input.view().setMinimumWidth(min(self.input.view().sizeHintForColumn(0) + 24, 620))
        self.input.setCurrentIndex(next((i for i, (_, name) in enumerate(options) if name == value), -1))

    def what_is_typed(self) -> str:
        return self.input.currentText()

    def show_typed(self, typed: Any) -> None:
        self.input.setCurrentText(typed)

    def submit(self) -> None:
        if self.commit(self.input.currentData):
            self.show_value(self.source.value(self.path))  # the choice may have been taken back in a question


def field_for(source: Source, path: KeyPath, entry: Entry, setter: Setter | None = None) -> Field:
    if entry.kind == "choice" or entry.shown.refers_to:
        return ChoiceField(source, path, entry, setter)
    kinds: dict[str, type[Field]] = {"flag": FlagField, "count": CountField}
    return kinds.get(entry.kind, ProseField if entry.is_long else LineField)(source, path, entry, setter)
