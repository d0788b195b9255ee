"""`chiro classify`."""

import json
from contextlib import nullcontext

import click

from chiro.cli import kinds, options
from chiro.cli.outcome import Status, report
from chiro.cli.output import aligned, output
from chiro.model.family import Family, Shard
from chiro.runtime.files import would_replace


@click.command("classify")
@options.order
@options.non_simple
@options.pseudolines
@options.shard
@options.time_limit(600)
@click.option(
    "--exceptions",
    type=kinds.FILE,
    callback=options.unless_empty,
    metavar="FILE",
    help="Write the classes that are not realized, with their certificates.",
)
@options.jobs
@options.checkpoint
@options.scheduler
@options.json
@options.output
def command(
    order: int,
    non_simple: bool,
    pseudolines: int,
    shard: Shard,
    time_limit: float,
    exceptions: str | None,
    jobs: int | None,
    checkpoint: str | None,
    scheduler: str | None,
    as_json: bool,
    out: str | None,
) -> None:
    """Count the classes of N double pseudolines that are realized, refuted and undecided.

    The time limit holds for each class that needs a search of its own. The status is 3 if some stay undecided.

    \b
    Example:
      chiro classify 0 --pseudolines 9 --exceptions nine.jsonl
    """
    family = Family(order, non_simple, pseudolines=pseudolines)
    family.require_reach()
    if out and exceptions and would_replace(out, exceptions):
        raise click.UsageError(f"-o and --exceptions both name {out}, so that one would replace the other")
    from chiro.enumerate.listing import Listing
    from chiro.realization.classification import classify
    from chiro.runtime.jobs.runs import Run

    with output(out, as_json) as results, output(exceptions, as_json=True) if exceptions else nullcontext() as listed:
        found = classify(Listing(family, shard), Run(jobs, checkpoint, scheduler, progress=True), time_limit)
        if listed:
            for answer in found.having(False) + found.having(None):
                listed.line(json.dumps(answer))
        totals = found.totals()
        report(Status.UNDECIDED if totals["undecided"] else Status.YES)
        part = results.only_part(shard)
        width = len(f"{found.classes:,}")
        results.answer(aligned((key, f"{n:{width},}") for key, n in totals.items()), order=order, **totals, **part)
