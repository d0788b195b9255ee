"""The words are the same on an arrangement and on a formula, and so are their errors."""

import numpy as np
import pytest

import chiro
from chiro import Arrangement, Formula, InputError

DISCS = [(0, 0, 1), (8, 0, 1), (4, 0.5, 1)]
BOTH = pytest.mark.parametrize("make", [lambda **how: chiro.dual(DISCS, **how), lambda **how: Formula(3, **how)])

NEEDING_THE_PLANE = [
    ("has_line", [1], [2]),
    ("has_transversal", [1, 2], True),
    ("separable", [1], [2]),
    ("on_hull", 1, [1, 2]),
    ("in_convex_position", [1, 2]),
    ("is_free", 1, (2, 0)),
    ("sees", 1, 2),
]


@BOTH
@pytest.mark.parametrize("question", NEEDING_THE_PLANE, ids=lambda question: question[0])
def test_a_question_without_its_plane_names_the_remedy(make, question):
    word, *arguments = question
    with pytest.raises(InputError, match=r"needs the plane.*(in_plane\(\)|plane=True)"):
        getattr(make(), word)(*arguments)
    assert getattr(make(plane=True), word)(*arguments)


@BOTH
@pytest.mark.parametrize(
    ("ask", "cause"),
    [
        (lambda one: one.has_line([1], [9]), "no curve is named 9; the names are 1, 2, 3"),
        (lambda one: one.sees(1, 9), "no curve is named 9"),
        (lambda one: one.in_convex_position([1, 9]), "no curve is named 9"),
        (lambda one: one.has_line([1], [2], [1]), "body 1 is named in both `left` and `cutting`"),
        (lambda one: one.separable([1, 2], [2]), "body 2 is named in both `some` and `others`"),
        (lambda one: one.has_transversal([1, 2, 1], ordered=True), "body 1 is named twice"),
        (lambda one: one.sees(2, 2), "body 2 is named twice"),
        (lambda one: one.on_hull(3, [1, 2]), "body 3 is not among"),
        (lambda one: one.is_free(1, (1, 0)), "no crossing"),
        (lambda one: one.is_free(1, (2, 4)), "no crossing"),
        (lambda one: one.is_free(1, 2), "crossing: expected"),
        (lambda one: one.separable("1", [2]), "whole numbers"),
    ],
)
def test_bad_questions(make, ask, cause):
    with pytest.raises(InputError, match=cause):
        ask(make(plane=True))


def test_names_may_come_in_any_form():
    one = chiro.dual(DISCS, plane=True)
    assert one.separable(np.int64(1), iter({2, 3})) and not one.separable(3, np.array([1, 2]))
    assert one.has_line() and one.has_transversal([]) and chiro.dual(DISCS).has_transversal([1, 2, 3])
    assert [one.has_transversal(order, ordered=True) for order in ([1, 3, 2], [2, 3, 1], [1, 2, 3])] == [1, 1, 0]


def test_in_plane():
    assert chiro.dual(DISCS).in_plane() == chiro.dual(DISCS, mobius=True).in_plane() == chiro.dual(DISCS, plane=True)
    for family in ({"order": 3, "non_simple": True}, {"order": 2, "marked": True}, {"order": 1, "pseudolines": 2}):
        for one in chiro.arrangements(**family, plane=True):
            assert Arrangement.parse(str(one).replace(" >", "")).in_plane() == one
    for one, cause in [
        (Arrangement.parse("C64(1,2,3)"), "every line meets a body"),
        (chiro.dual(DISCS).relabel(reverse=[3]), "not in the plane; reverse curve 1"),
        (
            chiro.dual(DISCS, mobius=True).relabel(reverse=[2]),
            "face at infinity, so it is not in the plane; reverse curve 2",
        ),
    ]:
        with pytest.raises(InputError, match=cause):
            one.in_plane()
    assert chiro.dual(DISCS).relabel(reverse=[3]).relabel(reverse=[1]).in_plane().directed
