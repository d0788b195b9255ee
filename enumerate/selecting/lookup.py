"""A hash table whose keys are tables, each with a tag, and whose values are numbers. Keys are compared in full."""

from typing import NamedTuple

import numpy as np

from chiro.enumerate.representation.tables import compare
from chiro.runtime.jit import Array, inline, lean_kernel, unsigned

_EMPTY = -1
_MULTIPLIER = 0x1E3779B97F4A7C15
"""Any large odd number mixes the bits upward, so the high bits of a product make the best hash."""


class Lookup(NamedTuple):
    tables: Array
    tags: Array
    values: Array
    slots: Array
    """A power of two of them, at most half in use. A key lies in the first free slot from its hash on."""


def new_lookup(tables: Array, tags: Array, values: Array) -> Lookup:
    """A key that is given twice gets the union of its values, as sets of bits."""
    found = Lookup(tables, tags, values.copy(), np.full(4 << len(tables).bit_length(), _EMPTY, np.int32))
    _fill(found)
    return found


@lean_kernel
def _fill(found: Lookup) -> None:
    for number in range(len(found.tables)):
        slot = _slot_of(found, found.tables[number], found.tags[number])
        if found.slots[slot] == _EMPTY:
            found.slots[slot] = number
        found.values[found.slots[slot]] |= found.values[number]


@inline
def value_of(known: Lookup, table: Array, tag: int, default: int) -> int:
    number = known.slots[_slot_of(known, table, tag)]
    return default if number == _EMPTY else known.values[number]


@lean_kernel
def _slot_of(known: Lookup, table: Array, tag: int) -> int:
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
