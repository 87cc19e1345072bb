"""The ratio α_fl of flexural to direct tensile strength, after Fernandes Neto and Haach (2023)."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from engine.calc.arrays import Array
from engine.calc.sources import Clause
from engine.materials.laws.base import Law
from engine.section.geometry import Form, Profile
from engine.section.inputs import SAGGING, ConcretePart, CrossSection
from engine.section.integration import Integrator
from engine.section.lines import Balancer, Lines

PAPER = "Fernandes Neto and Haach (2023)"
STRAIN_SOFTENING = Clause(PAPER, "(20), Table 1", "Flexural over direct tensile strength, any shape", is_code=False)
CLOSED_FORM = Clause(PAPER, "(17) to (19)", "Flexural over direct tensile strength of a rectangle", is_code=False)
COMPARISON_MODELS = Clause(PAPER, "Table 3", "Other models of flexural over direct tensile strength", is_code=False)

STRENGTH_RANGE = (20.0, 90.0)
AGGREGATE_FACTORS = {"basalt": 1.2, "granite": 1.0, "limestone": 0.9, "sandstone": 0.7}
SHAPE_FACTORS: dict[Form, float] = {"rectangle": 1.5, "I": 1.3, "inverted T": 1.3, "T": 1.2, "other": 1.2}
# The strain at which tension has softened to nothing, over the strain at its peak.
SOFTENING_LENGTH = 10.0
_DESIGN = 0.85 / 1.4  # β/γc
_SLENDERNESS = 10  # the length over the height that the paper takes in Buchaim's model
_DEPTH_SCAN = np.array([0.5, 1.2, 1.5, 1.8, 2.2, 3, 5, 100])[:, None]
_NEAR_SCAN = np.array([0.3, 0.99, 1, 1.01, 3])[:, None]
_STEPS = np.linspace(0, 1, 25)


@dataclass(frozen=True)
class Softening(Law):
    """Parabolic in compression; in tension linear to `tensile`, and then falling linearly to nothing."""

    compressive: float
    peak_strain: float
    exponent: float
    tensile: float
    modulus: float

    @classmethod
    def of(cls, fck: float, aggregate: str) -> Softening:
        """The paper's Table 1, which is that of NBR 6118. A strength beyond its end is taken at that end."""
        fck, stiffness = min(fck, STRENGTH_RANGE[1]), AGGREGATE_FACTORS[aggregate]
        if fck <= 50:
            return cls(_DESIGN * fck, 0.002, 2, _DESIGN * 0.21 * fck ** (2 / 3), 5600 * stiffness * math.sqrt(fck))
        return cls(
            _DESIGN * fck,
            0.002 + 0.000085 * (fck - 50) ** 0.53,
            1.4 + 23.4 * ((90 - fck) / 100) ** 4,
            _DESIGN * 0.7 * 2.12 * math.log(1 + 0.11 * fck),
            21500 * stiffness * (0.1 * fck + 1.25) ** (1 / 3),
        )

    @property
    def mean_tensile(self) -> float:
        return self.tensile / (0.7 * _DESIGN)

    @property
    def cracking_strain(self) -> float:
        return self.tensile / self.modulus

    def stress(self, strain: Array) -> Array:
        left = np.minimum(np.maximum(1 + strain / self.peak_strain, 0), 1)
        tension = np.interp(strain, self.breakpoints[1:], (0, self.tensile, 0))
        return np.asarray(tension - self.compressive * (1 - left**self.exponent))

    @property
    def breakpoints(self) -> tuple[float, ...]:
        return -self.peak_strain, 0.0, self.cracking_strain, SOFTENING_LENGTH * self.cracking_strain

    @property
    def degree(self) -> int | None:
        return 2 if self.exponent == 2 else None


@lru_cache(maxsize=256)
def alpha_fl(shape: Profile, fck: float, aggregate: str, sense: float = SAGGING) -> float:
    law = Softening.of(fck, aggregate)
    return peak_ratio(shape, law, law.tensile, law.cracking_strain, sense)


def peak_ratio(shape: Profile, law: Law, strength: float, cracking_strain: float, sense: float = SAGGING) -> float:
    """The plain section's peak moment over that which brings an elastic one to `strength`."""
    integrator = Integrator(CrossSection((ConcretePart("", shape, law),), (), shape.centroid))
    arm = (shape.bottom if sense > 0 else shape.top) - shape.centroid

    def along(face: Array, shares: Array, balance: float) -> tuple[Array, Array]:
        """For each strain of the tension face: the height over the depth of the tension zone, and the moment."""
        balancer, unit = Balancer(integrator, 0.0, balance * strength * shape.area), sense * face / shape.height
        (_, curvature, moment), found = balancer.solve(Lines.pinned(arm, face), unit * shares)
        return curvature / unit, np.where(found, sense * moment, 0.0)

    # The tension face is strained step by step to the end of its softening, and then again around the peak.
    face = cracking_strain * (1 + (SOFTENING_LENGTH - 1) * _STEPS)
    shares, moments = along(face, _DEPTH_SCAN, 1e-5)
    peak = int(moments.argmax())
    low, high = face[max(peak - 1, 0)], face[min(peak + 1, len(face) - 1)]
    finer = low + (high - low) * _STEPS
    moments = along(finer, np.interp(finer, face, shares) * _NEAR_SCAN, 1e-7)[1]
    return float(moments.max() * abs(arm) / (strength * shape.inertia))


def rectangle_closed_form(softening_length: float = SOFTENING_LENGTH) -> float:
    """The peak of equation 19 over the depth δ of the elastic tension zone, for linear compression."""
    slope = 1 / (softening_length - 1)
    delta = np.linspace(slope / (2 * (1 + slope)), 0.5, 4001)[1:]
    depth = (slope - delta * (1 + slope) + np.sqrt(2 * delta * (1 + slope) - slope)) / (1 + slope)
    term = slope * (delta + 2) / delta
    return float(np.max(3 - 2 * depth + term * (2 * delta + 2 * depth - 1) - (delta + depth) ** 2 * (1 + term)))


def comparison_models(height: float, form: Form, characteristic_length: float) -> dict[str, float]:
    """The five models of Table 3, from the height and l_ch = G_F·E/f_ct², both in mm."""
    size = 0.06 * height**0.7
    brittleness = (0.8 + 5 / (0.01 * characteristic_length) ** 1.5) * (0.01 * height) ** 0.7
    return {
        "Model Code 2010": (1 + size) / size,
        "Müller and Hilsdorf": (1 + brittleness) / brittleness,
        "NBR 6118": SHAPE_FACTORS[form],
        "Buchaim": _buchaim(_SLENDERNESS * height / (2 * characteristic_length)),
        "Rokugo et al.": 1 + 1 / (0.85 + 4.5 * height / characteristic_length),
    }


def _buchaim(brittleness: float) -> float:
    """The peak over the depth η of the fictitious crack."""
    B, eta = brittleness, np.linspace(0, 0.9, 1801)
    gain = (3 - 6 * eta + 3 * (1 - B) * eta**2 + 2 * B * eta**3) / (3 - 6 * eta + (B + 3) * eta**2)
    return float(np.max(1 + 2 * eta * gain))
