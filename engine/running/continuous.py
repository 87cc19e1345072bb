"""A deck's lines under its loads, where its spans are made continuous."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from engine.continuity.ages import Ages
from engine.continuity.deck import ContinuousDeck, on_one_clock
from engine.continuity.line import ContinuousLine
from engine.continuity.traffic import SpanTraffic
from engine.deck.haunch import HaunchProfile
from engine.deck.lines import firsts
from engine.deck.sharing import Sharing
from engine.deck.spans import as_seated, sharings_of
from engine.materials.resolved import MaterialSet
from engine.running.context import Context
from engine.running.decks import loaded_line


@dataclass(frozen=True, eq=False)
class WholeLine:
    """From abutment to abutment, under the deck's loads."""

    context: Context
    line: ContinuousLine
    traffic: Sequence[SpanTraffic]
    haunches: Sequence[HaunchProfile | None]

    def span_context(self, span: int) -> Context:
        return replace(self.context, project=self.line.project(span))

    @cached_property
    def ages(self) -> Ages:
        return Ages(self.line)


def continuous_deck(context: Context, name: str, sharings: Sequence[Sharing] = ()) -> tuple[Context, ContinuousDeck]:
    """With the context of its girders. `sharings` may be kept from a deck that differs only in its steel."""
    deck = context.project.decks[name]
    seated = on_one_clock(as_seated(context.project, deck), deck)
    code = replace(context.code, on_deck=not deck.is_floor)
    materials = MaterialSet(seated, code.materials)
    sharings = sharings or sharings_of(seated, name, deck, materials, code)
    return Context(seated, code, materials), ContinuousDeck(seated, deck, sharings, materials, code)


def whole_line(context: Context, deck: ContinuousDeck, line: int) -> WholeLine:
    loaded, traffic = [loaded_line(context, sharing, line) for sharing in deck.sharings], deck.traffic(line)
    girders = [girder for own, _ in loaded for girder in own.project.girders.values()]
    return WholeLine(context, deck.line(line, girders, traffic), traffic, [haunch for _, haunch in loaded])


def distinct_lines(deck: ContinuousDeck) -> list[int]:
    """For each line, the first that is like it."""
    return firsts(map(deck.likeness, range(deck.deck.count)))
