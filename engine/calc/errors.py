"""Bad input: where it is, and what is wrong with it."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from typing import Self, TypeAlias

from engine.calc.units import Unit, UnitSystem

# Keys as the project file spells them, and list positions from zero. Other files name their place in one string.
KeyPath: TypeAlias = tuple[str | int, ...]


def describe_path(path: KeyPath) -> str:
    return " / ".join(f"no. {key + 1}" if isinstance(key, int) else key for key in path)


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known word, or lists them when none is near."""
    by_lower_case = {name.lower(): name for name in known}
    if nearest := get_close_matches(word.lower(), by_lower_case, n=1, cutoff=0.5):
        return f'Did you mean "{by_lower_case[nearest[0]]}"?'
    listed = ", ".join(f'"{name}"' for name in list(by_lower_case.values())[:30])
    return f"Choose from {listed}." if listed else "None is defined yet."


@dataclass(frozen=True)
class Problem:
    path: KeyPath
    cause: str
    # The range that a number left, such as ("at least", 300, Unit.SPAN).
    bound: tuple[str, float, Unit] | None = field(default=None, compare=False)

    def displayed(self, system: UnitSystem) -> "Problem":
        """For someone who typed the number in display units, not in the file's."""
        if self.bound is None or self.bound[2] is Unit.NONE:
            return self
        words, limit, unit = self.bound
        return Problem(self.path, f"It must be {words} {unit.text(limit, system)}.")

    def __str__(self) -> str:
        return f"{describe_path(self.path)}: {self.cause}" if self.path else self.cause


def under(path: KeyPath, problems: Iterable[Problem]) -> Iterator[Problem]:
    """Those of one item, with the path to that item before their own."""
    return (replace(problem, path=(*path, *problem.path)) for problem in problems)


class InputError(Exception):
    """Something the user can put right. Shown as a message, never as a traceback."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems

    @classmethod
    def at(cls, path: KeyPath, cause: str) -> Self:
        return cls(Problem(path, cause))

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))
