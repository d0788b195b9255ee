"""A theorem in one call: a proof, or real bodies for which the statement fails."""

import os
from contextlib import nullcontext
from functools import cache
from random import Random

from chiro.geometry.shapes import POLYGONS, require_shape
from chiro.model.cycles import numbered
from chiro.queries.answers import Answer, called
from chiro.queries.bodies_for_demands import BodySearch, are_bodies_sought
from chiro.realization.search import compile_kernels
from chiro.runtime import limits
from chiro.runtime.arguments import checked
from chiro.runtime.errors import Deadline, InputError, TimeLimit, require_seed_and_time
from chiro.runtime.jobs.runs import Run
from chiro.sat.proofs.claims import family_of_bodies
from chiro.sat.proofs.folders import noting_older_proofs
from chiro.sat.proving import by_sweeps, counterexamples
from chiro.sat.satisfiability import decided, splitting
from chiro.statements.reading import Let, Text, statement_of

_SECONDS_FOR_BODIES = 60
"""With no time limit, bodies for a counterexample are sought so long. There may be none."""

_SLICES_ALONE, _SHARE = 50, 0.4
"""A single solver that needs more slices gives a few percent of its time to a search among the bodies."""


@checked
def prove(
    order: int,
    statement: Text,
    *,
    let: Let = None,
    non_simple: bool = False,
    second_route: bool = False,
    proof: str | os.PathLike[str] | None = None,
    split: bool = False,
    jobs: int | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    scheduler: str | None = None,
    seed: int = 0,
    time_limit: float | None = None,
    progress: bool = False,
    shape: str = POLYGONS,
) -> Answer:
    """Decides whether a statement holds for all families of disjoint convex bodies in the plane.

    The answer has `holds`, which is `True`, `False` with `bodies` for which it fails, or `None` with a `reason`.

    Args:
        order: The number of bodies.
        statement: Its text, or a file that holds it.
        let: Definitions by name, which overrule those of the statement.
        non_simple: Also take the families in which a line touches three bodies.
        second_route: Use the encoding by sweeps, which shares no clause with the usual one. It takes no ties.
        proof: A folder for the formula, its proof and its claim, which `verify` checks.
        split: Cut the question into cubes, for many cores. A checkpoint or a scheduler implies this.
        jobs: The number of processes for the cubes; by default, one for each core.
        checkpoint: A folder in which the run saves its cubes, and from which it resumes.
        scheduler: The address of a Dask scheduler, on whose workers the cubes run.
        seed: Decides the search for the bodies of a counterexample.
        time_limit: Seconds after which the answer is left open. With `None`, only the search for bodies is limited, to
            a minute.
        progress: Show a bar for the cubes, if standard error is a terminal.
        shape: That of the bodies of a counterexample: `polygons`, `triangles`, `segments`, `discs`, `unit-discs` or
            `translates`. A yes holds for all convex bodies.

    >>> tverberg = "any(separable([a], S) for a in bodies for S in combinations(bodies - {a}, 2))"
    >>> prove(5, tverberg).holds, len(prove(4, tverberg).bodies)
    (True, 4)
    """
    if second_route and non_simple:
        raise InputError("the second route is for bodies of which no line touches three; drop it, or the ties")
    require_seed_and_time(seed, time_limit)
    require_shape(shape)
    if not 0 <= order <= limits.CURVES:
        raise InputError(f"the number of bodies must be from 0 to {limits.CURVES}")
    given, deadline = statement_of(statement, let), Deadline(time_limit)
    run = splitting(split, Run(jobs, checkpoint, scheduler, progress))
    _ = given.on(numbered(order), ">").literal
    question = cache(lambda: counterexamples(given, order, non_simple, search.deadline))
    search, model = BodySearch(question, shape, Random(seed), deadline), None
    beside = search.beside_a_proof(_SLICES_ALONE, _SHARE) if are_bodies_sought(order) else nullcontext()
    try:
        with noting_older_proofs(proof), beside:
            if second_route:
                model = by_sweeps(given, order, proof, run, deadline)
            else:
                model = decided(question(), proof, run, deadline, proving=given)
    except TimeLimit as error:
        return Answer(order, given.text, None, reason=str(error), shape=shape)
    if model is not None and are_bodies_sought(order):
        compile_kernels(False, shape)
        search.for_any(model, Deadline(_SECONDS_FOR_BODIES) if time_limit is None else deadline)
    if search.best is not None:
        return Answer.of_bodies(given, False, search.best, shape)
    if model is None:
        reason = f"it holds for every {family_of_bodies(order, non_simple)}"
        return Answer(order, given.text, True, reason=reason, shape=shape)
    reason = (
        f"it fails for an arrangement, which may come from no {called(shape)}: none were found for any counterexample"
    )
    return Answer(order, given.text, None, model, reason=reason, shape=shape)
