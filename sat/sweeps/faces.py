"""For each statistic, literals of which so many are true.

Each bitangent opens one face of the arrangement, between its two ends. The only other face is that at infinity.
"""

from collections.abc import Callable, Iterator

from chiro.model.vocabulary import OnHull
from chiro.sat.sweeps.sweep import Rise, Sweep, body, is_upper, rises_among
from chiro.sat.sweeps.words import LITERALS, hull_bitangents, is_clear, is_cut


def _follows(sweep: Sweep, end: int, one: Rise, other: Rise) -> int:
    """An end takes part in no rise from the one to the other."""
    rest = (rise for rise in rises_among(range(sweep.order)) if end in rise and rise not in (one, other))
    return sweep.all_of([sweep.in_turn(one, other, rise) for rise in rest])


def _digon(sweep: Sweep, a: int, b: int) -> int:
    """Next, the two ends meet each other again."""
    return sweep.all_of([_follows(sweep, end, (a, b), (b, a)) for end in (a, b)])


def _triangle(sweep: Sweep, a: int, b: int) -> int:
    """Next, a third end passes the one and then the other, from above or from below."""
    ways = []
    for c in (c for c in range(2 * sweep.order) if body(c) not in (body(a), body(b))):
        for near, far, first, second in (a, b, (a, c), (b, c)), (b, a, (c, b), (c, a)):
            edges = (near, (a, b), first), (far, (a, b), second), (c, first, second)
            ways.append(sweep.all_of([_follows(sweep, *edge) for edge in edges]))
    return sweep.any_of(ways)


def _faces(sweep: Sweep, size: int, opens: Callable[[Sweep, int, int], int]) -> Iterator[int]:
    """The face at infinity has a vertex for each bitangent of the hull."""
    for rise in sweep.bitangents:
        sweep.deadline.check()
        yield opens(sweep, *rise)
    corners = [(literal, 1) for literal in hull_bitangents(sweep, range(sweep.order)).values()]
    yield sweep.all_of([at_least(sweep, corners, size), -at_least(sweep, corners, size + 1)])


def _transversals(sweep: Sweep) -> Iterator[int]:
    """An upper end rises above a lower one, within the shadows of all other bodies."""
    yield sweep.true if sweep.order < 2 else -sweep.true
    for a, b in sweep.bitangents:
        if is_upper(a) and not is_upper(b):
            yield sweep.all_of([is_cut(sweep, (a, b), k) for k in range(sweep.order)])


def _hull(sweep: Sweep) -> Iterator[int]:
    bodies = tuple(range(sweep.order))
    return (LITERALS[OnHull](sweep, OnHull((one,), bodies)) for one in bodies)


def at_least(sweep: Sweep, terms: list[tuple[int, int]], bound: int) -> int:
    """Some literals, each with a positive weight, reach a bound: the first is true and the rest reach less, or not."""
    bounds, rest = [{bound}], sum(weight for _, weight in terms)
    for _, weight in terms:
        bounds.append({less for one in bounds[-1] if 0 < one <= rest for less in (one, one - weight)})
        rest -= weight
    reached: dict[int, int] = {}

    def by_the_rest(needed: int) -> int:
        return sweep.true if needed <= 0 else reached.get(needed, -sweep.true)

    for (literal, weight), needed in reversed(list(zip(terms, bounds, strict=False))):
        sweep.deadline.check()
        reached = {
            k: sweep.any_of([by_the_rest(k), sweep.all_of([literal, by_the_rest(k - weight)])]) for k in sorted(needed)
        }
    return by_the_rest(bound)


COUNTED: dict[str, Callable[[Sweep], Iterator[int]]] = {
    "digons": lambda sweep: _faces(sweep, 2, _digon),
    "triangles": lambda sweep: _faces(sweep, 3, _triangle),
    "transversals": _transversals,
    "hull": _hull,
    "free_bitangents": lambda sweep: (is_clear(sweep, e, *map(body, e)) for e in sweep.bitangents),
}
