"""Literals for convex hulls, in an acyclic formula without ties. They need only the outer bitangents."""

from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise, permutations

from chiro.sat.clauses.encoding import Encoding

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
