"""Certificates for a no: the formula, and a DRAT proof that it has no model."""

import os
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import takewhile
from typing import IO, Protocol

from pysat.solvers import Solver

from chiro.runtime.errors import Deadline, RunError
from chiro.runtime.files import make_folder, whole_file
from chiro.sat.clauses.encoding import Clause
from chiro.sat.proofs.folders import FORMULA, PROOF
from chiro.sat.solving.sessions import Session

_EMPTY_CLAUSE = "0"


class Refutable(Protocol):
    def whole(self) -> list[Clause]: ...

    def dump(self, stream: IO[bytes]) -> None: ...


def write_proof(source: Refutable, folder: str | os.PathLike[str], deadline: Deadline) -> None:
    """As `has_written_proof`, for a formula that is known to have no model."""
    if not has_written_proof(source, folder, deadline):
        raise AssertionError("the formula that was to be refuted has a model")


def has_written_proof(source: Refutable, folder: str | os.PathLike[str], deadline: Deadline) -> bool:
    """Writes `formula.cnf` and `proof.drat`, or neither. The whole formula is solved, with nothing assumed or added."""
    with Session(source.whole(), deadline=deadline, proof=True) as session:
        if session.solve():
            return False
        steps = list(takewhile(_EMPTY_CLAUSE.__ne__, session.proof()))
    if not ends_in_conflict(source.whole(), steps):
        raise RunError(
            "the solver's proof is cut short, so none is written; is the temporary folder full, or the size of files"
            " limited?"
        )
    place = make_folder(folder)
    with whole_file(place / FORMULA) as formula, whole_file(place / PROOF) as proof:
        source.dump(formula)
        formula.flush()
        proof.writelines(f"{step}\n".encode() for step in (*steps, _EMPTY_CLAUSE))
    return True


def ends_in_conflict(clauses: Iterable[Clause], steps: Sequence[str]) -> bool:
    """Whether the empty clause follows from what stands after the steps of a proof, by unit propagation.

    The solver does not say when it has failed to write a proof's end. Nor does it always write the empty clause:
    it leaves that out if the formula fails while it is being loaded.
    """
    standing = Counter(map(frozenset, clauses))
    for step in steps:
        standing[frozenset(map(int, step.removeprefix("d ").split()[:-1]))] += -1 if step.startswith("d") else 1
    with Solver("minisat22") as solver:  # it propagates each unit as it is added
        return any(solver.add_clause(list(clause), no_return=False) is False for clause in +standing)
