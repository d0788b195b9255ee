"""Groups and canonical forms."""

from collections import Counter

import pytest
from support import database, discs, naive, shuffled
from support.examples import FAMILY_KEYWORDS

import chiro


@pytest.mark.slow
@pytest.mark.parametrize("family", FAMILY_KEYWORDS, ids=str)
def test_groups_and_canonical_forms_agree_with_trying_every_naming(family):
    classes = list(chiro.arrangements(**family))
    assert len({naive.least_image(a) for a in classes}) == len({a.canonical() for a in classes}) == len(classes)
    for arrangement in classes:
        assert arrangement.automorphisms().order == naive.group_order(arrangement)
        assert {image.canonical() for image in naive.images(arrangement)} == {arrangement.canonical()}
    found = Counter(a.automorphisms().order for a in classes)
    assert found == chiro.count(**family).automorphisms


def test_generators_generate_the_group():
    for arrangement in (a for a in database(4)[:400] if a.automorphisms().order > 1):
        group = arrangement.automorphisms()
        assert all(arrangement.relabel(element) == arrangement for element in group)
        probe = next(a for a in database(4) if a.automorphisms().order == 1)
        orbit = [probe]
        for member in orbit:
            orbit += {member.relabel(g) for g in group.generators}.difference(orbit)
        assert len(orbit) == len(group)


def test_canonical_forms_at_a_large_order():
    arrangement = discs(30)
    assert shuffled(arrangement, 1).canonical() == arrangement.canonical() != discs(30, seed=1).canonical()
    assert sum(arrangement.face_sizes.values()) == 2 * 30 * 29 + 1
