"""Lists of points, and what only resembles them."""

import numpy as np
import pytest
from support import chiro
from support.files import FILES, FIVE, SIGNS, only_record, signs_in

from chiro import Arrangement, Bodies, InputError, dual, read
from chiro.formats.bodies.families import body_records


@pytest.mark.parametrize(
    "text",
    [
        "[[0,0,1],[9,1,1],[4,8,1],[5,3,1],[16,14,2]] []",
        "[[0,0,1],[9,1,1],\n[4,8,1],[5,3,1],[4,7/2,1/2]]\n[[0,1,2,3,4],\n[1,0,2,3,4]]",
        str(np.array(FIVE)),
        "[\n(0, 0), (9, 1),\n(4, 8), (5, 3), (8, 7),\n]",
        "Five points\n5\nx y\n0 0\n9 1\n4 8\n5 3\n8 7",
    ],
)
def test_ways_to_write_them(text, saved):
    assert signs_in(saved(f"{text}\n{text}" if "Five" not in text else text))[-1] == SIGNS


def test_several_sets(saved):
    counted = (FILES / "count-line.asc").read_text()
    assert signs_in(saved(f"{counted}\n3\n0 0\n0 1\n1 0\n{counted}")) == [SIGNS, "-", SIGNS]
    done = chiro("dual", "--to", "signs", input=f"{FIVE}\n{str(FIVE)[:-1]}\n{FIVE}")
    assert done.stdout.split() == [SIGNS, SIGNS] and "line 2: this list is cut short" in done.stderr


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("6\n0 0\n1 1\n2 5", "line 1: this line announces 6 rows, and 3 follow"),
        ("2\n0 0\n1 1\n2 5", "announces 2 rows, and 3 follow"),
        ("7", "no rows follow"),
        ("[(0, 0, 1), (4, 0, 1)]", "for discs, write a row"),
        ("[[0, 0, 1], [4, 0, 1.5]]", "for discs, write a row"),
        ("[[0, 0, 1], [4, 0]]", "point 2: it has 2 coordinates"),
        ("[[0, 0, 0, 1], [1, 0, 0, 1]]", "point 1: expected two coordinates"),
        ("[[0, 0], [1, x]]", "point 2: expected a number"),
        ("[[0, 0], [1,, 2]]", "',' is out of place"),
        ("[[0, 0), [1, 2]]", "out of place"),
        ("[[0, 0], [1, 2]] [[5, 5], [1, 2]]", "a second list"),
        ("[" * 30 + "]" * 30, "20 deep"),
        ("[[2,3,4,5],[1,3,4,5],[1,2,4,4],[1,2,3,5],[1,2,3,4]]", "row 3 names '4', twice"),
        ("[[2,3,4,5],[1,3,4,5],[1,2,4],[1,2,3,5],[1,2,3,4]]", "row 3 lacks line 5"),
        ("[[1,2,3,4],[0,2,3,4],[0,1,3,5],[0,1,2,4],[0,1,2,3]]", "row 2 names '5', which is no other line of 0 to 4"),
        ("[[2,3,4,5],[0,3,4,5],[1,2,4,5],[1,2,3,5],[1,2,3,4]]", "row 2 names '0', which is no other line of 1 to 5"),
        ("[[3,2,4,5],[1,3,4,5],[1,2,4,5],[1,2,3,5],[1,2,3,4]]", "no arrangement"),
        ("++?+", r"the triple \(1,3,4\) is missing"),
    ],
)
def test_what_is_refused(text, cause, saved):
    with pytest.raises(InputError, match=cause):
        list(read(saved(text)))


def test_sequences_from_zero(caplog):
    (found,) = read(FILES / "sage-permutations.txt")
    assert found.simple and found.names == (0, 1, 2, 3) and "--from points" in caplog.text
    assert found.relabel({k: k + 1 for k in range(4)}) == Arrangement.parse("[[4,3,2],[4,3,1],[4,2,1],[3,2,1]]")
    assert Arrangement.parse("[[1,2,3,4],[0,2,3,4],[0,1,3,4],[0,1,2,4],[0,1,2,3]]").order == 5
    assert (
        "may be local sequences" in only_record((FILES / "sage-permutations.txt").read_text(), reader=body_records).note
    )


@pytest.mark.parametrize("text", ["[[3,2,1],[3,2,0],[3,1,0],[2,1,0]]\n[]", "[[1,2],[2,0],[0,1]]"])
def test_points_that_only_resemble_sequences(text):
    assert isinstance(only_record(text).value, Bodies)


def test_discs_as_lists(caplog):
    path = FILES / "discs-as-lists.json"
    assert dual(path, format="discs") == dual([[0, 0, 1], [9, 0, 2], [4, 12, 3]])
    assert signs_in(path, "points") == ["+"] and not caplog.text
    assert signs_in(path) == ["+"] and "--from discs" in caplog.text


def test_fractions_in_quotes():
    assert only_record('[[0, "1/3", 1], ["5", 0, 1]]', "discs").value == Bodies.parse("0 1/3 1\n5 0 1")
