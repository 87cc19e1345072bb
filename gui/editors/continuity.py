"""The page on which a deck's spans are joined: the line and a joint, beside what joins them."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton, QSplitter, QWidget

from engine.calc.check import format_utilisation
from engine.calc.errors import KeyPath
from engine.calc.units import with_display_units
from engine.model.continuity import Continuity
from engine.model.deck import Deck
from engine.results.deck.line_drawing import joint_elevation, line_elevation
from gui.document import Document
from gui.editors.base import Editor
from gui.forms.form import ModelForm
from gui.forms.layout import heading, scrolled, stack
from gui.jobs import run_job
from gui.theme import plain_label
from gui.widgets.drawing_view import DrawingView

_GROUPS = {
    "Joints": ("joint_length", "bearings", "bearing_stiffness", "confined", "cracked_length"),
    "Settlement and temperature": ("settlement", "settling_time", "top_warmer", "bottom_warmer", "expansion"),
}


class ContinuityPage(Editor):
    def __init__(self, document: Document, path: KeyPath) -> None:
        super().__init__(document, path)
        self.line, self.joint, picture = DrawingView(), DrawingView(), QSplitter(Qt.Orientation.Vertical)
        self.note, self.size_steel = plain_label("", "quiet"), QPushButton("Size this steel")
        self.size_steel.setToolTip("The lightest bars over the piers with which the checks pass. Undo restores yours.")
        self.size_steel.clicked.connect(self._design)
        rows: list[QWidget] = [ModelForm(document, path, Deck, only=("continuous_from",))]
        picture.addWidget(self.line)
        if self.deck.continuous_from is None:
            self.note.setText("Each span is simply supported. With two or more, choose the stage that joins them.")
            rows.append(self.note)
        else:
            form = partial(ModelForm, document, (*path, "continuity"), Continuity)
            rows += [widget for title, keys in _GROUPS.items() for widget in (heading(title), form(only=keys))]
            rows += [form(only=("top_bars", "bottom_bars")), self.size_steel, self.note]
            picture.addWidget(self.joint)
            picture.setSizes([400, 500])
        self.lay_out(picture, scrolled(stack(*rows)))

    @property
    def deck(self) -> Deck:
        return self.document.project.decks[self.name]

    def show_project(self) -> None:
        project, units = self.document.project, self.document.units
        self.line.show_drawing(line_elevation(project, self.name), units)
        if self.deck.continuous_from is not None:
            self.joint.show_drawing(joint_elevation(project, self.name, 0), units)

    def _design(self) -> None:
        from engine.studies.design.piers import design_piers

        work, units = partial(design_piers, self.document.project, self.name), self.document.units
        if (found := run_job(self, "Steel over the piers", work, units=units)) is not None:
            self.document.apply(found.project, "Size the steel over the piers")
            short = {check.title: format_utilisation(check.utilisation) for check in found.failing}
            rest = "; ".join(f"{title} at {used}" for title, used in short.items())
            words = f"{found.words}." + f" No more fits, and these still fail: {rest}." * bool(rest)
            self.note.setText(with_display_units(words, units))
