"""Moving the corners of polygons as far as possible from any change of their dual.

The dual of a simple family stays while some determinants of corners stay positive. Newton's method maximizes the sum of
their logarithms, less a penalty on the distances from the origin. So the bodies become as large, and the gaps between
their tangents as wide, as the arrangement allows. Thin bodies then get more weight, and it starts again.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from chiro.geometry.bitangents import bitangents
from chiro.geometry.bodies import Bodies
from chiro.geometry.exact import Vector
from chiro.model.cycles import SideCycles, curve_of, has_minus, phase_of
from chiro.realization.numerical.cholesky import factor, solve
from chiro.realization.numerical.relaxation import add_multiple, add_square, determinant, write_slopes
from chiro.runtime.jit import Array, float_kernel, kernel

MOST_CORNERS = 250
FEW_CORNERS = 100
"""Up to here it is cheap to centre many times."""

_STEPS, _ROUNDS = 60, 6

_BODY_WEIGHT = 6.0
"""What the turn at a corner counts, against each other determinant. A larger weight gives larger bodies."""


def centred(
    family: Bodies, shapes: Sequence[Sequence[Vector]], cycles: SideCycles, points: Array, plane: bool
) -> Array:
    """Better places for the corners `shapes`, which lie at the rows of `points`. In the `plane`, `w` stays."""
    rows = np.array(list(_determinants(family, shapes, cycles)), float).reshape(-1, 4)
    triples, moved = rows[:, :3].astype(np.int64), points.copy()
    sizes, weights = list(map(len, shapes)), rows[:, 3].copy()
    owners = np.repeat(range(len(shapes)), sizes)[triples]
    is_turn = owners.min(axis=1, initial=len(shapes)) == owners.max(axis=1, initial=0)
    for _ in range(_ROUNDS if plane and is_turn.any() and len(points) <= FEW_CORNERS else 1):
        _ascend(triples, weights, 2 if plane else 3, moved)
        logarithms = np.log(thicknesses(moved[:, :2], sizes) + 1e-30)[owners[is_turn, 0]]
        weights[is_turn] *= np.exp(0.7 * np.clip(logarithms.sum() / max(len(logarithms), 1) - logarithms, -3, 3))
    return moved


def thicknesses(corners: Array, sizes: Sequence[int]) -> Array:
    """Twice the area over the perimeter, for polygons of the plane with so many of the corners each."""
    found = []
    for own in np.split(corners @ [1, 1j], np.cumsum(sizes)[:-1]):
        following = np.roll(own, -1)
        found.append(abs((own.conj() * following).imag.sum()) / (abs(following - own).sum() or 1))
    return np.array(found)


def _determinants(
    family: Bodies, shapes: Sequence[Sequence[Vector]], cycles: SideCycles
) -> Iterator[tuple[int, int, int, float]]:
    """Three corners whose determinant is positive, and its weight."""
    firsts = np.cumsum([0, *map(len, shapes)]).tolist()

    def corner(curve: int, number: int) -> int:
        return int(firsts[curve] + number % len(shapes[curve]))

    def signed(sign: int, p: int, q: int, r: int) -> Iterator[tuple[int, int, int, float]]:
        if len({p, q, r}) == 3:
            yield (p, q, r, 1.0) if sign > 0 else (q, p, r, 1.0)

    for i, cycle in enumerate(cycles.cycles):
        for k in range(len(shapes[i]) if len(shapes[i]) > 1 else 0):
            yield corner(i, k - 1), corner(i, k), corner(i, k + 1), _BODY_WEIGHT * len(cycle) / len(shapes[i])
        lines = {j: bitangents(family.bodies[i], body) for j, body in enumerate(family) if j != i}
        touches = []
        for crossing, *_ in cycle:
            j, way = curve_of(crossing), -1 if has_minus(crossing) else 1
            k, m = ([lines[j][phase_of(crossing)].side(p) for p in shapes[curve]].index(0) for curve in (i, j))
            touches.append((corner(i, k), corner(j, m), way))
            for neighbour in (k - 1, k + 1):
                yield from signed(way, corner(i, k), corner(j, m), corner(i, neighbour))
        for (p, q, way), (same, r, other_way) in zip(touches, touches[1:] + touches[:1], strict=True):
            yield from signed(way * other_way, p, q, r) if p == same else ()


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
