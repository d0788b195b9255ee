"""From what users give, which is a path, a text or a value, to arrangements, triple maps and bodies."""

import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from chiro.formats.bodies import order_types, polymake
from chiro.formats.bodies.families import body_records
from chiro.formats.bodies.protocols import plain_values
from chiro.formats.bodies.values import items, parse_bodies
from chiro.formats.parsing.reading import BODY_FORMATS, BY_CONTENT, READ_FORMATS, Reading
from chiro.formats.parsing.record import Record, joined, only_one
from chiro.formats.subjects import CompiledReader, Found, records
from chiro.geometry.bodies import Bodies
from chiro.geometry.dual import dual_arrangement
from chiro.model.arrangement import Arrangement
from chiro.model.cycles import SideCycles, listed
from chiro.model.triple_map import TripleMap
from chiro.recognition.direct import Subject, check_directly
from chiro.runtime.arguments import checked, wrong_type
from chiro.runtime.errors import InputError, WrongType
from chiro.runtime.files import Location
from chiro.runtime.lines import UnreadableError, file_lines, file_name, text_lines
from chiro.runtime.notes import notes

ARE_BODIES = "these are bodies; `chiro dual` gives their arrangement"


def records_in(
    path: Location, reading: Reading = BY_CONTENT, reader: CompiledReader | None = None, bodies_first: bool = False
) -> Iterator[Record[Found]]:
    if reading.binary_format(path, READ_FORMATS):
        return map(Record._make, families_in(path, reading))
    return records(file_lines(path), reading, reader, bodies_first)


def families_in(path: Location, reading: Reading = BY_CONTENT) -> Iterator[Record[Bodies]]:
    """As `records_in`, where only bodies make sense."""
    if binary := reading.binary_format(path, BODY_FORMATS):
        return reading.telling(order_types.point_sets(path, binary, reading.points), is_binary=True)
    return body_records(file_lines(path), reading)


@checked
def read(
    path: Location,
    format: str | None = None,
    *,
    points: int | None = None,
    layers: str | Iterable[str] | None = None,
    marks: bool = False,
    plane: bool = False,
) -> Iterator[Arrangement]:
    """The arrangements of a file, lazily. Bodies and points give their duals. A bad record raises `InputError`.

    Args:
        path: The file, in any format and perhaps compressed.
        format: The format, as for `--from`, if it is not to be recognised by content. Where a file can be read in two
            ways, a note names the other, such as `"colex"`, `"discs"`, `"polymake"` or `"transpositions"`.
        points: The number of points in each record of a binary file of order types, if its name does not say.
        layers: Of each page of Ipe, take only the layer with this name, or the layers with these.
        marks: Of each page of Ipe, take only the marks, as points.
        plane: Give each acyclic record its face at infinity, and refuse any other. Bodies keep the plane's own.
    """
    found = records_in(path, Reading.of(format, points, layers, marks))
    yield from arrangements_of((record.then(in_plane) for record in found) if plane else found)


def arrangements_of(found: Iterable[Record[Found]]) -> Iterator[Arrangement]:
    """The first bad record raises its error, and each note is logged once."""
    told = set()
    for record in found:
        yield (record._replace(note=None) if record.note in told else record).then(as_arrangement).unpacked()
        told.add(record.note)


def as_subject(given: object) -> Subject:
    """A triple map or side cycles as they are, or the one record of a text."""
    found = only_one(records(text_lines(given)), "record") if isinstance(given, str) else given
    if isinstance(found, Bodies):
        raise InputError(ARE_BODIES)
    if not isinstance(found, Subject):
        error = wrong_type("an arrangement, its text or its triple map", given)
        advice = (
            isinstance(given, Iterable) and "`dual` takes a list of points or discs, and triples or signs are a text"
        )
        raise WrongType(f"{joined(error.cause, advice)}")
    return found


def as_arrangement(found: Found) -> Arrangement:
    """The arrangement that a record must be."""
    if isinstance(found, Arrangement):
        return found
    if isinstance(found, Bodies):
        return dual_arrangement(found)
    verdict = check_directly(found)
    if verdict.arrangement is None:
        raise InputError(f"no arrangement, as {listed(verdict.witness or ())} show: {verdict.reason}")
    return verdict.arrangement


def in_plane(found: Found) -> Arrangement | Bodies:
    """A record with the face at infinity of the plane."""
    return replace(found, infinity=">") if isinstance(found, Bodies) else as_arrangement(found).in_plane()


def as_triple_map(found: Found) -> TripleMap:
    return found if isinstance(found, TripleMap) else as_arrangement(found).chirotope()


def given_triples(given: Found | str, in_plane: bool = False) -> TripleMap:
    """The triples that a formula is to have. A face at infinity is no part of them, and that is told.

    But if the formula is `in_plane`, so is each part of a model.
    """
    found = given if isinstance(given, Bodies) else as_subject(given)
    if isinstance(found, SideCycles) and found.infinity is not None and not (in_plane and not found.infinity):
        remedy = "" if found.infinity else "; --plane keeps the plane"
        notes.warning(f"only the triples of the given arrangement are kept, and not its face at infinity{remedy}")
    return as_triple_map(found)


def as_bodies(given: Any, reading: Reading = BY_CONTENT) -> Bodies:
    """The one family in a file, in a text, in rows, lists and dictionaries, or in the objects of other libraries."""
    if isinstance(given, os.PathLike) or (isinstance(given, str) and names_a_file(given)):
        try:
            return only_one(families_in(given, reading), "family")
        except UnreadableError as error:
            raise InputError(f"{file_name(given)}: {error}") from None
    if isinstance(given, str):
        return only_one(body_records(text_lines(given), reading), "family")
    family, note = (given, None) if isinstance(given, Bodies) else _of_values(given, reading.form)
    return Record(None, family, joined(reading.idle(), note)).unpacked()


def _of_values(given: Any, form: str | None) -> tuple[Bodies, str | None]:
    if form == "polymake":
        return polymake.points_of((None, list(items(row, "a row 1 x y"))) for row in items(given, "a list of rows"))
    values, passed_over = plain_values(given)
    family, note = parse_bodies(values)
    return family, joined(passed_over, note)


def names_a_file(text: str) -> bool:
    """Whether there is such a file, or the text is one word with an ending, as no bodies are."""
    return os.path.isfile(text) or bool(re.fullmatch(r"[^\s\[{<,;]+\.[A-Za-z][A-Za-z0-9]*", text))
