"""A material: its grade, its measured values beside the code's, and its law."""

from functools import partial

from PySide6.QtWidgets import QMenu, QPushButton, QWidget

from engine.calc.blocks import Block
from engine.calc.errors import InputError, KeyPath
from engine.calc.plot import Plot
from engine.calc.result import ItemResult
from engine.exchange.laboratory import creep_from
from engine.exchange.tables import RawTable, parse_text, read_table
from engine.materials.grades import grades, grades_under
from engine.materials.naming import has_test_data, is_class, with_grade
from engine.model.edit import edit, free_name, uses_of
from engine.model.girder import Girder
from engine.model.materials import Concrete, Material
from engine.model.measured import Measured, MeasuredCreep
from engine.model.project import Project
from gui.dialogs import TaskDialog, button, file_to_open, question, settled, showing_problems
from gui.document import Document
from gui.editors.base import Editor
from gui.editors.live_blocks import LiveBlocks
from gui.editors.mix_files import keep_mix, open_mix
from gui.editors.mix_results import states_loading, take_test_results
from gui.forms.form import ModelForm
from gui.forms.layout import Fold, heading, scrolled, stack
from gui.forms.pairs import TABLE_FILES, clipboard_text
from gui.forms.schema import entries
from gui.forms.source import Draft
from gui.girder.completeness import material_roles, precast_concrete
from gui.girder.durability import DurabilityForm
from gui.girder.release import add_release
from gui.slices import later
from gui.theme import plain_label, without_mnemonic
from gui.widgets.notice import NoticeBox

_COMMON = ("fck", "binder", "density")
_ONE_TABLE = "A table of ages, with columns of strength, modulus, shrinkage or creep, each under its name and unit."
_OF_MODELS = ("fracture_energy", "scatter", "fit")  # measured values that few need
_MEASURED = "Measured values"
_KEEP, _REPLACE = "Keep them", "Replace everything"
_USE, _ADD = "Use it", "Only add it"


def _picture(result: ItemResult) -> list[Block]:
    properties, *others = (topic.build() for topic in result.topics())
    plots = [block for blocks in others for block in blocks if isinstance(block, Plot)]
    return [*plots[:2], *properties[1:], *plots[2:]]


class MaterialEditor(Editor):
    """In a `girder`'s Materials step, it also asks for the strength at release and the exposure."""

    def __init__(self, document: Document, path: KeyPath, girder: str | None = None) -> None:
        super().__init__(document, path)
        self._girder, material = girder, document.project.materials[self.name]
        self.grades = QPushButton("Choose a grade")
        self.grades.setMenu(QMenu(self))
        later(self._fill_menu)
        self.grades.setFixedWidth(self.fontMetrics().horizontalAdvance(self.grades.text()) + 44)
        inputs: list[QWidget | tuple[QWidget, ...]] = [(plain_label(self.name, bold=True), self.grades)]
        project = document.project
        others = [each for each in project.girders if each != girder and self.name in material_roles(project, each)]
        if girder and others:
            own = button("Make a copy", self._make_own, f"For {girder} alone")
            inputs.append(NoticeBox("warning", own, text=f"A change here also changes {', '.join(others)}."))
        inputs += (
            self._concrete(material) if isinstance(material, Concrete) else [ModelForm(document, path, type(material))]
        )
        self.picture = LiveBlocks(document)
        self.result_views = [self.picture]
        self.lay_out(self.picture, scrolled(stack(*inputs)))

    def _fill_menu(self) -> None:
        menu, material = self.grades.menu(), self.document.project.materials[self.name]
        own = grades_under(self.document.code)
        others = {
            group: {name: grade for name, grade in listed.items() if name not in own.get(group, ())}
            for group, listed in grades().items()
        }
        self._list_grades(menu, own, material)
        self._list_grades(menu.addMenu("Of other codes"), others, material)
        if isinstance(material, Concrete):
            menu.addSeparator()
            menu.addAction("From a mix file…", self._open_mix)
            menu.addAction("Save as a mix file…", lambda: keep_mix(self, self.document, self.name))
        alike = [name for name, each in self.document.project.materials.items() if each.type == material.type]
        if self._girder and len(alike) > 1:
            another = menu.addMenu("Another of this project")
            for name in (name for name in alike if name != self.name):
                another.addAction(without_mnemonic(name), partial(self._use, name))

    def _list_grades(self, menu: QMenu, groups: dict[str, dict[str, Material]], material: Material) -> None:
        for group, listed in groups.items():
            if suitable := {name: grade for name, grade in listed.items() if grade.type == material.type}:
                grade_menu = menu.addMenu(group) if isinstance(material, Concrete) else menu
                for name, grade in suitable.items():
                    grade_menu.addAction(without_mnemonic(name), partial(self._take, name, grade))

    def _concrete(self, mix: Concrete) -> list[QWidget]:
        document, path, girder = self.document, self.path, self._girder
        common = ModelForm(document, path, Concrete, only=_COMMON)
        if girder and self.name == precast_concrete(document.project, girder):
            add_release(common, document, girder, row=1)
        inputs: list[QWidget] = [common]
        if girder:
            inputs.append(ModelForm(document, ("girders", girder), Girder, only=("exposure",)))
            inputs.append(DurabilityForm(document, girder))
        elif document.project.girders:
            inputs.append(use := QPushButton("Use it in a girder"))
            use.setMenu(parts := QMenu(self))
            parts.aboutToShow.connect(partial(self._list_parts, parts))
        return [
            *inputs,
            heading("Test results"),
            plain_label(_ONE_TABLE, "quiet"),
            stack((button("Paste test results", self.paste_results), button("Import…", self._import_results))),
            Fold(_MEASURED, self._measured, mix.is_geopolymer),
            Fold("Mix, curing and laws", lambda: ModelForm(document, path, Concrete, without=(*_COMMON, "measured"))),
        ]

    def _list_parts(self, menu: QMenu) -> None:
        """Girders that share a section share its concretes."""
        menu.clear()
        project = self.document.project
        for name, section in project.sections.items():
            girders = ", ".join(each for each, girder in project.girders.items() if girder.section == name)
            for number, part in enumerate(section.parts if girders else ()):
                use = partial(self._use_for, ("sections", name, "parts", number, "material"))
                where = f"the {part.name} of {girders}" if number else girders
                action = menu.addAction(without_mnemonic(f"In {where}, in place of {part.material}"), use)
                action.setEnabled(part.material != self.name)

    def _use_for(self, place: KeyPath) -> None:
        if settled(self):
            with showing_problems(self, "Use it in a girder"):
                self.document.put(place, self.name)

    def _measured(self) -> QWidget:
        hint = "Creep from a laboratory's table: the age or the time under load, with the coefficient or the strains."
        form = partial(ModelForm, self.document, (*self.path, "measured"), Measured)
        return stack(
            form(without=_OF_MODELS),
            plain_label(hint, "quiet"),
            (button("Paste creep", self.paste_creep), button("Import creep…", self._import_creep)),
            form(only=_OF_MODELS),
        )

    def show_results(self) -> None:
        if result := self.document.result(self.path):
            self.picture.build(partial(_picture, result))

    def _take(self, label: str, grade: Material) -> None:
        """Nothing that was measured or specified goes unasked."""
        if not settled(self):
            return
        old, answer = self.document.project.materials[self.name], _KEEP
        if has_test_data(old):
            text = f'"{self.name}" has test data of its own, which may not hold for {label}.'
            answer = question(self, "Choose a grade", text, *[_KEEP] * is_class(grade), _REPLACE) or ""
        with showing_problems(self, "Choose a grade"):
            project, name = with_grade(self.document.project, self.name, label, grade, answer == _KEEP)
            new = project.materials[name]
            if answer == _KEEP and isinstance(old, Concrete) and isinstance(new, Concrete):
                text = (
                    f"The specified strengths, such as that at release, do not all suit {label}, and would be removed."
                )
                is_kept = set(old.specified_strength) <= set(new.specified_strength)
                answer = answer if is_kept else question(self, "Choose a grade", text, "Remove them") or ""
            if answer:
                self.document.apply(project, f"Take {label}")

    def _open_mix(self) -> None:
        """It joins the project under its own name, and takes this one's place in the girder that is being edited.

        With no such girder, the user says whether it does so everywhere.
        """
        if settled(self) and (found := open_mix(self)):
            project, (name, mix) = self.document.project, found
            if project.materials.get(name) != mix:
                name = free_name(name, project.materials)
            with showing_problems(self, "Open a mix"):
                project = edit(project, {("materials", name): mix})
                if self._girder:
                    self._use(name, project)
                    return
                uses, answer = [use.path for use in uses_of(project, self.path) if name != self.name], _ADD
                if uses:
                    text = f'Should "{name}" take the place of "{self.name}" wherever that is used?'
                    answer = question(self, "Open a mix", text, _USE, _ADD) or ""
                if answer:
                    self.document.apply(
                        edit(project, dict.fromkeys(uses, name) if answer == _USE else {}), f"Add {name}"
                    )
                    self.document.revealed.emit(("materials", name))

    def _make_own(self) -> None:
        project = self.document.project
        name = free_name(f"{self.name} of {self._girder}", project.materials)
        self._use(name, edit(project, {("materials", name): project.materials[self.name]}))

    def _use(self, material: str, project: Project | None = None) -> None:
        """In place of this one, wherever the girder has it."""
        project = project or self.document.project
        own = (("girders", self._girder), ("sections", project.girders[str(self._girder)].section))
        changes = {use.path: material for use in uses_of(project, self.path) if use.path[:2] in own}
        with showing_problems(self, "Material"):
            self.document.apply(edit(project, changes), "Change the material")

    def paste_results(self) -> None:
        if settled(self):
            with showing_problems(self, "Paste test results"):
                self._take_results(parse_text(clipboard_text()))

    def _import_results(self) -> None:
        if settled(self) and (path := file_to_open(self, "Import test results", TABLE_FILES)):
            with showing_problems(self, f"Import {path.name}"):
                self._take_results(read_table(path))

    def _take_results(self, table: RawTable) -> None:
        """What was taken is brought into view."""
        take_test_results(self, self.document, self.path, table)
        filled = {
            one.shown.label for one in entries(Measured) if self.document.value((*self.path, "measured", one.key))
        }
        for titles in ({_MEASURED}, filled) if filled else ():  # the second lie in the first
            for fold in self.findChildren(Fold):
                if fold.heading.text() in titles:
                    fold.heading.setChecked(True)

    def paste_creep(self) -> None:
        with showing_problems(self, "Paste creep"):
            self._take_creep(parse_text(clipboard_text()))

    def _import_creep(self) -> None:
        if path := file_to_open(self, "Import creep", TABLE_FILES):
            with showing_problems(self, f"Import {path.name}"):
                self._take_creep(read_table(path))

    def _take_creep(self, table: RawTable) -> None:
        """A table that does not say when it was loaded takes that age from the form, or else asks for it."""
        place = (*self.path, "measured", "creep")
        if states_loading(table):
            self.document.put(place, creep_from(table))
        elif (loaded_at := self.document.value((*place, "loaded_at"))) is None:
            self._ask_for_loading(table, place)
        else:
            self.document.put(place, creep_from(table, loaded_at))

    def _ask_for_loading(self, table: RawTable, place: KeyPath) -> None:
        draft = Draft({"loaded_at": None}, self.document)

        def take() -> None:
            if draft.data["loaded_at"] is None:
                raise InputError.at((), "Give the age at loading.")
            self.document.put(place, creep_from(table, draft.data["loaded_at"]))

        hint = plain_label("The table does not say how old the specimens were when they were loaded.")
        TaskDialog(self, "Creep", stack(hint, ModelForm(draft, (), MeasuredCreep, only=("loaded_at",))), take).run()
