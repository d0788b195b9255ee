"""Bodies as JSON, and as the lists and dictionaries of Python.

    {"bodies": [{"disc": [0, 0, 1]}, {"polygon": [[4, 0], [6, 0], [5, 2]]}, {"point": [9, "1/3"]}]}

Bodies are numbered from 1, unless each has a `"name"`. The key `"infinity"`, with `"*"` or `">"`, asks for
the face at infinity in their dual.
"""

import json
from collections.abc import Iterable, Mapping
from itertools import chain, islice
from typing import Any

from chiro.formats.arrangements.jsonl import FORMAT, unused_keys
from chiro.formats.bodies.numbers import body_name, disc_or_point, exact_number, named
from chiro.geometry.bodies import Bodies, Body, Coordinates, Point, polygon_or_segment
from chiro.runtime import limits
from chiro.runtime.errors import InputError
from chiro.runtime.lines import quoted

_KEYS = (
    "bodies", "format", "infinity", "arrangement", "realizable", "certificate", "order", "statement", "holds", "shape",
)  # fmt: skip
_KINDS = ("disc", "polygon", "segment", "point")


def parse_bodies(value: Any) -> tuple[Bodies, str | None]:
    """The bodies, and a note on what was passed over. A row is a point or a disc, and a list of rows a polygon."""
    record = value if isinstance(value, Mapping) else {"bodies": value}
    if "bodies" not in record:
        hint = "; `chiro realize` takes arrangements" if record.keys() & {"cycles", "arrangement"} else ""
        raise InputError(f'this object has no key "bodies"{hint}')
    if (version := str(record.get("format", FORMAT))) != str(FORMAT):
        raise InputError(f"this chiro reads JSON format {FORMAT}, not {quoted(version)}")
    if record["bodies"] is None:
        cause = "the arrangement is not realizable" if record.get("realizable") is False else "none were found"
        raise InputError(f'"bodies" is null: {cause}')
    if (infinity := record.get("infinity")) not in (None, "*", ">"):
        raise InputError('"infinity" must be "*" or ">"')
    entries = list(islice(items(record["bodies"], "a list of bodies"), limits.CURVES + 1))
    if len(entries) > limits.CURVES:
        raise InputError(f"a family may have at most {limits.CURVES} bodies")
    entries = [entry_of(k, entry) for k, entry in enumerate(entries, start=1)]
    if 0 < sum("name" in entry for entry in entries) < len(entries):
        raise InputError('either every body has a "name", or none')
    family = []
    for number, entry in enumerate(entries, start=1):
        name = body_name(entry.get("name", number))
        try:
            family.append((name, _body(entry)))
        except InputError as error:
            raise InputError(f"body {name}: {error.cause}") from None
    if not isinstance(statement := record.get("statement"), str | None):
        raise InputError('"statement" must be a text')
    return Bodies(*named(family), infinity, statement=statement), unused_keys(record, _KEYS)


def entry_of(number: int, row: Any) -> Mapping[str, Any]:
    """A body as in JSON, from that, a row or a list of corners."""
    if isinstance(row, Mapping):
        return row
    rest = iter(items(row, 'a body such as {"disc": [0, 0, 1]}, (x, y), (x, y, r) or a list of corners'))
    numbers = list(islice(rest, 4))
    if numbers and isinstance(numbers[0], Iterable) and not isinstance(numbers[0], str):
        corners = [list(items(corner, f"a corner (x, y) of body {number}")) for corner in chain(numbers, rest)]
        if any(len(corner) != 2 for corner in corners):  # a list of several families of discs looks like this
            raise InputError(f'body {number}: a corner must hold x and y; homogeneous ones need the key "polygon"')
        return {"polygon": corners} if corners[1:] else {"point": corners[0]}
    if len(numbers) not in (2, 3):
        raise InputError("a row must hold x and y, or x, y and a radius")
    return {"disc" if numbers[2:] else "point": numbers}


def _body(entry: Mapping[str, Any]) -> Body:
    keys = [key for key in entry if key != "name"]
    if len(keys) != 1 or keys[0] not in _KINDS:
        found = ", ".join(quoted(str(key)) for key in keys[:4]) or "none"
        raise InputError(f'expected one of the keys "disc", "polygon", "segment" and "point", found {found}')
    value = entry[keys[0]]
    if keys[0] in ("polygon", "segment"):
        corners = tuple(map(_coordinates, items(value, "a list of corners")))
        if keys[0] == "segment" and len(corners) != 2:
            raise InputError(f"a segment has two ends, not {len(corners)}")
        return polygon_or_segment(corners)
    numbers = _coordinates(value)
    if keys[0] == "point":
        return Point(numbers)
    if len(numbers) != 3:
        raise InputError(f"a disc has the three numbers x, y and radius, not {len(numbers)}")
    return disc_or_point(*numbers)


def items(value: Any, expected: str) -> Iterable[Any]:
    if isinstance(value, str | bytes | Mapping | set | frozenset) or not isinstance(value, Iterable):
        raise InputError(f"expected {expected}, found {quoted(str(value))}")
    return value


def _coordinates(value: Any) -> Coordinates:
    return tuple(map(exact_number, items(value, "a list of coordinates")))


def spread_text(record: Mapping[str, Any]) -> str:
    """A JSON object without its empty keys, and with a line for each body."""
    text = json.dumps({key: value for key, value in record.items() if value is not None})
    return text.replace('{"name"', '\n  {"name"').replace(" \n", "\n")
