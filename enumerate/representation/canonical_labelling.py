"""Canonical namings of a table, with cheap invariants first.

As in `chiro.model.symmetry`, a walk along one curve names all curves. Trying every walk would cost far more than
finding the arrangement did, so two invariants thin them out: a weight for each curve, from the spacing of its
crossings, and then the sizes of the faces along the first few edges. Usually one walk is left.

The invariants decide which parent a class is listed under. To change them is to renumber the classes.
"""

import numpy as np
from numpy.typing import NDArray

from chiro.enumerate.representation.bits import below, has
from chiro.enumerate.representation.faces import (
    EDGES,
    across,
    find_sizes,
    find_turns,
    flag_at,
    flag_curve,
    flag_edge,
    flag_forward,
    met_before,
)
from chiro.enumerate.representation.tables import (
    ABSENT,
    PHASES,
    NamingRow,
    Namings,
    Table,
    around,
    check_naming,
    compare,
    copy_matrix,
    length_of,
    new_number,
    phase_of,
    places_of,
    rename,
    renamed,
    reversal,
)
from chiro.enumerate.representation.workspace import Workspace
from chiro.runtime.jit import CHECKING, inline, invariant, kernel, lean_kernel, pasted

_SIZE_BITS = 6
_EDGES_SEEN = 5
"""The sizes of the faces on both sides of five edges, six bits each, fit in a word."""

Weights = NDArray[np.int64]
"""`[curve]` is its weight: a sum over the other curves, which no naming changes."""

Automorphisms = NDArray[np.int64]
"""`Namings` that each map one table to itself. They are distinct and form a group, and the identity comes first."""


@inline
def spacing(a: int, b: int, c: int, d: int, length: int) -> int:
    """A number for the four arcs between the places of one curve's crossings on another.

    Reversing either curve keeps it. Beyond that the formula is arbitrary, and was chosen to tell curves apart.
    """
    ahead, behind = around(b - a, length), around(d - c, length)
    return 41 * (ahead + behind) + 7 * ahead * behind + around(c - b, length) * around(a - d, length)


@inline
def add_spacing(weights: Weights, curve: int, other: int, spaced: int) -> None:
    """What the `spacing` of another's crossings on a curve adds to the weights of both."""
    weights[curve] += spaced * spaced
    weights[other] += 3 * spaced


@lean_kernel
def heaviest(table: Table, rivals: int, weights: Weights) -> int:
    """The set of those rival curves that have the greatest weight."""
    curves = len(table)
    for curve in range(curves):
        weights[curve] = 0
    for curve in range(curves):
        for other in range(curves):
            a, b, c, d = places_of(table, curve, other)
            add_spacing(weights, curve, other, spacing(a, b, c, d, length_of(table, curve)))
    best, chosen = -1, 0
    for curve in range(curves):
        if has(rivals, curve) and weights[curve] >= best:
            chosen = (chosen if weights[curve] == best else 0) | 1 << curve
            best = weights[curve]
    return chosen


@pasted
def _best_starts(table: Table, pseudoline_mask: int, chosen: int, work: Workspace) -> int:
    """Lists the disc-side flags of the chosen curves behind which the faces along the curve look greatest."""
    find_turns(table, pseudoline_mask, work.turns)
    find_sizes(table, work.turns, work.sizes)
    best, count = -1, 0
    for curve in range(len(table)):
        if not has(chosen, curve):
            continue
        length = length_of(table, curve)
        for forward in range(2):
            seen = edge = 0  # each step pushes two sizes into `seen`, and the oldest two out
            for step in range(length + _EDGES_SEEN - 1):
                flag = flag_at(curve, edge, 0, forward)
                sizes = work.sizes[flag] << _SIZE_BITS | work.sizes[across(table, pseudoline_mask, flag)]
                seen = (seen & below(2 * _SIZE_BITS * (_EDGES_SEEN - 1))) << 2 * _SIZE_BITS | sizes
                if step >= _EDGES_SEEN - 1 and seen >= best:
                    count = count if seen == best else 0
                    work.listed[count], count, best = flag, count + 1, seen
                edge = around(edge + 1 - length if forward else edge - 1, length)
    return count


@pasted
def _name_from(table: Table, start: int, work: Workspace, naming: NamingRow) -> None:
    """Names the curves in the order that a walker meets them, each oriented to be met with a plus."""
    curves, curve, edge, forward = len(table), flag_curve(start), flag_edge(start), flag_forward(start)
    first, distance = work.per_curve[1], work.per_curve[2]
    for other in range(curves):
        distance[other] = EDGES
        for step in range(PHASES):
            crossing = PHASES * other + (step if forward else PHASES - 1 - step)
            place = table[curve, crossing]
            far = around(place - edge - 1 if forward else edge - place, length_of(table, curve))
            if place != ABSENT and far < distance[other]:
                first[other], distance[other] = crossing, far
    for j in range(curves):
        if j == curve:
            naming[j] = 1 - forward
            continue
        number = 1  # after the walker's own curve, and all that it meets earlier
        for k in range(curves):
            tied = k != j and distance[k] == distance[j]
            if distance[k] < distance[j] or (tied and met_before(table, curve, first[k], first[j], 0, forward)):
                number += 1
        naming[j] = 2 * number + (phase_of(first[j]) >= 2)


@inline
def is_among(namings: Namings, candidate: int, count: int) -> bool:
    """Whether a naming is one of the first `count`. Walks from neighbouring edges can give the same one."""
    among = False
    for number in range(count):
        same = True
        for curve in range(namings.shape[1]):
            same &= namings[number, curve] == namings[candidate, curve]
        among |= same
    return among


@lean_kernel
def keep_least(table: Table, work: Workspace, count: int) -> int:
    """Of the first `count` namings in the workspace, keeps in order those with the least image. Gives their number."""
    if count == 1:
        return 1
    least, image, kept = work.tables[0], work.tables[1], 0
    for candidate in range(count):
        rename(table, work.namings[candidate], image)
        order = compare(image, least) if kept else -1
        if order < 0:
            copy_matrix(image, least)
            kept = 0
        if order <= 0 and not is_among(work.namings, candidate, kept):
            for curve in range(len(table)):
                work.namings[kept, curve] = work.namings[candidate, curve]
            kept += 1
    return kept


@lean_kernel
def label_from(table: Table, pseudoline_mask: int, chosen: int, wanted: int, work: Workspace) -> int:
    """Puts the best namings in the workspace, one for each automorphism, and gives their number.

    Walks start on the `chosen` curves. The result is 0 unless a best one starts on a `wanted` curve.
    """
    count, hopeful = _best_starts(table, pseudoline_mask, chosen, work), 0
    for k in range(count):
        hopeful |= 1 << flag_curve(work.listed[k])
    if not hopeful & wanted:
        return 0
    for k in range(count):
        _name_from(table, work.listed[k], work, work.namings[k])
    count = keep_least(table, work, count)
    for k in range(count):
        for curve in range(len(table)):
            if has(wanted, curve) and new_number(work.namings[k, curve]) == 0:
                return count
    return 0


@inline
def label(table: Table, pseudoline_mask: int, work: Workspace) -> int:
    """As `label_from`, with no curve preferred. Isomorphic tables get the same image under their best namings."""
    every = below(len(table))
    count = label_from(table, pseudoline_mask, heaviest(table, every, work.per_curve[0]), every, work)
    assert count > 0, "every table has a naming"
    return count


def group_of(table: Table, pseudoline_mask: int, work: Workspace) -> Automorphisms:
    """It is no kernel, since one would have all of `label` compiled into it once more."""
    return group_from(table, work.namings[: label(table, pseudoline_mask, work)])


@kernel
def group_from(table: Table, best: Namings) -> Automorphisms:
    """Each automorphism is a best naming, followed by the inverse of the first."""
    group = np.empty((len(best), len(table)), np.int64)
    for number in range(len(group)):
        compose_with_inverse(best[number], best[0], group[number])
    if CHECKING:
        check_group(table, group)
    return group


@inline
def compose_with_inverse(first: NamingRow, second: NamingRow, naming: NamingRow) -> None:
    """Writes the naming that does `first`, and then undoes `second`."""
    for curve in range(len(first)):
        for image in range(len(first)):
            if new_number(first[curve]) == new_number(second[image]):
                naming[curve] = 2 * image + (reversal(first[curve]) ^ reversal(second[image]))


@invariant
def check_group(table: Table, group: Automorphisms) -> None:
    for curve in range(len(table)):
        assert group[0, curve] == 2 * curve, "the identity comes first"
    for number in range(len(group)):
        element = group[number]
        check_naming(element)
        assert not is_among(group, number, number), "no automorphism is there twice"
        for curve in range(len(table)):  # its places must all be turned by one amount, after a reversal
            image, way, turned = new_number(element[curve]), 1 - 2 * reversal(element[curve]), ABSENT
            for crossing in range(PHASES * len(table)):
                if table[curve, crossing] != ABSENT:
                    by = table[image, renamed(crossing, curve, element)] - way * table[curve, crossing]
                    assert turned in (ABSENT, by % length_of(table, curve)), "an automorphism keeps the table"
                    turned = by % length_of(table, curve)
    for one in group:
        for other in group:
            is_there = False
            for product in group:
                same = True
                for curve in range(len(table)):
                    same &= product[curve] == other[new_number(one[curve])] ^ reversal(one[curve])
                is_there |= same
            assert is_there, "the product of two automorphisms is one"
