"""A page of blocks. It is built or renewed a block at a time, so that the window stays responsive."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from html import escape
from importlib import import_module
from typing import TYPE_CHECKING, Any, cast

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtWidgets import QApplication, QFrame, QHBoxLayout, QLabel, QScrollArea, QSlider, QVBoxLayout, QWidget

from engine.calc.blocks import Block, Choice, Explorer, Facts, Heading, Table, Text, Working, facts_as_table
from engine.calc.check import Check
from engine.calc.drawing import Drawing, bounds
from engine.calc.plot import Plot
from engine.calc.rewording import reworded
from engine.calc.units import UnitSystem
from engine.calc.vocabulary import ENGINES_OWN, Vocabulary
from gui.background import Latest
from gui.dialogs import TaskDialog
from gui.forms.layout import Fold, stack
from gui.slices import Slices, putting_off
from gui.theme import configured, is_dark, plain_label
from gui.widgets.chooser import Chooser
from gui.widgets.drawing_view import DrawingView
from gui.widgets.replacing import replace_in
from gui.widgets.table_view import TableView
from gui.widgets.working_text import check_html, steps_html

if TYPE_CHECKING:
    from gui.widgets.plot_view import PlotView

_TWO_PLOTS_FROM = 740  # pixels of width
_OPEN_WORKINGS = 2


def ready_to_show(build: Callable[[], Sequence[Block]]) -> Sequence[Block]:
    """For the worker thread: the first plot would otherwise stall the window while pyqtgraph loads."""
    blocks = build()
    if any(isinstance(block, Plot | Explorer) for block in blocks):
        import_module("gui.widgets.plot_view")
    return blocks


def _rich(html: str) -> QLabel:
    label = QLabel(html, wordWrap=True, textFormat=Qt.TextFormat.RichText)
    label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    return label


def _opens_working(blocks: Sequence[Block]) -> bool:
    """Typeset lines are slow to lay out, and many of them hide the results."""
    return sum(isinstance(block, Working) for block in blocks) <= _OPEN_WORKINGS


class Blocks(QWidget):
    """`memory` keeps the choices made in explorers from one set of results to the next."""

    opened = Signal(str)
    built = Signal()

    def __init__(self, memory: dict[str, int] | None = None) -> None:
        super().__init__()
        self.memory = {} if memory is None else memory
        self.units: UnitSystem = "SI"
        self.station: float | None = None
        self._page, self._next = QWidget(), QWidget(self)
        self._shown: list[tuple[Block, QWidget]] = []
        self._unpainted: list[QWidget] = []
        self._laid_out_for: object = None
        self._slices = Slices(self)
        self._slices.finished.connect(self._finish)
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.addWidget(self._page)

    @property
    def is_building(self) -> bool:
        return self._slices.is_running or any(each.is_busy for each in self.findChildren(_ExplorerView))

    def show_blocks(self, blocks: Sequence[Block], units: UnitSystem, words: Vocabulary = ENGINES_OWN) -> None:
        """After an edit a page mostly has the same kinds of block as before, and keeps its widgets."""
        self.units, blocks = units, [reworded(block, words) for block in blocks]
        if self._next is not self._page:
            self._next.deleteLater()
            self._next = self._page
        laid_out_for = (list(map(type, blocks)), units, self._room(), self._viewport().height(), is_dark())
        is_alike = laid_out_for == self._laid_out_for and len(self._shown) == len(blocks)
        self._slices.start(self._renew(blocks) if is_alike else self._build(blocks, laid_out_for))

    def mark_station(self, x: float | None) -> None:
        self.station = x
        for view in self._page.findChildren(QWidget):
            if hasattr(view, "mark_station") and not isinstance(view, Blocks):
                view.mark_station(x)

    def _finish(self) -> None:
        self.mark_station(self.station)
        self.built.emit()

    def _renew(self, blocks: Sequence[Block]) -> Iterator[None]:
        yield from self._paint_plots()
        for number, block in enumerate(blocks):
            old: Any
            was, old = self._shown[number]
            self._shown[number] = block, old
            if isinstance(block, Plot):
                if block.looks_like(old.plot):
                    continue
                old.show_plot(block)
            elif isinstance(block, Heading | Text | Table | Facts) and block == was:
                continue
            elif not (isinstance(block, Explorer) and old.renew(block)):
                widget = self._widget(block, _opens_working(blocks))
                if isinstance(widget, TableView) and old.view.minimumWidth():
                    widget.view.setMinimumWidth(min(widget.view.maximumWidth(), self._room() // 2))
                if isinstance(widget, Fold):
                    widget.heading.setChecked(old.heading.isChecked())
                replace_in(cast(QVBoxLayout, self._page.layout()), old, widget)
                widget.show()
                self._shown[number] = block, widget
            yield

    def _build(self, blocks: Sequence[Block], laid_out_for: object) -> Iterator[None]:
        """The new page is shown as soon as it fills the view, and goes on growing below."""
        self._next = QWidget(self)
        self._next.hide()
        layout, shown, height = QVBoxLayout(self._next), list[tuple[Block, QWidget]](), 0
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(10)
        layout.addStretch(1)
        beside: QHBoxLayout | None = None  # a row with room for a second plot or narrow table
        for block in blocks:
            with putting_off() as rest:
                shown.append((block, widget := self._widget(block, _opens_working(blocks))))
            for work in rest:
                yield
                work()
            is_narrow = isinstance(widget, TableView) and widget.view.maximumWidth() < self._room() / 2 - 30
            if not (is_narrow or isinstance(block, Plot)) or self._room() < _TWO_PLOTS_FROM:
                layout.insertWidget(layout.count() - 1, widget)
                beside = None
            else:
                if isinstance(widget, TableView):  # it takes what it needs, and a plot beside it the rest
                    widget.view.setMinimumWidth(widget.view.maximumWidth())
                if (row := beside) is None:
                    layout.insertLayout(layout.count() - 1, row := QHBoxLayout())
                row.addWidget(widget, int(not is_narrow))
                beside = row if beside is None else None
            yield
            height += widget.sizeHint().height() * (beside is None)
            if beside is None and height > self._viewport().height() - self.y() and self._page is not self._next:
                yield from self._swap(shown, laid_out_for)
        if self._page is not self._next:
            yield from self._swap(shown, laid_out_for)

    def _swap(self, shown: list[tuple[Block, QWidget]], laid_out_for: object) -> Iterator[None]:
        """Plots appear one by one, since several painted at once would stall the window."""
        self._unpainted = [widget for block, widget in shown if isinstance(block, Plot)]
        for plot in self._unpainted:
            cast("PlotView", plot).canvas.hide()
        old, self._page, self._shown, self._laid_out_for = self._page, self._next, shown, laid_out_for
        replace_in(self._layout, old, self._page)
        self._page.show()
        QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)  # or it is painted once at the old size
        yield
        yield from self._paint_plots()

    def _paint_plots(self) -> Iterator[None]:
        while self._unpainted:
            cast("PlotView", self._unpainted.pop(0)).canvas.show()
            yield

    def _viewport(self) -> QWidget:
        holder: QWidget | None = self
        while holder is not None and not isinstance(holder, QScrollArea):
            holder = holder.parentWidget()
        return holder or self

    def _room(self) -> int:
        return self._viewport().width()

    def _widget(self, block: Block, opens_working: bool) -> QWidget:
        units = self.units
        if isinstance(block, Heading):
            return _rich(f"<h3>{escape(block.text)}</h3>")
        if isinstance(block, Text):
            is_warning = block.tone == "warning"
            return plain_label(
                "⚠ " * is_warning + block.worded(units), {"note": "quiet", "warning": "warning"}.get(block.tone)
            )
        if isinstance(block, Table | Facts):
            table = TableView(facts_as_table(block) if isinstance(block, Facts) else block, units)
            table.opened.connect(self.opened)
            return table
        if isinstance(block, Working):
            return Fold(
                f"Working: {block.title}",
                lambda: _rich(steps_html(block.steps(), units)),
                is_open=opens_working and len(block.symbols) == 1,
            )
        if isinstance(block, Check):
            return _rich(check_html(block, units))
        if isinstance(block, Explorer):
            return _ExplorerView(block, self)
        height = min(max(self._viewport().height() - 100, 160), 340)
        if isinstance(block, Drawing):
            view, (left, bottom, right, top) = DrawingView(block, units, in_page=True), bounds(block)
            view.setFixedHeight(min(round(self._room() * (top - bottom) / (right - left)) + 80, height + 20))
            return stack(plain_label(block.title, bold=True), view)
        from gui.widgets.plot_view import PlotView  # pyqtgraph is slow to import

        plot = PlotView(block, units)
        plot.set_plot_height(height)
        plot.opened.connect(self.opened)
        return plot


class _ExplorerView(QWidget):
    def __init__(self, explorer: Explorer, page: Blocks) -> None:
        super().__init__()
        self._explorer, self._page = explorer, page
        self._content, self._worker = Blocks(page.memory), Latest(self)
        self._content.opened.connect(page.opened)
        self._worker.done.connect(self._show)
        controls, layout = QHBoxLayout(), QVBoxLayout(self)
        for choice in explorer.choices:
            self._add_control(controls, choice)
        controls.addStretch(0)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(controls)
        layout.addWidget(self._content)
        self._rebuild()

    @property
    def is_busy(self) -> bool:
        return self._worker.is_busy or self._content.is_building

    def renew(self, explorer: Explorer) -> bool:
        """False if its controls will not do for this explorer."""
        if fits := explorer.choices == self._explorer.choices:
            self._explorer = explorer
            self._rebuild()
        return fits

    def _chosen(self, choice: Choice) -> int:
        return self._page.memory.get(self._key(choice), choice.default)

    @staticmethod
    def _key(choice: Choice) -> str:
        return f"{choice.label} of {len(choice.options)}"

    def _add_control(self, controls: QHBoxLayout, choice: Choice) -> None:
        controls.addWidget(QLabel(choice.label))
        chooser = Chooser()
        chooser.addItems(choice.options)
        chooser.setMinimumContentsLength(min(max(map(len, choice.options)), 30))
        chooser.setCurrentIndex(self._chosen(choice))
        chooser.currentIndexChanged.connect(partial(self._choose, choice))
        controls.addWidget(chooser)
        if choice.as_slider:
            slider = configured(
                QSlider(Qt.Orientation.Horizontal), maximum=len(choice.options) - 1, value=self._chosen(choice)
            )
            slider.valueChanged.connect(chooser.setCurrentIndex)
            chooser.currentIndexChanged.connect(slider.setValue)
            controls.addWidget(slider, 1)

    def _choose(self, choice: Choice, option: int) -> None:
        self._page.memory[self._key(choice)] = option
        self._rebuild()

    def _rebuild(self) -> None:
        chosen = tuple(map(self._chosen, self._explorer.choices))
        for choice, option in zip(self._explorer.choices, chosen, strict=True):
            if choice.stations:
                self._content.station = self._page.station = choice.stations[option]
                self._page.mark_station(choice.stations[option])
        self._worker.start(partial(self._explorer.build, chosen))

    def _show(self, blocks: Sequence[Block]) -> None:
        self._content.show_blocks(blocks, self._page.units)


class BlockView(QScrollArea):
    def __init__(self, memory: dict[str, int] | None = None) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        # A bar that came as the page grew would have every plot drawn again at once.
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.verticalScrollBar().rangeChanged.connect(lambda _, most: self.verticalScrollBar().setEnabled(most > 0))
        self.verticalScrollBar().setEnabled(False)
        self.blocks = Blocks(memory)
        self.blocks.setContentsMargins(8, 6, 8, 6)
        self.setWidget(self.blocks)


def show_blocks(
    parent: QWidget, title: str, blocks: Sequence[Block], units: UnitSystem, accept: Callable[[], object] | None = None
) -> None:
    """In a dialog. With `accept`, the blocks describe a proposal that the user may take."""
    view = BlockView()
    dialog = TaskDialog(parent, title, view, accept or (lambda: None), "Accept" if accept else "Close")
    dialog.resize(min(parent.window().width() - 60, 1000), min(parent.window().height() - 60, 720))
    view.resize(dialog.size())
    view.blocks.show_blocks(blocks, units)
    dialog.run()
