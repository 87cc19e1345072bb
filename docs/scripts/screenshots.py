"""Take the manual's screenshots, by doing its three walks in the real window.

.venv/bin/python docs/scripts/screenshots.py [girder] [bridge] [mix]
"""

import os
import re
import sys
import tempfile
import time

import shiboken6
from PIL import Image
from PySide6.QtCore import QEvent, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QComboBox

import resources
from gui.application import application, share_the_interpreter
from gui.editors.assistant import Assistant
from gui.forms.fields import Field
from gui.window import MainWindow


class Walk:
    """It finds buttons by their names and checks the verdicts, so it stops where the manual is out of date."""

    def __init__(self):
        self.app, self.window = application(), MainWindow()
        self.document, self.workspace = self.window.document, self.window.workspace
        self.window.resize(1366, 768)
        self.window.show()

    def wait(self, for_results=True):
        until = time.monotonic() + 0.5
        while time.monotonic() < until or (for_results and (self.document.is_stale or self.workspace.is_busy)):
            self.app.processEvents()
            self.app.sendPostedEvents(None, QEvent.Type.DeferredDelete)
            time.sleep(0.02)

    def shoot(self, name, dialog=None):
        self.wait(dialog is None)
        QTest.qWait(700)
        (dialog or self.window).grab().save(file := str(resources.MANUAL / "images" / f"{name}.png"))
        Image.open(file).convert("RGB").save(file, optimize=True)

    def go(self, step):
        self.workspace.go(step)
        self.wait()

    def button(self, text, within=None):
        buttons = (within or self.workspace.editor).findChildren(QAbstractButton)
        return next(each for each in buttons if each.isVisible() and each.text().replace("&", "") == text)

    def press(self, text, then=None):
        """`then` is handed the dialog that opens."""
        if then:
            QTimer.singleShot(1000, lambda: then(self.app.activeModalWidget()))
        self.button(text, self.window.start_page if text == "New girder" else None).click()
        self.wait()

    def choose(self, menu, *texts):
        for text in texts:
            action = next(each for each in menu.actions() if each.text().replace("&", "") == text)
            menu = action.menu()
        action.trigger()
        self.wait()

    def enter(self, key, text, within=None):
        """Types into the field with that key, or picks the choice that has that text."""
        fields = (within or self.workspace.editor).findChildren(Field)
        field = next(each for each in fields if each.isVisible() and each.entry.key == key).input
        if isinstance(field, QComboBox):
            field.setCurrentIndex(next(i for i in range(field.count()) if text in field.itemText(i)))
            field.activated.emit(field.currentIndex())
        else:
            field.selectAll()
            QTest.keyClicks(field, text)
            field.editingFinished.emit()
        self.wait(within is None)

    def new_girder(self, shape, picture=None, **answers):
        def answer(dialog):
            assistant = dialog.findChild(Assistant)
            for key, text in answers.items():
                self.enter(key, text, assistant)
            assistant.picker.select(shape)
            if picture:
                self.shoot(picture, dialog)
            self.button("Create", dialog).click()

        self.press("New girder", answer)

    def design(self):
        self.expect("fail")
        self.go("Design")
        self.press("Design")
        self.press("Apply")
        self.expect("pass")

    def expect(self, verdict):
        self.wait()
        assert self.document.analysis.verdict.value == verdict, f"The manual says that it should {verdict} here."

    def close(self):
        self.wait()
        self.document.undo_stack.setClean()
        self.window.close()
        shiboken6.delete(self.window)


def girder(walk):
    walk.new_girder("double_tee", "assistant", span="18")
    walk.go("Steel")
    walk.shoot("section")
    walk.go("Loads")
    walk.document.put(("girders", "G1", "loads", 1, "value"), 0.005)
    walk.shoot("loads")
    walk.workspace.strip.lines[0].click()
    walk.shoot("window")
    cures = (each for each in walk.workspace.editor.findChildren(QAbstractButton) if each.isVisible())
    next(each for each in cures if each.text() == "Apply" and each.property("role") == "primary").click()
    walk.expect("pass")


def bridge(walk):
    walk.new_girder("i", span="20", depth="1400", topping="220", finishes="0", imposed="0", exposure="XC4")
    QTimer.singleShot(1000, lambda: walk.button("A road bridge", walk.app.activeModalWidget()).click())
    walk.choose(walk.window.add_menu, "Deck")
    walk.go("Finishes")
    walk.enter("surfacing", "2")
    walk.shoot("bridge-finishes")
    walk.window.tree.choose(("girders", "G1"))
    walk.design()
    walk.window.tree.choose(("decks", "deck"))
    walk.go("Traffic")
    walk.shoot("bridge-traffic")
    walk.workspace.show_topic("Girder lines")
    walk.shoot("bridge-results")


def mix(walk):
    def take(dialog):
        walk.wait(False)
        walk.button("Take them", dialog).click()

    walk.new_girder("i", span="16", exposure="XC3")
    walk.go("Materials")
    walk.enter("binder", "Geopolymer: slag")
    page = (resources.MANUAL / "first-mix.md").read_text(encoding="utf-8")
    walk.app.clipboard().setText(re.findall(r"^```text\n(.*?)^```", page, re.MULTILINE | re.DOTALL)[0])
    walk.press("Paste test results", take)
    walk.shoot("mix-materials")
    walk.press("Specimens")
    walk.workspace.show_topic("Prestress and losses")
    walk.shoot("mix-losses")
    walk.design()
    walk.choose(walk.window.add_menu, "Study", "Portland twin")
    walk.press("Run")
    walk.shoot("mix-twin")


WALKS = {each.__name__: each for each in (girder, bridge, mix)}


def main():
    share_the_interpreter(application())
    for name in sys.argv[1:] or WALKS:
        WALKS[name](walk := Walk())
        walk.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as os.environ["GEOGIRDER_HOME"]:
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
        main()
