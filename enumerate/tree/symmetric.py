"""The arrangements of double pseudolines that have symmetries, found without visiting the others.

A group that is not trivial has an element of prime order. Either that element keeps some curve, and is then a
symmetry of the others as well, or it moves every curve. On five curves it then turns all five in one cycle.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache, partial
from itertools import combinations

import numpy as np

from chiro.enumerate.insertion.assembly import assemble
from chiro.enumerate.insertion.crossing_automaton import Automaton, crossing_automaton
from chiro.enumerate.insertion.curve_insertion import Paths, SiteOrbits, paths
from chiro.enumerate.insertion.dual_graph import SITES
from chiro.enumerate.representation.canonical_labelling import group_of, label
from chiro.enumerate.representation.tables import (
    PHASES,
    NamingRow,
    Table,
    Tables,
    compare,
    from_table,
    new_number,
    new_tables,
    rename,
    to_table,
)
from chiro.enumerate.representation.workspace import Workspace, new_workspace
from chiro.model.cycles import Naming, curve_of, numbered, renamed, twin
from chiro.model.symmetry import compose, inverse
from chiro.model.triple_map import TripleMap
from chiro.model.triple_types import all_types, namings, spelled, type_of
from chiro.recognition.reconstruction import NoArrangement, reconstruct
from chiro.runtime.jit import Integers, kernel

_NO_CURVE = -1


def powers(element: Naming) -> frozenset[Naming]:
    found = [element]
    while (following := compose(found[-1], element)) != element:
        found.append(following)
    return frozenset(found)


def kept_extensions(base: Table, automaton: Automaton, element: Naming) -> Iterator[Tables]:
    """The tables of the extensions whose new curve a symmetry of the base maps to itself."""
    for batch in paths(automaton, len(base), _site_orbits(base, powers(element))):
        yield _those_kept(base, automaton, batch, np.array(element))


def _site_orbits(base: Table, group: frozenset[Naming]) -> SiteOrbits:
    """The `orbits` that `paths` takes."""
    cycles = from_table(base, numbered(len(base)))
    places, orbits = base.tolist(), np.zeros((SITES * len(base), 2), np.int64)

    def vertex(curve: int, crossing: int) -> int:
        tied = cycles.cycles[curve][cycles.places[curve][crossing]]
        sites = (SITES * curve_of(other) + 2 * places[curve_of(other)][twin(curve, other)] for other in tied)
        return int(min(SITES * curve + 2 * places[curve][crossing], *sites))

    def edge(curve: int, crossing: int, backward: int) -> int:
        return int(SITES * curve + 2 * ((places[curve][crossing] - backward) % places[curve][-1]) + 1)

    for curve, cycle in enumerate(cycles.cycles):
        for crossing, *tied in cycle:
            images = [(g[curve] // 2, renamed(crossing, curve, g), g[curve] % 2) for g in group]
            vertices, edges = {vertex(*image[:2]) for image in images}, {edge(*image) for image in images}
            orbits[vertex(curve, crossing)] = min(vertices), len(vertices) * (len(tied) + 2)
            orbits[edge(curve, crossing, 0)] = min(edges), len(edges)
    return orbits


@kernel
def _those_kept(base: Table, automaton: Automaton, batch: Paths, element: NamingRow) -> Tables:
    new = len(base)
    kept_tables = np.empty((len(batch), new + 1, PHASES * (new + 1) + 1), np.int8)
    child, image = np.empty((2, new + 1, PHASES * (new + 1) + 1), np.int8)
    along, identity, naming = np.empty((new, PHASES), np.int64), 2 * np.arange(new + 1), np.empty(new + 1, np.int64)
    for curve in range(new):
        naming[curve] = element[curve]
    kept = 0
    for path in batch:
        assemble(base, 0, automaton.arcs, automaton.reference, path, along, child)
        rename(child, identity, kept_tables[kept])
        for backward in range(2):
            naming[new] = 2 * new + backward
            rename(child, naming, image)
            if compare(image, kept_tables[kept]) == 0:
                kept += 1
                break
    return kept_tables[:kept]


def searches(bases: Tables, ties: bool = False) -> list[Callable[[], Tables]]:
    """Functions that together give one table for each class of order 5 with symmetries, given all of order 4."""
    chunks = (bases[first : first + 64] for first in range(0, len(bases), 64))
    return [*(partial(keeping_a_curve, chunk, ties) for chunk in chunks), partial(turning_all_five, bases, ties)]


def keeping_a_curve(bases: Tables, ties: bool = False) -> Tables:
    """One table for each class in which a symmetry keeps some curve, and which belongs to one of these bases.

    A class belongs to the base that is left without the first, in canonical order, of the curves that are kept.
    """
    new = bases.shape[1]
    work, found = new_workspace(new), [new_tables(0, new + 1)]
    for base in bases:
        if len(group := group_of(base, 0, work)) > 1:
            automaton = crossing_automaton(base, ties=ties)
            for element in _of_prime_order([tuple(element) for element in group.tolist()]):
                found.extend(kept_extensions(base, automaton, element))
    return _distinct(_canonical_forms(np.concatenate(found), new, new_workspace(new + 1)))


def _of_prime_order(group: list[Naming]) -> Iterator[Naming]:
    """A generator of each subgroup of prime order, up to conjugacy: conjugates keep isomorphic extensions."""
    seen: set[Naming] = set()
    for element in group[1:]:
        cyclic = powers(element)
        if element not in seen and all(len(cyclic) % divisor for divisor in range(2, len(cyclic))):
            seen.update(compose(compose(inverse(other), power), other) for other in group for power in cyclic)
            yield element


@kernel
def _canonical_forms(tables: Tables, wanted: int, work: Workspace) -> Tables:
    """The forms of those tables in which `wanted` is the first curve that a symmetry keeps, or is in its orbit."""
    forms, count = np.empty_like(tables), 0
    for table in tables:
        symmetries = label(table, 0, work)
        first, belongs = len(table), wanted == _NO_CURVE
        for curve in range(len(table)):  # two namings differ by an automorphism
            for k in range(1, symmetries):
                if new_number(work.namings[k, curve]) == new_number(work.namings[0, curve]):
                    first, belongs = min(first, new_number(work.namings[0, curve])), False
        for k in range(0 if wanted == _NO_CURVE else symmetries):
            belongs |= new_number(work.namings[k, wanted]) == first
        if belongs:
            rename(table, work.namings[0], forms[count])
            count += 1
    return forms[:count]


def _distinct(tables: Tables) -> Tables:
    size = tables.shape[1] * tables.shape[2]
    distinct = np.unique(tables.reshape(-1, size).view(f"V{size}"))
    return distinct.view(np.int8).reshape(-1, *tables.shape[1:])


def turning_all_five(bases: Tables, ties: bool = False) -> Tables:
    """One table for each class of order 5 with symmetries of which none keeps a curve, given all of order 4."""
    tables = np.concatenate([new_tables(0, 5), *kept_by_the_shift(bases, ties)])
    return _distinct(_canonical_forms(tables, _NO_CURVE, new_workspace(5)))


def kept_by_the_shift(bases: Tables, ties: bool = False) -> Iterator[Tables]:
    """The arrangements that the shift 0, 1, 2, 3, 4 keeps. The types of 012 and 013 decide all their triples.

    A symmetry of order 5 can be made that shift, by renaming and reversing curves.
    """
    triples = list(combinations(range(4), 3))
    arrangements = (from_table(base, numbered(4)) for base in bases)
    types = np.array([[type_of(a, *triple).number for triple in triples] for a in arrangements])
    seeds = set()
    for naming in namings(4):
        image = dict(_moved(triple, types[:, column], naming, ties) for column, triple in enumerate(triples))
        shifted_013 = _moved((0, 1, 3), image[0, 1, 3], (4, 6, 8, 0, 2), ties)[1]
        fits = (image[0, 1, 2] == image[1, 2, 3]) & (image[0, 2, 3] == shifted_013)
        seeds |= set(zip(image[0, 1, 2][fits].tolist(), image[0, 1, 3][fits].tolist(), strict=True))
    kinds = all_types()
    shifts = [tuple(2 * ((curve + steps) % 5) for curve in range(5)) for steps in range(5)]
    for seed in sorted(seeds):
        given = zip(((0, 1, 2), (0, 1, 3)), seed, strict=True)
        moved = (_moved(triple, np.array(number), shift, ties) for triple, number in given for shift in shifts)
        with suppress(NoArrangement):
            yield to_table(reconstruct(TripleMap({triple: kinds[number] for triple, number in moved})))[None]


def _moved(
    triple: tuple[int, ...], types: Integers, naming: Naming, ties: bool
) -> tuple[tuple[int, int, int], Integers]:
    """Where a naming takes a triple, and the numbers of its types there."""
    i, j, k = target = sorted(naming[curve] // 2 for curve in triple)
    local = tuple(2 * target.index(naming[curve] // 2) + naming[curve] % 2 for curve in triple)
    return (i, j, k), _action(local, ties)[types]


@cache
def _action(naming: Naming, ties: bool) -> Integers:
    return np.array([spelled(kind.name, compose(kind.spelling, naming)).number for kind in all_types(ties)])
