"""The bound on transversals, and the arrangements that reach it."""

import pytest
from support import database

import chiro
from chiro.model.faces import faces, transversal_faces
from chiro.queries.most_transversals import most_transversals


@pytest.mark.parametrize("stride", [20, pytest.param(1, marks=pytest.mark.slow)])
def test_the_steps_of_the_proof_of_the_bound(stride):
    """The faces in every strip have at most 6n - 6 vertices, and none is a digon."""
    larger = [most_transversals(order) for order in range(4, 11)]
    larger += [mutant for one in larger[1:3] for mutant in chiro.mutations(one)]
    reached = set()
    for one in [*database(3), *database(4)[::stride], *larger]:
        sizes = [len(face) for face in transversal_faces(one, faces(one))]
        assert sum(sizes) <= 6 * one.order - 6 and min(sizes, default=3) >= 3
        if len(sizes) == 2 * one.order - 2:
            reached.add(one.order)
    assert reached == set(range(3, 11))
