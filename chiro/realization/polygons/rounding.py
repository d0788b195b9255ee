"""From lines in floating point to bodies with integer corners.

Inequalities survive rounding, if it is fine enough; incidences do not. So the vectors are rounded in an order
in which each, if possible, must meet at most two earlier ones, and are then made to meet these exactly.
"""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from math import isqrt, log2

import numpy as np

from chiro.geometry.bodies import Bodies, Body, Disc, Point, Polygon, edges
from chiro.geometry.exact import Vector, cross, dot, integers, negated
from chiro.realization.numerical.conditions import Conditions, Signed
from chiro.realization.numerical.vectors import Floats, unit


def rounded_bodies(
    conditions: Conditions, vectors: Sequence[Sequence[float | Fraction]], digits: int = 15
) -> Bodies | None:
    """Bodies from the coarsest rounding that meets the conditions exactly, if one does within so many digits."""
    plan = list(_construction(conditions))[::-1]
    for bits in range(2, round(digits * log2(10)), 2):
        exact: dict[int, Vector] = {}
        for vector, earlier in plan:
            near = on_grid(vectors[vector], 2**bits)
            exact[vector] = _incident(near, [exact[other] for other in earlier])
        if _holds(conditions, exact):
            curves = conditions.cycles.curves
            return Bodies(conditions.cycles.names, tuple(_body(conditions, curve, exact) for curve in curves))
    return None


def on_grid(vector: Sequence[float | Fraction], size: float) -> Vector:
    """Integers in nearly the same ratios, the largest about `size`."""
    largest = max(max(vector), -min(vector))
    x, y, w = (round(size * value / largest) for value in vector)
    return x, y, w


def shapes_of(family: Bodies) -> list[Sequence[Vector]]:
    return [body.rays for body in family if not isinstance(body, Disc)]


def directions(rays: Iterable[Vector]) -> Floats:
    """Unit vectors, from integers that may be too large for floating point."""
    return unit(np.array([[value / max(map(abs, ray)) for value in ray] for ray in rays]))


def through(corners: Sequence[Sequence[int | Fraction]]) -> Body:
    """The polygon with these corners, or the point if there is but one."""
    exact = tuple(tuple(map(Fraction, corner)) for corner in corners)
    return Polygon(exact) if len(exact) > 1 else Point(exact[0])


def _construction(conditions: Conditions) -> Iterator[tuple[int, list[int]]]:
    """An order of rounding, backwards: each vector with those that it must meet and that are rounded before it."""
    bonds: dict[int, list[int]] = {vector: [] for vector in range(conditions.vectors)}
    for point, line in conditions.incidences():
        bonds[point].append(line)
        bonds[line].append(point)
    while bonds:
        last = min(bonds, key=lambda vector: len(bonds[vector]))
        for other in bonds[last]:
            bonds[other].remove(last)
        yield last, bonds.pop(last)


def _incident(near: Vector, others: Sequence[Vector]) -> Vector:
    """A vector close to `near` that is orthogonal to the first two of the others."""
    if not others:
        return near
    met = cross(others[0], others[1] if others[1:] else cross(near, others[0]))
    x, y, w = integers(met if dot(met, near) > 0 else negated(met))
    return x, y, w


def _value(signed: Signed, exact: dict[int, Vector]) -> Vector:
    return exact[signed.vector] if signed.sign > 0 else negated(exact[signed.vector])


def _holds(conditions: Conditions, exact: dict[int, Vector]) -> bool:
    return not any(dot(exact[point], exact[line]) for point, line in conditions.incidences()) and all(
        dot(cross(_value(a, exact), _value(b, exact)), _value(c, exact)) > 0 for a, b, c in conditions.determinants()
    )


def _body(conditions: Conditions, curve: int, exact: dict[int, Vector]) -> Body:
    if curve in conditions.points:
        return through([exact[conditions.points[curve]]])
    meetings = edges([_value(line, exact) for line in conditions.tangents[curve]])
    return through([_between(meetings[k - 1], meeting) for k, meeting in enumerate(meetings)])


def _between(p: Vector, q: Vector) -> list[int]:
    """A point near the middle of a segment."""
    weights = isqrt(dot(q, q)), isqrt(dot(p, p))
    coarse = min(weights) // 4 or 1
    return integers([weights[0] // coarse * a + weights[1] // coarse * b for a, b in zip(p, q, strict=True)])
