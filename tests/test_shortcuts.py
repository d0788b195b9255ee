"""The faster ways to count, against the general engine."""

import random
from collections import Counter
from fractions import Fraction
from itertools import combinations, product
from math import factorial
from operator import eq

import numpy as np
import pytest
from support import ROOT

from chiro import arrangements, batches, count, dual
from chiro.enumerate.census import census, count_in
from chiro.enumerate.counting import knots, tie_shares
from chiro.enumerate.representation.classes import ALL_VIEWS, SYMMETRIES, TABLE, View
from chiro.enumerate.representation.simple_cycles import find_cycles, new_cycles
from chiro.enumerate.representation.tables import from_table, to_table
from chiro.enumerate.tree.generation_tree import Level
from chiro.enumerate.tree.symmetric import keeping_a_curve
from chiro.model.cycles import numbered, twin
from chiro.model.family import Family
from chiro.runtime.jobs.runs import Run
from chiro.validation.rebuilding import PARTS

pytestmark = pytest.mark.compiles

WAYS = {3: 2, 6: 8, 10: 62}
"""By the vertices of a knot."""


def weights(some, groups):
    classes = np.zeros((len(some), 4), np.int32)
    classes[:, TABLE], classes[:, SYMMETRIES] = range(len(some)), groups
    masses = Counter()
    for (what, order), weight in tie_shares.shares(np.array([to_table(one) for one in some]), classes, True).items():
        masses[what] += Fraction(weight, order * tie_shares.DENOMINATOR)
    return masses


def plain_knots(one):
    """By the definition: a crossing for each pair, consecutive on each curve, and in a disc."""
    for curves in (curves for size in range(3, one.order + 1) for curves in combinations(one.curves, size)):
        windows = []
        for curve in curves:
            twice = [vertex[0] for vertex in one.cycles[curve]] * 2
            runs = (twice[start : start + len(curves) - 1] for start in range(len(twice) // 2))
            windows.append([{(curve, c) for c in run} for run in runs if {c // 4 for c in run} == {*curves} - {curve}])
        for choice in product(*windows):
            knot = set().union(*choice)
            if all((c // 4, twin(curve, c)) in knot for curve, c in knot) and any(
                all((signs[curve] == signs[c // 4]) == (c % 4 in (0, 3)) for curve, c in knot)
                for signs in product((1, -1), repeat=one.order)
            ):
                yield frozenset(knot)


def near_one_line(seed):
    """Five discs that almost touch one line, from either side. So they have a knot of five curves."""
    chance = random.Random(seed)
    radii = [chance.randrange(2000, 4500) for _ in range(5)]
    rows = ([10_000 * k, chance.choice((-r, r)) + chance.uniform(-9, 9), r] for k, r in enumerate(radii))
    return dual([{"disc": row} for row in rows])


def plain_weight(found):
    if not found:
        return Fraction(1)
    first, *others = found
    return plain_weight(others) + plain_weight([k for k in others if not k & first]) / WAYS[len(first) // 2]


@pytest.mark.bounds
@pytest.mark.parametrize("order", [3, 4])
def test_knots_give_the_chirotopes_with_ties(order):
    simple = list(arrangements(order))
    masses = weights(simple, [row for batch in batches(order) for row in batch.automorphisms])
    labellings = factorial(order) * 2**order
    assert masses[tie_shares.ALL] * labellings == count(order, non_simple=True).chirotopes
    assert masses[tie_shares.FULL] * labellings == count(order, non_simple=True, full=True).chirotopes
    mobius = Family(order, non_simple=True, mobius=True)
    assert masses[tie_shares.OUTER] * mobius.labellings == count(order, non_simple=True, mobius=True).chirotopes


def knots_of(table):
    """What the kernel finds: each knot as the curves and crossings of its vertices."""
    vertices, cycles, found = knots.vertex_sets(len(table)), new_cycles(1, len(table))[0], np.empty(64, np.int64)
    find_cycles(table, cycles)
    number = knots.find_knots(table, cycles, vertices, found)
    return [{(i, j) for i, j in np.argwhere(vertices.bit & knot).tolist()} for knot in found[:number]]


@pytest.mark.bounds
def test_the_knots_of_five_curves_are_those_of_the_definition():
    sizes = Counter()
    for one in [*arrangements(5, sample=25), *(near_one_line(seed) for seed in range(15))]:
        found = list(plain_knots(one))
        assert Counter(map(frozenset, knots_of(to_table(one)))) == Counter(found)
        assert weights([one], 1)[tie_shares.ALL] == plain_weight(found)
        sizes.update(len(knot) // 2 for knot in found)
    assert {3, 6, 10} <= {*sizes}


@pytest.mark.parametrize("lines", [4, 5, 6, 7, 8, pytest.param(9, marks=pytest.mark.slow)])
@pytest.mark.bounds
def test_pseudolines_by_face_sizes_and_by_the_general_engine(lines):
    family = Family(0, pseudolines=lines)
    fast, general = (census(family, ALL_VIEWS, Run(), second_route) for second_route in (False, True))
    for view in ({}, {"mobius": True}, {"acyclic": True}):
        variant = Family(0, pseudolines=lines, **view)
        assert count_in(variant, fast) == count_in(variant, general) == count(0, pseudolines=lines, **view)


@pytest.mark.slow
@pytest.mark.parametrize("order", [3, 4])
def test_the_symmetric_search_with_ties_finds_each_class_once(order):
    bases = np.array([to_table(one) for one in arrangements(order - 1, non_simple=True)])
    found = Counter(from_table(table, numbered(order)).canonical() for table in keeping_a_curve(bases, ties=True))
    expected = Counter(
        one.canonical()
        for one in arrangements(order, non_simple=True, automorphisms="2..")
        if any(any(map(eq, element.names, element.images)) for element in one.automorphisms().elements[1:])
    )
    assert found == expected


@pytest.mark.slow
def test_the_symmetric_search_finds_what_a_visit_of_order_five_with_ties_finds():
    bases = list(arrangements(4, non_simple=True, automorphisms="4.."))[::60]
    level, visited = Level("d" * 5, True), set()
    for base in bases[:4]:
        for batch in level.batches([to_table(base)], 1 << View.PROJECTIVE):
            tables = batch.tables[batch.classes[batch.classes[:, SYMMETRIES] > 1, TABLE]]
            visited |= {from_table(table, numbered(5)).canonical() for table in tables[:10]}
    assert any(not one.simple for one in visited)
    for one in sorted(visited, key=str)[:: 1 + len(visited) // 12]:
        parents = {one.on(curves).canonical() for curves in combinations(range(5), 4)}
        tables = keeping_a_curve(np.array(list(map(to_table, parents))), ties=True)
        sought = one.face_sizes
        found = (from_table(table, numbered(5)) for table in tables)
        assert [other.canonical() for other in found if other.face_sizes == sought].count(one) == 1


@pytest.mark.exhaustive
@pytest.mark.parametrize("part", ["order-5-ties", "pseudolines-11"])
def test_the_long_counts_are_current(part):
    ((name, text),) = PARTS[part](Run()).items()
    assert text == (ROOT / "data" / name).read_text()
