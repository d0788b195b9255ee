"""Listing models, against truth tables and against a solver that learns.

Many models at once give what each gives alone.
"""

import random
from itertools import product

import numpy as np
import pytest
from pysat.solvers import Solver

from chiro import Arrangement
from chiro.enumerate.representation.tables import table_bytes
from chiro.sat.clauses.builder import Builder
from chiro.sat.clauses.dimacs import deciding_variables
from chiro.sat.clauses.instance import Instance
from chiro.sat.solving import all_models


def listed(clauses, variables, shown):
    return sorted(tuple(row) for batch in all_models.models(clauses, variables, shown) for row in batch.tolist())


@pytest.mark.bounds
def test_against_truth_tables(monkeypatch):
    monkeypatch.setattr(all_models, "_BATCH", 3)
    chance, counts = random.Random(0), set()
    for _ in range(500):
        variables = chance.randint(1, 7)
        shown, literals = chance.randint(0, variables), [*range(-variables, 0), *range(1, variables + 1)]
        sizes = chance.choices(range(5), [1, 10, 60, 60, 30], k=chance.randint(0, 14))
        clauses = [chance.choices(literals, k=size) for size in sizes]  # with repeated and opposite literals
        true = {
            values[:shown]
            for values in product([False, True], repeat=variables)
            if all(any(values[abs(v) - 1] == (v > 0) for v in clause) for clause in clauses)
        }
        assert listed(clauses, variables, shown) == sorted(true)
        counts.add(len(true))
    assert {0, 1, 2, 16} < counts


@pytest.mark.slow
def test_against_a_solver():
    builder, found = Builder((1, 2, 3, 4), False), []
    Instance(builder).require(acyclic=True, given=Arrangement.parse("C22(2,1,3)").chirotope())
    shown = len(deciding_variables(4, False))
    with Solver("minisat22", builder.clauses) as solver:
        while solver.solve():
            found.append(model := solver.get_model()[:shown])
            solver.add_clause([-v for v in model])
    assert len(found) > 1000
    assert listed(builder.clauses, builder.encoding.variables, shown) == sorted(tuple(v > 0 for v in m) for m in found)


@pytest.mark.parametrize("without", [(), ("order",), ("point",), ("tie", "point")], ids=str)
def test_places_against_the_plain_decoding(without):
    builder, chance, models = Builder((1, 2, 3, 4), True, without=without), random.Random(0), []
    wishes = [*builder.ties.variables.values(), *range(1, 220), *range(-220, 0)]
    with Solver("minisat22", [*builder.clauses, *([v, -v] for v in wishes)]) as solver:
        while len(models) < 100:
            if solver.solve(chance.sample(wishes, 12)):
                models.append(solver.get_model())
    found = all_models.places_in(builder, np.array(models) > 0)
    assert (found[:, :, -1] < 12).any()
    for places, model in zip(found, models, strict=True):
        assert places.tobytes() == table_bytes(builder.ties.cycles(builder.encoding.orders(model), model))


@pytest.mark.parametrize(("ties", "expected"), [(False, 216), (True, 1086)])
def test_each_model_comes_once_across_batches(ties, expected, monkeypatch):
    monkeypatch.setattr(all_models, "_BATCH", 54)
    found = np.concatenate(list(all_models.all_models(Instance(Builder((1, 2, 3), ties)))))
    assert len(found) == len(np.unique(found, axis=0)) == expected
