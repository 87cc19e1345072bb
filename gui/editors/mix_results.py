"""A mix's test results, pasted or imported at once, and shown as they were read before they are taken."""

from typing import Any

from PySide6.QtWidgets import QWidget

from engine.calc.errors import InputError, KeyPath
from engine.exchange.laboratory import creep_from
from engine.exchange.mix_table import mix_from
from engine.exchange.tables import RawTable
from engine.model.edit import edit
from engine.model.fields import Pairs
from engine.model.measured import Measured, MeasuredCreep
from gui.dialogs import TaskDialog
from gui.document import Document
from gui.forms.form import ModelForm
from gui.forms.layout import stack
from gui.forms.schema import entry_of
from gui.forms.source import Draft
from gui.theme import plain_label

_EARLIEST_LOADING = 0.01  # days


def states_loading(table: RawTable) -> bool:
    """Whether a table of creep tells its age at loading. Whatever else is wrong with it is raised."""
    try:
        creep_from(table)
    except InputError:
        creep_from(table, _EARLIEST_LOADING)
        return False
    return True


def take_test_results(parent: QWidget, document: Document, material: KeyPath, table: RawTable) -> None:
    """In one undo step. Quantities that the table lacks stay as they are."""
    place, mix = (*material, "measured"), mix_from(table, document.units)
    changes: dict[KeyPath, Any] = {(*place, key): points for key, points in mix.points.items()}
    edit(document.project, changes)  # a value that cannot be is refused before anything is asked
    rows: list[QWidget] = [plain_label(_summary(document, place, key, points)) for key, points in mix.points.items()]
    draft = Draft({"loaded_at": document.value((*place, "creep", "loaded_at"))}, document)
    is_asked = mix.creep is not None and not states_loading(mix.creep)
    if mix.creep:
        when = "The table does not say when the specimens were loaded."
        when = when if is_asked else f"Loaded on day {creep_from(mix.creep).loaded_at:g}."
        rows.append(plain_label(f"Creep coefficient: {len(mix.creep.rows)} readings. {when}"))
        rows += [ModelForm(draft, (), MeasuredCreep, only=("loaded_at",))] if is_asked else []
    rows += [plain_label(remark, "warning") for remark in mix.remarks]

    def take() -> None:
        if is_asked and draft.data["loaded_at"] is None:
            raise InputError.at((), "Give the age at loading.")
        if mix.creep:
            changes[(*place, "creep")] = creep_from(mix.creep, draft.data["loaded_at"] if is_asked else None)
        document.apply(edit(document.project, changes), "Take test results")

    dialog = TaskDialog(parent, "Test results", stack(*rows), take, "Take them")
    dialog.setMinimumWidth(600)
    dialog.resize(600, dialog.heightForWidth(600))
    dialog.run()


def _summary(document: Document, place: KeyPath, key: str, points: Pairs) -> str:
    shown = entry_of(Measured, key).shown
    ends = (
        f"{shown.columns[1][1].text(value, document.units)} on day {age:g}" for age, value in (points[0], points[-1])
    )
    count = f", in {len(points)} readings" * (len(points) > 2)
    replaced = " It replaces what is there." * bool(document.value((*place, key)))
    values = " to ".join(dict.fromkeys(ends)) if any(value for _, value in points) else "none"
    return f"{shown.label}: {values}{count}.{replaced}"
