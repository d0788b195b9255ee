"""Looking for patterns among the subarrangements of tables.

A pattern of up to four curves is stored under all its namings, so a subarrangement is looked up as it stands. A larger
one has too many namings, and both sides are put in canonical form.
"""

from collections.abc import Mapping
from itertools import combinations
from typing import NamedTuple

import numpy as np

from chiro.enumerate.representation.bits import BitSets, below, has, mask_of, without_lowest
from chiro.enumerate.representation.canonical_labelling import label
from chiro.enumerate.representation.classes import AGAINST, TABLE, Classes, renamed_face
from chiro.enumerate.representation.faces import face_name
from chiro.enumerate.representation.tables import (
    ABSENT,
    PHASES,
    Namings,
    Table,
    Tables,
    around,
    check_table,
    new_tables,
    rename,
    to_table,
)
from chiro.enumerate.representation.workspace import Workspace, new_workspace
from chiro.enumerate.selecting.lookup import Lookup, new_lookup, value_of
from chiro.model.cycles import SideCycles
from chiro.model.subarrangements import infinity_symbol
from chiro.model.triple_types import namings
from chiro.runtime.jit import CHECKING, Integers, count_bits, inline, lean_kernel, lowest_bit, unsigned

_MOST_CURVES_NAMED = 4
_MOST_NAMED = 1 << 22
"""The most tables that are stored for patterns under all their namings."""

_PLAIN, _MOBIUS, _ACYCLIC = range(3)


class Catalogue(NamedTuple):
    """Patterns of one order, and with one kind of face at infinity or none, each with a set of bits."""

    known: Lookup
    """The tag is the set of curves that run against the face at infinity."""
    infinity: int
    canonical: bool

    @property
    def needs_face(self) -> bool:
        return self.infinity != _PLAIN

    @property
    def order(self) -> int:
        return int(self.known.tables.shape[1])

    def found_in(
        self, tables: Tables, classes: Classes, pseudoline_mask: int, among: int, including: int = 0
    ) -> BitSets:
        """For each class, the bits of the patterns on some of the first `among` curves, `including` a set of them."""
        subsets = map(mask_of, combinations(range(among), self.order))
        return self.found_on(tables, classes, pseudoline_mask, [one for one in subsets if one & including == including])

    def found_on(self, tables: Tables, classes: Classes, pseudoline_mask: int, subsets: list[int]) -> BitSets:
        """Likewise, on one of these sets of curves."""
        found, room = np.zeros(len(classes), np.int64), (new_tables(2, self.order), new_workspace(self.order))
        _find_patterns(self, tables, classes, pseudoline_mask, np.array(subsets, np.int64), *room, found)
        return found


def named_catalogue(cycles: SideCycles) -> Catalogue:
    """Of one pattern, under its own names and orientations alone."""
    return Catalogue(new_lookup(to_table(cycles)[None], np.zeros(1, np.int64), np.ones(1, np.int64)), _PLAIN, False)


def catalogues(patterns: Mapping[SideCycles, int]) -> list[Catalogue]:
    alike: dict[tuple[int, str], list[SideCycles]] = {}
    for pattern in patterns:
        alike.setdefault((pattern.order, infinity_symbol(pattern)), []).append(pattern)
    found = []
    for (order, symbol), some in sorted(alike.items(), key=lambda item: item[0]):
        infinity, work = ["", "*", ">"].index(symbol), new_workspace(order)
        every = np.array(namings(order) if order <= _MOST_CURVES_NAMED else [])
        canonical = not 0 < len(every) * len(some) <= _MOST_NAMED
        tables, tags, values = [], [], []
        for pattern in some:
            table = to_table(pattern)
            ways = work.namings[: label(table, mask_of(pattern.pseudolines), work)] if canonical else every
            tables.append(new_tables(len(ways), order))
            tags.append(np.empty(len(ways), np.int64))
            values.append(np.full(len(ways), patterns[pattern]))
            _images(table, mask_of(pattern.infinity or ()), infinity, ways, tables[-1], tags[-1])
        known = new_lookup(np.concatenate(tables), np.concatenate(tags), np.concatenate(values))
        found.append(Catalogue(known, infinity, canonical))
    return found


@inline
def _tag(against: int, infinity: int, curves: int) -> int:
    return 0 if infinity == _PLAIN else face_name(against, curves) if infinity == _MOBIUS else against


@lean_kernel
def _images(table: Table, against: int, infinity: int, ways: Namings, images: Tables, tags: Integers) -> None:
    for number in range(len(ways)):
        rename(table, ways[number], images[number])
        tags[number] = _tag(renamed_face(against, ways[number]), infinity, len(table))


@inline
def _within(mask: int, subset: int) -> int:
    """A set of curves, as a subarrangement numbers them."""
    found = number = 0
    while subset:
        found, number, subset = found | has(mask, lowest_bit(subset)) << number, number + 1, without_lowest(subset)
    return found


@lean_kernel
def restrict(table: Table, subset: int, part: Table) -> None:
    """Writes the table of a set of curves, which holds no mark. Each cycle starts at its least crossing."""
    rows, crossings = subset, PHASES * len(part)
    for row in range(len(part)):
        curve, rows = lowest_bit(rows), without_lowest(rows)
        kept, columns = 0, subset  # the places that are still vertices
        for other in range(len(part)):
            first, columns = PHASES * lowest_bit(columns), without_lowest(columns)
            for phase in range(PHASES):
                place = part[row, PHASES * other + phase] = table[unsigned(curve), unsigned(first + phase)]
                kept |= 0 if other == row else 1 << place
        length, origin = count_bits(kept), count_bits(kept & below(part[row, 0 if row else PHASES]))
        for crossing in range(crossings):
            place = part[row, crossing]
            part[row, crossing] = (
                ABSENT if place == ABSENT else around(count_bits(kept & below(place)) - origin, length)
            )
        part[row, crossings] = length
    if CHECKING:
        check_table(part)


@lean_kernel
def _find_patterns(
    catalogue: Catalogue, tables: Tables, classes: Classes, pseudoline_mask: int, subsets: BitSets, parts: Tables,
    work: Workspace, found: BitSets,
) -> None:  # fmt: skip
    for row in range(len(classes)):
        if row and catalogue.infinity == _PLAIN and classes[row, TABLE] == classes[row - 1, TABLE]:
            found[row] = found[row - 1]
            continue
        for subset in subsets:
            part, against = parts[0], _within(classes[row, AGAINST], subset)
            restrict(tables[classes[row, TABLE]], subset, part)
            if catalogue.canonical:
                label(part, _within(pseudoline_mask, subset), work)
                rename(part, work.namings[0], parts[1])
                part, against = parts[1], renamed_face(against, work.namings[0])
            found[row] |= value_of(catalogue.known, part, _tag(against, catalogue.infinity, len(part)), 0)
