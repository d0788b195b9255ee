"""What one command prints, the others read."""

import pytest
from support import PAIR, case, chiro, notes

from chiro import Arrangement

TYPES = "C15(1,2,3).\nC64(2,5,-7).\n"


def classes(text):
    return [Arrangement.parse(line).canonical() for line in text.splitlines()]


@pytest.mark.parametrize(
    "command",
    [
        "check",
        "check --json",
        "info --json",
        "realize --jobs 1",
        "realize --jobs 1 --json",
        pytest.param("realize", marks=pytest.mark.slow),
        pytest.param("realize --json", marks=pytest.mark.slow),
    ],
)
def test_answers_are_read_back(command):
    printed = chiro(*command.split(), input=TYPES).stdout
    done = chiro("convert", input=printed)
    assert (done.returncode, classes(done.stdout)) == (0, classes(TYPES))
    assert [row["digons"] for row in chiro("info", "--json", input=printed).records()] == [1, 6]
    assert chiro("check", input=printed).stdout.count("yes") == 2


@pytest.mark.parametrize("options", [(), ("--json",)])
def test_a_no_is_reported_and_costs_no_other_record(options):
    printed = chiro("check", *options, input=f"{case('valid-on-four-only')[0]}\n{PAIR}").stdout
    done = chiro("convert", input=f"{printed}not found\n")
    assert (done.returncode, done.stdout) == (2, f"{PAIR}\n")
    assert "line 1: `chiro check` found no" in done.stderr and "line 3: `chiro realize` found no" in done.stderr


def test_several_files(tmp_path):
    (tmp_path / "a").write_text("C04(1,2,3)")
    (tmp_path / "b").write_text("C04(4,5,6).\nnonsense")
    done = chiro("select", "a", "missing", "-", "b", "--unique", "--plane", input=PAIR, cwd=tmp_path)
    assert (done.returncode, len(done.stdout.splitlines())) == (2, 2)
    assert [note.split(": ")[1:3] for note in notes(done.stderr)] == [["missing", "cannot be read"], ["b", "line 2"]]
