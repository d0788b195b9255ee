"""What is needed of some bodies, as inequalities between the angles of their bitangents.

Along a curve, the crossings come in the order of the angles of their bitangents. So a side cycle is a list of such
inequalities, and a statement is a combination of them by "and", "or" and "at least".
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from chiro.model.cycles import SideCycles, curve_of, next_phase
from chiro.runtime.jit import Booleans, Integers

Numbers = NDArray[np.uint32]

ALL = -1
"""The bound of a gate that needs all its parts."""


class Needs(NamedTuple):
    """A circuit without negations. Its nodes are the `orders` and then the gates, of which the last must hold."""

    orders: Numbers
    """Rows `i, x, y, z`: on curve `i`, these three crossings come in this cyclic order. If two of them are with the
    same curve, they are `x` and `z`."""
    is_usable: Booleans
    """An order that is not counts as false, whatever the bodies do."""
    bounds: Integers
    """A gate holds if the weights of those of its parts that hold add up to its bound."""
    starts: Numbers
    """The parts of gate `g` stand in `parts` and `weights` from `starts[g]` up to `starts[g + 1]`."""
    parts: Numbers
    weights: Integers
    ties: Numbers
    """Rows `i, x, y`: on curve `i`, these two crossings coincide."""

    @classmethod
    def of(cls, cycles: SideCycles) -> "Needs":
        """All of an arrangement. It is enough to compare each vertex with the next."""
        draft, ties = Draft(), []
        for i, cycle in enumerate(cycles.cycles):
            for vertex, following in zip(cycle, cycle[1:] + cycle[:1], strict=True):
                ties += [(i, vertex[0], x) for x in vertex if curve_of(x) != curve_of(vertex[0])]
                last = [x for x in vertex if next_phase(x) not in vertex]
                if last and all(next_phase(x) not in following for x in last):
                    draft.order(i, last[0], following[0], next_phase(last[0]))
        draft.all_of(range(len(draft.orders)))
        return draft.finished()._replace(ties=np.array(ties, np.uint32).reshape(-1, 3))

    def as_in(self, model: SideCycles) -> "Needs":
        """To be met by orders that a simple arrangement has. The rest of it stays free."""
        places = np.zeros((model.order, 4 * model.order), np.int64)
        for i, cycle in enumerate(model.cycles):
            places[i, [x for (x,) in cycle]] = range(len(cycle))
        x, y, z = places[self.orders[:, 0], self.orders[:, 1:].T]
        return self._replace(is_usable=(x < y) ^ (y < z) ^ (z > x))


class Draft:
    """Needs as they are put together. Until they are finished, gates are numbered -1, -2, ..."""

    def __init__(self) -> None:
        self.orders: list[tuple[int, int, int, int]] = []
        self._gates: list[tuple[int, Sequence[tuple[int, int]]]] = []

    def order(self, curve: int, x: int, y: int, z: int) -> int:
        for _ in range(2):
            x, y, z = (x, y, z) if curve_of(x) == curve_of(z) else (y, z, x)
        self.orders.append((curve, x, y, z))
        return len(self.orders) - 1

    def at_least(self, bound: int, weighted: Sequence[tuple[int, int]]) -> int:
        """Of pairs of a node and its weight, which is positive."""
        self._gates.append((ALL if bound == sum(weight for _, weight in weighted) else max(bound, 0), weighted))
        return -len(self._gates)

    def all_of(self, nodes: Iterable[int]) -> int:
        return self.at_least(len(weighted := [(node, 1) for node in nodes]), weighted)

    def any_of(self, nodes: Iterable[int]) -> int:
        return self.at_least(1, [(node, 1) for node in nodes])

    def finished(self) -> Needs:
        """That the last gate holds."""
        parts, weights = np.array([part for _, some in self._gates for part in some], np.int64).reshape(-1, 2).T
        return Needs(
            np.array(self.orders, np.uint32).reshape(-1, 4),
            np.ones(len(self.orders), np.bool_),
            np.array([bound for bound, _ in self._gates], np.int64),
            np.cumsum([0, *(len(some) for _, some in self._gates)], dtype=np.uint32),
            np.where(parts < 0, len(self.orders) - 1 - parts, parts).astype(np.uint32),
            weights.copy(),
            np.empty((0, 3), np.uint32),
        )
