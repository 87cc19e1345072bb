"""New items, each valid from the start."""

from functools import partial
from typing import Any

from PySide6.QtGui import QCursor
from PySide6.QtWidgets import QMenu, QWidget

from engine.calc.errors import InputError
from engine.materials.grades import usual_grade
from engine.model.edit import edit, free_name, with_material
from engine.model.project import Project
from gui.dialogs import question, settled, showing_problems
from gui.document import Document
from gui.theme import without_mnemonic

_RECTANGLE = [[-150, 0], [150, 0], [150, 600], [-150, 600]]
_GEOPOLYMERS = {"fly_ash": "Fly ash", "slag": "Slag", "blend": "Fly ash and slag"}
_GIRDER_STUDIES = {
    "scenarios": "Scenarios",
    "design": "Pre-dimensioning",
    "span-load": "Span-load chart",
    "sweep": "Parameter sweep",
    "uncertainty": "Uncertainty and yard readings",
    "twin": "Portland twin",
}


class AddMenu(QMenu):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__("&Add", parent)
        self._window, self._document = parent, document
        self.addAction("&Girder…", "Ctrl+G", self.girder)
        self.addAction("&Deck", self.deck)
        self.addAction("&Section", self.section)
        self._grades = self.addMenu("&Material")
        self._grades.aboutToShow.connect(self._list_grades)
        self.addAction("&Anchor", self.anchor)
        self._studies = studies = self.addMenu("S&tudy")
        for kind, label in _GIRDER_STUDIES.items():
            studies.addAction(label, partial(self.girder_study, kind))
        studies.addAction("Model error from tests", self.model_error)
        document.add_asked.connect(self._add_to)

    def _add_to(self, group: str) -> None:
        if menu := {"materials": self._grades, "studies": self._studies}.get(group):
            menu.popup(QCursor.pos())
        else:
            {"sections": self.section, "girders": self.girder, "decks": self.deck, "anchors": self.anchor}[group]()

    def girder(self) -> None:
        from gui.editors.assistant import run_assistant

        if settled(self._window):
            run_assistant(self._document, self._window)

    def _with_concrete(self) -> tuple[Project, str]:
        """Of the catalogue: the project's own may be a laboratory's mix."""

        project = self._document.project
        grade, listed = usual_grade(project.code, "concrete")
        return with_material(project, grade, listed.model_dump(mode="json"))

    def section(self) -> None:
        project, concrete = self._with_concrete()
        self._add(
            "sections", "section", {"parts": [{"name": "girder", "material": concrete, "outline": _RECTANGLE}]}, project
        )

    def anchor(self) -> None:
        project, concrete = self._with_concrete()
        data = {"material": concrete, "embedment": 120, "shank_diameter": 14, "head_diameter": 35, "tension": 20_000}
        self._add("anchors", "anchor", data, project)

    def deck(self) -> None:
        from engine.deck.editing import new_deck

        with showing_problems(self._window, "Add a deck"):
            self._add("decks", "deck", new_deck(self._document.project))

    def model_error(self) -> None:
        self._add("studies", "model error", {"type": "model-error"})

    def girder_study(self, kind: str) -> None:
        with showing_problems(self._window, "Add a study"):
            if not (girders := list(self._document.project.girders)):
                raise InputError.at((), "This study is of a girder. Add a girder first.")
            self._add("studies", _GIRDER_STUDIES[kind].lower(), {"type": kind, "girder": girders[0]})

    def _list_grades(self) -> None:
        from engine.materials.grades import grades

        if self._grades.actions():
            return
        own = self._grades.addMenu("Geopolymer, your own mix")
        for binder, words in _GEOPOLYMERS.items():
            own.addAction(words, partial(self._own_mix, binder))
        self._grades.addSeparator()
        for group, materials in grades().items():
            menu = self._grades.addMenu(group)
            for name, material in materials.items():
                menu.addAction(without_mnemonic(name), partial(self._add, "materials", name, material))

    def _own_mix(self, binder: str) -> None:
        """Its page then asks for its strength and its test results."""
        self._add("materials", "geopolymer mix", {"type": "concrete", "fck": 40, "binder": binder})

    def _add(self, group: str, name: str, data: Any, project: Project | None = None) -> None:
        project = project or self._document.project
        if group in ("sections", "decks", "anchors") and project.basis == "mean":
            text = "This project is on the mean basis: it compares with tests, and has no safety factors."
            answer = question(self._window, "Add", text, "Change it to the design basis", "Keep comparing with tests")
            if answer is None:
                return
            project = edit(project, {("basis",): "design" if answer.startswith("Change") else "mean"})
        path = (group, free_name(name, getattr(project, group)))
        with showing_problems(self._window, "Add"):
            self._document.apply(edit(project, {path: data}), f"Add {name}")
            self._document.revealed.emit(path)
