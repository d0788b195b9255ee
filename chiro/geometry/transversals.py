"""For each component of the lines that cut all bodies, one line with integer coefficients.

An edge of the component is a range of tangents of one body, between two bitangents. We take a direction between these,
and move the tangent a little into the body. That is done ever more finely, until exact tests show that the line cuts
every body, with the component's permutation and on the component's side of each pair.
"""

from fractions import Fraction
from functools import cmp_to_key
from itertools import count
from math import isqrt

from chiro.geometry.bitangents import Tangent, bitangents
from chiro.geometry.bodies import Bodies, Body, Disc, Point, Segment, horizon, side_of_infinity
from chiro.geometry.exact import Vector, cross, dot, integers, sign
from chiro.model.cycles import SideCycles, curve_of, phase_of
from chiro.model.flags import fan
from chiro.model.plane.transversals import Component, components, least_turn


def cuts(line: Vector, body: Body) -> bool:
    """Whether a line passes through the interior of a body. A segment's own line does."""
    if isinstance(body, Disc):
        return dot(line, body.centre) ** 2 < body.reach**2 * (line[0] ** 2 + line[1] ** 2)
    sides = {sign(dot(line, ray)) for ray in body.rays}
    return {-1, 1} <= sides or (sides == {0} and isinstance(body, Segment))


def line_through(body: Body) -> Vector:
    """A line that cuts a single body."""
    assert not isinstance(body, Point)
    if isinstance(body, Disc):
        return _primitive(cross(body.centre, (1, 0, 0)))
    first, second, *_, last = *body.rays, body.rays[-1]
    return _primitive(cross(first, _combined(1, second, 1, last)))


def transversal_lines(family: Bodies, cycles: SideCycles) -> list[Vector]:
    """A line in each component, for bodies with these cycles, in the order of the permutations."""
    if len(family) < 2:
        return [line_through(body) for body in family if not isinstance(body, Point)]
    return [_transversal(family, cycles, component) for component in components(cycles)]


def _transversal(family: Bodies, cycles: SideCycles, component: Component) -> Vector:
    """The `a, b, c` of a line `a x + b y + c = 0` in a component, as small as a rounding makes them."""
    for bits in (1 << step for step in count(2)):
        for flag in component.face:
            body = family.bodies[flag.curve]
            crossings = (fan(cycles, flag._replace(forward=forward))[0] for forward in (False, True))
            ends = [bitangents(body, family.bodies[curve_of(end)])[phase_of(end)] for end in crossings]
            line = _inside(body, _between(ends, bits), bits)
            if (signs := signs_along(family, line)) and permutation_of(family, signs) == component.permutation:
                nearby = (_rounded(line, size) for size in range(max(map(abs, line)).bit_length() + 1))
                return _primitive(next((near for near in nearby if signs_along(family, near) == signs), line))
    raise AssertionError("the search does not end by itself")


def _combined(s: int, u: Vector, t: int, v: Vector) -> Vector:
    return s * u[0] + t * v[0], s * u[1] + t * v[1], s * u[2] + t * v[2]


def _primitive(line: Vector) -> Vector:
    a, b, c = integers(max(line, _combined(-1, line, 0, line)))
    return a, b, c


def _rounded(line: Vector, bits: int) -> Vector:
    """The line with its largest coefficient at `2**bits`."""
    a, b, c = (round(Fraction(value << bits, max(map(abs, line)))) for value in line)
    return a, b, c


def _between(ends: list[Tangent], bits: int) -> Vector:
    """The sum of two tangents, each with its square root taken to so many bits, and both of about one length."""
    one, other = (end.approximation(bits) for end in ends)
    return _combined(max(map(abs, other)), one, max(map(abs, one)), other)


def _inside(body: Body, line: Vector, bits: int) -> Vector:
    """A line parallel to this one, which cuts a share of about `2**-bits` off a body's width."""
    far = horizon(body)
    if isinstance(body, Disc):
        middle = Fraction(dot(line, body.centre), body.centre[2])
        half = Fraction(body.reach * isqrt(line[0] ** 2 + line[1] ** 2 << 4 * bits), body.centre[2] << 2 * bits)
        low, high = middle - half, middle + half
    else:
        heights = [Fraction(dot(line, ray), dot(far, ray)) for ray in body.rays]
        low, high = min(heights), max(heights)
    level = low + (high - low) / 2**bits
    return _combined(level.denominator, line, -level.numerator, far)


def point_on(line: Vector, body: Body) -> Vector:
    """A point of a body on a line that cuts it."""
    if isinstance(body, Disc):
        normal = line[0], line[1], 0
        return _combined(dot(normal, normal), body.centre, -dot(line, body.centre), normal)
    below, *_, above = sorted(body.rays, key=lambda ray: dot(line, ray))
    return _combined(dot(line, above) or 1, below, -dot(line, below) or 1, above)


def signs_along(family: Bodies, line: Vector) -> list[list[int]] | None:
    """For each two bodies, 1 if the second lies ahead of the first on a line that cuts them all."""
    if not all(cuts(line, body) for body in family):
        return None
    points = [point_on(line, body) for body in family]
    return [[sign(dot(cross(p, q), line)) for q in points] for p in points]


def permutation_of(family: Bodies, signs: list[list[int]]) -> tuple[int, ...]:
    way = [side_of_infinity(body) for body in family] if family.infinity else [1, *signs[0][1:]]

    def compare(j: int, k: int) -> int:
        return -signs[j][k] * way[j] * way[k]

    order = sorted(range(len(family)), key=cmp_to_key(compare))
    return least_turn([family.names[k] for k in order], not family.infinity)
