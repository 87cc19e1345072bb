"""A deck made ready for analysis, span by span, with what is doubtful about it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from engine.calc.check import Notice
from engine.calc.errors import InputError, Problem
from engine.calc.units import Unit
from engine.codes.design_code import DesignCode
from engine.deck.formulas import out_of_range
from engine.deck.sharing import JoinedSharing, Sharing, traffic_of
from engine.deck.stiffness import Structure
from engine.girder.building import layout_of
from engine.girder.on_deck import SeatedGirder
from engine.materials.resolved import MaterialSet
from engine.model.deck import Deck
from engine.model.deck_geometry import half_width, outline_of, overhang_of, slab_depth
from engine.model.girder import Girder
from engine.model.loads import AreaLoad
from engine.model.project import Project

# A topping within this share of the spacing is taken to be as wide.
_AS_WIDE = 0.01
_IN_BUILDINGS = tuple("ABCDEFGH")


def as_seated(project: Project, deck: Deck) -> Project:
    """With only the deck's girders, which take its spacing unless they have their own."""
    girders = {name: project.girders[name] for name in (*deck.spans, *deck.edge_spans)}
    for name, girder in girders.items():
        if girder.spacing is None and (deck.count > 1 or deck.is_floor):
            girders[name] = girder = girder.model_copy(update={"spacing": deck.spacing})
        is_edge = name in deck.edge_spans and (deck.count == 2 or (deck.count > 2 and name not in deck.spans))
        if is_edge and not _has_own_spacing(girder, deck):
            girders[name] = _at_the_edge(girder, deck.spacing, overhang_of(deck, outline_of(project, name)))
    return project.model_copy(update={"girders": girders, "anchors": {}, "studies": {}, "decks": {}})


def _has_own_spacing(girder: Girder, deck: Deck) -> bool:
    return girder.spacing is not None and abs(girder.spacing - deck.spacing) > _AS_WIDE * deck.spacing


def _at_the_edge(girder: Girder, spacing: float, overhang: float) -> SeatedGirder:
    """Its flange and its area loads reach to the deck's edge."""
    loads = tuple(
        load.model_copy(update={"width": overhang + spacing / 2})
        if isinstance(load, AreaLoad) and load.width is None
        else load
        for load in girder.loads
    )
    own = dict(girder) | {"loads": loads, "to_free_edge": overhang}
    return SeatedGirder.model_construct(girder.model_fields_set, **own)


def sharing_of(seated: Project, name: str, deck: Deck, span: int, materials: MaterialSet, code: DesignCode) -> Sharing:
    names = {deck.girder_at(line, span) for line in range(deck.count)}
    layouts = {each: layout_of(seated, each, materials, code.girders, code.sections) for each in names}
    outlines = {each: outline_of(seated, each) for each in names}
    structure = Structure(deck, span, layouts, outlines, slab_depth(seated, deck, span))
    if deck.distribution == "formulas" and deck.count > 1 and not deck.is_floor:
        where = f"Span {span + 1}: " * (len(deck.spans) > 1)
        if causes := list(dict.fromkeys(out_of_range(structure.framing))):
            advice = "Use the grillage, or give the factors."
            raise InputError(
                *(Problem(("decks", name, "distribution"), f"{where}{cause} {advice}") for cause in causes)
            )
    if deck.continuous_from is None:
        return Sharing(structure)
    return JoinedSharing(structure, length=sum(seated.girders[each].span for each in deck.spans))


def sharings_of(seated: Project, name: str, deck: Deck, materials: MaterialSet, code: DesignCode) -> list[Sharing]:
    """By span. Spans of the same girders share their grillage, and the traffic that is placed on it."""
    first, found = dict[tuple[str, ...], Sharing](), list[Sharing]()
    for span in range(len(deck.spans)):
        if like := first.get(girders := tuple(deck.girder_at(line, span) for line in range(deck.count))):
            found.append(replace(like, structure=replace(like.structure, span=span, like=like.structure)))
        else:
            found.append(first.setdefault(girders, sharing_of(seated, name, deck, span, materials, code)))
    return found


def deck_notices(project: Project, deck: Deck, code: DesignCode) -> Iterator[Notice]:
    of_traffic = () if deck.is_floor else _of_traffic(deck, code)
    yield from map(Notice, dict.fromkeys([*of_traffic, *_of_girders(project, deck)]))
    if project.annex and not deck.is_floor and code.bridges.has_rules:
        yield Notice(
            "The national annex holds values for buildings, and its factors on permanent loads apply here too. Set "
            "those for bridges, and the traffic's α factors, yourself."
        )
    if len(deck.spans) > 1 and deck.continuous_from is None:
        yield Notice("Each span is simply supported, and is analysed by itself.")


def _of_traffic(deck: Deck, code: DesignCode) -> Iterator[str]:
    bridges, models = code.bridges, traffic_of(deck)
    if not bridges.has_rules:
        yield (
            f"{code.title} is a code for buildings. The traffic takes its load factors and limits, which may be less "
            f"severe than those of {bridges.title}. This is no verification of a bridge."
        )
    if not any(model.role in ("traffic", "permit") and model.needs_lanes for model in models.values()):
        yield "None of its traffic models puts vehicles into the combinations, so no check of strength has any."
    for name in deck.traffic:
        model = models[name]
        if name not in deck.own_traffic and bridges.has_rules and not model.source.startswith(bridges.traffic):
            yield f'"{name}" is a model of {model.source}, and the factors of {bridges.title} were not made for it.'
        if name in deck.own_traffic and deck.distribution == "formulas" and deck.count > 1:
            yield f'The formulas were fitted to the design truck. For "{name}", compare them with the grillage.'
    for adjustment in deck.adjustments:
        if adjustment.model not in models:
            yield f'The adjustment factors of "{adjustment.model}" have no effect: it is not among the traffic.'


def _of_girders(project: Project, deck: Deck) -> Iterator[str]:
    text = Unit.SPAN.text
    for span in range(len(deck.spans)):
        overhang = half_width(project, deck, span) - deck.positions[-1]
        for line in range(min(deck.count, 1 + (deck.count > 2))):
            name = deck.girder_at(line, span)
            girder, drawn = project.girders[name], outline_of(project, name).slab_width
            carried = deck.spacing if line else overhang + (deck.spacing / 2 if deck.count > 1 else overhang)
            if drawn and abs(drawn - carried) > _AS_WIDE * carried:
                what = "the spacing" if abs(carried - deck.spacing) < 1 else "the width over an edge girder"
                yield (
                    f'The topping of "{name}" is {text(drawn)} wide, but {what} is {text(carried)}. Its weight is '
                    "taken as drawn, and its flange as no wider."
                )
            if girder.spacing and deck.count > 1 and _has_own_spacing(girder, deck):
                yield (
                    f'"{name}" keeps its own spacing of {text(girder.spacing)} for its area loads and its flange, '
                    f"though the deck's is {text(deck.spacing)}."
                )
            yield from _of_own_loads(name, girder, deck)
            if not deck.is_floor and girder.environment in ("X0", "XC1"):
                yield (
                    f'The exposure of "{name}", {girder.exposure}, is that of a dry interior. A bridge stands '
                    "outdoors, where the rules for its cover and its cracks may be stricter."
                )


def _of_own_loads(name: str, girder: Girder, deck: Deck) -> Iterator[str]:
    """A girder often comes to a bridge with the loads of the floor that it was first entered for."""
    for load in girder.loads:
        if load.kind == "permanent":
            is_late = load.stage is None or girder.stage_index(load.stage) >= deck.opening(girder)
            if isinstance(load, AreaLoad) and is_late and deck.surfacing:
                yield f'"{name}" has an area load of its own, "{load.name}", which acts besides the deck\'s surfacing.'
        elif load.category == "traffic":
            yield f'"{name}" has a traffic load of its own, "{load.name}", which acts besides the deck\'s.'
        elif load.category in _IN_BUILDINGS and not deck.is_floor:
            yield (
                f'"{name}" has a load for buildings, "{load.name}", which acts together with the deck\'s traffic. '
                "Remove it from the girder's loads, unless that is meant."
            )
