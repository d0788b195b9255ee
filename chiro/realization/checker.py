"""The check of bodies and of certificates, in exact arithmetic. It trusts nothing but the side cycles.

`docs/realizability.md` defines certificates, and proves that one which passes shows that there are no bodies.
`[abc]` is the determinant of three vectors. All rests on the Grassmann-Plücker relation

    [abc][ade] = [abd][ace] - [abe][acd].
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations, permutations

from chiro.model.certificate import Certificate, Tangent
from chiro.model.cycles import Cycle, SideCycles, curve_of, face_name, from_positions, is_tie, phase_of, twin
from chiro.model.perturbation import perturbed

Signs = dict[tuple[int, ...], int]
Vector = Sequence[int]

_PHASES = ((True, 1), (True, -1), (False, -1), (False, 1))
"""For each phase, whether the tangent touches the other body ahead, and its sign on that body."""

_MARKED = "nothing is proved about an arrangement with a mark"


class Invalid(Exception):
    """The evidence does not show what it claims."""


def require(condition: object, reason: str) -> None:
    if not condition:
        raise Invalid(reason)


def check_certificate(arrangement: SideCycles, certificate: Certificate) -> None:
    """Raises `Invalid` unless the certificate proves that the arrangement comes from no bodies."""
    signs: Signs = {}

    def learn(a: int, b: int, c: int, sign: int) -> None:
        signs[a, b, c] = signs[b, c, a] = signs[c, a, b] = sign
        signs[b, a, c] = signs[a, c, b] = signs[c, b, a] = -sign

    def term(one: tuple[int, ...], other: tuple[int, ...], where: str) -> int:
        factors = signs.get(one), signs.get(other)
        require(0 in factors or None not in factors, f"{where} uses a sign that is not known")
        return 0 if 0 in factors else signs[one] * signs[other]

    for given in given_signs(part_of(arrangement, certificate.curves, certificate.grown), certificate.tangents):
        learn(*given)

    for number, (a, b, c, d, e) in enumerate(certificate.steps, start=1):
        where = f"step {number}"
        first, second = term((a, b, d), (a, c, e), where), term((a, b, e), (a, c, d), where)
        require(first * second <= 0 and signs.get((a, d, e)), f"{where} forces no sign")
        forced = (first or -second) * signs[a, d, e]
        if signs.get((a, b, c), forced) != forced:
            return  # the signs contradict each other
        learn(a, b, c, forced)

    exponents, is_strict = Counter[frozenset[int]](), False
    for number, (exponent, a, b, c, d, e) in enumerate(certificate.inequalities, start=1):
        where = f"inequality {number}"  # |[abd][ace]| >= |[abe][acd]| > 0
        larger, smaller = term((a, b, d), (a, c, e), where), term((a, b, e), (a, c, d), where)
        difference = term((a, b, c), (a, d, e), where)
        require(exponent > 0 and larger == smaller != 0 and difference != -larger, f"{where} does not follow")
        is_strict |= difference != 0
        for triple, power in (((a, b, d), 1), ((a, c, e), 1), ((a, b, e), -1), ((a, c, d), -1)):
            exponents[frozenset(triple)] += power * exponent
    require(is_strict, "there is no strict inequality")
    require(not any(exponents.values()), "the two sides of the product of the inequalities differ")


def part_of(arrangement: SideCycles, names: Sequence[int], grown: bool) -> SideCycles:
    """The subarrangement with these curves, numbered in this order. If `grown`, each grows far more than the last."""
    require(not arrangement.marked, _MARKED)
    for name in names:
        require(name in arrangement.names, f"the arrangement has no curve {name}")
    part = arrangement.on(map(arrangement.names.index, names))
    part = part.renamed(tuple(2 * names.index(name) for name in part.names), tuple(range(len(names))))
    return perturbed(part, widen=True) if grown else part


def given_signs(part: SideCycles, tangents: Sequence[Tangent] | None) -> Iterator[tuple[int, int, int, int]]:
    """Three vectors, and the sign that their determinant has if the bodies exist. With no tangents, they are points."""
    if tangents is None:
        for i, j, k in combinations(part.curves, 3):
            if (sign := _turn(part, i, j, k)) is not None and _turn(part, j, k, i) == sign == _turn(part, k, i, j):
                yield i, j, k, sign
        return
    for curve, cycle in enumerate(part.cycles):
        length, own = len(cycle), list(_on_curve(part, curve, tangents))
        if curve not in part.pseudolines:  # the tangents of a smooth body are in convex position
            require(not any(map(is_tie, cycle)), "a double pseudoline has a tie, and the bodies are not grown")
            for (_, a, r), (_, b, s), (_, c, t) in combinations(sorted(own), 3):
                if len({a, b, c}) == 3:
                    yield a, b, c, r * s * t
            continue
        sides = [(c, _side(part, curve, tangent)) for c, tangent in enumerate(tangents)]
        for (p, a, r), (q, b, s) in permutations(own, 2):  # two lines through a point meet in it, or its negative
            if 0 < (q - p) % length < length // 2:
                yield from ((a, b, c, r * s * side) for c, side in sides if c not in (a, b))


def _turn(part: SideCycles, i: int, j: int, k: int) -> int | None:
    """The sign of three points, one in each body, as curve `i` tells it.

    It tells none if one of its tangents cuts or touches both other bodies, except for three points on a line.
    """
    places, length = part.places[i], len(part.cycles[i])
    (_, j1, j2, j3), ks = ([(places[4 * m + p] - places[4 * j]) % length for p in range(4)] for m in (j, k))
    for sign, (k0, k1, k2, k3) in ((1, ks), (-1, ks[2:] + ks[:2])):
        if j1 < k0 <= k1 < j2 <= j3 < k2 <= k3:
            return sign
    return 0 if {i, j, k} <= part.pseudolines else None


def _on_curve(part: SideCycles, curve: int, tangents: Sequence[Tangent]) -> Iterator[tuple[int, int, int]]:
    """The place, the number and the sign of each of those tangents that touch a curve's body."""
    named = set()
    for number, (i, crossing) in enumerate(tangents):
        if i == curve:
            place, sign = part.places[curve][crossing], 1
        elif curve_of(crossing) == curve:
            place, sign = part.places[curve][twin(i, crossing)], 1 if phase_of(crossing) in (0, 3) else -1
        else:
            continue
        require(place not in named, "a tangent is named twice")
        named.add(place)
        yield place, number, sign


def _side(part: SideCycles, point: int, tangent: Tangent) -> int:
    """The sign of a tangent on the point of a pseudoline: plus from its phase 3 up to its phase 0."""
    curve, crossing = tangent
    if curve == point:
        return 0
    places, length = part.places[curve], len(part.cycles[curve])
    here, end = ((places[c] - places[4 * point + 3]) % length for c in (crossing, 4 * point))
    return 0 if here in (0, end) else 1 if here < end else -1


def check_bodies(arrangement: SideCycles, names: Sequence[int], bodies: Sequence[Sequence[Vector]]) -> None:
    """Raises `Invalid` unless the bodies are convex and disjoint, and have this dual.

    Each is the cone over one vector, or over the true corners of a polygon, which must be listed counterclockwise.
    """
    check_kinds(arrangement, names, bodies, [False] * len(bodies))
    for i, ours in enumerate(bodies):
        tangents: dict[int, Vector] = {}
        for j, theirs in enumerate(bodies):
            if j != i:
                four = [_bitangent(ours, theirs, ahead, side) for ahead, side in _PHASES]
                require(_are_apart(ours, theirs, four), f"bodies {names[i]} and {names[j]} meet")
                tangents.update(enumerate(four, start=4 * j))
        require(_side_cycle(ours, tangents) == arrangement.cycles[i], f"body {names[i]} has another side cycle")
    if arrangement.infinity is not None:
        for name, body in zip(names, bodies, strict=True):
            require(all(p[2] * body[0][2] > 0 for p in body), f"body {name} reaches infinity")
        clockwise = (i for i, body in enumerate(bodies) if body[0][2] < 0)
        require(face_name(clockwise, len(bodies)) == arrangement.infinity, "infinity lies in another face")


def check_kinds(
    arrangement: SideCycles, names: Sequence[int], bodies: Sequence[Sequence[Vector]], are_discs: Sequence[bool]
) -> None:
    """Each curve has a convex body of its name, which is a point just if it is a pseudoline."""
    require(not arrangement.marked, _MARKED)
    require(tuple(names) == arrangement.names, "the bodies have other names than the curves")
    for i, (name, body, is_disc) in enumerate(zip(names, bodies, are_discs, strict=True)):
        require((len(body) == 1 and not is_disc) == (i in arrangement.pseudolines), f"body {name} is of the wrong kind")
        require(_is_convex(body), f"the corners of body {name} do not run counterclockwise round a convex polygon")


def thickened(ends: Sequence[Vector], largest: int) -> list[Vector]:
    """The corners of a very thin rhombus for a segment, in a family whose whole numbers are not beyond the largest.

    The two new corners lie so near the middle that they change only those bitangents that run along the segment.
    """
    a, b, c = _cross(*ends)
    middle = [(8 * largest) ** 40 * x for x in _sum(*ends)]
    right, left = (_sum(middle, [sign * a, sign * b, 0 if a or b else sign * c]) for sign in (-1, 1))
    return [ends[0], right, ends[1], left]


def _is_convex(body: Sequence[Vector]) -> bool:
    """Whether this is a point, or every three corners, in their order, have a positive determinant.

    It is enough that corner 0 sees the others in their order and within half a turn, and that they all turn left.
    """
    if len(body) < 3:
        return len(body) == 1 and any(body[0])
    triples = (triple for k in range(2, len(body)) for triple in ((0, k - 1, k), (0, 1, k), (k - 2, k - 1, k)))
    return all(_dot(_cross(body[a], body[b]), body[c]) > 0 for a, b, c in triples)


def _bitangent(ours: Sequence[Vector], theirs: Sequence[Vector], ahead: bool, side: int) -> Vector:
    """The line through a corner of each body that has ours on its positive side and theirs on `side`, or else 0.

    Either end moves to a neighbouring corner on the wrong side. Once there is none, no corner at all is on the wrong
    side, since the bodies are convex. Only bodies that meet can lead the walk in a circle.
    """
    i, j, seen = 0, 0, set()
    while (i, j) not in seen:
        seen.add((i, j))
        line = _cross(ours[i], theirs[j]) if ahead else _cross(theirs[j], ours[i])
        if (k := _wrong_neighbour(ours, i, line, 1)) is not None:
            i = k
        elif (k := _wrong_neighbour(theirs, j, line, side)) is not None:
            j = k
        else:
            return line
    return 0, 0, 0


def _wrong_neighbour(body: Sequence[Vector], corner: int, line: Vector, side: int) -> int | None:
    for k in ((corner - 1) % len(body), (corner + 1) % len(body)):
        if side * _dot(line, body[k]) < 0:
            return k
    return None


def _are_apart(ours: Sequence[Vector], theirs: Sequence[Vector], four: Sequence[Vector]) -> bool:
    """Whether the four bitangents exist, and show that the bodies are disjoint. Two points need only be different.

    The sum of phases 1 and 2 parts our cone from theirs, and that of phases 0 and 3 parts it from the negative of
    theirs, provided that each of these sums misses one of the bodies.
    """
    parting = _sum(four[1], four[2]), _sum(four[0], four[3])
    misses = (all(_dot(line, p) for p in ours) or all(_dot(line, q) for q in theirs) for line in parting)
    return all(map(any, four)) and (len(ours) == len(theirs) == 1 or all(misses))


def _side_cycle(body: Sequence[Vector], tangents: dict[int, Vector]) -> Cycle:
    """The crossings, in the order in which a tangent comes to their lines as it turns counterclockwise."""
    up = body[0] if len(body) == 1 else _sum(*(_cross(body[k - 1], body[k]) for k in range(3)))  # positive on the body
    east = _cross(up, (0, 1, 0) if up[0] else (1, 0, 0))
    north = _cross(up, east)
    normals = [(_dot(line, east), _dot(line, north)) for line in tangents.values()]
    # The fraction y / (|x| + |y|) stands for the angle. Two that differ do so by at least 1 / scale.
    scale = max((abs(x) + abs(y) for x, y in normals), default=1) ** 2
    heights = ((x, scale * y // (abs(x) + abs(y))) for x, y in normals)
    return from_positions(zip(tangents, (h if x >= 0 else 2 * scale - h for x, h in heights), strict=True))


def _cross(u: Vector, v: Vector) -> Vector:
    return u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]


def _dot(u: Vector, v: Vector) -> int:
    return u[0] * v[0] + u[1] * v[1] + u[2] * v[2]


def _sum(*vectors: Vector) -> Vector:
    return list(map(sum, zip(*vectors, strict=True)))
