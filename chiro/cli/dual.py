"""`chiro dual`."""

import click

from chiro.cli import input_options, options
from chiro.cli.outcome import note_once
from chiro.cli.output import output
from chiro.cli.reading import Inputs, for_each
from chiro.formats.inputs import families_in
from chiro.formats.parsing.reading import BODY_FORMATS
from chiro.formats.plane_notes import BODIES_LOSE_THE_PLANE, loses_the_plane
from chiro.geometry.bodies import Bodies
from chiro.queries.dual import dual


@click.command("dual")
@input_options.inputs(BODY_FORMATS, plane="The same as --acyclic: keep the plane of the bodies.")
@options.to_format
@click.option("--mobius", is_flag=True, help="Mark the face of the line at infinity, with *.")
@click.option("--acyclic", is_flag=True, help="Mark it with >, which also fixes the way round.")
@options.json
@options.output
def command(inputs: Inputs, to: str, mobius: bool, acyclic: bool, as_json: bool, out: str | None) -> None:
    """Give the arrangement of disjoint discs, convex polygons, segments and points.

    FILE holds rows of `x y r` for discs and `x y` for points, JSON, lists of points, order types, polymake's or cdd's
    points, or a drawing of Ipe. Coordinates are exact, so a line that touches three bodies gives a tie.

    \b
    Example:
      printf '0 0 1\\n5 0 1\\n2 4 1\\n' | chiro dual --plane
      echo '{"bodies": [{"disc": [0, 0, 1]}, {"polygon": [[4, 0], [6, 0], [5, 2]]}]}' | chiro dual
    """

    def answer(bodies: Bodies) -> None:
        arrangement = dual(bodies, mobius=mobius, acyclic=acyclic, plane=inputs.plane)
        if inputs.tells_of_the_plane and arrangement.infinity is None and loses_the_plane(bodies):
            note_once(BODIES_LOSE_THE_PLANE)
        results.found(arrangement)

    with output(out, as_json, to) as results:
        for_each(inputs.read_by(lambda path: families_in(path, inputs.reading)), answer)
