"""What lets a checker trust the time steps: their forces balance, and a row's loss follows from its concrete."""

from collections.abc import Iterator

import numpy as np

from engine.calc.arrays import Array
from engine.calc.blocks import Block, Cell, Column, Table, Text
from engine.calc.units import Unit, UnitSystem
from engine.girder.layout import Bars, Strands
from engine.girder.state import GirderState, StageState
from engine.results.girder.load_effects import place_of
from engine.results.girder.stress_terms import AGEING, permanent_terms

_ROUND_OFF = np.array([0.5, 500.0])  # N and N·mm
_OF_RELAXATION = 0.8  # what is left of it under a falling stress


def _resultants(stage: StageState, i: int, about: float) -> dict[str, Array]:
    """The force and sagging moment in each part, each kind of steel, and the concrete that steel displaces."""
    layout, found = stage.layout, dict[str, Array]()
    for part in stage.parts:
        own = part.layout
        force, bent = own.area * part.stress.at(own.centroid)[i], -part.stress.slope[i] * own.inertia
        found[f'concrete of "{part.name}"'] = np.array([force, bent + force * (about - own.centroid)])
    bars, strands, carrying = layout.bars, layout.strands, {part.layout: part for part in stage.parts}
    steels: list[tuple[str, Bars | Strands, Array, Array]] = [
        ("strands", strands, stage.strand_stress, np.ones_like(strands.bond)),
        ("bars", bars, stage.bar_stress, np.sign(bars.embedment)),
    ]
    displaced = np.zeros(2)
    for name, steel, stresses, present in steels:
        for r, host in enumerate(carrying.get(layout.parts[each]) for each in steel.host):
            if host is not None:
                level = float(np.broadcast_to(steel.level[r], layout.x.shape)[i])
                area = steel.area[r] * np.array([1, about - level])
                found[name] = found.get(name, 0) + area * steel.bond[r, i] * stresses[r, i]
                displaced -= area * present[r, i] * host.stress.at(level)[i] * layout.section.steel_displaces_concrete
    return found | {"concrete that steel displaces": displaced} if displaced.any() else found


def balance_blocks(state: GirderState) -> Iterator[Block]:
    """At midspan, at the first stage and at the last."""
    layout, i = state.layout, state.layout.stations.midspan
    stages = state.stages[0].uncracked, state.final.uncracked
    if layout.is_lump_sum or stages[0].day == stages[1].day:
        return
    about = layout.parts[0].centroid
    first, last = (_resultants(stage, i, about) for stage in stages)
    pairs = {name: (first.get(name, np.zeros(2)), now) for name, now in last.items()}
    pairs["Sum"] = (np.sum(list(first.values()), axis=0), np.sum(list(last.values()), axis=0))
    loads = (np.array([s.axial[i], s.moment[i] + s.axial[i] * (about - s.axis)]) for s in stages)
    pairs["Permanent loads"] = (next(loads), next(loads))
    rows: tuple[tuple[Cell, ...], ...] = tuple(
        (name, *(float(v) for each in (then, now, now - then) for v in np.where(np.abs(each) < _ROUND_OFF, 0.0, each)))
        for name, (then, now) in pairs.items()
    )
    columns = [Column("In")]
    for label, mark in ((f'"{stages[0].name}":', ""), (f'"{stages[1].name}":', ""), ("Change:", "Δ")):
        columns += [Column(label, Unit.FORCE, f"{mark}N"), Column("", Unit.MOMENT, f"{mark}M")]
    yield Table("Equilibrium of the time steps at midspan", tuple(columns), rows)
    yield Text(
        f'Moments are about the centroid of "{layout.parts[0].name}". A part has N = A·σ at its own centroid, and '
        "about it M = I·(σbot − σtop)/h. What creep, shrinkage and relaxation take from one row they give to the "
        "others, so the sum changes only by the loads."
        + " These are the forces had it not cracked."
        * (state.final.twins is not None),
        "note",
    )


def later_loss_blocks(stage: StageState, release: StageState, i: int, system: UnitSystem) -> Iterator[Block]:
    """Each bonded row's change since release, from the strain of the concrete around it."""
    layout, strands, rows = stage.layout, stage.layout.strands, list[tuple[Cell, ...]]()
    if layout.is_lump_sum or stage.day == release.day:
        return
    stage, release = stage.uncracked, release.uncracked
    stages = [stage.earlier(k) for k in range(stage.index)] + [stage]
    loaded = stages[int(np.abs(np.diff([each.moment[i] for each in stages], prepend=release.moment[i])).argmax())].day
    for r in np.flatnonzero(strands.bond[:, i]).tolist():
        young, old = (each.part(layout.parts[strands.host[r]].name) for each in (release, stage))
        functions, modulus, level = young.layout.time_functions, float(strands.modulus[r]), float(strands.level[r, i])
        then, now = (float(part.stress.at(level)[i]) for part in (young, old))
        creep = float(functions.compliance(old.age, young.age)) * young.modulus - 1
        shrinkage = float(functions.shrinkage(old.age) - functions.shrinkage(young.age))
        initial, ratio = float(release.strand_stress[r, i]), modulus / young.modulus
        hours = (24 * each.day + young.layout.concrete.added_relaxation_hours for each in (release, stage))
        in_bed, by_now = (float(strands.materials[r].relaxation(max(initial, 0), each)) for each in hours)
        relaxation = by_now - in_bed
        by_loads = sum(term.at(level) for term in permanent_terms(stage, old, i))
        by_loads -= sum(term.at(level) for term in permanent_terms(release, young, i))
        late = float(functions.compliance(old.age, loaded - young.layout.cast_day)) * young.modulus
        gradual = now - then - by_loads
        strained = creep * then + late * by_loads + (1 + AGEING * creep) * gradual
        by_hand = ratio * strained - modulus * shrinkage - _OF_RELAXATION * relaxation
        stepped = float(stage.strand_stress[r, i]) - initial
        rows.append(
            (r + 1, then, by_loads, gradual, ratio, creep, late, modulus * shrinkage, relaxation, by_hand, stepped)
        )
    columns = (
        Column("Row"),
        Column("At release", Unit.STRESS, "σ_c0"),
        Column("Later loads", Unit.STRESS, "Δσ_G"),
        Column("Gradual", Unit.STRESS, "Δσ_t"),
        Column("", symbol="n"),
        Column("", symbol="φ"),
        Column("", symbol="c_G"),
        Column("Shrinkage", Unit.STRESS, "Δσ_s"),
        Column("Relaxation", Unit.STRESS, "Δσ_r"),
        Column("By hand", Unit.STRESS),
        Column("Time steps", Unit.STRESS),
    )
    if rows:
        yield Table(f"Cross-check of the change since release at {place_of(stage, i, system)}", columns, tuple(rows))
        yield Text(
            f"By hand, n · (φ·σc0 + cG·ΔσG + (1 + {AGEING:g}·φ)·Δσt) − Δσs − {_OF_RELAXATION:g}·Δσr. The first three "
            "stresses sum to the concrete's at the row today. φ is the creep since release, and cG the whole strain "
            f"under a stress from day {loaded:g}, each over the elastic strain at release."
        )
