"""The faces of a table, as `chiro.flags` and `chiro.faces` find them for side cycles.

A flag is the number `4 * (STRIDE * curve + edge) + 2 * strip + forward`. Following `turns` from a flag walks
around its face. Each face has two such walks, one each way round: they are its two copies on the sphere that
covers the projective plane, each with the face on the walker's left.
"""

from chiro.enumerate.tables import ABSENT, around, twin
from chiro.jit import Array, inline, lean_kernel

STRIDE = 64
"""Room for the edges of one curve."""

FLAGS = 4 * STRIDE
"""Room for the flags of one curve."""


@inline
def met_before(table: Array, curve: int, one: int, other: int, strip: int, forward: int) -> bool:
    """Of two tied crossings on a curve, whether a walker on this side and heading meets `one` first."""
    j, k = one >> 2, other >> 2
    if j == k:
        return (one < other) == (forward == 1)
    there = table[j, twin(curve, one)]
    plus = table[j, 4 * k] == there or table[j, 4 * k + 1] == there
    into_disc = plus == ((twin(curve, other) & 1) != strip)
    return bool(into_disc == ((one & 1) == forward))


@lean_kernel
def find_turns(table: Array, thin: int, turns: Array) -> None:
    """For each flag, the next one around its face; `ABSENT` on the strip side of a pseudoline."""
    curves = len(table)
    for curve in range(curves):
        length, first = table[curve, 4 * curves], FLAGS * curve
        for flag in range(first, first + 4 * length):
            turns[flag] = ABSENT
        for crossing in range(4 * curves):  # first, the crossing at which each flag turns
            place = table[curve, crossing]
            if place == ABSENT:
                continue
            for way in range(2 if thin >> curve & 1 else 4):
                flag = first + 4 * around(place - (way & 1), length) + way
                if turns[flag] == ABSENT or met_before(table, curve, crossing, turns[flag], way >> 1, way & 1):
                    turns[flag] = crossing
        for flag in range(first, first + 4 * length):
            crossing = turns[flag]
            if crossing != ABSENT:
                other, there = crossing >> 2, twin(curve, crossing)
                strip, forward = 1 ^ (crossing ^ flag) & 1, (there ^ flag >> 1) & 1
                edge = around(table[other, there] - 1 + forward, table[other, 4 * curves])
                turns[flag] = FLAGS * other + 4 * edge + 2 * strip + forward


@inline
def across(table: Array, thin: int, flag: int) -> int:
    """The flag on the other side of the same edge, with its face on the left as well."""
    curve = flag // FLAGS
    if not thin >> curve & 1:
        return flag ^ 3
    half = 4 * (table[curve, 4 * len(table)] >> 1)
    return int(flag + half if flag % FLAGS < half else flag - half) ^ 1


@lean_kernel
def find_sizes(table: Array, turns: Array, sizes: Array) -> None:
    """For each flag, the number of edges of its face."""
    curves = len(table)
    for curve in range(curves):
        for flag in range(FLAGS * curve, FLAGS * curve + 4 * table[curve, 4 * curves]):
            sizes[flag] = 0
    for curve in range(curves):
        for flag in range(FLAGS * curve, FLAGS * curve + 4 * table[curve, 4 * curves], 2):
            if sizes[flag] or turns[flag] == ABSENT:
                continue
            size, walker = 1, turns[flag]
            while walker != flag:
                size, walker = size + 1, turns[walker]
            for _ in range(size):
                sizes[walker] = sizes[walker ^ 1] = size
                walker = turns[walker]


@lean_kernel
def find_regions(table: Array, curve: int, regions: Array) -> None:
    """For each edge of a curve, the curves whose strips hold it, and 16 bits higher those that run against it."""
    curves = len(table)
    length = table[curve, 4 * curves]
    for edge in range(length):
        regions[edge] = 0
    region = 0  # of the last edge; until the end, `regions` holds what changes at each vertex
    for other in range(curves):
        if table[curve, 4 * other] == ABSENT:
            continue
        strip, against = 1 << other, 1 << (16 + other)
        a, b = table[curve, 4 * other], table[curve, 4 * other + 1]
        c, d = table[curve, 4 * other + 2], table[curve, 4 * other + 3]
        regions[a] ^= strip | against
        regions[b] ^= strip
        regions[c] ^= strip | against
        regions[d] ^= strip
        region |= strip * (b < a or d < c) | against * (c < a)
    for edge in range(length):
        region ^= regions[edge]
        regions[edge] = region


@inline
def meets_all(table: Array, curve: int) -> bool:
    missed = 0
    for other in range(len(table)):
        missed += table[curve, 4 * other] == ABSENT
    return missed == 1


@inline
def face_name(against: int, curves: int) -> int:
    """A set of curves or its complement, whichever lacks curve 0."""
    return against ^ ((1 << curves) - 1) if against & 1 else against


@lean_kernel
def find_outer_faces(table: Array, regions: Array, found: Array) -> int:
    """Lists the faces that lie in every disc, by `face_name`, and gives their number."""
    curves, count = len(table), 0
    for curve in range(curves):
        if not meets_all(table, curve):
            continue
        find_regions(table, curve, regions)
        for edge in range(table[curve, 4 * curves]):
            if regions[edge] & 0xFFFF == 0:
                found[count] = face_name(regions[edge] >> 16, curves)
                first = 0
                while found[first] != found[count]:
                    first += 1
                count += first == count
    return count
