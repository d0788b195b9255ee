"""`chiro count`, `enumerate`, `extend` and `estimate`."""

import gzip
from dataclasses import asdict
from functools import partial

import click

from chiro.cli.common import (
    NATURAL,
    Status,
    aligned,
    checkpoint_option,
    family_options,
    file_argument,
    for_each,
    from_option,
    jobs_option,
    json_option,
    non_simple_option,
    order_argument,
    output,
    output_option,
    scheduler_option,
    seed_option,
    shard_option,
    to_option,
)
from chiro.direct import Subject
from chiro.errors import InputError
from chiro.family import Family, Shard
from chiro.formats.records import Record, as_arrangement, records, written
from chiro.formats.source import file_lines


@click.command()
@family_options
@click.option(
    "--second-route",
    is_flag=True,
    help="Count in another, slower way: visit every class of order 5, or add the kinds of curves in the other order.",
)
@jobs_option
@checkpoint_option
@scheduler_option
@json_option
@output_option
def count(
    family: Family,
    second_route: bool,
    jobs: int | None,
    checkpoint: str | None,
    scheduler: str | None,
    as_json: bool,
    out: str | None,
) -> None:
    """Count the classes and chirotopes of N double pseudolines.

    With --mobius or --acyclic, the chirotopes are the acyclic ones.

    \b
    Example:
      chiro count 4
    """
    family.require_reach(resumable=bool(checkpoint or scheduler))
    from chiro.enumerate.census import count_family
    from chiro.runs import Run

    with output(out, as_json) as results:
        found = count_family(family, Run(jobs, checkpoint, scheduler, progress=True), second_route)
        rows = [("arrangements", found.arrangements), ("chirotopes", found.chirotopes)]
        rows += [(f"with a group of order {order}", classes) for order, classes in found.automorphisms.items()]
        width = len(f"{found.chirotopes:,}")
        results.answer(aligned((label, f"{value:{width},}") for label, value in rows), **asdict(found))


@click.command("enumerate")
@family_options
@shard_option
@click.option("--index", type=NATURAL, metavar="K", help="Only class number K, counted from 0.")
@click.option("--sample", type=NATURAL, metavar="K", help="Only K different classes, uniformly at random.")
@seed_option
@to_option
@jobs_option
@checkpoint_option
@scheduler_option
@json_option
@output_option
def enumerate_(
    family: Family,
    shard: Shard,
    index: int | None,
    sample: int | None,
    seed: int,
    to: str,
    jobs: int | None,
    checkpoint: str | None,
    scheduler: str | None,
    as_json: bool,
    out: str | None,
) -> None:
    """Print one arrangement for each class, one a line.

    --checkpoint needs -o, since lines that went down a pipe cannot be taken back.

    \b
    Example:
      chiro enumerate 5 --sample 3 --seed 1
    """
    family.require_reach()
    if checkpoint and out in (None, "-"):
        raise InputError("--checkpoint needs -o FILE: lines that went down a pipe cannot be taken back")
    from chiro.enumerate.listing import Listing
    from chiro.runs import Job, Run

    listing, run = (Listing(family, shard, index, sample, seed), Run(jobs, checkpoint, scheduler, progress=True))
    form, compress = "json" if as_json else to, (out or "").lower().endswith(".gz")
    job, work = listing.job(jobs), partial(listing.text, form, compress)
    if checkpoint and out:
        run.write_resumably(Job(f"{job.name} --to {form}{' -o .gz' * compress}", job.units, job.size), work, out)
        return
    with output(out, packed=True) as results:
        results.stream.write(gzip.compress(b"", mtime=0) if compress else b"")  # valid even if nothing follows
        for pieces in run.streams(job, work):
            results.stream.writelines(pieces)
            results.stream.flush()


@click.command()
@file_argument
@click.option("--count", "counting", is_flag=True, help="Print only how many there are.")
@non_simple_option
@click.option("--pseudoline", is_flag=True, help="Add a pseudoline, not a double pseudoline.")
@from_option
@to_option
@jobs_option
@json_option
@output_option
def extend(
    file: str,
    counting: bool,
    non_simple: bool,
    pseudoline: bool,
    form: str | None,
    to: str,
    jobs: int | None,
    as_json: bool,
    out: str | None,
) -> Status:
    """List or count the ways to add one curve.

    Extensions are taken up to isomorphism with the new curve distinguished; `curves` counts them without that.
    An arrangement with ties is extended as with --non-simple.

    \b
    Example:
      echo 'C04(1,2,3)' | chiro extend --count
    """
    from chiro.enumerate.extension import ExtensionCount, count_extensions, extensions
    from chiro.parallel import on_threads

    def listed(subject: Subject) -> None:
        for child in extensions(as_arrangement(subject), non_simple=non_simple, pseudoline=pseudoline):
            results.line(written(child, "json" if as_json else to))

    def counted(record: Record[Subject]) -> Record[ExtensionCount]:
        return record.then(lambda s: count_extensions(as_arrangement(s), non_simple=non_simple, pseudoline=pseudoline))

    def show(found: ExtensionCount) -> None:
        results.answer(f"{found.extensions:,} extensions, {found.curves:,} curves", **found._asdict())

    with output(out, as_json) as results:
        found = records(file_lines(file), form)
        return for_each(file, on_threads(counted, found, jobs, 8), show) if counting else for_each(file, found, listed)


@click.command()
@order_argument
@non_simple_option
@click.option("--sample", type=NATURAL, default=100, show_default=True, metavar="K", help="Bases to extend.")
@seed_option
@jobs_option
@json_option
@output_option
def estimate(
    order: int, non_simple: bool, sample: int, seed: int, jobs: int | None, as_json: bool, out: str | None
) -> None:
    """Estimate a count by sampling, with a 95% confidence interval.

    It also says how long the exact count would take on this machine.

    \b
    Example:
      chiro estimate 6 --sample 20
    """
    from chiro.enumerate import estimation
    from chiro.runs import Run

    with output(out, as_json) as results:
        found = estimation.estimate(Family(order, non_simple), sample, seed, Run(jobs, progress=True))
        rows = [
            ("arrangements, sampled", f"{found.arrangements:.3e} +- {found.arrangements_margin:.1e}"),
            ("chirotopes, sampled", f"{found.chirotopes:.3e} +- {found.chirotopes_margin:.1e}"),
            ("CPU hours for the exact count", f"{found.cpu_seconds / 3600:,.3g}"),
        ]
        results.answer(aligned(rows), order=order, sample=sample, **found._asdict())


COMMANDS = (count, enumerate_, extend, estimate)
