"""What a list of lists holds: points, discs, local sequences or transpositions.

A point has two coordinates, or three homogeneous ones as in TOPCOM. Where the content does not tell which is meant,
a note names the other reading.
"""

import re
from collections.abc import Sequence

from chiro.formats.arrangements import sequences, topcom, transpositions
from chiro.formats.bodies import polymake
from chiro.formats.bodies.doubts import leading_ones
from chiro.formats.bodies.numbers import exact_number
from chiro.formats.bodies.values import parse_bodies
from chiro.formats.parsing.nested import Nested, nested
from chiro.formats.parsing.record import joined
from chiro.geometry.bodies import Bodies, Point
from chiro.model.cycles import SideCycles, numbered
from chiro.recognition.direct import check_directly
from chiro.runtime import limits
from chiro.runtime.errors import InputError
from chiro.runtime.lines import Line, Lines

_MAY_BE_DISCS = (
    "read as points with homogeneous coordinates, as in TOPCOM; for discs x y r, say --from discs, and for no such"
    " note, --from points"
)


def parse_list(
    taken: Sequence[Line], following: Lines, form: str | None, only_bodies: bool = False
) -> tuple[Bodies | SideCycles, str | None]:
    """The value, with a note on doubts. What TOPCOM puts after its points belongs to them, even if they are refused."""
    try:
        rows, *more = nested(taken)
        if more[1:] or (more and not topcom.are_symmetries(more[0], len(rows))):
            raise InputError("a second list starts on the line where the first ends")
        match form:
            case "sequences":
                return sequences.cycles_of(rows), None
            case "transpositions":
                return transpositions.cycles_of(rows), None
            case "discs":
                return parse_bodies(rows)
            case "polymake":
                return polymake.points_of((None, row) for row in rows)
        are_sequences = form != "points" and sequences.look_like(rows)
        if are_sequences and not all(map(_is_point, rows)):
            if only_bodies:
                raise InputError("expected bodies, and these look like local sequences; `chiro realize` takes those")
            return sequences.cycles_of(rows), None
        if are_sequences and not only_bodies and sequences.first_name(rows) == 1:
            return _as_sequences(rows)
        family = _points(rows, taken)
    except InputError:
        topcom.pass_symmetries(following, None)
        topcom.pass_triangulation(following)
        raise
    if rows and len(rows[0]) == 3:
        has_symmetries = bool(more) or topcom.pass_symmetries(following, len(rows))
        if (note := topcom.pass_triangulation(following)) or has_symmetries:
            return family, note
    if are_sequences and check_directly(sequences.cycles_of(rows)).valid:
        if only_bodies:
            return family, "read as points, but these may be local sequences, as `chiro convert` reads them"
        return _as_sequences(rows)
    return family, None if form == "points" else _doubts(rows)


def _as_sequences(rows: list[Nested]) -> tuple[SideCycles, str]:
    return sequences.cycles_of(rows), "read as local sequences; for points, say --from points"


def _doubts(rows: list[Nested]) -> str | None:
    """Other readings of a list of points."""
    cells = [list(map(str, row)) for row in rows]
    may_be_discs = bool(cells) and all(len(row) == 3 and not row[2].startswith("-") for row in cells)
    return joined(may_be_discs and _MAY_BE_DISCS, leading_ones(cells), transpositions.doubt(cells))


def _is_point(row: Nested) -> bool:
    return isinstance(row, list) and len(row) in (2, 3) and all(isinstance(entry, str) for entry in row)


def _points(rows: list[Nested], lines: Sequence[Line]) -> Bodies:
    if len(rows) > limits.CURVES:
        raise InputError(f"a family may have at most {limits.CURVES} bodies")
    points = []
    for name, row in enumerate(rows, start=1):
        try:
            if not _is_point(row):
                raise InputError("expected two coordinates, or three homogeneous ones")
            if len(row) != len(rows[0]):
                raise InputError(f"it has {len(row)} coordinates, and point 1 has {len(rows[0])}")
            points.append(Point(tuple(map(exact_number, row))))
        except InputError as error:
            raise InputError(f"point {name}: {error.cause}") from None
    if rows and len(rows[0]) == 3 and any(re.search(r"[(.]", text) for _, text in lines):
        raise InputError(
            "three numbers in a list are homogeneous coordinates, whole or p/q, in square brackets as in"
            " TOPCOM; for discs, write a row x y r on each line, or say --from discs"
        )
    return Bodies(numbered(len(points)), tuple(points))
