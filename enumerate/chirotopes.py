"""Counting the simple chirotopes without their classes, which reaches one order further.

A chirotope of order `n` is one of order `n - 1`, and an oriented new curve. A class of the order below has as many
chirotopes as there are namings, divided by the order of its group. All sums are Python's, and cannot overflow.
"""

import os
from collections.abc import Iterable
from functools import partial

from chiro.enumerate.census import count_listed
from chiro.enumerate.counting.bit_parallel_count import count_new_curves
from chiro.enumerate.listing import Listing, WantedChildren
from chiro.enumerate.representation.classes import SYMMETRIES, TABLE
from chiro.enumerate.representation.tables import Table, to_table
from chiro.enumerate.tree.generation_tree import is_tiny
from chiro.model.family import Family, Shard
from chiro.runtime.arguments import checked
from chiro.runtime.errors import InputError
from chiro.runtime.jobs.checkpoint import Tally
from chiro.runtime.jobs.runs import Run

HIGHEST_ORDER = 6

_BASES_A_UNIT = 256
"""They take some seconds at order 6, and far longer than listing their parent's classes."""

_SAMPLE = 30


@checked
def count_chirotopes(
    order: int,
    *,
    shard: tuple[int, int] = (0, 1),
    jobs: int | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    scheduler: str | None = None,
    progress: bool = False,
) -> int:
    """The number of chirotopes of simple projective arrangements, up to order 6.

    Order 6 takes months on one core. It needs a shard, a checkpoint or a scheduler, and else tells what it would cost.

    Args:
        order: The number of double pseudolines.
        shard: `(i, m)` counts only those whose curves but the last form a class in that shard of the order below.
        jobs: The cores to use; by default, all.
        checkpoint: A folder in which the run saves its progress, and from which it resumes.
        scheduler: The address of a Dask scheduler, whose workers do the work.
        progress: Show a bar, if standard error is a terminal.

    >>> count_chirotopes(4)
    2415112
    """
    family, part, run = Family(order), Shard(*shard), Run(jobs, checkpoint, scheduler, progress)
    if order > HIGHEST_ORDER:
        raise InputError(f"chirotopes are counted up to order {HIGHEST_ORDER}, from the classes of the order below")
    if order == HIGHEST_ORDER and part.parts == 1 and not run.is_resumable:
        raise InputError(
            f"by a sample of {_SAMPLE} bases, the chirotopes of order {order} take about {_hours(run):,.0f} CPU hours"
            " on this machine; to count them, give a shard, a checkpoint or a scheduler"
        )
    if order < 3:
        return count_listed(Listing(family, part), run).chirotopes
    bases = Listing(Family(order - 1), part)
    job = bases.job_by_classes(run, f"count {order} --chirotopes --shard {part}", _BASES_A_UNIT)
    return run.tally(job, partial(_over, bases))["chirotopes"]


def _over(bases: Listing, unit: list[WantedChildren]) -> Tally:
    labellings = bases.family.labellings
    counts = (2 * count_new_curves(table).curves * (labellings // group) for table, group in _with_groups(bases, unit))
    return Tally(chirotopes=sum(counts))


def _with_groups(bases: Listing, unit: list[WantedChildren]) -> Iterable[tuple[Table, int]]:
    """The classes of one unit, each with the order of its group."""
    if is_tiny(bases.family):
        yield from ((to_table(base), base.automorphisms().order) for base in bases.tiny())
    for tables, classes, _ in bases.selected(unit) if unit else ():
        yield from ((tables[row[TABLE]], row[SYMMETRIES]) for row in classes.tolist())


def _hours(run: Run) -> float:
    from chiro.enumerate.estimation import estimate

    return round(estimate(HIGHEST_ORDER, sample=_SAMPLE, jobs=run.jobs).cpu_seconds / 3600, -2)
