"""Clauses that keep few namings of each class, and at least one. They are sound if all demands treat the curves alike.

Take any curve as the first, and any crossing on it at which we enter a strip. Name and orient the other curves as we
meet them from there, each when we first enter its strip, so that this crossing has phase 0.

In an acyclic arrangement no curve may be reversed. There, take a body on the hull as the first, and start from an edge
on the hull. On it the last phase of every other curve is 3, so each is met first at phase 0.
Where the question is about lines, it is about twice as fast to name the bodies after the first two by phase 2 instead.

Crossings that are tied may come in either order. Without ties, each clause is a single literal.
"""

from collections.abc import Iterator
from itertools import pairwise

from chiro.model.cycles import crossings_with
from chiro.sat.clauses.encoding import Clause, Encoding
from chiro.sat.clauses.ties import Ties


def symmetry_clauses(encoding: Encoding, ties: Ties, acyclic: bool, phase: int = 0) -> Iterator[Clause]:
    """A `phase` other than 0 needs an acyclic formula without ties."""
    start = crossings_with(1)[0]
    entries = [crossings_with(curve)[0] for curve in range(2, encoding.order)]
    for entry in entries:
        is_first = encoding.follows(0, entry + 3, start) if acyclic else encoding.cyclic(0, start, entry, entry + 2)
        yield [is_first, *ties.tied(0, start, entry)]
    for entry, later in pairwise(entries):
        is_earlier = encoding.cyclic(0, start, entry + phase, later + phase)
        yield [is_earlier, *ties.tied(0, start, entry), *ties.tied(0, entry, later)]
