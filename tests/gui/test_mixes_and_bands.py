"""A mix goes from one project to another as a file, and a study of uncertainty runs from its editor."""

import pytest

from engine.model.edit import edit
from gui.editors import mix_files
from gui.editors.material import MaterialEditor
from gui.widgets.plot_view import PlotView
from tests.gui.driving import open_example, trigger
from tests.support import project


def test_a_saved_mix_takes_the_place_of_a_girders_concrete(qtbot, window, monkeypatch, tmp_path):
    for dialog in ("file_to_save", "file_to_open"):
        monkeypatch.setattr(mix_files, dialog, lambda *_: tmp_path / "slag.geomix")
    open_example(qtbot, window, "test-girder-as-cured", ("materials", "girder mix"))
    trigger(window.editor, "Save as a mix file…")
    open_example(qtbot, window, "floor-girder")
    document = window.document
    section = document.project.girders["G1"].section
    old = document.project.sections[section].parts[0].material
    qtbot.addWidget(editor := MaterialEditor(document, ("materials", old), "G1"))
    trigger(editor, "From a mix file…")
    assert document.project.sections[section].parts[0].material == "girder mix"
    assert document.project.materials["girder mix"] == project("test-girder-as-cured").materials["girder mix"]
    assert document.undo_stack.count() == 1


def test_the_bands_are_plotted_once_the_study_has_run(qtbot, window):
    window.document.open(edit(project("test-girder-as-cured"), {("studies", "Bands", "samples"): 32}), None, "example")
    window.tree.choose(("studies", "Bands"))
    assert window.editor.findChild(PlotView) is None
    window.editor.run()
    qtbot.waitUntil(lambda: window.editor.findChild(PlotView) is not None)


@pytest.mark.parametrize(("answer", "used"), [("Use it", "slag"), ("Only add it", "GPC40")])
def test_a_mix_opened_from_the_materials_asks_whether_it_is_used(qtbot, window, messages, monkeypatch, answer, used):
    monkeypatch.setattr(
        "gui.editors.material.open_mix", lambda _: ("slag", project("test-girder").materials["girder mix"])
    )
    open_example(qtbot, window, "geopolymer-beam", ("materials", "GPC40"))
    messages.answers.append(answer)
    trigger(window.editor, "From a mix file…")
    found = window.document.project
    assert "slag" in found.materials
    assert found.sections["350 x 700"].parts[0].material == used
