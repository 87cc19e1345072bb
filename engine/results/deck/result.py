"""A deck analysed and checked. Its own checks are the worst of each over its lines."""

from __future__ import annotations

import hashlib
import threading
from collections import OrderedDict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from engine.calc.blocks import Block, Topic
from engine.calc.check import Check, Identity, Notice, Status, format_utilisation, not_checked, severity
from engine.calc.result import ItemResult, plain
from engine.calc.units import Unit, UnitSystem
from engine.checks.coverage import NOT_COVERED
from engine.checks.highway.rating import is_rated
from engine.deck.formulas import stand_ins
from engine.deck.spans import deck_notices
from engine.model.deck import Deck
from engine.model.deck_geometry import half_width
from engine.model.project import Project
from engine.model.references import uses_in
from engine.results.deck import inputs, topics
from engine.results.deck.edges import edge_checks
from engine.results.deck.lines import Line, Worst, lines_of, most_used
from engine.results.deck.position import position_blocks
from engine.results.deck.rating import deck_rating_blocks, deck_rating_values
from engine.running.context import Context

_LEFT_OUT = {
    "slab": (
        "The slab between and beside the girders",
        "Its transverse bending, its shear and punching under wheels, and its cantilevers are not checked.",
    ),
    "girder-torsion": (
        "Torsion that the deck puts in its girders",
        "The grillage counts their torsional stiffness, but the torque is not checked. With that stiffness set to "
        "0 %, equilibrium does not rely on it.",
    ),
    "diaphragms": ("Diaphragms", "They stiffen the grillage and load the girders; their own strength is not checked."),
    "bearings": ("Bearings, joints and substructure", "The lines give their vertical reactions and rotations."),
    "other-actions": (
        "Temperature, wind, braking and collision",
        "The deck applies no temperature difference and no horizontal action.",
    ),
}
# Decks are remembered in two versions each, and this many more.
_SPARE = 2
_lock = threading.Lock()
_remembered = OrderedDict[bytes, tuple[Line, ...]]()


@dataclass(frozen=True, eq=False)
class DeckResult(ItemResult):
    name: str
    warnings: tuple[Notice, ...]
    context: Context
    lines: tuple[Line, ...]  # span by span
    worst: Worst

    @property
    def deck(self) -> Deck:
        return self.context.project.decks[self.name]

    @property
    def checks(self) -> tuple[Check, ...]:  # type: ignore[override]
        return (*self.worst.checks, *edge_checks(self.lines), *self._left_out())

    def in_words(self, units: UnitSystem) -> Iterator[tuple[str, str]]:
        """For the report's first page."""
        deck, bridges, text = self.deck, self.context.code.bridges, partial(Unit.SPAN.text, system=units)
        spans = " + ".join(text(line.sharing.structure.length) for line in self.lines if not line.line)
        skew = f", skew {deck.skew:g}°" * bool(deck.skew)
        how = deck.distribution if isinstance(deck.distribution, str) else "given factors"
        rules = f" Rules for bridges: {bridges.title}." * bridges.has_rules
        girders = ", ".join(dict.fromkeys((*deck.spans, *deck.edge_spans)))
        layout = f"{deck.count} lines of {girders} at {text(deck.spacing)}; span {spans}{skew}"
        traffic = f"Traffic {', '.join(deck.traffic)}, shared by {how}."
        use = "a floor." if deck.is_floor else f"carriageway {text(deck.roadway)}. {traffic}{rules}"
        yield f"Deck {self.name}", f"{layout}; {use}"
        worst = (
            min((line for line in self.lines if line.line == i), key=lambda line: severity(line.governing))
            for i in range(deck.count)
        )
        verdicts = (f"{one.line + 1}: {format_utilisation(one.governing.utilisation)} {one.verdict}" for one in worst)
        yield "Its lines", f"{'; '.join(verdicts)}."

    def _left_out(self) -> Iterator[Check]:
        deck, has_slab = self.deck, self.lines[0].sharing.structure.grillage is not None
        absent = {"diaphragms": not deck.diaphragms, "girder-torsion": not (has_slab and deck.torsion_share)}
        absent |= dict.fromkeys(("slab", "girder-torsion", "other-actions") * deck.is_floor, True)
        for key, (title, why) in _LEFT_OUT.items():
            if not absent.get(key):
                yield not_checked(Identity(f"deck-{key}", title, title), why, group=NOT_COVERED)
        for i, (title, why) in enumerate(() if deck.is_floor else self.context.code.bridges.left_out.items()):
            yield not_checked(Identity(f"bridge-code-{i + 1}", title, title), why, group=NOT_COVERED)

    def values(self) -> Mapping[str, Any]:
        deck, lines, whole = self.deck, dict[str, Any](), dict[object, dict[str, Any]]()
        for line in self.lines:
            if line.result not in whole:
                whole[line.result] = line.result.to_json()
            own = lines.setdefault(str(line.line + 1), {"position": deck.positions[line.line], "spans": {}})
            own["spans"][str(line.span + 1)] = whole[line.result] | plain(line.values())
        for own in lines.values():
            own["verdict"] = min(
                (Status(each["verdict"]) for each in own["spans"].values()), key=list(Status).index
            ).value
        sharing = self.lines[0].sharing
        lanes = {name: sharing.road(model) for name, model in sharing.models.items() if model.needs_lanes}
        return {
            "width": 2 * half_width(self.context.project, deck),
            "lanes": {name: {"loaded": road.lanes, "width": road.lane_width} for name, road in lanes.items()},
            "lines": lines,
            "ratings": plain(deck_rating_values(self.context, self.lines)),
        }

    def to_json(self) -> dict[str, Any]:
        # The lines are plain already, and are most of it.
        return {**self.values(), "checks": plain([check.to_json() for check in self.checks])}

    def topics(self) -> Sequence[Topic]:
        project, lines, governing = self.context.project, self.lines, most_used(self.lines)
        found = [
            Topic("Inputs", partial(inputs.blocks, project, self.name, lines[0].sharing), is_input=True),
            Topic("Girder lines", partial(topics.line_blocks, lines)),
            Topic("Traffic on each line", partial(topics.distribution_blocks, self.context, lines), subject="loads"),
            Topic(
                "Governing position", partial(position_blocks, project, self.name, lines, governing), subject="loads"
            ),
        ]
        found = found[:2] if self.deck.is_floor else found
        if self.deck.haunch:
            found.append(Topic("Haunch", partial(topics.haunch_blocks, lines)))
        if is_rated(lines[0].result.state.final, lines[0].result.verification.rules):
            found.append(Topic("Rating of the deck", partial(deck_rating_blocks, self.context, lines)))
        return [*found, *topics.girder_topics(lines, governing)]

    def derivation(self, check: Check) -> Sequence[Block]:
        return self.worst.derivation(check)


def analyse_deck(context: Context, name: str, find: Callable[[Context, str], Iterator[Line]] = lines_of) -> DeckResult:
    project, key = context.project, _fingerprint(context.project, name)
    lines = _remembered.get(key) or tuple(find(context, name))
    with _lock:
        _remembered[key] = lines
        _remembered.move_to_end(key)
        while len(_remembered) > 2 * len(project.decks) + _SPARE:
            _remembered.popitem(last=False)
    warnings = (
        *deck_notices(project, project.decks[name], context.code),
        *_formula_notices(lines),
        *_line_notices(lines),
    )
    return DeckResult(name, warnings, context, lines, Worst(lines))


def _formula_notices(lines: Sequence[Line]) -> Iterator[Notice]:
    framings = (line.sharing.structure.framing for line in lines if not line.line and line.sharing.formulas)
    return map(Notice, dict.fromkeys(text for framing in framings for text in stand_ins(framing)))


def _line_notices(lines: Sequence[Line]) -> Iterator[Notice]:
    """Under the girder's name where all its lines have one, so that it is not told twice."""
    where = dict[tuple[Notice, str], list[Line]]()
    for line in lines:
        for notice in line.result.warnings:
            where.setdefault((notice, line.result.name), []).append(line)
    for (notice, girder), own in where.items():
        if notice.subject or len(own) == sum(line.result.name == girder for line in lines):
            yield replace(notice, subject=notice.subject or girder)
        else:
            yield replace(notice, text=f"On {_named(own)}: {notice.text}")


def _named(lines: Sequence[Line]) -> str:
    """Such as 'lines 2, 3 and 4 of span 1'."""
    numbers = dict[int, list[str]]()
    for line in lines:
        numbers.setdefault(line.span, []).append(str(line.line + 1))
    has_spans = len(lines[0].sharing.deck.spans) > 1
    return "; ".join(
        (f"lines {', '.join(own[:-1])} and " if own[1:] else "line ") + own[-1] + f" of span {span + 1}" * has_spans
        for span, own in numbers.items()
    )


def forget() -> None:
    with _lock:
        _remembered.clear()


def _fingerprint(project: Project, name: str) -> bytes:
    """Of all that its lines depend on."""
    deck = project.decks[name]
    girders = {key: project.girders[key] for key in (*deck.spans, *deck.edge_spans)}
    sections = {girder.section: project.sections[girder.section] for girder in girders.values()}
    used = {use.name for use in uses_in((deck, *girders.values(), *sections.values()))}
    materials = {key: material for key, material in project.materials.items() if key in used}
    own = {"decks": {name: deck}, "girders": girders, "sections": sections, "materials": materials}
    elsewhere = {"title", "notes", "report", "fe", "anchors", "studies"}
    return hashlib.sha256(
        (project.model_copy(update=own).model_dump_json(exclude=elsewhere) + project.report.units).encode()
    ).digest()
