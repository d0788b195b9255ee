"""`chiro check`."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from chiro.cli import input_options, options
from chiro.cli.outcome import Status, note_once, outcome, report
from chiro.cli.output import output
from chiro.cli.reading import Inputs, as_it_is, for_each, for_each_subject
from chiro.formats.inputs import ARE_BODIES, as_arrangement
from chiro.formats.parsing.record import Record
from chiro.formats.subjects import Found
from chiro.geometry.bodies import Bodies, Point
from chiro.model.cycles import MARK
from chiro.queries.check import check, for_partial
from chiro.recognition.verdict import no_in_words
from chiro.runtime.errors import TimeLimit
from chiro.runtime.files import make_folder
from chiro.sat.proofs.folders import noting_older_proofs

if TYPE_CHECKING:
    from chiro.streams.simple_records import SimpleRecords


@click.command("check")
@input_options.inputs(plane="As --acyclic, and a yes comes with its face at infinity.")
@click.option("--method", type=click.Choice(["direct", "sat"]), help="[default: direct, unless an option needs SAT]")
@click.option("--partial", is_flag=True, help="Ask whether missing triples, or signs ?, can be filled in.")
@click.option("--acyclic", is_flag=True, help="Ask too that all curves run the same way around some face.")
@options.proof
@options.solver
@options.time_limit()
@options.json
@options.output
def command(inputs: Inputs, proof: str | None, as_json: bool, out: str | None, **how: Any) -> None:
    """Decide whether each triple map is an arrangement's.

    Side cycles, sign strings and local sequences are decided too. Yes comes with the arrangement, no with a minimal
    failing set of indices and a reason. The time limit holds for each record. The proof for record K after the first
    goes to DIR/K.

    \b
    Example:
      chiro check --partial 'C04(1,2,3) C07(1,-4,2)'
    """
    # With --plane, a record that is not acyclic is a no, and no bad input.
    how["plane"], inputs = inputs.plane, replace(inputs, plane=False, tells_of_the_plane=not inputs.plane)
    number, explain = 0, for_partial if how["partial"] else as_it_is

    def counted() -> Iterator[Record[Found]]:
        nonlocal number
        for record in inputs.records():
            number += record.line is not None
            yield record

    def answer(subject: Found) -> None:
        folder = proof and (proof if number == 1 else Path(proof) / str(number))
        if isinstance(subject, Bodies):
            if len(subject) < 3 or not all(isinstance(body, Point) for body in subject):
                others = (k for k, body in enumerate(subject) if not isinstance(body, Point))
                raise explain(subject.refusal(ARE_BODIES, *others))
            if how["partial"]:
                note_once("--partial has no effect on points, which give every sign; to leave some open, write ++?+")
            subject = as_arrangement(subject)
        try:
            verdict = check(subject, proof=folder, **how)
        except TimeLimit as limit:
            report(Status.UNDECIDED)
            results.answer("undecided", valid=None, reason=str(limit))
            raise
        if verdict.valid:
            cycles = str(verdict.arrangement)
            results.answer(f"yes: {cycles}", valid=True, arrangement=cycles)
            return
        report(Status.NO)
        witness = ["m" if name == MARK else name for name in verdict.witness or ()]
        conflict = {"conflict": verdict.conflict} if verdict.conflict else {}
        results.answer(no_in_words(verdict), valid=False, witness=witness, reason=verdict.reason, **conflict)

    def answer_all(compiled: "SimpleRecords") -> None:
        around = ('{"valid": true, "arrangement": "', '"}\n') if results.as_json else ("yes: ", "\n")
        results.write(compiled.lines("cycles", *around))
        results.stream.flush()

    is_direct = not (proof or how["solver"] or how["method"] == "sat")
    if is_direct and not how["partial"]:
        options.without_effect("on the direct method, which always ends", "time_limit")
    if proof:
        make_folder(proof)
    outcome().gives_verdicts = True
    with noting_older_proofs(proof, numbered=True), output(out, as_json) as results:
        if is_direct and not (how["acyclic"] or how["plane"]):
            for_each_subject(inputs, answer, answer_all, explain=explain)
        else:
            for_each(counted(), answer, explain)
