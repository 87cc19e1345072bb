"""A deck's lines as girders under its loads, on simple spans."""

from __future__ import annotations

from dataclasses import replace

from engine.deck.haunch import HaunchProfile, haunch_of, until_cast
from engine.deck.lines import line_girder
from engine.deck.sharing import Sharing
from engine.running.context import Context


def loaded_line(context: Context, sharing: Sharing, line: int) -> tuple[Context, HaunchProfile | None]:
    """A context whose one girder is that line's, with the deck's loads on it."""
    deck, haunch = sharing.deck, None
    name = deck.girder_at(line, sharing.structure.span)

    def loaded(haunch: HaunchProfile | None) -> Context:
        further = list(haunch.loads()) if haunch else []
        girder = line_girder(context.project.girders[name], sharing, line, further, context.code.bridges.takes_psi)
        return replace(context, project=context.project.model_copy(update={"girders": {name: girder}}))

    if deck.haunch:
        # Its own weight takes a little off the camber that sets its depth, so it is found twice.
        for _ in range(2):
            haunch = haunch_of(until_cast(loaded(haunch).project, name, context.materials, context.code), deck.haunch)
    return loaded(haunch), haunch
