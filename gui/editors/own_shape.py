"""A shape that the user draws or imports, from which a girder is yet to be made."""

from PySide6.QtWidgets import QWidget

from engine.calc.errors import InputError
from engine.calc.units import UnitSystem
from engine.materials.grades import with_some
from engine.model.edit import edit
from engine.model.project import Project
from engine.model.section import Part, Section
from engine.section.shapes.kinds import part_from
from gui.dialogs import TaskDialog
from gui.document import Document
from gui.editors import dxf
from gui.editors.section import SectionEditor
from gui.editors.shape_picker import usual_shape


def own_shape(parent: QWidget, key: str, earlier: Part | None, units: UnitSystem) -> Part | None:
    """Made in a project of its own, so that giving up leaves nothing behind."""
    project, concrete = with_some(Project(), "concrete")
    first = earlier or part_from("girder", "-", usual_shape("rectangle", units))
    first = first.model_copy(update={"material": concrete})
    scratch = Document(parent)
    scratch.set_units(units)
    scratch.open(edit(project, {("sections", "section"): Section(parts=(first,))}), None, "")
    if key == "dxf":
        dxf.import_section(parent, scratch, "section", outline_only=True)
        is_taken = scratch.undo_stack.count() > 0
    else:
        editor = SectionEditor(scratch, ("sections", "section"), precast_only=True)
        editor.setMinimumSize(1000, 540)

        def finish() -> None:
            if editor.view.tool and editor.view.tool.points:
                raise InputError.at((), "Close the line with Enter first, or give it up with Esc.")

        dialog = TaskDialog(parent, "Draw the section", editor, finish, "Use this shape")
        dialog.setMinimumWidth(editor.minimumWidth() + 24)
        dialog.resize(parent.screen().availableSize() * 0.8)
        if earlier is None:
            dialog.setModal(True)
            dialog.show()  # the tool frames the drawing by its size
            editor.draw_outline.trigger()
        is_taken = dialog.run()
    return scratch.project.sections["section"].parts[0] if is_taken else None
