"""A girder stage by stage: stresses, moments and shears, and the section at any station."""

from functools import partial

import numpy as np

from engine.calc.arrays import Array
from engine.calc.blocks import Block, Cell, Choice, Column, Explorer, Fact, Facts, Table, Text
from engine.calc.plot import Series
from engine.calc.units import Unit
from engine.checks.bending import bending_limit
from engine.checks.webs import negligible_hogging
from engine.codes.verification import VerificationRules
from engine.girder.resistance import solver_input
from engine.girder.state import GirderState, StageState
from engine.results.girder.closing import balance_blocks
from engine.results.girder.cracks import crack_blocks
from engine.results.girder.plots import (
    DEFLECTION,
    MOMENT,
    SHEAR,
    STRESS,
    against_time,
    along,
    face_stresses,
    stress_envelopes,
)
from engine.results.girder.restraint_terms import restraint_blocks
from engine.results.girder.stress_diagrams import stress_diagrams
from engine.results.girder.stress_terms import section_at_arrival
from engine.results.girder.values import soffit_moments
from engine.results.section.diagram import state_diagram, state_table
from engine.running.context import Context
from engine.section.inputs import Plane
from engine.section.state import State

_STAGE, _X = Column("Stage"), Column("Station", Unit.SPAN, "x")
_STRESS, _FORCE, _MOMENT = 5e-4, 0.5, 50.0  # less than these is round-off


def _shown(value: float, least: float) -> float:
    """Zero where it is only round-off. Nothing else is rounded before it is in the units in which it prints."""
    return float(value) if abs(value) >= least else 0.0


def stress_blocks(context: Context, state: GirderState, is_brief: bool = False) -> list[Block]:
    history = state.history
    places = {"midspan": state.layout.girder.midspan, **state.layout.girder.stations}
    series = (
        Series(f"{name}, {face}", history.days, values, "line" if face == "bottom" else "dashed")
        for name, faces in history.stresses.items()
        for face, values in zip(("bottom", "top"), faces, strict=True)
        if np.isfinite(values).any()
    )
    return [
        Text(
            "Each face is plotted at its highest and lowest stress, as if uncracked. Where tension passes its line, "
            "the checks ask for bonded steel or limit the cracks.",
            "note",
        ),
        *stress_envelopes(state, context.code.verification),
        Text(
            f"Those below are under permanent loads{' and mean prestress' * bool(state.release)}, just after each "
            "stage's action. The decompression moment brings the precast soffit to zero stress, and the cracking "
            "moment to its mean direct tensile strength; both are whole moments.",
            "note",
        ),
        _sections(state),
        *stress_diagrams(state),
        *(_stress_table(state, label, state.layout.stations.index_of(x)) for label, x in places.items()),
        *balance_blocks(state),
        *restraint_blocks(state.final, state.layout.stations.midspan, context.project.report.units),
        *([] if is_brief else [against_time("Concrete stress at midspan", STRESS, series, state)]),
        *crack_blocks(state, context.project.report.units, is_brief),
    ]


def _sections(state: GirderState) -> Table:
    """Those that the stresses are worked on."""
    i, rows = state.layout.stations.midspan, dict[tuple[Cell, ...], str]()
    for stage in state.acting:
        is_changed = not stage.index or not np.array_equal(stage.moment, stage.earlier(stage.index - 1).moment)
        whole = [(f'at "{stage.name}", with all steel', stage.section)] * (stage in (state.stages[0], state.acting[-1]))
        net = [(f'from "{stage.name}", without strands', section_at_arrival(stage, stage.index)[0])] * is_changed
        for label, section in (*net, *whole) if state.release else whole:
            values = (section.area, section.centroid, section.inertia)
            rows.setdefault((section.modulus, *(float(each[i]) for each in values)), label)
    columns = (
        Column("Section"),
        Column("", Unit.MODULUS, "E_c"),
        Column("", Unit.AREA, "A"),
        Column("Centroid", Unit.LENGTH, "y_c"),
        Column("", Unit.INERTIA, "I"),
    )
    title = f'Sections at midspan, transformed to "{state.layout.parts[0].name}": W = I/(yc − y)'
    return Table(title, columns, tuple((label, *values) for values, label in rows.items()))


def _stress_table(state: GirderState, label: str, i: int) -> Table:
    rows: list[tuple[Cell, ...]] = []
    for stage in state.stages:
        moments = [_shown(values[i], _MOMENT) for values in (stage.moment, *soffit_moments(stage))]
        for part in stage.parts:
            faces = (_shown(stress, _STRESS) for stress in part.faces[:, i])
            is_first = part is stage.parts[0]
            rows.append((stage.name if is_first else "", part.name, *faces, *(moments if is_first else [None] * 3)))
    moment_columns = (Column(name, Unit.MOMENT) for name in ("Permanent moment", "Decompression", "Cracking"))
    columns = (_STAGE, Column("Part"), Column("Bottom", Unit.STRESS), Column("Top", Unit.STRESS), *moment_columns)
    return Table(f"Stresses, and moments for the precast soffit, at {label}", columns, tuple(rows))


def action_blocks(context: Context, state: GirderState, is_brief: bool = False) -> list[Block]:
    if is_brief:  # the resistances have the plots
        return _actions_at(context, state.final)[-1:]
    choice = Choice("Stage", tuple(stage.name for stage in state.stages), len(state.stages) - 1)
    return [Explorer((choice,), lambda chosen: _actions_at(context, state.stages[chosen[0]]))]


def hogging_of(stage: StageState, rules: VerificationRules) -> tuple[Array, Array] | None:
    """The design moment and its resistance, both negative, and nan where it does not hog. None if it hardly does."""
    lowest = stage.envelope("ultimate").moment_min.min(axis=0)
    if not (lowest < -negligible_hogging(stage)).any():
        return None
    resistance = -np.abs(bending_limit(stage, rules, sagging=False).value)
    return np.where(lowest < 0, lowest, np.nan), np.where(lowest < 0, resistance, np.nan)


def _actions_at(context: Context, stage: StageState) -> list[Block]:
    x, stations, ultimate = stage.layout.x, stage.layout.stations, stage.envelope("ultimate")
    highest, lowest = ultimate.moment_max.max(axis=0), ultimate.moment_min.min(axis=0)
    resistance, (decompression, cracking) = bending_limit(stage, context.code.verification).value, soffit_moments(stage)
    moments = [Series("ultimate, largest", x, highest), Series("ultimate, smallest", x, lowest)]
    if stage.variable_loads:
        moments.append(Series("characteristic", x, stage.envelope("characteristic").moment_max.max(axis=0), "dashed"))
    moments += [Series("cracking", x, cracking, "dashed"), Series("resistance", x, resistance, "limit")]
    tabled = {"Largest moment": highest, "Resistance": resistance, "Cracking": cracking}
    if stage.layout.strands.rows:
        tabled["Decompression"] = decompression
    if (hogging := hogging_of(stage, context.code.verification)) is not None:
        moments.append(Series("hogging resistance", x, hogging[1], "limit"))
        tabled = {"Hogging": hogging[0], "Its resistance": hogging[1], **tabled}
    shears = [
        Series("ultimate, largest", x, ultimate.shear_max.max(axis=0)),
        Series("ultimate, smallest", x, ultimate.shear_min.min(axis=0)),
        Series("permanent", x, stage.shear, "dashed"),
    ]
    if stage.layout.strands.slope.any():
        shears.append(Series("carried by harped strands", x, stage.prestress_shear(), "dashed"))

    effects = tuple(
        (
            load.name,
            _shown(load.moment_max.max(), _MOMENT),
            _shown(load.moment_min.min(), _MOMENT),
            float(max(load.shear_max.max(), -load.shear_min.min())),
        )
        for load in stage.loads
    )
    effect_columns = (Column("Sagging", Unit.MOMENT), Column("Hogging", Unit.MOMENT), Column("Shear", Unit.FORCE))
    shear, named = np.abs(ultimate.shear).max(axis=0), set(stage.layout.girder.stations)
    listed = [
        i
        for i, reasons in enumerate(stations.reasons)
        if any(why.endswith(" L") or why in {"midspan", *named} for why in reasons.split("; "))
    ]
    steepest = (int(ultimate.shear_max.max(axis=0).argmax()), int(ultimate.shear_min.min(axis=0).argmin()))
    listed = sorted({*listed, int(highest.argmax()), *steepest, *[int(lowest.argmin())] * (hogging is not None)})
    governing = ultimate.moment_max.argmax(axis=0)
    rows = tuple(
        (
            float(x[i]),
            stations.reasons[i],
            *(None if np.isnan(values[i]) else _shown(values[i], _MOMENT) for values in tabled.values()),
            _shown(shear[i], _FORCE),
            ultimate.names[governing[i]],
        )
        for i in listed
    )
    columns = (_X, Column("Why"), *(Column(name, Unit.MOMENT) for name in tabled), Column("Shear", Unit.FORCE))
    return [
        along(f'Moment at "{stage.name}"', MOMENT, moments),
        along(f'Shear at "{stage.name}"', SHEAR, shears),
        Table("Largest effects of each load, unfactored", (Column("Load"), *effect_columns), effects),
        Table(f'Design effects at stations, at "{stage.name}"', (*columns, Column("Largest moment by")), rows),
    ]


def explorer_blocks(context: Context, state: GirderState) -> list[Block]:
    stations, system = state.layout.stations, context.project.report.units
    labels = tuple(
        Unit.SPAN.text(x, system) + (f" ({why})" if why else "")
        for x, why in zip(stations.x, stations.reasons, strict=True)
    )
    choices = (
        Choice("Stage", tuple(stage.name for stage in state.stages), len(state.stages) - 1),
        Choice("Station", labels, stations.midspan, True, tuple(stations.x.tolist())),
    )
    return [Explorer(choices, partial(_explored, context, state))]


def _explored(context: Context, state: GirderState, chosen: tuple[int, ...]) -> list[Block]:
    stage = state.stages[chosen[0]]
    diagram, *details = section_at_stage(context, stage, chosen[1])
    shape = [Series("permanent", state.x, state.deflections[stage.index].permanent)]
    return [
        diagram,
        along(f'Concrete stress at "{stage.name}"', STRESS, face_stresses(stage)),
        along(f'Deflected shape at "{stage.name}"', DEFLECTION, shape),
        *details,
    ]


def section_at_stage(context: Context, stage: StageState, station: int | None = None) -> list[Block]:
    """The section with its strains and stresses under permanent loads, as a drawing and then as numbers.

    The station is midspan unless told. Strains are the elastic ones: creep and shrinkage are not in them.
    """
    layout = stage.layout
    i = layout.stations.midspan if station is None else station
    section, none = solver_input(stage, "uncracked", np.array([i])), np.zeros(1)
    state = State(section, Plane(none, none, section.reference), none, stage.moment[[i]], np.ones(1, dtype=bool))
    decompression, cracking = soffit_moments(stage)
    facts = (
        Fact("Station", float(layout.x[i]), Unit.SPAN, "x"),
        Fact("Permanent moment", _shown(stage.moment[i], _MOMENT), Unit.MOMENT, "M"),
        Fact("Permanent shear", _shown(stage.shear[i], _FORCE), Unit.FORCE, "V"),
        Fact("Prestressing force", float(stage.prestress[i]), Unit.FORCE, "P"),
        Fact("Decompression moment", _shown(decompression[i], _MOMENT), Unit.MOMENT, "M_dec"),
        Fact("Cracking moment of the precast soffit", float(cracking[i]), Unit.MOMENT, "M_cr"),
    )
    title = f'Stage "{stage.name}", day {stage.day:g}: permanent loads, elastic strains'
    return [
        state_diagram(title, context.project, layout.girder.section, state),
        Facts("At this station", facts),
        state_table("Strains and stresses", state),
    ]
