"""The crossings of a sweep."""

import pytest
from support.files import FILES, only_record


@pytest.mark.parametrize("text", [(FILES / "sage-transpositions.txt").read_text(), "0 1\n0 2\n0 3\n1 2\n1 3\n2 3"])
def test_transpositions(text):
    assert (
        len(only_record(text).value) == 6
        and "from 0 to 3" in only_record(text).note
        and "--from transpositions" in only_record(text).note
    )
    assert only_record(text, "transpositions").value == only_record("[[1,2,3],[0,2,3],[0,1,3],[0,1,2]]").value


def test_transpositions_from_one_with_a_multiple_point():
    found = only_record("[(3,2,1), (1,4), (2,4), (3,4)]", "transpositions").value
    assert found == only_record("[[[2,3],4],[[1,3],4],[[1,2],4],[1,2,3]]").value
