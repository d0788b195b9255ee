"""A record in the place of a file."""

import pytest
from support import PAIR, chiro


@pytest.mark.parametrize(
    ("command", "record"),
    [
        ("check", "C04(1,2,3)"),
        ("check", "C64(1,2,3) C04(1,2,4) C04(1,3,4) C04(2,3,4)."),
        ("check", "-+++"),
        ("convert", PAIR),
        ("convert", "# three\nC25*(1,2,3)"),
        ("dual", "0 0 1\n5 1/2 1"),
        ("dual", "[[0, 0], [1.5, 1/3], [0, 1]]"),
        ("info", '{"bodies": [{"disc": [0, 0, 1]}, {"point": [3, "1/2"]}]}'),
    ],
)
def test_it_is_read_as_from_a_pipe(command, record):
    typed, piped = chiro(command, "--", record), chiro(command, input=record)
    assert typed.stdout and (typed.returncode, typed.stdout) == (piped.returncode, piped.stdout)


def test_a_file_of_that_name_wins(tmp_path):
    (tmp_path / "C04(1,2,3)").write_text("C64(1,2,3)")
    assert chiro("convert", "C04(1,2,3)", "--to", "triples", cwd=tmp_path).stdout == "C64(1,2,3).\n"


@pytest.mark.parametrize("name", ["C04.txt", "C04", "data (1).txt", "1 2.csv", "runs/C04(1,2,3)", "1", "my file"])
def test_a_missing_file_is_still_missing(name, tmp_path):
    assert f"{name}: cannot be read: No such file" in chiro("check", name, cwd=tmp_path).stderr


def test_a_bad_record_is_named_and_the_others_are_answered():
    done = chiro("check", "C99(1,2,3)", "C04(1,2,3)")
    assert done.returncode == 2 and "the argument 'C99(1,2,3)': line 1" in done.stderr and done.stdout.startswith("yes")


def test_options_take_one_too():
    assert "C07(1,2,3)" in chiro("generate", 4, "--given", "C07(1,2,3)", "--to", "triples").stdout
    assert chiro("graph", "--extensions", PAIR, "--json").records()[0]["nodes"] == 23
