"""The answers of `chiro realize`, `prove` and `example`, as `verify` reads them."""

import re
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from chiro.formats.arrangements.jsonl import load_json, take_json, unused_keys
from chiro.formats.bodies.families import NOT_FOUND
from chiro.formats.bodies.values import parse_bodies
from chiro.formats.certificates import parse_certificate
from chiro.formats.parsing import foreign
from chiro.formats.parsing.record import Record
from chiro.geometry.bodies import Bodies
from chiro.geometry.shapes import require_shape
from chiro.model.arrangement import Arrangement
from chiro.model.certificate import Certificate
from chiro.runtime.errors import InputError
from chiro.runtime.lines import Line, Lines
from chiro.statements.reading import statement_of
from chiro.statements.statement import Statement


class Realized(NamedTuple):
    """An arrangement, with bodies or with a certificate that there are none."""

    arrangement: Arrangement
    realizable: bool | None
    """What is claimed."""
    bodies: Bodies | None
    certificate: Certificate | None
    shape: str | None = None


class Stated(NamedTuple):
    """A statement, with its value for some bodies."""

    order: int | None
    statement: Statement
    holds: bool | None
    arrangement: Arrangement | None
    bodies: Bodies | None
    shape: str | None = None


Evidence = Realized | Stated


def evidence_records(source: Iterator[Line]) -> Iterator[Record[Evidence | None]]:
    """A line that has nothing to check, such as `not found`, gives `None`."""
    lines = Lines(source)
    if first := lines.peek():
        foreign.refuse_file(first[1], first[0])
    while first := lines.peek():
        lines.begin_record()
        taken = take_json(lines)
        try:
            is_bare = first[1] == NOT_FOUND or first[1].startswith(("undecided", "yes: it holds"))
            yield Record(first[0], None) if is_bare else _record(first[0], load_json(taken))
        except InputError as error:
            yield Record(first[0], error.at(first[0]))


def _record(line: int, value: Any) -> Record[Evidence | None]:
    evidence = evidence_in(value)
    keys = (
        *(Stated._fields if isinstance(evidence, Stated) else Realized._fields),
        *("format", "infinity") * bool(evidence.bodies),
    )
    return Record(line, evidence, unused_keys(value, keys))


def evidence_in(record: Any) -> Evidence:
    if isinstance(record, Mapping) and record.keys() & {"statement", "holds"}:
        return _stated(record)
    return realization_in(record)


def realization_in(record: Any) -> Realized:
    if not isinstance(record, Mapping) or not isinstance(record.get("arrangement"), str):
        raise InputError('expected a JSON object with the key "arrangement", as `chiro realize` prints it')
    if not record.keys() & {"bodies", "certificate"}:
        raise InputError('this object has no "bodies" and no "certificate" to check')
    arrangement, bodies = _arrangement(record["arrangement"]), _bodies(record)
    certificate = None if record.get("certificate") is None else parse_certificate(record["certificate"])
    claim = record.get("realizable", True if bodies else False if certificate else None)
    if not isinstance(claim, bool | None):
        raise InputError('"realizable" must be true, false or null')
    return Realized(arrangement, claim, bodies, certificate, _shape(record))


def _stated(record: Mapping[str, Any]) -> Stated:
    if not isinstance(record.get("statement"), str) or not isinstance(record.get("holds", ""), bool | None):
        raise InputError('expected a text as "statement", and true, false or null as "holds"')
    order = record.get("order")
    if not (order is None or re.fullmatch("[0-9]{1,18}", str(order))) or not isinstance(
        record.get("arrangement"), str | None
    ):
        raise InputError('expected a whole number as "order", and a text as "arrangement"')
    if record.get("certificate") or record.get("realizable") is False:
        raise InputError('a record with a "statement" has no "certificate", and is not unrealizable')
    arrangement = None if record.get("arrangement") is None else _arrangement(record["arrangement"])
    statement = statement_of(record["statement"], from_files=False)
    order = None if order is None else int(order)
    return Stated(order, statement, record["holds"], arrangement, _bodies(record), _shape(record))


def _arrangement(text: str) -> Arrangement:
    try:
        return Arrangement.parse(text)
    except InputError as error:
        raise InputError(f'in "arrangement": {error.cause}') from None


def _shape(record: Mapping[str, Any]) -> str | None:
    if (shape := record.get("shape")) is not None:
        require_shape(shape)
    return shape


def _bodies(record: Mapping[str, Any]) -> Bodies | None:
    return None if record.get("bodies") is None else parse_bodies(record)[0]
