"""Which strands the designer may debond, and over which lengths: by the plant's rules and by those that bind."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from engine.calc.drawing import Point
from engine.checks.arrangement import DEBONDED_AT_SECTION, DEBONDED_IN_ROW, MOST_DEBONDED_IN_ROW, bonding_together
from engine.checks.coverage import adopted
from engine.checks.highway.debonding import may_debond
from engine.codes.design_code import DesignCode
from engine.codes.highway import HighwayRules
from engine.codes.subjects import Subject
from engine.model.girder import Girder
from engine.model.rings import neat, polygon_of
from engine.model.section import Part
from engine.studies.design.grid import Group, Pattern, count_of


class Debonding:
    def __init__(self, girder: Girder, part: Part, code: DesignCode, diameter: float, step: float) -> None:
        self._rules, self._part, self._code, self._diameter = girder.design, part, code.verification, diameter
        self._middle = polygon_of(part).centroid.y
        binding = adopted(girder).union(Subject.DEBONDING.ids * code.coverage.has(Subject.DEBONDING, frozenset()))
        self._staggers = DEBONDED_AT_SECTION.id in binding
        self._in_row = min(
            self._rules.most_debonded_in_row, MOST_DEBONDED_IN_ROW if DEBONDED_IN_ROW.id in binding else 1
        )
        self.lengths = [neat(at) for at in np.arange(0, self._rules.longest_debond * girder.length + 1e-6, step)]

    def least(self, pattern: Pattern, most: int, holds: Callable[[Pattern], bool]) -> Pattern | None:
        """The fewest strands, `most` at the outside, debonded over the shortest lengths with which it `holds`."""
        groups, chosen = list(pattern), []
        for i in self._eligible(pattern, most):
            groups[i] = groups[i]._replace(debond=self.lengths[-1])
            chosen.append(i)
            if holds(tuple(groups)):
                break
        else:
            return None
        while chosen:
            i = chosen.pop()
            for length in self.lengths:
                groups[i] = groups[i]._replace(debond=length)
                if self._is_staggered(groups, chosen) and holds(tuple(groups)):
                    break
            else:
                return None
        return tuple(groups)

    def _is_staggered(self, groups: Sequence[Group], unsettled: Sequence[int]) -> bool:
        if not self._staggers:
            return True
        ends = [(one.debond, len(one.xs), self._diameter) for i, one in enumerate(groups) if i not in unsettled]
        together, allowed = bonding_together(ends, count_of([group for group in groups if group.debond]))
        return together <= allowed

    def _eligible(self, pattern: Pattern, most: int) -> Iterator[int]:
        """From the soffit up. The outermost strands of each row stay bonded."""
        chosen: list[int] = []

        def is_allowed(i: int) -> bool:
            by_kind: tuple[list[Point], list[Point]] = ([], [])
            for k, group in enumerate(pattern):
                by_kind[k in (*chosen, i)].extend((x, group.y) for x in group.xs)
            return may_debond(self._part, *by_kind, self._code)

        # Where no two neighbours may be debonded, a row takes most if they alternate from its ends inward.
        alternates = isinstance(self._code, HighwayRules)
        left = min(self._rules.most_debonded * count_of(pattern), most)
        for y in sorted({group.y for group in pattern if group.y < self._middle}):
            row = [i for i, group in enumerate(pattern) if group.y == y]
            in_row = self._in_row * count_of([pattern[i] for i in row])
            for i in sorted(row[1:], key=lambda i: -pattern[i].xs[-1]) if alternates else row[1:]:
                if (count := len(pattern[i].xs)) <= min(left, in_row) + 1e-9 and (not alternates or is_allowed(i)):
                    chosen.append(i)
                    left, in_row = left - count, in_row - count
                    yield i
