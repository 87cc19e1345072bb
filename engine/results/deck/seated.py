"""A girder that stands in a deck. Alone it is no real structure, so its verdict is that of its lines."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from engine.calc.blocks import Block, Topic
from engine.calc.check import Check, Notice
from engine.results.deck import topics
from engine.results.deck.lines import Line, Worst, most_used
from engine.results.deck.result import DeckResult
from engine.results.girder.result import GirderResult


@dataclass(frozen=True, eq=False)
class SeatedResult(GirderResult):
    """Its state, its values and its load tests stay those of the girder alone."""

    lines: tuple[Line, ...]
    worst: Worst | None  # None where its deck speaks for it

    @property
    def checks(self) -> tuple[Check, ...]:  # type: ignore[override]
        return self.worst.checks if self.worst else ()

    @property
    def warnings(self) -> tuple[Notice, ...]:  # type: ignore[override]
        return self._kept.warnings if self.context.project.girders[self.name].load_tests else ()

    def counted(self) -> SeatedResult:
        return replace(self, worst=None)

    def topics(self) -> Sequence[Topic]:
        own = [topic for topic in super().topics() if topic.is_input or topic.subject == "tests"]
        return [*own, *(topics.girder_topics(self.lines, most_used(self.lines), True) if self.worst else ())]

    def derivation(self, check: Check) -> Sequence[Block]:
        return self.worst.derivation(check) if self.worst else ()


def seated(girders: Mapping[str, GirderResult], decks: Sequence[DeckResult]) -> dict[str, GirderResult]:
    found = dict(girders)
    for name, own in girders.items():
        if lines := tuple(line for deck in decks for line in deck.lines if line.result.name == name):
            found[name] = SeatedResult(name, own.context, own._kept, lines, Worst(lines))
    return found
