"""Working the window as a user does."""

import numpy as np
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QAbstractButton, QApplication, QDialog, QMenu, QWidget

from gui.forms.layout import Fold
from gui.theme import colour
from tests.support import path_of

_PATIENCE = 60_000  # ms
LEFT = Qt.MouseButton.LeftButton


def settle(qtbot, window):
    document = window.document
    qtbot.waitUntil(
        lambda: (
            (not document.is_stale or bool(document.problem))
            and not (window.workspace.is_busy or document.awaits_warnings)
        ),
        timeout=60_000,
    )


def open_example(qtbot, window, name, item=None, step=None, page=0):
    window.files.open(path_of(name))
    if item is not None:
        window.tree.choose(item)
    if step is not None:
        window.workspace.go(step, page)
    settle(qtbot, window)


def field(parent, *path):
    """The newest field for this path: those that it replaces are deleted later."""
    return parent.findChildren(QWidget, "/".join(map(str, path)))[-1]


def type_in(qtbot, widget, text):
    """Over what a field, or a plain text box, holds."""
    line = getattr(widget, "input", widget)
    qtbot.mouseClick(line, LEFT)
    qtbot.keyClick(line, Qt.Key.Key_A, Qt.KeyboardModifier.ControlModifier)
    qtbot.keyClicks(line, text)


def enter(qtbot, widget, text):
    type_in(qtbot, widget, text)
    qtbot.keyClick(widget.input, Qt.Key.Key_Return)


def click(qtbot, widget, text=None):
    """A button, or the one inside `widget` whose words start with `text`."""
    QApplication.processEvents()
    if text is not None:
        buttons = (each for each in widget.findChildren(QAbstractButton) if each.isVisible())
        widget = next(each for each in buttons if each.text().startswith(text))
    assert widget.isVisible()
    assert widget.isEnabled()
    workspace = getattr(widget.window(), "workspace", None)
    qtbot.mouseClick(widget, LEFT)
    QApplication.processEvents()
    while workspace and workspace.is_opening:
        QApplication.processEvents()


def click_row(qtbot, rows, row):
    qtbot.mouseClick(rows.table.viewport(), LEFT, pos=rows.table.visualItemRect(rows.table.item(row, 0)).center())


def click_item(qtbot, window, path, column=0):
    tree = window.tree
    QApplication.processEvents()
    place = tree.visualRect(tree.indexFromItem(tree.item_of(path), column)).center()
    qtbot.mouseClick(tree.viewport(), LEFT, pos=place)


def choose(qtbot, chooser, text):
    qtbot.mouseClick(chooser, LEFT)
    chooser.view().setCurrentIndex(chooser.model().index(chooser.findText(text, Qt.MatchFlag.MatchStartsWith), 0))
    qtbot.keyClick(chooser.view(), Qt.Key.Key_Return)


def pick_in_menu(qtbot, menu, *texts):
    for text in texts:
        action = next(each for each in menu.actions() if each.text() == text)
        if not (inner := action.menu()):
            menu.popup(menu.pos())
            qtbot.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())
        menu = inner


def greens(window):
    """The rows of pixels that have the colour of a pass. Plots use it for a series, and are left out."""
    QApplication.processEvents()
    image = window.grab().toImage().convertToFormat(QImage.Format.Format_RGB32)
    pixels = np.frombuffer(image.constBits(), np.uint32).reshape(image.height(), -1) == colour("pass").rgb()
    for plot in window.findChildren(QWidget):
        if type(plot).__name__ == "PlotView" and plot.isVisible():
            seen = plot.visibleRegion().boundingRect()
            seen.moveTopLeft(plot.mapTo(window, seen.topLeft()))
            pixels[seen.top() : seen.bottom() + 1, seen.left() : seen.right() + 1] = False
    return np.flatnonzero(pixels.any(axis=1)).tolist()


def drag(qtbot, widget, *pixels):
    first, *rest = (pixel.toPoint() for pixel in pixels)
    qtbot.mousePress(widget, LEFT, pos=first)
    for pixel in rest:
        qtbot.mouseMove(widget, pixel)
    qtbot.mouseRelease(widget, LEFT, pos=rest[-1])


def trigger(parent, text):
    actions = (action for menu in parent.findChildren(QMenu)[::-1] for action in menu.actions())
    next(action for action in actions if action.text().startswith(text)).trigger()


def open_folds(parent):
    while closed := [fold for fold in parent.findChildren(Fold) if not fold.heading.isChecked()]:
        for fold in closed:
            fold.heading.setChecked(True)


def in_dialog(fill):
    """Call `fill(dialog)` once the next modal dialog is up. A failure or a long wait closes it."""

    def attempt():
        dialog = QApplication.activeModalWidget()
        if not isinstance(dialog, QDialog):
            QTimer.singleShot(10, attempt)
            return
        QTimer.singleShot(_PATIENCE, dialog, lambda: dialog.done(0))
        try:
            fill(dialog)
        except BaseException:
            dialog.done(0)
            raise

    QTimer.singleShot(0, attempt)
