"""`chiro verify`."""

import click

from chiro.cli import input_options, options
from chiro.cli.outcome import Status, outcome, report
from chiro.cli.output import output
from chiro.cli.reading import Inputs, for_each
from chiro.formats.evidence import Evidence, evidence_records
from chiro.queries.verify import verdict_on
from chiro.runtime.lines import file_lines

_OUTCOMES = {True: ("valid", Status.YES), False: ("invalid", Status.NO), None: ("undecided", Status.UNDECIDED)}


@click.command("verify")
@input_options.files
@options.json
@options.output
def command(file: tuple[str, ...], as_json: bool, out: str | None) -> None:
    """Check the bodies and the certificates that `chiro realize` prints.

    It uses exact arithmetic and no solver. The status is 0 if all hold, 1 if one does not, and 3 if a record was left
    undecided.

    \b
    Example:
      echo 'C04(1,2,3)' | chiro realize | chiro verify
    """

    def answer(evidence: Evidence | None) -> None:
        valid, reason = verdict_on(evidence)
        word, status = _OUTCOMES[valid]
        report(status)
        results.answer(f"{word}: {reason}", valid=valid, reason=reason)

    outcome().gives_verdicts = True
    with output(out, as_json) as results:
        for_each(Inputs(file).read_by(lambda path: evidence_records(file_lines(path))), answer)
