"""Filters, against the same questions put to each arrangement in plain Python."""

from collections import Counter
from itertools import islice

import pytest
from support.filters import classes, families, parts, statistics, values

from chiro import InputError, arrangements, count


@families()
def test_a_range_keeps_the_classes_in_it_in_their_order(family):
    for column, name in enumerate(statistics(family)):
        occurring = sorted({values(one)[column] for one in classes(family)})
        middle = occurring[len(occurring) // 2]
        for given, least, most in ((middle, middle, middle), (f"{middle}..", middle, 99), (f"..{middle}", 0, middle)):
            expected = [one for one in classes(family) if least <= values(one)[column] <= most]
            assert list(arrangements(**family, **{name: given})) == expected
            assert count(**family, **{name: given}).arrangements == len(expected)


@pytest.mark.slow
def test_filters_at_order_five_agree_with_plain_python():
    every = list(islice(arrangements(5, shard=(7, 1000)), 400))
    four, three = next(iter(parts(every[200], 4))), min(parts(every[0], 3) - parts(every[-1], 3), key=str)
    most = sorted(one.triangles for one in every)[200]
    for filters, passes in (
        ({"contain": four}, lambda one: four in parts(one, 4)),
        ({"avoid": three}, lambda one: three not in parts(one, 3)),
        ({"triangles": (0, most), "digons": "1.."}, lambda one: one.triangles <= most and one.digons >= 1),
    ):
        expected = list(filter(passes, every))
        assert list(islice(arrangements(5, shard=(7, 1000), **filters), len(expected))) == expected != []


def test_shards_of_a_filtered_family_make_up_the_whole():
    filters = {"digons": "2..4", "avoid": "C04"}
    whole = list(arrangements(4, **filters))
    shards = [list(arrangements(4, shard=(k, 3), **filters)) for k in range(3)]
    assert Counter(one for shard in shards for one in shard) == Counter(whole)
    assert [count(4, shard=(k, 3), **filters).arrangements for k in range(3)] == list(map(len, shards))
    assert list(arrangements(4, index=17, **filters)) == [whole[17]]
    assert {*arrangements(4, sample=30, **filters)} < {*whole}


def test_a_checkpoint_belongs_to_its_filters(tmp_path):
    first = count(4, digons=0, by="triangles", checkpoint=tmp_path)
    assert count(4, digons=0, by="triangles", checkpoint=tmp_path) == first == count(4, digons=0, by="triangles")
    for other in ({"digons": 1, "by": "triangles"}, {"digons": 0, "by": "digons"}):
        with pytest.raises(InputError, match="--digons 0"):
            count(4, checkpoint=tmp_path, **other)
