"""The bars across cracks that prestress holds open at the top. The time steps give only their mean stress."""

import numpy as np

from engine.calc.arrays import Array
from engine.girder.state import StageState

# Tension stiffening leaves a section that has just cracked half of its tension.
_LEAST_SHARE = 0.5


def released_share(stage: StageState) -> Array:
    """By station: how much of the precast top's tension its cracks have released. It is 1 where they release none."""
    whole, left = stage.uncracked.parts[0].faces[1], stage.actual.parts[0].faces[1]
    share = 1 - left / np.where(whole > 0, whole, np.nan)
    return np.where(share > 0, share.clip(_LEAST_SHARE, 1), 1.0)


def bar_stress_at_cracks(stage: StageState) -> Array:
    """Rows by stations, under permanent loads. At a crack all of the tension is released, and not that share alone."""
    layout = stage.layout
    if stage.twins is None or not (layout.strands.rows and layout.bars.rows):
        return stage.bar_stress
    whole, middle = stage.uncracked.bar_stress, (layout.parts[0].bottom + layout.parts[0].top) / 2
    is_top = np.array(
        [host == 0 and row.y > middle for host, row in zip(layout.bars.host, layout.bars.rows, strict=True)]
    )
    at_cracks = whole + (stage.bar_stress - whole) / released_share(stage)
    return np.where(is_top[:, None], at_cracks, stage.bar_stress)
