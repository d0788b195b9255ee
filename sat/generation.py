"""Finding arrangements with given properties, at orders beyond the reach of enumeration."""

import os
from collections.abc import Iterator
from itertools import count, islice
from typing import Any

from chiro.formats.inputs import given_triples
from chiro.formats.patterns import DEMANDS
from chiro.model.arrangement import Arrangement
from chiro.model.family import FLAGS, Family
from chiro.model.triple_map import TripleMap
from chiro.runtime.arguments import checked
from chiro.runtime.errors import Deadline, InputError
from chiro.runtime.jobs.runs import Run
from chiro.runtime.keywords import taking
from chiro.runtime.lazy import lazy_answer
from chiro.runtime.notes import notes
from chiro.sat.clauses.builder import Builder
from chiro.sat.clauses.encoding import require_memory
from chiro.sat.clauses.instance import Instance
from chiro.sat.clauses.user_clauses import Invariance
from chiro.sat.proofs.folders import noting_older_proofs
from chiro.sat.proofs.prover import model_or_proof, refutable, write_proof
from chiro.sat.satisfiability import solution, splitting
from chiro.sat.solving.models import verified_models
from chiro.sat.solving.sessions import DEFAULT_SOLVER, require_solver


@checked
@taking(FLAGS["non_simple"], FLAGS["full"], FLAGS["plane"], *DEMANDS.values())
def generate(
    order: int,
    *,
    acyclic: bool = False,
    given: TripleMap | Arrangement | str | None = None,
    up_to_isomorphism: bool = False,
    break_symmetry: bool = False,
    seed: int = 0,
    time_limit: float | None = None,
    solver: str = DEFAULT_SOLVER,
    proof: str | os.PathLike[str] | None = None,
    split: bool = False,
    jobs: int | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    scheduler: str | None = None,
    progress: bool = False,
    **keywords: Any,
) -> Iterator[Arrangement]:
    """All arrangements of `order` named and oriented curves with some properties, lazily, found by SAT.

    Args:
        order: The number of double pseudolines.
        **keywords: Some flags of a family, and the demands.
        acyclic: All curves run the same way around some face that lies in every disc. Only `plane` keeps that face.
        given: Triples whose types are fixed. Their indices keep their names.
        up_to_isomorphism: Give each class once. Acyclic classes are taken up to renaming alone.
        break_symmetry: Give only a few namings of each class, and at least one. It is refused beside `given`.
        seed: Decides which arrangements come first.
        time_limit: Seconds after which `TimeLimit` is raised.
        solver: The name of one of PySAT's solvers.
        proof: A folder for the formula and its proof, if there is no such arrangement.
        split: Give only one arrangement, and look for it as `Formula.solve` does: cube by cube, with the default solver
            and no seed. A checkpoint or a scheduler implies this.
        jobs: The number of processes for the cubes; by default, one for each core.
        checkpoint: A folder in which the run saves its cubes, and from which it resumes.
        scheduler: The address of a Dask scheduler, on whose workers the cubes run.
        progress: Show a bar for the cubes, if standard error is a terminal.

    >>> next(generate(6, digons=0, triangles="12..")).digons
    0
    >>> len(list(generate(3, up_to_isomorphism=True)))
    13
    """
    require_solver(solver)
    deadline, run = Deadline(time_limit), splitting(split, Run(jobs, checkpoint, scheduler, progress))
    if run and (seed or solver != DEFAULT_SOLVER):
        notes.warning(f"the seed and the solver have no effect on a split question, which {DEFAULT_SOLVER} answers")
    family = Family.of(order, keywords | {"acyclic": acyclic})
    demands = {name: keywords[name] for name in (*DEMANDS, "plane") if name in keywords}
    try:
        instance = instance_for(family, given, deadline, break_symmetry, **demands)
        if up_to_isomorphism and given is None and not proof and instance.invariance() == Invariance.HOLDS:
            instance.break_symmetry()
    except BaseException:
        with noting_older_proofs(proof):
            raise
    if run:
        return lazy_answer(_one(instance, proof, run, deadline))
    found = _all(instance, seed, solver, proof, deadline)
    return lazy_answer(_classes(found, instance) if up_to_isomorphism else found)


def instance_for(
    family: Family,
    given: TripleMap | Arrangement | str | None,
    deadline: Deadline,
    break_symmetry: bool,
    **demands: Any,
) -> Instance:
    """The given curves keep their names, and the others take the first that are free. Given ties allow ties."""
    triples = TripleMap({}) if given is None else given_triples(given, demands.get("plane", False))
    if (free := family.order - len(triples.names)) < 0:
        raise InputError(f"the given triples have {len(triples.names)} indices, more than the order {family.order}")
    require_memory(family.order, withholding=True)
    names = (*triples.names, *islice((name for name in count(1) if name not in triples.names), free))
    instance = Instance(Builder(tuple(sorted(names)), family.non_simple or not triples.simple, deadline))
    instance.require(acyclic=family.acyclic, full=family.full, given=triples if len(triples) else None, **demands)
    if break_symmetry:
        instance.break_symmetry()
    return instance


def _one(
    instance: Instance, proof: str | os.PathLike[str] | None, run: Run, deadline: Deadline
) -> Iterator[Arrangement]:
    if (found := solution(instance, proof, run, deadline).arrangement) is not None:
        yield found


def _classes(found: Iterator[Arrangement], instance: Instance) -> Iterator[Arrangement]:
    seen = set()
    for arrangement in found:
        if (key := str(instance.with_infinity(arrangement).canonical())) not in seen:
            seen.add(key)
            yield arrangement


def _all(
    instance: Instance, seed: int, solver: str, proof: str | os.PathLike[str] | None, deadline: Deadline
) -> Iterator[Arrangement]:
    """The prover is faster at a no than a listing is. So it goes first if a proof or a statement hints at a no."""
    builder = instance.builder
    is_hard = proof or (instance.statements and builder.lemmas_added)
    proves_first = is_hard and solver == DEFAULT_SOLVER and not builder.is_withholding
    with noting_older_proofs(proof):
        if (known := model_or_proof(refutable(instance), proof or None, deadline) if proves_first else []) is None:
            return
        found = verified_models(instance, seed, deadline, solver, known)
        if (first := next(found, None)) is None and proof:
            write_proof(refutable(instance), proof, deadline)
    if first is not None:
        yield first
        yield from found
