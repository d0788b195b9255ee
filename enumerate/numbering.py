"""The number of an arrangement's class: the inverse of `chiro enumerate --index`."""

from functools import cache, lru_cache

import numpy as np

from chiro.enumerate.listing import Listing
from chiro.enumerate.representation.bits import EVERYTHING
from chiro.enumerate.representation.classes import TABLE, View, presented
from chiro.enumerate.representation.tables import from_table, to_table
from chiro.enumerate.tree.generation_tree import Level, is_tiny, tiny_classes
from chiro.enumerate.tree.locating import Locator, canonical_children
from chiro.model.arrangement import Arrangement
from chiro.model.cycles import numbered
from chiro.model.family import Family
from chiro.runtime.errors import InputError


def family_and_index(arrangement: Arrangement) -> tuple[Family, int]:
    """The family is projective, Möbius or acyclic, as the arrangement is."""
    if not arrangement.simple or arrangement.pseudolines or arrangement.order > 5:
        raise InputError("an index is given only for simple arrangements of up to five double pseudolines")
    has_face, form = arrangement.infinity is not None, arrangement.canonical()
    family = Family(arrangement.order, mobius=has_face and not arrangement.directed, acyclic=arrangement.directed)
    if is_tiny(family):
        return family, [one.canonical() for one in tiny_classes(family)].index(form)
    locator, firsts = _tree(family)
    ((parent, paths),) = locator.paths(to_table(arrangement)[None]).items()
    (batch,) = canonical_children(locator.parents[parent], 1 << View.of(family)).batches(paths)
    shown = presented(batch.tables, batch.classes, 2 * np.arange(family.order), EVERYTHING)
    forms = [
        from_table(t, numbered(family.order), 0, 0 if has_face else None, family.acyclic).canonical() for t in shown
    ]
    return family, firsts[parent] + _first_classes(family, parent)[batch.tables[0].tobytes()] + forms.index(form)


@cache
def _tree(family: Family) -> tuple[Locator, list[int]]:
    """The parents, and the number of the first class of each."""
    parents = Level.of(family).all_parents()
    return Locator(parents), [0, *np.cumsum(Listing(family).sizes(1)).tolist()]


@lru_cache(maxsize=4)
def _first_classes(family: Family, parent: int) -> dict[bytes, int]:
    """For each table under a parent, the number of its first class among the parent's."""
    found, seen = dict[bytes, int](), 0
    for batch in Level.of(family).batches([_tree(family)[0].parents[parent]], 1 << View.of(family)):
        for row, table in enumerate(batch.classes[:, TABLE].tolist(), start=seen):
            found.setdefault(batch.tables[table].tobytes(), row)
        seen += len(batch.classes)
    return found
