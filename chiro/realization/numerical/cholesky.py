"""Solving with a positive definite matrix, inside a kernel.

Most matrices here have some sixty rows. LAPACK would gain nothing on them, and its threads, which belong to the whole
process, slow a busy machine a hundredfold and change the rounding.
"""

import numpy as np

from chiro.realization.numerical.vectors import Floats
from chiro.runtime.jit import float_kernel


@float_kernel
def factor(matrix: Floats, shift: float, lower: Floats) -> None:
    """Writes `L` with `L Lᵀ = matrix + shift I`, from the lower half of the matrix. Its diagonal is stored inverted."""
    for i in range(len(matrix)):
        row = lower[i]
        for j in range(i + 1):
            earlier, known = lower[j], 0.0
            for k in range(j):
                known += row[k] * earlier[k]
            if j < i:
                row[j] = (matrix[i, j] - known) * earlier[j]
            else:
                row[i] = 1 / np.sqrt(max(matrix[i, i] + shift - known, shift))  # only rounding can make it less


@float_kernel
def solve(lower: Floats, vector: Floats) -> None:
    """Replaces a vector `b` by the `x` with `L Lᵀ x = b`."""
    for i in range(len(vector)):
        known = 0.0
        for k in range(i):
            known += lower[i, k] * vector[k]
        vector[i] = (vector[i] - known) * lower[i, i]
    for i in range(len(vector) - 1, -1, -1):
        vector[i] = value = vector[i] * lower[i, i]
        for k in range(i):
            vector[k] -= lower[i, k] * value
