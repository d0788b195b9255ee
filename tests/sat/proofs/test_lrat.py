"""The solver's log becomes a proof that others accept."""

import io
import random
import tempfile

import pytest
from support import case, chiro
from support.proofs import edit, lean_accepts, pigeons, plainly_refutes, proves

from chiro import Formula, RunError, generate, prove
from chiro.sat.proofs import lrat
from chiro.validation.theorems import theorems


def random_formula(seed):
    """With units, repeated literals and tautologies, which the solver rewrites while it loads them."""
    chance, formula = random.Random(seed), Formula(2)
    variables = [formula.new_variable() for _ in range(12)]
    for _ in range(70):
        size = 1 if chance.random() < 0.03 else chance.choice([2, 3, 3, 3, 3, 4])
        formula.add_clause([chance.choice((1, -1)) * chance.choice(variables) for _ in range(size)])
    return formula


def test_ids_have_no_gap_and_every_step_is_needed(tmp_path):
    refuted = 0
    for formula in map(random_formula, range(25)):
        if not formula.solve(tmp_path):
            text, size, refuted = (tmp_path / "proof.lrat").read_text(), len(formula.clauses), refuted + 1
            steps = [line.split() for line in text.splitlines() if "d" not in line]
            assert plainly_refutes(formula.clauses, text) and proves(tmp_path)
            assert [int(step[0]) for step in steps] == list(range(size + 1, size + 1 + len(steps)))
            assert {step[0] for step in steps[:-1]} <= {hint for step in steps for hint in step[step.index("0") :]}
    assert refuted > 10


def test_a_log_is_renumbered_and_trimmed():
    log = b"3 2 0 1 2 0\n3 d 2 0\n5 7 0 1 0\n7 -3 0 3 4 0\n8 0 7 6 0\n9 0 8 0\n"
    found = b"".join(lrat.proof_from(io.BytesIO(log), [2, 3, 5, 8], 10))
    assert found == b"11 2 0 2 3 0\n12 -3 0 11 5 0\n12 d 11 0\n13 0 12 8 0\n"


@pytest.mark.parametrize(("start", "end"), [(0, 1), (0.5, 1), (0.99, 1), (0.3, 0.4), (0, 0.5)])
def test_a_log_with_a_hole_gives_no_proof(start, end, tmp_path, monkeypatch):
    def from_damaged(log, *rest, whole=lrat.proof_from):
        log.seek(0)
        text = log.read()
        return whole(io.BytesIO(text[: int(start * len(text))] + text[int(end * len(text)) :]), *rest)

    monkeypatch.setattr(lrat, "proof_from", from_damaged)
    with pytest.raises(RunError, match="cut short"):
        pigeons(5).write_proof(tmp_path / "new" / "proof")
    assert not list(tmp_path.iterdir())


def test_a_solver_that_cannot_trace_is_told_of(tmp_path, monkeypatch):
    monkeypatch.delattr("pysolvers.cadical195_tracepr")
    with pytest.raises(RunError, match="python-sat cannot write LRAT"):
        pigeons(2).write_proof(tmp_path)


def with_a_step_unfounded(lines):
    """The step with the most hints keeps only its first. Less may not do, as Lean knows unit clauses without a hint."""
    step = max((line for line in lines if "d" not in line), key=lambda line: len(line.partition(" 0 ")[2].split()))
    head, _, hints = step.partition(" 0 ")
    return [f"{head} 0 {hints.split()[0]} 0" if line == step else line for line in lines]


@pytest.mark.slow
@pytest.mark.parametrize(
    "prove",
    [
        lambda folder: chiro("generate", 4, "--transversals", "7..", "--proof", folder),
        lambda folder: chiro("check", "--method", "sat", "--proof", folder, input=case("wrong-surface")[0]),
        lambda folder: chiro("check", "--partial", "--proof", folder, input="+-++++????"),
        lambda folder: random_formula(1).write_proof(folder),
        lambda folder: prove(7, theorems()["convex-5-6"].statement.text, proof=folder),
        lambda folder: prove(5, theorems()["separation-2"].statement.text, proof=folder, split=True, jobs=1),
    ],
    ids=["generate", "check", "signs", "odd clauses", "a relaxation", "cubes"],
)
def test_leans_verified_checker_accepts_a_proof_and_rejects_a_damaged_one(prove, tmp_path, small_cubes):
    prove(tmp_path)
    assert lean_accepts(tmp_path)
    edit(max(tmp_path.rglob("*.lrat*"), key=lambda path: path.stat().st_size), with_a_step_unfounded)
    assert not lean_accepts(tmp_path)


@pytest.mark.slow
def test_lean_misses_a_cube(tmp_path, small_cubes):
    pigeons(5).solve(tmp_path, split=True, jobs=1)
    edit(tmp_path / "cubes.txt", lambda lines: lines[:-1])
    assert not lean_accepts(tmp_path)


@pytest.mark.parametrize(
    ("command", "text"),
    [
        (["check", "--method", "sat"], case("valid-on-four-only")[0]),
        (["check", "--method", "sat"], case("wrong-surface")[0]),
        (["check", "--acyclic"], "C64(1,2,3)"),
        (["check", "--partial"], "C04(1,2,3) C07(1,-4,2) C15(1,3,4) N01(2,3,5)"),
        (["generate", 2, "--full"], ""),
        pytest.param(
            ["generate", 4, "--full", "--digons", 0, "--up-to-isomorphism", "--solver", "glucose4"],
            "",
            marks=pytest.mark.slow,
        ),
    ],
    ids=range(6),
)
def test_a_no_leaves_a_proof_that_another_program_accepts(command, text, tmp_path):
    assert chiro(*command, "--proof", tmp_path, input=text).returncode == 1
    assert proves(tmp_path)


def test_a_damaged_proof_is_rejected(tmp_path):
    assert chiro("generate", 3, "--triangles", "9..", "--proof", tmp_path).returncode == 1
    assert proves(tmp_path)
    assert not proves(tmp_path, lambda proof: "0\n")
    assert not proves(tmp_path, lambda proof: "".join(proof.splitlines(keepends=True)[-20:]))


def test_a_proof_needs_no_temporary_folder(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "none"))
    assert not list(generate(3, triangles="9..", proof=tmp_path)) and proves(tmp_path)
