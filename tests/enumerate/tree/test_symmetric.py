"""The search for symmetric classes, against a visit of all."""

from collections import Counter
from itertools import combinations
from operator import eq

import numpy as np
import pytest
from support import chiro, database, naive
from support.kernels import labelled_extensions

from chiro import Arrangement, arrangements, batches, count
from chiro.enumerate.insertion.crossing_automaton import crossing_automaton
from chiro.enumerate.representation.classes import SYMMETRIES, TABLE, View
from chiro.enumerate.representation.tables import from_table, to_table
from chiro.enumerate.tree.generation_tree import Level
from chiro.enumerate.tree.symmetric import keeping_a_curve, kept_by_the_shift, kept_extensions
from chiro.model import symmetry
from chiro.model.cycles import numbered
from chiro.validation.published import recorded_counts


@pytest.mark.exhaustive
def test_the_symmetric_classes_of_order_five_are_listed_without_the_others():
    lines = chiro("enumerate", 5, "--automorphisms", "2..").stdout.splitlines()
    assert len(set(lines)) == len(lines) == 181_403_533 - 181_309_787
    visited = [b.arrangement(k) for b in batches(5, shard=(3, 40)) for k in np.flatnonzero(b.automorphisms > 1)]
    assert list(arrangements(5, shard=(3, 40), automorphisms="2..")) == visited
    start = lines.index(str(visited[0]))
    assert lines[start : start + len(visited)] == list(map(str, visited))
    (largest,) = arrangements(5, automorphisms=20)
    assert largest.automorphisms().order == 20
    assert count(5, mobius=True, automorphisms="5..").automorphisms == {5: 7, 8: 9, 10: 3}


@pytest.mark.bounds
@pytest.mark.parametrize("step", [23, pytest.param(5, marks=pytest.mark.slow)])
def test_extensions_that_a_symmetry_keeps(step):
    base = Arrangement.parse("C04(1,2,3)")
    children = [from_table(table, numbered(4)) for batch in labelled_extensions(base) for table in batch.tables]
    for element in symmetry.automorphisms(base)[1:24:step]:
        expected = {c for c in children if c in (c.renamed((*element, 6)), c.renamed((*element, 7)))}
        found = np.concatenate(list(kept_extensions(to_table(base), crossing_automaton(to_table(base)), element)))
        assert {from_table(table, numbered(4)) for table in found} == expected


@pytest.mark.bounds
@pytest.mark.slow
def test_arrangements_with_a_symmetry_of_order_five():
    tables = np.concatenate(list(kept_by_the_shift(np.array([to_table(a) for a in database(4)]))))
    classes = {Arrangement.verified(from_table(table, numbered(5))).canonical() for table in tables}
    recorded = recorded_counts()[0]["automorphisms"]
    assert Counter(map(naive.group_order, list(classes)[:3])).keys() <= {5, 10, 20, 60}
    assert len(classes) == sum(number for order, number in recorded.items() if int(order) % 5 == 0)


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


@pytest.mark.exhaustive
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
