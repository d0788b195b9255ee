"""In each component of transversals, a line that runs well inside all bodies, for a picture.

A body lies in a strip between two tangents parallel to a line. The line's *depth* in the body is its distance from the
nearer tangent, as a share of the strip's width. Fix the two points of contact of each body. The lines that part each
such pair form a convex set of transversals, so they lie in one component, and the deepest of them solves a linear
program. That is repeated with the new points of contact. The result counts only after an exact test.
"""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linprog

from chiro.geometry.bodies import Bodies, Body, Disc, side_of_infinity
from chiro.geometry.exact import Vector, integers, negated
from chiro.geometry.transversals import permutation_of, signs_along, transversal_lines
from chiro.model.cycles import SideCycles

Floats = NDArray[np.float64]

_PROGRAMS = 30


class Transversal(NamedTuple):
    line: Vector
    permutation: tuple[int, ...]
    """In the plane, the order along the line, which has its positive side on the left. If a body reaches the line at
    infinity, a cyclic order up to reversal."""


def outline(body: Body) -> Sequence[Vector]:
    """The corners of a body, or many points of a circle."""
    if not isinstance(body, Disc):
        return body.rays
    unit, (x, y, w) = 1 << 30, body.centre
    circle = unit * np.exp(2j * np.pi * np.arange(180) / 180)
    return [(x * unit + body.reach * int(z.real), y * unit + body.reach * int(z.imag), w * unit) for z in circle]


def extent(family: Bodies) -> tuple[Fraction, Fraction, Fraction]:
    """The centre of the bounding box of bodies of the plane, and half of its larger side."""
    corners = [(Fraction(x, w), Fraction(y, w)) for body in family for x, y, w in outline(body)] or [(Fraction(),) * 2]
    (left, right), (low, high) = ((min(values), max(values)) for values in zip(*corners, strict=True))
    return (left + right) / 2, (low + high) / 2, max(right - left, high - low) / 2 or Fraction(1)


def deepest_transversals(family: Bodies, cycles: SideCycles) -> list[Transversal]:
    """One for each component, for bodies with these cycles. Where floating point fails, the line may be shallow."""
    lines, plane = transversal_lines(family, cycles), all(map(side_of_infinity, family))
    x0, y0, radius = extent(family) if plane else (Fraction(), Fraction(), Fraction(1))

    def placed(x: int, y: int, w: int) -> Floats:
        if plane:
            return np.array([(Fraction(x, w) - x0) / radius, (Fraction(y, w) - y0) / radius, 1], float)
        return _unit([x, y, w])

    shapes, found = [np.array([placed(*ray) for ray in outline(body)]) for body in family if lines], []
    for line in lines:
        signs, (a, b, c) = signs_along(family, line), line
        assert signs is not None
        for better in reversed(_deepened(_unit([a * radius, b * radius, a * x0 + b * y0 + c]), shapes)):
            u, v, t = map(Fraction, better.tolist())
            a, b, c = integers([u, v, t * radius - u * x0 - v * y0])
            if signs_along(family, (a, b, c)) == signs:
                line = a, b, c
                break
        names = permutation_of(replace(family, infinity="*" if plane else None), signs)
        first, last = (family.names.index(name) for name in (names[0], names[-1]))
        way = signs[first][last] * side_of_infinity(family.bodies[first]) * side_of_infinity(family.bodies[last])
        found.append(Transversal(negated(line) if plane and way < 0 else line, names))
    return found


def _unit(vector: Sequence[int | Fraction]) -> Floats:
    largest = max(abs(Fraction(value)) for value in vector)
    scaled = np.array([float(value / largest) for value in vector])
    return np.asarray(scaled / np.linalg.norm(scaled))


def _deepened(line: Floats, shapes: list[Floats]) -> list[Floats]:
    """Ever deeper lines."""
    found, depth = list[Floats](), -np.inf
    for _ in range(_PROGRAMS if shapes[1:] else 0):
        lows, highs = (np.array([one[pick(one @ line)] for one in shapes]) for pick in (np.argmin, np.argmax))
        if not (widths := ((highs - lows) @ line)[:, None]).min() > 1e-12:
            break
        rows = np.vstack([lows / widths, -highs / widths])
        if (now := -(rows @ line).max()) > depth + 1e-6 * abs(now):
            found, depth = [*found, line], now
        else:
            break
        scale = [*((highs - lows) / widths).mean(axis=0), 0]
        best = linprog([0, 0, 0, -1], np.insert(rows, 3, 1, axis=1), np.zeros(len(rows)), [scale], [1], (None, None)).x
        if best is None:
            break
        line = best[:3] / np.linalg.norm(best[:3])
    return found[1:]
