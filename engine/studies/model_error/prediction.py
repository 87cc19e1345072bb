"""Each specimen's resistance under a code, on the mean basis, by the formulas of the checks; rectangles all at once."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import compress
from typing import TypeAlias

import numpy as np

from engine.anchors import geopolymer
from engine.anchors.standards import anchor_rules
from engine.calc.arrays import Array, Index, Mask
from engine.calc.check import ResistanceModel
from engine.calc.formula import Symbol, define, given, solved, where
from engine.calc.sources import Origin
from engine.calc.units import Unit
from engine.codes.design_code import DesignCode
from engine.codes.webs import Flow, Joint, Stirrups
from engine.materials.ageing import MATURE, from_mean
from engine.materials.laws.choice import code_law, residual_tension
from engine.materials.rules import ConcreteAtAge
from engine.model.studies.model_error import Specimen
from engine.section.rectangles import Bars, cracking_moments, ultimate_moments
from engine.studies.model_error.assumed import ASSUMED, DEPTH_OVER_HEIGHT, PLAIN
from engine.studies.model_error.beams import Beam

TESTED = {
    "cracking moment": "M_test",
    "ultimate moment": "M_test",
    "shear": "V_test",
    "joint shear": "tau_test",
    "anchor cone": "N_test",
}
# Nearer to a support than this many depths, a load goes there by a direct strut, which no sectional model describes.
_DEEP = 2


@dataclass(frozen=True, eq=False)
class Batch:
    specimens: Sequence[Specimen]

    @cached_property
    def _columns(self) -> dict[str, Array]:
        return {}

    def raw(self, name: str) -> Array:
        """nan where it is not given."""
        if name not in self._columns:
            self._columns[name] = np.array([getattr(each, name) for each in self.specimens], dtype=float)
        return self._columns[name]

    def __getitem__(self, name: str) -> Array:
        return np.nan_to_num(self.raw(name), nan=ASSUMED.get(name, 0.0))

    def has(self, name: str) -> Mask:
        return ~np.isnan(self.raw(name))

    @cached_property
    def is_geopolymer(self) -> Mask:
        return np.array([each.binder not in (None, "portland") for each in self.specimens], dtype=bool)

    @property
    def has_fibres(self) -> Mask:
        return (self["Vf"] > 0) | (self["fR3"] > 0)

    @property
    def bars(self) -> list[Bars]:
        upper = np.where(self.has("fy2"), self["fy2"], self["fy"])
        return [Bars(self["d"], self["As"], self["fy"], self["Es"]), Bars(self["d2"], self["As2"], upper, self["Es"])]


Working: TypeAlias = tuple[Symbol, ...]  # its last is the resistance


@dataclass(frozen=True, eq=False)
class Prediction:
    resistance: Array  # nan where a solver found none
    working: Callable[[int], tuple[Working, Index]]  # of a specimen, and its place in those arrays


def _concrete(batch: Batch, code: DesignCode) -> ConcreteAtAge:
    return _concrete_of(batch["fcm"], batch["Ecm"], code)


def _concrete_of(fc: float | Array, Ec: float | Array, code: DesignCode) -> ConcreteAtAge:
    rules, fcm = code.materials, given("f_cm", fc, Unit.STRESS, "mean cylinder strength", Origin.MEASURED)
    strength = from_mean(fcm, rules)
    modulus = rules.modulus(strength, PLAIN)
    if np.any(Ec):
        measured = given("E_test", Ec, Unit.MODULUS, "measured modulus; 0 if there is none", Origin.MEASURED)
        modulus = define("E", where(measured > 0, measured, modulus), Unit.MODULUS, "modulus of the concrete")
    return rules.complete(MATURE, fcm, fcm, rules.tensile_strength(strength), modulus)


def _cracking_moment(batch: Batch, code: DesignCode) -> Working:
    concrete, height = _concrete(batch, code), given("h", batch["h"], Unit.LENGTH, "height")
    strength = code.sections.flexural_formula(concrete, PLAIN, height, "rectangle")
    values = cracking_moments(batch["b"], batch["h"], concrete.Ec.value, 1.0, batch.bars)
    modulus = solved("W", values, Unit.SECTION_MODULUS, "section modulus of the transformed section")
    return (concrete.Ec, define("M_cr", strength * modulus, Unit.MOMENT, "cracking moment"))


def _ultimate_moment(batch: Batch, code: DesignCode) -> Working:
    concrete = _concrete(batch, code)
    working = list((numbers := code.materials.law_numbers(concrete)).values())
    residual = np.zeros(len(batch.specimens))
    if batch.has_fibres.any():
        fR3 = given(
            "f_R3", batch["fR3"], Unit.STRESS, "residual flexural strength; 0 if there is none", Origin.MEASURED
        )
        flexural = code.sections.flexural_formula(
            concrete, PLAIN, given("h", batch["h"], Unit.LENGTH, "height"), "rectangle"
        )
        volume = given("V_f", batch["Vf"], Unit.FRACTION, "fibre volume")
        # Without a measured residual strength, as Lenticchia and Vescovi did: too high, and only for comparing.
        stress = where(fR3 > 0, residual_tension(fR3, on_mean_basis=True), where(volume > 0, flexural, 0))
        working.append(define("f_res", stress, Unit.STRESS, "tension that the fibres carry"))
        residual = working[-1].value
    moments = ultimate_moments(batch["b"], batch["h"], code_law(code.materials.law_type, numbers), batch.bars, residual)
    return (*working, solved("M_u", moments, Unit.MOMENT, "by strain compatibility", code.sections.bending_clause))


def _shear(batch: Batch, code: DesignCode) -> Working:
    resistance = code.verification.specimen_shear(
        _concrete(batch, code),
        width=batch["b"],
        depth=batch["d"],
        height=np.where(batch.has("h"), batch["h"], batch["d"] / DEPTH_OVER_HEIGHT),
        shear_span=batch["a"],
        bar_area=batch["As"],
        yield_strength=batch["fy"],
        aggregate=batch["dg"],
        stirrup_area=batch["stirrup_ratio"] * batch["b"],
        stirrup_strength=batch["fyw"],
    )
    return (resistance,)


def _anchor_cone(batch: Batch, code: DesignCode) -> Working:
    concrete, embedment = _concrete(batch, code), given("h_ef", batch["hef"], Unit.LENGTH, "embedment")
    cone = anchor_rules(code).basic_cone(concrete.fcm, embedment, cracked=False)
    if not batch.is_geopolymer.any():
        return (cone,)
    energy = given(
        "G_F",
        batch["GF"] * batch.has("Ecm"),
        Unit.FRACTURE_ENERGY,
        "fracture energy, if measured with the modulus",
        Origin.MEASURED,
    )
    factor = where(
        energy > 0,
        geopolymer.factor_from_measurements(concrete.fcm, concrete.Ec, energy),
        geopolymer.factor_from_tests(),
    )
    binder = given("gp", batch.is_geopolymer, Unit.NONE, "1 for a geopolymer binder")
    return (define("N_u", where(binder > 0, factor * cone, cone), Unit.FORCE, "cone resistance"),)


def _joint(specimen: Specimen, code: DesignCode) -> Working:
    """A unit area of it, with ties at right angles."""
    concrete = _concrete_of(min(specimen.fcm, specimen.fcm2 or specimen.fcm), 0.0, code)
    unit = solved("b_i", 1, Unit.LENGTH, "a unit width of the joint")
    fyw = given("f_yw", specimen.fyw or 1, Unit.STRESS, "yield strength of the ties")
    area = given("A_s/s", specimen.stirrup_ratio, Unit.AREA_PER_LENGTH, "ties in that width")
    ties = Stirrups("", area, None, fyw, fyw, unit, unit, concrete)
    flow = Flow(solved("V", 0, Unit.FORCE, "no demand is needed"), solved("β", 1, Unit.NONE, "all of it"), unit)
    surface = specimen.surface or "smooth"
    joint = Joint(surface, concrete, flow, unit, unit, ties, False, lambda: flow, np.asarray, PLAIN)
    return (code.verification.joint(joint).limit,)


_BATCHES: dict[ResistanceModel, Callable[[Batch, DesignCode], Working]] = {
    "cracking moment": _cracking_moment,
    "ultimate moment": _ultimate_moment,
    "shear": _shear,
    "anchor cone": _anchor_cone,
}
_BEAMS = {"cracking moment": Beam.cracking_moment, "ultimate moment": Beam.ultimate_moment, "shear": Beam.shear}


def _goes_alone(kind: ResistanceModel, specimen: Specimen) -> bool:
    """The codes give a flange no share of the shear, so without strands such a beam goes with the rectangles."""
    return kind == "joint shear" or (kind in _BEAMS and bool(specimen.Ap or (specimen.is_flanged and kind != "shear")))


def _alone(kind: ResistanceModel, specimen: Specimen, code: DesignCode) -> Working:
    if kind == "joint shear":
        return _joint(specimen, code)
    return _BEAMS[kind](Beam(specimen, _concrete_of(specimen.fcm, specimen.Ecm or 0.0, code), code))


def outside_range(kind: ResistanceModel, specimen: Specimen) -> str:
    """Why the codes' model is not meant for it, or nothing."""
    if kind == "shear" and (specimen.a or 0) < (_DEEP - 1e-9) * (specimen.dp or specimen.d or 0):
        return f"deep beam, with a/d under {_DEEP}"
    if kind == "joint shear" and specimen.sigma_n:
        return "normal stress across the joint, which the check does not count"
    if kind == "ultimate moment" and (specimen.Vf or specimen.fR3) and _goes_alone(kind, specimen):
        return "fibres in a flanged or prestressed beam, where they are not counted"
    return ""


def predict(kind: ResistanceModel, batch: Batch, code: DesignCode) -> Prediction:
    specimens = batch.specimens
    is_alone = np.array([_goes_alone(kind, each) for each in specimens], dtype=bool)
    resistance, places = np.full(len(specimens), np.nan), np.cumsum(~is_alone) - 1
    together: Working = ()
    if not is_alone.all():
        together = _BATCHES[kind](Batch(list(compress(specimens, ~is_alone))) if is_alone.any() else batch, code)
        resistance[~is_alone] = together[-1].value
    for i in np.flatnonzero(is_alone).tolist():
        resistance[i] = _alone(kind, specimens[i], code)[-1].value.item()

    def working(i: int) -> tuple[Working, Index]:
        if not is_alone[i]:
            return together, (int(places[i]),)
        own = _alone(kind, specimens[i], code)
        return own, (0,) * max(symbol.value.ndim for symbol in own)

    return Prediction(resistance, working)
