"""The simple arrangements that have symmetries, found without visiting the others.

A group that is not trivial has an element of prime order. Either that element keeps some curve, and is then a
symmetry of the others as well, or it moves every curve. On five curves it then turns all five in one cycle.
"""

from collections.abc import Iterator
from functools import cache
from itertools import combinations

import numpy as np

from chiro import symmetry
from chiro.cycles import Naming, numbered, renamed
from chiro.enumerate.atlas import Atlas, chart
from chiro.enumerate.cells import FLAGS
from chiro.enumerate.labelling import Desk, all_canonical_namings, automorphisms, new_desk
from chiro.enumerate.tables import compare, from_table, new_tables, rename, to_table
from chiro.enumerate.walks import assemble, walks
from chiro.jit import Array, kernel
from chiro.reconstruction import NoArrangement, reconstruct
from chiro.triple_map import TripleMap
from chiro.triple_types import all_types, namings, spelled, type_of


def powers(element: Naming) -> frozenset[Naming]:
    found = [element]
    while (following := symmetry.compose(found[-1], element)) != element:
        found.append(following)
    return frozenset(found)


def kept_extensions(base: Array, atlas: Atlas, element: Naming) -> Iterator[Array]:
    """The tables of the extensions whose new curve a symmetry of the base maps to itself."""
    for batch in walks(atlas, len(base), _edge_orbits(base, powers(element))):
        yield _those_kept(base, atlas, batch, np.array(element))


def _edge_orbits(base: Array, group: frozenset[Naming]) -> Array:
    rows, length = base.tolist(), int(base[0, -1])
    orbits = np.zeros((2 * FLAGS * len(base), 2), np.int64)
    for curve, row in enumerate(rows):
        for crossing in (c for c in range(4 * len(base)) if c >> 2 != curve):  # the edge that leaves it
            images = {
                2 * FLAGS * (g[curve] >> 1) + 2 * (edge % length) + 1
                for g in group
                for edge in [rows[g[curve] >> 1][renamed(crossing, curve, g)] - (g[curve] & 1)]
            }
            orbits[2 * FLAGS * curve + 2 * row[crossing] + 1] = min(images), len(images)
    return orbits


@kernel
def _those_kept(base: Array, atlas: Atlas, batch: Array, element: Array) -> Array:
    new = len(base)
    children = np.empty((len(batch), new + 1, 4 * new + 5), np.int8)
    child, image = np.empty((2, new + 1, 4 * new + 5), np.int8)
    spots, identity, naming = (np.empty((new, 4), np.int64), 2 * np.arange(new + 1), np.empty(new + 1, np.int64))
    for curve in range(new):
        naming[curve] = element[curve]
    kept = 0
    for walk in batch:
        assemble(base, 0, atlas, walk, spots, child)
        rename(child, identity, children[kept])
        for way in range(2):
            naming[new] = 2 * new + way
            rename(child, naming, image)
            if compare(image, children[kept]) == 0:
                kept += 1
                break
    return children[:kept]


def symmetric_of_order_five(bases: Array) -> Array:
    """One table for each class with symmetries, given all classes of order 4."""
    desk, found = new_desk(4), list(_turning_all_five(bases))
    for base in bases:
        group = [tuple(element) for element in automorphisms(base, 0, desk).tolist()]
        of_prime_order = {cyclic: g for g in group[1:] if len(cyclic := powers(g)) in (2, 3)}
        for element in of_prime_order.values():
            found.extend(kept_extensions(base, chart(base), element))
    forms = _canonical_forms(np.concatenate(found), new_desk(5))
    distinct = np.unique(forms.reshape(len(forms), -1).view(f"V{forms[0].size}"))
    return distinct.view(np.int8).reshape(-1, *forms.shape[1:])


@kernel
def _canonical_forms(tables: Array, desk: Desk) -> Array:
    forms = np.empty_like(tables)
    for number in range(len(tables)):
        all_canonical_namings(tables[number], 0, desk)
        rename(tables[number], desk.namings[0], forms[number])
    return forms


def _turning_all_five(bases: Array) -> Iterator[Array]:
    """The arrangements that the shift 0, 1, 2, 3, 4 keeps. The types of 012 and 013 decide all their triples."""
    triples = list(combinations(range(4), 3))
    arrangements = (from_table(base, numbered(4)) for base in bases)
    types = np.array([[type_of(a, *triple).number for triple in triples] for a in arrangements])
    seeds = set()
    for naming in namings(4):
        image = dict(_moved(triple, types[:, column], naming) for column, triple in enumerate(triples))
        shifted_013 = _moved((0, 1, 3), image[0, 1, 3], (4, 6, 8, 0, 2))[1]
        fits = (image[0, 1, 2] == image[1, 2, 3]) & (image[0, 2, 3] == shifted_013)
        seeds |= set(zip(image[0, 1, 2][fits].tolist(), image[0, 1, 3][fits].tolist(), strict=True))
    kinds = all_types()
    shifts = [tuple(2 * ((curve + steps) % 5) for curve in range(5)) for steps in range(5)]
    for seed in sorted(seeds):
        moved = (_moved(t, np.array(n), s) for t, n in zip(((0, 1, 2), (0, 1, 3)), seed, strict=True) for s in shifts)
        try:
            yield to_table(reconstruct(TripleMap({triple: kinds[number] for triple, number in moved})))[None]
        except NoArrangement:
            yield new_tables(0, 5)


def _moved(triple: tuple[int, ...], types: Array, naming: Naming) -> tuple[tuple[int, int, int], Array]:
    """Where a naming takes a triple, and the numbers of its types there."""
    i, j, k = target = sorted(naming[curve] >> 1 for curve in triple)
    local = tuple(2 * target.index(naming[curve] >> 1) + (naming[curve] & 1) for curve in triple)
    return (i, j, k), _action(local)[types]


@cache
def _action(naming: Naming) -> Array:
    return np.array([spelled(kind.name, symmetry.compose(kind.spelling, naming)).number for kind in all_types(False)])
