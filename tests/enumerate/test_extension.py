"""Listed and counted extensions."""

from itertools import islice

import pytest
from support import PAIR, database, discs
from support import chiro as run

import chiro
from chiro import Arrangement, InputError, data
from chiro.model import symmetry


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


@pytest.mark.exhaustive
def test_the_largest_space_of_extensions():
    rows = run("extend", "--count", "--json", input=data.text("order-4.txt.gz")).records()
    assert len(rows) == 6570 and max(row["extensions"] for row in rows) == 279_882


def test_a_large_arrangement_is_extended_lazily():
    base = discs(9)
    assert [child.restrict(base.names) for child in islice(chiro.extensions(base), 3)] == [base] * 3
    with pytest.raises(InputError, match="too many extensions to count"):
        chiro.count_extensions(base)


@pytest.mark.parametrize("text", ["empty", "empty >", "1:", "1: *", "1: >", "1: pseudoline", "1:; m:", "1: >; m:"])
@pytest.mark.parametrize("pseudoline", [False, True])
def test_there_are_at_least_as_many_curves_as_classes_of_them(text, pseudoline):
    base = Arrangement.parse(text)
    found = chiro.count_extensions(base, pseudoline=pseudoline)
    assert 1 <= found.extensions <= found.curves <= found.extensions * base.automorphisms().order


def test_one_curve_can_be_added_to_one_curve_in_one_way():
    assert chiro.count_extensions(Arrangement.parse("1:")) == (1, 1)
