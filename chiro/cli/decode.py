"""`chiro decode`."""

import click

from chiro.cli import kinds, options
from chiro.cli.outcome import Status, note, report
from chiro.cli.output import output
from chiro.runtime.errors import TimeLimit


@click.command("decode")
@click.argument("cnf", type=kinds.FILE)
@click.argument("model", nargs=-1, type=kinds.FILE)
@options.plane("Give each model its face at infinity, as if the formula had been made with --plane.")
@options.to_format
@options.json
@options.output
def command(cnf: str, model: tuple[str, ...], plane: bool, to: str, as_json: bool, out: str | None) -> None:
    """Turn another solver's answers into arrangements.

    CNF is a file from `generate --dimacs`. Each model is verified against its clauses, and by its faces, and each
    arrangement is printed once. The status is 3 if the solver gave up, and 2 if it reports other models than it lists.

    \b
    Example:
      chiro generate 6 --dimacs six.cnf && cadical six.cnf | chiro decode six.cnf
    """
    from chiro.sat.solving.decoding import decode

    with output(out, as_json, to) as results:
        found = decode(cnf, model or "-", plane=plane or options.is_wiring(to, as_json))
        for gap in found.gaps:
            report(Status.UNDECIDED if isinstance(gap, TimeLimit) else Status.BAD_INPUT)
        if not found:
            report(Status.NO)
            note("the solver says that there is no such arrangement; only its proof could confirm that")
        for arrangement in found:
            results.found(arrangement)
