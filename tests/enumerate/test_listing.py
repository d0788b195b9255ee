"""Listings, shards and samples give each class once, and a shard does only its share of the work."""

from collections import Counter

import pytest

import chiro
from chiro import Arrangement, InputError
from chiro.enumerate.listing import Listing
from chiro.model.family import Family, Shard
from chiro.runtime.jobs.checkpoint import Checkpoint, Tally
from chiro.runtime.jobs.runs import Run

LARGE = Family(1, pseudolines=7)


@pytest.mark.parametrize(
    "family",
    [
        pytest.param({"order": 4}, marks=pytest.mark.slow),
        {"order": 3, "marked": True, "non_simple": True},
        {"order": 2},
    ],
    ids=str,
)
def test_shards_indices_and_jobs_all_give_the_same_classes(family):
    whole = list(chiro.arrangements(**family, jobs=1))
    assert list(chiro.arrangements(**family, jobs=3)) == whole
    shards = [list(chiro.arrangements(**family, shard=(index, 7))) for index in range(7)]
    assert Counter(a for shard in shards for a in shard) == Counter(whole)
    assert max(map(len, shards)) <= 1.2 * min(map(len, shards)) + 1
    assert list(chiro.arrangements(**family, index=len(whole) - 1)) == whole[-1:]
    with pytest.raises(InputError, match="there is no class"):
        list(chiro.arrangements(**family, index=len(whole)))


@pytest.mark.slow
def test_shards_of_order_five_are_runs_of_different_classes():
    parts = 100_000
    shards = [list(chiro.arrangements(5, shard=(index, parts))) for index in (500, 501)]
    assert {len(shard) for shard in shards} <= {181_403_533 // parts, 181_403_533 // parts + 1}
    assert len({Arrangement.verified(a).canonical() for shard in shards for a in shard}) == sum(map(len, shards))
    assert next(chiro.arrangements(5, index=181_403_533 * 501 // parts)) == shards[1][0]


@pytest.mark.slow
@pytest.mark.parametrize("flag", ["full", "mobius", "acyclic"])
def test_samples_of_order_five(flag):
    sample = list(chiro.arrangements(5, sample=4, seed=1, **{flag: True}))
    assert sample == list(chiro.arrangements(5, sample=4, seed=1, jobs=1, **{flag: True}))
    assert len({Arrangement.parse(str(a)).canonical() for a in sample}) == 4
    assert all(a.full == (flag == "full") for a in sample)


def test_a_sample_is_uniform():
    draws = Counter(a for seed in range(130) for a in chiro.arrangements(3, sample=5, seed=seed, jobs=1))
    assert len(draws) == 13 and sum((n - 50) ** 2 / 50 for n in draws.values()) < 33  # chi-squared, at 0.1%


def test_the_numbering_of_the_classes_is_pinned():
    assert str(next(chiro.arrangements(5, index=123_456_789)).chirotope()) == (
        "C25(1,2,-3) C36(2,4,1) C25(1,2,-5) C25*(3,-1,-4) C25*(3,-1,5) C25*(-4,1,5) C36(2,3,-4) C33(3,5,2)"
        " C25(-4,2,5) C33(5,3,4)."
    )


def by_parent(family, shard, run=None):
    return [children for unit in Listing(family, Shard(*shard)).job(run or Run(1)).units for children in unit]


@pytest.mark.parametrize(
    "parts", [2, 10, 11, 12, pytest.param(23, marks=pytest.mark.slow), pytest.param(100, marks=pytest.mark.slow)]
)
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


@pytest.mark.slow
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
