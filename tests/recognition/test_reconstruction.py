"""An arrangement comes back from its triple map."""

import random

import pytest
from support import database, discs, shuffled
from support.proofs import assert_minimal

import chiro
from chiro import TripleMap, check
from chiro.model.triple_types import all_types


def changed(triples, chance, ties):
    return TripleMap({**triples.types, chance.choice(list(triples)): chance.choice(all_types(ties))})


@pytest.mark.slow
def test_every_class_of_order_four_comes_back_from_its_map():
    for seed, arrangement in enumerate(database(4)):
        labelled = shuffled(arrangement, seed)
        assert check(labelled.chirotope()).arrangement == labelled


@pytest.mark.slow
@pytest.mark.parametrize("size", [2000, pytest.param(153_528, marks=pytest.mark.exhaustive)])
def test_classes_with_ties_come_back_from_their_maps(size):
    for seed, arrangement in enumerate(chiro.arrangements(4, non_simple=True, sample=size)):
        labelled = shuffled(arrangement, seed)
        assert check(labelled.chirotope()).arrangement == labelled


def test_a_large_map_and_its_witnesses():
    arrangement, chance = shuffled(discs(20), 0), random.Random(0)
    assert check(arrangement.chirotope()).arrangement == arrangement
    for trial in range(12):
        wrong = changed(arrangement.chirotope(), chance, trial % 2)
        assert_minimal(wrong, check(wrong))
