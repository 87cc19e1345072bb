"""Creep and shrinkage to EN 1992-1-1:2004, 3.1.4 and annex B."""

from functools import cached_property

import numpy as np

from engine.calc.arrays import Array
from engine.calc.formula import Symbol, define, exp, given, maximum, minimum, ratio, sqrt
from engine.calc.sources import Clause, Origin
from engine.calc.units import Unit
from engine.codes.en1992_2004 import lightweight
from engine.materials import fallbacks
from engine.materials.creep_model import CreepModel
from engine.model.materials import Concrete

_EN = "EN 1992-1-1:2004"
CREEP = Clause(_EN, "B.1", "Creep coefficient", "structuralcodes")
DRYING = Clause(_EN, "3.1.4(6), B.2", "Drying shrinkage", "structuralcodes")
AUTOGENOUS = Clause(_EN, "3.1.4 (3.11)-(3.13)", "Autogenous shrinkage", "structuralcodes")


def adjusted_loading_age(loaded_at: Symbol, spec: Concrete, clause: Clause) -> Symbol:
    age = fallbacks.maturity(loaded_at, spec.heat_curing)
    power = {"S": -1, "N": 0, "R": 1}[spec.cement_class]
    adjusted = age * (9 / (2 + age**1.2) + 1) ** power if power else age
    return define("t_0,adj", maximum(adjusted, 0.5), Unit.DAYS, "age at loading, adjusted for the cement", clause)


class Creep(CreepModel):
    @cached_property
    def _constants(self) -> tuple[Symbol, Symbol]:
        rh, size = self.humidity, self.size
        strength = define("α", minimum(35 / self.fcm, 1), Unit.NONE, "35 MPa over the mean strength, at most 1", CREEP)
        by_humidity = (1 + (1 - rh / 100) / (0.1 * size ** ratio(1, 3)) * strength**0.7) * strength**0.2
        delay = minimum(1.5 * (1 + (0.012 * rh) ** 18) * size + 250 * sqrt(strength), 1500 * sqrt(strength))
        return (
            define("φ_RH", by_humidity, Unit.NONE, "factor for the humidity", CREEP),
            define("β_H", delay, Unit.DAYS, "time constant of creep", CREEP),
        )

    def _age_factor(self, loaded_at: Symbol) -> Symbol:
        factor = 1 / (0.1 + adjusted_loading_age(loaded_at, self.spec, CREEP) ** 0.2)
        return define("β_t0", factor, Unit.NONE, "factor for the age at loading", CREEP)

    def loading_age_factor(self, loaded_at: Symbol) -> Array:
        return self._age_factor(loaded_at).value

    def creep(self, age: Symbol, loaded_at: Symbol) -> Symbol:
        by_humidity, delay = self._constants
        notional = by_humidity * 16.8 / sqrt(self.fcm) * self._age_factor(loaded_at)
        final = define("φ_0", notional, Unit.NONE, "notional creep coefficient", CREEP)
        final = lightweight.times(lightweight.creep_factor(self.spec), final)
        duration = age - loaded_at
        return define("φ", final * (duration / (delay + duration)) ** 0.3, Unit.NONE, "creep coefficient", CREEP)

    @cached_property
    def _drying(self) -> tuple[Symbol, Symbol]:
        a1, a2 = {"S": (3, 0.13), "N": (4, 0.12), "R": (6, 0.11)}[self.spec.cement_class]
        by_humidity = define(
            "β_RH", 1.55 * (1 - (self.humidity / 100) ** 3), Unit.NONE, "factor for the humidity", DRYING
        )
        cement = given("α_ds1", a1, Unit.NONE, "coefficient for the cement", Origin.CODE, DRYING)
        unrestrained = 0.85 * (220 + 110 * cement) * exp(-a2 * self.fcm / 10) * 1e-6 * by_humidity
        basic = define("ε_cd,0", unrestrained, Unit.MICROSTRAIN, "basic drying shrinkage", DRYING)
        basic = lightweight.times(lightweight.shrinkage_factor(self.spec), basic)
        table = np.interp(self.size.value, (100, 200, 300, 500), (1.0, 0.85, 0.75, 0.70))
        return basic, given("k_h", table, Unit.NONE, "factor for the size", Origin.CODE, DRYING)

    def drying_shrinkage(self, age: Symbol) -> Symbol:
        (basic, by_size), drying = self._drying, maximum(age - self.drying_from, 0)
        strain = drying / (drying + 0.04 * self.size**1.5) * by_size * basic
        return define("ε_cd", strain, Unit.MICROSTRAIN, "drying shrinkage", DRYING)

    def autogenous_shrinkage(self, age: Symbol) -> Symbol:
        strain = 2.5 * maximum(self.fck - 10, 0) * 1e-6 * (1 - exp(-0.2 * sqrt(age)))
        return define("ε_ca", strain, Unit.MICROSTRAIN, "autogenous shrinkage", AUTOGENOUS)
