"""Whether a statement holds for all arrangements of the plane, by either encoding."""

from functools import partial

from chiro.model.arrangement import Arrangement
from chiro.model.cycles import numbered
from chiro.runtime.errors import Deadline
from chiro.runtime.jobs.runs import Run
from chiro.sat.clauses.builder import Builder
from chiro.sat.clauses.encoding import require_memory
from chiro.sat.clauses.instance import Instance
from chiro.sat.proofs.claims import COUNTEREXAMPLE, Claim
from chiro.sat.proofs.one_solver import Problem
from chiro.sat.proofs.prover import Refutable, model_or_proof
from chiro.sat.satisfiability import Folder
from chiro.sat.sweeps import question
from chiro.statements.evaluation import holds
from chiro.statements.filters import Filters
from chiro.statements.statement import Statement


def counterexamples(statement: Statement, order: int, non_simple: bool, deadline: Deadline) -> Instance:
    """The question whose models are the arrangements for which it fails. Symmetry is broken where that is sound."""
    require_memory(order, withholding=True)
    unfolded, instance = statement.on(numbered(order), ">"), Instance(Builder(numbered(order), non_simple, deadline))
    instance.require(plane=True, filters=Filters(where=(statement.within("not {}"),)))
    if unfolded.is_symmetric:
        instance.break_symmetry()
    return instance


def sweeps_claim(statement: Statement, order: int) -> Claim:
    return Claim(numbered(order), statement, "sweeps", False, ("acyclic", COUNTEREXAMPLE))


def by_sweeps(
    statement: Statement, order: int, proof: Folder, split: Run | None, deadline: Deadline
) -> Arrangement | None:
    """A simple arrangement for which the statement fails, or `None`."""
    sweep = question.against(statement, order, deadline)
    problem = Problem(sweep.clauses, sweep.variables, [sweep.of_four_bodies()])
    source = Refutable(problem, partial(question.dump, sweep), sweeps_claim(statement, order))
    if (model := model_or_proof(source, proof, deadline, split)) is None:
        return None
    if holds(statement, found := question.arrangement_of(sweep, model)):
        raise AssertionError(f"the sweep finds that the statement fails for {found}, and it holds")
    return found
