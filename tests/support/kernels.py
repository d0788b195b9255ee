"""Input for the enumerator's kernels, and their output in plain Python."""

import numpy as np

from chiro.enumerate.counting import knots
from chiro.enumerate.listing import Listing
from chiro.enumerate.representation.classes import View
from chiro.enumerate.representation.simple_cycles import find_cycles, new_cycles
from chiro.enumerate.representation.tables import to_table
from chiro.enumerate.tree.canonical_augmentation import NewCurve, children
from chiro.model.family import Family
from chiro.runtime.jobs.runs import Run

SMALL_FAMILIES = [
    Family(3, non_simple=True),
    Family(2, non_simple=True, pseudolines=2, mobius=True),
    Family(3, marked=True, acyclic=True),
    Family(0, non_simple=True, pseudolines=6),
    Family(1, pseudolines=4),
]


def some_classes(family):
    return list(Listing(family).arrangements(Run(1)))[:150]


def labelled_extensions(base, views=1 << View.PARENT):
    identity = np.arange(0, 2 * base.order, 2)[None]
    return children(to_table(base), identity, NewCurve(0, False, False, 1 << base.order), views)


def knots_of(table):
    """What the kernel finds: each knot as the curves and crossings of its vertices."""
    vertices, cycles, found = knots.vertex_sets(len(table)), new_cycles(1, len(table))[0], np.empty(64, np.int64)
    find_cycles(table, cycles)
    number = knots.find_knots(table, cycles, vertices, found)
    return [{(i, j) for i, j in np.argwhere(vertices.bit & knot).tolist()} for knot in found[:number]]
