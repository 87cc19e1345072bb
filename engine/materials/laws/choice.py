"""Which law a concrete follows, and where each of its numbers comes from."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from engine.calc.errors import InputError
from engine.calc.formula import Symbol, define, given, maximum
from engine.calc.sources import Clause, Origin
from engine.calc.units import Unit
from engine.materials import fallbacks
from engine.materials.laws import published
from engine.materials.laws.base import Law
from engine.materials.laws.compression import Bilinear, Block, ParabolaRectangle, Points, Sargin
from engine.materials.laws.tension import WithTension
from engine.materials.rules import ConcreteAtAge, MaterialRules
from engine.model.fields import input_of
from engine.model.laws import CompressionLaw
from engine.model.materials import Concrete

FIBRE_TENSION = Clause("fib Model Code 2010", "5.6.4", "Residual tension of fibre concrete", "FracHinge", is_code=False)

_FIBRE_STRAIN_LIMIT = 0.02
_GAMMA_FIBRES = 1.5
_SOFTENS_OVER = 10  # times the cracking strain, as Fernandes Neto and Haach (2023) take it
_USUAL_CRUSHING = 0.0035
_NUMBERS = {
    "parabola-rectangle": ("fc", "eps_c", "eps_cu", "n"),
    "bilinear": ("fc", "eps_c", "eps_cu"),
    "block": ("fc", "depth_factor", "eps_cu"),
}
_INPUTS = {key: shown for key, field in CompressionLaw.model_fields.items() if (shown := input_of(field))}


@dataclass(frozen=True, eq=False)
class ChosenLaw:
    type: str
    law: Law
    numbers: dict[str, Symbol]
    warnings: tuple[str, ...] = ()


def code_law(kind: str, numbers: dict[str, Symbol]) -> Law:
    """One of the codes' three forms, from numbers that may be arrays."""
    value: dict[str, Any] = {key: s.value if np.ndim(s.value) else float(s) for key, s in numbers.items()}
    fc, eps_cu = value["fc"], value["eps_cu"]
    if kind == "block":
        return Block(fc, (1 - value["depth_factor"]) * eps_cu, eps_cu)
    eps_c = np.minimum(value["eps_c"], eps_cu)
    return Bilinear(fc, eps_c, eps_cu) if kind == "bilinear" else ParabolaRectangle(fc, eps_c, eps_cu, value["n"])


def compression_law(
    name: str, spec: Concrete, concrete: ConcreteAtAge, rules: MaterialRules, factored: bool
) -> ChosenLaw:
    """For resistance if `factored`. Otherwise for curves, at the mean strength, where a stress block cannot serve."""
    law = spec.law
    if not factored and (law is None or law.type == "block"):
        law = CompressionLaw(type="sargin")
    kind, stated = law.type if law else rules.law_type, _stated(law)
    if (keys := _NUMBERS.get(kind)) and all(key in stated for key in keys):
        numbers = {key: stated[key] for key in keys}
        return ChosenLaw(kind, code_law(kind, numbers), numbers)
    own = rules.law_numbers(concrete) if factored or keys else {}
    peak = own["fc"] if factored else concrete.fcm
    if keys:
        if kind != rules.law_type:
            own = _borrowed_numbers(kind, concrete.fck, peak)
        numbers = {"fc": peak} | (own if factored else own | {"fc": peak})
        numbers |= {key: value for key, value in stated.items() if key in numbers}
        return ChosenLaw(kind, code_law(kind, numbers), numbers)
    assert law is not None
    if kind == "points":
        strain, stress = max(law.curve, key=lambda point: point[1])
        numbers = _stated(
            CompressionLaw(type="points", points=law.points, fc=stress, eps_c=strain, eps_cu=law.curve[-1][0])
        )
        warnings = ("Its law's points are used as they stand, with no safety factor.",) * (not rules.on_mean_basis)
        return ChosenLaw(kind, Points(stress, strain, law.curve[-1][0], law.curve), numbers, warnings)
    chosen = _curve(name, kind, spec, concrete, stated)
    if "fc" in stated or peak is concrete.fcm:
        return chosen
    # The shape is that of the real concrete; only the stresses are brought down to the basis.
    scaled = define("f_c,law", chosen.numbers["fc"] * peak / concrete.fcm, Unit.STRESS, "peak stress on this basis")
    return replace(chosen, law=replace(chosen.law, fc=float(scaled)), numbers=chosen.numbers | {"fc": scaled})  # type: ignore[type-var]


def _stated(law: CompressionLaw | None) -> dict[str, Symbol]:
    values = ((key, getattr(law, key, None), shown) for key, shown in _INPUTS.items())
    return {
        key: given(shown.symbol, value, shown.unit, shown.label.lower())
        for key, value, shown in values
        if isinstance(value, float | int)
    }


def _borrowed_numbers(kind: str, strength: Symbol, peak: Symbol) -> dict[str, Symbol]:
    if kind == "block":
        return fallbacks.block_numbers(strength, peak)
    return fallbacks.bilinear_numbers(strength) if kind == "bilinear" else fallbacks.parabola_numbers(strength)


def _curve(name: str, kind: str, spec: Concrete, concrete: ConcreteAtAge, stated: dict[str, Symbol]) -> ChosenLaw:
    fc = stated.get("fc", concrete.fcm)
    numbers = (
        {"fc": fc}
        | fallbacks.sargin_numbers(fc, concrete.Ec)
        | {k: v for k, v in stated.items() if k.startswith("eps")}
    )
    warnings: list[str] = []
    if kind == "sargin":
        shape = define(
            "k", 1.05 * concrete.Ec * numbers["eps_c"] / fc, Unit.NONE, "shape of the curve", fallbacks.SARGIN
        )
        numbers["k"] = shape
        if "eps_cu" not in stated:  # stop well before the curve comes down to zero
            numbers["eps_cu"] = given(
                "ε_cu1",
                min(float(numbers["eps_cu"]), float(numbers["eps_c"] * (0.4 + 0.6 * shape))),
                Unit.STRAIN,
                "crushing strain",
                Origin.CODE,
                fallbacks.TABLE_3_1,
            )
        curve: Any = Sargin(float(fc), float(numbers["eps_c"]), 0, float(shape))
    else:
        build, clause = published.LAWS[kind]
        mix = published.Mix(spec, fc, numbers["eps_c"], "eps_c" in stated, concrete.Ec, clause)
        curve, warnings, shape = build(mix), mix.warnings, mix.numbers["beta"]
        usual = define("ε_cu", maximum(_USUAL_CRUSHING, mix.numbers["eps_c"]), Unit.STRAIN, "crushing strain, assumed")
        numbers = mix.numbers | {"eps_cu": stated.get("eps_cu", usual)}
    values = [float(symbol) for symbol in numbers.values()]
    if not (
        all(map(math.isfinite, values)) and float(shape) > 1 and curve.eps_c > 0 and getattr(curve, "residual", 0) < 1
    ):
        raise InputError.at(
            ("materials", name, "law"),
            f'The "{kind}" law has no peak for this strength, modulus, strain and fibre content. Choose another law.',
        )
    return ChosenLaw(kind, replace(curve, eps_cu=float(numbers["eps_cu"])), numbers, tuple(warnings))


def residual_tension(fR3: Symbol, on_mean_basis: bool) -> Symbol:
    """The stress that fibres carry over the whole tension zone at failure."""
    factor = given(
        "γ_F",
        1 if on_mean_basis else _GAMMA_FIBRES,
        Unit.NONE,
        "partial factor, fibres",
        Origin.RESEARCH,
        FIBRE_TENSION,
    )
    return define("f_Ftud", fR3 / 3 / factor, Unit.STRESS, "residual tensile stress, rigid-plastic", FIBRE_TENSION)


def with_fibres(compression: Law, modulus: Any, residual: Any) -> Law:
    return WithTension(compression, modulus, residual, residual, residual, _FIBRE_STRAIN_LIMIT, fails_at_end=True)


def with_tension(compression: Law, spec: Concrete, concrete: ConcreteAtAge) -> Law:
    """For curves: brittle at the mean tensile strength, unless the concrete has a tension law."""
    kind, modulus, strength = spec.tension.type if spec.tension else "linear", float(concrete.Ec), float(concrete.fctm)
    if kind == "softening":
        return WithTension(compression, modulus, strength, strength, 0.0, _SOFTENS_OVER * strength / modulus)
    if kind == "fibre" and spec.fibres and spec.fibres.fR1 and spec.fibres.fR3:
        at_end = max(0.5 * spec.fibres.fR3 - 0.2 * spec.fibres.fR1, 0.0)
        return WithTension(compression, modulus, strength, 0.45 * spec.fibres.fR1, at_end, _FIBRE_STRAIN_LIMIT)
    return compression if kind == "none" else WithTension(compression, modulus, strength)
