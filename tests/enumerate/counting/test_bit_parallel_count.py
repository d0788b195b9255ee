"""Counting new curves, against visiting them."""

from collections import Counter

import numpy as np
import pytest
from support import PAIR, database, wandered
from support.kernels import labelled_extensions

from chiro import Arrangement
from chiro.enumerate.counting.bit_parallel_count import count_new_curves
from chiro.enumerate.insertion.crossing_automaton import crossing_automaton
from chiro.enumerate.insertion.curve_insertion import paths
from chiro.enumerate.representation.classes import View
from chiro.enumerate.representation.tables import to_table
from chiro.model.family import Family


@pytest.mark.bounds
def test_counting_without_visiting():
    for base in [Arrangement.parse(PAIR), *database(3), *database(4)[::1300]]:
        views = Counter()
        for batch in labelled_extensions(base, 1 << View.PARENT | 1 << View.FULL | 1 << View.MOBIUS):
            views.update(dict(enumerate(np.bincount(batch.classes[:, 1]).tolist())))
        assert count_new_curves(to_table(base), True) == (
            views[View.PARENT],
            views[View.FULL],
            views[View.MOBIUS],
        )


@pytest.mark.bounds
def test_counting_without_visiting_at_order_five():
    table = to_table(wandered(Family(5)))
    assert count_new_curves(table).curves == sum(map(len, paths(crossing_automaton(table), 5)))


@pytest.mark.slow
def test_counting_beyond_order_five():
    """The faces and edges no longer fit in a word, and many states fill several bundles."""
    table = to_table(wandered(Family(6)))
    assert count_new_curves(table).curves == sum(map(len, paths(crossing_automaton(table), 6)))
