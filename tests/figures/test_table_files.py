"""The ending of a file's name picks its format, in the commands and in Python."""

import csv
import gzip
import json
import pickle

import pytest
from support import chiro

from chiro import InputError, check, count, realizability

STARTS = {"csv": b"digons,", "tsv": b"digons\t", "tex": b"% ", "json": b"[", "jsonl": b"{"}
STARTS |= {"svg": b"<?xml", "pdf": b"%PDF", "PNG": b"\x89PNG"}


@pytest.mark.parametrize("ending", STARTS)
def test_a_count_is_written_alike_by_the_command_and_by_save(ending, tmp_path):
    assert chiro("count", 3, "--by", "digons", "-o", first := tmp_path / f"a.{ending}").returncode == 0
    count(3, by="digons").save(second := tmp_path / f"b.{ending}.gz")
    assert first.read_bytes() == gzip.decompress(second.read_bytes()) and first.read_bytes().startswith(STARTS[ending])


@pytest.mark.parametrize("ending", ["csv", "json", "svg"])
def test_a_count_that_no_class_passes_keeps_its_statistics(ending, tmp_path):
    chiro("count", 3, "--by", "digons", "--triangles", 99, "-o", first := tmp_path / f"a.{ending}")
    count(3, by="digons", triangles=99).save(second := tmp_path / f"b.{ending}")
    assert first.read_text() == second.read_text()
    assert ending != "csv" or first.read_text() == "digons,arrangements,chirotopes\n"


def test_a_count_from_a_pickle_without_its_statistics_has_the_same_table():
    found, older = count(3, by="digons"), count(3, by="digons")
    del vars(older)["by"]
    older = pickle.loads(pickle.dumps(older))
    assert older == found and older._repr_html_() == found._repr_html_()


@pytest.mark.parametrize(
    "command",
    [
        ["count", 3, "--by", "digons,triangles"],
        ["select", "C04(1,2,3)", "C64(1,2,3)", "--by", "digons"],
        ["info", "C04(1,2,3)", "0 0 1\n5 0 1\n9 1 1"],
    ],
)
def test_tables_hold_the_numbers_of_json(command, tmp_path):
    records = chiro(*command, "--json").records()
    chiro(*command, "-o", tmp_path / "a.csv"), chiro(*command, "-o", tmp_path / "a.json")
    assert json.loads((tmp_path / "a.json").read_text()) == records
    for row, record in zip(csv.DictReader((tmp_path / "a.csv").read_text().splitlines()), records, strict=True):
        numbers = {key: str(value) for key, value in record.items() if isinstance(value, int)}
        assert numbers and numbers.items() <= row.items()


def test_a_whole_count_and_the_lists_of_the_paper(tmp_path):
    chiro("count", 3, "-o", tmp_path / "a.json"), chiro("table", "--max-seconds", 0, "-o", tmp_path / "a.csv")
    count(3).save(tmp_path / "b.json")
    assert json.loads((tmp_path / "a.json").read_text())["chirotopes"] == 216
    assert (tmp_path / "a.json").read_text() == (tmp_path / "b.json").read_text()
    assert "groups,2,8,1,1,,,True" in (tmp_path / "a.csv").read_text()


@pytest.mark.parametrize("command", [["enumerate", 3], ["check", "C04(1,2,3)"], ["convert", "C04(1,2,3)"]])
def test_every_command_writes_json_by_the_ending(command, tmp_path):
    assert chiro(*command, "-o", tmp_path / "a.jsonl").returncode == 0
    assert (tmp_path / "a.jsonl").read_text() == chiro(*command, "--json").stdout


@pytest.mark.parametrize(
    ("command", "option", "name"),
    [(["count", 3, "--by", "digons"], ["--json"], "a.csv"), (["enumerate", 3], ["--to", "triples"], "a.json")],
)
def test_an_option_wins_with_a_note(command, option, name, tmp_path):
    done = chiro(*command, *option, "-o", tmp_path / name)
    assert (tmp_path / name).read_text() == chiro(*command, *option).stdout and "whatever its name" in done.stderr


@pytest.mark.parametrize(
    "command",
    [
        "count 5 --non-simple -o a.png",
        "count 5 --by digons,triangles,transversals -o a.pdf",
        "count 5 --by digons -o a.xlsx",
        "enumerate 5 -o a.csv",
        "enumerate 5 --checkpoint saved -o a.tex",
        "classify 5 -o a.svg",
        "select missing -o a.csv",
        "info missing -o a.png",
        "graph 4 -o a.csv",
    ],
)
def test_an_ending_that_cannot_be_written_is_refused_before_the_work(command, tmp_path):
    done = chiro(*command.split(), cwd=tmp_path)
    assert done.returncode == 2 and done.stderr.startswith("chiro: a.") and not list(tmp_path.iterdir())
    with pytest.raises(InputError, match="must end in"):
        count(2).save(tmp_path / "a.xlsx")


def test_after_a_bad_record_the_table_goes_beside_its_name(tmp_path):
    assert chiro("info", "C04(1,2,3)", "C99(1,2,3)", "-o", "a.csv", cwd=tmp_path).returncode == 2
    assert chiro("info", "C99(1,2,3)", "-o", "b.csv", cwd=tmp_path).returncode == 2
    assert [(path.name, path.read_text().count("\n")) for path in tmp_path.iterdir()] == [("a.partial.csv", 2)]


def test_in_a_notebook():
    assert "<td>6</td><td>1</td><td>2</td>" in count(3, by="digons")._repr_html_()
    assert "<td>13</td><td>216</td>" in count(3)._repr_html_()
    yes, no = check("C04(1,2,3)"), check("C64(1,2,3) C04(1,2,4) C04(1,3,4) C04(2,3,4)")
    assert yes._repr_html_().startswith("<p>yes: 1:") and "<img" in yes._repr_html_()
    assert no._repr_html_().startswith("<p>no: 1, 2, 3 and 4 fail together: no cyclic order")
    assert realizability("C04(1,2,3)")._repr_html_().startswith("<p>realizable</p><img")
