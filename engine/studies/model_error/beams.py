"""Flanged and prestressed test beams, one at a time. Strands are straight, bonded and fully anchored."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from engine.calc.arrays import Array
from engine.calc.formula import Symbol, define, given, solved
from engine.calc.units import Unit
from engine.codes.design_code import DesignCode
from engine.codes.webs import Fibre, Prestress, Search, Stirrups, Web
from engine.materials.laws.choice import code_law
from engine.materials.laws.steel import SteelLaw
from engine.materials.rules import ConcreteAtAge
from engine.materials.steel import ResolvedStrand
from engine.model.materials import Strand
from engine.model.studies.model_error import Specimen
from engine.section.geometry import Profile
from engine.section.inputs import ConcretePart, CrossSection, Layer
from engine.section.ultimate import ultimate
from engine.studies.model_error.assumed import ASSUMED, PLAIN, PROOF_SHARE

# Shares of the height at which a web may crack, as in the girder's check.
_LEVELS = np.linspace(0.15, 0.85, 29)
_TRIALS, _ROUNDS = 41, 4


class _Elastic(NamedTuple):
    area: float
    centroid: float
    inertia: float


@dataclass(frozen=True, eq=False)
class Beam:
    specimen: Specimen
    concrete: ConcreteAtAge
    code: DesignCode

    def __getitem__(self, name: str) -> float:
        return float(getattr(self.specimen, name) or ASSUMED.get(name, 0.0))

    def cracking_moment(self) -> tuple[Symbol, ...]:
        height, whole = given("h", self["h"], Unit.LENGTH, "height"), self._transformed
        strength = self.code.sections.flexural_formula(self.concrete, PLAIN, height, self._shape.form)
        modulus = solved("W", whole.inertia / whole.centroid, Unit.SECTION_MODULUS, "of the transformed section")
        held = solved("σ_cp", -self._stress(0.0), Unit.STRESS, "compression at the soffit from prestress")
        return self.concrete.Ec, define("M_cr", (strength + held) * modulus, Unit.MOMENT, "cracking moment")

    def ultimate_moment(self) -> tuple[Symbol, ...]:
        numbers, shape = self.code.materials.law_numbers(self.concrete), self._shape
        layers = [Layer(level, area, SteelLaw(self["Es"], strength)) for level, area, strength in self._bars]
        if self["Ap"]:
            # The concrete beside the strands is first decompressed.
            prestrain = self["fpe"] / self["Ep"] - self._stress(self._strand_level) / float(self.concrete.Ec)
            layers.append(Layer(self._strand_level, self["Ap"], self._strand.ultimate_law(), prestrain, kind="strand"))
        part = ConcretePart("", shape, code_law(self.code.materials.law_type, numbers))
        moment = ultimate(CrossSection((part,), tuple(layers), shape.centroid)).M.item()
        clause = self.code.sections.bending_clause
        return *numbers.values(), solved("M_u", moment, Unit.MOMENT, "by strain compatibility", clause)

    def shear(self) -> tuple[Symbol, ...]:
        """The least load that the web does not resist, be it half a height from the support or a depth from the load.

        The resistance can drop as the beam cracks in bending, so the load is raised in ever finer steps.
        """
        arms = np.array([min(self["h"], self["a"]) / 2, max(self["a"] - self._depth, self["a"] / 2)])
        low, high = 0.0, self["b"] * self["h"] * self["fcm"]
        for _ in range(_ROUNDS):
            trials = np.linspace(low, high, _TRIALS)
            resists = np.broadcast_to(self._resistance(trials[:, None], arms).value, (_TRIALS, len(arms)))
            first = max(int(np.argmax((resists <= trials[:, None]).any(axis=1))), 1)
            low, high, arm = trials[first - 1], trials[first], arms[resists[first].argmin()]
        at_failure = self._resistance(np.array([[high]]), np.array([arm]))
        return at_failure, solved("V_R", high, Unit.FORCE, "the least shear that exceeds its resistance")

    @cached_property
    def _shape(self) -> Profile:
        top, bottom = (self[t] * (self[b] > self["b"]) for b, t in (("bf", "hf"), ("bt", "ht")))
        strips = [(self["bt"], bottom), (self["b"], self["h"] - top - bottom), (self["bf"], top)]
        widths, depths = np.array([strip for strip in strips if strip[1]]).T
        return Profile(np.append(0.0, np.cumsum(depths)), widths, widths)

    @property
    def _bars(self) -> list[tuple[float, float, float]]:
        """Level, area and strength."""
        layers = ((self["d"], self["As"], self["fy"]), (self["d2"], self["As2"], self["fy2"] or self["fy"]))
        return [(self["h"] - depth, area, strength) for depth, area, strength in layers if area]

    @property
    def _strand_level(self) -> float:
        return self["h"] - (self["dp"] or self["d"])

    @property
    def _depth(self) -> float:
        """To the centroid of the tension steel."""
        return (self["As"] * self["d"] + self["Ap"] * (self["h"] - self._strand_level)) / (self["As"] + self["Ap"])

    @cached_property
    def _strand(self) -> ResolvedStrand:
        proof = self["fpy"] or PROOF_SHARE * self["fpu"]
        spec = Strand(diameter=12.5, area=93, E=self["Ep"], fp01=proof, fpk=self["fpu"])  # its size plays no part
        return ResolvedStrand("", spec, self.code.materials)

    def _section(self, strand_modulus: float) -> _Elastic:
        shape, modulus = self._shape, float(self.concrete.Ec)
        spots = [(shape.centroid, shape.area), (self._strand_level, (strand_modulus / modulus - 1) * self["Ap"])]
        spots += [(level, (self["Es"] / modulus - 1) * area) for level, area, _ in self._bars]
        levels, areas = np.array(spots).T
        centroid = float(areas @ levels / areas.sum())
        return _Elastic(float(areas.sum()), centroid, shape.inertia + float(areas @ (levels - centroid) ** 2))

    @cached_property
    def _transformed(self) -> _Elastic:
        return self._section(self["Ep"])

    @cached_property
    def _net(self) -> _Elastic:
        """What the force after losses acts on."""
        return self._section(0.0)

    def _stress(self, y: float | Array, moment: float | Array = 0.0) -> Array:
        net, whole = self._net, self._transformed
        per_force = 1 / net.area + (self._strand_level - net.centroid) * (y - net.centroid) / net.inertia
        return np.asarray(-self["Ap"] * self["fpe"] * per_force - moment * (y - whole.centroid) / whole.inertia)

    def _resistance(self, shear: Array, arms: Array) -> Symbol:
        """Trials by sections."""
        rules, moment = self.code.verification, shear * arms
        width = given("b_w", self["b"], Unit.LENGTH, "web width")
        depth = solved("d", self._depth, Unit.LENGTH, "depth of the tension steel")
        fyw = given("f_yw", max(self["fyw"], 1), Unit.STRESS, "yield strength of the stirrups")
        area = given("A_sw/s", self["stirrup_ratio"] * self["b"], Unit.AREA_PER_LENGTH, "stirrups per length")
        web = Web(
            self.concrete,
            PLAIN,
            given("d_g", self["dg"], Unit.LENGTH, "largest aggregate"),
            width,
            depth,
            given("h", self["h"], Unit.LENGTH, "height"),
            solved(rules.shear_symbol, shear * np.ones_like(arms), Unit.FORCE, "shear at failure"),
            solved("M", moment, Unit.MOMENT, "moment at the section"),
            given("A_s", self["As"], Unit.AREA, "tension steel"),
            given("A_p", np.full_like(arms, self["Ap"]), Unit.AREA, "strands"),
            given("f_y", self["fy"], Unit.STRESS, "yield strength"),
            (Stirrups("", area, None, fyw, fyw, depth, width, self.concrete),) if self["stirrup_ratio"] else (),
            self._prestress(moment, shear * self["a"]),
            precast_height=self["h"],
        )
        return rules.shear(web).resistance

    def _prestress(self, moment: Array, peak: Array) -> Prestress:
        """The beam's own weight is taken as part of the test load."""
        shape, whole, strand = self._shape, self._transformed, self._strand

        def weakest_fibre(strength: float, search: Search) -> Fibre:
            levels = np.clip([shape.centroid, *shape.levels, *shape.height * _LEVELS], *shape.height * _LEVELS[[0, -1]])
            levels = levels[: 1 if search == "centroid" and len(shape.lower) == 1 else None]
            lever, widths = shape.inertia / shape.first_moment_above(levels, shape.centroid), shape.width_at(levels)
            compression = -self._stress(levels, moment[..., None])
            weakest = ((lever * widths) ** 2 * (strength + compression)).argmin(axis=-1)
            return Fibre(
                solved("z_I", lever[weakest], Unit.LENGTH, "I/S where the web cracks first"),
                solved("b_y", widths[weakest], Unit.LENGTH, "width there"),
                solved("σ_cy", -self._stress(levels[weakest], moment), Unit.STRESS, "compression there"),
            )

        in_web = -self._stress(min(shape.centroid, shape.top - self["hf"] * (self["bf"] > self["b"])), moment)
        return Prestress(
            solved("P", self["Ap"] * self["fpe"], Unit.FORCE, "prestress after losses"),
            solved("A_c", shape.area, Unit.AREA, "area of the concrete"),
            solved("e_p", shape.centroid - self._strand_level, Unit.LENGTH, "its eccentricity"),
            given("σ_p", self["fpe"], Unit.STRESS, "strand stress after losses"),
            strand.fpk,
            strand.fpd,
            strand.E,
            lambda: solved("σ_cw", in_web, Unit.STRESS, "compression in the web at the centroid"),
            weakest_fibre,
            solved("σ_ct", self._stress(0.0, moment), Unit.STRESS, "at the soffit, if uncracked"),
            lambda stress: (stress - self._stress(0.0)) * whole.inertia / whole.centroid,
            solved("V_G", 0, Unit.FORCE, "shear of permanent loads"),
            solved("M_G", 0, Unit.MOMENT, "their moment"),
            solved("V_p", 0, Unit.FORCE, "vertical force of the strands"),
            solved("M_max", peak, Unit.MOMENT, "moment under the load"),
        )
