"""The curvature and the loss that creep adds, from the stresses of one part, stage by stage."""

from collections.abc import Callable, Iterator, Mapping

import numpy as np

from engine.calc.blocks import Block, Cell, Column, Table, Text
from engine.calc.units import Unit, UnitSystem
from engine.checks.deflections import HighStress
from engine.girder.state import GirderState, StageState
from engine.girder.timeline import HARDENED
from engine.results.girder.load_effects import place_of
from engine.results.girder.restraint_terms import high_stress_factor
from engine.results.girder.stress_terms import AGEING, permanent_terms

_COLUMNS = (
    Column("Stage"),
    Column("Sudden", Unit.STRESS, "D_1"),
    Column("", Unit.MODULUS, "E_1"),
    Column("Gradual", Unit.STRESS, "D_2"),
    Column("", Unit.MODULUS, "E_2"),
)
_MODULI = (
    "E1 is its modulus with the creep from that stage on. 1/E2 is 0.8/E1 of the stage before and 0.2/E1 of this one, "
    "which suits a gradual change that keeps pace with the creep. The time steps need no such guess, and govern."
)


def _strains(
    state: GirderState, stage: StageState, name: str, weights: Mapping[float, float]
) -> Iterator[tuple[tuple[Cell, ...], float]]:
    """Each stage's changes of the stress, weighted by level, with their moduli, and the strain that they leave."""
    layout, i, first = state.layout, state.layout.stations.midspan, state.stages[0]
    own, age = stage.part(name).layout, stage.part(name).age
    # A state between stages has the index of the last that has acted.
    earlier = (each for each in state.stages[: stage.index + 1] if each.index < stage.index or each.day < stage.day)
    acting = [each for each in earlier if each is first or not layout.girder.only_looks(each.index)]

    def weighted(at: Callable[[float], float]) -> float:
        return sum(weight * at(y) for y, weight in weights.items())

    # Bars restrain a beam without strands from the time it has hardened, before any load is on it.
    is_held_early = not layout.strands.rows and first.day > HARDENED
    whole, loaded, flexible = 0.0, 0.0, float(own.time_functions.compliance(age, HARDENED)) if is_held_early else 0.0
    for each in (*acting, stage):
        part = each.uncracked.part(name)
        now = sum(weight * float(part.stress.at(y)[i]) for y, weight in weights.items())
        by_loads = sum(weighted(term.at) for term in permanent_terms(each.uncracked, part, i))
        sudden = now if each is first and not is_held_early else by_loads - loaded
        creep = float(own.time_functions.compliance(age, part.age)) - 1 / part.modulus
        gradual, since = now - whole - sudden, 1 / part.modulus + creep * high_stress_factor(each.uncracked, own, i)
        slow = AGEING * flexible + (1 - AGEING) * since
        pairs = (
            (change, 1 / by) if abs(change) > 5e-4 else (None, None)
            for change, by in ((sudden, since), (gradual, slow))
        )
        yield (each.name, *next(pairs), *next(pairs)), sudden * since + gradual * slow
        whole, loaded, flexible = now, by_loads, since


def creep_curvature(state: GirderState, stage: StageState, system: UnitSystem) -> Iterator[Block]:
    """Sections stay plane, so the first precast part's stresses and creep alone give the whole one's curvature."""
    own, i = stage.parts[0].layout, state.layout.stations.midspan
    if state.layout.is_lump_sum or stage.day == state.stages[0].day:
        return
    found, height = list(_strains(state, stage, own.name, {own.bottom: 1, own.top: -1})), own.top - own.bottom
    rows = (
        *((*cells, strain / height) for cells, strain in found),
        ("Sum", *[None] * 4, sum(strain for _, strain in found) / height),
        ("Time steps: at first and later", *[None] * 4, float(stage.curvature[i])),
    )
    columns = (*_COLUMNS, Column("", Unit.CURVATURE, "κ"))
    yield Table(f"Cross-check of the curvature at {place_of(stage, i, system)}", columns, rows)
    said = f'κ = (D1/E1 + D2/E2)/h, where D is the change of σbot − σtop in "{own.name}". {_MODULI}'
    if found[0][0][3] is not None:
        said += f" Before the first stage, E1 is that from day {HARDENED:g}."
    yield Text(said, "note")


def strain_at_strands(
    state: GirderState, name: str, level: float, modulus: float, relaxation: float, stepped: float
) -> Iterator[Block]:
    """Bonded strands lose what the concrete beside them shortens, whatever restrains it."""
    young, old, i = state.stages[0].uncracked.part(name), state.final.part(name), state.layout.stations.midspan
    shrinkage = young.layout.time_functions.shrinkage
    losses = [(cells, -modulus * strain) for cells, strain in _strains(state, state.final, name, {level: 1})]
    others = {
        "less elastic shortening": modulus * float(young.stress.at(level)[i]) / young.modulus,
        "shrinkage": modulus * float(shrinkage(old.age) - shrinkage(young.age)),
        "relaxation, as above": relaxation,
    }
    losses += [((label, *[None] * 4), loss) for label, loss in others.items()]
    rows = (
        *((*cells, loss) for cells, loss in losses),
        ("Sum", *[None] * 4, sum(loss for _, loss in losses)),
        ("Time steps", *[None] * 4, stepped),
    )
    yield Table("A closer check, by the strain beside the strands", (*_COLUMNS, Column("Loss", Unit.STRESS)), rows)
    yield Text(
        f"The loss is −Ep·(D1/E1 + D2/E2), where D is the change of the concrete's stress at the strands. {_MODULI}",
        "note",
    )


def high_stress_blocks(stage: StageState, found: HighStress, _: int, system: UnitSystem) -> Iterator[Block]:
    """At five stations across the length that it affects, from which the deflection can be summed."""
    x, height, affected = stage.layout.x, stage.top - stage.bottom, np.flatnonzero(found.curvature)
    places = np.linspace(x[affected[0]], x[affected[-1]], 5)
    stations = dict.fromkeys(int(affected[np.abs(x[affected] - place).argmin()]) for place in places)
    rows = tuple(
        (float(x[k]), face, stress, factor, 1 / creep, sign * (factor - 1) * creep * stress / height)
        for k in stations
        for f, (face, sign) in enumerate((("bottom", -1), ("top", 1)))
        for stress, factor, creep in [(float(each[f, k]) for each in found[:3])]
        if factor > 1 and (face == "top" or not stage.layout.strands.rows)
    )
    columns = (
        Column("", Unit.SPAN, "x"),
        Column("Face"),
        Column("Compression", Unit.STRESS, "σ"),
        Column("Factor on creep", symbol="k_σ"),
        Column("", Unit.MODULUS, "E/φ"),
        Column("", Unit.CURVATURE, "κ"),
    )
    yield Table("Nonlinear creep, from the first station that has it to the last", columns, rows)
    girder = stage.layout.girder
    yield Text(
        f"κ = (kσ − 1)·σ/(h·E/φ), with h = {Unit.LENGTH.text(height, system)} and the creep since day "
        f"{girder.stages[girder.full_load].day:g}. σ is under the quasi-permanent loads, at a crack if there is one, "
        "and so high that the code raises its creep by kσ."
    )
