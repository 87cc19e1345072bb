"""A section's drawing with its tools above it, and below it what to do next and what is wrong."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QHideEvent, QShortcut
from PySide6.QtWidgets import QHBoxLayout, QMenu, QToolBar, QToolButton, QVBoxLayout, QWidget

from engine.calc.drawing import Drawing, Element
from engine.calc.units import INCH, UnitSystem, with_display_units
from engine.model.project import Project
from engine.results.section.faults import fault_marks
from engine.section.shapes.catalogue import origin_of
from engine.section.shapes.vertices import is_symmetric
from gui.document import Document
from gui.editors.drag_view import DragView
from gui.editors.grips import Grip
from gui.editors.tools import Tool
from gui.icons import icon
from gui.slices import later
from gui.theme import plain_label

_SNAPS: dict[UnitSystem, dict[str, float]] = {
    "SI": {f"{step} mm": step for step in (5, 1, 10, 25, 50)},
    "US": {"1/4 in": INCH / 4, "1/8 in": INCH / 8, "1/2 in": INCH / 2, "1 in": INCH},
}


class Canvas(QWidget):
    def __init__(
        self,
        document: Document,
        section: str,
        draw: Callable[[Project], Drawing],
        grips: Callable[[], Iterable[Grip]],
        hint: str,
    ) -> None:
        super().__init__()
        self._document, self._section, self._draw, self._idle_hint = document, section, draw, hint
        self._units: UnitSystem | None = None
        self._marks: tuple[Project, Sequence[Element], Sequence[str]] | None = None
        self._makers: dict[QAction, tuple[Callable[[], Tool], QWidget | None]] = {}
        self.view = DragView(document, self._marked, grips)
        self.view.escaped.connect(self.stop)
        self.bar = QToolBar(iconSize=QSize(16, 16), toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.tools = QActionGroup(self)
        self.tools.setExclusionPolicy(QActionGroup.ExclusionPolicy.ExclusiveOptional)
        self.tools.triggered.connect(self._switch)
        # Also while a field beside the drawing has the focus.
        self._escape = QShortcut(Qt.Key.Key_Escape, self, self.stop)
        self._escape.setEnabled(False)
        self.hint, self.faults = plain_label(hint, "quiet"), plain_label(tone="fail")
        self._below = QHBoxLayout()
        self._below.setContentsMargins(8, 2, 8, 2)
        self._below.setSpacing(16)
        self._below.addWidget(self.hint, 1)
        # Two lines are kept free, so that the drawing does not jump under the mouse when the words change.
        self.hint.setFixedHeight(2 * self.fontMetrics().lineSpacing() + 2)
        self.faults.setParent(self.view)
        self.faults.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        over = QVBoxLayout(self.view)
        over.setContentsMargins(8, 0, 8, 2)
        over.addWidget(self.faults, 0, Qt.AlignmentFlag.AlignBottom)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.bar)
        layout.addWidget(self.view, 1)
        layout.addLayout(self._below)
        self.mirror = QAction(icon("flip-horizontal-2"), "Mirror", self, checkable=True)
        first = document.project.sections[section].parts[0]
        self.mirror.setChecked(is_symmetric((first.outline, *first.holes), origin_of(first)[0]))
        self.mirror.setToolTip("Mirror: what you do on one side is done on the other too")
        self.mirror.toggled.connect(self.view.redraw)
        self._snaps = QMenu("Snap", self)

    @property
    def axis(self) -> float | None:
        first = self._document.project.sections[self._section].parts[0]
        return origin_of(first)[0] if self.mirror.isChecked() else None

    def add_tool(self, text: str, picture: str, make: Callable[[], Tool], options: QWidget | None = None) -> QAction:
        """`options` show while the tool is on."""
        action = QAction(icon(picture), text, self.tools, checkable=True)
        self._makers[action] = make, options
        self.bar.addAction(action)
        if options:
            self._below.addWidget(options)
            options.hide()
        return action

    def add_menu(self, text: str, picture: str, menu: QMenu | None = None) -> QMenu:
        menu = menu or QMenu(text, self)
        opener = self._button(self.bar.addAction(icon(picture), text))
        opener.setMenu(menu)
        opener.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        return menu

    def add_aids(self, *more: QAction) -> None:
        """Mirror, snap and zoom, at the end of the bar."""
        self.bar.addSeparator()
        self.bar.addAction(self.mirror)
        self.add_menu("Snap", "magnet", self._snaps)
        whole = QAction(icon("maximize"), "Show the whole section", self)
        whole.triggered.connect(self.view.fit)
        self.bar.addActions([*more, whole])
        for action in self.bar.actions()[-len(more) - 2 :]:
            self._button(action).setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)

    def stop(self) -> None:
        if action := self.tools.checkedAction():
            action.trigger()

    def redraw(self) -> None:
        if self._units != self._document.units:
            self._units = self._document.units
            self._list_snaps(_SNAPS[self._units])
        later(lambda: self._marks_on(self._document.project))
        later(self.view.redraw)

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():
            self.stop()

    def _button(self, action: QAction) -> QToolButton:
        found = self.bar.widgetForAction(action)
        assert isinstance(found, QToolButton)
        return found

    def _list_snaps(self, steps: dict[str, float]) -> None:
        self._snaps.clear()
        group, self.view.grid = QActionGroup(self._snaps), next(iter(steps.values()))
        for text, step in (("No snap", 0.0), *sorted(steps.items(), key=lambda item: item[1])):
            action = QAction(text, group, checkable=True)
            action.setChecked(step == self.view.grid)
            action.triggered.connect(lambda _=False, step=step: setattr(self.view, "grid", step))
            self._snaps.addAction(action)

    def _switch(self, chosen: QAction) -> None:
        tool = self._makers[chosen][0]() if chosen.isChecked() else None
        for action, (_, options) in self._makers.items():
            if options:
                options.setVisible(action.isChecked())
        self._escape.setEnabled(tool is not None)
        self.hint.setText(tool.hint if tool else self._idle_hint)
        self.view.use(tool)
        self.view.redraw()
        self.view.setFocus()

    def _marks_on(self, project: Project) -> Sequence[Element]:
        """Of steel that lacks cover or room, which the text below the drawing explains."""
        if self._marks is None or self._marks[0] is not project:
            self._marks = project, *fault_marks(project, self._section)
        _, marks, faults = self._marks
        self.faults.setText("\n".join(f"✖ {with_display_units(fault, self._document.units)}" for fault in faults[:2]))
        return marks

    def _marked(self, project: Project) -> Drawing:
        drawing = self._draw(project)
        return replace(drawing, elements=(*drawing.elements, *self._marks_on(project)))
