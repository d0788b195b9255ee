"""`chiro dual` and `chiro realize`."""

from dataclasses import replace
from typing import TYPE_CHECKING

import click

from chiro.cli.common import (
    Status,
    file_argument,
    for_each,
    json_option,
    output,
    output_option,
    to_option,
)
from chiro.formats.records import written
from chiro.formats.source import file_lines

if TYPE_CHECKING:
    from chiro.geometry.bodies import Bodies


@click.command()
@file_argument
@to_option
@click.option("--mobius", is_flag=True, help="Mark the face of the line at infinity, with *.")
@click.option("--acyclic", is_flag=True, help="Mark it with >, which also fixes the way round.")
@json_option
@output_option
def dual(file: str, to: str, mobius: bool, acyclic: bool, as_json: bool, out: str | None) -> Status:
    """Give the arrangement of disjoint discs, convex polygons and points.

    FILE holds rows of `x y r` for discs and `x y` for points, or JSON, one family a line. Coordinates are
    exact, so a line that touches three bodies gives a tie.

    \b
    Example:
      printf '0 0 1\\n5 0 1\\n2 4 1\\n' | chiro dual
      echo '{"bodies": [{"disc": [0, 0, 1]}, {"polygon": [[4, 0], [6, 0], [5, 2]]}]}' | chiro dual
    """
    from chiro.formats.bodies import body_records
    from chiro.geometry import duality

    def answer(bodies: "Bodies") -> None:
        if mobius or acyclic:
            bodies = replace(bodies, infinity=">" if acyclic else "*")
        arrangement = duality.dual(bodies)
        text = str(arrangement) if as_json else written(arrangement, to)
        results.answer(text, arrangement=text)

    with output(out, as_json) as results:
        return for_each(file, body_records(file_lines(file)), answer)


COMMANDS = (dual,)
