"""`chiro count`."""

from support import chiro

from chiro.cli import run


def test_ranges_intersect_and_statistics_add_up():
    assert chiro("count", 4, "--digons", "2..", "--digons", "..3", "--json").records()[0]["arrangements"] == 3544
    twice = chiro("count", 3, "--by", "digons", "--by", "triangles,digons")
    assert twice.stdout == chiro("count", 3, "--by", "digons,triangles").stdout != ""


def test_ranges_with_no_common_number_are_refused(capsys):
    assert run(["count", "4", "--digons", "4..", "--digons", "..3"]) == 2
    assert "no number lies in both" in capsys.readouterr().err
