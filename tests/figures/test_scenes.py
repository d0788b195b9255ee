"""Lines that explain a statement, and what else is drawn on bodies."""

from itertools import combinations

import numpy as np
import pytest
from support.commands import chiro as run
from support.pictures import labelled, texts
from support.plain_plane import random_shapes
from support.statements import random_statement

import chiro
from chiro import Bodies, InputError, draw
from chiro.figures.scenes import Overlays, scene_of
from chiro.geometry.witnesses import does
from chiro.model.vocabulary import Line
from chiro.statements.reading import statement_of

ROW = [(0, 0, 1), (8, 0, 1), (4, 0.5, 1), (3, 5, 1.5)]
THREES = "all(has_transversal(S) for S in combinations(bodies, 3)) and not has_transversal(bodies)"
PINWHEEL = [
    [(-20, 25), (3, 9), (13, 26)],
    [(-13, 3), (-27, 12), (-25, -8)],
    [(12, -26), (-1, -5), (-24, -24)],
    [(26, 23), (12, -2), (26, -24)],
]


def strokes(figure, label):
    return [segment for one in labelled(figure.axes[0], label) for segment in one.get_segments()]


def labels(statement, bodies=ROW):
    return [label for _, label in scene_of(Bodies.parse(bodies), Overlays(statement_of(statement))).lines]


def test_each_three_get_a_line_that_cuts_them_and_a_note_tells_what_none_does(caplog):
    figure = draw(Bodies.parse(PINWHEEL), explain=THREES)
    cut = {
        tuple(k for k, body in enumerate(figure.axes[0].patches) if body.get_path().contains_points(points).any())
        for points in (np.linspace(*ends, 20_000) for ends in strokes(figure, "explanation"))
    }
    assert cut == set(combinations(range(4), 3))
    assert "no line for has_transversal([1, 2, 3, 4])" in caplog.text


@pytest.mark.parametrize(
    ("statement", "expected"),
    [
        ("has_transversal([1, 3, 2], ordered=True)", ["1 3 2"]),
        ("has_line(left=[4], cutting=[1, 2], ordered=True)", ["| 2 1 | 4"]),
        ("all(has_transversal(S) for S in combinations([1, 2, 3], 2)) and has_transversal([1, 2, 3])", 1),
        ("any(has_transversal(S) for S in combinations(bodies, 2))", 1),
        ("not all(not separable([a], bodies - {a}) for a in bodies)", 1),
        ("sum(separable([a], bodies - {a}) for a in bodies) >= 2", 2),
        ("has_transversal(bodies)", 0),
        ("sees(1, 4)", 1),
    ],
)
def test_only_the_lines_that_are_needed(statement, expected):
    found = labels(statement)
    assert (found if isinstance(expected, list) else len(found)) == expected


def test_a_line_keeps_to_the_middle_of_a_passage(caplog):
    family = Bodies.parse([(0, 0, 1), (10, 0, 1)])
    (((a, b, c), _),) = scene_of(family, Overlays(statement_of("separable([1], [2])"))).lines
    assert abs(b / a) < 1e-9 and -c / a == pytest.approx(5) and not caplog.text
    assert (
        labels("has_transversal(bodies)", [(0, 0, 1), (10, 0, 1), (5, 1.9999, 1)])
        and "as if they touched" in caplog.text
    )


@pytest.mark.parametrize("seed", range(6))
def test_the_line_of_sight_has_nothing_between_the_two(seed):
    family = Bodies.parse(random_shapes(5, seed, 12, ["disc", "polygon"]))
    for i, j in chiro.dual(family, plane=True).visibility_graph().edges:
        ((line, _),) = scene_of(family, Overlays(statement_of(f"sees({i}, {j})"))).lines

        def cuts(*names, line=line):
            return any(
                does(family, line, Line((), (), tuple(k - 1 for k in way), True)) for way in (names, names[::-1])
            )

        assert cuts(i, j) and not any(cuts(i, k, j) for k in {*family.names} - {i, j})


@pytest.mark.parametrize("seed", range(40))
def test_any_statement_gets_a_line_or_a_note(seed, caplog):
    family, statement = Bodies.parse(random_shapes(4, seed, 12)), statement_of(random_statement(seed))
    assert not scene_of(family, Overlays(statement)).is_plain or "statement's value" in caplog.text


def test_the_hull_and_some_bitangents():
    one, figure = chiro.dual(ROW, plane=True), draw(ROW, hull=True, free_bitangents=True, pseudotriangulation=3)
    assert len(strokes(figure, "free bitangents")) == one.free_bitangents
    assert len(strokes(figure, "pseudo-triangulation")) == 9 and len(strokes(figure, "hull")) == 1
    with pytest.raises(InputError, match=f"the {one.count_pseudotriangulations()} of these bodies"):
        draw(ROW, pseudotriangulation=10**30)


@pytest.mark.parametrize("options", [{"hull": True}, {"explain": "digons == 1"}, {"pseudotriangulation": 0}])
def test_an_arrangement_has_no_place_for_them(options):
    with pytest.raises(InputError, match="realize"):
        draw("C04(1,2,3)", **options)


def test_a_record_is_explained_by_its_own_statement():
    record = run("prove", 3, "not has_transversal(bodies)").stdout
    explained, plain = (run("draw", *flag, "-o", "-", input=record) for flag in ([], ["--no-explain"]))
    (label,) = set(texts(explained.stdout)) - set(texts(plain.stdout))
    assert sorted(label.split()) == ["1", "2", "3"]
    assert len(strokes(draw(chiro.prove(3, "not has_transversal(bodies)")), "explanation")) == 1


@pytest.mark.parametrize("form", [[], ["--json"]])
def test_a_proof_has_nothing_to_draw(form):
    done = run("draw", "-o", "-", input=run("prove", 2, "has_transversal(bodies)", *form).stdout)
    assert done.returncode == 2 and "no arrangement and no bodies" in done.stderr


def test_a_counterexample_with_no_bodies_is_drawn_as_curves():
    assert run("draw", "-o", "-", input=f"undecided: {chiro.dual(ROW[:2], plane=True)}").returncode == 0
