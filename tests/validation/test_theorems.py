"""The theorems in `data/theorems/`: their polygons, their records, and the manual's word on them."""

import hashlib
import io
import json
from itertools import combinations

import pytest
from support import ROOT
from support import chiro as run

import chiro
from chiro import data
from chiro.runtime.errors import Deadline
from chiro.sat.clauses.export import dump
from chiro.sat.proving import counterexamples
from chiro.sat.sweeps import question
from chiro.validation.theorems import theorems

FOLDER = ROOT / "data" / "theorems"
OPEN = "convex-5-10"
BY_LITERALS = "separation-4"
"""Its recorded proof is of the same question as clauses of one's own."""


def rows(name, kind):
    path = FOLDER / f"{name}.{kind}.jsonl"
    return list(map(json.loads, data.lines(f"theorems/{path.name}"))) if path.exists() else []


def digest(write, source):
    write(source, stream := io.BytesIO())
    return hashlib.sha256(stream.getvalue()).hexdigest()


@pytest.mark.parametrize("name", theorems())
def test_the_polygons_show_that_it_is_the_best_possible(name):
    theorem, found = theorems()[name], rows(name, "bodies")
    assert [row["order"] for row in found] == list(theorem.example_orders)
    for row in found:
        assert chiro.verify(row).statement == (theorem.example or theorem.statement).text
        assert row["holds"] == bool(theorem.example) and chiro.Arrangement.parse(row["arrangement"]).simple


def in_the_manual(name):
    page = (ROOT / "docs" / "theorems.md").read_text(encoding="utf-8")
    (line,) = (line for line in page.splitlines() if f"data/theorems/{name}.txt" in line and line.startswith("|"))
    return line


@pytest.mark.parametrize("name", sorted(set(theorems()) - {OPEN}))
def test_it_has_a_checked_proof_and_stands_in_the_manual(name):
    theorem = theorems()[name]
    assert [row.get("order") or row["bodies"] for row in rows(name, "proof")] == list(theorem.orders)
    assert all(row["proved"] and row["accepted_by_lean"] for row in rows(name, "proof"))
    second = [row for row in rows(name, "second-route") if row["proved"] and row["accepted_by_lean"]]
    assert in_the_manual(name).endswith("| Both |" if len(second) == len(theorem.orders) else "| First |")


def test_the_manual_tells_how_far_the_open_case_got():
    (row,) = rows(OPEN, "proof")
    assert not row["proved"] and row["statement"] == theorems()[OPEN].statement.text
    spent, in_all = row["cpu_seconds"] / 3600, row["estimated_cpu_seconds_in_all"] / 3600
    assert in_the_manual(OPEN).endswith(f"| {row['cubes_refuted']} of {row['cubes']} | {spent:.1f} | {in_all:.0f} |")


@pytest.mark.slow
@pytest.mark.parametrize("name", sorted(set(theorems()) - {BY_LITERALS, OPEN}))
def test_the_recorded_formulas_are_todays(name):
    """If this fails, the claims of stored proofs give other clauses too, and the encoding needs a new version."""
    statement = theorems()[name].statement
    for row in rows(name, "proof"):
        assert digest(dump, counterexamples(statement, row["order"], False, Deadline())) == row["formula_sha256"]
    for row in filter(lambda row: row["proved"], rows(name, "second-route")):
        assert digest(question.dump, question.against(statement, row["order"], Deadline())) == row["formula_sha256"]


@pytest.mark.slow
def test_the_recorded_formula_of_separation_from_four_is_todays():
    formula = chiro.Formula(11, plane=True)
    for body in formula.names:
        for others in combinations([name for name in formula.names if name != body], 4):
            formula.add_clause([-formula.separable([body], others)])
    formula.break_symmetry()
    assert digest(dump, formula._instance) == rows(BY_LITERALS, "proof")[0]["formula_sha256"]


@pytest.mark.slow
def test_adding_a_theorem_proves_only_that_one(tmp_path):
    parts = "theorems", "second-routes", "theorem-bodies"
    assert run("rebuild", *parts, "--only", "convex-4-5", "--into", tmp_path).returncode == 0
    assert sorted(path.name for path in tmp_path.rglob("*.*")) == [
        f"convex-4-5.{kind}.jsonl" for kind in ("bodies", "proof", "second-route")
    ]
    assert chiro.verify(tmp_path / "theorems" / "convex-4-5.bodies.jsonl")
    for kind in ("proof", "second-route"):
        row = json.loads((tmp_path / "theorems" / f"convex-4-5.{kind}.jsonl").read_text())
        assert row["accepted_by_lean"] and row["formula_sha256"] == rows("convex-4-5", kind)[0]["formula_sha256"]
    assert "there is no theorem 'x'" in run("rebuild", "theorems", "--only", "x", "--into", tmp_path).stderr
