"""Formulas whose clauses must stay as they are, since checkpoints and recorded proofs know them by a digest."""

import hashlib
from itertools import combinations, permutations


def _demanding(order, ties=False, plane=False, **demands):
    def build(formula):
        made = formula(order, non_simple=ties, plane=plane)
        made.require(**demands)
        if "given" not in demands:
            made.break_symmetry()
        return made

    return build


def _with_every_literal(ties):
    def build(formula):
        made = formula([2, 3, 5, 7], non_simple=ties, plane=True)
        for i, j, k in list(permutations(made.names, 3))[::5]:
            made.add_clause([made.has_line(i, j, k), -made.has_line((), i, (k, j), True), made.separable(i, (j, k))])
            made.add_clause([made.on_hull(i, made.names), -made.in_convex_position((i, j, k)), made.sees(i, j)])
            made.add_clause([made.is_free(i, (j, 1)), made.cuts(i, (j, 2), k), made.cyclic(i, (j, 0), (k, 1), (k, 3))])
            made.add_count([made.has_transversal((i, j, k), True), made.has_transversal(made.names)], "..1")
        made.add_clause([made.new_variable(), made.has_type("C22(3,2,5)"), made.has_subarrangement("C15", (2, 3, 7))])
        return made

    return build


def _of_hulls(formula):
    made = formula(6, plane=True)
    for some in (*combinations(made.names, 4), made.names):
        made.add_clause([made.in_convex_position(some) * (1 if len(some) == 4 else -1)])
    made.break_symmetry()
    return made


def _of_separation(formula):
    made = formula(4, plane=True)
    for body, *two in permutations(made.names, 3):
        made.add_clause([-made.separable([body], two)])
    made.break_symmetry()
    return made


FORMULAS = {
    "faces": _demanding(4, digons="1..3", triangles="..9", transversals="2.."),
    "faces with ties": _demanding(4, ties=True, digons=2, triangles="3..", transversals=1),
    "plane": _demanding(4, plane=True, hull="..3", free_bitangents="15..20"),
    "plane with ties": _demanding(3, ties=True, plane=True, hull=2, free_bitangents="..11"),
    "full": _demanding(4, full=True, contain=["C04", "C07"], avoid="C64"),
    "given": _demanding(5, acyclic=True, given="C22(2,1,3) C15(1,4,5)"),
    "two curves": _demanding(2, digons=3),
    "literals": _with_every_literal(False),
    "literals with ties": _with_every_literal(True),
    "hulls": _of_hulls,
    "separation": _of_separation,
}
"""Each takes the class `Formula`, so that the same code runs on a release."""


def digest(formula, folder):
    formula.write_dimacs(folder / "formula.cnf")
    return hashlib.sha256((folder / "formula.cnf").read_bytes()).hexdigest()
