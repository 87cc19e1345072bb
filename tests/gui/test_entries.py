"""What the engineer gave is what is checked. Each test works the window with key and mouse events alone."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QCheckBox, QLineEdit

from engine.codes.registry import code_of
from engine.materials.grades import grades
from engine.model.edit import rename
from engine.model.measured import Measured
from gui.dialogs import Button
from gui.files import first_file
from tests.gui.driving import (
    LEFT,
    choose,
    click,
    click_item,
    click_row,
    enter,
    field,
    greens,
    in_dialog,
    open_example,
    open_folds,
    pick_in_menu,
    settle,
    type_in,
)
from tests.support import project

GIRDER = ("girders", "G1")
IMPOSED = (*GIRDER, "loads", 1, "value")
Key = Qt.Key


@pytest.fixture
def load(qtbot, window):
    """The field of the floor girder's imposed load, in a window that has the focus."""
    window.activateWindow()
    qtbot.waitUntil(window.isActiveWindow)
    open_example(qtbot, window, "floor-girder", step="Loads")
    assert greens(window)
    return field(window, *IMPOSED)


def test_a_load_typed_with_its_unit_is_taken_by_a_click_on_report(qtbot, window, load):
    type_in(qtbot, load, "25 kN/m")
    assert not greens(window)
    click(qtbot, window.bar.report)
    assert (window.document.value(IMPOSED), window.document.ledger.entries) == (25, {})


@pytest.mark.parametrize(
    ("units", "path", "typed", "stored", "shown"),
    [
        ("US", (*GIRDER, "span"), "59'-6\"", 18_135.6, "59'-6\""),
        ("SI", (*GIRDER, "spacing"), "2*1.2", 2400, "2.4"),
        ("SI", IMPOSED, "5 kN/m2 * 2.4 m", 12, "12"),
    ],
)
def test_a_field_takes_units_and_sums_and_shows_what_it_took(qtbot, window, load, units, path, typed, stored, shown):
    choose(qtbot, window.units, units)
    enter(qtbot, typed_in := field(window, *path), typed)
    assert (window.document.value(path), typed_in.input.text()) == (stored, shown)


def test_a_comma_that_may_group_thousands_is_asked_about(qtbot, window, load):
    before = window.document.project
    enter(qtbot, load, "1,200")
    assert (load.property("problem"), window.document.project) == ('Does "1,200" mean 1200 or 1.2?', before)
    click(qtbot, load, "1.2")
    assert (window.document.value(IMPOSED), window.document.ledger.entries) == (1.2, {})


def test_a_refused_entry_outlives_its_row_and_its_step_and_nothing_is_green(qtbot, window, load):
    enter(qtbot, load, "25 kN")
    click_row(qtbot, window.editor.rows, 0)
    assert not greens(window)
    click(qtbot, window.workspace.buttons["Results"])
    settle(qtbot, window)
    assert not greens(window)
    assert window.refusal.isVisible()
    assert "cannot be converted to kN/m" in window.refusal.label.text()
    click(qtbot, window.refusal, "Show")
    again = field(window, *IMPOSED)
    qtbot.waitUntil(again.input.hasFocus)
    assert (again.input.text(), bool(again.property("problem"))) == ("25 kN", True)
    qtbot.keyClick(again.input, Key.Key_Escape)
    assert greens(window)
    assert not (window.refusal.isVisible() or window.document.is_modified)


@pytest.mark.parametrize("key", [Key.Key_E, Key.Key_S, Key.Key_G], ids=["export", "save", "new girder"])
def test_exporting_saving_and_adding_first_ask_for_it_to_be_settled(qtbot, window, load, messages, key):
    type_in(qtbot, load, "25 kN")
    messages.answers.append("Correct it")
    qtbot.keyClick(load.input, key, Qt.KeyboardModifier.ControlModifier)
    assert 'Value: "25 kN" cannot be converted' in messages[-1]
    assert load.input.text() == "25 kN"


def test_designing_first_asks_for_it_to_be_settled(qtbot, window, load, messages):
    enter(qtbot, load, "25 kN")
    click(qtbot, window.workspace.buttons["Design"])
    messages.answers.append(Button.Cancel)
    click(qtbot, window.editor, "Design")
    assert "not part of the project" in messages[-1]
    assert not window.document.runs(GIRDER)


def test_an_entry_is_not_read_in_other_units_than_it_was_typed_in(qtbot, window, load, messages):
    enter(qtbot, span := field(window, *GIRDER, "span"), "300")
    messages.answers += [Button.Cancel, "Discard it"]
    choose(qtbot, window.units, "US")
    assert (window.document.units, window.units.currentText(), span.input.text()) == ("SI", "SI", "300")
    choose(qtbot, window.units, "US")
    assert (window.document.units, window.document.value((*GIRDER, "span"))) == ("US", 18_000)


def test_a_refused_count_does_not_pass_for_the_one_that_is_used(qtbot, window):
    open_example(qtbot, window, "floor-girder", step="Steel", page=1)
    for typed in ("2.5", "0"):
        enter(qtbot, legs := field(window, *GIRDER, "stirrups", 0, "legs"), typed)
        assert (bool(legs.property("problem")), greens(window), window.document.is_modified) == (True, [], False)


def test_table_cells_take_units_and_a_half_typed_row_is_pending(qtbot, window):
    open_example(qtbot, window, "floor-girder", (path := ("materials", "girder concrete")))
    open_folds(window.editor)
    table = field(window, *path, "measured", "fcm").table
    qtbot.waitUntil(lambda: table.isVisible() and table.viewport().height() > 20)
    for column, text in enumerate(("4 weeks", "8000 psi")):
        qtbot.mouseClick(table.viewport(), LEFT, pos=table.visualItemRect(table.item(0, column)).center())
        qtbot.keyClick(table, Key.Key_F2)
        qtbot.keyClicks(cell := table.findChildren(QLineEdit)[-1], text)
        assert not greens(window)
        qtbot.keyClick(cell, Key.Key_Return)
        QApplication.processEvents()
        assert bool(window.document.ledger.entries) == (column == 0)
    assert window.document.value((*path, "measured", "fcm", 0)) == pytest.approx([28, 55.158], abs=1e-3)


def test_the_mean_basis_is_never_green(qtbot, window, load):
    choose(qtbot, field(window, "basis").input, "Mean")
    for step in ("Loads", "Results"):
        click(qtbot, window.workspace.buttons[step])
        settle(qtbot, window)
        assert not greens(window)
    assert "Comparison with tests" in window.verdict.text()


@pytest.mark.parametrize("apart", [False, True])
def test_a_girder_added_to_the_first_project_is_designed_with_factors_and_area_loads(qtbot, window, apart):
    window.begin(first_file(None))
    settle(qtbot, window)

    def answer(dialog):
        if not apart:
            qtbot.keyClick(dialog.findChild(QCheckBox), Key.Key_Space)
        click(qtbot, dialog, "Create")

    in_dialog(answer)
    click_item(qtbot, window, ("girders",), column=1)
    settle(qtbot, window)
    made = window.document.project
    girder, section = made.girders["G1"], made.sections[made.girders["G1"].section]
    used = {each.material for each in (*section.parts, *section.strands, *section.bars, *girder.stirrups)}
    assert (made.basis, "test girder" in made.girders) == ("design", not apart)
    catalogue = {name: grade for group in grades().values() for name, grade in group.items()}
    for name in used:
        material, grade = made.materials[name], catalogue[name.removesuffix(" precast").removesuffix(" topping")]
        assert (
            (material.fck, material.measured) == (grade.fck, Measured())
            if grade.type == "concrete"
            else material == grade
        )
    assert not any(check.status == "fail" for check in window.document.result(GIRDER).checks)

    def moment():
        return window.document.result(GIRDER).state.final.envelope("ultimate").moment_max.max()

    before = moment()
    click(qtbot, window.workspace.buttons["Loads"])
    enter(qtbot, field(window, *GIRDER, "spacing"), "3")
    settle(qtbot, window)
    # 1 m more of 1.5 kN/m² finishes, 150 mm topping and 3 kN/m² imposed, with 1.35 and 1.5, on 12 m: w L² / 8.
    assert moment() - before == pytest.approx((1.35 * (1.5 + 3.75) + 1.5 * 3) * 12_000**2 / 8, rel=0.025)


def test_an_anchor_added_on_the_mean_basis_asks_and_takes_a_catalogue_concrete(qtbot, window, messages):
    open_example(qtbot, window, "test-girder")
    messages.answers.append("Change it")
    click_item(qtbot, window, ("anchors",), column=1)
    made = window.document.project
    assert (made.basis, made.anchors["anchor"].material) == ("design", "C30/37")


def test_a_name_that_states_a_grade_follows_the_grade(qtbot, window):
    open_example(qtbot, window, "floor-girder", ("materials", "B500B"))
    pick_in_menu(qtbot, window.editor.grades.menu(), "Of other codes", "ASTM Grade 60")
    assert window.document.project.girders["G1"].stirrups[0].material == "ASTM Grade 60"
    enter(qtbot, field(window, "materials", "ASTM Grade 60", "fy"), "520")
    assert window.tree.path == ("materials", "520 MPa rebar")


@pytest.mark.parametrize(
    ("answer", "fck", "is_kept"), [(Button.Cancel, 45, True), ("Keep them", 40, True), ("Replace", 40, False)]
)
def test_measurements_are_not_wiped_unasked(qtbot, window, messages, answer, fck, is_kept):
    open_example(qtbot, window, "test-girder", ("materials", "girder mix"))
    messages.answers.append(answer)
    pick_in_menu(qtbot, window.editor.grades.menu(), "Concrete, Eurocode", "C40/50")
    mix, old = window.document.project.materials["girder mix"], project("test-girder").materials["girder mix"]
    assert (mix.fck, mix.binder, mix.measured) == (
        fck,
        *((old.binder, old.measured) if is_kept else ("portland", Measured())),
    )


def test_typing_goes_on_after_a_name_has_followed_its_strength(qtbot, window, load):
    window.document.apply(rename(window.document.project, ("materials", "girder concrete"), "C50/60"), "Rename")
    click(qtbot, window.workspace.buttons["Materials"])
    type_in(qtbot, field(window, "materials", "C50/60", "fck"), "60")
    qtbot.mouseClick(field(window, "release_strength").input, LEFT)
    assert window.document.project.sections["main"].parts[0].material == "C60/75"
    qtbot.waitUntil(field(window.editor, "release_strength").input.hasFocus)


def test_a_refused_entry_names_its_girder_and_row_marks_its_step_and_withholds_the_report(qtbot, window, load):
    enter(qtbot, load, "25 kN")
    assert "G1, imposed, Value" in window.refusal.label.text()
    assert window.workspace.buttons["Loads"].text() == "Loads"
    click(qtbot, window.bar.report)
    settle(qtbot, window)
    preview = window.editor.preview
    assert (preview.withheld.isVisible(), preview.page.isVisible()) == (True, False)
    click(qtbot, window.refusal, "Discard")
    assert (preview.withheld.isVisible(), preview.page.isVisible()) == (False, True)


def test_a_refused_entry_follows_a_material_whose_name_follows_its_strength(qtbot, window, load):
    click_item(qtbot, window, ("materials", "B500B"))
    enter(qtbot, field(window, "materials", "B500B", "E"), "200 kN")
    enter(qtbot, field(window, "materials", "B500B", "fy"), "520")
    settle(qtbot, window)
    assert field(window, "materials", "520 MPa rebar", "E").input.text() == "200 kN"
    assert not greens(window)


def test_a_refused_cell_of_the_specimens_stays_until_it_is_settled(qtbot, window):
    open_example(qtbot, window, "anchor-tests")
    table = window.editor.table
    headings = [table.model().headerData(c, Qt.Orientation.Horizontal) for c in range(table.model().columnCount())]
    index = table.model().index(0, headings.index("Embedment [mm]"))
    before = index.data()
    qtbot.mouseClick(table.viewport(), LEFT, pos=table.visualRect(index).center())
    qtbot.keyClick(table, Key.Key_F2)
    type_in(qtbot, cell := table.findChild(QLineEdit), "40 kN")
    qtbot.keyClick(cell, Key.Key_Return)
    qtbot.waitUntil(window.refusal.isVisible)
    assert index.data() == "40 kN"
    click(qtbot, window.refusal, "Discard")
    assert (index.data(), window.document.is_modified) == (before, False)


def test_a_load_becomes_a_line_load_or_an_area_load_by_the_unit_that_is_typed(qtbot, window, load):
    enter(qtbot, load, "4 kN/m2")
    assert "acts over the girder spacing" in load.property("problem")
    enter(qtbot, field(window, *GIRDER, "spacing"), "2.4")
    for typed, shape, value in (("4 kN/m2", "area", 0.004), ("5", "area", 0.005), ("25 kN/m", "uniform", 25)):
        enter(qtbot, field(window, *IMPOSED), typed)
        held = window.document.value(IMPOSED[:-1])
        assert (held["shape"], held["value"], window.document.ledger.entries) == (shape, value, {})


def test_the_span_stays_as_typed_while_overhangs_and_length_change(qtbot, window):
    open_example(qtbot, window, "floor-girder", step="Section", page=1)
    for where, typed, overhangs in (
        ((*GIRDER, "length"), "19", (500, 500)),
        (("right_overhang",), "3", (500, 3000)),
        (("left_overhang",), "0.2", (200, 3000)),
        ((*GIRDER, "length"), "22", (200, 3800)),
        ((*GIRDER, "length"), "17", (200, 3800)),
    ):
        enter(qtbot, field(window, *where), typed)
        girder = window.document.project.girders["G1"]
        assert (girder.span, girder.overhangs) == (18_000, overhangs)
    assert "must reach both supports" in window.refusal.label.text()


def test_a_step_opens_on_the_page_at_which_it_was_left(qtbot, window):
    open_example(qtbot, window, "floor-girder", step="Section", page=1)
    for step in ("Loads", "Section"):
        click(qtbot, window.workspace.buttons[step])
    settle(qtbot, window)
    assert field(window, *GIRDER, "length").isVisible()


def test_a_new_permanent_load_is_not_asked_for_a_category(qtbot, window, load):
    def answer(dialog):
        assert not field(dialog, "category").isVisible()
        choose(qtbot, field(dialog, "kind").input, "Variable")
        assert field(dialog, "category").isVisible()
        enter(qtbot, field(dialog, "value"), "40")
        click(qtbot, dialog, "OK")

    click(qtbot, window.editor.rows.add_button)
    in_dialog(answer)
    pick_in_menu(qtbot, QApplication.activePopupWidget(), "Point load")
    assert window.document.value((*window.editor.rows.current, "value")) == 40_000


def test_the_toolbar_shows_the_edition_of_a_code_that_has_two(qtbot, window, load):
    edition = window.bar.edition
    assert not edition.isVisible()
    choose(qtbot, field(window, "code").input, "ACI 318")
    choose(qtbot, window.units, "US")
    qtbot.waitUntil(edition.isVisible)
    assert (edition.currentText(), code_of(window.document.project).title) == ("SI edition", "ACI 318-19")
    choose(qtbot, edition, "Inch-pound")
    assert code_of(window.document.project).title == "ACI 318-19 (inch-pound)"


def test_a_new_load_group_is_named_for_an_action_of_the_girder(qtbot, window, load):
    enter(qtbot, field(window, *IMPOSED[:-1], "group"), "crane")
    click(qtbot, window.editor, "Load groups")
    click(qtbot, field(window, *GIRDER, "groups"), "Add")
    enter(qtbot, field(window, *GIRDER, "groups", "crane", "psi"), "1; 0.9; 0.8")
    assert window.document.project.girders["G1"].groups["crane"].psi == (1, 0.9, 0.8)
