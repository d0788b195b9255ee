"""The kernel for groups, against the model."""

import pytest
from support.kernels import SMALL_FAMILIES, some_classes

from chiro.enumerate.representation.bits import mask_of
from chiro.enumerate.representation.canonical_labelling import group_of
from chiro.enumerate.representation.tables import to_table
from chiro.enumerate.representation.workspace import new_workspace
from chiro.model import symmetry
from chiro.model.family import Family


@pytest.mark.bounds
@pytest.mark.parametrize(
    "family", [Family(3, non_simple=True), Family(4), SMALL_FAMILIES[3], SMALL_FAMILIES[4]], ids=str
)
def test_automorphisms(family):
    for arrangement in some_classes(family):
        found = group_of(to_table(arrangement), mask_of(arrangement.pseudolines), new_workspace(arrangement.order))
        assert sorted(map(tuple, found.tolist())) == sorted(symmetry.automorphisms(arrangement))
