"""`chiro example`."""

from typing import Any

import click

from chiro.cli import options
from chiro.cli.outcome import Status, note, outcome, report
from chiro.cli.output import bodies_output
from chiro.cli.reading import triples_in
from chiro.formats.bodies.values import spread_text


@click.command("example")
@options.order
@options.non_simple
@options.acyclic
@options.plane()
@options.full
@options.given
@options.demands
@options.shape
@options.seed
@options.time_limit(60)
@options.json
@options.bodies_output
def command(order: int, given: tuple[str, ...], as_json: bool, out: str | None, **how: Any) -> None:
    """Find N convex bodies that meet the demands of `generate`, and that are easy to see.

    The status is 0 with bodies, 1 if no arrangement meets the demands, and 3 if no bodies were found in time.
    `chiro verify` checks the bodies, and `chiro draw` shows them.

    \b
    Example:
      chiro example 4 --plane --where 'all(has_transversal(S) for S in combinations(bodies, 3))' --transversals 0
    """
    from chiro.queries.example import answer_to

    outcome().gives_verdicts = True
    with bodies_output(out, as_json) as results:
        found = answer_to(order, given=triples_in(given, how["plane"]) if given else None, **how)
        if found.bodies:
            results.answer(spread_text(found.as_json()), **found.as_json())
            return
        report(Status.UNDECIDED if found.holds is None else Status.NO)
        note(found.reason)
        if results.as_json:
            results.answer("", **found.as_json())
