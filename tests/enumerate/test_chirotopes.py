"""The count of chirotopes alone, whole and by shards."""

import pytest

import chiro
from chiro import InputError, count_chirotopes

slow = pytest.mark.slow


def plain(order, shard):
    bases = chiro.arrangements(order - 1, shard=shard)
    labellings = {3: 8, 4: 48, 5: 384, 6: 3840}[order]
    return sum(2 * chiro.count_extensions(base).curves * labellings // base.automorphisms().order for base in bases)


@pytest.mark.parametrize(
    ("order", "expected"),
    [(0, 1), (1, 1), (2, 1), (3, 216), (4, 2_415_112), pytest.param(5, 696_409_071_360, marks=pytest.mark.exhaustive)],
)
def test_the_known_counts(order, expected):
    assert count_chirotopes(order) == expected
    assert order == 5 or sum(count_chirotopes(order, shard=(index, 3)) for index in range(3)) == expected


@pytest.mark.parametrize(
    ("order", "shard"),
    [pytest.param(3, (2, 3), marks=slow), (4, (1, 5)), (5, (7, 500))]
    + [pytest.param(6, (k, 10**7), marks=slow) for k in (0, 10**7 - 1)],
)
def test_a_shard_has_the_bases_that_enumerate_gives(order, shard):
    assert count_chirotopes(order, shard=shard) == plain(order, shard) > 0


@slow
def test_shards_of_order_six_add_up_and_resume(tmp_path):
    halves = [count_chirotopes(6, shard=(2 * 4321 + k, 2 * 10**7)) for k in (0, 1)]
    assert [count_chirotopes(6, shard=(4321, 10**7), checkpoint=tmp_path) for _ in range(2)] == 2 * [sum(halves)]
    with pytest.raises(InputError, match="belongs to `chiro count 6 --chirotopes --shard 4321/"):
        count_chirotopes(6, shard=(0, 10**7), checkpoint=tmp_path)


def test_a_sum_beyond_64_bits_is_exact(monkeypatch, tmp_path):
    from chiro.enumerate.counting.bit_parallel_count import NewCurves

    monkeypatch.setattr("chiro.enumerate.chirotopes.count_new_curves", lambda _: NewCurves(2**62 + 1, 0, 0))
    assert [count_chirotopes(4, checkpoint=tmp_path) for _ in range(2)] == 2 * [216 * 2 * (2**62 + 1)]


@pytest.mark.parametrize(("order", "cause"), [(7, "up to order 6"), pytest.param(6, "CPU hours", marks=slow)])
def test_what_is_out_of_reach_is_refused(order, cause):
    with pytest.raises(InputError, match=cause):
        count_chirotopes(order)
