"""The kernel of each word. Most ask whether some tangent passes a test, and share the one of `tangents`."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, lru_cache, reduce
from itertools import combinations, pairwise
from operator import and_
from typing import Any, NamedTuple

import numpy as np

from chiro.enumerate.representation.bits import EVERYTHING, mask_of
from chiro.enumerate.representation.classes import TABLE, Classes, presented
from chiro.enumerate.representation.tables import MOST_CURVES, Tables
from chiro.enumerate.selecting.plane_statistics import free_ones
from chiro.enumerate.selecting.statistics import Curves
from chiro.enumerate.selecting.subarrangements import Catalogue, catalogues, named_catalogue
from chiro.enumerate.selecting.tangents import MOST_BODIES, MOST_IN_ORDER, Kinds, Test, Tests
from chiro.model.subarrangements import Patterns
from chiro.model.vocabulary import Forms, Free, Line, OnHull, Sight, Transversal, Types, Word
from chiro.runtime.jit import Booleans, Integers


class OnTangents(NamedTuple):
    """A word holds if each of these tests is passed by some tangent."""

    tests: list[Test]
    is_ordered: bool = False
    """Whether they look at the order in which the bodies are cut."""


def _holds(sets: Integers, bodies: Iterable[int]) -> Booleans:
    found: Booleans = ~sets & mask_of(bodies) == 0
    return found


def _line(word: Line) -> OnTangents:
    steps = list(pairwise(word.cutting)) if word.ordered else []

    def test(kinds: Kinds) -> Booleans:
        sides = _holds(kinds.left, word.left) & _holds(kinds.right, word.right) & _holds(kinds.cut, word.cutting)
        return reduce(and_, (kinds.places[j] < kinds.places[k] for j, k in steps), sides)

    return OnTangents([lambda tangents: tangents.some_line(test)], bool(steps))


def _on_hull(word: OnHull) -> OnTangents:
    def test(body: int) -> Test:
        return lambda tangents: (tangents.own == body) & _holds(tangents.away.left, word.among)

    return OnTangents(list(map(test, word.bodies)))


def _sight(word: Sight) -> OnTangents:
    def test(kinds: Kinds) -> Booleans:
        first, last = kinds.places[word.one], kinds.places[word.other]
        clear = (~_holds(kinds.cut, [k]) | (place <= first) | (last <= place) for k, place in enumerate(kinds.places))
        found: Booleans = reduce(and_, clear, _holds(kinds.cut, (word.one, word.other)) & (first < last))
        return found

    return OnTangents([lambda tangents: tangents.some_line(test)], True)


class _Batch:
    """Some classes, with what several words need of them."""

    def __init__(self, tables: Tables, classes: Classes, curves: Curves) -> None:
        self.tables, self.classes, self.points = tables, classes, curves.pseudoline_mask

    @cached_property
    def free(self) -> Booleans:
        return free_ones(self.tables, self.classes)

    @cached_property
    def oriented(self) -> tuple[Tables, Classes]:
        """A table for each class, in which no curve runs against its face at infinity."""
        classes = np.zeros_like(self.classes)
        classes[:, TABLE] = np.arange(len(classes))
        return presented(self.tables, self.classes, 2 * np.arange(self.tables.shape[1]), EVERYTHING), classes


def _types(word: Types, batch: _Batch) -> Booleans:
    found = np.ones(len(batch.classes), np.bool_)
    for curves, kind in word.triples:
        found &= _named(kind.cycles).found_on(*batch.oriented, batch.points, [mask_of(curves)]) != 0
    return found


def _forms(word: Forms, batch: _Batch) -> Booleans:
    found = np.zeros(len(batch.classes), np.bool_)
    for catalogue in _catalogues(word.patterns):
        subsets = list(map(mask_of, combinations(word.among, catalogue.order)))
        found |= catalogue.found_on(batch.tables, batch.classes, batch.points, subsets) != 0
    return found


_named = lru_cache(maxsize=1086)(named_catalogue)


@lru_cache(maxsize=64)
def _catalogues(patterns: Patterns) -> list[Catalogue]:
    return catalogues({pattern: 1 for pattern in patterns if pattern.order <= MOST_CURVES})


ON_TANGENTS: dict[type[Word], Callable[[Any], OnTangents]] = {
    Line: _line,
    Transversal: lambda word: _line(Line((), (), word.cutting, False)),
    OnHull: _on_hull,
    Sight: _sight,
}
KERNELS: dict[type[Word], Callable[[Any, _Batch], Booleans]] = {
    Free: lambda word, batch: batch.free[word.curve, word.crossing],
    Types: _types,
    Forms: _forms,
}
"""Each word is in one of these two tables."""


def have_kernels(words: Iterable[Word], bodies: int, curves: Curves) -> bool:
    found = [ON_TANGENTS[type(word)](word) for word in words if type(word) in ON_TANGENTS]
    if any(one.is_ordered for one in found):
        return bodies <= MOST_IN_ORDER and curves.simple and not curves.pseudoline_mask and not curves.marked
    return not curves.marked and (bodies <= MOST_BODIES or not found)


class Answers:
    """To some words that `have_kernels`."""

    def __init__(self, words: Sequence[Word], bodies: int, curves: Curves) -> None:
        self._words, self._curves = words, curves
        self._rows: dict[Word, slice] = {}
        tests, is_ordered = list[Test](), False
        for word in (word for word in words if type(word) in ON_TANGENTS):
            own = ON_TANGENTS[type(word)](word)
            self._rows[word] = slice(len(tests), len(tests) + len(own.tests))
            tests, is_ordered = tests + own.tests, is_ordered or own.is_ordered
        mirror = tuple(2 * curve + 1 for curve in range(bodies))
        is_chiral = any(word.renamed(mirror) != word for word in self._rows)
        self._tests = Tests(tests, bodies, curves.pseudoline_mask, is_ordered, is_chiral) if tests else None

    def for_all(self, tables: Tables, classes: Classes) -> list[Booleans]:
        """For each word in turn, whether it holds for each class."""
        batch = _Batch(tables, classes, self._curves)
        passed = self._tests.passed(tables, classes) if self._tests else np.empty((0, len(classes)), np.bool_)

        def answer(word: Word) -> Booleans:
            if (rows := self._rows.get(word)) is None:
                return KERNELS[type(word)](word, batch)
            found: Booleans = passed[rows.start] if rows.stop == rows.start + 1 else np.logical_and.reduce(passed[rows])
            return found

        return list(map(answer, self._words))
