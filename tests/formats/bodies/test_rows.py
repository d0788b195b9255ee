"""Tables of discs and points."""

import pytest
from support.files import DISCS, FILES, only_record

import chiro
from chiro import Bodies


@pytest.mark.parametrize("name", ["header-with-space.tsv", "comment-header.txt", "label-with-space.tsv"])
def test_tables_of_three_discs(name):
    assert str(chiro.dual((FILES / name).read_text())) == str(chiro.dual(DISCS))


@pytest.mark.parametrize("text", [(FILES / "empty-radius.csv").read_text(), "\n0;0;1\n4;0;\n9;1;1"])
def test_an_empty_radius(text):
    assert only_record(text).value == Bodies.parse("0 0 1\n4 0\n9 1 1") and "empty on line 3" in only_record(text).note
    assert only_record("0 0 1\n4 0\n9 1 1").note is None


def test_paragraphs_of_rows():
    assert "gap above line 5" in only_record("0 0\n9 1\n4 8\n\n5 3\n8 7\n2 9").note
    assert only_record("0 0\n\n9 1\n\n4 8").note is None
