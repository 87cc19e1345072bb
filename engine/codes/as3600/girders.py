"""Combinations of AS/NZS 1170.0, and bond, losses, flange width and effective stiffness of AS 3600:2018."""

from collections.abc import Sequence

from engine.calc.formula import Symbol, define, given, maximum, minimum, solved, sqrt
from engine.calc.sources import Clause, Origin
from engine.calc.units import Unit
from engine.girder.rules import (
    Bond,
    CombinationKind,
    Flange,
    GirderRules,
    LumpSumInput,
    TensionStiffening,
    Transfer,
    Transmission,
)
from engine.materials.resolved import ResolvedRebar, ResolvedStrand
from engine.statics.actions import Combination, VariableLoad

_LOADS, _AS = "AS/NZS 1170.0", "AS 3600:2018"
STRENGTH = Clause(_LOADS, "4.2.2", "Combinations for strength: 1.35G and 1.2G + 1.5Q", "INNOCALC")
OTHER_STRENGTH = Clause(_LOADS, "4.2.2", "Combinations for strength with wind")
SERVICE = Clause(_LOADS, "4.3, Table 4.1", "Short-term and long-term service loads", "INNOCALC, for floors and storage")
PRESTRESS = Clause(_AS, "2.5.2", "Factor of 1 on the prestress in service", "STwiki")
TRANSMISSION = Clause(_AS, "13.3.2", "Transmission and development of strand, doubled for all debonded", "STwiki")
BAR_DEVELOPMENT = Clause(_AS, "13.1.2.2", "Basic development length of bars, without credit for cover", "INNOCALC")
LIGHTWEIGHT = Clause(_AS, "13.1.2.2", "Development length of bars in lightweight concrete")
LOSSES = Clause(_AS, "3.4.3", "Lump-sum losses, without the restraint of bars", "STwiki")
FLANGE = Clause(_AS, "8.8.2", "Effective flange width", "STwiki")
EFFECTIVE_INERTIA = Clause(_AS, "8.5.3.1", "Effective stiffness of a cracked beam", "INNOCALC")

LIGHTWEIGHT_BELOW = 2100  # kg/m³
# Short-term and long-term factors; the second also serves in combination with wind.
_FLOORS = (0.7, 0.4)
_PSI: dict[str, tuple[float, float]] = {
    "C": (1.0, 0.6),
    "E": (1.0, 0.6),
    "H": (0.7, 0.0),
    "snow": (0.7, 0.0),
    "wind": (1.0, 0.0),
    "traffic": (1.0, 0.4),
    "construction": (1.0, 0.0),
}


def _psi(load: VariableLoad) -> tuple[float, float]:
    """A concentrated action is there in full in the short term."""
    if load.psi:
        return load.psi[1], load.psi[2]
    short, long = _PSI.get(load.category, _FLOORS)
    if load.is_concentrated:
        return 1.0, 0.6 if long and load.category != "A" else long
    return short, long


class Girders(GirderRules):
    def combinations(self, kind: CombinationKind, variable: Sequence[VariableLoad]) -> list[Combination]:
        short, long = (tuple(_psi(load)[term] for load in variable) for term in (0, 1))
        if kind == "quasi-permanent":
            return [Combination("long-term service", SERVICE, 1, 1, long)]
        if kind == "frequent":
            return [Combination("short-term service", SERVICE, 1, 1, short)]
        if kind == "characteristic" or self.on_mean_basis:
            return [Combination("G + Q", SERVICE, 1, 1, (1.0,) * len(variable))]
        wind = tuple(float(load.category == "wind") for load in variable)
        found = [Combination("1.35G", STRENGTH, 1.35, 1.35, (0.0,) * len(variable))]
        if not all(wind):
            found.append(Combination("1.2G + 1.5Q", STRENGTH, 1.2, 1.2, tuple(1.5 * (1 - w) for w in wind)))
        if any(wind):
            with_wind = (load.psi[0] if load.psi else share for load, share in zip(variable, long, strict=True))
            found.append(Combination("1.2G + Wu + ψcQ", OTHER_STRENGTH, 1.2, 1.2, tuple(map(max, wind, with_wind))))
            found.append(Combination("0.9G + Wu", OTHER_STRENGTH, 0.9, 0.9, wind))
        return found

    def prestress_factors(self) -> tuple[Symbol, Symbol]:
        factor = given("γ_p", 1, Unit.NONE, "factor on the prestress in service", Origin.CODE, PRESTRESS)
        return factor, factor

    def transmission(self, transfer: Transfer) -> Transmission:
        length = define("L_pt", 60 * transfer.diameter.renamed("d_b"), Unit.LENGTH, "transmission length", TRANSMISSION)
        return Transmission(length, length, length, unstressed=0.1)

    def strength_to_anchor(self, strand: ResolvedStrand) -> Symbol:
        return strand.fpk.renamed("f_pb", "breaking strength of the strand")

    def development(self, transfer: Transfer, transmission: Transmission, effective: Symbol, age: float) -> Symbol:
        rise = self.strength_to_anchor(transfer.strand) - 0.67 * effective.renamed("σ_p.ef")
        length = maximum(0.145 * rise * transfer.diameter.renamed("d_b"), transmission.length)
        return define(
            "L_p", 2 * length if transfer.is_debonded else length, Unit.LENGTH, "development length", TRANSMISSION
        )

    def bar_anchorage(self, rebar: ResolvedRebar, diameter: Symbol, bond: Bond) -> Symbol:
        size, strength = diameter.renamed("d_b"), rebar.fyk.renamed("f_sy")
        k1 = given("k_1", 1.3 if bond.height > 300 else 1, Unit.NONE, "casting position", Origin.CODE, BAR_DEVELOPMENT)
        k2 = define("k_2", (132 - size) / 100, Unit.NONE, "factor for bar size", BAR_DEVELOPMENT)
        basic = 0.5 * k1 * strength * size / (k2 * sqrt(minimum(bond.concrete.at().fck, 65)))
        length = maximum(basic, 0.058 * strength * k1 * size)
        if bond.concrete.spec.density_without_steel < LIGHTWEIGHT_BELOW:
            length = given("k_l", 1.3, Unit.NONE, "factor for lightweight concrete", Origin.CODE, LIGHTWEIGHT) * length
        return define("L_sy.tb", length, Unit.LENGTH, "development length of the bars", BAR_DEVELOPMENT)

    def lump_sum_loss(self, values: LumpSumInput) -> Symbol:
        creep = 0.8 * values.creep * values.concrete_stress / values.concrete_modulus
        loss = values.strand_modulus * (values.shrinkage + creep) + values.relaxation
        return define("Δσ_p", loss, Unit.STRESS, "loss to shrinkage, creep and relaxation", LOSSES)

    def effective_outstand(self, flange: Flange) -> Symbol:
        between = solved("a", flange.span, Unit.LENGTH, "distance between points of zero moment")
        available = solved("b_o", flange.outstand, Unit.LENGTH, "flange beside the web")
        return define("b_ef.", minimum(0.1 * between, available), Unit.LENGTH, "effective flange on one side", FLANGE)

    def tension_stiffening(self, is_prestressed: bool) -> TensionStiffening:
        light = 0.0 if is_prestressed else 0.005
        return TensionStiffening(EFFECTIVE_INERTIA, is_flexural=True, light_steel=light, light_stiffness=0.6)
