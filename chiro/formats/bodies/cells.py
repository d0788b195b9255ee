"""The cells of a table: which lines are rows or a header, what parts their cells, and which decimal mark they have."""

import csv
import re
from collections.abc import Sequence
from typing import NamedTuple

from chiro.runtime.errors import InputError
from chiro.runtime.lines import Line, quoted

_ROLES = {
    **dict.fromkeys(("x", "cx", "xc", "centrex", "centerx", "xcentre", "xcenter", "xcoord"), "x"),
    **dict.fromkeys(("y", "cy", "yc", "centrey", "centery", "ycentre", "ycenter", "ycoord"), "y"),
    **dict.fromkeys(("r", "rad", "radius", "rayon", "radio", "raggio"), "r"),
    **dict.fromkeys(("name", "id", "label", "index", "i", "no", "nr", "body", "disc", "point"), "name"),
}
NUMERAL = re.compile(r"[+-]?(?:[0-9.,][0-9.,/]*+(?:e[+-]?[0-9]++)?|nan|inf|infinity)", re.IGNORECASE)
UNIT = re.compile(r" *+[(\[]([^()\[\]]*+)[)\]]")
_QUOTED = re.compile(r'"[^"]*+"')
_BRACKETED = re.compile(r"\(([^()]*+)\),?|\[([^\[\]]*+)\],?")
_SPACED_THOUSANDS = re.compile(r"(?<![0-9.,])[0-9]{1,3} [0-9]{3}(?![0-9])")
_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")


class Row(NamedTuple):
    line: int
    cells: list[str]


def cell_at(row: Row, column: int) -> str:
    return row.cells[column] if column < len(row.cells) else ""


def words_in(text: str) -> list[str]:
    return re.findall(r'[^ \t,;"()\[\]]+', text)


def role_of(heading: str) -> str | None:
    return _ROLES.get(re.sub("[ _.-]", "", UNIT.sub("", heading).lower()))


def starts_table(text: str) -> bool:
    return is_header(text) or is_row(text)


def is_header(text: str) -> bool:
    return {"x", "y"} <= set(map(role_of, words_in(text)))


def is_row(text: str) -> bool:
    """Whether a line is meant as a row, if perhaps with a slip: a title is mostly words."""
    numerals = [bool(NUMERAL.fullmatch(word)) for word in words_in(text)]
    return bool(numerals) and 2 * sum(numerals) + numerals[0] > len(numerals)


def separator_of(texts: Sequence[str]) -> str:
    """A semicolon if there is one, and else a tab. Commas are decimal marks where spaces alone part some cells."""
    tabbed = [_QUOTED.sub("0", text).strip() for text in texts]
    bare = [text.replace("\t", " ") for text in tabbed]
    if any(";" in text.rstrip(";") for text in bare) or all(";" in text and " " not in text for text in bare):
        return ";"
    if any(re.search(r"[^\s,(\[] *+\t\s*+[^,)\]]", text) for text in tabbed):
        return "\t"
    if is_header(texts[0]):
        return "," if "," in bare[0] else " "
    spaced = any(re.search(r"[^ ,(\[] ++[^ ,)\]]", text) for text in bare)
    return " " if spaced or not any("," in text for text in bare) else ","


def split(line: Line, separator: str) -> Row:
    number, text = line
    if inner := _BRACKETED.fullmatch(text):
        text = (inner[1] or inner[2] or "").strip()
    if separator == " " and is_header(text):
        text = UNIT.sub(lambda unit: f"({unit[1].replace(' ', '')})", text)
    bare = _QUOTED.sub("0", text)
    if separator == "," and re.search("[0-9],[0-9]", bare) and re.search("[0-9], +[-+.0-9]", bare):
        cause = "some commas here may be decimal marks, and some not; part the cells with semicolons"
        raise InputError(cause, number)
    try:
        cells = next(csv.reader([text], delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error as error:
        raise InputError(f"this row cannot be split into cells: {error}", number) from None
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return Row(number, cells)


def split_at_tabs(lines: Sequence[Line]) -> list[Row]:
    """Each tab ends a cell, unless it only indents the table or aligns a row that would be too long with it."""
    rows, indent = [], min(len(text) - len(text.lstrip("\t")) for _, text in lines)
    for number, text in ((number, text[indent:]) for number, text in lines):
        row = split((number, text), "\t") if "\t" in text.strip() else split((number, text.strip()), " ")
        rows.append(Row(number, [part for cell in row.cells for part in _numerals_in(cell)]))
    width = max(sum(map(bool, row.cells)) for row in rows)
    for _, cells in rows:
        if len(cells) > max(width, 3) and sum(map(bool, cells)) == width:
            cells[:] = filter(None, cells)
    used = [k for k in range(max(len(row.cells) for row in rows)) if any(cell_at(row, k) for row in rows)]
    return [Row(number, [cells[k] for k in used if k < len(cells)]) for number, cells in rows]


def _numerals_in(cell: str) -> list[str]:
    """The cell, or its numbers if spaces were typed for tabs. Spaces that may group thousands part nothing."""
    words = cell.split()
    return words if words and all(map(NUMERAL.fullmatch, words)) and not _SPACED_THOUSANDS.search(cell) else [cell]


def refuse_gaps(table: Sequence[Line], rows: Sequence[Row]) -> None:
    """Two spaces in a short row may stand around an empty cell, and those after it would shift."""
    texts, width = dict(table), max(len(row.cells) for row in rows)
    if not any("  " in texts[row.line] for row in rows if len(row.cells) == width):
        for row in rows:
            if "  " in texts[row.line]:
                raise InputError("this row seems to have an empty cell; only the radius may be left out", row.line)


def check_decimal_marks(rows: Sequence[Row], separator: str) -> None:
    """One mark must serve the whole table, and not be one that may as well group thousands."""
    marked = {mark: [(line, c) for line, cells in rows for c in cells if mark in c] for mark in ".,"}
    if marked["."] and marked[","]:
        line, cell = max(marked["."][0], marked[","][0])
        raise InputError(f"decimal points and commas are mixed, as in {quoted(cell)}; use one of them", line)
    unusual = marked["." if separator == ";" else ","]
    if unusual and all(_THOUSANDS.fullmatch(cell) for _, cell in unusual):
        line, cell = unusual[0]
        whole, decimal = re.sub("[.,]", "", cell), cell + "0"
        raise InputError(f"{cell} may be a decimal or have a thousands mark; write {decimal} or {whole}", line)
