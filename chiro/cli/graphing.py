"""`chiro graph`."""

import re
from collections import Counter
from dataclasses import replace
from itertools import islice
from typing import IO, Any

import click

from chiro.arrangement import Arrangement
from chiro.cli.common import (
    NATURAL,
    Status,
    acyclic_option,
    aligned,
    from_option,
    full_option,
    jobs_option,
    json_option,
    marked_option,
    mobius_option,
    non_simple_option,
    note,
    output,
    pseudolines_option,
)
from chiro.errors import InputError
from chiro.family import Family
from chiro.formats.records import as_arrangement, records
from chiro.formats.source import file_lines
from chiro.geometry.draw_text import printable
from chiro.graphs import family_graph, graph_of_extensions
from chiro.symmetry import automorphisms

_PICTURE = re.compile(r"\.(svg|pdf|png)(\.gz)?$", re.IGNORECASE)


@click.command()
@click.argument("order", metavar="[N]", type=NATURAL, required=False)
@non_simple_option
@full_option
@mobius_option
@acyclic_option
@marked_option
@pseudolines_option
@click.option("--extensions", metavar="FILE", help="Instead of N: the one-extensions of the arrangement in FILE.")
@from_option
@click.option(
    "-o", "--output", "out", metavar="FILE", help="Write a picture (.svg, .pdf, .png), or else GraphML (.gz too)."
)
@json_option
@jobs_option
def graph(
    order: int | None,
    extensions: str | None,
    form: str | None,
    out: str | None,
    as_json: bool,
    jobs: int | None,
    **flags: Any,
) -> Status:
    """Build the mutation graph of a family, and count its nodes by degree.

    An edge inverts a triangle. With --non-simple, it moves a curve onto a vertex or off it. With --extensions,
    only the added curve moves. With -o -, GraphML is printed in place of the counts.

    \b
    Example:
      chiro graph 3 --non-simple -o graph.svg
    """
    if (order is None) == (extensions is None):
        raise click.UsageError("give either N or --extensions FILE")
    family = Family(order or 0, **flags)
    if extensions is not None and family != Family(0, family.non_simple):
        raise click.UsageError("--extensions takes only --non-simple; all else is read from the arrangement")
    with output(out) as written:  # opened first, so that a bad path costs no work
        if extensions is None:
            name, found = f"chiro graph {family}", family_graph(family, jobs, "mutating")
        else:
            base = _only_arrangement(extensions, form)
            name = f"one-extensions of {extensions}"
            found = graph_of_extensions(base, family.non_simple, jobs, "mutating")
        if out and (picture := _PICTURE.search(out)):
            from chiro.geometry.draw_graph import draw_graph
            from chiro.geometry.draw_style import rendered

            written.stream.write(rendered(draw_graph(found), picture[1].lower()))
        elif out:
            _write_graphml(found, name, written.stream)
    if out != "-":
        _report(found, as_json)
    return Status.YES


def _only_arrangement(file: str, form: str | None) -> Arrangement:
    where = "standard input" if file == "-" else file
    try:
        found = list(islice(records(file_lines(file), form), 2))
        if len(found) != 1:
            raise InputError("--extensions needs exactly one arrangement")
        line, subject, remark = found[0]
        if isinstance(subject, InputError):
            raise subject
        if remark:
            note(f"{where}: line {line}: {remark}")
        return as_arrangement(subject)
    except InputError as error:
        raise InputError(f"{where}: {error}") from None


def _write_graphml(graph: Any, name: str, stream: IO[bytes]) -> None:
    """Writes a graph of arrangements. Its nodes are numbered from 0, and carry their cycles and invariants."""
    import networkx

    plain = networkx.Graph(name=printable(name))
    numbers = {node: number for number, node in enumerate(graph)}
    for node, number in numbers.items():
        copy = replace(node)  # it takes its caches with it when it goes
        plain.add_node(
            number,
            cycles=str(copy),
            simple=copy.simple,
            automorphisms=len(automorphisms(copy)),
            digons=copy.digons,
            triangles=copy.triangles,
        )
    plain.add_edges_from((numbers[one], numbers[other]) for one, other in graph.edges)
    networkx.write_graphml_xml(plain, stream, named_key_ids=True)


def _report(found: Any, as_json: bool) -> None:
    import networkx

    degrees = dict(sorted(Counter(degree for _, degree in found.degree).items()))
    sizes = {
        "nodes": found.number_of_nodes(),
        "edges": found.number_of_edges(),
        "components": networkx.number_connected_components(found),
    }
    rows = [*sizes.items(), *((f"degree {degree}", number) for degree, number in degrees.items())]
    with output(None, as_json) as results:
        results.answer(aligned(rows), **sizes, degrees=degrees)


COMMANDS = (graph,)
