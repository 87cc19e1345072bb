from engine.calc.plot import Axis, Plot, Series
from engine.calc.units import Unit
from gui.widgets.plot_view import PlotView


def test_a_plot_that_is_redrawn_keeps_the_units_of_its_ticks(qtbot):
    plot = Plot("", Axis("Slip", Unit.LENGTH), Axis("Load", Unit.FORCE), (Series("", [0, 0.04], [0, 3e4]),))
    qtbot.addWidget(view := PlotView(plot, "SI"))
    view.grab()
    view.show_plot(plot)
    axis = view.canvas.axes["bottom"]
    assert axis.tickStrings([0.04], axis.autoSIPrefixScale, 0.01) == ["0.04"]
