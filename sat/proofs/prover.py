"""Solving a formula so that a no can be checked: either a model is found, or a folder gets a proof."""

import os
import tempfile
from collections.abc import Callable
from contextlib import nullcontext
from functools import partial
from pathlib import Path
from typing import IO, NamedTuple

from chiro.runtime.errors import Deadline
from chiro.runtime.files import whole_file, write_text
from chiro.runtime.jobs.runs import Run
from chiro.sat.clauses.export import dump
from chiro.sat.clauses.instance import Instance
from chiro.sat.clauses.relaxations import relaxations
from chiro.sat.proofs.claims import Claim
from chiro.sat.proofs.cube_and_conquer import conquer
from chiro.sat.proofs.folders import CLAIM, DRAT, FORMULA, LRAT, draft_in, publish
from chiro.sat.proofs.one_solver import Problem
from chiro.statements.statement import Statement


class Refutable(NamedTuple):
    """What the prover needs of a formula."""

    problem: Problem
    dump: Callable[[IO[bytes]], None]
    claim: Claim | None


def refutable(instance: Instance, proving: Statement | None = None) -> Refutable:
    """If its one demand is that a statement fails, it may be claimed as `proving` that."""
    problem = Problem(instance.whole(), instance.encoding.variables, list(relaxations(instance)))
    claim = Claim.of(instance)
    return Refutable(problem, partial(dump, instance), claim.proving(proving) if claim and proving else claim)


def write_proof(source: Refutable, folder: str | os.PathLike[str], deadline: Deadline) -> None:
    """For a formula that is known to have no model."""
    if model_or_proof(source, folder, deadline) is not None:
        raise AssertionError("the formula that was to be refuted has a model")


def model_or_proof(
    source: Refutable, folder: str | os.PathLike[str] | None, deadline: Deadline, split: Run | None = None
) -> list[int] | None:
    """A model of the whole formula, or `None`. One solver does the work, unless `split` says how to run the cubes."""
    problem = source.problem
    with nullcontext() if folder is None else draft_in(folder) as draft:
        if draft:
            with whole_file(draft / FORMULA) as stream:
                source.dump(stream)
        model = conquer(problem, draft, split, deadline) if split else _by_one_solver(problem, draft, deadline)
        if draft and model is None:
            if source.claim:
                write_text(draft / CLAIM, source.claim.as_text())
            publish(draft)
    if model is not None and any(map(set(model).isdisjoint, problem.clauses)):
        raise AssertionError("the solver's model breaks a clause")
    return model


def _by_one_solver(problem: Problem, draft: Path | None, deadline: Deadline) -> list[int] | None:
    with tempfile.TemporaryFile(dir=draft) if draft else nullcontext() as log:
        if (found := problem.attempt((), deadline, log)).answer:
            return found.model
        if draft and log:
            from chiro.sat.proofs.lrat import Drat

            with whole_file(draft / LRAT) as lrat, whole_file(draft / DRAT) as drat:
                translation = Drat()

                def write(block: bytes) -> None:
                    lrat.write(block)
                    drat.writelines(translation.lines(block))

                problem.write_proof((), found, log, write)
    return None
