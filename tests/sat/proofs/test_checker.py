"""`chiro verify DIR` accepts proofs, and nothing else."""

import random
import shutil
import subprocess
import sys

import pytest
from pysat.formula import CNF
from support import CASES, chiro, notes
from support.proofs import edit, pigeons, plainly_refutes, status, with_a_wrong_hint

from chiro import InputError
from chiro.sat.proofs import checker
from chiro.sat.proofs.checker import DELETE, END, UNREADABLE, Clauses, Invalid, check_refutation, numbers_of

SQUARE = [[1, 2], [1, -2], [-1, 2], [-1, -2]]


def refutes(clauses, text, variables=99):
    try:
        check_refutation(Clauses.of(clauses, variables), [text.encode()])
    except (Invalid, InputError):
        return False
    return True


def test_it_agrees_with_the_plain_checker_on_damaged_proofs(tmp_path):
    pigeons(3).write_proof(tmp_path)
    clauses, chance = CNF(str(tmp_path / "formula.cnf")).clauses, random.Random(0)
    lines, verdicts = (tmp_path / "proof.lrat").read_text().splitlines(), []
    for _ in range(500):
        words = [line.split() for line in lines]
        line = chance.choice(words)
        place = chance.choice([k for k in range(1, len(line)) if line[k] not in "0d"])
        line[place] = chance.choice(["", str(chance.randrange(1, 50)), str(abs(int(line[place])) + 1)])
        text = "\n".join(map(" ".join, words))
        verdicts.append(refutes(clauses, text))
        assert verdicts[-1] == plainly_refutes(clauses, text), text
    assert 0 < sum(verdicts) < 250


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("5 1 0 1 2 0", "ends after 1 lines"),
        ("5 1 0 0", "end in no conflict"),
        ("5 1 0 1 5 0", "the hint 5 names no clause"),
        ("5 1 0 1 2 0\n5 d 5 0\n6 0 5 3 4 0", "line 3: the hint 5 names no clause"),
        ("5 0 1 0", "more than one literal left"),
        ("5 0 0", "end in no conflict"),
        ("5 1 0 1 2 0\n6 0 2 0", "line 2: the clause of hint 2"),  # what was false in one step is not in the next
    ],
)
def test_each_fault_is_named(text, cause):
    assert refutes(SQUARE, "c fine\n\n5 1 0 1 2 0\r\n9 0 5 3 4 0")
    with pytest.raises(Invalid, match=cause):
        check_refutation(Clauses.of(SQUARE, 2), [text.encode()])


@pytest.mark.parametrize("line", ["0", "5 0", "5 1 2 0", "5 1 0 1 2", "5 x 0 1 0", "x 0 1 0", "5 0 1 0 2 0"])
def test_a_malformed_line_cannot_be_read(line):
    with pytest.raises(InputError, match="line 2: expected"):
        check_refutation(Clauses.of(SQUARE, 2), [b"\n", line.encode()])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("5 1 0 1 2 0\n5 0 5 3 4 0", "line 2: the id 5 is not above"),
        ("4 1 0 1 2 0", "line 1: the id 4 is not above"),
        ("5 3 0 0", "literal 3 is of a new variable"),
        ("5 1 0 -3 1 -4 2 0", "clause 5 is added by a RAT step"),
        ("4 d 3 4 0\n5 1 0 0", "clause 5 is added by a RAT step"),  # nothing is left that has -1
        ("4 d 3 0\n5 1 2 -2 0 0\n6 1 1 2 0 0", "clause 6 is added by a RAT step"),
    ],
)
def test_a_step_that_another_checker_may_accept_is_not_called_invalid(text, cause):
    with pytest.raises(InputError, match=f"{cause}.*cake_lpr"):
        check_refutation(Clauses.of(SQUARE, 2), [text.encode()])


def test_a_tautology_and_an_empty_clause_need_no_hints():
    assert refutes(SQUARE, "5 1 -1 0 0\n6 1 0 1 2 0\n7 0 6 3 4 0") and refutes([[1], []], "")


@pytest.mark.parametrize(
    ("name", "expected"), [("binary-proof", 0), ("proof-with-definition", 2), ("proof-with-blocked-clause", 2)]
)
def test_the_proofs_of_other_programs(name, expected):
    folder = CASES / "others" / name
    for paths in (
        [folder],
        [folder / "formula.cnf", folder / "proof.lrat"],
        [folder / "proof.lrat", folder / "formula.cnf"],
    ):
        done = chiro("verify", *paths)
        assert done.returncode == expected and len(notes(done.stderr)) == bool(expected)
        assert done.stdout.startswith("valid") == (not expected)
        assert expected == 0 or ("RAT step" in done.stderr and "cake_lpr" in done.stderr)


def in_binary(text):
    def number(x):
        x = 2 * abs(x) + (x < 0)
        groups = [x >> shift & 127 for shift in range(0, max(x.bit_length(), 1), 7)]
        return bytes([group + 128 for group in groups[:-1]] + groups[-1:])

    steps = [(b"d", words[2:]) if words[1] == "d" else (b"a", words) for words in map(str.split, text.splitlines())]
    return b"".join(kind + b"".join(number(int(word)) for word in words) for kind, words in steps)


@pytest.mark.parametrize("block", [5, 1 << 20])
def test_a_binary_proof_is_judged_as_its_text_is(block, tmp_path, monkeypatch):
    pigeons(5).write_proof(tmp_path)
    monkeypatch.setattr(checker, "_BLOCK", block)
    lines = (proof := tmp_path / "proof.lrat").read_text().splitlines()
    for changed, expected in ((lines, 0), (with_a_wrong_hint(lines), 1), (lines[:-1], 1)):
        proof.write_bytes(in_binary("\n".join(changed)))
        assert status(tmp_path) == expected
    proof.write_bytes(in_binary("\n".join(lines))[:-1])
    assert status(tmp_path) == 2


def test_a_formula_or_a_proof_alone_gets_one_line_with_the_remedy(tmp_path):
    pigeons(3).write_proof(tmp_path)
    formula = (tmp_path / "formula.cnf").rename(tmp_path / "clauses")
    assert chiro("verify", formula, tmp_path / "proof.lrat").stdout.startswith(f"valid: {formula} has no model")
    for paths, remedy in (
        ([formula], "chiro verify FORMULA PROOF"),
        ([tmp_path / "proof.lrat"], "name its formula"),
        ([formula, tmp_path / "proof.drat"], "drat-trim"),
    ):
        done = chiro("verify", *paths)
        (line,) = notes(done.stderr)
        assert done.returncode == 2 and remedy in line


def test_the_words_of_a_text():
    found = numbers_of(b"12\t-7 d 0\nc 1\n 1x - 1-1 1234567890123456789 dd c \xff").tolist()
    assert found == [12, -7, DELETE, 0, END, END, *[UNREADABLE] * 7, END]


def test_blocks_of_any_size_give_the_same(tmp_path, monkeypatch):
    pigeons(4).write_proof(tmp_path / "large")
    monkeypatch.setattr(checker, "_BLOCK", 7)
    pigeons(4).write_proof(tmp_path / "small")
    assert (tmp_path / "small" / "proof.lrat").read_text() == (tmp_path / "large" / "proof.lrat").read_text()
    edit(tmp_path / "small" / "proof.lrat", with_a_wrong_hint)
    lines = (tmp_path / "small" / "proof.lrat").read_text().count("\n")
    assert f"proof.lrat: line {lines}: " in chiro("verify", tmp_path / "small").stdout


def other_formula(folder):
    edit(folder / "formula.cnf", lambda lines: [*lines[:-1], "1 2 0"])


def truncate(path):
    content = path.read_bytes()
    path.unlink()
    path.write_bytes(content[:-6])


DAMAGES = {
    "a hint": (lambda p: edit(p / "parts" / "1.lrat.gz", with_a_wrong_hint), 1, "1.lrat.gz: line"),
    "a missing part": (lambda p: (p / "parts" / "2.lrat.gz").unlink(), 2, "2.lrat.gz: No such file"),
    "half a part": (lambda p: truncate(p / "parts" / "2.lrat.gz"), 2, "2.lrat.gz: the compressed data is damaged"),
    "a cube left out": (lambda p: edit(p / "cubes.txt", lambda lines: lines[:-1]), 1, "cover.lrat: line"),
    "no cubes": (lambda p: edit(p / "cubes.txt", lambda lines: []), 1, "cover.lrat: line"),
    "a bad cube": (lambda p: edit(p / "cubes.txt", lambda lines: [*lines[:2], "a 999 0"]), 2, "cubes.txt: line 3"),
    "no cover": (lambda p: edit(p / "cover.lrat", lambda lines: lines[:-1]), 1, "cover.lrat: it ends"),
    "another formula": (other_formula, 1, "lrat.gz: line"),
    "a clause less": (lambda p: edit(p / "formula.cnf", lambda lines: lines[:-1]), 2, "header announces"),
    "a bad literal": (lambda p: edit(p / "formula.cnf", lambda _: ["c", "p cnf 1 1", "2 0"]), 2, "cnf: line 3"),
    "no header": (lambda p: edit(p / "formula.cnf", lambda _: ["1 0"]), 2, "p cnf"),
    "no formula": (lambda p: (p / "formula.cnf").unlink(), 2, "formula.cnf: No such file"),
}


def test_a_damaged_folder_is_refused_with_the_place(tmp_path, small_cubes):
    assert not pigeons(5).solve(tmp_path / "whole", split=True, jobs=1) and status(tmp_path / "whole") == 0
    for name, (damage, expected, place) in DAMAGES.items():
        damage(shutil.copytree(tmp_path / "whole", tmp_path / name))
        done = chiro("verify", tmp_path / name)
        assert done.returncode == expected and place in done.stdout + done.stderr, (name, done)


def test_the_verdict_repeats_what_the_formula_claims(tmp_path):
    chiro("generate", 3, "--triangles", "9..", "--break-symmetry", "--proof", tmp_path)
    (row,) = chiro("verify", tmp_path, "--json").records()
    assert row["valid"] and "demand: triangles 9.." in row["comments"] and "symmetry" in row["comments"][-1]
    (tmp_path / "proof.lrat").unlink()
    done = chiro("verify", tmp_path)
    assert done.returncode == 2 and "drat-trim" in notes(done.stderr)[0]


@pytest.mark.slow
def test_no_solver_is_loaded(tmp_path):
    pigeons(3).write_proof(tmp_path)
    code = "import sys; sys.modules['pysolvers'] = None; from chiro.cli import main; main()"
    assert subprocess.run([sys.executable, "-c", code, "verify", tmp_path], capture_output=True).returncode == 0
