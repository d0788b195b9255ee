"""The families of bodies in a text: JSON objects, lists of points, tables, polymake's points or pages of Ipe."""

import re
from collections.abc import Iterator
from itertools import chain

from chiro.formats.arrangements import topcom
from chiro.formats.arrangements.jsonl import load_json
from chiro.formats.arrangements.recognising import is_list, starts_arrangement
from chiro.formats.bodies import ipe, polygons, polymake
from chiro.formats.bodies.cells import is_row
from chiro.formats.bodies.lists import parse_list
from chiro.formats.bodies.rows import TITLE_LINES, Table, parse_table, take_table
from chiro.formats.bodies.values import parse_bodies
from chiro.formats.parsing import foreign
from chiro.formats.parsing.reading import BY_CONTENT, Reading
from chiro.formats.parsing.record import Record, joined
from chiro.geometry.bodies import Bodies
from chiro.runtime import limits
from chiro.runtime.errors import InputError
from chiro.runtime.lines import Line, Lines, UnreadableError

NOT_FOUND = "not found"
"""The line that `chiro realize` prints in place of bodies."""

NO_BODIES = "`chiro realize` found no bodies for this record"

_BRACKETED = re.compile(r'\{ *(?:"|\}|$)|\[ *(?:[][({]|$)')


def is_bracketed(text: str) -> bool:
    """Whether a line starts JSON or a list of lists, and is no row of a table."""
    return bool(_BRACKETED.match(text))


def body_records(source: Iterator[Line], reading: Reading = BY_CONTENT) -> Iterator[Record[Bodies]]:
    lines = Lines(source)
    if not (first := lines.peek()):
        return
    foreign.refuse_file(first[1], first[0])
    if ipe.START.match(first[1]):
        pages = ipe.pages((line for line in lines.rest() if line[0] >= first[0]), reading)
        yield from reading.telling(pages, is_ipe=True)
        return
    if reading.form == "polygons":
        yield from reading.telling(polygons.family(lines))
        return
    is_polymake = reading.form == "polymake" and not is_bracketed(first[1])
    if reading.form is None and (head := _take_head(lines)):
        is_polymake = polymake.look_like([text for _, text in Lines(iter(head))])
        lines = Lines(chain(head, lines.rest()))
    yield from reading.telling(polymake.families(lines) if is_polymake else _each(lines, reading.form))


def _take_head(lines: Lines) -> list[Line]:
    """The lines above the first row, and the rows too if polymake's heading is among them."""
    head, has_heading = list[Line](), False
    for _ in range(limits.CURVES + TITLE_LINES):
        if not (line := lines.peek()) or is_bracketed(text := line[1]) or text == NOT_FOUND:
            break
        if is_row(text) and not (has_heading or polymake.SIZE.match(text) or text.startswith(("*", "_"))):
            break
        has_heading = has_heading or bool(polymake.HEADING.match(text))
        head += lines.take_as_written()
    return head


def _each(lines: Lines, form: str | None) -> Iterator[Record[Bodies]]:
    in_brackets, may_be_polygons = False, form is None
    while line := lines.peek():
        lines.begin_record()
        number, text = line
        in_brackets = in_brackets or text == NOT_FOUND or is_bracketed(text)
        taken = topcom.take_value(lines) if in_brackets else take_table(lines)
        try:
            if text == NOT_FOUND:
                raise InputError(NO_BODIES)
            if isinstance(taken, Table):
                family, note = _from_rows(taken, form)
                is_doubtful = may_be_polygons and taken.announced and lines.peek() and polygons.is_polygon(family)
                may_be_polygons = False
                yield Record(number, family, joined(note, bool(is_doubtful) and polygons.MAY_BE_POLYGONS))
            elif not is_list(taken):
                yield Record(number, *parse_bodies(load_json(taken)))
            else:
                found, note = parse_list(taken, lines, form, only_bodies=True)
                assert isinstance(found, Bodies)
                yield Record(number, found, note)
        except UnreadableError:
            raise
        except InputError as error:
            yield Record(
                number, foreign.explained(error, taken.lines if isinstance(taken, Table) else taken).at(number)
            )


def _from_rows(table: Table, form: str | None) -> tuple[Bodies, str | None]:
    if table.lines and all(starts_arrangement(text) for _, text in table.lines):
        raise InputError("expected bodies, and this looks like an arrangement; `chiro realize` takes those")
    return parse_table(table, form)
