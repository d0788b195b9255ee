"""Realized bodies stand apart, by distances that share no code with the search."""

from fractions import Fraction
from itertools import combinations
from statistics import median

import numpy as np
import pytest
from support import discs

from chiro import Bodies, dual, realize
from chiro.geometry.bodies import Polygon
from chiro.geometry.exact import cross, dot
from chiro.realization.polygons import descent, tidying
from chiro.realization.polygons.clarity import clarity, sizes
from chiro.realization.polygons.rounding import on_their_lines
from chiro.realization.polygons.spacing import BRIEF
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


@pytest.mark.parametrize("measure", [descent.distances, descent.areas])
def test_the_gradients_against_finite_differences(measure):
    chance = np.random.default_rng(0)
    points, shift = chance.normal(size=(2, 16)).view(complex)
    triples = np.array([*combinations(range(8), 3), (0, 1, 1)]).T
    ahead, behind = (measure(points + step * shift, triples)[0] for step in (1e-6, -1e-6))
    rates = (measure(points, triples)[1].conj() * shift[triples]).real.sum(axis=0)
    assert np.allclose((ahead - behind) / 2e-6, rates, atol=1e-6)


def test_a_descent_that_loses_the_dual_is_cut_short(monkeypatch):
    family = Bodies.parse("0 0\n90 0\n0 90\n1 1")
    honest = tidying.spaced

    def astray(*arguments):
        return [*(path := honest(*arguments)), path[-1].conj()]

    monkeypatch.setattr(tidying, "spaced", astray)
    moved = tidying.spaced_on_a_grid(family, dual(family), BRIEF, Deadline())
    assert dual(moved) == dual(family) and sampled_gap(moved) > 2 * sampled_gap(family)


def test_corners_are_put_on_their_lines_or_refused():
    near = [(0, 0, 1), (10, 1, 1), (21, 3, 1), (9, -9, 1), (12, 11, 1)]
    ties = [(0, 1, 2), (1, 3, 4)]
    exact = on_their_lines(near, ties)
    assert not any(dot(cross(exact[p], exact[q]), exact[r]) for p, q, r in ties)
    assert all(abs(Fraction(p[k], p[2]) - q[k]) < 3 for p, q in zip(exact, near, strict=True) for k in (0, 1))
    fano = [(k, (k + 1) % 7, (k + 3) % 7) for k in range(7)]
    assert on_their_lines([(k, k**3, 1) for k in range(7)], fano) is None


def test_across_infinity_the_gap_is_an_angle():
    corners = [[(1, 0, 0), (1, 1, 1), (1, 1, -1)], [(10, -1, 0), (1, -1, -1), (1, -1, 1)]]
    family = Bodies((1, 2), tuple(Polygon(tuple(tuple(map(Fraction, p)) for p in one)) for one in corners))
    assert clarity(family) == pytest.approx(np.arctan(0.1) / np.pi)
