"""The numbers of bodies on the hull and of free bitangents, for acyclic classes. `model.plane.lines` has the rules.

A table is not renamed for each of its classes. To reverse a curve changes its sign on all others, so the regions are
found once, and the curves that run against the face at infinity are flipped in them.
"""

import numpy as np
from numpy.typing import NDArray

from chiro.enumerate.representation.bits import all_if, below, has
from chiro.enumerate.representation.classes import AGAINST, TABLE, Classes
from chiro.enumerate.representation.faces import EDGES, against_of, face_name, find_regions, strips_of
from chiro.enumerate.representation.tables import PHASES, Table, Tables, around, length_of, new_tables, phase_of, twin
from chiro.enumerate.selecting.subarrangements import restrict
from chiro.runtime.jit import Booleans, inline, lean_kernel, unsigned

HULL, FREE_BITANGENTS = range(2)

PlaneCounts = NDArray[np.int64]
"""A row for each class, with these two columns."""

AllRegions = NDArray[np.int64]
"""`[curve]` holds the `Regions` of that curve."""


def plane_counts(tables: Tables, classes: Classes, pseudoline_mask: int, marked: bool) -> PlaneCounts:
    """A mark, which is the last curve, is no body."""
    found, curves = np.empty((len(classes), 2), np.int64), tables.shape[1] - marked
    _count(tables, classes, pseudoline_mask, new_tables(1, curves)[0], np.empty((curves, EDGES), np.int64), found)
    return found


@lean_kernel
def _count(
    tables: Tables, classes: Classes, pseudoline_mask: int, part: Table, regions: AllRegions, found: PlaneCounts
) -> None:
    """The classes of one table follow each other, and so do mirror images, which have the same numbers."""
    curves, last_number, last_face = len(part), -1, -1
    for row in range(len(classes)):
        number, face = classes[row, TABLE], face_name(classes[row, AGAINST] & below(curves), curves)
        table = tables[number] if curves == tables.shape[1] else part
        if number != last_number:
            if curves < tables.shape[1]:
                restrict(tables[number], below(curves), part)
            for curve in range(curves):
                find_regions(table, curve, regions[curve])
        if number == last_number and face == last_face:
            found[row, HULL], found[row, FREE_BITANGENTS] = found[row - 1, HULL], found[row - 1, FREE_BITANGENTS]
        else:
            found[row, HULL] = _on_hull(table, regions, face)
            found[row, FREE_BITANGENTS] = _free(table, pseudoline_mask, regions, face)
        last_number, last_face = number, face


@inline
def _on_hull(table: Table, regions: AllRegions, face: int) -> int:
    """The number of curves with an edge on the face at infinity."""
    count = 0
    for curve in range(len(table)):
        against, is_on = face ^ below(len(table)) if has(face, curve) else face, False
        for edge in range(length_of(table, curve)):
            is_on |= (strips_of(regions[curve, edge]) == 0) & (against_of(regions[curve, edge]) == against)
        count += is_on
    return count


@inline
def _free(table: Table, pseudoline_mask: int, regions: AllRegions, face: int) -> int:
    count = 0
    for i in range(len(table)):
        for j in range(i + 1, len(table)):
            for phase in range(PHASES):
                is_repeated = (has(pseudoline_mask, i) & (phase >= 2)) | (has(pseudoline_mask, j) & (phase % 2 == 1))
                count += (between(table, regions, face, i, j, phase) == 0) & (not is_repeated)
    return count


def free_ones(tables: Tables, classes: Classes) -> Booleans:
    """`[curve, crossing, class]` tells whether a bitangent is free, for a crossing with a later curve.

    The phases are those of the class, in which no curve runs against the face at infinity.
    """
    curves = tables.shape[1]
    found = np.empty((curves, PHASES * curves, len(classes)), np.bool_)
    _find_free(tables, classes, np.empty((curves, EDGES), np.int64), found)
    return found


@lean_kernel
def _find_free(tables: Tables, classes: Classes, regions: AllRegions, found: Booleans) -> None:
    for row in range(len(classes)):
        table, face = tables[classes[row, TABLE]], classes[row, AGAINST]
        if not row or classes[row, TABLE] != classes[row - 1, TABLE]:
            for curve in range(len(table)):
                find_regions(table, curve, regions[curve])
        for i in range(len(table)):
            for j in range(i + 1, len(table)):
                for phase in range(PHASES):
                    crossing = PHASES * j + (phase ^ 2 * has(face, j) ^ has(face, i))  # as in `renamed`
                    found[i, crossing, row] = between(table, regions, face, i, j, phase) == 0


@inline
def between(table: Table, regions: AllRegions, face: int, i: int, j: int, phase: int) -> int:
    """The set of the bodies that a bitangent cuts between its points of contact. It has this phase on curve `i`."""
    from_i = _cut_towards(table, regions, face, i, j, phase)
    return from_i & _cut_towards(table, regions, face, j, i, phase_of(twin(i, phase)))


@inline
def _cut_towards(table: Table, regions: AllRegions, face: int, curve: int, other: int, phase: int) -> int:
    """The set of the bodies that a bitangent cuts, on that side of one body on which it touches the other."""
    place = table[curve, unsigned(PHASES * other + phase)]
    after, before = (
        regions[curve, unsigned(place)],
        regions[curve, unsigned(around(place - 1, length_of(table, curve)))],
    )
    is_behind = (phase >= 2) != has(face, other)
    return strips_of(before & after) & (against_of(after) ^ face ^ all_if(is_behind))
