"""The limits and equations with which EN 1992-1-1:2004 checks a girder, at their recommended values."""

from functools import partial
from typing import ClassVar

from engine.calc.arrays import Mask
from engine.calc.formula import Symbol, define, given, maximum, minimum
from engine.calc.parameters import Parameter, Rules
from engine.calc.sources import Clause, Origin
from engine.calc.units import Unit
from engine.codes.en1992_2004 import details
from engine.codes.en1992_2004.girders import R_SUP
from engine.codes.en1992_2004.shear import Shear
from engine.codes.en1992_2004.shear_constants import CONSTANTS, FLATTEST, STIRRUP_LIMITS
from engine.codes.interface.bending import Bending
from engine.codes.interface.cracking import Crack, TensionZone
from engine.codes.interface.service import DeflectionLimits, TensionLimit
from engine.codes.interface.transfer import TransferLimits
from engine.codes.rule import Rule
from engine.girder.rules import CombinationKind
from engine.materials.resolved import ResolvedRebar, ResolvedStrand
from engine.materials.rules import ConcreteAtAge
from engine.model.exposure import is_dry, is_salted
from engine.model.girder import Exposure

_EN = "EN 1992-1-1:2004"
JACKING = Clause(_EN, "5.10.2.1 (5.41)", "Jacking stress", "Blueprints")
RELEASED = Clause(_EN, "5.10.3 (5.43)", "Strand stress after release", "Blueprints")
TRANSFER = Clause(_EN, "5.10.2.2 (5.42)", "Compression at release", "Blueprints")
UNCRACKED = Clause(_EN, "7.1(2)", "Tension up to which a section is uncracked", "an unofficial scan of the standard")
COMPRESSION = Clause(_EN, "7.2(2), (3)", "Compression in service", "prestress-calc")
STEEL_STRESS = Clause(_EN, "7.2(5)", "Steel stress in service", "usingeurocodes.com")
DECOMPRESSION = Clause(
    _EN, "7.3.1, Table 7.1N", "Decompression around bonded strands", "an unofficial scan of the standard"
)
DEFLECTION = Clause(_EN, "7.4.1", "Limits on deflection and camber", "an unofficial scan of the standard")
LEAST_STEEL = Clause(_EN, "9.2.1.1 (9.1N)", "Least tension steel, strands included", "Blueprints")
MOST_STEEL = Clause(_EN, "9.2.1.1(3)", "Most longitudinal steel", "usingeurocodes.com")
CRACKED_TOP = Clause("Rule of practice", "", "Stress in bars that take the tension of a cracked face", is_code=False)

TRANSFER_SHARE = Parameter(
    "k_transfer", "k_6", 0.6, "allowed compression over the strength at release", TRANSFER, 0.4, 0.7
)
_limit = partial(Parameter, low=0.3, high=1, group="stress limits")
JACKED = _limit("k_jacking", "k_1", 0.8, "jacking stress over f_pk", JACKING)
JACKED_PROOF = _limit("k_jacking_proof", "k_2", 0.9, "jacking stress over f_p0.1k", JACKING)
AFTER_RELEASE = _limit("k_released", "k_7", 0.75, "strand stress after release over f_pk", RELEASED)
AFTER_RELEASE_PROOF = _limit("k_released_proof", "k_8", 0.85, "strand stress after release over f_p0.1k", RELEASED)
CHARACTERISTIC = _limit("k_characteristic", "k_1", 0.6, "characteristic compression over f_ck", COMPRESSION)
QUASI_PERMANENT = _limit("k_quasi_permanent", "k_2", 0.45, "quasi-permanent compression over f_ck", COMPRESSION)
BARS = _limit("k_bars", "k_3", 0.8, "stress in bars in service over f_yk", STEEL_STRESS)
STRANDS = _limit("k_strands", "k_5", 0.75, "stress in strands in service over f_pk", STEEL_STRESS)
SUSTAINED = Clause(_EN, "7.2(5), as an annex may extend it", "Strand stress under quasi-permanent loads")
STRANDS_SUSTAINED = _limit("k_strands_sustained", "k_5,qp", 1, "quasi-permanent stress in strands over f_pk", SUSTAINED)
STRESS_LIMITS = (
    *(JACKED, JACKED_PROOF, AFTER_RELEASE, AFTER_RELEASE_PROOF),
    *(CHARACTERISTIC, QUASI_PERMANENT, BARS, STRANDS_SUSTAINED),
)
REACH = Parameter(
    "decompression_reach",
    "a_dec",
    25,
    "concrete kept compressed around strands",
    DECOMPRESSION,
    0,
    200,
    Unit.LENGTH,
    group=details.CRACKING,
)
# A parameter names a combination by its place here.
_LOADS: tuple[CombinationKind | None, ...] = (None, "quasi-permanent", "frequent", "characteristic")
_NAMED = "1 quasi-permanent, 2 frequent, 3 characteristic"
_under = partial(Parameter, clause=DECOMPRESSION, low=0, high=3, group=details.CRACKING, is_whole=True)
CLOSED_DRY = _under("decompression_dry", "dec_dry", 0, f"decompression in X0 and XC1: 0 none, {_NAMED}")
CLOSED = _under("decompression", "dec", 1, f"decompression in other classes: 0 none, {_NAMED}")
CLOSED_SALTED = _under("decompression_chlorides", "dec_Cl", 2, f"decompression with chlorides: 0 none, {_NAMED}")
CRACKED_UNDER = _under("crack_loads", "w loads", 1, f"crack width, reinforced: {_NAMED}", low=1)
CRACKED_UNDER_STRANDS = _under("crack_loads_prestressed", "w_p loads", 2, f"crack width with strands: {_NAMED}", low=1)
_sag = partial(Parameter, clause=DEFLECTION, low=100, high=2000, group="limits on deflection")
SAG = _sag("deflection_total", "L/δ", 250, "span over the long-term deflection")
LATER_SAG = _sag("deflection_after_finishes", "L/δ_2", 500, "span over the deflection after finishes")
IN_SERVICE = (REACH, CLOSED_DRY, CLOSED, CLOSED_SALTED, CRACKED_UNDER, CRACKED_UNDER_STRANDS, SAG, LATER_SAG)
_amount = partial(Parameter, group="limits on longitudinal steel")
LEAST_BY_STRENGTH = _amount("k_As_min", "k_min", 0.26, "least steel ratio over f_ctm/f_yk", LEAST_STEEL, 0, 0.6)
LEAST_RATIO = _amount("rho_min", "ρ_min", 0.0013, "least steel ratio", LEAST_STEEL, 0, 0.005)
MOST_RATIO = _amount("rho_max", "ρ_max", 0.04, "most steel ratio", MOST_STEEL, 0.02, 0.1)


def share_of(name: str, factor: float | Symbol, strength: Symbol, clause: Clause) -> Symbol:
    return define(name, factor * strength, Unit.STRESS, "limit on the stress", clause)


def unraised(rules: Rules, share: Parameter, concrete: ConcreteAtAge) -> Symbol | None:
    """The usual limit on compression, where `share` is set higher. What justifies that holds for the transfer alone."""
    is_raised = float(rules.constant(share)) > share.default
    return share_of("σ_c,lim", share.default, concrete.fck, share.clause) if is_raised else None


def strand_limit(
    name: str, strand: ResolvedStrand, shares: tuple[float | Symbol, float | Symbol], clause: Clause
) -> Symbol:
    """`shares` are those of the tensile strength and of the proof stress."""
    limit = minimum(shares[0] * strand.fpk, shares[1] * strand.fp01)
    return define(name, limit, Unit.STRESS, "limit on the stress in the strand", clause)


def decompression(exposure: Exposure, clause: Clause, rules: Rules) -> tuple[TensionLimit, ...]:
    under = CLOSED_DRY if is_dry(exposure) else CLOSED_SALTED if is_salted(exposure) else CLOSED
    chosen, reach = rules.value_of(under), float(rules.constant(REACH))
    if (kind := _LOADS[int(float(chosen))]) is None:
        return ()
    meaning = f"no tension within {reach:g} mm of the strands in {exposure}"
    return (TensionLimit(kind, given("σ_ct,lim", 0, Unit.STRESS, meaning, chosen.origin, clause), reach, reach),)


def most_steel(bending: Bending, clause: Clause, share: float | Symbol = 0.04) -> Rule:
    return Rule(bending.steel_area, define("A_s,max", share * bending.area, Unit.AREA, "most steel", clause), clause)


class Verification(Shear, details.Details):
    limits_width_by_face = True
    parameters: ClassVar[tuple[Parameter, ...]] = (
        TRANSFER_SHARE,
        FLATTEST,
        *details.OF_BOTH_EDITIONS,
        details.STRAND_COVER,
        details.BY_COVER,
        details.BY_BARS,
        *IN_SERVICE,
        *STRESS_LIMITS,
        STRANDS,
        LEAST_BY_STRENGTH,
        LEAST_RATIO,
        MOST_RATIO,
        *CONSTANTS,
        *STIRRUP_LIMITS,
    )

    def jacking_limit(self, strand: ResolvedStrand) -> Symbol:
        return strand_limit("σ_p,max", strand, (self.constant(JACKED), self.constant(JACKED_PROOF)), JACKING)

    def released_strand_limit(self, strand: ResolvedStrand) -> Symbol | None:
        shares = self.constant(AFTER_RELEASE), self.constant(AFTER_RELEASE_PROOF)
        return strand_limit("σ_pm0,max", strand, shares, RELEASED)

    def transfer_limits(self, concrete: ConcreteAtAge, near_end: Mask) -> TransferLimits:
        return TransferLimits(
            share_of("σ_c,lim", self.value_of(TRANSFER_SHARE), concrete.fck, TRANSFER),
            define("f_ct,eff", concrete.fctm, Unit.STRESS, "tension at which it cracks", UNCRACKED),
            given("σ_s,lim", 250, Unit.STRESS, "stress that keeps the cracks fine", Origin.ASSUMED, CRACKED_TOP),
            self.value_of(R_SUP),
            later_compression=unraised(self, TRANSFER_SHARE, concrete),
            is_cracked_beyond=True,
        )

    def handled_bar_stress(self, steel: ResolvedRebar) -> Symbol:
        return share_of("σ_s,lim", self.constant(BARS), steel.fyk, STEEL_STRESS)

    def compression_limit(
        self, kind: CombinationKind, concrete: ConcreteAtAge, exposure: Exposure, is_prestressed: bool
    ) -> Symbol | None:
        if kind == "quasi-permanent":
            return share_of("σ_c,lim", self.constant(QUASI_PERMANENT), concrete.fck, COMPRESSION)
        is_limited = kind == "characteristic" and exposure[1] in "DFS"
        return share_of("σ_c,lim", self.constant(CHARACTERISTIC), concrete.fck, COMPRESSION) if is_limited else None

    def sustained_strand_limit(self, strand: ResolvedStrand) -> Symbol | None:
        if not self.is_set(STRANDS_SUSTAINED):
            return None
        return share_of("σ_p,lim", self.value_of(STRANDS_SUSTAINED), strand.fpk, SUSTAINED)

    def steel_limit(self, steel: ResolvedRebar | ResolvedStrand) -> Symbol | None:
        if isinstance(steel, ResolvedRebar):
            return share_of("σ_s,lim", self.constant(BARS), steel.fyk, STEEL_STRESS)
        return share_of("σ_p,lim", self.constant(STRANDS), steel.fpk, STEEL_STRESS)

    def tension_limits(
        self, concrete: ConcreteAtAge, flexural_strength: Symbol, exposure: Exposure
    ) -> tuple[TensionLimit, ...]:
        return decompression(exposure, DECOMPRESSION, self)

    def crack_combination(self, is_prestressed: bool) -> CombinationKind:
        kind = _LOADS[int(float(self.constant(CRACKED_UNDER_STRANDS if is_prestressed else CRACKED_UNDER)))]
        assert kind is not None
        return kind

    def crack_control(self, crack: Crack) -> Rule:
        limit = details.crack_limit(crack, details.CRACK_LIMIT, self)
        return Rule(details.crack_width(crack, rules=self), limit, details.CRACK_WIDTH)

    def least_crack_steel(self, zone: TensionZone) -> Rule | None:
        return details.least_crack_steel(zone)

    def deflection_limits(self) -> DeflectionLimits:
        total, later = float(self.constant(SAG)), float(self.constant(LATER_SAG))
        return DeflectionLimits(DEFLECTION, total, later, variable=None, camber=250)

    def least_steel(self, bending: Bending) -> Rule:
        share = maximum(
            self.constant(LEAST_BY_STRENGTH) * bending.concrete.fctm / bending.fyk, self.constant(LEAST_RATIO)
        )
        least = define("A_s,min", share * bending.tension_width * bending.depth, Unit.AREA, "least steel", LEAST_STEEL)
        return Rule(
            least, define("A_s,prov", bending.bar_area + bending.strand_area, Unit.AREA, "provided"), LEAST_STEEL
        )

    def most_steel(self, bending: Bending) -> Rule | None:
        return most_steel(bending, MOST_STEEL, self.constant(MOST_RATIO))
