"""The joint between a topping and what it is cast on, along every face of the section on which they touch."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, pairwise

import numpy as np
import shapely

from engine.calc.arrays import Array, Mask
from engine.fe.elements import Indices, dofs_of
from engine.fe.girder_mesh import Cells
from engine.fe.material import SOFTENING_STIFFNESS, Material
from engine.fe.strengths import Strengths
from engine.fe.structure import Body
from engine.girder.state import PartState, StageState
from engine.section.geometry import contact_length, contact_line, polygon_of

# Cohesion over the tensile strength, and friction: EN 1992-1-1:2004, 6.2.5.
_SURFACES = {"very smooth": (0.025, 0.5), "smooth": (0.2, 0.6), "rough": (0.4, 0.7), "indented": (0.5, 0.9)}
# In N/mm³. A smooth joint then debonds at a slip of about 0.01 mm.
_SHEAR_STIFFNESS, _NORMAL_STIFFNESS = 50.0, 200.0
# Adhesion fades over this slip or opening, in mm.
_FADES_OVER = 0.2
# In mm: a point this far off a face is clear of the slit that rounded coordinates leave.
_CLEAR = 0.2
# A face that leans over by this much locks the topping down.
_UNDERCUT = 0.05


class Friction(Material):
    """Strains are the slips along the girder and along the face, and the opening.

    A joint that stirrups or undercut faces hold shut cannot ride over its roughness, and keeps its cohesion as it
    slips. Any other loses it. Friction and fading stand still between calls of `renew`.
    """

    def __init__(self, cohesion: Array, friction: float, ties: Array, most: Array, is_held: Mask) -> None:
        """`ties` are the stresses that crossing stirrups hold, in shear and in tension."""
        self._cohesion, self._friction, self._ties, self._most, self._is_held = cohesion, friction, ties, most, is_held
        self._slid, self._parted = np.zeros((2, len(cohesion))), np.zeros(len(cohesion))
        self._strength, self._tension = cohesion, cohesion
        self.stress(np.zeros((3, len(cohesion))))
        self.renew()

    def stress(self, strain: Array) -> Array:
        self.strain, trial = strain, _SHEAR_STIFFNESS * (strain[:2] - self._slid)
        self._share = np.minimum(self._strength / (np.sqrt((trial * trial).sum(axis=0)) + 1e-12), 1)
        normal = np.minimum(_NORMAL_STIFFNESS * strain[2], self._tension)
        self._stress: Array = np.vstack([trial * self._share, normal])
        return self._stress

    def stiffness(self) -> Array:
        shear = _SHEAR_STIFFNESS * np.where(self._share < 1, np.maximum(SOFTENING_STIFFNESS * self._share, 1e-5), 1)
        normal = np.clip(self._tension / np.maximum(self.strain[2], 1e-12), 1e-3, _NORMAL_STIFFNESS)
        return np.asarray(np.eye(3)[:, :, None] * np.array([shear, shear, normal]))

    def renew(self) -> None:
        adhesion = self._cohesion * np.exp(-np.maximum(self._parted, self._apart()) / _FADES_OVER)
        pressure = np.maximum(-self._stress[2], 0)
        strength = np.where(self._is_held, self._cohesion, adhesion) + self._friction * pressure + self._ties[0]
        self._strength, self._tension = np.minimum(strength, self._most), adhesion + self._ties[1]

    def _apart(self) -> Array:
        slid = self.strain[:2] - self._stress[:2] / _SHEAR_STIFFNESS
        return np.asarray(np.sqrt((slid * slid).sum(axis=0)) + self.strain[2] - self._stress[2] / _NORMAL_STIFFNESS)

    def commit(self) -> None:
        self._parted = np.maximum(self._parted, self._apart())
        self._slid = self.strain[:2] - self._stress[:2] / _SHEAR_STIFFNESS


@dataclass(frozen=True, eq=False)
class Joint:
    """Over its points, which stand on the grid's upright lines. `part` is the later of the two that meet."""

    body: Body
    material: Friction
    points: Array
    part: Indices


def sheets_of(stage: StageState) -> Indices:
    """For each part. A topping that touches nothing is taken as joined rigidly, as beam theory takes it."""
    sheets = [0]
    for p, part in enumerate(stage.parts[1:], 1):
        touches = any(contact_length(part.layout.part, other.layout.part) > 0 for other in stage.parts[:p])
        sheets.append(max(sheets) + 1 if touches and not part.layout.is_precast else 0)
    return np.array(sheets)


def _faces(earlier: PartState, later: PartState, levels: Array) -> Iterator[tuple[float, float, float]]:
    """The level, length and upward share of the normal, of each stretch of contact between two grid levels."""
    one = polygon_of(earlier.layout.part)
    for line in shapely.get_parts(contact_line(earlier.layout.part, later.layout.part)):
        for start, end in pairwise(shapely.get_coordinates(line)):
            (run, rise), length = end - start, math.dist(start, end)
            normal = np.array([-rise, run]) / length
            upward = normal[1] * (-1 if shapely.contains_xy(one, *((start + end) / 2 + _CLEAR * normal)) else 1)
            cuts = np.unique(np.clip([0, 1, *((levels - start[1]) / rise if rise else ())], 0, 1))
            for low, high in pairwise(cuts):
                yield start[1] + rise * (low + high) / 2, length * (high - low), upward


def _ties(stage: StageState, part: str, x: Array, friction: float, strengths: Strengths) -> Array:
    """Per length of girder: the shear and the tension that the stirrups which cross from a part hold."""
    ties = np.zeros((2, len(x)))
    for zone in (zone for zone in stage.layout.girder.stirrups if zone.crosses_interface and zone.part == part):
        strength = strengths.steel(stage.layout.materials.rebar(zone.material).nonlinear_law()).strength
        force, angle = strength * zone.legs * math.pi * zone.diameter**2 / 4 / zone.spacing, math.radians(zone.angle)
        shares = np.array([[max(friction * math.sin(angle) + math.cos(angle), 0)], [math.sin(angle)]])
        ties += force * shares * ((x >= zone.start) & (x <= zone.end))
    return ties


def joint_of(stage: StageState, cells: Cells, strengths: Strengths) -> Joint | None:
    grid, (roughness, friction) = cells.grid, _SURFACES[stage.layout.girder.interface]
    lengths = np.convolve(np.diff(grid.xs), [0.5, 0.5])
    blocks = []
    for (p, earlier), (q, later) in combinations(enumerate(stage.parts), 2):
        if cells.sheets[p] == cells.sheets[q]:
            continue
        # Faces that mirror each other are one.
        faces: dict[tuple[float, float], float] = {}
        for level, width, upward in _faces(earlier, later, grid.ys):
            key = round(level, 3), round(upward, 3)
            faces[key] = faces.get(key, 0) + width
        cohesion = roughness * min(strengths.tensile(earlier), strengths.tensile(later))
        strength = min(strengths.compressive(earlier), strengths.compressive(later))
        ties = _ties(stage, earlier.name, grid.xs, friction, strengths) / (sum(faces.values()) or 1)
        is_held = (ties[1] > 0) | any(upward < -_UNDERCUT for _, upward in faces)
        for (level, upward), width in faces.items():
            columns = (grid.xs, level, upward, width * lengths, cohesion, strength, *ties, is_held, p, q)
            blocks.append(np.array(np.broadcast_arrays(*columns), dtype=float))
    if not blocks:
        return None
    x, y, upward, area, cohesion, strength, shear, tension, held, below, above = np.hstack(blocks)
    points, parts = np.stack([x, y], axis=1), above.astype(np.intp)
    (lower, lower_shares, _), (upper, upper_shares, _) = (
        grid.located(points, cells.sheets[each.astype(np.intp)]) for each in (below, above)
    )
    apart = np.hstack([-lower_shares, upper_shares])
    matrices = np.zeros((len(x), 1, 3, 16))
    matrices[:, 0, 0, 0::2] = apart
    matrices[:, 0, 1, 1::2] = apart * np.sqrt(1 - upward**2)[:, None]
    matrices[:, 0, 2, 1::2] = apart * upward[:, None]
    most = 0.3 * (1 - strength / 250) * strength
    material = Friction(cohesion, friction, np.array([shear, tension]), most, held > 0)
    return Joint(Body(dofs_of(np.hstack([lower, upper])), matrices, area, material), material, points, parts)
