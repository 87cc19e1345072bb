"""Long work on the UI thread, cut into slices between which the window answers."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeAlias

from PySide6.QtCore import QObject, QTimer, Signal

Work: TypeAlias = Callable[[], object]
_LATE = 0.004  # s
_put_off: list[list[Work]] = []


def later(work: Work) -> None:
    """While a page is being built, it joins what is left to do, in order. At any other time it is done at once."""
    if _put_off:
        _put_off[-1].append(work)
    else:
        work()


@contextmanager
def putting_off() -> Iterator[list[Work]]:
    """Collects what is left for `later`."""
    _put_off.append([])
    try:
        yield _put_off[-1]
    finally:
        _put_off.pop()


class Slices(QObject):
    """A slice is one step, or as many as begin within `budget` seconds. A step that yields True ends its slice."""

    finished = Signal()

    def __init__(self, parent: QObject, budget: float = 0.0) -> None:
        super().__init__(parent)
        self._budget, self._rested_from = budget, 0.0
        self._steps: Iterator[bool | None] | None = None
        self._has_given_way = False
        self._timer = QTimer(self, singleShot=True, interval=0)
        self._timer.timeout.connect(self._take_turn)

    @property
    def is_running(self) -> bool:
        return self._steps is not None

    def start(self, steps: Iterator[bool | None]) -> None:
        self._steps, self._has_given_way = steps, False
        self._rest()

    def stop(self) -> None:
        self._steps = None

    def _rest(self) -> None:
        self._rested_from = time.perf_counter()
        self._timer.start()

    def _take_turn(self) -> None:
        if (steps := self._steps) is None:
            return
        began = time.perf_counter()
        # A late turn follows a painting or another slice, with which it would make one long stall.
        self._has_given_way = began - self._rested_from > _LATE and not self._has_given_way
        if self._has_given_way:
            self._rest()
            return
        try:
            while not next(steps) and steps is self._steps and time.perf_counter() - began < self._budget:
                pass
        except StopIteration:
            if steps is self._steps:
                self._steps = None
                self.finished.emit()
        finally:
            self._rest()
