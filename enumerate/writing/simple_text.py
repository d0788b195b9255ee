"""The cycles of simple arrangements as lines of text, for names of one digit.

All lines of side cycles of one order then have one length, and differ only in their signs and digits. So the plain
writer makes one line, and a kernel fills in copies of it.
"""

import re
from functools import cache
from typing import NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from chiro.enumerate.representation.simple_cycles import CycleBatch, fill_table
from chiro.enumerate.representation.tables import PHASES, Table, curve_of, new_number, new_tables, phase_of, reversal
from chiro.enumerate.writing.simple_types import Types, simple_types, type_number
from chiro.formats.arrangements.jsonl import json_text
from chiro.model.cycles import SideCycles, numbered
from chiro.model.notation import cycles_text
from chiro.runtime.jit import Bytes, lean_kernel, unsigned

SIMPLE_FORMATS = ("cycles", "json", "triples")
ZERO, PLUS, MINUS, SPACE, OPEN, CLOSE, COMMA, STOP, COLON, SEMICOLON, NEWLINE = b"0+- (),.:;\n"

Names = NDArray[np.uint8]
"""`[number, curve]` is the name of that curve of a `CycleBatch`: one digit, increasing along the row."""

_LONGEST_TERM = len("C25*(-1,-2,-3) ")


class Template(NamedTuple):
    text: Bytes
    heads: NDArray[np.uint32]
    """For each curve, where its name stands before its cycle."""
    signs: NDArray[np.uint32]
    """For each curve and place, where its sign stands. The digit follows."""


@cache
def template(order: int, form: str, before: str = "", after: str = "\n") -> Template:
    cycles = tuple(tuple((c,) for c in range(PHASES * order) if c // PHASES != curve) for curve in range(order))
    text = (json_text if form == "json" else cycles_text)(SideCycles(numbered(order), cycles))
    heads, signs = ([len(before) + at.start() for at in re.finditer(token, text)] for token in ('[0-9]"?:', "[+-]"))
    whole = np.array(list((before + text + after).encode()), np.uint8)
    return Template(whole, np.array(heads, np.uint32), np.array(signs, np.uint32).reshape(order, -1))


def simple_lines(cycles: CycleBatch, names: Names, form: str, before: str = "", after: str = "\n") -> bytes:
    """A line for each arrangement. One row of `names` may serve all. Side cycles may stand between two texts."""
    count, order = cycles.shape[:2]
    if form == "triples":
        room = np.empty(count * (order**3 * _LONGEST_TERM // 6 + 1), np.uint8)
        return room[: _write_triples(cycles, names, simple_types(), new_tables(1, order)[0], room)].tobytes()
    layout = template(order, form, before, after)
    text = bytearray(layout.text) * count
    _fill(cycles, names, layout, np.frombuffer(text, np.uint8).reshape(count, len(layout.text)))
    return cast(bytes, text)  # it is only read from here on, and a copy would cost as much as the filling


@lean_kernel
def _fill(cycles: CycleBatch, names: Names, layout: Template, text: Bytes) -> None:
    for row in range(len(cycles)):
        line, own = text[row], names[min(row, len(names) - 1)]
        for curve in range(cycles.shape[1]):
            line[layout.heads[curve]] = ZERO + own[curve]
            for place in range(cycles.shape[2]):
                crossing, at = cycles[row, curve, place], layout.signs[curve, place]
                line[at], line[at + 1] = MINUS if phase_of(crossing) >= 2 else PLUS, ZERO + own[curve_of(crossing)]


@lean_kernel
def _write_triples(cycles: CycleBatch, names: Names, types: Types, table: Table, text: Bytes) -> int:
    order, end = len(table), 0
    for row in range(len(cycles)):
        own = names[min(row, len(names) - 1)]
        fill_table(cycles[row], table)
        for i in range(order):
            for j in range(i + 1, order):
                for k in range(j + 1, order):
                    kind = type_number(types, table, i, j, k)
                    for letter in types.names[kind]:  # a byte that may be missing is written, and then perhaps kept
                        text[unsigned(end)], end = letter, end + (letter != 0)
                    for index in range(3):
                        entry = types.spellings[kind, index]
                        text[unsigned(end)], text[unsigned(end + 1)] = COMMA if index else OPEN, MINUS
                        end += 2 + reversal(entry)
                        text[unsigned(end - 1)] = ZERO + own[(i, j, k)[new_number(entry)]]
                    text[unsigned(end)], text[unsigned(end + 1)], end = CLOSE, SPACE, end + 2
        text[end - 1], text[end], end = STOP, NEWLINE, end + 1
    return end
