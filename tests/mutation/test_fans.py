"""Mutations keep an arrangement valid, and can be undone."""

import pytest
from hypothesis import given
from support import wandered
from support.examples import EVERY_KIND, any_arrangement, quick

from chiro import Arrangement, InputError, check, mutations
from chiro.model.faces import fault
from chiro.model.family import Family
from chiro.model.triple_types import all_types
from chiro.mutation.fans import collapsed, fans, inverted, leaving, passing, reaching
from chiro.mutation.pumping import grown


@pytest.mark.parametrize("non_simple", [False, True])
def test_mutations_reach_exactly_the_triple_types(non_simple):
    reached = [Arrangement.parse("C04(1,2,3)")]
    seen = set(reached)
    for arrangement in reached:
        fresh = set(mutations(arrangement, non_simple=non_simple)) - seen
        seen |= fresh
        reached += fresh
    assert {arrangement.cycles for arrangement in seen} == {t.cycles.cycles for t in all_types(non_simple)}


@pytest.mark.parametrize("family", EVERY_KIND, ids=str)
def test_a_mutation_gives_an_arrangement_and_can_be_undone(family):
    for seed in range(2):
        before = wandered(family, seed)
        mutants = list(mutations(before, non_simple=True))
        assert mutants and len(set(mutants)) == len(mutants) and before not in mutants
        for after in mutants:
            assert fault(after) is None
            assert Arrangement.parse(str(after)) == after
            assert before in mutations(after, non_simple=True)


@pytest.mark.parametrize("family", EVERY_KIND, ids=str)
def test_only_the_moving_curve_moves(family):
    before = wandered(family)
    for curve in filter(before.meets_all, range(before.order)):
        others = [other for other in before.curves if other != curve]
        for after in mutations(before, non_simple=True, moving=before.names[curve]):
            assert after.on(others) == before.on(others)


def test_a_simple_arrangement_has_one_mutation_for_each_triangle():
    for seed in range(5):
        arrangement = wandered(Family(4), seed)
        assert len(list(mutations(arrangement))) == arrangement.triangles


def test_passing_a_vertex_is_reaching_it_and_leaving_on_the_far_side():
    sizes = set()
    for seed in range(8):
        before = wandered(Family(2, non_simple=True, pseudolines=3), seed)
        for curve in before.curves:
            for fan in fans(before, curve):
                sizes.add(len(fan))
                assert {before, inverted(before, fan)} <= set(leaving(collapsed(before, fan), [curve]))
    assert max(sizes) > 3, "no fan of several triangles was tried"


def test_the_face_at_infinity_is_never_swept():
    plain = Arrangement.parse("C04(1,2,3)")
    mobius = Arrangement.trusted(type(plain)(plain.names, plain.cycles, infinity=frozenset()))
    assert plain.acyclic
    for move in (passing, reaching):
        assert len(list(move(mobius, mobius.curves))) == len(list(move(plain, plain.curves))) - 1 == 3


def test_three_pseudolines_alone_do_not_meet():
    (mutant,) = mutations(grown(Family(0, pseudolines=3)), non_simple=True)
    assert mutant.simple


def test_an_unknown_curve_is_refused():
    with pytest.raises(InputError, match="no curve is named 4"):
        mutations(Arrangement.parse("C04(1,2,3)"), moving=4)


@quick
@given(any_arrangement())
def test_mutations_keep_an_arrangement_valid(arrangement):
    assert all(check(str(mutant)).arrangement == mutant for mutant in list(mutations(arrangement, non_simple=True))[:8])
