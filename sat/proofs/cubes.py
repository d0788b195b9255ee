"""The tree of cubes. A cube that takes too long is cut into smaller ones, which together cover it.

The cut is chosen by *lookahead*: each candidate variable is tried both ways, to see how much unit propagation then
fixes. The candidates are the variables that the solver has met most often in the clauses that it has learnt.
"""

import heapq
from collections import Counter, deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import count, islice
from statistics import fmean
from typing import IO, Any

from pysat.solvers import Solver

from chiro.runtime.errors import stop_if_abandoned
from chiro.sat.clauses.encoding import Clause
from chiro.sat.interrupts import interrupted_afterwards


@dataclass(eq=False)
class Cube:
    literals: tuple[int, ...] = ()
    seconds: float = 0
    """The CPU time of the attempt at it."""
    smaller: list["Cube"] = field(default_factory=list)
    """The cubes into which it was cut, if it was."""
    is_refuted: bool = False
    digest: str | None = None
    """The SHA-256 of the file with its proof, if there is one."""

    def leaves(self) -> Iterator["Cube"]:
        """The cubes that are not cut."""
        for cube in self.smaller:
            yield from cube.leaves()
        if not self.smaller:
            yield self

    @property
    def share_refuted(self) -> float:
        return fmean(cube.share_refuted for cube in self.smaller) if self.smaller else self.is_refuted

    @property
    def seconds_spent(self) -> float:
        return self.seconds + sum(cube.seconds_spent for cube in self.smaller)

    @property
    def seconds_in_all(self) -> float | None:
        """Knuth's estimate of a search tree (1975): the smaller cubes that were attempted stand for the others too.

        It tends to be too low, since a few cubes take most of the time, and a sample is likely to miss these.
        """
        if not (self.is_refuted or self.smaller):
            return None
        sample = [seconds for cube in self.smaller if (seconds := cube.seconds_in_all) is not None]
        return self.seconds + len(self.smaller) * fmean(sample or [0])

    def to_json(self, known: int = 0) -> list[Any]:
        """The first `known` literals are those of the larger cube, and are left out."""
        smaller = [cube.to_json(len(self.literals)) for cube in self.smaller]
        return [self.literals[known:], round(self.seconds, 2), smaller, self.is_refuted, self.digest]

    @classmethod
    def from_json(cls, saved: list[Any], known: tuple[int, ...] = ()) -> "Cube":
        further, seconds, smaller, is_refuted, digest = saved
        literals = (*known, *further)
        return cls(literals, seconds, [cls.from_json(cube, literals) for cube in smaller], is_refuted, digest)


def cover(cubes: Sequence[tuple[int, ...]], clauses: int) -> Iterator[bytes]:
    """The LRAT proof that the leaves of a tree leave nothing out. It refutes a formula of so many `clauses`,
    followed by the negation of each cube.

    The negations of two cubes that differ only in the sign of their last literal give that of the rest.
    """
    waiting: dict[tuple[int, ...], int] = {}
    last = clauses + len(cubes)
    for number, cube in enumerate(cubes, start=clauses + 1):
        if not cube:
            yield f"{last + 1} 0 {number} 0\n".encode()
        while cube and (other := waiting.pop((*cube[:-1], -cube[-1]), None)):
            cube, last = cube[:-1], last + 1
            yield " ".join(map(str, [last, *(-literal for literal in cube), 0, other, number, "0\n"])).encode()
            number = last
        waiting[cube] = number


PIECES = 8
_RECENT, _SHORT, _CANDIDATES = 150_000, 12, 400
"""The number of learnt clauses that are read, the longest of them that are propagated, and the variables tried."""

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
    """The clauses in a solver's log. They only guide the cut, so a damaged line is simply passed over."""
    log.seek(0)
    for line in log:
        head, zero, _ = line.partition(b" 0 ")
        if zero and b"d" not in head and not head.strip(b" -0123456789"):
            yield list(map(int, head.split()[1:]))
