"""What is shown of a section in one state."""

from __future__ import annotations

import numpy as np

from engine.calc.blocks import Block, Cell, Column, Fact, Facts, Heading, Table, Text, Working
from engine.calc.plot import Axis, Marker, Plot, Series
from engine.calc.units import Unit
from engine.model.section import Action
from engine.results.section.diagram import state_diagram, state_table
from engine.results.section.drawing import section_drawing
from engine.running.section_view import SENSES, SectionView, sense_of
from engine.section.curvature import moment_curvature
from engine.section.geometry import Profile, perimeter, profile_of
from engine.section.interaction import interaction
from engine.section.limits import Failure
from engine.section.properties import reference_part
from engine.section.resistance import Resistance
from engine.section.state import State
from engine.section.torsion import twisting_of

_MOMENT = Axis("Moment", Unit.MOMENT)
# Beyond this many actions, only the first are drawn; all are in the tables.
_MOST_DRAWN = 6


def property_blocks(view: SectionView) -> list[Block]:
    def row(name: str, area: float, centroid: float, inertia: float, shape: Profile) -> tuple[Cell, ...]:
        return name, area, centroid, inertia, inertia / (centroid - shape.bottom), inertia / (shape.top - centroid)

    shapes = {f"{part.name} ({part.material})": profile_of(part) for part in view.parts}
    if len(shapes) > 1:
        shapes["Gross, all parts"] = view.shape
    rows = [row(name, shape.area, shape.centroid, shape.inertia, shape) for name, shape in shapes.items()]
    whole, twisting = view.transformed, twisting_of(*view.parts)
    rows.append(row("Transformed, with steel", whole.area, whole.centroid, whole.inertia, view.shape))
    for sense, cracked in view.cracked.items():
        axis = (view.shape.top if sense > 0 else view.shape.bottom) - sense * cracked.neutral_axis_depth
        rows.append((f"Cracked, {SENSES[sense]}", None, axis, cracked.inertia, None, None))
    columns = (
        Column("Section"),
        Column("Area", Unit.AREA, "A"),
        Column("Centroid", Unit.LENGTH, "y_c"),
        Column("Second moment", Unit.INERTIA, "I"),
        Column("Modulus, bottom", Unit.SECTION_MODULUS, "W_b"),
        Column("Modulus, top", Unit.SECTION_MODULUS, "W_t"),
    )
    facts = [
        Fact(
            f'Modulus of "{reference_part(whole.section).name}", to which all is transformed',
            whole.modulus,
            Unit.MODULUS,
        ),
        Fact("Overall height", view.shape.height, Unit.LENGTH, "h"),
        Fact("Torsion constant of the gross outline", twisting.constant, Unit.INERTIA, "J"),
        Fact("Shear centre, across", round(twisting.shear_centre[0], 1) + 0.0, Unit.LENGTH, "x_s"),
        Fact("Shear centre, level", round(twisting.shear_centre[1], 1) + 0.0, Unit.LENGTH, "y_s"),
        *(Fact(f'Perimeter of "{part.name}"', perimeter(part), Unit.LENGTH, "u") for part in view.parts),
    ]
    return [
        section_drawing(view.context.project, view.name, [part.name for part in view.parts]),
        Table("Section properties", columns, tuple(rows)),
        Facts("Basis of the properties", tuple(facts)),
        Text("Cracked properties are for short-term pure bending, with the strands unstressed.", "note"),
    ]


def cracking_blocks(view: SectionView) -> list[Block]:
    cases = {f"Pure {name}": (sense, 0.0) for sense, name in SENSES.items()}
    cases |= {name: (sense_of(action), action.N) for name, action in view.service_actions.items() if action.N}
    rows = [
        (case, N, item.part, float(item.strength), sense * item.decompression, sense * float(item.moment))
        for case, (sense, N) in cases.items()
        for item in view.cracking(sense, N)
    ]
    columns = (
        Column("Case"),
        Column("Axial force", Unit.FORCE, "N"),
        Column("Part"),
        Column("Flexural strength", Unit.STRESS),
        Column("Decompression of its face", Unit.MOMENT, "M_0"),
        Column("Cracking", Unit.MOMENT, "M_cr"),
    )
    sense, own = view.main_sense, view.context.code.own_standards
    workings = [
        Working(f'Cracking of "{item.part}" in {SENSES[sense]}', (item.moment,), own_standards=own)
        for item in view.cracking(sense)
    ]
    return [Table("Cracking moment of each part", columns, tuple(rows)), *workings]


def service_blocks(view: SectionView) -> list[Block]:
    blocks: list[Block] = [
        Text("Short-term elastic stresses. Once a part has cracked, no concrete is taken to carry tension.", "note")
    ]
    for number, (name, action) in enumerate(view.service_actions.items()):
        service = view.service(action)
        blocks += [Heading(f"{name}: {'cracked' if service.is_cracked else 'uncracked'}"), _action_facts(action)]
        if service.state.converged[0]:
            blocks += _state_blocks(view, f"Elastic state under {name}", service.state, number < _MOST_DRAWN)
        else:
            blocks.append(Text("The cracked section has no equilibrium under this action.", "warning"))
    return blocks


def ultimate_blocks(view: SectionView) -> list[Block]:
    cases = {f"Pure {name}": (sense, 0.0) for sense, name in SENSES.items()}
    cases |= {name: (sense_of(action), action.N) for name, action in view.ultimate_actions.items()}
    rows = []
    for name, (sense, N) in cases.items():
        resistance, action = view.resistance(sense, N), view.ultimate_actions.get(name)
        state, factor = resistance.state, resistance.factor
        values = (resistance.signed[0], factor.at((0,)) if factor else None, state.neutral_axis_depth[0])
        rows.append((name, N, action.M if action else None, *values, state.failure_mode()))
    columns = (
        Column("Case"),
        Column("Axial force", Unit.FORCE, "N"),
        Column("Moment", Unit.MOMENT, view.rules.demand_symbol),
        Column("Resistance", Unit.MOMENT, view.rules.resistance_symbol),
        Column("Capacity factor", symbol="φ"),
        Column("Neutral axis depth", Unit.LENGTH, "x"),
        Column("Failure mode"),
    )
    table = Table("Bending resistance", columns, tuple(rows)).without_empty_columns()
    blocks: list[Block] = [table, *_rule_notes(view)]
    shown = {cases[name]: name for name in reversed(list(view.ultimate_actions) or ["Pure sagging"])}
    for (sense, N), name in list(reversed(shown.items()))[:_MOST_DRAWN]:
        blocks += _failure_blocks(view, name, view.resistance(sense, N))
    return blocks


def _rule_notes(view: SectionView) -> list[Text]:
    rules, own, section = view.rules, view.context.code.own_standards, view.solver_input("ultimate")
    notes = [f"Strain compatibility to {rules.bending_clause.cite(own)}. Each concrete crushes at its own strain."]
    if rules.pivot_clause:
        notes.append(
            f"A wholly compressed section is held to the strain at peak stress: {rules.pivot_clause.cite(own)}."
        )
    if rules.narrowing_clause and any(part.narrowing != 1 for part in section.parts):
        notes.append(f"The block stress is cut by 10 % in a zone that narrows: {rules.narrowing_clause.cite(own)}.")
    if (limit := rules.steel_strain_limit()) < np.inf:
        notes.append(f"The steel's strain beyond decompression is limited to {Unit.STRAIN.text(limit)}.")
    return [Text(" ".join(notes), "note")]


def _failure_blocks(view: SectionView, name: str, resistance: Resistance) -> list[Block]:
    state = resistance.state
    if not state.converged[0]:
        return [Heading(name), Text("The section cannot carry this axial force and its prestress.", "warning")]
    if state.failure()[0] is Failure.YIELD and not state.section.layers:
        return [Heading(name), Text("Nothing in the section resists tension once it has cracked.", "note")]
    blocks = [Heading(f"{name}: {state.failure_mode()}"), *_state_blocks(view, f"At failure: {name}", state, True)]
    if resistance.factor:
        blocks.append(Working("Capacity factor", (resistance.moment,), (0,), view.context.code.own_standards))
    return blocks


def _state_blocks(view: SectionView, title: str, state: State, drawn: bool) -> list[Block]:
    table = state_table("Strains, stresses and forces", state)
    return [state_diagram(title, view.context.project, view.name, state), table] if drawn else [table]


def _action_facts(action: Action) -> Facts:
    return Facts("Action", (Fact("Axial force", action.N, Unit.FORCE, "N"), Fact("Moment", action.M, Unit.MOMENT, "M")))


def curvature_blocks(view: SectionView) -> list[Block]:
    cases = {(view.main_sense, 0.0): f"Pure {SENSES[view.main_sense]}"}
    for name, action in view.ultimate_actions.items():
        cases.setdefault((sense_of(action), action.N), f"At the axial force of {name}" if action.N else name)
    blocks: list[Block] = []
    columns = (Column("Event"), Column("Curvature", Unit.CURVATURE, "κ"), Column("Moment", Unit.MOMENT, "M"))
    for (sense, N), name in list(cases.items())[:_MOST_DRAWN]:
        curve = moment_curvature(view.solver_input("nonlinear"), N=N, sense=sense)
        if not curve.events:
            blocks.append(Text(f"{name}: there is no curve, since {curve.failure_mode}.", "warning"))
            continue
        # A girder has one decompression moment, the elastic one; the curve's own would stand beside it.
        events = [event for event in curve.events if event.name != "decompression" or not view.staging]
        markers = tuple(Marker(event.name, event.curvature, event.moment) for event in events)
        axis = Axis("Curvature added to the present state" if view.staging else "Curvature", Unit.CURVATURE)
        facts = (
            Fact("Peak moment", curve.peak_moment, Unit.MOMENT),
            Fact("Curvature ductility", curve.ductility or "no steel yields", symbol="μ_κ"),
            Fact("Failure mode", curve.failure_mode),
        )
        blocks += [
            Plot(
                f"Moment-curvature: {name}", axis, _MOMENT, (Series(name, curve.curvature, curve.moment),), (), markers
            ),
            Table("Events", columns, tuple((e.name.capitalize(), e.curvature, e.moment) for e in events)),
            Facts("Strength and ductility", facts),
        ]
    note = (
        "The curves follow the materials' nonlinear laws at mean strengths, with no factors and no tension stiffening, "
        "and crack at the direct tensile strength. Their peak is no design resistance."
    )
    if len(view.parts) > 1:
        note += " Cracking is that of the first part to crack, which may be a topping."
    if view.staging:
        note += " The curves do not allow for strands slipping near their ends."
    return [*blocks, Text(note, "note")]


def interaction_blocks(view: SectionView) -> list[Block]:
    loop, actions = interaction(view.solver_input("ultimate"), view.rules, 120), view.ultimate_actions
    series = [Series("Resistance", loop.moment, loop.axial_force)]
    if actions:
        series.append(Series("Actions", [a.M for a in actions.values()], [a.N for a in actions.values()], "points"))
    markers = tuple(Marker(name, action.M, action.N) for name, action in list(actions.items())[: 2 * _MOST_DRAWN])
    force = Axis("Axial force, compression upward", Unit.FORCE, inverted=True)
    facts = (
        Fact("Tension", loop.tension_resistance, Unit.FORCE),
        Fact("Compression", loop.compression_resistance, Unit.FORCE),
    )
    return [
        Plot("N-M diagram", _MOMENT, force, tuple(series), markers=markers),
        Facts("Axial resistance", facts),
        Text("Of the section only: the actions must include imperfections and second-order effects.", "note"),
    ]
