"""Side cycles as the kernels hold them.

A *table* has a row for each curve. Column `4 * j + phase` holds the number of the vertex with that crossing,
or `ABSENT`, and the last column the number of vertices. Ties need no care in this form, and a renaming only
moves columns. The pseudolines are a set of bits beside the table, called `thin`.
"""

import numpy as np

from chiro.arrangement import Arrangement
from chiro.cycles import SideCycles, face_name, from_positions
from chiro.jit import Array, inline, lean_kernel

ABSENT = -1

MOST_CURVES = 15
"""The crossings on a curve are bits of one signed 64-bit word."""


def new_tables(count: int, curves: int) -> Array:
    return np.empty((count, curves, 4 * curves + 1), np.int8)


def to_table(cycles: SideCycles) -> Array:
    columns = range(4 * len(cycles.cycles))
    rows = zip(cycles.places, cycles.cycles, strict=True)
    return np.array([[*(at.get(c, ABSENT) for c in columns), len(cycle)] for at, cycle in rows], np.int8)


def bits(curves: frozenset[int]) -> int:
    return sum(1 << curve for curve in curves)


def from_table(
    table: Array, names: tuple[int, ...], thin: int = 0, infinity: int | None = None, directed: bool = False
) -> Arrangement:
    cycles = tuple(from_positions(pair for pair in enumerate(row[:-1]) if pair[1] != ABSENT) for row in table.tolist())

    def among(chosen: int) -> frozenset[int]:
        return frozenset(curve for curve in range(len(names)) if chosen >> curve & 1)

    face = None if infinity is None else face_name(among(infinity), len(names))
    return Arrangement(names, cycles, among(thin), face, directed)


@inline
def twin(curve: int, crossing: int) -> int:
    """The crossing on `curve`, as the other curve sees it: phases 0 and 3 change places."""
    phase = crossing & 3
    return 4 * curve + (3 - phase if phase == 0 or phase == 3 else phase)


@inline
def around(steps: int, length: int) -> int:
    """`steps % length`, for steps between minus one lap and one lap."""
    return steps + length if steps < 0 else steps


@inline
def copy_table(source: Array, target: Array) -> None:
    for row in range(source.shape[0]):
        for column in range(source.shape[1]):
            target[row, column] = source[row, column]


@lean_kernel
def rename(table: Array, naming: Array, image: Array) -> None:
    """Writes the table after a naming, with each cycle starting at its least crossing."""
    curves = len(table)
    for curve in range(curves):
        row, back, length = naming[curve] >> 1, naming[curve] & 1, table[curve, 4 * curves]
        for crossing in range(4 * curves):
            image[row, 2 * naming[crossing >> 2] ^ (crossing & 3) ^ back] = table[curve, crossing]
        origin = ABSENT
        for crossing in range(4 * curves):
            place = image[row, crossing]
            if place != ABSENT:
                if origin == ABSENT:
                    origin = place
                image[row, crossing] = around(origin - place if back else place - origin, length)
        image[row, 4 * curves] = length


@lean_kernel
def compare(one: Array, other: Array) -> int:
    """Negative, zero or positive, as one table comes before, with or after another."""
    for row in range(one.shape[0]):
        for column in range(one.shape[1]):
            if one[row, column] != other[row, column]:
                return int(one[row, column]) - int(other[row, column])
    return 0
