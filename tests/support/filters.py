"""Small families, with the statistics and subarrangements of each class in plain Python."""

from functools import cache
from itertools import combinations

import pytest

from chiro import arrangements
from chiro.model.statistics import meaningful

FAMILIES = [
    {"order": 2},
    {"order": 3},
    {"order": 3, "full": True},
    {"order": 3, "mobius": True},
    {"order": 3, "acyclic": True},
    {"order": 3, "non_simple": True},
    {"order": 3, "non_simple": True, "mobius": True},
    {"order": 3, "marked": True},
    {"order": 2, "marked": True, "non_simple": True},
    {"order": 2, "pseudolines": 2},
    {"order": 2, "pseudolines": 2, "acyclic": True},
    {"order": 2, "pseudolines": 1, "marked": True, "non_simple": True, "acyclic": True},
    {"order": 1, "pseudolines": 4, "non_simple": True},
    {"order": 0, "pseudolines": 7},
    {"order": 0, "pseudolines": 6, "non_simple": True, "mobius": True},
]


def families(slow=lambda family: False):
    """Parametrizes a test by these families, of which some may be too slow for it, and by two of order 4."""
    small = [pytest.param(one, marks=[pytest.mark.bounds] + [pytest.mark.slow] * slow(one)) for one in FAMILIES]
    large = [
        pytest.param({"order": 4}, marks=pytest.mark.slow),
        pytest.param({"order": 4, "acyclic": True}, marks=pytest.mark.exhaustive),
    ]
    return pytest.mark.parametrize("family", small + large, ids=str)


@cache
def _classes(*family):
    return list(arrangements(**dict(family)))


def classes(family):
    return _classes(*family.items())


@cache
def values(one):
    """Those of the `statistics`."""
    of_the_plane = (one.hull, one.free_bitangents) if one.directed else ()
    return one.digons, one.triangles, one.transversals, *of_the_plane, one.automorphisms().order


def statistics(family):
    return meaningful(in_plane="acyclic" in family)


@cache
def parts(arrangement, size):
    """The classes of the subarrangements."""
    return {arrangement.on(curves).canonical() for curves in combinations(range(arrangement.order), size)}
