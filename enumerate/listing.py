"""The classes of a family, one by one: all, a shard, a sample, or one by its number; and of these, those that pass.

Classes are numbered from 0, parent by parent. With the number of classes for each parent, the *index*, any
one of them is found by extending a single parent. For order 5 the index is recorded in `data/`.

Filters keep the order. A shard is cut from the whole family, and then filtered. A number and a sample count among
the classes that pass.
"""

import csv
import gzip
import random
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate, chain, islice
from math import ceil
from operator import call
from typing import Any, NamedTuple

import numpy as np

from chiro import data
from chiro.enumerate.insertion.curve_insertion import Paths
from chiro.enumerate.representation.bits import EVERYTHING
from chiro.enumerate.representation.classes import Batch, Classes, View, presented
from chiro.enumerate.representation.simple_cycles import presented_cycles
from chiro.enumerate.representation.tables import Table, Tables, from_table
from chiro.enumerate.selecting.selection import Selection
from chiro.enumerate.selecting.statements import columns_of
from chiro.enumerate.selecting.statistics import Curves, Values
from chiro.enumerate.tree.generation_tree import Level, is_tiny, number_of_tables, tiny_classes
from chiro.enumerate.writing.simple_text import SIMPLE_FORMATS, simple_lines
from chiro.enumerate.writing.text import lines
from chiro.formats.arrangements.writing import written
from chiro.formats.patterns import FILTERS, filters_of
from chiro.model.arrangement import Arrangement
from chiro.model.cycles import numbered
from chiro.model.family import FLAGS, Family, Shard
from chiro.model.statistics import require_meaning
from chiro.runtime.arguments import checked
from chiro.runtime.errors import InputError
from chiro.runtime.jit import Integers
from chiro.runtime.jobs.checkpoint import Tally
from chiro.runtime.jobs.progress import with_progress
from chiro.runtime.jobs.runs import Job, Run
from chiro.runtime.keywords import taking
from chiro.runtime.lazy import lazy_answer
from chiro.runtime.notes import notes
from chiro.statements.filters import Filters

INDEX_FILE = "order-5-index.csv.gz"
_ALL = range(1 << 62)
_LARGEST_SAMPLE = 10_000_000
_FEWEST_UNITS = 8
_PARENTS_A_SHARD = 50
"""With so many parents each, shards are of about one size. With fewer, a small family has its classes dealt."""


class WantedChildren(NamedTuple):
    """Which of one parent's classes are wanted, by their numbers among these, in increasing order."""

    parent: Table
    wanted: Sequence[int] = _ALL
    indexed: int | None = None
    """The number of classes that the index promises."""
    paths: Paths | None = None
    """If only the symmetric classes are sought, their paths."""


class Selected(NamedTuple):
    """Some classes, with a row of statistics for each."""

    tables: Tables
    classes: Classes
    values: Values


@dataclass(frozen=True)
class Listing:
    """Some classes of a family: one `shard` of all, of a `sample`, or of the one with the number `index`."""

    family: Family
    shard: Shard = field(default_factory=Shard)
    index: int | None = None
    sample: int | None = None
    seed: int = 0
    filters: Filters = field(default_factory=Filters)
    by: tuple[str, ...] = ()
    """The statistics to give for each class."""

    def __post_init__(self) -> None:
        family = self.family
        self.filters.require_meaning(numbered(family.curves), family.infinity, symmetric=True)
        require_meaning(self.by, family.acyclic)
        if self.index is not None and self.sample is not None:
            raise InputError("ask for one class by its number or for a sample, not both")

    def __str__(self) -> str:
        name = f"enumerate {self.family}{self.filters} --shard {self.shard}"
        if self.sample is not None:
            return f"{name} --sample {self.sample} --seed {self.seed}"
        return name if self.index is None else f"{name} --index {self.index}"

    def arrangements(self, run: Run) -> Iterator[Arrangement]:
        for pieces in run.streams(self.job(run), self._objects):
            for some in pieces:
                yield from some

    def text(self, form: str, compress: bool, unit: list[WantedChildren]) -> Iterator[bytes]:
        """The lines of one unit. Compressed pieces are gzip members, which may follow each other in a file."""
        for text in self._text(form, unit):
            yield gzip.compress(text, 4, mtime=0) if compress else text

    def tally(self, unit: list[WantedChildren]) -> Tally:
        """The classes of one unit, by their statistics."""
        return self.selection.tally((classes, values) for _, classes, values in self.selected(unit))

    def job(self, run: Run, name: str | None = None) -> Job[list[WantedChildren]]:
        """The units of work, under the `name` by which a checkpoint knows them."""
        name = name or str(self)
        if is_tiny(self.family):
            return Job(name, [[]], 1)
        note_the_slow_way(self.filters, self.family)
        count, shard = number_of_tables(self._level.parent), self.shard
        by_parent: Iterator[WantedChildren] = self._all_children(run.jobs)
        if self._is_picking or (self._is_recorded and shard.parts > 1):
            whole = list(by_parent)
            sizes = self._passing(whole, run) if self._is_picking and self.filters else self.sizes(run.jobs)
            chosen = list(self._indexed_children(whole, sizes))
            by_parent, count = iter(chosen), len(chosen)
        elif shard.parts == 1 or count >= _PARENTS_A_SHARD * shard.parts:
            by_parent, count = _parents_dealt(by_parent, count, shard)
        elif self.family.is_small:
            by_parent = _classes_dealt(by_parent, shard)
        elif run.has_begun(name):
            notes.warning(
                f"the checkpoint holds shard {shard} as version 1.1 cut it, and goes on so;"
                " add it only to shards that were begun with that version too"
            )
            by_parent = _classes_dealt(by_parent, shard)
        else:
            name, (by_parent, count) = f"{name}, by parents", _parents_dealt(by_parent, count, shard)
        size = 1 + count // 10_000
        return Job(name, iter(lambda: list(islice(by_parent, size)), []), ceil(count / size))

    def job_by_classes(self, run: Run, name: str, most: int) -> Job[list[WantedChildren]]:
        """For work that takes long on each class. Where the index is recorded, a unit has at most so many classes."""
        if not self._is_recorded:
            return self.job(run, name)
        chosen = list(self._indexed_children(list(self._all_children(run.jobs)), self.sizes(run.jobs)))
        size = min(1 + sum(len(children.wanted) for children in chosen) // _FEWEST_UNITS, most)
        units = (
            [children._replace(wanted=children.wanted[first : first + size])]
            for children in chosen
            for first in range(0, len(children.wanted), size)
        )
        return Job(name, units, sum(ceil(len(children.wanted) / size) for children in chosen))

    def sizes(self, jobs: int | None) -> list[int]:
        """The index: the number of classes of each parent, whatever the filters."""
        if self._is_recorded:
            return [int(row[View.of(self.family).key]) for row in csv.DictReader(data.lines(INDEX_FILE))]

        def size(parent: Tables) -> int:
            return sum(len(batch.classes) for batch in self._level.batches(parent, self._views))

        return list(Run(jobs).results(size, self._level.parents(1, jobs)))

    def tiny(self) -> list[Arrangement]:
        """The classes wanted, of a family that has no parents."""
        classes = tiny_classes(self.family)
        if self._is_picking:
            classes = list(filter(self.filters.passes, classes))
        return [one for number in self._numbers(len(classes)) if self.filters.passes(one := classes[number])]

    def selected(self, unit: list[WantedChildren]) -> Iterator[Selected]:
        """The classes of one unit. Each piece is overwritten by the next."""
        selection = self.selection
        sieve = Selection(replace(self.filters, own=()), (), selection.curves)
        rest = replace(selection, filters=Filters(own=self.filters.own)) if self._is_picking else selection
        for children in unit:
            if (in_parent := selection.found_in_parent(children.parent)) is None:
                continue
            seen = 0
            for tables, classes, _, _ in self._batches(children):
                if self._is_picking:  # numbers count among those that pass
                    classes, _ = sieve.passing(tables, classes, in_parent)
                first, seen = seen, seen + len(classes)
                if own := children.wanted[bisect_left(children.wanted, first) : bisect_left(children.wanted, seen)]:
                    rows = slice(None) if len(own) == len(classes) else _as_array(own) - first
                    yield Selected(tables, *rest.passing(tables, classes[rows], in_parent))
            if children.indexed not in (None, seen):
                raise AssertionError(f"a parent has {seen} classes, and the index says {children.indexed}")

    @property
    def selection(self) -> Selection:
        return Selection(self.filters, self.by, _curves_of(self.family))

    def _all_children(self, jobs: int | None) -> Iterator[WantedChildren]:
        if not (self._is_recorded and self.filters.bounds("automorphisms").least > 1):
            return map(WantedChildren, chain.from_iterable(self._level.parents(256, jobs)))
        from chiro.enumerate.tree.locating import Locator
        from chiro.enumerate.tree.symmetric import searches

        parents = self._level.all_parents(jobs)
        found = Locator(parents).paths(np.concatenate(list(Run(jobs).results(call, searches(parents)))))
        none = next(iter(found.values()))[:0]
        return (WantedChildren(parent, paths=found.get(number, none)) for number, parent in enumerate(parents))

    def _batches(self, children: WantedChildren) -> Iterable[Batch]:
        if children.paths is None:
            return self._level.batches([children.parent], self._views)
        from chiro.enumerate.tree.locating import canonical_children

        return canonical_children(children.parent, self._views).batches(children.paths) if len(children.paths) else ()

    def _passing(self, by_parent: list[WantedChildren], run: Run) -> list[int]:
        """For each parent, the number of classes that pass. It takes a pass over the family."""
        plain = replace(self, filters=replace(self.filters, own=()), by=())
        found = run.here.results(lambda one: sum(len(some.classes) for some in plain.selected([one])), by_parent)
        return list(with_progress(found, len(by_parent), "numbering those that pass" if run.progress else None))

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
        if self.index is not None and not part:
            last = Shard(self.shard.parts - 1, self.shard.parts)
            notes.warning(f"shard {self.shard} is empty: the one class that an index picks goes to shard {last}")
        return numbers[part.start : part.stop]

    def _indexed_children(self, whole: list[WantedChildren], sizes: list[int]) -> Iterator[WantedChildren]:
        numbers = self._numbers(sum(sizes))
        for children, size, end in zip(whole, sizes, accumulate(sizes), strict=True):
            first = end - size
            if not (own := numbers[bisect_left(numbers, first) : bisect_left(numbers, end)]):
                continue
            is_run = own[-1] - own[0] + 1 == len(own)
            wanted = range(own[0] - first, own[-1] - first + 1) if is_run else [k - first for k in own]
            if children.paths is None or self._is_picking:
                yield children._replace(wanted=wanted, indexed=size)
            else:  # a parent at which a shard ends is visited, since its symmetric classes do not know their numbers
                yield children if len(wanted) == size else WantedChildren(children.parent, wanted, size)

    def _objects(self, unit: list[WantedChildren]) -> Iterator[Iterable[Arrangement]]:
        if is_tiny(self.family):
            yield self.tiny()
        infinity = 0 if self.family.affine else None
        for tables in map(self._presented, self.selected(unit) if unit else ()):
            yield (from_table(table, self._names, self._lines_last, infinity, self.family.acyclic) for table in tables)

    def _text(self, form: str, unit: list[WantedChildren]) -> Iterator[bytes]:
        family = self.family
        is_plain = family.projective == Family(family.order) and (form == "triples" or not family.affine)
        if unit and is_plain and form in SIMPLE_FORMATS:
            names = np.array([self._names], np.uint8)
            for tables, classes, _ in self.selected(unit):
                yield simple_lines(presented_cycles(tables, classes), names, form)
        elif unit and form == "cycles":
            for selected in self.selected(unit):
                yield lines(self._presented(selected), self._names, self._lines_last, family.infinity)
        else:
            for some in self._objects(unit):
                yield "".join(f"{written(arrangement, form)}\n" for arrangement in some).encode()

    def _presented(self, selected: Selected) -> Tables:
        return presented(selected.tables, selected.classes, self._level.usual_naming, EVERYTHING)

    @property
    def _level(self) -> Level:
        return Level.of(self.family)

    @property
    def _views(self) -> int:
        return 1 << View.of(self.family)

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
    def _lines_last(self) -> int:
        """The set of the pseudolines, once they are named last."""
        return (1 << len(self._names)) - (1 << self.family.order)


def _curves_of(family: Family) -> Curves:
    return Curves(Level.of(family).new_curve.pseudoline_mask, not family.non_simple, family.marked, family.infinity)


def note_the_slow_way(filters: Filters, family: Family) -> None:
    statements = () if is_tiny(family) else filters.statements
    if not all(columns_of(one, family.curves, _curves_of(family)).has_kernels for one in statements):
        notes.warning("for this family, the statement's words have no kernel, so each class takes some milliseconds")


def _parents_dealt(
    by_parent: Iterator[WantedChildren], count: int, shard: Shard
) -> tuple[Iterator[WantedChildren], int]:
    """A shard's parents out of `count`, and their number. If there are more shards, several split one parent."""
    if shard.parts <= count:
        return islice(by_parent, shard.index, None, shard.parts), len(range(shard.index, count, shard.parts))
    turn, parent = divmod(shard.index, count)
    wanted = _ALL[turn :: len(range(parent, shard.parts, count))]
    return (children._replace(wanted=wanted) for children in islice(by_parent, parent, parent + 1)), 1


def _classes_dealt(by_parent: Iterator[WantedChildren], shard: Shard) -> Iterator[WantedChildren]:
    """Some classes of every parent. The shards are even, but each takes as long as the whole."""
    for number, children in enumerate(by_parent):
        yield children._replace(wanted=_ALL[(shard.index + number) % shard.parts :: shard.parts])


def _as_array(numbers: Sequence[int]) -> Integers:
    return np.arange(numbers.start, numbers.stop, numbers.step) if isinstance(numbers, range) else np.array(numbers)


@checked
@taking(*FLAGS.values(), *FILTERS.values())
def arrangements(
    order: int,
    *,
    shard: tuple[int, int] = (0, 1),
    index: int | None = None,
    sample: int | None = None,
    seed: int = 0,
    jobs: int | None = None,
    **keywords: Any,
) -> Iterator[Arrangement]:
    """One arrangement for each isomorphism class that passes the filters, lazily, in a fixed order.

    Args:
        order: The number of double pseudolines.
        **keywords: The flags of the family, and the filters.
        shard: `(i, m)` gives only part `i`, from 0, of `m`.
        index: Only the class with this number, among those that pass.
        sample: Only so many different classes, uniformly at random among those that pass.
        seed: Decides the sample.
        jobs: The cores to use; by default, all.

    >>> sorted(arrangement.triangles for arrangement in arrangements(3))
    [2, 2, 3, 3, 4, 4, 5, 5, 5, 6, 7, 7, 8]
    >>> [arrangement.digons for arrangement in arrangements(3, automorphisms=24, avoid="C04")]
    [6]
    >>> next(arrangements(5, index=100_000_000)).order
    5
    """
    family = Family.of(order, keywords)
    family.require_reach()
    filters = filters_of(**keywords)
    return lazy_answer(Listing(family, Shard(*shard), index, sample, seed, filters).arrangements(Run(jobs)))
