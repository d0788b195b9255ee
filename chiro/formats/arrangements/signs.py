"""Sign strings of oriented matroids of rank 3, on the elements from 1.

TOPCOM lists the triples in lex order (123, 124, 125, ...) under a header `5,3:`. Finschi's catalogue lists them
in colex order (123, 124, 134, ...) under three rows that spell them, and names each line `IC(5,3,1) =`.
A sign that is not known is written `?`.
"""

import re
from collections.abc import Sequence
from itertools import combinations
from math import comb
from typing import NamedTuple

from chiro.model.cycles import SideCycles, listed, numbered
from chiro.model.oriented_matroids import SignMap
from chiro.model.triple_map import Triple
from chiro.runtime import limits
from chiro.runtime.errors import InputError
from chiro.runtime.lines import Line, Lines, parse_name, quoted

_TOPCOM = re.compile(r"([0-9]+) *, *([0-9]+) *:")
_FINSCHI = re.compile(r"IC *\( *([0-9]+) *, *([0-9]+) *,[ 0-9]*\) *=", re.IGNORECASE)
START = re.compile(rf"[-+0?][-+0? ]*+$|{_TOPCOM.pattern}|{_FINSCHI.pattern}", re.IGNORECASE)
SPELLING_ROW = re.compile(r"1(?:1[0-9A-Za-z]{2,})?$")
_SIGNS = re.compile(r"[-+0? ]*+")
_VALUES = {"+": 1, "-": -1, "0": 0}
_WRAPPED = 50
"""The least width at which a long string may have been wrapped."""


class Spelling(NamedTuple):
    """The order that header rows give to the sign strings below them that have their length."""

    order: str
    length: int
    fault: str | None = None
    """Why those strings cannot be read."""


def elements_in_header(text: str) -> int | None:
    """The number of elements, if the line starts with TOPCOM's header."""
    return int(header[1][:9]) if (header := _TOPCOM.match(text)) else None


def triples_in(order: str, elements: int) -> list[Triple]:
    lex = list(combinations(numbered(elements), 3))
    return lex if order == "lex" else sorted(lex, key=lambda triple: triple[::-1])


def signs_text(cycles: SideCycles, order: str = "lex") -> str:
    signs, names = SignMap.of(cycles), cycles.names
    if signs.doubled():
        raise InputError("pseudolines that all pass through one point have rank 2, and no sign string")
    triples = triples_in(order, cycles.order)
    return "".join("0+-"[signs(names[i - 1], names[j - 1], names[k - 1])] for i, j, k in triples)


def take_spelling(lines: Lines) -> Spelling:
    """The order that the header rows spell. There must be three, so that each column is a triple."""
    rows = [lines.take()[1]]
    while (line := lines.peek()) and line[1].isalnum() and not _SIGNS.fullmatch(line[1]):
        if len(rows) >= 3 and (len(line[1]) != len(rows[0]) or SPELLING_ROW.match(line[1])):
            break
        rows.append(lines.take()[1])
    columns = list(zip(*rows, strict=False))
    if len(rows) == 3:
        if columns == sorted(columns, key=lambda column: column[::-1]):
            return Spelling("colex", len(columns))
        if columns == sorted(columns):
            return Spelling("lex", len(columns))
    rank = f": they give rank {len(rows)}, and pseudolines have rank 3" * (len(rows) not in (1, 3))
    return Spelling("", len(columns), f"the header rows do not spell the triples in lex or colex order{rank}")


def take_signs(lines: Lines) -> list[Line]:
    """The lines of one string, whatever its rank, so that no part of a refused one is read as another."""
    taken = [lines.take()]
    if header := _TOPCOM.match(taken[0][1]):
        due = comb(min(int(header[1][:9]), limits.INDICES), int(header[2][:9])) - _count(taken[0][1][header.end() :])
        while due and (line := lines.peek()) and _SIGNS.fullmatch(line[1]):  # past the count, the end is not known
            due -= _count(lines.take()[1])
            taken.append(line)
    elif (width := len(taken[0][1])) >= _WRAPPED and _SIGNS.fullmatch(taken[0][1]) and not _elements(width, 3):
        while len(taken[-1][1]) == width == _count(taken[0][1]) and (line := lines.peek()):
            total, left = width * len(taken) + len(line[1]), len(line[1])
            is_last = left < width and (_elements(total, 3) or _elements(total, 4))
            if not (_SIGNS.fullmatch(line[1]) and (left == width or is_last)):
                break
            taken.append(lines.take())
    return taken


def _count(signs: str) -> int:
    return len(signs) - signs.count(" ")


def _elements(signs: int, rank: int) -> int | None:
    """The number of elements that have so many signs, if there is one."""
    return next((n for n in range(rank, limits.INDICES + 1) if comb(n, rank) == signs), None)


def parse_signs(lines: Sequence[Line], asked: str | None, above: Spelling | None) -> tuple[SignMap, str | None]:
    """The signs, and a note if their order is in doubt and the other reading matters.

    The order is the one `asked` for, or else that of TOPCOM's header, of the rows `above`, or of Finschi's names.
    """
    text = "".join(text for _, text in lines)
    header = _TOPCOM.match(lines[0][1]) or _FINSCHI.match(text)
    if header:
        text = text[header.end() :]
        if parse_name(header[2]) != 3:
            raise InputError(f"the header gives rank {header[2]}, and pseudolines have rank 3")
    if not _SIGNS.fullmatch(text):
        raise InputError(f"expected the signs +, -, 0 and ?, found {quoted(text.lstrip('+-0? '))}")
    text = text.replace(" ", "")
    if above and above.fault and above.length == len(text) and not header:
        raise InputError(above.fault)
    elements = _elements(len(text), 3)
    if lines[1:] and not header:
        cause = f"the signs up to line {lines[-1][0]} are no strings of rank 3, one on each line"
        raise InputError(cause + (f"; if they are one string, put `{elements},3:` above" if elements else ""))
    if elements is None:
        cause = f"{len(text):,} signs are not one for each triple of 3 to {limits.INDICES} elements"
        raise InputError(f"{cause} (1, 4, 10, 20, 35, ...)")
    if header and parse_name(header[1]) != elements:
        raise InputError(f"the header gives {header[1]} elements, but the signs are those of {elements}")

    def read(order: str) -> SignMap:
        given = zip(triples_in(order, elements), text, strict=True)
        return SignMap(numbered(elements), {triple: _VALUES[sign] for triple, sign in given if sign != "?"})

    stated = _stated_order(header, above, len(text))
    order = asked or stated
    signs = read(order or "lex")
    if signs.complete and (pair := signs.doubled()):
        raise InputError(
            f"every triple with {listed(pair)} has the sign 0: a matroid with a loop, with parallel elements"
            " or of rank 2 describes no arrangement of pseudolines"
        )
    if order is None and not signs.complete and read("colex") != signs:
        return signs, "read in lex order; --from colex gives the other"
    if order is None and (other := read("colex")) != signs and other.cycles():
        how = "another arrangement" if signs.cycles() else "an arrangement"
        return signs, f"read in lex order; in colex order (--from colex) these signs give {how}"
    if stated not in (None, order) and read(stated or "lex") != signs:
        return signs, f"read in {order} order as asked, though the header says {stated}"
    return signs, None


def _stated_order(header: re.Match[str] | None, above: Spelling | None, length: int) -> str | None:
    if header and header.re is _TOPCOM:
        return "lex"
    if above and not above.fault and above.length == length:
        return above.order
    return "colex" if header else None
