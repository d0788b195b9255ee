"""`chiro extend`."""

import click

from chiro.cli import input_options, options
from chiro.cli.output import output
from chiro.cli.reading import Inputs, for_each
from chiro.formats.inputs import as_arrangement
from chiro.formats.parsing.record import Record
from chiro.formats.subjects import Found


@click.command("extend")
@input_options.inputs()
@click.option("--count", "counting", is_flag=True, help="Print only how many there are.")
@options.non_simple
@click.option("--pseudoline", is_flag=True, help="Add a pseudoline, not a double pseudoline.")
@options.to_format
@options.jobs
@options.json
@options.output
def command(
    inputs: Inputs, counting: bool, to: str, jobs: int | None, as_json: bool, out: str | None, **kind: bool
) -> None:
    """List or count the ways to add one curve.

    Extensions are taken up to isomorphism with the new curve distinguished; `curves` counts them without that.
    An arrangement with ties is extended as with --non-simple.

    \b
    Example:
      echo 'C04(1,2,3)' | chiro extend --count
    """
    from chiro.enumerate.extension import ExtensionCount, count_extensions, extensions
    from chiro.runtime.jobs.runs import Run

    def list_all(subject: Found) -> None:
        for child in extensions(as_arrangement(subject), **kind):
            results.listed(child)

    def counted(record: Record[Found]) -> Record[ExtensionCount]:
        return record.then(lambda subject: count_extensions(as_arrangement(subject), **kind))

    def show(found: ExtensionCount) -> None:
        results.answer(f"{found.extensions:,} extensions, {found.curves:,} curves", **found._asdict())

    if counting and not as_json:
        options.without_effect("beside --count", "to")
    if not counting:
        options.without_effect("without --count", "jobs")
    with output(out, as_json, None if counting else to) as results:
        found = inputs.records()
        if counting:
            for_each(Run(jobs).results(counted, found), show)
        else:
            for_each(found, list_all)
