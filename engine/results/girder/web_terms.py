"""The stresses in an uncracked prestressed web under the design loads, at the level where it cracks first."""

from collections.abc import Iterator
from typing import get_args

import numpy as np

from engine.calc.blocks import Block, Working
from engine.calc.formula import Expr, Symbol, define, maximum, minimum, solved, total
from engine.calc.units import Unit, UnitSystem
from engine.checks.sheared import Sheared
from engine.codes.webs import Search
from engine.girder.state import PartState
from engine.results.girder.stress_tables import stress_blocks
from engine.results.girder.stress_terms import prestress_term
from engine.results.girder.used import Used
from engine.section.cuts import Weighted


def web_terms(sheared: Sheared, case: int, i: int, used: Used, system: UnitSystem) -> Iterator[Block]:
    """Each line is printed only if it ends in a value that the check has used."""
    if not sheared.stage.layout.strands.rows:
        return
    web, part = _Web(sheared, case, i), sheared.stage.parts[0]
    found = web.at_the_faces() if used.value_of("σ_ct") is not None else []
    if used.value_of("σ_cy") is not None:
        tried = (sheared.uncracked.levels(search)[:, 0] for search in get_args(Search))
        levels = {float(row[min(i, len(row) - 1)]) for rows in tried for row in rows}
        if (y := next((y for y in sorted(levels) if used.ends(web.compression(y))), None)) is not None:
            found += [web.compression(y), web.lever(y), web.transfer(y)]
    lines = [Working("", (symbol,)) for symbol in found if float(symbol) and used.ends(symbol)]
    if lines:
        yield from stress_blocks(sheared.stage, part, i, system, slow_transfer=True, is_brief=True)
        yield from lines


class _Web:
    """At one station, in one combination."""

    def __init__(self, sheared: Sheared, case: int, i: int) -> None:
        self.sheared, self.case, self.i = sheared, case, i
        self.stage, self.loaded, self.part = sheared.stage, sheared.loaded, sheared.stage.parts[0]
        own = self.part.layout
        self.faces = {"bot": own.bottom, "top": own.top}
        self.height = solved("h_g", own.top - own.bottom, Unit.LENGTH, "precast height")
        self.force = solved("N_Ed", self._here(self.loaded.tension), Unit.FORCE, "design axial tension")
        self.prestress = prestress_term(self.stage, self.part, i, slow_transfer=True)
        self.plain = {face: self._design_stress(face, self.loaded.moment, "with the shear") for face in self.faces}
        self.unrestrained = {face: self._without_restraint(face) for face in self.faces}

    def _here(self, values: np.ndarray) -> float:
        return float(np.broadcast_to(values, self.loaded.moment.shape)[self.case, self.i])

    def _modulus(self, face: str, parts: list[PartState] | None = None, k: int = 0) -> Symbol:
        if parts is None:
            section, name, meaning = self.stage.section, f"W_{face}", "at this stage"
        else:
            section = self.stage.layout.section_of({one.layout: one.modulus for one in parts})
            name, meaning = f"W_{k},{face}", "with strands, before the topping"
        with np.errstate(divide="ignore"):
            modulus = 1 / section.stress_per_moment(self.faces[face], self.part.modulus)[self.i]
        return solved(name, modulus, Unit.SECTION_MODULUS, meaning)

    def _carried(self, moment: np.ndarray) -> Iterator[tuple[int, list[PartState], Symbol, Symbol]]:
        for k, (parts, carried, _) in enumerate(self.loaded.carried, 1):
            factor = solved(f"γ_{k}", self._here(self.loaded.factor_on(carried, moment)), Unit.NONE, "its factor")
            yield k, parts, factor, solved(f"M_{k}", carried[self.i], Unit.MOMENT, "carried before the topping")

    def _axial(self, face: str, force: Symbol) -> list[Expr]:
        area = 1 / self.stage.stress_per_axial(self.faces[face], self.part.modulus)[self.i]
        return [force / solved(f"A_{face}", area, Unit.AREA, "allowing for its lever")] if float(force) else []

    def _design_stress(self, face: str, moment: np.ndarray, which: str, name: str = "") -> Symbol:
        stage, i, today = self.stage, self.i, self._modulus(face)
        rest = stage.stress(self.part, self.faces[face], slow_transfer=True)[i]
        design = solved("M_Ed,x" if name else "M_Ed", self._here(moment), Unit.MOMENT, f"design moment, {which}")
        terms: list[Expr] = [
            solved(f"σ_{face}", rest, Unit.STRESS, "permanent"),
            (design - solved("M_G", stage.moment[i], Unit.MOMENT, "permanent")) / today,
        ]
        terms += [
            (factor - 1) * carried * (1 / self._modulus(face, parts, k) - 1 / today)
            for k, parts, factor, carried in self._carried(moment)
        ]
        added = solved("ΔN", float(self.force) - stage.axial[i], Unit.FORCE, "axial tension beyond the permanent one")
        stress = total(*terms, *self._axial(face, added))
        return define(name or f"σ_d,{face}", stress, Unit.STRESS, "under the design loads")

    def _without_restraint(self, face: str) -> Symbol:
        stress = solved(f"σ_P,{face}", self.prestress.at(self.faces[face]), Unit.STRESS, "from the prestress")
        terms: list[Expr] = [stress]
        rest: Expr = solved("M_Ed", self._here(self.loaded.moment), Unit.MOMENT, "design moment, with the shear")
        for k, parts, factor, carried in self._carried(self.loaded.moment):
            terms.append(factor * carried / self._modulus(face, parts, k))
            rest = rest - factor * carried
        whole = total(*terms, rest / self._modulus(face), *self._axial(face, self.force))
        return define(f"σ_e,{face}", whole, Unit.STRESS, "without the topping's restraint, which may not help")

    def at_the_faces(self) -> list[Symbol]:
        hogs = self._here(self.sheared.hogs)
        face, moment = ("top", self.loaded.moment_min) if hogs else ("bot", self.loaded.moment_max)
        return [self._design_stress(face, moment, "largest", "σ_ct")]

    def compression(self, y: float) -> Symbol:
        level = solved("y", y - self.faces["bot"], Unit.LENGTH, "above the soffit, where the web cracks first")
        tried = (self.plain, self.unrestrained) if self.loaded.carried else (self.plain,)
        stresses = [-each["bot"] - (each["top"] - each["bot"]) * level / self.height for each in tried]
        return define("σ_cy", min(stresses, key=float), Unit.STRESS, "compression there")

    def _flow(self, parts: list[PartState], y: float, name: str, whose: str) -> Expr:
        first, inertia = self._moments(parts, y, name, whose)
        return first / inertia

    def _moments(self, parts: list[PartState], y: float, name: str, whose: str) -> tuple[Symbol, Symbol]:
        section = Weighted.of([one.layout.part for one in parts], [one.modulus / self.part.modulus for one in parts])
        above = float(section.flow_per_shear(y)) * section.inertia
        first = solved(f"S_{name}", above, Unit.SECTION_MODULUS, f"first moment above y, {whose}")
        return first, solved(f"I_{name}", section.inertia, Unit.INERTIA, f"of the concrete, {whose}")

    def lever(self, y: float) -> Symbol:
        loaded, (first, inertia) = self.loaded, self._moments(list(self.stage.parts), y, "c", "at this stage")
        whole, shear = first / inertia, self.sheared.web.shear
        flow = whole
        design = solved(shear.name, max(self._here(shear.value), 1), Unit.FORCE, shear.meaning)
        for k, (parts, _, carried) in enumerate(loaded.carried, 1):
            own = self._here(loaded.factor_on(carried, loaded.shear) * carried * np.sign(loaded.shear))
            share: Expr = solved(f"V_{k}", own, Unit.FORCE, "factored, carried before the topping") / design
            share = share if 0 <= float(share) <= 1 else minimum(maximum(share, 0), 1)
            flow = flow + share * (self._flow(parts, y, str(k), "before the topping") - whole)
        lever = 1 / flow if loaded.carried else inertia / first
        return define("z_I", lever, Unit.LENGTH, "I/S, each load on its own section")

    def transfer(self, y: float) -> Symbol:
        """The strands' force grows along the girder, and so does the compression above that level."""
        strands, own = self.stage.layout.strands, self.part.layout
        rates = self.sheared.uncracked.transfer_rates()[:, self.i] * (-1 if self._here(self.loaded.shear) < 0 else 1)
        sizes = np.array([steel.spec.diameter for steel in strands.materials])
        levels, shape = strands.level[:, self.i], self.sheared.anatomy.precast
        is_above = np.clip((levels - y) / sizes + 0.5, 0, 1)
        rate = solved("p", rates.sum(), Unit.LINE_LOAD, "Σ A·σp/lpt2 of the rows that are taking hold")
        lever = rates @ (own.centroid - levels) / rates.sum() if rates.sum() else 0.0
        share = solved("A_y", shape.area_above(y), Unit.AREA, "precast concrete above y") / solved(
            "A_g", own.area, Unit.AREA, "all of it"
        )
        bending = solved("e", lever, Unit.LENGTH, "their eccentricity") * self._flow([self.part], y, "g", "precast")
        flow = rate * (share - bending)
        if rates @ is_above:
            flow = flow - solved("p_y", rates @ is_above, Unit.LINE_LOAD, "of p, the rows above y")
        width = solved("b_y", shape.width_at(y), Unit.LENGTH, "width there")
        return define("τ_cp", flow / width, Unit.STRESS, "shear stress from the transfer of prestress")
