"""The one shape in which every analysed thing reaches the window, the JSON and the report."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any, ClassVar

import numpy as np

from engine.calc.blocks import Block, Topic
from engine.calc.check import Check, Notice
from engine.calc.formula import Expr

_PLAIN = frozenset((str, bool, int, type(None)))


class ItemResult(ABC):
    """The result for one material, section, girder, anchor or study. Subclasses are frozen dataclasses."""

    noun: ClassVar[str] = "Study"  # heads the chapter of a result that was run on request
    name: str
    checks: tuple[Check, ...]
    warnings: tuple[Notice, ...]

    @abstractmethod
    def values(self) -> Mapping[str, Any]:
        """The numbers for the JSON, in N, mm, MPa and days; arrays and symbols may be left as they are."""

    @abstractmethod
    def topics(self) -> Sequence[Topic]:
        """What there is to show besides the checks and warnings, in reading order."""

    def detail(self, key: str) -> Sequence[Block]:
        """What lies behind a plotted point or a table row with this key."""
        return ()

    def derivation(self, check: Check) -> Sequence[Block]:
        """Where the demand of one of its checks comes from."""
        return ()

    def counted(self) -> "ItemResult":
        """As the verdict, the JSON and the report take it: without what another item holds too."""
        return self

    def to_json(self) -> dict[str, Any]:
        tree: dict[str, Any] = plain({**self.values(), "checks": [check.to_json() for check in self.checks]})
        return tree


def plain(value: Any) -> Any:
    """The value in JSON's own types. What is not a finite number becomes null."""
    if type(value) in _PLAIN:
        return value
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if type(value) is dict:
        return {str(key): item if type(item) in _PLAIN else plain(item) for key, item in value.items()}
    if type(value) in (list, tuple):
        return [item if type(item) in _PLAIN else plain(item) for item in value]
    if isinstance(value, Expr):
        value = value.value
    if isinstance(value, np.ndarray | np.generic):
        if value.dtype.kind == "f" and np.isfinite(value).all():
            # Rows of zeros are common, and one shared zero takes a quarter of the memory.
            return [0.0] * value.size if value.ndim == 1 and not np.count_nonzero(value) else value.tolist()
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
