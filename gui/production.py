"""Saving the production sheets from the window."""

from PySide6.QtWidgets import QWidget

from engine.calc.progress import Progress, Update
from gui.dialogs import file_to_save, message, settled
from gui.document import Document
from gui.jobs import run_job

_TITLE = "Production sheet"
_FILES = "Sheet as PDF (*.pdf);;Sheet as DXF (*.dxf);;Schedules as XLSX (*.xlsx)"


def export_sheet(parent: QWidget, document: Document, girder: str | None = None) -> None:
    """Of one girder, or of all. It is in the units that the window shows."""
    from engine.production.schedules import objections
    from engine.production.write import members_of, write_sheets

    if not settled(parent):
        return
    project, units, said = document.project, document.units, list[str]()
    if not project.girders:
        message(parent, _TITLE, "The project has no girder to draw. Add one first.")
        return
    if not (path := file_to_save(parent, _TITLE, f"{girder or document.stem} sheet", _FILES)):
        return

    def work(progress: Progress) -> list[str]:
        members = members_of(project, [girder] if girder else (), units)
        progress(Update(0.5, "Drawing…"))
        write_sheets(members, path, said.append)
        return [
            f"{each.name} is marked NOT FOR PRODUCTION. {' '.join(why)}"
            for each in members
            if (why := objections(each))
        ]

    if (marked := run_job(parent, _TITLE, work)) is not None:
        message(parent, _TITLE, "\n\n".join([f"{path.name} is saved.", *said, *marked[:10]]))
