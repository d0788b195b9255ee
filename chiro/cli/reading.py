"""The files that a command reads, and the loop over their records."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING, Any, TypeVar

import click

from chiro.cli.outcome import Status, note, note_once, outcome, report
from chiro.formats.inputs import given_triples, in_plane, records_in
from chiro.formats.parsing.reading import BY_CONTENT, Reading
from chiro.formats.parsing.record import Record
from chiro.formats.plane_notes import BODIES_LOSE_THE_PLANE, loses_the_plane
from chiro.formats.subjects import Found
from chiro.model.triple_map import Triple, TripleMap
from chiro.model.triple_types import TripleType
from chiro.runtime.errors import InputError, TimeLimit
from chiro.runtime.lines import file_name
from chiro.streams.compiled_reader import CompiledReader

if TYPE_CHECKING:
    from chiro.streams.simple_records import SimpleRecords

Value = TypeVar("Value")
Explain = Callable[[InputError], InputError]
"""It may add what the command needs to the error for a record that cannot be read."""


@dataclass(frozen=True)
class Inputs:
    paths: tuple[str, ...]
    reading: Reading = BY_CONTENT
    plane: bool = False
    """Whether each record is to be put in the plane."""
    tells_of_the_plane: bool = True
    """Whether to say so if the plane of some bodies is dropped."""

    def read_by(self, reader: Callable[[str], Iterable[Record[Value]]]) -> Iterator[Record[Value]]:
        """The records of all files. A fault of a whole file is a last bad record, and the answers so far stand."""
        for path in self.paths:
            name, record = file_name(path), None
            try:
                for record in reader(path):
                    yield record._replace(file=name)
                if record is None:
                    raise InputError("no record found")
            except InputError as error:
                yield Record(None, error, file=name)

    def records(self, reader: CompiledReader | None = None, bodies_first: bool = False) -> Iterator[Record[Found]]:
        """With `bodies_first`, the command takes bodies as they are, and else it takes their dual."""
        found = self.read_by(lambda path: records_in(path, self.reading, None if self.plane else reader, bodies_first))
        if self.plane:
            return (record.then(in_plane) for record in found)
        return map(_telling_of_the_plane, found) if self.tells_of_the_plane and not bodies_first else found


def _telling_of_the_plane(record: Record[Found]) -> Record[Found]:
    if loses_the_plane(record.value):
        note_once(BODIES_LOSE_THE_PLANE)
    return record


def as_it_is(error: InputError) -> InputError:
    return error


def for_each(found: Iterable[Record[Value]], answer: Callable[[Value], None], explain: Explain = as_it_is) -> None:
    """Answers each record. A bad or undecided one is reported, and the others go on."""
    for record in found:
        try:
            if record.note:
                note_once(record.note, record.file, record.line)
            if isinstance(record.value, InputError):
                raise explain(record.value) if record.line else record.value
            answer(record.value)
        except InputError as error:
            report(Status.BAD_INPUT)
            note(f"{record.file}: {error.at(record.line)}")
        except TimeLimit as error:
            report(Status.UNDECIDED)
            note_once(str(error), record.file, record.line)


def for_each_subject(
    inputs: Inputs,
    answer: Callable[[Found], None],
    answer_all: "Callable[[SimpleRecords], None] | None",
    bodies_first: bool = False,
    explain: Explain = as_it_is,
) -> None:
    """As `for_each`. In a long file, `answer_all` gets the records that the compiled reader has taken."""

    def either(value: Any) -> None:
        if answer_all is None or isinstance(value, Found):
            answer(value)
        else:
            answer_all(value)

    for_each(inputs.records(CompiledReader(inputs.reading.form) if answer_all else None, bodies_first), either, explain)


def only_value(inputs: Inputs, convert: Callable[[Found], Value], option: str) -> Value:
    """The one record of the file that an option names."""
    values: list[Value] = []

    def keep(found: Found) -> None:
        if values:
            raise InputError(f"a second record starts here, and {option} takes exactly one")
        values.append(convert(found))

    for_each(islice(inputs.records(), 2), keep)
    if outcome().status != Status.YES:
        raise click.exceptions.Exit(Status.BAD_INPUT)
    return values[0]


def triples_in(paths: tuple[str, ...], in_plane: bool) -> TripleMap:
    """The triples of all files together."""
    triples_of = partial(given_triples, in_plane=in_plane)
    maps = {
        path: only_value(Inputs((path,), tells_of_the_plane=not in_plane), triples_of, "--given")
        for path in dict.fromkeys(paths)
    }
    types: dict[Triple, TripleType] = {}
    for path, triples in maps.items():
        for triple, kind in triples.types.items():
            if types.setdefault(triple, kind) is not kind:
                earlier = next(other for other in maps if triple in maps[other].types)
                raise InputError(
                    f"--given has two types for one triple: {maps[earlier][triple]} in {file_name(earlier)},"
                    f" and {triples[triple]} in {file_name(path)}"
                )
    return TripleMap(types, (name for triples in maps.values() for name in triples.names))
