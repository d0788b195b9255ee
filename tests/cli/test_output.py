"""An older output is neither lost nor taken for this run's."""

import csv
import gzip
import json

import pytest
from support import PAIR, chiro, posix


def test_bad_input_leaves_the_old_output_file(tmp_path):
    (tmp_path / "out").write_text("old")
    assert chiro("convert", "-o", tmp_path / "out", input="C99(1,2,3)").returncode == 2
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
    assert chiro("convert", "-o", tmp_path / "out", input=f"C99(1,2,3).\n{PAIR}").returncode == 2
    assert [path.read_text() for path in sorted(tmp_path.iterdir())] == ["old", f"{PAIR}\n"]


@posix
def test_a_file_that_breaks_off_loses_no_earlier_answer(tmp_path):
    done = chiro("convert", "-o", tmp_path / "out.txt", input=gzip.compress(f"{PAIR}\n".encode()) + b"\x1f\x8b\x08")
    assert done.returncode == 2 and (tmp_path / "out.partial.txt").read_text() == f"{PAIR}\n"


def test_an_older_output_is_not_taken_for_this_runs(tmp_path):
    (tmp_path / "out").write_text("old")
    for command in (["generate", 9, "--time-limit", 0], ["convert"]):
        assert "out is left as it was" in chiro(*command, "-o", "out", input="C99(1,2,3)", cwd=tmp_path).stderr
    assert "replace the other" in chiro("classify", 3, "-o", "out", "--exceptions", "./out", cwd=tmp_path).stderr
    assert (tmp_path / "out").read_text() == "old"


@pytest.mark.parametrize("ending", ["ipe", "IPE.gz", "graphml", "xml", "npy", "b08", "ggb", "yaml", "lrat"])
def test_an_ending_that_promises_another_format_is_refused(ending, tmp_path):
    for command in (
        ["realize", "C04(1,2,3)", "-o"],
        ["count", 3, "-o"],
        ["enumerate", 2, "-o"],
        ["generate", 3, "--dimacs"],
    ):
        assert chiro(*command, tmp_path / f"x.{ending}").returncode == 2 and not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "command", [("realize", "C04(1,2,3)"), ("example", 3, "--plane"), ("prove", 3, "has_transversal(bodies)")]
)
def test_a_table_of_corners(command, tmp_path):
    bodies = json.loads(chiro(*command, "--json").stdout)["bodies"]
    expected = [["1", str(body["name"]), *map(str, corner)] for body in bodies for corner in body["polygon"]]
    for name in ("c.csv", "c.tex"):
        chiro(*command, "-o", tmp_path / name)
    assert list(csv.reader((tmp_path / "c.csv").read_text().splitlines()))[1:] == expected
    assert all(" & ".join(row) in (tmp_path / "c.tex").read_text() for row in expected)


def test_a_table_tells_of_an_answer_with_no_bodies(tmp_path):
    done = chiro("prove", 2, "has_transversal(bodies)", "-o", tmp_path / "c.csv")
    assert done.returncode == 0 and "no rows for answer 1" in done.stderr and "yes" in done.stderr
