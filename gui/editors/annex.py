"""Choosing, opening and saving a national annex or an office's rules."""

from PySide6.QtWidgets import QWidget

from engine.codes import annexes
from engine.model.annex import Annex
from gui.dialogs import button, file_to_open, file_to_save, settled, showing_problems
from gui.document import Document
from gui.forms.layout import stack
from gui.theme import plain_label
from gui.widgets.chooser import Chooser

_FILTER = f"Annexes (*{annexes.SUFFIX})"


def annex_panel(document: Document, parent: QWidget) -> QWidget:
    """For the project as it stands. `parent` outlives the panel, which an edit replaces."""
    project, choice = document.project, Chooser()
    offered: list[Annex | None] = [None]
    offered += [each for each in map(annexes.read_annex, annexes.shipped().values()) if each.code == project.code]
    names = [document.words.text("None: the recommended values"), *(each.name for each in offered if each)]
    if project.annex and project.annex not in offered:
        offered.append(project.annex)
        names.append(f"{project.annex.name} (this project's copy)")
    choice.addItems(names)
    choice.setCurrentIndex(offered.index(project.annex))
    choice.setMinimumContentsLength(40)
    choice.setAccessibleName("Annex")

    def take(annex: Annex | None) -> None:
        document.apply(annexes.with_annex(document.project, annex), "Change the annex")

    def choose(index: int) -> None:
        if offered[index] != document.project.annex:
            take(offered[index])

    def open_file() -> None:
        if path := file_to_open(parent, "Open an annex", _FILTER):
            with showing_problems(parent, "Open an annex"):
                take(annexes.read_annex(path))

    def save_file() -> None:
        title = "Save as an annex"
        if settled(parent) and (path := file_to_save(parent, title, f"Office rules{annexes.SUFFIX}", _FILTER)):
            with showing_problems(parent, title):
                annexes.write_annex(annexes.as_annex(document.project, path.stem), path)

    choice.activated.connect(choose)
    saving = button("Save as…", save_file, "The annex and the parameters that you set, as a file for other projects.")
    rows: list[QWidget | tuple[QWidget, ...]] = [
        plain_label(document.words.text("National annex or office rules"), bold=True),
        choice,
    ]
    rows.append((button("Open…", open_file), saving))
    if annex := project.annex:
        note = annex.notes if annexes.applied(project) else f"It is made for {annex.code}, and is not applied."
        rows += [plain_label(note, "quiet")] * bool(note)
    return stack(*rows)
