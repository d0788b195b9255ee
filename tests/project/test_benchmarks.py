"""The comparison of encodings is built from the SAT layer's inner parts, and must keep up with them."""

import runpy

import pytest
from support import ROOT

from chiro.sat.clauses.instance import Instance
from chiro.sat.solving.sessions import Session

SCRIPT = ROOT / "benchmarks" / "encodings_compared.py"


@pytest.mark.parametrize(("digons", "exists"), [(0, True), (9, True), ("13..", False)])
def test_the_plain_encoding_answers_rightly(digons, exists):
    builder = runpy.run_path(str(SCRIPT))["plain"](4)
    Instance(builder).require(digons=digons)
    with Session(builder.clauses) as session:
        assert session.solve() is exists
