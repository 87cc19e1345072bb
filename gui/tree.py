"""The project's members, each with its highest utilisation, and then what they are made of."""

from typing import Any

from PySide6.QtCore import QSignalBlocker, QSize, Qt, Signal
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QAbstractItemView, QStyleOptionViewItem, QTreeWidget, QTreeWidgetItem

from engine.calc.check import Status, format_utilisation
from engine.calc.errors import KeyPath
from engine.model.edit import duplicate, edit, free_name, rename
from gui.dialogs import settled, showing_problems
from gui.document import Document
from gui.forms.places import without
from gui.icons import icon
from gui.results.status import counts, rank, tone_of
from gui.theme import colour, configured, tooltip

# Each group's heading and icon. A new kind of member takes a line here, and its steps in `gui.steps`.
GROUPS = {
    "girders": ("Girders", "rectangle-horizontal"),
    "decks": ("Decks", "columns-3"),
    "anchors": ("Anchors", "anchor"),
    "sections": ("Sections", "shapes"),
    "materials": ("Materials", "layers"),
    "studies": ("Studies", "chart-line"),
}
PROJECT: KeyPath = ()
REPORT: KeyPath = ("report",)
_MARKS = {Status.FAIL: "✖", Status.PASS: "✔"}


class ProjectTree(QTreeWidget):
    chosen = Signal(object)  # the path of the item to show

    def __init__(self, document: Document) -> None:
        super().__init__()
        configured(self, headerHidden=True, columnCount=2, indentation=0, itemsExpandable=False, role="side")
        self._document = document
        self._items: dict[KeyPath, QTreeWidgetItem] = {}
        self.path = PROJECT
        self.header().setStretchLastSection(False)
        self.header().setMinimumSectionSize(20)
        self.header().setSectionResizeMode(0, self.header().ResizeMode.Stretch)
        self.setColumnWidth(1, self.fontMetrics().horizontalAdvance("00.00 ✖") + 6)
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.currentItemChanged.connect(self._pick)
        self.itemClicked.connect(self._click)
        self.itemDoubleClicked.connect(self._double_click)
        self.itemChanged.connect(self._rename, Qt.ConnectionType.QueuedConnection)
        document.changed.connect(self._fill)
        for signal in (document.changed, document.analysed, document.ledger.changed):
            signal.connect(self._mark)
        document.revealed.connect(self.choose)
        self._fill()

    @property
    def is_on_an_item(self) -> bool:
        return len(self.path) == 2

    def item_of(self, path: KeyPath) -> QTreeWidgetItem:
        return self._items[path]

    def choose(self, path: KeyPath) -> None:
        self.setCurrentItem(self._items.get(tuple(path[:2]), self._items[PROJECT]))

    def start_renaming(self) -> None:
        if settled(self) and self.is_on_an_item:
            self.editItem(self._items[self.path], 0)

    def duplicate(self) -> None:
        if settled(self) and self.is_on_an_item:
            with showing_problems(self, "Duplicate"):
                project, copy = duplicate(self._document.project, self.path)
                if copy[0] == "girders":  # its strands are in its section, and the original must not change with them
                    section = project.girders[str(copy[1])].section
                    own = free_name(f"{copy[1]} section", project.sections)
                    project = edit(project, {("sections", own): project.sections[section], (*copy, "section"): own})
                self._document.apply(project, "Duplicate")
                self.choose(copy)

    def remove(self) -> None:
        if self.is_on_an_item:
            with showing_problems(self, "Delete"):
                self._document.apply(without(self._document.project, self.path, self._document), "Delete")

    def drawRow(self, painter: QPainter, options: QStyleOptionViewItem, index: Any) -> None:
        super().drawRow(painter, options, index)
        if not index.parent().isValid() and 0 < index.row() <= len(GROUPS):
            painter.fillRect(options.rect.left(), options.rect.top(), options.rect.width(), 1, colour("rule"))

    def refill(self) -> None:
        """In new colours."""
        with QSignalBlocker(self):  # nothing is chosen by this
            self._fill(anew=True)

    def _fill(self, anew: bool = False) -> None:
        data = self._document.data
        paths: list[KeyPath] = [*(p for g in GROUPS for p in ((g,), *((g, name) for name in data[g]))), PROJECT, REPORT]
        if paths == list(self._items) and not anew:
            return
        # After a rename, or undoing one, the item keeps its place under another name.
        first = next(place for place, path in enumerate(paths) if len(path) != 1)
        place = list(self._items).index(self.path) if len(paths) == len(self._items) else first
        was_blocked = self.blockSignals(True)
        self.clear()
        self._items = {}
        for path in paths:
            self._items[path] = self._item(path)
        self.expandAll()
        self.blockSignals(was_blocked)
        self.choose(self.path if self.path in paths else paths[place])
        self._mark()

    def _item(self, path: KeyPath) -> QTreeWidgetItem:
        if len(path) == 2:
            item = QTreeWidgetItem(self._items[path[:1]], [str(path[1])])
            item.setFlags(item.flags() | Qt.ItemFlag.ItemIsEditable)
            item.setToolTip(0, tooltip(str(path[1])))
            item.setIcon(0, icon(GROUPS[str(path[0])][1], "quiet"))
            return item
        if path in (PROJECT, REPORT):
            item = QTreeWidgetItem(self, ["Report" if path else "Project settings"])
            item.setIcon(0, icon("file-text" if path else "settings", "quiet"))
            item.setFirstColumnSpanned(True)
            return item
        item, font = QTreeWidgetItem(self, [GROUPS[str(path[0])][0].upper(), "+ Add"]), self.font()
        font.setPointSizeF(font.pointSizeF() * 0.88)
        item.setFont(1, font)
        font.setBold(True)
        item.setFont(0, font)
        item.setSizeHint(0, QSize(0, 28))
        item.setFlags(Qt.ItemFlag.ItemIsEnabled)
        item.setToolTip(1, f"Add to the {path[0]}")
        item.setForeground(0, colour("quiet"))
        item.setForeground(1, colour("brand"))
        return item

    def _mark(self) -> None:
        was_blocked = self.blockSignals(True)
        document = self._document
        for path, item in self._items.items():
            item.setTextAlignment(1, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            if len(path) == 2:
                result = None if document.problem else document.result(path)
                worst = min((c for c in result.checks if counts(c)), key=rank, default=None) if result else None
                tone = tone_of(worst.status, document) if worst else "quiet"
                sign = _MARKS[worst.status] if worst and tone != "quiet" else ""
                item.setText(1, f"{format_utilisation(worst.utilisation)} {sign}".strip() if worst else "")
                item.setForeground(1, colour(tone))
                item.setFirstColumnSpanned(worst is None)
        self.blockSignals(was_blocked)

    def _click(self, item: QTreeWidgetItem, column: int) -> None:
        for group in GROUPS:
            if item is self._items[(group,)]:
                with QSignalBlocker(self):  # a heading has no page, so the mark stays on the item that is shown
                    self.choose(self.path)
                if column or not item.childCount():
                    self._document.add_asked.emit(group)
                return

    def _double_click(self, item: QTreeWidgetItem) -> None:
        if item is self._items[self.path]:
            self.start_renaming()

    def _pick(self, item: QTreeWidgetItem | None) -> None:
        path = next((path for path, each in self._items.items() if each is item), None)
        if path is not None and (len(path) != 1 or path == REPORT):
            self.path = path
            self.chosen.emit(path)

    def _rename(self) -> None:
        path = self.path
        if self.is_on_an_item and (name := self._items[path].text(0).strip()) != path[1]:
            self._items[path].setText(0, str(path[1]))
            with showing_problems(self, "Rename"):
                project = rename(self._document.project, path, name)
                own = f"{path[1]} section"
                if path[0] == "girders" and own in project.sections and f"{name} section" not in project.sections:
                    project = rename(project, ("sections", own), f"{name} section")
                self._document.carry_runs(path, (path[0], name))
                self._document.apply(project, "Rename")
