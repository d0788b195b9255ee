"""Arrangements as JSON, one object a line: `{"format": 1, "cycles": {"1": ["+2", ...], ...}}`.

A cycle lists the symbols of the text format, with a list for each tie. The answers of other commands can be
read too, through their key `arrangement`, or else `canonical`.
"""

import json
import re
from collections.abc import Callable, Mapping, Sequence
from difflib import get_close_matches
from itertools import islice
from typing import Any

from chiro.model.cycles import SideCycles, name_text
from chiro.model.notation import all_tokens, parse_cycles
from chiro.runtime import limits
from chiro.runtime.errors import InputError
from chiro.runtime.lines import Line, Lines, quoted, text_lines

FORMAT = 1
NO_ARRANGEMENT = "`chiro check` found no arrangement for this record"
NO_EXAMPLE = "this answer has no arrangement and no bodies: what was sought does not exist, or was not found"
_BRACKET = re.compile(r'"(?:[^"\\]++|\\.)*+"?|([][{}])')
_NEW_RECORD = re.compile(r'\{ *"(?:format|cycles|bodies|arrangement|valid|value|order)"|[0-9]+ *:|[CNcn][0-9]')
_MAY_BE_NEW = re.compile(r"\{|\[ *[\[(]")
_SYMBOL = re.compile(r"[+-]?(?:[0-9]+|m)|[*>]|pseudoline")


def json_text(cycles: SideCycles) -> str:
    rows = {
        name_text(name): [token[1:-1].split() if token[0] == "(" else token for token in tokens]
        for name, tokens in zip(cycles.names, all_tokens(cycles), strict=True)
    }
    record: dict[str, Any] = {"format": FORMAT, "cycles": rows}
    if not rows and cycles.infinity is not None:
        record["infinity"] = "*>"[cycles.directed]
    return json.dumps(record)


def take_json(lines: Lines) -> list[Line]:
    """The lines of one value. If it is cut short, the next line that starts a record ends it."""
    taken = [lines.take()]
    depth = _depths(taken[0][1])[-1]
    while depth > 0 and (line := lines.peek()):
        if _NEW_RECORD.match(line[1]) or (_MAY_BE_NEW.match(line[1]) and not taken[-1][1].endswith(("[", ",", ":"))):
            break
        taken.append(lines.take())
        depth += _depths(line[1])[-1]
    return taken


def _depths(text: str) -> tuple[int, int]:
    """The most brackets open at once, and those open at the end."""
    depth = deepest = 0
    for token in _BRACKET.finditer(text):
        if token[1]:
            depth += 1 if token[1] in "[{" else -1
            deepest = max(deepest, depth)
            if deepest > limits.NESTING:
                return deepest, 0
    return deepest, depth


def load_json(lines: Sequence[Line], number: Callable[[str], Any] = str) -> Any:
    """The value of some lines. Each number is what `number` makes of its text, so that none is rounded."""
    text = "\n".join(text for _, text in lines)
    if _depths(text)[0] > limits.NESTING:
        raise InputError(f"JSON may be nested at most {limits.NESTING} deep")
    try:
        return json.loads(text, parse_int=number, parse_float=number, parse_constant=number, object_pairs_hook=_object)
    except json.JSONDecodeError as error:
        raise InputError(f"not JSON: {error.msg.lower()} (column {error.colno})", lines[error.lineno - 1][0]) from None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise InputError(f"the key {quoted(key)} is given twice")
        found[key] = value
    return found


def unused_keys(record: Mapping[str, Any], known: Sequence[str]) -> str | None:
    """A note on the keys of an object that have no meaning, and so may be misspelt."""
    remarks = []
    for key in islice((str(key) for key in record if key not in known), 4):
        meant = get_close_matches(key[:30].lower(), known, 1)
        remarks.append(f"the key {quoted(key)} is not used" + (f" (is it {meant[0]!r}?)" if meant else ""))
    return "; ".join(remarks) or None


def cycles_in(record: dict[str, Any], line: int) -> tuple[SideCycles, str | None]:
    """The cycles in a JSON object, and a note on what was passed over."""
    note = None
    if "cycles" in record:
        text = _cycles_text(record)
        note = unused_keys(record, ("format", "cycles") if record["cycles"] else ("format", "cycles", "infinity"))
    elif isinstance(written := record.get("arrangement", record.get("canonical")), str):
        text = " ".join(text for _, text in Lines(text_lines(written)))
    elif "valid" in record and "witness" in record:
        raise InputError(NO_ARRANGEMENT)
    elif "holds" in record:
        raise InputError(NO_EXAMPLE)
    else:
        raise InputError('this object holds no arrangement: it has no "cycles" and no "arrangement"')
    return parse_cycles([(line, text)]), note


def _cycles_text(record: dict[str, Any]) -> str:
    if (version := record.get("format", str(FORMAT))) != str(FORMAT):
        raise InputError(f"this chiro reads JSON format {FORMAT}, not {quoted(str(version))}")
    rows = record["cycles"]
    if not isinstance(rows, dict) or not all(isinstance(row, list) for row in rows.values()):
        raise InputError('"cycles" must give a list of crossings for each name')

    def symbol(value: Any) -> str:
        if not isinstance(value, str) or not _SYMBOL.fullmatch(value):
            raise InputError(f"expected a name or a crossing such as +2, found {quoted(str(value))}")
        return value

    def vertex(value: Any) -> str:
        return f"({' '.join(map(symbol, value))})" if isinstance(value, list) else symbol(value)

    text = "; ".join(f"{symbol(name)}: {' '.join(map(vertex, row))}" for name, row in rows.items())
    return text or f"empty {record.get('infinity', '')}".strip()
