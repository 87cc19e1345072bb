"""A girder's torque, what its supports must take of it, and the loads on its ledges."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely

from engine.calc.blocks import Block, Cell, Column, Fact, Facts, Table, Text
from engine.calc.check import Check
from engine.calc.drawing import Drawing, Label, Line, Polygon, Role, Spot
from engine.calc.plot import Axis, Plot, Series
from engine.calc.units import Unit, UnitSystem
from engine.girder.state import GirderState, StageState
from engine.girder.torque import arm_of, placed_loads, torque_envelope, torques, twist_axis, twisted_stages
from engine.model.ledges import precast_of
from engine.model.rings import rings_of
from engine.results.girder.ledge_drawing import loaded_section
from engine.results.girder.load_effects import combination_table, place_of
from engine.results.steps import steps_of
from engine.running.context import Context
from engine.section.torsion import twisting
from engine.section.tube import tube_of
from engine.statics.effects import Bound
from engine.statics.loads import Force, Strip, Vehicle

_SIDES = ("left", "right")


def support_torques(stage: StageState) -> list[dict[str, Any]]:
    """Positive where it would tip the girder toward the larger x."""
    lever, design = stage.layout.girder.torsion.lever, torque_envelope(stage).reactions
    service = torque_envelope(stage, "characteristic").reactions
    permanent = sum(
        own.reaction_max for own, load in zip(torques(stage), stage.loads, strict=True) if not load.is_variable
    )
    return [
        {
            "permanent": np.asarray(permanent)[end],
            "design_max": design[0, :, end].max(),
            "design_min": design[1, :, end].min(),
            "characteristic_max": service[0, :, end].max(),
            "characteristic_min": service[1, :, end].min(),
            "tie_force": lever and np.abs(design[..., end]).max() / lever,
        }
        for end in (0, 1)
    ]


def torsion_values(state: GirderState) -> dict[str, Any]:
    stages = {
        stage.name: {
            "design_torque": np.abs(torque_envelope(stage).shear).max(),
            "supports": dict(zip(_SIDES, support_torques(stage), strict=True)),
        }
        for stage in twisted_stages(state)
    }
    return {"shear_centre_x": twist_axis(state.layout), "stages": stages}


def _stages(state: GirderState) -> list[StageState]:
    """Without the last, if it has the loads of the one before."""
    found = twisted_stages(state)
    return [stage for i, stage in enumerate(found) if not i or stage.loads != found[i - 1].loads]


def _balances(stage: StageState) -> bool:
    """Permanent loads arrive on both sides of the shear centre in this one stage."""
    arriving = (each for each in placed_loads(stage) if each.effects.arrival == stage.index)
    arms = [each.offset - twist_axis(stage.layout) for each in arriving if not each.effects.is_variable]
    return stage.index > 0 and min(arms, default=0) < -1 and max(arms) > 1


def torsion_blocks(context: Context, state: GirderState) -> list[Block]:
    layout, stages = state.layout, _stages(state)
    if not stages:
        return [Text("No load with an offset acts while it is on its bearings.", "note")]
    found = twisting(precast_of(layout.section, layout.girder))
    facts = (
        Fact("Torsion constant of the precast section", found.constant, Unit.INERTIA, "J"),
        Fact("Its shear centre", round(twist_axis(layout), 3), Unit.LENGTH, "x_s"),
    )
    series = []
    for stage in stages:
        envelope = torque_envelope(stage)
        most, least = envelope.shear_max.max(axis=0), envelope.shear_min.min(axis=0)
        if np.minimum(most, -least).max() > 0.5 * max(most.max(), -least.min(), 1e3):  # it twists either way
            series += [Series(f"{stage.name}, max", layout.x, most), Series(f"{stage.name}, min", layout.x, least)]
        else:
            series.append(Series(stage.name, layout.x, np.where(most + least >= -1, most, least)))
    note = (
        "Both supports hold the girder against twist. The closed stirrups of the precast web take the whole torque, "
        "together with the largest shear of the same combination."
    )
    if any(map(_balances, stages)):
        note += (
            " Permanent loads on both sides are taken to arrive together. If one side may be loaded first in erection, "
            "give it a stage of its own."
        )
    if (held := layout.girder.torsion.restrained_from) is not None:
        note += f' From "{held}" on the floor takes the torque of further loads: design its connection for that.'
    return [
        _tube_drawing(context, state),
        Facts("Section in torsion", facts),
        _lines_of_action(stages),
        Plot("Design torque", Axis("x", Unit.SPAN), Axis("Torque", Unit.MOMENT), tuple(series), along_girder=True),
        _at_supports(stages),
        Text(note, "note"),
    ]


def _tube_drawing(context: Context, state: GirderState) -> Drawing:
    layout, tube = state.layout, tube_of(state.layout.section.part(state.layout.parts[0].name))
    elements = list(loaded_section(context.project, layout.name).elements)
    elements += [Polygon(rings_of(shapely.Polygon(outline))[0], Role.ZONE) for outline in tube.outlines]
    at = twist_axis(layout), twisting(precast_of(layout.section, layout.girder)).shear_centre[1]
    elements += [Spot(at, Role.MARK, ring=True), Label(at, "shear centre", "above", role=Role.AXIS)]
    elements.append(Line(((at[0], state.final.bottom), (at[0], state.final.top)), Role.AXIS))
    return Drawing("Lines of action, and the tube that takes the torque", tuple(elements))


def _lines_of_action(stages: list[StageState]) -> Table:
    rows: dict[tuple[str, float], tuple[Cell, ...]] = {}
    for stage in stages:
        for each in placed_loads(stage):
            name = each.effects.name + f", {100 * each.share:.0f} % of it" * (each.share < 0.9995)
            arm = round(each.offset - twist_axis(stage.layout), 3)
            rows.setdefault(
                (name, each.offset), (name, round(each.offset, 3), arm, each.ledge.name if each.ledge else "")
            )
    columns = Column("Load"), Column("Offset", Unit.LENGTH, "x"), Column("From the shear centre", Unit.LENGTH, "e")
    return Table("Lines of action", (*columns, Column("Stands on")), tuple(rows.values())).without_empty_columns()


def _at_supports(stages: list[StageState]) -> Table:
    keys = ("permanent", "design_max", "design_min", "tie_force")
    rows = tuple(
        (stage.name, side, *(own[key] for key in keys))
        for stage in stages
        for side, own in zip(_SIDES, support_torques(stage), strict=True)
    )
    torque = (Column(label, Unit.MOMENT) for label in ("Permanent", "Design, max", "Design, min"))
    columns = Column("Stage"), Column("Support"), *torque, Column("Tie-back force", Unit.FORCE)
    return Table("Torque that the supports must take", columns, rows).without_empty_columns()


def torsion_derivation(context: Context, state: GirderState, check: Check) -> Iterator[Block]:
    stage = next((stage for stage in state.stages if stage.name == check.governing.stage), None)
    if stage is None or check.x is None or check.governing.combination not in stage.envelope("ultimate").names:
        return
    system, i, name = context.project.report.units, state.layout.stations.index_of(check.x), check.governing.combination
    case, used = stage.envelope("ultimate").names.index(name), {step.symbol for step in steps_of(check)}
    if check.id.startswith("ledge"):
        yield _on_the_ledges(stage, case)
    if used & {"T_Ed", "T_u", "T*"}:
        yield _torque_by_load(stage, case, i, system)
    if check.id == "ledge-hangers" or not check.id.startswith("ledge"):
        shear: Bound = "shear_max" if stage.envelope("ultimate").shear_is_max[case, i] else "shear_min"
        moment: Bound = "moment_min" if "top" in check.id else "moment_max"
        bounds = (moment, shear) if "chord" in check.id or "anchorage" in check.id else (shear,)
        yield from filter(None, [combination_table(stage, i, name, bounds, system)])


def _torque_by_load(stage: StageState, case: int, i: int, system: UnitSystem) -> Table:
    envelope = torque_envelope(stage)
    bound: Bound = "shear_max" if envelope.shear_is_max[case, i] else "shear_min"
    rows: list[tuple[Cell, ...]] = []
    for load, own, factor in zip(stage.loads, torques(stage), envelope.load_factors(bound)[case, :, i], strict=True):
        if arm := arm_of(stage, load):
            torque = round(float(own.together(bound)[1][i]), 0)
            rows.append((load.name, arm, torque, factor, factor * torque))
    rows.append(("Sum", None, None, None, round(float(envelope.shear[case, i]), 0)))
    columns = Column("Load"), Column("Arm", Unit.LENGTH, "e"), Column("Torque", Unit.MOMENT, "T"), Column("Factor")
    return Table(f"Torque at {place_of(stage, i, system)}", (*columns, Column("Factored", Unit.MOMENT)), tuple(rows))


def _on_the_ledges(stage: StageState, case: int) -> Table:
    combination, rows = stage.combinations("ultimate")[case], list[tuple[Cell, ...]]()
    for effects, offset, ledge, share in placed_loads(stage):
        if ledge is None:
            continue
        piece = pieces if isinstance(pieces := effects.loading.pieces, Vehicle) else pieces[0]
        force = max(piece.forces) if isinstance(piece, Vehicle) else piece.value if isinstance(piece, Force) else None
        line = share * max(piece.start_value, piece.end_value) if isinstance(piece, Strip) else None
        if effects.is_variable:
            factor = combination.variable[stage.variable_loads.index(effects)]
        else:
            factor = combination.factors_on(effects.source)[0]
        at = piece.at if isinstance(piece, Force) else None
        rows.append((f"{effects.name}, {ledge.name}", ledge.reach(offset), line, force, at, factor))
    columns = (
        Column("Load"),
        Column("From the web", Unit.LENGTH),
        Column("Distributed", Unit.LINE_LOAD),
        Column("Point", Unit.FORCE),
        Column("At", Unit.SPAN),
        Column("Factor"),
    )
    return Table(f'Loads on the ledges, "{stage.name}"', columns, tuple(rows)).without_empty_columns()
