"""Where to cut a cube. The clauses that the solver has learnt in its attempt show which variables matter."""

import heapq
from collections import Counter, deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import count, islice
from typing import IO

from pysat.solvers import Solver

from chiro.runtime.errors import stop_if_abandoned
from chiro.sat.clauses.encoding import Clause
from chiro.sat.interrupts import interrupted_afterwards

PIECES = 8
_RECENT, _SHORT, _CANDIDATES = 150_000, 12, 400
"""So many learnt clauses are looked at, those up to this length are propagated, and so many variables are tried."""

Literals = tuple[int, ...]


def cut(clauses: Sequence[Clause], cube: Literals, log: IO[bytes]) -> list[Literals]:
    """Smaller cubes that cover this one. They are the leaves of a tree, in which each node fixes one more variable.

    The *weight* of a cube is how often the variables that it fixes, by unit propagation, stand in learnt clauses. The
    lightest cube is halved, by the variable that adds the most weight to both halves.
    """
    learnt = deque(_learnt(log), _RECENT)
    activity = Counter(abs(literal) for clause in islice(learnt, len(learnt) // 3, None) for literal in clause)
    ranked = [variable for variable, _ in activity.most_common()]
    with interrupted_afterwards(), Solver("minisat22", [*clauses, *(c for c in learnt if len(c) <= _SHORT)]) as solver:

        def weight(literals: Literals) -> int:
            """It is 0 for a cube that propagation refutes."""
            is_open, fixed = solver.propagate(literals)
            return is_open and sum(activity[abs(literal)] for literal in fixed)

        def halves(base: int, literals: Literals) -> list[tuple[int, Literals]]:
            stop_if_abandoned()
            ways = [
                [(weight((*literals, literal)), (*literals, literal)) for literal in (variable, -variable)]
                for variable in ranked[:_CANDIDATES]
            ]
            gains = [max(one[0] - base, 0) * max(other[0] - base, 0) for one, other in ways]
            return ways[gains.index(max(gains))] if any(gains) else []

        leaves = [(weight(cube), cube)]
        while len(leaves) < PIECES and (two := halves(*leaves[0])):
            heapq.heapreplace(leaves, two[0])
            heapq.heappush(leaves, two[1])
    if leaves[1:]:
        return [literals for _, literals in leaves]
    variable = _first_not_in(cube, ranked)
    return [(*cube, variable), (*cube, -variable)]


def _first_not_in(cube: Literals, preferred: Iterable[int]) -> int:
    return next(v for some in (preferred, count(1)) for v in some if v not in cube and -v not in cube)


def _learnt(log: IO[bytes]) -> Iterator[Clause]:
    """They only guide the cut. So a log that is damaged does no harm."""
    log.seek(0)
    for line in log:
        head, zero, _ = line.partition(b" 0 ")
        if zero and b"d" not in head and not head.strip(b" -0123456789"):
            yield list(map(int, head.split()[1:]))
