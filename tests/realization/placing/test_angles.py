"""The angles in floating point are those of the exact bitangents."""

from itertools import combinations
from math import atan2, tau

import numpy as np
import pytest
from support.shapes import random_family

from chiro.geometry.bitangents import bitangents
from chiro.realization.placing.angles import write_angles
from chiro.realization.placing.figures import Figure


@pytest.mark.parametrize("kinds", [("disc", "point"), ("polygon", "segment", "point")], ids=str)
def test_against_the_exact_lines(kinds):
    for seed in range(10):
        family, angles = random_family(5, seed, kinds), np.zeros((5, 20))
        write_angles(Figure.of_bodies(family), angles, np.zeros((5, 5, 4, 2), int))
        for i, j in combinations(range(5), 2):
            for phase, line in enumerate(bitangents(family.bodies[i], family.bodies[j])):
                a, b, _ = line.approximation(60)
                assert (angles[i, 4 * j + phase] - atan2(-a, b) + 1) % tau == pytest.approx(1)
            assert min(np.diff(angles[i, 4 * j : 4 * j + 4])) > -1e-12
