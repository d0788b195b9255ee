"""Both methods of checking, on the hard cases and on near misses."""

import random

import pytest
from support import case, discs
from support.proofs import assert_minimal

import chiro
from chiro import Arrangement, TripleMap, check
from chiro.formats.inputs import as_subject

methods = pytest.mark.parametrize("method", ["direct", "sat"])


@methods
def test_an_ambiguous_order_is_settled_by_the_surface(method):
    for right, wrong in zip(case("ambiguous-order"), case("wrong-surface"), strict=False):
        triples = TripleMap.of(as_subject(wrong))
        assert triples == TripleMap.parse(right)
        assert check(triples, method=method).arrangement == Arrangement.parse(right)


@methods
def test_cycles_on_the_wrong_surface(method):
    for number, text in enumerate(case("wrong-surface")):
        verdict = check(text, method=method)
        assert verdict.witness == (1, 2, 3, 4) and "vertices - edges + faces" in verdict.reason
        assert check(TripleMap.of(as_subject(text)), method=method).valid == (number < 2)


@pytest.mark.slow
@methods
def test_maps_that_are_valid_on_four_only(method):
    for text in case("valid-on-four-only"):
        verdict = check(text, method=method)
        assert verdict.witness == (1, 2, 3, 4, 5) and "every four" in verdict.reason
        assert_minimal(TripleMap.parse(text), verdict)


@methods
def test_acyclic(method):
    (text,) = case("acyclic-triples-only")
    for subject in (text, TripleMap.parse(text)):
        assert check(subject, method=method)
        assert check(subject, method=method, acyclic=True).witness == (1, 2, 3, 4)
    assert check(discs(5).chirotope(), method=method, acyclic=True)
    assert check("C64(1,2,3)", method=method, acyclic=True).witness == (1, 2, 3)


@pytest.mark.slow
@pytest.mark.parametrize(("order", "ties", "trials"), [(4, False, 60), (4, True, 40), (5, False, 30), (5, True, 12)])
def test_the_methods_agree_on_near_misses(order, ties, trials):
    chance, answers = random.Random(order), set()
    for arrangement in chiro.generate(order, non_simple=ties, seed=3):
        near = [*chiro.mutations(arrangement.restrict(chance.sample(arrangement.names, 3)), non_simple=ties)]
        triples = TripleMap({**arrangement.chirotope().types, **chance.choice(near).chirotope().types})
        direct, sat = check(triples), check(triples, method="sat")
        assert (direct.valid, direct.arrangement) == (sat.valid, sat.arrangement)
        if not direct:
            assert_minimal(triples, direct)
            assert_minimal(triples, sat)
        answers.add(direct.valid)
        if not (trials := trials - 1):
            break
    assert answers == {True, False}


@methods
def test_cycles_with_ties_and_pseudolines(method):
    for arrangement in chiro.arrangements(2, pseudolines=2, non_simple=True, sample=15):
        assert check(arrangement, method=method).arrangement == arrangement
    one_sided_tie = str(Arrangement.parse("N01(1,2,3)")).replace("(+2 -3)", "+2 -3")
    assert "pass through one point" in check(one_sided_tie, method=method).reason
