"""What a standard report does without when it would run too long, and in which order."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from enum import IntEnum
from typing import NamedTuple

from reportlab.platypus import Flowable

from engine.calc.blocks import Table
from engine.calc.check import Check, Status, severity
from engine.checks.common import ULTIMATE

MOST_PAGES = 25  # of the standard report of one girder, with the anchors that lift it
PLOTS, LONG_TABLES = "plots", "long tables"
_ALWAYS_WORKED = 5
_HIGHEST, _MOST_FAILURES, _MOST_OTHERS = 10, 28, 6  # rows on page one
_FIRST_ROWS, _LAST_ROWS = 18, 6


class Need(IntEnum):
    """What is needed least goes first."""

    MINOR_CHECK = 0
    PLOT = 1
    LONG_TABLE = 2
    MAJOR_CHECK = 3  # it is exceeded, or on page one
    TOPIC = 4
    INPUT = 5


class Omissible(NamedTuple):
    """A part of the report that could go, and the `share` of the height of its flowables that this would save."""

    key: str
    rank: tuple[Need, float]
    flowables: Sequence[Flowable]
    share: float = 1.0


def deciding(checks: Iterable[Check]) -> list[Check]:
    """Those that decide the verdict, the worst first. A screening that is met comes last: it measures no reserve."""
    made = (check for check in checks if check.utilisation is not None and not check.is_advisory)
    return sorted(made, key=lambda check: (check.is_screening, severity(check)))


def governing(worst_first: Sequence[Check]) -> tuple[list[Check], list[Check]]:
    """The highest, with none passed over. Then, of the rest, the worst of each resistance and each well-used group."""
    count = max(_HIGHEST, min(sum(check.status is Status.FAIL for check in worst_first), _MOST_FAILURES))
    seen, others = Counter[tuple[str, str | None]](), []
    for place, check in enumerate(worst_first):
        seen[kind := (check.group, check.model)] += 1
        is_telling = not check.is_screening and (check.group == ULTIMATE or (check.utilisation or 0) > 0.5)
        if place >= count and seen[kind] == 1 and is_telling:
            others.append(check)
    kept = sorted(others, key=lambda check: check.group != ULTIMATE)[:_MOST_OTHERS]
    return list(worst_first[:count]), [check for check in others if check in kept]


def key_of(check: Check) -> Hashable:
    """By value, since a girder that has given up its working makes its checks anew."""
    return check.id, check.governing, check.utilisation


def ranks_of(checks: Sequence[Check]) -> dict[Hashable, tuple[Need, float]]:
    """Of those whose working may go: all but the five highest that decide the verdict, and advice above them."""
    ranked = deciding(checks)
    highest, others = governing(ranked)
    made = [check for check in checks if check.utilisation is not None]
    made.sort(key=lambda check: (check.is_screening, -(check.utilisation or 0)))
    always, shown = {*ranked[:_ALWAYS_WORKED], *made[:_ALWAYS_WORKED]}, {*highest, *others}
    return {
        key_of(check): (
            Need.MAJOR_CHECK if check.is_exceeded or check in shown else Need.MINOR_CHECK,
            # Advice and screenings that are met go before any rule of the code.
            (check.utilisation or 0) - (check.is_screening or (check.is_advisory and not check.is_exceeded)),
        )
        for check in made
        if check not in always
    }


def abridged(table: Table) -> Table:
    """Its first rows, and its last, which hold any sums."""
    gone = len(table.rows) - _FIRST_ROWS - _LAST_ROWS
    if gone < _LAST_ROWS:
        return table
    gap = (f"… {gone} rows", *[None] * (len(table.columns) - 1))
    return Table(table.title, table.columns, (*table.rows[:_FIRST_ROWS], gap, *table.rows[-_LAST_ROWS:]))


def shortened_in_words(omitted: frozenset[str]) -> str:
    cuts = ["some checks are tabled without their working"]
    cuts += ["plots are left out"] * (PLOTS in omitted) + ["long tables skip rows"] * (LONG_TABLES in omitted)
    return (
        f"To keep this report within {MOST_PAGES} pages, {'; '.join(cuts)}. Every check that was made is listed, and "
        "the five that govern are worked. The full report has everything."
    )
