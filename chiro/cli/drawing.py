"""`chiro draw`."""

from collections.abc import Iterator
from itertools import chain, islice
from typing import Any

import click

from chiro.cli.common import POSITIVE, Status, file_argument, for_each, from_option, output
from chiro.errors import InputError
from chiro.formats.records import Record, as_arrangement, records
from chiro.formats.source import file_lines


@click.command()
@file_argument
@click.option(
    "-o", "--output", "out", metavar="OUT", required=True, help="A .svg, .pdf or .png file, or - to print SVG."
)
@click.option("--transversals", is_flag=True, help="Shade the faces that lie in every strip.")
@click.option("--labels/--no-labels", default=True, help="Write the names of curves and bodies.  [default: yes]")
@click.option("--title", "titles", multiple=True, metavar="TEXT", help="A caption. Give one for each record.")
@click.option("--columns", type=POSITIVE, metavar="K", help="Pictures in each row of a gallery.")
@from_option
def draw(file: str, out: str, titles: tuple[str, ...], form: str | None, **options: Any) -> Status:
    """Draw arrangements, or bodies with their bitangents. Several records make a gallery.

    An arrangement is drawn in a disc whose opposite boundary points are identified. If a record is bad, it is
    reported and the others are drawn beside OUT, as in picture.partial.svg.

    \b
    Example:
      echo 'C25*(1,2,3)' | chiro draw --transversals -o picture.svg
    """
    from chiro.geometry import drawing
    from chiro.geometry.bodies import Bodies
    from chiro.geometry.draw_style import picture_format, rendered

    kind = "svg" if out == "-" else picture_format(out)
    panels: list[drawing.Panel] = []

    def prepare(value: Any) -> None:
        panels.append(drawing.panel(value if isinstance(value, Bodies) else as_arrangement(value)))

    status = for_each(file, _records(file, form, drawing.MOST_PANELS), prepare)
    if panels and (status == Status.YES or not titles):
        content = rendered(drawing.gallery(panels, titles=titles or None, **options), kind)
        with output(out) as written:
            written.write(content)
    return status


def _records(file: str, form: str | None, most: int) -> Iterator[Record[Any]]:
    """The arrangements or the bodies of a file, once they are known not to be too many."""
    from chiro.formats.bodies import body_records, looks_like_bodies

    lines = file_lines(file)
    first = list(islice(lines, 1))
    bodies = form is None and any(looks_like_bodies(text) for _, text in first)
    lines = chain(first, lines)
    found: list[Record[Any]] = list(islice(body_records(lines) if bodies else records(lines, form), most + 1))
    if len(found) > most:
        raise InputError(f"a gallery may have at most {most} pictures", found[-1].line)
    yield from found


COMMANDS = (draw,)
