"""The answers of `chiro realize`: an arrangement, with bodies or with a certificate that there are none."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from chiro.formats.arrangements.jsonl import load_json, take_json, unused_keys
from chiro.formats.bodies.families import NOT_FOUND
from chiro.formats.bodies.values import parse_bodies
from chiro.formats.certificates import parse_certificate
from chiro.formats.parsing import foreign
from chiro.formats.parsing.record import Record
from chiro.geometry.bodies import Bodies
from chiro.model.arrangement import Arrangement
from chiro.model.certificate import Certificate
from chiro.runtime.errors import InputError
from chiro.runtime.lines import Line, Lines

_KEYS = ("arrangement", "realizable", "bodies", "certificate")
_KEYS_BESIDE_BODIES = (*_KEYS, "format", "infinity")


class Evidence(NamedTuple):
    arrangement: Arrangement
    realizable: bool | None
    """What is claimed."""
    bodies: Bodies | None
    certificate: Certificate | None


def evidence_records(source: Iterator[Line]) -> Iterator[Record[Evidence | None]]:
    """A line `not found` gives `None`."""
    lines = Lines(source)
    if first := lines.peek():
        foreign.refuse_file(first[1], first[0])
    while first := lines.peek():
        lines.begin_record()
        taken = take_json(lines)
        try:
            yield Record(first[0], None) if first[1] == NOT_FOUND else _record(first[0], load_json(taken))
        except InputError as error:
            yield Record(first[0], error.at(first[0]))


def _record(line: int, value: Any) -> Record[Evidence | None]:
    evidence = evidence_in(value)
    return Record(line, evidence, unused_keys(value, _KEYS_BESIDE_BODIES if evidence.bodies else _KEYS))


def evidence_in(record: Any) -> Evidence:
    if not isinstance(record, Mapping) or not isinstance(record.get("arrangement"), str):
        raise InputError('expected a JSON object with the key "arrangement", as `chiro realize` prints it')
    if not record.keys() & {"bodies", "certificate"}:
        raise InputError('this object has no "bodies" and no "certificate" to check')
    try:
        arrangement = Arrangement.parse(record["arrangement"])
    except InputError as error:
        raise InputError(f'in "arrangement": {error.cause}') from None
    bodies = None if record.get("bodies") is None else parse_bodies(record)[0]
    certificate = None if record.get("certificate") is None else parse_certificate(record["certificate"])
    claim = record.get("realizable", True if bodies else False if certificate else None)
    if not isinstance(claim, bool | None):
        raise InputError('"realizable" must be true, false or null')
    return Evidence(arrangement, claim, bodies, certificate)
