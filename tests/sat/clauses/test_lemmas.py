"""Every lemma follows from the axioms, and holds for the arrangements that the enumerator and geometry give."""

import pytest
from pysat.solvers import Solver
from support import wandered
from support.examples import counterclockwise

from chiro import arrangements
from chiro.model.cycles import numbered
from chiro.model.family import Family
from chiro.sat.clauses import lemmas
from chiro.sat.clauses.builder import Builder
from chiro.sat.clauses.encoding import flat
from chiro.sat.clauses.instance import Instance

slow = pytest.mark.slow


def axioms_and_lemmas(order, non_simple=False):
    Instance(builder := Builder(numbered(order), non_simple)).require(acyclic=True)
    assert not builder.lemmas_added
    return builder, [*lemmas.of_the_plane(builder.encoding), *lemmas.of_hulls(builder.encoding)]


@pytest.mark.parametrize(
    ("order", "non_simple"),
    [(3, False), (3, True), (4, False), *(pytest.param(*c, marks=slow) for c in [(4, True), (5, False)])],
)
def test_the_solver_derives_each_lemma(order, non_simple):
    """No lemma has more than five bodies, and a part of an acyclic arrangement is acyclic."""
    builder, found = axioms_and_lemmas(order, non_simple)
    with Solver("cadical195", builder.clauses) as solver:
        for clause in found:
            assert not solver.solve([-literal for literal in clause]), clause
            solver.add_clause(clause)
        assert solver.solve([-literal for literal in found[-1][1:]])


@pytest.mark.parametrize(
    ("order", "most"), [(3, None), pytest.param(4, 1500, marks=slow), pytest.param(6, 20, marks=slow)]
)
def test_the_lemmas_hold_for_arrangements_that_no_solver_has_made(order, most):
    builder, found = axioms_and_lemmas(order)
    family = Family(order, acyclic=True)
    some = (
        arrangements(order, plane=True, sample=most) if order < 6 else (wandered(family, k, 200) for k in range(most))
    )
    with Solver("minisat22", builder.clauses + found) as solver:
        for one in map(counterclockwise, some):
            fixed = (builder.encoding.fixing(curve, flat(cycle)) for curve, cycle in enumerate(one.cycles))
            assert solver.solve([literal for literals in fixed for literal in literals]), one
