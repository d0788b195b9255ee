"""One pass over all simple classes of an order, with their face statistics and the classes for each parent."""

from collections import Counter
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from chiro.arrangement import Arrangement
from chiro.checkpoint import Tally
from chiro.cycles import numbered
from chiro.enumerate.adoption import TABLE, VIEW, Brood, View
from chiro.enumerate.census import ALL_VIEWS, confirm_mass, parents_job
from chiro.enumerate.lineage import Lineage, tally_of
from chiro.enumerate.statistics import STATISTICS, statistics
from chiro.enumerate.tables import from_table
from chiro.enumerate.text import presented
from chiro.jit import Array
from chiro.runs import Run


@dataclass
class Survey:
    tally: Tally = field(default_factory=Counter)
    """As in a census, and the classes with each value of each statistic: `mobius digons 3`."""
    examples: dict[str, Array] = field(default_factory=dict)
    """For each of those values, the table of the first class that has it."""
    sizes: list[list[int]] = field(default_factory=list)
    """For each parent, its number of classes in each view."""

    def example(self, key: str) -> Arrangement:
        table = self.examples[key]
        return from_table(table, numbered(len(table)), infinity=0 if key.startswith("mobius") else None)

    def add(self, brood: Brood) -> None:
        self.tally.update(tally_of(brood))
        self.tally[f"curves {brood.parent_symmetries}"] += brood.curves
        values, identity = statistics(brood.tables), 2 * np.arange(brood.tables.shape[1])
        for view in (View.PROJECTIVE, View.MOBIUS):
            classes = brood.classes[brood.classes[:, VIEW] == view]
            for name, column in zip(STATISTICS, values[classes[:, TABLE]].T, strict=True):
                for value, number in enumerate(np.bincount(column).tolist()):
                    if number:
                        key = f"{view.name.lower()} {name} {value}"
                        self.tally[key] += number
                        if key not in self.examples:
                            self.examples[key] = presented(brood.tables, classes[column == value], identity, -1)[
                                0
                            ].copy()


def survey(order: int, run: Run) -> Survey:
    """The pass over the classes of an order from 3 to 5."""
    lineage, whole = Lineage("d" * order, False), Survey()
    for pieces in run.streams(parents_job(lineage, f"survey {order}", run.jobs, 4), partial(_survey, lineage)):
        for part in pieces:
            whole.tally.update(part.tally)
            whole.examples = part.examples | whole.examples
            whole.sizes += part.sizes
    confirm_mass(lineage, whole.tally)
    return whole


def _survey(lineage: Lineage, parents: Array) -> list[Survey]:
    part = Survey()
    for parent in parents:
        sizes = np.zeros(len(View), np.int64)
        for brood in lineage.broods([parent], ALL_VIEWS):
            part.add(brood)
            sizes += np.bincount(brood.classes[:, VIEW], minlength=len(View))
        part.sizes.append(sizes.tolist())
    return [part]
