"""Undoing ties."""

import pytest

import chiro
from chiro import Arrangement
from chiro.model.faces import fault
from chiro.model.perturbation import perturbed


@pytest.mark.parametrize("order", [3, pytest.param(4, marks=pytest.mark.slow)])
def test_undoing_ties_keeps_the_surface(order):
    for arrangement in chiro.arrangements(order, non_simple=True, sample=100 if order == 4 else None):
        for widen in (False, True):
            simple = perturbed(arrangement, widen)
            assert simple.simple and fault(simple) is None
        assert Arrangement.trusted(perturbed(arrangement, widen=False)).transversals == arrangement.transversals
