"""From the solver's log to an LRAT proof that any checker reads.

The solver derives some clauses while it is still loading the formula, and numbers both kinds in one sequence. So the
formula's clauses have, in order, the ids that no line of the log defines. Here they get their places in the formula
as ids, and the derived clauses follow without a gap.

Steps on which the empty clause does not depend are left out, and a clause is deleted after its last use.

The log is read in blocks, backwards and then forwards. Memory holds eight bytes for each of its steps.

The same proof is also written in the DRAT format of Wetzler, Heule and Hunt (2014), which has no ids and no hints.
"""

import re
from collections.abc import Iterator, Sequence
from typing import IO

import numpy as np
from numpy.typing import NDArray

from chiro.runtime.jit import Bytes, Integers, inline, kernel
from chiro.sat.proofs.checker import DELETE, END, blocks_of, numbers_of

Ids = NDArray[np.int32]
"""An array that is indexed by the ids of the log. 0 stands for no entry."""

_EMPTY_CLAUSE = re.compile(rb"\n([0-9]+) 0 [0-9 ]*0\n")
_DERIVED = -1


def proof_from(log: IO[bytes], given: Sequence[int], clauses: int) -> Iterator[bytes]:
    """The proof, in blocks of lines. Of a formula of so many `clauses`, the solver had those with the ids `given`.

    If the log is not whole, the result is no proof, so it must be checked.
    """
    log.seek(0)
    places = [0]
    for block in blocks_of(log):
        if empty := _EMPTY_CLAUSE.search(b"\n" + block):
            places.append(places[-1] + empty.end() - 1)
            break
        places.append(places[-1] + len(block))
    else:
        return

    def numbers(block: int) -> Integers:
        log.seek(places[block])
        return numbers_of(log.read(places[block + 1] - places[block]))

    last_use, new_id = np.zeros((2, int(empty[1]) + 1), np.int32)
    last_use[-1] = len(last_use)
    for block_number in reversed(range(len(places) - 1)):
        _mark(numbers(block_number), last_use, new_id)
    _renumber(last_use, new_id, np.array(given, np.int64), clauses)
    for block_number in range(len(places) - 1):
        yield _rewritten(numbers(block_number), last_use, new_id, clauses).tobytes()


@kernel
def _mark(numbers: Integers, last_use: Ids, new_id: Ids) -> None:
    """Going backwards, notes which ids are derived, and the last needed step that has each as a hint."""
    end = len(numbers) - 1
    for start in range(end - 1, -1, -1):
        if start == 0 or numbers[start - 1] == END:
            line, end = numbers[start:end], start - 1
            if len(line) > 2 and line[1] != DELETE and 0 < line[0] < len(new_id):
                new_id[line[0]], at = _DERIVED, len(line) - 2
                while last_use[line[0]] and 0 < line[at] < line[0]:
                    last_use[line[at]] = last_use[line[at]] or line[0]
                    at -= 1


@kernel
def _renumber(last_use: Ids, new_id: Ids, given: Integers, clauses: int) -> None:
    loaded = 0
    for old in range(1, len(new_id)):
        if new_id[old] == _DERIVED:
            clauses += last_use[old] > 0
            new_id[old] = clauses
        elif loaded < len(given):
            new_id[old], loaded = given[loaded], loaded + 1


@kernel
def _rewritten(numbers: Integers, last_use: Ids, new_id: Ids, clauses: int) -> Bytes:
    text, size, start = np.empty(48 * len(numbers), np.uint8), 0, 0
    for end in np.flatnonzero(numbers == END):
        line, start = numbers[start:end], int(end) + 1
        if len(line) < 3 or line[1] == DELETE or not (0 < line[0] < len(new_id) and last_use[line[0]]):
            continue
        step, is_hint = line[0], False
        size = _put(text, size, new_id[step])
        for number in line[1:]:
            size = _put(text, size, new_id[number] if is_hint and 0 < number < step else number)
            is_hint |= number == 0
        text[size - 1], first = ord("\n"), size
        for hint in line[-2:0:-1]:
            if not 0 < hint < step or step == len(new_id) - 1:
                break
            if last_use[hint] == step and new_id[hint] > clauses:
                if size == first:
                    size = _put(text, size, new_id[step])
                    text[size], text[size + 1], size = ord("d"), ord(" "), size + 2
                size, last_use[hint] = _put(text, size, new_id[hint]), -1
        if size > first:
            text[size], text[size + 1], size = ord("0"), ord("\n"), size + 2
    return text[:size]


@inline
def _put(text: Bytes, at: int, number: int) -> int:
    """Writes a number and a space, and gives the place after them."""
    if number < 0:
        text[at], at, number = ord("-"), at + 1, -number
    end, rest = at + 1, number // 10
    while rest:
        end, rest = end + 1, rest // 10
    for place in range(end - 1, at - 1, -1):
        text[place], number = ord("0") + number % 10, number // 10
    text[end] = ord(" ")
    return end + 1


class Drat:
    """Translates an LRAT proof of chiro's, block by block. It remembers the clauses that have not been deleted."""

    def __init__(self) -> None:
        self._standing: dict[bytes, bytes] = {}

    def lines(self, block: bytes) -> Iterator[bytes]:
        for line in block.splitlines():
            step, _, rest = line.partition(b" ")
            if rest.startswith(b"d"):
                deleted = (self._standing.pop(one) for one in rest.split()[1:-1])
                yield from (b"d " + clause for clause in deleted if clause.count(b" ") > 1)  # checkers keep units
            else:
                self._standing[step] = rest[: (b" " + rest).index(b" 0 ")] + b"0\n"
                yield self._standing[step]
