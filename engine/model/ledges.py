"""The ledges of a precast section, found from its outline, and the loads that stand on them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import shapely
from shapely.geometry.base import BaseGeometry
from shapely.geometry.polygon import orient

from engine.model.girder import Girder
from engine.model.loads import Load, VerticalLoad
from engine.model.section import Part, Ring, Section

# In mm. Less than these is a keyway or a rebate.
_LEAST_PROJECTION, _LEAST_RISE = 50.0, 75.0
# Rounded coordinates leave slits between parts that touch.
_SLIT = 0.05
_BESIDE = 0.01
# Of the depth, below the top. A load that bears lower than this must be hung up.
_LOW = 0.25


@dataclass(frozen=True)
class Ledge:
    """An outstand with the web rising beside it. Positions are the section's x and y."""

    side: int  # 1 toward the larger x
    root: float  # the web's face
    tip: float
    level: float  # of its top, at the root
    web: float  # the web's width there
    concrete: BaseGeometry

    @property
    def name(self) -> str:
        return "right ledge" if self.side > 0 else "left ledge"

    @property
    def projection(self) -> float:
        return abs(self.tip - self.root)

    def reach(self, x: float) -> float:
        """From the web's face, outward."""
        return self.side * (x - self.root)

    def holds(self, x: float) -> bool:
        return 0 < self.reach(x) <= self.projection + 1e-6

    def faces_at(self, x: float) -> tuple[float, float]:
        """Its underside and its top."""
        at = self.root + self.side * min(max(self.reach(x), _BESIDE), self.projection - _BESIDE)
        return max(cut for cut in _cuts(self.concrete, 0, at) if cut[0] < self.level)


def _cuts(concrete: BaseGeometry, axis: int, at: float) -> list[tuple[float, float]]:
    """The stretches of concrete along the line on which that coordinate is constant."""
    low, high = concrete.bounds[1 - axis] - 1, concrete.bounds[3 - axis] + 1
    line = shapely.LineString([(low, at), (high, at)] if axis else [(at, low), (at, high)])
    pieces = shapely.get_parts(shapely.line_merge(concrete & line))
    return sorted((piece.bounds[1 - axis], piece.bounds[3 - axis]) for piece in pieces if piece.length)


def concrete_of(parts: Sequence[Part]) -> BaseGeometry:
    """Parts that touch, as one shape."""
    return _united(tuple((part.outline, part.holes) for part in parts))


@lru_cache(maxsize=64)
def _united(drawn: tuple[tuple[Ring, tuple[Ring, ...]], ...]) -> BaseGeometry:
    polygons = [shapely.Polygon(*rings) for rings in drawn]
    if len(polygons) == 1:
        return polygons[0]
    grown = shapely.union_all([polygon.buffer(_SLIT, join_style="mitre") for polygon in polygons])
    return grown.buffer(-_SLIT, join_style="mitre")


def precast_of(section: Section, girder: Girder) -> BaseGeometry:
    return concrete_of(girder.precast_parts(section))


@lru_cache(maxsize=64)
def ledges_of(concrete: BaseGeometry) -> tuple[Ledge, ...]:
    """At most one on each side."""
    found: dict[int, Ledge] = {}
    for polygon in shapely.get_parts(concrete):
        for (x0, y0), (x1, y1) in pairwise(orient(polygon).exterior.coords):
            # Anticlockwise, an edge that faces up runs toward the smaller x. A seat is no steeper than 1 in 3.
            level = max(y0, y1)
            if x0 - x1 < 3 * abs(y1 - y0) - 1e-6 or concrete.bounds[3] - level < _LEAST_RISE:
                continue
            above = _cuts(concrete, 1, level + _BESIDE)
            for side, root in ((1, x1), (-1, x0)) if above else ():
                left, right = above[-1] if side > 0 else above[0]
                below = concrete & shapely.box(concrete.bounds[0], concrete.bounds[1], concrete.bounds[2], level)
                ledge = Ledge(side, root, below.bounds[1 + side], level, right - left, concrete)
                is_at_web = abs((right if side > 0 else left) - root) < 1
                if is_at_web and ledge.projection >= (found[side].projection if side in found else _LEAST_PROJECTION):
                    found[side] = ledge
    return tuple(found[side] for side in sorted(found))


def is_covered(concrete: BaseGeometry, x: float, level: float) -> bool:
    """Whether a load that comes down at x meets concrete above that level."""
    return any(top > level + _BESIDE for _, top in _cuts(concrete, 0, x))


def surface_at(concrete: BaseGeometry, x: float) -> float:
    """The level at which a load that comes down at x meets concrete; beside it, that of its top."""
    return max((top for _, top in _cuts(concrete, 0, x)), default=concrete.bounds[3])


def is_open(ledge: Ledge) -> bool:
    """To loads from above, which a wider top flange would keep off it."""
    return not is_covered(ledge.concrete, ledge.tip - ledge.side, ledge.level)


@lru_cache(maxsize=64)
def has_open_ledge(concrete: BaseGeometry) -> bool:
    return any(map(is_open, ledges_of(concrete)))


def offset_of(load: Load | None) -> float | None:
    return load.offset if isinstance(load, VerticalLoad) else None


def ledge_under(load: Load | None, section: Section, girder: Girder) -> Ledge | None:
    """Unless it says where it bears, a load stands on the first precast concrete that its line of action meets."""
    if not isinstance(load, VerticalLoad) or load.offset is None or load.on == "top":
        return None
    concrete = precast_of(section, girder)
    ledge = next((ledge for ledge in ledges_of(concrete) if ledge.holds(load.offset)), None)
    return ledge if ledge and (load.on == "ledge" or not is_covered(concrete, load.offset, ledge.level)) else None


def is_unplaced(load: Load) -> bool:
    """Whether nothing says where in the section it bears."""
    return isinstance(load, VerticalLoad) and load.offset is None and load.on is None


def is_low(load: Load, section: Section, girder: Girder) -> bool:
    """Whether it comes down on concrete well below the top that is no ledge, such as a steep seat or a trough."""
    if not isinstance(load, VerticalLoad) or load.offset is None or load.on or ledge_under(load, section, girder):
        return False
    precast, hardened = precast_of(section, girder), hardened_under(load, section, girder)
    _, bottom, _, top = precast.bounds
    return bool(surface_at(hardened, load.offset) < top - max(_LEAST_RISE, _LOW * (top - bottom)))


def hardened_under(load: Load, section: Section, girder: Girder) -> BaseGeometry:
    """The concrete that carries when the load arrives."""
    arrival = girder.stages_under(load).start
    return concrete_of(
        [
            part
            for part in section.parts
            if girder.stage_of("cast", part.name) is None
            or arrival >= (girder.stage_of("composite", part.name) or len(girder.stages))
        ]
    )


def extent_of(ledge: Ledge, girder: Girder) -> tuple[float, float]:
    """Along the girder. It ends at a dap that cuts into it."""
    rise = ledge.faces_at(ledge.root)[0] - ledge.concrete.bounds[1]
    left, right = (
        max((dap.length for dap in girder.daps if end in dap.sides and dap.depth > rise), default=0.0) for end in (0, 1)
    )
    return left, girder.length - right


def has_offsets(girder: Girder) -> bool:
    return any(offset_of(load) is not None for load in girder.loads)


def loaded_ledges(section: Section, girder: Girder) -> list[Ledge]:
    found = {ledge.side: ledge for load in girder.loads if (ledge := ledge_under(load, section, girder))}
    return [found[side] for side in sorted(found)]
