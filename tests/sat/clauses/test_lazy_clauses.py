"""Withholding Order and Surface changes no answer."""

from itertools import islice

import pytest
from support import case, chiro, discs, shuffled, wandered

from chiro import Arrangement, Formula, TripleMap, check, generate
from chiro.model.family import Family
from chiro.model.notation import parse_cycles
from chiro.runtime.errors import Deadline
from chiro.sat.clauses.builder import WITHHOLDING_FROM, Builder
from chiro.sat.clauses.encoding import flat
from chiro.sat.clauses.instance import Instance
from chiro.sat.clauses.lazy_clauses import broken_by
from chiro.sat.solving.models import session_for, verified_models
from chiro.sat.solving.sessions import DEFAULT_SOLVER


def instances(order, non_simple=False):
    return [Instance(Builder(tuple(range(1, order + 1)), non_simple, withholding_from=start)) for start in (3, 99)]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("order", "given", "solver"),
    [
        (3, None, DEFAULT_SOLVER),
        (4, "C04(1,2,3) C04(1,2,4)", DEFAULT_SOLVER),
        (4, case("ambiguous-order")[0], "kissat404"),
    ],
)
def test_the_models_are_the_same(order, given, solver, caplog):
    found = []
    for instance in instances(order):
        instance.require(given=given)
        found.append(set(verified_models(instance, 0, Deadline(), solver)))
    assert found[0] == found[1] != set() and not caplog.text


def test_a_wrong_surface_and_a_wrong_order_are_refuted():
    for text in case("wrong-surface"):
        instance, cycles = instances(4)[0], parse_cycles([(1, text)])
        fixed = [
            literal for i, cycle in enumerate(cycles.cycles) for literal in instance.encoding.fixing(i, flat(cycle))
        ]
        with session_for(instance) as session:
            assert session._solve(fixed, None) and not session.solve(fixed)
    for text in case("valid-on-four-only"):
        instance = instances(5)[0]
        instance.require(given=TripleMap.parse(text))
        with session_for(instance) as session:
            assert not session.solve()


def test_an_arrangement_breaks_no_clause():
    for seed in range(5):
        encoding, one = instances(6)[0].encoding, shuffled(wandered(Family(6), seed, 200), seed)
        fixed = [literal for i, cycle in enumerate(one.cycles) for literal in encoding.fixing(i, flat(cycle))]
        assert list(broken_by(encoding, sorted(fixed, key=abs))) == []


def test_completing_gives_the_whole_formula():
    lazy, whole = instances(5)
    assert len(lazy.encoding.clauses) < len(whole.encoding.clauses)
    assert sorted(lazy.whole()) == sorted(whole.whole())


def test_a_large_order():
    found = list(islice(generate(WITHHOLDING_FROM, seed=3), 2))
    assert found[0] != found[1] and all(Arrangement.parse(str(one)) == one for one in found)


@pytest.mark.slow
def test_large_orders_with_demands_and_missing_triples(tmp_path):
    assert next(generate(WITHHOLDING_FROM, digons=0, acyclic=True)).digons == 0
    triples = shuffled(discs(14), 1).chirotope()
    assert check(triples, method="sat").arrangement.chirotope() == triples
    some = [triples[triple] for triple in triples][::5]
    completed = check(" ".join(some), partial=True).arrangement.chirotope()
    assert TripleMap.parse(" ".join(some)).types.items() <= completed.types.items()
    formula = Formula(WITHHOLDING_FROM)
    formula.write_dimacs(tmp_path / "f.cnf")
    whole = Builder(formula.names, withholding_from=99)
    assert f"p cnf {whole.encoding.variables} {len(whole.clauses)}\n" in (tmp_path / "f.cnf").read_text()
    assert chiro("generate", 30).stdout.count(";") == 29
