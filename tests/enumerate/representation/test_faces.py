"""The kernels for faces, against the model."""

import pytest
from support.kernels import SMALL_FAMILIES, some_classes

from chiro.enumerate.representation.bits import mask_of
from chiro.enumerate.representation.faces import find_outer_faces, find_sizes, find_turns, flag_at
from chiro.enumerate.representation.tables import to_table
from chiro.enumerate.representation.workspace import new_workspace
from chiro.model import faces
from chiro.model.flags import flags, turn


@pytest.mark.bounds
@pytest.mark.parametrize("family", SMALL_FAMILIES, ids=str)
def test_turns_sizes_and_outer_faces(family):
    def number(flag):
        return flag_at(*map(int, flag))

    for arrangement in some_classes(family):
        table, work = to_table(arrangement), new_workspace(len(arrangement.names))
        find_turns(table, mask_of(arrangement.pseudolines), work.turns)
        find_sizes(table, work.turns, work.sizes)
        assert all(work.turns[number(flag)] == number(turn(arrangement, flag)) for flag in flags(arrangement))
        assert all(work.sizes[number(flag)] == len(face) for face in faces.faces(arrangement) for flag in face)
        found = work.listed[: find_outer_faces(table, work.regions, work.listed)]
        assert sorted(found) == sorted(map(mask_of, faces.outer_faces(arrangement)))
