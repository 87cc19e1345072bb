"""What one draft of a report hands on to the next, when it has run too long and must be cut."""

from collections import Counter
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from reportlab.platypus import Flowable

_T = TypeVar("_T")


class Drafts:
    def __init__(self) -> None:
        self.heights: dict[Flowable, float] = {}
        self._known: dict[Hashable, Any] = {}
        self._typeset: dict[Hashable, list[Any]] = {}
        self._taken = Counter[Hashable]()

    def known(self, key: Hashable, find: Callable[[], _T]) -> _T:
        """Found once."""
        if key not in self._known:
            self._known[key] = find()
        found: _T = self._known[key]
        return found

    def typeset(self, key: Hashable, make: Callable[[], _T]) -> _T:
        """Flowables. Each stands once in a draft, since reportlab marks those that it has moved to the next page."""
        made, taken = self._typeset.setdefault(key, []), self._taken[key]
        if taken == len(made):
            made.append(make())
        self._taken[key] += 1
        found: _T = made[taken]
        return found

    def start_over(self, was_set: bool) -> None:
        self._taken.clear()
        if was_set:
            self._typeset.clear()
