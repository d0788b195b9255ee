"""`Bodies.line`, held against the side cycles, and checked by plain geometry."""

import random
from fractions import Fraction
from math import gcd

import pytest
from support.plain_plane import random_shapes

from chiro import Bodies, InputError, dual

ROW = Bodies.parse("0 0 1 \n 8 0 1 \n 4 0.5 1")


def where(line, entry):
    """Left, right, cut or touched, and a place along the line if the body is cut."""
    (a, b, c), ((kind, numbers),) = line, entry.items()
    if kind == "disc":
        x, y, r = numbers
        room = (a * x + b * y + c) ** 2 - r * r * (a * a + b * b)
        return (
            "cut" if room < 0 else "touched" if not room else "left" if a * x + b * y + c > 0 else "right",
            b * x - a * y,
        )
    marks = [(a * x + b * y + c, b * x - a * y) for x, y in ([numbers] if kind == "point" else numbers)]
    (low, start), (high, end) = min(marks), max(marks)
    if low < 0 < high:
        return "cut", Fraction(start * high - end * low, high - low)
    return (
        "left" if low > 0 else "right" if high < 0 else "cut" if kind == "segment" and low == high else "touched",
        start,
    )


@pytest.mark.parametrize("count", [40, pytest.param(300, marks=pytest.mark.slow)])
def test_a_line_is_found_for_every_yes_and_for_no_other(count):
    chance, seen = random.Random(0), set()
    for seed in range(count):
        shapes = random_shapes(2 + seed % 5, seed, side=(8, 14, 200)[seed % 3])
        family, one = Bodies.parse(shapes), dual(shapes, plane=True)
        for _ in range(25):
            some = chance.sample(family.names, chance.randint(0, len(family)))
            i, j = sorted(chance.choices(range(len(some) + 1), (3, *[1] * len(some)), k=2))
            left, right, cutting, ordered = question = some[:i], some[i:j], some[j:], chance.random() < 0.5
            line = family.line(*question)
            assert (line is not None) == one.has_line(*question), (shapes, question)
            seen.add((line is None, one.simple))
            if line:
                found = [where(line, shapes[name - 1]) for name in some]
                assert [side for side, _ in found] == ["left"] * len(left) + ["right"] * len(right) + ["cut"] * len(
                    cutting
                )
                assert not ordered or found[j:] == sorted(found[j:])
                assert gcd(*line) == 1 and max(map(abs, line)) < 10**6
    assert len(seen) == 4


def test_the_left_is_where_the_form_is_positive():
    a, b, c = ROW.line(left=[3], cutting=[1, 2], ordered=True)
    assert b > 0 and 4 * a + b / 2 + c > 0
    assert ROW.line(right=[3], cutting=[1, 2], ordered=True) is None


def test_the_narrowest_passage_is_found():
    tiny = Fraction(1, 10**60)
    for shift, exists in ((tiny, True), (0, False), (-tiny, False)):
        family = Bodies.parse(
            [(0, 0, 1), (6, 8, 1), (3 - (2 - shift) * Fraction(4, 5), 4 + (2 - shift) * Fraction(3, 5), 1)]
        )
        assert (family.line(cutting=[1, 2, 3]) is not None) == exists


@pytest.mark.parametrize(
    ("bodies", "question", "cause"),
    [
        ("0 0 1 \n 1 0 1", {"cutting": [1, 2]}, "touch or overlap"),
        ("0 0 1 \n 5 0 1", {"left": [7]}, "7"),
        ('{"bodies": [{"polygon": [[0, 0, -1], [1, 0, -1], [0, 1, -1]]}]}', {"left": [1]}, "counterclockwise"),
    ],
)
def test_refusals(bodies, question, cause):
    with pytest.raises(InputError, match=cause):
        Bodies.parse(bodies).line(**question)
