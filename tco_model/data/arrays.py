"""Arrays of floats, for the code that proposes plans or simulates them."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]


def sums(index: Indices, values: Floats | Flags, size: int = 0) -> Floats:
    """For each index, the sum of its values."""
    return np.asarray(np.bincount(index, values, size), dtype=float)
