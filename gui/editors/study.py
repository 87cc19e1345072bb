"""A study of a girder: its inputs beside the girder that it is about."""

from functools import partial

from PySide6.QtWidgets import QStackedWidget

from engine.calc.errors import KeyPath
from engine.calc.units import Unit
from engine.model.fields import Input
from engine.results.section.drawing import section_drawing
from gui.dialogs import button, settled
from gui.document import Document
from gui.editors.base import Editor
from gui.forms.form import ModelForm
from gui.forms.layout import Form, scrolled, stack
from gui.forms.schema import Entry
from gui.forms.source import Draft
from gui.icons import icon
from gui.jobs import run_job
from gui.results.topics import TopicsView, own_topics, run_topics
from gui.theme import configured
from gui.widgets.drawing_view import DrawingView
from gui.widgets.replacing import discard


class _SweepRange(Form):
    """The input from a list, and its range in that input's own unit."""

    KEYS = ("input", "first", "last")

    def __init__(self, document: Document, path: KeyPath) -> None:
        super().__init__()
        self._document, self._path = document, path
        self._shown_for: object = None
        self._refresh()
        document.changed.connect(self._refresh)

    def _refresh(self) -> None:
        from engine.studies.sweep_inputs import numeric_inputs

        document, study = self._document, self._document.value(self._path)
        if study is None or (study["girder"], study["input"]) == self._shown_for:
            return
        self._shown_for, inputs = (study["girder"], study["input"]), numeric_inputs(document.project, study["girder"])
        while self.rows.count():
            if (item := self.rows.takeAt(0)) and (widget := item.widget()):
                discard(widget)
        chosen = study["input"] or f"girders/{study['girder']}/span"
        choice = Entry("input", Input("Vary"), "choice", choices=tuple(inputs))
        self.add_entry(Draft({"input": chosen}, document), ("input",), choice, self._choose)
        for key, label in (("first", "From"), ("last", "To")):
            shown = Input(
                label, inputs[chosen].unit if chosen in inputs else Unit.NONE, "Empty: 20 % from its present value."
            )
            self.add_entry(document, (*self._path, key), Entry(key, shown, "number", optional=True))

    def _choose(self, name: str) -> None:
        self._document.put(self._path, self._document.value(self._path) | {"input": name, "first": None, "last": None})


class StudyEditor(Editor):
    shows_runs = True

    def __init__(self, document: Document, path: KeyPath) -> None:
        super().__init__(document, path)
        self.view, self.topics, self._pictures = DrawingView(), TopicsView(document), QStackedWidget()
        self._pictures.addWidget(self.view)
        self._pictures.addWidget(self.topics)
        study = document.project.studies[self.name]
        tip = "Its results go into the report for as long as they hold for the project"
        self.run_button = configured(button("Run", self.run, tip), role="primary", icon=icon("play", "on brand"))
        form = ModelForm(document, path, type(study), without=_SweepRange.KEYS if study.type == "sweep" else ())
        if study.type == "sweep":
            form.add_wide(partial(_SweepRange, document, path), row=1)
        self.lay_out(self._pictures, scrolled(form if study.type == "scenarios" else stack(self.run_button, form)))

    def run(self) -> None:
        from engine.results.studies.on_request import run_study

        if not settled(self):
            return
        if result := run_job(
            self, self.name, partial(run_study, self.document.project, self.name), units=self.document.units
        ):
            self.document.add_extra(self.path, result)

    def show_project(self) -> None:
        project = self.document.project
        girder = project.girders[self.document.value((*self.path, "girder"))]
        self.view.show_drawing(section_drawing(project, girder.section), self.document.units)

    def show_results(self) -> None:
        """Once it has any, they take the section's place."""
        topics = [*own_topics(self.document, self.path), *run_topics(self.document, self.path)]
        self._pictures.setCurrentIndex(int(bool(topics)))
        self.topics.show_topics(topics)


def study_editor(document: Document, path: KeyPath) -> Editor:
    if document.value((*path, "type")) != "model-error":
        return StudyEditor(document, path)
    from gui.editors.specimens import SpecimenEditor

    return SpecimenEditor(document, path)
