"""A section from a DXF drawing, with a preview, and back to one."""

from collections.abc import Iterator

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QListWidget, QListWidgetItem, QPlainTextEdit, QWidget

from engine.calc.drawing import Drawing
from engine.calc.errors import InputError
from engine.calc.units import Unit
from engine.materials.grades import with_some
from engine.model.edit import remove, uses_of
from engine.model.fields import Input
from engine.model.materials import Strand
from engine.model.project import Project
from engine.model.section import Section
from engine.results.section.drawing import section_drawing
from engine.section.shapes.parts import replace_section
from engine.section.shapes.steel import bed_stress
from gui.dialogs import TaskDialog, file_to_open, file_to_save, showing_problems
from gui.document import Document
from gui.forms.layout import Form, stack
from gui.forms.schema import Entry
from gui.forms.source import Draft
from gui.theme import plain_label
from gui.widgets.drawing_view import DrawingView

_FILES = "DXF drawing (*.dxf)"
_OUTLINE_ONLY = "Only the first outline and its voids are taken. The new girder gets its own steel and topping."
_UNITS = {"millimetres": "mm", "centimetres": "cm", "decimetres": "dm", "metres": "m", "inches": "in", "feet": "ft"}


def export_section(parent: QWidget, document: Document, name: str) -> None:
    from engine.exchange.dxf.writing import write_dxf

    if path := file_to_save(parent, "Export DXF", f"{name}.dxf", _FILES):
        with showing_problems(parent, "Export DXF"):
            write_dxf(path, document.project, name)


def _assumptions(document: Document, name: str, project: Project, drawn: Section) -> Iterator[str]:
    """What a drawing cannot say."""
    if drawn.strands:
        stress = Unit.STRESS.text(drawn.strands[0].stress, document.units)
        yield f"Strands are taken as {drawn.strands[0].material} at {stress}, straight and fully bonded."
    if drawn.bars:
        yield f"Bars are taken as {drawn.bars[0].material}, along the whole length."
    for part in project.sections[name].parts[len(document.project.sections[name].parts) :]:
        yield f'"{part.name}" is taken as precast {part.material}, until a stage casts it.'


def _without_unused(project: Project, materials: set[str]) -> Project:
    for path in (("materials", name) for name in materials):
        project = project if uses_of(project, path) else remove(project, path)
    return project


def import_section(parent: QWidget, document: Document, name: str, outline_only: bool = False) -> None:
    """`outline_only` takes the first part without its steel, for a girder that is yet to be designed."""
    from engine.exchange.dxf.importing import Reading, section_from
    from engine.exchange.dxf.reading import read_dxf

    if not (path := file_to_open(parent, "Import DXF", _FILES)):
        return
    with showing_problems(parent, f"Import {path.name}"):
        content = read_dxf(path)
        unit = next((word for word, symbol in _UNITS.items() if symbol == content.unit), None)
        draft, form = Draft({"unit": unit, "circles": "bars", "outlines": "left out"}, document), Form()
        form.add_entry(draft, ("unit",), Entry("unit", Input("Drawing unit"), "choice", choices=tuple(_UNITS)))
        form.add_entry(
            draft,
            ("circles",),
            Entry("circles", Input("Small circles are"), "choice", choices=("bars", "strands", "voids")),
        )
        stirrups = Input("Stirrups are", help="Outlines around bars, wide or double lines, and layers named for steel.")
        form.add_entry(draft, ("outlines",), Entry("outlines", stirrups, "choice", choices=("left out", "voids")))
        layers, notes, view = QListWidget(), QPlainTextEdit(readOnly=True), DrawingView()
        items = {
            group: QListWidgetItem(f"{group}: {count} {'entity' if count == 1 else 'entities'}", layers)
            for group, count in content.groups.items()
        }
        for group, item in items.items():
            item.setCheckState(Qt.CheckState.Checked if group.is_shown else Qt.CheckState.Unchecked)

        def imported() -> Project:
            if draft.data["unit"] is None:
                raise InputError.at((), "The drawing does not say its unit. Choose it.")
            project, rebar = with_some(document.project, "rebar")
            project, strand = with_some(project, "strand")
            ticked = frozenset(group for group, item in items.items() if item.checkState() == Qt.CheckState.Checked)
            concrete, stress = (
                project.sections[name].parts[0].material,
                bed_stress(project.material(strand, Strand), project.report.units),
            )
            choices = (draft.data["circles"], ticked, draft.data["outlines"] == "left out")
            drawn = section_from(
                content, Reading(_UNITS[draft.data["unit"]], concrete, rebar, strand, stress, *choices)
            )
            section = Section(parts=drawn.section.parts[:1]) if outline_only else drawn.section
            project = replace_section(project, name, section)
            skipped = ["Left out:", *drawn.skipped] if drawn.skipped else ["Nothing is left out."]
            assumed = [_OUTLINE_ONLY] if outline_only else list(_assumptions(document, name, project, section))
            notes.setPlainText("\n".join([*drawn.doubts, *assumed, *skipped]))
            return _without_unused(project, {rebar, strand} - set(document.project.materials))

        def preview() -> None:
            try:
                view.show_drawing(section_drawing(imported(), name), document.units)
            except InputError as error:
                view.show_drawing(Drawing("", ()), document.units)
                notes.setPlainText(str(error))

        draft.changed.connect(preview)
        layers.itemChanged.connect(preview)
        preview()
        layout = QHBoxLayout(body := QWidget())
        view.setMinimumSize(480, 380)
        layout.addWidget(view, 2)
        layout.addWidget(stack(form, plain_label("Layers. What the drawing hides starts unticked."), layers, notes), 1)
        TaskDialog(
            parent, f"Import {path.name}", body, lambda: document.apply(imported(), "Import DXF"), "Import"
        ).run()
