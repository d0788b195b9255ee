"""CGAL's polygons."""

import pytest
from support import CASES, chiro, notes

from chiro import InputError, dual

COUNTED = CASES / "others" / "triangles-counted.dat"
TRIANGLES = [[(0, 0), (2, 0), (1, 2)], [(4, 1), (6, 1), (5, 3)], [(8, 0), (10, 0), (9, 2)]]


def test_blocks_are_point_sets_with_a_note_and_polygons_on_request():
    done = chiro("dual", "--plane", COUNTED)
    (note,) = notes(done.stderr)
    assert len(done.stdout.splitlines()) == 3 and "--from polygons" in note
    assert "polygons" not in chiro("dual", "--plane", "--from", "points", COUNTED).stderr
    assert chiro("dual", "--plane", "--from", "polygons", COUNTED).stdout == f"{dual(TRIANGLES, plane=True)}\n"


def test_a_block_may_stand_on_one_line_and_be_a_segment_or_a_point():
    text = "3 0 0 2 0 1 2 \n2\n4 1/2\n6 1\n\n1 9 9\n"
    assert dual(text, format="polygons") == dual([TRIANGLES[0], [(4, 0.5), (6, 1)], (9, 9)])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0 0\n1 1", "line 1: expected the number"),
        ("3\n0 0\n2 0\n3\n4 1", "line 4: expected corner 3 of the 3"),
        ("2\n0 0\n2 0\n1 2", "line 4: expected the number"),
        ("3\n0 0 1\n2 0 1", "line 2: expected corner 1"),
        ("1 5 5\n3\n0 0\n2 0", "line 2: this line announces 3 corners, and 2 follow"),
        ("1 9 9\n4 0 0 2 2 2 0 0 2", "line 2: .*convex"),
    ],
)
def test_a_fault_is_placed(text, cause):
    with pytest.raises(InputError, match=cause):
        dual(text, format="polygons")
