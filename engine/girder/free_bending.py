"""A girder that nothing holds sideways.

The staged analysis bends every section about its horizontal axis alone. An unsymmetrical one needs a lateral moment
to stay that way, so setting it free adds the stresses of that moment reversed.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise
from statistics import fmean

import numpy as np
import shapely

from engine.calc.arrays import Array
from engine.girder.layout import Bars, Strands
from engine.girder.state import PartState, StageState
from engine.model.section import Part, Ring

# A rounded outline is judged at fewer points, which stay this close to it, in mm.
_CLOSE = 0.5


@dataclass(frozen=True, eq=False)
class Outline:
    """A part as a fan of triangles with signed areas, and its second moments about its own centroid."""

    ring: Ring
    triangles: Array  # triangles by their three corners by x and y
    areas: Array
    centre: Array
    moments: Array  # ∫x², ∫xy and ∫y²

    @cached_property
    def corners(self) -> Array:
        """Of the convex hull, where a plane of stress has its extremes."""
        hull = shapely.Polygon(self.ring).convex_hull.normalize()
        return shapely.get_coordinates(hull.simplify(_CLOSE) if shapely.get_num_coordinates(hull) > 40 else hull)[:-1]

    def tension(self, value: Array, gradient: Array) -> Array:
        """The tensile force of planes of stress, each with its `value` at the centre and its gradient in x and y."""
        low, middle, high = np.sort(value + (self.triangles - self.centre) @ gradient, axis=1).transpose(1, 0, 2)
        with np.errstate(all="ignore"):
            peak = high**3 / ((high - middle) * (high - low))
            dip = low + middle + high - low**3 / ((middle - low) * (high - low))
        thrice = np.select([high <= 0, low >= 0, middle <= 0], [0, low + middle + high, peak], dip)
        force: Array = self.areas @ thrice / 3
        return force


def outline_of(part: Part) -> Outline:
    return _outline(part.outline, part.holes)


@lru_cache(maxsize=256)
def _outline(outline: Ring, holes: tuple[Ring, ...]) -> Outline:
    rings = [_turning(outline, 1), *(_turning(hole, -1) for hole in holes)]
    centre = shapely.get_coordinates(shapely.centroid(shapely.Polygon(outline, holes)))[0]
    a, b = np.array([edge for ring in rings for edge in pairwise((*ring, ring[0]))]).swapaxes(0, 1) - centre
    areas = (a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]) / 2
    second = sum((areas * each.T) @ each for each in (a, b, a + b)) / 12
    triangles = np.array([0 * a, a, b]).swapaxes(0, 1) + centre
    return Outline(outline, triangles, areas, centre, np.take(second, [0, 1, 3]))


def _turning(ring: Ring, sense: int) -> Ring:
    """Anticlockwise for a positive sense."""
    area = sum(a[0] * b[1] - a[1] * b[0] for a, b in pairwise((*ring, ring[0])))
    return ring if sense * area > 0 else ring[::-1]


@dataclass(frozen=True, eq=False)
class FreeBending:
    """Of the parts that carry at a stage, in the concrete of the first. Arrays are over stations."""

    across: Array  # x of the centroid
    centroid: Array
    strong: Array  # I_x
    lean: Array  # I_xy / I_x
    inertia: Array  # I_y − I_xy² / I_x, which resists a lateral moment when the section is free
    held: Array  # the lateral moment that would keep it straight under permanent loads and mean prestress
    by_prestress: Array  # the part of that which the prestress causes

    @cached_property
    def is_symmetrical(self) -> bool:
        """To round-off."""
        return bool(np.abs(self.lean).max() < 1e-12 and np.abs([self.held, self.by_prestress]).max() < 1e-3)

    def lever(self, x: float | Array, y: float | Array) -> Array:
        """From the neutral axis of a lateral moment."""
        return x - self.across - self.lean * (y - self.centroid)

    def lateral_moment(self, added: Array, prestress_factor: float | Array = 1.0) -> Array:
        """What setting it free amounts to, with a moment beyond the permanent one. Positive pulls at the larger x."""
        return self.lean * added - self.held - (prestress_factor - 1) * self.by_prestress


def free_bending(stage: StageState, *, gross: bool = False) -> FreeBending:
    return stage.remembered(("free bending", gross), lambda: _free_bending(stage, gross or stage.layout.is_lump_sum))


def _free_bending(stage: StageState, gross: bool) -> FreeBending:
    layout, modulus, plane = stage.layout, stage.parts[0].modulus, stage.prestress_plane()
    # Each piece as its transformed area, x, y, force, and the share of that force which the prestress causes.
    concrete, own = np.empty((5, len(stage.parts), len(layout.x))), np.zeros(3)
    bent, by_prestress = np.zeros((2, len(layout.x)))
    for i, part in enumerate(stage.parts):
        outline, gross_area = outline_of(part.layout.part), part.layout.area
        side, level = outline.centre.tolist()
        share = layout.bare_ratio(part.layout) if part.layout.is_precast else 0.0
        concrete[:3, i] = [[gross_area * part.modulus / modulus], [side], [level]]
        concrete[3, i], concrete[4, i] = gross_area * part.stress.at(level), gross_area * share * plane.at(level)
        own += outline.moments * (part.modulus / modulus)
        bent += part.stress.slope * outline.moments[1]
        by_prestress += plane.slope * (share * outline.moments[1])
    steels: list[Bars | Strands] = [layout.strands] if layout.is_lump_sum else [layout.strands, layout.bars]
    pieces = [concrete]
    for steel in steels:
        for part in stage.parts:
            if rows := [i for i, host in enumerate(steel.host) if layout.parts[host] is part.layout]:
                pieces.append(piece := _steel_pieces(stage, part, steel, rows))
                piece[0] *= 0.0 if gross else 1 / modulus
                own[0] += piece[0].max(axis=1) @ [_spread(steel.rows[i].x)[1] for i in rows]
    area, x, y, force, prestress = np.concatenate(pieces, axis=1)
    summed = np.ones(len(area)).dot
    across, centroid = summed(area * x) / summed(area), summed(area * y) / summed(area)
    x, y = x - across, y - centroid
    weak, product, strong = (own[i] + summed(area * term) for i, term in enumerate((x * x, x * y, y * y)))
    held, by_prestress = bent + summed(force * x), by_prestress + summed(prestress * x)
    return FreeBending(across, centroid, strong, product / strong, weak - product**2 / strong, held, by_prestress)


def _steel_pieces(stage: StageState, host: PartState, steel: Bars | Strands, rows: list[int]) -> Array:
    """Those rows as the pieces of `_free_bending`, with their stiffness in place of the transformed area."""
    layout, area = stage.layout, steel.area[rows, None]
    hole = area * (layout.section.steel_displaces_concrete and not layout.is_lump_sum)
    bonded, level = area * steel.bond[rows], steel.level[rows].reshape(len(rows), -1)
    pieces = np.zeros((5, *bonded.shape))
    if isinstance(steel, Strands):
        pieces[4] = pull = bonded * stage.strand_stress[rows]
    else:
        hole, pull = hole * np.sign(steel.embedment[rows]), bonded * stage.bar_stress[rows]
    pieces[0] = bonded * steel.modulus[rows, None] - hole * host.modulus
    pieces[1], pieces[2] = [_spread(steel.rows[i].x)[:1] for i in rows], level
    pieces[3] = pull - hole * host.stress.at(level)
    return pieces


@lru_cache(maxsize=256)
def _spread(places: tuple[float, ...]) -> tuple[float, float]:
    """Their mean and variance."""
    mean = fmean(places)
    return mean, fmean([(x - mean) ** 2 for x in places])
