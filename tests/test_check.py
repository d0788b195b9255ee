"""Both methods of checking, on the hard cases and on near misses."""

import random
from dataclasses import replace
from itertools import combinations, islice, product

import naive
import pytest
from support import case, database, discs, shuffled

import chiro
from chiro import Arrangement, InputError, TripleMap, check
from chiro.formats.inputs import as_subject
from chiro.model.bounds import Bounds
from chiro.model.cycles import SideCycles
from chiro.model.faces import fault
from chiro.model.oriented_matroids import SignMap
from chiro.model.symmetry import automorphisms
from chiro.model.triple_types import all_types
from chiro.sat.clauses.builder import Builder
from chiro.sat.solving.models import all_models

methods = pytest.mark.parametrize("method", ["direct", "sat"])


def assert_minimal(triples, verdict, **options):
    assert not verdict.valid and len(verdict.witness) <= 5 and verdict.reason
    assert not check(triples.restrict(verdict.witness), **options)
    for fewer in combinations(verdict.witness, len(verdict.witness) - 1):
        assert check(triples.restrict(fewer), **options)


def changed(triples, chance, ties):
    return TripleMap({**triples.types, chance.choice(list(triples)): chance.choice(all_types(ties))})


@methods
def test_an_ambiguous_order_is_settled_by_the_surface(method):
    for right, wrong in zip(case("ambiguous-order"), case("wrong-surface"), strict=False):
        triples = TripleMap.of(as_subject(wrong))
        assert triples == TripleMap.parse(right)
        assert check(triples, method=method).arrangement == Arrangement.parse(right)


@methods
def test_cycles_on_the_wrong_surface(method):
    for number, text in enumerate(case("wrong-surface")):
        verdict = check(text, method=method)
        assert verdict.witness == (1, 2, 3, 4) and "vertices - edges + faces" in verdict.reason
        assert check(TripleMap.of(as_subject(text)), method=method).valid == (number < 2)


@pytest.mark.slow
@methods
def test_maps_that_are_valid_on_four_only(method):
    for text in case("valid-on-four-only"):
        verdict = check(text, method=method)
        assert verdict.witness == (1, 2, 3, 4, 5) and "every four" in verdict.reason
        assert_minimal(TripleMap.parse(text), verdict)


@methods
def test_acyclic(method):
    (text,) = case("acyclic-triples-only")
    for subject in (text, TripleMap.parse(text)):
        assert check(subject, method=method)
        assert check(subject, method=method, acyclic=True).witness == (1, 2, 3, 4)
    assert check(discs(5).chirotope(), method=method, acyclic=True)
    assert check("C64(1,2,3)", method=method, acyclic=True).witness == (1, 2, 3)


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


@pytest.mark.slow
@pytest.mark.parametrize(("order", "ties", "trials"), [(4, False, 60), (4, True, 40), (5, False, 30), (5, True, 12)])
def test_the_methods_agree_on_near_misses(order, ties, trials):
    chance, answers = random.Random(order), set()
    for arrangement in chiro.generate(order, non_simple=ties, seed=3):
        near = [*chiro.mutations(arrangement.restrict(chance.sample(arrangement.names, 3)), non_simple=ties)]
        triples = TripleMap({**arrangement.chirotope().types, **chance.choice(near).chirotope().types})
        direct, sat = check(triples), check(triples, method="sat")
        assert (direct.valid, direct.arrangement) == (sat.valid, sat.arrangement)
        if not direct:
            assert_minimal(triples, direct)
            assert_minimal(triples, sat)
        answers.add(direct.valid)
        if not (trials := trials - 1):
            break
    assert answers == {True, False}


def test_a_large_map_and_its_witnesses():
    arrangement, chance = shuffled(discs(20), 0), random.Random(0)
    assert check(arrangement.chirotope()).arrangement == arrangement
    for trial in range(12):
        wrong = changed(arrangement.chirotope(), chance, trial % 2)
        assert_minimal(wrong, check(wrong))


def test_a_partial_map_is_completed(caplog):
    whole = shuffled(discs(7), 1).chirotope()
    some = TripleMap({triple: whole.types[triple] for triple in list(whole)[::3]})
    assert some.types.items() <= check(some, partial=True).arrangement.chirotope().types.items()
    assert check(some, partial=True, method="direct") and "so SAT does" in caplog.text
    with pytest.raises(InputError, match="is missing"):
        check(some, method="sat")


def test_a_partial_map_names_terms_that_conflict():
    verdict = check(case("valid-on-four-only")[0].rstrip(".") + " C04(5,6,7)", partial=True)
    assert not verdict and set(verdict.witness) == {1, 2, 3, 4, 5}
    assert not check(" ".join(verdict.conflict), partial=True)
    for fewer in combinations(verdict.conflict, len(verdict.conflict) - 1):
        assert check(" ".join(fewer), partial=True)


@methods
def test_cycles_with_ties_and_pseudolines(method):
    for arrangement in chiro.arrangements(2, pseudolines=2, non_simple=True, sample=15):
        assert check(arrangement, method=method).arrangement == arrangement
    one_sided_tie = str(Arrangement.parse("N01(1,2,3)")).replace("(+2 -3)", "+2 -3")
    assert "pass through one point" in check(one_sided_tie, method=method).reason


@pytest.mark.slow
def test_all_sign_strings_on_five_elements():
    """The chirotopes of pseudolines are counted by enumeration, which never looks at signs."""
    names, valid = (1, 2, 3, 4, 5), 0
    for values in product((1, 0, -1), repeat=9):
        signs = SignMap(names, dict(zip(combinations(names, 3), (*values, values[0] or 1), strict=True)))
        if values[0] == 1 and not signs.doubled():
            verdict = check(signs)
            valid += verdict.valid
            assert verdict.valid or (signs.restrict(verdict.witness).fails() and verdict.reason)
    expected = {image for a in chiro.arrangements(0, pseudolines=5, non_simple=True) for image in naive.images(a)}
    assert valid == sum(SignMap.of(a)(1, 2, 3) == SignMap.of(a)(3, 4, 5) == 1 for a in expected)


def test_sat_decides_uniform_sign_strings():
    for text in ("++++++++++", "+-++++++++", "+++--++-++", "+-+-+++-++"):
        assert check(text, method="sat") == check(text)
    assert not check("+-++++++++")


@pytest.mark.slow
def test_faces_accept_exactly_the_types_among_cycles_with_one_word_changed():
    valid = {kind.cycles.cycles for kind in all_types()}
    on_curve_0 = {cycles[0] for cycles in valid}
    for cycles in [kind.cycles for kind in all_types()][::60]:
        for cycle in on_curve_0:
            changed = replace(cycles, cycles=(cycle, *cycles.cycles[1:]))
            assert (fault(changed) is None) == (changed.cycles in valid)


@pytest.mark.slow
def test_faces_accept_exactly_the_arrangements_among_four_curves_with_many_ties():
    base = Arrangement.parse("N12(1,2,3)")
    true = {child.cycles for child in chiro.extensions(base)}
    images = [(*g, sign) for g in automorphisms(base) for sign in (6, 7)]
    answers = set()
    for axiom in ("surface", "point"):
        weak = Builder((1, 2, 3, 4), True, without=[axiom])
        weak.require(given=base)
        weak.add_count(list(weak.ties.variables.values()), Bounds(10))
        for cycles in islice(all_models(weak, [], (0, [4, 5, 6, 7])), 300):
            found = SideCycles((1, 2, 3, 4), cycles)
            valid = any(found.renamed(naming).cycles in true for naming in images)
            assert (fault(found) is None) == valid
            answers.add(valid)
    assert answers == {True, False}
