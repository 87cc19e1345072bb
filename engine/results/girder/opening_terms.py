"""What openings add to a deflection, by virtual work: their chords sway, and the section that is left bends more."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from engine.calc.arrays import Array
from engine.calc.blocks import Block, Cell, Column, Table, Text
from engine.calc.units import Unit, UnitSystem
from engine.girder.chords import CRACKED, SHEAR_MODULUS, Stiffness, as_they_came, bands_of, sag_at, sag_of_openings
from engine.girder.cutouts import holes_of
from engine.girder.deflection import effective_moduli, named_moduli
from engine.girder.layout import PartLayout
from engine.girder.state import StageState
from engine.results.girder.load_effects import place_of, unit_moment


class OnOpenings(NamedTuple):
    """Loads, by their moment, and the parts that carry them."""

    loads: str
    moment: Array
    moduli: Mapping[PartLayout, float]


def _creeping(stage: StageState) -> dict[PartLayout, float]:
    return effective_moduli(stage, stage.layout.girder.stages[0].day)


def permanent_on_openings(stage: StageState) -> list[OnOpenings]:
    return [
        OnOpenings(f"permanent, on {' and '.join(part.name for part in moduli)}", moment, moduli)
        for moment, moduli in as_they_came(stage, _creeping(stage))
    ]


def variable_on_openings(stage: StageState, sustained: Array, whole: Array) -> list[OnOpenings]:
    return [
        OnOpenings("variable, sustained", sustained, _creeping(stage)),
        OnOpenings("variable, short-term", whole - sustained, named_moduli(stage)),
    ]


def sag_under(stage: StageState, loadings: Sequence[OnOpenings]) -> Array:
    return sum((sag_of_openings(stage, *each[1:]) for each in loadings), np.zeros_like(stage.moment))


def opening_blocks(stage: StageState, loadings: Sequence[OnOpenings], i: int, system: UnitSystem) -> Iterator[Block]:
    x, unit, rows = stage.layout.x, partial(unit_moment, stage, i), list[tuple[Cell, ...]]()
    for number, hole in enumerate(holes_of(stage.layout.girder, stage.layout.section), 1):
        own, bands = hole.opening, bands_of(hole)
        (start, end), length = own.edges, own.width
        for loads, moment, moduli in (each for each in loadings if np.abs(each.moment).max() > 1):
            modulus, chords = next(iter(moduli.values())), [Stiffness.of(moduli, band) for band in bands]
            stiffness = (
                sum(chord.axial for chord in chords),
                sum(chord.bending for chord in chords),
                Stiffness.of(moduli, *bands).bending,
                Stiffness.of(moduli, (-np.inf, np.inf)).bending,
            )
            before, middle, after = np.interp([start, own.at, end], x, moment).tolist()
            shears = (after - before) / length, (unit(end) - unit(start)) / length
            sag = float(sag_at(hole, stage, moment, moduli)[i])
            effects = (*shears, middle, unit(own.at), sag)
            rows.append((f"{number}: {loads}", length, modulus, *(each / modulus for each in stiffness), *effects))
    columns = (
        Column("Opening, and loads"),
        Column("", Unit.LENGTH, "l"),
        Column("", Unit.MODULUS, "E"),
        Column("", Unit.AREA, "A_ch"),
        *(Column("", Unit.INERTIA, f"I_{which}", 3) for which in ("ch", "net", "g")),
        Column("", Unit.FORCE, "V"),
        Column("", symbol="v", digits=3),
        Column("", Unit.MOMENT, "M"),
        Column("", Unit.LENGTH, "m"),
        Column("", Unit.LENGTH, "δ", 3),
    )
    yield Table(f"What openings add at {place_of(stage, i, system)}", columns, tuple(rows))
    yield Text(
        f"δ = V·v·(l³/(12·Ich) + {1 / SHEAR_MODULUS:.3g}·l/Ach)/({CRACKED:g}·E) + M·m·l·(1/Inet − 1/Ig)/E. "
        f"Ach and Ich are the two chords' own, summed, and {CRACKED:g} allows for their cracks. Inet is that of the "
        "section at the opening, and Ig that beside it. v and m come from a unit load at the station. E has the creep "
        "of lasting loads.",
        "note",
    )
