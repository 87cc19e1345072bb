"""The buttons of a finite element run."""

from collections.abc import Callable

from PySide6.QtWidgets import QPushButton, QWidget

from engine.calc.errors import KeyPath
from gui.dialogs import button
from gui.document import Document


def fe_buttons(
    parent: QWidget, document: Document, path: KeyPath, load_test: Callable[[], KeyPath | None] | None = None
) -> tuple[QPushButton, ...]:
    def run() -> None:
        from gui.editors.finite_elements import run_fe

        run_fe(parent, document, path, load_test() if load_test else None)

    def export() -> None:
        from gui.editors.finite_elements import export_vtk

        export_vtk(parent, document, path)

    return button("Finite elements…", run, "Load it to failure in a nonlinear model"), button(
        "Export VTK…", export, "The last run, for ParaView"
    )
