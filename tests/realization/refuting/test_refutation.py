"""Proofs that there are no bodies."""

import random

import pytest
from support import case, chiro, shuffled
from support.realizations import EXAMPLE, PROOF, RINGEL, refuted

from chiro import Arrangement, mutations, realizability, realize
from chiro.mutation.pumping import with_double_pseudoline
from chiro.realization.checker import Invalid, check_certificate
from chiro.realization.polygons.shrinking import disjoint_ones, knots, shrunk

PAPPUS = "0 0\n2 0\n7 0\n0 1\n1 1\n5 1\n2/3 2/3\n35/12 7/12\n11/3 5/9"


@pytest.mark.parametrize("number", [0, *(pytest.param(k, marks=pytest.mark.slow) for k in (1, 2, 3))])
def test_the_cases_under_other_names(number):
    arrangement = Arrangement.parse(case("not-realizable")[number].split("#")[0])
    refuted(shuffled(arrangement.relabel({1: 17, 4: 0}), number))


@pytest.mark.parametrize("inflated", [0, 1, 4, 9])
def test_ringel_with_points_and_thin_bodies(inflated):
    arrangement = Arrangement.parse(RINGEL).inflated(frozenset(range(inflated)))
    assert refuted(shuffled(arrangement, inflated)).tangents is None
    assert realize(arrangement, time_limit=None) is None


@pytest.mark.slow
def test_a_mixed_arrangement_that_needs_its_tangents():
    """A body grows until it meets lines through two points, and the signs of three points no longer suffice."""
    chance, arrangement = random.Random(0), Arrangement.parse(RINGEL).inflated(frozenset([0]))
    for _ in range(40):
        moved = chance.choice(list(mutations(arrangement, moving=1)))
        found = realizability(moved, time_limit=120)
        if found.certificate and found.certificate.tangents:
            return
        arrangement = moved if found.certificate else arrangement
    raise AssertionError("no certificate used tangents")


def test_not_pappus():
    assert refuted(Arrangement.parse(not_pappus())).tangents is None


@pytest.mark.slow
def test_what_contains_a_refuted_arrangement_is_refuted():
    larger = shuffled(with_double_pseudoline(with_double_pseudoline(with_double_pseudoline(EXAMPLE))), 1)
    refuted(larger)
    check_certificate(with_double_pseudoline(EXAMPLE), PROOF)


@pytest.mark.slow
def test_ties_are_refuted_only_by_growing():
    """The conditions of each shrunk arrangement have no solution, and yet some of them come from polygons."""
    answers = set()
    for knot in knots(EXAMPLE):
        tied = Arrangement.verified(shrunk(EXAMPLE, [knot]))
        with pytest.raises(Invalid, match=r"has a tie|is named twice"):
            check_certificate(tied, PROOF)
        found = realizability(tied, time_limit=15)
        assert not found.bodies and (found.certificate is None or found.certificate.grown)
        answers.add(found.realizable)
    assert False in answers and disjoint_ones(knots(EXAMPLE))


def not_pappus():
    """Pappus's nine points with one of the nine collinear triples opened, which no plane of numbers allows."""
    text = chiro("dual", "--to", "signs", input=PAPPUS).stdout.strip()
    assert text.count("0") == 9
    return text[:-1] + "+"
