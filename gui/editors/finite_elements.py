"""A nonlinear run of a load test, of design loads or of an anchor, in a process of its own."""

from functools import partial

from PySide6.QtWidgets import QCheckBox, QWidget

from engine.calc.errors import InputError, KeyPath
from engine.model.fe import AnchorFe, GirderFe
from engine.results.fe.result import FeResult
from engine.results.fe.runs import design_case_names, run_anchor, run_design_loads, run_load_test
from gui.dialogs import TaskDialog, file_to_save, settled, showing_problems
from gui.document import Document
from gui.forms.form import ModelForm
from gui.forms.layout import stack
from gui.jobs import run_job
from gui.theme import plain_label
from gui.widgets.chooser import Chooser

_TITLE = "Finite elements"
_HINT = (
    "The results go into the report for as long as they hold for the project. They do not replace the code's checks."
)


def run_fe(parent: QWidget, document: Document, path: KeyPath, load_test: KeyPath | None) -> None:
    name, is_anchor, preview = str(path[1]), path[0] == "anchors", QCheckBox("Quick preview, on a coarse mesh")
    if not settled(parent):
        return
    with showing_problems(parent, _TITLE):
        settings: list[QWidget] = [ModelForm(document, ("fe", "anchor"), AnchorFe)] if is_anchor else []
        loads = Chooser()
        if not is_anchor:
            loads.setAccessibleName("Loads")
            if load_test:
                loads.addItem(f"Load test: {load_test[-1]}")
            for case in design_case_names(document.project, name):
                loads.addItem(f"Design loads: {case}", case)
            settings = [loads, ModelForm(document, ("fe", "girder"), GirderFe), preview]
        if not TaskDialog(parent, _TITLE, stack(*settings, plain_label(_HINT, "quiet")), lambda: None, "Run").run():
            return
        project, case, is_coarse = document.project, loads.currentData(), preview.isChecked()
        if is_anchor:
            work = partial(run_anchor, project, name)
        elif load_test and not case:
            work = partial(run_load_test, project, name, str(load_test[-1]), preview=is_coarse)
        else:
            work = partial(run_design_loads, project, name, case or "bending", preview=is_coarse)
        if result := run_job(parent, _TITLE, work, own_process=True, units=document.units):
            document.add_extra(path, result)


def export_vtk(parent: QWidget, document: Document, path: KeyPath) -> None:
    runs = [result for result in document.extras.get(path, {}).values() if isinstance(result, FeResult)]
    with showing_problems(parent, "Export VTK"):
        if not runs:
            raise InputError.at((), "There is no run to export. Run the finite elements first.")
        if file := file_to_save(parent, "Export VTK", f"{runs[-1].file_stem}.pvd", "ParaView collection (*.pvd)"):
            runs[-1].write_vtk(file)
