"""Adding a block whose values the user has yet to give."""

from collections.abc import Callable
from typing import Any, TypeAlias

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from engine.calc.errors import InputError, KeyPath
from engine.model.fields import Model
from gui.dialogs import TaskDialog
from gui.forms.field import Field
from gui.forms.layout import Form, scrolled
from gui.forms.schema import entries
from gui.forms.source import Draft, Source

# Called as ModelForm is. Forms hold lists and lists hold forms, so a list is handed the maker of its rows' forms.
FormMaker: TypeAlias = Callable[..., Form]


def put_or_ask(
    parent: QWidget,
    source: Source,
    path: KeyPath,
    model: type[Model],
    data: dict[str, Any],
    title: str,
    make_form: FormMaker,
) -> bool:
    """Put in a new block as it is if it is valid. Otherwise let the user complete it first."""
    try:
        source.put(path, data)
    except InputError:
        draft = Draft(data, source, path)
        form = make_form(draft, (), model)

        def complete() -> None:
            needed = [each for each in entries(model) if not each.optional and draft.data.get(each.key) is None]
            if needed:
                raise InputError.at((), f"Fill in: {', '.join(each.shown.label for each in needed)}.")
            source.put(path, draft.data)

        dialog = TaskDialog(parent, title, scrolled(form), complete)
        dialog.resize(480, min(form.sizeHint().height() + 130, 600))
        if first := form.findChild(Field):
            first.setFocus(Qt.FocusReason.TabFocusReason)
        return dialog.run()
    return True
