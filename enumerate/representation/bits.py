"""Small sets as the bits of a signed 64-bit word. Member `k` is the bit of value `2**k`."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from chiro.runtime.jit import inline

WORD = 64
"""The bits in a word."""

EVERYTHING = -1
"""The word with all bits set."""

BitSets = NDArray[np.int64]
"""An array of which each entry is such a set."""


def mask_of(members: Iterable[int]) -> int:
    return sum(1 << member for member in members)


def members_of(mask: int) -> frozenset[int]:
    return frozenset(member for member in range(mask.bit_length()) if mask >> member & 1)


@inline
def has(mask: int, member: int) -> bool:
    return mask >> member & 1 == 1


@inline
def below(count: int) -> int:
    """The set of 0, 1, ..., `count - 1`, for a count below `WORD`."""
    return (1 << count) - 1


@inline
def above(mask: int, member: int) -> int:
    """The members greater than this one. The word `-2` lacks only 0, and is moved up to lack all up to `member`."""
    return mask & (-2 << member)


@inline
def without_lowest(mask: int) -> int:
    """Subtracting 1 clears the lowest bit and sets only those below it."""
    return mask & (mask - 1)


@inline
def all_if(condition: bool) -> int:
    """`EVERYTHING if condition else 0`, without a branch that the processor would have to guess."""
    return -int(condition)
