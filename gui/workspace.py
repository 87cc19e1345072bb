"""The picked item's steps, and the page of the open one."""

from collections.abc import Iterator
from functools import partial

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtWidgets import (
    QApplication,
    QButtonGroup,
    QFrame,
    QHBoxLayout,
    QScrollArea,
    QToolButton,
    QVBoxLayout,
    QWidget,
)
from shiboken6 import isValid

from engine.calc.check import Status
from engine.calc.errors import KeyPath
from gui.background import Latest
from gui.document import Document
from gui.editors.base import Editor
from gui.forms.field import Field
from gui.forms.layout import Fold
from gui.forms.ledger import Place
from gui.icons import icon
from gui.results.cures import Cures
from gui.results.page import ResultsPage
from gui.results.status import Found, checks_for
from gui.results.strip import CheckStrip
from gui.slices import Slices, putting_off
from gui.steps import RESULTS, Page, Step, steps_of
from gui.theme import configured, tooltip
from gui.widgets.block_view import Blocks
from gui.widgets.chips import Chips
from gui.widgets.drawing_view import DrawingView
from gui.widgets.notice import NoticeBox
from gui.widgets.replacing import discard

_PAINTED_WITHIN = 100  # ms
_SLICE = 0.006  # s
_WITHOUT_CHECKS = ((), ("report",), ("studies",))


class Workspace(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.place = Place((), "")
        self.steps: list[Step] = []
        self.buttons: dict[str, QToolButton] = {}
        self.results = ResultsPage(document)
        self.editor: QWidget = self.results
        self.strip: CheckStrip | None = None
        self.pages: Chips | None = None
        self.missing: NoticeBox | None = None
        self._built_for: object = None
        self._last: dict[KeyPath, Place] = {}
        self._last_page: dict[str, int] = {}  # by step
        self._bar, self._group = configured(QFrame(), role="bar"), QButtonGroup(self)
        self._row, self._layout = QHBoxLayout(self._bar), QVBoxLayout(self)
        for layout in (self._row, self._layout):
            layout.setContentsMargins(0, 0, 0, 0)
            layout.setSpacing(0)
        self._layout.addWidget(self._bar)
        self._layout.addWidget(self.results, 1)
        self._group.idClicked.connect(self.turn_to)
        # A page is built in slices, between which the window answers, and is shown when it is whole.
        self._mounted: QWidget = self.results
        self._unshown: list[Fold] = []  # of the page that is opening: a long panel is slow to show whole
        self._opening = Slices(self, _SLICE)
        self._opening.finished.connect(self._let_paint)  # also after a fault in one of its slices
        document.ledger.changed.connect(self._mark_steps)
        document.changed.connect(self._follow)
        document.analysed.connect(self._mark_steps)
        document.extra_added.connect(self._show_run)
        document.step_asked.connect(self.go)

    @property
    def step(self) -> Step:
        return next(step for step in self.steps if step.title == self.place.step)

    @property
    def is_busy(self) -> bool:
        """The page is still working out what to show."""
        workers, pages = self.editor.findChildren(Latest), self.editor.findChildren(Blocks)
        workers += self.editor.findChildren(Cures)  # type: ignore[arg-type]
        is_working = any(each.is_busy for each in workers) or any(each.is_building for each in pages)
        return is_working or self.is_opening

    @property
    def is_opening(self) -> bool:
        return self._opening.is_running

    def forget(self) -> None:
        """Another project is open."""
        self._last.clear()
        self._last_page.clear()
        self.place, self._built_for = Place((), ""), None
        self.results.checks.wanted = None
        self.results.topics.show_topic("")
        self._mount(None)
        self._reveal()
        self.results.hide()

    def rebuild(self) -> None:
        """In new colours."""
        self._built_for = None
        self.results.check.forget()
        self.results.topics.forget()
        self.open(self.place)

    def show_item(self, path: KeyPath) -> None:
        """At the step where it was left; else at the step of the last item of its kind, to compare the two."""
        alike = self.place._replace(path=path) if self.place.path[:1] == path[:1] else None
        if alike != self.place or self._built_for is None:
            self.open(alike or self._last.get(path) or Place(path, RESULTS if path[:1] == ("girders",) else ""))

    def go(self, step: str, page: int = 0) -> None:
        self.open(Place(self.place.path, step, page))

    def turn_to(self, number: int) -> None:
        """A step opens on the page at which it was left."""
        title = self.steps[number].title
        self.open(Place(self.place.path, title, self._last_page.get(title, 0)), is_gradual=True)

    def show_topic(self, title: str) -> None:
        self.go(RESULTS)
        self.results.show_topic(title)

    def show_check(self, found: Found) -> None:
        self.go(RESULTS)
        self.results.checks.pick(found)

    def open(self, place: Place, is_gradual: bool = False) -> None:
        self._document.ledger.finish_asked.emit()
        if self._document.value(place.path) is not None:  # what was being typed may have renamed it
            self._show(place)
            if not is_gradual:
                self._reveal()

    def show_field(self, key: KeyPath) -> None:
        """Bring the field with this key into view, through the rows and folds that hold it."""
        from gui.forms.table import RowTable

        for _ in key:
            for rows in self.editor.findChildren(RowTable):
                if key[: len(rows.path)] == rows.path and len(key) > len(rows.path):
                    rows.select(key[len(rows.path)])
            if fields := [each for each in self.editor.findChildren(Field) if each.key == key]:
                QTimer.singleShot(0, fields[-1], partial(_bring_up, fields[-1]))
                return
            for fold in self.editor.findChildren(Fold):
                fold.heading.setChecked(True)

    def _show(self, place: Place) -> None:
        document = self._document
        self.steps = steps_of(document.project, place.path)
        step = next((step for step in self.steps if step.title == place.step), self.steps[0])
        self.place = place = Place(place.path, step.title, place.page if place.page < len(step.pages) else 0)
        self._last[place.path] = document.ledger.place = place
        self._last_page[step.title] = place.page
        page = step.pages[place.page] if step.pages else None
        if (built_for := (place, page and page.about, document.project.code)) != self._built_for:
            self._built_for = built_for
            self.results.show_item(place.path)
            self._mount(page)
        if self.pages and self.missing:
            self.pages.show_titles([each.title for each in step.pages] * (len(step.pages) > 1), place.page)
            self.missing.say(step.missing or "")
        self._mark_steps()

    def _mount(self, page: Page | None) -> None:
        """Begin to build it. With no page, the results are shown."""
        if self.editor is not self._mounted and self.editor is not self.results:  # the user did not wait for it
            self.editor.deleteLater()
        self.editor = self.results
        self.strip = self.pages = self.missing = None
        if page:
            with putting_off() as rest:
                self.editor = editor = page.make(self._document)
            # Until it is adopted nothing owns it, and the collector could destroy it on any thread.
            self.destroyed.connect(editor.deleteLater)
            editor.unbuilt[:0] = [partial(self._adopt, editor), *rest, partial(self._add_strip, editor)]
            self.pages, self.missing = Chips(), NoticeBox()
            self.pages.chosen.connect(lambda page: self.open(self.place._replace(page=page), is_gradual=True))
            (notice := QVBoxLayout()).addWidget(self.missing)
            notice.setContentsMargins(12, 6, 12, 0)
            editor.inputs_column.insertLayout(0, notice)
            editor.inputs_column.insertWidget(0, self.pages)
        self._opening.start(self._open_gradually(self.editor))

    def _adopt(self, editor: Editor) -> None:
        """Early, so that the style sheet reaches its fields one by one."""
        editor.hide()
        editor.setUpdatesEnabled(False)
        self._layout.addWidget(editor, 1)

    def _add_strip(self, editor: Editor) -> None:
        if self.place.path[:1] not in _WITHOUT_CHECKS:
            self.strip = CheckStrip(self._document, self.place.path)
            self.strip.picked.connect(self.show_check)
            editor.picture_column.addWidget(self.strip)

    def _open_gradually(self, editor: QWidget) -> Iterator[bool]:
        while isinstance(editor, Editor) and editor.unbuilt:
            editor.build_on()
            yield False
        for child in reversed(editor.findChildren(QWidget)):
            if isValid(child):
                child.ensurePolished()
            yield False
        yield True
        self.setUpdatesEnabled(False)  # the old page stays on the screen while the new one is laid out
        self._unshown = [fold for fold in editor.findChildren(Fold) if fold.heading.isChecked()]
        for fold in self._unshown:
            fold.hide()
        self._exchange_pages(_PAINTED_WITHIN)
        yield True
        while self._unshown:
            self._show_fold()
            QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
            yield False
        QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
        for view in editor.findChildren(DrawingView):
            yield True
            while isValid(view) and view.isVisible() and view.fit_on():
                yield False
        yield True

    def _show_fold(self) -> None:
        if isValid(fold := self._unshown.pop(0)):
            fold.show()

    def _let_paint(self) -> None:
        self._exchange_pages()
        while self._unshown:
            self._show_fold()
        for widget in (self, self.editor):
            widget.setUpdatesEnabled(True)

    def _reveal(self) -> None:
        """At once."""
        if self.is_opening:
            self._opening.stop()
            if isinstance(self.editor, Editor):
                self.editor.finish_building()
            self._let_paint()

    def _exchange_pages(self, keep_for: int = 0) -> None:
        """To take the old page apart while the new one is painted would stall the window, so it may be kept a while."""
        old, self._mounted = self._mounted, self.editor
        if old is not self.editor:
            if (focused := self.window().focusWidget()) and old.isAncestorOf(focused):
                focused.clearFocus()  # or it would pass to the first step's button
            old.hide()
            if old is not self.results:
                self._layout.removeWidget(old)
                QTimer.singleShot(keep_for, old, old.deleteLater) if keep_for else old.deleteLater()
        self.editor.show()

    def _follow(self) -> None:
        if self.steps and self.place.step and self._document.value(self.place.path) is not None:
            old, focused = self.editor, self.window().focusWidget()
            if old is not self._mounted:  # what is left to build was meant for the project as it was
                self._built_for = None
            self._show(self.place)
            self._reveal()
            # A material whose name followed its strength gets a new page, on which the typing should go on.
            if self.editor is not old and focused and isinstance(field := focused.parentWidget(), Field):
                for each in (each for each in self.editor.findChildren(Field) if each.entry == field.entry):
                    QTimer.singleShot(0, each, partial(_bring_up, each))

    def _show_run(self, name: str) -> None:
        if self.place.step != "Design" and not getattr(self.editor, "shows_runs", False):
            self.show_topic(name)

    def _make_buttons(self) -> None:
        while item := self._row.takeAt(0):
            if old := item.widget():
                discard(old)
        for button in self._group.buttons():
            self._group.removeButton(button)
        self.buttons = {}
        for number, step in enumerate(self.steps):
            if step.title == RESULTS:
                self._row.addSpacing(6)
                self._row.addWidget(configured(QFrame(), role="divider", minimumWidth=1, maximumWidth=1))
                self._row.addSpacing(6)
            button = configured(QToolButton(), checkable=True, role="step")
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
            button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            self._group.addButton(button, number)
            self._row.addWidget(button)
            self.buttons[step.title] = button
        self._row.addStretch(1)
        self._bar.setVisible(len(self.steps) > 1)

    def _mark_steps(self) -> None:
        if [step.title for step in self.steps] != list(self.buttons):
            self._make_buttons()
        fails = sum(each.check.status is Status.FAIL for each in checks_for(self._document, self.place.path))
        places = (entry.place for entry in self._document.ledger.refused.values())
        refused = {place.step for place in places if place and place.path == self.place.path}
        for number, step in enumerate(self.steps, 1):
            text, sign, tip = step.title, icon(step.icon, "brand" if step.title == self.place.step else "quiet"), ""
            if step.title in refused:
                sign, tip = icon("circle-x", "fail"), "An entry in this step was not accepted."
            elif step.missing:
                sign, tip = icon("triangle-alert", "warning"), step.missing
            elif step.missing is not None:
                text, tip = f"{text} ✓", "This step is complete."
            elif step.title == RESULTS and fails:
                text, sign = f"{text} ({fails})", icon("circle-x", "fail")
            tip += f" Ctrl+{number % 10}" * (number <= 10)
            configured(self.buttons[step.title], text=text, icon=sign, toolTip=tooltip(tip.strip()))
            self.buttons[step.title].setChecked(step.title == self.place.step)


def _bring_up(field: QWidget) -> None:
    holder = field.parentWidget()
    while holder and not isinstance(holder, QScrollArea):
        holder = holder.parentWidget()
    if isinstance(holder, QScrollArea):
        holder.ensureWidgetVisible(field)
    field.setFocus(Qt.FocusReason.TabFocusReason)
