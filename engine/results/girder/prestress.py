"""How the prestress gets into a girder, and how it is lost."""

from collections.abc import Iterator

import numpy as np

from engine.calc.blocks import Block, Cell, Column, Heading, Table, Text, Working
from engine.calc.formula import Symbol, define, given, solved
from engine.calc.plot import Axis, Series
from engine.calc.sources import Origin
from engine.calc.units import Unit
from engine.calc.working import working
from engine.girder.bed import bed_shrinkage
from engine.girder.estimates import loss_estimates
from engine.girder.hold_downs import hold_downs
from engine.girder.resistance import developments
from engine.girder.state import GirderState
from engine.results.girder.hand_losses import hand_loss_blocks
from engine.results.girder.loss_estimates import estimate_blocks
from engine.results.girder.plots import STRAND_STRESS, against_time, along, telling
from engine.results.girder.time_effects import time_effect_blocks
from engine.running.context import Context

_DOUBLED = 1.5  # a length so much longer is no matter of the strand's stress
_LUMP_SUM = (
    "Losses follow the code's one-line formula on the gross precast section. The concrete stress that creeps stays the "
    "one at release, which errs toward more loss. "
    "On the design basis bottom bars restrain creep and shrinkage, by the age-adjusted modulus. A topping does not."
)
_FINAL = (
    "Losses are {}, on the gross section and without elastic gains. They are whole at the last stage, and until then "
    "grow as creep does."
)
_TIME_STEP = (
    "Losses come from creep superposition on the transformed, staged section, in {steps} steps at each of {stations} "
    "stations. Each part has its own age, modulus, creep and shrinkage; bars restrain it; strands relax under their "
    "falling stress. Elastic gain is what later loads, and the rebound from the losses themselves, give back."
)


def blocks(context: Context, state: GirderState, is_brief: bool = False) -> list[Block]:
    layout, history, own = state.layout, state.history, context.code.own_standards
    middle = (layout.stations.midspan,)
    method = _TIME_STEP.format(steps=len(history.days), stations=len(state.x))
    method = layout.rules.lump_sum_method or _LUMP_SUM if layout.is_lump_sum else method
    if layout.is_lump_sum and layout.girder.has_final_loss:
        method = _FINAL.format("those of Zia et al." if layout.girder.given_loss is None else "the total that is given")
    forces = (Series(stage.name, state.x, stage.actual.prestress) for stage in telling(state.stages))
    causes = (Series(cause, history.days, loss) for cause, loss in history.losses.items() if np.ptp(loss) > 1e-9)
    stress = [Series("mean over all strands", history.days, history.strand_stress)]
    found: list[Block] = [
        Heading("Losses"),
        Text(method, "note"),
        _losses(state),
        *([] if is_brief else [against_time("Strand stress at midspan", STRAND_STRESS, stress, state)]),
        against_time("Loss by cause at midspan", Axis("Loss of strand stress", Unit.STRESS), causes, state),
        along("Prestressing force", Axis("Force in all strands", Unit.FORCE), forces),
        Working("Losses in the bed, row 1", tuple(_in_the_bed(state)), (), own),
    ]
    if layout.is_lump_sum:
        ends = dict.fromkeys((state.stages[0], state.final))
        found += [Working(f'Strand stress at midspan, "{stage.name}"', stage.working(), middle, own) for stage in ends]
    if devices := hold_downs(layout):
        forces_of = (Column("Force on the device", Unit.FORCE), Column("Most from one strand", Unit.FORCE))
        columns = (
            Column("From each end", Unit.SPAN),
            Column("Strands"),
            *forces_of,
            Column("Steepest slope", Unit.FRACTION),
        )
        found.append(Table("Hold-downs, at the jacking stress and without friction", columns, tuple(devices)))
    found += [Heading("Creep and shrinkage"), *time_effect_blocks(state, own, is_brief, context.project.report.units)]
    if estimates := loss_estimates(state):
        found += estimate_blocks(state, estimates, own)
    elif not layout.is_lump_sum:
        found += hand_loss_blocks(state, own)
    found += [Heading("Transmission and development"), _bond_lengths(state), *_other_bond(state)]
    strands, lengths = layout.strands, developments(state.final)
    for transmission in dict.fromkeys(strands.transmissions):
        i = strands.transmissions.index(transmission)
        if not any(float(other.length) == float(transmission.length) for other in strands.transmissions[:i]):
            symbols = (transmission.lower, transmission.upper, lengths[i])
            found.append(Working(f"Bond lengths of row {i + 1}", symbols, middle, own))
            if is_brief:
                break
    return found


def _losses(state: GirderState) -> Table:
    """Causes down and stages across, unless there are more stages than fit a page."""
    strands, i, stages = state.layout.strands, state.layout.stations.midspan, telling(state.stages)
    jacked = float(np.average([row.stress for row in strands.rows], weights=strands.area))
    lost = [float(sum(loss[i] for loss in stage.losses.values())) for stage in stages]
    rows: list[tuple[Cell, ...]] = [("Jacking stress", *(jacked for _ in stages), None)]
    for cause, last in state.final.losses.items():
        values = (float(stage.losses[cause][i]) * (abs(stage.losses[cause][i]) > 1e-3) for stage in stages)
        rows.append((cause.capitalize(), *values, float(last[i]) / lost[-1] if lost[-1] else None))
    rows.append(("All losses", *lost, 1.0))
    rows.append(("Stress that remains", *(jacked - loss for loss in lost), None))
    columns = (Column("Cause"), *(Column(stage.name, Unit.STRESS) for stage in stages))
    return Table(
        "Strand stress and losses at midspan", (*columns, Column("Final share", Unit.FRACTION, digits=3)), tuple(rows)
    )


def _in_the_bed(state: GirderState) -> Iterator[Symbol]:
    layout = state.layout
    girder, steel, concrete = layout.girder, layout.strands.materials[0], layout.parts[0].concrete
    stress = given("σ_pj", layout.strands.rows[0].stress, Unit.STRESS, "jacking stress")
    if girder.bed.seating:
        draw_in = given("Δ_s", girder.bed.seating, Unit.LENGTH, "draw-in of the wedges")
        bed = given("L_bed", girder.bed.length or girder.length, Unit.LENGTH, "length between the anchorages")
        seating = define("Δσ_s", steel.E * draw_in / bed, Unit.STRESS, "seating loss")
        stress = define("σ_pi", stress - seating, Unit.STRESS, "stress after seating")
    if (warming := concrete.heat_loss(steel.E)) is not None:
        yield warming
    meaning = "time in the bed" + (", with that which heat curing adds" if concrete.added_relaxation_hours else "")
    hours = solved("t", 24 * girder.stages[0].day + concrete.added_relaxation_hours, Unit.HOURS, meaning)
    yield steel.traced_relaxation(stress, hours)
    if strain := bed_shrinkage(girder, layout.parts[layout.strands.host[0]]):
        meaning = f"measured shrinkage from the start of bond, at {girder.bed.bond_from:g} days, to release"
        yield define(
            "Δσ_cs,bed",
            steel.E * solved("ε_cs,bed", strain, Unit.MICROSTRAIN, meaning),
            Unit.STRESS,
            "shrinkage in the bed",
        )


def _other_bond(state: GirderState) -> Iterator[Block]:
    """Why a row's lengths differ from those of the first, whose working stands for all."""
    strands, middle = state.layout.strands, (state.layout.stations.midspan,)
    lengths, rows = developments(state.final), dict[str, list[str]]()
    factors = [
        {step.symbol: step for step in working((found.upper, length), middle) if step.formula is None}
        for found, length in zip(strands.transmissions, lengths, strict=True)
    ]
    first = lengths[0].at(middle)
    for number, (row, length, own) in enumerate(zip(strands.rows, lengths, factors, strict=True), 1):
        reasons = [
            f"{step.value:g} as the {step.meaning}"
            for name, step in own.items()
            if step.unit is Unit.NONE and step.origin is Origin.CODE and step.value != factors[0].get(name, step).value
        ]
        if row.is_debonded and not reasons and length.at(middle) > _DOUBLED * first:
            reasons.append("the code's longer development length for debonded strands")
        if reasons:
            rows.setdefault(" and ".join(reasons), []).append(str(number))
    if rows:
        said = (
            f"Row {numbers[0]} takes {why}." if len(numbers) == 1 else f"Rows {', '.join(numbers)} take {why}."
            for why, numbers in rows.items()
        )
        yield Text(" ".join(said), "note")


def _bond_lengths(state: GirderState) -> Table:
    strands, middle = state.layout.strands, (state.layout.stations.midspan,)
    names = ("Debonded", "Transmission", "Lower value", "Upper value", "Development")
    rows = tuple(
        (
            i + 1,
            max(row.debonds) or None,
            float(found.length),
            float(found.lower),
            float(found.upper),
            length.at(middle),
        )
        for i, (row, found, length) in enumerate(
            zip(strands.rows, strands.transmissions, developments(state.final), strict=True)
        )
    )
    return Table("Bond lengths of the strands", (Column("Row"), *(Column(name, Unit.LENGTH) for name in names)), rows)
