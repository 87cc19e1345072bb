"""Opening and saving a concrete as a file of its own."""

from PySide6.QtWidgets import QInputDialog, QWidget

from engine.model.materials import Concrete
from engine.model.mix import SUFFIX, read_mixes, save_mix
from gui.dialogs import file_to_open, file_to_save, settled, showing_problems
from gui.document import Document

_MIXES = f"Mixes (*{SUFFIX})"


def open_mix(parent: QWidget) -> tuple[str, Concrete] | None:
    """With its name. A project or a report may hold several, of which one is asked for."""
    if not (path := file_to_open(parent, "Open a mix", f"{_MIXES};;Projects and reports (*.geogirder *.json *.pdf)")):
        return None
    with showing_problems(parent, f"Open {path.name}"):
        mixes = read_mixes(path)
        name, is_chosen = next(iter(mixes)), True
        if len(mixes) > 1:
            name, is_chosen = QInputDialog.getItem(parent, "Open a mix", "Concrete", list(mixes), editable=False)
        if is_chosen:
            return name, mixes[name]
    return None


def keep_mix(parent: QWidget, document: Document, name: str) -> None:
    if settled(parent) and (path := file_to_save(parent, "Save the mix", f"{name.replace('/', '-')}{SUFFIX}", _MIXES)):
        with showing_problems(parent, "Save the mix"):
            save_mix(name, document.project.material(name, Concrete), path)
