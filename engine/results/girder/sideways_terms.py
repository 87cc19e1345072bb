"""A girder that nothing holds sideways: its lateral stiffness, the moment that bends it, and a corner's stress."""

from collections.abc import Iterator
from statistics import fmean

from engine.calc.blocks import Block, Cell, Column, Table, Text, Working
from engine.calc.formula import Expr, Symbol, define, solved
from engine.calc.units import Unit, UnitSystem
from engine.girder.free_bending import FreeBending, free_bending, outline_of
from engine.girder.handling import hooks_of
from engine.girder.state import PartState, StageState
from engine.results.girder.handling_terms import weight_on
from engine.results.girder.stress_tables import stress_blocks
from engine.results.girder.used import Used

_NO_MOMENT = 1e3  # N·mm


def _second_moments(free: FreeBending, i: int, scale: float, meaning: str) -> tuple[Symbol, Symbol, Symbol]:
    """I_x, I_xy and I_lat."""
    strong, product = scale * free.strong[i], scale * free.lean[i] * free.strong[i]
    about_x = solved("I_x", strong, Unit.INERTIA, f"{meaning}, about the horizontal axis")
    about_y = solved(
        "I_y", scale * free.inertia[i] + product**2 / strong, Unit.INERTIA, f"{meaning}, about the vertical axis"
    )
    mixed = solved("I_xy", product, Unit.INERTIA, "its product of inertia")
    lateral: Expr = about_y - mixed**2 / about_x if abs(free.lean[i]) > 1e-9 else about_y
    return about_x, mixed, define("I_lat", lateral, Unit.INERTIA, "second moment for free lateral bending")


def _held(stage: StageState, free: FreeBending, i: int) -> Table:
    """The moment about the vertical axis of all that acts within the section while it is kept straight."""
    strands, across, rows = stage.layout.strands, float(free.across[i]), list[tuple[str, Cell, Cell, float]]()
    for part in stage.parts:
        outline = outline_of(part.layout.part)
        force = part.layout.area * float(part.stress.at(outline.centre[1])[i])
        lever, bent = float(outline.centre[0]) - across, float(part.stress.slope[i] * outline.moments[1])
        rows.append((f"{part.name}: its mean stress", force, lever, force * lever))
        rows.append((f"{part.name}: Ixy · (σtop − σbot)/h, of the outline", None, None, bent))
    for r, (row, pull) in enumerate(zip(strands.rows, stage.strand_forces()[:, i].tolist(), strict=True)):
        rows.append((f"strands {r + 1}", pull, fmean(row.x) - across, pull * (fmean(row.x) - across)))
    rows.append(
        ("bars, and concrete that steel displaces", None, None, float(free.held[i]) - sum(row[3] for row in rows))
    )
    columns = (
        Column("Of"),
        Column("", Unit.FORCE, "N"),
        Column("From the centroid", Unit.LENGTH),
        Column("", Unit.MOMENT, "M"),
    )
    kept = (*(row for row in rows if abs(row[3]) > _NO_MOMENT), ("Sum", None, None, float(free.held[i])))
    return Table("The lateral moment that would keep it straight", columns, kept).without_empty_columns()


def _lines(
    stage: StageState, part: PartState, i: int, added: Symbol | None, factor: float
) -> Iterator[tuple[float, Symbol, Symbol, Symbol]]:
    """For each corner: its level, then M_lat, u and I_lat."""
    free = free_bending(stage)
    about_x, mixed, lateral = _second_moments(free, i, stage.parts[0].modulus / part.modulus, "transformed")
    moment: Expr = -solved("M_h", free.held[i], Unit.MOMENT, "that would keep it straight")
    if factor != 1:
        share = solved("M_h,P", free.by_prestress[i], Unit.MOMENT, "of it, from the prestress")
        moment = moment - (solved("r", factor, Unit.NONE, "factor on the prestress") - 1) * share
    if added is not None:
        moment = moment + mixed / about_x * added
    released = define("M_lat", moment, Unit.MOMENT, "lateral moment, as nothing holds it sideways")
    centre_x = solved("x_g", free.across[i], Unit.LENGTH, "of the centroid")
    centre_y = solved("y_g", free.centroid[i], Unit.LENGTH, "of the centroid")
    for x, y in outline_of(part.layout.part).corners.tolist():
        side, level = solved("x_k", x, Unit.LENGTH, "of the corner"), solved("y_k", y, Unit.LENGTH, "of the corner")
        lever = side - centre_x - mixed / about_x * (level - centre_y)
        yield y, released, define("u", lever, Unit.LENGTH, "from that moment's neutral axis to the corner"), lateral


def corner_terms(stage: StageState, part: PartState, i: int, used: Used) -> Iterator[Block]:
    """For a stress that is checked at a corner."""
    if used.value_of("M_lat") is None:
        return
    value = used.value_of("ΔM")
    added = None if value is None else solved("ΔM", value, Unit.MOMENT, "moment beyond the permanent one")
    for y, *lines in _lines(stage, part, i, added, used.value_of("r") or 1.0):
        if all(map(used.ends, lines)):
            yield _held(stage, free_bending(stage), i)
            yield from (Working("", (line,)) for line in lines)
            if part.layout.bottom < y < part.layout.top:
                yield Text("The corner's stress before it bends sideways lies on the line between σbot and σtop.")
            return


def hanging_corner_terms(stage: StageState, i: int, used: Used, system: UnitSystem) -> Iterator[Block]:
    """The gross section's lateral stiffness and, if it bends sideways unaided, the stress at the corner."""
    if used.ends(gross := _second_moments(free_bending(stage, gross=True), i, 1, "of the outline")[2]):
        yield Working("", (gross,))
    part, girder = stage.parts[0], stage.layout.girder
    if (hooks := hooks_of(girder)) is None:
        return
    rest = solved("M_0", stage.moment[i], Unit.MOMENT, "at rest")
    added = define("ΔM", weight_on(stage, i, hooks) - rest, Unit.MOMENT, "moment beyond the permanent one")
    for y, moment, lever, inertia in _lines(stage, part, i, added, 1.0):
        if abs(float(moment)) < _NO_MOMENT or not (rate := stage.section.stress_per_moment(y, part.modulus)[i]):
            continue
        upright = solved("σ_k", stage.stress(part, y)[i], Unit.STRESS, "permanent, at the corner's level")
        modulus = solved("W", 1 / rate, Unit.SECTION_MODULUS, "for a short-term ΔM, at that level")
        stress = upright + added / modulus + moment * lever.renamed("u_k") / inertia.renamed("I_lat,t")
        if used.ends(line := define("σ_0", stress, Unit.STRESS, "at the corner, before any tilt")):
            yield from stress_blocks(stage, part, i, system)
            yield from (_held(stage, free_bending(stage), i), Working("", (line,)))
            return
