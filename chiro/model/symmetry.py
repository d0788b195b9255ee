"""Canonical forms and automorphism groups.

A walker who enters a strip along the disc side of some curve can name all curves without being told their
names: in the order met, each oriented to be met with a plus. Isomorphic arrangements offer the same walks, so
the least result is a canonical form, and the walks that reach it differ by the automorphisms.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from chiro.model.cycles import (
    MARK,
    Naming,
    SideCycles,
    curve_of,
    has_minus,
    is_leaving,
    next_phase,
    numbered,
    unchanged,
)
from chiro.model.flags import crossings_beside

Cycles = TypeVar("Cycles", bound=SideCycles)


def canonical(cycles: Cycles, pointed: int | None = None) -> Cycles:
    """The canonical form, on the names from 1, double pseudolines first.

    With a `pointed` curve, isomorphisms must keep that curve, and it comes first among its kind.
    """
    return cycles.renamed(canonical_namings(cycles, pointed)[0], numbered(cycles.order, cycles.marked))


def mirrored(cycles: Cycles) -> Cycles:
    """The class of the mirror image, which has all curves reversed. It differs only in the plane."""
    return canonical(cycles.renamed(tuple(2 * curve + 1 for curve in cycles.curves)))


def renamings(curves: int, reversible: bool) -> list[Naming]:
    """Namings that generate all: an exchange of two curves, a rotation of all, and perhaps the reversal of one."""
    same = unchanged(curves)
    return [(*same[:2][::-1], *same[2:]), (*same[1:], *same[:1]), *([(1, *same[1:])] if reversible and same else [])]


def canonical_namings(cycles: SideCycles, pointed: int | None = None) -> list[Naming]:
    """All namings that give the canonical form: one for each automorphism."""
    if cycles.order < 2:
        ways = (0,) if cycles.directed or not cycles.order else (0, 1)
        return [tuple(2 * curve + way for curve in cycles.curves) for way in ways]
    namings = list(dict.fromkeys(naming_by(cycles, *walk) for walk in _least_walks(cycles, pointed)))
    for number in cycles.curves:
        namings = _least(namings, _cycle_key(cycles, number))
    return _least(namings, lambda naming: sorted(cycles.renamed_infinity(naming) or ()))


def _least(namings: list[Naming], key: Callable[[Naming], Any]) -> list[Naming]:
    if len(namings) == 1:
        return namings
    keys = [key(naming) for naming in namings]
    least = min(keys)
    return [naming for naming, value in zip(namings, keys, strict=True) if value == least]


def _cycle_key(cycles: SideCycles, number: int) -> Callable[[Naming], Any]:
    def key(naming: Naming) -> Any:
        return cycles.renamed_cycle([new >> 1 for new in naming].index(number), naming)

    return key


def _kind(cycles: SideCycles, curve: int) -> int:
    return (curve in cycles.pseudolines) + (cycles.names[curve] == MARK)


def _least_walks(cycles: SideCycles, pointed: int | None) -> list[tuple[int, bool, list[int]]]:
    """The walks with the least sequence of distances from each crossing to the next with the same curve."""
    starts = list(filter(cycles.meets_all, cycles.curves)) if pointed is None else [pointed]
    first_kind = min(_kind(cycles, curve) for curve in starts)
    found = [
        (curve, *least_walks_along(crossings_beside(cycles, curve), cycles.directed))
        for curve in starts
        if _kind(cycles, curve) == first_kind
    ]
    best = min(sequence for _, sequence, _ in found)
    return [(curve, *walk) for curve, sequence, walks in found if sequence == best for walk in walks]


def least_walks_along(crossings: Sequence[int], directed: bool) -> tuple[list[int], list[tuple[bool, list[int]]]]:
    """The least such sequence on one curve. Each walk that has it goes backward or not, and meets some crossings."""
    best: list[int] = []
    walks: list[tuple[bool, list[int]]] = []
    for backward in (False,) if directed else (False, True):
        met = [crossing ^ 1 for crossing in reversed(crossings)] if backward else list(crossings)
        place = {crossing: step for step, crossing in enumerate(met)}
        distances = [2 * ((place[next_phase(c)] - step) % len(met)) + is_leaving(c) for step, c in enumerate(met)]
        least = min(distance for distance in distances if distance % 2 == 0)  # a walk starts by entering a strip
        for step in (step for step, distance in enumerate(distances) if distance == least):
            sequence = distances[step:] + distances[:step]
            if not walks or sequence < best:
                best, walks = sequence, []
            if sequence == best:
                walks.append((backward, met[step:] + met[:step]))
    return best, walks


def naming_by(cycles: SideCycles, start: int, backward: bool, met: list[int]) -> Naming:
    """The names that a walker gives."""
    reverse = {start: backward}
    for crossing in met:
        reverse.setdefault(curve_of(crossing), has_minus(crossing) and not cycles.directed)
    in_order = sorted(reverse, key=lambda curve: _kind(cycles, curve))
    number = {curve: new for new, curve in enumerate(in_order)}
    return tuple(2 * number[curve] + reverse[curve] for curve in cycles.curves)


def compose(first: Naming, then: Naming) -> Naming:
    return tuple(then[new >> 1] ^ (new & 1) for new in first)


def inverse(naming: Naming) -> Naming:
    back = {new >> 1: 2 * curve + (new & 1) for curve, new in enumerate(naming)}
    return tuple(back[curve] for curve in range(len(naming)))


def automorphisms(cycles: SideCycles) -> list[Naming]:
    """The namings that change nothing, the identity first."""
    return _differences(canonical_namings(cycles))


def _differences(namings: list[Naming]) -> list[Naming]:
    back = inverse(namings[0])
    return [compose(naming, back) for naming in namings]


def generators(group: Iterable[Naming]) -> list[Naming]:
    """Elements that generate a group, those of large order first, so that few are needed."""
    chosen: list[Naming] = []
    for element in sorted(group, key=lambda element: (-len(_closure([element])), element)):
        if element not in _closure([unchanged(len(element)), *chosen]):
            chosen.append(element)
    return chosen


def _closure(elements: list[Naming]) -> set[Naming]:
    reached, fresh = set(elements), set(elements)
    while fresh := {compose(one, other) for one in fresh for other in elements} - reached:
        reached |= fresh
    return reached


@dataclass(frozen=True)
class Relabelling:
    """A signed permutation of named curves: `names[k]` goes to `images[k]`, reversed if it is in `reverse`."""

    names: tuple[int, ...]
    images: tuple[int, ...]
    reverse: frozenset[int]

    @classmethod
    def of(cls, names: tuple[int, ...], naming: Naming) -> "Relabelling":
        moves = list(zip(names, naming, strict=False))  # the mark follows its host
        images = tuple(names[new >> 1] for _, new in moves)
        return cls(names, images, frozenset(name for name, new in moves if new & 1))

    def __str__(self) -> str:
        """The signed images of the curves, in the order of their names."""
        signs = ("-" if name in self.reverse else "+" for name in self.names)
        return " ".join(f"{sign}{image}" for sign, image in zip(signs, self.images, strict=True))


@dataclass(frozen=True)
class Group:
    """An automorphism group. It has a length, and iterates over its elements, the identity first."""

    elements: tuple[Relabelling, ...]
    """All automorphisms, the identity first."""
    generators: tuple[Relabelling, ...]
    """Some elements that generate the group."""

    @classmethod
    def of(cls, cycles: SideCycles) -> "Group":
        return cls.from_namings(cycles.names[: cycles.order], canonical_namings(cycles))

    @classmethod
    def from_namings(cls, names: tuple[int, ...], namings: list[Naming]) -> "Group":
        """From the `canonical_namings` of curves with these names."""
        group = _differences(namings)
        return cls(
            tuple(Relabelling.of(names, element) for element in group),
            tuple(Relabelling.of(names, element) for element in generators(group)),
        )

    @property
    def order(self) -> int:
        """The number of elements."""
        return len(self.elements)

    def __len__(self) -> int:
        return self.order

    def __iter__(self) -> Iterator[Relabelling]:
        return iter(self.elements)

    def __repr__(self) -> str:
        return f"<group of order {self.order}, generated by {[str(g) for g in self.generators]}>"
