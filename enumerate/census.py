"""Counting the classes of a family, by the order of their groups.

In general each class is visited, and the total is checked against the number of new curves: both count the
labelled arrangements. At order 5 the new curves are only counted. Every class without symmetries accounts for
the same number of them, so it is enough to visit the few that have symmetries.
"""

import os
from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from math import ceil

from chiro.checkpoint import Tally
from chiro.enumerate.adoption import View, brood_of
from chiro.enumerate.labelling import automorphisms, new_desk
from chiro.enumerate.lineage import Lineage, by_order, is_tiny, number_of_tables, tally_of, tiny_classes, view_of
from chiro.errors import InputError
from chiro.family import Family
from chiro.jit import Array
from chiro.runs import Job, Run

ALL_VIEWS = (1 << len(View)) - 1


@dataclass(frozen=True)
class Count:
    """The size of a family. `automorphisms` gives, for each order of a group, the classes that have it."""

    order: int
    arrangements: int
    chirotopes: int
    automorphisms: dict[int, int]

    @classmethod
    def of(cls, family: Family, groups: dict[int, int]) -> "Count":
        chirotopes = sum(classes * family.labellings // order for order, classes in groups.items())
        return cls(family.order, sum(groups.values()), chirotopes, groups)


def count(
    order: int,
    *,
    non_simple: bool = False,
    full: bool = False,
    mobius: bool = False,
    acyclic: bool = False,
    marked: bool = False,
    pseudolines: int = 0,
    jobs: int | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    scheduler: str | None = None,
    progress: bool = False,
) -> Count:
    """Counts the isomorphism classes of simple arrangements of `order` double pseudolines, and their chirotopes.

    The flags change the family, as for `arrangements`. With `mobius` or `acyclic`, the chirotopes are the acyclic
    ones. A run resumes from its `checkpoint` folder, and uses Dask if given the address of a `scheduler`.

    >>> count(3)
    Count(order=3, arrangements=13, chirotopes=216, automorphisms={1: 1, 2: 5, 4: 2, 6: 2, 12: 1, 24: 2})
    >>> count(3, non_simple=True, mobius=True).arrangements
    59
    """
    family = Family(order, non_simple, full, mobius, acyclic, marked, pseudolines)
    return count_family(family, Run(jobs, checkpoint, scheduler, progress))


def count_family(family: Family, run: Run, second_route: bool = False) -> Count:
    """The `second_route` visits all classes of order 5, or adds the two kinds of curves in the other order."""
    family.require_reach(resumable=bool(run.checkpoint or run.scheduler))
    if second_route and family.projective != Family(5) and not (family.order and family.pseudolines):
        raise InputError("a second route exists for simple arrangements of order 5, and for mixed arrangements")
    if is_tiny(family):
        groups = Counter(arrangement.automorphisms().order for arrangement in tiny_classes(family))
        return Count.of(family, dict(sorted(groups.items())))
    return count_in(family, census(family, 1 << view_of(family), run, second_route))


def count_in(family: Family, tally: Tally) -> Count:
    return Count.of(family, by_order(tally, view_of(family).name.lower()))


def census(family: Family, views: int, run: Run, second_route: bool = False) -> Tally:
    """The classes with the curves of a family, in some views, by the order of their groups."""
    lineage, name = Lineage.of(family, second_route), f"count {family}{' --second-route' * second_route}"
    if family.projective == Family(5) and not second_route:
        return _by_mass(lineage, name, views, run)
    tally = run.tally(parents_job(lineage, name, run.jobs), partial(lineage.tally, views | 1 << View.PARENT))
    confirm_mass(lineage, tally)
    return tally


def parents_job(lineage: Lineage, name: str, jobs: int | None, largest: int = 500) -> Job[Array]:
    parents = number_of_tables(lineage.parent)
    size = max(1, min(parents // 400, largest))
    return Job(name, lineage.parents(size, jobs), ceil(parents / size))


def _mass(tally: Tally, what: str) -> Fraction:
    """The sum over some classes of one over the order of the group."""
    return sum((Fraction(number, order) for order, number in by_order(tally, what).items()), Fraction())


def confirm_mass(lineage: Lineage, tally: Tally) -> None:
    """Each class is an extension once for each curve that could be the new one, up to symmetry."""
    by_groups, by_extensions = (_mass(tally, "parent") * lineage.step.rivals.bit_count(), _mass(tally, "curves"))
    if by_groups != by_extensions:
        raise AssertionError(f"the sum over groups, {by_groups}, is not the sum over extensions, {by_extensions}")


def _by_mass(lineage: Lineage, name: str, views: int, run: Run) -> Tally:
    (bases,) = lineage.parents(1 << 20, run.jobs)
    units = [(bases, True), *((bases[first : first + 16], False) for first in range(0, len(bases), 16))]
    tally = run.tally(Job(name, units, len(units)), partial(_weigh, views))
    outer_faces = _mass(tally, "outer faces")
    masses = {
        View.PROJECTIVE: _mass(tally, "curves"),
        View.FULL: _mass(tally, "full curves"),
        View.MOBIUS: outer_faces,
        View.ACYCLIC: 2 * outer_faces,
    }
    for view, mass in masses.items():
        if views >> view & 1:
            plain = mass / 5 - _mass(tally, view.name.lower())
            if plain.denominator != 1:
                raise AssertionError(f"{plain} classes are left without symmetries")
            tally[f"{view.name.lower()} 1"] += int(plain)
    return tally


def _weigh(views: int, unit: tuple[Array, bool]) -> Tally:
    """The classes with symmetries, or the numbers of new curves of some bases."""
    from chiro.enumerate.counting import count_extensions
    from chiro.enumerate.symmetric import symmetric_of_order_five

    bases, symmetric = unit
    if symmetric:
        return tally_of(brood_of(symmetric_of_order_five(bases), 0, views))
    tally: Tally = Counter()
    desk = new_desk(4)
    for base in bases:
        order, found = len(automorphisms(base, 0, desk)), count_extensions(base, views >= 1 << View.FULL)
        tally[f"curves {order}"] += found.curves
        tally[f"full curves {order}"] += found.full
        tally[f"outer faces {order}"] += found.outer_faces
    return tally
