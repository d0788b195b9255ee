"""Whether some tangent passes a test, for many tests and many classes at once.

The *kind* of a directed line is the set of bodies on its left, the sequence of those that it cuts, and the set on its
right. Each face has an edge, so the lines of all kinds arise from tangents, moved a little into their body or away from
it. Few kinds are possible. A table has, for each tangent that is possible, the bits of the tests that it passes, and a
class costs one look-up for each of its edges. So the kernel is the same for all statements.

As in `plane_statistics`, a table is not renamed for each of its classes. To reverse a curve exchanges ahead with behind
for it on all others, and left with right both for it and on it.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, permutations, product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from chiro.enumerate.representation.bits import WORD, all_if, below, has, mask_of
from chiro.enumerate.representation.classes import AGAINST, TABLE, Classes
from chiro.enumerate.representation.faces import EDGES, against_of, face_name, find_regions, strips_of
from chiro.enumerate.representation.tables import PHASES, Table, Tables, length_of
from chiro.enumerate.selecting.plane_statistics import AllRegions, between
from chiro.runtime.jit import Booleans, Integers, inline, lean_kernel, on_stack, unsigned

MOST_BODIES, MOST_IN_ORDER = 8, 5
"""The limits of the table. The order along a tangent is followed only where there are no ties and no points."""


class Kinds(NamedTuple):
    """Of some directed lines. The sets are bits, and `places[body]` counts the bodies that are cut before that one."""

    left: Integers
    cut: Integers
    right: Integers
    places: Integers

    def reversed(self) -> "Kinds":
        return Kinds(self.right, self.cut, self.left, -self.places)


class Tangents(NamedTuple):
    """All that are possible. Each has its `own` body on its left."""

    own: Integers
    away: Kinds
    into: Kinds
    """If the own body is a point, which no line cuts, these are the same as `away`."""

    def some_line(self, test: Callable[[Kinds], Booleans]) -> Booleans:
        """For each tangent, whether a line beside it passes a test, in one of its directions."""
        return test(self.away) | test(self.into) | test(self.away.reversed()) | test(self.into.reversed())


Test = Callable[[Tangents], Booleans]


class _Tables(NamedTuple):
    bits: Integers
    """`[word, slot]` has the tests that a tangent passes. The slot is its body, its row and the set on its right."""
    rows: NDArray[np.int16]
    """`[cut, pairs]` is the row of a sequence, by the set of its bodies, the own one included, and by its pairs.

    The *pairs* have a bit for each two bodies, which is set if the lesser comes first. If the order does not matter,
    this table is empty, and the row is the set of the other bodies that are cut.
    """
    pairs: Integers
    """`[body, before]` has the bits of the pairs with one body, if just this set of bodies comes before it."""
    within: Integers
    """`[cut]` has all bits of the pairs within a set."""
    row_bits: int


class Tests:
    """Some tests, for tables of so many bodies. The flags tell whether any of them looks at the order or the side."""

    def __init__(self, tests: Sequence[Test], bodies: int, points: int, is_ordered: bool, is_chiral: bool) -> None:
        self._count, self._is_chiral = len(tests), is_chiral
        sets, bit = range(1 << bodies), {pair: 1 << k for k, pair in enumerate(combinations(range(bodies), 2))}
        sequences = list(_sequences(bodies, is_ordered))
        rows = np.zeros((len(sets), 1 << len(bit)) if is_ordered else (0, 0), np.int16)
        for row, cut in enumerate(sequences if is_ordered else ()):
            rows[mask_of(cut), sum(bit.get(pair, 0) for pair in combinations(cut, 2))] = row
        row_bits = len(sequences).bit_length() if is_ordered else bodies
        slots, tangents = _tangents(sequences, bodies, points, is_ordered, row_bits)
        bits = np.zeros((-(-len(tests) // WORD), bodies << row_bits << bodies), np.int64)
        for number, test in enumerate(tests):
            bits[number // WORD, slots] |= test(tangents).astype(np.int64) << number % WORD
        pairs = [
            [sum(b for (i, j), b in bit.items() if (j == k and has(s, i)) or (i == k and not has(s, j))) for s in sets]
            for k in range(bodies if is_ordered else 1)
        ]
        within = [sum(b for (i, j), b in bit.items() if has(s, i) and has(s, j)) for s in sets]
        self._tables = _Tables(bits, rows, np.array(pairs), np.array(within), row_bits)

    def passed(self, tables: Tables, classes: Classes) -> Booleans:
        """A row for each test, which tells for each class whether one of its tangents passes."""
        bodies = tables.shape[1]
        found = np.empty((len(classes), len(self._tables.bits)), np.int64)
        room = np.empty((bodies, EDGES), np.int64), np.empty(bodies * EDGES, np.uint32)
        _look_up(self._tables, tables, classes, self._is_chiral, *room, found)
        by_byte = np.ascontiguousarray(found.astype("<i8", copy=False).view(np.uint8)[:, : -(-self._count // 8)].T)
        masks = (1 << np.arange(8, dtype=np.uint8))[:, None]
        passed: Booleans = (by_byte[:, None] & masks != 0).reshape(-1, len(classes))[: self._count]
        return passed


def _sequences(bodies: int, is_ordered: bool) -> Iterator[tuple[int, ...]]:
    for size in range(1, bodies + 1):
        yield from (permutations if is_ordered else combinations)(range(bodies), size)


def _tangents(
    sequences: list[tuple[int, ...]], bodies: int, points: int, is_ordered: bool, row_bits: int
) -> tuple[Integers, Tangents]:
    """With their slots."""
    listed = []
    for row, cut in enumerate(sequences):
        places = [cut.index(body) if body in cut else 0 for body in range(bodies)]
        rights = list(map(sum, product(*((0, 1 << body) for body in range(bodies) if body not in cut))))
        listed += [(row, own, mask_of(cut), right, *places) for own in cut for right in rights]
    rows, owns, cuts, right, *along = np.array(listed).T
    own, order = 1 << owns, np.array(along)
    left, others = below(bodies) & ~(cuts | right), cuts ^ own
    away = Kinds(left | own, others, right, order)
    into = Kinds(left | own & points, others | own & ~points, right, order)
    return (owns << row_bits | (rows if is_ordered else others)) << bodies | right, Tangents(owns, away, into)


@lean_kernel
def _look_up(
    known: _Tables, tables: Tables, classes: Classes, is_chiral: bool, regions: AllRegions, slots: NDArray[np.uint32],
    found: Integers,
) -> None:  # fmt: skip
    """The classes of one table follow each other, and so do mirror images, which only a chiral test tells apart."""
    bodies, last_number, last_face = tables.shape[1], -1, -1
    for row in range(len(classes)):
        number, face = classes[row, TABLE], classes[row, AGAINST]
        table, face = tables[number], face if is_chiral else face_name(face, bodies)
        if number == last_number and face == last_face:
            for word in range(len(known.bits)):
                found[row, word] = found[row - 1, word]
            continue
        for curve in range(bodies if number != last_number else 0):
            find_regions(table, curve, regions[curve])
        last_number, last_face, count = number, face, 0
        for curve in range(bodies):
            count = _add_slots(known, table, regions, face, curve, slots, count)
        for word in range(len(known.bits)):
            bits, passed = known.bits[word], 0
            for slot in slots[:count]:
                passed |= bits[slot]
            found[row, word] = passed


@inline
def _add_slots(
    known: _Tables, table: Table, regions: AllRegions, face: int, curve: int, slots: NDArray[np.uint32], count: int
) -> int:
    bodies, length, own = len(table), length_of(table, curve), regions[curve]
    others, flipped = below(bodies) ^ 1 << curve, face ^ all_if(has(face, curve))
    for edge in range(length):
        strips = strips_of(own[edge])
        right = (against_of(own[edge]) ^ flipped) & others & ~strips
        slots[unsigned(count + edge)] = (curve << known.row_bits | strips) << bodies | right
    if len(known.rows):
        _follow_the_order(known, table, regions, face, curve, slots[count : count + length])
    return count + length


@inline
def _follow_the_order(
    known: _Tables, table: Table, regions: AllRegions, face: int, curve: int, slots: NDArray[np.uint32]
) -> None:
    """Two bodies keep their order while a turning tangent cuts both. So it is set when the later one is entered.

    A first lap finds the order at the start.
    """
    bodies, kept, added = len(table), on_stack(EDGES), on_stack(EDGES)
    for edge in range(len(slots)):
        kept[edge], added[edge] = -1, 0
    for number in range(2 * bodies - 2):
        other, phase = number // 2 + (number // 2 >= curve), 2 * (number % 2)
        at = unsigned(table[curve, unsigned(PHASES * other + phase)])
        nearer = between(table, regions, face, curve, other, phase)
        behind = strips_of(regions[curve, at]) & ~(against_of(regions[curve, at]) ^ face)
        before = behind & ~nearer if has(behind, other) else behind | 1 << curve | nearer
        kept[at] = ~(known.pairs[other, 0] | known.pairs[other, unsigned(below(bodies))])
        added[at] = known.pairs[other, unsigned(before)]
    pairs = 0
    for edge in range(len(slots)):
        pairs = pairs & kept[edge] | added[edge]
    for edge in range(len(slots)):
        pairs, strips = pairs & kept[edge] | added[edge], strips_of(regions[curve, edge])
        cut = unsigned(strips | 1 << curve)
        slots[edge] ^= (strips ^ known.rows[cut, unsigned(pairs & known.within[cut])]) << bodies
