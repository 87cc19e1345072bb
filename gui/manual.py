"""The manual."""

import re

from PySide6.QtCore import QByteArray, Qt, QUrl
from PySide6.QtGui import QDesktopServices, QImage, QShowEvent, QTextDocument
from PySide6.QtWidgets import QDialog, QHBoxLayout, QTextBrowser, QVBoxLayout, QWidget

import resources
from gui.dialogs import button

_WIDEST_PICTURE = 920


class _Pages(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> object:
        """Screenshots are wider than the page."""
        found = super().loadResource(kind, name)
        if kind != QTextDocument.ResourceType.ImageResource.value or not isinstance(found, QByteArray):
            return found
        picture = QImage.fromData(found)
        width = min(picture.width(), _WIDEST_PICTURE)
        return picture.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)


def _anchor(heading: str) -> str:
    return re.sub(r"[^\w-]", "", heading.lower().replace(" ", "-"))


class Manual(QDialog):
    def __init__(self, parent: QWidget, page: str = "README.md") -> None:
        super().__init__(parent)
        self.setWindowTitle("GeoGirder manual")
        self.resize(1000, 700)
        self.browser = _Pages(openLinks=False)
        self.browser.document().setDocumentMargin(18)
        self.browser.anchorClicked.connect(self._follow)
        top, layout = QHBoxLayout(), QVBoxLayout(self)
        top.addWidget(button("Back", self.browser.backward))
        top.addWidget(button("Contents", self._contents))
        top.addStretch(1)
        layout.addLayout(top)
        layout.addWidget(self.browser)
        file, _, self.heading = page.partition("#")
        self._show(QUrl.fromLocalFile(resources.MANUAL / file))

    def showEvent(self, event: QShowEvent) -> None:
        self._scroll_to(self.heading)

    def _scroll_to(self, heading: str) -> None:
        """Headings in Markdown have no anchors here."""
        block, wanted = self.browser.document().begin(), _anchor(heading)
        while block.isValid() and not (block.blockFormat().headingLevel() and _anchor(block.text()) == wanted):
            block = block.next()
        if block.isValid():
            layout = self.browser.document().documentLayout()
            layout.documentSize()  # lays out the whole page
            self.browser.verticalScrollBar().setValue(round(layout.blockBoundingRect(block).top()) - 12)

    def _contents(self) -> None:
        self._show(QUrl.fromLocalFile(resources.MANUAL / "README.md"))

    def _show(self, page: QUrl) -> None:
        self.browser.setSource(page, QTextDocument.ResourceType.MarkdownResource)

    def _follow(self, link: QUrl) -> None:
        target = self.browser.source().resolved(link)
        if target.isLocalFile() and target.path().endswith(".md"):
            self._show(target)
            self._scroll_to(target.fragment())
        else:
            QDesktopServices.openUrl(target)
