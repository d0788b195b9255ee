"""Filters, applied to batches of classes in the kernels."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from math import prod

import numpy as np

from chiro.enumerate.representation.classes import SYMMETRIES, Classes
from chiro.enumerate.representation.tables import MOST_CURVES, Table, Tables
from chiro.enumerate.selecting.face_statistics import TRANSVERSALS, face_counts
from chiro.enumerate.selecting.statements import Columns, columns_of
from chiro.enumerate.selecting.statistics import Curves, Values, values_of
from chiro.enumerate.selecting.subarrangements import Catalogue, catalogues
from chiro.model.statistics import STATISTICS
from chiro.runtime.errors import InputError
from chiro.runtime.jobs.checkpoint import Tally
from chiro.statements.filters import Filters
from chiro.statements.statement import Statement

CLASSES = "classes"
"""In a tally: the classes that pass, by the values of some statistics and then by the order of their group."""

_AVOIDED = 1
"""The bit of the patterns to avoid. Each set of patterns to contain has one of the bits above."""

_MOST_TO_CONTAIN = 60
_ONE_CLASS = np.zeros((1, 4), np.int32)


@dataclass(frozen=True)
class Selection:
    """Filters on tables with such curves, and the statistics that are to be given for those that pass."""

    filters: Filters
    by: tuple[str, ...]
    curves: Curves

    def __post_init__(self) -> None:
        if len(self.filters.contain) > _MOST_TO_CONTAIN:
            raise InputError(f"at most {_MOST_TO_CONTAIN} patterns can each be asked for; a file may hold any number")

    def found_in_parent(self, parent: Table) -> int | None:
        """The bits of the patterns that all its children contain, or `None` if none of them can pass."""
        found, mask = 0, self.curves.pseudoline_mask
        for catalogue in self._catalogues(len(parent)):
            if not catalogue.needs_face:
                found |= int(catalogue.found_in(parent[None], _ONE_CLASS, mask, len(parent))[0])
        # A line that cuts all bodies cuts those of the parent.
        needs_line = self.filters.bounds("transversals").least > 0
        if found & _AVOIDED or (needs_line and not face_counts(parent[None], mask)[0, TRANSVERSALS]):
            return None
        return found

    def passing(self, tables: Tables, classes: Classes, in_parent: int | None = None) -> tuple[Classes, Values]:
        """The classes that pass, and a row of the statistics `by` for each.

        If they have one parent, with the patterns `in_parent`, only the subarrangements with the last curve are tried.
        """
        if not (self.filters or self.by):
            return classes, classes[:, :0]
        names = [name for name in dict.fromkeys((*self.by, *dict(self.filters.ranges))) if name in STATISTICS]
        values = values_of(names, tables, classes, self.curves)
        for name, bounds in self.filters.ranges:
            column = values[:, names.index(name)]
            within = (column >= bounds.least) & (bounds.most is None or column <= bounds.most)
            classes, values = classes[within], values[within]
        if self.filters.patterns:
            found, curves = np.full(len(classes), in_parent or 0), tables.shape[1] - self.curves.marked
            for catalogue in self._catalogues(curves):
                last = 0 if in_parent is None or catalogue.needs_face else 1 << (tables.shape[1] - 1)
                found |= catalogue.found_in(tables, classes, self.curves.pseudoline_mask, curves, last)
            within = found == (2 << len(self.filters.contain)) - 1 - _AVOIDED
            classes, values = classes[within], values[within]
        for statement in self.filters.where:
            kept = self.columns(statement, tables.shape[1]).values(tables, classes).nonzero()[0]
            classes, values = classes[kept], values[kept]
        if not self.filters.own:
            return classes, values[:, : len(self.by)]
        columns = dict(zip(names, values.T, strict=True))
        for name, statement in self.filters.own:
            columns[name] = self.columns(statement, tables.shape[1]).values(tables, classes)
        return classes, np.array([columns[name] for name in self.by]).T

    def columns(self, statement: Statement, curves: int) -> Columns:
        """For tables of so many curves, a mark included."""
        return columns_of(statement, curves - self.curves.marked, self.curves)

    def tally(self, selected: Iterable[tuple[Classes, Values]]) -> Tally:
        """Of what `passing` has given. The values of a class are packed into one number, since those sort fast.

        Each piece is used before the next is asked for, which may overwrite it.
        """
        kind, width = np.int64 if self.filters.own else np.int16, len(self.by) + 1
        pieces = [np.vstack((values.T, classes[:, SYMMETRIES]), dtype=kind) for classes, values in selected]
        columns = np.hstack([np.empty((width, 0), kind), *pieces])
        least = columns.min(axis=1, initial=0, keepdims=True)
        radices = (columns.max(axis=1, initial=0) - least[:, 0] + 1).tolist()
        if prod(radices) < 1 << 62:
            keys, counts = np.unique(np.ravel_multi_index(tuple(columns - least), radices), return_counts=True)
            found = np.array(np.unravel_index(keys, radices)) + least
        else:
            found, counts = np.unique(columns, axis=1, return_counts=True)
        rows: list[list[int]] = found.T.tolist()
        return Tally({(CLASSES, *row): number for row, number in zip(rows, counts.tolist(), strict=True)})

    def _catalogues(self, curves: int) -> list[Catalogue]:
        return [one for one in _catalogues_of(self.filters) if one.order <= curves]


@lru_cache(maxsize=2)
def _catalogues_of(filters: Filters) -> list[Catalogue]:
    bits = dict.fromkeys(filters.avoid, _AVOIDED)
    for number, patterns in enumerate(filters.contain, start=1):
        bits |= {pattern: bits.get(pattern, 0) | 1 << number for pattern in patterns}
    return catalogues({pattern: bit for pattern, bit in bits.items() if pattern.order <= MOST_CURVES})
