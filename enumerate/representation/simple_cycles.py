"""Simple arrangements of double pseudolines, where each vertex of a curve has one crossing.

Such a table has an inverse, its *cycles*: for each curve, the crossing at each place. With both at hand, a walker turns
a corner in two steps, and a set of edges of one curve is one word of bits. That is several times faster than the
general way.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from chiro.enumerate.representation.bits import below, has, without_lowest
from chiro.enumerate.representation.classes import AGAINST, TABLE, Classes
from chiro.enumerate.representation.faces import face_name
from chiro.enumerate.representation.tables import (
    ABSENT,
    MOST_CURVES,
    PHASES,
    Table,
    Tables,
    around,
    check_table,
    curve_of,
    length_of,
    places_of,
    twin,
)
from chiro.runtime.jit import (
    CHECKING,
    Integers,
    inline,
    invariant,
    lean_kernel,
    lowest_bit,
    on_stack,
    unsigned,
    widened,
)

SimpleCycles = NDArray[np.uint8]
"""`[curve, place]` is the crossing there, so that `table[curve, cycles[curve, place]] == place`.

    1: +2 +2 -2 -2        4 5 6 7        Edge `e` runs from place `e` to the next.
    2: +1 +1 -1 -1        0 1 2 3
"""

CycleBatch = NDArray[np.uint8]
"""`[number]` is the `SimpleCycles` of one arrangement. All have the same order."""


def new_cycles(count: int, curves: int) -> CycleBatch:
    return np.empty((count, curves, PHASES * (curves - 1)), np.uint8)


@inline
def other_curve(curve: int, number: int) -> int:
    """The curves but one, numbered from 0."""
    return number + (number >= curve)


@inline
def find_cycles(table: Table, cycles: SimpleCycles) -> None:
    for curve in range(len(table)):
        for number in range(len(table) - 1):
            first = PHASES * other_curve(curve, number)
            for crossing in range(first, first + PHASES):
                cycles[curve, np.uint8(table[curve, unsigned(crossing)])] = crossing
    if CHECKING:
        check_cycles(table, cycles)


@inline
def fill_table(cycles: SimpleCycles, table: Table) -> None:
    """The inverse of `find_cycles`."""
    for curve in range(len(table)):
        for phase in range(PHASES):
            table[curve, PHASES * curve + phase] = ABSENT
        for place in range(cycles.shape[1]):
            table[curve, cycles[curve, place]] = place
        table[curve, PHASES * len(table)] = cycles.shape[1]


def presented_cycles(tables: Tables, classes: Classes) -> CycleBatch:
    """As `presented` under the identity: cycles start at their least crossings, and no curve runs against the face."""
    cycles = new_cycles(len(classes), tables.shape[1])
    _present(tables, classes, cycles)
    return cycles


@lean_kernel
def _present(tables: Tables, classes: Classes, cycles: CycleBatch) -> None:
    curves, length = cycles.shape[1], cycles.shape[2]
    for row in range(len(classes)):
        table, against = tables[classes[row, TABLE]], classes[row, AGAINST]
        for curve in range(curves):
            back, least = int(has(against, curve)), other_curve(curve, 0)
            origin, way = table[curve, unsigned(PHASES * least + 2 * has(against, least) + back)], 1 - 2 * back
            for number in range(curves - 1):
                other = other_curve(curve, number)
                first, change = PHASES * other, 2 * has(against, other) + back  # as in `renamed`
                for phase in range(PHASES):
                    place = around(way * (table[curve, unsigned(first + phase)] - origin), length)
                    cycles[row, curve, unsigned(place)] = first + (phase ^ change)


@inline
def next_place(place: int, forward: int, length: int) -> int:
    return around(place + 1 - length if forward else place - 1, length)


@inline
def turn(
    table: Table, cycles: SimpleCycles, curve: int, edge: int, strip: int, forward: int
) -> tuple[int, int, int, int]:
    """The walker on the next edge of the same face."""
    length = cycles.shape[1]
    crossing = widened(cycles[unsigned(curve), unsigned(next_place(edge, 1, length) if forward else edge)])
    other, there = curve_of(crossing), twin(curve, crossing)
    onward = int(there % 2 != strip)
    place = table[unsigned(other), unsigned(there)]
    return other, around(place - 1 + onward, length), int(crossing % 2 == forward), onward


@inline
def edges_between(first: int, last: int, length: int) -> int:
    """The set of edges from one place up to another. The difference of two bits sets those between them.

    If the arc passes the start of the cycle, the difference is negative: it sets all high bits, and 1 less the low
    ones.
    """
    return ((1 << last) - (1 << first) - (last < first)) & below(length)


@inline
def edges_in_strip(table: Table, curve: int, other: int) -> int:
    a, b, c, d = places_of(table, curve, other)
    length = PHASES * (len(table) - 1)
    return edges_between(a, b, length) | edges_between(c, d, length)


@inline
def edges_in_all_and_no_strips(table: Table, curve: int) -> tuple[int, int]:
    in_all = in_none = below(PHASES * (len(table) - 1))
    for number in range(len(table) - 1):
        edges = edges_in_strip(table, curve, other_curve(curve, number))
        in_all, in_none = in_all & edges, in_none & ~edges
    return in_all, in_none


@inline
def outer_face_at(table: Table, curve: int, edge: int) -> int:
    """The `face_name` of the face beside an edge that lies in no strip."""
    against = 0
    for number in range(len(table) - 1):
        a, _, c, _ = places_of(table, curve, other_curve(curve, number))
        against |= has(edges_between(a, c, PHASES * (len(table) - 1)), edge) << other_curve(curve, number)
    return face_name(against, len(table))


@inline
def count_digons(table: Table) -> int:
    """Two curves have two digons: between their phases 1 and 2, and between 3 and 0. Each stays if no curve cuts it."""
    length, digons = PHASES * (len(table) - 1), 0
    for i in range(len(table)):
        for j in range(i):
            (a, b, c, d), (e, f, g, h) = places_of(table, i, j), places_of(table, j, i)
            digons += (around(c - b, length) == 1) & (around(g - f, length) == 1)
            digons += (around(a - d, length) == 1) & (around(e - h, length) == 1)
    return digons


@inline
def count_triangles(table: Table, cycles: SimpleCycles) -> int:
    """Each is counted at its edge on its least curve. It is there if two turns lead back to that edge's tail."""
    length, triangles = cycles.shape[1], 0
    for curve in range(len(table) - 2):
        candidates = 0  # the edges between two different later curves
        for edge in range(length):
            j, k = curve_of(cycles[curve, edge]), curve_of(cycles[curve, unsigned(next_place(edge, 1, length))])
            candidates |= ((j > curve) & (k > curve) & (j != k)) << edge
        while candidates:
            edge, candidates = lowest_bit(candidates), without_lowest(candidates)
            tail = widened(cycles[curve, unsigned(edge)])
            home = table[unsigned(curve_of(tail)), unsigned(twin(curve, tail))]
            for strip in range(2):
                j, second, side, forward = turn(table, cycles, curve, edge, strip, 1)
                k, third, side, forward = turn(table, cycles, j, second, side, forward)
                triangles += (k == curve_of(tail)) & ((next_place(third, 1, length) if forward else third) == home)
    return triangles


@inline
def list_transversals(table: Table, cycles: SimpleCycles, edges: Integers) -> int:
    """Writes one edge of each face in every strip, as `length * curve + edge`, and gives their number.

    There is room if `edges` has an entry for each vertex.
    """
    unseen, faces = on_stack(MOST_CURVES), 0
    for curve in range(len(table)):
        unseen[curve] = edges_in_all_and_no_strips(table, curve)[0]
    for start in range(len(table)):
        while unseen[start]:
            curve, edge, strip, forward = start, lowest_bit(unseen[start]), 1, 1
            edges[faces], faces = cycles.shape[1] * curve + edge, faces + 1
            while has(unseen[curve], edge):
                unseen[curve] ^= 1 << edge
                curve, edge, strip, forward = turn(table, cycles, curve, edge, strip, forward)
    return faces


@inline
def count_faces_by_size(table: Table, cycles: SimpleCycles, sizes: NDArray[np.integer[Any]]) -> int:
    """Adds each face to `sizes`, which has an entry for each number of edges, and gives the number of faces."""
    unseen, faces = on_stack(2 * MOST_CURVES), 0  # by curve and side
    for side in range(2 * len(table)):
        unseen[side] = below(cycles.shape[1])
    for side in range(2 * len(table)):
        while unseen[side]:
            curve, edge, strip, forward, size = side // 2, lowest_bit(unseen[side]), side % 2, 1, 0
            while has(unseen[unsigned(2 * curve + strip)], edge):
                unseen[unsigned(2 * curve + strip)] ^= 1 << edge
                curve, edge, strip, forward = turn(table, cycles, curve, edge, strip, forward)
                size += 1
            sizes[size], faces = sizes[size] + 1, faces + 1
    return faces


@invariant
def check_cycles(table: Table, cycles: SimpleCycles) -> None:
    check_table(table)
    for curve in range(len(table)):
        assert length_of(table, curve) == cycles.shape[1] == PHASES * (len(table) - 1), "each vertex has one crossing"
        for place in range(cycles.shape[1]):
            assert table[curve, cycles[curve, place]] == place, "the cycles are the inverse of the table"
