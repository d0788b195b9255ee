"""The engine for many classes: the atoms of a statement by their kernels, and its gates on whole columns."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from chiro.enumerate.representation.bits import EVERYTHING
from chiro.enumerate.representation.classes import Classes, presented
from chiro.enumerate.representation.tables import Tables, from_table
from chiro.enumerate.selecting.statistics import Curves, values_of
from chiro.enumerate.selecting.words import Answers, have_kernels
from chiro.model.arrangement import Arrangement
from chiro.model.cycles import numbered
from chiro.model.vocabulary import Word
from chiro.runtime.jit import Array, Integers
from chiro.statements.circuit import All, AtLeast, Terms
from chiro.statements.evaluation import failure, number_of
from chiro.statements.statement import Statement

_ENTRIES = 1 << 25
"""A piece of a batch has so few classes that all columns together have about so many entries."""


class Columns:
    """A statement for tables of so many bodies, which are named from 1 in their order."""

    def __init__(self, statement: Statement, bodies: int, curves: Curves) -> None:
        self._statement, self._curves, self._names = statement, curves, numbered(bodies, curves.marked)
        self._unfolded = unfolded = statement.on(numbered(bodies), curves.infinity)
        self._nodes = unfolded.nodes
        self._words = {number: node for number, node in self._nodes.items() if isinstance(node, Word)}
        self._statistics = {number: node for number, node in self._nodes.items() if isinstance(node, str)}
        words = list(self._words.values())
        self.has_kernels = not words or have_kernels(words, bodies, curves)
        self._answers = Answers(words, bodies, curves) if self.has_kernels else None

    def values(self, tables: Tables, classes: Classes) -> Integers:
        """For each class, with a truth value as 0 or 1."""
        if self._answers is None:
            return np.array([number_of(self._statement, one) for one in self._arrangements(tables, classes)], np.int64)
        size, found = 1 + _ENTRIES // (1 + len(self._nodes)), np.empty(len(classes), np.int64)
        for first in range(0, len(classes), size):
            found[first : first + size] = self._of_piece(self._answers, tables, classes[first : first + size])
        return found

    def _of_piece(self, answers: Answers, tables: Tables, classes: Classes) -> Integers:
        columns: dict[int, Array] = dict(zip(self._words, answers.for_all(tables, classes), strict=True))
        statistics = values_of(list(self._statistics.values()), tables, classes, self._curves)
        columns.update(zip(self._statistics, statistics.T, strict=True))

        def total(terms: Terms) -> Integers:
            found = np.zeros(len(classes), np.int64)
            for node, weight in terms:
                found += columns[node] if weight == 1 else weight * columns[node].astype(np.int64)
            return found

        for number, node in self._nodes.items():
            if isinstance(node, All):
                columns[number] = column = np.ones(len(classes), np.bool_)
                for part in node.parts:
                    (np.logical_and if part > 0 else np.greater)(column, columns[abs(part)], out=column)
            elif isinstance(node, AtLeast):
                columns[number] = total(node.terms) >= node.bound
        for fault in self._unfolded.faults:
            if (failing := columns[abs(fault.literal)] == (fault.literal > 0)).any():
                raise failure(fault, next(self._arrangements(tables, classes[failing][:1])))
        return self._unfolded.number.constant + total(self._unfolded.number.terms)

    def _arrangements(self, tables: Tables, classes: Classes) -> Iterator[Arrangement]:
        mask, infinity = self._curves.pseudoline_mask, self._curves.infinity
        for table in presented(tables, classes, 2 * np.arange(tables.shape[1]), EVERYTHING):
            yield from_table(table, self._names, mask, 0 if infinity else None, infinity == ">")


@lru_cache(maxsize=64)
def columns_of(statement: Statement, bodies: int, curves: Curves) -> Columns:
    return Columns(statement, bodies, curves)
