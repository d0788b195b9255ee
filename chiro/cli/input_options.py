"""The files that a command takes, and the options that say how to read them."""

from collections.abc import Callable
from functools import wraps
from typing import Any

import click

from chiro.cli.options import POSITIVE, Command, without_effect
from chiro.cli.reading import Inputs
from chiro.formats.inputs import READ_FORMATS, binary_format

files = click.argument("file", nargs=-1, callback=lambda _, __, paths: paths or ("-",))


def from_format(formats: tuple[str, ...] = READ_FORMATS) -> Callable[[Command], Command]:
    return click.option("--from", "form", type=click.Choice(formats), help="The input's format.  [default: by content]")


def inputs(formats: tuple[str, ...] = READ_FORMATS) -> Callable[[Command], Command]:
    """Gives a command its files and the options for reading them, and passes it their `Inputs`."""

    def decorate(command: Command) -> Command:
        @files
        @from_format(formats)
        @click.option("--points", type=POSITIVE, metavar="N", help="The points in each record of a .b08 or .b16 file.")
        @wraps(command)
        def with_inputs(file: tuple[str, ...], form: str | None, points: int | None, **options: Any) -> Any:
            if not any(binary_format(path, form) for path in file):
                without_effect("on a text file", "points")
            return command(Inputs(file, form, points), **options)

        return with_inputs

    return decorate
