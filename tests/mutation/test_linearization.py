"""The cells of a linearization give back the arrangement."""

from dataclasses import replace

import pytest
from support import shuffled, wandered
from support.examples import EVERY_KIND, TRIPLES

from chiro import Arrangement, InputError, dual, linearize
from chiro.model.faces import faces, fault
from chiro.model.family import Family
from chiro.mutation.linearization import Linearization
from chiro.mutation.pumping import grown

SMALL = ["empty", "5:", "1: >", "1: pseudoline", "1: +2 -2; 2: +1 +1 -1 -1", "3: +8 +8 -8 -8; 8: +3 +3 -3 -3"]


def check(arrangement):
    linear = linearize(arrangement)
    lines = linear.lines
    assert fault(lines) is None and len(lines.pseudolines) == lines.order
    assert sorted(line for sides in linear.cells.values() for line in sides) == list(lines.names)
    assert Linearization(Arrangement.parse(str(lines)), dict(linear.cells)).arrangement() == arrangement
    for curve, sides in enumerate(linear.cells.values()):
        if curve not in arrangement.pseudolines:
            assert any(len(face) == len(sides) >= 3 for face in faces(lines.restrict(sides)))


@pytest.mark.parametrize("step", [8, pytest.param(1, marks=pytest.mark.slow)])
def test_the_cells_give_back_the_classes_of_order_3(step):
    for seed, arrangement in enumerate(TRIPLES[::step]):
        check(shuffled(arrangement, seed))


@pytest.mark.parametrize("family", [family for family in EVERY_KIND if not family.marked], ids=str)
def test_the_cells_give_back_any_kind_of_arrangement(family):
    check(shuffled(wandered(family), 1))


@pytest.mark.parametrize("text", SMALL)
def test_the_cells_give_back_the_smallest_arrangements(text):
    check(Arrangement.parse(text))


@pytest.mark.slow
def test_larger_arrangements():
    for seed in range(20):
        check(wandered(Family(4, non_simple=True, mobius=seed % 2 == 1), seed, 200))
    check(wandered(Family(6), 0, 500))


def test_the_cells_of_points_give_the_dual_of_their_polygons():
    polygons = [[[0, 0], [9, 1], [4, 7]], [[13, 2], [20, -3], [22, 5], [15, 9]], [[30, 1], [37, 4], [29, 12]]]
    lines = dual([{"point": corner} for polygon in polygons for corner in polygon])
    linear = Linearization(lines, {1: (1, 2, 3), 2: (4, 5, 6, 7), 3: (8, 9, 10)})
    assert linear.arrangement() == dual([{"polygon": polygon} for polygon in polygons])


def test_each_vertex_gets_a_line_for_each_of_its_curves():
    assert linearize(Arrangement.parse("C64(1,2,3)")).lines.order == 24
    assert linearize(Arrangement.parse("N12(1,2,3)")).lines.order == 12


def test_the_answer_depends_on_the_cells():
    arrangement = Arrangement.parse("C25*(1,2,3)")
    linear = linearize(arrangement)
    swapped = replace(linear, cells={1: linear.cells[2], 2: linear.cells[1], 3: linear.cells[3]})
    assert swapped.arrangement() == arrangement.relabel({1: 2, 2: 1}) != arrangement


def test_a_mark_and_too_many_lines_are_refused():
    with pytest.raises(InputError, match="528 new lines"):
        linearize(grown(Family(12)))
    with pytest.raises(InputError, match="marked"):
        linearize(wandered(Family(2, marked=True)))
