"""Sign maps, against the enumerator."""

from itertools import combinations, product
from math import comb

import pytest
from support import naive

import chiro
from chiro import check
from chiro.model.oriented_matroids import SignMap


@pytest.mark.parametrize("size", [4, pytest.param(5, marks=pytest.mark.exhaustive)])
def test_all_sign_strings(size):
    """The chirotopes of pseudolines are counted by enumeration, which never looks at signs."""
    names, valid = tuple(range(1, size + 1)), 0
    for values in product((1, 0, -1), repeat=comb(size, 3) - 1):
        signs = SignMap(names, dict(zip(combinations(names, 3), (*values, values[0] or 1), strict=True)))
        if values[0] == 1 and not signs.doubled():
            verdict = check(signs)
            valid += verdict.valid
            assert verdict.valid or (signs.restrict(verdict.witness).fails() and verdict.reason)
    expected = {image for a in chiro.arrangements(0, pseudolines=size, non_simple=True) for image in naive.images(a)}
    assert valid == sum(SignMap.of(a)(1, 2, 3) == SignMap.of(a)(*names[-3:]) == 1 for a in expected)
