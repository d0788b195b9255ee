"""Vectors in floating point, and the linear systems that move them."""

import numpy as np
from numpy.typing import NDArray

from chiro.runtime.jit import float_kernel, kernel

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


def whitening(vectors: Floats, floor: float) -> Floats:
    """A linear map, of positive determinant, that spreads them alike in all directions.

    No variance counts as less than the share `floor` of the greatest.
    """
    spreads, axes = np.linalg.eigh(vectors.T @ vectors / len(vectors))
    matrix: Floats = (axes / np.sqrt(np.maximum(spreads, floor * spreads.max() or 1))) @ axes.T
    return matrix


@kernel
def factor(matrix: Floats, shift: float) -> Floats:
    """`L` with `L Lᵀ = matrix + shift I`, from the lower half. It is empty if rounding has made that indefinite."""
    shifted = matrix.copy()
    for k in range(len(matrix)):
        shifted[k, k] += shift
    try:
        return np.linalg.cholesky(shifted)  # type: ignore[return-value]
    except Exception:  # numba catches no narrower kind
        return np.empty((0, 0))


@float_kernel
def solve(lower: Floats, vector: Floats) -> None:
    """Replaces a vector `b` by the `x` with `L Lᵀ x = b`. numba has no solver for triangular systems."""
    for i in range(len(lower)):
        known = 0.0
        for k in range(i):
            known += lower[i, k] * vector[k]
        vector[i] = (vector[i] - known) / lower[i, i]
    for i in range(len(lower) - 1, -1, -1):
        vector[i] = value = vector[i] / lower[i, i]
        for k in range(i):
            vector[k] -= lower[i, k] * value
