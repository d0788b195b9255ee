"""Counting arrangements with ties by knots, against the definition and the general engine."""

import random
from collections import Counter
from fractions import Fraction
from itertools import combinations, product
from math import factorial

import numpy as np
import pytest
from support.kernels import knots_of

from chiro import arrangements, batches, count, dual
from chiro.enumerate.counting import tie_shares
from chiro.enumerate.representation.classes import SYMMETRIES, TABLE
from chiro.enumerate.representation.tables import to_table
from chiro.model.cycles import twin
from chiro.model.family import Family

WAYS = {3: 2, 6: 8, 10: 62}
"""By the vertices of a knot."""


def shares_of(some, groups):
    classes = np.zeros((len(some), 4), np.int32)
    classes[:, TABLE], classes[:, SYMMETRIES] = range(len(some)), groups
    masses = Counter()
    for (what, order), share in tie_shares.shares(np.array([to_table(one) for one in some]), classes, True).items():
        masses[what] += Fraction(share, order * tie_shares.DENOMINATOR)
    return masses


def plain_knots(one):
    """By the definition: a crossing for each pair, consecutive on each curve, and in a disc."""
    for curves in (curves for size in range(3, one.order + 1) for curves in combinations(one.curves, size)):
        windows = []
        for curve in curves:
            twice = [vertex[0] for vertex in one.cycles[curve]] * 2
            runs = (twice[start : start + len(curves) - 1] for start in range(len(twice) // 2))
            windows.append([{(curve, c) for c in run} for run in runs if {c // 4 for c in run} == {*curves} - {curve}])
        for choice in product(*windows):
            knot = set().union(*choice)
            if all((c // 4, twin(curve, c)) in knot for curve, c in knot) and any(
                all((signs[curve] == signs[c // 4]) == (c % 4 in (0, 3)) for curve, c in knot)
                for signs in product((1, -1), repeat=one.order)
            ):
                yield frozenset(knot)


def near_one_line(seed):
    """Five discs that almost touch one line, from either side. So they have a knot of five curves."""
    chance = random.Random(seed)
    radii = [chance.randrange(2000, 4500) for _ in range(5)]
    rows = ([10_000 * k, chance.choice((-r, r)) + chance.uniform(-9, 9), r] for k, r in enumerate(radii))
    return dual([{"disc": row} for row in rows])


def plain_share(found):
    if not found:
        return Fraction(1)
    first, *others = found
    return plain_share(others) + plain_share([k for k in others if not k & first]) / WAYS[len(first) // 2]


@pytest.mark.bounds
@pytest.mark.parametrize("order", [3, pytest.param(4, marks=pytest.mark.slow)])
def test_knots_give_the_chirotopes_with_ties(order):
    simple = list(arrangements(order))
    masses = shares_of(simple, [row for batch in batches(order) for row in batch.automorphisms])
    labellings = factorial(order) * 2**order
    assert masses[tie_shares.ALL] * labellings == count(order, non_simple=True).chirotopes
    assert masses[tie_shares.FULL] * labellings == count(order, non_simple=True, full=True).chirotopes
    mobius = Family(order, non_simple=True, mobius=True)
    assert masses[tie_shares.OUTER] * mobius.labellings == count(order, non_simple=True, mobius=True).chirotopes


@pytest.mark.bounds
@pytest.mark.parametrize("sample", [5, pytest.param(25, marks=pytest.mark.slow)])
def test_the_knots_of_five_curves_are_those_of_the_definition(sample):
    sizes = Counter()
    for one in [*arrangements(5, sample=sample), *(near_one_line(seed) for seed in range(15))]:
        found = list(plain_knots(one))
        assert Counter(map(frozenset, knots_of(to_table(one)))) == Counter(found)
        assert shares_of([one], 1)[tie_shares.ALL] == plain_share(found)
        sizes.update(len(knot) // 2 for knot in found)
    assert {3, 6, 10} <= {*sizes}
