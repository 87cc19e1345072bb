"""New, open and save, with the recent files."""

import json
from datetime import datetime
from pathlib import Path

from PySide6.QtWidgets import QMessageBox, QWidget

import resources
from engine.calc.errors import InputError
from engine.codes.registry import code_of
from engine.model.file import SUFFIX, is_report, load, save
from engine.model.project import Project
from gui.dialogs import Button, file_to_open, file_to_save, message, settled, showing_problems
from gui.document import UNTITLED, Document
from gui.folders import settings
from gui.profiles import blank_project
from gui.recovery import Recovery, discard, origin_of

OPENS = (SUFFIX, ".json", ".pdf")
_MOST_RECENT = 8


def recent_files() -> list[Path]:
    names = settings().value("recent") or []
    return [Path(name) for name in ([names] if isinstance(names, str) else names) if Path(name).is_file()]


def first_file(given: str | None) -> Path | None:
    """With none given, the first start shows the example and later ones the start page."""
    return Path(given) if given else None if settings().contains("geometry") else resources.FIRST_EXAMPLE


def _remember(path: Path) -> None:
    settings().setValue("recent", [str(each) for each in dict.fromkeys([path, *recent_files()])][:_MOST_RECENT])


def examples() -> dict[Path, str]:
    titles = {file: json.loads(file.read_bytes())["title"] for file in resources.EXAMPLES.glob(f"*{SUFFIX}")}
    return dict(sorted(titles.items(), key=lambda each: (each[0] != resources.FIRST_EXAMPLE, each[1])))


class Files:
    def __init__(self, window: QWidget, document: Document, recovery: Recovery) -> None:
        self._window, self._document, self._recovery = window, document, recovery

    def recover(self) -> bool:
        for autosave in self._recovery.abandoned():
            origin, when = origin_of(autosave), datetime.fromtimestamp(autosave.stat().st_mtime)
            text = (
                f"GeoGirder stopped with unsaved work on {origin or 'a new project'}, "
                f"at {when:%H:%M on %d %B}. Recover it?"
            )
            answer = message(
                self._window, "Recover", text, Button.Yes | Button.Discard | Button.Cancel, QMessageBox.Icon.Question
            )
            if answer == Button.Yes:
                with showing_problems(self._window, "Recover"):
                    self._document.open(load(autosave), origin, origin.name if origin else "Recovered")
                    self._document.undo_stack.resetClean()
                    discard(autosave)
                    return True
            if answer == Button.Discard:
                discard(autosave)
        return False

    def may_leave(self) -> bool:
        if not settled(self._window):
            return False
        if not self._document.is_modified:
            return True
        choices = Button.Save | Button.Discard | Button.Cancel
        answer = message(
            self._window,
            "Unsaved changes",
            f"Save the changes to {self._document.name}?",
            choices,
            QMessageBox.Icon.Question,
        )
        return self.save() if answer == Button.Save else answer == Button.Discard

    def new(self) -> bool:
        if may := self.may_leave():
            project = blank_project()
            if project != Project():
                self._document.units = project.report.units
            self._document.open(project, None, UNTITLED)
        return may

    def choose(self) -> None:
        if path := file_to_open(self._window, "Open", f"Projects and reports ({' '.join('*' + s for s in OPENS)})"):
            self.open(path)

    def open(self, path: Path) -> None:
        """An example or a report is opened as a copy, so that saving never overwrites it."""
        try:
            code_of(project := load(path))
        except InputError as error:
            message(self._window, "Open", f"{path} cannot be opened.\n\n{error}", icon=QMessageBox.Icon.Warning)
            return
        if self.may_leave():
            path = path.resolve()
            is_example = path.parent == resources.EXAMPLES
            self._document.units = "US" if "US" in (project.report.units, settings().value("units")) else "SI"
            self._document.open(project, None if is_example or is_report(path) else path, path.name)
            if not is_example:
                _remember(path)

    def save(self) -> bool:
        path = self._document.path
        return settled(self._window) and self._write(path) if path else self.save_as()

    def save_as(self) -> bool:
        if not settled(self._window):
            return False
        name = self._document.stem + SUFFIX
        path = file_to_save(self._window, "Save as", name, f"GeoGirder project (*{SUFFIX})")
        return path is not None and self._write(path)

    def _write(self, path: Path) -> bool:
        with showing_problems(self._window, "Save"):
            save(self._document.project, path)
            self._document.mark_saved(path)
            _remember(path)
            return True
        return False
