"""Elastic properties of one section, uncracked and cracked, in terms of one of its concretes."""

from __future__ import annotations

from dataclasses import dataclass, replace

from engine.section.inputs import HOGGING, NO_STRAIN, SAGGING, ConcretePart, CrossSection, Plane
from engine.section.integration import Integrator
from engine.section.linear import modulus_of
from engine.section.polynomials import PlainResultants
from engine.section.roots import find_root

_BALANCE = 1e-9


def _resultants(section: CrossSection) -> PlainResultants:
    resultants = Integrator(section).plain
    assert resultants, "it is one section, with linear laws"
    return resultants


def reference_part(section: CrossSection) -> ConcretePart:
    """The lowest part, whatever their order."""
    return min(section.parts, key=lambda part: (part.shape.bottom, part.name))


@dataclass(frozen=True, eq=False)
class Transformed:
    """An uncracked section, with each material weighted by its modulus over `modulus`."""

    section: CrossSection
    modulus: float
    area: float
    centroid: float
    inertia: float
    locked_force: float  # what its prestress and locked-in stresses add up to, about the reference level
    locked_moment: float

    def plane(self, N: float, M: float) -> Plane:
        """The strain that is added under the whole of N and M."""
        force = N - self.locked_force
        moment = M - self.locked_moment + force * (self.centroid - float(self.section.reference))
        return Plane(force / (self.modulus * self.area), moment / (self.modulus * self.inertia), self.centroid)

    def stress(self, part: ConcretePart, y: float, N: float, M: float) -> float:
        return modulus_of(part.law) * float((self.plane(N, M) + part.locked).at(y))


def transformed(section: CrossSection) -> Transformed:
    """Of a section with uncracked linear laws."""
    height, modulus = float(section.height), modulus_of(reference_part(section).law)
    force, moment = zip(*map(_resultants(section), (0.0, 1.0, 0.0), (0.0, 0.0, 1 / height)), strict=True)
    axial, coupled, bending = force[1] - force[0], moment[1] - moment[0], (moment[2] - moment[0]) * height
    offset = -coupled / axial
    area, inertia = axial / modulus, (bending - axial * offset**2) / modulus
    return Transformed(section, modulus, *map(float, (area, section.reference + offset, inertia, force[0], moment[0])))


@dataclass(frozen=True)
class Cracked:
    neutral_axis_depth: float  # from the compressed face
    inertia: float


def cracked(section: CrossSection) -> dict[float, Cracked]:
    """By sense, in pure bending with prestress left out, of a section with cracked linear laws. It needs steel."""
    if not section.layers:
        return {}
    bare = replace(
        section,
        parts=tuple(replace(part, locked=NO_STRAIN) for part in section.parts),
        layers=tuple(replace(layer, prestrain=0.0) for layer in section.layers),
    )
    resultants = _resultants(bare)
    found = {sense: _cracked(section, resultants, sense) for sense in (SAGGING, HOGGING)}
    return {sense: each for sense, each in found.items() if each}


def _cracked(section: CrossSection, resultants: PlainResultants, sense: float) -> Cracked | None:
    height, face = float(section.height), float((section.top if sense > 0 else section.bottom) - section.reference)

    def force(depth: float) -> float:
        """Under a unit curvature, with the neutral axis at that depth."""
        return resultants(sense * face - depth, sense)[0]

    pull = force(0.0)
    depth, is_balanced = find_root(force, height, 0.0, force(height), pull, _BALANCE * pull)
    inertia = sense * resultants(sense * face - depth, sense)[1] / modulus_of(reference_part(section).law)
    return Cracked(depth, inertia) if is_balanced and depth > 0 else None
