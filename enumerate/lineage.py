"""The chain of families that leads to a given one, a curve at a time, from the arrangements of two curves."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from chiro import faces
from chiro.arrangement import Arrangement
from chiro.checkpoint import Tally
from chiro.enumerate.adoption import SYMMETRIES, VIEW, Brood, Step, View, broods
from chiro.enumerate.labelling import automorphisms, new_desk
from chiro.enumerate.tables import to_table
from chiro.family import Family
from chiro.jit import Array
from chiro.parallel import streams_on_threads

DOUBLE, PSEUDOLINE, MARK = "d", "p", "m"

_SEEDS = {
    "": "empty",
    "d": "1:",
    "p": "1: pseudoline",
    "dm": "1:; m:",
    "dd": "1: +2 +2 -2 -2; 2: +1 +1 -1 -1",
    "dp": "1: +2 -2; 2: +1 +1 -1 -1",
    "pp": "1: +2 -2; 2: +1 -1",
}


def view_of(family: Family) -> View:
    if family.affine:
        return View.ACYCLIC if family.acyclic else View.MOBIUS
    return View.FULL if family.full else View.PROJECTIVE


def is_tiny(family: Family) -> bool:
    """Whether a family is at the start of its lineage, or has no strip for its mark."""
    return family.curves + family.marked <= 2 or (family.marked and not family.order)


def tiny_classes(family: Family) -> list[Arrangement]:
    if family.full or (family.marked and not family.order):
        return []
    seed = Arrangement.parse(_SEEDS[Lineage.of(family).kinds])
    if not family.affine:
        return [seed]
    found = []
    for face in sorted(faces.outer_faces(seed), key=sorted):
        for way in (0, 1):
            coherent = seed.renamed(tuple(2 * curve + ((curve in face) ^ way) for curve in seed.curves))
            found.append(replace(coherent, infinity=frozenset(), directed=family.acyclic))
    return list({arrangement.canonical(): arrangement for arrangement in reversed(found)}.values())[::-1]


@dataclass(frozen=True)
class Lineage:
    """The kinds of the curves, in the order in which they are added."""

    kinds: str
    ties: bool

    @classmethod
    def of(cls, family: Family, other_way: bool = False) -> "Lineage":
        """The rarer kind comes last: each class is met once for each curve of that kind."""
        runs = [DOUBLE * family.order, PSEUDOLINE * family.pseudolines]
        if (family.pseudolines > family.order) != other_way:
            runs.reverse()
        return cls("".join(runs) + MARK * family.marked, family.non_simple)

    @property
    def parent(self) -> "Lineage":
        return Lineage(self.kinds[:-1], self.ties)

    @property
    def step(self) -> Step:
        thin = sum(1 << curve for curve, kind in enumerate(self.kinds) if kind != DOUBLE)
        rivals = sum(1 << curve for curve, kind in enumerate(self.kinds) if kind == self.kinds[-1])
        return Step(thin, self.ties, self.kinds[-1] == MARK, rivals)

    def broods(self, parents: Iterable[Array], views: int) -> Iterator[Brood]:
        """The classes that have these parents."""
        step, desk = self.step, new_desk(len(self.kinds) - 1)
        for parent in parents:
            yield from broods(parent, automorphisms(parent, step.thin, desk), step, views)

    def tables(self, jobs: int | None = 1) -> Iterator[Array]:
        """One table for each class, pencils included, in batches."""
        if len(self.kinds) == 2:
            seed = Arrangement.parse(_SEEDS["".join(sorted(self.kinds))])
            yield to_table(seed.renamed((2, 0)) if self.kinds == "pd" else seed)[None]
        else:
            for pieces in streams_on_threads(self._children, self.parents(16, jobs), jobs, 64):
                yield from pieces

    def _children(self, parents: Array) -> Iterator[Array]:
        return (brood.tables.copy() for brood in self.broods(parents, 0))

    def parents(self, size: int, jobs: int | None = 1) -> Iterator[Array]:
        """The tables of the parent family, `size` at a time."""
        rest = None
        for batch in self.parent.tables(jobs):
            batch = batch if rest is None else np.concatenate((rest, batch))
            whole = len(batch) - len(batch) % size
            yield from (batch[first : first + size] for first in range(0, whole, size))
            rest = batch[whole:]
        if rest is not None and len(rest):
            yield rest

    def tally(self, views: int, parents: Array) -> Tally:
        """The classes with these parents by view and group order, and the new curves by the parent's order."""
        found: Tally = Counter()
        for brood in self.broods(parents, views):
            found.update(tally_of(brood))
            found[f"curves {brood.parent_symmetries}"] += brood.curves
        return found


def tally_of(brood: Brood) -> Tally:
    counts = np.bincount(brood.classes[:, SYMMETRIES] * len(View) + brood.classes[:, VIEW])
    keys = np.flatnonzero(counts).tolist()
    return Counter({f"{View(key % len(View)).name.lower()} {key // len(View)}": int(counts[key]) for key in keys})


def by_order(tally: Tally, what: str) -> dict[int, int]:
    """The entries `what k` of a tally, by `k`."""
    rows = (key.rpartition(" ") for key in tally)
    return dict(sorted((int(k), tally[f"{name} {k}"]) for name, _, k in rows if name == what))


@cache
def number_of_tables(lineage: Lineage) -> int:
    """The size of `lineage.tables()`."""
    return sum(map(len, lineage.tables(None)))
