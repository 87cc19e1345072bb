"""The shear flow on a cut through a chord, at the ultimate limit state: the change of the force beyond that cut."""

import numpy as np

from engine.calc.arrays import Array, Mask
from engine.calc.formula import solved
from engine.calc.units import Unit
from engine.checks.sheared import Sheared
from engine.codes.webs import Flow, Holding
from engine.section.cuts import Face


def chord_forces(sheared: Sheared, face: Face) -> tuple[Array, Array]:
    """Half the largest compression at that face, and the whole of it, in each case.

    What lies at the face takes more of a small force than of a large one, so a cut has the larger of its two shares.
    """
    loaded, anatomy = sheared.loaded, sheared.anatomy
    moment, steel = (loaded.moment_max, anatomy.below) if face == "top" else (-loaded.moment_min, anatomy.above)
    peak = np.maximum(moment.max(axis=-1) / (0.9 * steel.depth[moment.argmax(axis=-1)]), 1)[:, None]
    return peak / 2, peak


def shear_span(sheared: Sheared) -> Array:
    """The length over which each station's own shear would build up the largest moment."""
    largest = np.maximum(sheared.loaded.moment_max.max(axis=-1, keepdims=True), 1)
    return np.asarray(largest / np.maximum(np.abs(sheared.web.shear.value), 1))


def flow_of(
    sheared: Sheared, name: str, share: Array, force: Array, is_held: Mask, longest: Array | float = np.inf
) -> Flow:
    """`force` is the most that ever lies beyond the cut, where `is_held`: no more than that can pass it."""
    web, length = sheared.web, np.minimum(sheared.loaded.averaging_length, longest) * is_held
    beyond = solved(name, share, Unit.NONE, "share of the chord force beyond the cut")
    if not np.count_nonzero(length):
        return Flow(web.shear, beyond, web.depth, None)
    most = Holding(
        solved("ΔF_d", force, Unit.FORCE, "force beyond the cut under the largest moment"),
        solved("Δx", length, Unit.LENGTH, "longest length over which it may be brought in"),
    )
    return Flow(web.shear, beyond, web.depth, most)
