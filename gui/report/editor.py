"""The report: its live preview beside its title block and chapters."""

import base64
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from engine.calc.errors import KeyPath
from engine.model.report import MAX_LOGO_BYTES, ReportSettings
from engine.model.storage import read_bytes
from engine.report.chapters import chapter_keys
from engine.report.front_page import logo_image
from engine.report.rendering import render
from gui.background import Latest
from gui.dialogs import button, file_to_open, showing_problems
from gui.document import Document
from gui.editors.base import Editor
from gui.forms.form import ModelForm
from gui.forms.layout import scrolled, stack
from gui.forms.places import in_words
from gui.report import tasks
from gui.report.preview import Preview
from gui.theme import configured, plain_label

_WITHHELD = "An entry was not accepted. Correct it or discard it to see the report."


class ReportEditor(Editor):
    def __init__(self, document: Document, path: KeyPath) -> None:
        super().__init__(document, path)
        self.preview, self.chapters, self._worker = Preview(), QListWidget(), Latest(self)
        self.preview.bar.addWidget(
            configured(button("Sign and export…", lambda: tasks.export(self, document)), role="primary")
        )
        self._worker.done.connect(self.preview.show_pdf)
        self._worker.refused.connect(lambda error: self.preview.show_outdated(f"✖ {in_words(error, document)}"))
        document.analysed.connect(self._show_problem)
        document.ledger.changed.connect(self._show_problem)
        self.chapters.itemChanged.connect(self._pick_chapters, Qt.ConnectionType.QueuedConnection)
        self._no_logo = button("Remove the logo", lambda: document.put((*path, "logo"), ""))
        logo = (button("Logo…", self._choose_logo), self._no_logo)
        self.lay_out(
            self.preview,
            scrolled(
                stack(
                    ModelForm(document, path, ReportSettings), logo, plain_label("Chapters", bold=True), self.chapters
                )
            ),
        )

        self._show_problem()

    def show_project(self) -> None:
        settings = self.document.project.report
        self._worker.drop()
        self.preview.show_outdated("Updating…")
        self._no_logo.setEnabled(bool(settings.logo))
        self.chapters.blockSignals(True)
        self.chapters.clear()
        for key, title in chapter_keys(self.document.project).items():
            item = QListWidgetItem(title, self.chapters)
            item.setCheckState(Qt.CheckState.Unchecked if key in settings.left_out else Qt.CheckState.Checked)
        self.chapters.blockSignals(False)

    def show_results(self) -> None:
        if self.document.analysis:
            self._worker.start(partial(render, self.document.analysis, tasks.extras_of(self.document)))

    def _show_problem(self) -> None:
        """Pages that say PASS of other inputs than were typed are not shown."""
        problem = self.document.problem_text
        self.preview.withhold(
            _WITHHELD if self.document.ledger.refused else f"There is no report. {problem}" * bool(problem)
        )
        if problem:
            self.preview.show_outdated("✖ Cannot be analysed")

    def _pick_chapters(self) -> None:
        keys = enumerate(chapter_keys(self.document.project))
        self.document.put(
            (*self.path, "left_out"),
            [key for i, key in keys if self.chapters.item(i).checkState() == Qt.CheckState.Unchecked],
        )

    def _choose_logo(self) -> None:
        if file := file_to_open(self, "Logo", "Picture (*.png *.jpg *.jpeg)"):
            with showing_problems(self, "Logo"):
                logo_image(content := read_bytes(file, MAX_LOGO_BYTES))
                self.document.put((*self.path, "logo"), base64.b64encode(content).decode())
