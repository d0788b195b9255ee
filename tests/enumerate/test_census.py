"""Counts, and the checks that guard them."""

import pytest
from support import chiro as run

import chiro
from chiro.enumerate.census import count_family
from chiro.enumerate.representation import classes
from chiro.model.family import Family
from chiro.runtime.jobs.runs import Run
from chiro.validation.published import recorded_counts


@pytest.mark.parametrize(
    ("number", "flags"),
    [
        pytest.param(number, flags, marks=pytest.mark.exhaustive if flags else pytest.mark.slow)
        for number, flags in enumerate(([], ["--full"], ["--mobius"], ["--acyclic"]))
    ],
    ids=str,
)
def test_order_five(number, flags):
    (found,), row = run("count", 5, *flags, "--json").records(), recorded_counts()[number]
    assert found.items() <= row.items() and row["second_route"]
    assert [row["arrangements"] for row in recorded_counts()[:3:2]] == [181_403_533, 238_834_187]


@pytest.mark.parametrize("order", [0, 1, 2])
@pytest.mark.bounds
def test_the_smallest_orders(order):
    for flags in ({}, {"non_simple": True}, {"mobius": True}, {"acyclic": True}):
        found = chiro.count(order, **flags)
        assert (found.arrangements, found.chirotopes) == (1, 1)
        assert [a.order for a in chiro.arrangements(order, **flags)] == [order]
    assert chiro.count(order, full=True).arrangements == 0
    assert chiro.count(order, marked=True).arrangements == min(order, 1)


@pytest.mark.parametrize("family", [Family(2, pseudolines=3), Family(2, True, mobius=True, pseudolines=2)], ids=str)
@pytest.mark.bounds
def test_the_curves_may_be_added_in_the_other_order(family):
    assert count_family(family, Run(), second_route=True) == count_family(family, Run())


@pytest.mark.slow
def test_two_walks_that_give_one_naming_are_one_automorphism():
    """In this family, the kernels meet two such paths."""
    assert chiro.count(3, non_simple=True, pseudolines=2).automorphisms == {
        1: 2_500_590,
        2: 11_567,
        4: 152,
        8: 3,
    }


def test_a_lost_mobius_class_stops_a_count(monkeypatch):
    whole = classes.Batch.tally
    monkeypatch.setattr(classes.Batch, "tally", lambda self: whole(self._replace(classes=self.classes[:-1])))
    with pytest.raises(AssertionError, match="Möbius and the acyclic"):
        chiro.count(3, mobius=True)
