"""From a simple arrangement of double pseudolines back to its place in the generation tree.

The canonical labelling names the curve to delete, and what is left is found among the parents by its canonical form.
Each isomorphism onto that parent carries the deleted curve to one of the parent's paths. The enumeration meets the
paths in increasing order, and keeps just one of these.
"""

import numpy as np

from chiro.enumerate.insertion.curve_insertion import END, Paths, check_path, point_at
from chiro.enumerate.insertion.dual_graph import FIRST_FLAG, SPAN, Arcs, dual_arcs
from chiro.enumerate.representation.bits import below
from chiro.enumerate.representation.canonical_labelling import compose_with_inverse, group_of, label
from chiro.enumerate.representation.faces import FLAGS, flag_at
from chiro.enumerate.representation.simple_cycles import SimpleCycles, find_cycles, new_cycles, next_place
from chiro.enumerate.representation.tables import (
    PHASES,
    Namings,
    Table,
    Tables,
    copy_matrix,
    curve_of,
    new_number,
    new_tables,
    phase_of,
    rename,
    twin,
)
from chiro.enumerate.representation.workspace import Workspace, new_workspace
from chiro.enumerate.selecting.lookup import Lookup, new_lookup, value_of
from chiro.enumerate.selecting.subarrangements import restrict
from chiro.enumerate.tree.canonical_augmentation import CanonicalChildren, NewCurve
from chiro.runtime.jit import CHECKING, Integers, kernel, lean_kernel

_NOT_THERE = -1


class Locator:
    """For all the parents of one order, from 2 on, as the tree has them."""

    def __init__(self, parents: Tables) -> None:
        self.parents, self._order = parents, parents.shape[1]
        forms, self._namings = np.empty_like(parents), np.empty(parents.shape[:2], np.int64)
        _write_forms(parents, new_workspace(self._order), forms, self._namings)
        self._known = new_lookup(forms, np.zeros(len(parents), np.int64), np.arange(len(parents)))

    def paths(self, tables: Tables) -> dict[int, Paths]:
        """For the number of each parent that has some of these classes, their paths, in the enumeration's order."""
        old, new = self._order, self._order + 1
        room = new_workspace(new), new_workspace(old), new_tables(2, old)
        numbers, children = _onto_parents(tables, self._known, self._namings, *room)
        by_parent, found = np.argsort(numbers, kind="stable"), {}
        for rows in np.split(by_parent, np.flatnonzero(np.diff(numbers[by_parent])) + 1) if len(tables) else ():
            parent = self.parents[numbers[rows[0]]]
            arcs = dual_arcs(parent, 0, False)
            paths = _paths(parent, arcs, children[rows], new_cycles(1, new)[0])
            if CHECKING:
                for path in paths:
                    check_path(arcs, path)
            found[int(numbers[rows[0]])] = np.array(sorted(set(map(tuple, paths.tolist()))), np.int32)
        return found


def canonical_children(parent: Table, views: int) -> CanonicalChildren:
    """What turns the paths of a `Locator` into classes."""
    curve = NewCurve(0, False, False, (2 << len(parent)) - 1)
    return CanonicalChildren(
        parent, group_of(parent, 0, new_workspace(len(parent))), curve, views, dual_arcs(parent, 0, False), 0
    )


@lean_kernel
def _write_forms(tables: Tables, work: Workspace, forms: Tables, namings: Namings) -> None:
    for number in range(len(tables)):
        label(tables[number], 0, work)
        rename(tables[number], work.namings[0], forms[number])
        for curve in range(namings.shape[1]):
            namings[number, curve] = work.namings[0, curve]


@kernel
def _onto_parents(
    tables: Tables, known: Lookup, namings: Namings, work: Workspace, of_part: Workspace, parts: Tables
) -> tuple[Integers, Tables]:
    """Each table under each naming that makes its first curves its parent, and the numbers of those parents."""
    new = tables.shape[1] - 1
    found, onto, naming = [], np.empty(new, np.int64), np.empty(new + 1, np.int64)
    for table in tables:
        label(table, 0, work)
        deleted = 0
        while new_number(work.namings[0, deleted]) != 0:
            deleted += 1
        restrict(table, below(new + 1) ^ 1 << deleted, parts[0])
        isomorphisms = label(parts[0], 0, of_part)
        rename(parts[0], of_part.namings[0], parts[1])
        parent = value_of(known, parts[1], 0, _NOT_THERE)
        assert parent != _NOT_THERE, "every class of the order below is a parent"
        for number in range(isomorphisms):
            compose_with_inverse(of_part.namings[number], namings[parent], onto)
            for curve in range(new + 1):
                naming[curve] = 2 * new if curve == deleted else onto[curve - (curve > deleted)]
            child = np.empty_like(table)
            rename(table, naming, child)
            found.append((parent, child))
    numbers, children = np.empty(len(found), np.int64), np.empty((len(found), *tables.shape[1:]), np.int8)
    for number in range(len(found)):
        numbers[number] = found[number][0]
        copy_matrix(found[number][1], children[number])
    return numbers, children


@kernel
def _paths(parent: Table, arcs: Arcs, children: Tables, cycles: SimpleCycles) -> Paths:
    """The path of each child's last curve, with the offsets that the search of `curve_insertion` would give."""
    new, length = len(parent), PHASES * len(parent)
    paths, arc_from = np.full((len(children), length + 1), END, np.int32), np.empty(FLAGS * new, np.int64)
    for arc in range(len(arcs)):
        arc_from[arcs[arc, FIRST_FLAG]] = arc
    edges, ranks = np.empty((2, length), np.int64)  # by crossing on the new curve
    points = np.empty((2, length), np.int64)  # the crossing and the offset of each point of a path
    for number in range(len(children)):
        child = children[number]
        find_cycles(child, cycles)
        for crossing in range(length):  # the old vertex behind each point, and how many new ones lie between
            curve, rank = curve_of(crossing), 0
            place = next_place(child[curve, twin(new, crossing)], 0, length)
            while curve_of(cycles[curve, place]) == new:
                place, rank = next_place(place, 0, length), rank + 1
            edges[crossing], ranks[crossing] = parent[curve, cycles[curve, place]], rank
        start = 0
        for crossing in range(PHASES):  # the first point along curve 0
            if (edges[crossing], ranks[crossing]) < (edges[start], ranks[start]):
                start = crossing
        place = child[new, start]
        for step in range(length):
            crossing = points[0, step] = cycles[new, place]
            floor, ceiling = 0, SPAN
            for earlier in range(step):
                other, offset = points[0, earlier], points[1, earlier]
                if curve_of(other) == curve_of(crossing) and edges[other] == edges[crossing]:
                    if ranks[other] < ranks[crossing]:
                        floor = max(floor, offset)
                    else:
                        ceiling = min(ceiling, offset)
            # The direction and the copy of the sphere are those that give the start phase 0.
            phase, points[1, step] = phase_of(crossing) ^ start, (floor + ceiling) // 2
            flag = flag_at(curve_of(crossing), edges[crossing], phase % 2, 1 - phase // 2)
            paths[number, step] = point_at(arc_from[flag], points[1, step])
            place = next_place(place, 1 - start % 2, length)
    return paths
