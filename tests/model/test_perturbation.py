"""Undoing ties."""

import chiro
from chiro import Arrangement
from chiro.model.faces import fault
from chiro.model.perturbation import perturbed


def test_undoing_ties_keeps_the_surface():
    for arrangement in chiro.arrangements(4, non_simple=True, sample=100):
        for widen in (False, True):
            simple = perturbed(arrangement, widen)
            assert simple.simple and fault(simple) is None
        assert Arrangement.trusted(perturbed(arrangement, widen=False)).transversals == arrangement.transversals
