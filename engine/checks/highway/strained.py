"""What the general procedure for shear needs to know of the chords."""

import numpy as np

from engine.calc.arrays import Array, Mask
from engine.calc.formula import given, solved
from engine.calc.units import Unit
from engine.checks.loaded import Loaded
from engine.checks.webs import Anatomy, effective_bars
from engine.codes.webs import Chords
from engine.girder.resistance import anchored_stresses, ultimate_bending
from engine.section.cuts import Face


def _of_face(anatomy: Anatomy, face: Face) -> Array:
    """Over the stations: the neutral axis, the developed bars and strands, and the share that is transferred."""
    stage, layout = anatomy.stage, anatomy.stage.layout
    strands, shares, first_strand = layout.strands, anatomy.in_tension(face), len(layout.bars.rows)
    strengths = np.array([[steel.spec.fpk] for steel in strands.materials]).reshape(-1, 1)
    caps = anchored_stresses(stage)
    developed = strands.area[:, None] * shares[first_strand:] * np.minimum(caps / strengths, 1)
    area = developed.sum(axis=0)
    transferred = np.divide((developed * strands.slow_bond).sum(axis=0), area, out=np.zeros_like(area), where=area > 0)
    axis = ultimate_bending(stage, face == "bottom").state.neutral_axis_depth
    bars = effective_bars(layout) @ (shares[:first_strand] * anatomy.bar_development)
    return np.array([np.clip(np.nan_to_num(axis, nan=np.inf), 0, anatomy.shape.height), bars, area, transferred])


def chords_of(anatomy: Anatomy, loaded: Loaded, hogs: Mask) -> Chords:
    stage, shape = anatomy.stage, anatomy.shape
    axis, bars, strands, transferred = found = _of_face(anatomy, "bottom")
    if hogs.any():
        axis, bars, strands, transferred = (
            np.where(hogs, *pair) for pair in zip(_of_face(anatomy, "top"), found, strict=True)
        )
    above = float(shape.area_above(shape.bottom + shape.height / 2))
    largest = np.maximum(np.where(hogs, -loaded.moment_min, loaded.moment_max), np.abs(loaded.moment))
    modulus = min((float(steel.E) for steel in stage.layout.bars.materials), default=200_000.0)
    return Chords(
        solved("M_Ed", largest, Unit.MOMENT, "largest moment at the station"),
        solved("c", axis, Unit.LENGTH, "depth of the neutral axis at the nominal moment"),
        stage.top_part.properties,
        solved("A_ct", np.where(hogs, above, shape.area - above), Unit.AREA, "concrete on the tension side"),
        solved("A_s", bars, Unit.AREA, "bars on that side, in proportion to their development"),
        given("E_s", modulus, Unit.MODULUS, "modulus of the bars"),
        solved("A_ps", strands, Unit.AREA, "strands on that side, in proportion to their development"),
        solved("ξ_t", transferred, Unit.NONE, "share of their prestress that is transferred"),
        any(row.is_debonded for row in stage.layout.strands.rows),
    )
