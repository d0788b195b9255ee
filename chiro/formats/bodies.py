"""Bodies as text: JSON objects, or one table of coordinates, which `chiro.formats.rows` reads.

    {"bodies": [{"disc": [0, 0, 1]}, {"polygon": [[4, 0], [6, 0], [5, 2]]}, {"point": [9, "1/3"]}]}

Bodies are numbered from 1, unless each has a `"name"`. The key `"infinity"`, with `"*"` or `">"`, asks for
the face at infinity in their dual.
"""

import json
import re
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from itertools import islice
from typing import Any

from chiro import limits
from chiro.errors import InputError
from chiro.formats import signs
from chiro.formats.jsonl import FORMAT, load_json, take_json
from chiro.formats.numbers import body_name, disc_or_point, exact_number, named
from chiro.formats.records import Record, recognise
from chiro.formats.rows import parse_table, take_table
from chiro.formats.source import Line, Lines, quoted, text_lines
from chiro.geometry.bodies import Bodies, Body, Coordinates, Disc, Point, Polygon

_KINDS = ("disc", "polygon", "point")
_JSON_START = re.compile(r'\{ *(?:"|\}|$)|\[ *(?:[][{]|$)')
_BODY_KEY = re.compile(r'"(?:bodies|disc|polygon|point)" *:|^[][{ ]+$')
_ZERO_ROW = re.compile(r"[+-]?0 +[+-]?0(?: +0)?")


def looks_like_bodies(text: str) -> bool:
    """Whether a file with this first line holds bodies, and not arrangements."""
    if _JSON_START.match(text):
        return bool(_BODY_KEY.search(text))
    return bool(_ZERO_ROW.fullmatch(text)) or not (recognise(text) or signs.SPELLING_ROW.match(text))


def body_records(source: Iterator[Line]) -> Iterator[Record[Bodies]]:
    """The families in some lines: one for each JSON value, or the one in a table."""
    lines = Lines(source)
    first = lines.peek()
    in_json = first is not None and _JSON_START.match(first[1])
    while first := lines.peek():
        lines.begin_record()
        taken = take_json(lines) if in_json else take_table(lines)
        try:
            yield Record(first[0], *((_from_json(load_json(taken)), None) if in_json else _from_rows(taken)))
        except InputError as error:
            yield Record(first[0], error.at(first[0]))


def as_bodies(given: Bodies | str | Iterable[Any]) -> Bodies:
    """The one family in a text, or in lists and dictionaries like those of the JSON format."""
    if isinstance(given, Bodies):
        return given
    if not isinstance(given, str):
        return _from_json(given)
    found = list(islice(body_records(text_lines(given)), 2))
    if not found:
        raise InputError("the text holds no bodies")
    if isinstance(found[0].value, InputError):
        raise found[0].value
    if found[1:]:
        raise InputError("a second family starts here, where one was expected", found[1].line)
    return found[0].value


def _from_rows(lines: list[Line]) -> tuple[Bodies, str | None]:
    if len(lines) < 2 or all(recognise(text) for _, text in lines):
        _refuse_arrangement(lines[0][1])
    return parse_table(lines)


def _refuse_arrangement(text: str) -> None:
    if recognise(text) not in (None, "json") and not _ZERO_ROW.fullmatch(text):
        raise InputError("expected bodies, and this looks like an arrangement; `chiro realize` takes those")


def _from_json(value: Any) -> Bodies:
    record = value if isinstance(value, Mapping) else {"bodies": value}
    if "bodies" not in record:
        hint = "; `chiro realize` takes arrangements" if record.keys() & {"cycles", "arrangement"} else ""
        raise InputError(f'this object has no key "bodies"{hint}')
    if (version := str(record.get("format", FORMAT))) != str(FORMAT):
        raise InputError(f"this chiro reads JSON format {FORMAT}, not {quoted(version)}")
    if record["bodies"] is None:
        raise InputError('"bodies" is null: none were found')
    if (infinity := record.get("infinity")) not in (None, "*", ">"):
        raise InputError('"infinity" must be "*" or ">"')
    entries = list(islice(_items(record["bodies"], "a list of bodies"), limits.CURVES + 1))
    if len(entries) > limits.CURVES:
        raise InputError(f"a family may have at most {limits.CURVES} bodies")
    if not all(isinstance(entry, Mapping) for entry in entries):
        raise InputError('each body must be an object such as {"disc": [0, 0, 1]} or {"point": [2, 3]}')
    if 0 < sum("name" in entry for entry in entries) < len(entries):
        raise InputError('either every body has a "name", or none')
    family = []
    for number, entry in enumerate(entries, start=1):
        name = body_name(entry.get("name", number))
        try:
            family.append((name, _body(entry)))
        except InputError as error:
            raise InputError(f"body {name}: {error.cause}") from None
    return Bodies(*named(family), infinity)


def _body(entry: Mapping[str, Any]) -> Body:
    keys = [key for key in entry if key != "name"]
    if len(keys) != 1 or keys[0] not in _KINDS:
        found = ", ".join(quoted(str(key)) for key in keys[:4]) or "none"
        raise InputError(f'expected one of the keys "disc", "polygon" and "point", found {found}')
    value = entry[keys[0]]
    if keys[0] == "polygon":
        return Polygon(tuple(map(_coordinates, _items(value, "a list of corners"))))
    numbers = _coordinates(value)
    if keys[0] == "point":
        return Point(numbers)
    if len(numbers) != 3:
        raise InputError(f"a disc has the three numbers x, y and radius, not {len(numbers)}")
    return disc_or_point(*numbers)


def _items(value: Any, expected: str) -> Iterable[Any]:
    if isinstance(value, str | bytes | Mapping | set | frozenset) or not isinstance(value, Iterable):
        raise InputError(f"expected {expected}, found {quoted(str(value))}")
    return value


def _coordinates(value: Any) -> Coordinates:
    return tuple(map(exact_number, _items(value, "a list of coordinates")))


def bodies_json(family: Bodies) -> dict[str, Any]:
    """The family as a JSON object. A number that is not whole is the string `"p/q"`."""

    def numbers(values: Iterable[Fraction]) -> list[int | str]:
        return [value.numerator if value.denominator == 1 else str(value) for value in values]

    def shape(body: Body) -> dict[str, Any]:
        if isinstance(body, Disc):
            return {"disc": numbers((body.x, body.y, body.radius))}
        if isinstance(body, Point):
            return {"point": numbers(body.coordinates)}
        return {"polygon": [numbers(corner) for corner in body.corners]}

    entries = [{"name": name, **shape(body)} for name, body in zip(family.names, family, strict=True)]
    return {"bodies": entries} | ({"infinity": family.infinity} if family.infinity else {})


def bodies_text(family: Bodies, spread: bool = False) -> str:
    """The family as JSON: on one line, or `spread` with a line for each body."""
    text = json.dumps(bodies_json(family))
    return text.replace('{"name"', '\n  {"name"').replace(" \n", "\n") if spread else text
