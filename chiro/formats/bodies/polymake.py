"""Points as polymake, cdd and lrs write them: the row `1 x y` is the point `(x, y)`.

polymake has sections, each under a heading such as `POINTS`. cdd and lrs put the rows between `begin` and `end`, below
their number, their width and the type of their entries. Bare rows are read too.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import takewhile

from chiro.formats.bodies.numbers import exact_number
from chiro.formats.parsing.record import Record, joined
from chiro.geometry.bodies import Bodies, Point
from chiro.model.cycles import numbered
from chiro.runtime import limits
from chiro.runtime.errors import InputError
from chiro.runtime.lines import Line, Lines, quoted

HEADING = re.compile(r"(?i:points|vertices)[ ,;]*$")
_MARK = re.compile(r"(?i:[VH]-representation|begin)[ ,;]*$|_(?:application|version|type) ")
_SECTION = re.compile(r"([A-Z][A-Z0-9_.]++|(?i:points|vertices))[ ,;]*")
SIZE = re.compile(r"([0-9]{1,9}|\*+) +([0-9]{1,9}) +(?:integer|rational|real)", re.IGNORECASE)
_ROW = re.compile(r"""[\[("]? *[-+.]?[0-9]""")

Row = tuple[int | None, Sequence[object]]
"""The line of a row if it has one, and its entries."""


def look_like(texts: Sequence[str]) -> bool:
    """Whether the first lines of a file show it to be of this kind. A heading may as well be the title of a table."""
    heading = next((k for k, text in enumerate(texts) if HEADING.match(text) and text.isupper()), len(texts))
    rows = [_entries(text) for text in takewhile(_ROW.match, texts[heading + 1 :])]
    if rows and all(row[2:] and re.fullmatch(r"1(?:\.0*)?", row[0]) for row in rows):
        return True
    marks = [k for k, text in enumerate(texts) if _MARK.match(text)]
    return any(texts[k].lower() != "begin" or any(map(SIZE.match, texts[k + 1 : k + 3])) for k in marks)


def families(lines: Lines) -> Iterator[Record[Bodies]]:
    taken = []
    while lines.peek():
        number, text = lines.take()
        if text := text.rstrip(" ,;"):
            taken.append((number, text))
    is_cdd = any(text.lower() == "begin" for _, text in taken)
    return _blocks(taken) if is_cdd else _sections(taken)


def points_of(rows: Iterable[Row]) -> tuple[Bodies, str | None]:
    """The points, and a note if one lies at infinity."""
    points, note = list[Point](), None
    for name, (line, entries) in enumerate(rows, start=1):
        if name > limits.CURVES:
            raise InputError(f"a family may have at most {limits.CURVES} bodies", line)
        try:
            if isinstance(entries, str) or len(entries) != 3:
                raise InputError("expected the three numbers 1 x y of a point in the plane")
            w, x, y = map(exact_number, entries)
            points.append(Point((x, y) if w == 1 else (x, y, w)))
        except InputError as error:
            raise InputError(f"point {name}: {error.cause}", line) from None
        if not w:
            note = note or f"row {name} starts with 0, so it is a ray, and is read as a point at infinity"
    return Bodies(numbered(len(points)), tuple(points)), note


def _entries(text: str) -> list[str]:
    text = text.strip("[]() ,;")
    return [entry.strip(' "') for entry in text.split(";" if ";" in text else "," if "," in text else None)]


def _record(line: int, rows: Sequence[Line], note: str | None) -> Record[Bodies]:
    try:
        if not rows:
            raise InputError("no rows 1 x y follow")
        family, rays = points_of((number, _entries(text)) for number, text in rows)
    except InputError as error:
        return Record(line, error.at(line))
    return Record(line, family, joined(note, rays))


def _sections(lines: Sequence[Line]) -> Iterator[Record[Bodies]]:
    """A family for each section `POINTS`; if there is none, for each `VERTICES`, or else for the bare rows."""
    sections: list[tuple[str, int, list[Line]]] = []
    for number, text in lines:
        if heading := _SECTION.fullmatch(text):
            sections.append((heading[1].upper(), number, []))
        elif not text.startswith("_"):
            if not sections:
                sections.append(("", number, []))
            sections[-1][2].append((number, text))
    names = [name for name, _, _ in sections]
    if (wanted := next((name for name in ("POINTS", "VERTICES", "") if name in names), None)) is None:
        raise InputError("there is no section POINTS or VERTICES")
    others = [name or quoted(rows[0][1]) for name, _, rows in sections if name != wanted]
    note = f"only the {wanted or 'first rows'} are read, and not {', '.join(dict.fromkeys(others))}" if others else None
    return (_record(line, rows, note) for name, line, rows in sections if name == wanted)


def _blocks(lines: Sequence[Line]) -> Iterator[Record[Bodies]]:
    """A family for each `begin`. The words outside are names and options, and a star starts a comment."""
    rest = (line for line in lines if not line[1].startswith("*") or SIZE.fullmatch(line[1]))
    blocks: list[tuple[int, list[Line], list[Line]]] = []
    outside: list[Line] = []
    for number, text in rest:
        if text.lower() == "begin":
            blocks.append((number, outside, list(takewhile(lambda line: line[1].lower() != "end", rest))))
            outside = []
        else:
            outside.append((number, text))
    blocks[-1][1].extend(outside)
    for number, around, inside in blocks:
        try:
            yield _record(number, _rows_in(inside, around), _passed_over(around))
        except InputError as error:
            yield Record(number, error.at(number))


def _rows_in(inside: Sequence[Line], around: Sequence[Line]) -> Sequence[Line]:
    words = {text.split()[0].lower(): number for number, text in around}
    if "h-representation" in words or not words.keys() & {"v-representation", "hull"}:
        cause = "these are inequalities, since no line says V-representation; convert them to one by cdd or lrs"
        raise InputError(cause, words.get("h-representation"))
    if "linearity" in words:
        raise InputError("the rows of a linearity are whole lines, which are no bodies", words["linearity"])
    if not (inside and (size := SIZE.fullmatch(inside[0][1]))):
        raise InputError("after begin must stand the size and the type, as in `5 3 integer`")
    (line, _), *rows = inside
    if int(size[2]) != 3:
        raise InputError(f"this line announces {size[2]} columns, and points in the plane have the three 1 x y", line)
    if size[1].isdigit() and int(size[1]) != len(rows):
        raise InputError(f"this line announces {size[1]} rows, and {len(rows)} follow", line)
    return rows


def _passed_over(around: Sequence[Line]) -> str | None:
    stray = next((number for number, text in around if _ROW.match(text)), None)
    return f"line {stray} stands outside begin and end, and is passed over" if stray else None
