"""The literals of the plane, held against the methods of `Arrangement`."""

import pickle
import random
from itertools import combinations, permutations, product

import pytest
from pysat.solvers import Solver
from support import shuffled, wandered

import chiro
from chiro import Formula
from chiro.model.family import Family

slow = pytest.mark.slow


def questions(names, most):
    """Every question about these bodies, but only a sample of those about lines."""
    lines = []
    for sides in product(range(4), repeat=len(names)):
        left, right, cut = ([n for n, side in zip(names, sides, strict=True) if side == k] for k in range(3))
        lines += [("has_line", left, right, cut), *(("has_line", left, right, c, True) for c in permutations(cut))]
    yield from random.Random(0).sample(lines, min(most, len(lines)))
    for some in (some for size in range(1, len(names) + 1) for some in combinations(names, size)):
        yield from (("has_transversal", some), ("has_transversal", some, True), ("in_convex_position", some))
        yield from (("separable", some[:1], some[1:]), *(("on_hull", body, some) for body in some))
    yield from (("is_free", i, (j, phase)) for i, j in permutations(names, 2) for phase in range(4))
    yield from (("sees", *pair) for pair in combinations(names, 2))


def members(order, non_simple, most):
    if order == 5:
        return [wandered(Family(5, non_simple, acyclic=True), seed, 80) for seed in range(most)]
    return chiro.arrangements(order, non_simple=non_simple, plane=True, sample=most)


@pytest.mark.parametrize(
    ("order", "non_simple", "classes", "lines"),
    [
        (2, False, None, 99),
        (3, False, None, 200),
        pytest.param(3, True, None, 200, marks=slow),
        (3, True, 60, 40),
        (4, False, 40, 100),
        pytest.param(4, False, 200, 1000, marks=slow),
        pytest.param(4, True, 200, 300, marks=slow),
        pytest.param(5, False, 60, 300, marks=slow),
        pytest.param(4, False, None, 60, marks=pytest.mark.exhaustive),
    ],
)
def test_each_literal_is_forced_to_the_answer_of_the_arrangement(order, non_simple, classes, lines):
    formula = Formula(order, non_simple=non_simple, plane=True)
    asked = [(word, rest, getattr(formula, word)(*rest)) for word, *rest in questions(formula.names, lines)]
    some = [shuffled(one, seed) for seed, one in enumerate(members(order, non_simple, classes))]
    fixing = [[formula.has_type(triples[t]) for t in triples] for triples in (one.chirotope() for one in some)]
    with Solver("minisat22", formula.clauses) as solver:
        for one, types in zip(some, fixing, strict=True):
            assert solver.solve(types)
            model = solver.get_model()  # there is no other, as each literal is defined by an equivalence
            for word, rest, literal in asked:
                assert (model[abs(literal) - 1] == literal) == getattr(one, word)(*rest), (one, word, rest)


def separation(n):
    formula = Formula(n, plane=True)
    for body in formula.names:
        for others in combinations(set(formula.names) - {body}, 2):
            formula.add_clause([-formula.separable([body], others)])
    return formula


def test_five_bodies_force_a_line_that_parts_one_from_two():
    assert next(separation(4).arrangements()).directed and not list(separation(5).arrangements())


def test_hadwigers_theorem_needs_the_order():
    def counterexamples(ordered):
        formula = Formula(4, plane=True)
        for three in combinations(formula.names, 3):
            formula.add_clause([formula.has_transversal(three, ordered)])
        formula.add_clause([-formula.has_transversal(formula.names)])
        return formula.arrangements()

    assert not list(counterexamples(True)) and next(counterexamples(False)).transversals == 0


def test_a_model_is_asked_again(monkeypatch):
    formula = separation(4)
    monkeypatch.setattr("chiro.model.plane.lines.has_line", lambda *_: True)
    with pytest.raises(AssertionError, match="wrong value in the model"):
        next(formula.arrangements())


def test_a_formula_of_the_plane_can_be_pickled():
    assert set(pickle.loads(pickle.dumps(separation(4))).arrangements()) == set(separation(4).arrangements())


@pytest.mark.parametrize("order", [0, 1, 2])
def test_the_statistics_of_few_bodies(order):
    (one,) = chiro.generate(order, plane=True, hull=order, free_bitangents=4 * (order // 2))
    assert one.directed and not list(chiro.generate(order, plane=True, hull=order + 1))
