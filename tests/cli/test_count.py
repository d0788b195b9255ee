"""`chiro count`."""

import pytest
from support import chiro

from chiro import count
from chiro.cli import run


def test_ranges_intersect_and_statistics_add_up():
    assert chiro("count", 4, "--digons", "2..", "--digons", "..3", "--json").records()[0]["arrangements"] == 3544
    twice = chiro("count", 3, "--by", "digons", "--by", "triangles,digons")
    assert twice.stdout == chiro("count", 3, "--by", "digons,triangles").stdout != ""


def test_ranges_with_no_common_number_are_refused(capsys):
    assert run(["count", "4", "--digons", "4..", "--digons", "..3"]) == 2
    assert "no number lies in both" in capsys.readouterr().err


def test_the_one_shard_of_the_whole_can_be_added():
    whole = chiro("count", 3, "--chirotopes", "--shard", "0/1", "--json").stdout
    assert chiro("count", 3, "--chirotopes", "--add", "-", input=whole).stdout == "chirotopes  216\n"
    assert "there already" in chiro("count", 3, "--chirotopes", "--add", "-", input=whole * 2).stderr


def test_an_empty_count_has_no_cell_for_its_groups(tmp_path):
    chiro("count", 3, "--digons", 99, "-o", tmp_path / "none.csv")
    assert (tmp_path / "none.csv").read_text() == "order,arrangements,chirotopes\n3,0,0\n"


@pytest.mark.parametrize("ending", ["csv", "json", "tex"])
@pytest.mark.parametrize("by", [(), ("digons",)])
def test_python_saves_a_shard_as_the_command_does(by, ending, tmp_path):
    count(3, shard=(1, 2), by=by).save(saved := tmp_path / f"saved.{ending}")
    chiro(
        "count", 3, "--shard", "1/2", *(f"--by={name}" for name in by), "-o", written := tmp_path / f"written.{ending}"
    )
    assert saved.read_text() == written.read_text() and "shard" in saved.read_text()
