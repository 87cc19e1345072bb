"""The curvature that creep adds, from the stresses of one part."""

from collections.abc import Iterator

from engine.calc.blocks import Block, Cell, Column, Table, Text
from engine.calc.units import Unit, UnitSystem
from engine.girder.state import GirderState, StageState
from engine.results.girder.load_effects import place_of
from engine.results.girder.stress_terms import AGEING, permanent_terms


def creep_curvature(state: GirderState, stage: StageState, system: UnitSystem) -> Iterator[Block]:
    """Sections stay plane, so the first precast part's stresses and creep alone give the whole one's curvature."""
    layout, i, first = state.layout, state.layout.stations.midspan, state.stages[0]
    if layout.is_lump_sum or stage.day == first.day:
        return
    own, age = stage.parts[0].layout, stage.parts[0].age
    height, compliance = own.top - own.bottom, own.time_functions.compliance
    acting = [each for each in state.stages[: stage.index] if each is first or not layout.girder.only_looks(each.index)]
    rows, whole, loaded, flexible, curvature = list[tuple[Cell, ...]](), 0.0, 0.0, 0.0, 0.0
    for each in (*acting, stage):
        part = each.uncracked.parts[0]
        now = float(part.stress.at(own.bottom)[i] - part.stress.at(own.top)[i])
        by_loads = sum(term.at(own.bottom) - term.at(own.top) for term in permanent_terms(each.uncracked, part, i))
        sudden = now if each is first else by_loads - loaded
        gradual, since = now - whole - sudden, float(compliance(age, part.age))
        slow = AGEING * flexible + (1 - AGEING) * since
        curvature += (added := (sudden * since + gradual * slow) / height)
        pairs = (
            (change, 1 / by) if abs(change) > 5e-4 else (None, None)
            for change, by in ((sudden, since), (gradual, slow))
        )
        rows.append((each.name, *next(pairs), *next(pairs), added))
        whole, loaded, flexible = now, by_loads, since
    rows.append(("Sum", *[None] * 4, curvature))
    rows.append(("Time steps: at first and later", *[None] * 4, float(stage.curvature[i])))
    columns = (
        Column("Stage"),
        Column("Sudden", Unit.STRESS, "D_1"),
        Column("", Unit.MODULUS, "E_1"),
        Column("Gradual", Unit.STRESS, "D_2"),
        Column("", Unit.MODULUS, "E_2"),
        Column("", Unit.CURVATURE, "κ"),
    )
    yield Table(f"Cross-check of the curvature at {place_of(stage, i, system)}", columns, tuple(rows))
    yield Text(
        f'κ = (D1/E1 + D2/E2)/h, where D is the change of σbot − σtop in "{own.name}". E1 is its modulus with the '
        "creep from that stage on. 1/E2 is 0.8/E1 of the stage before and 0.2/E1 of this one, which suits a gradual "
        "change that keeps pace with the creep. The time steps need no such guess, and govern.",
        "note",
    )
