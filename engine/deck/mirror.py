"""Whether a deck is the same from either end, so that half of its girders give the verdicts of all.

A square deck is seen in a mirror at its middle. A skew one is turned half round, so its first line becomes its last.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from engine.model.deck import Deck
from engine.model.fields import Model
from engine.model.girder import Girder
from engine.model.loads import AreaLoad, AxleTrain, UniformLoad
from engine.model.project import Project

# What has no left and right, or is looked at below. Any other key must be left at its default.
_GIRDER = {
    *("section", "length", "span", "spacing", "member", "isolated", "humidity", "curing", "losses", "lump_sum"),
    *("given_loss", "release", "exposure", "durability", "interface", "transverse_bars", "groups", "stations"),
    *("load_tests", "notional_sizes", "steps_per_decade", "bed", "bearing", "service", "adopted_advice", "design"),
    *("stirrups", "lifting_points", "stages", "loads", "storage", "handling"),
}
_DECK = {
    *("spans", "edge_spans", "count", "spacing", "carriageway", "overhang", "surfacing", "footways", "barriers"),
    *("traffic", "adjustments", "own_traffic", "distribution", "finishes_shared", "opens_at", "slab_depth"),
    *("torsion_share", "rigid_section", "shear_keys", "fatigue", "continuous_from", "continuity", "diaphragms"),
    *("skew", "haunch"),
}


def _has_only(model: Model, keys: set[str]) -> bool:
    return all(key in keys or getattr(model, key) == field.default for key, field in type(model).model_fields.items())


def _mirrors(length: float, stretches: Iterable[tuple[float, float, Any]]) -> bool:
    """Each is from, to, and what lies there."""
    own = [(round(start, 3), round(end, 3), repr(what)) for start, end, what in stretches]
    return sorted(own) == sorted((round(length - end, 3), round(length - start, 3), what) for start, end, what in own)


def _without_ends(row: Model) -> object:
    return row.model_dump(exclude={"start", "end"})


def _is_even(project: Project, girder: Girder) -> bool:
    section, length = project.sections[girder.section], girder.length
    spread = [load for load in girder.loads if isinstance(load, UniformLoad | AreaLoad)]
    rows: Sequence[Any] = (*girder.stirrups, *section.bars, *spread)
    places = [(x, "lifting") for x in girder.lifting_points] + [(x, s.name) for s in girder.stages for x in s.props]
    return (
        _has_only(girder, _GIRDER)
        and all(load in spread or isinstance(load, AxleTrain) for load in girder.loads)
        and girder.storage.right_support is girder.handling.right_transport_support is None
        and all(row.right_debond is None for row in section.strands)
        and _mirrors(length, ((row.start or 0, row.end or length, _without_ends(row)) for row in rows))
        and _mirrors(length, ((row.start or -1, row.end or length + 1, _without_ends(row)) for row in section.bars))
        and _mirrors(length, ((x, x, what) for x, what in places))
    )


def is_even_across(deck: Deck) -> bool:
    """Whether its kerbs and finishes are the same on either side of its centre line."""
    footways = ((each.start, each.end, (each.weight, each.is_walked)) for each in deck.footways)
    return _mirrors(0, [(*deck.kerbs, "kerbs"), *footways, *((one.at, one.at, one.weight) for one in deck.barriers)])


def opposite_line(deck: Deck, line: int, overhangs: tuple[float, float] = (0, 0)) -> int | None:
    """That which takes the deck's loads as this one does, seen from the other end of a span with those overhangs."""
    diaphragms = ((each.at * 1e4, each.at * 1e4, (each.width, each.depth)) for each in deck.diaphragms)
    if abs(overhangs[0] - overhangs[1]) > 1e-6 or not _mirrors(1e4, diaphragms):
        return None
    if not deck.skew:
        return line
    return deck.count - 1 - line if is_even_across(deck) else None


def is_mirrored(project: Project, deck: Deck) -> bool:
    joints = deck.continuity
    return (
        _has_only(deck, _DECK)
        and opposite_line(deck, 0) is not None
        and all(names == names[::-1] for names in (deck.spans, deck.edge_spans))
        and not any(row.pier for row in (*joints.top_bars, *joints.bottom_bars))
        and all(_is_even(project, project.girders[name]) for name in {*deck.spans, *deck.edge_spans})
    )
