"""The paper's algorithm, against the enumerator."""

from itertools import islice

import pytest
from support import wandered

import chiro
from chiro import Arrangement
from chiro.model import symmetry
from chiro.model.faces import fault
from chiro.model.family import Family
from chiro.mutation.incremental import classes, count_next_order, next_order, one_extensions


def same_classes(found, order, **family):
    expected = {arrangement.canonical() for arrangement in chiro.arrangements(order, **family)}
    return len(found) == len(expected) and set(found) == expected


@pytest.mark.parametrize(("non_simple", "number"), [(False, 13), (True, 46)])
def test_order_3_agrees_with_the_fast_enumerator(non_simple, number):
    found = classes(3, non_simple)
    assert same_classes(found, 3, non_simple=non_simple)
    assert count_next_order(classes(2), non_simple) == len(found) == number


@pytest.mark.exhaustive
def test_simple_order_4_agrees_with_the_fast_enumerator():
    found = classes(4)
    assert len(found) == 6570 and same_classes(found, 4)


@pytest.mark.exhaustive
def test_the_counting_variant_at_order_4():
    assert count_next_order(classes(3)) == 6570


@pytest.mark.parametrize(
    ("order", "family"),
    [
        (3, {"mobius": True, "non_simple": True}),
        (3, {"acyclic": True}),
        (3, {"marked": True}),
        (2, {"pseudolines": 1, "non_simple": True}),
        (2, {"pseudolines": 2}),
        (1, {"pseudolines": 4}),
    ],
    ids=str,
)
def test_other_families_agree_with_the_fast_enumerator(order, family):
    bases, non_simple = list(chiro.arrangements(order - 1, **family)), family.get("non_simple", False)
    found = list(next_order(bases, non_simple))
    assert same_classes(found, order, **family)
    assert count_next_order(bases, non_simple) == len(found)


def test_one_extensions_are_those_of_the_fast_enumerator():
    base = Arrangement.parse("C04(2,-5,9)")
    found = [symmetry.canonical(extension, 3) for extension in one_extensions(base)]
    assert len(found) == len(set(found))
    assert set(found) == {symmetry.canonical(extension, 3) for extension in chiro.extensions(base)}


def test_one_extensions_are_lazy_and_keep_the_base():
    base = wandered(Family(9, non_simple=True)).relabel({4: 40})
    found = list(islice(one_extensions(base, non_simple=True), 30))
    assert len(set(found)) == 30
    for extension in found:
        assert fault(extension) is None and extension.names[-1] == 41 and extension.restrict(base.names) == base
