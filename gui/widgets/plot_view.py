"""A plot, drawn with pyqtgraph, with its legend below it and a read-out under the cursor."""

import textwrap
from html import escape
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QSize, Qt, Signal
from PySide6.QtGui import QPainter, QPolygonF, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import (
    QGraphicsGridLayout,
    QGraphicsPolygonItem,
    QHBoxLayout,
    QLabel,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from engine.calc.arrays import Array
from engine.calc.plot import Axis, Plot, Series
from engine.calc.units import UnitSystem, format_number
from gui.dialogs import button
from gui.slices import later
from gui.theme import colour, configured, plain_label, series_colour
from gui.widgets.pictures import save_picture

_DASHES = {"dashed": Qt.PenStyle.DashLine, "limit": Qt.PenStyle.DashDotLine}
_SYMBOLS = (("o", "●"), ("s", "■"), ("t1", "▲"), ("d", "◆"), ("t", "▼"))
_KEYS = {"dashed": "╍╍", "limit": "━·━", "bars": "■", "line": "━━"}
_LABEL_SHARES = [(0, 0.8), (2, 0.5), (3, 0.36), (6, 0.2)]  # of an axis that more labels may fill, once it has so many
_REACH, _LOW = 14, 220  # pixels


class _Canvas(pg.GraphicsView):  # type: ignore[misc]
    """Two axes and their area. A PlotWidget takes three times as long to make, for menus that are not wanted."""

    def __init__(self) -> None:
        super().__init__(background=colour("paper"))
        self.area = pg.ViewBox(enableMenu=False)
        self.axes = {side: pg.AxisItem(side, linkView=self.area) for side in ("left", "bottom")}
        grid = QGraphicsGridLayout(whole := pg.GraphicsWidget())
        grid.setContentsMargins(1, 4, 8, 1)
        grid.setSpacing(0)
        grid.addItem(self.area, 0, 1)
        grid.setRowStretchFactor(0, 1)
        grid.setColumnStretchFactor(1, 1)
        for axis, place in zip(self.axes.values(), ((0, 0), (1, 1)), strict=True):
            # Only here: called again on an axis with a small range, it multiplies the ticks by a thousand.
            axis.enableAutoSIPrefix(False)
            axis.setZValue(0.5)
            axis.setFlag(axis.GraphicsItemFlag.ItemNegativeZStacksBehindParent)
            grid.addItem(axis, *place)
        self.setCentralItem(whole)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            super().wheelEvent(event)
        else:
            event.ignore()  # the page scrolls


class PlotView(QWidget):
    opened = Signal(str)  # the key of the point that was clicked

    def __init__(self, plot: Plot, units: UnitSystem, fills: bool = False) -> None:
        """With `fills`, it takes the height that it is given. In a page, its height is fixed."""
        super().__init__()
        self.plot, self.units = plot, units
        self._title, self.read_out = plain_label(bold=True), plain_label(tone="quiet")
        self.read_out.setWordWrap(False)
        self.read_out.setMinimumWidth(1)
        self._legend = QLabel(wordWrap=True, textFormat=Qt.TextFormat.RichText)
        self.canvas = _Canvas()
        self.canvas.setMinimumHeight(110) if fills else self.canvas.setFixedHeight(220)
        policy = self.canvas.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self.canvas.setSizePolicy(policy)
        self.canvas.scene().sigMouseMoved.connect(self._hover)
        self.canvas.scene().sigMouseClicked.connect(self._click)
        self._save = button("Save…", lambda: save_picture(self, self.plot.title, self.paint), "As PNG or SVG")
        self._save.setFlat(True)
        self._whole = configured(button("Show all", lambda: self.show_plot(self.plot)), flat=True, visible=False)
        self.canvas.area.sigRangeChangedManually.connect(self._whole.show)
        top, layout = QHBoxLayout(), QVBoxLayout(self)
        top.addWidget(self._title, 1)
        top.addWidget(self._whole)
        top.addWidget(self._save)
        layout.setContentsMargins(10 * fills, 2 * fills, 4 * fills, 0)
        layout.setSpacing(1)
        layout.addLayout(top)
        for widget in (self.canvas, self._legend, self.read_out):
            layout.addWidget(widget, int(fills and widget is self.canvas))
        layout.addStretch(int(not fills))
        later(lambda: self.show_plot(plot))

    def sizeHint(self) -> QSize:
        return QSize(420, 300)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._label_axes()

    def set_plot_height(self, height: int) -> None:
        self.canvas.setFixedHeight(height)
        self._label_axes()

    def _label_axes(self) -> None:
        """A low plot has its upright label on two lines; along a girder, it leaves the other to its title."""
        is_bare = self.plot.along_girder and self.canvas.maximumHeight() < _LOW
        if (bottom := self.canvas.axes["bottom"]).label.isVisible() == is_bare:
            bottom.showLabel(not is_bare)
        self._title.setText(self.plot.title + f", x in {self.plot.x.unit.label(self.units)}" * is_bare)
        title = self.plot.y.title(self.units)
        fits = self.fontMetrics().horizontalAdvance(title) < self.canvas.height() - 50
        lines = [title] if fits else textwrap.wrap(title, len(title) // 2 + 6)
        label = f"<center>{'<br>'.join(map(escape, lines))}</center>"
        if (left := self.canvas.axes["left"]).labelText != label:  # or the axis is laid out and drawn again
            left.setLabel(label)

    def show_plot(self, plot: Plot) -> None:
        self.plot, area = plot, self.canvas.area
        self._whole.hide()
        area.disableAutoRange()  # or the axes are worked out anew for every item
        area.clear()
        self._station = pg.InfiniteLine(
            angle=90, pen=pg.mkPen(colour("warning"), width=1.5, style=Qt.PenStyle.DashLine)
        )
        self._station.hide()
        area.addItem(self._station, ignoreBounds=True)
        self._set_axis("bottom", plot.x)
        self._set_axis("left", plot.y)
        self._label_axes()
        legend = [
            self._region(region.label, self._on(plot.x, region.x), self._on(plot.y, region.y))
            for region in plot.regions
        ]
        legend += [self._series(number, series) for number, series in enumerate(plot.series)]
        self._legend.setText(" &nbsp; ".join(filter(None, legend)))
        for number, guide in enumerate(plot.guides):
            at = float(self._on(plot.x if guide.axis == "x" else plot.y, guide.value))
            pen = pg.mkPen(colour("quiet"), style=Qt.PenStyle.DotLine)
            options = {"position": 0.88 - 0.1 * (number % 5), "color": colour("quiet"), "fill": colour("paper", 200)}
            if guide.axis == "y":  # on its line: beside it, it could be taken for a neighbour's
                options["anchors"] = [(0.5, 0.5)] * 2
            label = guide.label.replace("{", "{{").replace("}", "}}")
            area.addItem(pg.InfiniteLine(at, 90 if guide.axis == "x" else 0, pen, label=label, labelOpts=options))
        for marker in plot.markers:
            x, y = float(self._on(plot.x, marker.x)), float(self._on(plot.y, marker.y))
            area.addItem(pg.ScatterPlotItem([x], [y], size=8, pen=colour("paper"), brush=colour("ink")))
            xs = [self._on(plot.x, series.x) for series in plot.series]
            is_left = not xs or x < (np.nanmin(np.concatenate(xs)) + np.nanmax(np.concatenate(xs))) / 2
            bottom, top = self._on(plot.y, plot.y.limits or (0, 0))
            is_low = y < (bottom + top) / 2 and not plot.y.inverted
            text = pg.TextItem(marker.label, colour("ink"), anchor=(0 if is_left else 1, int(is_low)))
            text.setPos(x, y)
            area.addItem(text, ignoreBounds=True)
        area.enableAutoRange(x=not plot.x.limits, y=not plot.y.limits)

    def mark_station(self, x: float | None) -> None:
        self._station.setVisible(x is not None and self.plot.along_girder)
        self._station.setValue(float(self._on(self.plot.x, x or 0)))

    def paint(self, painter: QPainter) -> None:
        self._save.hide()
        painter.fillRect(self.rect(), colour("paper"))
        self.render(painter, self.rect().topLeft(), renderFlags=QWidget.RenderFlag.DrawChildren)
        self._save.show()

    def _on(self, axis: Axis, values: Any) -> Array:
        return axis.shown(values, self.units)

    def _set_axis(self, side: str, axis: Axis) -> None:
        drawn, view = self.canvas.axes[side], self.canvas.area
        drawn.setPen(colour("quiet"))
        drawn.setTextPen(colour("ink"))
        if side == "bottom":
            drawn.setLabel(escape(axis.title(self.units)))
        drawn.setGrid(35)
        drawn.setStyle(maxTickLevel=1, textFillLimits=_LABEL_SHARES)
        drawn.logMode = axis.log
        if axis.categories:
            drawn.setTicks([list(enumerate(axis.categories))])
        elif axis.log:
            drawn.setTicks([[(power, format_number(10.0**power)) for power in range(-4, 10)]])
        else:
            drawn.setTicks(None)  # it may have shown another plot
        (view.invertX if side == "bottom" else view.invertY)(axis.inverted)
        if axis.limits:
            (view.setXRange if side == "bottom" else view.setYRange)(*self._on(axis, axis.limits), padding=0)

    def _region(self, label: str, x: Array, y: Array) -> str:
        area = QGraphicsPolygonItem(QPolygonF([QPointF(*point) for point in zip(x, y, strict=True)]))
        area.setPen(pg.mkPen(None))
        area.setBrush(colour("pass", 55))
        self.canvas.area.addItem(area)
        return _legend_entry("▒", colour("pass").name(), label)

    def _series(self, number: int, series: Series) -> str:
        x, y, ink = self._on(self.plot.x, series.x), self._on(self.plot.y, series.y), series_colour(number)
        limits = sum(each.style == "limit" for each in self.plot.series)
        ink = colour("fail") if series.style == "limit" and limits <= 2 else ink
        symbol, key = _SYMBOLS[number % len(_SYMBOLS)]
        if series.style == "bars":
            bars = [each for each in self.plot.series if each.style == "bars"]
            width = 0.85 * (np.diff(x).min() if len(x) > 1 else 1) / len(bars)
            offset = (bars.index(series) - (len(bars) - 1) / 2) * width
            self.canvas.area.addItem(
                pg.BarGraphItem(x=x + offset, height=np.nan_to_num(y), width=width, brush=ink, pen=None)
            )
        elif series.style != "points":
            pen = pg.mkPen(ink, width=1.8, style=_DASHES.get(series.style, Qt.PenStyle.SolidLine))
            self.canvas.area.addItem(pg.PlotCurveItem(x, y, pen=pen, connect="finite", antialias=True))
        if "points" in series.style:
            size = 11 if len(x) < 200 else 5
            self.canvas.area.addItem(
                points := pg.ScatterPlotItem(x, y, symbol=symbol, size=size, brush=ink, pen=colour("paper"))
            )
            points.setZValue(1)
        return _legend_entry(_KEYS.get(series.style, key), ink.name(), series.label)

    def _nearest(self, position: QPointF) -> tuple[Series, int] | None:
        view = self.canvas.area
        at, (wide, high) = view.mapSceneToView(position), view.viewPixelSize()
        best: tuple[float, Series, int] | None = None
        for series in self.plot.series:
            distance = np.hypot(
                (self._on(self.plot.x, series.x) - at.x()) / wide, (self._on(self.plot.y, series.y) - at.y()) / high
            )
            if np.isfinite(distance).any() and distance[i := int(np.nanargmin(distance))] < (
                best[0] if best else _REACH
            ):
                best = (distance[i], series, i)
        return best[1:] if best else None

    def _hover(self, position: QPointF) -> None:
        at, axes, name = self.canvas.area.mapSceneToView(position), (self.plot.x, self.plot.y), ""
        values = [
            (10 ** min(v, 99) if a.log else v) * a.unit.size(self.units)
            for a, v in zip(axes, (at.x(), at.y()), strict=True)
        ]
        if nearest := self._nearest(position):
            series, i = nearest
            values, name = [float(np.asarray(each)[i]) for each in (series.x, series.y)], f"{series.label}: "
        self.read_out.setText(name + ", ".join(map(self._reading, axes, values)))

    def _reading(self, axis: Axis, value: float) -> str:
        if axis.categories:
            return axis.categories[min(max(round(value), 0), len(axis.categories) - 1)]
        return axis.unit.text(value, self.units)

    def _click(self, event: Any) -> None:
        if (nearest := self._nearest(event.scenePos())) and nearest[0].keys:
            self.opened.emit(nearest[0].keys[nearest[1]])


def _legend_entry(key: str, ink: str, label: str) -> str:
    return label and f'<nobr><span style="color:{ink}">{key}</span>&nbsp;{escape(label).replace(" ", "&nbsp;")}</nobr>'
