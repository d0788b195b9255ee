"""`chiro prove`."""

from typing import Any

import click

from chiro.cli import kinds, options
from chiro.cli.outcome import Status, note, outcome, report
from chiro.cli.output import bodies_output
from chiro.formats.bodies.values import spread_text


@click.command("prove")
@options.order
@click.argument("statement", type=kinds.FILE)
@options.let
@click.option("--non-simple", is_flag=True, help="Also for the families in which a line touches three bodies.")
@options.plane("The bodies lie in the plane, as they do without this.")
@click.option(
    "--second-route", is_flag=True, help="Use the encoding by sweeps, which shares no clause with the usual one."
)
@click.option(
    "--proof",
    type=kinds.FOLDER,
    callback=options.unless_empty,
    metavar="DIR",
    help="Leave the proof and its claim in DIR.",
)
@click.option("--split", is_flag=True, help="Cut the question into cubes, for many cores.")
@options.jobs
@options.checkpoint
@options.scheduler
@options.shape
@options.seed
@options.time_limit()
@options.json
@options.bodies_output
def command(order: int, statement: str, plane: bool, as_json: bool, out: str | None, **how: Any) -> None:
    """Prove a statement for all N disjoint convex bodies of the plane, or find bodies for which it fails.

    The status is 0 if it holds, 1 with such bodies, and 3 if time ran out or no counterexample got bodies.
    `chiro verify` checks the bodies, and the folder of --proof. A checkpoint or a scheduler implies --split.

    \b
    Example:
      chiro prove 5 'any(separable([a], S) for a in bodies for S in combinations(bodies - {a}, 2))'
    """
    from chiro.queries.prove import prove

    outcome().gives_verdicts = True
    with bodies_output(out, as_json) as results:
        record = (found := prove(order, statement, progress=True, **how)).as_json()
        if found.holds:
            where = f"; the proof is in {how['proof']}" if how["proof"] else ""
            results.answer(f"yes: {found.reason}{where}", **record)
        elif found.bodies:
            report(Status.NO)
            results.answer(f"# no: {found.reason}\n{spread_text(record)}", **record)
        else:
            report(Status.UNDECIDED)
            results.answer(f"undecided: {found.arrangement}" if found.arrangement else "undecided", **record)
            note(found.reason)
