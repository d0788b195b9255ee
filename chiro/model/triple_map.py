"""Triple maps: a type for some or all triples of indices. Those of arrangements are the chirotopes."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import combinations
from math import comb
from types import MappingProxyType
from typing import Any

from chiro.model import upward
from chiro.model.cycles import SideCycles
from chiro.model.triple_types import TripleType, type_of
from chiro.runtime import limits
from chiro.runtime.arguments import wholes, wrong_type
from chiro.runtime.errors import InputError

Triple = tuple[int, int, int]
"""Three names in increasing order."""


class TripleMap:
    """A type for each of some triples of indices. It is immutable and hashable, and prints as terms.

    >>> triples = TripleMap.parse("C04(1,2,3) C07(1,-4,2)")
    >>> triples.names, len(triples), triples.complete
    ((1, 2, 3, 4), 2, False)
    >>> triples[3, 1, 2], next(triples.missing())
    ('C04(1,2,3)', (1, 3, 4))
    """

    def __init__(self, types: Mapping[Triple, TripleType], names: Iterable[int] = ()) -> None:
        self._types = dict(types)
        self._names = tuple(sorted({*names}.union(*types)))

    @classmethod
    def parse(cls, text: str) -> "TripleMap":
        """The map in a text of terms, or the chirotope of an arrangement in any other format.

        Args:
            text: One record.
        """
        triples: TripleMap = upward.parsed_triple_map(text)
        return triples

    @classmethod
    def of(cls, arrangement: SideCycles) -> "TripleMap":
        if arrangement.marked:
            raise InputError("a triple map has no room for a mark")
        if arrangement.pseudolines:
            raise InputError("a triple map describes double pseudolines only; inflate the pseudolines first")
        if arrangement.order > limits.INDICES:
            raise InputError(f"a triple map may have at most {limits.INDICES} indices")
        names = arrangement.names
        triples = combinations(arrangement.curves, 3)
        return cls({(names[i], names[j], names[k]): type_of(arrangement, i, j, k) for i, j, k in triples}, names)

    @property
    def names(self) -> tuple[int, ...]:
        """The indices, in increasing order."""
        return self._names

    @property
    def types(self) -> Mapping[Triple, TripleType]:
        return MappingProxyType(self._types)

    @property
    def complete(self) -> bool:
        """Whether every triple has a type."""
        return len(self) == comb(len(self.names), 3)

    @property
    def simple(self) -> bool:
        """Whether no type has a tie."""
        return all(kind.name.startswith("C") for kind in self._types.values())

    def missing(self) -> Iterator[Triple]:
        """The triples without a type."""
        return (triple for triple in combinations(self.names, 3) if triple not in self._types)

    def restrict(self, names: Iterable[int]) -> "TripleMap":
        """The map on some of the indices.

        Args:
            names: The indices to keep.
        """
        kept = sorted(set(wholes(names)))
        if unknown := set(kept).difference(self.names):
            raise InputError(f"no index is named {min(unknown)}")
        return TripleMap({t: self._types[t] for t in combinations(kept, 3) if t in self._types}, kept)

    def __getitem__(self, indices: Iterable[int]) -> str:
        """The term of three indices, given in any order."""
        i, j, k = sorted(wholes(indices))
        return self._types[i, j, k].term((i, j, k))

    def __contains__(self, indices: Any) -> bool:
        """Whether three indices, given in any order, have a type."""
        if isinstance(indices, str):
            raise wrong_type("three indices", indices)
        return isinstance(indices, Iterable) and tuple(sorted(wholes(indices))) in self._types

    def __iter__(self) -> Iterator[Triple]:
        return iter(sorted(self._types))

    def __len__(self) -> int:
        return len(self._types)

    def __eq__(self, other: Any) -> bool:
        return isinstance(other, TripleMap) and (self.names, self._types) == (other.names, other._types)

    def __hash__(self) -> int:
        return hash((self.names, frozenset(self._types.items())))

    def __str__(self) -> str:
        terms = [self[triple] for triple in self]
        if not terms or len(set().union(*self._types)) < len(self.names):
            terms.insert(0, f"indices({','.join(map(str, self.names))})")
        return " ".join(terms) + "."

    def __repr__(self) -> str:
        return f"TripleMap.parse({str(self)!r})"
