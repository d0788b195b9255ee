"""The public functions take any kind of integer, and name a wrong type."""

import json

import numpy as np
import pytest
from support.examples import ONE

import chiro
from chiro import Arrangement, Bodies, InputError, TripleMap


class Integer:
    """As Sage's integers: no subclass of `int`, but with `__index__`."""

    def __init__(self, value):
        self.value = value

    def __index__(self):
        return self.value

    def __str__(self):
        return str(self.value)


@pytest.mark.parametrize("kind", [np.int64, np.uint8, Integer])
def test_any_integer_will_do(kind):
    def both(call):
        return repr(call(kind)) == repr(call(int))

    assert both(lambda n: chiro.count(n(2), pseudolines=n(1), shard=(n(0), n(1)), jobs=n(1)))
    assert both(lambda n: list(chiro.arrangements(n(3), sample=n(2), seed=n(5))))
    assert both(lambda n: next(chiro.generate(n(4), seed=n(2), digons=n(1), triangles=(n(2), None))))
    assert both(lambda n: list(chiro.mutations(ONE, moving=n(2))))
    assert both(lambda n: ONE.relabel({n(1): n(7)}, [n(2)]).restrict([n(7), n(2)]))
    assert both(lambda n: (ONE.chirotope().restrict(map(n, (1, 2, 3))).names, ONE.chirotope()[n(1), n(2), n(3)]))
    assert both(lambda n: chiro.dual([(n(0), n(0), n(1)), (n(5), n(0))]))

    def solved(n):
        formula = chiro.Formula(n(4))
        formula.add_clause([np.int64(formula.cuts(n(1), (n(2), n(0)), n(3)))])
        formula.add_count([formula.has_transversal(map(n, (1, 2, 4)))], n(1))
        return next(formula.arrangements(seed=n(1))), chiro.Formula(map(n, (2, 5))).names

    assert both(solved)


def test_results_hold_plain_integers():
    assert json.dumps([chiro.count(np.int64(2)).order, ONE.relabel({1: np.int64(9)}).names]) == "[2, [2, 3, 9]]"


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: chiro.count("4"), "order: expected a whole number, found str '4'"),
        (lambda: chiro.count(2.5), "order: expected a whole number"),
        (lambda: chiro.count(3, mobius="no"), "mobius: expected True or False"),
        (lambda: chiro.count(3, shard="0/2"), "shard: expected a list of whole numbers"),
        (lambda: chiro.count(3, checkpoint=5), "checkpoint: expected a path"),
        (lambda: chiro.count(3, by=5), "statistic"),
        (lambda: chiro.count(3, avoid=5), "no pattern"),
        (lambda: chiro.arrangements(3, sample="2"), "sample: expected a whole number"),
        (lambda: chiro.generate(4, time_limit="1"), "time_limit: expected a number"),
        (lambda: chiro.generate(4, given=5), "expected an arrangement"),
        (lambda: chiro.check(None), "expected an arrangement, its text or its triple map, found NoneType"),
        (lambda: chiro.check(Bodies.parse("0 0 1")), "these are bodies"),
        (lambda: chiro.mutations([1, 2]), "expected an arrangement"),
        (lambda: chiro.linearize(3), "expected an arrangement"),
        (lambda: chiro.read(None), "path: expected a path"),
        (lambda: chiro.dual(5), "expected a list of bodies"),
        (lambda: chiro.dual(ONE), "expected a list of bodies"),
        (lambda: chiro.dual([1, 2, 3]), "expected a body such as"),
        (lambda: chiro.dual(np.zeros((2, 4))), "a row must hold"),
        (lambda: chiro.dual("missing.txt"), "missing.txt: cannot be read"),
        (lambda: chiro.Formula(2.5), "expected a whole number"),
        (lambda: chiro.Formula(3).has_type(4), "term: expected a text"),
        (lambda: chiro.Formula(3).cuts(1, 2, 3), "two whole numbers|list of whole numbers"),
        (lambda: Arrangement.parse(5), "expected an arrangement"),
        (lambda: TripleMap.parse(b"C04(1,2,3)"), "found bytes"),
        (lambda: ONE.restrict(1), "expected a list of whole numbers"),
        (lambda: ONE.relabel([2, 3, 1]), "a dictionary of names"),
    ],
)
def test_a_wrong_type_is_named(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
