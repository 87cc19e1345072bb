"""The everyday jobs, done with real events. A click is one action, and so is filling a field."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from engine.calc.check import Status
from engine.report.verifying import verify
from gui.folders import settings
from gui.manual import Manual
from gui.report.tasks import ExportForm
from tests.gui.driving import LEFT, click, enter, field, greens, in_dialog, open_example, settle, type_in

GIRDER = ("girders", "G1")


class User:
    def __init__(self, qtbot):
        self._qtbot, self.actions = qtbot, 0

    def click(self, widget, text=None):
        self.actions += 1
        click(self._qtbot, widget, text)

    def fill(self, widget, text):
        self.actions += 1
        (enter if hasattr(widget, "input") else type_in)(self._qtbot, widget, text)

    def pick(self, listing, text):
        self.actions += 1
        place = listing.visualItemRect(listing.findItems(text, Qt.MatchFlag.MatchStartsWith)[0])
        assert listing.viewport().rect().contains(place.center()), "it would have to be scrolled to"
        self._qtbot.mouseClick(listing.viewport(), LEFT, pos=place.center())


def test_a_double_tee_is_signed_in_15_actions_and_overloaded_and_cured_in_5(qtbot, window, messages, tmp_path):
    user, document = User(qtbot), window.document
    settings().setValue("folder", str(tmp_path))

    def answer(dialog):
        user.fill(field(dialog, "span"), "18")
        user.pick(dialog.findChild(type(window.start_page.examples)), "Double")
        user.click(dialog, "Create")

    def sign(dialog):
        signer = dialog.findChild(ExportForm).signer
        for line, text in ((signer.name, "The engineer"), (signer.password, "secret"), (signer.again, "secret")):
            user.fill(line, text)
        user.click(dialog, "Export")

    in_dialog(answer)
    user.click(window.start_page.new_girder)
    settle(qtbot, window)
    section = document.project.sections[document.project.girders["G1"].section]
    assert (document.value((*GIRDER, "span")), [part.shape.kind for part in section.parts]) == (
        18_000,
        ["double_tee", "topping"],
    )
    assert window.verdict.tone == "pass"
    assert not any(step.missing for step in window.workspace.steps)
    user.click(window.bar.report)
    in_dialog(sign)
    user.click(window.editor, "Sign and export")
    assert verify(next(tmp_path.glob("*.pdf")).read_bytes()).content_unchanged
    assert "signed by The engineer" in messages[-1]
    assert user.actions + 1 <= 15  # with the click that closes that message

    window.tree.choose(GIRDER)
    user.actions = 1  # that was the click on the girder
    user.click(window.workspace.buttons["Loads"])
    user.fill(field(window, *GIRDER, "loads", 1, "value"), "5")
    settle(qtbot, window)
    failure = (line := window.workspace.strip.lines[0]).found.check
    assert (failure.status, window.verdict.tone) == (Status.FAIL, "fail")
    user.click(line)
    view = window.results.check
    # The buttons are made anew as further cures arrive.
    qtbot.waitUntil(lambda: bool(view.cures.offers) and not view.cures.is_busy, timeout=120_000)
    assert any(not offer.failing for offer in view.cures.offers)
    assert failure.title in view.summary.text()
    user.click(next(each for each in view.cures.buttons if each.property("role") == "primary"))
    settle(qtbot, window)
    assert user.actions <= 5
    assert (window.verdict.tone, document.value((*GIRDER, "loads", 1, "value"))) == ("pass", 0.005)


def test_failures_stay_in_view_however_the_list_is_scrolled(qtbot, window):
    open_example(qtbot, window, "floor-girder", step="Loads")
    enter(qtbot, field(window, *GIRDER, "loads", 1, "value"), "45")
    click(qtbot, window.workspace.buttons["Results"])
    qtbot.waitUntil(lambda: not window.document.is_stale)
    checks, fails = window.results.checks, sum(each.status is Status.FAIL for each in window.document.analysis.checks)
    checks.groups.expandAll()
    QApplication.processEvents()
    for _ in range(2):  # the first key only enters the list
        qtbot.keyClick(checks.groups, Qt.Key.Key_End)
    QApplication.processEvents()
    assert checks.groups.verticalScrollBar().value() > 0
    assert checks.failing.topLevelItemCount() == fails > 0
    assert checks.failing.verticalScrollBar().maximum() == 0


def test_a_picked_check_moves_the_drawing_to_its_stage_and_plots_its_two_sides(qtbot, window):
    open_example(qtbot, window, "floor-girder", step="Loads")
    window.document.put(("girders", "G1", "loads", 1, "value"), 40)  # so that a check along the span governs
    settle(qtbot, window)
    drawn = {}
    for group in ("Release", "Ultimate"):
        click(qtbot, window.workspace.buttons["Loads"])
        click(qtbot, next(tile for tile in window.workspace.strip.tiles if tile.text() == group))
        settle(qtbot, window)
        view, check = window.results.check, window.results.checks.current.check
        assert (check.group, view.plot.plot.markers[0].x) == (group, check.x)
        drawn[group] = {element.source[2] for element in view.view.drawing.elements if getattr(element, "source", ())}
    assert ("loads" in drawn["Release"], "loads" in drawn["Ultimate"]) == (False, True)


def test_a_step_says_what_it_lacks_until_it_is_given(qtbot, window):
    open_example(qtbot, window, "floor-girder", step="Materials")
    assert "strength at release" in window.workspace.missing.label.text()
    enter(qtbot, field(window, "release_strength"), "38")
    assert window.document.project.materials["girder concrete"].specified_strength == ((3, 38),)
    assert not window.workspace.missing.isVisible()
    click(qtbot, window.workspace.buttons["Stages"])
    assert field(window.editor, "release_strength").input.text() == "38"


@pytest.mark.parametrize("item", [GIRDER, ("sections", "main"), ("materials", "B500B"), (), ("report",)])
def test_f1_opens_the_topic_at_hand(qtbot, window, item):
    open_example(qtbot, window, "floor-girder", item)
    for step in list(window.workspace.steps):
        window.workspace.go(step.title)
        window.activateWindow()
        qtbot.waitUntil(window.isActiveWindow)
        qtbot.keyClick(window, Qt.Key.Key_F1)
        manual = window.findChildren(Manual)[-1]
        lines = manual.browser.toPlainText().splitlines()
        assert lines, step.manual
        assert not manual.heading or manual.heading in lines, step.manual
        manual.close()


def test_the_dark_theme_keeps_the_page(qtbot, window):
    open_example(qtbot, window, "floor-girder", step="Loads")
    window.set_theme("Dark")
    settle(qtbot, window)
    assert (window.palette().base().color().lightness() < 60, window.workspace.place.step) == (True, "Loads")
    assert greens(window)


def test_another_theme_leaves_the_start_page_up(window):
    window.set_theme("Dark")
    assert (window.start_page.isVisible(), window.bar.isVisible()) == (True, False)


def test_advice_stands_apart_and_fails_nothing_until_it_is_adopted(qtbot, window):
    open_example(qtbot, window, "floor-girder")
    window.document.put(("sections", "main", "strands", 2, "debond"), 1500)
    qtbot.waitUntil(lambda: not window.document.is_stale, timeout=60_000)
    window.verdict.linkActivated.emit(Status.ADVICE.value)
    checks = window.results.checks
    advice = checks.current.check
    assert (advice.status, checks.groups.currentItem().parent().text(0)[:6]) == (Status.ADVICE, "Advice")
    click(qtbot, window.results.check.cures.adopt)
    qtbot.waitUntil(lambda: not window.document.is_stale, timeout=60_000)
    assert (checks.current.check.id, checks.current.check.status) == (advice.id, Status.FAIL)
    assert checks.failing.currentItem().text(0) == advice.title
