"""What would cure the picked check, each with its effect and a button that applies it."""

import threading
from contextlib import suppress
from functools import partial
from html import escape
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QLabel, QPushButton, QVBoxLayout, QWidget

from engine.calc.check import Status, format_utilisation
from engine.calc.errors import InputError
from engine.calc.progress import Cancelled, Update
from engine.calc.units import with_display_units
from engine.model.project import Project
from gui.dialogs import button, settled, showing_problems
from gui.document import Document
from gui.icons import icon
from gui.results.status import Found
from gui.theme import colour, configured, plain_label
from gui.widgets.replacing import replace_in

if TYPE_CHECKING:
    from engine.studies.cures import Offer

_MOST_SHOWN = 2
_AFTER = 150  # ms, so that stepping through the list starts no search


def _effect(offer: "Offer") -> str:
    ratio = f"{format_utilisation(offer.before)} → {format_utilisation(offer.utilisation)}"
    ratio = "This check then no longer applies" if offer.utilisation is None else ratio
    if not offer.failing:
        return f"{ratio}, and no check fails"
    newly = f". Newly failing: {'; '.join(offer.newly_failing)}" * bool(offer.newly_failing)
    return f"{ratio}, but {offer.failing} other {'check fails' if offer.failing == 1 else 'checks fail'}{newly}"


class Cures(QFrame):
    """Each cure is tried on a copy of the project. That may take seconds, so it has a thread of its own."""

    _found = Signal(object, object)  # the search, and its next offer, or None at its end

    def __init__(self, document: Document) -> None:
        super().__init__()
        configured(self, role="card")
        self._document = document
        self._asked: tuple[Project, Found] | None = None
        self._search: threading.Event | None = None  # set to cancel it
        self.offers: list[Offer] = []
        self.buttons: list[QPushButton] = []
        self._soon = QTimer(self, singleShot=True, interval=_AFTER)
        self._soon.timeout.connect(self._start)
        self._found.connect(self._take, Qt.ConnectionType.QueuedConnection)
        self._rows, self.status = QWidget(), plain_label(tone="quiet")
        self.adopt = button("Adopt this rule", self._adopt, "Let this advice fail the girder when it is exceeded")
        self.design = button("Open the designer", lambda: document.step_asked.emit("Design"))
        self._layout, foot = QVBoxLayout(self), QHBoxLayout()
        self._layout.setContentsMargins(8, 4, 8, 4)
        self._layout.setSpacing(0)
        self._layout.addWidget(self._rows)
        self._layout.addLayout(foot)
        foot.addWidget(self.status, 1)
        for each in (self.adopt, self.design):
            foot.addWidget(configured(each, flat=True))
        self.hide()

    @property
    def is_busy(self) -> bool:
        return self._search is not None

    def show_for(self, found: Found | None) -> None:
        document = self._document
        is_curable = found and found.check.is_exceeded and found.path[0] in ("girders", "anchors")
        if not (found and is_curable and document.project.basis == "design"):
            self._stop()
            self.hide()
            return
        if document.is_stale:  # what is on offer was made from another project
            self._stop()
        elif self._asked is None or self._asked[0] is not document.project or self._asked[1].key != found.key:
            self._stop()
            self._asked, self._search, self.offers = (document.project, found), threading.Event(), []
            self._soon.start()
            self._show_offers()
        self.adopt.setVisible(found.check.status is Status.ADVICE and found.path[0] == "girders")
        self.design.setVisible(found.path[0] == "girders")
        self.setEnabled(not document.is_stale)
        self.show()

    def hideEvent(self, event: QHideEvent) -> None:
        if self._search and not event.spontaneous():
            self._stop()

    def _stop(self) -> None:
        if self._search:
            self._search.set()
        self._asked = self._search = None

    def _start(self) -> None:
        if self._asked and self._search:
            threading.Thread(target=self._look, args=(self._search, *self._asked), daemon=True).start()

    def _look(self, search: threading.Event, project: Project, found: Found) -> None:
        from engine.studies.cures import offers

        def progress(update: Update | None = None) -> None:
            if search.is_set():
                raise Cancelled

        kind: Any = found.path[0]
        last: Exception | None = None
        try:
            for offer in offers(project, str(found.path[1]), found.check.id, kind, progress, quickest_first=True):
                progress()
                self._found.emit(search, offer)
        except (Cancelled, InputError):
            pass
        except Exception as fault:
            last = fault
        with suppress(RuntimeError):  # the window has been closed meanwhile
            self._found.emit(search, last)

    def _take(self, search: threading.Event, offer: "Offer | Exception | None") -> None:
        if search is not self._search:
            return
        if offer is None or isinstance(offer, Exception):
            self._search = None
        else:
            self.offers.append(offer)
            if len(self.offers) >= _MOST_SHOWN and not all(each.failing for each in self.offers):
                search.set()
        self._show_offers()
        if isinstance(offer, Exception):
            raise offer

    def _show_offers(self) -> None:
        """A row that is shown keeps its place, so that no button changes under the mouse."""
        clears = next((offer for offer in self.offers if not offer.failing), None)
        shown = self.offers[:_MOST_SHOWN]
        shown += [clears] if clears and not any(each is clears for each in shown) else []
        old, self._rows, self.buttons = self._rows, QWidget(), []
        rows = QVBoxLayout(self._rows)
        rows.setContentsMargins(0, 0, 0, 0)
        rows.setSpacing(3)
        for offer in shown:
            words = escape(with_display_units(offer.words, self._document.units))
            effect = f'<span style="color:{colour("quiet").name()}">{escape(_effect(offer))}</span>'
            apply = button("Apply", partial(self._apply, offer), "Undo takes it back in one step")
            if offer is clears:
                configured(apply, role="primary", icon=icon("wrench", "on brand"))
            rows.addLayout(row := QHBoxLayout())
            row.addWidget(
                QLabel(f"<b>{words}</b> &nbsp; {effect}", wordWrap=True, textFormat=Qt.TextFormat.RichText), 1
            )
            row.addWidget(configured(apply, minimumWidth=84))
            self.buttons.append(apply)
        replace_in(self._layout, old, self._rows)
        ended = "All checks were run again for each cure." if shown else "No change that was tried cures it."
        trying = "Looking for a cure after which nothing fails…" if shown and not clears else "Trying cures…"
        self.status.setText(trying if self._search else ended)

    def _apply(self, offer: "Offer") -> None:
        asked = self._asked
        if settled(self) and asked and asked[0] is self._document.project:
            self._document.apply(offer.project, "Apply a cure")

    def _adopt(self) -> None:
        if self._asked:
            path = (*self._asked[1].path, "adopted_advice")
            with showing_problems(self, "Adopt"):
                self._document.put(path, [*self._document.value(path), self._asked[1].check.id])
