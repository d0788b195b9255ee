"""Double permutation sequences, after Goodman and Pollack, and the side cycles that they give.

Project bodies on a directed line. The shadow of body `i` has a first *end* `i` and a last end `i'`, and that of a point
has only `i`. As the line makes half a turn counterclockwise, neighbouring ends *switch* once for each bitangent, and
the permutation becomes its `opposite`.

The end `i` is a tangent with the body on its left, and `i'` is that tangent half a turn later. So the side cycle of `i`
lists the switches of the end `i`, and then those of `i'`. In code, the ends of curve `k` are `2 * k` and `2 * k + 1`.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from chiro.model.cycles import SideCycles, listed, normal
from chiro.runtime.errors import InputError

Switch = tuple[int, ...]
"""Neighbouring ends, in their order before it is reversed. Three or more are a tie."""


def body_of(end: int) -> int:
    return end >> 1


def is_last(end: int) -> bool:
    return end % 2 == 1


@dataclass(frozen=True)
class DoubleSequence:
    """The first permutation of the ends, and the switches of half a turn."""

    names: tuple[int, ...]
    start: tuple[int, ...]
    switches: tuple[Switch, ...] = ()

    @cached_property
    def points(self) -> frozenset[int]:
        """The bodies with one end."""
        return frozenset(range(len(self.names))) - {body_of(end) for end in self.start if is_last(end)}

    def text(self, ends: Iterable[int], prime: str = "'") -> str:
        return " ".join(f"{self.names[body_of(end)]}{prime * is_last(end)}" for end in ends)

    def opposite(self, ends: Sequence[int]) -> tuple[int, ...]:
        """What some ends are half a turn later: reversed, with first and last exchanged."""
        return tuple(end if body_of(end) in self.points else end ^ 1 for end in reversed(ends))

    def blocks(self) -> Iterator[range]:
        """For each switch, the places that it reverses."""
        place = {end: k for k, end in enumerate(self.start)}
        for switch in self.switches:
            block = range(place[switch[0]], place[switch[-1]] + 1)
            place.update(zip(reversed(switch), block, strict=True))
            yield block

    def side_cycles(self) -> SideCycles:
        """The cycles in the plane. On the second lap of a point, it is its own last end."""
        met: list[list[list[int]]] = [[] for _ in range(2 * len(self.names))]
        for switch in self.switches:
            for k, end in enumerate(switch):
                passed = [(side, j > k) for j, other in enumerate(switch) if j != k for side in self._sides(other)]
                for own in self._sides(end):
                    met[own].append([_crossing(own, other, is_rising) for other, is_rising in passed])
        cycles = tuple(normal(first + last) for first, last in zip(met[::2], met[1::2], strict=True))
        return SideCycles(self.names, cycles, self.points, frozenset(), directed=True)

    def _sides(self, end: int) -> tuple[int, ...]:
        return (end, end + 1) if body_of(end) in self.points else (end,)


def _crossing(end: int, other: int, is_rising: bool) -> int:
    """A first end that moves up the line passes a first end in phase 0, and a last one in phase 1. Moving down, it
    passes them in the phases 3 and 2. A last end sees all this from the other side."""
    is_inner = is_last(end) != is_last(other)
    return 4 * body_of(other) + (int(is_inner) if is_rising != is_last(end) else 3 - is_inner)


class Turn:
    """Follows the line step by step, and refuses the first step that disjoint bodies cannot make.

    Of two shadows, one passes right through the other, until they are apart, and only then turns back. In half a turn
    they switch four times, or twice if one body is a point, or once if both are. Later steps must repeat earlier ones.
    """

    def __init__(self, names: tuple[int, ...], start: tuple[int, ...]) -> None:
        self.first = DoubleSequence(names, start)
        self.order = list(start)
        self.place = {end: k for k, end in enumerate(start)}
        self._switches: list[Switch] = []
        self._ends = [[end for end in (2 * k, 2 * k + 1) if end in self.place] for k in range(len(names))]
        self._made: Counter[tuple[int, int]] = Counter()
        self._rising: dict[tuple[int, int], int] = {}
        self._left = sum(map(self._due, combinations(range(len(names)), 2)))
        self._steps: list[set[Switch]] = []
        self._half = 0

    def switch_of(self, ends: Sequence[int]) -> Switch:
        """These ends in their present order, if they are neighbours."""
        if not 2 <= len(set(ends)) == len(ends):
            raise InputError(f"a switch needs two or more different ends, and this has {self.first.text(ends)}")
        places = [self.place[end] for end in ends]
        if len(switch := tuple(self.order[min(places) : max(places) + 1])) > len(ends):
            between = self.first.text([next(end for end in switch if end not in ends)])
            raise InputError(f"the ends {self.first.text(ends)} are no neighbours by then: {between} lies between")
        return switch

    def switches_to(self, following: Sequence[int]) -> list[Switch]:
        """The switches that lead to another permutation of the same ends, all at once."""
        switches, k = [], 0
        while k < len(following):
            stop = max(k, self.place[following[k]]) + 1
            switch, after = tuple(self.order[k:stop]), tuple(following[k:stop])
            if after != switch[::-1]:
                change = f"{self.first.text(switch)} becomes {self.first.text(after)}"
                raise InputError(f"{change}, which is no reversal of neighbours; is a permutation missing?")
            switches += [switch] if switch[1:] else []
            k = stop
        if not switches:
            raise InputError("the permutation is the same as the one before")
        return switches

    def step(self, switches: Sequence[Switch]) -> None:
        """Makes some switches that share no end."""
        if self._left:
            for switch in switches:
                for low, high in combinations(switch, 2):
                    self._count(body_of(low), body_of(high))
            self._switches += switches
            self._half += 1
        elif set(switches) != {self.first.opposite(switch) for switch in self._steps[-self._half]}:
            raise InputError(
                f"the half turn ends with step {self._half}, and this does not repeat step"
                f" {len(self._steps) - self._half + 1} in reverse; part two sequences by an empty line"
            )
        self._steps.append(set(switches))
        for switch in switches:
            low = self.place[switch[0]]
            self.order[low : low + len(switch)] = switch[::-1]
            self.place.update((end, k) for k, end in enumerate(reversed(switch), low))
        if not self._left and len(self._steps) == self._half:
            self._require_opposite()

    def finished(self) -> DoubleSequence:
        if self._left:
            pairs = combinations(range(len(self._ends)), 2)
            pair = next(pair for pair in pairs if self._made[pair] < self._due(pair))
            raise InputError(
                f"the sequence stops after step {len(self._steps)}, short of half a turn: {self._named(pair)} have made"
                f" {self._made[pair]} of their {self._due(pair)} switches"
            )
        return DoubleSequence(self.first.names, self.first.start, tuple(self._switches))

    def _count(self, rising: int, falling: int) -> None:
        if rising == falling:
            raise InputError(f"the two ends of body {self.first.names[rising]} never switch with each other")
        pair = min(rising, falling), max(rising, falling)
        if self._made[pair] == self._due(pair):
            raise InputError(f"{self._named(pair)} switch again, and half a turn has only {self._due(pair)} for them")
        are_apart = self.place[self._ends[rising][-1]] < self.place[self._ends[falling][0]]
        if self._rising.get(pair, rising) != rising and not are_apart:
            raise InputError(f"the shadows of {self._named(pair)} turn back before one has passed through the other")
        self._rising[pair] = rising
        self._made[pair] += 1
        self._left -= 1

    def _require_opposite(self) -> None:
        for found, due in zip(self.order, self.first.opposite(self.first.start), strict=True):
            if found != due:
                raise InputError(
                    "half a turn must reverse the first permutation, with primed and unprimed ends exchanged, but"
                    f" {self.first.text([found])} stands where {self.first.text([due])} should"
                )

    def _due(self, pair: tuple[int, int]) -> int:
        return len(self._ends[pair[0]]) * len(self._ends[pair[1]])

    def _named(self, pair: tuple[int, int]) -> str:
        return f"bodies {listed(self.first.names[body] for body in pair)}"
