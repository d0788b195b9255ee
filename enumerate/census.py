"""Counting the classes of a family, by the order of their groups.

In general each class is visited, and the total is checked against the number of new curves: both count the
labelled arrangements. Order 5 and the simple pseudolines have faster ways of their own.
"""

import os
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import partial
from math import ceil
from typing import Any

from chiro.enumerate.listing import Listing
from chiro.enumerate.representation.classes import View, batch_of, mass
from chiro.enumerate.representation.tables import Tables
from chiro.enumerate.selecting.selection import CLASSES
from chiro.enumerate.tree.generation_tree import Level, is_tiny, number_of_tables, tiny_classes
from chiro.figures.table_files import content, require_ending
from chiro.formats.patterns import FILTERS, filters_by
from chiro.formats.sheets import Sheet, count_sheet, html_text
from chiro.model.family import FLAGS, Family, Shard
from chiro.runtime.arguments import checked
from chiro.runtime.errors import InputError
from chiro.runtime.files import Location, ending_of, whole_file
from chiro.runtime.jobs.checkpoint import Tally
from chiro.runtime.jobs.runs import Job, Run
from chiro.runtime.keywords import taking
from chiro.runtime.notes import notes

_BY_MASS = (Family(5), Family(5, non_simple=True))


@dataclass(frozen=True)
class Count:
    """The size of a family. `automorphisms` gives, for each order of a group, the classes that have it."""

    order: int
    """The number of double pseudolines."""
    arrangements: int
    """The number of classes."""
    chirotopes: int
    """The number of their chirotopes."""
    automorphisms: dict[int, int]
    rows: tuple[dict[str, int], ...] = field(default=(), repr=False)
    """If statistics were asked for, each combination of their values that occurs, with its classes and chirotopes."""
    by: tuple[str, ...] = field(default=(), repr=False, compare=False)
    """The names of the statistics that were asked for."""
    shard: str | None = field(default=None, repr=False, compare=False)
    """If only a part of the family was counted, which, such as `"0/4"`."""

    @classmethod
    def of(cls, family: Family, groups: dict[int, int]) -> "Count":
        chirotopes = sum(classes * family.labellings // order for order, classes in groups.items())
        return cls(family.order, sum(groups.values()), chirotopes, dict(sorted(groups.items())))

    @classmethod
    def by_statistics(cls, family: Family, by: tuple[str, ...], classes: dict[tuple[int, ...], int]) -> "Count":
        """From the classes by the values of some statistics, and then by the order of their group."""
        groups, parts = Counter[int](), dict[tuple[int, ...], dict[int, int]]()
        for (*values, order), number in sorted(classes.items()):
            groups[order] += number
            parts.setdefault(tuple(values), {})[order] = number
        sizes = ((dict(zip(by, values, strict=True)), cls.of(family, part)) for values, part in parts.items())
        rows = (row | {"arrangements": size.arrangements, "chirotopes": size.chirotopes} for row, size in sizes)
        return replace(cls.of(family, groups), rows=tuple(rows) if by else (), by=by)

    def totals(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("order", "arrangements", "chirotopes", "automorphisms")}

    @checked
    def save(self, path: Location) -> None:
        """Writes the table, or its chart, as `chiro count -o` does.

        Args:
            path: A name in `.csv`, `.tsv`, `.tex`, `.json` or `.jsonl`; for a count by one statistic or two, also in
                `.svg`, `.pdf` or `.png`.
        """
        require_ending(path, self.sheet.by)
        with whole_file(path) as stream:
            stream.writelines(content(self.sheet, ending_of(path)))

    @property
    def sheet(self) -> Sheet:
        """Its rows, as `--json` prints them."""
        by = tuple(self.rows[0])[:-2] if self.rows else self.by  # an older pickle has rows, and no `by`
        part = {"shard": self.shard} if self.shard else {}
        return count_sheet(by, [row | part for row in (self.rows if by else [self.totals()])])

    def _repr_html_(self) -> str:
        return html_text(self.sheet)


@checked
@taking(*FLAGS.values(), *FILTERS.values())
def count(
    order: int,
    *,
    by: str | Iterable[str] = (),
    shard: tuple[int, int] = (0, 1),
    jobs: int | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    scheduler: str | None = None,
    progress: bool = False,
    **keywords: Any,
) -> Count:
    """Counts the isomorphism classes that pass the filters, and their chirotopes.

    With a face at infinity, the chirotopes are the acyclic ones.

    Args:
        order: The number of double pseudolines.
        **keywords: The flags of the family, and the filters.
        by: Names of statistics, which `let` may define. The result's `rows` then hold their joint distribution.
        shard: `(i, m)` counts only part `i`, from 0, of `m`, as `arrangements` cuts it.
        jobs: The cores to use; by default, all.
        checkpoint: A folder in which the run saves its progress, and from which it resumes.
        scheduler: The address of a Dask scheduler, whose workers do the work.
        progress: Show a bar, if standard error is a terminal.

    >>> count(3)
    Count(order=3, arrangements=13, chirotopes=216, automorphisms={1: 1, 2: 5, 4: 2, 6: 2, 12: 1, 24: 2})
    >>> count(3, non_simple=True, mobius=True).arrangements
    59
    >>> count(3, digons=0, by="triangles").rows[0]
    {'triangles': 4, 'arrangements': 1, 'chirotopes': 2}
    >>> count(3, plane=True, where="all(separable([a], bodies - {a}) for a in bodies)").arrangements
    1
    """
    family = Family.of(order, keywords)
    filters, names = filters_by(by, **keywords)
    listing = Listing(family, Shard(*shard), filters=filters, by=names)
    return count_listed(listing, Run(jobs, checkpoint, scheduler, progress))


def count_listed(listing: Listing, run: Run) -> Count:
    """Visits as few classes as the question allows."""
    family, filters, by, is_whole = listing.family, listing.filters, listing.by, listing.shard.parts == 1
    name = f"count {family}{filters} --by {','.join(by) or 'nothing'} --shard {listing.shard}"
    groups = filters.bounds("automorphisms")
    if is_tiny(family) and run.is_resumable:
        notes.warning("a checkpoint or a scheduler has no effect on so few curves, which are counted at once")
    if is_whole and groups.least > 1 and family.projective in _BY_MASS:
        from chiro.enumerate.counting.mass_formula import symmetric_searches

        units = symmetric_searches(family.non_simple, run)
        classes = run.tally(Job(name, units, len(units)), partial(_tally_found, listing)).by_values(CLASSES)
    elif is_whole and not (filters.patterns or filters.where) and {*by, *dict(filters.ranges)} <= {"automorphisms"}:
        whole = count_family(family, run).automorphisms
        classes = {(order,) * (1 + len(by)): number for order, number in whole.items() if order in groups}
    elif is_tiny(family):
        names = *by, "automorphisms"
        classes = Counter(tuple(filters.statistic(one, name) for name in names) for one in listing.tiny())
    else:
        family.require_reach(run.is_resumable or listing.shard.is_slight)
        classes = run.tally(listing.job(run, name), listing.tally).by_values(CLASSES)
    return replace(Count.by_statistics(family, by, classes), shard=None if is_whole else str(listing.shard))


def _tally_found(listing: Listing, search: Callable[[], Tables]) -> Tally:
    batch = batch_of(search(), 0, 1 << View.of(listing.family))
    return listing.selection.tally([listing.selection.passing(batch.tables, batch.classes)])


def count_family(family: Family, run: Run, second_route: bool = False) -> Count:
    """The `second_route` forgoes a faster way and visits all classes, or adds two kinds of curves in reverse order."""
    has_faster_way = _has_faster_way(family)
    if second_route or not has_faster_way:
        family.require_reach(run.is_resumable)
    if second_route and not has_faster_way and not (family.order and family.pseudolines):
        raise InputError("a second route exists for order 5, for simple pseudolines, and for mixed arrangements")
    if is_tiny(family):
        return Count.of(family, Counter(arrangement.automorphisms().order for arrangement in tiny_classes(family)))
    return count_in(family, census(family, 1 << View.of(family), run, second_route))


def _has_faster_way(family: Family) -> bool:
    lines = family.pseudolines
    return family.projective in _BY_MASS or (family.projective == Family(0, pseudolines=lines) and 4 <= lines <= 11)


def count_in(family: Family, tally: Tally) -> Count:
    return Count.of(family, tally.by_value(View.of(family).key))


def census(family: Family, views: int, run: Run, second_route: bool = False) -> Tally:
    """The classes with the curves of a family, in some views, by the order of their groups."""
    level, name = Level.of(family, second_route), f"count {family}"
    views_and_parents = views | 1 << View.PARENT
    # Version 1.0 had a faster way only for simple order 5. Its other checkpoints hold a visit, which then goes on.
    visits = second_route or not _has_faster_way(family) or (family.projective != Family(5) and run.has_begun(name))
    if visits:
        job = parents_job(level, f"{name} --second-route" if second_route else name, run.jobs)
        tally = run.tally(job, partial(level.tally, views_and_parents))
    elif family.order:
        from chiro.enumerate.counting.mass_formula import order_five_by_mass

        return order_five_by_mass(f"{name}, by knots" if family.non_simple else name, family.non_simple, views, run)
    else:
        from chiro.enumerate.counting.pseudolines import count_pseudolines

        tally = count_pseudolines(family.pseudolines, f"{name}, by face sizes", views_and_parents, run)
    confirm_mass(level, tally)
    return tally


def parents_job(level: Level, name: str, jobs: int | None, largest: int = 500) -> Job[Tables]:
    parents = number_of_tables(level.parent)
    size = max(1, min(parents // 400, largest))
    return Job(name, level.parents(size, jobs), ceil(parents / size))


def confirm_mass(level: Level, tally: Tally) -> None:
    """Each class is an extension once for each curve that could be the new one, up to symmetry."""
    by_groups, by_extensions = mass(tally, View.PARENT.key) * level.new_curve.rivals.bit_count(), mass(tally, "curves")
    if by_groups != by_extensions:
        raise AssertionError(f"the sum over groups, {by_groups}, is not the sum over extensions, {by_extensions}")
