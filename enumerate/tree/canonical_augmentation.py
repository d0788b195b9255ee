"""Which extensions are kept, so that each class appears once with no list of those seen.

This is McKay's canonical augmentation. An extension is kept if its new curve is the least of its orbit under
the base's symmetries, and if no rival curve has a better claim to be the new one. The namings that show this
are one for each automorphism.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from chiro.enumerate.insertion.assembly import Along, assemble
from chiro.enumerate.insertion.crossing_automaton import NO_HOST, crossing_automaton
from chiro.enumerate.insertion.curve_insertion import BATCH, Paths, paths
from chiro.enumerate.insertion.dual_graph import Arcs
from chiro.enumerate.representation.bits import BitSets
from chiro.enumerate.representation.canonical_labelling import Automorphisms, heaviest, keep_least, label_from
from chiro.enumerate.representation.classes import Batch, Classes, check_classes, list_classes, room_for_classes
from chiro.enumerate.representation.tables import PHASES, Table, Tables, new_tables
from chiro.enumerate.representation.workspace import Workspace, new_workspace
from chiro.enumerate.tree.weighing import Weighing
from chiro.runtime.jit import CHECKING, lean_kernel, pasted

_NOT_WEIGHED = np.empty(0, np.int64)


class NewCurve(NamedTuple):
    """What is added to a base."""

    pseudoline_mask: int
    """The pseudolines, the new curve included."""
    ties: bool
    mark: bool
    rivals: int
    """The curves that could as well be the new one, itself included."""


FIFTH_CURVE = NewCurve(0, False, False, 0b11111)
"""The last curve of a simple arrangement of five double pseudolines."""


def children(base: Table, group: Automorphisms, curve: NewCurve, views: int) -> Iterator[Batch]:
    """The classes that have this parent, in a set of views. Each batch is overwritten by the next."""
    new = len(base)
    for host in [old for old in range(new) if not curve.pseudoline_mask >> old & 1] if curve.mark else [NO_HOST]:
        automaton = crossing_automaton(base, curve.pseudoline_mask, curve.ties, host)
        canonical = CanonicalChildren(base, group, curve, views, automaton.arcs, automaton.reference)
        if curve == FIFTH_CURVE:
            weighing = Weighing(base, automaton.arcs)
            for found in paths(automaton, new, rows=4 * BATCH):
                yield from canonical.batches(*weighing.heavy(found), len(found))
        else:
            for found in paths(automaton, new):
                yield from canonical.batches(found, curves=len(found))


class CanonicalChildren:
    """Turns paths over one base into the classes that are kept."""

    def __init__(
        self, base: Table, group: Automorphisms, curve: NewCurve, views: int, arcs: Arcs, reference: int
    ) -> None:
        self._given, curves = (base, group, curve, arcs, reference, views), len(base) + 1
        self._work, self._along = new_workspace(curves), np.empty((len(base), PHASES), np.int64)
        self._tables, self._classes = new_tables(BATCH, curves), room_for_classes(BATCH, curves)
        self._symmetries = len(group)

    def batches(self, found: Paths, chosen: BitSets = _NOT_WEIGHED, curves: int = 0) -> Iterator[Batch]:
        """`chosen` has the heaviest curves for each path, if they are known. The paths stand for so many `curves`."""
        for first in range(0, len(found) or 1, BATCH):
            part = slice(first, first + BATCH)
            room = self._along, self._work, self._tables, self._classes
            kept, classes = _keep_canonical(*self._given, found[part], chosen[part], *room)
            if CHECKING:
                check_classes(self._tables[:kept], self._classes[:classes])
            yield Batch(self._tables[:kept], self._classes[:classes], 0 if first else curves, self._symmetries)


@lean_kernel
def _keep_canonical(
    base: Table, group: Automorphisms, curve: NewCurve, arcs: Arcs, reference: int, views: int, batch: Paths,
    weighed: BitSets, along: Along, work: Workspace, tables: Tables, classes: Classes,
) -> tuple[int, int]:  # fmt: skip
    newest, kept, found = 1 << len(base), 0, 0
    for number in range(len(batch)):
        child = tables[kept]
        assemble(base, curve.pseudoline_mask, arcs, reference, batch[number], along, child)
        if len(weighed):
            chosen = weighed[number]
        else:
            chosen = newest if curve.rivals == newest else heaviest(child, curve.rivals, work.per_curve[0])
        symmetries = symmetries_if_canonical(child, curve.pseudoline_mask, group, chosen, work)
        if symmetries:
            found = list_classes(tables, kept, symmetries, views, work, classes, found)
            kept += 1
    return kept, found


@pasted
def symmetries_if_canonical(
    child: Table, pseudoline_mask: int, group: Automorphisms, chosen: int, work: Workspace
) -> int:
    """The order of an extension's group, or 0 if it is not kept. An invariant has `chosen` the curves with a claim.

    If the new curve alone is chosen, every automorphism keeps it, and so is one of the base's `group`.
    """
    newest = 1 << (len(child) - 1)
    symmetries = _stabilizer(child, group, work) if chosen & newest else 0
    if symmetries and chosen != newest:
        return label_from(child, pseudoline_mask, chosen, newest, work)
    return symmetries


@pasted
def _stabilizer(child: Table, group: Automorphisms, work: Workspace) -> int:
    """The number of the base's symmetries that keep the new curve, or 0 if one of them makes it less."""
    new, count = len(child) - 1, 2 * len(group) if len(group) > 1 else 1
    for number in range(count):  # each symmetry, with both orientations of the new curve
        for curve in range(new):
            work.namings[number, curve] = group[number // 2, curve]
        work.namings[number, new] = 2 * new + number % 2
    count = keep_least(child, work, count)
    for curve in range(new):  # the identity came first, and is still first if it gives the least
        if work.namings[0, curve] != 2 * curve:
            return 0
    return count
