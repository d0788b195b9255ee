"""`chiro classify`."""

import json
from contextlib import ExitStack
from itertools import combinations
from typing import Any

import click

from chiro.cli import kinds, options
from chiro.cli.outcome import Status, report
from chiro.cli.output import aligned, output
from chiro.geometry.shapes import POLYGONS
from chiro.model.family import Family, Shard
from chiro.realization import SECONDS_A_CLASS, STARTS_A_CLASS
from chiro.runtime.files import would_replace


@click.command("classify")
@options.order
@options.non_simple
@options.pseudolines
@options.plane("Take the classes in the plane. A shape implies this.")
@options.shape
@click.option(
    "--starts", type=options.POSITIVE, default=STARTS_A_CLASS, show_default=True, metavar="K",
    help="With a shape, give up a class after K starts.",
)  # fmt: skip
@options.shard
@options.time_limit(SECONDS_A_CLASS)
@click.option(
    "--exceptions",
    type=kinds.FILE,
    callback=options.unless_empty,
    metavar="FILE",
    help="Write the classes that are not realized, with their certificates.",
)
@click.option(
    "--bodies", type=kinds.FILE, callback=options.unless_empty, metavar="FILE",
    help="In the plane, write the classes that are realized, with their bodies.",
)  # fmt: skip
@options.jobs
@options.checkpoint
@options.scheduler
@options.json
@options.output
def command(
    order: int, shard: Shard, exceptions: str | None, bodies: str | None, as_json: bool, out: str | None, **how: Any
) -> None:
    """Count the classes of N double pseudolines that are realized, refuted and undecided.

    The time limit holds for each class that needs a search of its own. The status is 3 if some stay undecided. With a
    shape, a class for which no bodies are found is undecided, so the number realized is a lower bound.

    \b
    Example:
      chiro classify 0 --pseudolines 9 --exceptions nine.jsonl
    """
    in_plane = how["plane"] or how["shape"] != POLYGONS
    Family(order, how["non_simple"], pseudolines=how["pseudolines"], acyclic=in_plane).require_reach()  # before numba
    if how["shape"] == POLYGONS:
        options.without_effect("on polygons, which are sought until the time limit", "starts")
    if bodies and not in_plane:
        raise click.UsageError("--bodies needs --plane or a shape, since otherwise most bodies are not kept")
    files = [pair for pair in (("-o", out), ("--exceptions", exceptions), ("--bodies", bodies)) if pair[1]]
    for (one, path), (other, same) in combinations(files, 2):
        if path and same and would_replace(path, same):
            raise click.UsageError(f"{one} and {other} both name {path}, so that one would replace the other")
    from chiro.realization.classification import classify

    with output(out, as_json) as results, ExitStack() as stack:
        lists = [path and stack.enter_context(output(path, as_json=True)) for path in (exceptions, bodies)]
        found = classify(order, shard=(shard.index, shard.parts), progress=True, **how)
        for listed, answers in zip(lists, (found.exceptions, found.having(True)), strict=True):
            if listed:
                for answer in answers:
                    listed.line(json.dumps(answer))
        totals = found.totals()
        report(Status.UNDECIDED if totals["undecided"] else Status.YES)
        head = {"order": order, **({"shape": found.shape} if found.shape else {})}
        part, width = results.only_part(shard), len(f"{found.arrangements:,}")
        results.answer(aligned((key, f"{n:{width},}") for key, n in totals.items()), **head, **totals, **part)
