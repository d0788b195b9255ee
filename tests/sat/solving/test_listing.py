"""Many models at once give what each gives alone."""

import random

import numpy as np
import pytest
from pysat.solvers import Solver

from chiro.enumerate.representation.tables import table_bytes
from chiro.sat.clauses.builder import Builder
from chiro.sat.solving import backtracking, listing


@pytest.mark.parametrize("without", [(), ("order",), ("point",), ("tie", "point")], ids=str)
def test_places_against_the_plain_decoding(without):
    builder, chance, models = Builder((1, 2, 3, 4), True, without=without), random.Random(0), []
    wishes = [*builder.ties.variables.values(), *range(1, 220), *range(-220, 0)]
    with Solver("minisat22", [*builder.clauses, *([v, -v] for v in wishes)]) as solver:
        while len(models) < 100:
            if solver.solve(chance.sample(wishes, 12)):
                models.append(solver.get_model())
    found = listing.places_in(builder, np.array(models) > 0)
    assert (found[:, :, -1] < 12).any()
    for places, model in zip(found, models, strict=True):
        assert places.tobytes() == table_bytes(builder.ties.cycles(builder.encoding.orders(model), model))


@pytest.mark.parametrize(("ties", "expected"), [(False, 216), (True, 1086)])
def test_each_model_comes_once_across_batches(ties, expected, monkeypatch):
    monkeypatch.setattr(backtracking, "_BATCH", 54)
    found = np.concatenate(list(listing.all_models(Builder((1, 2, 3), ties))))
    assert len(found) == len(np.unique(found, axis=0)) == expected
