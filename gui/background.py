"""Short work off the UI thread, of which only the latest request counts."""

import math
import time
import weakref
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from functools import cache, partial
from typing import Any

from PySide6.QtCore import QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import QWidget
from shiboken6 import isValid

from engine.calc.errors import InputError

# One thread: the work is Python-bound, and results share caches that are not locked.
_WORKER = ThreadPoolExecutor(1, "analysis")
_LATE = 0.03  # s


class _Courier(QObject):
    """Carries finished work to the UI thread. The worker may not signal through a view, which can close just then."""

    arrived = Signal(object, object)

    def __init__(self) -> None:
        super().__init__()
        self.arrived.connect(self._hand_over, Qt.ConnectionType.QueuedConnection)

    def announce(self, to: "weakref.ref[Latest]", future: Future[Any]) -> None:
        with suppress(RuntimeError):  # the program is ending
            self.arrived.emit(to, future)

    def _hand_over(self, to: "weakref.ref[Latest]", future: Future[Any]) -> None:
        if (latest := to()) is not None and isValid(latest):
            latest._deliver(future)


_courier = cache(_Courier)


class Latest(QObject):
    """Any other exception than an InputError is raised again on the UI thread, as a fault of the program."""

    done = Signal(object)
    refused = Signal(object)

    def __init__(self, parent: QObject, delay: int = 1) -> None:
        super().__init__(parent)
        self._wanted: Future[Any] | None = None
        self._work: Callable[[], object] | None = None
        self._is_held, self._asked_at = False, math.inf
        # Work starts once the window has drawn the change, or each Qt call would wait for the interpreter.
        self._soon = QTimer(self, singleShot=True, interval=delay)
        self._soon.timeout.connect(self._submit)

    @property
    def is_busy(self) -> bool:
        return self._work is not None

    def start(self, work: Callable[[], object]) -> None:
        self.drop()
        self._work, self._asked_at = work, time.perf_counter() + self._soon.interval() / 1e3
        self._soon.start()

    def drop(self) -> None:
        wanted, self._wanted, self._work = self._wanted, None, None
        if wanted:
            wanted.cancel()

    def _submit(self) -> None:
        was_held, view = self._is_held, self.parent()
        is_opening = isinstance(view, QWidget) and not view.updatesEnabled()
        is_late = time.perf_counter() - self._asked_at > _LATE  # the UI thread was busy, and has yet to paint
        self._is_held, self._asked_at = is_opening, math.inf
        if was_held or is_opening or is_late:
            self._soon.start()
        elif self._work:
            self._wanted = _WORKER.submit(self._work)
            self._wanted.add_done_callback(partial(_courier().announce, weakref.ref(self)))

    def _deliver(self, future: Future[Any]) -> None:
        if future is not self._wanted:
            return
        self._wanted = self._work = None
        try:
            result = future.result()
        except InputError as error:
            self.refused.emit(error)
        except Exception:
            self.refused.emit(InputError.at((), "GeoGirder met an error of its own. Undo the last edit."))
            raise
        else:
            self.done.emit(result)
