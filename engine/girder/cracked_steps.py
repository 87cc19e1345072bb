"""What cracks change in the time steps.

Creep is linear, so the cracked girder is the uncracked one plus its response to the strain of its open cracks. That
response is followed in layers, and only where and after the concrete has cracked. A layer holds no more tension than
tension stiffening leaves it; what it sheds goes to the steel and to the other layers, and creeps there.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.calc.arrays import Array
from engine.girder.cracking import Strained
from engine.girder.elastic import plane_under
from engine.girder.layers import layers_of
from engine.girder.layout import Layout
from engine.girder.time_step import bar_stresses
from engine.girder.timeline import Course, Timeline

_STRIPS, _FEWEST_STRIPS = 12, 4
# Cracks form one after another: the tensile strength fades out while the uncracked stress passes it by this share.
_FORMING = 0.1
# Of its stiffness, an open layer keeps this much, so that every step has a solution.
_TRACE = 1e-4
# A crack strain that no steel holds.
_UNHELD = 0.03
_MOST_ROUNDS = 40
_MOST_AT_ONCE = 2_000_000  # steps times layers times stations


@dataclass(frozen=True, eq=False)
class CrackedCourse:
    """Means along the girder, between cracks and at them. Arrays by part are steps by faces by stations."""

    course: Course  # its `part_stress` is still the uncracked one
    stress: tuple[Array, ...]
    opening: tuple[Array, ...]  # the strain that is in the cracks


class _Layers(NamedTuple):
    """Of all parts. Each part's begin with its two faces, which have no area."""

    to_levels: Array  # from a plane to its value in each layer
    area: Array
    spans: list[slice]

    @property
    def lever(self) -> Array:
        return self.to_levels[:, 1:]

    @property
    def faces(self) -> NDArray[np.intp]:
        """The bottom and the top layer of each part."""
        return np.array([(span.start, span.start + 1) for span in self.spans])


def follows_cracks(layout: Layout) -> bool:
    """A plain reinforced beam has no losses, and the code's rule for its deflection holds all that cracks do."""
    return not layout.is_lump_sum and bool(layout.strands.rows or not layout.parts[-1].is_precast)


def with_cracks(layout: Layout, timeline: Timeline, course: Course, usages: Sequence[Strained]) -> CrackedCourse | None:
    """None if no crack is ever open under the permanent loads."""
    if not follows_cracks(layout) or not any((usage.faces > 1).any() for usage in usages):
        return None
    is_open = np.logical_or.reduce([(each.faces > 1).any(axis=1) & (each.permanent > 0).any(axis=1) for each in usages])
    if not is_open.any():
        return None
    faces = [usage.permanent.copy() for usage in usages]
    layers, stations = _layers(layout, course.level), np.flatnonzero(is_open.any(axis=0))
    strain, opening = np.zeros_like(faces[0]), [np.zeros_like(each) for each in faces]
    imbalance, first = course.imbalance, int(is_open.any(axis=1).argmax())
    pieces = -(-(len(strain) - first) * len(layers.lever) * len(stations) // _MOST_AT_ONCE)
    for piece in np.array_split(stations, min(pieces, len(stations))):
        room = _room(layout, timeline, course, usages, layers, first, piece)
        strain[first:, :, piece], stress, cracks, left = _respond(timeline, course, layers, room, piece)
        imbalance = max(imbalance, left)
        for i, (own_stress, own_opening) in enumerate(zip(faces, opening, strict=True)):
            own_stress[first:, :, piece] += stress[:, i]
            own_opening[first:, :, piece] = cracks[:, i]
    is_held = np.maximum.reduce([np.maximum(each[:, 0], each[:, 1]) for each in opening]) < _UNHELD
    # Where nothing holds a crack there is no deflection to give, and the checks fail on the uncracked stress.
    changed = _changed(layout, course, strain * is_held[:, None])
    changed = replace(changed, curvature=np.where(is_held, changed.curvature, np.nan), imbalance=imbalance)
    return CrackedCourse(changed, tuple(faces), tuple(each * is_held[:, None] for each in opening))


def _layers(layout: Layout, level: float) -> _Layers:
    levels, areas, spans = list[float](), list[float](), []
    for part in layout.parts:
        by_height = round(_STRIPS * (part.top - part.bottom) / layout.height)
        strips = _STRIPS if part.is_precast else max(by_height, _FEWEST_STRIPS)
        y, area = layers_of(part, strips)
        spans.append(slice(len(levels), len(levels) + len(y) + 2))
        levels += [part.bottom, part.top, *y.tolist()]
        areas += [0.0, 0.0, *area]
    return _Layers(np.array([(1.0, y - level) for y in levels]), np.array(areas), spans)


def _room(
    layout: Layout,
    timeline: Timeline,
    course: Course,
    usages: Sequence[Strained],
    layers: _Layers,
    first: int,
    at: NDArray[np.intp],
) -> Array:
    """Steps from the first by layers by those stations: how much more than its uncracked stress a layer can hold."""
    is_sustained = (timeline.days[first:] > layout.girder.stages[0].day)[:, None, None]
    room = np.empty((len(is_sustained), len(layers.lever), len(at)))
    for part, planes, usage, span in zip(layout.parts, course.part_stress, usages, layers.spans, strict=True):
        lever, used = layers.lever[span], usage.faces[first:].take(at, axis=2)
        stress, most = layers.to_levels[span] @ planes[first:].take(at, axis=2), np.maximum(used[:, :1], used[:, 1:])
        shed = np.where(is_sustained, *(layout.stiffening.cracked_share(most, flag) for flag in (True, False)))
        strength = usage.strength[first:, None, None]
        intact = strength * _intact(most)
        if part.is_precast:
            # A crack from the top leaves the soffit its strength, and the concrete above it a share up to mid-depth.
            low = np.maximum(1 - 2 * (lever + course.level - part.bottom) / (part.top - part.bottom), 0)
            intact = np.maximum(low * (strength * _intact(used[:, :1])), intact)
        np.subtract(np.maximum((1 - shed) * stress, intact), stress, out=room[:, span])
    return room


def _intact(usage: Array) -> Array:
    """The share of the tensile strength that is left."""
    return np.minimum(np.maximum(1 + (1 - usage) / _FORMING, 0.0), 1.0)


def _respond(
    timeline: Timeline, course: Course, layers: _Layers, room: Array, at: NDArray[np.intp]
) -> tuple[Array, Array, Array, float]:
    """In the last steps, which `room` covers.

    It gives what is added to the plane of strain, what to the stress at each part's faces, the cracks' strain at those
    faces, and any imbalance.
    """
    (rows, _, count), first = room.shape, len(timeline.days) - len(room)
    powers, faces = layers.area * layers.lever.T ** np.arange(3)[:, None], layers.faces
    strain, at_faces, creeping = (
        np.zeros((rows, 2, count)),
        np.zeros((2, rows, *faces.shape, count)),
        np.zeros(room.shape),
    )
    steel, has_area = course.strand_stiffness[:, at], layers.area[:, None] > 0
    # The effective modulus of each layer, and the stress beyond its limit with its crack closed and no further strain.
    modulus, excess = closed = np.zeros((2, *room.shape[1:]))
    free, before, opened, nil = np.zeros((4, *room.shape[1:]))
    # Each part's layers lie side by side in a row of these, so that its creep is one product.
    history, all_free, parts = creeping.reshape(rows, -1), free.reshape(-1), []
    for memory, span in zip(course.memories, layers.spans, strict=True):
        factors, creep = memory.factors[first:, at], memory.creep_in_step[first:, first:]
        compliance = memory.compliance[first:, None] + factors * creep.diagonal()[:, None]
        parts.append((max(memory.first - first, 0), memory, span, factors, creep, compliance))
    left, strained = 0.0, np.zeros((2, count))
    for n in range(rows):
        for since, memory, span, _, creep, compliance in parts:
            if n >= since:
                modulus[span], own = 1 / compliance[n], slice(span.start * count, span.stop * count)
                np.matmul(creep[n, since:n], history[since:n, own], out=all_free[own])
            if n == since:
                steel = steel + memory.bar_stiffness[:, at]
        unshed = room[n] - before
        np.subtract(modulus * (opened - free), unshed, out=excess)
        is_open, by_unshed = excess > 1e-9, -powers[:2] @ unshed
        for _ in range(_MOST_ROUNDS):
            kept = powers @ (closed * (1 - (1 - _TRACE) * is_open.astype(float)))
            change = plane_under(steel + kept[0], by_unshed - kept[1, :2])
            beyond = excess + modulus * (layers.to_levels @ change)
            was_open, is_open = is_open, beyond > 1e-9
            if not np.count_nonzero((was_open != is_open) & has_area):
                break
        else:
            left = max(left, float(np.abs(powers[0] @ (beyond * (was_open != is_open))).max() / powers[0].sum()))
        shed = (1 - _TRACE) * np.maximum(beyond, nil)
        added, opening = unshed + beyond - shed, np.zeros(shed.shape)
        for since, _, span, factors, _, compliance in parts:
            if n >= since:
                np.multiply(shed[span], compliance[n], out=opening[span])
                np.multiply(added[span], factors[n], out=creeping[n, span])
        stress = before + added
        strain[n], at_faces[0, n], at_faces[1, n] = strained + change, stress[faces], opening[faces]
        if not timeline.is_look[first + n]:
            strained, before, opened = strain[n], stress, opening
    return strain, at_faces[0], at_faces[1], left


def _changed(layout: Layout, course: Course, strain: Array) -> Course:
    """With that plane of strain added. The strands' relaxation stays that of the uncracked girder."""
    strands, middle = layout.strands, layout.stations.midspan
    lever, modulus = strands.level - course.level, strands.modulus[:, None]
    weights = strands.area * strands.modulus / (strands.area.sum() or 1)
    gain = weights.sum() * strain[:, 0] + weights @ lever * strain[:, 1]
    firsts = [memory.first for memory in course.memories]
    in_bars = [strain - strain[memory.start] * (memory.first > 0) for memory in course.memories]
    return replace(
        course,
        strand_stress=lambda n: course.strand_stress(n) + modulus * (strain[n, 0] + strain[n, 1] * lever),
        bar_stress=lambda n: course.bar_stress(n) + bar_stresses(layout, in_bars, firsts, n),
        midspan_stress=course.midspan_stress
        + strands.modulus * (strain[:, :1, middle] + strain[:, 1:, middle] * lever[:, middle]),
        axial_strain=course.axial_strain + strain[:, 0],
        curvature=course.curvature - strain[:, 1],
        losses=course.losses | {"cracking": -gain} if strands.rows else {},
    )
