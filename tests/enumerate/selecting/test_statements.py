"""The kernels of statements, against the engine for one arrangement."""

from collections import Counter

import numpy as np
import pytest
from support import chiro as run
from support import notes
from support.statements import FOR_EACH_WORD, NO_FIVE, random_statement

import chiro
from chiro.enumerate.representation.tables import to_table
from chiro.enumerate.selecting import statements
from chiro.enumerate.selecting.statistics import Curves
from chiro.statements.reading import statement_of

SYMMETRIC = {f"by_{word}": text for word, text in FOR_EACH_WORD.items() if word != "has_type"}
CHIRAL = "sum(has_line([a], [], [b, c], True) * sees(a, b) for a, b, c in permutations(bodies, 3))"


def columns(names, **family):
    """For each class of a listing, its arrangement and the values of some definitions."""
    for batch in chiro.batches(**family, let=names):
        yield from ((batch.arrangement(k), [getattr(batch, name)[k] for name in names]) for k in range(len(batch)))


@pytest.mark.bounds
@pytest.mark.parametrize(
    "family",
    [
        {"order": 4, "sample": 30},
        {"order": 4, "automorphisms": "3.."},
        {"order": 3, "pseudolines": 1, "sample": 20},
        {"order": 2, "pseudolines": 3, "sample": 10},
        pytest.param({"order": 4, "sample": 300}, marks=pytest.mark.slow),
        pytest.param({"order": 4, "sample": 1500}, marks=pytest.mark.exhaustive),
        pytest.param({"order": 5, "sample": 150}, marks=pytest.mark.slow),
    ],
    ids=str,
)
def test_each_word(family):
    names = SYMMETRIC | {"chiral": CHIRAL}
    names["by_has_line"] = names["by_has_line"].replace("(bodies)", "(bodies, 4)")
    names["sides"] = "sum(has_line([a], [b], [c]) + has_transversal([a, b]) for a, b, c in permutations(bodies, 3))"
    for one, values in columns(names, **family, plane=True):
        assert values == [one.evaluate(text) for text in names.values()], one


def test_mirror_images_that_follow_each_other():
    found = list(columns({"chiral": CHIRAL}, order=4, plane=True, shard=(3, 100)))
    assert len(found) > 100 and all(values == [one.evaluate(CHIRAL)] for one, values in found)


@pytest.mark.parametrize(
    "family",
    [
        {"order": 0},
        {"order": 2, "plane": True},
        {"order": 3, "non_simple": True, "plane": True},
        {"order": 3, "non_simple": True},
        {"order": 3, "mobius": True},
        {"order": 2, "marked": True, "plane": True},
        {"order": 0, "pseudolines": 5, "non_simple": True, "plane": True},
        {"order": 1, "pseudolines": 3, "non_simple": True, "plane": True},
    ],
    ids=str,
)
def test_other_families(family):
    texts = ["sum(has_transversal(S) for k in range(4) for S in combinations(bodies, k)) - digons"]
    texts += [SYMMETRIC["by_has_subarrangement"]]
    texts += [SYMMETRIC[f"by_{word}"] for word in ("separable", "on_hull", "is_free", "sees") if "plane" in family]
    for text in texts:
        rows = chiro.count(**family, let={"x": text}, by="x").rows
        expected = Counter(one.evaluate(text) for one in chiro.arrangements(**family))
        assert {row["x"]: row["arrangements"] for row in rows} == expected, text


def test_the_slow_way_gets_a_note():
    commands = [("count", 3, "--plane", *flag, "--where", SYMMETRIC["by_sees"]) for flag in ([], ["--non-simple"])]
    assert ["no kernel" in "".join(notes(run(*command).stderr)) for command in commands] == [False, True]


def test_random_statements(monkeypatch):
    monkeypatch.setattr(statements, "_ENTRIES", 500)
    some = list(chiro.arrangements(4, plane=True, sample=12))
    tables, classes = np.array([to_table(one) for one in some]), np.zeros((len(some), 4), np.int32)
    classes[:, 0], failures = range(len(some)), 0
    for seed in range(80):
        text = random_statement(seed, ["truth", "number"][seed % 2])
        try:
            expected = [one.evaluate(text) for one in some]
        except chiro.InputError:
            with pytest.raises(chiro.InputError):
                statements.Columns(statement_of(text), 4, Curves(infinity=">")).values(tables, classes)
            failures += 1
        else:
            found = statements.Columns(statement_of(text), 4, Curves(infinity=">")).values(tables, classes)
            assert found.tolist() == expected, text
    assert 0 < failures < 20


def test_a_statement_filters_as_the_released_filters_do():
    where = ["2 <= digons <= 3", "not has_subarrangement('C64') and automorphisms < 3"]
    filters = {"digons": "2..3", "avoid": "C64", "automorphisms": "..2"}
    assert chiro.count(4, where=where, by="triangles") == chiro.count(4, **filters, by="triangles")
    assert list(chiro.arrangements(4, where=where, sample=5)) == list(chiro.arrangements(4, **filters, sample=5))
    assert chiro.count(4, where="False").arrangements == 0


def test_values_that_are_negative_or_large_with_shards_and_a_checkpoint(tmp_path):
    let = {"x": "digons - triangles", "y": "digons * 10000000000000000 - 5", "z": "triangles * 1000000000000"}
    whole = chiro.count(4, let=let, by="x,y,z", checkpoint=tmp_path)
    assert whole == chiro.count(4, let=let, by="x,y,z", checkpoint=tmp_path)
    plain = {(r["digons"], r["triangles"]): r["chirotopes"] for r in chiro.count(4, by="digons,triangles").rows}
    assert {(r["x"], r["y"], r["z"]): r["chirotopes"] for r in whole.rows} == {
        (d - t, d * 10**16 - 5, t * 10**12): number for (d, t), number in plain.items()
    }
    text = NO_FIVE.replace("4", "3")
    assert sum(chiro.count(4, plane=True, where=text, shard=(k, 3)).chirotopes for k in range(3)) == 12_218


@pytest.mark.parametrize("other", [["--where", "digons > k"], ["--where", "digons >= k", "--let", "k=3"]])
def test_a_checkpoint_of_another_statement_is_refused(other, tmp_path):
    count = "count", 4, "--checkpoint", tmp_path
    first = run(*count, "--where", "k = 2\ndigons >= k")
    assert run(*count, "--where", "digons>=k  # again", "--let", "k=2").stdout == first.stdout
    refused = run(*count, *other, *([] if other[2:] else ["--let", "k=2"]))
    assert refused.returncode == 2 and "checkpoint" in refused.stderr


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"where": "[has_transversal(S) for S in combinations(bodies, 3)]"}, "a list, and not true or false"),
        ({"where": "has_transversal"}, "a function, and not true or false"),
        ({"let": {"x": "bodies"}, "by": "x"}, "a set, and not a statistic"),
        ({"let": {"x": "has_transversal([1, 2, 3])"}, "by": "x"}, "the definition of x is not symmetric"),
        ({"let": {"chirotopes": "n"}, "by": "chirotopes"}, "another part of the result"),
        ({"where": "6 // digons"}, "by zero; this happens for the arrangement"),
        ({"where": "hull", "mobius": True}, "needs the plane"),
    ],
)
def test_refusals(keywords, message):
    with pytest.raises(chiro.InputError, match=message):
        chiro.count(4, **keywords)


@pytest.mark.slow
def test_on_a_cluster(cluster):
    how = {"plane": True, "where": NO_FIVE.replace("4", "3"), "let": {"x": SYMMETRIC["by_sees"]}, "by": "x"}
    _, address, worker = cluster
    worker()
    assert chiro.count(4, **how, scheduler=address) == chiro.count(4, **how)
