"""The Stages step: the girder's life on a timeline, and the girder as it is at the stage that is picked."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QVBoxLayout, QWidget

from engine.calc.drawing import Drawing
from engine.calc.errors import KeyPath
from engine.model.project import Project
from engine.results.girder.drawing import View, elevation
from gui.dialogs import showing_problems
from gui.document import Document
from gui.forms.layout import Fold, heading, scrolled, stack
from gui.girder.elevation import ElevationPage
from gui.girder.release import add_release
from gui.girder.rows import StageRows
from gui.girder.stage_view import StageView
from gui.girder.timeline import Timeline

_OF_LUMP_SUMS = ("lump_sum", "given_loss")
_RARE = ("bed", "notional_sizes", "steps_per_decade")


class StagesPage(ElevationPage):
    keys = ("stages", "release", "humidity", "losses", *_OF_LUMP_SUMS, "curing", *_RARE)

    def __init__(self, document: Document, path: KeyPath) -> None:
        super().__init__(document, path)
        self.stages, self.timeline, self.stage_view = StageRows(document, self.name), Timeline(), StageView(document)
        self.result_views = [self.stage_view]
        self.stages.picked.connect(self._stage_picked)
        self.timeline.picked.connect(self.stages.pick)
        self.timeline.moved.connect(partial(self._guarded, self.stages.move_to))
        self.timeline.delete_asked.connect(partial(self._guarded, self.stages.delete))
        self.timeline.add_asked.connect(self.stages.ask_to_add)
        layout = QVBoxLayout(below := QWidget())
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.timeline)
        layout.addWidget(self.stage_view, 1)
        self._release = release = self.form("release", "humidity", "losses", *_OF_LUMP_SUMS)
        add_release(release, document, self.name, with_day=False, row=0)
        more = Fold("Casting bed and time steps", lambda: self.form(*_RARE))
        inputs = stack(self.stages, heading("Release and losses"), release, self.form("curing"), more)
        self.lay_out(self.above(below, 0.36), scrolled(inputs))

    def draw(self, project: Project) -> Drawing:
        return elevation(project, self.name, view=View(stage=self.stages.name_at(self.stages.current)))

    def show_project(self) -> None:
        super().show_project()
        self._release.show_rows(lambda key: key not in _OF_LUMP_SUMS or self.girder.losses == "lump-sum")
        self.timeline.show_stages(self.girder.stages, self.stages.name_at(self.stages.current))

    def show_results(self) -> None:
        result, current = self.document.result(self.path), self.stages.current
        if result and current and not self.document.is_stale:
            self.stage_view.show_stage(result, int(current[-1]), None)

    def _stage_picked(self) -> None:
        self.show_project()
        self.show_results()

    def _guarded(self, change: Callable[..., None], *arguments: object) -> None:
        with showing_problems(self, "Stages"):
            change(*arguments)
