"""Drawings for Ipe, and the bodies that are read back from them."""

from fractions import Fraction

import pytest
from support.commands import chiro as run
from support.plain_plane import random_shapes

from chiro import Bodies, draw


def shapes(bodies):
    return [
        (type(body), getattr(body, "radius", None), sorted(getattr(body, "rays", None) or [body.centre]))
        for body in bodies
    ]


def read_back(path, *options):
    return [Bodies.parse(line) for line in run("select", path, "--keep-bodies", *options).stdout.splitlines()]


def test_ipe_gives_the_same_bodies_back(tmp_path, caplog):
    families = [Bodies.parse(random_shapes(6, seed)) for seed in range(3)] + [Bodies.parse("0.25 -0.5 0.125 \n 1e9 3")]
    draw(families, tmp_path / "all.ipe", hull=True, explain="separable([1], [2])", titles=["a < b & c"] * 4)
    assert "Ipe" not in caplog.text
    for options in ([], ["--layer", "bodies"]):
        assert list(map(shapes, read_back(tmp_path / "all.ipe", *options))) == list(map(shapes, families))


@pytest.mark.parametrize(
    ("bodies", "cause"),
    [
        ([(Fraction(1, 3), 0, 1), (5, 0, 1)], "rounded to 12 places"),
        ([("1.23456789", 0, 1), (5, 0, 1)], "when it saves"),
        ("name x y r \n 3 0 0 1 \n 7 5 0 1", "no names"),
        ('{"bodies": [{"polygon": [[0, 0, -1], [1, 0, -1], [0, 1, -1]]}, {"point": [5, 5]}]}', "orientation"),
        ('{"bodies": [{"point": [0, 0]}, {"polygon": [[5, 1, 1], [5, -1, 1], [5, 0, -2]]}]}', "only as a picture"),
    ],
)
def test_a_note_tells_what_ipe_cannot_hold(bodies, cause, tmp_path, caplog):
    draw(Bodies.parse(bodies), tmp_path / "one.ipe")
    assert cause in caplog.text
