"""The faces of a table, as `chiro.model.flags` and `chiro.model.faces` find them for side cycles.

A flag is a walker on an edge with a face on one side, held as one number (see `flag_at`). Following `turns` from a
flag walks around its face. Each face has two such walks, one each way round: they are its two copies on the sphere
that covers the projective plane, each with the face on the walker's left.
"""

import numpy as np
from numpy.typing import NDArray

from chiro.enumerate.representation.bits import BitSets, below, has
from chiro.enumerate.representation.tables import ABSENT, PHASES, Table, around, curve_of, length_of, places_of, twin
from chiro.runtime.jit import CHECKING, inline, invariant, lean_kernel, widened

EDGES = 64
"""Room for the edges of one curve, of which the other 14 curves make at most 56."""

FLAGS_OF_AN_EDGE = 4
"""Two sides, and two directions."""

FLAGS = FLAGS_OF_AN_EDGE * EDGES
"""Room for the flags of one curve."""

_SET = 16
"""Room for one set of curves, in a word that holds two."""

Turns = NDArray[np.int16]
"""`[flag]` is the next flag around its face, or `ABSENT` on the strip side of a pseudoline.

A walker who turns back retraces the way: if `f` leads to `g`, then `turned_back(g)` leads to `turned_back(f)`. So the
turns permute the flags. The entries beyond a curve's `end_of_flags` mean nothing.
"""

FaceSizes = NDArray[np.int16]
"""`[flag]` is the number of edges of its face."""

Regions = NDArray[np.int64]
"""`[edge]` is the region of that edge of one curve: see `strips_of` and `against_of`."""


@inline
def flag_at(curve: int, edge: int, strip: int, forward: int) -> int:
    """The flag on an edge. `strip` is 1 if its face is on the strip side, and `forward` if it follows the curve."""
    return FLAGS * curve + FLAGS_OF_AN_EDGE * edge + 2 * strip + forward


@inline
def flag_curve(flag: int) -> int:
    return flag // FLAGS


@inline
def flag_edge(flag: int) -> int:
    return flag // FLAGS_OF_AN_EDGE % EDGES


@inline
def flag_strip(flag: int) -> int:
    return flag >> 1 & 1


@inline
def flag_forward(flag: int) -> int:
    return flag & 1


@inline
def turned_back(flag: int) -> int:
    """The walker on the same side of the same edge, who heads the other way."""
    return flag ^ 1


@inline
def end_of_flags(table: Table, curve: int) -> int:
    """The flags of a curve run from `FLAGS * curve` up to this number."""
    return flag_at(curve, length_of(table, curve), 0, 0)


@inline
def across(table: Table, pseudoline_mask: int, flag: int) -> int:
    """The flag on the other side of the same edge, with its face on the left as well.

    The other side of a pseudoline's edge is its disc side on the other lap.
    """
    curve = flag_curve(flag)
    if not has(pseudoline_mask, curve):
        return flag ^ 3  # the other side, and the other direction
    lap = length_of(table, curve) // 2
    return turned_back(flag + FLAGS_OF_AN_EDGE * (lap if flag_edge(flag) < lap else -lap))


@inline
def met_before(table: Table, curve: int, one: int, other: int, strip: int, forward: int) -> bool:
    """Of two tied crossings on a curve, whether a walker on this side and heading meets `one` first.

    See `chiro.model.flags.fan`: the sign that the second curve has on the first says which side of it that takes.
    """
    j, k = curve_of(one), curve_of(other)
    if j == k:  # the two edges of a pseudoline
        return (one < other) == (forward == 1)
    there = table[j, twin(curve, one)]
    plus = table[j, PHASES * k] == there or table[j, PHASES * k + 1] == there
    into_disc = plus == (twin(curve, other) % 2 != strip)
    return bool(into_disc == (one % 2 == forward))


@lean_kernel
def find_turns(table: Table, pseudoline_mask: int, turns: Turns) -> None:
    for curve in range(len(table)):
        length, flags = length_of(table, curve), range(FLAGS * curve, end_of_flags(table, curve))
        for flag in flags:
            turns[flag] = ABSENT
        # At first, each flag gets the crossing at which it turns.
        for crossing in range(PHASES * len(table)):
            place = table[curve, crossing]
            if place == ABSENT:
                continue
            for strip in range(1 if has(pseudoline_mask, curve) else 2):
                for forward in range(2):
                    flag = flag_at(curve, around(place - forward, length), strip, forward)
                    if turns[flag] == ABSENT or met_before(table, curve, crossing, turns[flag], strip, forward):
                        turns[flag] = crossing
        for flag in flags:
            if turns[flag] != ABSENT:
                turns[flag] = turn_onto(table, flag, turns[flag])
    if CHECKING:
        check_turns(table, pseudoline_mask, turns)


@inline
def turn_onto(table: Table, flag: int, crossing: int) -> int:
    """The walker who has turned at a crossing. The rule is that of `chiro.model.flags.turning`."""
    other, there = curve_of(crossing), twin(flag_curve(flag), crossing)
    strip, forward = int(crossing % 2 == flag_forward(flag)), int(there % 2 != flag_strip(flag))
    return flag_at(other, around(table[other, there] - 1 + forward, length_of(table, other)), strip, forward)


@lean_kernel
def find_sizes(table: Table, turns: Turns, sizes: FaceSizes) -> None:
    for curve in range(len(table)):
        for flag in range(FLAGS * curve, end_of_flags(table, curve)):
            sizes[flag] = 0
    for curve in range(len(table)):
        for flag in range(FLAGS * curve, end_of_flags(table, curve), 2):  # one direction is enough
            if sizes[flag] or turns[flag] == ABSENT:
                continue
            size, walker = 1, turns[flag]
            while walker != flag:
                size, walker = size + 1, turns[walker]
            for _ in range(size):
                sizes[walker] = sizes[turned_back(walker)] = size
                walker = turns[walker]


@inline
def strips_of(region: int) -> int:
    """The curves whose strips hold an edge. A *region* is `chiro.model.faces.Region` in one word."""
    return region & below(_SET)


@inline
def against_of(region: int) -> int:
    """The curves that run against an edge: the last crossing with them had a plus."""
    return region >> _SET


@lean_kernel
def find_regions(table: Table, curve: int, regions: Regions) -> None:
    length = length_of(table, curve)
    for edge in range(length):
        regions[edge] = 0
    region = 0  # of the last edge; until the end, `regions` holds the bits that change at each vertex
    for other in range(len(table)):
        a, b, c, d = places_of(table, curve, other)
        if a == ABSENT:
            continue
        strip, against = 1 << other, 1 << (_SET + other)
        regions[a] ^= strip | against
        regions[b] ^= strip
        regions[c] ^= strip | against
        regions[d] ^= strip
        region |= (strip if b < a or d < c else 0) | (against if c < a else 0)  # the arc passes the cycle's start
    for edge in range(length):
        region ^= regions[edge]
        regions[edge] = region


@inline
def meets_all(table: Table, curve: int) -> bool:
    """Whether a curve crosses all others, as all do but a mark and its host."""
    missed = 0
    for other in range(len(table)):
        missed += table[curve, PHASES * other] == ABSENT
    return missed == 1


@inline
def face_name(against: int, curves: int) -> int:
    """A set of curves or its complement, whichever lacks curve 0."""
    return against ^ below(curves) if has(against, 0) else against


def most_outer_faces(curves: int) -> int:
    """Narrowing every strip to a pseudoline loses no face that lies in every disc, and then there are so many."""
    return 1 + curves * (curves - 1) // 2


@lean_kernel
def find_outer_faces(table: Table, regions: Regions, found: BitSets) -> int:
    """Lists the faces that lie in every disc, by `face_name`, and gives their number."""
    count = 0
    for curve in range(len(table)):
        if not meets_all(table, curve):
            continue
        find_regions(table, curve, regions)
        for edge in range(length_of(table, curve)):
            if not strips_of(regions[edge]):
                found[count] = face_name(against_of(regions[edge]), len(table))
                first = 0
                while found[first] != found[count]:
                    first += 1
                count += first == count  # it stays if it is new
    return count


@invariant
def check_turns(table: Table, pseudoline_mask: int, turns: Turns) -> None:
    for curve in range(len(table)):
        for flag in range(FLAGS * curve, flag_at(curve, widened(length_of(table, curve)), 0, 0)):
            has_face, onto = not (has(pseudoline_mask, curve) and flag_strip(flag)), turns[flag]
            assert (onto != ABSENT) == has_face, "just the flags with a face have a turn"
            if has_face:
                assert flag_curve(onto) != curve, "a turn leads onto another curve"
                assert turns[turned_back(onto)] == turned_back(flag), "a walker who turns back retraces the way"
