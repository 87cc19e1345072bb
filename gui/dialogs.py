"""Messages, questions and file choices."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFileDialog, QMessageBox, QPushButton, QVBoxLayout, QWidget

from engine import __version__
from engine.calc.errors import InputError
from engine.model.output import is_same_file
from gui.folders import safe_name, settings
from gui.forms.ledger import Ledger
from gui.forms.places import in_words
from gui.forms.source import Source
from gui.theme import plain_label

Button = QMessageBox.StandardButton
# Drawings, tables and pictures that were brought in since the program started. No export replaces one.
_imported: set[Path] = set()


def message(
    parent: QWidget | None,
    title: str,
    text: str,
    buttons: Button = Button.Ok,
    icon: QMessageBox.Icon = QMessageBox.Icon.Information,
) -> Button:
    box = QMessageBox(icon, title, text, buttons, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    answer = Button(box.exec())
    box.deleteLater()
    return answer


def about(parent: QWidget) -> None:
    message(
        parent,
        "About GeoGirder",
        f"GeoGirder {__version__}\n\nChecks and pre-dimensions precast girders in geopolymer and Portland concrete.\n\n"
        "MIT licence, with no warranty: the engineer who signs a report answers for it. It runs on Qt (LGPL-3.0) and "
        "other libraries; see Help, Third-party notices.",
    )


def question(parent: QWidget, title: str, text: str, *answers: str) -> str | None:
    """The answer that was chosen, of which the first is the default, or None for Cancel."""
    box = QMessageBox(QMessageBox.Icon.Question, title, text, Button.Cancel, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    buttons = [box.addButton(answer, QMessageBox.ButtonRole.AcceptRole) for answer in answers]
    box.setDefaultButton(buttons[0])
    box.exec()
    chosen = next((answer for answer, each in zip(answers, buttons, strict=True) if each is box.clickedButton()), None)
    box.deleteLater()
    return chosen


def settled(parent: QWidget) -> bool:
    """Commit what is being typed. If an entry is still not part of the project, ask the user to settle it."""
    owner = getattr(parent.window(), "document", None)
    ledger = getattr(owner, "ledger", None)
    if not isinstance(ledger, Ledger):  # a dialog: what lies behind it was settled when it opened
        return True
    ledger.finish_asked.emit()
    if not ledger.entries:
        return True
    listed = "\n".join(map(str, ledger.entries.values()))
    text = f"What you typed here is not part of the project, and the results do not include it.\n\n{listed}"
    answer = question(parent, "An entry is not settled", text, "Correct it", "Discard it and go on")
    if answer == "Correct it":
        ledger.show_asked.emit(next(iter(ledger.entries)))
    elif answer:
        ledger.give_up(*ledger.entries)
    return not ledger.entries


def _in_words(parent: QObject | None, error: InputError) -> str:
    """Those of the project whose window `parent` belongs to, through any dialogs."""
    while parent and not isinstance(getattr(parent, "document", None), Source):
        parent = parent.parent()
    return in_words(error, getattr(parent, "document", None))


def show_problem(parent: QWidget | None, title: str, error: InputError) -> None:
    message(parent, title, _in_words(parent, error), icon=QMessageBox.Icon.Warning)


@contextmanager
def showing_problems(parent: QWidget | None, title: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        show_problem(parent, title, error)


def _last_folder() -> Path:
    return Path(str(settings().value("folder", str(Path.home()))))


def _remember(name: str) -> Path | None:
    if not name:
        return None
    settings().setValue("folder", str(Path(name).parent))
    return Path(name)


def file_to_open(parent: QWidget, title: str, filters: str) -> Path | None:
    path = _remember(QFileDialog.getOpenFileName(parent, title, str(_last_folder()), filters)[0])
    if path and path.suffix.lower() not in (".geogirder", ".json", ".pdf"):
        _imported.add(path)
    return path


def file_to_save(parent: QWidget, title: str, name: str, filters: str) -> Path | None:
    path = _name_to_save(parent, title, name, filters)
    if path and any(is_same_file(path, each) for each in _imported):
        text = f"{path.name} was imported, so it is left alone. Choose another name."
        message(parent, title, text, icon=QMessageBox.Icon.Warning)
        return None
    return path


def _name_to_save(parent: QWidget, title: str, name: str, filters: str) -> Path | None:
    """A name typed without a suffix gets that of the chosen filter."""
    typed, chosen = QFileDialog.getSaveFileName(parent, title, str(_last_folder() / safe_name(name)), filters)
    path = _remember(typed)
    if path is None or (path.suffix and f"*{path.suffix.lower()}" in filters):
        return path
    path = path.with_name(path.name + (chosen or filters).partition("*")[2].split(")")[0].split()[0])
    if (
        path.exists()
        and message(parent, title, f"{path.name} exists. Replace it?", Button.Yes | Button.No) != Button.Yes
    ):
        return None
    return path


def button(text: str, action: Callable[[], object], tip: str = "") -> QPushButton:
    made = QPushButton(text)
    made.setAutoDefault(False)
    made.setToolTip(tip)
    made.clicked.connect(lambda: action())
    return made


def refusals(parent: QWidget) -> list[str]:
    """The reasons at the fields in view whose entries were not taken."""
    return [
        each.property("problem")
        for each in parent.findChildren(QWidget)
        if each.property("problem") and each.isVisible()
    ]


class TaskDialog(QDialog):
    """Stays open, showing the reason, for as long as its task refuses what was entered."""

    def __init__(
        self, parent: QWidget, title: str, content: QWidget, task: Callable[[], object], verb: str = "OK"
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setMinimumWidth(max(440, content.minimumSizeHint().width() + 24))
        self._task, self.problem = task, plain_label(tone="fail")
        self.problem.hide()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.button(QDialogButtonBox.StandardButton.Ok).setText(verb)
        buttons.button(QDialogButtonBox.StandardButton.Ok).setProperty("role", "primary")
        buttons.button(QDialogButtonBox.StandardButton.Cancel).setHidden(verb == "Close")
        for each in buttons.buttons():
            each.setIcon(QIcon())
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.addWidget(content, 1)
        layout.addWidget(self.problem)
        layout.addWidget(buttons)

    def accept(self) -> None:
        ledgers = {each.source.ledger for each in self.findChildren(QWidget) if hasattr(each, "show_stored")}  # type: ignore[attr-defined]
        for ledger in ledgers:
            ledger.finish_asked.emit()
        try:
            unfinished = [str(entry) for ledger in ledgers for entry in ledger.entries.values()]
            if refused := refusals(self) or unfinished:
                raise InputError.at((), refused[0])
            self._task()
        except InputError as error:
            self.problem.setText(f"✖ {_in_words(self, error)}")
            self.problem.show()
        else:
            super().accept()

    def run(self) -> bool:
        accepted = bool(self.exec())
        for field in self.findChildren(QWidget):  # what was cancelled must not linger in the project's ledger
            getattr(field, "show_stored", lambda: None)()
        self.deleteLater()
        return accepted
