"""Where a dap's bottom bars stand in for the girder's own steel, which bond has not yet anchored."""

import numpy as np

from engine.calc.arrays import Array, Mask
from engine.checks.anchorage import anchored_force
from engine.checks.sheared import Sheared
from engine.girder.cutouts import near_daps
from engine.girder.layout import Layout
from engine.model.details import Dap


def from_end(layout: Layout, side: int) -> Array:
    return layout.girder.length - layout.x if side else layout.x


def unanchored(dap: Dap, side: int, sheared: Sheared) -> Mask:
    layout = sheared.stage.layout
    inward, holds = from_end(layout, side), anchored_force(sheared, "bottom").value
    reach = min(dap.length + dap.bottom_length, layout.girder.length / 3)
    return np.asarray(
        (inward < reach) & (holds < 0.999 * holds[np.where(inward > reach - 0.01, inward, np.inf).argmin()])
    )


def at_daps(sheared: Sheared, with_laps: bool) -> Mask:
    """Up to a height beyond the face of each notch, and along its lap."""
    layout = sheared.stage.layout
    found = near_daps(layout.girder, layout.section, layout.x)
    for dap in layout.girder.daps if with_laps else ():
        for side in dap.sides:
            found |= unanchored(dap, side, sheared)
    return found
