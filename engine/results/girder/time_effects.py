"""The moduli, creep and shrinkage behind a girder's losses and deflections, so that a checker can repeat them."""

from collections.abc import Iterator

import numpy as np

from engine.calc.blocks import Block, Cell, Column, Quantity, Table, Text, Working
from engine.calc.formula import Symbol
from engine.calc.units import Unit, UnitSystem
from engine.girder.state import GirderState, PartState
from engine.materials.ageing import MATURE, age_symbol
from engine.materials.drying import SCALING, SEALED
from engine.materials.time import Development
from engine.results.girder.plots import telling

_COLUMNS = (
    Column("Stage"),
    Column("Age", Unit.DAYS, "t"),
    Column("Modulus", Unit.MODULUS, "E_c"),
    Column("Creep coefficient", symbol="φ", digits=3),
    Column("Shrinkage", Unit.MICROSTRAIN, "Δε_cs"),
)


def time_effect_blocks(
    state: GirderState, own_standards: frozenset[str], is_brief: bool = False, system: UnitSystem = "SI"
) -> Iterator[Block]:
    """Lump-sum losses know only the precast part's. In brief, only its formulas are worked."""
    for last in state.final.parts[:1] if state.layout.is_lump_sum else state.final.parts:
        start, functions = last.layout.carries_from or 0, last.layout.time_functions
        first = state.stages[start].part(last.name)
        rows = tuple(
            (
                stage.name,
                part.age,
                part.modulus,
                float(functions.creep(part.age, first.age)),
                float(functions.shrinkage(part.age) - functions.shrinkage(first.age)),
            )
            for stage in telling(state.stages[start:])
            for part in [stage.part(last.name)]
        )
        yield Table(f'Creep and shrinkage of "{last.name}" since day {first.age:g} of its age', _COLUMNS, rows)
        coded = dict(zip((functions.creep_curve, *functions.shrinkage_curves), _by_code(first, last), strict=True))
        times = (last.age - first.age, last.age, last.age)
        origins = (_origin(*pair, time, own_standards) for pair, time in zip(coded.items(), times, strict=True))
        yield Text(" ".join(filter(None, (*origins, _creep_strain(last, system)))), "note")
        modulus = first.properties.Ec
        if modulus.formula is not None and first.age != MATURE and (last.layout.is_precast or not is_brief):
            yield Working(f'Modulus of "{last.name}" on day {first.age:g}', (modulus,), (), own_standards)
        yield from _scaling_blocks(state, last, first.age, own_standards)
        used = tuple(symbol for curve, symbol in coded.items() if curve.is_coded and symbol is not None)
        if used and (last.layout.is_precast or not is_brief):
            yield Working(f'The code\'s values for "{last.name}" at the last stage', used, (), own_standards)


def _creep_strain(part: PartState, system: UnitSystem) -> str:
    reference = part.layout.time_functions.modulus_of_creep
    over = "the modulus at loading" if reference is None else Unit.MODULUS.text(reference, system)
    return f"The creep strain is φ times the stress over {over}."


def scaling_values(state: GirderState) -> dict[str, dict[str, float | None]]:
    """By part, at the last stage: the member's value over the curve's own. None where nothing is scaled."""
    found = {}
    for last in state.final.parts:
        loaded = state.stages[last.layout.carries_from or 0].part(last.name).age
        creep, scaled_creep, drying, scaled_drying = _before_and_after(last, loaded, last.age)
        functions = last.layout.time_functions
        found[last.name] = {
            "creep": scaled_creep / creep if functions.creep_scaling and creep else None,
            "drying_shrinkage": scaled_drying / drying if functions.drying_scaling and drying else None,
        }
    return found


def _before_and_after(part: PartState, loaded: float, age: float) -> tuple[float, ...]:
    functions = part.layout.time_functions
    creep = functions.unscaled_creep(loaded, np.asarray(age - loaded)), functions.creep(age, loaded)
    return tuple(map(float, (*creep, functions.shrinkage_curves[1](np.asarray(age)), functions.drying(age))))


def _scaling_blocks(
    state: GirderState, last: PartState, loaded: float, own_standards: frozenset[str]
) -> Iterator[Block]:
    functions = last.layout.time_functions
    creep, drying, member = functions.creep_scaling, functions.drying_scaling, functions.member
    if not (scaling := creep or drying):
        return
    bodies = [
        (f"The {name} curve", one.source.size, one.source.humidity)
        for name, one in (("creep", creep), ("drying", drying))
        if one
    ]
    bodies += [(f"The member to an age of {until:g} days", member.size, humidity) for until, humidity in member.spells]
    bodies.append((f"The member{' from then on' * bool(member.spells)}", member.size, member.humidity))
    blank: tuple[Cell, ...] = (None, None)
    rows: tuple[tuple[Cell, ...], ...] = tuple(
        (
            label,
            size,
            "sealed" if humidity == SEALED else Quantity(humidity, Unit.PERCENT),
            *(scaling.creep_terms(size, humidity) if creep and "drying" not in label else blank),
            drying.drying_factor(humidity) if drying and "member" in label else None,
        )
        for label, size, humidity in bodies
    )
    columns = (
        Column("Holds for"),
        Column("Notional size", Unit.LENGTH, "h_0"),
        Column("Humidity"),
        Column("Creep factor", symbol="φ_RH", digits=3),
        Column("Creep time", Unit.DAYS, "β_H"),
        Column("Factor on drying", digits=3),
    )
    yield Table(f'Scaling to "{last.name}"', columns, rows).without_empty_columns()
    pace = f" The member dries {drying.drying_pace:.3g} times as fast as the curve." if drying else ""
    yield Text(
        f"Scaled by the ratios of {SCALING.cite(own_standards)}, which were made for Portland concrete.{pace} "
        "Cover delays drying and drying creep, and takes none away. Autogenous shrinkage is not scaled.",
        "note",
    )
    stages = telling(state.stages[last.layout.carries_from or 0 :])
    by_stage: tuple[tuple[Cell, ...], ...] = tuple(
        (stage.name, *_before_and_after(last, loaded, stage.part(last.name).age)) for stage in stages
    )
    compared = (
        Column("Stage"),
        *(Column(f"Creep, {whose}", digits=3) for whose in ("curve", "member")),
        *(Column(f"Drying, {whose}", Unit.MICROSTRAIN) for whose in ("curve", "member")),
    )
    yield Table("Before and after scaling", compared, by_stage)


def _by_code(first: PartState, last: PartState) -> tuple[Symbol | None, ...]:
    model, age = last.layout.time_functions.model, age_symbol(last.age)
    creep = model.creep(age, age_symbol(first.age).renamed("t_0", "age at which it starts to carry"))
    return creep, model.autogenous_shrinkage(age), model.drying_shrinkage(age)


def _origin(curve: Development, coded: Symbol | None, time: float, own_standards: frozenset[str]) -> str:
    if not curve.is_coded:
        source = "the code's curve fitted to the tests" if curve.follows_fit and curve.fit else "measured"
        if curve.points and time > curve.points[-1][0]:
            source += ", and extrapolated beyond the last test"
    elif coded is not None and coded.clause:
        source = coded.clause.cite(own_standards)
    else:
        return ""
    return f"{curve.name.capitalize()}: {source}{f', times {curve.scale:g}' if curve.scale != 1 else ''}."
