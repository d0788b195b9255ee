"""Estimating a count that is out of reach, from the extensions of a uniform sample of the order below.

A base has many extensions if its *parts*, the arrangements of all its curves but one, have many. There are few classes
of parts, and the mass formula gives the sum of their extensions over all bases, exactly. So we see by how much the
sample misses that sum, and correct the estimate accordingly. This is the regression estimator of survey sampling.
"""

import time
from collections.abc import Callable, Sequence
from itertools import islice
from math import sqrt
from statistics import fmean
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from chiro.enumerate.counting.bit_parallel_count import count_new_curves
from chiro.enumerate.insertion.crossing_automaton import crossing_automaton
from chiro.enumerate.insertion.curve_insertion import paths
from chiro.enumerate.listing import Listing
from chiro.enumerate.representation.bits import below
from chiro.enumerate.representation.canonical_labelling import label
from chiro.enumerate.representation.classes import View
from chiro.enumerate.representation.tables import Table, new_tables, rename, to_table
from chiro.enumerate.representation.workspace import new_workspace
from chiro.enumerate.selecting.subarrangements import restrict
from chiro.enumerate.tree.generation_tree import Level
from chiro.model.family import Family
from chiro.runtime.arguments import checked
from chiro.runtime.errors import InputError
from chiro.runtime.jobs.progress import with_progress
from chiro.runtime.jobs.runs import Run

_USUAL_SAMPLE = 100

LEAST_TO_CORRECT = 200
"""A smaller sample is not corrected. Its slopes would be too uncertain, and the parts would cost more than it does."""

Floats = NDArray[np.float64]


class Estimate(NamedTuple):
    """A sampled count. Each margin is half the width of a 95% confidence interval, by Student's t."""

    order: int
    sample: int
    """The number of classes that were extended."""
    chirotopes: float
    chirotopes_margin: float
    arrangements: float
    """Chirotopes over labellings. This leaves out a little for the classes with symmetries."""
    arrangements_margin: float
    cpu_seconds: float
    """For the exact count, by the method that `count` uses for such a family, on this machine."""


class Measured(NamedTuple):
    """Of one class."""

    curves: int
    seconds: float
    chirotopes: int

    @property
    def extended(self) -> int:
        """The chirotopes of the next order that begin with one of its own."""
        return 2 * self.curves * self.chirotopes


@checked
def estimate(
    order: int,
    *,
    non_simple: bool = False,
    sample: int | None = None,
    seed: int = 0,
    jobs: int | None = None,
    progress: bool = False,
) -> Estimate:
    """Estimates the numbers of classes and chirotopes, from the extensions of random classes of the order below.

    Args:
        order: The number of double pseudolines: 4 to 6, or to 5 with ties.
        non_simple: Allow three curves through one point.
        sample: The number of classes to extend; by default 100, or all if there are fewer.
        seed: Decides the sample.
        jobs: The cores to use; by default, all.
        progress: Show a bar, if standard error is a terminal.

    >>> round(estimate(4).chirotopes)
    2415112
    """
    family, run = Family(order, non_simple), Run(jobs, progress=progress)
    if not 4 <= family.order <= 6 - family.non_simple or (sample is not None and sample < 2):
        raise InputError("an estimate needs an order from 4 to 6, or to 5 with ties, and a sample of 2 or more")
    lower = Family(family.order - 1, family.non_simple)
    total = sum(Listing(lower).sizes(run.jobs))
    sample = sample or min(_USUAL_SAMPLE, total)
    bases, found = measured(Listing(lower, sample=sample, seed=seed), run)
    excess = excess_of(lower, total, bases, found, run) if sample >= LEAST_TO_CORRECT else np.empty((sample, 0))
    count, margin = extrapolated(np.array([base.extended for base in found], float), excess, total)
    seconds = total * fmean(base.seconds for base in found)
    return Estimate(order, sample, count, margin, count / family.labellings, margin / family.labellings, seconds)


def extrapolated(values: Floats, excess: Floats, total: int) -> tuple[float, float]:
    """The sum over all `total` classes of what has these values on a uniform sample, and the margin of that sum.

    Each column of `excess` has, for the same sample, a quantity whose mean over all classes is 0.
    """
    from scipy.stats import t

    centred, size = excess - excess.mean(axis=0), len(values)
    varies = np.ptp(excess, axis=0) > 0
    slopes = np.linalg.lstsq(centred[:, varies], values - values.mean())[0]
    corrected, freedom = values - excess[:, varies] @ slopes, size - 1 - len(slopes)
    spread = sqrt(((corrected - corrected.mean()) ** 2).sum() / freedom)
    return total * float(corrected.mean()), total * float(t.ppf(0.975, freedom)) * spread * sqrt(1 / size - 1 / total)


def excess_of(family: Family, total: int, bases: Sequence[Table], found: Sequence[Measured], run: Run) -> Floats:
    """For each base, by how much two numbers exceed their means over the `total` classes of its family.

    One is its number of chirotopes. The other is that times the number of curves that extend one of its parts.
    """
    order = family.order
    parts, of_parts = measured(Listing(Family(order - 1, family.non_simple)), run)
    work, (part, image) = new_workspace(order - 1), new_tables(2, order - 1)

    def form(table: Table, curves: int) -> bytes:
        restrict(table, curves, part)
        label(part, 0, work)
        rename(part, work.namings[0], image)
        return bytes(image)

    curves = {form(table, below(order - 1)): one.curves for table, one in zip(parts, of_parts, strict=True)}
    own = [
        (one.chirotopes, one.chirotopes * sum(curves[form(base, below(order) ^ 1 << k)] for k in range(order)))
        for base, one in zip(bases, found, strict=True)
    ]
    sums = sum(one.extended for one in of_parts), order * sum(one.extended * one.curves for one in of_parts)
    excess: Floats = np.array(own, float) - np.array(sums, float) / total
    return excess


def measured(listing: Listing, run: Run) -> tuple[list[Table], list[Measured]]:
    family, tables = listing.family, list(map(to_table, listing.arrangements(run)))
    extend: Callable[[Table], tuple[int, float]] = _visited if family.non_simple else _counted
    extend(to_table(next(Listing(Family(2)).arrangements(run))))  # compiling is no part of the time

    def measure(table: Table) -> Measured:
        return Measured(*extend(table), family.labellings // label(table, 0, new_workspace(len(table))))

    title = f"extending order {family.order}" if run.progress else None
    return tables, list(with_progress(run.here.results(measure, tables), len(tables), title))


def _counted(base: Table) -> tuple[int, float]:
    start = time.thread_time()
    return count_new_curves(base).curves, time.thread_time() - start


def _visited(base: Table) -> tuple[int, float]:
    """All new curves are counted, but only the first are put through the isomorphism test, to time it."""
    start = time.thread_time()
    batches = Level("d" * (len(base) + 1), True).batches([base], 1 << View.PROJECTIVE)
    tested = sum(batch.curves for batch in islice(batches, 50))
    seconds = time.thread_time() - start
    curves = sum(map(len, paths(crossing_automaton(base, ties=True), len(base))))
    return curves, seconds * curves / tested
