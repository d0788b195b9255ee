"""Shards together give each class once, and each does only its children of the work."""

import pytest

from chiro.enumerate.listing import Listing
from chiro.model.family import Family, Shard
from chiro.runtime.jobs.checkpoint import Checkpoint
from chiro.runtime.jobs.runs import Run
from chiro.runtime.jobs.tally import Tally

LARGE = Family(1, pseudolines=7)


def by_parent(family, shard, run=None):
    return [children for unit in Listing(family, Shard(*shard)).job(run or Run(1)).units for children in unit]


@pytest.mark.parametrize("parts", [2, 10, 11, 12, 23, 100])
def test_the_shards_of_a_large_family_share_out_the_parents(parts):
    whole, wanted = by_parent(LARGE, (0, 1)), {}
    for index in range(parts):
        own = by_parent(LARGE, (index, parts))
        assert 1 <= len(own) <= -(-len(whole) // parts)
        for children in own:
            wanted.setdefault(children.parent.tobytes(), []).extend(k for k in range(300) if k in children.wanted)
    assert {parent: sorted(numbers) for parent, numbers in wanted.items()} == {
        children.parent.tobytes(): list(range(300)) for children in whole
    }


def test_a_shard_of_order_5_with_ties_has_its_share_of_the_parents():
    family = Family(5, non_simple=True)
    assert [len(by_parent(family, (0, parts))) for parts in (3070, 3071, 10**6)] == [51, 50, 1]


def test_the_shards_of_a_small_family_stay_as_they_were():
    assert [len(list(Listing(Family(4), Shard(i, 3)).arrangements(Run(1)))) for i in range(3)] == [2192, 2190, 2188]


def test_a_shard_that_an_earlier_release_has_begun_is_cut_as_it_was(tmp_path, caplog):
    Checkpoint(tmp_path, f"enumerate {LARGE} --shard 1/3", 11).save(1, Tally())
    own = by_parent(LARGE, (1, 3), Run(1, tmp_path))
    assert [children.wanted[:2] for children in own[:3]] == [range(1, 7, 3), range(2, 8, 3), range(0, 6, 3)]
    assert len(own) == 11 and "as version 1.1 cut it" in caplog.text
