"""Pages of results are renewed in place, and must then show what a new page would."""

import pytest

from engine.calc.blocks import Column, Table
from engine.calc.plot import Axis, Plot, Series
from engine.calc.units import Unit
from gui.widgets.block_view import BlockView
from gui.widgets.plot_view import PlotView
from gui.widgets.table_view import TableView


def page(top, axis):
    plot = Plot("Moment", axis, Axis("M"), (Series("ultimate", [1, 10], [0, top]),))
    return [plot, Table("Peak", (Column("M"),), ((float(top),),))]


def test_a_page_of_the_same_kinds_keeps_its_plot_and_shows_the_new_values(qtbot):
    qtbot.addWidget(view := BlockView())
    view.show()
    plots = []
    for top, axis in ((5, Axis("t", log=True)), (500, Axis("x"))):
        view.blocks.show_blocks(page(top, axis), "SI")
        qtbot.waitUntil(lambda: not view.blocks.is_building)
        view.grab()
        plots += [each for each in view.findChildren(PlotView) if each.isVisible()]
    first, second = plots
    (table,) = (each for each in view.findChildren(TableView) if each.isVisible())
    assert first is second
    (left, right), (bottom, top) = second.canvas.area.viewRange()
    assert left < 1 < 10 < right < 12
    assert bottom < 0 < 500 < top < 600
    assert table.view.model().index(0, 0).data() == "500"


@pytest.mark.parametrize(
    ("forces", "shown"),
    [
        ([95_130.0, 161_270.0, 0.0, -286.0], ["95.13", "161.27", "0.00", "−0.29"]),
        ([1_350_000, 2_400, -12], ["1350.0", "2.4", "0.0"]),
    ],
)
def test_a_column_has_even_decimals_that_suit_its_small_values_too(qtbot, forces, shown):
    qtbot.addWidget(table := TableView(Table("R", (Column("R", Unit.FORCE),), tuple((f,) for f in forces)), "SI"))
    assert [table.view.model().index(row, 0).data() for row in range(len(forces))] == shown
