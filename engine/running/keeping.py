"""Girders' results remembered by value, so that an edit costs only the girders that it touches.

The whole working of a girder takes some megabytes. Only the latest few keep theirs; the others keep their verdicts,
and are worked out again when more is asked of them.
"""

from __future__ import annotations

import gc
import hashlib
import threading
from collections import OrderedDict
from collections.abc import Callable
from typing import Any, Literal, NamedTuple

from engine.calc.arrays import Index
from engine.calc.check import Check, Notice
from engine.calc.formula import Symbol
from engine.checks.girder import GirderVerification
from engine.girder.loading_to_failure import LoadTestResult
from engine.girder.size import held_by
from engine.model.project import Project
from engine.model.references import uses_in

_MOST_WORKINGS, _MOST_BYTES = 8, 2e8
# Verdicts are kept for two versions of each girder, and for this many more.
_SPARE_VERDICTS = 16
# What no girder's result depends on, or is in its key by itself.
_ELSEWHERE = {"title", "notes", "report", "fe", "materials", "sections", "girders", "decks", "anchors", "studies"}


class Tested(NamedTuple):
    results: dict[str, LoadTestResult]
    warnings: tuple[Notice, ...]


class Worked(NamedTuple):
    checks: tuple[Check, ...]
    warnings: tuple[Notice, ...]
    verification: GirderVerification
    # No check depends on the load tests, so they are run when first asked for.
    tested: Callable[[], Tested] = lambda: Tested({}, ())


class Kept:
    # Whether its verdicts keep their utilisations along the girder. A deck reads those of all its lines.
    _keeps_stations = True
    _most_dropped = 6e7  # bytes of workings, before they are collected

    def __init__(self, work: Callable[[], Worked]) -> None:
        self._work = work
        self._worked: Worked | None = None
        self._warnings: tuple[Notice, ...] | None = None
        self.checks = self.worked().checks

    @property
    def warnings(self) -> tuple[Notice, ...]:
        if self._warnings is None:
            worked = self._worked or self.worked()
            self._warnings = (*worked.warnings, *worked.tested().warnings)
        return self._warnings

    def worked(self) -> Worked:
        found = self._worked or self._work()
        with _lock:
            self._worked, self.checks = found, found.checks
            _workings[self] = held_by(found.verification.state)
            _workings.move_to_end(self)
            while len(_workings) > _MOST_WORKINGS or (len(_workings) > 1 and sum(_workings.values()) > _MOST_BYTES):
                oldest, size = _workings.popitem(last=False)
                oldest._drop_working()
                _dropped.append(size)
            if is_due := sum(_dropped) > self._most_dropped:
                _dropped.clear()
        if is_due and gc.isenabled():
            gc.collect()  # stages refer to each other, and Python would leave hundreds of them lying
        return found

    def _drop_working(self) -> None:
        def verdict(i: int, check: Check) -> Check:
            sides: dict[str, Any] = {
                side: _Recalled(self, i, side) for side in _SIDES if getattr(check, side) is not None
            }
            if self._keeps_stations or check.utilisations is None:
                return check.changed(**sides) if sides else check
            fields = {name: value for name, value in vars(check).items() if name not in _ALONG}
            return _Verdict.of(**fields | sides, _source=(self, i))

        _ = self.warnings  # they outlive the working
        self.checks, self._worked = tuple(verdict(i, check) for i, check in enumerate(self.checks)), None


class _OfProject(Kept):
    """One of a project's own girders, of which there may be hundreds."""

    _keeps_stations, _most_dropped = False, 2.5e7


class Deferred(Kept):
    """Worked out only when its checks or its working are asked for."""

    def __init__(self, work: Callable[[], Worked], warnings: tuple[Notice, ...] | None = None) -> None:
        self._work, self._worked, self._warnings = work, None, warnings

    def __getattr__(self, name: str) -> Any:
        if name != "checks":
            raise AttributeError(name)
        return self.worked().checks


_SIDES: tuple[Literal["demand", "limit", "datum"], ...] = ("demand", "limit", "datum")
_ALONG = ("utilisations", "cases")


class _RecalledField:
    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, verdict: _Verdict, owner: type) -> Any:
        kept, position = verdict._source
        return getattr(kept.worked().checks[position], self._name)


class _Verdict(Check):
    """A check that recalls what it has for each station and case."""

    _source: tuple[Kept, int]
    utilisations: Any = _RecalledField()
    cases: Any = _RecalledField()


class _Recalled(Symbol):
    """One side of a check, which knows its governing value and recalls the rest."""

    __slots__ = ("_governing", "_index", "_kept", "_position", "_side")

    def __init__(self, kept: Kept, position: int, side: str) -> None:
        check = kept.checks[position]
        whole: Symbol = getattr(check, side)
        self.name, self.unit, self.meaning = whole.name, whole.unit, whole.meaning
        self.origin, self.clause = whole.origin, whole.clause
        self._kept, self._position, self._side = kept, position, side
        self._index, self._governing = check.index, whole.at(check.index)

    def __getattr__(self, name: str) -> Any:
        """Reached for the slots that were left empty: the values at all stations, and the formula."""
        if name not in Symbol.__slots__ and name != "value":
            raise AttributeError(name)
        return getattr(getattr(self._kept.worked().checks[self._position], self._side), name)

    def at(self, index: Index) -> float:
        return self._governing if index == self._index else super().at(index)


_lock = threading.RLock()
_verdicts = OrderedDict[bytes, Kept]()
_workings = OrderedDict[Kept, float]()
_dropped: list[float] = []


def kept(project: Project, name: str, work: Callable[[], Worked]) -> Kept:
    key = _fingerprint(project, name)
    found = _verdicts.get(key) or _OfProject(work)
    with _lock:
        _verdicts[key] = found
        _verdicts.move_to_end(key)
        while len(_verdicts) > 2 * len(project.girders) + _SPARE_VERDICTS:
            _verdicts.popitem(last=False)
    return found


def forget() -> None:
    with _lock:
        _verdicts.clear()
        _workings.clear()


def _fingerprint(project: Project, name: str) -> bytes:
    """Of all that the girder's result depends on. A key that the project gains is in it until it is ruled out."""
    girder = project.girders[name]
    section = project.sections[girder.section]
    used = sorted({use.name for use in uses_in((girder, section))} & project.materials.keys())
    parts = [project.model_dump_json(exclude=_ELSEWHERE), repr((project.report.units, name, used))]
    parts += [model.model_dump_json() for model in (girder, section, *(project.materials[each] for each in used))]
    return hashlib.sha256("\n".join(parts).encode()).digest()
