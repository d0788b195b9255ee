"""Nested lists of numbers, as Python, numpy, JSON and TOPCOM write them."""

import re
from collections.abc import Sequence

from chiro.runtime import limits
from chiro.runtime.errors import InputError
from chiro.runtime.lines import Line, quoted

Nested = str | list["Nested"]
"""A number as it was written, or a list."""

_TOKEN = re.compile(r"[][(),]|[^][(), ]++")
_CLOSING = {"[": "]", "(": ")"}


def nested(lines: Sequence[Line]) -> list[list[Nested]]:
    """The outermost lists. A comma before a closing bracket does no harm, and spaces alone may part the entries."""
    outermost: list[Nested] = []
    stack, entries, last = [("", outermost)], 0, ""
    for number, text in lines:
        for token in (found[0] for found in _TOKEN.finditer(text)):
            closing, current = stack[-1]
            if (entries := entries + (token != ",")) > limits.LIST_ENTRIES or len(stack) > limits.NESTING:
                cause = f"a list may have at most {limits.LIST_ENTRIES:,} entries, nested at most {limits.NESTING} deep"
                raise InputError(cause, number)
            if token in _CLOSING:
                current.append(inner := list[Nested]())
                stack.append((_CLOSING[token], inner))
            elif token == closing:
                stack.pop()
            elif token in "])" or (token == "," and last in ",[(") or not (closing or token in ",;"):
                raise InputError(f"{quoted(token)} is out of place in this list", number)
            elif closing and token != ",":
                current.append(token.strip("\"'"))  # JSON has a fraction only in quotes
            last = token
    if stack[1:]:
        raise InputError("this list is cut short: a bracket is not closed")
    return [value for value in outermost if isinstance(value, list)]


def flat(entry: Nested) -> list[str]:
    return [entry] if isinstance(entry, str) else [number for part in entry for number in flat(part)]
