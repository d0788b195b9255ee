"""The signs of determinants that some given ones force, and the inequalities between their absolute values.

Fix a vector `a`, and write `[bc]` for `[abc]`. The three-term Grassmann-Plücker relation is then
`[bc][de] = [bd][ce] - [be][cd]`. With at most 64 vectors, the `e` for which `[be]` has a certain sign are one word of
bits, so all `e` are treated at once.
"""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from chiro.enumerate.representation.bits import WORD, BitSets, above, below, has, without_lowest
from chiro.runtime.jit import Integers, inline, kernel, lean_kernel, lowest_bit

MOST_VECTORS = WORD
UNKNOWN = 2

_ZERO, _PLUS, _MINUS = 0, 1, -1
"""A sign is an index into the last axis of the `sets`, on which -1 counts from the end."""

SignSets = NDArray[np.int64]
"""`[a, b, sign]` is the set of those `c` for which `[abc]` is known to have that sign.

A sign is entered under all six orders of its triple at once, and no `c` is in two of the sets of `a, b`.
"""

Inequalities = NDArray[np.int64]
"""Rows `a, b, c, d, e, strict`, each of which says that `|[abd][ace]| >= |[abe][acd]|`."""


class Signs:
    """For each three vectors their sign or `UNKNOWN`, and for those that were forced, the step that forced them."""

    def __init__(self, count: int, given: Iterable[tuple[int, int, int, int]]) -> None:
        assert count <= MOST_VECTORS
        self.sets = np.zeros((count, count, 3), np.int64)
        _learn_all(self.sets, np.array(list(given), np.int64).reshape(-1, 4))
        steps = np.empty((count**3 // 6 + 1, 5), np.int64)
        taken, self.is_contradictory = _propagate(self.sets, steps)
        self.steps: list[list[int]] = steps[:taken].tolist()
        """If the signs contradict each other, the last step shows it."""

    def inequalities(self, among: int, every: bool = False) -> Inequalities:
        """Those among a set of vectors: all, or some that imply all."""
        found = np.empty((_list_inequalities(self.sets, among, every, np.empty((0, 6), np.int64)), 6), np.int64)
        _list_inequalities(self.sets, among, every, found)
        return found

    def steps_for(self, relations: Iterable[Iterable[int]], among_first: int | None = None) -> list[list[int]]:
        """The steps, in order, that are needed to know the signs in some relations."""
        needed = {triple for relation in relations for triple in triples_of(*relation)}
        kept = []
        for step in reversed(self.steps[:among_first]):
            if frozenset(step[:3]) in needed:
                kept.append(step)
                needed.update(triples_of(*step))
        return kept[::-1]


def triples_of(a: int, b: int, c: int, d: int, e: int) -> list[frozenset[int]]:
    """The six triples in a relation, term by term."""
    return [frozenset((a, *pair)) for pair in ((b, c), (d, e), (b, d), (c, e), (b, e), (c, d))]


@inline
def _sign(row: BitSets, c: int) -> int:
    """Of `[abc]`, from the sets of `a, b`."""
    if has(row[_PLUS] | row[_MINUS], c):
        return _PLUS if has(row[_PLUS], c) else _MINUS
    return _ZERO if has(row[_ZERO], c) else UNKNOWN


@lean_kernel
def _learn(sets: SignSets, a: int, b: int, c: int, sign: int) -> None:
    for _ in range(3):
        sets[a, b, sign] |= 1 << c
        sets[b, a, -sign] |= 1 << c
        a, b, c = b, c, a


@lean_kernel
def _learn_all(sets: SignSets, given: Integers) -> None:
    for k in range(len(given)):
        _learn(sets, given[k, 0], given[k, 1], given[k, 2], given[k, 3])


@inline
def _times(sign: int, row: BitSets, wanted: int) -> int:
    """The set of those `e` for which a known `sign` times that of `e` in the row is the `wanted` one."""
    if sign == _ZERO:
        return -1 if wanted == _ZERO else 0
    return row[sign * wanted]  # type: ignore[no-any-return]


@inline
def _forcing(around: BitSets, b: int, c: int, d: int, wanted: int) -> int:
    """The set of those `e` whose relation forces `[bc]` to have the wanted sign."""
    bd, dc, forcing = _sign(around[b], d), _sign(around[d], c), 0
    if bd == UNKNOWN or dc == UNKNOWN:
        return 0
    for de in (_PLUS, _MINUS):  # the sum [bd][ce] + [dc][be] must have the sign of `wanted * de`
        first, second = _times(bd, around[c], wanted * de), _times(dc, around[b], wanted * de)
        first_zero, second_zero = _times(bd, around[c], _ZERO), _times(dc, around[b], _ZERO)
        forcing |= around[d, de] & (first & (second | second_zero) | first_zero & second)
    return forcing & ~(1 << b | 1 << c)


@kernel
def _propagate(sets: SignSets, steps: Integers) -> tuple[int, bool]:
    """Learns all that is forced. Gives the number of steps, and whether the last one contradicts an earlier sign.

    It goes in rounds, which keeps derivations short. Only the last round looks at the signs that are known.
    """
    count, taken, before, is_last = len(sets), 0, -1, False
    while not is_last:
        known, before, is_last = sets.copy(), taken, taken == before
        for a in range(count):
            for b in range(count):
                for c in range(b):
                    is_open = a not in (b, c) and (is_last or _sign(sets[a, b], c) == UNKNOWN)
                    for d in range(count if is_open else 0):
                        for sign in (_PLUS, _MINUS, _ZERO):
                            forcing = _forcing(known[a], b, c, d, sign)
                            if not forcing or _sign(sets[a, b], c) == sign:
                                continue
                            for place, vector in enumerate((a, b, c, d, lowest_bit(forcing))):
                                steps[taken, place] = vector
                            taken += 1
                            if _sign(sets[a, b], c) != UNKNOWN:
                                return taken, True
                            _learn(sets, a, b, c, sign)
    return taken, False


@inline
def _between(around: BitSets, b: int, c: int, d: int, e: int) -> int:
    """The vectors that lie, as seen from `a`, between `b` and `c` on the side away from `d` and `e`."""
    bc, dc, ec = _sign(around[b], c), _sign(around[d], c), _sign(around[e], c)
    cb, found = bc * dc * _sign(around[b], d), 0
    for way in (_PLUS, _MINUS):
        found |= around[b, way * bc] & around[c, way * cb] & around[d, way * dc] & around[e, way * ec]
    return found


@inline
def _write(found: Inequalities, count: int, row: tuple[int, int, int, int, int, int]) -> int:
    for place in range(len(row) if count < len(found) else 0):
        found[count, place] = row[place]
    return count + 1


@lean_kernel
def _list_inequalities(sets: SignSets, among: int, every: bool, found: Inequalities) -> int:
    """Writes as many as there is room for, and counts all.

    Each says that a cross ratio exceeds 1. With a vector between `b` and `c`, or `d` and `e`, that cross ratio is the
    product of two others that exceed 1. To leave those out keeps some 40,000 of the 6 million on 40 vectors.
    """
    count = 0
    for a in range(len(sets)):
        around, distinct = sets[a], among & ~(1 << a) if has(among, a) else 0
        for c in range(len(sets)):  # if `[bc]` is 0, then `c` is as good as `b`, by equations
            if has(distinct, c) and around[c, _ZERO] & distinct & below(c):
                b, distinct = lowest_bit(around[c, _ZERO] & distinct), distinct & ~(1 << c)
                others = among & (around[b, _PLUS] | around[b, _MINUS]) & (around[c, _PLUS] | around[c, _MINUS])
                d = lowest_bit(others)
                for e in range(d + 1, len(sets)):
                    if has(others, e):
                        count = _write(found, _write(found, count, (a, b, c, d, e, 0)), (a, b, c, e, d, 0))
        for b in range(len(sets)):
            later = above(distinct, b) & (around[b, _PLUS] | around[b, _MINUS]) if has(distinct, b) else 0
            for c in range(b + 1, len(sets)):
                signed = later & (around[c, _PLUS] | around[c, _MINUS]) if has(later, c) else 0
                while signed:
                    d, signed = lowest_bit(signed), without_lowest(signed)
                    bc, bd, cd, fitting = _sign(around[b], c), _sign(around[b], d), _sign(around[c], d), 0
                    for term in (_PLUS, _MINUS):  # the `e` for which all three terms have this sign
                        fitting |= later & around[c, term * bd] & around[b, term * cd] & around[d, term * bc]
                    while fitting:
                        e, fitting = lowest_bit(fitting), without_lowest(fitting)
                        if every or not distinct & (_between(around, b, c, d, e) | _between(around, d, e, b, c)):
                            count = _write(found, count, (a, b, c, d, e, 1))
    return count
