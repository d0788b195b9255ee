"""Generated arrangements, against what enumeration knows."""

import pytest
from support import database

import chiro
from chiro import Formula, InputError, TimeLimit, generate
from chiro.model.bounds import Bounds


@pytest.mark.exhaustive
def test_all_classes_of_order_four():
    assert sorted(str(a.canonical()) for a in generate(4, up_to_isomorphism=True)) == sorted(map(str, database(4)))


@pytest.mark.parametrize(("ties", "acyclic", "number"), [(0, 0, 13), (0, 1, 22), (1, 0, 46), (1, 1, 92)])
def test_classes_of_order_three(ties, acyclic, number):
    assert len(list(generate(3, non_simple=bool(ties), acyclic=bool(acyclic), up_to_isomorphism=True))) == number


def test_symmetry_is_never_broken_against_given_triples():
    base = chiro.Arrangement.parse("C64(-9,0,4)")
    found = list(generate(4, given=base, up_to_isomorphism=True, digons="9.."))
    assert all(a.names == (0, 1, 4, 9) and a.restrict(base.names) == base for a in found)
    assert {a.canonical() for a in found} == {a.canonical() for a in chiro.extensions(base) if a.digons >= 9} != set()


def test_the_smallest_orders():
    assert [len(list(generate(order))) for order in range(3)] == [1, 1, 1]
    assert [len(list(generate(2, **demand))) for demand in ({"digons": 2}, {"digons": 1}, {"full": True})] == [1, 0, 0]


def test_seeds_repeat_and_differ():
    first = [next(generate(6, seed=seed)) for seed in range(8)]
    assert len({a.canonical() for a in first}) == 8
    assert next(generate(6, seed=3, time_limit=1000)) == first[3]


def test_a_time_limit_is_never_a_no():
    with pytest.raises(TimeLimit):
        next(generate(6, transversals="11..", time_limit=1))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: generate(10**12), "memory"),
        (lambda: generate(3, given="C04(1,2,3) C04(1,2,4)"), "more than the order"),
        (lambda: generate(4, full=True, acyclic=True), "both full and"),
        (lambda: generate(4, avoid=["C99"]), "unknown type"),
        (lambda: generate(4, solver="x"), "unknown solver"),
        (lambda: Formula(3).add_clause([10**6]), "no literal"),
        (lambda: Formula(3).has_type("N01(1,2,3)"), "has a tie"),
        (lambda: Formula([1, 1]), "different names"),
        *[(lambda text=text: Bounds.of(text), "range") for text in ("", "..", "5..3", "-1", "1...2", 2.5)],
    ],
)
def test_refusals(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
