"""The axioms, by counting their models."""

from math import factorial

import pytest

from chiro import Formula
from chiro.sat.clauses import axioms
from chiro.sat.clauses.encoding import Encoding
from chiro.sat.solving.sessions import Session


def models(encoding):
    found = 0
    with Session(encoding.clauses, "minisat22") as session:
        while session.solve():
            session.add([-literal for literal in session.model(encoding.variables)])
            found += 1
    return found


def test_order_alone_gives_the_cyclic_orders():
    encoding = Encoding(3)
    axioms.order(encoding)
    for curve in (1, 2):
        encoding.clauses += [[literal] for literal in encoding.in_order(curve, encoding.crossings[curve])]
    assert models(encoding) == factorial(7) // factorial(3) ** 2


@pytest.mark.parametrize(("ties", "acyclic", "number"), [(0, 0, 216), (0, 1, 118), (1, 0, 1086), (1, 1, 531)])
def test_each_chirotope_of_order_three_is_one_model(ties, acyclic, number):
    formula = Formula(3, non_simple=bool(ties))
    formula.require(acyclic=bool(acyclic))
    assert models(formula._builder.encoding) == len(set(formula.arrangements())) == number


@pytest.mark.slow
def test_a_quarter_of_surface_implies_all_of_it():
    encoding = Formula(4)._builder.encoding
    everything = axioms.forbidding(encoding, axioms.SURFACE_PATTERN, range(4))
    assert len({frozenset(clause) for clause in everything}) == 384
    with Session(encoding.clauses) as session:
        assert not any(session.solve([-literal for literal in clause]) for clause in everything)


def test_the_encoding_is_under_half_the_plain_one():
    assert len(Formula(10).clauses) <= 1_081_361 // 2
