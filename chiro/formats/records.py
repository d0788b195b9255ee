"""Records in any format, recognised by content, one at a time. A bad record costs only itself."""

import os
from collections.abc import Callable, Iterator
from typing import Generic, NamedTuple, TypeVar

from chiro.arrangement import Arrangement
from chiro.cycles import listed
from chiro.direct import Subject, check_directly
from chiro.errors import InputError
from chiro.formats import cycles, jsonl, signs, triples
from chiro.formats.source import Line, Lines, file_lines, quoted, text_lines
from chiro.triple_map import TripleMap

Value = TypeVar("Value")
Result = TypeVar("Result")

READ_FORMATS = ("cycles", "triples", "json", "signs", "lex", "colex")
WRITE_FORMATS = ("cycles", "triples", "json", "signs", "colex")


class Record(NamedTuple, Generic[Value]):
    line: int
    value: Value | InputError
    note: str | None = None
    """Something that the user should know about how it was read."""

    def then(self, work: Callable[[Value], Result]) -> "Record[Result]":
        """The record after some work on its value, or with the error that the work raised."""
        try:
            return Record(self.line, self.value if isinstance(self.value, InputError) else work(self.value), self.note)
        except InputError as error:
            return Record(self.line, error.at(self.line), self.note)


def records(source: Iterator[Line], form: str | None = None) -> Iterator[Record[Subject]]:
    """The records of some lines. Only a fault of the file as a whole, or a passed limit, is raised."""
    lines = Lines(source)
    order = form if form in ("lex", "colex") else None
    stated = "signs" if order else form
    while first := lines.peek():
        lines.begin_record()
        if not first[1].strip(" ,;"):  # a spreadsheet's empty row
            lines.take()
            continue
        if stated in (None, "signs") and signs.SPELLING_ROW.match(first[1]):
            try:
                order = signs.take_spelled_order(lines)
            except InputError as error:
                yield Record(first[0], error)
            continue
        kind = stated or recognise(first[1])
        taken = _TAKERS[kind](lines) if kind else [lines.take()]
        try:
            yield Record(first[0], *_parse(kind, taken, order))
        except InputError as error:
            yield Record(first[0], error.at(first[0]))


_TAKERS = {
    "cycles": cycles.take_cycles,
    "triples": triples.take_triples,
    "json": jsonl.take_json,
    "signs": signs.take_signs,
}


def recognise(text: str) -> str | None:
    """The format of the record that starts with this line."""
    if text.startswith(("{", "[")):
        return "json"
    starts = (("signs", signs.START), ("cycles", cycles.START), ("triples", triples.START))
    return next((kind for kind, start in starts if start.match(text)), None)


def _parse(kind: str | None, lines: list[Line], order: str | None) -> tuple[Subject, str | None]:
    match kind:
        case "cycles":
            return cycles.parse_cycles(lines), None
        case "triples":
            return triples.parse_triples(lines), None
        case "json":
            return jsonl.parse_json(lines), None
        case "signs":
            return signs.parse_signs(lines, order)
    raise InputError(f"expected side cycles, triples, signs or JSON, found {quoted(lines[0][1])}")


def only_record(text: str) -> Subject:
    """The one record of a text."""
    found = records(text_lines(text))
    if (record := next(found, None)) is None:
        raise InputError("the text holds no record")
    if isinstance(record.value, InputError):
        raise record.value
    if second := next(found, None):
        raise InputError("a second record starts here, where one was expected", second.line)
    return record.value


def as_arrangement(subject: Subject) -> Arrangement:
    """The arrangement that a record must be."""
    if isinstance(subject, Arrangement):
        return subject
    verdict = check_directly(subject)
    if verdict.arrangement is None:
        raise InputError(f"no arrangement, as {listed(verdict.witness or ())} show: {verdict.reason}")
    return verdict.arrangement


def as_triple_map(subject: Subject) -> TripleMap:
    return subject if isinstance(subject, TripleMap) else as_arrangement(subject).chirotope()


def read(path: str | os.PathLike[str], format: str | None = None) -> Iterator[Arrangement]:
    """The arrangements of a file, lazily. It may be compressed, and in any format.

    `format` is needed only for sign strings in `"colex"` order with no header. A bad record raises `InputError`.
    """
    if format not in (None, *READ_FORMATS):
        raise InputError(f"unknown format {format!r}; the formats are {', '.join(READ_FORMATS)}")
    for record in records(file_lines(path), format):
        value = record.then(as_arrangement).value
        if isinstance(value, InputError):
            raise value
        yield value


def written(arrangement: Arrangement, form: str) -> str:
    """An arrangement as one line in one of the `WRITE_FORMATS`."""
    match form:
        case "cycles":
            return str(arrangement)
        case "triples":
            return str(arrangement.chirotope())
        case "json":
            return jsonl.json_text(arrangement)
    return signs.signs_text(arrangement, "colex" if form == "colex" else "lex")
