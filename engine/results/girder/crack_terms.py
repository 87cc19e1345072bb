"""What cracks add to a curvature: one section with and without its tension, and the sum along the cracked length."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.calc.arrays import Array
from engine.calc.blocks import Block, Cell, Column, Table, Text, Working
from engine.calc.formula import define, solved
from engine.calc.units import Unit, UnitSystem
from engine.checks.top_cracks import bar_stress_at_cracks, released_share
from engine.girder.cracking import cracked_shares
from engine.girder.deflection import effective_moduli, with_stiffening
from engine.girder.resistance import solver_input
from engine.girder.state import GirderState, StageState
from engine.results.girder.load_effects import place_of, unit_moment
from engine.section.equilibrium import equilibrium
from engine.section.linear import Linear
from engine.section.state import State
from engine.statics.curvature import deflection_of

_STRIPS = 5
_NEAR = 0.15  # of a strip's width: a station so near its middle stands for it
_NO_FORCE, _NO_MOMENT = 0.5, 500.0  # N and N·mm: less is round-off


class Loading(NamedTuple):
    """A term of a sum of curvatures."""

    sign: int
    loads: str
    moment: Array
    is_sustained: bool


class Cracks(NamedTuple):
    """Those of a stage, under some loadings. With the usage `before`, only what they have grown by since."""

    stage: StageState
    usage: Mapping[str, Array]
    loadings: Sequence[Loading]
    before: Mapping[str, Array] | None = None
    remark: str = ""  # in the title of their table

    def under(self, loading: Loading, usage: Mapping[str, Array]) -> Array:
        forces = np.array([[self.stage.axial], [loading.moment]])
        return np.asarray(with_stiffening(self.stage, usage, forces, loading.is_sustained)[0])

    def curvature(self) -> Array:
        whole = np.zeros_like(self.stage.moment)
        for each in self.loadings:
            whole += each.sign * (self.under(each, self.usage) - (self.under(each, self.before) if self.before else 0))
        return whole


def under_permanent_loads(stage: StageState, is_sustained: bool = True) -> Loading:
    return Loading(1, "permanent", stage.moment, is_sustained)


def _highest(usage: Mapping[str, Array]) -> Array:
    return np.asarray(np.max(list(usage.values()), axis=0))


def _cracked_share(stage: StageState, usage: Array) -> Array:
    return stage.layout.stiffening.cracked_share(usage, _is_later(stage))


def _is_later(stage: StageState) -> bool:
    return stage.day > stage.layout.girder.stages[0].day


def _share_in_words(stage: StageState) -> str:
    rule = stage.layout.stiffening
    beta = rule.sustained if _is_later(stage) else rule.short_term
    return f"u is the highest tension so far over that which cracks it, and ζ = 1 − {beta:g}/u²"


def _both_states(stage: StageState, usage: Mapping[str, Array], loading: Loading, i: int) -> State:
    """A batch of two: with all its tension, and with none in the parts that have cracked."""
    moduli = {part.layout: part.modulus for part in stage.parts}
    if loading.is_sustained:
        moduli = effective_moduli(stage, stage.layout.girder.stages[0].day)
    section = solver_input(stage, "uncracked", np.array([i, i]), moduli=moduli)
    laws = {part.name: Linear(each, np.array([True, usage[part.name][i] <= 1])) for part, each in moduli.items()}
    section = replace(section, parts=tuple(replace(part, law=laws[part.name]) for part in section.parts))
    return equilibrium(section, stage.axial[[i, i]], loading.moment[[i, i]])


class _Fibre(NamedTuple):
    """A face of a part, or the steel of one kind at one level."""

    name: str
    level: float
    area: float | None
    modulus: float
    stresses: Array  # without cracks, and with them


def _slope_of(law: object) -> float:
    assert isinstance(law, Linear)
    return law.modulus


def _faces(both: State, k: int) -> list[_Fibre]:
    part = both.section.parts[k]
    return [
        _Fibre(f"{part.name}, {face}", y, None, _slope_of(part.law), both.part_stress(k, y))
        for face, y in (("top", float(part.shape.top)), ("bottom", float(part.shape.bottom)))
    ]


def _steel(both: State) -> Iterator[_Fibre]:
    layers, areas = both.section.layers, both.layer_areas[:, 0]
    keys = [(layer.kind, float(level)) for layer, level in zip(layers, both.layer_levels[:, 0], strict=True)]
    for key in dict.fromkeys(keys):
        if area := float((own := areas * [each == key for each in keys]).sum()):
            modulus = _slope_of(layers[keys.index(key)].law)
            yield _Fibre(f"{key[0]}s", key[1], area, modulus, own @ both.layer_stresses / area)


def _section_blocks(stage: StageState, both: State, loads: str, i: int, system: UnitSystem) -> Iterator[Block]:
    about, rows = float(both.section.member(0).reference), list[tuple[Cell, ...]]()
    sums = np.zeros((2, 2))

    def add(fibre: _Fibre | str, forces: Array | None = None, moments: Array | None = None) -> None:
        resultants = [[None, None]] * 2 if forces is None else np.array([forces, moments]).T.tolist()
        if isinstance(fibre, str):
            rows.append((fibre, *[None] * 4, *resultants[0], None, None, *resultants[1]))
            return
        before, after = fibre.stresses.tolist()
        strain = float(np.diff(both.plane.at(fibre.level))[0])
        rows.append((*fibre[:4], before, *resultants[0], strain, after, *resultants[1]))

    for k, part in enumerate(both.section.parts):
        for face in _faces(both, k):
            add(face)
        add(f"{part.name}, in all", *(found := np.array([each[k] for each in both.part_resultants])))
        sums += found
    for steel in _steel(both):
        add(steel, *(found := steel.stresses * (steel.area or 0) * np.array([[1], [about - steel.level]])))
        sums += found
    add("Sum", *np.where(np.abs(sums) < [[_NO_FORCE], [_NO_MOMENT]], 0.0, sums))
    whole, cracked = (
        [
            Column("", unit, f"{letter}_{state}")
            for letter, unit in zip("σNM", (Unit.STRESS, Unit.FORCE, Unit.MOMENT), strict=True)
        ]
        for state in ("I", "II")
    )
    columns = (Column("Where"), Column("", Unit.LENGTH, "y"), Column("", Unit.AREA, "A"), Column("", Unit.MODULUS, "E"))
    yield Table(
        f"Uncracked (I) and cracked (II) at {place_of(stage, i, system)}, {loads}",
        (*columns, *whole, Column("", Unit.MICROSTRAIN, "Δε"), *cracked),
        tuple(rows),
    ).without_empty_columns()
    added = Unit.CURVATURE.text(float(np.diff(both.plane.curvature)[0]), system)
    yield Text(
        "σII = σI + E·Δε, but for tension in a cracked part. Both states balance the loads, with moments about "
        f"y = {Unit.LENGTH.text(about, system)}. Δε is one plane, whose slope (Δεbot − Δεtop)/h is Δκ = {added}."
    )


def stepped_cracks(state: GirderState, stage: StageState, i: int, system: UnitSystem) -> Iterator[Block]:
    """What cracks have changed in the time steps, beside tension stiffening on one section with its creep."""
    usage, whole, actual = state.deflections[stage.index].usage, stage.uncracked, stage.actual
    used = float(_highest(usage)[i])
    if used <= 1 or not any(part.opening is not None and part.opening[:, i].any() for part in actual.parts):
        return
    both = _both_states(stage, usage, under_permanent_loads(stage), i)
    if not both.converged.all():
        return
    yield from _section_blocks(stage, both, "permanent, with creep", i, system)
    share = float(_cracked_share(stage, np.array(used)))
    columns, by_hand, stepped = [Column("Method")], list[float](), list[float]()
    for k, (part, uncracked) in enumerate(zip(actual.parts, whole.parts, strict=True)):
        columns += [Column(f"{part.name}:", Unit.STRESS, "Δσ_bot", 3), Column("", Unit.STRESS, "Δσ_top", 3)]
        by_hand += [share * float(np.diff(face.stresses)[0]) for face in reversed(_faces(both, k))]
        stepped += (part.faces - uncracked.faces)[:, i].tolist()
    rows: tuple[tuple[Cell, ...], ...] = (
        ("ζ · (II − I)", *by_hand, share * float(np.diff(both.plane.curvature)[0])),
        ("Time steps", *stepped, float((actual.curvature - whole.curvature)[i])),
    )
    title = f"What cracks change at {place_of(stage, i, system)}, with u = {used:.4g} and ζ = {share:.3g}"
    yield Table(title, (*columns, Column("", Unit.CURVATURE, "Δκ", 3)), rows)
    yield Text(
        f"{_share_in_words(stage)}. The line lets the cracks stand open from the start. The time steps open them when "
        "they form, leave a part its tensile strength until u passes 1.1, and govern.",
        "note",
    )


def top_bars_at_a_crack(stage: StageState, i: int) -> Iterator[Block]:
    at_cracks = bar_stress_at_cracks(stage)[:, i]
    if not len(at_cracks) or at_cracks[row := int(at_cracks.argmax())] <= max(stage.bar_stress[row, i], 0) + 1e-6:
        return
    whole = solved("σ_s,I", stage.uncracked.bar_stress[row, i], Unit.STRESS, f"bar row {row + 1}, uncracked")
    mean = solved("σ_s,m", stage.bar_stress[row, i], Unit.STRESS, "its mean in the time steps")
    share = solved("ζ_t", released_share(stage)[i], Unit.NONE, "share of the top's tension released, at least 0.5")
    yield Working("", (define("σ_s,G", whole + (mean - whole) / share, Unit.STRESS, "at a crack, permanent loads"),))


def strip_blocks(cracks: Cracks, i: int, system: UnitSystem) -> Iterator[Block]:
    """By virtual work, over equal strips of the length in which cracks add to the deflection at `i`."""
    stage, loadings, whole = cracks.stage, cracks.loadings, cracks.curvature()
    x, usage = stage.layout.x, _highest(cracks.usage)
    usages = {"": usage} | ({"_0": _highest(cracks.before)} if cracks.before else {})
    cracked = np.max([cracked_shares(each, x) for each in cracks.usage.values()], axis=0)
    fine = np.linspace(x[0], x[-1], 2001)
    is_open = np.abs(np.interp(fine, x, whole)) > 1e-3 * np.abs(whole).max()
    if not len(opened := fine[is_open & (np.interp(fine, x, usage) > 1)]):
        return
    strips = _STRIPS * len(usages)  # new cracks crowd at the ends of the old ones
    width = len(opened) * float(fine[1] - fine[0]) / strips
    # A station at a crack's front has only a share of its length cracked.
    weight, has = cracked * _cracked_share(stage, np.maximum(usage, 1 + 1e-9)), cracked > 1e-6
    bare = [cracks.under(each, cracks.usage)[has] / weight[has] for each in loadings]
    levels = {each.loads: each.moment for each in loadings}
    rows, sags, inside = list[tuple[Cell, ...]](), dict[int, float](), np.flatnonzero(usage > 1)
    total = 0.0
    for place in opened[((np.arange(strips) + 0.5) * len(opened) / strips).astype(int)].tolist():
        nearest = int(inside[np.abs(x[inside] - place).argmin()])
        place = float(x[nearest]) if abs(x[nearest] - place) < _NEAR * width else place
        lever = unit_moment(stage, i, place)
        used = np.array([np.interp(place, x, each) for each in usages.values()])
        shares = _cracked_share(stage, used)
        moments = (float(np.interp(place, x, moment)) for moment in levels.values())
        added = [round(float(np.interp(place, x[has], each)), 11) for each in bare]
        sag = (
            float(shares[0] - shares[1:].sum()) * float(np.dot([each.sign for each in loadings], added)) * lever * width
        )
        total, sags[nearest] = total + sag, abs(sag)
        rows.append((place, lever, *np.array([used, shares]).T.ravel().tolist(), *moments, *added, sag))
    blank = [None] * (len(rows[0]) - 2)
    rows += [("Sum", *blank, total), ("Integrated", *blank, float(deflection_of(whole, x, stage.supports)[i]))]
    numbers = {loads: number for number, loads in enumerate(levels, 1)}
    names = [f"Δκ_{numbers[each.loads]}" + ",∞" * each.is_sustained for each in loadings]
    columns = (
        Column("", Unit.SPAN, "x"),
        Column("", Unit.LENGTH, "m"),
        *(Column("", symbol=letter + when) for when in usages for letter in "uζ"),
        *(Column("", Unit.MOMENT, f"M_{number}") for number in numbers.values()),
        *(Column("", Unit.CURVATURE, name) for name in names),
        Column("", Unit.LENGTH, "δ"),
    )
    yield Table(
        f'What cracks add at "{stage.name}", by strips' + f": {cracks.remark}" * bool(cracks.remark),
        columns,
        tuple(rows),
    )
    signed = " ".join(
        f"{'+−'[one.sign < 0]} {name.replace('_', '')}" for one, name in zip(loadings, names, strict=True)
    )
    yield Text(
        f"δ = {'(ζ − ζ0)' if cracks.before else 'ζ'} · ({signed.removeprefix('+ ')}) · m · Δx, with "
        f"Δx = {Unit.LENGTH.text(width, system)}. m is the moment of a unit load at the station. "
        f"{_share_in_words(stage)}{'; u0 is that before the variable loads came' * bool(cracks.before)}. "
        "Δκ is the curvature of the section without tension less that with it"
        + ", at ∞ with the creep of the concrete" * any(each.is_sustained for each in loadings)
        + f". Loads: {'; '.join(f'{number}, {loads}' for loads, number in numbers.items())}."
    )
    if cracks.remark and not cracks.before:
        yield Text(
            "The strips release today's uncracked stress at once, from today's section. Cracks that opened before a "
            "topping, or before much of the creep and shrinkage, add another amount: the table of causes has that of "
            "the time steps, which govern."
        )
    j = max(sags, key=sags.__getitem__)  # one section is worked: that of the strip and the loading that add most
    loading = loadings[int(np.argmax([abs(np.interp(x[j], x[has], each)) for each in bare]))]
    if (both := _both_states(stage, cracks.usage, loading, j)).converged.all():
        yield from _section_blocks(stage, both, loading.loads + ", with creep" * loading.is_sustained, j, system)
