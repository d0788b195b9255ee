"""What follows the points or the signs in a file of TOPCOM: a list of symmetries, and perhaps a triangulation."""

import re
from collections.abc import Sequence
from contextlib import suppress

from chiro.formats.arrangements.jsonl import take_json
from chiro.formats.parsing.nested import Nested, nested
from chiro.runtime.errors import InputError
from chiro.runtime.lines import Line, Lines

_SYMMETRIES = re.compile(r"\[[][0-9, ]*+(?:\{ *\{.*)?$")
_TRIANGULATION = re.compile(r"\{ *\{[{}0-9, ]*+$")


def take_value(lines: Lines) -> list[Line]:
    """The lines of a value in brackets, up to a triangulation on the last of them."""
    taken = take_json(lines)
    number, text = taken[-1]
    if taken[0][1].startswith("[") and (start := text.find("{")) > 0 and _TRIANGULATION.match(text, start):
        taken[-1] = number, text[:start]
        lines.put_back((number, text[start:]))
    return taken


def are_symmetries(rows: Sequence[Nested], size: int | None) -> bool:
    """Whether all rows are permutations of so many elements, from 0. With no `size`, any above two will do."""
    numbers = sorted(map(str, range(max(3, len(rows[0])) if rows and size is None else size or 0)))
    return all(isinstance(row, list) and sorted(map(str, row)) == numbers for row in rows)


def pass_symmetries(lines: Lines, size: int | None) -> bool:
    """Takes the next list if it holds symmetries. Any other is a record of its own, and stays."""
    if not ((line := lines.peek()) and _SYMMETRIES.match(line[1])):
        return False
    taken = take_json(lines)
    text = " ".join(text for _, text in taken)
    listed, brace, rest = text.partition("{")
    with suppress(InputError):
        rows, *more = nested([(line[0], listed)])
        if not more and are_symmetries(rows, size):
            if brace:
                lines.put_back((taken[-1][0], brace + rest))
            return True
    lines.put_back((line[0], text))
    return False


def pass_triangulation(lines: Lines) -> str | None:
    """Takes a triangulation if one is next, and gives a note on it."""
    if not ((line := lines.peek()) and _TRIANGULATION.match(line[1])):
        return None
    depth = 0
    while (part := lines.peek()) and re.fullmatch("[{}0-9, ]*+", part[1]):
        lines.take()
        if (depth := depth + part[1].count("{") - part[1].count("}")) <= 0:
            break
    return f"the triangulation on line {line[0]} is passed over"
