"""From an arrangement in the plane to a double permutation sequence.

Without its face at infinity, the projective plane is a Möbius strip. Unrolled, it shows each end as a wire that runs
from left to right. A *cut* crosses every wire once, and gives a permutation. The sweep moves a cut over one vertex at a
time, until it has passed each once.

Any cut will do. Each vertex precedes its own copy half a turn later, as it does already for two curves. So a cut lies
wholly to the left of its own copy, and between the two each vertex occurs once.
"""

from collections import Counter
from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import combinations, islice
from typing import NamedTuple

from chiro.model.cycles import SideCycles, curve_of, has_minus, phase_of, twin
from chiro.model.faces import outer_edges
from chiro.model.plane.double_sequences import DoubleSequence, Switch, body_of, is_last
from chiro.runtime.errors import InputError


class Stop(NamedTuple):
    """An end at a vertex."""

    end: int
    place: int
    """The number of the vertex in the cycle of its curve."""


def double_sequence(cycles: SideCycles) -> DoubleSequence:
    """One of the sequences of an arrangement in the plane, always the same. It starts where few shadows overlap."""
    if cycles.marked:
        raise InputError("a double permutation sequence has no room for a mark; leave out the curve m")
    assert cycles.directed
    if cycles.order < 2:
        found = DoubleSequence(cycles.names, tuple(range(2 * cycles.order - len(cycles.pseudolines))))
    else:
        cut = _tidiest_cut(cycles, _first_cut(cycles))
        found = DoubleSequence(cycles.names, ends_of(cut), tuple(map(ends_of, _sweep(cycles, cut))))
    if found.side_cycles().cycles != cycles.cycles:
        raise AssertionError(f"the sweep of {cycles} gives another arrangement")
    return found


def half_turn(cycles: SideCycles) -> tuple[Switch, Iterator[list[Stop]]]:
    """The first permutation of some sequence, and the ends at each of its vertices. It needs two curves."""
    return ends_of(cut := _first_cut(cycles)), _sweep(cycles, cut)


def _met(cycles: SideCycles, stop: Stop) -> Iterator[tuple[Stop, bool]]:
    """The other ends at this vertex, and for each whether this end rises above it."""
    curve = body_of(stop.end)
    for crossing in cycles.cycles[curve][stop.place]:
        other = curve_of(crossing)
        last = is_last(stop.end) != (phase_of(crossing) in (1, 2))
        if not (last and other in cycles.pseudolines):
            place = cycles.places[other][twin(curve, crossing)]
            yield Stop(2 * other + last, place), has_minus(crossing) == is_last(stop.end)


def _arriving(cycles: SideCycles, stop: Stop) -> list[Stop]:
    """All ends at this vertex, in their order before it: the first rises above all others."""
    stops = [stop, *(other for other, _ in _met(cycles, stop))]
    return sorted(stops, key=lambda one: -sum(rises for _, rises in _met(cycles, one)))


def _moved(cycles: SideCycles, stop: Stop, steps: int) -> Stop:
    return Stop(stop.end, (stop.place + steps) % len(cycles.cycles[body_of(stop.end)]))


def _first_cut(cycles: SideCycles) -> list[Stop]:
    """From the face at infinity, the cut that keeps to the left of each face. Each end is at the vertex behind it."""
    cut = [next(Stop(2 * curve, edge) for face, curve, edge in outer_edges(cycles) if not face)]
    while len(cut) < 2 * cycles.order - len(cycles.pseudolines):
        stop = cut[-1]
        while (ends := _arriving(cycles, stop))[0] == stop:  # the face above the edge reaches further left
            stop = _moved(cycles, ends[-1], -1)
        cut.append(ends[ends.index(stop) - 1])
    return cut


def _sweep(cycles: SideCycles, cut: list[Stop], forever: bool = False) -> Iterator[list[Stop]]:
    """The vertices of half a turn. Of those that may come next, it takes the oldest that leaves the fewest overlaps."""
    waiting: Counter[Stop] = Counter()
    ready: list[tuple[int, int, list[Stop]]] = []
    passed: set[tuple[int, int]] = set()
    depth = {stop.end: 0 for stop in cut}  # the longest chain of switches behind each end

    def advance(stop: Stop) -> None:
        stop = _moved(cycles, stop, 1)
        stops = [stop, *(other for other, _ in _met(cycles, stop))]
        end, place = first = min(stops)
        waiting[first] += 1
        lap = len(cycles.cycles[curve := body_of(end)]) // (1 + (curve in cycles.pseudolines))
        if waiting[first] % len(stops) == 0 and (forever or (curve, place % lap) not in passed):
            passed.add((curve, place % lap))
            switch = ends_of(stops := _arriving(cycles, stop))
            depth.update(dict.fromkeys(switch, 1 + max(depth[end] for end in switch)))
            heappush(ready, (_more_overlaps(switch, cycles.pseudolines), depth[end], stops))

    for stop in cut:
        advance(stop)
    while ready:
        yield (stops := heappop(ready)[-1])
        for stop in stops:
            advance(stop)


def ends_of(stops: list[Stop]) -> Switch:
    return tuple(stop.end for stop in stops)


def _tidiest_cut(cycles: SideCycles, cut: list[Stop]) -> list[Stop]:
    """Of the cuts in about a full turn from this one, the least with the fewest overlaps."""
    cut, order, overlaps = cut.copy(), list(ends_of(cut)), 0
    best = (overlaps, order.copy(), cut.copy())
    for stops in islice(_sweep(cycles, cut.copy(), forever=True), len(cut) ** 2):
        switch = ends_of(stops)
        block = slice(low := order.index(switch[0]), low + len(switch))
        cut[block], order[block] = stops[::-1], switch[::-1]
        overlaps += _more_overlaps(switch, cycles.pseudolines)
        if (overlaps, order) < best[:2]:
            best = (overlaps, order.copy(), cut.copy())
    return best[-1]


def _more_overlaps(switch: Switch, points: frozenset[int]) -> int:
    """How many more pairs of shadows overlap after a switch than before."""
    last, first = ({end for end in switch if is_last(end) == side or body_of(end) in points} for side in (True, False))
    return sum(
        (low in last and high in first) - (low in first and high in last) for low, high in combinations(switch, 2)
    )
