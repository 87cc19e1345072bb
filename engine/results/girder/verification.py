"""Beside a girder's list of checks: effects against resistance, Magnel, and all codes side by side."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from engine.calc.blocks import Block, Cell, Column, Fact, Facts, Table, Text, Topic, Utilisation
from engine.calc.check import Check, Status, severity
from engine.calc.errors import InputError
from engine.calc.plot import Axis, Guide, Marker, Plot, Region, Series
from engine.calc.units import Unit
from engine.checks.bending import bending_limit
from engine.checks.girder import GirderVerification
from engine.checks.magnel import Magnel, magnel
from engine.checks.running import checked_girder
from engine.checks.sheared import sheared_in_design
from engine.checks.ultimate import is_deep
from engine.codes.registry import FOLDERS
from engine.results.girder.plots import DISTANCE, MOMENT, SHEAR, along
from engine.results.girder.stages import hogging_of
from engine.running.context import Context, context_of

_MOST_LINES = 6
_ON_THE_LINE = 0.05  # MPa, less than the diagram can show


def verification_topics(context: Context, verification: GirderVerification, checks: Sequence[Check]) -> list[Topic]:
    topics = [
        Topic("Resistance", resistance := partial(_resistance, verification, checks), brief=lambda: resistance()[:-1])
    ]
    if verification.state.release is not None:
        topics.append(Topic("Magnel diagram", partial(_magnel, context, verification), "full"))
    return [*topics, Topic("All codes", partial(_all_codes, context, verification.state.layout.name), "on request")]


def _resistance(verification: GirderVerification, checks: Sequence[Check]) -> list[Block]:
    state, rules = verification.state, verification.rules
    stage, x = state.final, state.x
    moments = [
        Series("design moment", x, stage.envelope("ultimate").moment_max.max(axis=0)),
        Series("resistance", x, bending_limit(stage, rules).value, "limit"),
    ]
    if (hogging := hogging_of(stage, rules)) is not None:
        moments += [Series("hogging moment", x, hogging[0], "dashed"), Series("its resistance", x, hogging[1], "limit")]
    found: list[Block] = [along(f'Moment against resistance at "{stage.name}"', MOMENT, moments)]
    if not is_deep(state.layout, rules):
        sheared = sheared_in_design(stage, rules)
        web, resists = sheared.web, sheared.resistance

        def least(label: str, values: object, is_limit: bool) -> Series:
            lowest = np.broadcast_to(np.asarray(values, dtype=float), sheared.shear.shape).min(axis=0)
            return Series(label, x, np.where(sheared.clear, lowest, np.nan), "limit" if is_limit else "dashed")

        shears = [
            Series("design shear", x, web.shear.value.max(axis=0)),
            least("resistance", resists.resistance.value, True),
        ]
        if web.stirrups:
            shears.append(least("concrete alone", resists.concrete.value, False))
        found.append(along(f'Shear against resistance at "{stage.name}"', SHEAR, shears))
    highest = [check for check in sorted(checks, key=severity) if check.utilisations is not None]
    lines = tuple(
        Series(check.title, x, np.minimum(check.utilisations, 3))
        for check in highest
        if check.utilisations is not None and np.isfinite(check.utilisations).sum() > 2
    )[:_MOST_LINES]
    guides = (Guide("limit", "y", 1),)
    found.append(
        Plot("The highest utilisations", DISTANCE, Axis("Utilisation, cut off at 3"), lines, guides, along_girder=True)
    )
    return found


def where_it_lies(diagram: Magnel) -> str:
    """The lines are those of the uncracked section's faces, so a girder beyond one may still pass its checks."""
    (line, beyond), region = diagram.nearest, "the region in which all these stresses hold"
    if beyond < -_ON_THE_LINE:
        return f"This girder lies inside {region}."
    if beyond <= _ON_THE_LINE:
        return f"This girder lies on the edge of {region}, on this line: {line.name}."
    if not line.is_tension:
        return f"This girder lies outside {region}, beyond this line: {line.name}."
    return (
        f"This girder lies beyond this line: {line.name}. That need not fail a check: the lines are for the faces "
        "of the uncracked section, and a code may allow cracks, or limit the tension only beside the strands."
    )


def _magnel(context: Context, verification: GirderVerification) -> list[Block]:
    state, diagram = verification.state, magnel(verification.state, verification.rules)
    forces, (highest, lowest), region = diagram.forces, diagram.room, diagram.region()
    margin = 0.15 * (lowest - highest)
    lines = []
    for bound in diagram.bounds:
        e = bound.eccentricity(forces)
        lines.append(Series(bound.name, np.where((e > highest - margin) & (e < lowest + margin), e, np.nan), forces))
    plot = Plot(
        "Magnel diagram at midspan",
        Axis("Eccentricity below the precast centroid", Unit.LENGTH, limits=(highest - margin, lowest + margin)),
        Axis("Prestressing force at release", Unit.FORCE, limits=(0, float(forces[-1]))),
        tuple(lines),
        (Guide("soffit", "x", lowest),),
        (Marker("this girder", diagram.eccentricity, diagram.force),),
        (Region("feasible", *region),) if len(region[0]) else (),
    )
    own = context.code.own_standards
    rows = tuple(
        (b.name, float(b.limit), b.limit.clause.cite(own) if b.limit.clause else b.limit.meaning)
        for b in diagram.bounds
    )
    layout = state.layout
    facts = [
        Fact("Force at release", diagram.force, Unit.FORCE, "P_0"),
        Fact("Eccentricity", diagram.eccentricity, Unit.LENGTH, "e"),
        Fact(
            "Share that remains at the end",
            float(state.final.prestress[layout.stations.midspan]) / diagram.force,
            Unit.FRACTION,
            "η",
        ),
        Fact("Strength at release that compression alone needs", verification.release_strength_needed, Unit.STRESS),
    ]
    elongations = verification.elongations
    facts += [
        Fact(f"Elongation of row {i + 1} in the bed", value, Unit.LENGTH) for i, value in enumerate(elongations or ())
    ]
    return [
        Text(
            f"{where_it_lies(diagram)} The share of the force that is lost is taken to stay as it is here. "
            "The ends of the girder are for the checks to judge."
        ),
        plot,
        Facts("Design point", tuple(facts)),
        Table("Limits", (Column("Line"), Column("Limit", Unit.STRESS), Column("Source")), rows),
    ]


def _all_codes(context: Context, name: str) -> list[Block]:
    by_code: dict[str, dict[str, Cell]] = {}
    notes: list[Block] = []
    titles = {"failing": "Checks that fail"}
    for key in FOLDERS:
        other = context_of(context.project.model_copy(update={"code": key}))
        try:
            checks = other.finish(checked_girder(other.project, name, other.materials, other.code).checks)
        except InputError as error:
            notes.append(Text(f"It cannot be analysed under {other.code.title}. {error}", "warning"))
            continue
        by_code[key] = {check.id: Utilisation(check.utilisation) for check in checks if check.utilisation is not None}
        failing = sum(check.status is Status.FAIL for check in checks)
        by_code[key] = {"failing": str(failing), **by_code[key]}
        # In the words of the project's own code, where it makes that check.
        own = {check.id: check.title for check in checks}
        titles = titles | own if key == context.project.code else own | titles
    names = dict.fromkeys(check for cells in by_code.values() for check in cells)
    rows = tuple((titles[check], *(cells.get(check) for cells in by_code.values())) for check in names)
    return [
        Text("The girder is analysed afresh under each code, with its own materials, load factors and limits."),
        Table("Utilisation under each code", (Column("Check"), *map(Column, by_code)), rows),
        *notes,
    ]
