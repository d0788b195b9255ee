"""The checker of LRAT proofs. It has no solver, and trusts nothing that chiro has written.

A line `ID LITERALS 0 HINTS 0` adds a clause. With its literals false, the clauses whose ids are the hints must in turn
each have one literal left, which becomes true, until one has none. A line `ID d IDS 0` lets clauses be forgotten. The
proof is complete at the empty clause. The format is that of Cruz-Filipe, Heule, Hunt, Kaufmann and Schneider-Kamp, as
text or in binary.

The format also allows a clause that does not follow, but whose addition keeps a model if there is one: a *RAT step*.
Such a step is not checked here. A proof that has one is called unreadable, and never invalid.
"""

import codecs
import io
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import IO, NamedTuple

import numpy as np
from numba import types
from numba.typed import Dict

from chiro.runtime.errors import InputError
from chiro.runtime.jit import Bytes, Integers, inline, kernel, widened
from chiro.runtime.lines import UnreadableError, opened

END, DELETE, UNREADABLE = -(2**62), -(2**62) + 1, -(2**62) + 2
"""Among the numbers of a text, these stand for the end of a line, for `d`, and for anything else."""

_BLOCK, _LONGEST_LINE, _MOST_VARIABLES = 1 << 20, 1 << 25, 10**8
_HEADER = re.compile(rb"((?:c.*\n|\s*?\n)*+)[ \t]*p[ \t]+cnf[ \t]+([0-9]{1,18})[ \t]+([0-9]{1,18})[ \t\r]*$", re.M)
_CLAUSE = types.int64[::1]

_GOES_ON, _COMPLETE, _MALFORMED, _OLD_ID, _NEW_VARIABLE, _RAT, _NO_CLAUSE, _NO_UNIT, _NO_CONFLICT = range(9)
_OTHERS = "chiro does not check such a step, and cake_lpr does"
_UNREAD = {
    _MALFORMED: "expected `ID LITERALS 0 HINTS 0` or `ID d IDS 0`; a DRAT proof has no ids, and drat-trim checks it",
    _OLD_ID: "the id {} is not above those before it; if this is DRAT, which has no ids, drat-trim checks it. Else "
    + _OTHERS,
    _NEW_VARIABLE: "the literal {} is of a new variable, as in a definition, which is a RAT step; " + _OTHERS,
    _RAT: "clause {} is added by a RAT step, as a blocked clause is; " + _OTHERS,
}
_FAULTS = {
    _NO_CLAUSE: "the hint {} names no clause",
    _NO_UNIT: "the clause of hint {} has more than one literal left",
    _NO_CONFLICT: "the hints for clause {} end in no conflict",
}


class Invalid(Exception):
    """The proof can be read, and does not prove what it should."""


class Clauses(NamedTuple):
    """The clause with id k is `literals[starts[k - 1] : starts[k]]`."""

    literals: Integers
    starts: Integers
    variables: int

    @classmethod
    def of(cls, clauses: Sequence[Sequence[int]], variables: int) -> "Clauses":
        return cls(np.zeros(0, np.int64), np.zeros(1, np.int64), variables).followed_by(clauses)

    def followed_by(self, more: Sequence[Sequence[int]]) -> "Clauses":
        literals = np.fromiter((literal for clause in more for literal in clause), np.int64)
        starts = self.starts[-1] + np.cumsum(np.fromiter(map(len, more), np.int64))
        return Clauses(np.append(self.literals, literals), np.append(self.starts, starts), self.variables)


def check_refutation(clauses: Clauses, blocks: Iterable[bytes]) -> None:
    """Raises `Invalid` unless a text, given in blocks of whole lines, derives the empty clause."""
    _check_steps(clauses, map(numbers_of, blocks), "line")


def _check_steps(clauses: Clauses, blocks: Iterable[Integers], unit: str) -> None:
    derived, false_in = _no_clauses(), np.zeros(2 * clauses.variables + 1, np.int64)
    state, lines, last = _GOES_ON, 0, len(clauses.starts) - 1
    deleted = np.zeros(len(clauses.starts), np.int64)
    for block in blocks:
        if state == _GOES_ON:
            state, read, last = _follow(block, clauses.literals, clauses.starts, deleted, derived, false_in, last)
            lines += read
        if state in _UNREAD:
            raise InputError(f"{unit} {lines + 1}: {_UNREAD[state].format(last)}")
        if state in _FAULTS:
            raise Invalid(f"{unit} {lines + 1}: {_FAULTS[state].format(last)}")
    if state != _COMPLETE and np.diff(clauses.starts).all():
        raise Invalid(f"it ends after {lines:,} {unit}s, without the empty clause")


@kernel
def _no_clauses() -> dict[int, Integers]:
    empty: dict[int, Integers] = Dict.empty(types.int64, _CLAUSE)
    return empty


@kernel
def _follow(
    numbers: Integers, literals: Integers, starts: Integers, deleted: Integers, derived: dict[int, Integers],
    false_in: Integers, last: int,
) -> tuple[int, int, int]:  # fmt: skip
    """The state after some lines, the number of good ones, and the last id or else the number at fault.

    `false_in[literal]` is the id of the last step in which it was false. Negative literals count from the end.
    """
    ends, at = np.flatnonzero(numbers == END), 0
    for read, end in enumerate(ends):
        line, at = numbers[at:end], int(end) + 1
        if len(line) == 0:
            continue
        if len(line) < 3 or line[-1] != 0:
            return _MALFORMED, read, 0
        if line[1] == DELETE:
            for forgotten in line[2:-1]:
                derived.pop(forgotten, None)
                deleted[forgotten if 0 < forgotten < len(deleted) else 0] = 1
            continue
        step, middle = line[0], 1
        while line[middle] != 0:
            middle += 1
        added, hints = line[1:middle], line[middle + 1 : -1]
        if middle == len(line) - 1 or line.min() <= UNREADABLE or _has(hints, 0):
            return _MALFORMED, read, 0
        if step <= last:
            return _OLD_ID, read, step
        if len(hints) and hints.min() < 0:
            return _RAT, read, step
        is_trivial = False
        for literal in added:
            if 2 * abs(literal) >= len(false_in):
                return _NEW_VARIABLE, read, literal
            false_in[literal], is_trivial = step, is_trivial or false_in[-literal] == step
        for hint in hints[: 0 if is_trivial else len(hints)]:
            if hint >= len(starts) and hint not in derived:
                return _NO_CLAUSE, read, hint
            left = 0
            for literal in literals[starts[hint - 1] : starts[hint]] if hint < len(starts) else derived[hint]:
                if false_in[literal] != step:
                    if left not in (0, literal):
                        return _NO_UNIT, read, hint
                    left = literal
            if left == 0:
                break
            false_in[-left] = step
        else:
            if not is_trivial:
                is_rat = len(added) > 0 and _is_blocked(added, literals, starts, deleted, derived, false_in, step)
                return _RAT if is_rat else _NO_CONFLICT, read, step
        if len(added) == 0:
            return _COMPLETE, read, step
        derived[step], last = added.copy(), step
    return _GOES_ON, len(ends), last


@inline
def _has(numbers: Integers, wanted: int) -> bool:
    for number in numbers:  # noqa: SIM110
        if number == wanted:
            return True
    return False


@kernel
def _is_blocked(
    added: Integers, literals: Integers, starts: Integers, deleted: Integers, derived: dict[int, Integers],
    false_in: Integers, step: int,
) -> bool:  # fmt: skip
    """Whether the step needs no negative hints: each clause with the negation of its first literal holds by another.

    A second use of that literal starts the witness of a still more general step.
    """
    pivot = added[0]
    clauses = [literals[starts[k - 1] : starts[k]] for k in range(1, len(starts)) if not deleted[k]]
    for clause in clauses + list(derived.values()):
        holds = not _has(clause, -pivot)
        for literal in clause:
            holds |= literal != -pivot and false_in[-literal] == step
        if not holds:
            return _has(added[1:], pivot)
    return True


def numbers_of(text: bytes) -> Integers:
    """The words of some lines, each line with its `END`. A line that starts with `c` is a comment."""
    return _words(np.frombuffer(text if text.endswith(b"\n") else text + b"\n", np.uint8))


@kernel
def _words(text: Bytes) -> Integers:
    numbers, count, at = np.empty(len(text), np.int64), 0, 0
    while at < len(text):
        start, is_comment = at, text[at] == ord("c") and (at == 0 or text[at - 1] == ord("\n"))
        at += text[at] == ord("-")
        first, value = at, 0
        while ord("0") <= text[at] <= ord("9"):
            value, at = 10 * value + text[at] - ord("0"), at + 1
        is_number = 0 < at - first <= 18 and text[at] <= ord(" ")
        while text[at] > ord(" ") or (is_comment and text[at] != ord("\n")):
            at += 1
        if at > start and not is_comment:
            other = DELETE if at == start + 1 and text[start] == ord("d") else UNREADABLE
            numbers[count], count = other if not is_number else value if first == start else -value, count + 1
        if text[at] == ord("\n"):
            numbers[count], count = END, count + 1
        at += 1
    return numbers[:count]


def blocks_of(stream: IO[bytes]) -> Iterator[bytes]:
    while block := stream.read(_BLOCK):
        if len(rest := stream.readline(_LONGEST_LINE)) == _LONGEST_LINE:
            raise InputError(f"a line is longer than {_LONGEST_LINE:,} bytes")
        yield block + rest


def _binary_blocks(stream: IO[bytes]) -> Iterator[Integers]:
    """The steps of a binary proof, as `numbers_of` gives those of a text."""
    rest = b""
    while block := stream.read(_BLOCK):
        numbers, used = _binary_steps(np.frombuffer(rest := rest + block, np.uint8))
        if len(rest := rest[used:]) > _LONGEST_LINE:
            raise InputError(f"a step is longer than {_LONGEST_LINE:,} bytes")
        yield numbers
    if rest:
        yield np.array([UNREADABLE, END])


@kernel
def _binary_steps(text: Bytes) -> tuple[Integers, int]:
    """The whole steps at the start of some bytes, and their length.

    A step is the byte `a` or `d`, and numbers up to its last 0. A number x is written as 2 |x|, plus 1 if it is
    negative, in groups of seven bits from the lowest. Each group but the last has its eighth bit set.
    """
    numbers = np.empty(2 * len(text) + 2, np.int64)
    count = whole = used = zeros = value = shift = 0
    for at in range(len(text)):
        byte = widened(text[at])
        if zeros == 0 and byte == ord("a"):
            zeros = 2
        elif zeros == 0:
            zeros, numbers[count], numbers[count + 1] = 1, 0, DELETE if byte == ord("d") else UNREADABLE
            count += 2
        elif byte >= 128:
            value, shift = value | (byte - 128) << min(shift, 49), shift + 7
        else:
            value |= byte << min(shift, 49)
            numbers[count] = UNREADABLE if shift > 49 else -(value >> 1) if value & 1 else value >> 1
            zeros, count, value, shift = zeros - (value == 0), count + 1, 0, 0
            if zeros == 0:
                numbers[count] = END
                whole, used, count = count + 1, at + 1, count + 1
    return numbers[:whole], used


def read_formula(path: Path) -> tuple[list[str], Clauses]:
    """The comments above a formula, and its clauses."""
    with _reading(path) as stream:
        return _formula(b"".join(blocks_of(stream)))


def check_folder(formula: Clauses, folder: Path) -> int:
    """Raises `Invalid` unless the proof in a folder refutes the clauses. Gives the number of its cubes, if any."""
    if (folder / "proof.lrat").exists() or not (folder / "cubes.txt").exists():
        check_file(formula, folder / "proof.lrat")
        return 0
    with _reading(folder / "cubes.txt") as stream:
        cubes = list(_cubes(b"".join(blocks_of(stream)), formula.variables))
    check_file(formula.followed_by([[-literal for literal in cube] for cube in cubes]), folder / "cover.lrat")
    for number, cube in enumerate(cubes):
        check_file(formula.followed_by([[literal] for literal in cube]), folder / "parts" / f"{number}.lrat.gz")
    return len(cubes)


def check_file(clauses: Clauses, path: Path) -> None:
    """Raises `Invalid` unless the proof in a file refutes the clauses."""
    with _reading(path) as stream:
        if stream.peek(1).startswith((b"a", b"d")):
            _check_steps(clauses, _binary_blocks(stream), "binary step")
        else:
            check_refutation(clauses, blocks_of(stream))


@contextmanager
def _reading(path: Path) -> Iterator[io.BufferedReader]:
    """Each fault gets the name of the file."""
    try:
        with opened(os.fspath(path)) as stream:
            if stream.peek(3).startswith(codecs.BOM_UTF8):
                stream.read(3)
            yield stream
    except UnreadableError as error:
        cause = error.cause.removeprefix("cannot be read: ")
        raise InputError(f"cannot read {path}: {cause}") from None
    except (InputError, Invalid) as error:
        raise type(error)(f"{path}: {error}") from None


def _formula(text: bytes) -> tuple[list[str], Clauses]:
    if not (header := _HEADER.match(text)):
        raise InputError("expected comments, and then the line `p cnf VARIABLES CLAUSES`")
    if (variables := int(header[2])) > _MOST_VARIABLES:
        raise InputError(f"it has more than {_MOST_VARIABLES:,} variables")
    numbers = np.concatenate([numbers_of(block) for block in blocks_of(io.BytesIO(text[header.end() :] + b"\n"))])
    if len(bad := np.flatnonzero((abs(numbers) > variables) & (numbers != END))):
        line = header[1].count(b"\n") + 1 + np.count_nonzero(numbers[: bad[0]] == END)
        raise InputError(f"expected literals of {variables:,} variables", int(line))
    numbers = numbers[numbers != END]
    if len(ends := np.flatnonzero(numbers == 0)) != int(header[3]) or numbers[-1:].any():
        raise InputError(f"the header announces {int(header[3]):,} clauses, and {len(ends):,} whole ones follow")
    comments = [line[1:].strip() for line in header[1].decode(errors="replace").splitlines() if line.strip()]
    return comments, Clauses(numbers[numbers != 0], np.append(0, ends - np.arange(len(ends))), variables)


def _cubes(text: bytes, variables: int) -> Iterator[list[int]]:
    for number, line in enumerate(text.splitlines(), start=1):
        found = re.fullmatch(rb"a((?: +-?[1-9][0-9]{0,17})*) +0 *", line)
        if found and max(map(abs, cube := list(map(int, found[1].split()))), default=0) <= variables:
            yield cube
        elif line.strip():
            raise InputError(f"expected `a LITERALS 0`, with literals of {variables:,} variables", number)
