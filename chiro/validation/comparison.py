"""One comparison of the two engines: the extensions of one labelled base, by insertion and by SAT."""

import random
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from chiro.enumerate.representation.bits import EVERYTHING
from chiro.enumerate.representation.classes import AGAINST, TABLE, View, presented
from chiro.enumerate.representation.tables import from_table, new_tables, to_table
from chiro.enumerate.selecting.selection import Selection
from chiro.enumerate.selecting.statistics import Curves
from chiro.enumerate.tree.canonical_augmentation import NewCurve, children
from chiro.model.arrangement import Arrangement
from chiro.model.cycles import Cycle, SideCycles, numbered
from chiro.model.notation import cycles_text
from chiro.runtime.jit import Array
from chiro.sat.clauses.builder import Builder
from chiro.sat.clauses.instance import Instance
from chiro.sat.solving.all_models import all_models
from chiro.statements.filters import Filters
from chiro.statements.statement import Statement

SHOWN = 5
"""The differences that are kept, on each side."""

_SLICES = 8


@dataclass(frozen=True)
class Outcome:
    enumerated: int
    sat: int
    only_enumerated: list[str]
    only_sat: list[str]
    tables: Array | None
    """The solver's models, if they were asked for."""


@dataclass(frozen=True)
class Comparison:
    """A base on the names from 1 but `new`. With a `slice_seed`, only a few cycles of one curve are tried."""

    base: Arrangement
    new: int
    ties: bool
    acyclic: bool
    without: tuple[str, ...] = ()
    slice_seed: int | None = None
    keep_models: bool = False
    where: tuple[Statement, ...] = ()
    """Each engine keeps only the extensions for which these hold."""

    def outcome(self) -> Outcome:
        order = self.base.order + 1
        instance = Instance(builder := Builder(numbered(order), self.ties, without=self.without))
        instance.require(acyclic=self.acyclic, given=self.base.chirotope(), filters=Filters(where=self.where))
        curve = self.base.names[0] - 1
        slices: list[list[int]] = [[]]
        if self.slice_seed is None:
            tables = np.concatenate(list(self._inserted()))
        else:
            tables, cycles = self._sliced(curve)
            slices = [builder.ties.has_cycle(curve, cycle) for cycle in cycles]
        models = (model for assumed in slices for batch in all_models(instance, assumed) for model in batch)
        # Clauses that are too weak may have models without end, and a few too many are proof enough.
        solved = Counter(model.tobytes() for model in islice(models, 2 * len(tables) + 1000))
        cut_short = next(models, None) is not None
        threaded = Counter(table.tobytes() for table in tables)
        return Outcome(
            threaded.total(),
            solved.total(),
            [_text(table, order) for table in islice(threaded - solved, 0 if cut_short else SHOWN)],
            [_text(table, order) for table in islice(solved - threaded, SHOWN)],
            np.frombuffer(b"".join(solved), np.int8).reshape(-1, order, 4 * order + 1) if self.keep_models else None,
        )

    def _inserted(self) -> Iterator[Array]:
        """The tables of all labelled extensions."""
        old = self.base.order
        naming = 2 * np.array([*(name - 1 for name in self.base.names), self.new - 1])
        view = View.ACYCLIC if self.acyclic else View.PARENT
        no_symmetry = np.arange(0, 2 * old, 2)[None]
        yield new_tables(0, old + 1)
        for batch in children(to_table(self.base), no_symmetry, NewCurve(0, self.ties, False, 1 << old), 1 << view):
            classes = batch.classes[batch.classes[:, AGAINST] & (1 << old) - 1 == 0]
            yield self._passing(presented(batch.tables, classes, naming, EVERYTHING))
            if not self.acyclic:
                classes[:, AGAINST] = 1 << old
                yield self._passing(presented(batch.tables, classes, naming, EVERYTHING))

    def _passing(self, tables: Array) -> Array:
        if not self.where:
            return tables
        classes = np.zeros((len(tables), 4), np.int32)
        classes[:, TABLE] = np.arange(len(tables))
        selection = Selection(Filters(where=self.where), (), Curves(0, not self.ties, False, ">" * self.acyclic))
        return tables[selection.passing(tables, classes)[0][:, TABLE]]

    def _sliced(self, curve: int) -> tuple[Array, list[Cycle]]:
        """The extensions that share a curve's cycle with one of a few random ones, and those cycles."""
        chance, every = random.Random(self.slice_seed), replace(self, where=())._inserted()
        picks = [tables[chance.randrange(len(tables))].copy() for tables in every if len(tables)]
        picks = chance.sample(picks, min(_SLICES, len(picks)))
        rows = np.array([table[curve] for table in picks])
        every = replace(self, where=())._inserted()
        kept = [tables[(tables[:, None, curve] == rows).all(2).any(1)] for tables in every]
        return self._passing(np.concatenate(kept)), list({from_table(t, numbered(len(t))).cycles[curve] for t in picks})


def _text(table: bytes, order: int) -> str:
    cycles: SideCycles = from_table(np.frombuffer(table, np.int8).reshape(order, -1), numbered(order))
    return cycles_text(cycles)
