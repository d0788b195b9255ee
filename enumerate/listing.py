"""The classes of a family, one by one: all, a shard, a sample, or one by its number.

Classes are numbered from 0, parent by parent. With the number of classes for each parent, the *index*, any
one of them is found by extending a single parent. For order 5 the index is recorded in `data/`.
"""

import csv
import gzip
import random
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, chain, islice
from math import ceil
from typing import NamedTuple

import numpy as np

from chiro import data
from chiro.arrangement import Arrangement
from chiro.cycles import numbered
from chiro.enumerate.lineage import Lineage, is_tiny, number_of_tables, tiny_classes, view_of
from chiro.enumerate.tables import from_table
from chiro.enumerate.text import lines, presented
from chiro.errors import InputError
from chiro.family import Family, Shard
from chiro.formats.records import written
from chiro.jit import Array
from chiro.parallel import on_threads
from chiro.runs import Job, Run

INDEX_FILE = "order-5-index.csv.gz"
_ALL = range(1 << 62)
_LARGEST_SAMPLE = 10_000_000


class Share(NamedTuple):
    """Which of one parent's classes are wanted, by their numbers among these, in increasing order."""

    parent: Array
    wanted: Sequence[int]
    indexed: int | None = None
    """The number of classes that the index promises."""


@dataclass(frozen=True)
class Listing:
    """Some classes of a family: one `shard` of all, of a `sample`, or of the one with the number `index`."""

    family: Family
    shard: Shard = Shard()  # noqa: RUF009 - it is frozen
    index: int | None = None
    sample: int | None = None
    seed: int = 0

    def __post_init__(self) -> None:
        self.family.require_reach()
        if self.index is not None and self.sample is not None:
            raise InputError("ask for one class by its number or for a sample, not both")

    def __str__(self) -> str:
        picks = f" --index {self.index}" if self.sample is None else f" --sample {self.sample} --seed {self.seed}"
        return f"enumerate {self.family} --shard {self.shard}{picks * self._is_picking}"

    def arrangements(self, run: Run) -> Iterator[Arrangement]:
        for pieces in run.streams(self.job(run.jobs), self._tables):
            for tables in pieces:
                yield from self._objects(tables)

    def text(self, form: str, compress: bool, unit: list[Share]) -> Iterator[bytes]:
        """The lines of one unit. Compressed pieces are gzip members, which may follow each other in a file."""
        for tables in self._tables(unit):
            if form == "cycles" and isinstance(tables, np.ndarray):
                star = ">" if self.family.acyclic else "*" * self.family.mobius
                text = lines(tables, self._names, self._thin, star)
            else:
                text = "".join(f"{written(a, form)}\n" for a in self._objects(tables)).encode()
            yield gzip.compress(text, 4, mtime=0) if compress else text

    def job(self, jobs: int | None) -> Job[list[Share]]:
        if is_tiny(self.family):
            return Job(str(self), [[]], 1)
        lineage = Lineage.of(self.family)
        count = number_of_tables(lineage.parent)
        parents = chain.from_iterable(lineage.parents(256, jobs))
        shard = self.shard
        if self._is_picking or (self._is_recorded and shard.parts > 1):
            chosen = list(self._indexed_shares(parents, self.sizes(jobs)))
            shares, count = iter(chosen), len(chosen)
        elif count >= 50 * shard.parts:
            shares = (Share(parent, _ALL) for parent in islice(parents, shard.index, None, shard.parts))
            count = len(range(shard.index, count, shard.parts))
        else:  # too few parents to deal out evenly, so their classes are dealt
            shares = (
                Share(parent, _ALL[(shard.index + number) % shard.parts :: shard.parts])
                for number, parent in enumerate(parents)
            )
        size = 1 + count // 10_000
        return Job(str(self), iter(lambda: list(islice(shares, size)), []), ceil(count / size))

    def _numbers(self, total: int) -> Sequence[int]:
        """The numbers of the classes wanted."""
        numbers: Sequence[int] = range(total)
        if self.index is not None:
            if self.index not in numbers:
                raise InputError(f"there is no class {self.index}: the {total:,} classes are numbered from 0")
            numbers = [self.index]
        if self.sample is not None:
            if not 0 <= self.sample <= min(total, _LARGEST_SAMPLE):
                raise InputError(f"a sample may have at most {min(total, _LARGEST_SAMPLE):,} different classes")
            numbers = sorted(random.Random(self.seed).sample(numbers, self.sample))
        part = self.shard.of(len(numbers))
        return numbers[part.start : part.stop]

    def _indexed_shares(self, parents: Iterable[Array], sizes: list[int]) -> Iterator[Share]:
        numbers = self._numbers(sum(sizes))
        for parent, size, end in zip(parents, sizes, accumulate(sizes), strict=True):
            first = end - size
            if own := numbers[bisect_left(numbers, first) : bisect_left(numbers, end)]:
                run = own[-1] - own[0] + 1 == len(own)
                wanted = range(own[0] - first, own[-1] - first + 1) if run else [k - first for k in own]
                yield Share(parent, wanted, size)

    def sizes(self, jobs: int | None) -> list[int]:
        """The index: the number of classes of each parent."""
        if self._is_recorded:
            return [int(row[view_of(self.family).name.lower()]) for row in csv.DictReader(data.lines(INDEX_FILE))]
        lineage, views = Lineage.of(self.family), 1 << view_of(self.family)

        def size(parent: Array) -> int:
            return sum(len(brood.classes) for brood in lineage.broods(parent, views))

        return list(on_threads(size, lineage.parents(1, jobs), jobs))

    def _tables(self, unit: list[Share]) -> Iterator[Array | list[Arrangement]]:
        if is_tiny(self.family):
            classes = tiny_classes(self.family)
            yield [classes[number] for number in self._numbers(len(classes))]
            return
        lineage = Lineage.of(self.family)
        doubles_first = sorted(range(len(lineage.kinds)), key=lambda curve: "dpm".index(lineage.kinds[curve]))
        naming = 2 * np.argsort(doubles_first)
        for parent, wanted, indexed in unit:
            seen = 0
            for brood in lineage.broods([parent], 1 << view_of(self.family)):
                first, seen = seen, seen + len(brood.classes)
                if own := wanted[bisect_left(wanted, first) : bisect_left(wanted, seen)]:
                    rows = np.arange(own.start, own.stop, own.step) if isinstance(own, range) else np.array(own)
                    yield presented(brood.tables, brood.classes[rows - first], naming, -1)
            if indexed not in (None, seen):
                raise AssertionError(f"a parent has {seen} classes, and the recorded index says {indexed}")

    def _objects(self, tables: Array | list[Arrangement]) -> Iterable[Arrangement]:
        if isinstance(tables, list):
            return tables
        names, thin, infinity = self._names, self._thin, 0 if self.family.affine else None
        return (from_table(table, names, thin, infinity, self.family.acyclic) for table in tables)

    @property
    def _is_picking(self) -> bool:
        return self.index is not None or self.sample is not None

    @property
    def _is_recorded(self) -> bool:
        return self.family.projective == Family(5)

    @property
    def _names(self) -> tuple[int, ...]:
        return numbered(self.family.curves, self.family.marked)

    @property
    def _thin(self) -> int:
        return (1 << len(self._names)) - (1 << self.family.order)


def arrangements(
    order: int,
    *,
    non_simple: bool = False,
    full: bool = False,
    mobius: bool = False,
    acyclic: bool = False,
    marked: bool = False,
    pseudolines: int = 0,
    shard: tuple[int, int] = (0, 1),
    index: int | None = None,
    sample: int | None = None,
    seed: int = 0,
    jobs: int | None = None,
) -> Iterator[Arrangement]:
    """One arrangement for each isomorphism class of `order` double pseudolines, lazily, in a fixed order.

    They are simple and projective unless `non_simple` allows ties, `full` asks that no face lies in every disc,
    `mobius` adds a face at infinity, `acyclic` adds that and a common way round, `marked` adds a pseudoline
    inside one strip, or `pseudolines` adds so many pseudolines. `index` picks one class by its number, `sample`
    so many uniformly at random, and `shard=(i, m)` part `i` of `m`.

    >>> sorted(arrangement.triangles for arrangement in arrangements(3))
    [2, 2, 3, 3, 4, 4, 5, 5, 5, 6, 7, 7, 8]
    >>> next(arrangements(5, index=100_000_000)).order
    5
    """
    family = Family(order, non_simple, full, mobius, acyclic, marked, pseudolines)
    return Listing(family, Shard(*shard), index, sample, seed).arrangements(Run(jobs))
