"""One attempt to solve the conditions of an arrangement, from one start, with pauses in which to look at the clock."""

from collections.abc import Generator

import numpy as np

from chiro.model.cycles import SideCycles
from chiro.model.oriented_matroids import SignMap
from chiro.realization.numerical.conditions import Conditions
from chiro.realization.numerical.relaxation import FIRST_DAMPING, SOLVED, STUCK, System, descend, start
from chiro.realization.numerical.vectors import Triples, Vectors, unit
from chiro.runtime import limits
from chiro.runtime.jit import Integers

_NO_PAIRS, _NO_SPRINGS = np.empty((0, 2), np.int64), np.empty((0, 3), np.int64)

_WORK = 4e6
"""The number of steps between two pauses is this, divided by the cube of the number of vectors."""


def is_of_points(cycles: SideCycles) -> bool:
    """Whether points alone are the unknowns, as for three or more simple pseudolines."""
    return 3 <= len(cycles.pseudolines) == cycles.order <= limits.INDICES and cycles.simple


class Problem:
    """The `system` that the kernels solve for an arrangement. `conditions` is `None` if only points are unknown."""

    def __init__(self, cycles: SideCycles) -> None:
        self.conditions = conditions = None if is_of_points(cycles) else Conditions.of(cycles)
        if conditions is None:
            signs = SignMap.of(cycles).signs
            names = np.array(cycles.names)
            rows = np.column_stack([names.searchsorted(list(signs)), list(signs.values())])
            self.system = System(cycles.order, _positive(rows), _NO_PAIRS, _NO_SPRINGS)
            return
        signed = np.array(list(conditions.determinants(all_of_them=False)), np.int64).reshape(-1, 3, 2)
        rows = np.column_stack([signed[:, :, 0], signed[:, :, 1].prod(axis=1)])
        springs = [
            (ring[k - 1].vector, line.vector, ring[k - 1].sign * line.sign)
            for ring in conditions.tangents
            for k, line in enumerate(ring)
        ]
        pairs = np.array(conditions.incidences(), np.int64).reshape(-1, 2)
        self.system = System(conditions.vectors, _positive(rows), pairs, np.array(springs, np.int64).reshape(-1, 3))

    def attempt(
        self, seed: int, steps: int, scale: float = 1, growth: float = 1
    ) -> Generator[None, None, tuple[Vectors, bool]]:
        """The vectors at the end, and whether they are a solution, up to rounding.

        Unless some must meet, they start at this `scale`, and are made to grow by this factor over all steps.
        """
        scale, growth = (1, 1.0) if len(self.system.pairs) else (scale, growth ** (1 / steps))
        vectors, damping = scale * self._start(seed), FIRST_DAMPING
        at_once = min(steps, int(_WORK / self.system.size**3) + 1)
        for _ in range(steps // at_once):
            yield
            if (damping := descend(self.system, vectors, damping, at_once, growth)) in (SOLVED, STUCK):
                break
        return vectors, damping == SOLVED

    def _start(self, seed: int) -> Vectors:
        """A start for the lines, and for each pseudoline a point near where its lines meet."""
        system, conditions = self.system, self.conditions
        if conditions is None or not conditions.points:
            return start(system, seed)
        count = system.size - len(conditions.points)
        of_lines = system.triples[system.triples.max(axis=1, initial=0) < count]
        lines, points = start(System(count, of_lines, _NO_PAIRS, system.springs), seed), []
        for curve in conditions.points:
            ring = np.array([sign * lines[vector] for vector, sign in conditions.tangents[curve]]).reshape(-1, 3)
            points.append(2 * unit(np.cross(np.roll(ring, 1, axis=0), ring).sum(axis=0) + 1e-3))
        return np.vstack([lines, points])


def _positive(rows: Integers) -> Triples:
    """From rows of three vectors and a sign, the triples in an order that makes their determinants positive."""
    return np.ascontiguousarray(np.where(rows[:, 3:] > 0, rows[:, :3], rows[:, [1, 0, 2]]), np.int64)
