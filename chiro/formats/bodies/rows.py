"""Tables of discs and points, as people type them and spreadsheets save them: rows of `x y` or `x y r`.

A title, the number of rows and a header may stand above the rows. With their numbers, several tables may follow each
other. The separator and the decimal mark are settled for the table as a whole. Whatever could be read in two ways is
refused, and whatever is passed over is told in a note.
"""

import re
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from chiro.formats.bodies import doubts
from chiro.formats.bodies.cells import (
    NUMERAL,
    UNIT,
    Row,
    cell_at,
    check_decimal_marks,
    is_header,
    is_row,
    refuse_gaps,
    role_of,
    separator_of,
    split,
    split_at_tabs,
    starts_table,
)
from chiro.formats.bodies.numbers import body_name, disc_or_point, exact_number, named
from chiro.formats.parsing.record import joined
from chiro.geometry.bodies import Bodies, Body
from chiro.runtime import limits
from chiro.runtime.errors import InputError
from chiro.runtime.lines import Line, Lines, lines_named, quoted

TITLE_LINES = 50
_NAME_THE_COLUMNS = "without a header the columns are x y r; for others, put a header above, such as `x y colour`"
_COUNT = re.compile(r"([0-9]{1,9})[ ,;]*")


class Table(NamedTuple):
    lines: list[Line]
    with_tabs: dict[int, str]
    """The same lines by number, with their tabs."""
    comments: list[Line]
    """The comments above the first row, among which numpy and gnuplot put a header."""
    announced: list[tuple[int, int]]
    """The line that gives the number of rows, and that number, if there is one."""


def take_table(lines: Lines) -> Table:
    """The lines up to the end, a JSON object or the next table, but for the empty rows of a spreadsheet."""
    table = Table([], {}, [], [])
    while (line := lines.peek()) and not (table.lines and line[1].startswith('{"')):
        if count := _COUNT.fullmatch(line[1]):
            if table.announced and not _is_short_row(table, int(count[1])):
                break
            if not (table.announced or any(is_row(text) for _, text in table.lines)):
                table.announced.append((lines.take()[0], int(count[1])))
                continue
        table.with_tabs[line[0]] = lines.with_tabs
        if not (table.lines and is_row(table.lines[-1][1])):
            table.comments.extend(lines.comments)
        lines.take()
        if line[1].strip(',;" ') or not (table.lines or lines.peek()):
            table.lines.append(line)
        if len(table.lines) > limits.CURVES + TITLE_LINES:
            raise InputError(f"a family may have at most {limits.CURVES} bodies", line[0])
    return table


def _is_short_row(table: Table, number: int) -> bool:
    """Whether a lone number is a row that lacks a cell. As a count, it would cover just the rows still due."""
    return sum(is_row(text) for _, text in table.lines) + 1 + number == table.announced[0][1]


def parse_table(whole: Table, form: str | None) -> tuple[Bodies, str | None]:
    """The bodies, and a note on what was passed over or may have been meant otherwise."""
    lines = whole.lines
    if whole.announced and not lines:
        raise InputError("no rows follow this number")
    start = next((k for k, (_, text) in enumerate(lines) if starts_table(text)), None)
    if start is None:
        raise InputError(f"expected JSON, or rows of x y or x y r, found {quoted(lines[0][1])}")
    while start + 1 < len(lines) and is_header(lines[start + 1][1]) and not is_row(lines[start][1]):
        start += 1  # the line above only spoke of x and y
    titles, table = lines[:start], lines[start:]
    separator = separator_of([whole.with_tabs[number] for number, _ in table])
    if separator == "\t":
        rows = split_at_tabs([(number, whole.with_tabs[number]) for number, _ in table])
    else:
        rows = [split(line, separator) for line in table]
    header = rows.pop(0) if is_header(table[0][1]) else _header_in_comment(whole.comments, rows)
    if header:
        columns, notes = columns_of(header, rows, separator)
    else:
        columns, notes = _plain_columns(rows, titles, separator)
        notes += doubts.without_header(rows, whole.comments)
    if not header and form != "discs":
        notes += filter(None, doubts.other_formats(rows))
    if not rows:
        raise InputError("no rows follow this header", table[0][0])
    for line, count in whole.announced:
        if count != len(rows):
            raise InputError(f"this line announces {count} rows, and {len(rows)} follow", line)
    if len(rows) > limits.CURVES:
        raise InputError(f"a family may have at most {limits.CURVES} bodies", rows[limits.CURVES].line)
    if separator == " ":
        refuse_gaps(table, rows)
    numeric = [columns[role] for role in "xyr" if role in columns]
    numbers = [Row(line, [cells[k] if k < len(cells) else "" for k in numeric]) for line, cells in rows]
    check_decimal_marks(numbers, separator)
    family = []
    for number, (row, values) in enumerate(zip(rows, numbers, strict=True), start=1):
        try:
            name = body_name(cell_at(row, columns["name"])) if "name" in columns else number
            family.append((name, _body(name, *values.cells)))
        except InputError as error:
            other = None if header or form == "discs" else doubts.leading_ones([row.cells for row in rows])
            is_word = not header and any(cell.isalpha() for cell in row.cells[::2] if row.cells[2:])
            raise InputError(f"{joined(error.cause, other, is_word and _NAME_THE_COLUMNS)}", row.line) from None
    has_radii = "r" in columns and (header or any(row.cells[2:] for row in rows))
    with_place = [row for row in rows if header or whole.with_tabs[row.line].endswith((",", ";", '""'))]
    empty = doubts.empty_radii(with_place, columns["r"]) if has_radii else None
    return Bodies(*named(family)), joined(*notes, empty, None if whole.announced else doubts.blocks(rows))


def _body(name: int, x: str, y: str, radius: str = "") -> Body:
    if not (x and y):
        raise InputError(f"this row lacks a coordinate: it has no {'y' if x else 'x'}")
    try:
        return disc_or_point(*(exact_number(cell.replace(",", ".")) for cell in (x, y, radius or "0")))
    except InputError as error:
        raise InputError(f"body {name}: {error.cause}") from None


def _header_in_comment(comments: Sequence[Line], rows: Sequence[Row]) -> Row | None:
    """The last comment that names x and y, and has a word for each column."""
    width = max(len(row.cells) for row in rows)
    for number, comment in reversed(comments):
        text = comment.rpartition(":")[2].strip()  # as in `columns: r x y`
        if is_header(text):
            with suppress(InputError):
                header = split((number, text), separator_of([text]))
                if len(header.cells) == width or (len(header.cells) > width and all(map(role_of, header.cells))):
                    return header
    return None


def columns_of(header: Row, rows: Sequence[Row], separator: str) -> tuple[dict[str, int], list[str]]:
    """The column of each role that the header gives, and notes on the other columns."""
    roles = [role_of(heading) for heading in header.cells]
    if any(roles.count(role) != 1 for role in "xy") or roles.count("r") > 1:
        raise InputError("the header must name x and y once each, and r at most once", header.line)
    columns = {role: roles.index(role) for role in roles if role}
    units = {unit[1] for role in "xyr" if role in columns and (unit := UNIT.search(header.cells[columns[role]]))}
    if len(units) > 1:
        raise InputError("x, y and r must have the same unit", header.line)
    for row in rows:
        if len(row.cells) > len(roles):
            cause = f"this row has {len(row.cells)} cells, and the header names {len(roles)}"
            raise InputError(cause, row.line)
    others = sum(role in (None, "name") for role in roles[: max(columns["x"], columns["y"])])
    if separator == " " and others > 1 and rows and all(len(row.cells) < len(roles) for row in rows):
        cause = f"the header has {len(roles)} words, and no row so many cells; put a heading with a space in quotes"
        raise InputError(cause, header.line)
    if "name" in columns and not any(NUMERAL.fullmatch(cell_at(row, columns["name"])) for row in rows):
        del columns["name"]
    notes = []
    for column, heading in enumerate(header.cells):
        cells = [cell for row in rows if (cell := cell_at(row, column))]
        if column in columns.values() or not cells:
            continue
        if heading and "r" not in columns and not roles[column] and any(map(NUMERAL.match, cells)):
            cause = f"the column {quoted(heading)} is unknown; call it r if it holds radii, or remove it"
            raise InputError(cause, header.line)
        notes.append(f"column {column + 1}, {quoted(heading)}, is not used")
    return columns, notes


def _plain_columns(rows: Sequence[Row], titles: Sequence[Line], separator: str) -> tuple[dict[str, int], list[str]]:
    """The columns of a table with no header. A title must not be a header that means something else."""
    for row in rows:
        if len(row.cells) > 3:
            raise InputError(
                f"expected x y or x y r, found {len(row.cells)} cells; name the columns in a header,"
                " and with decimal commas part the cells with semicolons",
                row.line,
            )
    if titles:
        line, text = titles[-1]
        headings = text.split(separator.strip() or None)
        suspect = any(map(role_of, headings)) or (separator in ",;" and len(headings) == 3)
        if suspect and len(headings) == max(len(row.cells) for row in rows):
            raise InputError("if this is a header, its columns must include x and y, and may include r and name", line)
    notes = [f"{quoted(text)} is taken as a title" for _, text in titles[-3:]]
    if earlier := [line for line, _ in titles[:-3]]:
        notes.append(f"so is what stands on {lines_named(earlier)}")
    return {"x": 0, "y": 1, "r": 2}, notes
