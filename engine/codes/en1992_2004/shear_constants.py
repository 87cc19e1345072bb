"""The clauses on shear of EN 1992-1-1:2004, and the constants in them that a national annex may set."""

from dataclasses import replace
from functools import partial

from engine.calc.formula import Constant, Symbol, clamp, define, minimum
from engine.calc.parameters import RECOMMENDED, Parameter, Rules
from engine.calc.sources import Clause
from engine.calc.units import PSI, Unit
from engine.codes.en1992_2004 import lightweight
from engine.materials.rules import ConcreteAtAge

_EN, _CHECKED = "EN 1992-1-1:2004", "structuralcodes"
CONCRETE = Clause(_EN, "6.2.2 (6.2)", "Shear without stirrups", _CHECKED)
UNCRACKED = Clause(_EN, "6.2.2 (6.4)", "Shear of a prestressed web without bending cracks", _CHECKED)
UPPER_BOUND = Clause(_EN, "6.2.2 (6.5)", "Upper bound on shear without stirrups", _CHECKED)
NU = Clause(_EN, "6.2.2(6) (6.6N)", "Strength of concrete cracked in shear", _CHECKED)
TRUSS = Clause(_EN, "6.2.3 (6.8), (6.13)", "Shear with stirrups", _CHECKED)
STRUTS = Clause(_EN, "6.2.3 (6.9), (6.14)", "Crushing of the struts", _CHECKED)
CHORD = Clause(_EN, "6.2.3 (6.18), 6.2.2(5)", "Force that shear adds to the tension chord", "Blueprints")
ANCHORAGE = Clause(
    _EN,
    "9.2.1.3, 9.2.1.4, 8.10.2.3",
    "Anchorage of the chord at cut-offs and supports",
    "an unofficial scan of the standard",
)
FLANGE = Clause(_EN, "6.2.4", "Shear between web and flange", "Blueprints")
JOINT = Clause(_EN, "6.2.5", "Shear at the joint", "Blueprints")
ROUGHNESS = Clause(_EN, "6.2.5(2)", "Cohesion and friction of a joint", "an unofficial scan of the standard")
LEAST_ANCHORAGE = Clause(_EN, "8.4.4 (8.6), 9.2.1.4(3)", "Least anchorage length beyond the face of a bearing")
TO_SUPPORT = Clause(_EN, "9.2.1.4(1)", "Bottom steel that runs on to a support", "an unofficial scan of the standard")
TRUSS_OF_PARTS = Clause("Paredes Pineda (2022)", "4.1", "Lever arm of a composite girder, mean basis", is_code=False)
STIRRUPS = Clause(_EN, "9.2.2 (9.5N), (9.6N)", "Least stirrups and their largest spacing", "Blueprints")
DEEP_BEAM = Clause(_EN, "5.3.1(3)", "Deep beams", "an unofficial scan of the standard")
FLATTEST = Parameter("cot_theta_max", "cot θ_max", 2.5, "the flattest struts", TRUSS, 1, 3)
LEG_SPACING = Clause(_EN, "9.2.2 (9.8N), 9.3.2(5)", "Spacing of stirrup legs across the web", "Blueprints, for beams")

_constant = partial(Parameter, group="constants for shear")
C_RDC = _constant("C_Rdc", "C_Rd", 0.18, "C_Rd,c times γ_c", CONCRETE, 0.1, 0.2)
K_1 = _constant("k1_shear", "k_1", 0.15, "factor on the mean compression", CONCRETE, 0, 0.2)
V_MIN = _constant("v_min", "k_v", 0.035, "least shear stress v_min, over k^1.5 √f_ck", CONCRETE, 0, 0.06)
V_MIN_DEEP = replace(
    V_MIN, key="v_min_deep", symbol="k_v,800", meaning="factor of v_min from d = 800 mm on", follows=V_MIN
)
STRONGEST = _constant("fck_shear", "f_ck,max", 200, "highest f_ck for a web's shear", CONCRETE, 40, 200, Unit.STRESS)
FLATTEST_PRESTRESSED = _constant(
    "cot_theta_prestressed", "cot θ_max,p", 2.5, "the flattest struts under prestress", TRUSS, 1, 3, follows=FLATTEST
)
FRICTION = Clause(
    _EN, "6.2.3(2), with Germany's (6.7aDE) and (6.7bDE)", "Slope of the struts, by crack friction", "public programs"
)
BY_FRICTION = _constant(
    "cot_theta_friction",
    "cot θ_fr",
    0,
    "above 1, Germany's formula sets the struts, up to this cot θ",
    FRICTION,
    0,
    3,
    is_designers=True,
)
LEVER_MARGIN = _constant(
    "lever_arm_margin", "Δz", 0, "the lever arm is at most d less this", TRUSS, 0, 200, Unit.LENGTH, is_designers=True
)
# Each is ν_0, f_ν and the cap in ν = ν_0 (1 − f_ck/f_ν).
NU_ELSEWHERE = (
    _constant("nu_concrete_factor", "ν_0,c", 0.6, "factor in ν = ν_0 (1 − f_ck/f_ν), in general", NU, 0.4, 0.9),
    _constant("nu_concrete_strength", "f_ν,c", 250, "strength in ν, in general", NU, 140, 1000, Unit.STRESS),
    _constant("nu_concrete_max", "ν_max,c", 1, "cap on ν, in general", NU, 0.2, 1),
)
NU_IN_WEBS = tuple(
    replace(usual, key=key, symbol=symbol, meaning=f"{what} the ν of webs with stirrups", clause=STRUTS, follows=usual)
    for usual, key, symbol, what in zip(
        NU_ELSEWHERE,
        ("nu_factor", "nu_strength", "nu_max"),
        ("ν_0", "f_ν", "ν_max"),
        ("factor in", "strength in", "cap on"),
        strict=True,
    )
)
NU_IN_JOINTS = (
    *NU_ELSEWHERE[:2],
    _constant("nu_joint_max", "ν_max,i", 1, "cap on the ν of joints", JOINT, 0.1, 1, follows=NU_ELSEWHERE[2]),
)
FLANGE_COT = _constant("cot_theta_flange", "cot θ_fc", 2, "the flattest struts in a compressed flange", FLANGE, 1, 3)
FLANGE_COT_TENSION = _constant(
    "cot_theta_flange_tension", "cot θ_ft", 1.25, "the flattest struts in a flange in tension", FLANGE, 1, 3
)
FLANGE_PLAIN = _constant("k_flange", "k_f", 0.4, "shear over f_ctd that needs no bars across a flange", FLANGE, 0, 1)
SHARE_TO_SUPPORT = Parameter(
    "steel_to_support",
    "β_2",
    0.25,
    "share of the span's steel that runs on to a support",
    TO_SUPPORT,
    0.1,
    1,
    group="limits on longitudinal steel",
)
ALPHA_CW = _constant("alpha_cw_max", "α_cw,max", 1.25, "most that compression raises the struts", STRUTS, 1, 1.25)
_stirrups = partial(Parameter, group="limits on stirrups")
BY_ROOT = _stirrups("rho_w_min", "k_w", 0.08, "least stirrup ratio over √f_ck/f_yk", STIRRUPS, 0, 0.2)
BY_TENSION = _stirrups("rho_w_min_fctm", "k_wt", 0, "least stirrup ratio over f_ctm/f_yk", STIRRUPS, 0, 0.4)
ALONG = _stirrups("stirrup_spacing", "k_s", 0.75, "largest spacing of stirrups over d", STIRRUPS, 0.25, 1)
ACROSS = _stirrups("leg_spacing", "s_t,lim", 600, "cap on the spacing of legs", LEG_SPACING, 100, 800, Unit.LENGTH)
GRADED = Clause(_EN, "9.2.2(6), with Germany's Table NA.9.1", "Largest spacing of stirrups", "a public program")
BY_SHEAR = _stirrups(
    "stirrup_spacing_by_shear",
    "s by V",
    0,
    "1 takes Germany's largest spacing of stirrups, by the shear",
    GRADED,
    0,
    1,
    is_whole=True,
    is_designers=True,
)
OF_BOTH_EDITIONS = (STRONGEST, FLANGE_COT, FLANGE_COT_TENSION, SHARE_TO_SUPPORT)
_NU = (*NU_ELSEWHERE, *NU_IN_WEBS, NU_IN_JOINTS[2])
_TRUSS = (FLATTEST_PRESTRESSED, BY_FRICTION, LEVER_MARGIN)
CONSTANTS = (C_RDC, K_1, V_MIN, V_MIN_DEEP, *_TRUSS, *_NU, ALPHA_CW, FLANGE_PLAIN, BY_SHEAR, *OF_BOTH_EDITIONS)
STIRRUP_LIMITS = (BY_ROOT, BY_TENSION, ALONG, ACROSS)


_NO_STRUTS_AT = Constant(250, PSI)


def strength_reduction(
    concrete: ConcreteAtAge, suffix: str = "", rules: Rules = RECOMMENDED, terms: tuple[Parameter, ...] = NU_ELSEWHERE
) -> Symbol:
    """Lightweight concrete keeps its own, unless an annex's for normal weight is lower still."""
    name, is_light = f"ν_{suffix.lstrip(',')}" if suffix else "ν", lightweight.is_light(concrete.spec)
    most, clause = (0.5, lightweight.SHEAR) if is_light else (0.6, STRUTS)
    share = most * (1 - concrete.fck / _NO_STRUTS_AT)
    if any(map(rules.is_set, terms)):
        factor, strength, cap = map(rules.value_of, terms)
        own = clamp(factor * (1 - concrete.fck / strength), 0, cap)
        share = minimum(share, own) if is_light else own
    return define(name, share, Unit.NONE, "reduction for concrete cracked in shear", clause)
