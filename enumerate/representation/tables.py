"""Side cycles as the kernels hold them.

A *table* gives the *place* of each crossing on its curve, which is the number of its vertex. Ties need no care in this
form, and a renaming only moves columns.

Beside a table goes its `pseudoline_mask`, the set of those curves that are pseudolines.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from chiro.enumerate.representation.bits import below, members_of
from chiro.model import cycles as plain
from chiro.model.arrangement import Arrangement
from chiro.model.cycles import Cycle, SideCycles, face_name, from_positions
from chiro.runtime.jit import CHECKING, inline, invariant, lean_kernel, unsigned, widened

ABSENT = -1
PHASES = 4

MOST_CURVES = 15
"""The crossings on a curve are bits of one signed 64-bit word."""

Table = NDArray[np.int8]
"""`[curve, 4 * other + phase]` is the place of that crossing, and the last column is the number of vertices.

                          with curve 0    with curve 1   vertices
    1: +2 +2 -2 -2         .  .  .  .      0  1  2  3       4          . is `ABSENT`
    2: +1 +1 -1 -1         0  1  2  3      .  .  .  .       4

Two curves have all four crossings or none. In the order of their phases, the four go once around the curve. Every
place holds a crossing, and tied crossings have the same place.
"""

Tables = NDArray[np.int8]
"""`[number]` is a `Table`. All have the same curves."""

NamingRow = NDArray[np.int64]
"""`[curve]` is twice its new number, plus one if it is reversed, as in the model's `Naming`.

Each number is given once: `2 1 4` exchanges the first two curves, and reverses the one that becomes curve 0.
"""

Namings = NDArray[np.int64]
"""`[number]` is a `NamingRow`."""

Matrix = NDArray[np.integer[Any]]
"""Any rows of integers: a table, some namings, or the cycles of one arrangement."""

# These functions of the model serve in kernels as they are.
curve_of, phase_of, next_phase = inline(plain.curve_of), inline(plain.phase_of), inline(plain.next_phase)
renamed = inline(plain.renamed)


def new_tables(count: int, curves: int) -> Tables:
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


def to_table(cycles: SideCycles) -> Table:
    table = np.frombuffer(table_bytes(cycles.cycles), np.int8).reshape(len(cycles.cycles), -1)
    if CHECKING:
        check_table(table)
    return table


def from_table(
    table: Table, names: tuple[int, ...], pseudoline_mask: int = 0, infinity: int | None = None, directed: bool = False
) -> Arrangement:
    """The arrangement of a table. `infinity` is the set of curves that run against its face at infinity."""
    cycles = tuple(from_positions(pair for pair in enumerate(row[:-1]) if pair[1] != ABSENT) for row in table.tolist())
    face = None if infinity is None else face_name(members_of(infinity), len(names))
    return Arrangement(names, cycles, members_of(pseudoline_mask), face, directed)


@inline
def length_of(table: Table, curve: int) -> int:
    """The number of vertices on a curve, which is also that of its edges. A pseudoline has both laps counted."""
    return table[curve, PHASES * len(table)]  # type: ignore[no-any-return]


@inline
def places_of(table: Table, curve: int, other: int) -> tuple[int, int, int, int]:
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
def copy_matrix(original: Matrix, copy: Matrix) -> None:
    for row in range(original.shape[0]):
        for column in range(original.shape[1]):
            copy[row, column] = original[row, column]


@lean_kernel
def rename(table: Table, naming: NamingRow, image: Table) -> None:
    """Writes the table after a naming, with each cycle starting at its least crossing."""
    if CHECKING:
        check_naming(naming)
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
    if CHECKING:
        check_table(image)


@lean_kernel
def compare(one: Matrix, other: Matrix) -> int:
    """Negative, zero or positive, as one matrix comes before, with or after another."""
    for row in range(one.shape[0]):
        for column in range(one.shape[1]):
            if one[row, column] != other[row, column]:
                return -1 if one[row, column] < other[row, column] else 1
    return 0


@invariant
def check_table(table: Table) -> None:
    assert table.shape[1] == PHASES * len(table) + 1, "a table has four columns for each curve, and one more"
    for curve in range(len(table)):
        length, taken = widened(length_of(table, curve)), 0
        for other in range(len(table)):
            meet, steps = other != curve and table[other, PHASES * curve] != ABSENT, 0
            for crossing in range(PHASES * other, PHASES * (other + 1)):
                place = widened(table[curve, crossing])
                assert (place != ABSENT) == meet, "two curves have all four crossings or none"
                if meet:
                    assert 0 <= place < length, "a place lies on its curve"
                    taken |= 1 << place
                    steps += around(table[curve, next_phase(crossing, 1)] - place, length)
            assert not meet or steps == length, "the four phases go once around a curve"
        assert taken == below(length), "every place holds a crossing"


@invariant
def check_naming(naming: NamingRow) -> None:
    given = 0
    for entry in naming:
        assert 0 <= new_number(entry) < len(naming), "a naming gives the numbers of curves"
        given |= 1 << new_number(entry)
    assert given == below(len(naming)), "a naming gives each number once"
