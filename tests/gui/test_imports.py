"""Drawings and tables, brought in with the mouse and the keys."""

import shutil
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QFileDialog, QListWidget, QPlainTextEdit

from gui.editors import dxf
from gui.editors.specimen_columns import ColumnChoices
from tests.gui.driving import LEFT, field, in_dialog, open_example, open_folds

FIXTURES = Path(__file__).parents[1] / "fixtures"


def test_a_frozen_layer_is_ticked_and_the_drawing_is_not_exported_over(qtbot, window, messages, monkeypatch, tmp_path):
    drawing = Path(shutil.copy(FIXTURES / "drawings" / "frozen-layer.dxf", tmp_path))
    for name in ("getOpenFileName", "getSaveFileName"):
        monkeypatch.setattr(QFileDialog, name, lambda *_: (str(drawing), ""))
    window.files.new()
    window.add_menu.section()

    def tick(dialog):
        layers = dialog.findChild(QListWidget)
        assert "3 × entity on layer OLD (frozen)" in dialog.findChild(QPlainTextEdit).toPlainText()
        [old] = layers.findItems("OLD (frozen): 3 entities", Qt.MatchFlag.MatchExactly)
        qtbot.mouseClick(layers.viewport(), LEFT, pos=layers.visualItemRect(old).center())
        qtbot.keyClick(layers, Qt.Key.Key_Space)
        dialog.accept()

    in_dialog(tick)
    dxf.import_section(window, window.document, "section")
    assert [row.diameter for row in window.document.project.sections["section"].bars] == [16, 25]
    dxf.export_section(window, window.document, "section")
    assert "was imported" in messages[-1]
    assert drawing.read_bytes() == (FIXTURES / "drawings" / "frozen-layer.dxf").read_bytes()


def test_time_under_load_pasted_among_the_coefficients(qtbot, window):
    open_example(qtbot, window, "floor-girder", ("materials", "slab concrete"))
    creep = ("materials", "slab concrete", "measured", "creep")
    window.document.put(creep, {"loaded_at": 28})
    qtbot.wait(20)
    open_folds(window)
    QApplication.clipboard().setText((FIXTURES / "tables" / "creep-under-load.tsv").read_text())
    field(window, *creep, "coefficient").paste()
    assert [age for age, _ in window.document.value((*creep, "coefficient"))] == [58, 88, 118, 208]


def test_a_column_that_matters_is_asked_about_until_it_is_left_out(qtbot, window):
    window.files.new()
    window.add_menu.model_error()
    QApplication.clipboard().setText("b\td\ta/d\trho\trho_h\tfc\tV\n200\t400\t3\t0.06\t0.3\t30\t100\n")

    def answer(dialog):
        choices = dialog.findChild(ColumnChoices)
        for question, control, keys in (
            ("all fractions?", choices.units[3], "f"),
            ("web steel", choices.roles[4], "L"),
        ):
            dialog.accept()
            assert question in dialog.problem.text()
            qtbot.keyClicks(control, keys)
        dialog.accept()

    in_dialog(answer)
    window.editor.paste()
    [specimen] = window.document.project.studies["model error"].specimens
    assert (specimen.a, specimen.As) == (1200, 4800)


def test_a_whole_mix_is_pasted_in_one_undo_step(qtbot, window):
    open_example(qtbot, window, "floor-girder", ("materials", "slab concrete"))
    QApplication.clipboard().setText("Age\tfcm [MPa]\tEcm [GPa]\tCreep\n3\t30\t\t0\n28\t45\t27.5\t1.8\n")
    in_dialog(lambda dialog: dialog.accept())
    window.editor.paste_results()
    measured = window.document.project.materials["slab concrete"].measured
    assert (measured.fcm, measured.Ecm) == (((3, 30), (28, 45)), ((28, 27500),))
    assert (measured.creep.loaded_at, measured.creep.coefficient) == (3, ((28, 1.8),))
    assert window.document.undo_stack.count() == 1
