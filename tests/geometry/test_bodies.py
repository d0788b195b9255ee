"""Which polygons are convex, and segments as very thin bodies."""

import random
from collections import Counter
from fractions import Fraction
from itertools import permutations

import pytest
from support import CASES, PAIR

from chiro import Bodies, InputError, dual
from chiro.formats.inputs import as_bodies
from chiro.geometry.bodies import Polygon
from chiro.geometry.transversals import cuts, transversal_lines


def thickened(body, width):
    if "segment" not in body:
        return body
    (a, b), (c, d) = body["segment"]
    x, y, dx, dy = Fraction(a + c, 2), Fraction(b + d, 2), width * (b - d), width * (c - a)
    return {"polygon": [[a, b], [x + dx, y + dy], [c, d], [x - dx, y - dy]]}


def outcome(bodies):
    try:
        return dual(bodies)
    except InputError as error:
        return "overlap" if "touch or overlap" in error.cause else error.cause.rpartition(" ")[2]


def test_segments_on_a_small_grid_are_their_thin_rhombi():
    chance, seen = random.Random(0), Counter()
    grid = [(x, y) for x in range(5) for y in range(5)]
    for _ in range(1500):
        kinds = [{"point": chance.choice(grid)}, {"disc": (*chance.choice(grid), 1)}, None, None, None]
        bodies = [kind or {"segment": chance.sample(grid, 2)} for kind in chance.sample(kinds, chance.choice([2, 3]))]
        found = outcome(bodies)
        seen[found if isinstance(found, str) else found.simple] += 1
        thin = outcome([thickened(body, Fraction(1, 10 ** (6 + k))) for k, body in enumerate(bodies)])
        assert found == thin or (found == "thickened" and thin != "overlap")
        if not isinstance(found, str):
            lines = transversal_lines(family := as_bodies(bodies), found)
            assert len(lines) == found.transversals and all(cuts(line, body) for line in lines for body in family)
    assert seen.keys() == {True, False, "overlap", "thickened"}


def test_segments_across_infinity_and_in_a_row():
    assert str(dual(CASES / "files" / "segments.json")) == PAIR
    assert str(dual([{"segment": [[0, 0], [1, 0]]}, {"segment": [[2, 0], [3, 0]]}])) == PAIR
    across = {"segment": [[5, 0, 1], [5, 0, -1]]}
    assert str(dual([across, {"segment": [[0, 0], [1, 0]]}])) == PAIR
    assert outcome([across, {"segment": [[-9, 1], [-9, -1]]}]) == "overlap"
    with pytest.raises(InputError, match="the line of segment 2 touches bodies 1 and 3"):
        dual([{"point": [0, 0]}, {"segment": [[1, 0], [2, 0]]}, {"disc": [5, 1, 1]}])


def test_a_segment_is_written_back_and_has_two_different_ends():
    family = as_bodies([{"polygon": [[0, 0], [1, 2], [0, 0]]}])
    assert Bodies.parse(str(family)) == family and '"segment"' in str(family)
    for ends, cause in (([[0, 0], [0, 0]], "different points"), ([[0, 0], [1, 0], [2, 1]], "two ends, not 3")):
        with pytest.raises(InputError, match=cause):
            dual([{"segment": ends}])


def accepted(corners):
    try:
        return Polygon(tuple(tuple(map(Fraction, corner)) for corner in corners))
    except InputError:
        return None


def test_only_the_two_cyclic_orders_of_a_polygon_are_convex():
    corners = [(0, 0), (2, 0), (4, 0), (5, 3), (2, 5), (-1, 3)]  # the second is flat
    orders = [(corners[0], *rest) for rest in permutations(corners[1:]) if accepted((corners[0], *rest))]
    assert sorted(orders) == sorted([tuple(corners), (corners[0], *corners[:0:-1])])
    assert len(accepted([*corners, corners[0]]).rays) == 5
    assert not accepted(corners * 2)


def test_a_cone_must_hold_no_line():
    assert not accepted([(1, 0, 0), (0, 1, 0), (-1, 0, 0), (0, 0, 1)])
    assert not accepted([(2, -1, 0), (0, 1, 0), (-2, -1, 0), (0, -1, 5)])


def test_accepted_cones_have_all_corners_inside_all_sides():
    chance, seen = random.Random(0), 0
    for _ in range(6000):
        corners = [[chance.randint(-2, 2) for _ in range(3)] for _ in range(chance.randint(4, 5))]
        if polygon := accepted(corners):
            seen += 1
            for (a, b, c), (d, e, f) in zip(polygon.rays, polygon.rays[1:] + polygon.rays[:1], strict=True):
                assert all((b * f - c * e) * x + (c * d - a * f) * y + (a * e - b * d) * w >= 0 for x, y, w in corners)
    assert seen > 200
