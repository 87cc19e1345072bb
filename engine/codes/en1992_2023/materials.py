"""Materials under EN 1992-1-1:2023, for a reference age of 28 days."""

from dataclasses import replace
from functools import cached_property

from engine.calc.formula import Expr, Symbol, define, given, minimum, ratio, where
from engine.calc.parameters import Parameter
from engine.calc.sources import Clause, Origin
from engine.calc.units import Unit
from engine.codes.en1992_2004 import lightweight
from engine.codes.en1992_2004 import materials as en2004
from engine.codes.en1992_2023.creep import Creep
from engine.materials import fallbacks
from engine.materials.rules import ConcreteAtAge, MaterialRules, Strength
from engine.model.materials import Concrete

_EN = "EN 1992-1-1:2023"
PARTIAL_FACTORS = Clause(_EN, "Table 4.3", "Partial factors for materials", "FracHinge")
STRENGTHS = Clause(_EN, "Table 5.1", "Strengths of concrete", "structuralcodes")
MODULUS = Clause(_EN, "5.1.4 (5.1)", "Modulus of concrete", "structuralcodes")
DESIGN_STRENGTH = Clause(_EN, "5.1.6 (5.3)-(5.5)", "Design strengths of concrete", "structuralcodes")
AGEING = Clause(_EN, "Annex B", "Strengths and modulus by age")
LAW = Clause(_EN, "8.1.2 (8.4)", "Parabola-rectangle law", "structuralcodes")

GAMMA_C = Parameter("gamma_c", "γ_C", 1.5, "partial factor for concrete", PARTIAL_FACTORS, 1, 2, is_safety_factor=True)
GAMMA_S = Parameter("gamma_s", "γ_S", 1.15, "partial factor for steel", PARTIAL_FACTORS, 1, 1.5, is_safety_factor=True)
GAMMA_STRAND = replace(en2004.GAMMA_STRAND, symbol="γ_S,p", clause=PARTIAL_FACTORS, follows=GAMMA_S)
K_TC = Parameter(
    "k_tc",
    "k_tc",
    1.0,
    "factor on compression; unless it is set, a girder takes 0.85 for concrete loaded before 90 days",
    DESIGN_STRENGTH,
    0.8,
    1,
    is_safety_factor=True,
)
LATE_LOADING = 90
K_TT = Parameter("k_tt", "k_tt", 0.8, "long-term factor, tension", DESIGN_STRENGTH, 0.7, 1, is_safety_factor=True)
K_E = Parameter("k_E", "k_E", 9500, "modulus coefficient for the aggregate; 9500 is quartzite's", MODULUS, 5000, 13_000)
USABLE_STRAIN = Parameter(
    "k_ud",
    "k_ud",
    0.9,
    "share of the steel's rupture strain that is used",
    Clause("EN 1992-1-1:2004", "3.2.7, 3.3.6"),
    0.3,
    1,
    is_safety_factor=True,
)


class Materials(lightweight.Lightweight):
    parameters = (GAMMA_C, GAMMA_S, K_TC, K_TT, K_E, lightweight.ALPHA_LC, USABLE_STRAIN, GAMMA_STRAND)
    strength_range = (12, 100)
    law_type = "parabola-rectangle"
    creep_model = Creep

    def loaded_at(self, age: float) -> MaterialRules:
        is_early = age < LATE_LOADING and not self.on_mean_basis and K_TC.key not in self.overrides
        return self._loaded_early if is_early else self

    @cached_property
    def _loaded_early(self) -> MaterialRules:
        return _LoadedEarly(self.basis, self.overrides)

    def _sustained_factor(self) -> Symbol:
        return self.value_of(K_TC)

    def mean_strength(self, fck: Symbol) -> Symbol:
        return define("f_cm", fck + 8, Unit.STRESS, "mean compressive strength", STRENGTHS)

    def strength_gain(self, spec: Concrete, age: Symbol) -> Symbol:
        by_class = {"S": (0.6, 0.5, 0.4), "N": (0.5, 0.4, 0.3), "R": (0.3, 0.2, 0.1)}[spec.cement_class]
        s = by_class[(spec.fck > 35) + (spec.fck >= 60)]
        return fallbacks.exponential_gain("β_cc", fallbacks.maturity(age, spec.heat_curing), s, AGEING)

    def young_strength(self, fck: Symbol, fcm: Symbol, gain: Symbol) -> Expr:
        return gain * fcm - fallbacks.MARGIN

    def tensile_strength(self, strength: Strength) -> Symbol:
        fck = strength.characteristic
        value = where(fck <= 50, 0.3 * fck ** ratio(2, 3), 1.1 * fck ** ratio(1, 3))
        return define("f_ctm", value, Unit.STRESS, "mean tensile strength", STRENGTHS)

    def modulus(self, strength: Strength, spec: Concrete) -> Symbol:
        value = self.value_of(K_E) * strength.mean ** ratio(1, 3)
        modulus = define("E_cm", value, Unit.MODULUS, "secant modulus", MODULUS)
        return lightweight.times(lightweight.stiffness_factor(spec), modulus)

    def aged_tensile_strength(self, mature: Symbol, gain: Symbol, age: Symbol) -> Symbol:
        return define("f_ctm", gain**0.6 * mature, Unit.STRESS, "mean tensile strength", AGEING)

    def aged_modulus(self, mature: Symbol, gain: Symbol, spec: Concrete) -> Symbol:
        return define("E_cm", gain ** ratio(1, 3) * mature, Unit.MODULUS, "secant modulus", AGEING)

    def creep_modulus(self, mature: float, strength: Strength) -> float:
        return 1.05 * mature

    def lower_tensile_strength(self, fctm: Symbol) -> Symbol:
        return define("f_ctk,0.05", 0.7 * fctm, Unit.STRESS, "lower tensile strength", STRENGTHS)

    def design_strength(self, fck: Symbol, spec: Concrete | None) -> Symbol:
        brittleness = define(
            "η_cc", minimum((40 / fck) ** ratio(1, 3), 1), Unit.NONE, "brittleness factor", DESIGN_STRENGTH
        )
        sustained = self._sustained_factor()
        if lightweight.is_light(spec):
            sustained = min(self.value_of(lightweight.ALPHA_LC), sustained, key=float)
        value = brittleness * sustained * fck / self.value_of(GAMMA_C)
        return define("f_cd", value, Unit.STRESS, "design compressive strength", DESIGN_STRENGTH)

    def design_tensile_strength(self, fctk: Symbol, spec: Concrete | None) -> Symbol:
        value = self.value_of(K_TT) * fctk / self.value_of(GAMMA_C)
        return define("f_ctd", value, Unit.STRESS, "design tensile strength", DESIGN_STRENGTH)

    def law_numbers(self, concrete: ConcreteAtAge) -> dict[str, Symbol]:
        numbers = {
            "fc": concrete.fcd,
            "eps_c": given("ε_c2", 0.002, Unit.STRAIN, "strain at the peak", Origin.CODE, LAW),
            "eps_cu": given("ε_cu", 0.0035, Unit.STRAIN, "crushing strain", Origin.CODE, LAW),
            "n": given("n", 2, Unit.NONE, "exponent of the parabola", Origin.CODE, LAW),
        }
        return lightweight.with_less_strain(numbers, concrete)

    def steel_factor(self) -> Symbol:
        return self.value_of(GAMMA_S)

    def strand_factor(self) -> Symbol:
        return self.value_of(GAMMA_STRAND) if GAMMA_STRAND.key in self.overrides else self.steel_factor()

    def usable_strain(self) -> Symbol:
        return self.value_of(USABLE_STRAIN)


class _LoadedEarly(Materials):
    def _sustained_factor(self) -> Symbol:
        return given(K_TC.symbol, 0.85, Unit.NONE, "for a design load before 90 days", Origin.CODE, DESIGN_STRENGTH)
