"""From a triple map to its arrangement, in time nearly linear in the number of triples.

Cut a curve at a crossing with its first other curve, the *anchor*. Any two other curves then have a shuffle on it,
which says how their crossings interleave once it is known which of the two comes first. The shuffles with the
anchor settle that, unless the three curves cross in three separate blocks; then the surface of these four
curves settles it. So the crossings can be sorted. Nothing is taken on trust: the cycles found must give every
shuffle back, and must lie in a projective plane.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from functools import cache, cmp_to_key, lru_cache, partial
from itertools import combinations, product

from chiro.model.cycles import Cycle, SideCycles, curve_of, normal, numbered, phase_of, positions
from chiro.model.faces import fault
from chiro.model.triple_map import TripleMap
from chiro.model.triple_types import Shuffle, TripleType, shuffle

Shuffles = dict[tuple[int, int], Shuffle]
"""The shuffles on one curve, by pair of other curves."""


class NoArrangement(Exception):
    """The map is no chirotope. The trouble showed at the `suspects`, though it may not lie with them alone."""

    def __init__(self, suspects: Sequence[int] = ()) -> None:
        self.suspects = suspects


def reconstruct(triples: TripleMap) -> SideCycles:
    """The arrangement of a complete map. Raises `NoArrangement`."""
    names, types = triples.names, triples.types
    curves = range(len(names))

    def first_block(curve: int, anchor: int, j: int, k: int) -> bool:
        four = sorted((curve, anchor, j, k))
        solved = _on_four(tuple(types[triple] for triple in combinations([names[c] for c in four], 3)))
        if solved is None:
            raise NoArrangement([names[c] for c in four])
        place = solved.places[four.index(curve)]
        return place[4 * four.index(j)] < place[4 * four.index(k)]

    cycles = []
    for curve, shuffles in enumerate(shuffles_by_curve(triples)):
        others = [other for other in curves if other != curve]
        cycle = _sorted_cycle(others, shuffles, partial(first_block, curve))
        if pair := _misread(cycle, shuffles):
            raise NoArrangement([names[c] for c in {curve, others[0], *pair}])
        cycles.append(cycle)
    found = SideCycles(names, tuple(cycles))
    if fault(found):
        raise NoArrangement
    return found


def shuffles_by_curve(triples: TripleMap) -> list[Shuffles]:
    number = {name: curve for curve, name in enumerate(triples.names)}
    shuffles: list[Shuffles] = [{} for _ in number]
    for (a, b, c), kind in triples.types.items():
        i, j, k = number[a], number[b], number[c]
        shuffles[i][j, k], shuffles[j][i, k], shuffles[k][i, j] = kind.shuffles
    return shuffles


def orders_among_four(curve: int, shuffles: Shuffles) -> set[Cycle]:
    """The cycles, at most two, that have the three shuffles on one of four curves."""
    others = [other for other in range(4) if other != curve]
    cycles = (_sorted_cycle(others, shuffles, lambda *_: True), _sorted_cycle(others, shuffles, lambda *_: False))
    return {cycle for cycle in cycles if not _misread(cycle, shuffles)}


def gluings(four: TripleMap) -> Iterator[SideCycles]:
    """All side cycles that have the types of a map on four indices, on whatever surface."""
    orders = [sorted(orders_among_four(curve, shuffles)) for curve, shuffles in enumerate(shuffles_by_curve(four))]
    return (SideCycles(four.names, cycles) for cycles in product(*orders))


@lru_cache(maxsize=1 << 14)
def _on_four(types: tuple[TripleType, ...]) -> SideCycles | None:
    four = TripleMap(dict(zip(combinations(numbered(4), 3), types, strict=True)))
    return next((cycles for cycles in gluings(four) if not fault(cycles)), None)


def _misread(cycle: Cycle, shuffles: Shuffles) -> tuple[int, int] | None:
    """A pair of curves whose shuffle the cycle does not have."""
    places = positions(cycle)
    return next((pair for pair, given in shuffles.items() if shuffle(places, len(cycle), *pair) != given), None)


def _sorted_cycle(others: list[int], shuffles: Shuffles, first_block: Callable[[int, int, int], bool]) -> Cycle:
    """The crossings with `others`, sorted. Of two separate blocks, `first_block(anchor, j, k)` says if j leads."""
    if not others:
        return ()
    anchor = others[0]
    slot = {4 * anchor + phase: 2 * phase for phase in range(4)}  # even at the anchor's crossings, odd between
    rank, lead = {}, {}
    for other in others[1:]:
        anchors, own = shuffles[anchor, other][:4], shuffles[anchor, other][4:]
        lead[other] = own.index(min(own))
        for phase, place in enumerate(own):
            rank[4 * other + phase] = place
            slot[4 * other + phase] = 2 * bisect_left(anchors, place) - (place not in anchors)

    @cache
    def from_the_cut(j: int, k: int) -> list[int]:
        """The shuffle of two curves, read from the first of their crossings after the cut."""
        both = shuffles[j, k]
        by_j, by_k = ([(place - both[start]) % 8 for place in both] for start in (lead[j], 4 + lead[k]))
        if (gap := slot[4 * j + lead[j]] - slot[4 * k + lead[k]]) != 0 or by_j == by_k:
            return by_j if gap < 0 else by_k
        j_may_lead = by_j[4 + lead[k]] == min(by_j[4:])
        k_may_lead = by_k[lead[j]] == min(by_k[:4])
        return by_j if j_may_lead and (not k_may_lead or first_block(anchor, j, k)) else by_k

    def compare(x: int, y: int) -> int:
        if slot[x] != slot[y] or slot[x] % 2 == 0:
            return slot[x] - slot[y]
        if curve_of(x) == curve_of(y):
            return rank[x] - rank[y]
        if x > y:
            return -compare(y, x)
        places = from_the_cut(curve_of(x), curve_of(y))
        return places[phase_of(x)] - places[4 + phase_of(y)]

    vertices: list[list[int]] = []
    for crossing in sorted(slot, key=cmp_to_key(compare)):
        if vertices and compare(vertices[-1][0], crossing) == 0:
            vertices[-1].append(crossing)
        else:
            vertices.append([crossing])
    return normal(vertices)
