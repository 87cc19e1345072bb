"""The text of a field: its number as it is shown for editing, what it means when empty, and why it was refused."""

import re
from itertools import takewhile

import numpy as np

from engine.calc.errors import InputError, KeyPath, Problem
from engine.calc.units import Unit, UnitSystem
from gui.forms.places import problem_in_words
from gui.forms.schema import Entry
from gui.forms.source import Source

_DIGITS, _CONVERTED_DIGITS = 9, 5


def typed(value: float | None, unit: Unit, system: UnitSystem, digits: int = _DIGITS) -> str:
    """A number as it is shown for editing: whole if it is short, and rounded if it comes of a conversion."""
    from engine.exchange.entry import feet_and_inches  # not before the window is up

    if value is None:
        return ""
    if (unit, system) == (Unit.SPAN, "US") and (text := feet_and_inches(abs(value))):
        return "-" * (value < 0) + text
    shown = value / unit.size(system)
    if abs(float(f"{shown:.7g}") - shown) > 1e-11 * abs(shown):
        digits = min(digits, _CONVERTED_DIGITS)
    return np.format_float_positional(shown, max(digits, len(f"{abs(shown):.0f}")), fractional=False, trim="-")


def cause_of(error: InputError, path: KeyPath, source: Source) -> str:
    """Without the place, where that is the field itself. Another place is named from where the two part ways."""
    own = [problem for problem in error.problems if problem.path in (path, path[:-1])]
    causes = [problem_in_words(problem, source, len(problem.path)) for problem in own]
    return "\n".join(causes or (_seen_from(path, problem, source) for problem in error.problems[:2]))


def _seen_from(path: KeyPath, problem: Problem, source: Source) -> str:
    shared = len(list(takewhile(lambda keys: keys[0] == keys[1], zip(path, problem.path, strict=False))))
    if shared < 2:  # it is in another item
        return problem_in_words(problem, source)
    shared -= any(isinstance(key, int) for key in problem.path[shared : shared + 1])  # a row needs its list
    text = problem_in_words(problem, source, shared)
    return text[:1].upper() + text[1:]


def when_empty(entry: Entry) -> str:
    """What an empty field stands for, as its help says it."""
    if meaning := re.search(r"Empty: (.+?)\.(?: |$)", entry.shown.help):
        return meaning[1]
    lists = {"numbers": "such as 1.5; 4; 6", "names": "names, with ; between them"}
    return lists.get(entry.kind, "not given" * entry.optional)
