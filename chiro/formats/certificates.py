"""Certificates as JSON. Only their shape is looked at here."""

import re
from collections.abc import Mapping
from typing import Any

from chiro.model.certificate import FORMAT, Certificate
from chiro.runtime import limits
from chiro.runtime.errors import InputError
from chiro.runtime.lines import quoted

_KEYS = ("format", "curves", "grown", "tangents", "steps", "inequalities")
_NATURAL = re.compile(f"[0-9]{{1,{limits.NUMBER_DIGITS}}}")


def parse_certificate(value: Any) -> Certificate:
    """The certificate in a JSON value, whose numbers may still be text."""
    if not isinstance(value, Mapping):
        raise InputError("a certificate must be a JSON object")
    if "format" in value and str(value["format"]) != str(FORMAT):
        raise InputError(f"this chiro reads certificates of format {FORMAT}, not {quoted(str(value['format']))}")
    if missing := [key for key in _KEYS if key not in value]:
        raise InputError(f'the certificate has no key "{missing[0]}"')
    if unknown := [key for key in value if key not in _KEYS]:
        raise InputError(f"the certificate has the unknown key {quoted(str(unknown[0]))}")
    if not isinstance(value["grown"], bool):
        raise InputError('the certificate\'s "grown" must be true or false')
    curves = tuple(_natural(name, '"curves"') for name in _list(value, "curves", limits.CERTIFICATE_VECTORS))
    if len(set(curves)) < len(curves):
        raise InputError('the certificate\'s "curves" has a name twice')

    tangents = None
    if value["tangents"] is not None:
        rows = _rows(value, "tangents", 3, limits.CERTIFICATE_VECTORS)
        for number, (i, j, phase) in enumerate(rows, start=1):
            if i == j or i not in curves or j not in curves or phase > 3:
                raise InputError(f'row {number} of "tangents" must be two of the "curves", and a phase from 0 to 3')
        tangents = tuple((curves.index(i), 4 * curves.index(j) + phase) for i, j, phase in rows)

    vectors = len(curves if tangents is None else tangents)
    proof = {key: _rows(value, key, size, limits.CERTIFICATE_ROWS) for key, size in (("steps", 5), ("inequalities", 6))}
    for key, rows in proof.items():
        for number, row in enumerate(rows, start=1):
            if len(set(row[-5:])) < 5 or max(row[-5:]) >= vectors:
                raise InputError(f'row {number} of "{key}" must name five different vectors below {vectors}')
    return Certificate(curves, value["grown"], tangents, proof["steps"], proof["inequalities"])


def _list(certificate: Mapping[str, Any], key: str, most: int) -> list[Any]:
    if not isinstance(entries := certificate[key], list):
        raise InputError(f'the certificate\'s "{key}" must be a list')
    if len(entries) > most:
        raise InputError(f'the certificate\'s "{key}" may have at most {most:,} entries')
    return entries


def _rows(certificate: Mapping[str, Any], key: str, size: int, most: int) -> tuple[tuple[int, ...], ...]:
    rows = []
    for number, row in enumerate(_list(certificate, key, most), start=1):
        if not isinstance(row, list) or len(row) != size:
            raise InputError(f'row {number} of "{key}" must be a list of {size} numbers')
        rows.append(tuple(_natural(entry, f'row {number} of "{key}"') for entry in row))
    return tuple(rows)


def _natural(entry: Any, where: str) -> int:
    if not _NATURAL.fullmatch(text := str(entry)):
        raise InputError(f"{where} has {quoted(text)}, not a whole number of at most {limits.NUMBER_DIGITS} digits")
    return int(text)
