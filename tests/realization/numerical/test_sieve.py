"""The compiled sieve, against the plain search."""

from itertools import combinations

import numpy as np
import pytest
from support import database, discs, shuffled
from support.realizations import EXAMPLE

from chiro import Arrangement, arrangements, data
from chiro.enumerate.representation.tables import from_table, to_table
from chiro.model.family import Family
from chiro.realization.numerical import sieve
from chiro.realization.numerical.problems import Problem
from chiro.realization.polygons.shrinking import disjoint_ones, knots, shrunk


@pytest.mark.bounds
@pytest.mark.parametrize("way", [0, 1, 7])
def test_a_form_is_that_of_the_arrangement_with_a_maximal_set_of_knots_shrunk(way):
    for one in [*database(3)[::3], *database(4)[::700]]:
        (form,) = sieve.shrunk_forms(to_table(one)[None], np.arange(1), way)
        found = Arrangement.verified(from_table(sieve.unpacked([form], one.order)[0], one.names))
        every = list(knots(one))
        sets = (list(some) for size in range(9) for some in combinations(every, size))
        maximal = (some for some in sets if disjoint_ones(some + every) == some)
        assert any(Arrangement.trusted(shrunk(one, some)).canonical() == found.canonical() for some in maximal)


def test_equal_forms_are_equal_classes():
    tables = np.array([to_table(one) for one in database(4)])
    forms = list(set(sieve.shrunk_forms(tables, np.arange(len(tables)), 0)))
    assert len({from_table(table, (1, 2, 3, 4)).canonical() for table in sieve.unpacked(forms, 4)}) == len(forms) < 1000


def determinants(system):
    return sorted(min(t, t[1:] + t[:1], t[2:] + t[:2]) for t in map(tuple, system.triples.tolist()))


@pytest.mark.bounds
def test_the_compiled_systems_are_the_plain_ones():
    for one in arrangements(0, pseudolines=6):
        one = shuffled(one, 1)
        assert determinants(sieve.point_system(to_table(one))) == determinants(Problem(one).system)
    for one in [*arrangements(3, non_simple=True), shrunk(EXAMPLE, disjoint_ones(knots(EXAMPLE)))]:
        compiled, plain = sieve.tangent_system(to_table(one)), Problem(one).system
        renaming = dict(zip(compiled.springs[:, 1].tolist(), plain.springs[:, 1].tolist(), strict=True))
        assert len(renaming) == compiled.size == plain.size
        assert determinants(compiled._replace(triples=np.vectorize(renaming.get)(compiled.triples))) == determinants(
            plain
        )


def test_the_sieve_passes_no_refuted_class():
    refuted = [Arrangement.parse(text) for text in data.lines("not-realizable-5.txt")[::100]]
    tables = np.array([to_table(shuffled(one, 2)) for one in [*refuted, discs(5)]])
    assert sieve.unrealized(Family(5), tables).tolist() == list(range(len(refuted)))
