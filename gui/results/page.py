"""The Results step: the checks, always in view, beside the picked one or any other topic."""

from functools import partial

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSplitter, QVBoxLayout, QWidget

from engine.calc.blocks import Block, Heading, Text
from engine.calc.check import Check
from engine.calc.errors import KeyPath
from engine.calc.result import ItemResult
from gui.document import Document
from gui.editors.base import inputs_width
from gui.forms.places import notice_in_words
from gui.results.check_view import CheckView
from gui.results.checks import CheckList
from gui.results.topics import Shown, TopicsView, own_topics, run_topics
from gui.theme import fade
from gui.widgets.notice import NoticeBox

CHECK, DERIVATION, WARNINGS = "Selected check", "Derivation", "Warnings"


def _derivation(item: ItemResult, check: Check) -> list[Block]:
    blocks = item.derivation(check) or [
        Text("This check has no derivation beyond the working that stands beside its plot.", "note")
    ]
    return [Heading(check.title), *blocks]


class ResultsPage(QSplitter):
    """It lasts as long as the window, and does nothing while it is hidden."""

    def __init__(self, document: Document) -> None:
        super().__init__(childrenCollapsible=False, handleWidth=1)
        self._document = document
        self._path: KeyPath = ()
        self.checks, self.check, self.problem = CheckList(document), CheckView(document), NoticeBox("fail")
        self.topics = TopicsView(document, (CHECK, self.check))
        layout = QVBoxLayout(left := QWidget())
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.problem)
        layout.addWidget(self.topics, 1)
        self.checks.setMinimumWidth(300)
        self.addWidget(left)
        self.addWidget(self.checks)
        self.setStretchFactor(0, 1)
        self.setSizes([600, inputs_width(self)])
        self.checks.picked.connect(self._show_picked)
        self.topics.chips.chosen.connect(self._show_check)
        document.changed.connect(self._show_checks)
        document.ledger.changed.connect(self._show_checks)
        document.analysed.connect(self.refresh)
        document.warned.connect(self.refresh)

    def show_item(self, path: KeyPath) -> None:
        if path != self._path:
            self._path = path
            self.topics.forget()
            self.refresh()

    def show_topic(self, title: str) -> None:
        self.topics.show_topic(title)
        self._show_check()

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def refresh(self) -> None:
        if self.isHidden():
            return
        document, path = self._document, self._path
        outdated = ", so these results are out of date" * bool(document.analysis)
        problem = document.problem_text
        self.problem.say(problem and f"The project cannot be analysed{outdated}. {problem}")
        fade(self.checks, document.problem is not None)
        self.checks.show_checks(path)
        self._show_topics()
        self._show_check()

    def _show_topics(self) -> None:
        document, path, found = self._document, self._path, self.checks.current
        notices = [Text(notice_in_words(notice, document), "warning") for notice in document.warnings]
        title = f"{WARNINGS} ({len(notices)})"
        if not notices and (document.awaits_warnings or document.analysis is None):
            title, notices = WARNINGS, [Text("The warnings are not known yet.", "note")]
        notices = notices or [Text("There are no warnings.", "note")]
        topics = [Shown(title, lambda: notices), *own_topics(document, path)]
        if found and found.path[0] == "girders" and (item := document.result(found.path)):
            topics.insert(0, Shown(DERIVATION, partial(_derivation, item, found.check)))
        self.topics.show_topics([*topics, *run_topics(document, path)])

    def _show_checks(self) -> None:
        if not self.isHidden():
            self.checks.show_checks(self._path)
            self._show_check()

    def _show_check(self) -> None:
        if self.topics.current is None:
            self.check.show_check(self._path, self.checks.current)

    def _show_picked(self) -> None:
        self._show_topics()
        if not (self.topics.current and self.topics.current.title == DERIVATION):
            self.show_topic(CHECK)
