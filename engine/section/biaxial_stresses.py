"""Elastic stresses under an axial force and moments about both axes, uncracked or cracked."""

from typing import NamedTuple

import numpy as np

from engine.calc.arrays import Array
from engine.section.biaxial import Biaxial
from engine.section.linear import modulus_of


class Elastic(NamedTuple):
    """A plane of strain, `plane` · (1, x, y) from the centre, and the stresses that it gives."""

    plane: Array
    corners: list[Array]  # for each part: rows of x, y and stress, at the corners of its outline
    steel: Array  # the stress in each bar and strand


def elastic(section: Biaxial, N: float, moment: Array, is_cracked: bool) -> Elastic | None:
    """With linear laws. Cracked, the compression zone is found by trial. None if there is no equilibrium."""
    layers, places = section.steel
    moduli = [modulus_of(part.law) for part in section.built.parts]
    at = np.column_stack([np.ones(len(layers)), places])
    area, prestrain = (np.array([float(getattr(layer, key)) for layer in layers]) for key in ("area", "prestrain"))
    own = np.array([modulus_of(layer.law) for layer in layers])
    displaced = np.array([moduli[layer.part] for layer in layers]) * section.built.steel_displaces_concrete
    target, plane = np.array([N, *moment]) - (area * own * prestrain) @ at, np.array([-1.0, 0, 0])
    scale = np.array([1, *[float(section.built.height)] * 2])
    for _ in range(200):
        stiffness = (at.T * area * (own - displaced * (at @ plane < 0))) @ at
        for modulus, rings in zip(moduli, section.rings, strict=True):
            stiffness = stiffness + modulus * sum(_moments(_compressed(ring, plane)) for ring in rings)
        if np.linalg.cond(stiffness / np.outer(scale, scale)) > 1e12:
            return None
        last, plane = plane, np.linalg.solve(stiffness, target)
        if not is_cracked or np.abs((plane - last) * scale).max() <= 1e-9 * np.abs(plane * scale).max():
            corners = []
            for modulus, (outline, *_) in zip(moduli, section.rings, strict=True):
                stress = modulus * (plane[0] + outline @ plane[1:])
                corners.append(
                    np.column_stack([outline + section.centre, np.minimum(stress, 0) if is_cracked else stress])
                )
            return Elastic(plane, corners, own * (at @ plane + prestrain))
    return None


def _compressed(ring: Array, plane: Array) -> Array:
    """The ring cut off at the neutral axis."""
    strain, kept = plane[0] + ring @ plane[1:], []
    for a, b, here, there in zip(ring, np.roll(ring, -1, axis=0), strain, np.roll(strain, -1), strict=True):
        kept += [a] * int(here <= 0)
        if here * there < 0:
            kept.append(a + (b - a) * here / (here - there))
    return np.array(kept).reshape(-1, 2)


def _moments(ring: Array) -> Array:
    """∫(1, x, y)ᵀ(1, x, y) dA, signed by its winding, as a fan of triangles from the origin."""
    a = np.column_stack([np.ones(len(ring)), ring])
    b, origin = np.roll(a, -1, axis=0), np.broadcast_to([1.0, 0, 0], a.shape)
    areas = (a[:, 1] * b[:, 2] - a[:, 2] * b[:, 1]) / 2
    return np.asarray(sum((each.T * areas) @ each for each in (a, b, origin, a + b + origin)) / 12)
