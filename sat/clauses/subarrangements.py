"""Literals for the subarrangements that are isomorphic to a pattern."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations
from math import comb, factorial

from chiro.model.cycles import SideCycles
from chiro.model.subarrangements import Patterns
from chiro.model.triple_types import TripleType, namings, type_of
from chiro.sat.clauses.builder import Builder
from chiro.sat.clauses.encoding import require_room

Labelling = tuple[tuple[tuple[int, int, int], TripleType], ...]
"""The type of each three curves, which determine the arrangement."""


def forming(builder: Builder, patterns: Patterns, among: Sequence[int]) -> Iterator[list[int]]:
    """For each way in which some of these curves can form one of the patterns, literals that hold just then."""
    for pattern in sorted(patterns, key=str):
        for labelling in occurrences(pattern, among, builder.non_simple):
            builder.encoding.deadline.check()
            if len(labelling) == 1:
                yield builder.type_literals(*labelling[0])
            else:
                yield [builder.encoding.all_of(builder.type_literals(*typed)) for typed in labelling]


def occurrences(pattern: SideCycles, among: Sequence[int], non_simple: bool) -> Iterator[Labelling]:
    """All ways in which some of these curves can form the pattern.

    If the pattern has a face at infinity, all curves run the same way around it.
    """
    size = pattern.order
    if size > len(among) or pattern.pseudolines or not (non_simple or pattern.simple):
        return
    require_room(comb(len(among), size) * (factorial(size) << size) * comb(size, 3), f"a pattern of {size} curves")
    allowed = (naming for naming in namings(size) if not (pattern.directed and any(entry % 2 for entry in naming)))
    kept = {replace(one, infinity=None) for one in map(pattern.renamed, allowed) if not one.infinity}
    triples = list(combinations(range(size), 3))
    labellings = [[type_of(one, *triple) for triple in triples] for one in sorted(kept, key=lambda one: one.cycles)]
    for curves in combinations(among, size):
        yield from (tuple(zip(combinations(curves, 3), types, strict=True)) for types in labellings)
