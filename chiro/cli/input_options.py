"""The files that a command takes, and the options that say how to read them."""

from collections.abc import Callable
from functools import wraps
from typing import Any

import click

from chiro.cli import kinds, options
from chiro.cli.options import POSITIVE, Command
from chiro.cli.outcome import note
from chiro.cli.reading import Inputs
from chiro.formats.arrangements.writing import OF_PSEUDOLINES
from chiro.formats.parsing.reading import READ_FORMATS, Reading
from chiro.runtime.lines import Typed

_IN_PLANE = "Give each acyclic record its face at infinity, and refuse any other. Bodies keep their own plane."

files = click.argument("file", nargs=-1, type=kinds.SOURCE, callback=lambda _, __, paths: paths or ("-",))


def from_format(formats: tuple[str, ...] = READ_FORMATS) -> Callable[[Command], Command]:
    return click.option("--from", "form", type=click.Choice(formats), help="The input's format.  [default: by content]")


def inputs(formats: tuple[str, ...] = READ_FORMATS, plane: str = _IN_PLANE) -> Callable[[Command], Command]:
    """Gives a command its files and the options for reading them, and passes it their `Inputs`."""

    def decorate(command: Command) -> Command:
        @files
        @from_format(formats)
        @click.option("--points", type=POSITIVE, metavar="N", help="The points in each record of a .b08 or .b16 file.")
        @click.option("--layer", "layers", multiple=True, metavar="NAME", help="Of Ipe, only this layer. Repeatable.")
        @click.option("--marks", is_flag=True, help="Of Ipe, only the marks.")
        @options.plane(plane)
        @wraps(command)
        def with_inputs(file: tuple[str, ...], plane: bool, **given: Any) -> Any:
            if (typed := sum(isinstance(one, Typed) for one in file)) > 1:
                note(
                    f"the {typed} typed arguments are {typed} records, each answered alone; to give them as one, put"
                    " them between one pair of quotes"
                )
            reading = Reading(**{name: given.pop(name) for name in Reading.__dataclass_fields__})
            form = "json" if given.get("as_json") else given.get("to")
            # A wiring sequence needs the plane. Signs and local sequences of points are read as an order type anyway.
            return command(Inputs(file, reading, plane or form == "wiring", form not in OF_PSEUDOLINES), **given)

        return with_inputs

    return decorate
