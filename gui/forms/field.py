"""One input for one value. A refused entry stays in its field, marked, with the reason below it."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any, TypeAlias

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QVBoxLayout,
    QWidget,
)

from engine.calc.errors import InputError, KeyPath
from gui.dialogs import button
from gui.forms.ledger import Unsettled
from gui.forms.schema import Entry
from gui.forms.source import Source
from gui.forms.text import cause_of
from gui.forms.words import size_name
from gui.theme import plain_label, restyle
from gui.widgets.replacing import discard

if TYPE_CHECKING:  # the readers of entries are loaded when the first is typed
    from engine.exchange.entry import AmbiguousEntry

Setter: TypeAlias = Callable[[Any], object]
_UNDO_KEYS = (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo)


def _put(source: Source, path: KeyPath, value: Any) -> str:
    """Returns why it was refused, if it was."""
    try:
        source.put(path, value)
    except InputError as error:
        return cause_of(error, path, source)
    return ""


class Field(QWidget):
    """Whatever it shows that the source does not hold is noted in the source's ledger."""

    words_changed = Signal(object)  # with the field, whose label is in the code's words

    def __init__(self, source: Source, path: KeyPath, entry: Entry, setter: Setter | None = None) -> None:
        super().__init__()
        self.source, self.path, self.entry, self.key = source, path, entry, source.key_of(path)
        self.setObjectName("/".join(map(str, path)))
        self._setter = setter or (lambda value: source.put(path, value))
        self._is_plain = setter is None
        self._reason: QLabel | None = None
        self._answers: QWidget | None = None
        self.row = QHBoxLayout()
        self.row.setSpacing(4)
        self.column = QVBoxLayout(self)
        self.column.setContentsMargins(0, 0, 0, 0)
        self.column.setSpacing(2)
        self.column.addLayout(self.row)
        self.build()
        self._shown, self._worded_for = self.state(), (source.code, source.units)
        self.show_value(source.value(path))
        if unsettled := source.ledger.entries.get(self.key):
            self.show_typed(unsettled.typed)
            self._show_reason(unsettled.reason)
        source.changed.connect(self.refresh)
        source.ledger.finish_asked.connect(self.finish)
        source.ledger.retry_asked.connect(self._on_retry_asked)
        source.ledger.given_up.connect(self._on_given_up)

    def build(self) -> None:
        raise NotImplementedError

    def show_value(self, value: Any) -> None:
        raise NotImplementedError

    def what_is_typed(self) -> Any:
        return None

    def show_typed(self, typed: Any) -> None:
        """Put back what `what_is_typed` gave."""

    def finish(self) -> None:
        """Commit what is being typed."""

    def submit(self) -> None:
        """Commit what it shows, also if that was refused before."""
        self.finish()

    def state(self) -> object:
        """All that its look depends on."""
        return self.source.value(self.path), self.source.units, size_name(self.source, self.path)

    def refresh(self) -> None:
        if self._worded_for != (now := (self.source.code, self.source.units)):
            self._worded_for = now
            self.words_changed.emit(self)
        if (state := self.state()) != self._shown:
            self._shown = state
            self.show_stored()

    def show_stored(self) -> None:
        self.mark("")
        self.show_value(self.source.value(self.path))

    def commit(self, read: Callable[[], Any]) -> bool:
        from engine.exchange.entry import AmbiguousEntry

        before = self.source.ledger.entries.pop(self.key, None)  # the setter may itself ask that entries be settled
        put = None
        try:
            value = read()
            put = partial(_put, self.source, self.path, value) if self._is_plain else None
            self._setter(value)
        except InputError as error:
            self._show_reason(cause_of(error, self.path, self.source))
            self._note(put)
            if isinstance(error, AmbiguousEntry) and isinstance(self.what_is_typed(), str):
                self._offer(error)
            return False
        self.mark("")
        if before:
            self.source.ledger.changed.emit()
        return True

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """A text box would keep Undo and Redo for itself. Unless it is being typed in, they are the project's."""
        if event.type() != QEvent.Type.ShortcutOverride or not isinstance(event, QKeyEvent):
            return False
        if event.modifiers() == Qt.KeyboardModifier.ControlModifier and event.key() == Qt.Key.Key_E:
            return True  # it exports the report, though on X11 a text box would take it for End
        line = self.findChild(QLineEdit)
        return line is not None and not line.isModified() and any(map(event.matches, _UNDO_KEYS))

    def mark(self, reason: str) -> None:
        """With no reason, the field is settled."""
        self._show_reason(reason)
        if reason:
            self.note_typing()
        else:
            self.source.ledger.strike(self.key)

    def note_typing(self) -> None:
        self._note(None)

    def _note(self, put: Callable[[], str] | None) -> None:
        ledger, reason, held = self.source.ledger, self.property("problem") or "", self.source.held_at(self.path)
        label = ", ".join([*self.source.owners_of(self.path), self.entry.shown.label])
        ledger.note(self.key, Unsettled(label, self.what_is_typed(), reason, held, ledger.place, put))

    def _on_retry_asked(self) -> None:
        if self.key in self.source.ledger.refused and self.isVisible():
            self.submit()

    def _on_given_up(self, key: KeyPath) -> None:
        if key == self.key:
            self.show_stored()

    def _show_reason(self, reason: str) -> None:
        self.setProperty("problem", reason)
        if self._answers:
            discard(self._answers)
            self._answers = None
        if reason and self._reason is None:
            self._reason = plain_label(tone="fail")
            self.column.addWidget(self._reason)
        if self._reason:
            self._reason.setText(f"✖ {reason}")
            self._reason.setVisible(bool(reason))
            restyle(self.focusProxy() or self, refused=bool(reason))

    def _offer(self, question: "AmbiguousEntry") -> None:
        def answer(reading: str) -> None:
            self.show_typed(self.what_is_typed().replace(question.typed, reading, 1))
            self.finish()

        self._answers = QWidget()
        row = QHBoxLayout(self._answers)
        row.setContentsMargins(0, 0, 0, 0)
        for reading in question.readings:
            row.addWidget(made := button(reading, partial(answer, reading)))
            made.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # or leaving the field would ask anew, under the mouse
        self.column.addWidget(self._answers)
