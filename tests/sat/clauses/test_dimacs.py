"""Formulas for other solvers."""

import gzip
import io

from pysat.formula import CNF
from pysat.solvers import Solver
from support import chiro

from chiro.sat.clauses.dimacs import deciding_variables, dump_clauses


def test_an_exported_formula_has_every_labelling(tmp_path):
    chiro("generate", 3, "--dimacs", tmp_path / "f.cnf.gz")
    clauses = CNF(from_string=gzip.decompress((tmp_path / "f.cnf.gz").read_bytes()).decode()).clauses
    with Solver("glucose4", clauses) as solver:
        assert sum(1 for _ in solver.enum_models()) == 216
    assert chiro("generate", 3, "--up-to-isomorphism", "--dimacs", tmp_path / "g.cnf").returncode == 2


def test_no_comment_is_too_long_for_drat_trim():
    shown, stream = deciding_variables(13, False), io.BytesIO()
    dump_clauses(stream, [], shown[-1], ["demand: " + "C04 or " * 20_000], shown)
    lines = stream.getvalue().decode().splitlines()
    rows = [line.split()[3:] for line in lines if line.startswith("c p show")]
    assert max(map(len, lines)) < 65_535 and all(row[-1] == "0" for row in rows)
    assert [int(word) for row in rows for word in row[:-1]] == list(shown)
