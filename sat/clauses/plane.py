"""Literals for the lines of the plane, in a formula that is acyclic. `model.plane.lines` has the rules.

An edge is known by its curve and the crossing at its tail. With ties, the variables describe the narrowed arrangement,
whose edges stand for the same lines as the true ones, except for those that shrink to a point.
Without ties, the literals for convex hulls need only the outer bitangents.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import combinations, pairwise, permutations, product
from typing import NamedTuple

from chiro.model.cycles import crossings_with, curve_of, has_minus, phase_of, twin
from chiro.sat.clauses.encoding import Encoding
from chiro.sat.clauses.face_literals import in_all_strips, outer_edges_of
from chiro.sat.clauses.ties import Ties

AHEAD, RIGHT, BEHIND, LEFT = range(4)
"""Where a body lies, by its last phase. One that is ahead or behind is cut."""


class Edge(NamedTuple):
    curve: int
    tail: int


class Plane:
    def __init__(self, encoding: Encoding, ties: Ties) -> None:
        self._encoding, self._ties = encoding, ties
        self._true = encoding.all_of(())

    def has_transversal(self, cutting: Sequence[int], phases: Sequence[int] = range(4)) -> int:
        """Some bitangent of two of them, of one of these phases, cuts the others. This needs no plane."""
        return self._any(in_all_strips(self._encoding, cutting, phases)) if cutting[2:] else self._true

    def has_line(self, left: Sequence[int], right: Sequence[int], cutting: Sequence[int], ordered: bool) -> int:
        """Turn such a line backwards as far as it goes. It gets caught between two bodies, on one of four bitangents.

        So without ties, only the edges that start there are tried. Three lie on tangents of the line's own direction,
        and one on a tangent of the reverse.
        """
        among = {*left, *right, *cutting}
        if len(among) < 2 or not (cutting or (left and right)):
            return self._true
        follow = combinations(cutting, 2) if ordered else permutations(cutting, 2)
        forward = [*self._starts(left, right, RIGHT), *self._starts(left, cutting, AHEAD)]
        forward += [Edge(later, 4 * earlier + BEHIND) for earlier, later in follow]
        backward = list(self._starts(right, cutting, AHEAD))
        if self._ties.variables:
            forward, backward = list(self._edges((*left, *cutting), among)), list(self._edges(right, among))
        ways = [self._does(edge, among, right, cutting, ordered) for edge in forward]
        ways += [self._does(edge, among, left, cutting[::-1], ordered) for edge in backward]
        return self._any(ways)

    def on_hull(self, body: int, among: Sequence[int]) -> int:
        if self._ties.variables and among[1:]:
            return self._any(outer_edges_of(self._encoding, self._ties, body, among, True))
        return on_hull(self._encoding, body, among)

    def all_on_hull(self, bodies: Sequence[int], among: Sequence[int]) -> int:
        return self._all(self.on_hull(body, among) for body in bodies)

    def is_free(self, curve: int, crossing: int) -> int:
        ends = Edge(curve, crossing), Edge(curve_of(crossing), twin(curve, crossing))

        def is_between(body: int) -> int:
            touches = (tied for other in crossings_with(body) for tied in self._ties.tied(curve, crossing, other))
            towards = (self._lies(end, body, BEHIND if has_minus(end.tail) else AHEAD) for end in ends)
            return self._all([*towards, *(-tied for tied in touches)])

        return -self._any(is_between(body) for body in self._curves if body not in (curve, curve_of(crossing)))

    def sees(self, one: int, other: int) -> int:
        """Some tangent of one of them cuts the other next, or one of a third body cuts them next on its two sides."""
        ways = []
        for edge in self._edges(self._curves, self._curves):
            self._encoding.deadline.check()
            for sides in (AHEAD, BEHIND), (BEHIND, AHEAD):
                ends = [(body, side) for body, side in zip((one, other), sides, strict=True) if body != edge.curve]
                ways.append(self._all([self._exists(edge, self._curves), *(self._is_next(edge, *end) for end in ends)]))
        return self._any(ways)

    @property
    def _curves(self) -> range:
        return range(self._encoding.order)

    def _starts(self, curves: Iterable[int], others: Iterable[int], phase: int) -> Iterator[Edge]:
        return (Edge(curve, 4 * other + phase) for curve, other in product(curves, others))

    def _edges(self, curves: Iterable[int], among: Collection[int]) -> Iterator[Edge]:
        """The edges that some curves have in a subarrangement."""
        return (Edge(i, tail) for i, j in product(curves, sorted(among)) if i != j for tail in crossings_with(j))

    def _exists(self, edge: Edge, among: Collection[int]) -> int:
        """The edge of a subarrangement does not shrink to a point."""
        sides = self._ties.at(*edge)
        return -self._any(shrinks for side, shrinks in sides if side.tail == edge.tail and curve_of(side.head) in among)

    def _does(self, edge: Edge, among: set[int], right: Sequence[int], cutting: Sequence[int], ordered: bool) -> int:
        """The tangents of an edge, moved a little, cut these bodies, have those on the right and the rest left."""
        parts = [self._exists(edge, among)]
        for body in sorted(among - {edge.curve}):
            places = (AHEAD, BEHIND) if body in cutting else (RIGHT,) if body in right else (LEFT,)
            if ordered and body in cutting and edge.curve in cutting:
                places = (AHEAD if cutting.index(body) > cutting.index(edge.curve) else BEHIND,)
            parts.append(self._any(self._lies(edge, body, place) for place in places))
        in_order = (self._precedes(edge, *pair) for pair in pairwise(cutting) if ordered and edge.curve not in pair)
        return self._all([*parts, *in_order])

    def _lies(self, edge: Edge, body: int, place: int) -> int:
        if body == curve_of(edge.tail):
            return self._true if phase_of(edge.tail) == place else -self._true
        return self._encoding.follows(edge.curve, 4 * body + place, edge.tail)

    def _precedes(self, edge: Edge, j: int, k: int) -> int:
        """Of two other bodies that are cut, `j` comes first."""
        ways = [self._all([self._lies(edge, j, BEHIND), self._lies(edge, k, AHEAD)])]
        for side in (AHEAD, BEHIND):
            both = [self._lies(edge, j, side), self._lies(edge, k, side)]
            if -self._true not in both:
                ways.append(self._all([*both, self._precedes_on_one_side(edge, j, k, side)]))
        return self._any(ways)

    def _precedes_on_one_side(self, edge: Edge, j: int, k: int, side: int) -> int:
        """Go back to the later of their two entries. The tangent touches that body, whose curve tells the rest."""

        def leads(entered: int, other: int) -> int:
            return self._lies(Edge(entered, twin(edge.curve, 4 * entered + side)), other, side)

        if curve_of(edge.tail) in (j, k):
            return leads(j, k) if curve_of(edge.tail) == j else -leads(k, j)
        j_is_later = self._encoding.cyclic(edge.curve, 4 * k + side, 4 * j + side, edge.tail)
        return self._any([self._all([j_is_later, leads(j, k)]), self._all([-j_is_later, -leads(k, j)])])

    def _is_next(self, edge: Edge, body: int, side: int) -> int:
        """A body is cut on one side of the edge's own, and none is cut between the two."""
        if (is_there := self._lies(edge, body, side)) == -self._true:
            return is_there
        nearer = []
        for other in self._curves:
            if other not in (edge.curve, body) and (is_too := self._lies(edge, other, side)) != -self._true:
                first, second = (other, body) if side == AHEAD else (body, other)
                nearer.append(self._all([is_too, self._precedes_on_one_side(edge, first, second, side)]))
        return self._all([is_there, -self._any(nearer)])

    def _all(self, literals: Iterable[int]) -> int:
        parts = set(literals) - {self._true}
        return -self._true if -self._true in parts else self._encoding.all_of(parts)

    def _any(self, literals: Iterable[int]) -> int:
        return -self._all(-literal for literal in literals)


_FEW = 5
"""Up to so many bodies, it pays to list the ways in which the others can hide one."""


def is_left(encoding: Encoding, a: int, b: int, c: int) -> int:
    """Body c lies on the left of the outer bitangent that runs from a to b, and has these two on its left."""
    return encoding.follows(a, 4 * c + 3, 4 * b)


def on_hull(encoding: Encoding, body: int, among: Sequence[int]) -> int:
    """A body is on the hull of some bodies, of which it is one."""
    others = [other for other in among if other != body]
    if len(among) <= _FEW:
        gaps = ([is_left(encoding, body, j, k) for j, k in pairwise(ring)] for ring in _rings(others))
        return encoding.all_of(map(encoding.any_of, gaps))

    def is_edge(a: int, b: int) -> int:
        return encoding.all_of(is_left(encoding, a, b, c) for c in among if c not in (a, b))

    leaving, arriving = [is_edge(body, other) for other in others], [is_edge(other, body) for other in others]
    literal = encoding.any_of(leaving)
    encoding.clauses += [[-literal, *arriving], *([literal, -edge] for edge in arriving)]  # a lemma
    return literal


def _rings(bodies: Sequence[int]) -> Iterator[tuple[int, ...]]:
    """The cyclic sequences of two or more of these bodies, each closed by its first.

    On the curve of a body, each other body has one arc, of the tangents that do not have it on their left. These arcs
    cover the curve, and so hide the body, just when in some ring each arc begins within the next.
    """
    for size in range(2, len(bodies) + 1):
        for first, *rest in combinations(bodies, size):
            yield from ((first, *order, first) for order in permutations(rest))
