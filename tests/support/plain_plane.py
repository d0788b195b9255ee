"""The lines of the plane, by trying them all on real polygons with whole coordinates. It knows no side cycles."""

import random
from contextlib import suppress
from fractions import Fraction
from itertools import combinations, pairwise, product

from chiro import InputError, dual


def cross(u, v):
    return u[0] * v[1] - u[1] * v[0]


def dot(u, v):
    return u[0] * v[0] + u[1] * v[1]


def arrangement_of(bodies):
    return dual([{"name": name, **_shape(corners)} for name, corners in bodies.items()], plane=True)


def _shape(corners):
    return {"polygon": corners} if corners[1:] else {"point": corners[0]}


def random_bodies(count, seed, side=40, points=0.0):
    """Disjoint triangles and points, by name. On a small grid there are many ties."""
    chance, bodies = random.Random(seed), {}
    for name in chance.sample(range(20), count):
        while name not in bodies:
            x, y, reach = chance.randrange(side), chance.randrange(side), chance.choice([1 + side // 8, side // 2])
            corners = [(x + chance.randint(-reach, reach), y + chance.randint(-reach, reach)) for _ in range(3)]
            if cross(*((x - corners[0][0], y - corners[0][1]) for x, y in corners[1:])) == 0:
                continue
            tried = bodies | {name: corners[:1] if chance.random() < points else corners}
            try:
                arrangement_of(tried)
            except InputError:
                continue
            bodies = tried
    return bodies


def _middle(corners, way, offset):
    """How far along a line it meets a body. The line has the points `p` with `cross(way, p) == offset`."""
    found = [dot(way, p) for p in corners if cross(way, p) == offset]
    for p, q in combinations(corners, 2):
        a, b = cross(way, p) - offset, cross(way, q) - offset
        if a * b < 0:
            found.append(Fraction(dot(way, p) * b - dot(way, q) * a, b - a))
    return Fraction(sum(found), len(found))


def what_it_does(bodies, way, offset):
    """The bodies strictly on the left of a line, those strictly on its right, and those that it cuts, in its order."""
    heights = {name: [cross(way, p) - offset for p in corners] for name, corners in bodies.items()}
    cut = [name for name, own in heights.items() if min(own) < 0 < max(own)]
    return (
        frozenset(name for name, own in heights.items() if min(own) > 0),
        frozenset(name for name, own in heights.items() if max(own) < 0),
        tuple(sorted(cut, key=lambda name: _middle(bodies[name], way, offset))),
    )


def all_lines(bodies):
    """What the lines through no corner do. Between two directions through two corners, nothing new can happen."""
    corners = {p for own in bodies.values() for p in own}
    slopes = sorted({Fraction(p[1] - q[1], p[0] - q[0]) for p, q in combinations(corners, 2) if p[0] != q[0]} | {0})
    found = set()
    for slope in (slopes[0] - 1, *(Fraction(a + b, 2) for a, b in pairwise(slopes)), slopes[-1] + 1):
        way = 2 * slope.denominator, 2 * slope.numerator
        heights = sorted({cross(way, p) for p in corners})
        found |= {what_it_does(bodies, way, offset) for offset in (heights[0] - 1, *(h + 1 for h in heights))}
    return found | {(right, left, cut[::-1]) for left, right, cut in found}


def has_line(lines, left=(), right=(), cutting=(), ordered=False):
    return any(
        on_left >= {*left}
        and on_right >= {*right}
        and {*cut} >= {*cutting}
        and (not ordered or [name for name in cut if name in cutting] == list(cutting))
        for on_left, on_right, cut in lines
    )


def on_hull(lines, body, among):
    """Some line has all the others on its left, and not this one."""
    return any(left >= {*among} - {body} and body not in left for left, _, _ in lines)


def sight(lines):
    return {frozenset(pair) for _, _, cut in lines for pair in pairwise(cut)}


def contacts(bodies, i, j, phase):
    """Where a bitangent touches its two bodies, and its direction."""
    for p, q in product(bodies[i], bodies[j]):
        way = (q[0] - p[0], q[1] - p[1]) if phase < 2 else (p[0] - q[0], p[1] - q[1])
        sides = ((i, 1), (j, 1 if phase in (0, 3) else -1))
        if all(sign * (cross(way, r) - cross(way, p)) >= 0 for name, sign in sides for r in bodies[name]):
            return p, q, way
    raise AssertionError("disjoint bodies have every bitangent")


def is_free(bodies, i, j, phase):
    p, q, way = contacts(bodies, i, j, phase)
    low, high = sorted((dot(way, p), dot(way, q)))
    cut = what_it_does(bodies, way, cross(way, p))[2]
    return not any(low < _middle(bodies[name], way, cross(way, p)) < high for name in cut)


def free_bitangents(bodies):
    """The different lines, for each two bodies. Those of one pair differ in their slopes or their places."""
    found = set()
    for (i, j), phase in product(combinations(bodies, 2), range(4)):
        if is_free(bodies, i, j, phase):
            p, _, way = contacts(bodies, i, j, phase)
            found.add((i, j, *(Fraction(value, way[0] or way[1]) for value in (*way, cross(way, p)))))
    return len(found)


def random_shapes(count, seed, side=40, kinds=("disc", "polygon", "segment", "point")):
    """Disjoint bodies of these kinds, as JSON has them."""
    chance, shapes = random.Random(seed), []
    while len(shapes) < count:
        kind, x, y, reach = chance.choice(kinds), chance.randrange(side), chance.randrange(side), 1 + side // 4
        corners = [[x + chance.randint(-reach, reach), y + chance.randint(-reach, reach)] for _ in range(3)]
        numbers = {
            "disc": [x, y, chance.randint(1, reach)],
            "polygon": corners,
            "segment": corners[:2],
            "point": [x, y],
        }
        if kind != "polygon" or cross(*((u - corners[0][0], v - corners[0][1]) for u, v in corners[1:])):
            with suppress(InputError):
                dual([*shapes, {kind: numbers[kind]}])
                shapes.append({kind: numbers[kind]})
    return shapes
