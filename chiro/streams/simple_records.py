"""Consecutive records that the compiled reader has taken, and the answers to them."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from chiro.enumerate.representation.classes import SYMMETRIES, TABLE
from chiro.enumerate.representation.simple_cycles import CycleBatch
from chiro.enumerate.representation.tables import Tables
from chiro.enumerate.selecting.selection import Selection
from chiro.enumerate.selecting.statistics import Curves
from chiro.enumerate.writing.simple_text import Names, simple_lines
from chiro.model.cycles import Naming, numbered
from chiro.model.plane.transversals import least_turn
from chiro.model.symmetry import Group
from chiro.queries.facts import Facts, assembled, listed_statistics
from chiro.statements.filters import Filters
from chiro.streams.invariants import Forms, canonical_forms, faces_of, tables_of


@dataclass(frozen=True, eq=False)
class SimpleRecords:
    """Simple projective arrangements of one order, with names of one digit."""

    cycles: CycleBatch
    names: Names

    def lines(self, form: str, before: str = "", after: str = "\n") -> bytes:
        return simple_lines(self.cycles, self.names, form, before, after)

    def only(self, rows: NDArray[np.int32] | list[int]) -> "SimpleRecords":
        return SimpleRecords(self.cycles[rows], self.names[rows])

    def canonical(self) -> list[str]:
        names = np.array([numbered(self._order)], np.uint8)
        return simple_lines(self._forms.cycles, names, "cycles").decode().splitlines()

    def has_acyclic(self) -> bool:
        return bool(faces_of(self._tables, self.cycles).acyclic.any())

    def passing(self, filters: Filters, by: tuple[str, ...]) -> tuple["SimpleRecords", list[list[int]]]:
        """Those that pass, and the values of some statistics for each."""
        classes = np.zeros((len(self.cycles), 4), np.int32)
        classes[:, TABLE] = np.arange(len(classes))
        if "automorphisms" in (*by, *dict(filters.ranges)):
            classes[:, SYMMETRIES] = self._forms.symmetries
        classes, values = Selection(filters, by, Curves()).passing(self._tables, classes)
        return self.only(classes[:, TABLE]), values.tolist()

    def facts(self) -> Iterator[Facts]:
        order, faces = self._order, faces_of(self._tables, self.cycles)
        owners = np.repeat(np.arange(len(self.cycles)), faces.transversals)
        met = map(_least_cyclic, map(tuple, self.names[owners[:, None], faces.permutations].tolist()))
        namings = map(tuple, self._forms.namings.tolist())
        columns = (
            column.tolist() for column in (faces.full, faces.acyclic, faces.transversals, self._forms.symmetries)
        )
        sizes = map(_face_sizes, faces.sizes.view(f"S{faces.sizes.shape[1]}")[:, 0].tolist())
        listed = listed_statistics(in_plane=False)
        statistics = (dict(zip(listed, values, strict=True)) for values in self.passing(Filters(), listed)[1])
        rows = zip(*columns, statistics, sizes, self.canonical(), strict=True)
        for row, (full, acyclic, transversals, symmetries, values, by_size, canonical) in enumerate(rows):
            group = (
                _group(tuple(self.names[row].tolist()), tuple(islice(namings, symmetries))) if symmetries > 1 else None
            )
            yield assembled(order, 0, True, full, acyclic, group, values, by_size, islice(met, transversals), canonical)

    @property
    def _order(self) -> int:
        return int(self.cycles.shape[1])

    @cached_property
    def _tables(self) -> Tables:
        return tables_of(self.cycles)

    @cached_property
    def _forms(self) -> Forms:
        return canonical_forms(self._tables, self.cycles)


@lru_cache(maxsize=1 << 16)
def _face_sizes(counts: bytes) -> dict[int, int]:
    return {size: count for size, count in enumerate(counts) if count}


@lru_cache(maxsize=1 << 12)
def _least_cyclic(names: tuple[int, ...]) -> tuple[int, ...]:
    return least_turn(names, cyclic=True)


@lru_cache(maxsize=1 << 12)
def _group(names: tuple[int, ...], canonical_namings: tuple[Naming, ...]) -> Group:
    return Group.from_namings(names, list(canonical_namings))
