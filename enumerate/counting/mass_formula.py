"""The classes of order 5, from the number of their chirotopes and from the few classes that have symmetries.

Every class without symmetries has the same number of chirotopes, so their number follows. The chirotopes of simple
arrangements are counted as the new curves of the bases of order 4, and those with ties by the knots of the simple ones.
"""

from collections.abc import Callable
from functools import partial
from operator import call

from chiro.enumerate.counting import tie_shares
from chiro.enumerate.counting.bit_parallel_count import count_new_curves
from chiro.enumerate.representation.canonical_labelling import group_of
from chiro.enumerate.representation.classes import (
    OUTER_VIEWS,
    View,
    batch_of,
    confirm_affine_mass,
    mass,
    with_both_affine,
)
from chiro.enumerate.representation.tables import Tables
from chiro.enumerate.representation.workspace import new_workspace
from chiro.enumerate.tree.generation_tree import Level
from chiro.enumerate.tree.symmetric import searches
from chiro.runtime.jobs.checkpoint import Tally
from chiro.runtime.jobs.runs import Job, Run

_ORDER = 5
_MEASURES = ("curves", "full curves", "outer faces")
"""The masses of all arrangements, of the full ones and of the outer faces, each times `_ORDER`, in a tally."""


def order_five_by_mass(name: str, ties: bool, views: int, run: Run) -> Tally:
    """The classes in some views, by the order of their groups."""
    simple = Level("d" * _ORDER, False)
    bases = simple.all_parents(run.jobs)
    symmetric = [partial(_symmetric_classes, views, search) for search in symmetric_searches(ties, run)]
    count, size = (partial(tied_masses, simple), 4) if ties else (_simple_masses, 16)
    units = symmetric + [partial(count, views, bases[first : first + size]) for first in range(0, len(bases), size)]
    tally = run.tally(Job(name, units, len(units), len(symmetric)), call)
    every, full, outer = (mass(tally, measure) / (tie_shares.DENOMINATOR if ties else _ORDER) for measure in _MEASURES)
    for view, total in ((View.PROJECTIVE, every), (View.FULL, full), (View.MOBIUS, outer), (View.ACYCLIC, 2 * outer)):
        if views >> view & 1:
            asymmetric = total - mass(tally, view.key)
            if asymmetric.denominator != 1:
                raise AssertionError(f"{asymmetric} classes are left without symmetries")
            tally[view.key, 1] += int(asymmetric)
    return tally


def symmetric_searches(ties: bool, run: Run) -> list[Callable[[], Tables]]:
    """Functions that together give one table for each class of order 5 that has symmetries."""
    bases = Level("d" * _ORDER, ties).all_parents(run.jobs)
    return searches(bases, ties)


def _symmetric_classes(views: int, search: Callable[[], Tables]) -> Tally:
    tally = batch_of(search(), 0, with_both_affine(views)).tally()
    confirm_affine_mass(tally)
    return tally


def _simple_masses(views: int, bases: Tables) -> Tally:
    tally, work = Tally(), new_workspace(bases.shape[1])
    for base in bases:
        order, found = len(group_of(base, 0, work)), count_new_curves(base, bool(views & OUTER_VIEWS))
        tally.update({(measure, order): number for measure, number in zip(_MEASURES, found, strict=True)})
    return tally


def tied_masses(simple: Level, views: int, bases: Tables) -> Tally:
    """The shares of the simple classes with these parents, times the `DENOMINATOR`, by their groups' orders."""
    tally = Tally()
    for batch in simple.batches(bases, 1 << View.PROJECTIVE):
        found = tie_shares.shares(batch.tables, batch.classes, bool(views & OUTER_VIEWS))
        tally.update({(_MEASURES[what], order): number for (what, order), number in found.items()})
    return tally
