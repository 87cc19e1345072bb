import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from engine.model.fields import input_of, models_in
from engine.model.project import Project
from gui.forms.form import ModelForm
from gui.forms.schema import entries, first_values
from gui.forms.source import Draft
from tests.gui.driving import click, enter, field, in_dialog, open_example, open_folds

# Keys that tell a union's members apart, and what has an editor of its own in place of a form.
NOT_IN_FORMS = {
    "type",
    "shape",
    "format",
    "parameters",
    "materials",
    "sections",
    "girders",
    "decks",
    "continuous_from",  # it is refused
    "annex",
    "anchors",
    "studies",
    "fe",
    "report",
    "logo",
    "left_out",
}


def models_from(model):
    return {model}.union(
        *(models_from(inner) for each in model.model_fields.values() for inner in models_in(each.annotation))
    )


MODELS = sorted(
    (model for model in models_from(Project) if model.__name__ not in ("Shape", "Annex", "AnnexValue")),
    key=lambda model: model.__name__,
)


@pytest.mark.parametrize("model", MODELS, ids=lambda model: model.__name__)
def test_everything_that_a_file_can_hold_has_an_input(qtbot, window, model):
    assert {name for name, each in model.model_fields.items() if not input_of(each)} <= NOT_IN_FORMS
    draft = Draft(first_values(model, window.document, ("report",)), window.document, ("report",))
    qtbot.addWidget(form := ModelForm(draft, (), model, without=["holes"]))
    open_folds(form)
    assert all(field(form, entry.key) for entry in entries(model) if entry.kind not in ("model", "rings"))


def test_a_block_with_required_values_asks_for_them(qtbot, window):
    open_example(qtbot, window, "floor-girder", ("materials", "slab concrete"))
    open_folds(window.editor)

    def fill(dialog):
        dialog.accept()
        assert "Fill in: Volume" in dialog.problem.text()
        for key, text in (("volume_fraction", "0,5"), ("length", "60"), ("diameter", "0.9")):
            enter(qtbot, field(dialog, key), text)
        dialog.accept()

    in_dialog(fill)
    field(window, "materials", "slab concrete", "fibres").switch.click()
    assert window.document.project.materials["slab concrete"].fibres.volume_fraction == 0.005


def test_measured_data_is_pasted_typed_and_derived_from_strains(qtbot, window):
    open_example(qtbot, window, "test-girder", (path := ("materials", "girder mix")))
    open_folds(window.editor)
    modulus = field(window, *path, "measured", "Ecm")
    QApplication.clipboard().setText("Age [d]\tE [GPa]\n3\t24,5\n28\t27\n")
    modulus.paste()
    modulus.table.item(2, 0).setText("90")
    modulus.table.item(2, 1).setText("26")
    assert window.document.value((*path, "measured", "Ecm")) == [[3, 24_500], [28, 27_000], [90, 26_000]]
    modulus.table.item(2, 0).setText("7")
    assert "Sort the table" in modulus.property("problem")
    QApplication.clipboard().setText("age\ttotal\tshrinkage\n3\t400\t0\n31\t1100\t100\n")
    window.editor.paste_creep()
    assert window.document.value((*path, "measured", "creep", "coefficient", 0)) == pytest.approx([31, 1.5])


def test_paste_and_delete_act_only_where_the_focus_is(qtbot, window, messages):
    open_example(qtbot, window, "test-girder", (path := ("materials", "girder mix")))
    open_folds(window.editor)
    window.activateWindow()
    qtbot.waitUntil(window.isActiveWindow)
    QApplication.clipboard().setText("3\t24\n28\t27\n")
    window.tree.setFocus()
    qtbot.keyClick(window.tree, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)
    qtbot.keyClick(window.tree, Qt.Key.Key_Delete)
    assert "still used" in messages[-1]
    assert not window.document.is_modified
    (table := field(window, *path, "measured", "Ecm").table).setFocus()
    qtbot.keyClick(table, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)
    assert window.document.value((*path, "measured", "Ecm")) == [[3, 24_000], [28, 27_000]]


def test_a_codes_parameter_is_set_refused_and_cleared(qtbot, window):
    open_example(qtbot, window, "floor-girder", ())
    gamma = field(window, "parameters", "EN1992-2004", "gamma_c")
    enter(qtbot, gamma, "1,4")
    enter(qtbot, gamma, "9")
    assert "between 1 and 2" in gamma.property("problem")
    assert window.document.project.parameters == {"EN1992-2004": {"gamma_c": 1.4}}
    gamma.input.clear()
    gamma.input.editingFinished.emit()
    assert window.document.project.parameters == {"EN1992-2004": {}}


def test_creep_by_time_under_load_asks_for_the_age_at_loading(qtbot, window):
    open_example(qtbot, window, "floor-girder", step="Materials")
    open_folds(window.editor)
    QApplication.clipboard().setText("Time under load [d]\tcoefficient\n7\t1\n28\t1.5\n")
    in_dialog(lambda dialog: (enter(qtbot, field(dialog, "loaded_at"), "3"), click(qtbot, dialog, "OK")))
    click(qtbot, window.editor, "Paste creep")
    assert window.document.project.materials["girder concrete"].measured.creep.coefficient == ((10, 1), (31, 1.5))


def test_a_total_loss_is_asked_for_only_where_it_counts(qtbot, window):
    open_example(qtbot, window, "floor-girder", step="Stages")
    total = field(window, "girders", "G1", "given_loss")
    assert not total.isVisible()
    window.document.put(("girders", "G1", "losses"), "lump-sum")
    assert total.isVisible()
