"""Other readings of rows of numbers. The usual one is taken, and a note names the others."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from chiro.formats.arrangements import transpositions
from chiro.formats.bodies.cells import Row, cell_at, is_header, role_of, words_in
from chiro.runtime.lines import Line, lines_named

_ONE = re.compile(r"\+?1(?:[.,]0*(?:e[+-]?0+)?)?", re.IGNORECASE)


def without_header(rows: Sequence[Row], comments: Sequence[Line]) -> Iterator[str]:
    """Other readings of a table that has no header."""
    for number, comment in comments:
        roles = [role for word in words_in(comment) if (role := role_of(word)) in ("x", "y", "r")]
        if is_header(comment) and roles[:2] != ["x", "y"]:
            yield f"the comment on line {number} is not taken as a header, and the columns are read as x y r"
    first, others = rows[0].cells, str(len(rows) - 1)
    if len(rows) > 2 and any(first in ([size, others], [others, size]) for size in "23"):
        yield f"line {rows[0].line} is read as a point, but may be a dimension and a count; if so, remove it"
    column = [re.sub(r"[.,]0*$", "", row.cells[0]) for row in rows if len(row.cells) == 3]
    for start in (0, 1):
        if len(rows) + start > 2 and column == [str(start + k) for k in range(len(rows))]:
            yield f"column 1 is read as x, but runs from {start} and may be names; if so, put `name x y` above"


def other_formats(rows: Sequence[Row]) -> Iterator[str | None]:
    cells = [row.cells for row in rows]
    yield leading_ones(cells)
    yield transpositions.doubt(cells)


def leading_ones(rows: Sequence[Sequence[str]]) -> str | None:
    if len(rows) < 2 or not all(len(row) == 3 and _ONE.fullmatch(row[0]) for row in rows):
        return None
    return "column 1 is all ones and may be polymake's or cdd's; --from polymake reads each row 1 x y as a point"


def empty_radii(rows: Sequence[Row], column: int) -> str | None:
    """For a table that has a place for the radius of each of these rows."""
    lines = [row.line for row in rows if not cell_at(row, column)]
    return f"the radius is empty on {lines_named(lines)}, which gives a point; to mean that, write 0" if lines else None


def blocks(rows: Sequence[Row]) -> str | None:
    """For rows that stand in paragraphs, each of which could be a family."""
    starts = [k for k in range(1, len(rows)) if rows[k].line > rows[k - 1].line + 1]
    if not starts or any(end - start < 3 for start, end in pairwise([0, *starts, len(rows)])):
        return None
    return (
        f"the rows are read as one family, in spite of the gap above line {rows[starts[0]].line}; for several, put the"
        " number of rows above each"
    )
