"""`chiro classify`."""

import json
from contextlib import nullcontext
from typing import Any

import click

from chiro.cli import kinds, options
from chiro.cli.outcome import Status, report
from chiro.cli.output import aligned, output
from chiro.model.family import Family, Shard
from chiro.realization import SECONDS_A_CLASS
from chiro.runtime.files import would_replace


@click.command("classify")
@options.order
@options.non_simple
@options.pseudolines
@options.shard
@options.time_limit(SECONDS_A_CLASS)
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
def command(order: int, shard: Shard, exceptions: str | None, as_json: bool, out: str | None, **how: Any) -> None:
    """Count the classes of N double pseudolines that are realized, refuted and undecided.

    The time limit holds for each class that needs a search of its own. The status is 3 if some stay undecided.

    \b
    Example:
      chiro classify 0 --pseudolines 9 --exceptions nine.jsonl
    """
    Family(order, how["non_simple"], pseudolines=how["pseudolines"]).require_reach()  # before numba is loaded
    if out and exceptions and would_replace(out, exceptions):
        raise click.UsageError(f"-o and --exceptions both name {out}, so that one would replace the other")
    from chiro.realization.classification import classify

    with output(out, as_json) as results, output(exceptions, as_json=True) if exceptions else nullcontext() as listed:
        found = classify(order, shard=(shard.index, shard.parts), progress=True, **how)
        if listed:
            for answer in found.exceptions:
                listed.line(json.dumps(answer))
        totals = found.totals()
        report(Status.UNDECIDED if totals["undecided"] else Status.YES)
        part = results.only_part(shard)
        width = len(f"{found.arrangements:,}")
        results.answer(aligned((key, f"{n:{width},}") for key, n in totals.items()), order=order, **totals, **part)
