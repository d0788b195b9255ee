"""Results as a table: for a spreadsheet, for LaTeX, for a notebook, or as one JSON document.

Numbers are written in full and with no separators, so that they stay exact.
"""

import csv
import html
import io
import json
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import groupby, islice
from typing import Any, NamedTuple

from chiro.formats.latex import escaped
from chiro.runtime.notes import notes

Row = Mapping[str, Any]
Cells = dict[str, int | str | None]

_NOT_TEXT = re.compile(r"\s*[-+=@]|[\t\r]|[0-9]+(?:[-/:][0-9]+)+$")
"""What a spreadsheet would take for a formula, a date or a time."""

_SPREADSHEET_DIGITS = 15
_ROWS_A_PAGE, _LONG_TEXT = 40, 50


class Sheet(NamedTuple):
    rows: Iterable[Row]
    """As `--json` prints them. They are read twice. A key that has numbers by size gives a column for each size."""
    by: tuple[str, ...] = ()
    """The statistics, if the rows count arrangements by their values."""
    titled_by: str | None = None
    """In LaTeX, each value of this key has a table of its own."""
    headings: Sequence[str] = ()
    """The first keys, which head their columns even if there is no row."""
    is_one: bool = False
    """Whether there is always just one row, so that its JSON is an object, and no list."""


def count_sheet(by: tuple[str, ...] = (), rows: Iterable[Row] = ()) -> Sheet:
    """A count has a row for each combination of the values of some statistics, or else one row of totals."""
    return Sheet(rows, by, headings=(*by, "arrangements", "chirotopes")) if by else Sheet(rows, is_one=True)


CORNERS = Sheet((), by=("name",), headings=("family", "name", "x", "y"))


def corner_rows(bodies: Iterable[Row]) -> Iterator[Row]:
    """For bodies as JSON has them. A homogeneous corner has a third coordinate, and a disc's centre has its radius."""
    for body in bodies:
        for corner in body.get("polygon") or body.get("segment") or [body.get("point") or body["disc"]]:
            keys = "x", "y", "radius" if "disc" in body else "w"
            yield {"name": body["name"], **dict(zip(keys, corner, strict=False))}


def cells_of(sheet: Sheet) -> tuple[list[str], Iterator[Cells]]:
    """The headings, and the rows with a number, a text or nothing under each."""
    keys: dict[str, set[Any]] = {key: {None} for key in sheet.headings}
    for row in sheet.rows:
        for key, value in row.items():
            keys.setdefault(key, set()).update(value if isinstance(value, Mapping) else [None])
    columns = {
        key if size is None else f"{key}_{size}": (key, size)
        for key, sizes in keys.items()
        for size in sorted(sizes, key=lambda size: int(size or 0))
    }

    def cells(row: Row) -> Cells:
        return {
            name: _cell(row.get(key)) if size is None else row.get(key, {}).get(size, 0)
            for name, (key, size) in columns.items()
        }

    return list(columns), map(cells, sheet.rows)


def _cell(value: Any) -> int | str | None:
    if isinstance(value, list | tuple):
        return ", ".join(f"[{one if isinstance(one, str) else ' '.join(map(str, one))}]" for one in value)
    return value if value is None or isinstance(value, int) else str(value)


def _separated(separator: str, sheet: Sheet) -> Iterator[str]:
    headings, rows = cells_of(sheet)
    writer, is_rounded = csv.writer(line := io.StringIO(), delimiter=separator, lineterminator="\n"), False
    yield separator.join(headings) + "\n"
    for row in rows:
        is_rounded |= any(isinstance(cell, int) and abs(cell) >= 10**_SPREADSHEET_DIGITS for cell in row.values())
        writer.writerow(map(_kept_as_text, row.values()))
        yield line.getvalue()
        line.seek(0)
        line.truncate()
    if is_rounded:
        notes.warning(f"a spreadsheet rounds numbers to {_SPREADSHEET_DIGITS} digits; import the longer ones as text")


def _kept_as_text(cell: int | str | None) -> int | str | None:
    return f"'{cell}" if isinstance(cell, str) and _NOT_TEXT.match(cell) else cell


def _json_lines(sheet: Sheet) -> Iterator[str]:
    return (f"{json.dumps(row)}\n" for row in sheet.rows)


def _document(sheet: Sheet) -> Iterator[str]:
    if sheet.is_one:
        yield from _json_lines(sheet)
        return
    yield "["
    yield from (f"{',' if number else ''}\n{json.dumps(row)}" for number, row in enumerate(sheet.rows))
    yield "\n]\n"


def _latex(sheet: Sheet) -> Iterator[str]:
    yield "% This needs \\usepackage{booktabs}.\n"
    for number, paragraph in enumerate(_paragraphs(sheet)):
        yield f"\n\\medskip\n\\noindent\n{paragraph}" if number else paragraph


def _paragraphs(sheet: Sheet) -> Iterator[str]:
    """A long table is cut into several, between which a page may end. A `note` stands below its table."""
    headings, rows = cells_of(sheet)
    if not (sheet.by or sheet.titled_by):  # such a row is too long for a page, and is set as a column
        for row in rows:
            yield _tabular(None, None, [[_words(name), cell] for name, cell in row.items() if cell is not None])
    elif next(iter(sheet.rows), None) is None:
        yield _tabular(None, headings, [])
    for title, part in groupby(rows, lambda row: row.pop(sheet.titled_by or "", None)):
        while page := list(islice(part, _ROWS_A_PAGE)):
            used = [name for name in page[0] if name != "note" and any(row[name] is not None for row in page)]
            yield _tabular(title, used, [[row[name] for name in used] for row in page])
            yield from (f"{escaped(str(row['note']))}\n" for row in page if row.get("note"))


def _tabular(title: int | str | None, headings: Sequence[str] | None, rows: list[list[int | str | None]]) -> str:
    def alignment(column: Sequence[object]) -> str:
        longest = max((len(cell) for cell in column if isinstance(cell, str)), default=0)
        return r"p{0.7\linewidth}" if longest > _LONG_TEXT else "l" if longest else "r"

    def line(cells: Iterable[int | str | None]) -> str:
        text = " & ".join(escaped(_shown(cell)) for cell in cells)
        return ("{}" if text.startswith(("[", "*")) else "") + text + r" \\"  # or the `\\` before would take them

    columns = list(map(alignment, zip(*rows, strict=True))) or ["r"] * len(headings or ())
    head = [rf"\multicolumn{{{len(columns)}}}{{l}}{{{escaped(str(title))}}} \\", r"\midrule"] if title else []
    head += [line(map(_words, headings)), r"\midrule"] if headings else []
    lines = [rf"\begin{{tabular}}{{{''.join(columns)}}}", r"\toprule", *head, *map(line, rows), r"\bottomrule"]
    return "\n".join([*lines, r"\end{tabular}", ""])


def _words(heading: str) -> str:
    return heading.replace("_", " ")


def _shown(cell: int | str | None) -> str:
    return ("yes" if cell else "no") if isinstance(cell, bool) else "" if cell is None else str(cell)


def html_text(sheet: Sheet) -> str:
    def line(tag: str, cells: Iterable[int | str | None]) -> str:
        return f"<tr>{''.join(f'<{tag}>{html.escape(_shown(cell))}</{tag}>' for cell in cells)}</tr>\n"

    headings, rows = cells_of(sheet)
    head, body = line("th", map(_words, headings)), (line("td", row.values()) for row in rows)
    return f"<table>\n<thead>{head}</thead>\n<tbody>\n{''.join(body)}</tbody>\n</table>\n"


WRITERS: dict[str, Callable[[Sheet], Iterable[str]]] = {
    "csv": partial(_separated, ","),
    "tsv": partial(_separated, "\t"),
    "tex": _latex,
    "json": _document,
    "jsonl": _json_lines,
}
"""By the ending of a file's name."""
