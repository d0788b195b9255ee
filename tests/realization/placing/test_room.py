"""The least gap against that of all corners and sides."""

from itertools import permutations

import numpy as np
import pytest
from support.shapes import random_family

from chiro.realization.placing.figures import Figure
from chiro.realization.placing.room import least_gap


def distance(point, start, end):
    share = np.clip(((point - start) / (end - start)).real, 0, 1) if start != end else 0
    return abs(start + share * (end - start) - point)


def test_any_two_bodies():
    for seed in range(100):
        figure = Figure.of_bodies(random_family(2, seed))
        gaps = (
            distance(point, other[k - 1], other[k]) - figure.radii.sum()
            for one, other in permutations(figure.bodies)
            for point in one
            for k in range(len(other))
        )
        assert least_gap(figure) == pytest.approx(min(gaps))
