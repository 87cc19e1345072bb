"""A girder's lists: stirrup zones, loads and stages."""

import math
from functools import partial
from statistics import geometric_mean
from typing import Any

from PySide6.QtGui import QCursor
from PySide6.QtWidgets import QMenu

from engine.calc.errors import InputError, KeyPath
from engine.calc.units import Unit, UnitSystem
from engine.exchange.entry import read_entry
from engine.materials.grades import with_some
from engine.model import girder_edits
from engine.model.edit import edit
from engine.model.fields import Model
from engine.model.girder import Girder
from engine.model.loads import AppliedMoment, AreaLoad, AxialForce, AxleTrain, PointLoad, TrapezoidalLoad
from engine.studies.design.stock import Stock
from gui.dialogs import question, showing_problems
from gui.document import Document
from gui.forms.field import Setter
from gui.forms.fields import LineField
from gui.forms.layout import Form
from gui.forms.rows import RowList
from gui.forms.schema import entry_of
from gui.forms.source import Source
from gui.slices import later
from gui.theme import plain_label

_ACTIONS: dict[girder_edits.StageAction, str] = {
    "observe": "results only",
    "load": "loads are applied",
    "cast": "a topping is cast",
    "composite": "a topping becomes composite",
}

_IRRELEVANT = {"permanent": ("category", "pattern", "psi"), "variable": ("wearing_surface", "structural")}
_SPREADS = {"uniform": Unit.LINE_LOAD, "area": Unit.AREA_LOAD}


def _read(text: str, unit: Unit, system: UnitSystem) -> float | None:
    try:
        return read_entry(text, unit, system)
    except InputError:
        return None


class _GirderRows(RowList):
    key: str

    def __init__(self, document: Document, girder: str) -> None:
        self._document, self._name = document, girder
        super().__init__(document, ("girders", girder, self.key), entry_of(Girder, self.key))

    @property
    def _girder(self) -> Girder:
        return self._document.project.girders[self._name]


class StirrupRows(_GirderRows):
    key, columns = "stirrups", ("from", "to", "diameter", "spacing", "legs")

    def add(self, model: type[Model] | None) -> None:
        """A copy would lie on its original and double its resistance unseen, so the picked zone is cut in two."""
        project, girder = self._document.project, self._girder
        changes: dict[KeyPath, Any]
        if picked := self.current:
            zone = self.source.value(picked)
            middle = round((zone["from"] + zone["to"]) / 2)
            changes = {(*picked, "to"): middle, (*self.path, len(self.keys)): zone | {"from": middle}}
        else:
            project, rebar = with_some(project, "rebar")
            part = project.sections[girder.section].parts[0].name
            zone = {"part": part, "material": rebar, "from": 0, "to": girder.length}
            zone |= {"diameter": Stock.of(project).bar(8), "spacing": Stock.of(project).length(200)}
            changes = {(*self.path, 0): zone}
        self._document.apply(edit(project, changes), "Add a stirrup zone")


class LoadRows(_GirderRows):
    key, columns = "loads", ("name", "kind")
    first = ("value", "end_value", "at", "name", "kind", "category", "stage", "from", "to")

    def __init__(self, document: Document, girder: str) -> None:
        super().__init__(document, girder)
        hint = "Give loads without factors. The weight of the girder and its topping is already counted."
        self._layout.insertWidget(0, plain_label(hint, "quiet"))

    def headings(self) -> list[str]:
        name, *others = super().headings()
        return [name, "Value", *others]

    def cells(self, key: str | int) -> list[str]:
        (name, *others), load, units = super().cells(key), self._girder.loads[int(key)], self.source.units
        if isinstance(load, AxleTrain):
            value = f"{Unit.FORCE.text(sum(force for _, force in load.axles), units)} on axles"
        elif isinstance(load, PointLoad):
            value = f"{Unit.FORCE.text(load.value, units)} at {Unit.SPAN.text(load.at, units)}"
        elif isinstance(load, AppliedMoment):
            value = f"{Unit.MOMENT.text(load.value, units)} at {Unit.SPAN.text(load.at, units)}"
        elif isinstance(load, AxialForce | AreaLoad):
            value = (Unit.AREA_LOAD if isinstance(load, AreaLoad) else Unit.FORCE).text(load.value, units)
        elif isinstance(load, TrapezoidalLoad):
            value = f"{Unit.LINE_LOAD.number(load.value, units)} to {Unit.LINE_LOAD.text(load.end_value, units)}"
        else:
            value = Unit.LINE_LOAD.text(load.value, units)
        return [name, value, *others]

    def key_in_column(self, column: int) -> str:
        return ("name", "value", "kind")[column]

    def irrelevant(self, path: KeyPath) -> tuple[str, ...]:
        return _IRRELEVANT[self.source.value((*path, "kind"))]

    def new_row_form(self, draft: Source, path: KeyPath, model: type[Model]) -> Form:
        """A category beside a permanent load would suggest that it is factored as a variable one."""
        form = super().new_row_form(draft, path, model)

        def show_what_counts() -> None:
            form.show_rows(lambda key: key not in _IRRELEVANT[draft.data["kind"]])

        draft.changed.connect(show_what_counts)
        show_what_counts()
        return form

    def detail(self, path: KeyPath) -> Form:
        form = super().detail(path)

        def accept_either_spread() -> None:
            for field in form.findChildren(LineField):
                if field.entry.key == "value":
                    field.takes_text = partial(self._take_other_spread, path)

        later(accept_either_spread)
        return form

    def _take_other_spread(self, path: KeyPath, text: str) -> bool:
        """An area load that is given in kN/m becomes a line load, and the other way round."""
        load, units = self.source.value(path), self.source.units
        if load["shape"] not in _SPREADS or _read(text, _SPREADS[load["shape"]], units) is not None:
            return False
        shape = next(other for other in _SPREADS if other != load["shape"])
        if (value := _read(text, _SPREADS[shape], units)) is None:
            return False
        changed = {key: held for key, held in load.items() if key != "width"} | {"shape": shape, "value": value}
        if shape == "area" and self._girder.spacing is None:
            raise InputError.at((*path, "value"), "An area load acts over the girder spacing. Give that first.")
        self._document.apply(edit(self._document.project, {path: changed}), "Change the load")
        return True

    def first_row(self, model: type[Model], path: KeyPath) -> dict[str, Any]:
        """It arrives with the others. Left to the last stage, a permanent load would cause no creep."""
        stage = next((stage.name for stage in self._girder.stages if stage.action == "load"), None)
        middle = {"at": self._girder.length / 2} if model in (PointLoad, AppliedMoment) else {}
        return super().first_row(model, path) | {"stage": stage} | middle


class GroupRows(_GirderRows):
    key = "groups"

    def add(self, model: type[Model] | None) -> None:
        """Named for an action that the girder has, since a group of any other name does nothing."""
        actions = (load.action for load in self._girder.loads if load.kind == "variable")
        if (name := next((action for action in actions if action not in self.keys), None)) is None:
            raise InputError.at((), 'No variable action is left to add. Give a load a name under "Group" first.')
        self.source.put((*self.path, name), {})


class StageRows(_GirderRows):
    key, columns = "stages", ("name", "day", "action")

    def headings(self) -> list[str]:
        return [heading.removesuffix(" [days]") for heading in super().headings()]

    def name_at(self, path: KeyPath | None) -> str:
        return str(self.source.value((*path, "name"))) if path else ""

    def pick(self, name: str) -> None:
        self.select(self._girder.stage_index(name))

    def irrelevant(self, path: KeyPath) -> tuple[str, ...]:
        return {"cast": (), "composite": ("props",)}.get(self.source.value((*path, "action")), ("part", "props"))

    def setters(self, path: KeyPath) -> dict[str, Setter]:
        return {**super().setters(path), "day": lambda day: self.move_to(self.name_at(path), day)}

    def move_to(self, name: str, day: float) -> None:
        self._document.apply(girder_edits.move_stage(self._document.project, self._name, name, day), "Move a stage")
        self.pick(name)

    def add(self, model: type[Model] | None) -> None:
        """Between the picked stage and its neighbour."""
        days = [stage.day for stage in self._girder.stages]
        first = max(min(self.table.currentRow(), len(days) - 2), 0)
        self.ask_to_add(math.ceil(geometric_mean(days[first : first + 2])) if len(days) > 1 else days[0] + 28)

    def ask_to_add(self, day: float) -> None:
        menu = QMenu(self)
        for action, meaning in _ACTIONS.items():
            menu.addAction(f"Day {day:g}: {meaning}", partial(self._add, action, day))
        menu.popup(QCursor.pos())

    def _add(self, action: girder_edits.StageAction, day: float) -> None:
        with showing_problems(self, "Add a stage"):
            project, name = girder_edits.add_stage(self._document.project, self._name, action, day)
            self._document.apply(project, "Add a stage")
            self.pick(name)

    def remove(self, path: KeyPath) -> None:
        self.delete(self.name_at(path))

    def delete(self, name: str) -> None:
        """Its loads go to another stage, which changes how long they creep, so the user is asked."""
        project = girder_edits.delete_stage(self._document.project, self._name, name)
        loads = zip(self._girder.loads, project.girders[self._name].loads, strict=True)
        moved = [f'"{new.name}" would act from "{new.stage}".' for old, new in loads if old.stage != new.stage]
        text = "\n".join(["Loads start at this stage. Without it:", *moved])
        if not moved or question(self, "Remove a stage", text, "Remove it"):
            self._document.apply(project, "Delete a stage")
