"""PySAT's solvers, with a time limit that every one of them keeps and a Ctrl-C that works."""

import signal
import threading
from collections.abc import Sequence
from itertools import count
from typing import Any, Self

import pysolvers
from pysat.solvers import Solver, SolverNames

from chiro.errors import Deadline, InputError
from chiro.sat.encoding import Clause

DEFAULT_SOLVER = "cadical195"

_ONE_SHOT = "kissat404"
"""It takes no assumptions and no clause after a call, so it is built anew for each."""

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

    It runs in slices of so many conflicts, and looks at the clock between them. The slices do not depend on
    the clock, so neither does any answer.
    """

    def __init__(
        self, clauses: list[Clause], solver: str = DEFAULT_SOLVER, deadline: Deadline | None = None, proof: bool = False
    ) -> None:
        require_solver(solver)
        self._clauses, self._name, self._deadline = clauses, solver, deadline or Deadline()
        self._own: list[Clause] = []
        self._loaded = 0
        self._solver: Any = None if solver == _ONE_SHOT else Solver(solver, with_proof=proof)
        self._assumed: Sequence[int] = ()
        self._slice = max(300, min(10_000, 10**9 // (1 + len(clauses))))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._solver is not None:
            self._solver.delete()

    def add(self, clause: Clause) -> None:
        """A clause for this session alone."""
        if self._name == _ONE_SHOT:
            self._own.append(clause)
        else:
            self._solver.add_clause(clause)

    def solve(self, assumptions: Sequence[int] = (), conflicts: int | None = None) -> bool | None:
        """Whether there is a model; `None` if `conflicts` were not enough. Raises `TimeLimit`."""
        self._assumed = assumptions
        for turn in count():
            self._deadline.check()
            if self._name == _ONE_SHOT:
                self.__exit__()
                self._solver, self._loaded = Solver(self._name, [*self._own, *([a] for a in assumptions)]), 0
            self._load()
            self._solver.conf_budget(conflicts or self._slice << (turn if self._name == _ONE_SHOT else 0))
            if (answer := self._run(() if self._name == _ONE_SHOT else assumptions)) is not None or conflicts:
                break
        return answer

    def model(self, variables: int) -> list[int]:
        """The model found. A variable that is in no clause is false."""
        model: list[int] = self._solver.get_model() or []
        return model + [-v for v in range(len(model) + 1, variables + 1)]

    def core(self) -> list[int]:
        """Assumptions that were enough for the last no."""
        return list(self._assumed if self._name == _ONE_SHOT else self._solver.get_core() or ())

    def proof(self) -> list[str]:
        return list(self._solver.get_proof() or ())

    def _load(self) -> None:
        while self._loaded < len(self._clauses):
            self._deadline.check()
            for clause in (block := self._clauses[self._loaded : self._loaded + 100_000]):
                self._solver.add_clause(clause)
            self._loaded += len(block)

    def _run(self, assumptions: Sequence[int]) -> bool | None:
        try:
            answer: bool | None = self._solver.solve_limited(assumptions)
        except pysolvers.error:
            # PySAT has jumped out of its own signal handler: SIGINT is blocked, and the solver is in no
            # state to be freed.
            self._solver.solver.delete = self._solver.delete = lambda: None
            if threading.current_thread() is threading.main_thread():
                signal.signal(signal.SIGINT, signal.getsignal(signal.SIGINT) or signal.default_int_handler)
                if hasattr(signal, "pthread_sigmask"):
                    signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGINT})
            raise KeyboardInterrupt from None
        return answer
