"""Side cycles as the kernels hold them.

A *table* has a row for each curve. Column `4 * j + phase` holds the place of that crossing, which is the number of
its vertex, or `ABSENT`. The last column holds the number of vertices. Ties need no care in this form, and a renaming
only moves columns. Beside a table goes its `pseudoline_mask`, the set of those curves that are pseudolines.
"""

from collections.abc import Sequence

import numpy as np

from chiro.enumerate.representation.bits import members_of
from chiro.model import cycles as plain
from chiro.model.arrangement import Arrangement
from chiro.model.cycles import Cycle, SideCycles, face_name, from_positions
from chiro.runtime.jit import Array, inline, lean_kernel, unsigned

ABSENT = -1
PHASES = 4

MOST_CURVES = 15
"""The crossings on a curve are bits of one signed 64-bit word."""

# These functions of the model serve in kernels as they are.
curve_of, phase_of, next_phase = inline(plain.curve_of), inline(plain.phase_of), inline(plain.next_phase)
renamed = inline(plain.renamed)


def new_tables(count: int, curves: int) -> Array:
    assert curves <= MOST_CURVES
    return np.empty((count, curves, PHASES * curves + 1), np.int8)


def table_bytes(cycles: Sequence[Cycle]) -> bytearray:
    """The entries of a table, row by row."""
    width = PHASES * len(cycles) + 1
    table = bytearray(ABSENT.to_bytes(signed=True)) * (len(cycles) * width)
    for curve, cycle in enumerate(cycles):
        for place, vertex in enumerate(cycle):
            for crossing in vertex:
                table[curve * width + crossing] = place
        table[(curve + 1) * width - 1] = len(cycle)
    return table


def to_table(cycles: SideCycles) -> Array:
    return np.frombuffer(table_bytes(cycles.cycles), np.int8).reshape(len(cycles.cycles), -1)


def from_table(
    table: Array, names: tuple[int, ...], pseudoline_mask: int = 0, infinity: int | None = None, directed: bool = False
) -> Arrangement:
    """The arrangement of a table. `infinity` is the set of curves that run against its face at infinity."""
    cycles = tuple(from_positions(pair for pair in enumerate(row[:-1]) if pair[1] != ABSENT) for row in table.tolist())
    face = None if infinity is None else face_name(members_of(infinity), len(names))
    return Arrangement(names, cycles, members_of(pseudoline_mask), face, directed)


@inline
def length_of(table: Array, curve: int) -> int:
    """The number of vertices on a curve, which is also that of its edges. A pseudoline has both laps counted."""
    return table[curve, PHASES * len(table)]  # type: ignore[no-any-return]


@inline
def places_of(table: Array, curve: int, other: int) -> tuple[int, int, int, int]:
    """Where on a curve the four crossings with another lie, by phase."""
    row, first = table[unsigned(curve)], PHASES * other
    return row[unsigned(first)], row[unsigned(first + 1)], row[unsigned(first + 2)], row[unsigned(first + 3)]


@inline
def twin(curve: int, crossing: int) -> int:
    """The crossing on `curve`, as the other curve sees it: phases 0 and 3 change places."""
    phase = phase_of(crossing)
    return PHASES * curve + (3 - phase if phase == 0 or phase == 3 else phase)


@inline
def around(steps: int, length: int) -> int:
    """`steps % length`, for steps between minus one lap and one lap, without the cost of a division."""
    return steps + length if steps < 0 else steps


@inline
def new_number(entry: int) -> int:
    """Of one curve's entry in a naming, which is twice its new number, plus one if it is reversed."""
    return entry >> 1


@inline
def reversal(entry: int) -> int:
    """Of one curve's entry in a naming, 1 if the curve is reversed."""
    return entry & 1


@inline
def copy_table(source: Array, target: Array) -> None:
    for row in range(source.shape[0]):
        for column in range(source.shape[1]):
            target[row, column] = source[row, column]


@lean_kernel
def rename(table: Array, naming: Array, image: Array) -> None:
    """Writes the table after a naming, with each cycle starting at its least crossing."""
    crossings = PHASES * len(table)
    for curve in range(len(table)):
        row, backward, length = new_number(naming[curve]), reversal(naming[curve]), length_of(table, curve)
        for crossing in range(crossings):
            image[row, renamed(crossing, curve, naming)] = table[curve, crossing]
        origin = ABSENT
        for crossing in range(crossings):
            place = image[row, crossing]
            if place != ABSENT:
                if origin == ABSENT:
                    origin = place
                image[row, crossing] = around(origin - place if backward else place - origin, length)
        image[row, crossings] = length


@lean_kernel
def compare(one: Array, other: Array) -> int:
    """Negative, zero or positive, as one table comes before, with or after another."""
    for row in range(one.shape[0]):
        for column in range(one.shape[1]):
            if one[row, column] != other[row, column]:
                return -1 if one[row, column] < other[row, column] else 1
    return 0
