"""The frame of every page: its picture, large, with its inputs beside it at full height."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSplitter, QVBoxLayout, QWidget

from engine.calc.errors import KeyPath
from gui.document import Document
from gui.folders import settings
from gui.slices import Work, putting_off
from gui.theme import fade

INPUTS_WIDTH = 400


def inputs_width(widget: QWidget) -> int:
    usual = INPUTS_WIDTH + 70 * (widget.screen().availableGeometry().width() >= 1800)
    return int(str(settings().value("inputs width", usual)))


def _column() -> tuple[QWidget, QVBoxLayout]:
    layout = QVBoxLayout(holder := QWidget())
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(0)
    return holder, layout


class Editor(QSplitter):
    """The window replaces an editor when its item is renamed or removed, which may be after it hears of the change."""

    shows_runs = False  # or else a long run's results open in the Results step

    def __init__(self, document: Document, path: KeyPath) -> None:
        super().__init__(childrenCollapsible=False, handleWidth=1)
        self.document, self.path = document, path
        self.name = str(path[-1]) if path else ""
        self.result_views: list[QWidget] = []  # faded while the project cannot be analysed
        self.unbuilt: list[Work] = []  # the rest of its building, in slices that go unnoticed

    def lay_out(self, picture: QWidget, inputs: QWidget) -> None:
        """Call this last in a subclass's `__init__`."""
        (left, self.picture_column), (right, self.inputs_column) = _column(), _column()
        self.picture_column.addWidget(picture, 1)
        self.inputs_column.addWidget(inputs, 1)
        right.setMinimumWidth(INPUTS_WIDTH - 40)
        self.addWidget(left)
        self.addWidget(right)
        self.setStretchFactor(0, 1)
        self.setSizes([600, inputs_width(self)])
        self.splitterMoved.connect(self._remember_width)
        self.unbuilt += [self._on_change, self._follow, self._on_results]

    def build_on(self) -> None:
        with putting_off() as rest:
            self.unbuilt.pop(0)()
        self.unbuilt[:0] = rest

    def finish_building(self) -> None:
        while self.unbuilt:
            self.build_on()

    def showEvent(self, event: QShowEvent) -> None:
        self.finish_building()

    def show_project(self) -> None:
        """The project has changed."""

    def show_results(self) -> None:
        """There are results for the project as it now is."""

    def _remember_width(self) -> None:
        settings().setValue("inputs width", self.sizes()[1])

    def _follow(self) -> None:
        self.document.changed.connect(self._on_change)
        self.document.analysed.connect(self._on_results)

    def _on_change(self) -> None:
        if self.document.value(self.path) is not None:
            self.show_project()

    def _on_results(self) -> None:
        for view in self.result_views:
            fade(view, self.document.problem is not None)
        if self.document.value(self.path) is not None and not self.document.is_stale:
            self.show_results()
