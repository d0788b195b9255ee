"""`chiro count`."""

import click

from chiro.cli import kinds, options
from chiro.cli.output import aligned, table_output
from chiro.formats.shard_counts import sum_of_shards
from chiro.formats.sheets import count_sheet
from chiro.model.family import Family, Shard
from chiro.runtime.errors import InputError
from chiro.runtime.lines import file_lines, file_name
from chiro.statements.filters import Filters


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
@click.option(
    "--chirotopes", is_flag=True, help="Only the chirotopes, of simple projective arrangements up to order 6."
)
@click.option(
    "--add",
    type=kinds.FILE,
    callback=options.unless_empty,
    metavar="FILE",
    help="With --chirotopes, add up the JSON of all shards.",
)
@options.jobs
@options.checkpoint
@options.scheduler
@options.json
@options.table_output
def command(
    family: Family,
    filters: Filters,
    by: tuple[str, ...],
    shard: Shard,
    second_route: bool,
    chirotopes: bool,
    add: str | None,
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
      chiro count 4 --plane --by hull,free-bitangents -o chart.pdf
      chiro count 6 --chirotopes --shard 0/10000000
    """
    if add and (not chirotopes or shard.parts > 1):
        raise click.UsageError("--add sums up all shards of a count with --chirotopes: give that, and no --shard")
    if chirotopes:
        if family != Family(family.order) or filters or by or second_route:
            raise click.UsageError(
                "--chirotopes counts all simple projective arrangements: drop the family's flags, the filters, --by and"
                " --second-route"
            )
        with table_output(out, as_json, count_sheet()) as results:
            total = _added(add, family.order) if add else _counted(family.order, shard, jobs, checkpoint, scheduler)
            part = results.only_part(shard)
            results.answer(f"chirotopes  {total:,}", order=family.order, chirotopes=total, **part)
        return
    if second_route and (filters or by or shard.parts > 1):
        raise click.UsageError("--second-route counts a whole family: drop the filters, --by and --shard")
    if family.projective != Family(5, non_simple=True):  # a refusal need not wait for numba
        family.require_reach(resumable=bool(checkpoint or scheduler) or shard.is_slight)
    from chiro.enumerate.census import count_family, count_listed
    from chiro.enumerate.listing import Listing
    from chiro.runtime.jobs.runs import Run

    run = Run(jobs, checkpoint, scheduler, progress=True)
    with table_output(out, as_json, count_sheet(by)) as results:
        if second_route:
            found = count_family(family, run, second_route)
        else:
            found = count_listed(Listing(family, shard, filters=filters, by=by), run)
        results.only_part(shard)
        records = list(found.sheet.rows)
        if by:
            results.table(found.sheet.headings, records)
            return
        rows = [("arrangements", found.arrangements), ("chirotopes", found.chirotopes)]
        rows += [(f"with a group of order {order}", classes) for order, classes in found.automorphisms.items()]
        width = len(f"{found.chirotopes:,}")
        results.answer(aligned((label, f"{value:{width},}") for label, value in rows), **records[0])


def _counted(order: int, shard: Shard, jobs: int | None, checkpoint: str | None, scheduler: str | None) -> int:
    from chiro.enumerate.chirotopes import count_chirotopes

    part = shard.index, shard.parts
    return count_chirotopes(order, shard=part, jobs=jobs, checkpoint=checkpoint, scheduler=scheduler, progress=True)


def _added(path: str, order: int) -> int:
    options.without_effect("beside --add, which counts nothing", "jobs", "checkpoint", "scheduler")
    try:
        return sum_of_shards(file_lines(path), order)
    except InputError as error:
        raise InputError(f"{file_name(path)}: {error}") from None
