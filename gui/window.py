"""The one window: the project's members, and the steps of the one that is picked."""

from collections.abc import Callable
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QAction, QActionGroup, QCloseEvent, QDragEnterEvent, QDropEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QMainWindow, QMenu, QSplitter, QStackedWidget, QVBoxLayout, QWidget

from engine.calc.check import Status
from engine.calc.errors import KeyPath
from gui.adding import AddMenu
from gui.dialogs import about, button, settled
from gui.document import Document
from gui.files import OPENS, Files, examples, recent_files
from gui.folders import settings
from gui.icons import icon
from gui.look import THEMES, apply_look
from gui.recovery import Recovery
from gui.results.checks import first_with
from gui.results.page import WARNINGS as WARNINGS_TOPIC
from gui.results.page import ResultsPage
from gui.results.status import checks_for
from gui.results.verdict import ENTRIES, WARNINGS
from gui.steps import RESULTS
from gui.theme import without_mnemonic
from gui.toolbar import ProjectBar
from gui.tree import PROJECT, REPORT, ProjectTree
from gui.widgets.notice import NoticeBox
from gui.workspace import Workspace

if TYPE_CHECKING:
    from gui.start_page import StartPage

_Key = QKeySequence.StandardKey


class MainWindow(QMainWindow):
    def __init__(self, awaits_file: bool = False) -> None:
        super().__init__()
        apply_look(self)
        self.document = document = Document(self)
        document.units = "US" if settings().value("units") == "US" else "SI"
        self.recovery = Recovery(document)
        self.files = Files(self, document, self.recovery)
        self.add_menu = AddMenu(self, document)
        self.tree, self.workspace = ProjectTree(document), Workspace(document)
        self._across, self._pages = QSplitter(handleWidth=1), QStackedWidget()
        self.refusal = NoticeBox("fail", button("Show", self._show_entry), button("Discard", self._discard_entry))
        self._lay_out(QWidget() if awaits_file else self.start_page)
        self._make_menus()
        self._make_toolbar()
        self.setAcceptDrops(True)
        self.tree.chosen.connect(self._show_item)
        document.opening.connect(self._put_away)
        document.opened.connect(self._show_opened)
        document.ledger.changed.connect(self._show_refusal)
        document.ledger.show_asked.connect(self._show_entry)
        for signal in (document.changed, document.saved, document.undo_stack.cleanChanged):
            signal.connect(self._show_state)
        QApplication.styleHints().colorSchemeChanged.connect(self._recolour, Qt.ConnectionType.QueuedConnection)
        self._show_state()

    @property
    def editor(self) -> QWidget:
        return self.workspace.editor

    @property
    def results(self) -> ResultsPage:
        return self.workspace.results

    @cached_property
    def start_page(self) -> "StartPage":
        from gui.start_page import StartPage

        return StartPage(self.files, self._new_girder)

    def begin(self, path: Path | None) -> None:
        """Unsaved work comes first."""
        if not self.files.recover() and path:
            self.files.open(path)
        if not self._is_working:
            self._put_up_start_page()

    def _lay_out(self, first: QWidget) -> None:
        self._across.addWidget(self.tree)
        self._across.addWidget(self.workspace)
        self._across.setStretchFactor(1, 1)
        self._pages.addWidget(first)
        self._pages.addWidget(self._across)
        layout = QVBoxLayout(whole := QWidget())
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self._pages, 1)
        layout.addWidget(self.refusal)  # at the foot, so that nothing moves from under the mouse when it appears
        self.setCentralWidget(whole)
        room = self.screen().availableGeometry()
        self.resize(min(room.width(), 1700), min(room.height() - 30, 1000))
        self._across.setSizes([tree := max(190, self.width() // 8), self.width() - tree])
        saved = settings()
        for key, restore in (("geometry", self.restoreGeometry), ("members", self._across.restoreState)):
            if isinstance(state := saved.value(key), QByteArray):  # a damaged file must not stop the start
                restore(state)

    def _make_menus(self) -> None:
        files, tree, stack, bar = self.files, self.tree, self.document.undo_stack, self.menuBar()
        menu = bar.addMenu("&File")
        self._file_actions = [
            menu.addAction("&New", _Key.New, files.new),
            menu.addAction("&Open…", _Key.Open, files.choose),
            menu.addAction("&Save", _Key.Save, files.save),
        ]
        menu.addAction("Save &as…", "Ctrl+Shift+S", files.save_as)
        self._listing(menu.addMenu("&Recent files"), lambda: {file: str(file) for file in recent_files()})
        self._listing(menu.addMenu("&Examples"), examples)
        menu.addAction("S&tart page", self._show_start_page)
        menu.addSeparator()
        menu.addAction("&Quit", "Ctrl+Q", self.close)
        menu = bar.addMenu("&Edit")
        self._undo_actions = [stack.createUndoAction(self), stack.createRedoAction(self)]
        for action, text, keys in zip(
            self._undo_actions, ("Undo", "Redo"), (["Ctrl+Z"], ["Ctrl+Y", "Ctrl+Shift+Z"]), strict=True
        ):
            action.setShortcuts([QKeySequence(each) for each in keys])
            action.setIconText(text)
            menu.addAction(action)
        menu.addSeparator()
        on_items = [
            menu.addAction("Re&name", "F2", tree.start_renaming),
            menu.addAction("D&uplicate", "Ctrl+D", tree.duplicate),
            menu.addAction("&Delete", _Key.Delete, tree.remove),
        ]
        for action in (on_items[0], on_items[-1]):  # in a table, these keys are its own
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        tree.addActions([self.add_menu.menuAction(), *on_items])
        tree.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        bar.addMenu(self.add_menu)
        self._make_view_menu(bar.addMenu("&View"))
        menu = bar.addMenu("&Report")
        menu.addAction("&Preview", "Ctrl+R", lambda: tree.choose(REPORT))
        menu.addAction("&Export report…", "Ctrl+E", partial(self._report_task, "export"))
        menu.addAction("Production &sheet…", self._export_sheet)
        menu.addSeparator()
        for text, task in (
            ("&Countersign…", "countersign"),
            ("&Verify…", "verify"),
            ("Make a self-signed &identity…", "make_identity"),
        ):
            menu.addAction(text, partial(self._report_task, task))
        menu = bar.addMenu("&Help")
        menu.addAction("&Help on this step", "F1", self._help)
        menu.addAction("&Manual", partial(self._show_manual, "README.md"))
        menu.addAction("&Third-party notices", partial(self._show_manual, "third-party.md"))
        menu.addAction("&About", lambda: about(self))

    def _listing(self, menu: QMenu, titles: Callable[[], dict[Path, str]]) -> None:
        def fill() -> None:
            menu.clear()
            for file, title in titles().items():
                menu.addAction(without_mnemonic(title), partial(self.files.open, file))

        menu.aboutToShow.connect(fill)

    def _make_view_menu(self, menu: QMenu) -> None:
        menu.addAction("&Next step", "Ctrl+PgDown", lambda: self._turn_to(self._step_number + 1))
        menu.addAction("&Previous step", "Ctrl+PgUp", lambda: self._turn_to(self._step_number - 1))
        for number in range(10):
            self.addAction(f"Step {number + 1}", f"Ctrl+{(number + 1) % 10}", partial(self._turn_to, number))
        themes, only_one = menu.addMenu("&Theme"), QActionGroup(self)
        for theme in THEMES:
            action = only_one.addAction(themes.addAction(f"&{theme}", partial(self.set_theme, theme)))
            action.setCheckable(True)
            action.setChecked(settings().value("theme", THEMES[0]) == theme)

    def _make_toolbar(self) -> None:
        actions: list[QAction] = [*self._file_actions, *self._undo_actions]
        for action, name in zip(actions, ("file-plus", "folder-open", "save", "undo-2", "redo-2"), strict=True):
            action.setIcon(icon(name))
        groups = self._file_actions, self._undo_actions
        self.bar = ProjectBar(self.document, groups, lambda: self.tree.choose(REPORT), self._export_sheet)
        self.units, self.verdict = self.bar.units, self.bar.verdict
        self.verdict.linkActivated.connect(self._show_counted)
        self.addToolBar(self.bar)
        self.bar.setVisible(self._is_working)

    @property
    def _is_working(self) -> bool:
        return self._pages.currentWidget() is self._across

    @property
    def _step_number(self) -> int:
        return self.workspace.steps.index(self.workspace.step) if self._is_working else 0

    def _turn_to(self, number: int) -> None:
        if self._is_working and 0 <= number < len(self.workspace.steps):
            self.workspace.turn_to(number)

    def _help(self) -> None:
        self._show_manual(self.workspace.step.manual if self._is_working else "first-girder.md")

    def _show_manual(self, page: str) -> None:
        from gui.manual import Manual

        Manual(self, page).show()

    def set_theme(self, theme: str) -> None:
        settings().setValue("theme", theme)
        self._recolour()

    def _report_task(self, name: str) -> None:
        from gui.report import tasks

        if name != "export" or settled(self):
            getattr(tasks, name)(self, self.document)

    def _export_sheet(self) -> None:
        from gui.production import export_sheet

        path = self.tree.path
        export_sheet(self, self.document, str(path[1]) if path[:1] == ("girders",) else None)

    def _new_girder(self) -> None:
        if self.files.new():
            self.add_menu.girder()

    def _show_start_page(self) -> None:
        if self.files.new():
            self._put_up_start_page()

    def _put_up_start_page(self) -> None:
        if self._pages.indexOf(self.start_page) < 0:
            self._pages.addWidget(self.start_page)
        self._pages.setCurrentWidget(self.start_page)
        self.bar.hide()

    def _put_away(self) -> None:
        """So that no page is built for the old project's item in the new project."""
        self.tree.blockSignals(True)
        self.workspace.forget()

    def _show_opened(self) -> None:
        project = self.document.project
        groups = ("decks", "girders", "studies", "anchors", "sections", "materials")
        first: KeyPath = next(((group, name) for group in groups for name in getattr(project, group)), PROJECT)
        self.tree.choose(first)
        self.tree.blockSignals(False)
        self.tree.path = first
        self._show_item(first)
        self._show_state()

    def _show_item(self, path: KeyPath) -> None:
        self._pages.setCurrentWidget(self._across)
        self.bar.show()
        self.workspace.show_item(path)

    def _recolour(self) -> None:
        apply_look(self)
        self.removeToolBar(self.bar)
        self.bar.deleteLater()
        self._make_toolbar()
        self.tree.refill()
        if old := vars(self).pop("start_page", None):  # its icons have the old colours
            if not self._is_working:
                self._put_up_start_page()
            self._pages.removeWidget(old)
            old.deleteLater()
        if self._is_working:
            self.workspace.rebuild()
        self.document.analysed.emit()

    def _show_refusal(self) -> None:
        refused = list(self.document.ledger.refused.values())
        more = f" (and {len(refused) - 1} more)" * (len(refused) > 1)
        self.refusal.say(
            f"This entry was not accepted, so the results leave it out. {refused[0]}{more}" if refused else ""
        )

    def _show_entry(self, key: KeyPath | None = None) -> None:
        ledger = self.document.ledger
        if key := key or next(iter(ledger.refused or ledger.entries), None):
            if place := ledger.entries[key].place:
                self.tree.choose(place.path)
                self.workspace.open(place)
            self.workspace.show_field(key)

    def _discard_entry(self) -> None:
        self.document.ledger.give_up(*list(self.document.ledger.refused)[:1])

    def _show_state(self) -> None:
        document = self.document
        self.setWindowTitle(f"{document.name}[*] – GeoGirder")
        self.setWindowModified(document.is_modified)

    def _show_counted(self, link: str) -> None:
        """Go to the first of what the verdict counts."""
        if link == ENTRIES:
            self._show_entry()
            return
        if self.tree.path == REPORT:
            self.tree.choose(PROJECT)
        if link == WARNINGS:
            self.workspace.show_topic(WARNINGS_TOPIC)
            return
        here, anywhere = (checks_for(self.document, path) for path in (self.tree.path, PROJECT))
        if found := first_with(here, Status(link)) or first_with(anywhere, Status(link)):
            self.tree.choose(found.path)
            self.workspace.show_check(found)
        else:
            self.workspace.go(RESULTS)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.toLocalFile().lower().endswith(OPENS) for url in event.mimeData().urls()[:1]):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self.files.open(Path(event.mimeData().urls()[0].toLocalFile()))

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_leave():
            event.ignore()
            return
        saved = settings()
        saved.setValue("geometry", self.saveGeometry())
        saved.setValue("members", self._across.saveState())
        self.recovery.close()
