"""The recorded theorems: their polygons, their formulas, and their proofs by clauses that share no lemma."""

import hashlib
import io
import json
from itertools import combinations, permutations

import pytest
from support import ROOT

from chiro import Bodies, Formula, data, dual
from chiro.runtime.jobs.runs import Run
from chiro.sat.clauses.export import dump
from chiro.validation.corners import polygons_of
from chiro.validation.theorem_records import LONGEST, proved
from chiro.validation.theorems import THEOREMS, FewFree, NoneConvex, NoneSeparated

slow, exhaustive = pytest.mark.slow, pytest.mark.exhaustive


def rows(name):
    return {row["theorem"]: row for row in map(json.loads, data.lines(f"{name}.jsonl"))}


def proofs():
    return rows("theorems") | rows("separation-from-four")


def family(name):
    return Bodies.parse(json.dumps({"bodies": rows("theorem-bodies")[name]["bodies"]}))


@pytest.mark.parametrize("name", [name for name, theorem in THEOREMS.items() if theorem.example])
def test_the_polygons_are_examples_by_their_corners(name):
    kind, size = THEOREMS[name].example
    assert len(family(name)) == size and kind.includes(polygons_of(family(name)))
    assert dual(family(name), plane=True).simple


def test_they_are_no_examples_of_more():
    for name, kind in (
        ("separation-3", NoneSeparated(2)),
        ("convex-4-6", NoneConvex(5, 6)),
        ("convex-5-7", NoneConvex(5, 6)),
        ("free-bitangents-4", FewFree(5)),
    ):
        assert not kind.includes(polygons_of(family(name)))


def test_the_record_and_the_manual_have_every_theorem():
    recorded, page = proofs(), (ROOT / "docs" / "theorems.md").read_text(encoding="utf-8")
    assert {name: row["statement"] for name, row in recorded.items()} == {
        name: theorem.statement for name, theorem in THEOREMS.items()
    }
    assert LONGEST not in rows("theorems") and all(
        row["proved"] and row["accepted_by_lean"] for row in recorded.values()
    )
    assert [name for name in THEOREMS if name.startswith("convex") and THEOREMS[name].statement[:-1] not in page] == []


@slow
def test_the_recorded_formulas_are_todays():
    for name, row in proofs().items():
        dump(THEOREMS[name].impossible()._instance, stream := io.BytesIO())
        assert hashlib.sha256(stream.getvalue()).hexdigest() == row["formula_sha256"], name


@slow
@pytest.mark.parametrize("name", ["separation-3", "convex-4-5", "hadwiger-5", "free-bitangents-4"])
def test_a_proof_is_made_again(name, tmp_path):
    row = proved(name, Run(1), tmp_path)
    assert (
        row["proved"] and row["accepted_by_lean"] and row["formula_sha256"] == rows("theorems")[name]["formula_sha256"]
    )


def without_lemmas(kind, bodies):
    """The bare axioms, and clauses that are written with cyclic orders alone."""
    formula = Formula(bodies)
    formula.require(acyclic=True)

    def lies(i, j, phase, k, place):
        return formula.cyclic(i, (k, place), (j, phase), (k, (place + 1) % 4))

    if isinstance(kind, NoneSeparated):
        for i, j in permutations(formula.names, 2):
            for others in combinations(set(formula.names) - {i, j}, kind.k - 1):
                formula.add_clause([-lies(i, j, 1, k, 1) for k in others])
    else:
        for some in combinations(formula.names, kind.k):
            for i in some:
                edges = {j: formula.new_variable() for j in some if j != i}
                formula.add_clause(edges.values())
                for j, k in permutations(edges, 2):
                    formula.add_clause([-edges[j], lies(i, j, 3, k, 3)])
        for some in combinations(formula.names, kind.n):
            hidden = {i: formula.new_variable() for i in some}
            formula.add_clause(hidden.values())
            for i, j in permutations(some, 2):
                formula.add_clause([-hidden[i], *(-lies(i, j, 3, k, 3) for k in some if k not in (i, j))])
    formula.break_symmetry()
    assert not formula._builder.lemmas_added
    return formula


@pytest.mark.parametrize(
    "name",
    [
        "separation-2",
        *(pytest.param(name, marks=slow) for name in ("convex-4-5", "convex-4-6", "convex-5-6")),
        *(
            pytest.param(name, marks=exhaustive)
            for name in ("separation-3", "convex-3-5", "convex-5-7", "convex-5-8", "convex-4-7", "convex-5-9")
        ),
    ],
)
def test_a_second_encoding_gives_the_same_bound(name):
    kind, size = THEOREMS[name].example
    assert without_lemmas(kind, size).solve() and not without_lemmas(kind, size + 1).solve()
