"""`chiro search`."""

from typing import Any

import click

from chiro.cli import kinds, options
from chiro.cli.outcome import Status, note, report
from chiro.cli.output import aligned, output
from chiro.model.statistics import ENCODED

_STATISTIC = kinds.Words(lambda: (name.replace("_", "-") for name in ENCODED))
_NAMES = f"{', '.join(ENCODED).replace('_', '-')}, or one that --let defines"


@click.command("search")
@options.order
@click.option("--maximize", type=_STATISTIC, metavar="STAT", help=f"The statistic to make greatest: {_NAMES}.")
@click.option("--minimize", type=_STATISTIC, metavar="STAT", help="The statistic to make least.")
@click.option("--mobius", is_flag=True, help="Among Möbius arrangements: bodies in an affine plane.")
@options.plane()
@options.where
@options.let
@click.option("--target", type=int, metavar="K", help="Stop on reaching K.")
@click.option("--exhaustive", is_flag=True, help="At order 5, pass over all classes anew; it takes minutes.")
@options.seed
@options.time_limit(60)
@options.jobs
@options.json
@options.output
def command(order: int, target: int | None, as_json: bool, out: str | None, **how: Any) -> None:
    """Find the extremes of a statistic, in simple arrangements.

    The exit status is 0 if the value is proved best or the target is reached, 1 if the target is proved out of
    reach or no arrangement meets the statements, and 3 if the time limit came first.

    \b
    Example:
      chiro search 6 --maximize transversals --target 10
    """
    from chiro.queries.search import search

    if target is not None and target < 0 and not (how["where"] or how["let"]):
        raise click.BadParameter("only a statistic of your own can be negative", param_hint="--target")
    if how["exhaustive"]:
        options.without_effect("beside --exhaustive, which passes over all classes", "seed", "time_limit")
    elif how["where"] or how["let"]:
        options.without_effect("on a question with statements", "seed")
    elif order < 5:
        options.without_effect("below order 5, where all classes are passed over", "seed", "time_limit")
    elif "transversals" in (how["maximize"], how["minimize"]):
        options.without_effect("on transversals, whose extremes are constructed", "seed", "time_limit", "jobs")
    with output(out, as_json) as results:
        if (best := search(order, target=target, progress=True, **how)) is None:
            report(Status.NO)
            note("there is no such arrangement")
            return
        if target is None:
            report(Status.YES if best.optimal else Status.UNDECIDED)
        elif best.value < target if how["maximize"] else best.value > target:
            report(Status.NO if best.optimal else Status.UNDECIDED)
        rows = [
            ("value", best.value),
            ("optimal", f"yes: {best.proof}" if best.optimal else "not proved: the best found"),
            ("classes", best.classes),
            ("arrangement", best.arrangement),
        ]
        text = aligned(row for row in rows if row[1] is not None)
        results.answer(text, **vars(best) | {"arrangement": str(best.arrangement)})
