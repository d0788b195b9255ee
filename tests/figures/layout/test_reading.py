"""Reading side cycles off drawn curves."""

import numpy as np

from chiro import Arrangement
from chiro.figures.layout.reading import read_cycles


def chord(start, end):
    """The straight arc between two angles of the rim, in degrees."""
    return np.linspace(*np.exp(1j * np.radians([start, end])), 7)


def test_the_reader_on_straight_strips():
    """Strips about three diameters have a hexagon in common, as only C36 has."""
    strips = [[chord(a + 170, a + 10), chord(a + 190, a - 10)] for a in (1, 62, 123)]
    found = Arrangement((1, 2, 3), read_cycles(strips))
    assert found.canonical() == Arrangement.parse("C36(1,2,3)").canonical()
    backwards = [[arc[::-1] for arc in strips[0]], *strips[1:]]
    assert read_cycles(backwards) == found.relabel(reverse=[1]).cycles


def test_the_reader_sees_ties_and_broken_curves():
    pencil = Arrangement((1, 2, 3), read_cycles([[chord(a, a + 180)] for a in (0, 50, 100)]), frozenset(range(3)))
    assert Arrangement.parse(str(pencil)) == pencil and not pencil.simple
    assert read_cycles([[chord(0, 170)], [chord(90, 270)]]) is None
    assert read_cycles([[chord(10, 190), chord(10.5, 190.5)]]) is None
