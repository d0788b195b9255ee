"""From bodies to their arrangement: each body's bitangents, sorted by direction.

Every comparison is exact, so a line that touches three bodies is a tie. Floating point only suggests an
order, which the exact sort then confirms with about one comparison for each tangent.
"""

from collections.abc import Iterable
from functools import cmp_to_key
from itertools import combinations, pairwise
from math import atan2, isqrt
from typing import NamedTuple

from chiro.geometry.bitangents import Tangent, bitangents, disjoint, seen_from_other
from chiro.geometry.bodies import INFINITY, Bodies, Body, Point, Segment, horizon, side_of_infinity
from chiro.geometry.exact import Vector, cross, dot, double_surd_sign, surd_sign
from chiro.model.arrangement import Arrangement
from chiro.model.cycles import Cycle, Vertex, curve_of, face_name, listed, normal
from chiro.runtime.errors import InputError


def require_disjoint(family: Bodies, i: int, j: int) -> None:
    if not disjoint(family.bodies[i], family.bodies[j]):
        raise family.refusal(f"bodies {family.names[i]} and {family.names[j]} touch or overlap", i, j)


def dual_arrangement(family: Bodies) -> Arrangement:
    """The arrangement of the tangents. Raises `InputError` if bodies meet."""
    shapes, curves = family.bodies, range(len(family))
    for i, j in combinations(curves, 2):
        require_disjoint(family, i, j)
    infinity = _face_at_infinity(family)
    compasses = [_compass(body) for body in shapes]
    bearings: list[list[_Bearing]] = [[] for _ in curves]
    cycles = []
    for i in curves:
        for j in curves[i + 1 :]:
            tangents = bitangents(shapes[i], shapes[j])
            bearings[i] += _bearings(tangents, j, *compasses[i])
            bearings[j] += _bearings(seen_from_other(tangents), i, *compasses[j])
        cycles.append(_cycle(bearings[i]))
        bearings[i].clear()
    if segments := {curve for curve in curves if isinstance(shapes[curve], Segment)}:
        cycles = [_thickened(cycle, curve, segments, family) for curve, cycle in enumerate(cycles)]
    points = frozenset(curve for curve in curves if isinstance(shapes[curve], Point))
    return Arrangement(family.names, tuple(cycles), points, infinity, family.infinity == ">")


def _thickened(cycle: Cycle, curve: int, segments: set[int], family: Bodies) -> Cycle:
    """If the line of a segment touches a body, it is two of their bitangents, which any thickening parts."""
    vertices: list[Vertex] = []
    for vertex in cycle:
        others = list(map(curve_of, vertex))
        doubled = next((other for other in segments if others.count(other) == 2), None)
        if doubled is not None and len(vertex) > 2:
            touched = sorted({curve, *others} - {doubled})
            cause = (
                f"the line of segment {family.names[doubled]} touches bodies"
                f" {listed(family.names[k] for k in touched)}, so the arrangement depends on how the"
                " segment is thickened"
            )
            raise family.refusal(cause, doubled, *touched)
        vertices += [vertex] if doubled is None else [vertex[:1], vertex[1:]]
    return tuple(vertices)


def _face_at_infinity(family: Bodies) -> frozenset[int] | None:
    if family.infinity is None:
        return None
    sides = [side_of_infinity(body) for body in family]
    if 0 in sides:
        raise InputError(f"body {family.names[sides.index(0)]} meets the line at infinity")
    face = face_name((curve for curve, side in enumerate(sides) if side < 0), len(sides))
    if face and family.infinity == ">":
        raise InputError(f"bodies {family.names[0]} and {family.names[min(face)]} run opposite ways round")
    return face


class _Bearing(NamedTuple):
    """A tangent's normal `(x + dx √radicand, y + dy √radicand)`, in a plane that holds all of its body."""

    angle: float
    upper: bool
    """Whether the angle lies in `(0, π]`, exactly."""
    x: int
    dx: int
    y: int
    dy: int
    radicand: int
    crossing: int


def _compass(body: Body) -> tuple[Vector, Vector]:
    """Two points on a line that misses the body: for a body of the plane, the directions of the axes."""
    line = horizon(body)
    east = cross((0, 1, 0) if line[2] else INFINITY, line)
    return east, cross(line, east)


def _bearings(tangents: list[Tangent], other: int, east: Vector, north: Vector) -> Iterable[_Bearing]:
    for phase, (rational, surd, radicand) in enumerate(tangents):
        x, dx, y, dy = dot(rational, east), dot(surd, east), dot(rational, north), dot(surd, north)
        upper = (surd_sign(y, dy, radicand) or -surd_sign(x, dx, radicand)) > 0
        root = isqrt(radicand << 128)
        across, up = (x << 64) + dx * root, (y << 64) + dy * root
        size = max(abs(across), abs(up), 1)
        yield _Bearing(atan2(up / size, across / size), upper, x, dx, y, dy, radicand, 4 * other + phase)


def _compare(p: _Bearing, q: _Bearing) -> int:
    """The sign of the angle of `p` less that of `q`."""
    if p.upper != q.upper:
        return p.upper - q.upper
    return double_surd_sign(
        p.y * q.x - p.x * q.y,
        p.dy * q.x - p.dx * q.y,
        p.y * q.dx - p.x * q.dy,
        p.dy * q.dx - p.dx * q.dy,
        p.radicand,
        q.radicand,
    )


def _cycle(bearings: list[_Bearing]) -> Cycle:
    bearings.sort(key=lambda bearing: bearing.angle)
    steps = _steps(bearings)
    if 1 in steps:
        bearings.sort(key=cmp_to_key(_compare))
        steps = _steps(bearings)
    vertices = [[bearing.crossing] for bearing in bearings[:1]]
    for step, bearing in zip(steps, bearings[1:], strict=True):
        if step:
            vertices.append([])
        vertices[-1].append(bearing.crossing)
    return normal(vertices)


def _steps(bearings: list[_Bearing]) -> list[int]:
    return [_compare(*pair) for pair in pairwise(bearings)]
