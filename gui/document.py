"""The open project: its undo stack, its file, and its latest results."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from engine.calc.check import Notice
from engine.calc.errors import InputError, KeyPath
from engine.calc.result import ItemResult
from engine.calc.units import UnitSystem
from engine.calc.vocabulary import Vocabulary
from engine.codes.registry import FOLDERS, code_of
from engine.codes.words import words_of
from engine.materials.naming import with_values
from engine.model.edit import edit
from engine.model.fields import Reference
from engine.model.project import Project
from engine.model.references import targets
from gui.background import Latest
from gui.folders import safe_name
from gui.forms.places import in_words
from gui.forms.source import Source

if TYPE_CHECKING:
    from engine.analysis import Analysis


def _analyse(project: Project) -> tuple[Analysis, list[Notice] | None]:
    """With its warnings, unless they wait for load tests, which the checks need not."""
    from engine.analysis import analyse  # here, so that the window is up before the engine has loaded

    analysis = analyse(project)
    _ = analysis.checks  # some are completed on first use, which must not be on the UI thread
    return analysis, None if any(girder.load_tests for girder in project.girders.values()) else analysis.warnings


UNTITLED = "Untitled"
_GROUPS = ("materials", "sections", "girders", "decks", "anchors", "studies")
_WARN_AFTER = 40  # ms, in which the window draws the checks
_RUNS_KEPT = 5  # of one name, for Undo to bring back


@dataclass(frozen=True, eq=False)
class _Run:
    project: Project
    result: ItemResult


class _Step(QUndoCommand):
    def __init__(self, label: str, show: Callable[[Project], None], before: Project, after: Project) -> None:
        super().__init__(label)
        self._show, self._before, self._after = show, before, after

    def redo(self) -> None:
        self._show(self._after)

    def undo(self) -> None:
        self._show(self._before)


class Document(Source):
    """`changed`: the project or the display units. `analysed`: the results, their staleness or their `problem`."""

    analysed = Signal()
    warned = Signal()  # the warnings have followed the checks
    opening = Signal()
    opened = Signal()
    saved = Signal()
    extra_added = Signal(str)
    add_asked = Signal(str)  # the group that is to get a new item
    step_asked = Signal(str)  # the title of a step of the item that is shown
    revealed = Signal(object)  # the path of an item to show

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.project = Project()
        self._words = words_of(self.project)
        self.data = self.project.model_dump(mode="json")
        self.path: Path | None = None
        self.name = UNTITLED
        self.undo_stack = QUndoStack(self)
        self.analysis: Analysis | None = None
        self.problem: InputError | None = None
        self._runs: dict[KeyPath, list[_Run]] = {}
        self.warnings: list[Notice] = []
        self._worker, self._warner = Latest(self), Latest(self, _WARN_AFTER)
        self._warner.done.connect(self._take_warnings)
        self._warner.refused.connect(self._take_problem)
        self._worker.done.connect(self._take_results)
        self._worker.refused.connect(self._take_problem)

    @property
    def words(self) -> Vocabulary:
        return self._words

    @property
    def problem_text(self) -> str:
        """Why the project cannot be analysed, if it cannot."""
        return in_words(self.problem, self) if self.problem else ""

    @property
    def is_stale(self) -> bool:
        return self.analysis is None or self.analysis.project is not self.project

    @property
    def awaits_warnings(self) -> bool:
        return self._warner.is_busy

    @property
    def may_be_green(self) -> bool:
        """Green means: these very inputs, on the design basis."""
        return not (self.is_stale or self.ledger.entries) and self.project.basis == "design"

    @property
    def extras(self) -> dict[KeyPath, dict[str, ItemResult]]:
        """The results of long runs that hold for the project as it now is, by their item and their own name."""
        current = {path: {run.name: run for run, is_stale in self.runs(path) if not is_stale} for path in self._runs}
        return {path: results for path, results in current.items() if results}

    @property
    def stem(self) -> str:
        """What the files that are made of it are called, until the user says otherwise."""
        title = safe_name(self.project.title).strip(" .-") if self.name == UNTITLED else ""
        return title or Path(self.name).stem

    @property
    def is_modified(self) -> bool:
        return not self.undo_stack.isClean()

    def open(self, project: Project, path: Path | None, name: str) -> None:
        """With no `path`, as for an example, saving asks for one."""
        self.opening.emit()
        self.path, self.name, self.analysis, self.warnings = path, name, None, []
        self._runs.clear()
        self.ledger.give_up(*self.ledger.entries)
        self.undo_stack.clear()
        self._show(project)
        self.opened.emit()

    def mark_saved(self, path: Path) -> None:
        self.path, self.name = path, path.name
        self.undo_stack.setClean()
        self.saved.emit()

    def apply(self, project: Project, label: str) -> None:
        if project != self.project or list(map(list, _groups(project))) != list(map(list, _groups(self.project))):
            if (project.parameters, project.annex) != (self.project.parameters, self.project.annex):
                code_of(project)
            self.undo_stack.push(_Step(label, self._show, self.project, project))
            self.ledger.retry()

    def put(self, path: KeyPath, value: Any) -> None:
        key = next(key for key in reversed(path) if isinstance(key, str))
        if path[0] == "materials" and len(path) == 3:
            project = with_values(self.project, str(path[1]), {key: value})[0]
        else:
            project = edit(self.project, {path: value})
        self.apply(project, f"Change {key.replace('_', ' ')}")

    def names(self, kind: Reference, path: KeyPath) -> list[str]:
        return list(FOLDERS if kind == "code" else targets(self.project, kind, path))

    def owners_of(self, path: KeyPath) -> list[str]:
        names = [str(name) for name in path[1:2] if len(path) > 2]
        for end in range(3, len(path)):
            if isinstance(row := path[end], int):
                numbered = f"row {row + 1} of the {str(path[end - 1]).replace('_', ' ')}"
                names.append(self.value((*path[: end + 1], "name")) or numbered)
        return names

    def set_units(self, units: UnitSystem) -> None:
        self.units = units
        self.changed.emit()
        self.analysed.emit()

    def result(self, path: KeyPath) -> ItemResult | None:
        """The latest result of an item, which may be stale."""
        if self.analysis is None or len(path) != 2:
            return None
        found: ItemResult | None = getattr(self.analysis, str(path[0])).get(path[1])
        return found

    def runs(self, path: KeyPath) -> list[tuple[ItemResult, bool]]:
        """Of each name, the run that holds for the project or else the latest, and whether it is stale."""
        found: dict[str, tuple[ItemResult, bool]] = {}
        for run in self._runs.get(path, ()):
            is_stale = _inputs(run.project) != _inputs(self.project)
            if not is_stale or found.get(run.result.name, (None, True))[1]:
                found.pop(run.result.name, None)  # so that the latest comes last
                found[run.result.name] = run.result, is_stale
        return list(found.values())

    def carry_runs(self, old: KeyPath, new: KeyPath) -> None:
        """To an item's new name. They stay under the old one too, for Undo."""
        self._runs[new] = list(self._runs.get(old, ()))

    def add_extra(self, path: KeyPath, result: ItemResult) -> None:
        runs = self._runs.setdefault(path, [])
        runs.append(_Run(self.project, result))
        for old in [run for run in runs if run.result.name == result.name][:-_RUNS_KEPT]:
            runs.remove(old)
        self.analysed.emit()
        self.extra_added.emit(result.name)

    def _show(self, project: Project) -> None:
        before = self.data
        self.project, self.data, self.problem = project, project.model_dump(mode="json"), None
        for group in _GROUPS:  # an entry follows its item to a new name, which a new strength may give it
            old, new = before[group].keys() - self.data[group].keys(), self.data[group].keys() - before[group].keys()
            if len(old) == len(new) == 1:
                self.ledger.carry((group, *old), (group, *new))
        self.code, self._words = project.code, words_of(project)
        self.ledger.give_up(*(key for key, entry in self.ledger.entries.items() if entry.stored != self.held_at(key)))
        self.changed.emit()
        self._warner.drop()
        self._worker.start(partial(_analyse, project))

    def _take_results(self, results: tuple[Analysis, list[Notice] | None]) -> None:
        self.analysis, warnings = results
        if warnings is None:
            self._warner.start(lambda: results[0].warnings)
        else:
            self.warnings = warnings
        self.analysed.emit()

    def _take_warnings(self, warnings: list[Notice]) -> None:
        if warnings != self.warnings or not warnings:  # that there are none is news too
            self.warnings = warnings
            self.warned.emit()

    def _take_problem(self, problem: InputError) -> None:
        self.problem = problem
        self.analysed.emit()


def _groups(project: Project) -> tuple[dict[str, Any], ...]:
    return tuple(getattr(project, group) for group in _GROUPS)


def _inputs(project: Project) -> tuple[object, ...]:
    """All that a long run may depend on."""
    return *_groups(project), project.code, project.basis, project.annex, project.parameters, project.model_factors
