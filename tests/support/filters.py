"""Small families, with the statistics and subarrangements of each class in plain Python."""

from functools import cache
from itertools import combinations

import pytest

from chiro import arrangements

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
    {"order": 1, "pseudolines": 4, "non_simple": True},
    {"order": 0, "pseudolines": 7},
    {"order": 0, "pseudolines": 6, "non_simple": True, "mobius": True},
    pytest.param({"order": 4}, marks=pytest.mark.slow),
    pytest.param({"order": 4, "acyclic": True}, marks=pytest.mark.slow),
]
families = pytest.mark.parametrize("family", FAMILIES, ids=str)


@cache
def _classes(*family):
    return list(arrangements(**dict(family)))


def classes(family):
    return _classes(*family.items())


@cache
def values(arrangement):
    return arrangement.digons, arrangement.triangles, arrangement.transversals, arrangement.automorphisms().order


@cache
def parts(arrangement, size):
    """The classes of the subarrangements."""
    return {arrangement.on(curves).canonical() for curves in combinations(range(arrangement.order), size)}
