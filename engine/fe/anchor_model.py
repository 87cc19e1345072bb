"""An axisymmetric slab around one headed anchor. x is the radius, y is zero at the surface, and the anchor is rigid."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from engine.calc.arrays import Array
from engine.calc.errors import InputError
from engine.fe.damaged_plasticity import DamagedPlasticity
from engine.fe.elements import Indices, dofs_of, strain_matrices, without_volume_locking
from engine.fe.material import Concrete, ConcretePoints, Contact
from engine.fe.record import Mesh
from engine.fe.rotating_crack import RotatingCrack
from engine.fe.structure import Body, Structure, refuse_if_too_large
from engine.model.anchor import Anchor
from engine.model.fe import AnchorFe

# In embedments. Elements are square as far as the cone's crack reaches by the peak, and grow beyond.
_FINE_RADIUS = 2.6
_FINE_BELOW = 0.2
_SUPPORT_RADIUS = 4.0
_THICKNESS = 4.0
_GROWTH = 1.35
_PENALTY = 30.0


@dataclass(frozen=True)
class MeanConcrete:
    modulus: float
    compressive_strength: float
    tensile_strength: float
    fracture_energy: float


@dataclass(frozen=True, eq=False)
class AnchorModel:
    structure: Structure
    concrete: Concrete
    mesh: Mesh
    head: int  # the unknown that is the anchor's rise


def support_radius(anchor: Anchor) -> float:
    return anchor.support_radius or _SUPPORT_RADIUS * anchor.embedment + anchor.head_diameter / 2


def slab_thickness(anchor: Anchor) -> float:
    return anchor.member_thickness or max(_THICKNESS * anchor.embedment, 2 * anchor.depth)


def _even(marks: list[float], size: float) -> list[float]:
    return [x for a, b in pairwise(marks) for x in np.linspace(a, b, max(round((b - a) / size), 1) + 1)[1:].tolist()]


def growing(start: float, end: float, size: float) -> list[float]:
    if end - start < 1e-6:
        return []
    count = max(math.ceil(math.log1p((end - start) * (_GROWTH - 1) / (size * _GROWTH)) / math.log(_GROWTH)), 1)
    reach = np.cumsum(_GROWTH ** np.arange(count))
    return [start + (end - start) * float(share) for share in reach / reach[-1]]


def slab_lines(anchor: Anchor, size: float, name: str) -> tuple[Array, Array, float]:
    """Radii, depths, and the depth of the head's far side."""
    depth, shank, head, support = (
        anchor.embedment,
        anchor.shank_diameter / 2,
        anchor.head_diameter / 2,
        support_radius(anchor),
    )
    if support < head + depth:
        cause = f"The support would confine the cone. Its radius must be at least {head + depth:g} mm."
        raise InputError.at(("anchors", name, "support_radius"), cause)
    fine = head + _FINE_RADIUS * depth
    fine = support if fine > support - size else fine
    bearing = _even([shank, head], min(size, (head - shank) / 2))
    radii = [0.0, *_even([0, shank], size), *bearing, *_even([head, fine], size), *growing(fine, support, size)]
    radii += growing(support, 1.25 * support, radii[-1] - radii[-2])
    thickness = slab_thickness(anchor)
    far_side = depth + (anchor.head_thickness or min(head / 2, (thickness - depth) / 2))
    below = far_side + _FINE_BELOW * depth
    below = thickness if below > thickness - size else below
    depths = [0.0, *_even([0, depth, far_side, below], size), *growing(below, thickness, size)]
    return np.array(radii), np.array(depths), far_side


def head_rise(anchor: Anchor, settings: AnchorFe, radii: Array) -> Array:
    """Of its bearing face above its rim."""
    shank, head = anchor.shank_diameter / 2, anchor.head_diameter / 2
    rise: Array = np.clip(head - radii, 0, head - shank) * math.tan(math.radians(settings.head_slope))
    if rise.max() > anchor.embedment / 2:
        raise InputError.at(("fe", "anchor", "head_slope"), "So steep a head would rise over half the embedment.")
    return rise


def anchor_model(name: str, anchor: Anchor, concrete: MeanConcrete, settings: AnchorFe) -> AnchorModel:
    size, depth = anchor.embedment / settings.divisions, anchor.embedment
    shank, head, slope = anchor.shank_diameter / 2, anchor.head_diameter / 2, math.radians(settings.head_slope)
    radii, depths, far_side = slab_lines(anchor, size, name)
    refuse_if_too_large(2 * len(radii) * len(depths), 2 * len(radii), ("fe", "anchor", "divisions"))
    # Each row of nodes ends with a spare: the other lip of a surface crack, or, at the head, the anchor itself.
    number = np.arange(len(depths) * (len(radii) + 1)).reshape(len(depths), -1)
    crack = int(np.abs(radii - max(settings.crack_radius * depth, head)).argmin())
    r, z = np.meshgrid(np.append(radii, radii[crack]), depths)
    rise = head_rise(anchor, settings, r)
    nodes = np.stack([r, rise * np.interp(z, [0, depth, far_side], [0, 1, 0]) - z], axis=-1).reshape(-1, 2)
    cells = np.stack([number[1:, :-2], number[1:, 1:-1], number[:-1, 1:-1], number[:-1, :-2]], axis=-1)
    bearing_row = int(np.abs(depths - depth).argmin())
    if anchor.surface_crack:
        rows = min(max(int(np.abs(depths - settings.crack_depth).argmin()), 1), bearing_row - 1)
        cells[:rows, crack, 3], cells[: rows - 1, crack, 0] = number[:rows, -1], number[1:rows, -1]
    middle_r, middle_z = np.meshgrid((radii[1:] + radii[:-1]) / 2, (depths[1:] + depths[:-1]) / 2)
    cells = cells[(middle_r > np.where(middle_z < depth, shank, head)) | (middle_z > far_side)]
    body, material = _slab(nodes, cells, concrete, settings)

    r, z, grid, pulled = r[:, :-1], z[:, :-1], number[:, :-1], 2 * int(number[bearing_row, -1]) + 1
    on_shank, on_rim = np.isclose(r, shank) & (z <= depth + 1e-6), np.isclose(r, head) & (z > depth + 1e-6)
    walls = grid[on_shank | (on_rim & (z < far_side - 1e-6))]
    axis = grid[(r == 0) & (z > far_side - 1e-6)]
    face = grid[bearing_row][(radii > shank - 1e-6) & (radii < head + 1e-6)]
    ring = int(grid[0, np.abs(radii - support_radius(anchor)).argmin()])
    springs = [((2 * n, 2 * n, 2 * n), (1.0, 0.0, 0.0), 0.0) for n in walls.tolist()]
    springs += [((dof, dof, dof), (1.0, 0.0, 0.0), 1.0) for dof in (*(2 * axis).tolist(), 2 * ring + 1)]
    normal = (math.sin(slope), math.cos(slope), -math.cos(slope))
    springs += [((2 * n, 2 * n + 1, pulled), normal, 0.0) for n in face.tolist()]
    dofs, directions, tied = (np.array(column) for column in zip(*springs, strict=True))
    stiffness = _PENALTY * concrete.modulus * 2 * np.pi * np.maximum(nodes[dofs[:, 0] // 2, 0], shank)
    contact = Body(dofs, directions[:, None, None, :], np.ones((len(dofs), 1)), Contact(stiffness, tied))
    return AnchorModel(Structure([body, contact], 2 * len(nodes)), material, Mesh.of_slab(nodes, cells), pulled)


def _slab(nodes: Array, cells: Indices, concrete: MeanConcrete, settings: AnchorFe) -> tuple[Body, Concrete]:
    corners = nodes[cells]
    matrices, weights, positions = strain_matrices(corners, axisymmetric=True)
    ones = np.ones(weights.size)
    points = ConcretePoints(
        concrete.modulus * ones,
        concrete.compressive_strength * ones,
        concrete.tensile_strength * ones,
        concrete.fracture_energy * ones,
        np.repeat(corners[:, 1, 0] - corners[:, 0, 0], 4),
        np.repeat(corners[:, 2, 1] - corners[:, 1, 1], 4),
        positions[:, :, 0].ravel(),
    )
    material: Concrete
    if settings.concrete == "damaged plasticity":
        material, matrices = DamagedPlasticity(points), without_volume_locking(matrices, weights)
    else:
        material = RotatingCrack(points)
    return Body(dofs_of(cells), matrices, weights, material), material
