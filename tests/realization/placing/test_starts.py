"""Starts."""

import numpy as np
import pytest
from support.shapes import random_family

from chiro import dual
from chiro.realization.placing.descent import Descent
from chiro.realization.placing.figures import Figure
from chiro.realization.placing.needs import Needs
from chiro.realization.placing.starts import anywhere, places_for


def test_the_places_are_like_those_of_the_bodies_and_not_like_their_mirror_image():
    for seed in range(5):
        true = Figure.of_bodies(family := random_family(9, seed, ("disc",))).corners
        true, guess = true - true.mean(), places_for(dual(family))
        assert abs(np.vdot(true, guess)) > 0.7 * np.linalg.norm(true) * np.linalg.norm(guess)


@pytest.mark.parametrize("shape", ["discs", "unit-discs", "triangles", "polygons"])
def test_some_starts_have_a_third_of_a_turn_for_a_symmetry(shape):
    chance, needs, turned = np.random.default_rng(0), Needs.of(dual(random_family(7, 0, ("disc",)))), []
    for _ in range(60):
        figure = Descent(needs, *anywhere(7, shape, chance)[:2]).figure
        turned.append(abs(figure.corners[:, None] * np.exp(2j * np.pi / 3) - figure.corners).min(axis=1).max() < 1e-9)
        assert shape != "unit-discs" or np.ptp(figure.radii) == 0
    assert 0 < sum(turned) < 40
