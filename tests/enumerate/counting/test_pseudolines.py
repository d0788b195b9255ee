"""The faster count of pseudolines, against the general engine."""

import pytest

from chiro import count
from chiro.enumerate.census import census, count_in
from chiro.enumerate.representation.classes import ALL_VIEWS
from chiro.model.family import Family
from chiro.runtime.jobs.runs import Run


@pytest.mark.parametrize(
    "lines",
    [*(pytest.param(k, marks=pytest.mark.bounds) for k in range(4, 9)), pytest.param(9, marks=pytest.mark.slow)],
)
def test_pseudolines_by_face_sizes_and_by_the_general_engine(lines):
    family = Family(0, pseudolines=lines)
    fast, general = (census(family, ALL_VIEWS, Run(), second_route) for second_route in (False, True))
    for view in ({}, {"mobius": True}, {"acyclic": True}):
        variant = Family(0, pseudolines=lines, **view)
        assert count_in(variant, fast) == count_in(variant, general) == count(0, pseudolines=lines, **view)
