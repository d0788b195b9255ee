"""Geometric permutations."""

import random

from chiro import arrangements
from chiro.model.plane.transversals import least_turn


def test_permutations_do_not_depend_on_how_the_curves_are_written():
    chosen = [
        *arrangements(4, transversals="4..", sample=15),
        *arrangements(4, mobius=True, transversals="4..", sample=15),
    ]
    for seed, one in enumerate([*chosen, *arrangements(3, non_simple=True, mobius=True)]):
        names = dict(zip(one.names, random.Random(seed).sample(one.names, one.order), strict=True))
        expected = (least_turn([names[name] for name in order], one.infinity is None) for order in one.permutations)
        assert list(one.relabel(names, reverse=one.names[: seed % 4]).permutations) == sorted(expected)
