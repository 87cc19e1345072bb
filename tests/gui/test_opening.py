"""A page is built in slices, and the user need not wait for it."""

import gc
import zipfile
from io import BytesIO

import pytest
import shiboken6
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from gui import icons
from gui.forms.field import Field
from gui.window import MainWindow
from tests.gui.driving import click, field, open_example, settle


def keys_in_view(window):
    fields = (each for each in window.editor.findChildren(Field) if each.isVisible())
    return [each.key for each in sorted(fields, key=lambda each: each.mapTo(window, each.rect().topLeft()).y())]


def test_a_page_that_opens_gradually_is_the_page_that_opens_at_once(qtbot, window):
    open_example(qtbot, window, "floor-girder")
    for step in ("Materials", "Steel", "Loads"):
        click(qtbot, window.workspace.buttons[step])
        gradually = keys_in_view(window)
        window.workspace.go("Results")
        window.workspace.go(step)
        QApplication.processEvents()
        assert keys_in_view(window) == gradually != []


def test_an_edit_or_another_click_may_come_while_a_page_opens(qtbot, window):
    open_example(qtbot, window, "floor-girder")
    for turns in (0, 2, 6, 12):
        for step in ("Steel", "Stages"):
            window.workspace.buttons[step].click()
            for _ in range(turns):
                QApplication.processEvents()
        window.document.put(("girders", "G1", "humidity"), 60 + turns)
        assert field(window.editor, "girders", "G1", "humidity").input.text() == str(60 + turns)
        assert (window.editor.isVisible(), window.editor.updatesEnabled()) == (True, True)
    settle(qtbot, window)


@pytest.mark.parametrize("turns", [0, 3, 10, 30])
def test_a_page_that_is_half_built_goes_with_its_window(qtbot, messages, turns):
    """Left to the collector, it could be destroyed on the thread that analyses."""
    window = MainWindow()
    window.show()
    open_example(qtbot, window, "floor-girder")
    window.workspace.buttons["Materials"].click()
    for _ in range(turns):
        QApplication.processEvents()
    page = window.editor
    shiboken6.delete(window)
    qtbot.waitUntil(lambda: not shiboken6.isValid(page))
    gc.collect(0)


def test_tab_goes_down_the_panel(qtbot, window):
    open_example(qtbot, window, "floor-girder", step="Materials")
    window.activateWindow()
    qtbot.waitUntil(window.isActiveWindow)
    first, *others = keys_in_view(window)[:5]
    field(window.editor, *first).setFocus()
    for key in others:
        qtbot.keyClick(window.focusWidget(), Qt.Key.Key_Tab)
        assert window.focusWidget().parent().key == key


def test_icons_are_read_as_zipfile_reads_them():
    archive = zipfile.ZipFile(BytesIO(icons._archive()))
    for file in archive.namelist()[::7]:
        assert icons._outline(file.removesuffix(".svg")) == archive.read(file)
