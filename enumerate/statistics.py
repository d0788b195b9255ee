"""The numbers of digons, triangles and transversal components of tables without a mark."""

import numpy as np

from chiro.enumerate.cells import FLAGS, find_regions, find_sizes, find_turns
from chiro.enumerate.labelling import Desk, new_desk
from chiro.jit import Array, count_bits, lean_kernel

STATISTICS = ("digons", "triangles", "transversals")
DIGONS, TRIANGLES, MISSING = range(3)


def statistics(tables: Array) -> Array:
    """A row of the `STATISTICS` for each table of double pseudolines."""
    found, curves = np.empty((len(tables), len(STATISTICS)), np.int64), tables.shape[1]
    _measure(tables, new_desk(curves), np.empty(MISSING + curves + 1), found)
    return found


@lean_kernel
def _measure(tables: Array, desk: Desk, profile: Array, found: Array) -> None:
    for number in range(len(tables)):
        find_profile(tables[number], desk, profile)
        for column in range(found.shape[1]):
            found[number, column] = int(profile[column] + 0.5)


@lean_kernel
def find_profile(table: Array, desk: Desk, profile: Array) -> None:
    """Counts digons, triangles, and from `MISSING` on the faces that lie in all strips but 0, 1, 2, ...

    Each edge of a face adds its share, so the counts are whole only up to rounding. The turns and the sizes
    of the faces stay on the desk.
    """
    curves = len(table)
    find_turns(table, 0, desk.turns)
    find_sizes(table, desk.turns, desk.sizes)
    for column in range(len(profile)):
        profile[column] = 0
    in_digons = in_triangles = 0
    for curve in range(curves):
        find_regions(table, curve, desk.regions)
        for edge in range(table[curve, 4 * curves]):
            missing = curves - count_bits(desk.regions[edge] & 0xFFFF)
            for strip in range(2):
                size = desk.sizes[FLAGS * curve + 4 * edge + 2 * strip]
                in_digons, in_triangles = in_digons + (size == 2), in_triangles + (size == 3)
                profile[MISSING + missing - strip] += 1 / size
    profile[DIGONS], profile[TRIANGLES] = in_digons // 2, in_triangles // 3
