"""The knots of a simple arrangement of up to five double pseudolines.

A *knot* is three or more curves with one crossing for each pair, such that on each curve these crossings are
consecutive, and all of them lie in a disc. A knot of three curves is a triangle. Shrinking knots that share no vertex,
each to a point, gives an arrangement with ties. A set of vertices is one word of bits.
"""

from functools import cache
from itertools import combinations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from chiro.enumerate.representation.bits import WORD, BitSets, above, has, without_lowest
from chiro.enumerate.representation.simple_cycles import SimpleCycles
from chiro.enumerate.representation.tables import PHASES, Table, around, curve_of, twin
from chiro.model.cycles import crossings_with
from chiro.runtime.jit import CHECKING, count_bits, invariant, lean_kernel, lowest_bit, on_stack, unsigned

LARGEST_KNOT = 5
CURVE_SETS = 1 << LARGEST_KNOT
_LENGTH = PHASES * (LARGEST_KNOT - 1)

Knots = NDArray[np.int64]
"""`[number]` is the set of the vertices of a knot, as `Vertices` numbers them. Smaller knots come first.

A knot of `k` curves has a run of `k - 1` vertices on each, so 3, 6 or 10 in all. No knot is there twice.
"""


class Vertices(NamedTuple):
    bit: BitSets
    """For each curve and crossing, the set of that vertex alone."""
    on_curve: BitSets
    in_a_disc: BitSets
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
def find_knots(table: Table, cycles: SimpleCycles, vertices: Vertices, knots: Knots) -> int:
    """Writes the knots, and gives their number.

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
    if CHECKING:
        check_knots(cycles, vertices, knots[:count])
    return count


@invariant
def check_knots(cycles: SimpleCycles, vertices: Vertices, knots: Knots) -> None:
    size = 3
    for number in range(len(knots)):
        knot, curves, in_a_disc = knots[number], 0, False
        for on_curve in vertices.on_curve:
            curves += knot & on_curve != 0
        assert curves >= size, "a knot has three curves or more, and the smaller ones come first"
        size = curves
        for curve in range(len(cycles)):
            inside = runs = 0
            for place in range(cycles.shape[1]):
                here = knot & vertices.bit[curve, cycles[curve, place]] != 0
                inside += here
                runs += here and knot & vertices.bit[curve, cycles[curve, place - 1]] == 0
            assert inside == 0 or (inside == size - 1 and runs == 1), "a knot has one run on each of its curves"
        for allowed in vertices.in_a_disc:
            in_a_disc |= knot & ~allowed == 0
        assert in_a_disc, "a knot lies in a disc"
        for earlier in range(number):
            assert knots[earlier] != knot, "no knot is there twice"
