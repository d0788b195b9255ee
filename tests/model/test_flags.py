"""Flags and their involutions."""

import pytest
from support.examples import FAMILY_KEYWORDS

import chiro
from chiro.model.flags import change_edge, change_face, change_vertex, flags


@pytest.mark.parametrize("family", FAMILY_KEYWORDS, ids=str)
def test_the_three_involutions_make_a_map(family):
    for arrangement in chiro.arrangements(**family):
        for flag in flags(arrangement):
            assert change_edge(arrangement, change_edge(arrangement, flag)) == flag
            assert change_face(arrangement, change_face(arrangement, flag)) == flag
            assert change_vertex(change_face(arrangement, flag)) == change_face(arrangement, change_vertex(flag))
