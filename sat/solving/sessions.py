"""PySAT's solvers, with a time limit that every one of them keeps and a Ctrl-C that works."""

import time
from collections.abc import Callable, Iterable, Sequence
from itertools import count
from math import inf
from typing import IO, Any, Self

import pysolvers
from pysat.solvers import Solver, SolverNames

from chiro.runtime.errors import Deadline, InputError, RunError
from chiro.sat.clauses.encoding import Clause
from chiro.sat.interrupts import interrupted_afterwards, interrupted_at_once

DEFAULT_SOLVER = "cadical195"

_ONE_SHOT = "kissat404"
"""This solver takes no assumptions, and no clause once it has run. So a new one is made for each call."""

_FEWEST_CONFLICTS = 20
_A_CLAUSE = 3e-9
"""The seconds that each clause adds to a conflict, at a guess."""

_LONG_SLICE = 5
"""Ctrl-C waits for the end of a slice of up to so many seconds, and breaks into a longer one, as Kissat has."""

SOLVERS = tuple(
    name
    for name in (
        *("cadical103", "cadical153", DEFAULT_SOLVER, "cadical300", "glucose3", "glucose4", "glucose42", _ONE_SHOT),
        *("maplechrono", "maplecm", "maplesat", "mergesat3", "minisat22"),
    )
    if hasattr(SolverNames, name)
)
"""Those that can be given a budget of conflicts."""


def require_solver(name: str) -> None:
    if name not in SOLVERS:
        raise InputError(f"unknown solver {name!r}; the solvers are {', '.join(SOLVERS)}")


class Session:
    """A solver that follows a growing list of clauses.

    It runs in *slices*, each a fixed number of conflicts, and looks at the clock between them.
    A slice is shortened only near the deadline. So a time limit that is not nearly reached does not change the answer.
    """

    def __init__(
        self,
        clauses: list[Clause],
        solver: str = DEFAULT_SOLVER,
        deadline: Deadline | None = None,
        log: IO[bytes] | None = None,
        lazy_clauses: "Callable[[Session], Iterable[list[Clause]]] | None" = None,
    ) -> None:
        """`lazy_clauses` gives, in blocks, clauses that the last model breaks. The solver goes on until there are none.

        The default solver can write its steps to the file `log`, as LRAT. It gives no error if a write fails.
        """
        require_solver(solver)
        if not any(clauses):  # maplesat crashes on a formula without variables
            solver = DEFAULT_SOLVER
        self._clauses, self._name, self.deadline = clauses, solver, deadline or Deadline()
        self._own: list[Clause] = []
        self._lazy_clauses, self._loaded, self._added = lazy_clauses, 0, 0
        self._solver: Any = None if solver == _ONE_SHOT else Solver(solver)
        self._trace = None if log is None else self._trace_to(log)
        self._assumed: Sequence[int] = ()
        self._pace = 2e-4 + _A_CLAUSE * len(clauses)
        """The seconds that a conflict takes: at first a guess on the slow side, and then as measured."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._solver is not None:
            self._solver.delete()
        if self._trace is not None:
            pysolvers.flushpr(self._trace)

    def add(self, clause: Clause) -> None:
        """A clause for this session alone."""
        if self._name == _ONE_SHOT:
            self._own.append(clause)
        else:
            self._solver.add_clause(clause)

    def solve(self, assumptions: Sequence[int] = (), conflicts: int | None = None) -> bool | None:
        """Whether there is a model; `None` if `conflicts` were not enough. Raises `TimeLimit`."""
        while (answer := self._solve(assumptions, conflicts)) and self._lazy_clauses:
            added = self._added
            for block in self._lazy_clauses(self):
                self._added, self._pace = self._added + len(block), self._pace + _A_CLAUSE * len(block)
                for clause in block:
                    self.add(clause)
            if self._added == added:
                break
        return answer

    def _solve(self, assumptions: Sequence[int], conflicts: int | None) -> bool | None:
        self._assumed = assumptions
        usual = max(300, min(10_000, 10**9 // (1 + len(self._clauses) + self._added)))
        due = conflicts or inf
        for turn in count():
            self.deadline.check()
            if self._name == _ONE_SHOT:
                self.__exit__()
                self._solver, self._loaded = Solver(self._name, [*self._own, *([a] for a in assumptions)]), 0
            self._load()
            planned = min(due, usual) if self._name != _ONE_SHOT else due if conflicts else usual << turn
            budget = int(min(planned, _FEWEST_CONFLICTS + max(self.deadline.left, 0) / (3 * self._pace)))
            due -= budget
            answer = self._run(() if self._name == _ONE_SHOT else assumptions, budget)
            if answer is None and self.deadline.meanwhile:
                self.deadline.meanwhile(budget / usual)
            if answer is not None or not due:
                break
        return answer

    def model(self, variables: int) -> list[int]:
        """The model found. A variable that is in no clause is false."""
        model: list[int] = self._solver.get_model() or []
        return model + [-v for v in range(len(model) + 1, variables + 1)]

    def core(self) -> list[int]:
        """Assumptions that were enough for the last no."""
        return list(self._assumed if self._name == _ONE_SHOT else self._solver.get_core() or ())

    def _load(self) -> None:
        while self._loaded < len(self._clauses):
            self.deadline.check()
            for clause in (block := self._clauses[self._loaded : self._loaded + 50_000]):
                self._solver.add_clause(clause)
            self._loaded += len(block)

    def _run(self, assumptions: Sequence[int], budget: int) -> bool | None:
        self._solver.conf_budget(budget)
        start, is_long = time.monotonic(), budget * self._pace > _LONG_SLICE
        try:
            with interrupted_at_once() if is_long else interrupted_afterwards():
                answer: bool | None = self._solver.solve_limited(assumptions)
        except KeyboardInterrupt:  # the solver may be in no state to be freed
            self._solver.solver.delete = self._solver.delete = lambda: None
            raise
        if answer is None:
            self._pace = max((time.monotonic() - start) / budget, self._pace / 2)
        return answer

    def _trace_to(self, log: IO[bytes]) -> object:
        """PySAT's own `with_proof` starts the trace before the format can be chosen, so its C module is called."""
        self._solver.configure({"lrat": 1, "binary": 0})
        try:
            assert pysolvers.flushpr
            return pysolvers.cadical195_tracepr(self._solver.solver.cadical, log)
        except (AttributeError, TypeError):
            raise RunError("this version of python-sat cannot write LRAT proofs; 1.9.dev16 can") from None
