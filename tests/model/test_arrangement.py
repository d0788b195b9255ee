"""An arrangement is a value, and its invariants do not depend on its names."""

import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import PAIR, database, shuffled, wandered
from support.examples import any_arrangement, quick

from chiro import Arrangement, InputError
from chiro.model.family import Family


def test_an_arrangement_is_a_value():
    pair = Arrangement.parse(PAIR)
    assert pair == Arrangement.parse("2: -1 +1 +1 -1; 1: +2 -2 -2 +2") == pickle.loads(pickle.dumps(pair))
    assert len({pair, pair.relabel({1: 2, 2: 1}), pair.relabel({1: 0})}) == 2
    with pytest.raises(AttributeError):
        pair.names = (3, 4)
    triples = database(4)[7].chirotope()
    assert pickle.loads(pickle.dumps(triples)) == triples


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda a: a.relabel({1: 2}), "distinct"),
        (lambda a: a.relabel({1: -1}), "whole numbers"),
        (lambda a: a.relabel(reverse=[3]), "no curve is named 3"),
        (lambda a: a.restrict([9]), "no curve is named 9"),
        (lambda a: Arrangement.parse("+++0").inflate(), "meet at one point"),
        (lambda a: Arrangement.parse("+").chirotope(), "inflate"),
    ],
)
def test_misuse_is_named(call, cause):
    with pytest.raises(InputError, match=cause):
        call(Arrangement.parse(PAIR))


@quick
@given(any_arrangement(), st.integers())
def test_relabelling_changes_no_invariant(arrangement, seed):
    def invariants(a):
        return a.canonical(), a.automorphisms().order, a.face_sizes, a.transversals, a.full, a.simple

    assert invariants(shuffled(arrangement, seed)) == invariants(arrangement) == invariants(arrangement.canonical())


def test_arrangements_can_be_sorted():
    some = [
        *database(4)[:3],
        *database(3),
        *(wandered(Family(2, **{flag: True})) for flag in ("mobius", "acyclic", "marked")),
    ]
    assert sorted(some) == sorted(set(some)) and [one.order for one in sorted(some)] == sorted(
        one.order for one in some
    )
    assert all((a < b) + (a == b) + (a > b) == 1 for a in some for b in some)


def test_a_marked_arrangement_restricted_to_its_own_names():
    marked = wandered(Family(3, marked=True))
    assert marked.restrict(marked.names) == marked
