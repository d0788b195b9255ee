"""All models of a small formula, for the cross-checks. They are not verified: it is the clauses that are on trial."""

from array import array
from collections.abc import Iterator, Sequence
from itertools import combinations
from operator import neg

import numpy as np
from numpy.typing import NDArray
from pysat.solvers import Solver

from chiro.sat.clauses.builder import Builder
from chiro.sat.clauses.dimacs import deciding_variables
from chiro.sat.interrupts import interrupted_afterwards

Places = NDArray[np.int8]
"""For each model, curve and crossing, the number of the vertex that holds it, or -1. The least crossing is at 0.

A last column has the number of vertices on the curve.
"""

_BATCH = 2048


def all_models(builder: Builder, assumptions: Sequence[int], split: tuple[int, Sequence[int]]) -> Iterator[Places]:
    """The models, in batches.

    Clauses that exclude old models slow a solver down. So the models are taken group by group, each with one order
    of the crossings `split[1]` on curve `split[0]`, and a finished group's clauses are replaced by one.
    """
    encoding, (curve, crossings) = builder.encoding, split
    size, batch = len(deciding_variables(encoding.order, builder.non_simple)), array("i")
    with Solver("minisat22", builder.whole()) as solver:
        while (first := _next_model(solver, assumptions)) is not None:
            order = encoding.orders(first)[curve]
            group = encoding.in_order(curve, [crossing for crossing in order if crossing in crossings])
            active = encoding.new_variable()
            within = [*assumptions, *group, active]
            while (model := _next_model(solver, within)) is not None:
                batch.fromlist(deciding := model[:size])
                solver.add_clause([-active, *map(neg, deciding)])
                if len(batch) == _BATCH * size:
                    yield places_in(builder, np.array(batch).reshape(-1, size) > 0)
                    del batch[:]
            solver.add_clause([-active])
            solver.add_clause([-literal for literal in group])
    yield places_in(builder, np.array(batch).reshape(-1, size) > 0)


def _next_model(solver: Solver, assumptions: Sequence[int]) -> list[int] | None:
    with interrupted_afterwards():
        return solver.get_model() if solver.solve(assumptions) else None


def places_in(builder: Builder, truth: NDArray[np.bool_]) -> Places:
    """As `Encoding.orders` and `Ties.cycles`, for many models at once. Variable `v` is in column `v - 1`."""
    encoding = builder.encoding
    places = np.full((len(truth), encoding.order, 4 * encoding.order + 1), -1, np.int8)
    for curve, crossings in enumerate(encoding.crossings):
        earlier = np.zeros((len(crossings), len(truth)), np.int8)
        earlier[0] = -1
        for x, y in combinations(range(1, len(crossings)), 2):
            is_before = truth[:, encoding.before[curve][crossings[x]][crossings[y]] - 1]
            earlier[y] += is_before
            earlier[x] += ~is_before
        rank = earlier.argsort(axis=0, kind="stable").argsort(axis=0)
        opens = np.ones(rank.shape, np.bool_)  # whether the crossing of each rank is the first of a vertex
        for side, variable in builder.ties.sides:
            if side.curve == curve:
                tail, head = rank[crossings.index(side.tail)], rank[crossings.index(side.head)]
                shrinks = truth[:, variable - 1] & ((tail + 1) % len(crossings) == head)
                opens[head[shrinks], shrinks] = False
        length = np.maximum(opens.sum(axis=0), 1)
        vertex = (opens.cumsum(axis=0) - opens[0]) % length
        places[:, curve, crossings], places[:, curve, -1] = np.take_along_axis(vertex, rank, axis=0).T, length
    return places
