"""A part as thin layers, for sums in which the concrete's stress is not plane."""

from functools import lru_cache

import numpy as np

from engine.calc.arrays import Array
from engine.girder.layout import PartLayout
from engine.section.geometry import Profile, profile_of


def layers_of(part: PartLayout, strips: int) -> tuple[Array, Array]:
    """Levels and areas. Each strip is two Gauss points, and the strips are thinner toward the faces."""
    return _layers(profile_of(part.part), strips)


@lru_cache(maxsize=32)
def _layers(shape: Profile, strips: int) -> tuple[Array, Array]:
    edges = shape.bottom + shape.height * (1 - np.cos(np.linspace(0, np.pi, strips + 1))) / 2
    areas = np.maximum(-np.diff(shape.area_above(edges)), 1e-9)
    centres = np.clip(
        shape.bottom - np.diff(shape.first_moment_above(edges, shape.bottom)) / areas, edges[:-1], edges[1:]
    )
    reach = np.minimum(centres - edges[:-1], edges[1:] - centres) / 3**0.5
    return np.ravel([centres - reach, centres + reach], "F"), np.repeat(areas / 2, 2)
