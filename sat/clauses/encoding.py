"""Variables for the cyclic orders on the curves, and the clauses that are written with them.

The basic statement is `i[x y z]`: the crossings x, y, z lie on curve i in this cyclic order. Each cycle is cut at
its least crossing, and the statements that mention the cut, "x comes before y", are the first variables. They
alone fix a model. Every other variable is defined by an equivalence, as in Tseitin's encoding (1968), when
it is first needed. So a model is never counted twice, and no clause is spent on a statement that nothing uses.
"""

from collections.abc import Iterable, Sequence
from itertools import combinations, pairwise, takewhile
from math import comb

from chiro.model.cycles import Cycle, curve_of, next_phase
from chiro.runtime.errors import Deadline, InputError
from chiro.runtime.machine import memory, size_text

Clause = list[int]

_BYTES_A_CLAUSE = 420
"""The memory for one clause, in Python's lists and in the solver together, with a margin of a quarter."""

_SHARE_IN_THE_SOLVER = 0.5


def require_memory(order: int, weight: float = 1, withholding: bool = False) -> None:
    """Refuses an order whose formula, `weight` times the bare axioms, would not fit.

    With lazy clauses, those of Order are held only by the solver, and few of those of Surface are ever made.
    """
    size = min(order, 10**6)
    of_order, of_surface = size * 2 * comb(max(4 * size - 5, 0), 3), 1100 * comb(size, 4)
    whole = of_order + 700 * comb(size, 3) + of_surface
    spared = of_surface + (1 - _SHARE_IN_THE_SOLVER) * of_order if withholding else 0
    require_room(weight * whole - spared, f"the formula for {order} curves")


def require_room(clauses: float, what: str) -> None:
    need, have = min(clauses, 1e99) * _BYTES_A_CLAUSE, memory()
    if need > 0.8 * have:
        raise InputError(
            f"{what} would take about {size_text(need)}, too much for the {size_text(have)} of memory that this process"
            " may use"
        )


class Encoding:
    def __init__(self, order: int, deadline: Deadline | None = None) -> None:
        self.order = order
        self.deadline = deadline or Deadline()
        self.clauses: list[Clause] = []
        self.variables = 0
        self._defined: dict[tuple[int, ...] | frozenset[int], int] = {}
        self.crossings = [[c for c in range(4 * order) if curve_of(c) != curve] for curve in range(order)]
        self.before = [[[0] * (4 * order) for _ in range(4 * order)] for _ in range(order)]
        """`before[i][x][y]` is the literal for "from the cut of curve i, x comes before y"."""
        for curve, crossings in enumerate(self.crossings):
            for x, y in combinations(crossings[1:], 2):
                literal = self.new_variable()
                self.before[curve][x][y], self.before[curve][y][x] = literal, -literal

    def new_variable(self) -> int:
        self.variables += 1
        return self.variables

    def forbid(self, literals: Iterable[int]) -> None:
        self.clauses.append([-literal for literal in literals])

    def cyclic(self, curve: int, x: int, y: int, z: int) -> int:
        """The literal for `curve[x y z]`."""
        sign = -1 if (x > y) ^ (x > z) ^ (y > z) else 1
        x, y, z = sorted((x, y, z))
        before = self.before[curve]
        if x == self.crossings[curve][0]:
            return sign * before[y][z]
        if (literal := self._defined.get((curve, x, y, z))) is None:
            literal = self._defined[curve, x, y, z] = self.new_variable()
            for one, other in combinations((before[x][y], before[y][z], before[z][x]), 2):  # two of three hold
                self.clauses += [[-one, -other, literal], [one, other, -literal]]
        return sign * literal

    def statements(self) -> dict[int, tuple[int, ...]]:
        """For each variable that stands for some `i[x y z]`, these four numbers."""
        found = {v: key for key, v in self._defined.items() if isinstance(key, tuple)}
        for curve, crossings in enumerate(self.crossings):
            found |= {self.before[curve][x][y]: (curve, crossings[0], x, y) for x, y in combinations(crossings[1:], 2)}
        return found

    def definitions(self, after: int) -> dict[int, tuple[int, ...] | frozenset[int]]:
        """As `statements`, with the parts of each conjunction too. So many first variables may be left out."""
        later = takewhile(lambda item: item[1] > after, reversed(self._defined.items()))
        return {**({} if after else self.statements()), **{v: key for key, v in later}}

    def follows(self, curve: int, crossing: int, other: int) -> int:
        """The literal for "on `curve`, `crossing` is the last with its curve before `other`"."""
        return self.cyclic(curve, crossing, other, next_phase(crossing))

    def all_of(self, literals: Iterable[int]) -> int:
        """A literal that is true just when all of these are."""
        parts = frozenset(literals)
        if len(parts) == 1:
            return min(parts)
        if (literal := self._defined.get(parts)) is None:
            literal = self._defined[parts] = self.new_variable()
            self.clauses += [[-literal, part] for part in sorted(parts)]
            self.clauses.append([literal, *(-part for part in sorted(parts))])
        return literal

    def any_of(self, literals: Iterable[int]) -> int:
        return -self.all_of(-literal for literal in literals)

    def orders(self, model: Sequence[int]) -> list[list[int]]:
        """The crossings of each curve in a model, from the cut. The literal of variable `v` is `model[v - 1]`."""
        orders, first = [], 0
        for crossings in self.crossings:
            earlier = dict.fromkeys(crossings[1:], 0)
            pairs = comb(len(earlier), 2)
            for (x, y), literal in zip(combinations(earlier, 2), model[first : first + pairs], strict=True):
                earlier[y if literal > 0 else x] += 1
            orders.append([*crossings[:1], *sorted(earlier, key=earlier.__getitem__)])
            first += pairs
        return orders

    def in_order(self, curve: int, order: Sequence[int]) -> list[int]:
        """Literals that say that some crossings of a curve have this cyclic order."""
        return [self.cyclic(curve, order[0], x, y) for x, y in pairwise(order[1:])]

    def fixing(self, curve: int, order: Sequence[int]) -> list[int]:
        """As `in_order`, for all crossings of a curve. It has a literal for every pair, so it needs no transitivity."""
        cut = order.index(self.crossings[curve][0]) if order else 0
        return [self.before[curve][x][y] for x, y in combinations([*order[cut + 1 :], *order[:cut]], 2)]


def flat(cycle: Cycle) -> list[int]:
    return [crossing for vertex in cycle for crossing in vertex]
