"""The axioms with ties, by reduction to the simple ones.

Narrowing all strips a little, each later one far more, turns an arrangement into one simple arrangement, and
each point where three curves meet into a small triangle (see `chiro.model.perturbation`). So an arrangement with ties
is a simple one together with the triangles that are to shrink back to points. A triple has 32 possible such
triangles, each with a variable. Order, Triple and Surface speak of the simple arrangement, and two axioms join:

- **Tie** (three curves). A shrinking triangle is a face of its three curves, and no two share a corner.
- **Point** (up to four curves). On each curve, being tied is transitive, and holds for all that lies between.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations, pairwise, permutations
from typing import NamedTuple

from chiro.model.cycles import Cycle, SideCycles, crossing_on, curve_of, next_phase, normal, twin
from chiro.model.flags import crossings_beside
from chiro.model.perturbation import perturbed
from chiro.model.triple_types import TripleType, all_types
from chiro.sat.clauses.encoding import Encoding, flat


class Side(NamedTuple):
    """One side of a shrinking triangle: it runs along `curve` from crossing `tail` to crossing `head`."""

    curve: int
    tail: int
    head: int
    tail_first_in_disc: bool
    """Once the two are tied, whether a walker on the disc side meets the tail's curve first."""

    def on(self, curves: Sequence[int]) -> "Side":
        tail, head = (crossing_on(curves, c) for c in (self.tail, self.head))
        return Side(curves[self.curve], tail, head, self.tail_first_in_disc)


Triangle = tuple[Side, ...]


@cache
def resolved(kind: TripleType) -> tuple[SideCycles, frozenset[Triangle]]:
    """The simple cycles next to a type, and the triangles that its ties become."""
    cycles, simple = kind.cycles, perturbed(kind.cycles, widen=False)

    def side(curve: int, crossing: int) -> Side:
        tail, head = cycles.cycles[curve][cycles.places[curve][crossing]]
        if (simple.places[curve][head] - simple.places[curve][tail]) % 8 != 1:
            tail, head = head, tail
        met = crossings_beside(cycles, curve)
        return Side(curve, tail, head, met.index(tail) < met.index(head))

    ties = (vertex for vertex in cycles.cycles[0] if len(vertex) == 2)
    return simple, frozenset((side(0, x), side(1, twin(0, x)), side(2, twin(0, y))) for x, y in ties)


@cache
def triangles() -> list[Triangle]:
    return sorted({triangle for kind in all_types() for triangle in resolved(kind)[1]})


class Ties:
    """The variables of the shrinking triangles. With `allowed` false there are none, and nothing is ever tied."""

    def __init__(self, encoding: Encoding, allowed: bool) -> None:
        self.encoding = encoding
        self.variables = {
            (curves, triangle): encoding.new_variable()
            for curves in combinations(range(encoding.order), 3)
            for triangle in (triangles() if allowed else ())
        }
        self.sides: list[tuple[Side, int]] = [
            (side.on(curves), variable) for (curves, triangle), variable in self.variables.items() for side in triangle
        ]
        self._along: dict[tuple[int, ...], list[tuple[Side, int]]] = defaultdict(list)
        self._at: dict[tuple[int, int], list[tuple[Side, int]]] = defaultdict(list)
        for side, variable in self.sides:
            self._along[side[:3]].append((side, variable))
            self._at[side.curve, side.tail].append((side, variable))
            self._at[side.curve, side.head].append((side, variable))

    def joined(self, curve: int, tail: int, head: int) -> list[int]:
        """The literal for "the arc from `tail` to `head` shrinks to a point", in a list that is empty if it cannot."""
        variables = [variable for _, variable in self._along.get((curve, tail, head), ())]
        return [self.encoding.any_of(variables)] if variables else []

    def tied(self, curve: int, x: int, y: int) -> list[int]:
        """Literals of which one holds just when two crossings are tied."""
        return self.joined(curve, x, y) + self.joined(curve, y, x)

    def at(self, curve: int, crossing: int) -> list[tuple[Side, int]]:
        """The sides that end at a crossing, each with the variable of its triangle."""
        return self._at.get((curve, crossing), [])

    def of_type(self, curves: tuple[int, int, int], kind: TripleType) -> Iterator[int]:
        """The literals that give a triple the ties of a type."""
        for triangle in triangles() if self.variables else ():
            yield self.variables[curves, triangle] * (1 if triangle in resolved(kind)[1] else -1)

    def cycles(self, orders: list[list[int]], model: Sequence[int]) -> tuple[Cycle, ...]:
        """The cycles of a model, given the orders of its simple arrangement."""
        shrunk = {side[:3] for side, variable in self.sides if model[variable - 1] > 0}
        cycles = []
        for curve, order in enumerate(orders):
            vertices = [order[:1]] if order else []
            for tail, head in pairwise(order):
                if (curve, tail, head) in shrunk:
                    vertices[-1].append(head)
                else:
                    vertices.append([head])
            if len(vertices) > 1 and (curve, order[-1], order[0]) in shrunk:
                vertices[0] += vertices.pop()
            cycles.append(normal(vertices))
        return tuple(cycles)

    def has_cycle(self, curve: int, cycle: Cycle) -> list[int]:
        """Literals that give a curve this cycle."""
        literals = self.encoding.in_order(curve, [vertex[0] for vertex in cycle])
        for x, y in combinations(flat(cycle), 2):
            if tied := self.tied(curve, x, y):
                literals.append(self.encoding.any_of(tied) * (1 if any({x, y} <= {*v} for v in cycle) else -1))
        return literals


def tie(ties: Ties) -> None:
    """A shrinking triangle is a face of its three curves, and no two of one triple share a corner."""
    encoding = ties.encoding
    for (curve, tail, head, _), variable in ties.sides:
        encoding.clauses.append([-variable, encoding.follows(curve, tail, head)])
        encoding.clauses.append([-variable, encoding.follows(curve, next_phase(head, -1), tail)])
    corners = {t: {(side.curve, c) for side in t for c in (side.tail, side.head)} for t in triangles()}
    touching = [(one, other) for one, other in combinations(triangles(), 2) if corners[one] & corners[other]]
    for curves in combinations(range(encoding.order), 3):
        for one, other in touching:
            encoding.forbid([ties.variables[curves, one], ties.variables[curves, other]])


def point(ties: Ties) -> None:
    """Two arcs that shrink and follow each other make one that shrinks, and so do the parts of such an arc."""
    encoding = ties.encoding
    for curve, crossings in enumerate(encoding.crossings):
        encoding.deadline.check()
        joined = {(x, y): ties.joined(curve, x, y) for x, y in permutations(crossings, 2)}
        for x, y, z in permutations(crossings, 3):
            if len({curve_of(x), curve_of(y), curve_of(z)}) == 3:
                first, second, whole = joined[x, y], joined[y, z], joined[x, z]
                encoding.clauses += [[-one, -other, *whole] for one in first for other in second]
                for arc in whole:
                    between = encoding.cyclic(curve, x, y, z)
                    encoding.clauses += [[-arc, -between, *first], [-arc, -between, *second]]


TIE_AXIOMS = (tie, point)
