"""Where the traffic stands for the worst of an effect, drawn across the deck and on the influence surface."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from engine.calc.blocks import Block, Choice, Column, Explorer, Table, Text
from engine.calc.units import Unit
from engine.deck.placing import PARTS, Position, by_lane
from engine.deck.vehicles import axles_behind
from engine.model.project import Project
from engine.results.deck.continuous import JoinedLine
from engine.results.deck.drawing import Lane, cross_section, loaded_plan
from engine.results.deck.lines import Line

_IN_A_SPAN = ("largest moment", "least moment", "largest shear", "least shear")
_OVER_A_PIER = ("most sagging moment", "most hogging moment", "largest reaction", "least reaction")
_TWENTIETHS = 20


def position_blocks(project: Project, name: str, lines: Sequence[Line], governing: Line) -> list[Block]:
    sharing, deck = governing.sharing, governing.sharing.deck
    models = [key for key, model in sharing.models.items() if model.role != "deflection"]
    if sharing.structure.grillage is None or not models:
        return []
    traffic = Choice("Traffic", tuple(models), models.index(sharing.leading or models[0]))
    shares = tuple(f"{i / _TWENTIETHS:.2f} L" for i in range(_TWENTIETHS + 1))

    def in_a_span(at: tuple[int, ...]) -> list[Block]:
        line, key, bound, share = lines[at[0]], models[at[1]], at[2], at[3] / _TWENTIETHS
        span = line.sharing.structure.length
        found = line.position(key, bound, float(np.clip(share * span, 1e-3, span - 1e-3)))
        what = f"{_IN_A_SPAN[bound]} of {line.label} at {share:.2f} of its span"
        return _drawn(project, name, line, found, f"{key} placed for the {what}", "Shear")

    def over_a_pier(at: tuple[int, ...]) -> list[Block]:
        line, key, bound = lines[at[1] * deck.count + at[0]], models[at[2]], at[3]
        assert isinstance(line, JoinedLine)
        found = line.position(key, bound, None)
        what = f"{_OVER_A_PIER[bound]} of line {line.line + 1} over pier {line.span + 1}"
        return _drawn(project, name, line, found, f"{key} placed for the {what}", "Reaction")

    piers = (len(deck.spans) - 1) * (deck.continuous_from is not None)
    # An end span of a continuous line sags most nearer its abutment.
    peak = _TWENTIETHS // 2 + 2 * bool(piers) * ((governing.span == piers) - (governing.span == 0))
    own = Choice("Line", tuple(line.number for line in lines), lines.index(governing))
    found: list[Block] = [
        Explorer((own, traffic, Choice("For the", _IN_A_SPAN), Choice("At", shares, peak, as_slider=True)), in_a_span)
    ]
    if piers:
        where = (
            Choice("Line", tuple(str(i + 1) for i in range(deck.count)), governing.line),
            Choice("Pier", tuple(str(i + 1) for i in range(piers)), min(governing.span, piers - 1)),
        )
        found.append(Explorer((*where, traffic, Choice("For the", _OVER_A_PIER, 1)), over_a_pier))
    return found


def _lanes(found: Position, width: float) -> Iterator[Lane]:
    model = found.model
    for number, (centre, load, first, direction, growth) in enumerate(found.lanes.tolist()):
        if np.isnan(centre):
            continue
        vehicle, factor = model.vehicles[found.vehicle], by_lane(model.axle_factors, number)
        lane = Lane(number + 1, (centre - width / 2, centre + width / 2), (), (), 0.0)
        if factor and not np.isnan(first):
            lane = lane._replace(
                wheels=(load - model.track / 2, load + model.track / 2),
                axles=tuple(first + direction * axles_behind(vehicle, growth)),
                heaviest=factor * max(force for _, force in vehicle.axles),
            )
        yield lane


def _drawn(project: Project, name: str, line: Line, found: Position, title: str, force: str) -> list[Block]:
    """`force` names the effect that goes with the moment."""
    sharing, model, effects = line.sharing, found.model, found.effects.round() + 0.0
    lanes = list(_lanes(found, sharing.road(model).lane_width))
    rows = [(part, *both) for part, both in zip(PARTS, effects.tolist(), strict=True) if any(both)]
    columns = (Column("Part"), Column("Moment", Unit.MOMENT), Column(force, Unit.FORCE))
    notes = {
        "A lane's figure is its heaviest axle, without any dynamic factor.": True,
        "Spread loads cover only adverse areas.": True,
        "The piers are uncracked here.": sharing.deck.continuous_from is not None,
        "The checks take the lane factors, not this placing.": sharing.lane_factors(line.line, model) is not None,
        "Axles that relieve are drawn, but not counted.": model.drops_axles,
        "These effects are before CIV, CNF and CIA.": bool(model.impact),
    }
    return [
        replace(cross_section(project, name, line.span, lanes, line.line), title=title),
        loaded_plan(project, name, line.span, found, lanes, force),
        Table("What then acts together, by the grillage", columns, (*rows, ("in all", *effects.sum(axis=0).tolist()))),
        Text(" ".join(note for note, holds in notes.items() if holds), "note"),
    ]
