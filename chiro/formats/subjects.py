"""The records of a text in any format, recognised by content, one at a time."""

import re
from collections.abc import Callable, Iterator
from itertools import chain
from typing import Any

from chiro.formats.arrangements import jsonl, signs, topcom, triples, wiring
from chiro.formats.arrangements.recognising import ANSWER, REMARK, is_list, recognise, starts_arrangement
from chiro.formats.bodies import ipe, polymake
from chiro.formats.bodies.cells import starts_table
from chiro.formats.bodies.families import NO_BODIES, NOT_FOUND, body_records, is_bracketed
from chiro.formats.bodies.lists import parse_list
from chiro.formats.bodies.rows import TITLE_LINES
from chiro.formats.bodies.values import parse_bodies
from chiro.formats.parsing import foreign
from chiro.formats.parsing.reading import BODY_TEXT_FORMATS, BY_CONTENT, Reading
from chiro.formats.parsing.record import Record, noted
from chiro.geometry.bodies import Bodies
from chiro.model import notation
from chiro.recognition.direct import Subject
from chiro.runtime import limits
from chiro.runtime.errors import InputError
from chiro.runtime.lines import Line, Lines, UnreadableError, quoted
from chiro.runtime.notes import notes

Found = Subject | Bodies
CompiledReader = Callable[[Lines], Any]
"""It may take some lines before each record. What it makes of them is passed on as one value."""

_FORMATS = "--from names the format, and docs/formats.md shows each"
_TITLE = re.compile(r"(?![-+?]).*?[^\W\d_]{3}")


def records(
    source: Iterator[Line],
    reading: Reading = BY_CONTENT,
    reader: CompiledReader | None = None,
    bodies_first: bool = False,
) -> Iterator[Record[Found]]:
    """Only a fault of the file as a whole, or a passed limit, is raised.

    An answer of `realize` counts as its arrangement, or with `bodies_first` as its bodies.
    """
    lines, form = Lines(source), reading.form
    if first := lines.peek():
        foreign.refuse_file(first[1], first[0])
    above = _take_unrecognised(lines) if form in (None, "signs", "lex", "colex") else []
    texts, following = [text for _, text in Lines(iter(above))], (lines.peek() or (0, ""))[1]
    is_table = any(map(starts_table, texts)) and not starts_arrangement(following)
    if form in BODY_TEXT_FORMATS or (
        form is None and (is_table or ipe.START.match(following) or polymake.look_like(texts))
    ):
        yield from map(Record._make, body_records(chain(above, lines.rest()), reading))
        return
    found = _each(lines, form, reader, bodies_first)
    if (
        texts
        and all(map(_TITLE.match, texts))
        and (signs.START.match(following) or signs.SPELLING_ROW.match(following))
    ):
        more = f", with the {len(texts) - 1} lines below it," if texts[2:] else ", with the next line," * len(texts[1:])
        found = noted(found, f"{quoted(texts[0])}{more} is taken as a title")
    elif texts and (triples.TERM_WITHIN.search(texts[-1]) or notation.CROSSINGS_WITHIN.search(texts[-1])):
        found = _each(Lines(chain(above, lines.rest())), form, None, bodies_first)  # a record with a damaged start
    else:
        found = chain(_each(Lines(iter(above)), form, None, bodies_first), found)
    yield from reading.telling(found)


def _take_unrecognised(lines: Lines) -> list[Line]:
    """The first lines, while they may be titles, a table or bad records. What follows them decides."""
    above: list[Line] = []
    for _ in range(limits.CURVES + TITLE_LINES):
        if not (line := lines.peek()) or starts_arrangement(text := line[1]) or is_bracketed(text) or text == NOT_FOUND:
            break
        if ipe.START.match(text) or (signs.SPELLING_ROW.match(text) and not (above and starts_table(above[-1][1]))):
            break
        above += lines.take_as_written()
    return above


def _each(lines: Lines, form: str | None, reader: CompiledReader | None, bodies_first: bool) -> Iterator[Record[Found]]:
    order = form if form in ("lex", "colex") else None
    stated = "signs" if order else "json" if form == "sequences" else form
    spelling, is_after_refusal = None, False

    def take(kind: str | None) -> list[Line]:
        match kind:
            case "cycles":
                return notation.take_cycles(lines, is_after_refusal)
            case "triples":
                return triples.take_triples(lines)
            case "json":
                return topcom.take_value(lines)
            case "signs":
                return signs.take_signs(lines)
            case "transpositions":
                return _take_crossings(lines)
        return [lines.take()]

    def parse(kind: str | None, taken: list[Line]) -> tuple[Found, str | None]:
        match kind:
            case "cycles":
                return _cycles(taken, is_guess=form is None), notation.doubt(taken)
            case "triples":
                return triples.parse_triples(taken), None
            case "json" | "transpositions":
                return parse_list(taken, lines, form) if is_list(taken) else _from_json(taken, bodies_first)
            case "signs":
                return signs.parse_signs(taken, order, spelling)
            case "wiring":
                return wiring.parse_wiring(taken[0], lines)
        raise InputError(
            f"expected side cycles, triples, signs, JSON or bodies, found {quoted(taken[0][1])}; {_FORMATS}"
        )

    while first := lines.peek():
        lines.begin_record()
        (number, text), taken, elements = first, list[Line](), None
        try:
            if reader and (compiled := reader(lines)):
                yield Record(number, compiled)
            elif not text.strip(" ,;") or REMARK.match(text):  # a spreadsheet's empty row, or the words of `search`
                lines.take()
                continue
            elif stated in (None, "signs") and signs.SPELLING_ROW.match(text):
                if (spelling := signs.take_spelling(lines)).fault:
                    raise InputError(spelling.fault)
            elif (answer := ANSWER.match(text)) or text == NOT_FOUND:
                lines.take()
                if answer and answer["proved"]:
                    raise InputError(jsonl.NO_EXAMPLE)
                if not (answer and text.startswith(("yes", "arrangement", "undecided:"))):
                    raise InputError(jsonl.NO_ARRANGEMENT if answer else NO_BODIES)
                yield Record(number, notation.parse_cycles([(number, text[answer.end() :])]))
            else:
                kind = stated or recognise(text) or ("triples" if triples.TERM_WITHIN.search(text) else None)
                elements, taken = signs.elements_in_header(text), take(kind)
                yield Record(number, *parse(kind, taken))
            is_after_refusal = False
        except UnreadableError:
            raise
        except InputError as error:
            is_after_refusal = True
            yield Record(number, foreign.explained(error, taken).at(number))
        if elements is not None:
            topcom.pass_symmetries(lines, None if is_after_refusal else elements)
            if note := topcom.pass_triangulation(lines):
                notes.warning(note)


def _cycles(taken: list[Line], is_guess: bool) -> Found:
    """Much else starts with a number and a colon. So a refusal says how the text was taken, unless it has signs."""
    try:
        return notation.parse_cycles(taken)
    except InputError as error:
        if not is_guess or re.search(r"[+*>]", taken[0][1]):
            raise
        raise InputError(
            f"{error.cause}; {quoted(taken[0][1])} is taken for a side cycle; {_FORMATS}", error.line
        ) from None


def _take_crossings(lines: Lines) -> list[Line]:
    """A list of them, or else all the lines that are left, as a list with an entry for each bare row."""
    if (first := lines.peek()) and is_bracketed(first[1]):
        return jsonl.take_json(lines)
    taken = []
    while lines.peek():
        number, text = lines.take()
        if text := text.replace(";", " ").strip(" ,"):
            taken.append((number, text if text[0] in "[(" else f"({text})"))
    return [(taken[0][0], "["), *taken, (taken[-1][0], "]")]


def _from_json(lines: list[Line], bodies_first: bool) -> tuple[Found, str | None]:
    record = jsonl.load_json(lines)
    if isinstance(record, list):
        return parse_bodies(record)
    if not isinstance(record, dict):
        raise InputError("expected a JSON object, one a line")
    has_cycles = bool(record.keys() & {"cycles", "arrangement"})
    if "bodies" in record and (not has_cycles or (bodies_first and record["bodies"] is not None)):
        return parse_bodies(record)
    return jsonl.cycles_in(record, lines[0][0])
