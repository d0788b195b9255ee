"""Lemmas of the plane: clauses that follow from the axioms of an acyclic formula, and that shorten its proofs.

With ties, they speak of the narrowed arrangement, which is acyclic too. The tests have the solver derive each one.
"""

import re
from collections.abc import Callable, Iterator
from functools import cache
from itertools import combinations, permutations, product

from chiro.model.arrangement import Arrangement
from chiro.model.cycles import Naming, crossing_on, crossings_with, curve_of
from chiro.model.plane.transversals import last_crossing
from chiro.model.triple_types import all_types
from chiro.sat.clauses.axioms import forbidding
from chiro.sat.clauses.encoding import Clause, Encoding
from chiro.sat.clauses.plane import is_left

MOST_BODIES = 12
"""With more bodies there are no lemmas. Such formulas serve to find models, and lemmas help only with proofs."""

SURFACE_PATTERNS = (
    "a[c.0 b.0 c.1]  a[c.3 d.1 c.0]  d[c.0 b.2 c.1]",
    "a[c.0 b.0 c.1]  a[d.2 c.0 d.3]  d[a.0 b.2 a.1]",
    "a[c.3 b.0 c.2]  a[c.2 d.1 c.3]  d[b.2 a.1 b.3]  d[b.3 c.0 b.2]",
    "a[c.2 b.0 c.3]  a[d.3 b.0 d.0]  c[a.0 d.3 a.1]  d[c.3 b.0 c.2]",
)
"""No bodies show one of these patterns, or its mirror image, under any naming. They are written as the axioms are.

In a proof they can nearly replace Surface. Each of their statements is about three curves only, so they do not need the
variables that Surface has for four.
"""

HULL_PATTERNS = (
    "ba:c  bc:a  ca:b",
    "ba:c  bc:a  -cb:a",
    "-ba:c  -ca:b  -cb:a",
    "ab:c  ca:d  -ab:d  -ad:c",
    "cb:d  db:c  -ba:c  -ba:d",
    "ca:b  ca:d  -bc:d  -dc:b",
    "ba:c  bc:d  bd:a  bd:e  be:d  ca:e  ce:a  dc:b",
)
"""Likewise, for the outer bitangents alone.

`ab:c` says that c lies on the left of the outer bitangent that runs from a to b, and has these two on its left.
"""

Lemmas = Callable[[Encoding], Iterator[Clause]]

Place = tuple[int, int, int]
"""A curve, a crossing on it, and the last crossing with a third curve before that. It says where that body lies."""


def of_the_plane(encoding: Encoding) -> Iterator[Clause]:
    yield from _of_triples(encoding)
    for curves, pattern in product(combinations(range(encoding.order), 4), SURFACE_PATTERNS):
        yield from forbidding(encoding, pattern, curves, _reverses_none_or_all)


def _reverses_none_or_all(naming: Naming) -> bool:
    """To reverse all curves is to take the mirror image."""
    return len({entry & 1 for entry in naming}) == 1


def _of_triples(encoding: Encoding) -> Iterator[Clause]:
    """Where one place of three bodies implies another, or rules it out."""
    places, clauses = _implications()
    for curves in combinations(range(encoding.order), 3):
        encoding.deadline.check()
        literals = [
            encoding.follows(curves[i], crossing_on(curves, last), crossing_on(curves, at)) for i, at, last in places
        ]
        yield from ([sign * literals[place] for sign, place in clause] for clause in clauses)


@cache
def _implications() -> tuple[list[Place], list[list[tuple[int, int]]]]:
    """The places, and clauses from which all that have two literals and hold in every acyclic type follow.

    A literal is a sign and the number of a place. It is known by the set of types in which it holds.
    """
    types = [kind.cycles for kind in all_types(False) if Arrangement.trusted(kind.cycles).acyclic]
    places = [
        (i, at, last)
        for i, j, k in permutations(range(3))
        for at, last in product(crossings_with(j), crossings_with(k))
    ]
    literals: dict[frozenset[int], tuple[int, int]] = {}
    clauses = []
    for (number, (i, at, last)), sign in product(enumerate(places), (1, -1)):
        is_true = (last_crossing(one, i, curve_of(last), one.places[i][at]) == last for one in types)
        where = frozenset(k for k, true in enumerate(is_true) if true == (sign > 0))
        if (same := literals.setdefault(where, (sign, number))) != (sign, number):
            clauses.append([(-sign, number), same])
    for where, (sign, number) in literals.items():
        wider = [other for other in literals if where < other]
        nearest = (literals[other] for other in wider if not any(between < other for between in wider))
        clauses += [[(-sign, number), implied] for implied in nearest if number < implied[1]]
    return places, clauses


def of_hulls(encoding: Encoding) -> Iterator[Clause]:
    left = {three: is_left(encoding, *three) for three in permutations(range(encoding.order), 3)}
    for size, instances in map(_instances, HULL_PATTERNS):
        for bodies in combinations(range(encoding.order), size):
            encoding.deadline.check()
            for instance in instances:
                yield [-sign * left[bodies[a], bodies[b], bodies[c]] for sign, a, b, c in instance]


@cache
def _instances(pattern: str) -> tuple[int, list[tuple[tuple[int, int, int, int], ...]]]:
    """The number of bodies, and the pattern and its mirror image under each naming."""
    words = re.findall(r"(-?)(\w)(\w):(\w)", pattern)
    number = "abcde".index
    written = [(-1 if minus else 1, number(a), number(b), number(c)) for minus, a, b, c in words]
    mirrored = [(sign, b, a, c) for sign, a, b, c in written]
    size = 1 + max(max(statement[1:]) for statement in written)
    images = {
        tuple(sorted((sign, name[a], name[b], name[c]) for sign, a, b, c in form))
        for name, form in product(permutations(range(size)), (written, mirrored))
    }
    return size, sorted(images)
