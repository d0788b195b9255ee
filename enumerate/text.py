"""Tables as lines of side cycles, the same as an `Arrangement` prints, at the speed of the enumeration."""

import numpy as np

from chiro.cycles import name_text
from chiro.enumerate.adoption import AGAINST, TABLE
from chiro.enumerate.cells import STRIDE, find_regions, meets_all
from chiro.enumerate.tables import ABSENT, rename
from chiro.jit import Array, inline, kernel, lean_kernel, lowest_bit

_SPACE, _PLUS, _MINUS, _OPEN, _CLOSE, _COLON, _SEMICOLON, _NEWLINE = b" +-():;\n"


@kernel
def presented(tables: Array, classes: Array, naming: Array, reversible: int) -> Array:
    """The table of each class after a naming, with those `reversible` curves reversed that run against its face."""
    shown, signed = np.empty((len(classes), *tables.shape[1:]), np.int8), np.empty_like(naming)
    for number in range(len(classes)):
        for curve in range(len(naming)):
            signed[curve] = naming[curve] ^ (classes[number, AGAINST] & reversible) >> curve & 1
        rename(tables[classes[number, TABLE]], signed, shown[number])
    return shown


def lines(tables: Array, names: tuple[int, ...], thin: int, star: str = "") -> bytes:
    """The text of presented tables. A `star` is put on the face around which all curves run the same way."""
    curves = len(names)
    labels = np.array([name_text(name).encode() for name in names], "S2").view(np.uint8).reshape(curves, 2)
    room = np.empty(len(tables) * (20 * curves * curves + 8), np.uint8)
    size = _write(tables, labels, thin, ord(star or "\0"), np.empty((2, STRIDE), np.int64), room)
    return room[:size].tobytes()


@inline
def _label(text: Array, end: int, labels: Array, curve: int) -> int:
    text[end], text[end + 1] = labels[curve, 0], labels[curve, 1]
    return end + 1 + int(labels[curve, 1] != 0)


@lean_kernel
def _write(tables: Array, labels: Array, thin: int, star: int, scratch: Array, text: Array) -> int:
    curves, vertices, regions, end = len(labels), scratch[0], scratch[1], 0
    shown = 0  # a pseudoline's two edges are written as one
    for curve in range(curves):
        shown |= (5 if thin >> curve & 1 else 15) << 4 * curve
    for table in tables:
        star_due = star != 0
        for curve in range(curves):
            length, starred = table[curve, 4 * curves], -1
            if star_due and meets_all(table, curve):
                find_regions(table, curve, regions)
                for edge in range(length - 1, -1, -1):
                    starred = edge if regions[edge] == 0 else starred
                star_due = starred < 0
            for place in range(length):
                vertices[place] = 0
            for crossing in range(4 * curves):
                if table[curve, crossing] != ABSENT:
                    vertices[table[curve, crossing]] |= shown & 1 << crossing
            end = _label(text, end, labels, curve)
            text[end], end = _COLON, end + 1
            for place in range(length):
                left = vertices[place]
                tied = left & (left - 1) != 0
                text[end], text[end + 1], end = _SPACE, _OPEN, end + 1 + tied
                while left:
                    crossing, left = lowest_bit(left), left & (left - 1)
                    text[end] = _MINUS if crossing & 2 else _PLUS
                    end = _label(text, end + 1, labels, crossing >> 2)
                    text[end], end = _SPACE if left else _CLOSE, end + tied
                if place == starred:
                    text[end], text[end + 1], end = _SPACE, star, end + 2
            text[end], text[end + 1], end = _SEMICOLON, _SPACE, end + 2
        text[end - 2], end = _NEWLINE, end - 1
    return end
