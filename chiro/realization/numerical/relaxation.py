"""Finding vectors with prescribed signs of determinants, in floating point.

Since the vectors may grow, a positive determinant is as good as one of at least 1. A determinant's *shortfall* is the
amount by which it is below 1. Steps of the method of Levenberg (1944) and Marquardt (1963) lower the sum of the squared
shortfalls.

Where the only solutions are nearly degenerate, the way to them is a narrow, curved valley, and plain steps crawl. Two
things help, and only together. A step is penalized for changing any determinant by a large part of its value, as in an
interior-point method. And it is corrected several times with the same matrix, so that it follows the valley.

A solution with small determinants needs long vectors, and steps lengthen them only slowly. So they may be made to grow.
"""

from typing import NamedTuple

import numpy as np

from chiro.realization.numerical.starts import sign_modes, spring_modes
from chiro.realization.numerical.vectors import Floats, Pairs, Springs, Triples, Vectors, factor, solve
from chiro.runtime.jit import Integers, float_kernel, inline, kernel, unsigned

SOLVED, STUCK = 0.0, -1.0
FIRST_DAMPING = 10.0
_MOST_DAMPING = 1e14
_DIVERGED = 1e30

_ENOUGH = 0.02
"""The least determinant of a solution. It leaves room for rounding."""

_STIFFNESS = 3.0
"""The weight of the error of a point that is off its line, where that of a determinant's shortfall is 1."""

_RELUCTANCE = 0.1
"""The weight of the penalty on the relative change of a determinant that is at least 1 already."""

_CORRECTIONS = 4

_BITS = 20
"""A determinant of integers up to 2**20 is a sum of six terms up to 2**60, and fits in a word."""


class System(NamedTuple):
    """Conditions on some unknown vectors, which are numbered from 0."""

    size: int
    triples: Triples
    pairs: Pairs
    springs: Springs
    """The consecutive tangents of each curve, which serve only to choose a start. Points have none."""


@inline
def determinant(vectors: Vectors | Integers, a: int, b: int, c: int) -> float:
    value: float = (
        vectors[a, 0] * (vectors[b, 1] * vectors[c, 2] - vectors[b, 2] * vectors[c, 1])
        + vectors[a, 1] * (vectors[b, 2] * vectors[c, 0] - vectors[b, 0] * vectors[c, 2])
        + vectors[a, 2] * (vectors[b, 0] * vectors[c, 1] - vectors[b, 1] * vectors[c, 0])
    )
    return value


@inline
def write_slopes(vectors: Vectors, triple: Integers, slopes: Floats) -> None:
    """The gradient of a determinant in each of its vectors: the cross product of the other two."""
    for k in range(3):
        b, c = triple[(k + 1) % 3], triple[(k + 2) % 3]
        for axis in range(3):
            x, y = (axis + 1) % 3, (axis + 2) % 3
            slopes[k, axis] = vectors[b, x] * vectors[c, y] - vectors[b, y] * vectors[c, x]


@inline
def add_square(involved: Integers, slopes: Floats, scale: float, matrix: Floats) -> None:
    """Adds a multiple of the square of one row of the Jacobian `J` to the lower half of `JᵀJ`."""
    for k in range(len(involved)):
        for other in range(len(involved)):
            if involved[other] <= involved[k]:
                row, column = unsigned(3 * involved[k]), unsigned(3 * involved[other])
                for x in range(3):
                    for y in range(3):
                        matrix[row + unsigned(x), column + unsigned(y)] += scale * slopes[k, x] * slopes[other, y]


@inline
def add_multiple(involved: Integers, slopes: Floats, residual: float, gradient: Floats) -> None:
    """Adds one row of `J`, times its residual, to `Jᵀr`."""
    for k in range(len(involved)):
        for axis in range(3):
            gradient[3 * involved[k] + axis] += residual * slopes[k, axis]


@float_kernel
def linearize(system: System, vectors: Vectors, slopes: Floats, matrix: Floats) -> None:
    """Writes the rows of `J`, first for the triples and then for the pairs, and the matrix of a step."""
    matrix.fill(0)
    for k in range(len(system.triples)):
        triple = system.triples[k]
        value = determinant(vectors, triple[0], triple[1], triple[2])
        write_slopes(vectors, triple, slopes[k])
        add_square(triple, slopes[k], 1.0 if value < 1 else _RELUCTANCE / value**2, matrix)
    for k in range(len(system.pairs)):
        pair, own = system.pairs[k], slopes[len(system.triples) + k]
        for axis in range(3):
            own[0, axis], own[1, axis] = _STIFFNESS * vectors[pair[1], axis], _STIFFNESS * vectors[pair[0], axis]
        add_square(pair, own, 1.0, matrix)


@float_kernel
def error_at(system: System, vectors: Vectors, slopes: Floats, gradient: Floats) -> float:
    """The sum of the squared residuals `r`, or 0 for a solution. It also writes `Jᵀr`."""
    error, solved = 0.0, True
    gradient.fill(0)
    for k in range(len(system.triples)):
        triple = system.triples[k]
        value = determinant(vectors, triple[0], triple[1], triple[2])
        if not abs(value) < _DIVERGED:
            return np.inf
        if value < 1:
            error, solved = error + (value - 1) ** 2, solved & (value > _ENOUGH)
            add_multiple(triple, slopes[k], value - 1, gradient)
    for k in range(len(system.pairs)):
        p, q = vectors[system.pairs[k, 0]], vectors[system.pairs[k, 1]]
        value = _STIFFNESS * (p[0] * q[0] + p[1] * q[1] + p[2] * q[2])
        error, solved = error + value**2, solved & (abs(value) < 1e-9)
        add_multiple(system.pairs[k], slopes[len(system.triples) + k], value, gradient)
    return 0.0 if solved else error


@kernel
def descend(system: System, vectors: Vectors, damping: float, steps: int, growth: float) -> float:
    """Tries some steps, and moves the vectors. Gives `SOLVED`, `STUCK`, or the damping with which to go on.

    Before each step they are multiplied by `growth`.
    """
    size, has_moved = 3 * system.size, True
    matrix, step = np.empty((size, size)), np.empty(size)
    slopes = np.zeros((len(system.triples) + len(system.pairs), 3, 3))
    error = error_at(system, vectors, slopes, step)
    for _ in range(steps):
        if error == 0 or damping > _MOST_DAMPING:
            break
        for k in range(size):
            vectors[k // 3, k % 3] *= growth
        if has_moved or growth != 1:
            linearize(system, vectors, slopes, matrix)
        lower = factor(matrix, damping)
        error = error_at(system, vectors, slopes, step)
        moved, has_moved = vectors.copy(), False
        for _ in range(_CORRECTIONS if len(lower) else 0):
            solve(lower, step)
            for k in range(size):
                moved[k // 3, k % 3] -= step[k]
            new_error = error_at(system, moved, slopes, step)
            if new_error < error:
                error, has_moved = new_error, True
                for k in range(size):
                    vectors[k // 3, k % 3] = moved[k // 3, k % 3]
            if error == 0 or new_error > _DIVERGED:
                break
        damping = max(damping / 3, 1e-14) if has_moved else 4 * damping
    return SOLVED if error == 0 else STUCK if damping > _MOST_DAMPING else damping


@kernel
def start(system: System, seed: int) -> Vectors:
    """Vectors of length 2, one a row, with more positive determinants than negative ones."""
    np.random.seed(seed)
    count, triples = system.size, system.triples
    modes = spring_modes(system.springs, count) if len(system.springs) else sign_modes(triples, count)
    vectors, total = np.empty((count, 3)), 0.0
    for k in range(count):
        for axis in range(3):
            vectors[k, axis] = modes[axis, k] + 1e-3 * (np.random.random() - 0.5)
        length = np.sqrt(vectors[k, 0] ** 2 + vectors[k, 1] ** 2 + vectors[k, 2] ** 2)
        for axis in range(3):
            vectors[k, axis] *= 2 / length
    for k in range(len(triples)):
        total += determinant(vectors, triples[k, 0], triples[k, 1], triples[k, 2])
    for k in range(count if total < 0 else 0):
        vectors[k, 0] = -vectors[k, 0]
    return vectors


@kernel
def holds_in_integers(triples: Triples, vectors: Vectors) -> bool:
    """Whether all determinants are positive, exactly, once each vector is rounded to integers."""
    rounded = np.empty(vectors.shape, np.int64)
    for k in range(len(vectors)):
        largest = max(abs(vectors[k, 0]), abs(vectors[k, 1]), abs(vectors[k, 2]))
        for axis in range(3):
            scaled = vectors[k, axis] / largest * (1 << _BITS)
            if not abs(scaled) <= 1 << _BITS:  # not a number
                return False
            rounded[k, axis] = round(scaled)
    holds = True
    for k in range(len(triples)):
        holds &= determinant(rounded, triples[k, 0], triples[k, 1], triples[k, 2]) > 0
    return holds


@kernel
def is_solvable(system: System, starts: int, steps: int) -> bool:
    """Whether one of some starts leads to a solution in integers. The system must have no pairs."""
    assert not len(system.pairs)
    for seed in range(starts):
        vectors = start(system, seed)
        if descend(system, vectors, FIRST_DAMPING, steps, 1.0) == SOLVED and holds_in_integers(system.triples, vectors):
            return True
    return False
