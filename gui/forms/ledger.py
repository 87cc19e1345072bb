"""Entries that stand in a field but are not part of the project: still being typed, or refused."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, Signal

from engine.calc.errors import KeyPath


class Place(NamedTuple):
    """A page of the window."""

    path: KeyPath
    step: str
    page: int = 0


@dataclass(frozen=True)
class Unsettled:
    label: str
    typed: Any  # what its field shows in place of the stored value
    reason: str = ""  # why it was refused; empty while it is being typed
    stored: object = None  # what the source held at the time
    place: Place | None = None  # the page on which it was typed
    put: Callable[[], str] | None = None  # tries a refused entry again without its field, and says why it still fails

    def __str__(self) -> str:
        typed = f' "{self.typed}"' if isinstance(self.typed, str) and self.typed not in self.reason else ""
        return f"{self.label}{typed}: {self.reason or 'It is not finished.'}"


class Ledger(QObject):
    """An entry outlives its field, so that neither another page nor another row can drop it unseen."""

    changed = Signal()
    finish_asked = Signal()  # each field is to commit what is being typed in it
    given_up = Signal(object)  # the field with this key is to show the stored value again
    retry_asked = Signal()  # each field is to commit its refused entry again
    show_asked = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.entries: dict[KeyPath, Unsettled] = {}
        self.place: Place | None = None

    @property
    def refused(self) -> dict[KeyPath, Unsettled]:
        return {key: entry for key, entry in self.entries.items() if entry.reason}

    def note(self, key: KeyPath, entry: Unsettled) -> None:
        self.entries[key] = entry
        self.changed.emit()

    def strike(self, key: KeyPath) -> None:
        if self.entries.pop(key, None):
            self.changed.emit()

    def retry(self) -> None:
        """After an edit, which may have given what a refused entry lacked."""
        self.retry_asked.emit()
        for key in self.refused:
            if (entry := self.entries.get(key)) and entry.put and (reason := entry.put()):
                self.note(key, replace(entry, reason=reason))

    def carry(self, old: KeyPath, new: KeyPath) -> None:
        """To an item's new name."""
        for key, entry in list(self.entries.items()):
            if entry.place and entry.place.path == old:
                entry = replace(entry, place=entry.place._replace(path=new))
            if key[: len(old)] == old:
                entry = replace(entry, put=None)
            del self.entries[key]
            self.entries[(*new, *key[len(old) :]) if key[: len(old)] == old else key] = entry

    def give_up(self, *keys: KeyPath) -> None:
        for key in keys:
            self.strike(key)
            self.given_up.emit(key)
