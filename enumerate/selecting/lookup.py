"""A hash map whose keys are tables, each with a tag, and whose values are numbers. Keys are compared in full."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from chiro.enumerate.representation.tables import Table, Tables, compare
from chiro.runtime.jit import CHECKING, Integers, inline, invariant, lean_kernel, unsigned

_EMPTY = -1
_MULTIPLIER = 0x1E3779B97F4A7C15
"""Any large odd number mixes the bits upward, so the high bits of a product make the best hash."""


class Lookup(NamedTuple):
    tables: Tables
    tags: Integers
    values: Integers
    slots: NDArray[np.int32]
    """A power of two of them, at most half in use. A key's number lies in the first free slot from its hash on."""


def new_lookup(tables: Tables, tags: Integers, values: Integers) -> Lookup:
    """A key that is given twice gets the union of its values, as sets of bits."""
    found = Lookup(tables, tags, values.copy(), np.full(4 << len(tables).bit_length(), _EMPTY, np.int32))
    _fill(found)
    if CHECKING:
        check_lookup(found)
    return found


@lean_kernel
def _fill(found: Lookup) -> None:
    for number in range(len(found.tables)):
        slot = _slot_of(found, found.tables[number], found.tags[number])
        if found.slots[slot] == _EMPTY:
            found.slots[slot] = number
        found.values[found.slots[slot]] |= found.values[number]


@inline
def value_of(known: Lookup, table: Table, tag: int, default: int) -> int:
    number = known.slots[_slot_of(known, table, tag)]
    return default if number == _EMPTY else known.values[number]


@lean_kernel
def _slot_of(known: Lookup, table: Table, tag: int) -> int:
    mixed = tag
    for curve in range(table.shape[0]):
        digits = 0
        for column in range(table.shape[1]):
            digits = 31 * digits + table[curve, column]
        mixed = (mixed + digits) * _MULTIPLIER
    slot = (mixed >> 32) & (len(known.slots) - 1)
    while known.slots[unsigned(slot)] != _EMPTY:
        number = known.slots[unsigned(slot)]
        if known.tags[number] == tag and compare(known.tables[number], table) == 0:
            break
        slot = (slot + 1) & (len(known.slots) - 1)
    return slot


@invariant
def check_lookup(known: Lookup) -> None:
    in_use = 0
    for number in known.slots:
        assert number == _EMPTY or 0 <= number < len(known.tables), "a slot is empty or holds a key"
        in_use += number != _EMPTY
    assert len(known.slots) & (len(known.slots) - 1) == 0, "the slots are a power of two"
    assert 2 * in_use <= len(known.slots), "at most half of the slots are in use"
    for key in range(len(known.tables)):
        number = known.slots[_slot_of(known, known.tables[key], known.tags[key])]
        assert number != _EMPTY, "every key is found"
        assert known.values[key] & ~known.values[number] == 0, "a key has the union of its values"
