"""What would puzzle or mislead someone who has not read the manual."""

import pytest
from PySide6.QtWidgets import QApplication, QPushButton, QVBoxLayout, QWidget

from engine.calc.blocks import Column, Table
from engine.calc.errors import InputError, Problem
from engine.calc.units import Unit
from gui.dialogs import show_problem
from gui.forms.places import place_in_words
from gui.forms.text import cause_of
from gui.girder.completeness import precast_concrete
from gui.girder.rows import StageRows
from gui.report.signer import SignerForm
from gui.results.status import checks_for
from gui.widgets.table_view import TableView
from tests.gui.driving import click_item, enter, field, open_example, pick_in_menu, settle


def test_the_typing_stays_in_a_field_whose_form_is_built_anew(qtbot, window):
    open_example(qtbot, window, "floor-girder", step="Loads")
    window.document.put(("girders", "G1", "spacing"), 2500)
    window.activateWindow()
    qtbot.waitUntil(window.isActiveWindow)
    value = ("girders", "G1", "loads", 1, "value")
    window.workspace.show_field(value)
    QApplication.processEvents()
    enter(qtbot, field(window.editor, *value), "6 kPa")
    QApplication.processEvents()
    assert window.document.value((*value[:-1], "shape")) == "area"
    assert window.focusWidget() is field(window.editor, *value).input


def test_places_are_named_by_their_labels(qtbot, window, messages):
    open_example(qtbot, window, "floor-girder")
    document, zone = window.document, ("girders", "G1", "stirrups", 1, "spacing")
    assert place_in_words(zone, document) == 'Girder "G1", Stirrups, row 2, Spacing'
    assert place_in_words(("materials", "fck", "fck"), document).startswith('Material "fck", Strength')
    assert place_in_words(("mix.csv, line 3",), document) == "mix.csv, line 3"
    assert place_in_words(("void_diameter",), document) == "Void diameter"
    error = InputError(Problem(zone, "It must be at least 25.4.", ("at least", 25.4, Unit.LENGTH)))
    document.set_units("US")
    show_problem(window.tree, "Add", error)
    said = 'Girder "G1", Stirrups, row 2, Spacing: It must be at least 1 in.'
    assert messages[-1] == cause_of(error, ("materials", "slab concrete", "fck"), document) == said
    window.tree.choose(("sections", section := document.project.girders["G1"].section))
    window.tree.remove()
    assert messages[-1].startswith(f'"{section}" is still used by Girder "G1", Section.')


def test_a_section_or_a_material_shows_only_the_checks_of_what_is_made_of_it(qtbot, window):
    open_example(qtbot, window, "floor-girder")
    window.add_menu.section()
    settle(qtbot, window)
    assert not [each for each in checks_for(window.document, window.tree.path) if each.path[0] == "girders"]
    of_the_slab = checks_for(window.document, ("materials", "slab concrete"))
    assert "G1: Bending" in [each.label for each in of_the_slab]


def test_a_geopolymer_mix_is_added_from_the_list_of_materials(qtbot, window):
    open_example(qtbot, window, "floor-girder")
    click_item(qtbot, window, ("materials",), column=1)
    assert window.tree.currentItem() is window.tree.item_of(("girders", "G1"))
    pick_in_menu(qtbot, QApplication.activePopupWidget(), "Geopolymer, your own mix", "Slag")
    while popup := QApplication.activePopupWidget():
        popup.close()
    assert window.document.value((*window.tree.path, "binder")) == "slag"
    [use] = [each for each in window.editor.findChildren(QPushButton) if each.text() == "Use it in a girder"]
    use.menu().aboutToShow.emit()
    use.menu().actions()[0].trigger()
    assert precast_concrete(window.document.project, "G1") == "geopolymer mix"


def test_a_deck_gets_no_traffic_unasked(qtbot, window, messages):
    open_example(qtbot, window, "floor-girder")
    window.add_menu.deck()
    assert not window.document.project.decks
    messages.answers.append("A floor")
    window.add_menu.deck()
    assert window.document.project.decks["deck"].is_floor


def test_loads_are_not_moved_to_another_stage_unasked(qtbot, window, messages):
    open_example(qtbot, window, "ledge-beam", step="Stages")
    rows, before = window.editor.findChild(StageRows), window.document.project
    rows.delete("in service")
    assert '"finishes" would act from "50 years".' in messages[-1]
    assert window.document.project is before
    messages.answers.append("Remove it")
    rows.delete("in service")
    assert "in service" not in [stage.name for stage in window.document.project.girders["LB1"].stages]


def test_new_items_are_round_in_us_units(qtbot, window):
    window.files.new()
    window.document.set_units("US")
    window.add_menu.anchor()
    assert field(window.editor, "anchors", "anchor", "embedment").input.text() == "5"
    window.add_menu.section()
    assert window.document.value(("sections", "section", "parts", 0, "outline", 2)) == [152.4, 609.6]


def test_a_long_remark_is_wrapped_to_the_page(qtbot):
    remark = "The strands are taken to be straight over the whole length of the girder. " * 3
    rows = (("Bending", 1.5, remark), ("Shear", 2.5, "None."))
    table = TableView(Table("Remarks", (Column("Check"), Column("Value"), Column("Remark")), rows), "SI")
    QVBoxLayout(page := QWidget()).addWidget(table)
    qtbot.addWidget(page)
    page.resize(600, 400)
    page.show()
    QApplication.processEvents()
    view = table.view
    assert view.horizontalScrollBar().maximum() == 0
    assert view.rowHeight(0) >= view.sizeHintForRow(0) > 2 * view.fontMetrics().height() > view.rowHeight(1)
    assert view.viewport().height() >= view.rowHeight(0) + view.rowHeight(1)


def test_a_named_signer_is_asked_for_the_password(qtbot):
    qtbot.addWidget(form := SignerForm("A. Engineer"))
    assert form.first_to_fill is form.password
    with pytest.raises(InputError, match=r"^Choose a password"):
        form.signer()
