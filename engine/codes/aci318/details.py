"""Cover, spacing and the least strength of precast members and their toppings under ACI 318-19."""

import numpy as np

from engine.calc.formula import Symbol, clamp, define, given, maximum, ratio, where
from engine.calc.sources import Clause, Origin
from engine.calc.units import Unit
from engine.codes.en1992_2004.details import flattest
from engine.codes.interface.detailing import CoveredKind, SteelKind, Surroundings
from engine.codes.verification import VerificationRules
from engine.model.exposure import is_dry, is_salted
from engine.model.girder import Girder

_ACI, _NOTES = "ACI 318-19", "STwiki"
COVER = Clause(_ACI, "Table 20.5.1.3.3", "Cover of members made in a plant")
SITE_COVER = Clause(_ACI, "Table 20.5.1.3.1", "Cover of a slab that is cast in place")
CORROSIVE_COVER = Clause(_ACI, "R20.5.1.4.1", "Cover that the commentary recommends in corrosive environments")
BAR_SPACING = Clause(_ACI, "25.2.1, 25.2.2", "Clear spacing of bars", _NOTES)
STRAND_SPACING = Clause(_ACI, "25.2.4", "Spacing of strands at the ends, asked for throughout", _NOTES)
DURABILITY = Clause(_ACI, "Table 19.3.2.1", "Least strength for the exposure", _NOTES)
SULFATE_AND_WATER = Clause(_ACI, "Table 19.3.2.1", "Least strength in contact with sulfates or water")
COMPRESSION_BARS = Clause(_ACI, "9.7.6.4", "Stirrups around bars that count in compression")
STIRRUP_ANGLE = Clause(_ACI, "22.5", "Least angle of inclined stirrups")

# The least strength in MPa and in psi, and the largest w/cm. Other classes ask for 17 MPa or 2500 psi.
_CONCRETE = {
    "F1": (24, 3500, 0.55),
    "F2": (31, 4500, 0.45),
    "F3": (35, 5000, 0.40),
    "S1": (28, 4000, 0.50),
    "S2": (31, 4500, 0.45),
    "S3": (31, 4500, 0.45),
    "S3, option 2": (35, 5000, 0.40),
    "W2": (28, 4000, 0.50),
    "C2": (35, 5000, 0.40),
}
_FROST = {"XF1": "F1", "XF3": "F2", "XF2": "F3", "XF4": "F3"}
# Covers in mm, with those of the inch-pound edition.
_COVERS = {10: 0.375, 16: 0.625, 20: 0.75, 30: 1.25, 40: 1.5, 50: 2.0}


def exposure_classes(girder: Girder) -> tuple[str, str, str, str]:
    """One of each category of Table 19.3.1.1. A corrosive exposure is C2, whatever is stated."""
    stated, exposure = girder.durability, girder.environment
    corrosion = "C2" if is_salted(exposure) else stated.corrosion or ("C0" if is_dry(exposure) else "C1")
    return stated.freezing or _FROST.get(girder.exposure, "F0"), stated.sulfate, stated.water, corrosion


class Details(VerificationRules):
    @property
    def deep_web(self) -> float:  # type: ignore[override]
        return float(self.edition.length(900, 36))

    def compression_bar_ties(self, diameter: Symbol) -> Symbol:
        return define("s_max", 16 * diameter, Unit.LENGTH, "largest spacing", COMPRESSION_BARS)

    def flattest_stirrups(self) -> Symbol:
        return flattest(STIRRUP_ANGLE)

    def least_strength(self, girder: Girder, is_prestressed: bool) -> Symbol | None:
        classes = exposure_classes(girder)
        severest = max(classes, key=lambda name: _CONCRETE.get(name, (0,))[0])
        mpa, psi, water = _CONCRETE.get(severest, (17, 2500, None))
        meaning = f"in classes {', '.join(classes)}" + (
            f", with w/cm at most {water:.2f}, unconfirmed" if water else ""
        )
        clause = SULFATE_AND_WATER if severest[0] in "SW" else DURABILITY
        return given("f'_c,min", float(self.edition.stress(mpa, psi)), Unit.STRESS, meaning, Origin.CODE, clause)

    def cover(self, kind: CoveredKind, diameter: Symbol, around: Surroundings) -> Symbol:
        size, place = diameter.value, "not exposed to weather"
        c = {mm: float(self.edition.length(mm, inches)) for mm, inches in _COVERS.items()}
        if is_salted(around.exposure):
            meaning = "in a corrosive environment"
            cover = c[40 if around.is_slab and not around.is_cast_in_place else 50]
            return given("c_c,min", cover, Unit.LENGTH, meaning, Origin.CODE, CORROSIVE_COVER)
        is_exposed, clause = not is_dry(around.exposure), SITE_COVER if around.is_cast_in_place else COVER
        if around.is_cast_in_place and is_exposed:
            least, place = np.where(size <= 16, c[40], c[50]), "exposed to weather"
        elif around.is_cast_in_place:
            least = np.where(size <= 36, c[20], c[40])
        elif is_exposed:
            least, place = np.select([size <= 16, size <= 36], [c[30], c[40]], c[50]), "exposed to weather"
        elif around.is_slab:
            least = np.where(size > 36, c[30], c[20 if kind == "strand" else 16])
        elif kind == "stirrup":
            least = np.asarray(c[10])
        else:
            return define("c_c,min", clamp(diameter, c[16], c[40]), Unit.LENGTH, f"in a beam {place}", COVER)
        return given("c_c,min", least, Unit.LENGTH, place, Origin.CODE, clause)

    def clear_spacing(self, kind: SteelKind, diameter: Symbol, around: Surroundings, is_vertical: bool) -> Symbol:
        passing, length = ratio(4, 3) * around.aggregate, self.edition.length
        if kind == "bar":
            least = length(25, 1) if is_vertical else maximum(length(25, 1), diameter, passing)
            return define("s_min", least, Unit.LENGTH, "least clear spacing", BAR_SPACING)
        # The table names two sizes. Those between take the larger one's spacing, and thicker strands get no relief.
        tabled = where(
            diameter < 12.7,
            4 * diameter,
            where(
                diameter <= 12.7, length(45, 1.75), where(diameter <= length(15.3, 0.602), length(50, 2), 4 * diameter)
            ),
        )
        centres = where(around.release_strength.renamed("f'_ci") >= self.edition.stress(28, 4000), tabled, 4 * diameter)
        apart = define("s_c,min", centres, Unit.LENGTH, "least spacing, centre to centre", STRAND_SPACING)
        return define("s_min", maximum(apart - diameter, passing), Unit.LENGTH, "least clear spacing", STRAND_SPACING)
