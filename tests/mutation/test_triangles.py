"""Packed arrangements, against the general mutations and canonical forms."""

import pytest
from support import database, shuffled, wandered

import chiro
from chiro.model import symmetry
from chiro.model.family import Family
from chiro.mutation import triangles
from chiro.mutation.fans import passing
from chiro.mutation.graphs import family_graph


def examples():
    yield from (shuffled(one, seed) for seed, one in enumerate([*database(3), *database(4)[::60]]))
    for flags in ({"mobius": True}, {"acyclic": True}):
        yield from family_graph(Family(3, **flags), 1)
        yield wandered(Family(4, **flags))
    yield wandered(Family(6))


def test_the_same_mutants_in_the_same_order_with_the_same_forms():
    for one in examples():
        for moving in (None, one.order - 1):
            curves = one.curves if moving is None else [moving]
            plain, fast = list(passing(one, curves)), list(triangles.inversions(one, curves))
            assert [mutant.like(one) for mutant in fast] == plain
            forms = [triangles.canonical(mutant, moving, one.directed) for mutant in fast]
            assert forms == [triangles.packed(symmetry.canonical(mutant, moving)) for mutant in plain]


@pytest.mark.parametrize(
    "build",
    [
        lambda: chiro.mutation_graph(3, acyclic=True, jobs=1),
        lambda: chiro.extension_graph("7: +9 +9 -9 -9; 9: +7 +7 -7 -7", jobs=1),
        pytest.param(lambda: chiro.extension_graph("C22(7,5,9)", plane=True, jobs=1), marks=pytest.mark.slow),
    ],
)
def test_the_same_graph(build, monkeypatch):
    fast = build()
    monkeypatch.setattr(triangles, "suits", lambda _: False)
    plain = build()
    assert list(fast) == list(plain) and list(fast.edges) == list(plain.edges)
