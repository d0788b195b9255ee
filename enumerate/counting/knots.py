"""The knots of a simple arrangement of up to five double pseudolines.

A *knot* is three or more curves with one crossing for each pair, such that on each curve these crossings are
consecutive, and all of them lie in a disc. A knot of three curves is a triangle. Shrinking knots that share no vertex,
each to a point, gives an arrangement with ties. A set of vertices is one word of bits.
"""

from functools import cache
from itertools import combinations
from typing import NamedTuple

import numpy as np

from chiro.enumerate.representation.bits import WORD, above, has, without_lowest
from chiro.enumerate.representation.tables import PHASES, around, curve_of, twin
from chiro.model.cycles import crossings_with
from chiro.runtime.jit import Array, count_bits, lean_kernel, lowest_bit, on_stack, unsigned

LARGEST_KNOT = 5
CURVE_SETS = 1 << LARGEST_KNOT
_LENGTH = PHASES * (LARGEST_KNOT - 1)


class Vertices(NamedTuple):
    bit: Array
    """For each curve and crossing, the set of that vertex alone."""
    on_curve: Array
    in_a_disc: Array
    """For each set of curves that get a minus: the vertices whose two curves have equal signs just at phases 0 and 3.

    A closed path bounds a disc if it keeps the signs, since to change curves at phase 1 or 2 is to change sides."""


@cache
def vertex_sets(curves: int) -> Vertices:
    bit, in_a_disc = np.zeros((curves, PHASES * curves), np.int64), np.zeros(CURVE_SETS, np.int64)
    crossings = [(i, crossing) for i, j in combinations(range(curves), 2) for crossing in crossings_with(j)]
    for number, (i, crossing) in enumerate(crossings):
        j, phase = divmod(crossing, PHASES)
        bit[i, crossing] = bit[j, twin(i, crossing)] = 1 << number
        for minus in range(CURVE_SETS):
            if (has(minus, i) == has(minus, j)) == (phase in (0, 3)):
                in_a_disc[minus] |= 1 << number
    return Vertices(bit, bit.sum(axis=1), in_a_disc)


@lean_kernel
def find_knots(table: Array, cycles: Array, vertices: Vertices, knots: Array) -> int:
    """Writes the knots as sets of vertices, the smaller ones first, and gives their number.

    A *window* is a run of consecutive vertices on one curve, with different curves. A knot is a window on each of its
    curves. That on its least curve meets each of the others, and leaves few choices there.
    """
    curves, length, count = len(table), cycles.shape[1], 0
    before = on_stack(LARGEST_KNOT * 2 * _LENGTH)  # for each curve and place, on two laps, the vertices before it
    crossed = on_stack(LARGEST_KNOT * 2 * _LENGTH)  # likewise, the curves that were crossed an odd number of times
    for curve in range(curves):
        passed = odd = 0
        for step in range(length + curves):
            crossing = cycles[curve, unsigned(step if step < length else step - length)]
            before[2 * _LENGTH * curve + step], crossed[2 * _LENGTH * curve + step] = passed, odd
            passed, odd = passed ^ vertices.bit[curve, crossing], odd ^ 1 << curve_of(crossing)

    choices = on_stack(LARGEST_KNOT * LARGEST_KNOT * 2)  # a stack of unions of windows, each with the curves still due
    for size in range(3, curves + 1):
        for least in range(curves - size + 1):
            at, starts = 2 * _LENGTH * least, 0
            for start in range(length):
                others = crossed[at + start] ^ crossed[at + start + size - 1]
                starts |= ((count_bits(others) == size - 1) & (others == above(others, least))) << start
            while starts:
                start, starts = lowest_bit(starts), without_lowest(starts)
                own = before[at + start] ^ before[at + start + size - 1]
                others, minus = crossed[at + start] ^ crossed[at + start + size - 1], 0
                meetings = 0  # the place of the window's vertex on each of the other curves, a byte each
                for step in range(start, start + size - 1):
                    crossing = cycles[least, unsigned(step if step < length else step - length)]
                    other = curve_of(crossing)
                    minus |= (1 <= crossing % PHASES <= 2) << other
                    meetings |= table[other, unsigned(twin(least, crossing))] << 8 * other
                choices[0], choices[1], top = own, others, 2
                while top:
                    top -= 2
                    union, due = choices[top], choices[top + 1]
                    if not due:
                        assert count < WORD - 1, "more knots than bits"
                        knots[count], count = union, count + 1
                        continue
                    other = lowest_bit(due)
                    for back in range(size - 1):
                        first = 2 * _LENGTH * other + around((meetings >> 8 * other) % 256 - back, length)
                        window = before[unsigned(first)] ^ before[unsigned(first + size - 1)]
                        fits = (
                            crossed[unsigned(first)] ^ crossed[unsigned(first + size - 1)]
                            == others ^ 1 << other ^ 1 << least
                        )
                        fits &= (window & ~vertices.in_a_disc[minus] == 0) & (
                            union & vertices.on_curve[other] & ~window == 0
                        )
                        choices[top], choices[top + 1] = union | window, without_lowest(due)
                        top += 2 * fits
    return count
