"""One pass over all simple classes of an order, with some statistics and the classes for each parent."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from chiro.enumerate.census import confirm_mass, parents_job
from chiro.enumerate.representation.bits import EVERYTHING
from chiro.enumerate.representation.classes import ALL_VIEWS, VIEW, Batch, View, confirm_affine_mass, presented
from chiro.enumerate.representation.tables import Table, Tables, from_table
from chiro.enumerate.selecting.statistics import Curves, values_of
from chiro.enumerate.tree.generation_tree import Level
from chiro.model.arrangement import Arrangement
from chiro.model.cycles import numbered
from chiro.runtime.jobs.checkpoint import Tally
from chiro.runtime.jobs.runs import Run


@dataclass
class Survey:
    tally: Tally = field(default_factory=Tally)
    """As in a census, and the classes with each value of each statistic, under the keys of `_key`."""
    examples: dict[tuple[View, str, int], Table] = field(default_factory=dict)
    """For each view, statistic and value, the table of the first class that has it."""
    sizes: list[list[int]] = field(default_factory=list)
    """For each parent, its number of classes in each view."""

    def distribution(self, view: View, statistic: str) -> dict[int, int]:
        return self.tally.by_value(_key(view, statistic))

    def example(self, view: View, statistic: str, value: int) -> Arrangement:
        table, is_affine = self.examples[view, statistic, value], view in (View.MOBIUS, View.ACYCLIC)
        return from_table(table, numbered(len(table)), infinity=0 if is_affine else None, directed=view == View.ACYCLIC)

    def add(self, batch: Batch, names: Sequence[str], views: Sequence[View]) -> None:
        self.tally.update(batch.tally())
        self.tally["curves", batch.parent_symmetries] += batch.curves
        wanted, identity = batch.classes[np.isin(batch.classes[:, VIEW], views)], 2 * np.arange(batch.tables.shape[1])
        values = values_of(names, batch.tables, wanted, Curves())
        for view in views:
            classes = wanted[in_view := wanted[:, VIEW] == view]
            for name, column in zip(names, values[in_view].T, strict=True):
                counts = np.bincount(column)
                for value in counts.nonzero()[0].tolist():
                    self.tally[_key(view, name), value] += int(counts[value])
                    if (view, name, value) not in self.examples:
                        first = classes[column == value][:1]
                        self.examples[view, name, value] = presented(batch.tables, first, identity, EVERYTHING)[0]


def _key(view: View, statistic: str) -> str:
    return f"{view.key} {statistic}"


def survey(order: int, names: Sequence[str], views: Sequence[View], run: Run) -> Survey:
    """The pass over the classes of an order from 3 to 5, with these statistics of those in these views."""
    level, whole = Level("d" * order, False), Survey()
    for pieces in run.streams(
        parents_job(level, f"survey {order}", run.jobs, 4), partial(_survey, level, names, views)
    ):
        for part in pieces:
            whole.tally.update(part.tally)
            whole.examples = part.examples | whole.examples
            whole.sizes += part.sizes
    confirm_mass(level, whole.tally)
    confirm_affine_mass(whole.tally)
    return whole


def _survey(level: Level, names: Sequence[str], views: Sequence[View], parents: Tables) -> list[Survey]:
    part = Survey()
    for parent in parents:
        sizes = np.zeros(len(View), np.int64)
        for batch in level.batches([parent], ALL_VIEWS):
            part.add(batch, names, views)
            sizes += np.bincount(batch.classes[:, VIEW], minlength=len(View))
        part.sizes.append(sizes.tolist())
    return [part]
