"""The lines of a deck whose spans are made continuous, each span analysed as a part of its line."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from engine.deck.mirror import is_mirrored
from engine.deck.placing import Position
from engine.deck.sharing import headline, headline_stations
from engine.results.deck.lines import Line, image_of, result_of
from engine.running.context import Context
from engine.running.continuous import WholeLine, continuous_deck, distinct_lines, whole_line


@dataclass(frozen=True, eq=False)
class JoinedLine(Line):
    whole: WholeLine

    def traffic(self, name: str, is_cracked: bool = False) -> tuple[float, float]:
        if isinstance(self.image, JoinedLine):
            return self.image.traffic(name, is_cracked)
        stations = headline_stations(self.sharing.structure.length)
        return headline(self.whole.traffic[self.span].placed(name, is_cracked, stations).sum(axis=0))

    def position(self, name: str, bound: int, station: float | None) -> Position:
        """Without a station, for the pier on its right."""
        return replace(self.whole.traffic[self.span], line=self.line).position(name, bound, station)

    def values(self) -> dict[str, Any]:
        found = super().values()
        for name, own in found["traffic"].items():
            own["moment_with_cracked_piers"] = self.traffic(name, is_cracked=True)[0]
        return found


def continuous_lines(context: Context, name: str) -> Iterator[JoinedLine]:
    """Span by span, as those of simple spans are."""
    own, deck = continuous_deck(context, name)
    alike = distinct_lines(deck)
    wholes = {line: whole_line(own, deck, line) for line in sorted(set(alike))}
    done, is_even = dict[tuple[int, int], JoinedLine](), is_mirrored(context.project, deck.deck)
    for span, sharing in enumerate(deck.sharings):
        for line, whole in wholes.items():
            image = image_of(deck.deck, alike, done, line, len(deck.sharings) - 1 - span) if is_even else None
            result = result_of(whole.span_context(span), deck.deck.girder_at(line, span), image)
            done[line, span] = JoinedLine(line, span, sharing, line, result, whole.haunches[span], image, whole)
        yield from (replace(done[first, span], line=line) for line, first in enumerate(alike))
