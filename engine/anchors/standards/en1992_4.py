"""EN 1992-4:2018, headed fasteners in tension."""

import math
from collections.abc import Iterable

from engine.anchors.cone_models import bearing_area
from engine.anchors.layout import Face
from engine.anchors.standards.base import AnchorRules, Development, Fastening, Legs, Resistance, product
from engine.calc.formula import PI, Symbol, define, given, maximum, minimum, solved, sqrt, tan
from engine.calc.parameters import Parameter
from engine.calc.sources import Clause, Origin
from engine.calc.units import Unit
from engine.materials.fallbacks import MOST_TENSION_FOR_BOND
from engine.model.anchor import AnchorSteel

_EN = "EN 1992-4"
_AS_5216 = "the same formula of AS 5216 in skane88/utilityscripts"
FACTORS = Clause(_EN, "Table 4.1", "partial factors for anchors", _AS_5216)
STEEL = Clause(_EN, "7.2.1.3", "anchor steel in tension")
CONE = Clause(_EN, "7.2.1.4", "concrete cone: areas, edges, eccentricity and shell spalling", _AS_5216)
BASIC_CONE = Clause(_EN, "7.2.1.4", "concrete cone: the coefficient k1, and narrow members", "xcfem/xc, for k1")
PULL_OUT = Clause(_EN, "7.2.1.5", "pull-out")
SPLITTING = Clause(_EN, "7.2.1.7", "splitting")
BLOW_OUT = Clause(_EN, "7.2.1.8", "blow-out", "secondary notes, for its factors")
SUPPLEMENTARY = Clause(_EN, "7.2.1", "supplementary reinforcement")
BOND = Clause(_EN, "7.2.1", "anchorage of supplementary reinforcement, by EN 1992-1-1 8.4")

GAMMA_C = Parameter("gamma_Mc", "γ_Mc", 1.5, "partial factor, concrete failure", FACTORS, 1, 3, is_safety_factor=True)
GAMMA_BARS = Parameter(
    "gamma_Ms_re", "γ_Ms,re", 1.15, "partial factor, bars", SUPPLEMENTARY, 1, 2, is_safety_factor=True
)
GAMMA_G = Parameter(
    "gamma_G", "γ_G", 1.35, "load factor", Clause(_EN, "4.4", "actions as in EN 1990"), 1, 2, is_safety_factor=True
)
_LIGHTWEIGHT = 2000  # kg/m³, as EN 206 draws the line
_STRONGEST_BAR = 600
_STRONGEST_ANCHOR = 1000
_LEAST_EMBEDMENT = 40


class En1992Part4(AnchorRules):
    demand_symbol = "N_Ed"
    least_strength = 12
    self_weight_factor = GAMMA_G
    steel_clause = STEEL
    blow_out_clause = BLOW_OUT
    splitting_clause = SPLITTING
    bond_clause = BOND
    farthest_leg = 0.75
    thickest_leg = 16

    def basic_cone(self, strength: Symbol, embedment: Symbol, cracked: bool) -> Symbol:
        resistance = _coefficient("k_1", cracked, 8.9, 12.7, BASIC_CONE) * sqrt(_capped(strength)) * embedment**1.5
        return define("N⁰_Rk,c", resistance, Unit.FORCE, "cone resistance of a single anchor", BASIC_CONE)

    def cone(self, fastening: Fastening) -> Resistance:
        layout = fastening.layout
        embedment, reach = fastening.cone_geometry(BASIC_CONE)
        area = solved("A_c,N", layout.projected_area(float(reach)), Unit.AREA, "projected area of the cones", CONE)
        whole = define("A⁰_c,N", (2 * reach) ** 2, Unit.AREA, "projected area of one whole cone", CONE)
        factors = [
            define(f"ψ_ec,{axis}", 1 / (1 + offset / reach), Unit.NONE, "eccentricity factor", CONE)
            for axis, offset in fastening.eccentricities()
        ]
        if math.isfinite(nearest := min(layout.edge_distances)):
            edge = given("c", nearest, Unit.LENGTH, "least edge distance")
            factors.append(define("ψ_s,N", minimum(0.7 + 0.3 * edge / reach, 1), Unit.NONE, "edge factor", CONE))
        if fastening.anchor.dense_reinforcement:
            spalling = minimum(0.5 + fastening.embedment / 200, 1)
            factors.append(define("ψ_re,N", spalling, Unit.NONE, "shell spalling factor", CONE))
        basic = self.basic_cone(fastening.strength, embedment, fastening.anchor.cracked)
        reduced = product(basic * area / whole, *factors, fastening.geopolymer, fastening.surface_crack)
        nominal = define("N_Rk,c", reduced, Unit.FORCE, "characteristic cone resistance", CONE)
        return Resistance(nominal, self._design(nominal), CONE, None, float(reach))

    def steel(self, fastening: Fastening, steel: AnchorSteel, area: Symbol) -> Resistance:
        fu = given("f_uk", steel.fu, Unit.STRESS, "tensile strength of the anchor")
        fy = given("f_yk", steel.fy, Unit.STRESS, "yield strength of the anchor")
        factor = 1 if self.on_mean_basis else maximum(1.2 * fu / fy, 1.4)
        gamma = define("γ_Ms", factor, Unit.NONE, "partial factor, steel failure", FACTORS)
        nominal = define("N_Rk,s", area * fu, Unit.FORCE, "characteristic steel resistance", STEEL)
        return Resistance(nominal, self._design(nominal, gamma), STEEL)

    def pull_out(self, fastening: Fastening) -> Resistance:
        k2 = _coefficient("k_2", fastening.anchor.cracked, 7.5, 10.5, PULL_OUT)
        bearing = k2 * _bearing_area(fastening) * _capped(fastening.strength)
        nominal = define("N_Rk,p", bearing, Unit.FORCE, "characteristic pull-out resistance", PULL_OUT)
        return Resistance(nominal, self._design(nominal), PULL_OUT)

    def blow_out(self, fastening: Fastening, face: Face) -> Resistance | None:
        anchor, row = fastening.anchor, face.row
        if face.distance > 0.5 * anchor.embedment:
            return None
        c1 = given("c_1", face.distance, Unit.LENGTH, f"distance to the {face.name} face")
        k5 = _coefficient("k_5", anchor.cracked, 8.7, 12.2, BLOW_OUT)
        single = k5 * c1 * sqrt(_bearing_area(fastening)) * sqrt(_capped(fastening.strength))
        basic = define("N⁰_Rk,cb", single, Unit.FORCE, "blow-out resistance of a single anchor", BLOW_OUT)
        reach = 2 * face.distance
        together = row.count > 1 and row.spacing <= 2 * reach
        width = row.covered_length(reach) if together else min(end - start for start, end in row.covered(reach))
        height = reach + min(reach, fastening.layout.thickness - anchor.embedment)
        area = solved("A_c,Nb", width * height, Unit.AREA, "projected area on that face", BLOW_OUT)
        factors = []
        if math.isfinite(corner := min(row.before, row.after)):
            c2 = given("c_2", corner, Unit.LENGTH, "distance to the corner")
            factors.append(
                define("ψ_s,Nb", minimum(0.7 + 0.3 * c2 / (2 * c1), 1), Unit.NONE, "corner factor", BLOW_OUT)
            )
        if together:
            n = given("n", row.count, Unit.NONE, "anchors along that face")
            s2 = given("s_2", row.spacing, Unit.LENGTH, "their spacing")
            group = maximum(sqrt(n) + (1 - sqrt(n)) * s2 / (4 * c1), 1)
            factors.append(define("ψ_g,Nb", group, Unit.NONE, "group factor", BLOW_OUT))
        reduced = product(basic * area / (4 * c1) ** 2, *factors, fastening.geopolymer)
        nominal = define("N_Rk,cb", reduced, Unit.FORCE, "characteristic blow-out resistance", BLOW_OUT)
        return Resistance(nominal, self._design(nominal), BLOW_OUT, row.count if together else 1)

    def supplementary_bars(self, legs: Legs) -> Resistance:
        counted = minimum(legs.fy, _STRONGEST_BAR)
        strength = define("f_yk,re", counted, Unit.STRESS, "strength that counts", SUPPLEMENTARY)
        nominal = define(
            "N_Rk,re", legs.area * strength, Unit.FORCE, "characteristic resistance of the bars", SUPPLEMENTARY
        )
        return Resistance(nominal, self._design(nominal, self.value_of(GAMMA_BARS)), SUPPLEMENTARY, None)

    def development(self, fastening: Fastening, legs: Legs) -> Development:
        slope = given("θ_c", 35, Unit.DEGREES, "slope of the cone", Origin.CODE, BOND)
        inside = legs.inside(fastening.embedment, legs.offset * tan(slope), BOND)
        times, ends = (4, "hooked") if legs.bars.hooked else (10, "straight")
        least = define("l_1,min", times * legs.diameter, Unit.LENGTH, f"least length of a {ends} leg in the cone", BOND)
        held = legs.count * inside * PI * legs.diameter * _bond_strength(fastening, legs) / _shape_factor(legs)
        nominal = define("N_Rk,a", held, Unit.FORCE, "characteristic bond resistance in the cone", BOND)
        return Development(inside, least, Resistance(nominal, self._design(nominal), BOND, None))

    def anchorage_beyond(self, fastening: Fastening, legs: Legs, tension: Symbol) -> Symbol:
        stress = define("σ_sd", tension / legs.area, Unit.STRESS, "stress in the legs", BOND)
        bond = _bond_strength(fastening, legs) / self.value_of(GAMMA_C)
        strength = define("f_bd", bond, Unit.STRESS, "design bond strength", BOND)
        basic = define("l_b,rqd", legs.diameter / 4 * stress / strength, Unit.LENGTH, "basic anchorage length", BOND)
        length = maximum(_shape_factor(legs) * basic, 10 * legs.diameter, 100)
        return define("l_bd", length, Unit.LENGTH, "anchorage length beyond the cone", BOND)

    def beyond_scope(self, fastening: Fastening) -> Iterable[str]:
        anchor = fastening.anchor
        if fastening.concrete.density_without_steel <= _LIGHTWEIGHT:
            yield "lightweight concrete, whose cone is weaker than calculated"
        if anchor.embedment < _LEAST_EMBEDMENT:
            yield f"an embedment under {_LEAST_EMBEDMENT} mm"
        if anchor.steel and anchor.steel.fu > _STRONGEST_ANCHOR:
            yield f"anchor steel stronger than {_STRONGEST_ANCHOR} MPa"

    def _design(self, nominal: Symbol, gamma: Symbol | None = None) -> Symbol:
        factored = nominal / (self.value_of(GAMMA_C) if gamma is None else gamma)
        meaning = nominal.meaning.replace("characteristic", "design")
        return define(nominal.name.replace("Rk", "Rd"), factored, Unit.FORCE, meaning, nominal.clause)


def _coefficient(name: str, cracked: bool, if_cracked: float, if_uncracked: float, clause: Clause) -> Symbol:
    value, state = (if_cracked, "cracked") if cracked else (if_uncracked, "uncracked")
    return given(name, value, Unit.NONE, f"coefficient for {state} concrete", Origin.CODE, clause)


def _bond_strength(fastening: Fastening, legs: Legs) -> Symbol:
    value, state = (1.0, "good") if legs.bars.good_bond else (0.7, "poor")
    position = given("η_1", value, Unit.NONE, f"factor for {state} bond conditions", Origin.CODE, BOND)
    limit = given("f_ctm,C60", MOST_TENSION_FOR_BOND, Unit.STRESS, "limit for bond", Origin.CODE, BOND)
    strength = 2.25 * position * 0.7 * minimum(fastening.tensile_strength, limit)
    return define("f_bk", strength, Unit.STRESS, "characteristic bond strength", BOND)


def _shape_factor(legs: Legs) -> Symbol:
    """A hook helps only with three diameters of concrete beside it."""
    bars = legs.bars
    beside = min(legs.side_cover, ((bars.spacing or 0) - bars.diameter) / 2)
    value, ends = (1.0, "straight legs")
    if bars.hooked:
        value, ends = (0.7, "hooks") if beside > 3 * bars.diameter else (1.0, "hooks with no more than 3 Ø beside them")
    return given("α_1", value, Unit.NONE, f"factor for {ends}", Origin.CODE, BOND)


def _capped(strength: Symbol) -> Symbol:
    return define("f_ck,a", minimum(strength, 60), Unit.STRESS, "strength that counts for anchors", BASIC_CONE)


def _bearing_area(fastening: Fastening) -> Symbol:
    head, shank = fastening.head, fastening.shank
    if fastening.anchor.head_thickness is not None:
        thickness = given("t_h", fastening.anchor.head_thickness, Unit.LENGTH, "head thickness")
        head = define("d_h,ef", minimum(head, 6 * thickness + shank), Unit.LENGTH, "head that bears", PULL_OUT)
    return bearing_area(head, shank).renamed("A_h")
