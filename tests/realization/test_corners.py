"""What the corners tell is what the arrangement tells."""

from itertools import combinations

import pytest

from chiro import Bodies, data, dual
from chiro.validation.corners import depths, free_bitangents, is_separated, polygons_of


def test_against_the_vocabulary():
    answers = set()
    for line in data.lines("theorem-bodies.jsonl"):
        if len(family := Bodies.parse(line)) in (4, 5, 6):
            one, polygons = dual(family, plane=True), dict(zip(family.names, polygons_of(family), strict=True))
            assert free_bitangents(list(polygons.values())) == one.free_bitangents
            for some in (some for size in range(3, len(family) + 1) for some in combinations(family.names, size)):
                shapes = [polygons[name] for name in some]
                assert [depth < 0 for depth in depths(shapes)] == [one.on_hull(name, some) for name in some]
                assert is_separated(shapes[0], shapes[1:]) == one.separable(some[0], some[1:])
                answers |= {(one.in_convex_position(some), one.separable(some[0], some[1:]))}
    assert {(True, True), (False, False)} <= answers


@pytest.mark.parametrize("other", ['{"polygon": [[2, 0], [3, 0], [3, 1]]}', '{"disc": [9, 9, 1]}'])
def test_only_disjoint_polygons_are_taken(other):
    with pytest.raises(AssertionError, match="are not"):
        polygons_of(Bodies.parse(f'{{"bodies": [{{"polygon": [[0, 0], [2, 0], [0, 2]]}}, {other}]}}'))
