"""Array types, and picking one station's value out of an array."""

from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]
Index: TypeAlias = tuple[int, ...]


def pick(values: ArrayLike, index: Index) -> float:
    """The element that broadcasting would put at `index`, so that a constant serves every station."""
    if isinstance(values, float):
        return float(values)
    array = np.asarray(values)
    trailing = ((0,) * array.ndim + index)[len(index) :]
    return float(array[tuple([i if size > 1 else 0 for i, size in zip(trailing, array.shape, strict=True)])])
