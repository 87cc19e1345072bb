"""Rows of bars and strands, by count, cover and spacing."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtWidgets import QWidget

from engine.calc.errors import KeyPath
from engine.calc.units import Unit
from engine.materials.grades import with_some
from engine.model.fields import Input, Model
from engine.model.project import Project
from engine.model.section import Section, StrandRow
from engine.section.shapes import steel
from gui.document import Document
from gui.forms.layout import Form
from gui.forms.rows import RowList
from gui.forms.schema import Entry, entry_of
from gui.forms.source import Derived
from gui.theme import plain_label

_LAYOUT: tuple[tuple[Entry, Callable[[Project, steel.RowAddress, Any], Project]], ...] = (
    (Entry("count", Input("Number in the row", help="The row stays symmetric."), "count"), steel.set_count),
    (
        Entry("spacing", Input("Spacing", Unit.LENGTH, "Between the closest centres. Empty: only one."), "number"),
        steel.set_spacing,
    ),
    (
        Entry("cover", Input("Side cover", Unit.LENGTH, "Spreads the row out to this clear cover."), "number"),
        steel.set_cover,
    ),
)


def sharing_note(document: Document, section: str) -> QWidget:
    users = [name for name, girder in document.project.girders.items() if girder.section == section]
    return plain_label(f"⚠ {', '.join(users)} share this section.", "warning") if len(users) > 1 else QWidget()


class SteelRows(RowList):
    def __init__(self, document: Document, section: str, kind: steel.Steel) -> None:
        self._document, self._section, self._kind = document, section, kind
        self.columns = ("y",) if kind == "strands" else ("y", "diameter", "material")
        super().__init__(document, ("sections", section, kind), entry_of(Section, kind))
        self.add_button.setText("Add a row")

    def headings(self) -> list[str]:
        units = self._document.units
        special = [f"Debonded [{Unit.SPAN.label(units)}]", "Harped"] if self._kind == "strands" else []
        return ["No.", *super().headings(), *special]

    def cells(self, key: str | int) -> list[str]:
        row = steel.RowAddress(self._section, self._kind, int(key)).row(self._document.project)
        cells = [str(len(row.x)), *super().cells(key)]
        if isinstance(row, StrandRow):
            lengths = dict.fromkeys(Unit.SPAN.number(length, self._document.units) for length in row.debonds)
            cells += [" | ".join(lengths) if row.is_debonded else "–", "yes" if row.harp else "–"]
        return cells

    def detail(self, path: KeyPath) -> Form:
        address, form = steel.RowAddress(self._section, self._kind, int(path[-1])), super().detail(path)
        layout = Derived(self._document, path, partial(self._layout_of, address), form)
        for row, (entry, change) in enumerate(_LAYOUT):
            form.add_entry(layout, (entry.key,), entry, partial(self._lay_out, address, entry.key, change), row)
        return form

    def _layout_of(self, address: steel.RowAddress) -> dict[str, Any]:
        """The cover is measured on the outline, so its last digits mean nothing."""
        layout, size = vars(steel.layout_of(self._document.project, address)), Unit.LENGTH.size(self._document.units)
        return layout | {"cover": layout["cover"] and round(layout["cover"] / size, 1 + (size > 1)) * size}

    def _lay_out(self, address: steel.RowAddress, key: str, change: Callable[..., Project], value: float) -> None:
        self._document.apply(change(self._document.project, address, value), f"Change the {key}")

    def add(self, model: type[Model] | None) -> None:
        project, material = with_some(self._document.project, "strand" if self._kind == "strands" else "rebar")
        if self.current:
            material = self.source.value((*self.current, "material"))
        self._document.apply(steel.add_row(project, self._section, self._kind, material), f"Add {self._kind}")
