"""The gradient, and the steps."""

import numpy as np
import pytest
from scipy.optimize import minimize
from support.shapes import random_family

from chiro import dual
from chiro.realization.placing.cost import Aim, state_at
from chiro.realization.placing.descent import Descent
from chiro.realization.placing.figures import Figure
from chiro.realization.placing.needs import Needs


def cost_of(descent, aim):
    def both(unknowns):
        gradient = np.empty(len(unknowns))
        return state_at(descent.task, aim, unknowns, gradient).cost, gradient

    return both


@pytest.mark.parametrize(
    ("kinds", "is_met"),
    [
        (("disc", "point"), True),
        (("polygon", "segment", "point"), True),
        (("disc",), False),
        (("polygon", "segment"), False),
    ],
    ids=str,
)
def test_the_gradient_against_finite_differences(kinds, is_met):
    """Needs that are not met have ties, and the bodies have been shaken until some overlap."""
    chance = np.random.default_rng(0)
    for seed in range(8):
        family = random_family(4, seed, kinds)
        wanted = dual(family if is_met else random_family(4, seed, ("disc",), side=6))
        descent = Descent.free(Needs.of(wanted), Figure.of_bodies(family).centred())
        cost = cost_of(descent, Aim(1e-15, 0.0, 0.3, 0.5) if is_met else Aim(0.2, 3.0))
        shake, way = chance.normal(size=(2, len(descent.unknowns)))
        at = descent.unknowns + 0.5 * shake * (not is_met)
        rate = (cost(at + 1e-7 * way)[0] - cost(at - 1e-7 * way)[0]) / 2e-7
        assert cost(at)[1] @ way == pytest.approx(rate, rel=1e-4)


def test_the_steps_end_where_those_of_scipy_do():
    family, aim = random_family(3, 1, ("disc",)), Aim(1e-15, 0.0, 0.3, 0.5)
    descent = Descent.free(Needs.of(dual(family)), Figure.of_bodies(family).centred())
    cost, start = cost_of(descent, aim), descent.unknowns.copy()
    list(descent.towards(aim, 1000, 1e-12))
    assert cost(descent.unknowns)[0] < cost(start)[0] - 0.1
    assert minimize(cost, descent.unknowns, jac=True).fun == pytest.approx(cost(descent.unknowns)[0], abs=1e-4)
