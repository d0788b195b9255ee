"""`chiro generate`."""

from itertools import islice
from typing import Any

import click

from chiro.cli import kinds, options
from chiro.cli.outcome import Status, note, note_once, report
from chiro.cli.output import file_output, output
from chiro.cli.reading import triples_in
from chiro.formats.plane_notes import WITHOUT_THEIR_FACE
from chiro.model.family import Family
from chiro.runtime.errors import Deadline, TimeLimit


@click.command("generate")
@options.order
@options.non_simple
@options.acyclic
@options.plane()
@options.full
@options.given
@options.demands
@click.option("--limit", type=options.POSITIVE, metavar="K", help="Print up to K arrangements.  [default: 1]")
@click.option("--all", "every", is_flag=True, help="Print all of them.")
@click.option("--up-to-isomorphism", is_flag=True, help="Print no two that are isomorphic.")
@click.option("--break-symmetry", is_flag=True, help="Keep few namings of each class, which makes a no faster.")
@click.option(
    "--dimacs",
    type=kinds.FILE,
    callback=options.unless_empty,
    metavar="FILE",
    help="Write the formula for another solver, and stop.",
)
@options.proof
@click.option("--split", is_flag=True, help="Cut the question into cubes, for many cores. It gives one arrangement.")
@options.jobs
@options.checkpoint
@options.scheduler
@options.solver
@options.seed
@options.time_limit()
@options.to_format
@options.json
@options.output
def command(
    order: int,
    non_simple: bool,
    acyclic: bool,
    full: bool,
    given: tuple[str, ...],
    limit: int | None,
    every: bool,
    up_to_isomorphism: bool,
    break_symmetry: bool,
    dimacs: str | None,
    proof: str | None,
    split: bool,
    jobs: int | None,
    checkpoint: str | None,
    scheduler: str | None,
    solver: str | None,
    seed: int,
    time_limit: float | None,
    to: str,
    as_json: bool,
    out: str | None,
    **demands: Any,
) -> None:
    """Find arrangements of N double pseudolines by SAT.

    The exit status is 1 if there is none, and 3 if the time limit comes first; what was found by then is kept.
    A checkpoint or a scheduler implies --split.

    \b
    Example:
      chiro generate 8 --digons 0 --seed 1
    """
    if every and limit:
        raise click.UsageError("give --limit or --all, not both")
    if dimacs and (up_to_isomorphism or proof or out):
        raise click.UsageError("--dimacs writes the plain formula and stops: drop --up-to-isomorphism, --proof and -o")
    if (split or checkpoint or scheduler) and (every or (limit or 1) > 1 or dimacs):
        raise click.UsageError(
            "--split, --checkpoint and --scheduler look for one arrangement: drop --all, --limit and --dimacs"
        )
    family = Family(order, non_simple, full, acyclic=acyclic or demands["plane"])
    options.require_plane_for(to, as_json or bool(dimacs), family)
    demands["plane"] |= options.is_wiring(to, as_json or bool(dimacs))
    triples = triples_in(given, demands["plane"]) if given else None
    from chiro.sat.clauses.dimacs import require_dimacs_name
    from chiro.sat.clauses.export import dump
    from chiro.sat.generation import generate, instance_for
    from chiro.sat.solving.sessions import DEFAULT_SOLVER

    if dimacs:
        require_dimacs_name(dimacs)
        reason = "beside --dimacs, which only writes the formula"
        options.without_effect(reason, "limit", "every", "jobs", "solver", "seed", "to", "as_json")
        with file_output(dimacs) as results:
            instance = instance_for(family, triples, Deadline(time_limit), break_symmetry, **demands)
            dump(instance, results.stream, projection=True)
        return
    with output(out, as_json, to) as results:
        try:
            found = generate(
                order, non_simple=non_simple, acyclic=acyclic, full=full, given=triples, seed=seed, proof=proof,
                up_to_isomorphism=up_to_isomorphism, break_symmetry=break_symmetry, time_limit=time_limit,
                solver=solver or DEFAULT_SOLVER, split=split, jobs=jobs, checkpoint=checkpoint, scheduler=scheduler,
                progress=True, **demands,
            )  # fmt: skip
            for arrangement in islice(found, None if every else min(limit or 1, 1 << 62)):
                if acyclic and not demands["plane"]:
                    note_once(WITHOUT_THEIR_FACE)
                results.found(arrangement)
        except TimeLimit as error:
            if results.empty:
                raise
            report(Status.UNDECIDED)
            note(f"{error}; there may be more")
    if results.empty:
        report(Status.NO)
        which = ", which breaks symmetry," if break_symmetry else ""
        note("there is no such arrangement" + (f"; the proof{which} is in {proof}" if proof else ""))
