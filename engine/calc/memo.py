"""Values that are worked out once, and kept by whatever they belong to."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

_T = TypeVar("_T")


def once(found: dict[Hashable, Any], key: Hashable, find: Callable[[], _T]) -> _T:
    """What `found` holds under that key, or else what `find` gives, which it holds from then on."""
    if key not in found:
        found[key] = find()
    value: _T = found[key]
    return value
