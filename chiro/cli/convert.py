"""`chiro convert`."""

from typing import TYPE_CHECKING

import click

from chiro.cli import input_options, options
from chiro.cli.output import output
from chiro.cli.reading import Inputs, for_each_subject
from chiro.formats.arrangements.writing import COMPILED_FORMATS
from chiro.formats.inputs import as_arrangement
from chiro.formats.subjects import Found

if TYPE_CHECKING:
    from chiro.streams.simple_records import SimpleRecords


@click.command("convert")
@input_options.inputs()
@options.to_format
@click.option("--inflate", is_flag=True, help="Turn pseudolines in general position into thin double pseudolines.")
@options.json
@options.output
def command(inputs: Inputs, to: str, inflate: bool, as_json: bool, out: str | None) -> None:
    """Write each arrangement in another format.

    Signs are written in lex order; --to colex gives the other. --to wiring gives a double permutation sequence,
    which needs an acyclic arrangement or bodies of the plane.

    \b
    Example:
      echo 'C04(1,2,3)' | chiro convert --to cycles
    """

    def answer(subject: Found) -> None:
        arrangement = as_arrangement(subject)
        results.listed(arrangement.inflate() if inflate else arrangement)
        results.stream.flush()

    def answer_all(compiled: "SimpleRecords") -> None:
        results.write(compiled.lines(results.form))
        results.stream.flush()

    with output(out, as_json, to) as results:
        for_each_subject(inputs, answer, answer_all if results.form in COMPILED_FORMATS else None)
