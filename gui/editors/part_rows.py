"""A section's concrete parts: each by its dimensions, or by its coordinates."""

from functools import partial
from typing import Any

from PySide6.QtWidgets import QMenu, QWidget

from engine.calc.errors import InputError, KeyPath
from engine.calc.units import Unit
from engine.materials.grades import with_some
from engine.model.fields import Input
from engine.model.rings import with_rings
from engine.model.section import Part, Section
from engine.section.shapes import parts
from engine.section.shapes.kinds import DIMENSIONS
from engine.section.shapes.toppings import TOPPINGS, ToppingKind, default_topping
from gui.dialogs import showing_problems
from gui.document import Document
from gui.forms.form import ModelForm
from gui.forms.layout import Fold, Form, stack
from gui.forms.pairs import PairsField
from gui.forms.rows import RowList
from gui.forms.schema import Entry, entry_of
from gui.forms.source import Derived
from gui.theme import plain_label

_RING = Entry("outline", Input("Coordinates", columns=(("x", Unit.LENGTH), ("y", Unit.LENGTH))), "pairs")


class PartRows(RowList):
    columns: tuple[str, ...] = ("name", "material")

    def __init__(self, document: Document, section: str, outline_only: bool = False) -> None:
        """`outline_only` leaves out the part's name and concrete, and offers no topping."""
        self._document, self._name = document, section
        self._keys = () if outline_only else self.columns
        self.columns = self._keys or ("name",)
        super().__init__(document, ("sections", section, "parts"), entry_of(Section, "parts"))
        menu = QMenu(self)
        for kind, label in TOPPINGS.items():
            menu.addAction(label, partial(self.add_topping, kind))
        self.add_button.setText("Add a topping")
        self.add_button.setMenu(menu)
        if outline_only:
            for widget in (self.table, self.add_button, self.remove_button):
                widget.hide()

    @property
    def _section(self) -> Section:
        return self._document.project.sections[self._name]

    def add_topping(self, kind: ToppingKind) -> None:
        with showing_problems(self, "Add a topping"):
            project, concrete = with_some(self._document.project, "concrete")
            shape = default_topping(kind, self._section.parts)
            self._document.apply(parts.add_topping(project, self._name, shape, concrete), "Add a topping")
            self.select(len(self._section.parts) - 1)

    def remove(self, path: KeyPath) -> None:
        self._document.apply(parts.remove_part(self._document.project, self._name, int(path[-1])), "Remove a part")

    def detail_depends_on(self, path: KeyPath) -> object:
        shape = parts.shape_of(self._section, int(path[-1]))
        return shape and (shape.kind, list(shape.dimensions)), len(self._section.parts[int(path[-1])].holes)

    def detail(self, path: KeyPath) -> Form:
        index = int(path[-1])
        form = ModelForm(self.source, path, Part, only=self._keys, setters=self.setters(path))
        shape = parts.shape_of(self._section, index)
        dimensions = Derived(
            self._document, path, lambda: (now := parts.shape_of(self._section, index)) and now.dimensions, form
        )
        for key in shape.dimensions if shape else ():
            shown = DIMENSIONS[key]
            entry = Entry(
                key, Input(shown.label, shown.unit, shown.help), "count" if shown.unit is Unit.NONE else "number"
            )
            form.add_entry(dimensions, (key,), entry, partial(self._set_dimension, index, key))
        form.add_wide(partial(Fold, "Coordinates", partial(self._coordinates, path), is_open=shape is None))
        return form

    def _coordinates(self, path: KeyPath) -> QWidget:
        index, widgets = int(path[-1]), list[QWidget]()
        for ring in range(1 + len(self._section.parts[index].holes)):
            place = (*path, "holes", ring - 1) if ring else (*path, "outline")
            widgets.append(plain_label(f"Void {ring}" if ring else "Outline"))
            widgets.append(PairsField(self.source, place, _RING, partial(self._set_ring, index, ring)))
        return stack(*widgets)

    def _set_dimension(self, index: int, key: str, value: float) -> None:
        if shape := parts.shape_of(self._section, index):
            changed = shape.model_copy(update={"dimensions": {**shape.dimensions, key: value}})
            self._document.apply(
                parts.set_shape(self._document.project, self._name, index, changed), "Change a dimension"
            )

    def _set_ring(self, index: int, ring: int, points: Any) -> None:
        part = self._section.parts[index]
        rings = [part.outline, *part.holes]
        rings[ring] = tuple((x, y) for x, y in points)
        if len(rings[ring]) > 3 and rings[ring][0] == rings[ring][-1]:  # CAD programs list the first corner twice
            rings[ring] = rings[ring][:-1]
        kept = tuple(each for i, each in enumerate(rings) if each or not i)
        try:
            changed = parts.set_rings(self._document.project, self._name, index, kept)
        except InputError:
            if ring or len(set(rings[0]) - set(part.outline)) < 3:
                raise
            # A whole new outline was pasted: as with a new shape, the old voids go and the steel follows.
            changed = parts.replace_part(self._document.project, self._name, index, with_rings(part, rings[:1]))
        self._document.apply(changed, "Change coordinates")
