"""New items, each valid from the start."""

from functools import partial
from typing import Any

from PySide6.QtGui import QCursor
from PySide6.QtWidgets import QMenu, QWidget

from engine.calc.errors import InputError
from engine.calc.units import INCH, KIP
from engine.materials.grades import usual_grade
from engine.model.edit import edit, free_name, with_material
from engine.model.project import Project
from gui.dialogs import question, settled, showing_problems
from gui.document import Document
from gui.theme import without_mnemonic

# What a new item starts from is round in the units in which it is shown.
_WIDTHS = {"SI": 300, "US": 12 * INCH}
_ANCHORS: dict[str, dict[str, float]] = {
    "SI": {"embedment": 120, "shank_diameter": 14, "head_diameter": 35, "tension": 20_000},
    "US": {"embedment": 5 * INCH, "shank_diameter": INCH / 2, "head_diameter": 1.25 * INCH, "tension": 4 * KIP},
}
_BRIDGE, _FLOOR = "A road bridge", "A floor"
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
        b = round(_WIDTHS[self._document.units], 1)
        part = {
            "name": "girder",
            "material": concrete,
            "outline": [[-b / 2, 0], [b / 2, 0], [b / 2, 2 * b], [-b / 2, 2 * b]],
        }
        self._add("sections", "section", {"parts": [part]}, project)

    def anchor(self) -> None:
        project, concrete = self._with_concrete()
        self._add("anchors", "anchor", {"material": concrete, **_ANCHORS[self._document.units]}, project)

    def deck(self) -> None:
        from engine.deck.editing import new_deck
        from gui.editors.deck import AS_A_FLOOR

        with showing_problems(self._window, "Add a deck"):
            data = new_deck(self._document.project)
            text = (
                f"What is the deck? From now on, {data['spans'][0]} is checked as a part of it.\n\n"
                "A road bridge adds traffic to the girder's own loads. A floor carries those loads alone."
            )
            if use := question(self._window, "Add a deck", text, _BRIDGE, _FLOOR):
                self._add("decks", "deck", data | AS_A_FLOOR if use == _FLOOR else data)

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
        usual = usual_grade(self._document.project.code, "concrete")[1]
        self._add("materials", "geopolymer mix", usual.model_dump(mode="json") | {"binder": binder})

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
