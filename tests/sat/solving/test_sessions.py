"""Every solver, and its time limit."""

import time
from types import SimpleNamespace

import pytest

import chiro
from chiro import TimeLimit, generate
from chiro.model.cycles import numbered
from chiro.runtime.errors import Deadline
from chiro.sat.clauses.builder import Builder
from chiro.sat.solving import sessions
from chiro.sat.solving.sessions import SOLVERS


@pytest.mark.parametrize("solver", SOLVERS)
def test_every_solver_takes_a_formula_without_variables(solver):
    assert [len(list(chiro.generate(1, solver=solver, digons=digons))) for digons in (0, 1)] == [1, 0]


@pytest.mark.parametrize("solver", ["cadical195", "kissat404"])
@pytest.mark.parametrize("conflicts", [None, 10**6])
def test_slices_of_a_slow_solver_end_near_the_time_limit(solver, conflicts, monkeypatch):
    """On a clock of our own, by which a conflict takes longer than was guessed."""
    clock = SimpleNamespace(now=0.0, budget=0)

    def solve_limited(self, assumptions):
        clock.now += 3e-4 * clock.budget

    monkeypatch.setattr(time, "monotonic", lambda: clock.now)
    monkeypatch.setattr(sessions.Solver, "conf_budget", lambda self, budget: setattr(clock, "budget", budget))
    monkeypatch.setattr(sessions.Solver, "solve_limited", solve_limited)
    with sessions.Session(Builder(numbered(3)).clauses, solver, Deadline(50)) as session, pytest.raises(TimeLimit):
        session.solve(conflicts=conflicts)
    assert 50 <= clock.now < 51


@pytest.mark.parametrize("solver", SOLVERS)
def test_every_solver(solver):
    assert len(set(generate(3, solver=solver, digons=6))) == 2
    assert next(generate(5, solver=solver)).order == 5
    assert not list(generate(4, solver=solver, digons=13))
    assert chiro.check("C04(1,2,3) C07(1,-4,2) C15(1,3,4) C22(2,3,4)", solver=solver).witness == (1, 2, 3, 4)
