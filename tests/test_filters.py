"""Filters, tables and arrays from the kernels, against the same questions put to each arrangement in plain Python."""

import dataclasses
from collections import Counter
from functools import cache
from itertools import combinations, islice

import numpy as np
import pytest
from support import PAIR, chiro, database, notes, shuffled

from chiro import Arrangement, InputError, arrangements, batches, count
from chiro.enumerate.numbering import family_and_index
from chiro.model.family import Family
from chiro.model.statistics import STATISTICS

pytestmark = pytest.mark.compiles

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


def projective(arrangement):
    return dataclasses.replace(arrangement, infinity=None, directed=False)


@cache
def parts(arrangement, size):
    """The classes of the subarrangements."""
    return {arrangement.on(curves).canonical() for curves in combinations(range(arrangement.order), size)}


@pytest.mark.bounds
@families
def test_a_table_is_the_tally_of_the_classes(family):
    labellings, expected, chirotopes = Family(**family).labellings, Counter(), Counter()
    for one in classes(family):
        expected[values(one)] += 1
        chirotopes[values(one)] += labellings // values(one)[-1]
    found = count(**family, by=STATISTICS)
    assert [tuple(row.values()) for row in found.rows] == [(*v, expected[v], chirotopes[v]) for v in sorted(expected)]
    assert dataclasses.replace(found, rows=()) == count(**family)


@pytest.mark.bounds
@families
def test_a_range_keeps_the_classes_in_it_in_their_order(family):
    for column, name in enumerate(STATISTICS):
        occurring = sorted({values(one)[column] for one in classes(family)})
        middle = occurring[len(occurring) // 2]
        for given, least, most in ((middle, middle, middle), (f"{middle}..", middle, 99), (f"..{middle}", 0, middle)):
            expected = [one for one in classes(family) if least <= values(one)[column] <= most]
            assert list(arrangements(**family, **{name: given})) == expected
            assert count(**family, **{name: given}).arrangements == len(expected)


@pytest.mark.bounds
@families
def test_a_pattern_splits_the_classes_by_their_subarrangements(family):
    every = classes(family)
    for view in {projective, lambda one: one} if every[0].infinity is not None else {projective}:
        for size in range(2, every[0].order + 1):
            patterns = sorted(parts(view(every[len(every) // 2]), size) | parts(view(every[-1]), size), key=str)
            for pattern in patterns[:2]:
                inside = [one for one in every if pattern in parts(view(one), size)]
                assert list(arrangements(**family, contain=shuffled(pattern, 1))) == inside
                outside = [one for one in every if pattern not in parts(view(one), size)]
                assert list(arrangements(**family, avoid=pattern)) == outside
            both = [one for one in every if {patterns[0], patterns[-1]} <= parts(view(one), size)]
            assert count(**family, contain=[patterns[0], patterns[-1]]).arrangements == len(both)


@pytest.mark.parametrize("family", [{}, {"acyclic": True}])
def test_a_table_keeps_the_groups_when_a_parent_has_several_batches(family):
    assert dataclasses.replace(count(4, **family, by="digons"), rows=()) == count(4, **family)


def test_a_file_of_patterns_needs_one_and_forbids_all(tmp_path):
    (path := tmp_path / "patterns.txt").write_text("C04(1,2,3).\nC64(1,2,3).\n")
    neither = count(4, avoid=["C04", "C64"]).arrangements
    assert 0 < neither == count(4, avoid=path).arrangements == 6570 - count(4, contain=str(path)).arrangements
    assert count(4, contain=["C04", "C64"]).arrangements < count(4, contain=path).arrangements
    assert count(3, contain=database(4)[0]).arrangements == 0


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


@pytest.mark.slow
def test_the_symmetric_classes_of_order_five_are_listed_without_the_others():
    lines = chiro("enumerate", 5, "--automorphisms", "2..").stdout.splitlines()
    assert len(set(lines)) == len(lines) == 181_403_533 - 181_309_787
    visited = [b.arrangement(k) for b in batches(5, shard=(3, 40)) for k in np.flatnonzero(b.automorphisms > 1)]
    assert list(arrangements(5, shard=(3, 40), automorphisms="2..")) == visited
    start = lines.index(str(visited[0]))
    assert lines[start : start + len(visited)] == list(map(str, visited))
    (largest,) = arrangements(5, automorphisms=20)
    assert largest.automorphisms().order == 20
    assert count(5, mobius=True, automorphisms="5..").automorphisms == {5: 7, 8: 9, 10: 3}


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--digons", "5..3"], "empty"),
        (["--triangles", "many"], "range"),
        (["--triangles", "1...2"], "range"),
        (["--by", "squares"], "unknown statistic"),
        (["--contain", "C99"], "C99"),
        (["--avoid", "no-such-file.txt"], "no type, no file and no arrangement"),
        (["--contain", "1: +2 -2 +2 -2; 2: +1 +1 -1 -1"], "no arrangement"),
        (["--contain", str(next(arrangements(2, acyclic=True)))], "acyclic"),
    ],
)
def test_a_bad_filter_is_refused_before_any_work(options, cause):
    for command in (["count", 5], ["select"]):
        done = chiro(*command, *options, input=PAIR, timeout=60)
        assert (done.returncode, done.stdout) == (2, "")
        assert cause in notes(done.stderr)[-1]


@pytest.mark.bounds
@pytest.mark.parametrize("family", [f for f in FAMILIES[:-2] if not {"non_simple", "marked"} & {*f}], ids=str)
def test_batches_hold_the_classes_and_their_statistics(family):
    rows = [(batch, k) for batch in batches(**family) for k in range(len(batch))]
    assert [batch.arrangement(k) for batch, k in rows] == classes(family)
    found = [tuple(getattr(batch, name)[k] for name in STATISTICS) for batch, k in rows]
    assert found == list(map(values, classes(family)))
    for (batch, k), one in zip(rows, classes(family), strict=True):
        for phases, cycle in zip(batch.phases[k].tolist(), one.cycles, strict=True):
            assert phases[: len(cycle)] == [vertex[0] % 4 for vertex in cycle]


@pytest.mark.bounds
@pytest.mark.parametrize("view", [{}, {"mobius": True}, {"acyclic": True}], ids=str)
@pytest.mark.parametrize("order", [1, 2, 3, 4])
def test_the_index_of_a_class_is_its_place_in_the_list(order, view):
    listed = list(arrangements(order, **view))
    for number in range(0, len(listed), 1 + len(listed) // 60):
        assert family_and_index(shuffled(listed[number], number)) == (Family(order, **view), number)


def test_the_index_at_order_five():
    for number in (0, 77_777_777, 181_403_532):
        assert family_and_index(shuffled(next(arrangements(5, index=number)), number)) == (Family(5), number)
    with pytest.raises(InputError, match="only for simple"):
        family_and_index(Arrangement.parse("N01(1,2,3)"))


def test_a_users_kernel_from_no_module_runs_beside_ours():
    (batch,), names = batches(3), {}
    exec("import numba\nfirst = numba.njit(lambda cycles: cycles[0, 0, 0])", names)
    assert names["first"](batch.cycles) == 2
