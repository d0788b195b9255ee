"""Moving the corners of polygons as far as possible from any change of their dual.

The dual of a simple family stays while some determinants of corners stay positive. Newton's method maximizes the sum of
their logarithms, less a penalty on the distances from the origin. So the bodies become as large, and the angles between
their tangents as wide, as the arrangement allows. In the plane this is only a start for `spacing`.
"""

import numpy as np

from chiro.geometry.bodies import Bodies
from chiro.model.cycles import SideCycles
from chiro.realization.numerical.cholesky import factor, solve
from chiro.realization.numerical.relaxation import add_multiple, add_square, determinant, write_slopes
from chiro.realization.polygons.determinants import determinants, shapes_of
from chiro.runtime.jit import Array, float_kernel, kernel

MOST_CORNERS = 250

_STEPS = 60

_BODY_WEIGHT = 6.0
"""What the turn at a corner counts, against each other determinant. A larger weight gives larger bodies."""


def centred(family: Bodies, cycles: SideCycles, points: Array, plane: bool) -> Array:
    """Better places for the corners, which lie at the rows of `points`. In the `plane`, `w` stays."""
    turns, others, _ = determinants(family, cycles)
    sizes, moved = list(map(len, shapes_of(family))), points.copy()
    at_corners = np.repeat(_BODY_WEIGHT * np.divide(list(map(len, cycles.cycles)), sizes), sizes)
    weights = np.array([*(at_corners[corner] for _, corner, _ in turns), *[1.0] * len(others)])
    _ascend(np.array(turns + others, np.int64).reshape(-1, 3), weights, 2 if plane else 3, moved)
    return moved


@float_kernel
def _merit(triples: Array, weights: Array, pulls: Array, axes: int, points: Array, slack: float) -> float:
    total = 0.0
    for k in range(len(triples)):
        value = determinant(points, triples[k, 0], triples[k, 1], triples[k, 2]) + slack
        total += weights[k] * np.log(value) if value > 0 else -np.inf
    for k in range(len(points)):
        for axis in range(axes):
            total -= pulls[k] * points[k, axis] ** 2 / 2
    return total


@kernel
def _ascend(triples: Array, weights: Array, axes: int, points: Array) -> None:
    """A tangent may start along a side, with a determinant of 0. So all get a slack, which soon vanishes."""
    size, slopes, pulls = 3 * len(points), np.empty((3, 3)), np.ones(len(points))
    matrix, lower, step = np.empty((size, size)), np.empty((size, size)), np.empty(size)
    for k in range(3 * len(triples)):
        pulls[triples[k // 3, k % 3]] += weights[k // 3]
    for number in range(_STEPS):
        slack = 1e-13 if number < _STEPS // 2 else 0.0
        matrix.fill(0)
        step.fill(0)
        for k in range(len(triples)):
            value = determinant(points, triples[k, 0], triples[k, 1], triples[k, 2]) + slack
            write_slopes(points, triples[k], slopes)
            add_square(triples[k], slopes, weights[k] / value**2, matrix)
            add_multiple(triples[k], slopes, weights[k] / value, step)
        for k in range(size):
            matrix[k, k] += pulls[k // 3] if k % 3 < axes else 1e60
            step[k] -= pulls[k // 3] * points[k // 3, k % 3]
        factor(matrix, 1e-9, lower)
        solve(lower, step)
        before, stride, moved = _merit(triples, weights, pulls, axes, points, slack), 1.0, points.copy()
        for _ in range(30):
            for k in range(size):
                moved[k // 3, k % 3] = points[k // 3, k % 3] + (stride * step[k] if k % 3 < axes else 0.0)
            if _merit(triples, weights, pulls, axes, moved, slack) > before:
                break
            stride /= 2
        else:
            return
        for k in range(size):
            points[k // 3, k % 3] = moved[k // 3, k % 3]
