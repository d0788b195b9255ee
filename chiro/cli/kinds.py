"""The kinds of values that options and arguments take, with what the shell offers for each."""

import os
import re
from collections.abc import Callable, Iterable

import click
from click.shell_completion import CompletionItem
from click.types import StringParamType

from chiro.formats.arrangements.recognising import starts_arrangement
from chiro.formats.bodies.cells import is_row
from chiro.formats.bodies.families import is_bracketed
from chiro.runtime.lines import Lines, Typed, text_lines

_LIKE_A_FILE = re.compile(r"[^\n]*\.[A-Za-z][A-Za-z0-9]*|[^\s(\[{]*/[^\n]*|[\w.]*")
"""A name with an ending or a folder, or one plain word. Where there is no such file, that is what to say."""


class Place(StringParamType):
    """A file or a folder, which the shell completes by itself. Whether it is there is for the command to say."""

    def __init__(self, name: str) -> None:
        self.name = name

    def shell_complete(self, ctx: click.Context, param: click.Parameter, incomplete: str) -> list[CompletionItem]:
        return [CompletionItem(incomplete, self.name)]


class _Source(Place):
    """A file to read, or else a record as it is typed."""

    def convert(self, value: str, param: click.Parameter | None, ctx: click.Context | None) -> str:
        if value == "-" or os.path.lexists(value) or _LIKE_A_FILE.fullmatch(value):
            return value
        _, first = Lines(text_lines(value)).peek() or (0, "")
        is_record = "\n" in value.strip() or starts_arrangement(first) or is_bracketed(first) or is_row(first)
        return Typed(value) if is_record else value


class Words(StringParamType):
    """A text for which the shell offers some words, also after a comma. It is for the command to refuse others."""

    def __init__(self, words: Callable[[], Iterable[str]], or_file: bool = False) -> None:
        self._words, self._or_file = words, or_file

    def shell_complete(self, ctx: click.Context, param: click.Parameter, incomplete: str) -> list[CompletionItem]:
        before, comma, last = incomplete.rpartition(",")
        fitting = [word for word in self._words() if word.startswith(last) and word not in before.split(",")]
        if self._or_file and not fitting:
            return FILE.shell_complete(ctx, param, incomplete)
        return [CompletionItem(before + comma + word) for word in fitting]


FILE, FOLDER, SOURCE = Place("file"), Place("dir"), _Source("file")
