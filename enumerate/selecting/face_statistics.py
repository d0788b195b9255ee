"""The numbers of digons, triangles and transversal components of tables."""

import numpy as np
from numpy.typing import NDArray

from chiro.enumerate.representation.bits import below, has
from chiro.enumerate.representation.faces import find_regions, find_sizes, find_turns, flag_at, strips_of
from chiro.enumerate.representation.simple_cycles import (
    SimpleCycles,
    count_digons,
    count_triangles,
    find_cycles,
    list_transversals,
    new_cycles,
)
from chiro.enumerate.representation.tables import Table, Tables, length_of, new_tables
from chiro.enumerate.representation.workspace import Workspace, new_workspace
from chiro.enumerate.selecting.subarrangements import restrict
from chiro.runtime.jit import Integers, count_bits, lean_kernel

DIGONS, TRIANGLES, TRANSVERSALS = range(3)

FaceCounts = NDArray[np.int64]
"""A row for each table, with these three columns."""


def face_counts(tables: Tables, pseudoline_mask: int = 0, simple: bool = False, marked: bool = False) -> FaceCounts:
    """A mark, which is the last curve, cuts no face."""
    found, curves = np.empty((len(tables), 3), np.int64), tables.shape[1] - marked
    if simple and not pseudoline_mask and curves > 2:
        _count_in_simple(tables, new_cycles(1, curves)[0], np.empty(2 * curves * curves, np.int64), found)
    else:
        _count_in_any(tables, pseudoline_mask, new_tables(1, curves)[0], new_workspace(curves), found)
    return found


@lean_kernel
def _count_in_simple(tables: Tables, cycles: SimpleCycles, edges: Integers, found: FaceCounts) -> None:
    for number in range(len(tables)):
        table = tables[number]
        find_cycles(table, cycles)
        found[number, DIGONS], found[number, TRIANGLES] = count_digons(table), count_triangles(table, cycles)
        found[number, TRANSVERSALS] = list_transversals(table, cycles, edges)


@lean_kernel
def _count_in_any(tables: Tables, pseudoline_mask: int, part: Table, work: Workspace, found: FaceCounts) -> None:
    """Each side of an edge counts as one part of its face, which has as many parts as edges."""
    curves = len(part)
    for number in range(len(tables)):
        restrict(tables[number], below(curves), part)
        find_turns(part, pseudoline_mask, work.turns)
        find_sizes(part, work.turns, work.sizes)
        in_digons, in_triangles, transversals = 0, 0, 0.0
        for curve in range(curves):
            find_regions(part, curve, work.regions)
            for edge in range(length_of(part, curve)):
                for strip in range(1 if has(pseudoline_mask, curve) else 2):
                    size = work.sizes[flag_at(curve, edge, strip, 0)]
                    in_digons, in_triangles = in_digons + (size == 2), in_triangles + (size == 3)
                    transversals += (count_bits(strips_of(work.regions[edge])) + strip == curves) / size
        found[number, DIGONS], found[number, TRIANGLES] = in_digons // 2, in_triangles // 3
        found[number, TRANSVERSALS] = round(transversals)
