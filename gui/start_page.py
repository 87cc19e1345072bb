"""Where to begin: a new girder, an example, or a recent file."""

import textwrap
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QIcon, QShowEvent
from PySide6.QtWidgets import (
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

import resources
from engine.calc.drawing import Drawing, Label
from engine.calc.errors import InputError
from engine.model.file import load
from engine.model.project import Project
from gui.dialogs import button
from gui.files import Files, examples, recent_files
from gui.icons import icon
from gui.manual import Manual
from gui.profiles import ProfileChooser
from gui.theme import configured, plain_label
from gui.widgets.drawing_view import DrawingView

_TITLE = (
    '<span style="font-size: x-large"><b>GeoGirder</b></span><br>Precast girders in geopolymer and Portland concrete'
)


def _card(text: str, meaning: str, sign: str, action: Callable[[], object]) -> QPushButton:
    return configured(button(text, action, meaning), icon=icon(sign), minimumHeight=46)


class StartPage(QWidget):
    def __init__(self, files: Files, new_girder: Callable[[], object]) -> None:
        super().__init__()
        self._files = files
        self.examples, self.recent = (
            configured(QListWidget(), spacing=4, wordWrap=True),
            configured(QListWidget(), spacing=3),
        )
        self.new_girder = _card(
            "New girder", "Give a span and a load, and get a girder that passes.", "plus", new_girder
        )
        cards = (
            configured(self.new_girder, role="primary", icon=icon("plus", "on brand")),
            _card("Open", "A project, or a report that carries one.", "folder-open", files.choose),
            _card("Empty project", "For a section, an anchor or a study.", "file-plus", files.new),
            _card(
                "A first girder",
                "A five-minute guide.",
                "book-open",
                lambda: Manual(self, "first-girder.md").show(),
            ),
        )
        logo = QLabel()
        logo.setPixmap(QIcon(str(resources.ROOT / "icons" / "geogirder.svg")).pixmap(52, 52))
        title = QHBoxLayout()
        title.addWidget(logo)
        title.addWidget(QLabel(_TITLE), 1)
        self.profile = configured(ProfileChooser(), minimumWidth=230)
        title.addWidget(QLabel("Profile"))
        title.addWidget(self.profile)
        grid = QGridLayout(self)
        grid.setContentsMargins(48, 28, 48, 32)
        grid.setSpacing(16)
        grid.addLayout(title, 0, 0, 1, 4)
        for column, card in enumerate(cards):
            grid.addLayout(both := QVBoxLayout(), 1, column)
            both.setSpacing(4)
            both.addWidget(card)
            both.addWidget(configured(plain_label(card.toolTip(), "quiet"), alignment=Qt.AlignmentFlag.AlignHCenter))
            grid.setColumnStretch(column, 1)
        self._recent_title, self._notes = plain_label("Recent files", bold=True), plain_label(tone="quiet")
        self.preview, left, right = DrawingView(), QVBoxLayout(), QVBoxLayout()
        left.addWidget(self._recent_title)
        left.addWidget(self.recent, 1)
        left.addWidget(plain_label("Examples", bold=True))
        left.addWidget(self.examples, 2)
        self._name = plain_label(bold=True)
        self._notes.setFixedHeight(4 * self.fontMetrics().lineSpacing())
        self._notes.setAlignment(Qt.AlignmentFlag.AlignTop)
        right.addWidget(self._name)
        right.addWidget(self.preview, 1)
        right.addWidget(self._notes)
        for column, layout in enumerate((left, right)):
            layout.setSpacing(6)
            grid.addLayout(layout, 2, 2 * column, 1, 2)
        grid.setRowStretch(2, 1)
        for listing in (self.examples, self.recent):
            listing.setMouseTracking(True)
            listing.itemEntered.connect(listing.setCurrentItem)
            listing.currentItemChanged.connect(self._preview)
            listing.itemClicked.connect(self._open)
            listing.itemActivated.connect(self._open)

    def showEvent(self, event: QShowEvent) -> None:
        recent = {file: f"{file.name}   ({file.parent})" for file in recent_files()}
        for listing, titles in ((self.examples, examples()), (self.recent, recent)):
            listing.clear()
            for file, title in titles.items():
                QListWidgetItem(title, listing).setData(Qt.ItemDataRole.UserRole, str(file))
        self._recent_title.setVisible(bool(recent))
        self.recent.setVisible(bool(recent))
        # Later, so that the page is up before the preview is drawn.
        QTimer.singleShot(50, self, lambda: (self.recent if recent else self.examples).setCurrentRow(0))

    def _preview(self, item: QListWidgetItem | None) -> None:
        if item is None or not self.isVisible():
            return
        from engine.results.section.drawing import section_drawing

        file = Path(item.data(Qt.ItemDataRole.UserRole))
        try:
            project = load(file)
        except InputError:  # opening it will say more
            project = Project(title=file.name)
        drawn = (section_drawing(project, name) for name in project.sections)
        self.preview.show_drawing(next(drawn, Drawing("", (Label((0, 0), file.stem),))), "SI")
        self._name.setText(project.title or file.name)
        self._notes.setText(textwrap.shorten(project.notes, 320, placeholder="…"))

    def _open(self, item: QListWidgetItem) -> None:
        if self.isVisible() and (name := item.data(Qt.ItemDataRole.UserRole)):
            self._files.open(Path(name))
