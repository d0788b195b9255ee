"""The 1,086 ways for three numbered and oriented double pseudolines to lie.

The term `C07(5,-2,9)` is the reference arrangement `C07` with its curves 1, 2, 3 renamed 5, 2, 9 and the
second one reversed.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import permutations, product
from typing import Any

from chiro import data
from chiro.model.cycles import Naming, SideCycles
from chiro.model.notation import parse_cycles

Shuffle = tuple[int, ...]
"""How two curves cross a third: the places of the first one's four phases, from 0, then the second one's."""


def shuffle(places: Mapping[int, int], length: int, first: int, second: int) -> Shuffle:
    """The shuffle of two curves on a cycle of this length, whose crossings have these places."""
    start, j, k = places[4 * first], 4 * first, 4 * second
    found = [(places[c] - start) % length for c in (j, j + 1, j + 2, j + 3, k, k + 1, k + 2, k + 3)]
    return tuple(map(sorted(set(found)).index, found))


def shuffles(cycles: SideCycles, i: int, j: int, k: int) -> tuple[Shuffle, Shuffle, Shuffle]:
    """The shuffle on each of three curves, in increasing order, of the other two."""
    places, cycle = cycles.places, cycles.cycles
    return (
        shuffle(places[i], len(cycle[i]), j, k),
        shuffle(places[j], len(cycle[j]), i, k),
        shuffle(places[k], len(cycle[k]), i, j),
    )


@dataclass(frozen=True, eq=False)
class TripleType:
    """An arrangement of the curves 0, 1, 2. Each exists once, and `number` is its place in `all_types`."""

    number: int
    name: str
    spelling: Naming
    cycles: SideCycles
    shuffles: tuple[Shuffle, Shuffle, Shuffle]

    def term(self, names: Sequence[int]) -> str:
        """The term that gives this type to three names, in increasing order."""
        indices = (f"-{names[new >> 1]}" if new & 1 else str(names[new >> 1]) for new in self.spelling)
        return f"{self.name}({','.join(indices)})"

    def __reduce__(self) -> tuple[Any, ...]:
        return spelled, (self.name, self.spelling)


@cache
def references() -> dict[str, SideCycles]:
    """One arrangement for each of the 46 classes, by name, the 13 simple ones first."""
    rows = (line.split("=") for line in data.lines("triple-types.txt"))
    return {name.strip(): parse_cycles([(1, text)]) for name, text in rows}


def namings(curves: int) -> list[Naming]:
    """All signed permutations, those with few reversals first."""
    return [
        tuple(2 * new + sign for new, sign in zip(order, signs, strict=True))
        for signs in sorted(product((0, 1), repeat=curves), key=sum)
        for order in permutations(range(curves))
    ]


@cache
def _tables() -> tuple[dict[tuple[Shuffle, Shuffle, Shuffle], TripleType], dict[tuple[str, Naming], TripleType]]:
    by_shuffles: dict[tuple[Shuffle, Shuffle, Shuffle], TripleType] = {}
    by_spelling = {}
    spellings = namings(3)
    for name, reference in references().items():
        for naming in spellings:
            cycles = reference.renamed(naming)
            key = shuffles(cycles, 0, 1, 2)
            if key not in by_shuffles:
                by_shuffles[key] = TripleType(len(by_shuffles), name, naming, cycles, key)
            by_spelling[name, naming] = by_shuffles[key]
    return by_shuffles, by_spelling


def all_types(ties: bool = True) -> list[TripleType]:
    """All 1,086 types, or the 216 simple ones, which come first."""
    return [kind for kind in _tables()[0].values() if ties or kind.name.startswith("C")]


def spelled(name: str, naming: Naming) -> TripleType:
    return _tables()[1][name, naming]


def type_of(cycles: SideCycles, i: int, j: int, k: int) -> TripleType:
    """The type of three double pseudolines of an arrangement, in increasing order."""
    return _tables()[0][shuffles(cycles, i, j, k)]
