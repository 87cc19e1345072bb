"""Pages of results, with a button for each."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtWidgets import QStackedWidget, QVBoxLayout, QWidget

from engine.calc.blocks import Block, Text, Topic
from engine.calc.errors import InputError, KeyPath
from engine.calc.result import ItemResult
from engine.calc.rewording import reworded
from engine.model.project import Project
from gui.background import Latest
from gui.dialogs import question
from gui.document import Document
from gui.forms.places import in_words
from gui.theme import fade
from gui.widgets.block_view import BlockView, ready_to_show, show_blocks
from gui.widgets.chips import Chips
from gui.widgets.notice import NoticeBox

_COUNT = re.compile(r" \((\d+|stale)\)$")
_STALE = "The project has changed since this was run, so the report leaves it out. Run it again, or undo the change."


class Shown(NamedTuple):
    title: str
    build: Callable[[], Sequence[Block]]
    result: ItemResult | None = None
    is_stale: bool = False
    run: str = ""  # the name of the long run that it is of


def own_topics(document: Document, path: KeyPath, wanted: Callable[[Topic], bool] = lambda _: True) -> list[Shown]:
    item = document.result(path)
    topics = [topic for topic in item.topics() if wanted(topic) and not topic.is_input] if item else []
    return [Shown(document.words.text(topic.title), topic.build, item) for topic in topics]


def run_topics(document: Document, path: KeyPath) -> list[Shown]:
    """Those of finite element runs and searches."""
    found = []
    for run, is_stale in document.runs(path):
        of = "" if path[0] == "studies" else f"{run.noun if run.name == path[-1] else run.name}: "
        found += [Shown(of + each.title, partial(_warned, run, each), run, is_stale, run.name) for each in run.topics()]
    return found


def _warned(result: ItemResult, topic: Topic) -> list[Block]:
    return [*(Text(str(notice), "warning") for notice in result.warnings), *topic.build()]


class TopicsView(QWidget):
    """Only the open topic is built, and off the UI thread. A `first` page, a widget, may stand before the topics."""

    def __init__(self, document: Document, first: tuple[str, QWidget] | None = None) -> None:
        super().__init__()
        self._document, self._first = document, [first[0]] if first else []
        self._topics: list[Shown] = []
        self._built_for: object = None
        self._taken: list[Project] = []
        self.chips, self.stale, self.page, self._pages = Chips(), NoticeBox(), BlockView(), QStackedWidget()
        self._pages.addWidget(self.page)
        if first:
            self._pages.addWidget(first[1])
        self._worker = Latest(self)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.chips)
        layout.addWidget(self.stale)
        layout.addWidget(self._pages, 1)
        self.chips.chosen.connect(self._turn)
        self.page.blocks.opened.connect(self._open_detail)
        self.page.blocks.built.connect(self._grey_if_stale)
        self._worker.done.connect(self._show_blocks)
        self._worker.refused.connect(self._show_refusal)
        document.changed.connect(self._grey_if_stale)

    @property
    def current(self) -> Shown | None:
        number = self.chips.current - len(self._first)
        return self._topics[number] if 0 <= number < len(self._topics) else None

    def show_topics(self, topics: Sequence[Shown]) -> None:
        """The open one stays open, whatever count stands in its title."""
        was = _COUNT.sub("", self.chips.titles[self.chips.current]) if self.chips.titles else ""
        self._topics = list(topics)
        titles = [*self._first, *(topic.title + " (stale)" * topic.is_stale for topic in topics)]
        self.chips.show_titles(titles, next((i for i, each in enumerate(titles) if _COUNT.sub("", each) == was), 0))
        self.chips.setVisible(len(titles) > 1)
        self._open()

    def show_topic(self, title: str) -> None:
        """By the start of its title, or by the name of its run."""
        named = [i for i, each in enumerate(self.chips.titles) if each.startswith(title)]
        runs = [i for i, each in enumerate(self._topics, len(self._first)) if title and each.run == title]
        self.chips.show_titles(self.chips.titles, [*runs, *named, 0][0])
        self._turn()

    def forget(self) -> None:
        """It is to show another item, or other colours."""
        self.page.blocks.memory.clear()
        self.page.blocks.station = self._built_for = None

    def _turn(self) -> None:
        self.page.verticalScrollBar().setValue(0)
        self._open()

    def _open(self) -> None:
        topic = self.current
        self._pages.setCurrentIndex(int(topic is None and bool(self._first)))
        fade(self._pages, self._document.problem is not None)
        self.stale.say(_STALE if topic and topic.is_stale else "")
        built_for = topic and (topic.title, id(topic.result or topic.build), self._document.units)
        if topic is None:
            self._worker.drop()
        elif built_for != self._built_for:
            self._held = topic  # so that its id is not given to another
            self._worker.start(partial(ready_to_show, topic.build))
        self._built_for = built_for
        self._grey_if_stale()

    def _grey_if_stale(self) -> None:
        self.page.blocks.setEnabled(not self._document.is_stale and not self._worker.is_busy)

    def _show_blocks(self, blocks: Sequence[Block]) -> None:
        self.page.blocks.show_blocks(blocks, self._document.units, self._document.words)

    def _show_refusal(self, error: InputError) -> None:
        self._show_blocks([Text(in_words(error, self._document), "warning")])

    def _open_detail(self, key: str) -> None:
        if (topic := self.current) and (result := topic.result):
            candidate = getattr(result, "project_for", lambda key: None)(key)  # of a search
            accept = candidate and partial(self._take, candidate, topic.is_stale)
            blocks = [reworded(block, self._document.words) for block in result.detail(key)]
            show_blocks(self, result.name, blocks, self._document.units, accept)

    def _take(self, candidate: Project, is_stale: bool) -> None:
        """A candidate is a whole project, made from the one that was searched."""
        text = "This design was found before your latest edits. Taking it undoes them."
        is_edited = is_stale and not any(self._document.project is each for each in self._taken)
        if not is_edited or question(self, "Take a design", text, "Take it"):
            self._taken.append(candidate)
            self._document.apply(candidate, "Take a design")
