"""The check of discs and segments, against the exact dual, with which it shares no code."""

import pytest
from support.shapes import MIXED, random_family

from chiro import Bodies, InputError, dual, verify


def record(arrangement, family):
    return {"arrangement": str(arrangement), **family.as_json()}


@pytest.mark.parametrize("kinds", [("disc",), ("segment",), MIXED], ids=str)
@pytest.mark.parametrize("seeds", [range(12), pytest.param(range(12, 150), marks=pytest.mark.slow)], ids=str)
def test_just_the_dual_passes(kinds, seeds):
    families = [random_family(4, seed, kinds, side=[7, 1000][seed % 2]) for seed in seeds]
    duals = list(map(dual, families))
    assert not all(one.simple for one in duals)
    for family, right, other in zip(families, duals, duals[1:], strict=False):
        assert verify(record(right, family)) and bool(verify(record(other, family))) == (other == right)


def test_a_tie_with_a_square_root_is_told_from_the_least_change():
    def family(x):
        return Bodies.parse([{"disc": [0, 0, 1]}, {"disc": [3, 3, 1]}, {"disc": [x, 10**6, 1]}])

    families = [family(x) for x in (10**6, f"{10**36 + 1}/{10**30}", f"{10**36 - 1}/{10**30}")]
    for one in families:
        assert [bool(verify(record(dual(other), one))) for other in families] == [other is one for other in families]


@pytest.mark.parametrize(
    "other",
    [
        {"disc": [3, 4, 3]},
        {"disc": [0, 1, "1/2"]},
        {"disc": [0, 0, 2]},
        {"segment": [[-5, 2], [5, 2]]},
        {"segment": [[-5, 1], [5, 1]]},
        {"polygon": [[-9, -9], [9, -9], [0, 9]]},
    ],
)
def test_bodies_that_meet_fail(other):
    found = verify(record(dual("0 0 1\n9 9 1"), Bodies.parse([{"disc": [0, 0, 2]}, other])))
    assert (found.valid, found.reason) == (False, "bodies 1 and 2 meet")


def test_a_segment_across_infinity_is_checked_and_a_disc_beside_it_refused():
    across = {"segment": [[9, 1, 1], [9, 2, -1]]}
    family = Bodies.parse([across, {"polygon": [[0, 5], [1, 5], [0, 6]]}, {"point": [0, -7]}])
    assert verify(record(dual(family), family))
    family = Bodies.parse([across, {"disc": [0, 9, 1]}])
    with pytest.raises(InputError, match="beside discs"):
        verify(record(dual(family), family))
