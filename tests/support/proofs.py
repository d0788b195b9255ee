"""Checks of the evidence for a no: a proof, and a minimal witness."""

from itertools import combinations

import dratify

from chiro import check


def proves(folder, damage=lambda proof: proof):
    formula = dratify.parse_dimacs((folder / "formula.cnf").read_text())
    return dratify.check_proof(formula, damage((folder / "proof.drat").read_text())).ok


def assert_minimal(triples, verdict, **options):
    assert not verdict.valid and len(verdict.witness) <= 5 and verdict.reason
    assert not check(triples.restrict(verdict.witness), **options)
    for fewer in combinations(verdict.witness, len(verdict.witness) - 1):
        assert check(triples.restrict(fewer), **options)
