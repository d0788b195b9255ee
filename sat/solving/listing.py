"""All models of a small formula, for the cross-checks. They are not verified: it is the clauses that are on trial."""

from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from chiro.sat.clauses.builder import Builder
from chiro.sat.clauses.dimacs import deciding_variables
from chiro.sat.solving.backtracking import models

Places = NDArray[np.int8]
"""For each model, curve and crossing, the number of the vertex that holds it, or -1. The least crossing is at 0.

A last column has the number of vertices on the curve.
"""


def all_models(builder: Builder, assumptions: Sequence[int] = ()) -> Iterator[Places]:
    """The models in which some literals hold, in batches."""
    clauses = [*builder.whole(), *([literal] for literal in assumptions)]
    deciding = len(deciding_variables(builder.encoding.order, builder.non_simple))
    for truth in models(clauses, builder.encoding.variables, deciding):
        yield places_in(builder, truth)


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
