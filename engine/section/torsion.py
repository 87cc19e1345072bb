"""Saint-Venant's torsion constant and the shear centre of any outline, from its warping function.

The warping is harmonic, so it is solved on the boundary alone, by linear boundary elements that are integrated
exactly. Voids need nothing special. Two meshes are extrapolated to an infinitely fine one.
"""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry
from shapely.geometry.polygon import orient

from engine.calc.arrays import Array
from engine.model.ledges import concrete_of
from engine.model.section import Part

# A coarse element is this share of its distance from a corner, to which that share of area/perimeter is added.
_GROWTH, _FINEST = 0.6, 0.3
_MOST_ELEMENTS = 240
_SAMPLES = (1 - np.cos(np.linspace(0, np.pi, 129))) / 2
_HALF_STEPS = np.diff(_SAMPLES) / 2
# An outline with more corners than this is simplified first.
_MOST_CORNERS = 160
_GAUSS, _WEIGHTS = 0.5 + np.array([[-1], [0], [1]]) * 0.15**0.5, np.array([5, 8, 5]) / 18
_TURN = np.cos(np.radians(25))
# Nodes are sorted along a direction in which no two are likely to tie, and along its mirror image.
_OBLIQUE, _SAME_PLACE = np.array([[1, -1], [np.e, np.e]]), 1e-8


class Twisting(NamedTuple):
    constant: float
    shear_centre: tuple[float, float]  # by Trefftz, which is exact for a Poisson's ratio of zero


def twisting_of(*parts: Part) -> Twisting:
    """Of the gross outline, as if all were of one concrete."""
    return twisting(concrete_of(parts))


@lru_cache(maxsize=128)
def twisting(shape: BaseGeometry) -> Twisting:
    """Pieces that do not touch twist each by itself, and share a load by their stiffness in bending."""
    every = [shape] if isinstance(shape, shapely.Polygon) else shapely.get_parts(shape)
    pieces = [piece for piece in every if isinstance(piece, shapely.Polygon) and piece.area > 0]
    if not pieces:
        return Twisting(0.0, (0.0, 0.0))
    constant, x, y, about_x, about_y = np.array([_solved(piece) for piece in pieces]).T
    centre = float(x @ about_x / about_x.sum()), float(y @ about_y / about_y.sum())
    return Twisting(float(constant.sum()), centre)


def shear_centre_x(shape: BaseGeometry) -> float:
    """The axis of a symmetrical shape exactly, so that a load on it gives no torque at all."""
    left, _, right, _ = shape.bounds
    mirrored = shapely.transform(shape, lambda xy: xy * [-1, 1] + [left + right, 0])
    return (left + right) / 2 if (shape - mirrored).area < 1e-5 * shape.area else twisting(shape).shear_centre[0]


def _solved(polygon: shapely.Polygon) -> Array:
    """The constant, the shear centre, and the two second moments."""
    centre, size = shapely.get_coordinates(polygon.centroid)[0], polygon.area**0.5
    rings = [(ring - centre) / size for ring in _simplified(polygon)]
    nodes, counts = _mesh(rings)
    coarse, fine = _on_mesh(nodes[::2], counts // 2), _on_mesh(nodes, counts)
    found: Array = (4 * fine - coarse) / 3 * size ** np.array([4, 1, 1, 4, 4]) + [0, *centre, 0, 0]
    return found


def _simplified(polygon: shapely.Polygon) -> list[Array]:
    """Its rings with few enough corners, each scaled to the area that it had, and with the concrete on their left."""
    polygon, slack = orient(polygon), 1e-4 * polygon.area / polygon.length
    drawn = shapely.get_rings(polygon)
    while True:
        rings = shapely.get_rings(shapely.simplify(polygon, slack))
        if shapely.get_num_coordinates(rings).sum() <= _MOST_CORNERS + 4 * len(rings) or slack > polygon.length:
            break
        slack *= 1.5
    found = []
    for before, after in zip(drawn, rings, strict=True):
        corners = shapely.get_coordinates(after)[:-1]
        if abs(after.length - before.length) > 1e-14 * before.length:
            old, new = shapely.polygons([before, after])
            was, now = shapely.get_coordinates(shapely.centroid([old, new]))
            corners = was + (corners - now) * (old.area / new.area) ** 0.5
        found.append(corners)
    return found


def _following(counts: NDArray[np.intp]) -> NDArray[np.intp]:
    """For each point of rings that have so many, the next along its ring."""
    ends = counts.cumsum()
    following = np.arange(1, ends[-1] + 1)
    following[ends - 1] = ends - counts
    return following


def _mesh(rings: list[Array]) -> tuple[Array, NDArray[np.intp]]:
    """The nodes, of which every other makes the coarse mesh, and how many each ring has.

    Elements shorten near a sharp corner, across a wall too.
    """
    start, sizes = np.concatenate(rings), np.array([len(ring) for ring in rings])
    following = _following(sizes)
    side = start[following] - start
    length = np.hypot(*side.T)
    corners = start[following[(side * side[following]).sum(axis=1) < _TURN * length * length[following]]]
    # Corners by sides: how far along the side's line each corner lies, and how far off it.
    x, y = corners.T[:, :, None] - start.T[:, None]
    along, off = (x * side[:, 0] + y * side[:, 1]) / length, (x * side[:, 1] - y * side[:, 0]) / length
    squares = np.square(_SAMPLES * length[:, None] - along[..., None])
    squares += np.square(off[..., None])
    crowding = 1 / (np.sqrt(squares.min(axis=0, initial=1.0)) + _FINEST / length.sum())
    steps = (crowding[:, 1:] + crowding[:, :-1]) * _HALF_STEPS * length[:, None]
    each_side = steps.sum(axis=1)
    counts = 2 * np.maximum(np.round(each_side / max(_GROWTH, each_side.sum() / _MOST_ELEMENTS)), 1).astype(np.intp)
    # Nodes lie at equal steps of crowding. Whole numbers are the sides, and fractions the shares of each.
    reached = np.concatenate([[0.0], (steps * (counts / each_side)[:, None]).cumsum()])
    places = np.append(np.arange(len(side))[:, None] + _SAMPLES[:-1], len(side))
    on = np.arange(len(side)).repeat(counts)
    shares = np.interp(np.arange(len(on)), reached, places) - on
    shares[counts.cumsum() - counts] = 0.0
    return start[on] + shares[:, None] * side[on], np.add.reduceat(counts, sizes.cumsum() - sizes)


def _mirrored(nodes: Array) -> NDArray[np.intp] | None:
    """For each node its image in the upright through the centroid, if all have one."""
    key = nodes @ _OBLIQUE
    image = np.empty(len(nodes), dtype=np.intp)
    image[key[:, 0].argsort()] = key[:, 1].argsort()
    return image if np.abs(nodes[image] * [-1, 1] - nodes).max() < _SAME_PLACE else None


def _on_mesh(start: Array, counts: NDArray[np.intp]) -> Array:
    following = _following(counts)
    side = start[following] - start
    if (image := _mirrored(start)) is not None and (image[following[image[following]]] == np.arange(len(start))).all():
        # The warping of a symmetrical shape is opposite on its two sides, so one side will do.
        right = (start[:, 0] > _SAME_PLACE).nonzero()[0]
        matrix, loads = _equations(start, side, following, right)
        warping: Array = np.zeros(len(start))
        warping[right] = np.linalg.solve((matrix[right] - matrix[image[right]]).T, loads)
        warping -= warping[image]
    else:
        matrix, loads = _equations(start, side, following, np.arange(len(start)))
        # Adding one throughout fixes the constant that the warping is free to have.
        warping = np.linalg.solve(matrix.T + 1 / len(start), loads).astype(np.float64)

    # The integrals over the area are taken round the boundary.
    (run_x, run_y), (x, y) = side.T, start.T[:, None] + _GAUSS * side.T[:, None]
    omega = warping + _GAUSS * (warping[following] - warping)
    flux, x2, y2 = y * run_y + x * run_x, x * x, y * y
    terms = (
        *(x2 * x * run_y / 3, y2 * y * run_x / -3, x2 * y * run_y / 2, omega * flux),
        *(x2 * (omega * run_y / 2 - x * flux / 6), y2 * (omega * run_x / -2 - y * flux / 6)),
    )
    xx, yy, xy, relief, omega_x, omega_y = (np.array(terms).sum(axis=2) @ _WEIGHTS).tolist()
    stiffness = xx * yy - xy**2
    centre = (xy * omega_x - xx * omega_y) / stiffness, (yy * omega_x - xy * omega_y) / stiffness
    return np.array([xx + yy - relief, *centre, yy, xx])


def _equations(start: Array, side: Array, following: NDArray[np.intp], held: NDArray[np.intp]) -> tuple[Array, Array]:
    """A column for each of the `held` nodes, with the factors of all nodes' warping; and the right-hand sides."""
    length = np.hypot(*side.T)[:, None]
    along, nodes = side / length, start[held].T
    normal = along[:, ::-1] * [1, -1]
    # Every element as each node sees it, in the element's own axes: from u0 to u1, at a distance v.
    reach = along @ nodes
    u0, v = (start * along).sum(axis=1)[:, None] - reach, (start * normal).sum(axis=1)[:, None] - normal @ nodes
    u1, v2 = u0 + length, v * v
    log0 = np.log(u0 * u0 + v2 + 1e-300)
    log1 = log0[following]
    is_off_line = v2 > 1e-26
    v *= is_off_line
    angle = np.arctan2(v * length, v2 + u0 * u1) * is_off_line
    on_end = (v * (log1 - log0) / 2 - u0 * angle) / length
    matrix = angle - on_end
    matrix[following] += on_end
    # A constant warping costs nothing, which sets the diagonal.
    matrix[held, np.arange(len(held))] -= matrix.sum(axis=0)
    # The warping's slope across the boundary is y·n_x − x·n_y. Terms that cancel round each ring are left out.
    return matrix, (reach * ((u1 * log1 - u0 * log0) / 2 + v * angle)).sum(axis=0)
