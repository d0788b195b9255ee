"""The steps of the numerical search."""

import numpy as np
import pytest
from support import database

from chiro import dual
from chiro.realization.numerical import relaxation
from chiro.realization.numerical.problems import Problem
from chiro.realization.numerical.relaxation import holds_in_integers
from chiro.realization.numerical.vectors import factor, solve


def test_the_check_in_integers_can_fail():
    triples = np.array([[0, 1, 2]])
    for last, holds in ((1, True), (-1, False), (0, False), (1e-9, False), (np.nan, False), (np.inf, False)):
        assert holds_in_integers(triples, np.array([[1.0, 0, 0], [0, 1, 0], [1, 1, last]])) is holds


def test_the_kernels_of_a_step_against_finite_differences():
    system = Problem(dual("0 0 1\n5 0 1\n2 7\n9 9")).system
    vectors = np.random.default_rng(0).normal(size=(system.size, 3))

    def values(shift):
        moved = vectors + shift.reshape(-1, 3)
        return np.r_[np.linalg.det(moved[system.triples]) - 1, 3 * moved[system.pairs].prod(axis=1).sum(axis=1)]

    steps = 1e-6 * np.eye(vectors.size)
    jacobian, value = np.array([(values(step) - values(-step)) / 2e-6 for step in steps]).T, values(0 * steps[0])
    is_met = (value >= 0) & (np.arange(len(value)) < len(system.triples))
    expected = jacobian.T @ (jacobian * np.where(is_met, 0.1 / (value + 1) ** 2, 1)[:, None])
    slopes, matrix, gradient = np.zeros((len(value), 3, 3)), np.zeros(steps.shape), np.zeros(len(steps))
    relaxation.linearize(system, vectors, slopes, matrix)
    assert np.isclose(relaxation.error_at(system, vectors, slopes, gradient), (value[~is_met] ** 2).sum())
    assert np.allclose(np.tril(matrix), np.tril(expected), atol=1e-4)
    assert np.allclose(gradient, jacobian.T @ np.where(is_met, 0, value), atol=1e-4)
    step = gradient.copy()
    solve(factor(matrix, 2.0), step)
    assert not len(factor(-matrix, 0.0))
    assert np.allclose(step, np.linalg.solve(expected + 2 * np.eye(len(steps)), gradient), atol=1e-4)


@pytest.mark.slow
def test_the_starts_are_near_the_eigenvectors():
    """For points in convex position, the start is a solution already; for tangents, it has most signs right."""
    for arrangement, share in ((dual([{"point": [k, k * k]} for k in range(6)]), 1), (database(4)[99], 0.8)):
        system = Problem(arrangement).system
        assert np.mean(np.linalg.det(relaxation.start(system, 0)[system.triples]) > 0) >= share
