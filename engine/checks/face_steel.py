"""The steel near one face of a part, whatever the loads."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import compress, pairwise
from typing import NamedTuple

import numpy as np

from engine.calc.arrays import Array, Mask
from engine.calc.formula import Symbol, solved
from engine.calc.units import Unit
from engine.checks.webs import steel_levels
from engine.codes.interface.detailing import SteelKind
from engine.girder.layout import Layout, PartLayout
from engine.girder.state import StageState
from engine.section.geometry import stretches_at

TRACE = 1e-6  # mm², below which a row is absent


class Row(NamedTuple):
    depth: Array
    area: Array
    diameter: float
    xs: tuple[float, ...]
    kind: SteelKind
    number: int


def steel_at(stage: StageState, part: PartLayout, is_top: bool) -> FaceSteel:
    about = part, is_top, stage.is_continuous
    return stage.layout.remembered(("steel at a face", *about), lambda: FaceSteel(stage.layout, *about))


@dataclass(frozen=True, eq=False)
class FaceSteel:
    """Depths count from that face. Two-dimensional arrays are rows by stations."""

    layout: Layout
    part: PartLayout
    is_top: bool
    is_continuous: bool

    @cached_property
    def rows(self) -> list[Row]:
        """Nearest the face first. In a girder only those of the nearer half count."""
        layout, own = self.layout, self.part
        bars, strands, rows = layout.bars, layout.strands, list[Row]()
        reach = (own.top - own.bottom) / (2 if own.is_precast else 1) + 1e-6

        def add(level: Array, area: Array, diameter: float, xs: tuple[float, ...], kind: SteelKind, i: int) -> None:
            depth = own.top - level if self.is_top else level - own.bottom
            if np.count_nonzero(area := area * (depth <= reach)):
                rows.append(Row(depth, area, diameter, xs, kind, i))

        for i, row in enumerate(bars.rows):
            if layout.parts[bars.host[i]] is own:
                area = bars.area[i]
                if self.is_continuous and not own.is_precast:
                    # Bars beyond the width that is effective over a pier add no strength, but do hold cracks fine.
                    area = row.bar_area * sum(
                        a <= x <= b for a, b in stretches_at(own.part, row.y).tolist() for x in row.x
                    )
                add(steel_levels(layout)[i], area * bars.bond[i], row.diameter, row.x, "bar", i)
        for i, strand in enumerate(strands.rows):
            if layout.parts[strands.host[i]] is own:
                diameter = strands.materials[i].spec.diameter
                add(strands.level[i], strands.area[i] * strands.bond[i], diameter, strand.x, "strand", i)
        return sorted(rows, key=lambda row: (round(float(row.depth.min()), 6), row.kind, -row.diameter))

    @cached_property
    def is_present(self) -> Mask:
        return np.asarray(sum((row.area for row in self.rows), 0 * self.layout.x) > TRACE)

    @cached_property
    def is_close(self) -> Mask:
        """Within a quarter of the height, unlike strands that only pass mid-height on their way up."""
        reach, none = (self.part.top - self.part.bottom) / 4, 0 * self.layout.x
        return np.asarray(sum((row.area * (row.depth <= reach) for row in self.rows), none) > TRACE)

    @cached_property
    def spacing(self) -> Symbol:
        """The widest gap in the outermost layer. The space between two webs is none; lone steel has its web's width."""
        depths, areas, rows = self.depths, self.areas, self.rows
        in_layer = (depths - self.axis_depth <= rows[0].diameter + 1e-6) & (areas > TRACE)
        starts = [0, *(np.flatnonzero((in_layer[:, 1:] != in_layer[:, :-1]).any(axis=0)) + 1).tolist()]
        patterns = [tuple(in_layer[:, start].tolist()) for start in starts]
        widest = {pattern: self._widest_gap(list(compress(rows, pattern)) or rows[:1]) for pattern in set(patterns)}
        spacing = np.empty(len(self.axis_depth))
        for start, pattern in zip(starts, patterns, strict=True):
            spacing[start:] = widest[pattern]
        return solved("s", spacing, Unit.LENGTH, "widest spacing of the outermost steel")

    def _widest_gap(self, layer: list[Row]) -> float:
        xs, gaps = sorted({x for row in layer for x in row.xs}), [0.0]
        for left, right in stretches_at(self.part.part, self.level(float(layer[0].depth.min()))).tolist():
            inside = [x for x in xs if left <= x <= right]
            gaps += [right - left] if len(inside) == 1 else [after - before for before, after in pairwise(inside)]
        return max(gaps)

    @cached_property
    def edge_distance(self) -> Symbol:
        """From this face or either side, whichever is furthest from the axis of its nearest steel."""
        to_sides = np.zeros((len(self.rows), 2, 1))
        for i, row in enumerate(self.rows):
            stretches = stretches_at(self.part.part, self.level(float(row.depth.min())))
            if len(stretches):
                to_sides[i, :, 0] = min(row.xs) - stretches.min(), stretches.max() - max(row.xs)
        nearest = np.where(self.areas[:, None] > TRACE, to_sides, to_sides.max(axis=0)).min(axis=0)
        distance = np.maximum(nearest.max(axis=0), self.axis_depth)
        return solved("a", distance, Unit.LENGTH, "from the soffit or a side to the nearest bar")

    def level(self, depth: float) -> float:
        return self.part.top - depth if self.is_top else self.part.bottom + depth

    @cached_property
    def depths(self) -> Array:
        return np.array([row.depth for row in self.rows])

    @cached_property
    def areas(self) -> Array:
        return np.array([row.area for row in self.rows]) + 1e-12

    @cached_property
    def axis_depth(self) -> Array:
        """Of the outermost steel."""
        depth: Array = np.where(self.areas > TRACE, self.depths, self.depths.max(axis=0)).min(axis=0)
        return depth
