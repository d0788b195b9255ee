"""Loops that close, against the exact dual of the polygons that they give."""

from collections import Counter
from dataclasses import replace
from itertools import islice
from random import Random

import numpy as np
import pytest
from scipy.sparse import coo_array
from support import discs
from support.realizations import checked, finish

from chiro import Arrangement, arrangements, data, dual, realize
from chiro.model.faces import outer_faces
from chiro.realization.closing.lines import tangents
from chiro.realization.closing.loops import Loops
from chiro.realization.closing.newton import Newton
from chiro.realization.closing.sparse import SparseSystem
from chiro.realization.numerical.conditions import Conditions
from chiro.realization.polygons.body_search import by_shrinking, closed_bodies
from chiro.realization.polygons.shrinking import disjoint_ones, knots, shrunk, sparing_infinity
from chiro.realization.polygons.tidying import faces_for_infinity, seen_from
from chiro.runtime.errors import Deadline

CRAMPED = (
    "1: +2 +9 +8 +10 -10 -9 +7 +2 -3 -5 -8 +3 -2 -9 -8 +6 +6 +5 +4 +7 +4 -10 +10 +9 -7 -2 +3 +5 +8 -3 -6 -6 -5 -4 -4 "
    "-7; 2: +1 +1 +5 +10 +8 -10 +3 +8 -8 -3 -1 -6 -6 -5 -4 -4 -7 -1 -5 -8 -10 +9 -9 -9 -3 > +7 +3 +6 +6 +5 +4 +4 +7 "
    "+9 +10 -7; 3: +1 +1 +10 +9 -9 -10 +4 +4 +5 -5 +7 -7 -4 -4 -5 -8 -1 -1 -2 -8 -9 -10 -2 +6 +6 -6 -6 -7 +2 +7 +10 "
    "+9 +8 +2 +8 +5; 4: +1 +2 +9 -7 +8 +1 +7 +10 +2 -9 -10 -3 +5 -5 +3 -8 +6 +6 -1 -2 -9 +7 -7 -8 -1 -10 -2 +9 +10 +3 "
    "-5 +5 -3 +8 -6 -6; 5: +1 +1 +10 -10 +3 -8 +6 +6 -1 -2 -9 +7 -7 -8 -1 -10 -2 +9 +10 +3 +4 +4 -4 -4 -3 -6 -7 +8 -6 "
    "+2 +9 +8 -9 +7 +2 -3; 6: +1 +2 +9 +8 +1 +10 +2 +3 -3 -9 -10 -5 +7 -8 -7 -4 -4 -5 -1 -2 -9 -8 -1 -10 -2 -3 +3 -7 "
    "+9 +10 +8 +5 +7 +4 +4 +5; 7: +1 +2 +9 +4 +4 +5 -5 -4 +8 +1 -4 +10 +2 -9 -10 -2 -1 -1 -5 -8 -10 -8 -9 -3 -2 +3 +6 "
    "+9 +10 +5 +6 +3 -3 +8 -6 -6; 8: +1 +6 +6 +5 +4 +7 +4 +1 +5 +9 -7 +10 -2 -10 +3 -1 -1 -3 -5 -4 -4 -7 -6 -5 -6 +2 "
    "+9 -10 -9 +7 +10 -3 +2 -2 +3 -9; 9: +1 +6 +6 +5 +4 +4 +7 +1 +5 +8 +10 +2 -2 -8 -10 -8 -5 -1 -1 -10 -2 -7 +3 -3 "
    "-4 -4 -5 -6 -7 -6 +2 +7 +10 -3 +3 +8; 10: +1 +1 -1 -1 +9 -2 -7 +3 +5 -5 -3 -4 -4 -5 -6 -7 -6 +2 +9 +8 -9 +7 +8 "
    "+2 -8 -2 -8 -9 -3 +3 +6 +6 +5 +4 +4 +7 "
)  # fmt: skip


def closed(one, seed=0, shrinking=()):
    return finish(by_shrinking(lambda cycles: closed_bodies(cycles, Random(seed), 400), one, shrinking, Deadline()))


def in_the_plane(some):
    return [seen_from(one, face) for one in some for face in faces_for_infinity(one)]


def test_closed_loops_give_polygons_with_the_right_dual():
    some = in_the_plane([*arrangements(3), *arrangements(4, sample=12), *arrangements(3, non_simple=True)])
    kinds = Counter()
    for choice, one in enumerate([*some[::2], discs(6).in_plane()]):
        plain, loops = replace(one, infinity=None, directed=False), Loops.of(one, choice)
        bodies = closed(one, choice)
        assert dual(bodies) == plain
        checked(plain, bodies)
        kinds.update(tie=not one.simple, digon=bool(loops.vanishing), digon_at_infinity=[] in loops.stops, all=1)
    assert all(0 < kinds[kind] < kinds["all"] for kind in ("tie", "digon", "digon_at_infinity"))


def test_either_corner_of_a_digon_at_infinity_may_be_cut_off():
    digons = [one for one in in_the_plane(arrangements(3)) if [] in Loops.of(one, 0).stops]
    seeds = {Random(seed).getrandbits(1): seed for seed in range(9)}
    assert digons and len(seeds) == 2
    for one in digons:
        assert Loops.of(one, 0).joints != Loops.of(one, 1).joints
        assert [dual(closed(one, seed)).cycles for seed in seeds.values()] == [one.cycles] * 2


def test_knots_are_shrunk_unless_the_face_at_infinity_would_go():
    left_out = 0
    for one in in_the_plane(arrangements(4, sample=30)):
        spared = sparing_infinity(one, knots(one))
        assert spared == [knot for knot in knots(one) if frozenset() in outer_faces(shrunk(one, [knot]))]
        assert dual(closed(one, 0, disjoint_ones(spared))).cycles == one.cycles
        left_out += len(list(knots(one))) - len(spared)
    assert left_out


def test_the_slopes_are_those_of_the_errors():
    newton, chance = Newton(Loops.of(discs(5).in_plane(), 0)), np.random.default_rng(0)
    values, step = newton._start() + 1e-3 * chance.normal(size=newton._size), 1e-7 * chance.normal(size=newton._size)
    errors, slopes, _ = newton._linearized(values)
    expected = coo_array((slopes, (newton._rows, newton._columns))) @ step
    assert newton._errors(values + step) - errors == pytest.approx(expected, rel=1e-3, abs=1e-10)


@pytest.mark.parametrize("is_careful", [False, True])
def test_a_sparse_system_is_solved_as_the_dense_one_is(is_careful):
    chance = np.random.default_rng(0)
    pairs = chance.integers(30, size=(2, 60))
    rows, columns = np.hstack([pairs, pairs[::-1], [range(30)] * 2])
    system = SparseSystem(rows, columns, 10)
    for _ in range(2):
        entries, right_side = np.append(np.tile(chance.random(60), 2), [9] * 30), chance.random(30)
        assert system.factor(entries, is_careful)
        dense = coo_array((entries, (rows, columns))).toarray()
        assert system.solve(right_side) == pytest.approx(np.linalg.solve(dense, right_side))
    assert not system.factor(0 * entries, is_careful)


def test_a_false_solution_gives_no_tangents():
    newton = Newton(loops := Loops.of(one := discs(4).in_plane(), 0))
    solution = finish(newton.attempt(400, np.random.default_rng(0)))
    assert tangents(Conditions.of(one), loops, solution)
    assert tangents(Conditions.of(one), loops, solution._replace(angles=solution.angles[::-1])) is None


@pytest.mark.slow
def test_the_loops_of_an_arrangement_without_bodies_stay_open():
    refuted = in_the_plane(islice(map(Arrangement.parse, data.lines("not-realizable-5.txt")), 0, None, 4))[:2]
    assert [closed(one) for one in refuted] == [None, None]


@pytest.mark.slow
def test_a_cramped_model_of_the_solver_gets_bodies():
    bodies = realize(one := Arrangement.parse(CRAMPED), time_limit=120)
    assert dual(bodies) == one
    checked(one, bodies)
