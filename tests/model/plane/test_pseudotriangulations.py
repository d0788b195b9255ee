"""Pseudo-triangulations from side cycles, held against segments that cross or do not."""

import cmath
import tracemalloc
from itertools import combinations, islice, product

import networkx as nx
import pytest
from support.paths import ROOT
from support.plain_plane import random_shapes

import chiro
from chiro import Arrangement, InputError, data
from chiro.runtime.jobs.runs import Run
from chiro.validation.rebuilding import pseudotriangulations

TRIANGLE = chiro.dual([(0, 0, 1), (9, 0, 1), (4, 8, 1)], plane=True)


def cross(u, v):
    return (u.conjugate() * v).imag


def distance(point, p, q):
    return abs(p + (q - p) * min(1, max(0, ((point - p) / (q - p)).real)) - point) if p != q else abs(p - point)


def do_cross(p, q, r, s):
    return cross(q - p, r - p) * cross(q - p, s - p) < 0 and cross(s - r, p - r) * cross(s - r, q - r) < 0


def bitangent(one, other, phase):
    """Of two bodies that are each some corners and a radius."""
    (ours, r), (theirs, s), side = one, other, 1 if phase in (0, 3) else -1
    for p, q in product(ours, theirs):
        span = q - p if phase < 2 else p - q
        rise = (side * s - r) * (1 if phase < 2 else -1)
        way = span / abs(span) * cmath.exp(-1j * cmath.asin(rise / abs(span)))
        if all(cross(way, x - p) >= 0 for x in ours) and all(side * cross(way, x - q) >= 0 for x in theirs):
            return p - 1j * way * r, q - 1j * way * side * s


def by_segments(bodies):
    free = {}
    for (i, j), phase in product(combinations(bodies, 2), range(4)):
        ends = bitangent(bodies[i], bodies[j], phase)
        if not any(
            distance(x, *ends) < radius or any(do_cross(x, y, *ends) for y in corners)
            for corners, radius in (bodies[k] for k in bodies if k not in (i, j))
            for x in corners
        ):
            free[i, j, phase] = ends
    graph = nx.empty_graph(free)
    graph.add_edges_from((a, b) for a, b in combinations(free, 2) if not do_cross(*free[a], *free[b]))
    return set(map(frozenset, nx.find_cliques(graph)))


def rounded(shapes):
    """A polygon grows by so little that no bitangent passes a corner."""
    return {
        name: ([complex(*one["disc"][:2])], one["disc"][2])
        if "disc" in one
        else ([complex(*p) for p in one["polygon"]], 1e-4)
        for name, one in enumerate(shapes, start=1)
    }


@pytest.mark.parametrize("kinds", [("disc",), ("polygon",), ("disc", "polygon")])
@pytest.mark.parametrize("count", [8, pytest.param(60, marks=pytest.mark.slow)])
def test_against_crossing_segments(kinds, count):
    for seed in range(count):
        shapes = random_shapes(order := 2 + seed % 4, seed, 1000, kinds)
        one = chiro.dual(shapes, plane=True)
        found = list(one.pseudotriangulations())
        assert set(found) == by_segments(rounded(shapes)) and {len(some) for some in found} == {3 * order - 3}
        assert len(found) == len(set(found)) == one.count_pseudotriangulations()


@pytest.mark.parametrize("seed", range(3))
def test_flips_join_those_that_differ_in_one_bitangent(seed):
    one = chiro.dual(random_shapes(4, seed, 1000, ["disc"]), plane=True)
    graph = one.flip_graph()
    near = {frozenset(two) for two in combinations(one.pseudotriangulations(), 2) if len(two[0] - two[1]) == 1}
    assert set(map(frozenset, graph.edges)) == near and nx.is_connected(graph)
    assert all(one.flip(here, *(here - there)) == there for here, there in graph.edges)


def test_small_cases():
    assert TRIANGLE.count_pseudotriangulations() == 14
    assert list(chiro.dual([(0, 0, 1)], plane=True).pseudotriangulations()) == [frozenset()]


def test_listing_needs_no_more_memory_for_more():
    def peak(count):
        listing = chiro.dual(random_shapes(9, 0, 1000, ["disc"]), plane=True).pseudotriangulations()
        tracemalloc.start()
        assert sum(1 for _ in islice(listing, count)) == count
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    assert peak(5000) < peak(50) + 20_000


@pytest.mark.parametrize(
    ("bodies", "plane", "cause"),
    [
        ([(0, 0, 1), (4, 0, 1), (8, 0, 1)], True, "a line touches three"),
        ([(0, 0, 1), (4, 3)], True, "inflate"),
        ([(0, 0, 1), (4, 0, 1)], False, "plane"),
    ],
)
def test_refusals_come_at_once(bodies, plane, cause):
    with pytest.raises(InputError, match=cause):
        chiro.dual(bodies, plane=plane).pseudotriangulations()


def test_what_cannot_be_flipped():
    first, *others = TRIANGLE.pseudotriangulations()
    hull, absent = first.intersection(*others), frozenset.union(*others) - first
    for some, leaving, cause in (
        (first, min(hull), "on the hull"),
        (first, min(absent), "not in this"),
        (first - {min(hull)}, min(first - hull), "no pseudo-triangulation"),
        (first | absent, min(first - hull), "no pseudo-triangulation"),
    ):
        with pytest.raises(InputError, match=cause):
            TRIANGLE.flip(some, leaving)


def recorded():
    return {
        text: int(count) for text, count in (line.split("  # ") for line in data.lines("pseudotriangulations-4.txt.gz"))
    }


def test_the_recorded_extremes_have_bodies_with_so_many_and_stand_in_the_manual():
    counts = recorded()
    least, most = min(counts.values()), max(counts.values())
    assert f"The {len(counts):,} simple classes of order 4 in the plane have from {least} to {most}" in (
        ROOT / "docs" / "plane.md"
    ).read_text(encoding="utf-8")
    for text in (min(counts, key=counts.get), max(counts, key=counts.get)):
        bodies = chiro.realize(Arrangement.parse(text))
        assert len(by_segments(rounded(bodies.as_json()["bodies"]))) == counts[text]


@pytest.mark.exhaustive
def test_the_record_is_current():
    ((name, text),) = pseudotriangulations(Run()).items()
    assert text == data.text(name)
