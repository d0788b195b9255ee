"""`chiro graph`."""

from collections import Counter
from typing import Any

import click

from chiro.cli import input_options, kinds, options
from chiro.cli.outcome import note
from chiro.cli.output import aligned, file_output, output
from chiro.cli.reading import Inputs, only_value
from chiro.formats.inputs import as_arrangement
from chiro.formats.parsing.reading import Reading
from chiro.model.family import Family
from chiro.runtime.errors import InputError
from chiro.runtime.files import KNOWN_ENDINGS, ending_of

_PICTURES = ("svg", "pdf", "png", "tex", "tikz")


@click.command("graph")
@click.argument("order", metavar="[N]", type=options.NATURAL, required=False)
@options.family_flags
@click.option(
    "--extensions",
    type=kinds.SOURCE,
    metavar="FILE",
    help="Instead of N: the one-extensions of the arrangement in FILE.",
)
@input_options.from_format()
@click.option(
    "-o",
    "--output",
    "out",
    type=kinds.FILE,
    metavar="FILE",
    help="Write a picture (.svg, .pdf, .png) or GraphML (.graphml, .gz too).",
)
@options.json
@options.jobs
def command(
    order: int | None,
    extensions: str | None,
    form: str | None,
    out: str | None,
    as_json: bool,
    jobs: int | None,
    **flags: Any,
) -> None:
    """Build the mutation graph of a family, and count its nodes by degree.

    An edge inverts a triangle. With --non-simple, it moves a curve onto a vertex or off it. With --extensions,
    only the added curve moves. With -o -, GraphML is printed in place of the counts.

    \b
    Example:
      chiro graph 3 --non-simple -o graph.svg
    """
    from chiro.formats.graphml import write_graphml
    from chiro.mutation.graphs import family_graph, graph_of_extensions

    if (order is None) == (extensions is None):
        raise click.UsageError("give either N or --extensions FILE")
    family = Family.of(order or 0, flags)
    if extensions is not None and Family.of(0, flags | {"plane": False}) != Family(0, family.non_simple):
        raise click.UsageError(
            "--extensions takes only --non-simple and --plane; all else is read from the arrangement"
        )
    picture = _picture_format(out) if out else None
    if out == "-":
        options.without_effect("beside -o -, which prints GraphML", "as_json")
    with file_output(out) as results:  # opened first, so that a bad path costs no work
        if extensions is None:
            options.without_effect("without --extensions", "form")
            name, found = f"chiro graph {family}", family_graph(family, jobs, "mutating")
        else:
            base = only_value(Inputs((extensions,), Reading(form), flags["plane"]), as_arrangement, "--extensions")
            name = f"one-extensions of {extensions}"
            found = graph_of_extensions(base, family.non_simple, jobs, "mutating")
        if picture:
            from chiro.figures.graphs import draw_graph
            from chiro.figures.style import forget_user_settings, rendered

            forget_user_settings()
            results.write(rendered(draw_graph(found), picture))
        elif out:
            write_graphml(found, name, results.stream)
    if out != "-":
        _print_degrees(found, as_json)


def _picture_format(out: str) -> str | None:
    """The format that a file's name asks for, or `None` for GraphML."""
    if (ending := ending_of(out)) in KNOWN_ENDINGS and ending not in (*_PICTURES, "graphml", "xml"):
        raise InputError(
            f"{out}: the name of a picture must end in .svg, .pdf or .png, and that of GraphML in .graphml"
        )
    if ending not in (*_PICTURES, "graphml", "xml", ""):
        note(f"{out} is written as GraphML; a name in .svg, .pdf or .png gives a picture")
    return ending if ending in _PICTURES else None


def _print_degrees(found: Any, as_json: bool) -> None:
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
