"""Tables as lines of side cycles, the same as an `Arrangement` prints, at the speed of the enumeration."""

import numpy as np

from chiro.enumerate.representation.bits import BitSets, has, without_lowest
from chiro.enumerate.representation.faces import EDGES, find_regions, meets_all
from chiro.enumerate.representation.tables import ABSENT, PHASES, Tables, curve_of, length_of, phase_of
from chiro.enumerate.writing.simple_text import CLOSE, COLON, MINUS, NEWLINE, OPEN, PLUS, SEMICOLON, SPACE
from chiro.model.cycles import name_text
from chiro.runtime.jit import Bytes, inline, lean_kernel, lowest_bit

_CROSSING_BYTES = 5
"""A space, a sign, two digits and a parenthesis. A curve's own four columns pay for its name, a star and the end."""


def lines(tables: Tables, names: tuple[int, ...], pseudoline_mask: int, star: str = "") -> bytes:
    """The text of presented tables. A `star` is put on the face around which all curves run the same way."""
    curves = len(names)
    labels = np.array([name_text(name).encode() for name in names], "S2").view(np.uint8).reshape(curves, 2)
    room = np.empty(len(tables) * curves * PHASES * curves * _CROSSING_BYTES, np.uint8)
    size = _write(tables, labels, pseudoline_mask, ord(star or "\0"), np.empty((2, EDGES), np.int64), room)
    return room[:size].tobytes()


@inline
def _write_name(text: Bytes, end: int, labels: Bytes, curve: int) -> int:
    """Both bytes are written, and the second is kept if it is a digit. That is faster than to ask first."""
    text[end], text[end + 1] = labels[curve, 0], labels[curve, 1]
    return end + 1 + int(labels[curve, 1] != 0)


@lean_kernel
def _write(tables: Tables, labels: Bytes, pseudoline_mask: int, star: int, scratch: BitSets, text: Bytes) -> int:
    curves, vertices, regions, end = len(labels), scratch[0], scratch[1], 0
    shown = 0  # a pseudoline's two edges are written as one, so only its phases 0 and 2 are
    for curve in range(curves):
        shown |= (0b0101 if has(pseudoline_mask, curve) else 0b1111) << PHASES * curve
    for table in tables:
        star_due = star != 0
        for curve in range(curves):
            length, starred = length_of(table, curve), ABSENT
            if star_due and meets_all(table, curve):
                find_regions(table, curve, regions)
                for edge in range(length - 1, -1, -1):
                    starred = edge if regions[edge] == 0 else starred
                star_due = starred == ABSENT
            for place in range(length):
                vertices[place] = 0
            for crossing in range(PHASES * curves):
                if table[curve, crossing] != ABSENT:
                    vertices[table[curve, crossing]] |= shown & 1 << crossing
            end = _write_name(text, end, labels, curve)
            text[end], end = COLON, end + 1
            for place in range(length):
                left = vertices[place]
                tied = without_lowest(left) != 0
                text[end], text[end + 1], end = SPACE, OPEN, end + 1 + tied  # as in `_write_name`
                while left:
                    crossing, left = lowest_bit(left), without_lowest(left)
                    text[end] = MINUS if phase_of(crossing) >= 2 else PLUS
                    end = _write_name(text, end + 1, labels, curve_of(crossing))
                    text[end], end = SPACE if left else CLOSE, end + tied
                if place == starred:
                    text[end], text[end + 1], end = SPACE, star, end + 2
            text[end], text[end + 1], end = SEMICOLON, SPACE, end + 2
        text[end - 2], end = NEWLINE, end - 1
    return end
