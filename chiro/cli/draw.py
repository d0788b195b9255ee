"""`chiro draw`."""

from itertools import islice

import click

from chiro.cli import input_options, kinds, options
from chiro.cli.outcome import Status, outcome
from chiro.cli.output import file_output
from chiro.cli.reading import Inputs, for_each
from chiro.formats.inputs import as_arrangement
from chiro.formats.subjects import Found
from chiro.geometry.bodies import Bodies
from chiro.runtime.errors import InputError, place

_OUT = "A .svg, .pdf, .png or .ipe file, a .tex file for TikZ, or - to print SVG."


@click.command("draw")
@input_options.inputs()
@click.option("-o", "--output", "out", type=kinds.FILE, metavar="OUT", required=True, help=_OUT)
@click.option("--wiring", is_flag=True, help="Draw the wiring diagram of an acyclic arrangement, or of bodies.")
@click.option(
    "--transversals", is_flag=True, help="Shade the faces in every strip; through bodies, draw a line for each."
)
@click.option(
    "--explain", type=kinds.FILE, metavar="STATEMENT", help="Draw the few lines that give this statement its value."
)
@click.option("--no-explain", is_flag=True, help="Do not explain the statement that a record has.")
@options.let
@click.option("--hull", is_flag=True, help="Draw the convex hull of the bodies.")
@click.option("--free-bitangents", is_flag=True, help="Draw the bitangents that cut no body between their ends.")
@click.option("--pseudotriangulation", type=options.NATURAL, metavar="K", help="Draw pseudo-triangulation K, from 0.")
@click.option("--strip", "strips", type=options.NATURAL, multiple=True, metavar="NAME", help="Tint this curve's strip.")
@click.option(
    "--bitangents/--no-bitangents", default=True, help="Draw all bitangents.  [default: unless other lines are drawn]"
)
@click.option("--labels/--no-labels", default=True, help="Write the names of curves and bodies.  [default: yes]")
@click.option("--title", "titles", multiple=True, metavar="TEXT", help="A caption. Give one for each record.")
@click.option("--columns", type=options.POSITIVE, metavar="K", help="Pictures in each row of a gallery.")
@click.option("--size", metavar="LENGTH", help="The width of each picture, such as 6cm or 2.5in.")
def command(
    inputs: Inputs,
    out: str,
    wiring: bool,
    titles: tuple[str, ...],
    columns: int | None,
    size: str | None,
    strips: tuple[int, ...],
    explain: str | None,
    no_explain: bool,
    let: tuple[str, ...],
    hull: bool,
    free_bitangents: bool,
    pseudotriangulation: int | None,
    **shown: bool,
) -> None:
    """Draw arrangements, or bodies with their bitangents. Several records make a gallery.

    An arrangement is drawn in a disc whose opposite boundary points are identified. If a record is bad, it is
    reported and the others are drawn beside OUT, as in picture.partial.svg.

    \b
    Example:
      echo 'C25*(1,2,3)' | chiro draw --transversals -o picture.svg
    """
    from chiro.figures.gallery import MOST_PANELS, Panel, gallery, panel, to_explain
    from chiro.figures.scenes import Overlays, Scene
    from chiro.figures.style import Details, forget_user_settings, inches_in, picture_format, rendered

    forget_user_settings()
    kind, inches = "svg" if out == "-" else picture_format(out), None if size is None else inches_in(size)
    if explain is not None and no_explain:
        raise click.UsageError("give --explain or --no-explain, not both")
    statement = to_explain(not no_explain if explain is None else explain, let)
    overlays, panels = Overlays(statement, hull, free_bitangents, pseudotriangulation), list[Panel]()

    def prepare(found: Found) -> None:
        panels.append(panel(found if isinstance(found, Bodies) else as_arrangement(found), wiring, overlays))

    with file_output(out) as results:  # opened first, so that a bad path costs no work
        records = list(islice(inputs.records(bodies_first=True), MOST_PANELS + 1))
        if len(records) > MOST_PANELS:
            where = f"{records[-1].file}: {place(records[-1].line)}"
            raise InputError(f"{where}a gallery may have at most {MOST_PANELS} pictures")
        for_each(records, prepare)
        scenes = [one for one in panels if isinstance(one, Scene)]
        shown["bitangents"] &= options.is_given("bitangents") or all(scene.is_plain for scene in scenes)
        if panels and not scenes:
            options.without_effect("on a wiring diagram" if wiring else "on an arrangement", "bitangents")
        if panels and (outcome().status == Status.YES or not titles):
            figure = gallery(panels, Details(strips=strips, **shown), titles or None, columns, inches)
            results.write(rendered(figure, kind))
