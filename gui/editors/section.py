"""A section's concrete: shapes, free outlines, voids and toppings, on a dimensioned drawing."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import shapely

from engine.calc.drawing import Drawing, Point, Polygon, Role
from engine.calc.errors import KeyPath
from engine.calc.units import Unit
from engine.model.project import Project
from engine.model.rings import polygon_of, with_rings
from engine.model.section import Part, Section
from engine.results.section.drawing import section_drawing
from engine.section.geometry import profile_of
from engine.section.shapes import parts, polyline, swap, vertices
from engine.section.shapes.catalogue import origin_of
from engine.section.shapes.outlines import Rings
from gui.dialogs import button
from gui.document import Document
from gui.editors import dxf, swapping
from gui.editors.base import Editor
from gui.editors.canvas import Canvas
from gui.editors.grips import Grip, vertex_grips
from gui.editors.part_rows import PartRows
from gui.editors.steel_rows import sharing_note
from gui.editors.tools import PolylineTool
from gui.forms.layout import scrolled, stack
from gui.icons import icon
from gui.theme import plain_label

_MOST_GRIPS = 400
_EDGE_REACH = 14  # pixels
_HINT = "Drag a corner to move it. Double-click an edge to add a corner; click one and press Delete to remove it."


class SectionEditor(Editor):
    def __init__(
        self, document: Document, path: KeyPath, girder: str | None = None, precast_only: bool = False
    ) -> None:
        """`precast_only` offers no topping, for a shape from which a girder is yet to be made."""
        super().__init__(document, path)
        self._girder = girder
        self.parts = PartRows(document, self.name, precast_only)
        self.parts.picked.connect(self.show_project)
        self.canvas = canvas = Canvas(document, self.name, self._draw, self._grips, _HINT)
        self.view = canvas.view
        self.view.picked.connect(self._pick)
        self.view.double_clicked.connect(self._add_vertex)
        canvas.bar.addAction(icon("layout-grid"), "Shape…", self.choose_shape)
        self.draw_outline = canvas.add_tool("Draw outline", "pen-line", partial(self._polyline, self._take_outline))
        canvas.add_tool("Draw void", "square-dashed", partial(self._polyline, self._take_void))
        if not precast_only:
            canvas.add_menu("Topping", "layers").addActions(self.parts.add_button.menu().actions())
        more = canvas.add_menu("More", "ellipsis")
        more.addAction("Import DXF…", lambda: dxf.import_section(self, document, self.name))
        more.addAction("Export DXF…", lambda: dxf.export_section(self, document, self.name))
        more.addSeparator()
        more.addAction("Mirror the right half", self._mirror_half)
        more.addAction("Remove the voids", partial(self._change_rings, "Remove the voids", lambda rings: rings[:1]))
        canvas.add_aids()
        self.draw_outline.toggled.connect(lambda is_on: None if is_on else self.view.fit())
        self.properties = plain_label(tone="quiet")
        shape = button("Choose another shape…", self.choose_shape)
        self.lay_out(canvas, scrolled(stack(sharing_note(document, self.name), shape, self.parts, self.properties)))

    @property
    def _section(self) -> Section:
        return self.document.project.sections[self.name]

    @property
    def _part_index(self) -> int:
        return int(current[-1]) if (current := self.parts.current) else 0

    @property
    def _part(self) -> Part:
        return self._section.parts[self._part_index]

    def show_project(self) -> None:
        self.view.selected = (self.parts.current or ()) if len(self._section.parts) > 1 else ()
        self.canvas.redraw()
        every, units = self._section.parts, self.document.units
        lines = []
        for title, chosen in ((f'Gross, "{every[0].name}"', every[:1]), ("Gross, all parts", every))[: len(every)]:
            shape = profile_of(*chosen)
            centroid = Unit.LENGTH.text(shape.centroid - shape.bottom, units)
            values = f"A = {Unit.AREA.text(shape.area, units)}, I = {Unit.INERTIA.text(shape.inertia, units)}"
            lines.append(f"{title}: {values}, centroid {centroid} above the soffit.")
        self.properties.setText("\n".join(lines))

    def choose_shape(self) -> None:
        self.canvas.stop()
        swapping.choose_shape(self, self.document, self.name, self._precast_index())
        self.view.fit()

    def _precast_index(self) -> int:
        """A topping follows the part below it, so it is always a precast part that takes a new shape."""
        return 0 if parts.is_topping(self._section, self._part_index) else self._part_index

    def _draw(self, project: Project) -> Drawing:
        drawing = section_drawing(project, self.name, shows="concrete", girder=self._girder)
        if not self.draw_outline.isChecked():
            return drawing
        faint = (replace(each, role=Role.INACTIVE, source=()) for each in drawing.elements if isinstance(each, Polygon))
        return replace(drawing, elements=tuple(faint))

    def _grips(self) -> Iterator[Grip]:
        corners = list(vertex_grips(self.document.project, self.name, self._part_index, self.canvas.axis))
        yield from corners if len(corners) <= _MOST_GRIPS else ()

    def _pick(self, source: KeyPath) -> None:
        if source[2:3] == ("parts",):
            self.parts.select(source[3])

    def _polyline(self, finish: Callable[[list[Point]], None]) -> PolylineTool:
        corners = [corner for part in self._section.parts for corner in part.outline]
        if self.draw_outline.isChecked():
            xs, ys = zip(*corners, strict=True)
            room = 0.15 * (max(ys) - min(ys))
            self.view.zoom_to((min(xs) - room, min(ys), max(xs) + room, max(ys) + room))
        return PolylineTool(finish, corners if len(corners) <= 60 else [], lambda: self.canvas.axis)

    def _take_outline(self, corners: list[Point]) -> None:
        index = self._precast_index()
        part = with_rings(self._section.parts[index], [polyline.closed(corners, self.canvas.axis)])
        swapped = swap.reshape(self.document.project, self.name, index, part)
        self.document.apply(swapped.project, "Draw an outline")
        self.canvas.stop()
        if swapped.lost:
            self.view.fault = " ".join(swapped.lost)

    def _take_void(self, corners: list[Point]) -> None:
        void, every = polyline.closed(corners, self.canvas.axis), self._section.parts
        index = max(range(len(every)), key=lambda i: polygon_of(every[i]).intersection(shapely.Polygon(void)).area)
        rings = polyline.with_void((every[index].outline, *every[index].holes), void, self.canvas.axis)
        self.document.apply(parts.set_rings(self.document.project, self.name, index, rings), "Draw a void")
        self.canvas.stop()

    def _mirror_half(self) -> None:
        axis = origin_of(self._section.parts[0])[0]
        self._change_rings("Mirror", lambda rings: vertices.mirror_right_half(rings, axis))

    def _change_rings(self, label: str, change: Callable[[Rings], Rings]) -> None:
        rings = (self._part.outline, *self._part.holes)
        self.view.attempt(
            label, lambda: parts.set_rings(self.document.project, self.name, self._part_index, change(rings))
        )

    def _add_vertex(self, at: Point) -> None:
        """In the part whose edge was hit, the picked one first. Away from any edge, a double click fits the view."""
        gaps = [polygon_of(part).boundary.distance(shapely.Point(at)) for part in self._section.parts]
        hit = [i for i, gap in enumerate(gaps) if gap * self.view.frame.scale < _EDGE_REACH]
        if not hit:
            self.view.fit()
            return
        self.parts.select(self._part_index if self._part_index in hit else hit[0])
        at = vertices.snapped(at, self.view.grid)
        self._change_rings("Add a corner", lambda rings: vertices.add_vertex(rings, at, self.canvas.axis))
