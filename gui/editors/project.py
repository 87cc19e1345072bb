"""The project as a whole: its title, its code's parameters, and the model factors that it has adopted."""

from collections.abc import Iterator
from functools import partial

from PySide6.QtWidgets import QVBoxLayout, QWidget

from engine.calc.errors import KeyPath
from engine.calc.parameters import Parameter
from engine.codes.annexes import applied
from engine.codes.design_code import DesignCode
from engine.codes.registry import code_of
from engine.model.edit import remove
from engine.model.fields import Input
from engine.model.project import Project
from engine.studies.profiles import Profile, profile_of, with_profile
from gui.dialogs import button, settled, showing_problems
from gui.document import Document
from gui.editors.annex import annex_panel
from gui.editors.base import Editor
from gui.forms.fields import LineField
from gui.forms.form import ModelForm
from gui.forms.layout import Fold, Form, heading, scrolled, stack
from gui.forms.schema import Entry
from gui.forms.text import typed
from gui.forms.words import shown_in
from gui.profiles import OWN, ProfileChooser, remember
from gui.theme import plain_label
from gui.widgets.replacing import replace_in

_FIRST_STEPS = {
    "girders": ("New girder…", "Answer a few questions, and get a pretensioned girder with its steel and its checks."),
    "sections": ("New section", "Pick, draw or import a cross-section, and find its resistance."),
    "anchors": ("New anchor", "Check a cast-in headed anchor."),
}


def _headed(text: str) -> str:
    return text[0].upper() + text[1:] if text[0].isascii() else text


class ProjectEditor(Editor):
    def __init__(self, document: Document, path: KeyPath) -> None:
        super().__init__(document, path)
        self._holder, self._parameters = QWidget(), QWidget()
        self._shown_for: object = None
        self._column = QVBoxLayout(self._holder)
        self._column.addWidget(self._parameters)
        self.lay_out(
            scrolled(self._holder),
            scrolled(stack(ModelForm(document, (), Project, without=["model_factors"]), self._profiles())),
        )

    def _profiles(self) -> QWidget:
        self.profile = ProfileChooser()
        self.profile.chosen.connect(self._take_profile)
        self.keep_profile = button("Keep as my own", self._keep_profile, "This project's settings and first materials.")
        hint = "Choosing one sets this project's code, annex, units and paper. New projects start with it."
        return stack(heading("Profile"), (self.profile, self.keep_profile), plain_label(hint, "quiet"))

    def _take_profile(self, profile: Profile | None) -> None:
        if profile and settled(self):
            with showing_problems(self, "Profile"):
                self.document.apply(with_profile(self.document.project, profile), "Take a profile")
                self.document.set_units(profile.units)

    def _keep_profile(self) -> None:
        if settled(self):
            remember(profile_of(self.document.project, OWN))
            self.profile.refresh()

    def show_project(self) -> None:
        project = self.document.project
        is_empty = not (project.sections or project.anchors or project.studies)
        state = project.code, project.annex, project.model_factors, self.document.units, is_empty, bool(project.decks)
        if state == self._shown_for:
            return
        self._shown_for, code = state, code_of(project)
        form = self._form(code, "")
        for kind, adopted in project.model_factors.items():
            text = f'Adopted for {kind}: {adopted.factor:.3f} ({adopted.level}), from "{adopted.study}"'
            form.rows.addRow(plain_label(text), button("Give up", partial(self._give_up, kind)))
        kept = "the annex's value, or else the recommended one" if project.annex else "the value shown"
        hint = f"An empty field keeps {kept}. The report marks those you set."
        groups = dict.fromkeys(parameter.group for parameter in code.parameters.values() if parameter.group)
        folds = (Fold(_headed(group), partial(self._form, code, group), is_open=False) for group in groups)
        page = stack(annex_panel(self.document, self), plain_label(hint, "quiet"), form, *folds)
        parameters = Fold(f"Parameters of {code.title}", lambda: page, is_open=not is_empty)
        old, self._parameters = self._parameters, stack(*self._first_steps() if is_empty else (), parameters)
        replace_in(self._column, old, self._parameters)

    def _form(self, code: DesignCode, group: str) -> Form:
        known = code.parameters_of(bool(self.document.project.decks))
        form, annex = Form(label_width=60), applied(self.document.project)
        for parameter in (each for each in known.values() if each.group == group):
            help = f"{parameter.meaning}: {parameter.clause.cite(code.own_standards)}."
            usual = typed(parameter.default, parameter.unit, self.document.units)
            if annex and (own := annex.values.get(parameter.key)):
                help += f" Recommended: {usual}. The annex's value is "
                help += f"checked against {own.source}." if own.source else "not confirmed."
                usual = f"{typed(own.value, parameter.unit, self.document.units)} (annex)"
            elif parameter.follows:
                usual = f"as {parameter.follows.symbol.replace('_', '')}"
            shown = Input(_headed(parameter.meaning), parameter.unit, help, parameter.symbol)
            shown = shown_in(self.document, shown)
            place = ("parameters", code.key, parameter.key)
            field = LineField(
                self.document, place, Entry(parameter.key, shown, "number", True), partial(self._set, parameter)
            )
            field.input.setPlaceholderText(usual)
            field.setMaximumWidth(220)
            form.add(shown, field)
        return form

    def _first_steps(self) -> Iterator[QWidget | tuple[QWidget, ...]]:
        yield plain_label("This project is empty. Start with:", bold=True)
        for group, (text, meaning) in _FIRST_STEPS.items():
            step = button(text, partial(self.document.add_asked.emit, group))
            step.setFixedSize(150, 38)
            yield step, plain_label(meaning, "quiet")

    def _set(self, parameter: Parameter, value: float | None) -> None:
        project = self.document.project
        values = {**project.parameters.get(project.code, {}), parameter.key: value}
        self.document.put(("parameters", project.code), {key: each for key, each in values.items() if each is not None})

    def _give_up(self, kind: str) -> None:
        self.document.apply(remove(self.document.project, ("model_factors", kind)), "Remove a model factor")
