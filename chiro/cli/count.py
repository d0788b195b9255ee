"""`chiro count`."""

import click

from chiro.cli import options
from chiro.cli.output import aligned, output
from chiro.model.family import Family, Shard
from chiro.model.filters import Filters


@click.command("count")
@options.family
@options.filters
@options.by
@options.shard
@click.option(
    "--second-route",
    is_flag=True,
    help="Count in another, slower way: visit every class, or add the kinds of curves in the other order.",
)
@options.jobs
@options.checkpoint
@options.scheduler
@options.json
@options.output
def command(
    family: Family,
    filters: Filters,
    by: tuple[str, ...],
    shard: Shard,
    second_route: bool,
    jobs: int | None,
    checkpoint: str | None,
    scheduler: str | None,
    as_json: bool,
    out: str | None,
) -> None:
    """Count the classes and chirotopes of N double pseudolines.

    With --mobius, --acyclic or --plane, the chirotopes are the acyclic ones.

    \b
    Example:
      chiro count 4
      chiro count 4 --avoid C64 --by digons,triangles
      chiro count 4 --plane --by hull,free-bitangents
    """
    if second_route and (filters or by or shard.parts > 1):
        raise click.UsageError("--second-route counts a whole family: drop the filters, --by and --shard")
    if family.projective != Family(5, non_simple=True):  # a refusal need not wait for numba
        family.require_reach(resumable=bool(checkpoint or scheduler) or shard.is_slight)
    from chiro.enumerate.census import count_family, count_listed
    from chiro.enumerate.listing import Listing
    from chiro.runtime.jobs.runs import Run

    run = Run(jobs, checkpoint, scheduler, progress=True)
    with output(out, as_json) as results:
        if second_route:
            found = count_family(family, run, second_route)
        else:
            found = count_listed(Listing(family, shard, filters=filters, by=by), run)
        part = {"shard": str(shard)} if shard.parts > 1 else {}
        if part:
            results.heading(f"shard {shard} only, a part of the whole")
        if by:
            results.table((*by, "arrangements", "chirotopes"), [row | part for row in found.rows])
            return
        rows = [("arrangements", found.arrangements), ("chirotopes", found.chirotopes)]
        rows += [(f"with a group of order {order}", classes) for order, classes in found.automorphisms.items()]
        width = len(f"{found.chirotopes:,}")
        results.answer(aligned((label, f"{value:{width},}") for label, value in rows), **found.totals(), **part)
