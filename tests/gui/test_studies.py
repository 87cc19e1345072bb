"""A study that has run shows its plot, and what stands behind a point or a remedy can be taken."""

from engine.model.edit import edit
from gui.dialogs import TaskDialog
from gui.editors.proposal import DesignEditor
from gui.widgets.block_view import BlockView
from gui.widgets.plot_view import PlotView
from tests.design_cases import beam
from tests.gui.driving import settle
from tests.support import project


def test_a_sweep_is_plotted_in_the_editor_and_outlives_taking_a_point(qtbot, window, monkeypatch):
    window.document.open(edit(project("pre-dimensioning"), {("studies", "creep", "points"): 2}), None, "example")
    window.tree.choose(("studies", "creep"))
    window.editor.run()
    qtbot.waitUntil(lambda: window.editor.findChild(PlotView) is not None)
    monkeypatch.setattr(TaskDialog, "exec", lambda dialog: dialog.accept())
    window.editor.findChild(PlotView).opened.emit("1.5")
    assert window.document.project.materials["girder concrete"].creep_scale == 1.5
    settle(qtbot, window)
    assert window.editor.topics.stale.isVisible()
    assert window.editor.findChildren(PlotView)[-1].isVisible()


def designer(qtbot, window, given):
    window.document.open(given, None, "given")
    qtbot.addWidget(editor := DesignEditor(window.document, ("girders", "G1")))
    editor.show()
    editor.design_button.click()
    return editor


def test_a_design_is_applied_as_one_undo_step_on_the_design_basis(qtbot, window):
    editor, document = designer(qtbot, window, edit(beam(8), {("basis",): "mean"})), window.document
    editor.apply_button.click()
    assert (document.project.basis, document.undo_stack.count()) == ("design", 1)
    assert document.project.sections["main"].strands
    assert not editor.apply_button.isEnabled()
    document.undo_stack.undo()
    assert editor.apply_button.isEnabled()
    document.put(("girders", "G1", "loads", 0, "value"), 9)
    assert not editor.apply_button.isEnabled()
    assert "has changed" in editor.state.text()


def test_the_nearest_section_or_another_remedy_is_taken(qtbot, window, monkeypatch):
    stiff = edit(beam(8), {("girders", "G1", "service", "variable_deflection"): 3000})
    editor, document = designer(qtbot, window, stiff), window.document
    editor.apply_button.click()
    assert max(y for _, y in document.project.sections["main"].parts[0].outline) == 650
    document.undo_stack.undo()
    monkeypatch.setattr(TaskDialog, "exec", lambda dialog: dialog.accept())
    editor.findChildren(BlockView)[-1].blocks.opened.emit("Make the precast section 650 mm deep")
    assert document.project.sections["main"].strands
