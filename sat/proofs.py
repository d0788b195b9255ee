"""Certificates for a no: the formula, and a DRAT proof that it has no model."""

import os

from chiro.errors import Deadline
from chiro.formats.files import make_folder, write_text
from chiro.sat.formula import Formula
from chiro.sat.solving import Session


def write_proof(formula: Formula, folder: str | os.PathLike[str], deadline: Deadline) -> None:
    """Writes `formula.cnf` and `proof.drat`. The formula is solved anew, with no assumption and nothing added."""
    clauses = formula._encoding.clauses
    with Session(clauses, deadline=deadline, proof=True) as session:
        if session.solve():
            raise AssertionError("the formula that was to be refuted has a model")
        steps = session.proof()
    place = make_folder(folder)
    formula.write_dimacs(place / "formula.cnf")
    write_text(place / "proof.drat", "".join(f"{step}\n" for step in (*steps, *["0"] * (steps[-1:] != ["0"]))))
