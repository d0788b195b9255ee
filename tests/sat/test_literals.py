"""Python's operators on literals mean what they seem to mean, or get a note."""

import copy
import json
import operator
import pickle
from functools import reduce
from itertools import combinations, permutations

import numpy as np
import pytest
from pysat.solvers import Solver

from chiro import Formula, InputError

EVERY = list(Formula(3, plane=True).arrangements())


def words(subject):
    return subject.has_transversal([1, 2, 3]), subject.separable([1], [2, 3]), subject.sees(1, 2)


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        (lambda a, b, c: ~b, lambda a, b, c: not b),
        (lambda a, b, c: ~-~(-1 * b), lambda a, b, c: b),
        (lambda a, b, c: ~(b * -1), lambda a, b, c: b),
        (lambda a, b, c: a & ~b, lambda a, b, c: a and not b),
        (lambda a, b, c: ~a | ~c, lambda a, b, c: not (a and c)),
        (lambda a, b, c: ~(int(b) | ~c) ^ a, lambda a, b, c: (not (b or not c)) != a),
        (lambda a, b, c: a & a & ~a | b, lambda a, b, c: b),
        (lambda a, b, c: ~copy.deepcopy(b) & ~pickle.loads(pickle.dumps(c)), lambda a, b, c: not (b or c)),
    ],
)
def test_operators_are_logic(written, meant, caplog):
    formula = Formula(3, plane=True)
    formula.add_clause(written(*words(formula)))
    found = list(formula.arrangements())
    assert sorted(found) == sorted(one for one in EVERY if meant(*words(one))) and not caplog.text


def test_the_tilde_gives_no_false_no():
    formula = Formula(4, plane=True)
    formula.add_clause([formula.has_transversal([1, 2, 3])])
    formula.add_clause([~formula.separable([1], [2, 3])])
    assert not formula.solve().arrangement.separable([1], [2, 3])


def test_a_literal_is_an_integer(caplog):
    formula = Formula(3, plane=True)
    a, b, _ = words(formula)
    assert json.loads(json.dumps([a, ~b])) == [int(a), -int(b)] and f"{a} {a!r}" == f"{int(a)} {int(a)}"
    with Solver("minisat22", formula.clauses) as solver:
        solver.add_clause([~a])
        assert solver.solve([b]) and solver.get_model()[abs(a) - 1] == ~a
    formula.add_clause(np.array([a, b]))
    assert not caplog.text


@pytest.mark.parametrize(
    ("habit", "note"),
    [
        (lambda a, b: a and b, "takes every literal for true"),
        (lambda a, b: a or b, "takes every literal for true"),
        (lambda a, b: a if any([a, b]) else b, "takes every literal for true"),
        (lambda a, b: 1 - b, "arithmetic"),
        (lambda a, b: -sum([a, ~b, ~b, b, b]), "arithmetic"),
        (lambda a, b: ~np.array([-a])[0], "not given out"),
    ],
)
def test_a_habit_that_runs_gets_a_note(habit, note, caplog):
    formula = Formula(2)
    a, b, _ = (formula.new_variable() for _ in range(3))
    formula.add_clause([habit(a, b)])
    assert note in caplog.text


@pytest.mark.parametrize("habit", [lambda a, b: not a, operator.eq, lambda a, b: a + b <= 1, lambda a, b: a & True])
def test_pythons_own_truth_value_is_refused_with_the_remedy(habit):
    formula = Formula(2)
    with pytest.raises(InputError, match="write ~a for `not a`"):
        formula.add_clause([habit(formula.new_variable(), formula.new_variable())])


def test_a_literal_of_another_formula_counts_only_if_it_means_the_same():
    one, same, other = (Formula(3, plane=True) for _ in range(3))
    a, b, _ = words(one)
    same.add_clause([operator.and_(*words(same)[:2]), a & b, a, one.cyclic(1, (2, 0), (3, 0), (2, 1))])
    other.sees(2, 3), other.sees(1, 3), other.sees(1, 2)
    for use in (lambda: other.add_clause([a]), lambda: other.sees(1, 2) | b):
        with pytest.raises(InputError, match="belongs to another formula"):
            use()


@pytest.mark.parametrize("whole", [True, False])
def test_combined_literals_are_renamed_with_the_curves(whole, caplog):
    formula = Formula(4, plane=True)
    pairs = list(permutations(formula.names, 2))[not whole :]
    formula.add_clause(
        reduce(operator.or_, (formula.on_hull(i, formula.names) & ~formula.sees(i, j) for i, j in pairs))
    )
    for three in combinations(formula.names, 3):
        formula.add_clause(formula.has_transversal(three) ^ formula.in_convex_position(three))
    formula.break_symmetry()
    formula.solve()
    assert caplog.messages == [] if whole else "left unbroken" in caplog.text
