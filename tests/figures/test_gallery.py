"""Figures, their limits and their files."""

import gzip

import matplotlib.figure
import matplotlib.transforms
import pytest
from support.pictures import BODIES, texts

from chiro import Arrangement, InputError, draw, dual
from chiro.figures.gallery import svg
from chiro.model.family import Family
from chiro.mutation.pumping import grown


def test_limits_and_bad_requests():
    pair = Arrangement.parse("1: +2 +2 -2 -2; 2: +1 +1 -1 -1")
    with pytest.raises(InputError, match="at most 800 crossings"):
        draw(grown(Family(0, pseudolines=41)))
    with pytest.raises(InputError, match="at most 200 pictures"):
        draw(iter(lambda: pair, None))
    with pytest.raises(InputError, match="number of titles"):
        draw([pair, pair], titles="one")
    with pytest.raises(InputError, match="nothing"):
        draw([])
    with pytest.raises(InputError, match="overlap"):
        draw([{"disc": [0, 0, 1]}, {"point": [0, 0]}])


def test_svg_is_the_same_each_time_and_has_the_names():
    arrangement = dual(BODIES).relabel({1: 17})
    assert svg(arrangement) == svg(arrangement)
    assert sorted(texts(svg(arrangement))) == ["17"] * 4 + ["2"] * 4 + ["3"] * 2


@pytest.mark.parametrize(("name", "start"), [("a.pdf", b"%PDF"), ("a.PNG", b"\x89PNG"), ("a.svg.gz", b"<?xml")])
def test_each_format_is_saved(tmp_path, name, start):
    draw(BODIES, tmp_path / name)
    content = (tmp_path / name).read_bytes()
    assert (gzip.decompress(content) if name.endswith(".gz") else content).startswith(start)


def test_drawing_on_axes_of_ones_own():
    figure = matplotlib.figure.Figure()
    left, right = figure.subplots(1, 2)
    assert draw("C04(1,2,3)", ax=right) is figure and right.patches and not left.patches
    assert draw(["C04(1,2,3)", [(0, 0, 1)]], ax=figure.subplots(2)) is figure
    with pytest.raises(InputError, match="2 pictures need as many axes"):
        draw(["C04(1,2,3)"] * 2, ax=left)
