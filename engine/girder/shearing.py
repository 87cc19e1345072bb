"""What a loaded girder gives way by besides plane bending: its web in shear, and its parts once their joint slips."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine.calc.arrays import Array
from engine.girder.cutouts import bar_area
from engine.girder.layers import layers_of
from engine.girder.state import PartState, StageState
from engine.section.geometry import profile_of

_MODULUS_OVER_SHEAR = 2.4  # for a Poisson's ratio of 0.2
_LEVER = 0.9
_COTANGENTS = (1.0, 2.5)


class Web(NamedTuple):
    """Shear strain for a unit shear force, and how far inclined cracks shift the tension."""

    whole: float
    cracked: float
    shift: float


def web_of(stage: StageState, shear: Array, station: int) -> Web:
    """Cracked, it is an elastic truss at the angle of least work, with the stirrups' mean where that `shear` acts."""
    layout, whole = stage.layout, _uncracked_shear(stage)
    levels, stiffness = _steel(stage, stage.parts, station)
    if not (is_low := (levels < stage.section.centroid[station]) & (stiffness > 0)).any():
        return Web(whole, whole, 0.0)
    chord = float(stiffness[is_low].sum())
    depth = stage.top - float(stiffness[is_low] @ levels[is_low]) / chord
    carrying, x, stirrups = {part.name for part in stage.parts}, layout.x, 0.0
    for zone in (zone for zone in layout.girder.stirrups if zone.part in carrying):
        share = float(np.diff(np.clip(x, zone.start, zone.end)) @ np.abs(shear) / (np.diff(x) @ np.abs(shear)))
        area = zone.legs * bar_area(zone.diameter) * math.sin(math.radians(zone.angle))
        stirrups += share * area / zone.spacing * float(layout.materials.rebar(zone.material).E)
    if not stirrups:
        return Web(whole, whole, depth)
    lever, shape = _LEVER * depth, profile_of(*(part.layout.part for part in stage.parts))
    struts = stage.parts[0].modulus * max(shape.least_width(stage.top - depth, stage.top - depth + lever), 1.0)
    cot = float(np.clip(((1 + struts / stirrups) / (1 + struts * lever / chord)) ** 0.25, *_COTANGENTS))
    cracked = (1 / (stirrups * cot**2) + (cot + 1 / cot) ** 2 / struts) / lever
    return Web(whole, max(cracked, whole), lever * cot / 2)


def _uncracked_shear(stage: StageState) -> float:
    """From the work of the elastic shear stresses."""
    edges = np.linspace(stage.bottom, stage.top, 201)
    levels, step = (edges[1:] + edges[:-1]) / 2, edges[1] - edges[0]
    stiffness = np.sum([-p.modulus * np.diff(profile_of(p.layout.part).area_above(edges)) for p in stage.parts], axis=0)
    lever = levels - stiffness @ levels / stiffness.sum()
    flow = (np.cumsum(stiffness * lever) - stiffness * lever / 2) / (stiffness @ lever**2)
    solid = stiffness > 1e-9 * stiffness.max()
    return float(_MODULUS_OVER_SHEAR * step**2 * (flow[solid] ** 2 / stiffness[solid]).sum())


def slipping(stage: StageState, station: int) -> tuple[float, float]:
    """The further curvature for a unit moment when each topping bends by itself: uncracked, and cracked."""
    precast = [part for part in stage.parts if part.layout.is_precast]
    groups = [precast, *([part] for part in stage.parts if not part.layout.is_precast)]
    whole, cracked = (
        1 / max(sum(_rigidity(stage, group, station, is_cracked) for group in groups), 1.0)
        - 1 / max(_rigidity(stage, stage.parts, station, is_cracked), 1.0)
        for is_cracked in (False, True)
    )
    return max(whole, 0.0), max(cracked, 0.0)


def _rigidity(stage: StageState, parts: Sequence[PartState], station: int, is_cracked: bool) -> float:
    """In sagging."""
    layers = [(part.modulus, *layers_of(part.layout, 30)) for part in parts]
    levels, stiffness = np.hstack([(y, modulus * area) for modulus, y, area in layers])
    steel_levels, steel = _steel(stage, parts, station)
    if is_cracked and not steel.any():
        return 0.0
    acting = stiffness
    for _ in range(30):
        axis = (acting @ levels + steel @ steel_levels) / (acting.sum() + steel.sum())
        acting = stiffness * (levels > axis) if is_cracked else stiffness
    return float(acting @ (levels - axis) ** 2 + steel @ (steel_levels - axis) ** 2)


def _steel(stage: StageState, parts: Sequence[PartState], station: int) -> tuple[Array, Array]:
    """The level and the axial stiffness of each row in those parts."""
    layout = stage.layout
    bars, strands, hosts = layout.bars, layout.strands, [layout.parts.index(part.layout) for part in parts]
    stiffness = [one.area * one.modulus * one.bond[:, station] * np.isin(one.host, hosts) for one in (bars, strands)]
    return np.append(bars.level, strands.level[:, station]), np.concatenate(stiffness)
