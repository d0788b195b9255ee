"""Where the search for vectors starts: at three eigenvectors, which are nearly a drawing of the arrangement.

For tangents this is Tutte's spring embedding (1963). Join consecutive tangents of each curve by springs, and take the
three lowest modes of the signed Laplacian. On the sphere these would be the linear functions.

For points, write the signs of all triples as a matrix with a row for each point. The determinants themselves would give
it rank 3, with the coordinates spanning its columns. So take its three leading singular vectors.

Random factors, from numba's generator, make each start differ from the last.
"""

import numpy as np

from chiro.realization.numerical.vectors import Floats, Springs, Triples, factor, solve
from chiro.runtime.jit import float_kernel, kernel

_ITERATIONS = 12


@kernel
def spring_modes(springs: Springs, count: int) -> Floats:
    """Three rows of coordinates, by inverse iteration."""
    laplacian, modes = np.zeros((count, count)), _random_rows(count)
    for k in range(len(springs)):
        a, b, strength = max(springs[k, 0], springs[k, 1]), min(springs[k, 0], springs[k, 1]), 0.5 + np.random.random()
        laplacian[a, a] += strength
        laplacian[b, b] += strength
        laplacian[a, b] -= strength * springs[k, 2]
    lower = factor(laplacian, 1e-6)
    for _ in range(_ITERATIONS):
        for axis in range(3):
            solve(lower, modes[axis])
        _orthonormalize(modes)
    return modes


@kernel
def sign_modes(triples: Triples, count: int) -> Floats:
    """Three rows of coordinates, by power iteration."""
    jitter, modes = _random_rows(count * count)[0], _random_rows(count)
    for _ in range(_ITERATIONS):
        for axis in range(3):
            pairs, image = np.zeros((count, count)), np.zeros(count)
            for k in range(len(triples)):
                a, b, c = triples[k, 0], triples[k, 1], triples[k, 2]
                pairs[b, c] += modes[axis, a]
                pairs[c, a] += modes[axis, b]
                pairs[a, b] += modes[axis, c]
            for a in range(count):
                for b in range(a):
                    pairs[a, b] = (pairs[a, b] - pairs[b, a]) * (1 + jitter[a * count + b]) ** 2
                    pairs[b, a] = -pairs[a, b]
            for k in range(len(triples)):
                a, b, c = triples[k, 0], triples[k, 1], triples[k, 2]
                image[a] += pairs[b, c]
                image[b] += pairs[c, a]
                image[c] += pairs[a, b]
            for a in range(count):
                modes[axis, a] = image[a] + 1e-3 * modes[axis, a]
        _orthonormalize(modes)
    return modes


@kernel
def _random_rows(count: int) -> Floats:
    rows = np.empty((3, count))
    for axis in range(3):
        for k in range(count):
            rows[axis, k] = np.random.random() - 0.5
    return rows


@float_kernel
def _orthonormalize(rows: Floats) -> None:
    for axis in range(3):
        for earlier in range(axis + 1):
            product = 0.0
            for k in range(rows.shape[1]):
                product += rows[axis, k] * rows[earlier, k]
            for k in range(rows.shape[1]):
                if earlier < axis:
                    rows[axis, k] -= product * rows[earlier, k]
                else:
                    rows[axis, k] /= np.sqrt(product + 1e-200)
