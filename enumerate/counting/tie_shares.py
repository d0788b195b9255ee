"""Counting the arrangements with ties from the simple ones.

An arrangement with ties comes from shrinking `knots` once for each way to open its points again, and a point on 3, 4 or
5 curves opens in 2, 8 or 62 ways. So a simple arrangement stands for the sum, over its sets of disjoint knots, of the
product of 1 / ways. We call this sum its *share*.

The faces that are not inside a shrunk knot stay as they are. That gives the shares of the outer faces, those in every
disc, and of the full arrangements.

The arithmetic is exact: apart from a factor 31 for each knot of five curves, which is kept aside, all numbers are sums
of a few powers of 2 that floating point holds without rounding.
"""

import numpy as np
from numpy.typing import NDArray

from chiro.enumerate.counting.knots import CURVE_SETS, LARGEST_KNOT, Vertices, find_knots, vertex_sets
from chiro.enumerate.representation.bits import WORD, BitSets, below, has, without_lowest
from chiro.enumerate.representation.classes import SYMMETRIES, TABLE, Classes
from chiro.enumerate.representation.simple_cycles import (
    SimpleCycles,
    edges_in_all_and_no_strips,
    find_cycles,
    new_cycles,
    outer_face_at,
)
from chiro.enumerate.representation.tables import Table, Tables
from chiro.runtime.jit import count_bits, inline, lean_kernel, lowest_bit, on_stack

ALL, FULL, OUTER = range(3)
"""What is summed: the arrangements with ties, those that are full, and their outer faces."""

_MOST_FIVES = 4
"""Disjoint knots of five curves, each with 10 of the 40 vertices."""

_SCALE = 1 << 20
"""A knot takes at least two vertices for each factor 2 in its ways, so every share times this is whole."""

DENOMINATOR = _SCALE * 31**_MOST_FIVES

_Neighbours = NDArray[np.int64]
"""`[knot]` is the set of the knots that have a vertex in common with it, itself included."""

_Shares = NDArray[np.int64]
"""Shares times `_SCALE`. Along the last axis, entry `k` is still to be divided by `31**k`."""


def shares(tables: Tables, classes: Classes, with_outer_faces: bool) -> dict[tuple[int, int], int]:
    """The sums over some simple classes of 3 to 5 curves, by what is summed and by the order of their groups.

    Each is given times `DENOMINATOR`.
    """
    curves = tables.shape[1]
    assert 3 <= curves <= LARGEST_KNOT
    sums = np.zeros((3, classes[:, SYMMETRIES].max(initial=0) + 1, _MOST_FIVES + 1), np.int64)
    _sum_shares(tables, classes, with_outer_faces, vertex_sets(curves), new_cycles(1, curves)[0], sums)
    return {
        (what, order): sum(n * 31 ** (_MOST_FIVES - fives) for fives, n in enumerate(sums[what, order].tolist()))
        for what, order in np.argwhere(sums.any(axis=2)).tolist()
    }


@inline
def _triangle_share(triangles: int, neighbours: _Neighbours) -> float:
    """The share of some triangles alone. It is a product over their connected components, which are small."""
    share, sets, factors = 1.0, on_stack(WORD), on_stack(WORD)
    while triangles:
        component, fresh = 0, triangles & -triangles
        while fresh:
            component |= fresh & -fresh
            fresh = (fresh | neighbours[lowest_bit(fresh)] & triangles) & ~component
        triangles ^= component
        total, top, left, factor = 0, 0, component, _SCALE
        while True:  # the first that is left is shrunk or not
            while left:
                near, left = neighbours[lowest_bit(left)] & without_lowest(left), without_lowest(left)
                sets[top], factors[top], top = left & ~near, factor // 2, top + (near != 0)
                factor += 0 if near else factor // 2
            total += factor
            if not top:
                break
            top -= 1
            left, factor = sets[top], factors[top]
        share *= total / _SCALE
    return share


@lean_kernel
def _add_share(allowed: int, triangles: int, fives: int, neighbours: _Neighbours, sums: _Shares) -> None:
    """Adds the share of the `allowed` knots, by the number of knots of five curves that are shrunk."""
    sets, factors, counts = on_stack(WORD), on_stack(WORD), on_stack(WORD)
    top, left, factor, shrunk = 0, allowed, _SCALE, 0
    while True:
        while left & ~triangles:
            knot = lowest_bit(left & ~triangles)
            left ^= 1 << knot
            is_five = has(fives, knot)  # 62 ways are 2 times 31
            sets[top], factors[top], counts[top] = (
                left & ~neighbours[knot],
                factor // (2 if is_five else 8),
                shrunk + is_five,
            )
            top += 1
        sums[shrunk] += int(factor * _triangle_share(left, neighbours))
        if not top:
            return
        top -= 1
        left, factor, shrunk = sets[top], factors[top], counts[top]


@inline
def _outer_faces(table: Table, cycles: SimpleCycles, vertices: Vertices, corners: BitSets) -> int:
    """Writes the set of the vertices of each outer face, and gives their number."""
    names, count, length = on_stack(CURVE_SETS), 0, cycles.shape[1]
    for curve in range(len(table)):
        edges = edges_in_all_and_no_strips(table, curve)[1]
        while edges:
            edge, edges = lowest_bit(edges), without_lowest(edges)
            names[count], corners[count], face = outer_face_at(table, curve, edge), 0, 0
            while names[face] != names[count]:
                face += 1
            corners[face] |= (
                vertices.bit[curve, cycles[curve, edge]] | vertices.bit[curve, cycles[curve, (edge + 1) % length]]
            )
            count += face == count
    return count


@lean_kernel
def _sum_shares(
    tables: Tables, classes: Classes, with_outer_faces: bool, vertices: Vertices, cycles: SimpleCycles, sums: _Shares
) -> None:
    knots, neighbours, corners, holders = on_stack(WORD), on_stack(WORD), on_stack(CURVE_SETS), on_stack(CURVE_SETS)
    share = on_stack(_MOST_FIVES + 1)
    for row in range(len(classes)):
        table, order = tables[classes[row, TABLE]], classes[row, SYMMETRIES]
        find_cycles(table, cycles)
        count, triangles, fives = find_knots(table, cycles, vertices, knots), 0, 0
        for one in range(count):
            triangles |= (count_bits(knots[one]) == 3) << one
            fives |= (count_bits(knots[one]) == 10) << one
            near = 0
            for other in range(count):
                near |= (knots[one] & knots[other] != 0) << other
            neighbours[one] = near

        # For each outer face that some knot holds, the set of those knots. Any other outer face always stays.
        held = staying = 0
        for face in range(_outer_faces(table, cycles, vertices, corners) if with_outer_faces else 0):
            holders[held] = 0
            for knot in range(count):
                holders[held] |= (corners[face] & ~knots[knot] == 0) << knot
            held, staying = held + (holders[held] != 0), staying + (holders[held] == 0)

        # By inclusion and exclusion over the sets of outer faces that are made to stay.
        for kept in range(1 << held):
            size = count_bits(kept)
            if size > 1 and staying:
                continue
            allowed = below(count)
            for face in range(held):
                allowed &= ~holders[face] if has(kept, face) else -1
            for k in range(len(share)):
                share[k] = 0
            _add_share(allowed, triangles, fives, neighbours, share)
            for k in range(len(share)):
                sums[ALL, order, k] += share[k] if size == 0 else 0
                sums[OUTER, order, k] += share[k] * (staying if size == 0 else size == 1)
                sums[FULL, order, k] += 0 if staying or not with_outer_faces else -share[k] if size % 2 else share[k]
