"""A proof says what it proves, and one of an earlier run is never taken for this run's."""

import re
import shlex
import subprocess
import sys
from contextlib import suppress

import pytest
from support import ROOT, case, posix
from support import chiro as run
from support.proofs import edit, pigeons, proves, with_a_wrong_hint

import chiro

OLDER = "the one there is older"


def demands(folder):
    lines = (folder / "formula.cnf").read_text().splitlines()
    return [line.removeprefix("c demand: ") for line in lines if line.startswith("c demand: ")]


def test_a_formula_names_its_demands(tmp_path):
    wanted = {"full": True, "acyclic": False, "digons": (1, 2), "contain": "C04", "avoid": ["C64", "C04"]}
    assert not list(chiro.generate(4, given="C07(1,-4,2)", proof=tmp_path, **wanted))
    assert demands(tmp_path) == ["full", "given C07(2,4,1)", "digons 1..2", "contain C04", "avoid C04", "avoid C64"]
    assert "The user has added" not in (tmp_path / "formula.cnf").read_text()

    formula = chiro.Formula(3)
    formula.add_clause([])
    formula.write_proof(tmp_path)
    assert demands(tmp_path) == ["none"] and "The user has added" in (tmp_path / "formula.cnf").read_text()


@pytest.mark.parametrize(
    ("text", "acyclic", "expected"),
    [
        ("C64(1,2,3)", True, ["acyclic", "given C64(1,2,3)"]),
        (case("wrong-surface")[0], False, ["the side cycles 1: "]),
        ("+-++++????", False, ["no zeros", "given +(1,2,3)", "given -(1,2,4)"]),
    ],
    ids=["triples", "cycles", "signs"],
)
def test_a_check_names_its_demands(text, acyclic, expected, tmp_path):
    assert not chiro.check(text, partial=True, acyclic=acyclic, proof=tmp_path)
    assert all(found.startswith(start) for found, start in zip(demands(tmp_path), expected, strict=False))
    assert len(demands(tmp_path)) >= len(expected)


@pytest.mark.parametrize(
    "later",
    [
        lambda folder: next(chiro.generate(3, proof=folder)),
        lambda folder: next(chiro.generate(5, triangles="..3", proof=folder, time_limit=0)),
        lambda folder: next(chiro.generate(5, triangles="..3", proof=folder, time_limit=0.5)),
        lambda folder: chiro.check("C04(1,2,3)", proof=folder),
        lambda folder: chiro.Formula(3).write_proof(folder),
    ],
    ids=["a yes", "no time to build", "no time to solve", "a check", "a formula with a model"],
)
def test_a_run_that_writes_no_proof_tells_of_an_older_one(later, tmp_path, caplog):
    for _ in range(2):
        assert not list(chiro.generate(3, triangles="9..", proof=tmp_path))
    assert OLDER not in caplog.text
    with suppress(chiro.TimeLimit, chiro.InputError):
        later(tmp_path)
    assert caplog.text.count(OLDER) == 1 and demands(tmp_path) == ["triangles 9.."]


def test_the_proofs_of_an_earlier_longer_file_are_told_of(tmp_path):
    no = "C64(1,2,3).\n"
    assert OLDER not in run("check", "--acyclic", "--proof", tmp_path, input=3 * no).stderr
    told = run("check", "--acyclic", "--proof", tmp_path, input=f"{no}nonsense").stderr
    assert told.count(OLDER) == 2 and f"{tmp_path / '2'};" in told and f"{tmp_path / '3'};" in told


def test_each_no_has_its_own_proof_and_a_yes_or_a_time_limit_has_none(tmp_path):
    run("check", "--proof", tmp_path, input="C04(1,2,3).\n" + "\n".join(case("valid-on-four-only")[:2]))
    assert sorted(path.name for path in tmp_path.iterdir()) == ["2", "3"] and proves(tmp_path / "3")
    late = run("generate", 6, "--transversals", "11..", "--time-limit", 1, "--proof", tmp_path / "late")
    assert late.returncode == 3 and not list((tmp_path / "late").glob("*"))


@posix
@pytest.mark.slow
def test_the_manuals_recipe_for_a_split_proof(tmp_path, small_cubes):
    """No package has cake_lpr. Its stand-in is the plain checker, and like it exits with 0 whatever it finds."""
    (recipe,) = re.findall(r"```sh\n(check\(\).*?)```", (ROOT / "docs" / "proofs.md").read_text(), re.DOTALL)
    stand_in = (
        f"import sys; sys.path[0] = {str(ROOT / 'tests')!r}; from support.proofs import plainly_refutes;"
        " head, *rows = map(str.split, open(sys.argv[1])); clauses = [list(map(int, row[:-1])) for row in rows];"
        " assert int(head[3]) == len(rows);"
        " plainly_refutes(clauses, open(sys.argv[2]).read()) and print('s VERIFIED UNSAT')"
    )
    script = f'cake_lpr() {{ {shlex.join([sys.executable, "-c", stand_in])} "$@"; }}\n{recipe}'
    assert not pigeons(4).solve(tmp_path, split=True, jobs=1)
    assert subprocess.run(["sh", "-c", script], cwd=tmp_path, capture_output=True).stdout == b"accepted\n"
    edit(tmp_path / "parts" / "1.lrat.gz", with_a_wrong_hint)
    assert subprocess.run(["sh", "-c", script], cwd=tmp_path, capture_output=True).stdout == b"rejected: cube 1\n"
