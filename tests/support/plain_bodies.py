"""The slow and obvious twin of `check_bodies`. It tries the line through every two corners, in whatever order."""

from fractions import Fraction
from itertools import combinations, permutations, product

from chiro.geometry.exact import cross, dot, negated
from chiro.model.cycles import from_positions


def is_convex(body):
    """Whether the corners are those of a convex polygon, counterclockwise, or are one point."""
    return len(body) != 2 and any(body[0]) and all(dot(cross(p, q), r) > 0 for p, q, r in combinations(body, 3))


def total(vectors):
    return tuple(map(sum, zip(*vectors, strict=True)))


def bitangents(ours, theirs):
    """By phase, the line through a corner of each body that has all corners on the right sides."""
    found = []
    for ahead, side in ((True, 1), (True, -1), (False, -1), (False, 1)):
        corners = [*ours, *(q if side == 1 else negated(q) for q in theirs)]
        lines = (cross(p, q) if ahead else cross(q, p) for p, q in product(ours, theirs))
        found.append(next(line for line in lines if any(line) and all(dot(line, p) >= 0 for p in corners)))
    return found


def meet(ours, theirs):
    """Whether two convex bodies have a common point: a corner of one in the other, or a crossing of two sides."""
    if len(ours) == len(theirs) == 1:
        return not any(cross(*ours, *theirs))
    one, other = ([cross(body[k - 1], body[k]) for k in range(len(body))] for body in (ours, theirs))

    def holds(body, sides, p):
        signs = [dot(side, p) for side in sides]
        return min(signs) >= 0 or max(signs) <= 0 if len(body) > 1 else not any(cross(*body, p))

    points = filter(any, [*ours, *theirs, *(cross(a, b) for a, b in product(one, other))])
    return any(holds(ours, one, p) and holds(theirs, other, p) for p in points)


def direction(body, line):
    """A number that grows as a tangent turns once round the body, counterclockwise."""
    sides = (cross(p, q) for p, q in permutations(body, 2))
    up = total(side for side in sides if all(dot(side, p) >= 0 for p in body)) if len(body) > 1 else body[0]
    east = cross(up, (0, 1, 0) if up[0] else (1, 0, 0))
    x, y = dot(line, east), dot(line, cross(up, east))
    return Fraction(y, abs(x) + abs(y)) if x >= 0 else 2 - Fraction(y, abs(x) + abs(y))


def cycles_of(bodies):
    """The side cycles of disjoint convex bodies."""
    return tuple(
        from_positions(
            (4 * j + phase, direction(ours, line))
            for j, theirs in enumerate(bodies)
            if j != i
            for phase, line in enumerate(bitangents(ours, theirs))
        )
        for i, ours in enumerate(bodies)
    )
