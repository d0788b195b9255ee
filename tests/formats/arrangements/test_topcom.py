"""The files of TOPCOM."""

import random
import subprocess

import pytest
from support import chiro
from support.files import FIVE, accepted, only_record, signs_in


@pytest.mark.slow
def test_against_topcom(saved):
    chance = random.Random(0)
    for _ in range(5):
        plane = chance.sample([(x, y) for x in range(5) for y in range(5)], 9)
        rays = [[scale * x, scale * y, scale] for x, y in plane for scale in [chance.choice([1, 2, -1])]]
        text = f"{rays}\n[]\n".replace(" ", "")
        theirs = subprocess.run(["topcom-points2chiro"], input=text.encode(), capture_output=True, check=True).stdout
        ours = chiro("dual", "--to", "signs", input=text).stdout.strip()
        assert ours == "".join(theirs.decode().partition(":")[2].partition("[")[0].split())
        assert signs_in(saved(theirs)) == [ours]


@pytest.mark.parametrize("rest", ["\n[]", " []", " [] {{0,1,2}}", "\n[] {{0,1,2}}", "\n{{0,1,2},\n{0,1,2}}"])
def test_what_shows_a_list_to_be_of_topcom(rest):
    record = only_record("[[0,0,1],[9,0,2],[4,12,3]]" + rest)
    assert len(record.value) == 3 and ("triangulation" in record.note if "{" in rest else record.note is None)


def test_a_list_after_topcoms_signs_is_no_symmetry_unless_it_is_one():
    assert accepted(f"4,3:\n++++\n{[list(point) for point in FIVE]}") == [True, True]
    assert accepted("4,3:\n++++\n[[1,2,3,0],\n[3,2,1,0]]\n{{0,1,2},{0,2,3}}") == [True]
