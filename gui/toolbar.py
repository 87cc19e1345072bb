"""What holds for the whole project: its code, basis and units, its verdict, and the way to its report."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QLabel, QSizePolicy, QToolBar, QWidget

from engine.calc.errors import InputError
from engine.codes.registry import design_code
from engine.model.project import Project
from gui.dialogs import button, settled, show_problem
from gui.document import Document
from gui.folders import settings
from gui.forms.fields import field_for
from gui.forms.schema import entry_of
from gui.icons import icon
from gui.results.verdict import Verdict
from gui.theme import configured, tooltip
from gui.widgets.chooser import Chooser

_EDITIONS = (
    "The code's SI and inch-pound editions round their constants differently, which can change the verdict. "
    "The report is written in the units of the edition."
)


class ProjectBar(QToolBar):
    def __init__(
        self,
        document: Document,
        actions: Sequence[Sequence[QAction]],
        report: Callable[[], object],
        sheet: Callable[[], object],
    ) -> None:
        super().__init__("Main", movable=False)
        self.setObjectName("main")
        self._document = document
        self.setIconSize(QSize(18, 18))
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        for group in actions:
            self.addActions(list(group))
            self.addSeparator()
        for key, label, letters in (("code", "Code", 21), ("basis", "Basis", 16)):
            entry = entry_of(Project, key)
            field = field_for(document, (key,), entry, lambda value, key=key: self._put(key, value))  # type: ignore[misc]
            field.setFixedWidth(letters * self.fontMetrics().horizontalAdvance("e"))
            field.setToolTip(tooltip(entry.shown.help))
            self._add(label, field)
            if key == "code":
                self._add_edition()
        self.units = Chooser()
        self.units.addItems(["SI", "US"])
        self.units.setMinimumContentsLength(2)
        self.units.setToolTip("The units that the window shows. They change no result.")
        self.units.setCurrentText(document.units)
        self.units.currentTextChanged.connect(self._set_units)
        document.changed.connect(self._show_units)
        self._add("Units", self.units)
        (gap := QWidget()).setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.verdict = Verdict(document)
        self.report = configured(button("Report", report, "Preview, sign and export (Ctrl+R)"), role="primary")
        self.report.setIcon(icon("file-text", "on brand"))
        self.sheet = configured(button("Sheet", sheet, "Production sheet, as PDF or DXF"), icon=icon("pencil-ruler"))
        for widget in (gap, self.verdict, QLabel(" "), self.sheet, QLabel(), self.report):
            self.addWidget(widget)

    def _add_edition(self) -> None:
        """Of a code that has two. It is the report's units that choose it, and not those of the window."""
        self.edition = configured(Chooser(), toolTip=tooltip(_EDITIONS), accessibleName="Edition of the code")
        self.edition.addItem("SI edition", "SI")
        self.edition.addItem("Inch-pound", "US")
        self.edition.activated.connect(self._set_edition)
        self._edition = self.addWidget(self.edition)
        self._document.changed.connect(self._show_edition)
        self._show_edition()

    def _set_edition(self) -> None:
        self._document.put(("report", "units"), self.edition.currentData())

    def _show_edition(self) -> None:
        project = self._document.project
        self._edition.setVisible(design_code(project.code).info.has_us_edition)
        self.edition.setCurrentIndex(self.edition.findData(project.report.units))

    def _add(self, label: str, widget: QWidget) -> None:
        self.addWidget(configured(QLabel(f"  {label} "), role="quiet"))
        self.addWidget(widget)

    def _put(self, key: str, value: str) -> None:
        """The bar has no room for a reason."""
        try:
            self._document.put((key,), value)
        except InputError as error:
            show_problem(self, "Project", error)

    def _set_units(self) -> None:
        """An entry that was typed in the old units must not be read in the new ones."""
        if self.units.currentText() != self._document.units and settled(self):
            settings().setValue("units", self.units.currentText())
            self._document.set_units("US" if self.units.currentText() == "US" else "SI")
        self._show_units()

    def _show_units(self) -> None:
        self.units.setCurrentText(self._document.units)
