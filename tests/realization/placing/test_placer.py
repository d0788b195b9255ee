"""Realized bodies stand apart, by distances that share no code with the search."""

import re
from fractions import Fraction
from itertools import combinations
from statistics import median

import numpy as np
import pytest
from support import discs
from support.shapes import random_family

from chiro import Bodies, dual, realizability, realize, verify
from chiro.geometry.bodies import Polygon
from chiro.geometry.shapes import fault_of_shape
from chiro.realization.placing.figures import Figure
from chiro.realization.placing.placer import Placer
from chiro.realization.polygons.clarity import clarity, sizes
from chiro.runtime.errors import Deadline

FOUR = [
    "0 0 1\n5 0 1\n2 7 1\n9 9 2",
    "0 0 9\n20 0 9\n10 16 9\n10 5.7 1",
    "0 0 1\n8 0.1 1\n4 0.5 1\n12 -0.2 3/10",
    "0 0 5\n11 0 5\n5 5 1\n6 -7.3 2",
    "0 0 10\n21 0 10\n10 9 2\n11 -8 1",
]


def sampled_gap(family):
    """The least distance between dense points on two boundaries, as a share of the width."""
    rims = []
    for body in family:
        corners = np.array([complex(x / w, y / w) for x, y, w in body.rays])
        rims.append(np.linspace(corners, np.roll(corners, 1), 120).ravel())
    width = max(np.ptp(part(np.concatenate(rims))) for part in (np.real, np.imag))
    return min(abs(one[:, None] - other).min() for one, other in combinations(rims, 2)) / width


def test_four_bodies_stand_apart_on_a_small_grid():
    gaps = []
    for text in FOUR:
        bodies = realize(arrangement := dual(text, acyclic=True), time_limit=None)
        assert dual(bodies) == arrangement and sizes(bodies).thickness > 0.025
        assert all(x.denominator == 1 and abs(x) < 2000 for body in bodies for corner in body.corners for x in corner)
        gaps.append(sampled_gap(bodies))
        assert sizes(bodies).gap == pytest.approx(gaps[-1], abs=0.002)
    assert min(gaps) > 0.025 and median(gaps) > 0.07


@pytest.mark.parametrize(
    "text",
    ["0 0\n1 1\n2 2\n0 2\n2 0\n9 1", "0 0 1\n4 0 1\n8 0 1\n3 9 2", "0 0 1\n4 1\n9 1\n3 7", "0 0\n9 0\n0 9\n1 1\n2 1"],
)
@pytest.mark.slow
def test_ties_and_points_stand_apart(text):
    bodies = realize(arrangement := dual(text, acyclic=True), time_limit=None)
    assert dual(bodies) == arrangement and sampled_gap(bodies) > 0.1


@pytest.mark.slow
def test_seven_bodies_stand_apart():
    bodies = realize(arrangement := discs(7), time_limit=None)
    assert dual(bodies) == arrangement and sampled_gap(bodies) > 0.02


@pytest.mark.parametrize("order", [12, pytest.param(20, marks=pytest.mark.slow)])
def test_a_large_family_stands_apart(order, caplog):
    bodies = realize(arrangement := dual(random_family(order, 0, ("polygon",))), time_limit=None)
    assert dual(bodies) == arrangement and sizes(bodies).gap > 0.2 / order and "touched" not in caplog.text


def test_polygons_of_many_corners_lose_most_and_move_apart():
    family = random_family(11, 0, ("disc",))
    figure, ring = Figure.of_bodies(family), np.exp(2j * np.pi * np.arange(40) / 40)
    many = Figure.of([centre + radius * ring for centre, radius in zip(figure.corners, figure.radii, strict=True)])
    goal = dual([{"polygon": [[z.real, z.imag] for z in body.tolist()]} for body in many.bodies], plane=True)
    bodies = Placer.of(goal, "polygons", Deadline()).finished(many)
    assert dual(bodies) == goal and sum(len(body.rays) for body in bodies) < 60 and sizes(bodies).gap > 0.02


@pytest.mark.parametrize(("shape", "kind"), [("discs", "disc"), ("segments", "segment"), ("triangles", "polygon")])
@pytest.mark.parametrize("order", [0, 1, 2, 4, 7])
def test_bodies_of_a_shape_are_found_again_with_small_whole_coordinates(shape, kind, order):
    for seed in range(3):
        family = random_family(order, seed, (kind, kind, kind, "point"), side=10**6)
        found = realizability(arrangement := dual(family), shape=shape, time_limit=None)
        assert dual(found.bodies) == arrangement and not fault_of_shape(found.bodies, shape) and verify(found)
        assert not re.search(r"/|\d{5}", str(found.bodies))


def test_bodies_that_seem_to_touch_get_a_note(caplog, monkeypatch):
    realize("C04(1,2,3)", plane=True, shape="discs")
    assert "touched" not in caplog.text
    monkeypatch.setattr("chiro.realization.polygons.clarity._TOUCHING", 0.9)
    realize("C04(1,2,3)", plane=True, shape="discs")
    assert "look as if they touched" in caplog.text


def test_across_infinity_the_gap_is_an_angle():
    corners = [[(1, 0, 0), (1, 1, 1), (1, 1, -1)], [(10, -1, 0), (1, -1, -1), (1, -1, 1)]]
    family = Bodies((1, 2), tuple(Polygon(tuple(tuple(map(Fraction, p)) for p in one)) for one in corners))
    assert clarity(family) == pytest.approx(np.arctan(0.1) / np.pi)
