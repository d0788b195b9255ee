"""Reading tidy lines of small simple arrangements in a kernel.

A line is taken only if it is just what chiro prints, as side cycles or as triples, with names of one digit, and if it
is shown to be an arrangement. Any other line is passed over, for the plain reader to answer or to refuse.

Triples are put in order as in `chiro.recognition.reconstruction`. Where they leave two orders open, each is tried.
Nothing is taken on trust: the cycles found must give every type back, and must lie in a projective plane.
"""

from functools import cache
from itertools import permutations, product
from math import comb

import numpy as np
from numpy.typing import NDArray

from chiro.enumerate.representation.bits import below, has
from chiro.enumerate.representation.simple_cycles import (
    CycleBatch,
    SimpleCycles,
    count_faces_by_size,
    fill_table,
    new_cycles,
    other_curve,
)
from chiro.enumerate.representation.tables import PHASES, Table, around, curve_of, new_tables, places_of
from chiro.enumerate.writing.simple_text import (
    CLOSE,
    COMMA,
    MINUS,
    NEWLINE,
    OPEN,
    PLUS,
    SPACE,
    STOP,
    ZERO,
    Names,
    Template,
    template,
)
from chiro.enumerate.writing.simple_types import NO_TYPE, Types, simple_types, type_number
from chiro.model.triple_types import references, spelled
from chiro.runtime.jit import Booleans, Bytes, Integers, count_bits, inline, lean_kernel, on_stack, unsigned, widened

ORDERS = range(3, 9)

_DIGITS = 10
_LETTER, _STAR = b"C*"
_MOST_OPEN = 6
"""The most pairs of blocks whose order is tried both ways."""

_SHUFFLE = 2 * PHASES
_MOST_EDGES = 2 * PHASES * ORDERS[-1] ** 2

_Spellings = NDArray[np.int16]
"""By the number in a name, plus 100 for a star, and by `_spelling_code`, the type or `NO_TYPE`."""

_Terms = NDArray[np.int64]
"""A row for each term of a line: its three digits in increasing order, and its type."""

_GivenTypes = NDArray[np.int64]
"""`[i, j, k]` is the type that a line gives to the curves `i < j < k`. Other entries mean nothing."""


def read_lines(text: bytes, order: int, as_cycles: bool, as_triples: bool) -> tuple[Booleans, CycleBatch, Names]:
    """For each line of a text: whether it is an arrangement of this order and format, and its cycles and names."""
    assert order in ORDERS and text.endswith(b"\n")
    letters = np.frombuffer(text, np.uint8)
    ends = np.flatnonzero(letters == NEWLINE)
    taken, cycles, names = (
        np.zeros(len(ends), np.bool_),
        new_cycles(len(ends), order),
        np.empty((len(ends), order), np.uint8),
    )
    room = new_tables(1, order)[0], np.zeros(_MOST_EDGES, np.int64)
    if as_cycles:
        _read_cycles(letters, ends, template(order, "cycles"), *room, taken, cycles, names)
    if as_triples and b"C" in text:
        scratch = np.empty((comb(order, 3), 4), np.int64), np.empty((_DIGITS,) * 3, np.int64)
        _read_triples(letters, ends, simple_types(), _spellings(), *scratch, *room, taken, cycles, names)
    return taken, cycles, names


@inline
def _is_projective(table: Table, cycles: SimpleCycles, sizes: Integers) -> bool:
    """There are twice as many edges as vertices, so the Euler characteristic is 1 with one face more than vertices."""
    return count_faces_by_size(table, cycles, sizes) == cycles.size // 2 + 1


@lean_kernel
def _read_cycles(
    text: Bytes,
    ends: Integers,
    layout: Template,
    table: Table,
    sizes: Integers,
    taken: Booleans,
    cycles: CycleBatch,
    names: Names,
) -> None:
    for row in range(len(ends)):
        line = text[ends[row - 1] + 1 if row else 0 : ends[row] + 1]
        if len(line) == len(layout.text) and _parse_cycles(line, layout, cycles[row], names[row]):
            fill_table(cycles[row], table)
            taken[row] = _is_projective(table, cycles[row], sizes)


@inline
def _parse_cycles(line: Bytes, layout: Template, cycles: SimpleCycles, names: Bytes) -> bool:
    """Whether the line has the template's form, and each two curves meet as they should."""
    order, length = cycles.shape
    curve_named, met, last = on_stack(_DIGITS), on_stack(_DIGITS), on_stack(_DIGITS)
    good = True
    for at in range(len(line)):  # all but the signs and the digits
        good &= (line[at] == layout.text[at]) | ((layout.text[at] >= PLUS) & (layout.text[at] < ZERO + _DIGITS))
    for digit in range(_DIGITS):
        curve_named[digit] = order
    for curve in range(order):
        digit = widened(line[layout.heads[curve]]) - ZERO
        if not (good and (names[curve - 1] if curve else -1) < digit < _DIGITS):
            return False
        names[curve], curve_named[digit] = digit, curve
    for curve in range(order):
        for other in range(order + 1):
            met[other] = last[other] = 0
        for lap in range(2):  # the first lap finds the last sign of each curve, which tells the phases in the second
            for place in range(length):
                at = layout.signs[curve, place]
                sign, digit = line[at], widened(line[at + 1]) - ZERO
                if not (((sign == PLUS) | (sign == MINUS)) & (0 <= digit < _DIGITS)):
                    return False
                other, minus = curve_named[unsigned(digit)], int(sign == MINUS)
                phase, last[other] = 2 * minus + (last[other] == minus), minus
                cycles[curve, place], met[other] = PHASES * other + phase, met[other] | lap << phase
        for other in range(order):  # with all phases of all others, no place is left for any more
            good &= met[other] == (0 if other == curve else below(PHASES))
        if good:
            _start_at_least(cycles[curve], PHASES * other_curve(curve, 0))
    return good


@inline
def _start_at_least(crossings: Bytes, least: int) -> None:
    copy, origin = on_stack(len(crossings)), 0
    for place in range(len(crossings)):
        copy[place], origin = crossings[place], place if crossings[place] == least else origin
    for place in range(len(crossings) if origin else 0):
        crossings[around(place - origin, len(crossings))] = copy[place]


@cache
def _spellings() -> _Spellings:
    found = np.full((200, 64), NO_TYPE, np.int16)
    for name in (name for name in references() if name.startswith("C")):
        for (a, b, c), minus in product(permutations(range(3)), product((0, 1), repeat=3)):
            naming = tuple(2 * index + sign for index, sign in zip((a, b, c), minus, strict=True))
            code = _spelling_code(a, b, c, sum(sign << k for k, sign in enumerate(minus)))
            found[int(name[1:3]) + (100 if name.endswith("*") else 0), code] = spelled(name, naming).number
    return found


@inline
def _spelling_code(a: int, b: int, c: int, minus: int) -> int:
    """The order of three indices, and the set of those with a minus."""
    return 8 * minus + 4 * (a < b) + 2 * (a < c) + (b < c)


@lean_kernel
def _read_triples(
    text: Bytes, ends: Integers, types: Types, spellings: _Spellings, terms: _Terms, given_types: _GivenTypes,
    table: Table, sizes: Integers, taken: Booleans, cycles: CycleBatch, names: Names,
) -> None:  # fmt: skip
    for row in range(len(ends)):
        line = text[ends[row - 1] + 1 if row else 0 : ends[row] + 1]
        if line[0] != _LETTER or not _parse_triples(line, spellings, terms, given_types, names[row]):
            continue
        choices, choice = 1, 0
        while choice < choices and not taken[row]:
            open_pairs, sound = 0, True
            for curve in range(len(table)):
                more = _sort_curve(types, given_types, curve, choice >> open_pairs, cycles[row, curve])
                open_pairs, sound = open_pairs + (more if more >= 0 else -1 - more), sound and more >= 0
            choices, choice = 1 << min(open_pairs, _MOST_OPEN), choice + 1
            if sound:
                fill_table(cycles[row], table)
                taken[row] = _has_types(types, table, given_types) and _is_projective(table, cycles[row], sizes)


@inline
def _parse_triples(line: Bytes, spellings: _Spellings, terms: _Terms, given_types: _GivenTypes, names: Bytes) -> bool:
    """Whether the line has one term for each triple of the names. Writes their types, by the numbers of the curves."""
    at, used, digits = 0, 0, on_stack(3)
    for term in range(len(terms)):
        if len(line) - at < len("C04(1,2,3).\n") or line[at] != _LETTER:
            return False
        tens, units, star = widened(line[at + 1]) - ZERO, widened(line[at + 2]) - ZERO, line[at + 3] == _STAR
        at, minus, good = at + 3 + star, 0, 0 <= tens < _DIGITS and 0 <= units < _DIGITS
        for index in range(3):  # a byte is passed only if it fits, and the newline never does
            if line[unsigned(at)] != (COMMA if index else OPEN):
                return False
            negative = line[unsigned(at + 1)] == MINUS
            at, minus = at + 2 + negative, minus | negative << index
            digits[index] = widened(line[unsigned(at - 1)]) - ZERO
            if not 0 <= digits[index] < _DIGITS:
                return False
        a, b, c = digits[0], digits[1], digits[2]
        if not (good and line[at] == CLOSE and line[at + 1] == (SPACE if term < len(terms) - 1 else STOP)):
            return False
        terms[term, 0], terms[term, 2] = min(a, b, c), max(a, b, c)
        terms[term, 1] = a + b + c - min(a, b, c) - max(a, b, c)
        terms[term, 3] = spellings[100 * star + 10 * tens + units, _spelling_code(a, b, c, minus)]
        if count_bits(1 << a | 1 << b | 1 << c) < 3 or terms[term, 3] == NO_TYPE:
            return False
        at, used = at + 2, used | 1 << a | 1 << b | 1 << c
    if at != len(line) - 1 or count_bits(used) != len(names):
        return False
    for digit in range(_DIGITS):
        if has(used, digit):
            names[count_bits(used & below(digit))] = digit
    for stage in range(2):  # the first marks each term's triple, and the second sees that none is there twice
        for term in range(len(terms)):
            i, j = count_bits(used & below(terms[term, 0])), count_bits(used & below(terms[term, 1]))
            k = count_bits(used & below(terms[term, 2]))
            if stage and given_types[i, j, k] != NO_TYPE:
                return False
            given_types[i, j, k] = terms[term, 3] if stage else NO_TYPE
    return True


@inline
def _type_and_row(given_types: _GivenTypes, curve: int, j: int, k: int) -> tuple[int, int]:
    """Where `Types.shuffles` has the shuffle on a curve of two others, which are given in increasing order."""
    return given_types[min(curve, j), min(max(curve, j), k), max(curve, k)], (curve > j) + (curve > k)


@inline
def _sort_curve(types: Types, given_types: _GivenTypes, curve: int, choice: int, crossings: Bytes) -> int:
    """Writes a curve's crossings. The bits of `choice` settle the pairs left open.

    The place of a crossing is the number of those before it, from the cut at phase 0 of the least other curve, the
    *anchor*. Gives the number of open pairs; or, if two crossings get one place, -1 less that number.
    """
    others, anchor, open_pairs = len(crossings) // PHASES, other_curve(curve, 0), 0
    places, arcs, lead = on_stack(PHASES * _DIGITS), on_stack(PHASES * _DIGITS), on_stack(_DIGITS)
    for phase in range(PHASES):
        places[PHASES * anchor + phase] = phase
    for number in range(1, others):
        j = other_curve(curve, number)
        given, lead[j] = types.shuffles[_type_and_row(given_types, curve, anchor, j)], 0
        for phase in range(PHASES):
            places[PHASES * anchor + phase] += given[phase] - phase
            places[PHASES * j + phase] = given[PHASES + phase]
            lead[j] = phase if given[PHASES + phase] < given[PHASES + lead[j]] else lead[j]
        for phase in range(PHASES):  # the number of the anchor's crossings before each
            arcs[PHASES * j + phase] = given[PHASES + phase] - (phase - lead[j]) % PHASES
    for one in range(1, others):
        for two in range(one + 1, others):
            j, k = other_curve(curve, one), other_curve(curve, two)
            given = types.shuffles[_type_and_row(given_types, curve, j, k)]
            of_j, of_k = given[lead[j]], given[PHASES + lead[k]]  # the cut lies just before one of these
            j_may_lead = (of_k - of_j) % _SHUFFLE < (given[PHASES + (lead[k] - 1) % PHASES] - of_j) % _SHUFFLE
            k_may_lead = (of_j - of_k) % _SHUFFLE < (given[(lead[j] - 1) % PHASES] - of_k) % _SHUFFLE
            if j_may_lead and k_may_lead:  # two separate blocks, which the anchor may put in order
                j_may_lead = arcs[PHASES * j + (lead[j] - 1) % PHASES] <= arcs[PHASES * k + lead[k]]
                if j_may_lead and arcs[PHASES * k + (lead[k] - 1) % PHASES] <= arcs[PHASES * j + lead[j]]:
                    j_may_lead, open_pairs = has(choice, open_pairs), open_pairs + 1
            cut = of_j if j_may_lead else of_k
            for phase in range(PHASES):
                places[PHASES * j + phase] += (given[phase] - cut) % _SHUFFLE - (phase - lead[j]) % PHASES
                places[PHASES * k + phase] += (given[PHASES + phase] - cut) % _SHUFFLE - (phase - lead[k]) % PHASES
    filled = 0
    for crossing in range(PHASES * (others + 1)):
        if curve_of(crossing) != curve and 0 <= places[crossing] < len(crossings):
            crossings[places[crossing]], filled = crossing, filled | 1 << places[crossing]
    return open_pairs if filled == below(len(crossings)) else -1 - open_pairs


@inline
def _has_types(types: Types, table: Table, given_types: _GivenTypes) -> bool:
    good = True
    for i in range(len(table)):
        for other in range(len(table) - 1):  # a type's code takes for granted that the phases are in order
            a, b, c, d = places_of(table, i, other_curve(i, other))
            good &= (a < b) + (b < c) + (c < d) + (d < a) == 3
        for j in range(i + 1, len(table)):
            for k in range(j + 1, len(table)):
                good &= type_number(types, table, i, j, k) == given_types[i, j, k]
    return good
