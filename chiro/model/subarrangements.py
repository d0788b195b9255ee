"""Patterns: the classes that are sought among the subarrangements of an arrangement."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

from chiro.model.cycles import SideCycles
from chiro.model.symmetry import canonical
from chiro.model.triple_map import TripleMap
from chiro.runtime.errors import InputError

Pattern = SideCycles | TripleMap | str | os.PathLike[str]
"""A type such as `"C64"`, the path of a file of arrangements, or an arrangement, its text or its triple map."""

Patterns = frozenset[SideCycles]
"""Some classes, in canonical form. An arrangement contains them if it has a subarrangement in at least one.

A pattern with a face at infinity is compared with that face, and any other without.
"""

Shape = tuple[int, str]
"""The order of a pattern, and its `infinity_symbol`."""


def infinity_symbol(cycles: SideCycles) -> str:
    """`>` for an acyclic arrangement, `*` for a Möbius one, and nothing for a projective one."""
    return "" if cycles.infinity is None else ">" if cycles.directed else "*"


def shapes_of(patterns: Patterns) -> set[Shape]:
    return {(pattern.order, infinity_symbol(pattern)) for pattern in patterns}


def require_infinity(shapes: set[Shape], symbol: str) -> None:
    """Refuses patterns that have a face at infinity, or a way round it, if arrangements with this symbol have none."""
    wanted = {own for _, own in shapes}
    if ">" in wanted and symbol != ">":
        raise InputError("a pattern with > can only be sought in acyclic arrangements, with >: add --plane")
    if "*" in wanted and not symbol:
        raise InputError("a pattern with * can only be sought in arrangements with a face at infinity")


def parts(cycles: SideCycles, shapes: set[Shape], among: Sequence[int]) -> Iterator[SideCycles]:
    """The classes of the subarrangements that have one of these shapes."""
    for order, symbol in shapes:
        whole = replace(cycles, infinity=cycles.infinity if symbol else None, directed=symbol == ">")
        yield from map(canonical, dict.fromkeys(map(whole.on, combinations(among, order))))
