"""All models of a formula that has many, by the procedure of Davis, Logemann and Loveland (1962).

A solver that learns clauses starts afresh for each model, and must be told to exclude it. Here the next model is a few
steps away from the last: take back the latest choice, make the opposite one, and draw the consequences of the clauses
that have one literal left. Nothing is learnt, so this suits only formulas in which most choices lead to models.

The literals `v` and `-v` are held as `2 v` and `2 v + 1`.

The models are not verified. They serve the cross-checks, which are to find any fault of the clauses.
"""

from collections.abc import Iterator, Sequence
from itertools import chain, combinations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from chiro.runtime.jit import Booleans, Bytes, Integers, inline, lean_kernel, unsigned, widened
from chiro.sat.clauses.builder import Builder
from chiro.sat.clauses.dimacs import deciding_variables
from chiro.sat.clauses.encoding import Clause
from chiro.sat.clauses.instance import Instance

_BATCH = 2048

_EFFORT = 1 << 16
"""The choices after which the search returns even with nothing found, so that it can be stopped."""

_FALSE, _OPEN, _TRUE = 0, 1, 2
_END, _CONFLICT = 0, -1
_LENGTH, _DEPTH = range(2)


class _Search(NamedTuple):
    rests: NDArray[np.uint32]
    """For each literal in turn, the clauses that contain it, each without that literal and followed by `_END`."""
    firsts: Integers
    """The part of `rests` for the literal `x` runs from `firsts[x]` up to `firsts[x + 1]`."""
    values: Bytes
    """For each literal, `_FALSE`, `_OPEN` or `_TRUE`."""
    trail: Integers
    """The literals that are true, in the order in which they became so."""
    choices: Integers
    """The places on the trail of the choices whose opposites are still to be tried."""
    sizes: Integers
    """The `_LENGTH` of the trail, whose last literal is yet to be followed up, and the `_DEPTH` of `choices`."""


def models(clauses: Sequence[Clause], variables: int, shown: int) -> Iterator[Booleans]:
    """In batches, each assignment of the first `shown` variables that extends to a model. It comes once."""
    if (simpler := _simplified(clauses)) is None:
        return
    units, rest = simpler
    search, batch = _new_search(units, rest, variables), np.empty((_BATCH, shown), np.bool_)
    while search.sizes[_LENGTH]:
        yield batch[: _advance(search, batch)].copy()


def _simplified(clauses: Sequence[Clause]) -> tuple[set[int], list[Clause]] | None:
    """Unit propagation: the forced literals, and what is left of the clauses. It is `None` if they conflict."""
    units, rest = set[int](), list(clauses)
    while True:
        rest = [[v for v in dict.fromkeys(clause) if -v not in units] for clause in rest if units.isdisjoint(clause)]
        forced = {clause[0] for clause in rest if len(clause) == 1}
        if not all(rest) or any(-v in forced for v in forced):
            return None
        if not forced:
            return units, rest
        units |= forced


def _new_search(units: set[int], clauses: list[Clause], variables: int) -> _Search:
    """Variable 0 is in no clause. It is true from the start, and so the trail is never empty until all is done."""
    rests: list[list[int]] = [[] for _ in range(2 * variables + 2)]
    for clause in clauses:
        held = [2 * abs(v) + (v < 0) for v in clause]
        for place, literal in enumerate(held):
            rests[literal] += [*held[:place], *held[place + 1 :], _END]
    values = np.full(len(rests), _OPEN, np.uint8)
    for v in (0, *units):
        values[2 * abs(v) + (v < 0)], values[2 * abs(v) + (v >= 0)] = _TRUE, _FALSE
    trail, choices = np.zeros(variables + 1, np.int64), np.zeros(variables + 1, np.int64)
    firsts = np.cumsum([0, *map(len, rests)])
    return _Search(np.fromiter(chain(*rests), np.uint32), firsts, values, trail, choices, np.array([1, 0]))


@inline
def _make_true(search: _Search, literal: int, length: int) -> int:
    search.values[unsigned(literal)], search.values[unsigned(literal ^ 1)] = _TRUE, _FALSE
    search.trail[unsigned(length)] = literal
    return length + 1


@inline
def _follow_up(search: _Search, length: int) -> tuple[int, bool]:
    """Draws the consequences of the trail's last literal. Gives its new length, and whether no clause is false."""
    rests, values, done = search.rests, search.values, length - 1
    while done < length:
        false, done = unsigned(search.trail[unsigned(done)] ^ 1), done + 1
        worth = last = 0  # the sum of the values in a clause, which is `_OPEN` just if one literal is left
        for place in range(search.firsts[false], search.firsts[false + unsigned(1)]):
            literal = rests[unsigned(place)]
            if (literal == _END) & (worth <= _OPEN):
                if worth == _FALSE:
                    return length, False
                length = _make_true(search, last, length)
            last = widened(literal) if values[literal] == _OPEN else last
            worth = (worth + widened(values[literal])) * (literal != _END)
    return length, True


@lean_kernel
def _advance(search: _Search, batch: Booleans) -> int:
    values, trail, choices = search.values, search.trail, search.choices
    length, depth, found, shown = search.sizes[_LENGTH], search.sizes[_DEPTH], 0, batch.shape[1]
    for _ in range(_EFFORT):
        literal = trail[length - 1] & ~1  # all variables before the latest choice have values
        length, holds = _follow_up(search, length)
        while holds and literal < len(values) and values[unsigned(literal)] != _OPEN:
            literal += 2
        if holds and literal < len(values):
            choices[depth], depth = length, depth + 1
            length = _make_true(search, literal, length)
            continue
        if holds:
            for variable in range(shown):
                batch[found, variable] = values[unsigned(2 * variable + 2)] == _TRUE
            found += 1
            while depth and trail[choices[depth - 1]] >> 1 > shown:  # other ways to complete it are of no interest
                depth -= 1
        if not depth:
            length = 0
            break
        depth -= 1
        for undone in trail[choices[depth] : length]:
            values[unsigned(undone)] = values[unsigned(undone ^ 1)] = _OPEN
        length = _make_true(search, trail[choices[depth]] ^ 1, choices[depth])
        if found == len(batch):
            break
    search.sizes[_LENGTH], search.sizes[_DEPTH] = length, depth
    return found


Places = NDArray[np.int8]
"""For each model, curve and crossing, the number of the vertex that holds it, or -1. The least crossing is at 0.

A last column has the number of vertices on the curve.
"""


def all_models(instance: Instance, assumptions: Sequence[int] = ()) -> Iterator[Places]:
    """The models in which some literals hold, in batches."""
    builder, clauses = instance.builder, [*instance.whole(), *([literal] for literal in assumptions)]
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
