"""The compiled path for long input. It takes runs of tidy lines, and leaves the others to the plain reader."""

import re
from typing import TYPE_CHECKING, Any

from chiro.runtime.errors import InputError
from chiro.runtime.lines import Block, Lines

if TYPE_CHECKING:
    from chiro.streams.simple_records import SimpleRecords

LONG = 1000
"""The lines from which on it pays to load numba."""

_TIDY = re.compile(r"[0-9]:( [+-][0-9]){8,28};|(C[0-9]{2}\*?\([-,0-9]{5,8}\)[ .]){1,56}$")
_ORDER_BY_TRIPLES = {1: 3, 4: 4, 10: 5, 20: 6, 35: 7, 56: 8}


class CompiledReader:
    """For `records`. It never waits for input: it looks only at the lines that have arrived."""

    def __init__(self, form: str | None) -> None:
        self._forms = form in (None, "cycles"), form in (None, "triples")
        self._block: Block | None = None
        self._read: dict[int, Any] = {}

    def __call__(self, lines: Lines) -> "SimpleRecords | None":
        """Takes the lines from the next one on, as far as the kernel has shown them to be arrangements of one order."""
        if (ahead := lines.arrived()) is None or not any(self._forms):
            return None
        block, row = ahead
        if block.first + len(block.lines) <= LONG or not (order := _order_of(block.lines[row])):
            return None
        try:
            from chiro.streams.line_reader import read_lines
            from chiro.streams.simple_records import SimpleRecords
        except InputError:  # there is no room for numba
            self._forms = False, False
            return None
        if block is not self._block:
            self._block, self._read = block, {}
        if order not in self._read:
            taken, cycles, names = read_lines(block.text.encode(errors="replace"), order, *self._forms)
            self._read[order] = taken.tobytes() + b"\0", cycles, names
        taken, cycles, names = self._read[order]
        if (end := taken.index(0, row)) == row:
            return None
        lines.skip(end - row)
        return SimpleRecords(cycles[row:end], names[row:end])


def _order_of(line: str) -> int | None:
    """The order that a line seems to have, if it seems tidy."""
    if not _TIDY.match(line):
        return None
    if line[0] == "C":
        return _ORDER_BY_TRIPLES.get(line.count("("))
    order = line.count(":")
    return order if 3 <= order <= 8 and len(line) == 12 * order * (order - 1) + 4 * order - 2 else None
