"""`chiro crosscheck`."""

from dataclasses import asdict
from typing import Any

import click

from chiro.cli import kinds, options
from chiro.cli.outcome import Status, report
from chiro.cli.output import aligned, output
from chiro.model.family import Shard


def _axioms() -> list[str]:
    from chiro.sat.clauses.builder import AXIOM_NAMES

    return AXIOM_NAMES


@click.command("crosscheck")
@options.order
@options.non_simple
@click.option("--acyclic", is_flag=True, help="Only the acyclic chirotopes.")
@options.plane("The same as --acyclic.")
@options.where
@options.let
@click.option("--sample", type=options.POSITIVE, metavar="K", help="Only the extensions of K random bases.")
@options.seed
@click.option(
    "--without",
    type=kinds.Words(_axioms),
    multiple=True,
    metavar="AXIOM",
    help="Leave out order, triple, surface, tie or point.",
)
@options.shard
@options.jobs
@options.checkpoint
@options.scheduler
@options.json
@options.output
def command(order: int, shard: Shard, as_json: bool, out: str | None, **how: Any) -> None:
    """Compare enumeration with SAT, in both directions.

    N is 3, 4 or 5. The whole of order 5 takes minutes.

    \b
    Example:
      chiro crosscheck 3
      chiro crosscheck 4 --plane --where 'in_convex_position(bodies)'
    """
    from chiro.validation.crosscheck import crosscheck

    if order == 5 and not how["sample"]:
        options.without_effect("on the whole of order 5, which takes all bases as they are", "seed")
    with output(out, as_json) as results:
        found = crosscheck(order, shard=(shard.index, shard.parts), progress=True, **how)
        report(Status.YES if found.agree else Status.NO)
        verdict = ["yes" if found.agree else "no"]
        if found.sampled:
            verdict.append("on a sample")
        if found.shard:
            verdict.append(f"on shard {found.shard} only, a part of the whole")
        rows = [
            ("agree", ", ".join(verdict)),
            ("chirotopes by enumeration", f"{found.enumerated:,}"),
            ("chirotopes by SAT", f"{found.sat:,}"),
            ("compared", f"{found.compared:,} over {found.bases:,} {'base' if found.bases == 1 else 'bases'}"),
        ]
        if found.valid_on_four_only is not None:
            rows.append(("maps valid on every four only", f"{found.valid_on_four_only:,}"))
        results.answer("\n".join([aligned(rows), *found.differences]), **asdict(found))
