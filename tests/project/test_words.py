"""Each word is in each engine's table, and the engines agree on it."""

from itertools import permutations

import pytest
from support import chiro as run
from support.statements import FOR_EACH_WORD

import chiro
from chiro.enumerate.selecting.words import KERNELS, ON_TANGENTS
from chiro.model.vocabulary import Word
from chiro.sat.clauses import words
from chiro.statements.reading import statement_of

NAMES = 1, 2, 3, 4


def atoms(text):
    return [node for node in statement_of(text).on(NAMES, ">").nodes.values() if isinstance(node, Word)]


def test_each_word_has_a_kernel_and_a_literal():
    kinds = set(Word.__subclasses__())
    assert sorted([*ON_TANGENTS, *KERNELS], key=str) == sorted(words.LITERALS, key=str) == sorted(kinds, key=str)
    assert {type(word) for text in FOR_EACH_WORD.values() for word in atoms(text)} == kinds


@pytest.mark.parametrize("name", FOR_EACH_WORD)
def test_the_text_and_the_renaming_of_a_word(name):
    one = next(chiro.arrangements(4, plane=True, index=5000))
    namings = [tuple(2 * new + mirror for new in order) for order in permutations(range(4)) for mirror in (0, 1)]
    images = {naming: one.renamed(naming) for naming in namings[::5]}
    for word in atoms(FOR_EACH_WORD[name]):
        assert atoms(word.text(NAMES)) == [word]
        assert {image.decide(word.renamed(naming)) for naming, image in images.items()} == {one.decide(word)}


@pytest.mark.slow
@pytest.mark.parametrize("name", FOR_EACH_WORD)
def test_both_engines_count_alike_on_all_of_order_four(name):
    """The remainder changes with each atom, so that no fault in one of them is hidden."""
    found = chiro.crosscheck(4, plane=True, where=f"({FOR_EACH_WORD[name]}) % 3 == {2 - (name == 'has_type')}")
    assert found.agree and 0 < found.sat == found.enumerated < 383_482 and not found.sampled


@pytest.mark.parametrize(
    "options",
    [
        [3, "--plane", "--where", "has_transversal(bodies) and not sees(1, 2)"],
        [3, "--plane", "--non-simple", "--where", "has_transversal(bodies) and hull == 2"],
        [3, "--where", "has_type('C22(2,1,3)') or digons > k", "--let", "k=3"],
        [4, "--plane", "--sample", 2, "--where", f"({FOR_EACH_WORD['has_line']}) % 3"],
        pytest.param(
            [4, "--where", "sum(has_transversal(S) for S in combinations(bodies, 3)) == 3"], marks=pytest.mark.slow
        ),
        pytest.param(
            [4, "--plane", "--non-simple", "--sample", 3, "--where", "has_transversal(bodies) and hull == 3"],
            marks=pytest.mark.slow,
        ),
    ],
)
def test_crosscheck(options):
    (found,) = run("crosscheck", *options, "--json").records()
    assert found["agree"] and found["sat"] == found["enumerated"] > 0
    if options[0] == 3:
        assert found["sat"] == run("generate", *options, "--all").stdout.count("\n")


def test_a_crosscheck_sees_a_wrong_literal(monkeypatch):
    wrong = words.Encoded(lambda builder, word: words.plane_of(builder).is_free(word.one, 4 * word.other))
    monkeypatch.setitem(words.LITERALS, type(atoms("sees(1, 2)")[0]), wrong)
    assert not chiro.crosscheck(3, plane=True, where="all(sees(*P) for P in combinations(bodies, 2))", jobs=1)
    with pytest.raises(AssertionError, match="wrong value"):
        formula = chiro.Formula(3, plane=True)
        formula.evaluate("sees(1, 2)")
        list(formula.arrangements())


def test_select_and_info_take_any_statement():
    records = run("enumerate", 4, "--plane", "--sample", 80).stdout
    text, let = "on_hull(1, bodies) and x > 1", "x=sum(sees(1, a) for a in bodies - {1})"
    every = list(map(chiro.Arrangement.parse, records.splitlines()))
    passing = [str(one) for one in every if one.on_hull(1, one.names) and one.visibility_graph().degree(1) > 1]
    assert run("select", "--where", text, "--let", let, input=records).stdout.splitlines() == passing
    degrees = [one.visibility_graph().degree(1) for one in every]
    assert [row["x"] for row in run("info", "--let", let, "--json", input=records).records()] == degrees
    table = run("select", "--by", "x", "--let", let, "--json", input=records).records()
    assert table == [{"x": k, "arrangements": degrees.count(k)} for k in sorted(set(degrees))] and table[1:]
    long = run("enumerate", 4, "--sample", 1200).stdout
    assert run("select", "--where", "digons == 0", input=long).stdout == run("select", "--digons", 0, input=long).stdout
    assert "another fact" in run("info", "--let", "order=n", input=records).stderr


def test_a_chart_by_a_statistic_of_ones_own(tmp_path):
    assert (
        run("count", 3, "--let", "my_gap=digons-triangles", "--by", "my-gap", "-o", tmp_path / "x.svg").returncode == 0
    )
    assert "my gap" in (tmp_path / "x.svg").read_text()
