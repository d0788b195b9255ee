"""Arrangements with 2n - 2 components of transversals, which is the most. `docs/theorems.md` has the proof."""

from collections.abc import Iterable

from chiro.model.arrangement import Arrangement
from chiro.model.notation import parse_cycles


def most_transversals(order: int) -> Arrangement:
    """An acyclic arrangement of four or more curves that reaches the bound.

    Bodies 3 to n stand in a row. Either of 1 and 2 can be met at any place in it, with the other at an end.

    >>> [most_transversals(order).transversals for order in (4, 5, 30)]
    [6, 8, 58]
    """
    assert order >= 4
    row = range(3, order + 1)
    down, up = _plus(row[::-1]), _minus(row)
    cycles = [
        f"1: +2 {down} +2 -2 {_both(row)} {up} -2",
        f"2: +1 {down} {_both(row[::-1])} +1 -1 {up} -1",
    ]
    for k in row:
        earlier, later = range(3, k), range(k + 1, order + 1)
        down, up, on, back = _plus(later[::-1]), _minus(later), _plus(earlier), _minus(earlier[::-1])
        cycles.append(f"{k}: +1 {down} {up} -2 +2 {on} +1 -1 {up} {on} {back} {down} +2 -2 {back} -1")
    return Arrangement.verified(parse_cycles([(1, "; ".join(cycles))]))


def _plus(names: Iterable[int]) -> str:
    return " ".join(f"+{name}" for name in names)


def _minus(names: Iterable[int]) -> str:
    return " ".join(f"-{name}" for name in names)


def _both(names: Iterable[int]) -> str:
    return " ".join(f"+{name} -{name}" for name in names)
