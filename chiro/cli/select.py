"""`chiro select`."""

from typing import TYPE_CHECKING

import click

from chiro.cli import input_options, options
from chiro.cli.output import output, table_output
from chiro.cli.reading import Inputs, for_each_subject
from chiro.formats.arrangements.writing import COMPILED_FORMATS
from chiro.formats.inputs import as_arrangement
from chiro.formats.sheets import Sheet
from chiro.formats.subjects import Found
from chiro.geometry.bodies import Bodies
from chiro.statements.filters import Filters
from chiro.streams.select import Selector, require_bodies

if TYPE_CHECKING:
    from chiro.streams.simple_records import SimpleRecords


@click.command("select")
@input_options.inputs()
@options.filters
@click.option("--unique", is_flag=True, help="Only the first of each isomorphism class.")
@click.option(
    "--keep-bodies", is_flag=True, help="Print the bodies that pass, with their coordinates, and not their dual."
)
@options.by
@options.to_format
@options.json
@options.table_output
def command(
    inputs: Inputs,
    filters: Filters,
    unique: bool,
    keep_bodies: bool,
    by: tuple[str, ...],
    to: str,
    as_json: bool,
    out: str | None,
) -> None:
    """Print the arrangements of a file that pass the filters, or a table of them.

    --unique remembers each class that it has printed. All else needs little memory, however long the file.

    \b
    Example:
      chiro enumerate 4 | chiro select --digons 0 --by triangles
    """
    selector = Selector(filters, unique, by)

    def answer(subject: Found) -> None:
        arrangement = as_arrangement(require_bodies(subject) if keep_bodies else subject)
        if selector.passes(arrangement) and not by:
            if isinstance(subject, Bodies) and keep_bodies:
                results.line(str(subject))
            else:
                results.listed(arrangement)
            results.stream.flush()

    def answer_all(compiled: "SimpleRecords") -> None:
        passing = selector.passing(compiled)
        if not by:
            results.write(passing.lines(results.form))
            results.stream.flush()

    if by:
        options.without_effect("beside --by", "keep_bodies")
        keep_bodies = False
    elif keep_bodies:
        options.without_effect("beside --keep-bodies, which prints JSON", "to")
    if by and not as_json:
        options.without_effect("beside --by", "to")
    table = Sheet((), by, headings=(*by, "arrangements"))
    with table_output(out, as_json, table) if by else output(out, as_json, to) as results:
        is_compiled = (by or results.form in COMPILED_FORMATS) and selector.takes_compiled and not keep_bodies
        for_each_subject(inputs, answer, answer_all if is_compiled else None, bodies_first=keep_bodies)
        if by:
            results.table(table.headings, selector.rows())
