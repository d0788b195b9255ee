"""Exact ties."""

from fractions import Fraction

import pytest

from chiro import dual, realizability, verify
from chiro.geometry.exact import cross, dot
from chiro.realization.placing.ties import on_their_lines


def test_corners_are_put_on_their_lines_or_refused():
    near = [(0, 0, 1), (10, 1, 1), (21, 3, 1), (9, -9, 1), (12, 11, 1)]
    ties = [(0, 1, 2), (1, 3, 4)]
    exact = on_their_lines(near, ties)
    assert not any(dot(cross(exact[p], exact[q]), exact[r]) for p, q, r in ties)
    assert all(abs(Fraction(p[k], p[2]) - q[k]) < 3 for p, q in zip(exact, near, strict=True) for k in (0, 1))
    fano = [(k, (k + 1) % 7, (k + 3) % 7) for k in range(7)]
    assert on_their_lines([(k, k**3, 1) for k in range(7)], fano) is None


@pytest.mark.parametrize("shape", ["triangles", "segments", "discs", "unit-discs", "translates"])
@pytest.mark.parametrize("text", ["0 0 1\n4 0 1\n9 0 1\n3 9 1", "0 0 1\n4 2 1\n9 0 1", "0 0 1\n4 1\n9 1\n3 7"])
def test_each_shape_keeps_a_tie_in_whole_numbers(text, shape):
    found = realizability(arrangement := dual(text, plane=True), shape=shape, time_limit=60)
    assert not arrangement.simple and dual(found.bodies) == arrangement and verify(found)
    assert "/" not in str(found.bodies)
