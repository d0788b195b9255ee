"""The types on three curves, against the paper."""

from chiro import Arrangement
from chiro.model.triple_types import all_types, references


def test_the_names_of_the_simple_types_are_their_digons_and_triangles():
    for name, cycles in list(references().items())[:13]:
        arrangement = Arrangement.verified(cycles)
        assert f"C{arrangement.digons}{arrangement.triangles}" == name.rstrip("*")


def test_the_types_are_as_many_as_the_paper_says():
    arrangements = [Arrangement.verified(kind.cycles) for kind in all_types()]
    assert (len(set(arrangements)), sum(a.simple for a in arrangements)) == (1086, 216)
    assert (sum(a.acyclic for a in arrangements), sum(a.acyclic and a.simple for a in arrangements)) == (
        531,
        118,
    )
