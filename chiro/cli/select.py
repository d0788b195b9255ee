"""`chiro select`."""

from collections import Counter
from typing import TYPE_CHECKING

import click

from chiro.cli import input_options, options
from chiro.cli.outcome import is_told, note_once
from chiro.cli.output import output, table_output
from chiro.cli.reading import Inputs, for_each_subject
from chiro.formats.arrangements.writing import COMPILED_FORMATS
from chiro.formats.inputs import as_arrangement
from chiro.formats.plane_notes import TAKEN_AS_PROJECTIVE, lacks_its_plane
from chiro.formats.subjects import Found
from chiro.model.filters import Filters, infinity_symbol
from chiro.model.statistics import meaningful, require_meaning, statistic

if TYPE_CHECKING:
    from chiro.streams.simple_records import SimpleRecords


@click.command("select")
@input_options.inputs()
@options.filters
@click.option("--unique", is_flag=True, help="Only the first of each isomorphism class.")
@options.by
@options.to_format
@options.json
@options.table_output
def command(
    inputs: Inputs,
    filters: Filters,
    unique: bool,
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
    asked = {*by, *dict(filters.ranges)}
    is_comparing = unique or "automorphisms" in asked
    seen: set[str] = set()
    table: Counter[tuple[int, ...]] = Counter()

    def is_new(canonical: str) -> bool:
        known = len(seen)
        seen.add(canonical)
        return len(seen) > known

    def answer(subject: Found) -> None:
        arrangement = as_arrangement(subject)
        require_meaning(by, arrangement.directed)
        if is_comparing and not is_told(TAKEN_AS_PROJECTIVE) and lacks_its_plane(arrangement):
            note_once(TAKEN_AS_PROJECTIVE)
        if not filters.passes(arrangement) or (unique and not is_new(str(arrangement.canonical()))):
            return
        if by:
            table[tuple(statistic(arrangement, name) for name in by)] += 1
        else:
            results.listed(arrangement)
            results.stream.flush()

    def answer_all(compiled: "SimpleRecords") -> None:
        if is_comparing and not is_told(TAKEN_AS_PROJECTIVE) and compiled.has_acyclic():
            note_once(TAKEN_AS_PROJECTIVE)
        compiled, values = compiled.passing(filters, by)
        if unique:
            rows = [row for row, canonical in enumerate(compiled.canonical()) if is_new(canonical)]
            compiled, values = compiled.only(rows), [values[row] for row in rows]
        if by:
            table.update(map(tuple, values))
        else:
            results.write(compiled.lines(results.form))
            results.stream.flush()

    if by and not as_json:
        options.without_effect("beside --by", "to")
    with table_output(out, as_json, by) if by else output(out, as_json, to) as results:
        is_compiled = (by or results.form in COMPILED_FORMATS) and asked.issubset(meaningful(in_plane=False))
        is_compiled = is_compiled and not any(map(infinity_symbol, filters.patterns))
        for_each_subject(inputs, answer, answer_all if is_compiled else None)
        if by:
            rows = [dict(zip(by, values, strict=True), arrangements=table[values]) for values in sorted(table)]
            results.table((*by, "arrangements"), rows)
