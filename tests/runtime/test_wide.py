"""Wide sets, against Python's integers."""

import random

import numpy as np
import pytest

from chiro.runtime.jit import CHECKING, lean_kernel
from chiro.runtime.wide import WIDE, WORDS, everything_if, has_any, load, size_of, store, toggle

pytestmark = pytest.mark.bounds


@lean_kernel
def combine(sets, row, member):
    a, b = load(sets, 0), load(sets, row)
    store(sets, 2, a & ~b)
    store(sets, 3, (a | b) ^ everything_if(member > 100))
    toggle(sets, 1, member)
    return size_of(a), has_any(a & b)


def test_against_long_integers():
    chance, everything = random.Random(0), 2**WIDE - 1
    for member in range(WIDE):
        a, b = chance.getrandbits(WIDE), 1 << chance.randrange(WIDE)
        sets = np.frombuffer(b"".join(x.to_bytes(8 * WORDS, "little") for x in (a, b, 0, 0)), "<i8").reshape(4, -1)
        sets = sets.copy()
        assert combine(sets, 1, member) == (a.bit_count(), bool(a & b))
        found = [int.from_bytes(row.tobytes(), "little") for row in sets]
        assert found == [a, b ^ 1 << member, a & ~b, (a | b) ^ everything * (member > 100)]
    if CHECKING:
        with pytest.raises(IndexError):
            combine(sets, 4, 0)
