"""Estimating a count that is out of reach, from the extensions of a uniform sample of the order below."""

import time
from itertools import islice
from math import sqrt
from statistics import fmean, stdev
from typing import NamedTuple

from chiro.enumerate.counting.bit_parallel_count import count_new_curves
from chiro.enumerate.insertion.crossing_automaton import crossing_automaton
from chiro.enumerate.insertion.curve_insertion import paths
from chiro.enumerate.listing import Listing
from chiro.enumerate.representation.classes import View
from chiro.enumerate.representation.tables import to_table
from chiro.enumerate.tree.generation_tree import Level
from chiro.model.arrangement import Arrangement
from chiro.model.family import Family
from chiro.runtime.errors import InputError
from chiro.runtime.jobs.progress import with_progress
from chiro.runtime.jobs.runs import Run
from chiro.runtime.jobs.threads import on_threads

_USUAL_SAMPLE = 100


class Estimate(NamedTuple):
    """Each margin is half the width of a 95% confidence interval, by Student's t."""

    sample: int
    chirotopes: float
    chirotopes_margin: float
    arrangements: float
    """Chirotopes over labellings. This leaves out a little for the classes with symmetries."""
    arrangements_margin: float
    cpu_seconds: float
    """For the exact count, by the method that `count` uses for such a family, on this machine."""


def estimate(family: Family, sample: int | None, seed: int, run: Run) -> Estimate:
    """With no `sample`, 100 bases are extended, or all if there are fewer."""
    from scipy.stats import t

    if not 4 <= family.order <= 6 - family.non_simple or (sample is not None and sample < 2):
        raise InputError("an estimate needs an order from 4 to 6, or to 5 with ties, and a sample of 2 or more")
    below = Family(family.order - 1, family.non_simple)
    total = sum(Listing(below).sizes(run.jobs))
    sample = sample or min(_USUAL_SAMPLE, total)
    bases = list(Listing(below, sample=sample, seed=seed).arrangements(run))
    measure = _visited if family.non_simple else _counted
    measure(next(Listing(Family(2)).arrangements(run)))  # compiling is no part of the time
    found = list(with_progress(on_threads(measure, bases, run.jobs), sample, "estimate" if run.progress else None))
    estimates = [
        total * 2 * curves * below.labellings / base.automorphisms().order
        for base, (curves, _) in zip(bases, found, strict=True)
    ]
    mean, margin = (fmean(estimates), float(t.ppf(0.975, sample - 1)) * stdev(estimates) * sqrt(1 / sample - 1 / total))
    seconds = total * fmean(seconds for _, seconds in found)
    return Estimate(sample, mean, margin, mean / family.labellings, margin / family.labellings, seconds)


def _counted(base: Arrangement) -> tuple[int, float]:
    start = time.thread_time()
    return count_new_curves(to_table(base)).curves, time.thread_time() - start


def _visited(base: Arrangement) -> tuple[int, float]:
    """All new curves are counted, but only the first are put through the isomorphism test, to time it."""
    table, start = to_table(base), time.thread_time()
    batches = Level("d" * (base.order + 1), True).batches([table], 1 << View.PROJECTIVE)
    tested = sum(batch.curves for batch in islice(batches, 50))
    seconds = time.thread_time() - start
    curves = sum(map(len, paths(crossing_automaton(table, ties=True), base.order)))
    return curves, seconds * curves / tested
