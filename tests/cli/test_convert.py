"""`chiro convert`."""

from support import chiro


def test_answers_can_be_read_back():
    found = chiro("generate", 4, "--json").stdout
    assert chiro("convert", input=found).stdout == chiro("generate", 4).stdout


def test_inflating():
    assert chiro("convert", "--inflate", "--to", "triples", input="+").stdout == "C04(1,2,3).\n"
