"""Weighted sums of literals, in unary.

This is the totalizer of Bailleux and Boufkhad (2003), with the weights of Joshi, Martins and Manquinho (2015). PySAT
has it only for upper bounds that are demanded. A statement may also deny a bound, and may put several on one sum. So
here each variable is defined by an equivalence, and one counter serves all bounds.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import pairwise, product

from chiro.sat.clauses.encoding import Encoding, require_room

Counter = list[tuple[int, int]]
"""The values above 0 that a sum can have, in order, each with the literal for "it is at least that"."""


def total(encoding: Encoding, counters: Sequence[Counter], cap: int) -> Counter:
    """Their sum, in which all values from the `cap` on are taken as one."""
    if len(counters) < 2:
        alone = counters[0] if counters else []
        return [(min(value, cap), literal) for value, literal in alone[: bisect_left(alone, (cap,)) + 1]]
    half = len(counters) // 2
    return _sum(encoding, total(encoding, counters[:half], cap), total(encoding, counters[half:], cap), cap)


def at_least(encoding: Encoding, counter: Counter, bound: int) -> int:
    """The bound must not be above the cap."""
    if bound <= 0:
        return encoding.all_of(())
    return next((literal for value, literal in counter if value >= bound), None) or encoding.any_of(())


def complement(counter: Counter) -> Counter:
    """The greatest value less the sum."""
    values = [0, *(value for value, _ in counter)]
    return [(values[-1] - values[k], -counter[k][1]) for k in reversed(range(len(counter)))]


def _sum(encoding: Encoding, one: Counter, other: Counter, cap: int) -> Counter:
    encoding.deadline.check()
    require_room(len(encoding.clauses) + 2 * len(one) * len(other), "a sum in the statement")
    first, second = _cases(one), _cases(other)
    values = sorted({min(u + v, cap) for (u, _, _), (v, _, _) in product(first, second)} - {0})
    literals = [encoding.new_variable() for _ in values]
    encoding.clauses += [[-more, less] for less, more in pairwise(literals)]
    for (u, below_u, above_u), (v, below_v, above_v) in product(first, second):
        reached = bisect_right(values, u + v)
        if reached:
            encoding.clauses.append([*below_u, *below_v, literals[reached - 1]])
        if reached < len(values):
            encoding.clauses.append([*above_u, *above_v, -literals[reached]])
    return list(zip(values, literals, strict=True))


def _cases(counter: Counter) -> list[tuple[int, list[int], list[int]]]:
    """Each value, 0 too, with a clause for "the sum is less" and one for "it is more"."""
    values, literals = [0, *(value for value, _ in counter)], [literal for _, literal in counter]
    return [(value, [-literals[k - 1]] if k else [], literals[k : k + 1]) for k, value in enumerate(values)]
