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

    lever: Array
    area: Array
    spans: list[slice]


def follows_cracks(layout: Layout) -> bool:
    """A plain reinforced beam has no losses, and the code's rule for its deflection holds all that cracks do."""
    return not layout.is_lump_sum and bool(layout.strands.rows or not layout.parts[-1].is_precast)


def with_cracks(layout: Layout, timeline: Timeline, course: Course, usages: Sequence[Strained]) -> CrackedCourse | None:
    """None if no crack is ever open under the permanent loads."""
    if not follows_cracks(layout) or not any((usage.faces > 1).any() for usage in usages):
        return None
    is_open = np.any([(each.faces.max(axis=1) > 1) & (each.permanent.max(axis=1) > 0) for each in usages], axis=0)
    if not is_open.any():
        return None
    faces = [usage.permanent.copy() for usage in usages]
    layers, stations = _layers(layout, course.level), np.flatnonzero(is_open.any(axis=0))
    strain, opening = np.zeros_like(faces[0]), [np.zeros_like(each) for each in faces]
    imbalance = course.imbalance
    pieces = -(-len(strain) * len(layers.lever) * len(stations) // _MOST_AT_ONCE)
    for piece in np.array_split(stations, min(pieces, len(stations))):
        room = _room(layout, timeline, course, usages, layers, piece)
        strain[..., piece], stress, cracks, left = _respond(timeline, course, layers, room, piece)
        imbalance = max(imbalance, left)
        for span, own_stress, own_opening in zip(layers.spans, faces, opening, strict=True):
            own_stress[..., piece] += stress[:, span][:, :2]
            own_opening[..., piece] = cracks[:, span][:, :2]
    is_held = np.max(opening, axis=(0, 2)) < _UNHELD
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
        levels += [part.bottom, part.top, *y]
        areas += [0.0, 0.0, *area]
    return _Layers(np.array(levels)[:, None] - level, np.array(areas), spans)


def _room(
    layout: Layout,
    timeline: Timeline,
    course: Course,
    usages: Sequence[Strained],
    layers: _Layers,
    at: NDArray[np.intp],
) -> Array:
    """Steps by layers by those stations: how much more tension than its uncracked stress a layer can hold."""
    room, is_sustained = [], (timeline.days > layout.girder.stages[0].day)[:, None, None]
    for part, planes, usage, span in zip(layout.parts, course.part_stress, usages, layers.spans, strict=True):
        lever, used = layers.lever[span], usage.faces[..., at]
        stress, most = planes[:, :1, at] + planes[:, 1:, at] * lever, used.max(axis=1, keepdims=True)
        shed = np.where(is_sustained, *(layout.stiffening.cracked_share(most, flag) for flag in (True, False)))
        # A crack from the top leaves the soffit its strength, and the concrete above it a share that ends at mid-depth.
        low = part.is_precast * np.maximum(1 - 2 * (lever + course.level - part.bottom) / (part.top - part.bottom), 0)
        at_soffit, anywhere = (np.clip(1 + (1 - each) / _FORMING, 0, 1) for each in (used[:, :1], most))
        intact = np.maximum(low * at_soffit, anywhere)
        room.append(np.maximum((1 - shed) * stress, intact * usage.strength[:, None, None]) - stress)
    return np.concatenate(room, axis=1)


def _respond(
    timeline: Timeline, course: Course, layers: _Layers, room: Array, at: NDArray[np.intp]
) -> tuple[Array, Array, Array, float]:
    """What is added to the plane of strain and to each layer's stress, the cracks' strain, and any imbalance."""
    lever, (rows, _, count) = layers.lever, room.shape
    powers = layers.area * lever.T ** np.arange(3)[:, None]
    strain, (stress, opening, creeping) = np.zeros((rows, 2, count)), np.zeros((3, *room.shape))
    first, steel = int((room < 0).any(axis=(1, 2)).argmax()), course.strand_stiffness[:, at]
    modulus, free, factor = np.zeros((3, *room.shape[1:]))
    # Each part's layers lie side by side in a row of these, so that its creep is one product.
    history, all_free, has_area = creeping.reshape(rows, -1), free.reshape(-1), layers.area[:, None] > 0
    parts = [
        (memory, span, slice(span.start * count, span.stop * count), memory.factors[:, at])
        for memory, span in zip(course.memories, layers.spans, strict=True)
    ]
    left, to_layers = 0.0, np.hstack([np.ones_like(lever), lever])
    for n in range(first, rows):
        start = timeline.previous[n]
        for memory, span, own, factors in parts:
            if n >= memory.first:
                factor[span] = factors[n]
                modulus[span] = 1 / (memory.compliance[n] + factors[n] * memory.creep_in_step[n, n])
                np.matmul(memory.creep_in_step[n, first:n], history[first:n, own], out=all_free[own])
            if n == max(memory.first, first):
                steel = steel + memory.bar_stiffness[:, at]
        before, limit = stress[start], room[n]
        # The stress beyond its limit that each layer would have with its crack closed and no further strain.
        unshed = limit - before
        excess = modulus * (opening[start] - free) - unshed
        is_open, by_unshed = excess > 1e-9, powers[:2] @ unshed
        for _ in range(_MOST_ROUNDS):
            kept = 1 - (1 - _TRACE) * is_open
            change = plane_under(steel + powers @ (kept * modulus), -by_unshed - powers[:2] @ (kept * excess))
            beyond = excess + modulus * (to_layers @ change)
            was_open, is_open = is_open, beyond > 1e-9
            if not np.count_nonzero((was_open != is_open) & has_area):
                break
        else:
            left = max(left, float(np.abs(powers[0] @ (beyond * (was_open != is_open))).max() / powers[0].sum()))
        shed = (1 - _TRACE) * np.maximum(beyond, 0)
        strain[n], stress[n] = strain[start] + change, limit + beyond - shed
        np.divide(shed, modulus, out=opening[n], where=modulus > 0)
        np.multiply(factor, stress[n] - before if n else stress[n], out=creeping[n])
    return strain, stress, opening, left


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
