"""Whether a formula has a model: the answer of `Formula.solve`, from one solver or by cube and conquer."""

import os
from dataclasses import dataclass

from chiro.model.arrangement import Arrangement
from chiro.runtime.errors import Deadline, RunError
from chiro.runtime.jobs.runs import Run
from chiro.runtime.notes import notes
from chiro.sat.clauses.instance import Instance
from chiro.sat.proofs.folders import noting_older_proofs
from chiro.sat.proofs.prover import model_or_proof, refutable
from chiro.sat.solving.models import verified, verified_models
from chiro.sat.solving.sessions import DEFAULT_SOLVER
from chiro.statements.statement import Statement

Folder = str | os.PathLike[str] | None


@dataclass(frozen=True)
class Solution:
    """What `Formula.solve` has found. It counts as true if the formula has a model."""

    satisfiable: bool
    """Whether the formula has a model."""
    arrangement: Arrangement | None
    """One model, verified by its faces, or `None`."""

    def __bool__(self) -> bool:
        return self.satisfiable


def splitting(split: bool, run: Run) -> Run | None:
    """The run, if the question is to be split."""
    if split or run.is_resumable:
        return run
    if run.jobs is not None:
        notes.warning("the number of jobs has no effect unless the question is split")
    return None


def solution(instance: Instance, proof: Folder, split: Run | None, deadline: Deadline) -> Solution:
    with noting_older_proofs(proof):
        found = decided(instance, proof, split, deadline)
    return Solution(found is not None, found)


def decided(
    instance: Instance, proof: Folder, split: Run | None, deadline: Deadline, proving: Statement | None = None
) -> Arrangement | None:
    """A model, or `None`. The proof of a no claims that, or else the statement that it is `proving`."""
    if instance.builder.is_withholding and not split:  # such questions seldom need the whole formula
        found = next(verified_models(instance, 0, deadline, DEFAULT_SOLVER), None)
        if found is not None or proof is None:
            return found
    if instance.builder.is_withholding:
        instance.symmetry()  # its note is given once, and not by each copy
        instance = instance.copy()  # which stops withholding
    if (model := model_or_proof(refutable(instance, proving), proof, deadline, split)) is None:
        return None
    if (found := verified(instance, model)) is None:
        raise RunError("the model that was found is no such arrangement; a listing of all passes over it")
    return found
