"""Rules of EN 1992-1-1:2004 that stand in, marked as borrowed, wherever another code has none of its own."""

import math

from engine.calc.formula import Expr, Number, Symbol, define, exp, given, maximum, minimum, sqrt, where
from engine.calc.sources import Clause, Origin
from engine.calc.units import Unit
from engine.model.materials import HeatCuring

_EN = "EN 1992-1-1:2004"
TABLE_3_1 = Clause(_EN, "Table 3.1", "Strength, modulus and strain limits of concrete", "structuralcodes")
STRENGTH_GAIN = Clause(_EN, "3.1.2 (3.1), (3.2)", "Growth of strength with age", "Blueprints")
SARGIN = Clause(_EN, "3.1.5 (3.14)", "Stress-strain curve for nonlinear analysis", "structuralcodes")
BLOCK = Clause(_EN, "3.1.7(3)", "Rectangular stress block", "Blueprints")
MATURITY = Clause(_EN, "B.1 (B.10)", "Age adjusted for the curing temperature", "structuralcodes")
RELAXATION = Clause(_EN, "3.3.2 (3.28), (3.29)", "Relaxation of strand", "Blueprints")
HEAT_LOSS = Clause(_EN, "10.5.2", "Loss of prestress in heat curing", "an unofficial scan of the standard")
# No printed line cites these three, but the list of provisions has them.
YOUNG_STRENGTH = Clause(_EN, "3.1.2(5)", "Characteristic strength before 28 days", "an unofficial scan of the standard")
NONLINEAR_CREEP = Clause(_EN, "3.1.4(4) (3.7)", "Creep at high stress", "Blueprints")
HEAT_RELAXATION = Clause(_EN, "10.3.2.1", "Relaxation added by heat curing")

ROOM_TEMPERATURE = 20.0
MARGIN = 8.0  # from the characteristic strength to the mean
# Bond takes no more from the concrete than this mean tensile strength, that of C60/75.
MOST_TENSION_FOR_BOND = 2.12 * math.log(1 + 68 / 10)
_HIGHEST_CLASS = 90


def mean_strength(fck: Symbol) -> Symbol:
    return define("f_cm", fck + MARGIN, Unit.STRESS, "mean compressive strength", TABLE_3_1)


def exponential_gain(name: str, age: Symbol, s: float, clause: Clause) -> Symbol:
    rate = given("s", s, Unit.NONE, "coefficient for the cement", Origin.CODE, clause)
    return define(
        name, exp(rate * (1 - sqrt(28 / age))), Unit.NONE, "strength at this age over that at 28 days", clause
    )


def maturity(age: Symbol, curing: HeatCuring | None) -> Symbol:
    if curing is None:
        return age
    temperature = given("T_max", curing.temperature, Unit.TEMPERATURE, "curing temperature")
    heated = minimum(age, given("t_heat", curing.hours / 24, Unit.DAYS, "time of heat curing"))
    adjusted = age + heated * (exp(13.65 - 4000 / (273 + temperature)) - 1)
    return define(
        f"{age.name},T" if "_" in age.name else f"{age.name}_T",
        adjusted,
        Unit.DAYS,
        "age adjusted for heat curing",
        MATURITY,
    )


def _high_strength(f: Symbol) -> tuple[Expr, Expr]:
    capped = minimum(f, _HIGHEST_CLASS)
    return capped - 50, ((90 - capped) / 100) ** 4


def parabola_numbers(f: Symbol, clause: Clause = TABLE_3_1) -> dict[str, Symbol]:
    above, q = _high_strength(f)
    peak = where(f <= 50, 0.002, (2 + 0.085 * above**0.53) / 1000)
    crushing = define("ε_cu2", where(f <= 50, 0.0035, (2.6 + 35 * q) / 1000), Unit.STRAIN, "crushing strain", clause)
    return {
        "eps_c": define("ε_c2", peak, Unit.STRAIN, "strain at the peak", clause),
        "eps_cu": crushing,
        "n": define("n", where(f <= 50, 2, 1.4 + 23.4 * q), Unit.NONE, "exponent of the parabola", clause),
    }


def bilinear_numbers(f: Symbol) -> dict[str, Symbol]:
    peak = where(f <= 50, 0.00175, (1.75 + 0.55 * _high_strength(f)[0] / 40) / 1000)
    return {
        "eps_c": define("ε_c3", peak, Unit.STRAIN, "strain at the peak", TABLE_3_1),
        "eps_cu": parabola_numbers(f)["eps_cu"].renamed("ε_cu3"),
    }


def block_numbers(f: Symbol, peak: Symbol) -> dict[str, Symbol]:
    above = _high_strength(f)[0]
    return {
        "fc": define(
            "η·f_cd", where(f <= 50, peak, (1 - above / 200) * peak), Unit.STRESS, "stress of the block", BLOCK
        ),
        "depth_factor": define("λ", where(f <= 50, 0.8, 0.8 - above / 400), Unit.NONE, "depth factor", BLOCK),
        "eps_cu": parabola_numbers(f)["eps_cu"].renamed("ε_cu3"),
    }


def sargin_numbers(fcm: Symbol, modulus: Symbol) -> dict[str, Symbol]:
    """A mix as soft as many geopolymers could not reach its peak at the code's strain, which is then raised."""
    peak = maximum(minimum(0.7 * fcm**0.31, 2.8) / 1000, 1.25 * fcm / modulus)
    crushing = where(fcm < 58, 0.0035, (2.8 + 27 * ((98 - minimum(fcm, 98)) / 100) ** 4) / 1000)
    eps_c = define("ε_c1", peak, Unit.STRAIN, "strain at the peak, at least 1.25 times the elastic one", TABLE_3_1)
    return {
        "eps_c": eps_c,
        "eps_cu": define("ε_cu1", maximum(crushing, eps_c), Unit.STRAIN, "crushing strain", TABLE_3_1),
    }


def relaxation(stress: Symbol, hours: Symbol, strength: Symbol, at_1000h: Symbol, low: bool) -> Symbol:
    a, b = (0.66, 9.1) if low else (5.39, 6.7)
    level = define("μ", minimum(stress / strength, 1), Unit.NONE, "stress over strength", RELAXATION)
    loss = stress * a * at_1000h * exp(b * level) * (hours / 1000) ** (0.75 * (1 - level)) * Number(1e-5, "1×10⁻⁵")
    return define("Δσ_pr", loss, Unit.STRESS, "relaxation at constant strain", RELAXATION)
