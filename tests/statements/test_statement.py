"""Which statements are symmetric."""

from itertools import permutations

import pytest
from support.statements import DEFINITIONS, FOR_EACH_WORD, NO_FIVE, random_statement

import chiro
from chiro.statements.reading import statement_of


def is_symmetric(text, order=4, infinity=">"):
    return statement_of(text).on(tuple(range(1, order + 1)), infinity).is_symmetric


@pytest.mark.parametrize(
    "text",
    [
        NO_FIVE,
        *(text for word, text in FOR_EACH_WORD.items() if word != "has_type"),
        "any(has_transversal(P, ordered=True) for P in permutations(bodies))",
        "on_hull(1, bodies) and (on_hull(2, bodies) and on_hull(3, bodies)) and on_hull(4, bodies)",
        "all(sees(a, b) for a in bodies for b in bodies if a < b)",
        "max(sum(sees(a, b) for b in bodies - {a}) for a in bodies) % 2",
        "len({sum(sees(a, b) for b in bodies - {a}) for a in bodies})",
        DEFINITIONS + "has_transversal(rim) and all(apart({a}) for a in rim) and hull * digons > 3",
    ],
)
def test_symmetric_statements(text):
    assert is_symmetric(text)


@pytest.mark.parametrize(
    "text",
    [
        "sees(1, 2)",
        "has_transversal(bodies, ordered=True)",
        "all(sees(a, b) for a, b in pairwise([1, 2, 3, 4, 1]))",
        "sum(a * on_hull(a, bodies) for a in bodies)",
        "all(is_free(a, (b, 0)) for a, b in combinations(bodies, 2))",
        "on_hull(1, bodies) == on_hull(2, bodies) and on_hull(3, bodies) == on_hull(4, bodies)",
    ],
)
def test_statements_that_name_bodies(text):
    assert not is_symmetric(text)
    with pytest.raises(chiro.InputError, match=r"not symmetric.*renamed.*permutations\(bodies, 2\)"):
        chiro.count(4, plane=True, where=text)


def test_outside_the_plane_a_curve_can_be_reversed():
    text = "has_type('C04(1,2,3)') or has_type('C04(2,1,3)')"
    either = " or ".join(f"has_type('C22{order}')" for order in permutations((1, 2, 3)))
    assert is_symmetric(text, 3, "") and is_symmetric(either, 3) and not is_symmetric(either, 3, "")


def test_what_is_called_symmetric_keeps_its_value_under_renaming():
    texts = [random_statement(seed, "number", 2) for seed in range(150)]
    texts = [text for text in texts if "//" not in text and is_symmetric(text)]
    assert 20 < len(texts) < 140
    for one in chiro.arrangements(4, plane=True, sample=4):
        renamed = [one.relabel(dict(zip((1, 2, 3, 4), names, strict=True))) for names in [(2, 4, 1, 3), (1, 3, 2, 4)]]
        for text in texts:
            try:
                values = {other.evaluate(text) for other in (one, *renamed)}
            except chiro.InputError:
                continue
            assert len(values) == 1, text
