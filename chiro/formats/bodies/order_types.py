"""Aichholzer's database of order types: binary files of point sets, with no header.

A record is `x1 y1 ... xn yn`, as unsigned bytes in `.b08`, and as little-endian numbers of 16 bits in `.b16`.
The number `n` stands only in the file's name, as in `otypes08.b08` and `ord11_00.b16`.
"""

import os
import re
import struct
from collections.abc import Iterator
from fractions import Fraction
from itertools import count
from pathlib import PurePath

from chiro.formats.parsing.record import Record, noted
from chiro.geometry.bodies import Bodies, Point
from chiro.model.cycles import numbered
from chiro.runtime import limits
from chiro.runtime.errors import InputError, RecordNumber
from chiro.runtime.lines import opened

CODES = {"b08": "B", "b16": "H"}
"""For each format, the code of a coordinate in `struct`."""


def point_sets(path: str | os.PathLike[str], form: str, points: int | None) -> Iterator[Record[Bodies]]:
    points, note = _points_by_name(path, form) if points is None else (points, None)
    yield from noted(_records(path, form, points), note)


def _points_by_name(path: str | os.PathLike[str], form: str) -> tuple[int, str | None]:
    """The size of a record, and a note if the name leaves a doubt.

    It is the first number with two digits, unless only the very first number fits the size of the file.
    """
    if not (written := re.findall("[0-9]+", PurePath(path).name.partition(".")[0])):
        raise InputError("the name does not say how many points a record has; give that with --points")
    possible = [digits for digits in written if 1 <= int(digits) <= limits.CURVES]
    if len(numbers := list(dict.fromkeys(map(int, possible)))) <= 1:
        return int((possible or written)[0]), None
    size, usual = _size(path), int(min(possible, key=lambda digits: len(digits) != 2))
    fitting = [n for n in numbers if size % struct.calcsize(f"<{2 * n}{CODES[form]}") == 0]
    points = numbers[0] if usual not in fitting and numbers[0] in fitting else usual
    if not (others := [n for n in numbers if n != points and (n in fitting or n == usual)]):
        return points, None
    return points, f"read as sets of {points} points; the name may also mean {others[0]}, as --points {others[0]} says"


def _size(path: str | os.PathLike[str]) -> int:
    """The bytes after unpacking. A pipe cannot be measured, and has 0, which every number fits."""
    if not os.path.isfile(path):
        return 0
    with opened(path, is_text=False) as stream:
        return stream.seek(0, os.SEEK_END)


def _records(path: str | os.PathLike[str], form: str, points: int) -> Iterator[Record[Bodies]]:
    if not 1 <= points <= limits.CURVES:
        raise InputError(f"a record may have 1 to {limits.CURVES} points, not {points}; give the number with --points")
    layout = struct.Struct(f"<{2 * points}{CODES[form]}")
    with opened(path, is_text=False) as stream:
        for number in map(RecordNumber, count(1)):
            if not (content := stream.read(layout.size)):
                return
            if len(content) < layout.size:
                cause = f"the file is cut short: it has {len(content)} of the {layout.size} bytes of {points} points"
                raise InputError(cause, number)
            values = list(map(Fraction, layout.unpack(content)))
            family = tuple(map(Point, zip(values[::2], values[1::2], strict=True)))
            yield Record(number, Bodies(numbered(points), family))
