"""The questions about bodies, held against real polygons and points."""

import random
from itertools import combinations, permutations, product

import pytest
from support import plain_plane as plain

import chiro


def families(count):
    """Bodies in general position, bodies with ties, and both with points among them."""
    kinds = [(1000, 0), (7, 0), (1000, 0.4), (6, 0.4)]
    return [plain.random_bodies(2 + seed % 6, seed, *kinds[seed // 6 % 4]) for seed in range(count)]


def random_question(names, chance):
    some = chance.sample(names, chance.randint(1, min(len(names), 5)))
    a, b = sorted(chance.choices(range(len(some) + 1), k=2))
    return some[:a], some[a:b], some[b:], chance.random() < 0.6


@pytest.mark.parametrize(
    "count", [24, pytest.param(120, marks=pytest.mark.slow), pytest.param(480, marks=pytest.mark.exhaustive)]
)
def test_each_word_against_exact_geometry(count):
    seen, chance = set(), random.Random(0)

    def agree(word, found, expected):
        assert found is expected, (word, bodies)
        seen.add((word, found, one.simple))

    for bodies in families(count):
        one, lines, names = plain.arrangement_of(bodies), plain.all_lines(bodies), list(bodies)
        for question in (random_question(names, chance) for _ in range(60)):
            left, right, cutting, ordered = question
            agree("has_line", one.has_line(*question), plain.has_line(lines, *question))
            agree("separable", one.separable(left, right), plain.has_line(lines, left, right))
            agree("transversal", one.has_transversal(cutting, ordered), plain.has_line(lines, (), (), cutting, ordered))
            among = left + right + cutting
            agree("on_hull", one.on_hull(among[0], among), plain.on_hull(lines, among[0], among))
            agree("convex", one.in_convex_position(among), all(plain.on_hull(lines, body, among) for body in among))
        for left, right, cut in chance.sample(sorted(lines, key=str), min(len(lines), 20)):
            assert one.has_line(left, right, cut, ordered=True)
        for (i, j), phase in product(permutations(names, 2), range(4)):
            agree("is_free", one.is_free(i, (j, phase)), plain.is_free(bodies, i, j, phase))
        for i, j in combinations(names, 2):
            agree("sees", one.sees(i, j), {i, j} in plain.sight(lines))
        assert set(map(frozenset, one.visibility_graph().edges)) == plain.sight(lines)
        assert sorted(one.visibility_graph()) == sorted(names)
        assert one.hull == sum(plain.on_hull(lines, body, names) for body in names)
        assert one.free_bitangents == plain.free_bitangents(bodies)
    assert len(seen) == 7 * 2 * 2, "each word is true and false, with ties and without"


def test_a_mark_changes_no_answer():
    for marked in chiro.arrangements(3, marked=True, plane=True, sample=40):
        bare = marked.on(range(3))
        assert (marked.hull, marked.free_bitangents) == (bare.hull, bare.free_bitangents)
        assert marked.visibility_graph().edges == bare.visibility_graph().edges
        assert [marked.is_free(1, (2, p)) for p in range(4)] == [bare.is_free(1, (2, p)) for p in range(4)]
        assert marked.has_line([1], [], [2, 3], True) == bare.has_line([1], [], [2, 3], True)


@pytest.mark.slow
def test_a_hundred_bodies():
    row = chiro.dual([(10 * k, k * k % 7 / 7, 3 + k % 5 / 50) for k in range(100)], plane=True)
    assert row.has_transversal(row.names, ordered=True) and not row.has_transversal([1, 3, 2], ordered=True)
    assert row.separable(row.names[:50], row.names[50:]) and not row.separable([2], [1, 3])
    assert row.sees(7, 8) and row.on_hull(100, row.names) and row.free_bitangents >= 4 * 100 - 4


def test_points_see_nothing_and_that_is_told(caplog):
    points = chiro.dual([(0, 0), (5, 1), (2, 7)], plane=True)
    assert not points.visibility_graph().edges and "inflate()" in caplog.text
    assert len(points.inflate().visibility_graph().edges) == 3
