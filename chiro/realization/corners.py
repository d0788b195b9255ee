"""The value of a statement for polygons and points of the plane, from their corners, in exact arithmetic.

No side cycles are used. Between the directions of two neighbouring bitangents, the shadows of the bodies keep their
order. So one direction in each such range, and one line in each gap between the shadows' ends, show all that lines can
do: which bodies are on the left, which are cut and in what order, and which are on the right.

The faces, the group and the types are those of the arrangement by definition, and are taken from there.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache, cached_property
from itertools import combinations, pairwise, product
from math import lcm
from typing import NamedTuple

from chiro.model.arrangement import Arrangement
from chiro.model.cycles import curve_of, phase_of
from chiro.model.vocabulary import Free, Line, OnHull, Sight, Transversal, Word
from chiro.statements.evaluation import Evaluation
from chiro.statements.statement import Unfolded

Corner = tuple[int, int]
Some = tuple[int, ...]


class Kind(NamedTuple):
    left: set[int]
    cut: list[int]
    right: set[int]


class FromCorners(Evaluation):
    """The bodies must be disjoint. Each is given by its true corners in order, as `(x, y, w)` with `w` positive."""

    def __init__(self, unfolded: Unfolded, arrangement: Arrangement, bodies: Sequence[Sequence[Sequence[int]]]) -> None:
        scale = lcm(*(w for corners in bodies for _, _, w in corners))
        self._bodies = [[(x * scale // w, y * scale // w) for x, y, w in corners] for corners in bodies]
        self._all = tuple(range(len(bodies)))
        self._kinds, self._bitangents = cache(self._find_kinds), cache(self._find_bitangents)
        super().__init__(unfolded, arrangement)

    def _of_atom(self, atom: Word | str) -> int:
        match atom:
            case Line(left, right, cutting, ordered):
                kinds = self._kinds(tuple(sorted((*left, *right, *cutting))))
                sides = (kind for kind in kinds if kind.left == set(left) and kind.right == set(right))
                return any(not ordered or tuple(kind.cut) == cutting for kind in sides)
            case Transversal(cutting):
                return self._of_atom(Line((), (), cutting, False))
            case OnHull(bodies, among):
                return self._hull(among).issuperset(bodies)
            case Sight(one, other):
                return (one, other) in self._neighbours
            case Free(curve, crossing):
                return self._is_free(*self._bitangents(curve, curve_of(crossing))[phase_of(crossing)])
            case "hull":
                return len(self._hull(self._all))
            case "free_bitangents":
                pairs = combinations(self._all, 2)
                return sum(self._is_free(*ends) for two in pairs for ends in set(self._bitangents(*two)))
            case "transversals" if self._all[1:]:  # each order, up to reversal, is that of one component
                return len({tuple(kind.cut) for kind in self._kinds(self._all) if not kind.left | kind.right}) // 2
        return super()._of_atom(atom)

    def _find_bitangents(self, i: int, j: int) -> list[tuple[Corner, Corner]]:
        """By phase, a corner of each on a line with body `i` on its left. Of several, they are the nearest."""

        def touches(body: list[Corner], k: int, way: Corner, side: int) -> bool:
            heights = [_height(way, body[(k + step) % len(body)]) - _height(way, body[k]) for step in (-1, 1)]
            return all(side * height >= 0 for height in heights)

        found = []
        for ahead, side in (1, 1), (1, -1), (-1, -1), (-1, 1):
            ends = (
                (abs(q[0] - p[0]) + abs(q[1] - p[1]), p, q)
                for (k, p), (m, q) in product(enumerate(self._bodies[i]), enumerate(self._bodies[j]))
                if touches(self._bodies[i], k, way := (ahead * (q[0] - p[0]), ahead * (q[1] - p[1])), 1)
                and touches(self._bodies[j], m, way, side)
            )
            found.append(min(ends)[1:])
        return found

    def _directions(self, some: Some) -> Iterator[Corner]:
        """One between each two neighbouring directions of the bitangents, and of the axes."""
        ways = [(q[0] - p[0], q[1] - p[1]) for two in combinations(some, 2) for p, q in self._bitangents(*two)]
        both = [(sign * x, sign * y) for x, y in [*ways, (1, 0), (0, 1)] for sign in (1, -1)]
        by_angle = {(x < 0, Fraction(-y if x < 0 else y, abs(x) + abs(y))): (x, y) for x, y in both}
        ring = [by_angle[angle] for angle in sorted(by_angle)]
        return ((x + u, y + v) for (x, y), (u, v) in pairwise([*ring, ring[0]]))

    def _find_kinds(self, some: Some) -> list[Kind]:
        """Of all lines that touch none of these bodies."""
        found = []
        for way in self._directions(some):
            points = {k: [(2 * _height(way, p), way[0] * p[0] + way[1] * p[1]) for p in self._bodies[k]] for k in some}
            ends = {k: (min(own), max(own)) for k, own in points.items()}
            heights = sorted({height for two in ends.values() for height, _ in two}) or [0]
            for level in heights[0] - 1, *(height + 1 for height in heights):
                left, right = {k for k in some if ends[k][0][0] > level}, {k for k in some if ends[k][1][0] < level}
                along = {k: _along(*ends[k], level) for k in set(some) - left - right}
                found.append(Kind(left, sorted(along, key=along.__getitem__), right))
        return found

    def _hull(self, some: Some) -> set[int]:
        """Those that reach farthest in some direction."""
        reaches = ({k: max(_height(way, p) for p in self._bodies[k]) for k in some} for way in self._directions(some))
        return {max(reach, key=reach.__getitem__) for reach in reaches if reach}

    @cached_property
    def _neighbours(self) -> set[tuple[int, int]]:
        return {two for kind in self._kinds(self._all) for two in pairwise(kind.cut)}

    def _is_free(self, p: Corner, q: Corner) -> bool:
        way = q[0] - p[0], q[1] - p[1]
        level, (start, end) = _height(way, p), (way[0] * x + way[1] * y for x, y in (p, q))
        for body in self._bodies:
            points = [(_height(way, r), way[0] * r[0] + way[1] * r[1]) for r in body]
            if min(points)[0] < level < max(points)[0] and start < _along(min(points), max(points), level) < end:
                return False
        return True


def _height(way: Corner, point: Corner) -> int:
    """It grows to the left of a line with this direction."""
    return way[0] * point[1] - way[1] * point[0]


def _along(low: Corner, high: Corner, level: int) -> Fraction:
    """Where a line meets the segment from a body's lowest corner to its highest. Each is a height and a place."""
    return low[1] + Fraction((high[1] - low[1]) * (level - low[0]), high[0] - low[0])
