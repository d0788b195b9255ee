"""`chiro verify`."""

import os

import click

from chiro.cli import input_options, options
from chiro.cli.outcome import Status, note, outcome, report
from chiro.cli.output import output
from chiro.cli.reading import Inputs, for_each
from chiro.formats.evidence import Evidence, evidence_records
from chiro.queries.verify import is_proof, paired, verify
from chiro.runtime.errors import InputError
from chiro.runtime.lines import file_lines

_OUTCOMES = {True: ("valid", Status.YES), False: ("invalid", Status.NO), None: ("undecided", Status.UNDECIDED)}


@click.command("verify")
@input_options.files
@options.json
@options.output
def command(file: tuple[str, ...], as_json: bool, out: str | None) -> None:
    """Check what `realize`, `prove` and `example` print, or a proof.

    A proof is a folder, or a formula followed by its LRAT file. A folder's clauses are built again from its claim.

    It uses exact arithmetic and no solver. The status is 0 if all hold, 1 if one does not, 2 if one cannot be read, and
    3 if a record was left undecided.

    \b
    Example:
      echo 'C04(1,2,3)' | chiro realize | chiro verify
    """

    def answer(evidence: Evidence | str | None, proof: str | None = None) -> None:
        found = verify(evidence, proof)
        word, status = _OUTCOMES[found.valid]
        report(status)
        more = {} if found.comments is None else {"comments": found.comments}
        unchecked = [f"unchecked comment: {one}" for one in found.comments or () if found.statement is None]
        text = "\n  ".join([*f"{word}: {found.reason}".split("\n"), *unchecked])
        results.answer(text, valid=found.valid, reason=found.reason, **more, statement=found.statement)

    def answer_proof(path: str, proof: str | None) -> None:
        try:
            answer(path, proof)
        except InputError as error:
            report(Status.BAD_INPUT)
            note(str(error))

    outcome().gives_verdicts = True
    with output(out, as_json) as results:
        for path, proof in paired(file):
            if proof or is_proof(path) or (path != "-" and os.path.isdir(path)):
                answer_proof(path, proof)
            else:
                for_each(Inputs((path,)).read_by(lambda path: evidence_records(file_lines(path))), answer)
