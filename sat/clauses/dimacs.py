"""Formulas as files for other solvers.

Format 1 has the comments `c chiro-format 1`, `c names 1 2 ...` and `c ties 0` or `1`, and `c plane 1` if the models
carry their face at infinity. The variables come in this order: for each curve, "x before y" for the pairs of its
crossings but the least, in lex order; then, with ties, the 32 shrinking triangles of each triple, in lex order. These
*decide* the arrangement. Of those that follow, the variables of a counter and the user's own may be free, so lines
`c p show` tell model counters which to look at.
"""

import re
import textwrap
from collections.abc import Iterator, Sequence
from math import comb
from typing import IO, NamedTuple

from chiro.runtime.errors import InputError
from chiro.runtime.files import KNOWN_ENDINGS, Location, ending_of
from chiro.runtime.lines import Line, quoted
from chiro.sat.clauses.encoding import Clause
from chiro.sat.clauses.ties import triangles

FORMAT = 1
_MOST_CURVES = 64
_LONGEST_COMMENT = 60_000
"""drat-trim stops at one of 65,536 characters."""

_NUMBERS = re.compile(r"(?:-?[0-9]{1,18}(?: +|$))*+")


class Header(NamedTuple):
    names: tuple[int, ...]
    ties: bool
    variables: int
    clauses: int
    plane: bool
    acyclic: bool


def deciding_variables(order: int, ties: bool) -> range:
    return range(1, 1 + order * comb(max(4 * order - 5, 0), 2) + (len(triangles()) * comb(order, 3) if ties else 0))


def heading(names: Sequence[int], ties: bool, plane: bool) -> list[str]:
    """The comments from which the arrangement of a model can be told."""
    return [
        "Arrangements of double pseudolines. `chiro decode` reads a solver's answer.",
        f"chiro-format {FORMAT}",
        " ".join(["names", *map(str, names)]),
        f"ties {int(ties)}",
        *(["plane 1"] if plane else []),
    ]


def dump_clauses(
    stream: IO[bytes], clauses: Sequence[Clause], variables: int, comments: Sequence[str], shown: range | None = None
) -> None:
    """`shown` are the variables on which a model counter is to project."""
    header = [*(f"c {part}" for comment in comments for part in _parts(comment)), f"p cnf {variables} {len(clauses)}"]
    if shown is not None:
        rows = _parts(" ".join(map(str, shown)))
        header[-1:] = ["c t pmc", header[-1], *(" ".join(["c p show", *row.split(), "0"]) for row in rows)]
    stream.write("".join(f"{line}\n" for line in header).encode())
    for first in range(0, len(clauses), 10_000):
        block = clauses[first : first + 10_000]
        stream.write("".join(" ".join([*map(str, clause), "0\n"]) for clause in block).encode())


def _parts(text: str) -> list[str]:
    return [text] if len(text) <= _LONGEST_COMMENT else textwrap.wrap(text, _LONGEST_COMMENT, break_on_hyphens=False)


def require_dimacs_name(path: Location) -> None:
    if (ending := ending_of(path)) in KNOWN_ENDINGS - {"cnf", "dimacs"}:
        raise InputError(f"{path}: a formula is written in the DIMACS format, and not as .{ending}; call it .cnf")


def numbers_in(text: str, line: int) -> list[int]:
    if not _NUMBERS.fullmatch(text):
        raise InputError(f"expected whole numbers, found {quoted(text)}", line)
    return list(map(int, text.split()))


def read_header(lines: Iterator[Line]) -> Header:
    found: dict[str, list[int]] = {}
    plane = acyclic = False
    for number, text in lines:
        plane, acyclic = plane or text == "c plane 1", acyclic or text == "c demand: acyclic"
        if entry := re.fullmatch(r"(?:c +(chiro-format|names|ties)|p +(cnf))\b *(.*)", text):
            found[entry[1] or entry[2]] = numbers_in(entry[3], number)
        if not text.startswith("c"):
            break
    if "chiro-format" in found and found["chiro-format"] != [FORMAT]:
        raise InputError(f"this chiro reads DIMACS files of format {FORMAT}, not {found['chiro-format']}")
    if len(found) < 4 or len(found["cnf"]) != 2 or found["ties"] not in ([0], [1]):
        raise InputError("this is no formula from `chiro generate --dimacs`, or it has lost its comments")
    names, (variables, clauses) = tuple(found["names"]), found["cnf"]
    header = Header(names, found["ties"] == [1], variables, clauses, plane, acyclic)
    if (
        len(names) > _MOST_CURVES
        or header.variables < len(deciding_variables(len(names), header.ties))
        or list(names) != sorted({abs(name) for name in names})
    ):
        raise InputError("the names in the comments do not fit this formula")
    return header


def read_clauses(lines: Iterator[Line], header: Header) -> Iterator[tuple[int, Clause]]:
    """The clauses after the header, each with the number of its last line."""
    clause, seen = Clause(), 0
    for number, text in lines:
        for literal in () if text.startswith("c") else numbers_in(text, number):
            if abs(literal) > header.variables:
                raise InputError(f"the header announces {header.variables:,} variables, and here is {literal}", number)
            if literal:
                clause.append(literal)
            else:
                yield number, clause
                clause, seen = [], seen + 1
    if seen != header.clauses or clause:
        rest = ", and one with no 0 at its end" if clause else ""
        raise InputError(f"the header announces {header.clauses:,} clauses, and {seen:,} follow{rest}")
