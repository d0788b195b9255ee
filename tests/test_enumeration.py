"""Counts against the paper, and listings against counts."""

import gzip
import subprocess
from collections import Counter
from itertools import islice

import pytest
from support import CHIRO, PAIR, database, discs
from support import chiro as run

import chiro
from chiro import Arrangement, InputError, data
from chiro.enumerate.census import count_family
from chiro.model import symmetry
from chiro.model.family import Family
from chiro.runtime.jobs.runs import Run
from chiro.validation.published import Recomputation, recorded_counts
from chiro.validation.rebuilding import databases, order_five


@pytest.mark.compiles
@pytest.mark.bounds
def test_the_published_figures_that_take_a_moment():
    figures = list(Recomputation(2, Run(1)).figures())
    assert [figure for figure in figures if figure.agrees is False] == []
    assert sum(figure.agrees is True for figure in figures) > 125
    assert all(figure.agrees for figure in figures if figure.quantity == "groups")


@pytest.mark.slow
def test_every_published_figure():
    done = run("table", "--json", "--max-seconds", "1000")
    assert done.returncode == 0 and [row["agrees"] for row in done.records()] == [True] * 137


@pytest.mark.slow
def test_order_five():
    for flags, row in zip(([], ["--full"], ["--mobius"], ["--acyclic"]), recorded_counts(), strict=False):
        (found,) = run("count", 5, *flags, "--json").records()
        assert found.items() <= row.items() and row["second_route"]
    assert [row["arrangements"] for row in recorded_counts()[:3:2]] == [181_403_533, 238_834_187]


@pytest.mark.exhaustive
def test_all_of_order_five_is_listed():
    with subprocess.Popen([*CHIRO, "enumerate", "5"], stdout=subprocess.PIPE) as process:
        assert sum(block.count(b"\n") for block in iter(lambda: process.stdout.read(1 << 20), b"")) == 181_403_533


@pytest.mark.exhaustive
def test_the_files_of_order_five_are_current():
    assert all(data.text(name) == text for name, text in order_five(Run()).items())


def test_the_databases_are_current():
    files = databases(Run())
    assert len(files) == 2 and all(data.text(name) == text for name, text in files.items())


@pytest.mark.parametrize("order", [0, 1, 2])
@pytest.mark.bounds
def test_the_smallest_orders(order):
    for flags in ({}, {"non_simple": True}, {"mobius": True}, {"acyclic": True}):
        found = chiro.count(order, **flags)
        assert (found.arrangements, found.chirotopes) == (1, 1)
        assert [a.order for a in chiro.arrangements(order, **flags)] == [order]
    assert chiro.count(order, full=True).arrangements == 0
    assert chiro.count(order, marked=True).arrangements == min(order, 1)


@pytest.mark.parametrize("family", [Family(2, pseudolines=3), Family(2, True, mobius=True, pseudolines=2)], ids=str)
@pytest.mark.bounds
def test_the_curves_may_be_added_in_the_other_order(family):
    assert count_family(family, Run(), second_route=True) == count_family(family, Run())


@pytest.mark.parametrize(
    "family", [{"order": 4}, {"order": 3, "marked": True, "non_simple": True}, {"order": 2}], ids=str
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


@pytest.mark.compiles
def test_shards_of_many_parents():
    parts = [run("enumerate", 3, "--pseudolines", 2, "--shard", f"{index}/3").stdout.splitlines() for index in range(3)]
    assert len(set().union(*parts)) == sum(map(len, parts)) == 86_715
    assert max(map(len, parts)) < 1.3 * min(map(len, parts))


@pytest.mark.compiles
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


@pytest.mark.parametrize(
    "family",
    [
        {"order": 0},
        {"order": 1},
        {"order": 1, "acyclic": True},
        {"order": 1, "marked": True},
        {"order": 2, "mobius": True},
        {"order": 2, "acyclic": True, "non_simple": True},
        {"order": 2, "marked": True, "mobius": True},
        {"order": 1, "pseudolines": 2, "non_simple": True},
    ],
    ids=str,
)
@pytest.mark.parametrize("pseudoline", [False, True])
@pytest.mark.bounds
def test_extensions_keep_their_base_and_reach_the_next_family(family, pseudoline):
    options, reached = {"non_simple": family.get("non_simple", False), "pseudoline": pseudoline}, set()
    for base in chiro.arrangements(**family):
        children = list(chiro.extensions(base, **options))
        assert all(Arrangement.parse(str(child)).restrict(base.names[: base.order]) == base for child in children)
        assert len({symmetry.canonical(child, base.order) for child in children}) == len(children)
        assert chiro.count_extensions(base, **options).extensions == len(children)
        reached |= {child.canonical() for child in children}
    grown = "pseudolines" if pseudoline else "order"
    assert reached == {a.canonical() for a in chiro.arrangements(**family | {grown: family.get(grown, 0) + 1})}


def test_counted_extensions_are_the_listed_ones():
    assert chiro.count_extensions(Arrangement.parse(PAIR)) == (23, 108)
    assert all(chiro.count_extensions(a).extensions == sum(1 for _ in chiro.extensions(a)) for a in database(3)[:4])
    assert sum(2 * chiro.count_extensions(a).curves * 48 // len(a.automorphisms()) for a in database(3)) == 2_415_112


@pytest.mark.slow
def test_the_largest_space_of_extensions():
    rows = run("extend", "--count", "--json", input=data.text("order-4.txt.gz")).records()
    assert len(rows) == 6570 and max(row["extensions"] for row in rows) == 279_882


def test_a_large_arrangement_is_extended_lazily():
    base = discs(9)
    assert [child.restrict(base.names) for child in islice(chiro.extensions(base), 3)] == [base] * 3
    with pytest.raises(InputError, match="too many extensions to count"):
        chiro.count_extensions(base)


@pytest.mark.compiles
@pytest.mark.parametrize(("flags", "chirotopes"), [([], 2_415_112), (["--non-simple"], 58_266_120)])
def test_an_estimate_from_every_base_is_exact_and_a_smaller_one_covers_it(flags, chirotopes):
    (whole,) = run("estimate", 4, *flags, "--sample", 46 if flags else 13, "--json").records()
    assert whole["chirotopes"] == pytest.approx(chirotopes) and whole["chirotopes_margin"] == 0
    (part,) = run("estimate", 4, *flags, "--sample", 10, "--json").records()
    assert 0 < abs(part["chirotopes"] - chirotopes) < part["chirotopes_margin"]


@pytest.mark.slow
def test_compressed_output(tmp_path):
    for flags, lines in (([], 6570), (["--sample", "0"], 0)):
        assert run("enumerate", 4, *flags, "-o", tmp_path / "out.gz").returncode == 0
        assert len(gzip.decompress((tmp_path / "out.gz").read_bytes()).splitlines()) == lines


@pytest.mark.compiles
def test_two_walks_that_give_one_naming_are_one_automorphism():
    """In this family, the kernels meet two such paths."""
    assert chiro.count(3, non_simple=True, pseudolines=2).automorphisms == {
        1: 2_500_590,
        2: 11_567,
        4: 152,
        8: 3,
    }
