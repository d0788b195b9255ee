"""`chiro enumerate`."""

import gzip
from functools import partial

import click

from chiro.cli import options
from chiro.cli.outcome import note
from chiro.cli.output import chosen_format, file_output, is_json, warn_of_packing
from chiro.formats.arrangements.writing import lost_in
from chiro.model.family import Family, Shard
from chiro.runtime.errors import InputError
from chiro.statements.filters import Filters


@click.command("enumerate")
@options.family
@options.filters
@options.shard
@click.option("--index", type=options.NATURAL, metavar="K", help="Only class number K, counted from 0.")
@click.option("--sample", type=options.NATURAL, metavar="K", help="Only K different classes, uniformly at random.")
@options.seed
@options.to_format
@options.jobs
@options.checkpoint
@options.scheduler
@options.json
@options.output
def command(
    family: Family,
    filters: Filters,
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

    With filters, --index and --sample count among the classes that pass.
    --checkpoint needs -o, since lines that went down a pipe cannot be taken back.

    \b
    Example:
      chiro enumerate 5 --sample 3 --seed 1
    """
    family.require_reach()
    options.require_plane_for(to, as_json, family)
    if checkpoint and out in (None, "-"):
        raise InputError("--checkpoint needs -o FILE: lines that went down a pipe cannot be taken back")
    if sample is None:
        options.without_effect("without --sample", "seed")
    form, compress = chosen_format(to, is_json(out, as_json, to)), (out or "").lower().endswith(".gz")
    for loss in lost_in(form, family.affine):
        note(loss)
    from chiro.enumerate.listing import Listing
    from chiro.runtime.jobs.runs import Run

    listing, run = Listing(family, shard, index, sample, seed, filters), Run(jobs, checkpoint, scheduler, progress=True)
    work = partial(listing.text, form, compress)
    start = gzip.compress(b"", mtime=0) if compress else b""  # valid even if nothing follows
    if checkpoint and out:
        warn_of_packing(out)
        name = f"{listing} --to {form} -o .gz" if compress else f"{listing} --to {form}"
        run.write_resumably(listing.job(run, name), work, out, start)
        return
    with file_output(out, packed=True) as results:
        results.write(start)
        for pieces in run.streams(listing.job(run), work):
            results.stream.writelines(pieces)
            results.stream.flush()
