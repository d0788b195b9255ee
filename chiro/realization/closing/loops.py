"""What it takes to realize an arrangement in the plane, as loops that must close.

The tangents of a body bound a polygon, which has a *corner* for each edge of the curve. A bitangent holds four corners,
two of each body, and the three *lengths* between them are positive. Go round a face of the arrangement. At each vertex,
walk along its tangent, from the corner of the last edge to that of the next. This walk must close.

Conversely, take positive lengths, and directions that advance along each curve. If all walks close, there are such
corners, and their polygons are convex. So all inequalities are about single numbers, and the rest is equations.

Digons are an exception. Between two inner bitangents, the two corners coincide, and so two lengths vanish. If the face
at infinity is a digon, one of its corners would lie beyond infinity, and one more tangent cuts it off.

A *time* counts the switches of a sweep, through several half turns. Half a turn later, the same tangent comes again.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from chiro.model.cycles import SideCycles
from chiro.model.plane.double_sequences import DoubleSequence, Switch, is_last
from chiro.model.plane.sweep import Stop, ends_of, half_turn
from chiro.realization.numerical.vectors import Floats
from chiro.runtime.jit import Booleans, Integers

_ARRIVING, _LEAVING = False, True


class Leg(NamedTuple):
    """Part of a walk: one length, along the tangent of some time or against it."""

    length: int
    sign: int
    time: int


class Walk(NamedTuple):
    """It closes if it does so across the tangents of two times."""

    across: tuple[int, int]
    legs: list[Leg]


class Terms(NamedTuple):
    """Each equation is a sum of terms `sign * length * sin(angle[tangent] - angle[across])`, and must be 0."""

    equation: Integers
    sign: Integers
    length: Integers
    tangent: Integers
    across: Integers


class Turns(NamedTuple):
    """The angles `angle[later] - angle[earlier] + offset`, which must be positive."""

    earlier: Integers
    later: Integers
    offset: Floats
    is_on_hull: Booleans


@dataclass(frozen=True)
class Passage:
    """A switch at some time. Its corners are numbered against the direction in which the tangent then runs."""

    time: int
    tangent: int
    ends: Switch
    places: range
    lengths: range

    def corner(self, rank: int, is_leaving: bool) -> int:
        """Of one of the ends. A last end moves on along the tangent, and a first end moves back."""
        return 2 * rank + (is_last(self.ends[rank]) != is_leaving)

    def own_corner(self, rank: int, is_leaving: bool) -> tuple[int, int]:
        """The tangent, and the number that the corner has in the first half turn."""
        corner = self.corner(rank, is_leaving)
        return self.tangent, corner if self.lengths.step > 0 else len(self.lengths) - corner

    def legs(self, start: tuple[int, bool], end: tuple[int, bool]) -> list[Leg]:
        a, b = self.corner(*start), self.corner(*end)
        return [Leg(length, 1 if a < b else -1, self.time) for length in self.lengths[min(a, b) : max(a, b)]]


@dataclass(frozen=True)
class Loops:
    stops: list[list[Stop]]
    """For each tangent, the ends that it touches. One that is no vertex has none."""
    lengths: list[range]
    """For each tangent, the numbers of the lengths on it."""
    vanishing: list[int]
    joints: list[tuple[tuple[int, int], tuple[int, int]]]
    """Each corner lies on two tangents, and has a number on each."""
    terms: Terms
    turns: Turns

    @classmethod
    def of(cls, cycles: SideCycles, choice: int) -> "Loops":
        """For three or more double pseudolines in the plane. The `choice` tells which corner of a digon is cut off."""
        start, swept = half_turn(cycles)
        stops = list(swept)
        sequence = DoubleSequence(cycles.names, start, tuple(map(ends_of, stops)))
        if len(hull := _on_hull(passages := list(_passages(sequence)), len(start))) == 2:
            cut = hull[choice % 2]
            end = cut.ends[0] ^ (cut.time != cut.tangent)
            before, after = sequence.switches[: cut.tangent + 1], sequence.switches[cut.tangent + 1 :]
            passages = list(_passages(DoubleSequence(cycles.names, start, (*before, (end,), *after))))
            stops.insert(cut.tangent + 1, [])
        count = len(stops)
        hull, edges = _on_hull(passages, len(start)), list(_edges(passages, count))
        walks, vanishing, spans = list[Walk](), list[int](), [(a.time, b.time) for a, _, b, _ in edges]
        for (first, last), outside, inside in _faces(passages, count):
            if not inside:
                vanishing += (leg.length for leg in outside)
                continue
            walks.append(Walk((first, last), outside + inside))
            if all(stops[leg.time % count] for leg in inside):  # the face is convex, so it spans less than half a turn
                spans.append((last, first + count))
        times = [passage.time for passage in hull]
        walks.append(Walk((times[0], times[1]), [leg for passage in hull for leg in _above(passage)]))
        spans += ((last, first + count) for first, last in pairwise([*times, times[0] + 2 * count]))
        return cls(
            stops,
            [passage.lengths for passage in passages[:count]],
            vanishing,
            [(a.own_corner(i, _LEAVING), b.own_corner(j, _ARRIVING)) for a, i, b, j in edges],
            _terms(walks, set(vanishing), count),
            _turns(spans, [passage.tangent for passage in hull], count),
        )


def _passages(sequence: DoubleSequence) -> Iterator[Passage]:
    """Those of two full turns. That is enough for each face that begins in the first half turn to end."""
    count, width = len(sequence.switches), len(sequence.start)
    firsts = accumulate((2 * len(ends) - 1 for ends in sequence.switches), initial=0)
    own = list(zip(sequence.switches, sequence.blocks(), pairwise(firsts), strict=True))
    for time in range(4 * count):
        ends, places, (low, high) = own[tangent := time % count]
        if time // count % 2:
            places = range(width - places.stop, width - places.start)
            yield Passage(time, tangent, sequence.opposite(ends), places, range(low, high)[::-1])
        else:
            yield Passage(time, tangent, ends, places, range(low, high))


def _on_hull(passages: list[Passage], width: int) -> list[Passage]:
    """The vertices of the face at infinity."""
    return [passage for passage in passages[: len(passages) // 2] if passage.places.stop == width]


def _edges(passages: list[Passage], count: int) -> Iterator[tuple[Passage, int, Passage, int]]:
    """Each edge once, by its two vertices and the rank of its end at each."""
    latest: dict[int, tuple[Passage, int]] = {}
    for passage in passages:
        for rank, end in enumerate(passage.ends):
            if end in latest and latest[end][0].time < count:
                yield *latest[end], passage, rank
            latest[end] = passage, rank


def _faces(passages: list[Passage], count: int) -> Iterator[tuple[tuple[int, int], list[Leg], list[Leg]]]:
    """Each face but that at infinity: the times of its first and last vertex, the legs there, and those in between."""
    above: dict[int, tuple[int, list[Leg], list[Leg]]] = {}  # the face above each place
    for passage in passages:
        low, high, last = passage.places[0], passage.places[-1], len(passage.ends) - 1
        for place, legs in (low - 1, passage.legs((0, _ARRIVING), (last, _LEAVING))), (high, _above(passage)):
            if place in above:
                above[place][2].extend(legs)
        for rank in range(last):
            if low + rank in above:
                first, outside, inside = above.pop(low + rank)
                yield (first, passage.time), outside + passage.legs((rank + 1, _ARRIVING), (rank, _ARRIVING)), inside
        for rank in range(last if passage.time < count else 0):
            above[high - 1 - rank] = passage.time, passage.legs((rank + 1, _LEAVING), (rank, _LEAVING)), []


def _above(passage: Passage) -> list[Leg]:
    return passage.legs((0, _LEAVING), (len(passage.ends) - 1, _ARRIVING))


def _terms(walks: list[Walk], vanishing: set[int], count: int) -> Terms:
    rows = [
        (2 * number + k, sign * (-1) ** (time // count + across // count), length, time % count, across % count)
        for number, walk in enumerate(walks)
        for k, across in enumerate(walk.across)
        for length, sign, time in walk.legs
        if length not in vanishing and (time - across) % count
    ]
    return Terms(*np.array(rows).T.copy())


def _turns(spans: list[tuple[int, int]], hull: list[int], count: int) -> Turns:
    laps, tangents = np.divmod(np.array(sorted(set(spans))).T, count)
    return Turns(tangents[0], tangents[1], np.pi * (laps[1] - laps[0]), np.logical_and(*np.isin(tangents, hull)))
