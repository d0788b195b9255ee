"""The tree in which the parent of a class is the class without its last curve. The root has two curves."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from chiro.enumerate.representation.bits import mask_of
from chiro.enumerate.representation.canonical_labelling import group_of
from chiro.enumerate.representation.classes import Batch, confirm_affine_mass, with_both_affine
from chiro.enumerate.representation.tables import NamingRow, Table, Tables, to_table
from chiro.enumerate.representation.workspace import new_workspace
from chiro.enumerate.tree.canonical_augmentation import NewCurve, children
from chiro.model.arrangement import Arrangement
from chiro.model.faces import outer_faces
from chiro.model.family import Family
from chiro.runtime.jobs.checkpoint import Tally
from chiro.runtime.jobs.runs import Run

KINDS = DOUBLE_KIND, PSEUDOLINE_KIND, MARK_KIND = "d", "p", "m"
"""The kinds of curves, in the order in which they are named."""

_ROOTS = {
    "": "empty",
    "d": "1:",
    "p": "1: pseudoline",
    "dm": "1:; m:",
    "dd": "1: +2 +2 -2 -2; 2: +1 +1 -1 -1",
    "dp": "1: +2 -2; 2: +1 +1 -1 -1",
    "pp": "1: +2 -2; 2: +1 -1",
}
"""Up to two curves can lie in only one way, by the definition of an arrangement."""


def is_tiny(family: Family) -> bool:
    """Whether a family is at the root of its tree, or has no strip for its mark."""
    return family.curves + family.marked <= 2 or (family.marked and not family.order)


def tiny_classes(family: Family) -> list[Arrangement]:
    if family.full or (family.marked and not family.order):
        return []
    root = Arrangement.parse(_ROOTS[Level.of(family).kinds])
    if not family.affine:
        return [root]
    found = []
    for face in sorted(outer_faces(root), key=sorted):
        for way in (0, 1):
            coherent = root.renamed(tuple(2 * curve + ((curve in face) ^ way) for curve in root.curves))
            found.append(replace(coherent, infinity=frozenset(), directed=family.acyclic))
    return list({arrangement.canonical(): arrangement for arrangement in reversed(found)}.values())[::-1]


@dataclass(frozen=True)
class Level:
    """One level of a tree: the kinds of its curves, in the order in which they are added."""

    kinds: str
    ties: bool

    @classmethod
    def of(cls, family: Family, other_way: bool = False) -> "Level":
        """The rarer kind comes last: each class is met once for each curve of that kind."""
        runs = [DOUBLE_KIND * family.order, PSEUDOLINE_KIND * family.pseudolines]
        if (family.pseudolines > family.order) != other_way:
            runs.reverse()
        return cls("".join(runs) + (MARK_KIND if family.marked else ""), family.non_simple)

    @property
    def parent(self) -> "Level":
        return Level(self.kinds[:-1], self.ties)

    @property
    def new_curve(self) -> NewCurve:
        pseudolines = mask_of(curve for curve, kind in enumerate(self.kinds) if kind != DOUBLE_KIND)
        rivals = mask_of(curve for curve, kind in enumerate(self.kinds) if kind == self.kinds[-1])
        return NewCurve(pseudolines, self.ties, self.kinds[-1] == MARK_KIND, rivals)

    @property
    def usual_naming(self) -> NamingRow:
        """The naming that puts the double pseudolines first."""
        by_kind = sorted(range(len(self.kinds)), key=lambda curve: KINDS.index(self.kinds[curve]))
        return 2 * np.argsort(by_kind)

    def batches(self, parents: Iterable[Table], views: int) -> Iterator[Batch]:
        """The classes that have these parents."""
        curve, work = self.new_curve, new_workspace(len(self.kinds) - 1)
        for parent in parents:
            yield from children(parent, group_of(parent, curve.pseudoline_mask, work), curve, views)

    def tables(self, jobs: int | None = 1) -> Iterator[Tables]:
        """One table for each class, pencils included, in batches."""
        if len(self.kinds) == 2:
            root = Arrangement.parse(_ROOTS["".join(sorted(self.kinds))])
            yield to_table(root.renamed((2, 0)) if self.kinds == "pd" else root)[None]
        else:
            for pieces in Run(jobs).pieces(self._tables_under, self.parents(16, jobs)):
                yield from pieces

    def _tables_under(self, parents: Tables) -> Iterator[Tables]:
        return (batch.tables.copy() for batch in self.batches(parents, 0))

    def parents(self, size: int, jobs: int | None = 1) -> Iterator[Tables]:
        """The tables of the level above, `size` at a time."""
        rest = None
        for batch in self.parent.tables(jobs):
            batch = batch if rest is None else np.concatenate((rest, batch))
            whole = len(batch) - len(batch) % size
            yield from (batch[first : first + size] for first in range(0, whole, size))
            rest = batch[whole:]
        if rest is not None and len(rest):
            yield rest

    def all_parents(self, jobs: int | None = 1) -> Tables:
        """The tables of the level above, in one array."""
        return np.concatenate(list(self.parent.tables(jobs)))

    def tally(self, views: int, parents: Tables) -> Tally:
        """The classes with these parents by view and group order, and the new curves by the parent's order."""
        found = Tally()
        for batch in self.batches(parents, with_both_affine(views)):
            found.update(batch.tally())
            found["curves", batch.parent_symmetries] += batch.curves
        confirm_affine_mass(found)
        return found


@cache
def number_of_tables(level: Level) -> int:
    """The size of `level.tables()`."""
    return sum(map(len, level.tables(None)))
