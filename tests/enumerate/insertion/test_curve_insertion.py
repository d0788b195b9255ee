"""Inserting a curve, against mutations."""

import pytest
from support import PAIR

import chiro
from chiro import Arrangement
from chiro.model import symmetry
from chiro.mutation.incremental import one_extensions


@pytest.mark.bounds
@pytest.mark.parametrize(
    ("base", "ties"), [(PAIR, False), (PAIR, True), pytest.param("C36(1,2,3)", False, marks=pytest.mark.slow)]
)
def test_insertion_finds_what_mutations_find(base, ties):
    base = Arrangement.parse(base)
    threaded, mutated = (
        sorted(str(symmetry.canonical(child, base.order)) for child in children)
        for children in (chiro.extensions(base, non_simple=ties), one_extensions(base, ties))
    )
    assert threaded == mutated
