"""What a deck shows: its lines' verdicts, how the traffic is shared, and where it stands."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from engine.calc.blocks import (
    Block,
    Cell,
    Choice,
    Column,
    Explorer,
    Fact,
    Facts,
    Table,
    Text,
    Topic,
    Utilisation,
    Working,
)
from engine.calc.plot import Axis, Plot, Series
from engine.calc.units import Unit
from engine.deck.grillage import BAYS, Grillage
from engine.deck.sharing import Sharing
from engine.deck.surface import Surface
from engine.results.deck.lines import Line
from engine.running.context import Context


def line_blocks(lines: Sequence[Line]) -> list[Block]:
    def used(line: Line, *starts: str) -> Utilisation:
        own = (c.utilisation for c in line.judged.checks if c.id.startswith(starts) and not c.is_advisory)
        return Utilisation(max((each for each in own if each is not None), default=None))

    rows = tuple(
        (
            *(line.number, line.result.name, line.verdict.value, line.governing.title),
            Utilisation(line.governing.utilisation),
            *(used(line, "bending"), used(line, "shear", "web-crushing")),
            used(line, "decompression", "concrete-tension", "crack-control"),
            f"line {line.analysed + 1}" if line.analysed != line.line else None,
        )
        for line in lines
    )
    labels = ("Line", "Girder", "Verdict", "Governing check", "Used", "Bending", "Shear", "Tension and cracks", "As")
    note = (
        "Each of the deck's checks is that of the line on which it is worst. Lines that are alike share one analysis."
    )
    return [
        Table("Verdict for each line", tuple(map(Column, labels)), rows).without_empty_columns(),
        Text(note, "note"),
    ]


def distribution_blocks(context: Context, lines: Sequence[Line]) -> list[Block]:
    sharing = lines[0].sharing
    names = [name for name, model in sharing.models.items() if model.role != "deflection"]
    rows: list[tuple[Cell, ...]] = [
        (name, line.number, *line.traffic(name)) for name in names for line in lines if line.analysed == line.line
    ]
    columns = (
        Column("Model"),
        Column("Line"),
        Column("Moment at midspan", Unit.MOMENT),
        Column("Shear at a bearing", Unit.FORCE),
    )
    found: list[Block] = [
        Text(_method(sharing)),
        Table("Characteristic effects of the traffic, with dynamic and lane factors", columns, tuple(rows)),
    ]
    if sharing.leading:
        shares = tuple(
            (
                line.number,
                *(line.sharing.lane_factors(line.line) or (None, None)),
                *(line.grillage_factors or (None, None)),
            )
            for line in lines
        )
        labels = ("Line", "Used for moment", "Used for shear", "Grillage, moment", "Grillage, shear")
        title = f"Lanes a girder: its effects under {sharing.leading} over those of lane 1 on one girder"
        title += ", on simple spans" * (sharing.deck.continuous_from is not None)
        found.append(Table(title, tuple(Column(label, digits=3) for label in labels), shares).without_empty_columns())
    for line in (line for line in lines if line.analysed == line.line):
        if formulas := line.sharing.formulas:
            found.append(
                Working(f"Factors of {line.label}", tuple(formulas[line.line]), (), context.code.own_standards)
            )
    for own in dict.fromkeys(line.sharing for line in lines):
        if (grillage := own.structure.grillage) and not own.structure.like:
            found += _grillage(own, grillage)
    return found


def _method(sharing: Sharing) -> str:
    deck = sharing.deck
    if deck.count == 1 and isinstance(deck.distribution, str):
        return "One line alone takes all the traffic and all the finishes."
    if deck.distribution == "grillage":
        how = (
            "Lanes are placed and numbered on the girder's influence surface for the worst of each effect at each "
            "station, and spread loads cover only adverse areas. A wheel stands on the slab, which is continuous over "
            "the girders."
        )
        if deck.skew:
            how += " It is carried square to the girders or parallel to the bearings, whichever is worse."
    else:
        source = f"AASHTO's formulas for {sharing.structure.framing.kind}" if sharing.formulas else "given factors"
        how = f"A girder takes the effects of one lane times {source}."
        how += " Only shear keys join the girders." * deck.shear_keys
        how += " The grillage's values stand beside them." * (sharing.structure.grillage is not None)
    finishes = "equally by the girders" if sharing.shares_finishes_equally else "by the grillage"
    return f"{how} Surfacing, footways and barriers are shared {finishes}."


def _grillage(sharing: Sharing, grillage: Grillage) -> Iterator[Block]:
    deck, structure = sharing.deck, sharing.structure
    modulus, where = float(structure.slab_part.concrete.at().Ec), f", span {structure.span + 1}" * (len(deck.spans) > 1)
    where += " and those like it" * (deck.spans.count(deck.spans[structure.span]) > 1)
    facts = [
        Fact("modulus to which the stiffnesses refer", modulus, Unit.MODULUS, "E"),
        Fact("depth of the slab between the girders", structure.slab_depth, Unit.LENGTH, "t"),
        Fact("share of the uncracked torsional stiffness", deck.torsion_share, Unit.FRACTION),
    ]
    for name, girder in {deck.girder_at(i, structure.span): each for i, each in enumerate(grillage.girders)}.items():
        facts.append(Fact(f'"{name}" with its slab, in bending', girder.bending / modulus, Unit.INERTIA, "I"))
        facts.append(Fact(f'"{name}" with its slab, in torsion', 2.4 * girder.torsion / modulus, Unit.INERTIA, "J"))
    yield Facts(f"Grillage of {BAYS} bays{where}, uncracked, with G = E/2.4", tuple(facts))
    series, middle = [], np.array([structure.length / 2])
    for line in range(0, (deck.count + 1) // 2, max(deck.count // 8, 1)):
        surface = Surface(sharing.seat(line), middle)
        shares = surface.along(np.tile(middle, (3, 1)))[0, 0, 0] @ surface.seat.loadings(np.array(deck.positions))
        shares /= structure.length / 4
        series.append(Series(f"line {line + 1}", deck.positions, shares, "line+points"))
    axes = Axis("Where the force stands, from the centre line", Unit.SPAN), Axis("Share of the moment", Unit.FRACTION)
    yield Plot(f"Each line's share of a force in the middle of a simple span{where}", *axes, tuple(series))


def haunch_blocks(lines: Sequence[Line]) -> list[Block]:
    own = [(line, line.haunch) for line in lines if line.haunch and line.analysed == line.line]
    rows: tuple[tuple[Cell, ...], ...] = tuple(
        (line.number, each.midspan_camber, *map(each.at, each.places.values()), each.weight) for line, each in own
    )
    depths = (
        Column(label, Unit.LENGTH, digits=3)
        for label in ("Camber under the slab", "Left bearing", "Midspan", "Right bearing")
    )
    series = tuple(Series(line.label, each.x, each.depth) for line, each in own[:6])
    return [
        Table(
            "Depth of the haunch on the girder's axis", (Column("Line"), *depths, Column("Weight", Unit.FORCE)), rows
        ),
        Plot(
            "Haunch",
            Axis("Distance from the left end", Unit.SPAN),
            Axis("Depth", Unit.LENGTH),
            series,
            along_girder=True,
        ),
        Text(
            "The haunch fills the gap between the girder, as it stands just after the slab is cast, and the road. Its "
            "weight is on the bare girder; its depth is not counted in the section. Real cambers scatter.",
            "note",
        ),
    ]


def girder_topics(lines: Sequence[Line], governing: Line, keeps_subjects: bool = False) -> Iterator[Topic]:
    """Those of a girder, for whichever line is chosen. The report has the governing one's."""
    distinct = [line for line in lines if line.analysed == line.line]
    choice = Choice(
        "Line", tuple(line.number for line in distinct), [line.result for line in distinct].index(governing.result)
    )

    def chosen(title: str, is_brief: bool, at: tuple[int, ...]) -> list[Block]:
        line = distinct[at[0]]
        topic = next((each for each in line.result.topics() if each.title == title), None)
        blocks = () if topic is None else (topic.brief if is_brief and topic.brief else topic.build)()
        return [Text(f'On {line.label}, girder "{line.result.name}".', "note"), *blocks]

    def explored(title: str, is_brief: bool) -> list[Block]:
        return [Explorer((choice,), partial(chosen, title, is_brief))]

    for topic in governing.result.topics():
        if not topic.is_input and topic.report in ("standard", "full"):
            yield Topic(
                topic.title,
                partial(explored, topic.title, False),
                topic.report,
                subject=topic.subject if keeps_subjects else "",
                brief=partial(explored, topic.title, True),
            )
