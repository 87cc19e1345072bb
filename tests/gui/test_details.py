import pytest

from engine.calc.check import Status
from tests.gui.driving import LEFT, choose, enter, field, open_example, open_folds, settle

ADDED = ("girders", "DT1", "openings", 3)


def test_an_opening_is_added_with_its_steel_and_refused_in_the_flange(qtbot, window):
    open_example(qtbot, window, "dapped-double-tee", step="Details", page=1)
    editor, document = window.editor, window.document
    qtbot.mouseClick(editor.rows.add_button, LEFT)
    editor.rows.select(3)
    enter(qtbot, field(editor, *ADDED, "hangers"), "0")
    settle(qtbot, window)
    assert document.analysis.verdict is Status.FAIL
    qtbot.mouseClick(editor.propose, LEFT)
    settle(qtbot, window)
    assert document.analysis.verdict is Status.PASS
    before = document.project
    enter(qtbot, field(editor, *ADDED, "level"), "600")
    assert document.project == before


@pytest.mark.parametrize("leaves_the_page", [False, True])
def test_a_refused_entry_is_taken_once_another_makes_it_valid(qtbot, window, leaves_the_page):
    open_example(qtbot, window, "ledge-beam", step="Loads")
    document, rows = window.document, window.editor.rows
    load = next(path for key in rows.keys if document.value((*(path := (*rows.path, key)), "offset")))
    offset = document.value((*load, "offset"))
    document.put(load, document.value(load) | {"offset": None, "on": None})
    rows.select(load[-1])
    open_folds(window.editor)
    qtbot.waitUntil(field(window, *load, "on").isVisible)
    choose(qtbot, field(window, *load, "on").input, "Ledge")
    assert "needs its offset" in window.refusal.label.text()
    enter(qtbot, field(window, *load, "offset"), "250")
    assert field(window, *load, "on").property("problem").startswith("Offset: ")
    if leaves_the_page:
        window.workspace.go("Stages")
        document.put((*load, "offset"), offset)
    else:
        enter(qtbot, field(window, *load, "offset"), f"{offset:g}")
    assert (document.value((*load, "on")), document.ledger.entries, window.refusal.isVisible()) == ("ledge", {}, False)
    document.undo_stack.undo()
    assert (document.value((*load, "on")), document.undo_stack.canRedo()) == (None, True)
