"""The types of the triples of simple arrangements, in kernels.

On each curve of a triple, the other two make one of 140 *shuffles* (see `chiro.model.triple_types`), and the three
shuffles give the type. A shuffle is told by a code: for each crossing with the second curve, the phase of the last
crossing with the first before it; and which of the four comes first after phase 0 of the first curve.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from chiro.enumerate.representation.tables import PHASES, Namings, Table, around, places_of
from chiro.model.triple_types import all_types
from chiro.runtime.jit import Bytes, Integers, inline, unsigned

NO_TYPE = -1
_CODES = PHASES ** (PHASES + 1)


class Types(NamedTuple):
    """The 216 simple types, by number."""

    shuffles: Integers
    """For each type and each of its curves, the eight places of its shuffle."""
    shuffle_numbers: Integers
    """By code."""
    by_shuffles: NDArray[np.int16]
    """By the numbers of three shuffles, the type or `NO_TYPE`."""
    names: Bytes
    """Four bytes each, filled with zeros."""
    spellings: Namings
    """For each type, the indices that follow its name."""


@cache
def simple_types() -> Types:
    kinds = all_types(False)
    codes = np.array(
        [[shuffle_code(shuffle[:4], shuffle[4:], len(shuffle)) for shuffle in kind.shuffles] for kind in kinds]
    )
    distinct, numbers = np.unique(codes, return_inverse=True)
    shuffle_numbers, by_shuffles = np.full(_CODES, len(distinct)), np.full((len(distinct) + 1,) * 3, NO_TYPE, np.int16)
    shuffle_numbers[distinct] = np.arange(len(distinct))
    by_shuffles[tuple(numbers.reshape(codes.shape).T)] = np.arange(len(kinds))
    names = np.array([kind.name for kind in kinds], "S4").view(np.uint8).reshape(-1, 4)
    shuffles, spellings = np.array([kind.shuffles for kind in kinds]), np.array([kind.spelling for kind in kinds])
    return Types(shuffles, shuffle_numbers, by_shuffles, names, spellings)


@inline
def shuffle_code(first: tuple[int, ...], second: tuple[int, ...], length: int) -> int:
    """Of the places of the crossings with two curves."""
    b, c, d = (
        around(first[1] - first[0], length),
        around(first[2] - first[0], length),
        around(first[3] - first[0], length),
    )
    code, lead, nearest = 0, 0, length
    for phase in range(PHASES):
        far = around(second[phase] - first[0], length)
        code = PHASES * code + (b < far) + (c < far) + (d < far)
        lead, nearest = phase if far < nearest else lead, min(far, nearest)
    return PHASES * code + lead


@inline
def type_number(types: Types, table: Table, i: int, j: int, k: int) -> int:
    """The type of three curves, in increasing order."""
    length = PHASES * (len(table) - 1)
    one = types.shuffle_numbers[unsigned(shuffle_code(places_of(table, i, j), places_of(table, i, k), length))]
    two = types.shuffle_numbers[unsigned(shuffle_code(places_of(table, j, i), places_of(table, j, k), length))]
    three = types.shuffle_numbers[unsigned(shuffle_code(places_of(table, k, i), places_of(table, k, j), length))]
    return types.by_shuffles[one, two, three]  # type: ignore[no-any-return]
