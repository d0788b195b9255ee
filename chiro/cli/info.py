"""`chiro info`."""

import json
from typing import TYPE_CHECKING

import click

from chiro.cli import input_options, options
from chiro.cli.outcome import note_once
from chiro.cli.output import table_output
from chiro.cli.reading import Inputs, for_each_subject
from chiro.formats.inputs import as_arrangement
from chiro.formats.plane_notes import TAKEN_AS_PROJECTIVE
from chiro.formats.sheets import Sheet
from chiro.formats.subjects import Found
from chiro.geometry.bodies import Bodies
from chiro.queries.facts import Facts, dual_in_the_plane, facts_of, facts_text, is_projective, own_facts
from chiro.statements.reading import Given

if TYPE_CHECKING:
    from chiro.streams.simple_records import SimpleRecords


@click.command("info")
@input_options.inputs()
@click.option("--index", is_flag=True, help="Give the class's number in `chiro enumerate`, up to order 5.")
@options.let
@options.json
@options.table_output
def command(inputs: Inputs, index: bool, let: tuple[str, ...], as_json: bool, out: str | None) -> None:
    """Show the invariants of each arrangement, or of each family of bodies.

    A generator of the automorphism group lists the signed images of the curves, in the order of their names.
    A permutation lists the bodies as the lines of one component of transversals meet them. Without a face at
    infinity a line has no ends, so that this order is only cyclic.

    \b
    Example:
      echo 'C04(1,2,3)' | chiro info --index
      echo 'C04(1,2,3)' | chiro info --let 'small=digons + triangles'
    """
    given = Given(None, let)

    def show(some: list[Facts]) -> None:
        if any(facts["acyclic"] and is_projective(facts) for facts in some):
            note_once(TAKEN_AS_PROJECTIVE)
        if results.as_json:
            results.line("\n".join(map(json.dumps, some)))
        else:
            results.heading("\n\n".join(map(facts_text, some)))
        results.stream.flush()

    def answer(subject: Found) -> None:
        if isinstance(subject, Bodies):
            arrangement, lines = dual_in_the_plane(subject)
            facts = facts_of(arrangement) | {"lines": lines}
        else:
            facts = facts_of(arrangement := as_arrangement(subject))
        if let:
            facts |= own_facts(given, arrangement)
        if index:
            from chiro.enumerate.numbering import family_and_index

            family, number = family_and_index(arrangement)
            facts |= {"family": str(family), "index": number}
        show([facts])

    def answer_all(compiled: "SimpleRecords") -> None:
        show(list(compiled.facts()))

    with table_output(out, as_json, Sheet(())) as results:
        for_each_subject(inputs, answer, None if index or let else answer_all, bodies_first=True)
    if not results.empty:
        given.note_the_unused()
