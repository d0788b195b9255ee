"""Side cycles: what one meets on walking along each curve.

Curves are numbered from 0 in the order of their names. A *crossing* on curve `i` is the number
`4 * j + phase`, where `j` is the other curve:

    phase   along i, we       j passes into i's   written   the same point on j has phase
      0     enter j's strip   disc                +j        3
      1     leave it          disc                +j        1
      2     enter it          strip               -j        2
      3     leave it          strip               -j        0

A *vertex* holds the crossings at one point, and a *cycle* the vertices of one curve. A pseudoline is the
edge of a strip of no width: on other curves its phases 0 and 1 share a vertex, as do 2 and 3, and its own
cycle takes two laps. A *mark* is a pseudoline that misses one curve, its *host*.

Nothing here knows whether the cycles fit in a projective plane; `faces` decides that.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

if TYPE_CHECKING:
    from fractions import Fraction

    from numpy.typing import NDArray

Vertex = tuple[int, ...]
Cycle = tuple[Vertex, ...]

Naming = tuple[int, ...]
"""A signed permutation: for each curve, twice its new number, plus one if it is reversed."""

TWIN = (3, 1, 2, 0)
"""The phase that a crossing has on the other curve."""

MARK = -1
"""The name of the mark, which is always the last curve."""


def curve_of(crossing: int) -> int:
    """The other curve."""
    return crossing >> 2


def phase_of(crossing: int) -> int:
    return crossing & 3


def crossings_with(curve: int) -> range:
    """The four crossings with a curve, by phase."""
    return range(4 * curve, 4 * curve + 4)


def crossing_on(curves: Sequence[int], crossing: int) -> int:
    """A crossing among the curves 0, 1, 2, ..., carried over to these curves."""
    return 4 * curves[curve_of(crossing)] + phase_of(crossing)


def next_phase(crossing: int, steps: int = 1) -> int:
    """The next crossing with the same curve."""
    return 4 * curve_of(crossing) + (crossing + steps) % 4


def is_leaving(crossing: int) -> bool:
    """Whether we leave the other curve's strip here."""
    return crossing % 2 == 1


def has_minus(crossing: int) -> bool:
    return crossing % 4 >= 2


def opposite(crossing: int) -> int:
    """The crossing with the other sign, as on the second lap of a pseudoline."""
    return crossing ^ 2


def is_tie(vertex: Vertex) -> bool:
    """Whether two or more other curves pass through a vertex, which must be sorted."""
    return curve_of(vertex[0]) != curve_of(vertex[-1])


def twin(curve: int, crossing: int) -> int:
    """The crossing on `curve`, as the other curve sees it."""
    return 4 * curve + TWIN[phase_of(crossing)]


def unchanged(curves: int) -> Naming:
    return tuple(range(0, 2 * curves, 2))


def renamed(crossing: int, curve: int, naming: "Sequence[int] | NDArray[Any]") -> int:
    """What a crossing on `curve` is called after a naming.

    Reversing the other curve changes the sign, and reversing `curve` exchanges entering with leaving. These are
    the two bits of the phase, and twice the other curve's entry is its new number and its reversal, both in place.
    """
    return 2 * naming[curve_of(crossing)] ^ phase_of(crossing) ^ (naming[curve] & 1)


def renamed_vertex(curve: int, crossing: int, naming: Naming) -> tuple[int, int]:
    """A common point of two curves after a naming: the lesser of the two, and the crossing on it."""
    curve, crossing = naming[curve] >> 1, renamed(crossing, curve, naming)
    return min((curve, crossing), (curve_of(crossing), twin(curve, crossing)))


def two_laps(lap: Sequence[Iterable[int]]) -> Cycle:
    """The cycle of a pseudoline with this first lap."""
    return normal([*lap, *(map(opposite, vertex) for vertex in lap)])


def normal(vertices: Iterable[Iterable[int]]) -> Cycle:
    """The one way to write a cycle: each vertex sorted, and the least crossing first."""
    cycle = [tuple(sorted(vertex)) for vertex in vertices]
    start = cycle.index(min(cycle)) if cycle else 0
    return (*cycle[start:], *cycle[:start])


def positions(cycle: Cycle) -> dict[int, int]:
    """For each crossing of a cycle, the number of its vertex."""
    return {crossing: place for place, vertex in enumerate(cycle) for crossing in vertex}


def from_positions(places: "Iterable[tuple[int, int | Fraction]]") -> Cycle:
    """The cycle with these pairs of a crossing and its place. Only the order of the places matters."""
    vertices: dict[int | Fraction, list[int]] = {}
    for crossing, place in places:
        vertices.setdefault(place, []).append(crossing)
    return normal(vertices[place] for place in sorted(vertices))


def name_text(name: int) -> str:
    return "m" if name == MARK else str(name)


def listed(names: Iterable[int]) -> str:
    """Names in words: `1, 2 and 5`."""
    *others, last = map(name_text, names)
    return f"{', '.join(others)} and {last}" if others else last


@dataclass(frozen=True)
class SideCycles:
    """A cycle, in `normal` form, for each of some named and oriented curves.

    `pseudolines` holds curve numbers, the mark's among them. In a Möbius arrangement, `infinity` names the
    face at infinity by the curves to reverse, never curve 0, so that all run around it the same way. Such an
    arrangement is `directed` if they do so already and isomorphisms must keep that way round.
    """

    names: tuple[int, ...]
    """The names of the curves, in increasing order. That of the mark is last."""
    cycles: tuple[Cycle, ...]
    pseudolines: frozenset[int] = frozenset()
    infinity: frozenset[int] | None = None
    directed: bool = False

    @cached_property
    def places(self) -> list[dict[int, int]]:
        """The `positions` of each cycle."""
        return [positions(cycle) for cycle in self.cycles]

    @property
    def curves(self) -> range:
        return range(len(self.cycles))

    @property
    def marked(self) -> bool:
        """Whether there is a mark."""
        return MARK in self.names[-1:]

    @property
    def order(self) -> int:
        """The number of curves, without the mark."""
        return len(self.names) - self.marked

    @property
    def simple(self) -> bool:
        """Whether no three curves meet at one point."""
        return not any(any(map(is_tie, cycle)) for cycle in self.cycles)

    def meets_all(self, curve: int) -> bool:
        """Whether a curve crosses all others, as all do but the mark and its host."""
        return not self.marked or len(self.places[curve]) == 4 * self.order

    def renamed_cycle(self, curve: int, naming: Naming) -> Cycle:
        cycle = self.cycles[curve][:: -1 if naming[curve] & 1 else 1]
        return normal([renamed(crossing, curve, naming) for crossing in vertex] for vertex in cycle)

    def renamed_infinity(self, naming: Naming) -> frozenset[int] | None:
        if self.infinity is None:
            return None
        against = {new >> 1 for curve, new in enumerate(naming) if (curve in self.infinity) != new & 1}
        return face_name(against, len(naming))

    def renamed(self, naming: Naming, names: tuple[int, ...] | None = None) -> Self:
        """The cycles after a signed permutation of the curves, under the same names or new ones."""
        by_new_number = sorted(self.curves, key=naming.__getitem__)
        return type(self)(
            self.names if names is None else names,
            tuple(self.renamed_cycle(curve, naming) for curve in by_new_number),
            frozenset(naming[curve] >> 1 for curve in self.pseudolines),
            self.renamed_infinity(naming),
            self.directed,
        )

    def inflated(self, lines: frozenset[int]) -> Self:
        """The cycles with a thin double pseudoline for each of these pseudolines, which must avoid all vertices."""

        def parts(vertex: Vertex) -> list[Vertex]:
            return [(crossing,) for crossing in vertex] if curve_of(vertex[0]) in lines else [vertex]

        cycles = tuple(normal(part for vertex in cycle for part in parts(vertex)) for cycle in self.cycles)
        return replace(self, cycles=cycles, pseudolines=self.pseudolines - lines)

    def on(self, curves: Iterable[int]) -> Self:
        """The cycles of some of the curves, given by number. A mark without its host is a pseudoline."""
        new = {curve: number for number, curve in enumerate(sorted(curves))}
        cycles = tuple(
            from_positions(
                (4 * number + phase, self.places[curve][4 * other + phase])
                for other, number in new.items()
                if 4 * other in self.places[curve]
                for phase in range(4)
            )
            for curve in new
        )
        infinity = self.infinity and face_name({new[j] for j in self.infinity if j in new}, len(new))
        pseudolines = frozenset(new[curve] for curve in self.pseudolines if curve in new)
        return type(self)(tuple(self.names[i] for i in new), cycles, pseudolines, infinity, self.directed)


def face_name(against: Iterable[int], curves: int) -> frozenset[int]:
    """A set of curves or its complement, whichever lacks curve 0: reversing either gives the same face."""
    chosen = frozenset(against)
    return frozenset(range(curves)) - chosen if 0 in chosen else chosen


def numbered(order: int, marked: bool = False) -> tuple[int, ...]:
    """The usual names: 1 to `order`, then the mark's."""
    return (*range(1, order + 1), MARK) if marked else tuple(range(1, order + 1))
