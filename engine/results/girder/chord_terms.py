"""The share of a chord's force that lies beyond a joint, or beyond a cut through a flange."""

from collections.abc import Iterator

import numpy as np
import shapely

from engine.calc.arrays import Array
from engine.calc.blocks import Block, Cell, Column, Table, Text, Working
from engine.calc.check import Check
from engine.calc.formula import Expr, define, minimum, solved
from engine.calc.units import Unit, UnitSystem
from engine.checks import ultimate_ids as ids
from engine.checks.flanges import FLANGES, chord_steel, cuts_of
from engine.checks.flow import chord_forces
from engine.checks.sheared import Sheared
from engine.results.girder.used import Used
from engine.section.cuts import Face, FlangeCuts, share_left

_Chord = tuple[str, float, float]  # which moment, its chord force, and the effective depth there


def chord_terms(sheared: Sheared, check: Check, case: int, i: int, used: Used, system: UnitSystem) -> Iterator[Block]:
    if check.id == ids.JOINT.id:
        yield from _joint(sheared, check.governing.part, case, i, used, system)
    for face, identity in FLANGES.items():
        if check.id == identity.id and (cuts := cuts_of(sheared, face)):
            if np.broadcast_to(sheared.hogs, sheared.shear.shape)[case, i] == (face == "top"):
                yield from _steel(sheared, cuts, i, used)
            else:
                yield from _flange(sheared, cuts, used, system)


def averaging_terms(sheared: Sheared, case: int, i: int, used: Used) -> Iterator[Block]:
    """Half the length over which the moment rises, unless point loads stand closer or the shear is steeper."""
    if not (length := used.value_of("Δx")):
        return
    rise, shape = sheared.loaded.rise, sheared.loaded.moment.shape
    zero = solved("x_0", np.broadcast_to(rise.start, shape)[case, i], Unit.SPAN, "where the moment is zero")
    peak = solved(
        "x_M",
        np.broadcast_to(rise.end, shape)[case, i],
        Unit.SPAN,
        "nearest place of its peak, however the loads are arranged",
    )
    half: Expr = abs(peak - zero) / 2
    if length < np.broadcast_to(sheared.loaded.averaging_length, shape)[case, i] - 1e-6:
        largest = solved("M_Ed,max", sheared.loaded.moment_max[case].max(), Unit.MOMENT, "largest moment of that case")
        shear = np.broadcast_to(sheared.web.shear.value, shape)[case, i]
        half = minimum(half, largest / solved(sheared.web.shear.name, abs(shear), Unit.FORCE, "design shear"))
    elif length < float(half) - 1e-6:
        half = minimum(half, solved("a_F", length, Unit.SPAN, "least gap between point loads and supports"))
    if used.ends(line := define("Δx", half, Unit.LENGTH, "longest length over which it may be brought in")):
        yield Working("", (line,))


def _chords(sheared: Sheared, face: Face, case: int | None) -> list[_Chord]:
    """In that combination, or in the worst."""
    loaded, anatomy, forces = sheared.loaded, sheared.anatomy, chord_forces(sheared, face)[1][:, 0]
    moment, steel = (loaded.moment_max, anatomy.below) if face == "top" else (-loaded.moment_min, anatomy.above)
    case = int(forces.argmax()) if case is None else case
    force, depth = float(forces[case]), float(steel.depth[moment[case].argmax()])
    return [("half the largest", force / 2, depth), ("largest", force, depth)]


def _joint(sheared: Sheared, topping: str, case: int, i: int, used: Used, system: UnitSystem) -> Iterator[Block]:
    anatomy, loaded, strengths = sheared.anatomy, sheared.loaded, sheared.anatomy.strengths
    is_beyond = np.cumsum([part.name == topping for part in sheared.stage.parts]) > 0
    chords, depth = _chords(sheared, "top", case), float(anatomy.below.depth[i])
    if used.value_of("ΔF_d") is None and np.broadcast_to(loaded.rise.applies, loaded.moment.shape)[case, i]:
        reached = np.broadcast_to(loaded.at(loaded.moment_max, loaded.rise.end), loaded.moment.shape)[case, i]
        chords = [("largest", max(float(reached) / (0.9 * depth), 1), depth)]
    levels = [float(strengths.block_level(force, "top")) for _, force, _ in chords]
    areas = [strengths.areas_above(level) / strengths.weights for level in levels]
    yield from _blocks(
        sheared, "top", "joint", chords, levels, areas, [each * is_beyond for each in areas], used, system
    )


def _flange(sheared: Sheared, cuts: FlangeCuts, used: Used, system: UnitSystem) -> Iterator[Block]:
    chords, polygons = _chords(sheared, cuts.face, None), np.array(cuts.polygons)
    levels = [float(sheared.anatomy.strengths.block_level(force, cuts.face)) for _, force, _ in chords]
    left, low, right, high = shapely.total_bounds(cuts.polygons)

    def within(x: float) -> list[Array]:
        spans = ((level, high) if cuts.face == "top" else (low, level) for level in levels)
        return [shapely.area(shapely.intersection(polygons, shapely.box(left - 1, a, x, b))) for a, b in spans]

    areas = within(right + 1)
    for k in (k for k, thickness in enumerate(cuts.thickness) if used.has(thickness, Unit.LENGTH)):
        beyond = [own - cuts.webs_left[k] * whole for own, whole in zip(within(cuts.x[k]), areas, strict=True)]
        if found := list(_blocks(sheared, cuts.face, "cut", chords, levels, areas, beyond, used, system)):
            yield from found
            return


def _blocks(
    sheared: Sheared,
    face: Face,
    cut: str,
    chords: list[_Chord],
    levels: list[float],
    areas: list[Array],
    beyond: list[Array],
    used: Used,
    system: UnitSystem,
) -> Iterator[Block]:
    """`areas` are those of each part in each block, and `beyond` what of them sends its force through the cut."""
    stage, strengths = sheared.stage, np.array(sheared.anatomy.strengths.weights)
    shares = [float(strengths @ own / (strengths @ whole)) for own, whole in zip(beyond, areas, strict=True)]
    if not used.has(max(map(abs, shares)), Unit.NONE):
        return
    reached, edge = np.flatnonzero(areas[-1] > 1e-6), stage.top if face == "top" else stage.bottom
    rows: list[tuple[Cell, ...]] = []
    for (label, force, depth), level, whole, own, share in zip(chords, levels, areas, beyond, shares, strict=True):
        parts = (float(each[p]) for p in reached for each in (whole, own * np.sign(share)))
        rows.append(
            (label, 0.9 * depth * force, depth, force, abs(edge - level), *parts, abs(share) * force, abs(share))
        )
    columns = (
        Column("Moment"),
        Column("", Unit.MOMENT, "M"),
        Column("", Unit.LENGTH, "d"),
        Column("", Unit.FORCE, "F"),
        Column("Depth", Unit.LENGTH),
        *(Column("", Unit.AREA, f"A_{n}{mark}") for n in range(1, len(reached) + 1) for mark in ("", ",b")),
        Column("", Unit.FORCE, "F_β"),
        Column("", symbol="β"),
    )
    yield Table(f"Compression block at the {face}, and what lies beyond the {cut}", columns, tuple(rows))
    named = (
        f'f{n} = {Unit.STRESS.text(strengths[p], system)} in "{stage.parts[p].name}"' for n, p in enumerate(reached, 1)
    )
    yield Text(
        f"F = M/(0.9 d) = Σ f·A, with {' and '.join(named)}. The index b marks what lies beyond the {cut}"
        f"{', less the share of any web there' * (cut == 'cut')}: β = Σ f·Ab / Σ f·A, and Fβ = β·F."
        + " The check takes the larger β, and the largest moment's Fβ."
        * (len(rows) > 1)
    )


def _steel(sheared: Sheared, cuts: FlangeCuts, i: int, used: Used) -> Iterator[Block]:
    steel, forces = chord_steel(sheared, cuts.face)
    shares, bars = cuts.share_of_steel(steel, forces)[:, i], len(sheared.stage.layout.effective_section.bars)
    fits = (k for k, h in enumerate(cuts.thickness) if used.has(h, Unit.LENGTH) and used.has(shares[k], Unit.NONE))
    if (k := next(fits, None)) is None:
        return
    own = np.array([share_left(cuts.x, *row)[k] - cuts.webs_left[k] for row in steel])
    own *= np.sign(own @ forces[:, i])
    rows: list[tuple[Cell, ...]] = [
        (f"bars {r + 1}" if r < bars else f"strands {r - bars + 1}", float(force), float(share), float(share * force))
        for r, (force, share) in enumerate(zip(forces[:, i], own, strict=True))
        if force > 1
    ]
    rows.append(("Sum", float(forces[:, i].sum()), float(shares[k]), float(own @ forces[:, i])))
    columns = (
        Column("Row"),
        Column("Design strength, as anchored", Unit.FORCE, "F"),
        Column("Share beyond the cut", symbol="β"),
        Column("Beyond it", Unit.FORCE, "F_β"),
    )
    yield Table(f"Tension chord at the {cuts.face}, and what lies beyond the cut", columns, tuple(rows))
