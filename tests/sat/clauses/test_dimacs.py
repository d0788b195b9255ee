"""Formulas for other solvers."""

import gzip

from pysat.formula import CNF
from pysat.solvers import Solver
from support import chiro


def test_an_exported_formula_has_every_labelling(tmp_path):
    chiro("generate", 3, "--dimacs", tmp_path / "f.cnf.gz")
    clauses = CNF(from_string=gzip.decompress((tmp_path / "f.cnf.gz").read_bytes()).decode()).clauses
    with Solver("glucose4", clauses) as solver:
        assert sum(1 for _ in solver.enum_models()) == 216
    assert chiro("generate", 3, "--up-to-isomorphism", "--dimacs", tmp_path / "g.cnf").returncode == 2
