"""Vectors in floating point."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

Vectors = NDArray[np.float64]
"""`[number]` has the three coordinates of a line or a point."""

Triples = NDArray[np.int64]
"""Rows of the numbers of three vectors, in an order in which their determinant must be positive."""

Pairs = NDArray[np.int64]
"""Rows of the numbers of two vectors that must be orthogonal: a point, and a line through it."""

Springs = NDArray[np.int64]
"""Rows of the numbers of two consecutive tangents of a curve, and the product of their signs."""


def unit(vectors: Floats) -> Floats:
    scaled: Floats = vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)
    return scaled
