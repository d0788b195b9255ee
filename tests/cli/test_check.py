"""`chiro check`."""

import pytest
from support import PAIR, chiro
from support.files import FILES, FIVE

from chiro import InputError, check
from chiro.cli import run


def test_the_worst_status_wins_and_no_answer_is_lost():
    no = "C04(1,2,3) C07(1,-4,2) C15(1,3,4) C22(2,3,4).\n"
    assert [chiro("check", input=text).returncode for text in (PAIR, f"{no}{PAIR}")] == [0, 1]
    done = chiro("check", "--json", input=f"{no}C99(1,2,3).\n{PAIR}")
    assert done.returncode == 2 and [row["valid"] for row in done.records()] == [False, True]
    assert done.stderr.startswith("chiro: standard input: line 2: unknown type") and done.stderr.count("\n") == 1
    assert chiro("check", "--method", "sat", "--time-limit", 0, input=no).returncode == 3


@pytest.mark.parametrize("text", ["[[0,0],[9,1],[?,?]]", "[(1,2,3,1),(1,2,4,-1)]", "[[1,2,3],[1,2,4]]", "[1,-1,0,1]"])
def test_a_list_is_no_partial_map(text, tmp_path, capsys):
    (tmp_path / "file").write_text(text)
    assert run(["check", "--partial", str(tmp_path / "file")]) == 2 and "++?+" in capsys.readouterr().err
    for given in (text, FIVE):
        with pytest.raises(InputError, match="a partial map is written as triples"):
            check(given, partial=True)


def test_points_leave_nothing_to_fill_in(capsys):
    assert run(["check", "--partial", str(FILES / "pairs.json")]) == 0
    assert "--partial has no effect on points" in capsys.readouterr().err


def test_terms_that_are_typed_apart_are_said_to_be_separate_records():
    terms = "C04(1,2,3) C07(1,2,4) C15(1,3,4) C22(2,3,4)"
    apart, together = chiro("check", *terms.split()), chiro("check", terms)
    assert apart.stdout.count("yes") == 4 and "4 records" in apart.stderr
    assert together.returncode == 1 and not together.stderr
