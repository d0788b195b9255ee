"""Shrinking knots, and opening them again."""

from collections import Counter
from random import Random

import pytest
from support import database, discs, shuffled, wandered
from support.kernels import knots_of
from support.realizations import checked, finish

from chiro import arrangements, dual
from chiro.enumerate.representation.tables import to_table
from chiro.model.cycles import curve_of
from chiro.model.family import Family
from chiro.realization.polygons.body_search import by_shrinking, rough_bodies
from chiro.realization.polygons.shrinking import disjoint_ones, knots, shrunk
from chiro.runtime.errors import Deadline


def found(one, some):
    return finish(by_shrinking(lambda cycles: rough_bodies(cycles, Random(0), 300), one, some, Deadline()))


@pytest.fixture(scope="module")
def sample():
    return [shuffled(one, seed) for seed, one in enumerate([*database(4)[::400], *arrangements(5, sample=60)])]


def test_the_plain_knots_are_the_compiled_ones(sample):
    for one in sample:
        compiled = [frozenset(v for v in knot if v[0] < curve_of(v[1])) for knot in knots_of(to_table(one))]
        assert Counter(knots(one)) == Counter(compiled)


def test_a_solution_of_the_shrunk_arrangement_opens_to_bodies_with_the_right_dual(sample):
    sizes = Counter()
    for one in [*sample, wandered(Family(6)), discs(6)]:
        some = disjoint_ones(knots(one))
        bodies = found(one, some)
        assert dual(bodies) == one
        checked(one, bodies)
        sizes.update(map(len, some))
    assert sizes.keys() == {3, 6, 10}


@pytest.mark.slow
def test_a_point_on_five_curves_opens_in_all_62_ways():
    from chiro import mutations

    start = next(one for one in arrangements(5, sample=200) if len(next(knots(one))) == 10)
    knot = next(knots(start))
    tied, seen, due = shrunk(start, [knot]), {start}, [start]
    while due:
        for other in mutations(due.pop()):
            if other not in seen and knot in set(knots(other)) and shrunk(other, [knot]) == tied:
                seen.add(other)
                due.append(other)
    assert len(seen) == 62
    assert all(dual(found(one, [knot])) == one for one in seen)
