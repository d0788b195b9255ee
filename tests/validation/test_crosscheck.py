"""The cross-checks agree, and fail when they should."""

import pytest
from support import posix

import chiro
from chiro.enumerate.listing import Listing
from chiro.sat.clauses import axioms, builder
from chiro.validation import comparison


@pytest.mark.parametrize(("ties", "acyclic", "number"), [(0, 0, 216), (0, 1, 118), (1, 0, 1086), (1, 1, 531)])
def test_order_three(ties, acyclic, number):
    found = chiro.crosscheck(3, non_simple=bool(ties), acyclic=bool(acyclic))
    assert (found.agree, found.enumerated, found.sat) == (True, number, number)


def test_an_axiom_too_many_shows_the_difference(monkeypatch):
    def too_much(encoding):
        if encoding.order == 3:
            encoding.clauses.append([encoding.follows(0, 4, 8)])

    monkeypatch.setattr(builder, "AXIOMS", (*axioms.AXIOMS, too_much))
    found = chiro.crosscheck(3, jobs=1)
    assert not found.agree and found.sat < 216 and found.differences[0].startswith("only enumerated: 1: ")


def test_dropping_an_extension_shows_the_difference(monkeypatch):
    whole = comparison.children
    monkeypatch.setattr(comparison, "children", lambda *a: (b._replace(classes=b.classes[1:]) for b in whole(*a)))
    found = chiro.crosscheck(3, jobs=1)
    assert (found.agree, found.enumerated, found.sat) == (False, 214, 216)
    assert found.differences[0].startswith("only by SAT: 1: ")


@pytest.mark.slow
def test_dropping_a_class_of_bases_shows_the_difference(monkeypatch):
    monkeypatch.setattr(Listing, "arrangements", lambda self, run: iter([chiro.Arrangement.parse("C64(1,2,3)")]))
    found = chiro.crosscheck(4, jobs=1)
    assert not found.agree and sum(text.startswith("a base only by SAT") for text in found.differences) == 12


def test_leaving_out_an_axiom_that_has_no_clause_is_told(caplog):
    assert chiro.crosscheck(3, without=["surface"]).agree and "shows nothing" in caplog.text


@posix
@pytest.mark.slow
def test_a_cluster_finds_the_same(cluster):
    _, address, worker = cluster
    worker(), worker()
    assert chiro.crosscheck(4, sample=2, scheduler=address) == chiro.crosscheck(4, sample=2, jobs=1)
    found = chiro.crosscheck(5, shard=(0, 1000), scheduler=address)
    assert found.agree and found.sat == found.enumerated > 0
