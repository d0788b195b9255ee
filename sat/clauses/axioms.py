"""The five-element axioms of simple arrangements, in a short form: Order, Triple and Surface.

A map is a chirotope when it is one on every five indices (Habert and Pocchiola). The 181 million arrangements
of five curves come down to these three axioms; `chiro crosscheck 5` shows that.

In a pattern, `b.2` is the crossing with b of phase 2, and `a[x y z]` says that x, y, z lie on a in this cyclic
order. A pattern is forbidden under every naming and orientation of its curves.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import combinations

from chiro.model.cycles import Naming, curve_of, renamed
from chiro.model.triple_types import namings
from chiro.sat.clauses.encoding import Clause, Encoding

Statement = tuple[int, int, int, int]
"""A curve, and three crossings in cyclic order."""

TRIPLE_PATTERNS = (
    # A vertex lies in a disc, and on the same side of the strip, as seen from either of its curves.
    "a[b.3 c.0 b.0]  c[b.0 a.3 b.3]",
    # Of two strips that a curve is in at once, each cannot have been entered after the other.
    "a[b.0 c.0 b.1]  a[c.0 b.0 c.1]",
    # Three strips do not overlap in a cycle.
    "a[b.0 b.1 c.0]  b[c.0 a.1 c.1]  c[b.0 a.2 b.1]",
)

SURFACE_PATTERN = "d[a.1 b.3 c.1]  b[a.2 d.3 c.2]  d[b.0 c.1 b.1]  c[a.0 b.1 d.1]"


def order(encoding: Encoding) -> None:
    """The crossings on each curve are cyclically ordered, those with each other curve as phases 0, 1, 2, 3.

    Four crossings and their curve make five curves: this is where the five of the theorem is needed.
    """
    for curve in range(encoding.order):
        for block in transitivity(encoding, curve):
            encoding.clauses += block
    phases(encoding)


def transitivity(encoding: Encoding, curve: int) -> Iterator[list[Clause]]:
    """In blocks, the clauses that forbid x before y before z before x."""
    before, crossings = encoding.before[curve], encoding.crossings[curve]
    for k, x in enumerate(crossings[1:], start=2):
        encoding.deadline.check()
        pairs = list(combinations(crossings[k:], 2))
        yield [[before[x][y], before[y][z], before[z][x]] for y, z in pairs]
        yield [[before[y][x], before[z][y], before[x][z]] for y, z in pairs]


def phases(encoding: Encoding) -> None:
    for curve, crossings in enumerate(encoding.crossings):
        for first in crossings[::4]:
            encoding.clauses += [[literal] for literal in encoding.in_order(curve, range(first, first + 4))]


def triple(encoding: Encoding) -> None:
    """Every three curves form one of the 216 types, which are the orders that avoid three patterns."""
    for curves in combinations(range(encoding.order), 3):
        for pattern in TRIPLE_PATTERNS:
            encoding.clauses += forbidding(encoding, pattern, curves)


def surface(encoding: Encoding) -> None:
    """Every four curves lie in a projective plane, which they do if they avoid one pattern.

    A wrong surface shows the pattern at least eight times. So a quarter of the 384 namings imply the rest:
    those in which a keeps its orientation and comes before c.
    """
    for curves in combinations(range(encoding.order), 4):
        encoding.clauses += surface_clauses(encoding, curves)


def surface_clauses(encoding: Encoding, curves: Sequence[int]) -> list[Clause]:
    return forbidding(encoding, SURFACE_PATTERN, curves, _a_plus_before_c)


def surface_instances() -> tuple[list[Statement], list[list[int]]]:
    return _instances(SURFACE_PATTERN, _a_plus_before_c)


def _a_plus_before_c(naming: Naming) -> bool:
    return naming[0] % 2 == 0 and naming[0] < naming[2]


Axiom = Callable[[Encoding], None]
AXIOMS: tuple[Axiom, ...] = (order, triple, surface)


def forbidding(
    encoding: Encoding, pattern: str, curves: Sequence[int], under: Callable[[Naming], bool] | None = None
) -> list[Clause]:
    """The clauses that forbid a pattern on some curves, under all namings or some."""
    encoding.deadline.check()
    statements, instances = _instances(pattern, under)
    crossing = [4 * curve + phase for curve in curves for phase in range(4)]
    literals = [encoding.cyclic(curves[i], crossing[x], crossing[y], crossing[z]) for i, x, y, z in statements]
    return [[-literals[number] for number in instance] for instance in instances]


@cache
def _instances(pattern: str, under: Callable[[Naming], bool] | None) -> tuple[list[Statement], list[list[int]]]:
    """The statements of a pattern under the namings, and the numbers of those that each naming gives."""
    written = [
        ("abcd".index(curve), [4 * "abcd".index(point[0]) + int(point[2]) for point in points.split()])
        for curve, points in re.findall(r"(\w)\[(.*?)\]", pattern)
    ]
    curves = 1 + max(curve_of(crossing) for _, points in written for crossing in points)
    instances = set()
    for naming in filter(under, namings(curves)):
        images = (
            _statement(naming[i] >> 1, [renamed(c, i, naming) for c in points][:: -1 if naming[i] & 1 else 1])
            for i, points in written
        )
        instances.add(tuple(sorted(images)))
    statements = sorted({statement for instance in instances for statement in instance})
    return statements, [[statements.index(statement) for statement in instance] for instance in sorted(instances)]


def _statement(curve: int, points: Iterable[int]) -> Statement:
    x, y, z = points
    return curve, *min((x, y, z), (y, z, x), (z, x, y))
