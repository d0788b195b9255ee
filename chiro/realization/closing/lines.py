"""From loops that close in floating point to the tangents, with as many digits as the finest detail needs."""

from collections import defaultdict
from decimal import Decimal, localcontext
from fractions import Fraction

import numpy as np

from chiro.model.plane.double_sequences import body_of, is_last
from chiro.realization.closing.loops import Loops
from chiro.realization.closing.newton import Solution
from chiro.realization.numerical.conditions import Conditions
from chiro.realization.numerical.vectors import whitening
from chiro.runtime.jit import Array

DIGITS = 80
_PRECISE, _MOST_STEPS = 1e-60, 60

_decimals = np.vectorize(Decimal, otypes=[object])


def tangents(conditions: Conditions, loops: Loops, solution: Solution) -> list[list[Fraction]] | None:
    """The vectors of the conditions. There are none if the solution cannot be made precise."""
    with localcontext(prec=DIGITS):
        if not (precise := _refined(loops, solution)):
            return None
        lengths, normals = precise
        lines = np.column_stack([-normals, (_first_corners(loops, lengths, normals) * normals).sum(axis=1)])
        vectors = np.empty((conditions.vectors, 3), object)
        for line, stops in zip(lines, loops.stops, strict=True):
            for end, place in stops:
                vector, sign = conditions.tangents[body_of(end)][place]
                vectors[vector] = line * (sign if is_last(end) else -sign)
        return [list(map(Fraction, vector)) for vector in _spread(vectors)]


def _refined(loops: Loops, solution: Solution) -> tuple[Array, Array] | None:
    """The lengths and the normals of the tangents, after more of Newton's steps. Only the errors need all digits."""
    terms, lengths = loops.terms, _decimals(solution.lengths)
    lengths[loops.vanishing] = Decimal(0)
    x, y = _decimals(np.cos(solution.angles)), _decimals(np.sin(solution.angles))
    starts = np.flatnonzero(np.diff(terms.equation, prepend=-1))
    for _ in range(_MOST_STEPS):
        sines = x[terms.across] * y[terms.tangent] - y[terms.across] * x[terms.tangent]
        errors = np.add.reduceat(terms.sign * lengths[terms.length] * sines, starts).astype(float) / solution.sizes
        if abs(errors).max() < _PRECISE:
            return lengths, np.column_stack([x, y])
        if not abs(step := solution.step_for(errors)).max() < 1:
            break
        shares, turns = np.split(_decimals(step), [len(lengths)])
        lengths, x, y = lengths + shares * lengths, x - turns * y, y + turns * x
    return None


def _first_corners(loops: Loops, lengths: Array, normals: Array) -> Array:
    """For each tangent, found by walking from one to the next."""

    def to_corner(tangent: int, corner: int) -> Array:
        way: Array = lengths[loops.lengths[tangent][:corner]].sum() * normals[tangent, ::-1] * (1, -1)
        return way

    ways = defaultdict[int, list[tuple[int, Array]]](list)
    for one, other in loops.joints:
        ways[one[0]].append((other[0], way := to_corner(*one) - to_corner(*other)))
        ways[other[0]].append((one[0], -way))
    corners, reached = {0: _decimals([0.0, 0.0])}, [0]
    for tangent in reached:
        for other_tangent, way in ways[tangent]:
            if other_tangent not in corners:
                corners[other_tangent] = corners[tangent] + way
                reached.append(other_tangent)
    return np.array([corners[tangent] for tangent in range(len(normals))])


def _spread(vectors: Array) -> Array:
    """After a linear map, of positive determinant, that spreads their directions evenly. Then they round well."""
    for _ in range(30):
        vectors = vectors / abs(vectors).max(axis=1, keepdims=True)
        vectors = vectors @ _decimals(whitening(vectors.astype(float), 1e-12))
    return vectors
