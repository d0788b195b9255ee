"""Canonical namings of a table, with cheap invariants first.

As in `chiro.symmetry`, a walk along one curve names all curves. Trying every walk would cost far more than
finding the arrangement did, so two invariants thin them out: a weight for each curve, from the spacing of its
crossings, and then the sizes of the faces along the first few edges. Usually one walk is left.

The invariants decide which parent a class is listed under. To change them is to renumber the classes.
"""

from typing import NamedTuple

import numpy as np

from chiro.enumerate.cells import FLAGS, STRIDE, across, find_sizes, find_turns, met_before
from chiro.enumerate.tables import ABSENT, around, compare, copy_table, new_tables, rename
from chiro.jit import Array, inline, lean_kernel


class Desk(NamedTuple):
    """Working space for tables of one size, so that the kernels need not allocate."""

    namings: Array
    """The result: one naming a row."""
    tables: Array
    turns: Array
    sizes: Array
    starts: Array
    per_curve: Array
    regions: Array


def new_desk(curves: int) -> Desk:
    flags = FLAGS * curves
    return Desk(
        namings=np.empty((flags, curves), np.int64),
        tables=new_tables(2, curves),
        turns=np.empty(flags, np.int16),
        sizes=np.empty(flags, np.int16),
        starts=np.empty(flags, np.int64),
        per_curve=np.empty((3, curves), np.int64),
        regions=np.empty(STRIDE, np.int64),
    )


@inline
def heaviest(table: Array, rivals: int, weights: Array) -> int:
    """Those of the rival curves that have the greatest weight. Both are sets of bits."""
    curves = len(table)
    for curve in range(curves):
        weights[curve] = 0
    for curve in range(curves):
        length = table[curve, 4 * curves]
        for other in range(curves):
            a, b = table[curve, 4 * other], table[curve, 4 * other + 1]
            c, d = table[curve, 4 * other + 2], table[curve, 4 * other + 3]
            ahead, behind = around(b - a, length), around(d - c, length)
            spacing = 41 * (ahead + behind) + 7 * ahead * behind + around(c - b, length) * around(a - d, length)
            weights[curve] += spacing * spacing
            weights[other] += 3 * spacing
    best, chosen = -1, 0
    for curve in range(curves):
        if rivals >> curve & 1 and weights[curve] >= best:
            chosen = (chosen if weights[curve] == best else 0) | 1 << curve
            best = weights[curve]
    return chosen


@lean_kernel
def _best_starts(table: Array, thin: int, chosen: int, desk: Desk) -> int:
    """Lists the disc-side flags of the chosen curves from which the faces along the curve look greatest."""
    find_turns(table, thin, desk.turns)
    find_sizes(table, desk.turns, desk.sizes)
    curves, best, count = len(table), -1, 0
    for curve in range(curves):
        length = table[curve, 4 * curves] if chosen >> curve & 1 else 0
        for forward in range(2):
            view = 0  # the faces on both sides of the last five edges, six bits each
            edge = 0
            for step in range(length + 4 if length else 0):
                flag = FLAGS * curve + 4 * edge + forward
                view = (view & (1 << 48) - 1) << 12 | desk.sizes[flag] << 6 | desk.sizes[across(table, thin, flag)]
                if step >= 4 and view >= best:
                    count = count if view == best else 0
                    desk.starts[count], count, best = flag, count + 1, view
                edge = around(edge + 1 - length if forward else edge - 1, length)
    return count


@lean_kernel
def _name_from(table: Array, start: int, desk: Desk, naming: Array) -> None:
    """Names the curves in the order that a walker meets them, each oriented to be met with a plus."""
    curves, curve, edge, forward = len(table), start // FLAGS, start % FLAGS >> 2, start & 1
    first, distance = desk.per_curve[1], desk.per_curve[2]
    for other in range(curves):
        distance[other] = STRIDE
        for step in range(4):
            crossing = 4 * other + (step if forward else 3 - step)
            place = table[curve, crossing]
            far = around(place - edge - 1 if forward else edge - place, table[curve, 4 * curves])
            if place != ABSENT and far < distance[other]:
                first[other], distance[other] = crossing, far
    for j in range(curves):
        if j == curve:
            naming[j] = 1 - forward
            continue
        naming[j] = 2 + (first[j] >> 1 & 1)
        for k in range(curves):
            tied = k != j and distance[k] == distance[j]
            if distance[k] < distance[j] or (tied and met_before(table, curve, first[k], first[j], 0, forward)):
                naming[j] += 2


@inline
def _is_among(namings: Array, candidate: int, count: int) -> bool:
    """Whether a naming is one of the first `count`. Walks from neighbouring edges can give the same one."""
    among = False
    for number in range(count):
        same = True
        for curve in range(namings.shape[1]):
            same &= namings[number, curve] == namings[candidate, curve]
        among |= same
    return among


@lean_kernel
def keep_least(table: Array, desk: Desk, count: int) -> int:
    """Of the first `count` namings on the desk, keeps in order those with the least image. Gives their number."""
    if count == 1:
        return 1
    least, image, kept = desk.tables[0], desk.tables[1], 0
    for candidate in range(count):
        rename(table, desk.namings[candidate], image)
        order = compare(image, least) if kept else -1
        if order < 0:
            copy_table(image, least)
            kept = 0
        if order <= 0 and not _is_among(desk.namings, candidate, kept):
            for curve in range(len(table)):
                desk.namings[kept, curve] = desk.namings[candidate, curve]
            kept += 1
    return kept


@lean_kernel
def canonical_namings(table: Array, thin: int, chosen: int, wanted: int, desk: Desk) -> int:
    """Puts on the desk the canonical namings, one for each automorphism, and gives their number.

    Walks start on the `chosen` curves. The result is 0 unless a canonical one starts on a `wanted` curve.
    """
    count, hopeful = _best_starts(table, thin, chosen, desk), 0
    for k in range(count):
        hopeful |= 1 << desk.starts[k] // FLAGS
    if not hopeful & wanted:
        return 0
    for k in range(count):
        _name_from(table, desk.starts[k], desk, desk.namings[k])
    count = keep_least(table, desk, count)
    for k in range(count):
        for curve in range(len(table)):
            if wanted >> curve & 1 and desk.namings[k, curve] < 2:
                return count
    return 0


@lean_kernel
def all_canonical_namings(table: Array, thin: int, desk: Desk) -> int:
    every = (1 << len(table)) - 1
    return canonical_namings(table, thin, heaviest(table, every, desk.per_curve[0]), every, desk)


def automorphisms(table: Array, thin: int, desk: Desk) -> Array:
    """The namings that change nothing, the identity first."""
    namings = desk.namings[: all_canonical_namings(table, thin, desk)]
    back = np.argsort(namings[0])
    return np.ascontiguousarray(2 * back[namings >> 1] + (namings[0][back[namings >> 1]] + namings) % 2)
