"""A counter is forced to the sum."""

import random
from itertools import product

import pytest
from pysat.solvers import Solver

from chiro.sat.clauses import counters
from chiro.sat.clauses.encoding import Encoding


@pytest.mark.parametrize("seed", range(12))
def test_each_bound_against_the_sum(seed):
    chance, encoding = random.Random(seed), Encoding(0)
    weights, cap = [chance.choice([1, 1, 2, 7]) for _ in range(seed % 7)], chance.randrange(1, 14)
    parts = [[(weight, encoding.new_variable())] for weight in weights]
    total = counters.total(encoding, parts, cap)
    bounds = {bound: counters.at_least(encoding, total, bound) for bound in range(-1, cap + 1)}
    with Solver("minisat22", encoding.clauses) as solver:
        for signs in product((1, -1), repeat=len(weights)):
            given = [sign * variable for variable, sign in enumerate(signs, start=1)]
            reached = sum(weight for weight, sign in zip(weights, signs, strict=True) if sign > 0)
            for bound, literal in bounds.items():
                assert [solver.solve([*given, x]) for x in (literal, -literal)] == [reached >= bound, reached < bound]
