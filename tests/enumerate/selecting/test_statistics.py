"""Tables of statistics, against a plain tally."""

import dataclasses
from collections import Counter

import pytest
from support.filters import classes, families, statistics, values

from chiro import count
from chiro.model.family import Family


@families()
def test_a_table_is_the_tally_of_the_classes(family):
    labellings, expected, chirotopes = Family(**family).labellings, Counter(), Counter()
    for one in classes(family):
        expected[values(one)] += 1
        chirotopes[values(one)] += labellings // values(one)[-1]
    found = count(**family, by=statistics(family))
    assert [tuple(row.values()) for row in found.rows] == [(*v, expected[v], chirotopes[v]) for v in sorted(expected)]
    assert dataclasses.replace(found, rows=()) == count(**family)


@pytest.mark.parametrize("family", [{}, {"acyclic": True}])
def test_a_table_keeps_the_groups_when_a_parent_has_several_batches(family):
    assert dataclasses.replace(count(4, **family, by="digons"), rows=()) == count(4, **family)
