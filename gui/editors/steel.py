"""A section's strands and bars: clicked on the mould's grid, or typed as rows."""

from collections.abc import Iterator
from dataclasses import asdict
from functools import partial
from typing import get_args

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QSplitter, QWidget

from engine.calc.drawing import Drawing, Point
from engine.calc.errors import InputError, KeyPath
from engine.calc.units import FOOT, INCH, Unit
from engine.materials.grades import with_some
from engine.model.fields import Input
from engine.model.project import Project
from engine.model.section import Harp, Section
from engine.results.girder.drawing import View, elevation
from engine.results.section.drawing import extent, section_drawing
from engine.section.shapes import steel, strand_grid
from gui.dialogs import button, showing_problems
from gui.document import Document
from gui.editors.base import Editor
from gui.editors.canvas import Canvas
from gui.editors.drag_view import DragView
from gui.editors.grips import Grip, girder_grips, steel_grips
from gui.editors.steel_rows import SteelRows, sharing_note
from gui.editors.tools import Pointer, PositionTool, Tool
from gui.forms.layout import Fold, Form, heading, scrolled, stack
from gui.forms.rows import RowList
from gui.forms.schema import Entry, entry_of
from gui.forms.source import Draft
from gui.icons import icon
from gui.slices import later
from gui.theme import plain_label

_HINT = "Click a row to edit it, or drag it; Delete removes what you clicked. Hollow strands are debonded."
_ROOM_FOR_BOTH = 780  # pixels of height, from which the elevation shows under the section
_RULE = (
    Entry("across", Input("Pitch across", Unit.LENGTH), "number"),
    Entry("up", Input("Pitch upward", Unit.LENGTH), "number"),
    Entry("first", Input("First level", Unit.LENGTH, "From the soffit to the strands' centres."), "number"),
    Entry("edge", Input("Edge distance", Unit.LENGTH, "From the sides and the top to the strands' centres."), "number"),
    Entry("on_axis", Input("Column on the web's axis", help="Otherwise two columns stand astride it."), "flag"),
)


class SteelEditor(Editor):
    def __init__(self, document: Document, path: KeyPath, girder: str | None = None) -> None:
        super().__init__(document, path)
        self._girder = girder
        self.lists = {kind: SteelRows(document, self.name, kind) for kind in get_args(steel.Steel)[::-1]}
        self.canvas = Canvas(document, self.name, self._draw, self._grips, _HINT)
        self.view = self.canvas.view
        self._options = Draft(self._first_options(), document)
        later(self._add_tools)
        self.elevation = DragView(document, self._draw_elevation, self._elevation_grips)
        self.elevation.double_clicked.connect(self.elevation.fit)
        self.elevation.hide()
        for view in (self.view, self.elevation):
            view.picked.connect(self._pick)
        self.view.double_clicked.connect(self.view.fit)
        for rows in self.lists.values():
            rows.picked.connect(self._highlight)
        picture = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=1)
        picture.addWidget(self.canvas)
        picture.addWidget(self.elevation)
        picture.setSizes([7700, 2300])
        kinds = sorted(self.lists, key=lambda kind: not steel.rows_of(self._section, kind))
        lists = [widget for kind in kinds for widget in (heading(kind.capitalize()), self.lists[kind])]
        panel = stack(sharing_note(document, self.name), *lists, Fold("Strand grid", self._grid_form))
        self.lay_out(picture, scrolled(panel))

    @property
    def _section(self) -> Section:
        return self.document.project.sections[self.name]

    @property
    def _has_girder(self) -> bool:
        girder = self.document.project.girders.get(self._girder or "")
        return girder is not None and girder.section == self.name

    def _first_options(self) -> dict[str, float | None]:
        """The lengths that the tools give: those that the section has, or else usual ones."""
        step = 250.0 if self.document.units == "SI" else FOOT
        length = self.document.project.girders[self._girder].length if self._girder else 15_000
        rows = self._section.strands
        debond = next((max(row.debonds) for row in rows if row.is_debonded), step * max(round(0.1 * length / step), 1))
        hold_down = next((row.harp.hold_down for row in rows if row.harp), step * (0.4 * length // step) or length / 2)
        return {"left": debond, "right": None, "hold_down": hold_down}

    def _add_tools(self) -> None:
        def options(*entries: Entry) -> QWidget:
            """Side by side, so that the drawing keeps its size."""
            forms = tuple(Form(label_width=9) for _ in entries)
            for form, entry in zip(forms, entries, strict=True):
                form.setFixedWidth(195)
                form.add_entry(self._options, (entry.key,), entry)
            return stack(forms)

        lengths = options(
            Entry("left", Input("Left end", Unit.SPAN, "The debonded length."), "number"),
            Entry("right", Input("Right end", Unit.SPAN, "Empty: the same."), "number", optional=True),
        )
        hold_down = options(Entry("hold_down", Input("Hold-down", Unit.SPAN, "Its distance from each end."), "number"))
        fill = "Click a position to fill or empty it; with Ctrl, its whole level; with Shift, off the grid. Esc ends."
        debond = "Click a strand to debond it over these lengths, and again to bond it. Esc ends."
        holes = "Click to add a position to the grid, or on one to take it away. Esc ends."
        tool = self.canvas.add_tool
        self.tools = {
            "strands": tool("Place strands", "circle-dot", lambda: PositionTool(fill, self._grid, self._fill, True)),
            "debond": tool(
                "Debond", "circle-dashed", lambda: PositionTool(debond, self._strands, self._debond), lengths
            ),
            "harp": tool("Harp", "trending-up", self._harp_tool, hold_down),
            "bars": tool("Place bars", "circle", lambda: Tool("Click where a bar goes. Esc ends.", self._place_bar)),
            "grid": tool("Edit grid", "grip", lambda: PositionTool(holes, self._grid, self._hole, True, reach=12)),
        }
        closer = QAction(icon("zoom-in"), "Zoom to the strands", self)
        closer.triggered.connect(self._zoom_in)
        self.canvas.add_aids(closer)

    def show_project(self) -> None:
        self.view.magnets = self._grid()
        self.canvas.redraw()
        later(self._show_elevation)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self.document.value(self.path) is not None and self.elevation.isHidden() == self._has_room():
            self._show_elevation()

    def _has_room(self) -> bool:
        left, bottom, right, top = extent(*self._section.parts)
        is_flat = right - left > 2.5 * (top - bottom)
        return self._has_girder and self.height() >= _ROOM_FOR_BOTH * (0.7 if is_flat else 1)

    def _show_elevation(self) -> None:
        self.elevation.setVisible(self._has_room())
        if self._has_room():
            self.elevation.grid = 25.0 if self.document.units == "SI" else INCH
            self.elevation.redraw()

    def _grid(self) -> tuple[Point, ...]:
        return strand_grid.positions(self.document.project, self.name, self.document.units)

    def _strands(self) -> list[Point]:
        return [(x, row.y) for row in self._section.strands for x in row.x]

    def _draw(self, project: Project) -> Drawing:
        section, tool = project.sections[self.name], self.canvas.tools.checkedAction()
        has_grid = section.strands or section.strand_grid or tool not in (None, self.tools["bars"])
        grid = self.view.magnets if has_grid else ()
        return section_drawing(project, self.name, shows="steel", girder=self._girder, grid=grid)

    def _grips(self) -> Iterator[Grip]:
        return steel_grips(self.document.project, self.name, self.canvas.axis)

    def _draw_elevation(self, project: Project) -> Drawing:
        return elevation(project, self._girder or "", view=View("strands"))

    def _elevation_grips(self) -> Iterator[Grip]:
        return girder_grips(self.document.project, self._girder or "", self.elevation.selected, self.elevation.drawing)

    def _highlight(self, source: KeyPath | None) -> None:
        self.view.selected = self.elevation.selected = source or ()
        self.view.update()
        self._show_elevation()

    def _pick(self, source: KeyPath) -> None:
        if len(source) > 3 and source[2] in ("strands", "bars"):
            self.lists["strands" if source[2] == "strands" else "bars"].select(source[3])
        self._highlight(source if source[2:3] != ("parts",) else ())

    def _zoom_in(self) -> None:
        """On the lower strands; in a wide section, on those of its right half."""
        left, bottom, right, top = extent(self._section.parts[0])
        start = (left + right) / 2 if right - left > 2 * (top - bottom) else left
        points = [(x, y) for x, y in self._grid() if x >= start and y <= (bottom + top) / 2]
        if points:
            xs, ys = zip(*points, strict=True)
            self.view.zoom_to((min(xs) - 60, bottom - 60, max(xs) + 60, max(ys) + 30))

    def _fill(self, at: Point, pointer: Pointer) -> None:
        project, material = with_some(self.document.project, "strand")
        material = self._section.strands[0].material if self._section.strands else material
        is_level = bool(pointer.keys & Qt.KeyboardModifier.ControlModifier)
        change = strand_grid.toggle_level if is_level else strand_grid.toggle_strand
        label = "Remove strands" if strand_grid.strand_at(self._section, at) else "Place strands"
        self.document.apply(change(project, self.name, material, at, self.canvas.axis, self.document.units), label)

    def _option(self, key: str) -> float | None:
        self._options.ledger.finish_asked.emit()
        if self._options.ledger.entries:
            raise InputError.at((), "Correct the entry that was refused first.")
        value: float | None = self._options.data[key]
        return value

    def _debond(self, at: Point, _: Pointer) -> None:
        left, right = self._option("left") or 0.0, self._option("right")
        lengths = (left, left if right is None else right)
        self.document.apply(
            strand_grid.debond(self.document.project, self.name, at, lengths, self.canvas.axis), "Debond"
        )

    def _harp_tool(self) -> Tool:
        def targets() -> list[Point]:
            above = [(x, y) for x, y in self._grid() for at in tool.points if abs(x - at[0]) < 0.5 and y > at[1]]
            return [*above, *self._strands()]

        def click(at: Point, _: Pointer) -> None:
            project, row = self.document.project, strand_grid.strand_at(self._section, at)
            if row and row.harp:
                self.document.apply(strand_grid.harp(project, self.name, at, None, self.canvas.axis), "Straighten")
            elif not row:
                shape = Harp.model_construct(y_end=at[1], hold_down=self._option("hold_down") or 0.0)
                self.document.apply(
                    strand_grid.harp(project, self.name, tool.points[0], shape, self.canvas.axis), "Harp"
                )
            tool.points = [at] if row and not row.harp else []
            if tool.points and len(targets()) == len(self._strands()):
                raise InputError.at((), "The grid has no position above this strand. Pick one under a web.")

        hint = "Click a strand, then the position above it that it has at the ends. A click straightens a harped one."
        tool = PositionTool(f"{hint} Esc ends.", targets, click)
        return tool

    def _place_bar(self, at: Point, _: Pointer) -> None:
        project, material = with_some(self.document.project, "rebar")
        self.document.apply(steel.place(project, self.name, "bars", material, at, self.canvas.axis), "Place bars")

    def _hole(self, at: Point, _: Pointer) -> None:
        changed = strand_grid.toggle_position(
            self.document.project, self.name, at, self.canvas.axis, self.document.units
        )
        self.document.apply(changed, "Change the strand grid")

    def _grid_form(self) -> QWidget:
        rule, form = Draft(asdict(strand_grid.usual_rule(self._section, self.document.units)), self.document), Form()
        for entry in _RULE:
            form.add_entry(rule, (entry.key,), entry)

        def save(is_kept: bool) -> None:
            rule.ledger.finish_asked.emit()
            with showing_problems(self, "Strand grid"):
                points = (
                    strand_grid.regular_grid(self._section.parts[0], strand_grid.GridRule(**rule.data))
                    if is_kept
                    else ()
                )
                if is_kept and not points:
                    raise InputError.at((), "With these distances no position lies in the concrete.")
                self.document.apply(
                    strand_grid.set_grid(self.document.project, self.name, points), "Change the strand grid"
                )

        note = "Until a grid is saved, the crosses are a suggestion. The designer keeps to a saved one."
        buttons = (button("Save this grid", partial(save, True)), button("Remove the grid", partial(save, False)))
        rows = RowList(self.document, (*self.path, "strand_grid"), entry_of(Section, "strand_grid"))
        return stack(plain_label(note, "quiet"), form, buttons, rows)
